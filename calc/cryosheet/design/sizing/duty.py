"""What a dewar is sized for."""

from dataclasses import dataclass
from typing import Any

from cryosheet.core.ambiguous_pressure import ambiguity_hint
from cryosheet.core.cautions import require
from cryosheet.core.constants import ATMOSPHERE, GRAVITY
from cryosheet.errors import InputError
from cryosheet.inputs import duty as specs
from cryosheet.inputs.specs import is_blank
from cryosheet.properties.fluids import Fluid

_FLUIDS = ("nitrogen", "argon", "oxygen", "methane", "parahydrogen", "normal-hydrogen", "helium")
_USUAL_RELIEF, _HELIUM_RELIEF, _LEAST_RELIEF = 1.5e5, 0.5e5, 0.05e5  # Pa gauge (our assumptions)


@dataclass(frozen=True)
class Duty:
    """In SI units: `volume` is of liquid, `max_loss` is the share lost per second, and the pressure is absolute."""

    fluid: Fluid
    volume: float
    max_loss: float
    relief_pressure: float
    acceleration: float

    @classmethod
    def of(cls, fluid: Fluid, volume: float, loss: float, pressure: float | None, acceleration: float | None) -> "Duty":
        """Check values that have been read, and fill in those that were left out."""
        require(
            fluid.table in _FLUIDS,
            "fluid: dewars are sized for nitrogen, argon, oxygen, methane, hydrogen and helium, and not for {}.",
            fluid.name,
        )
        if pressure is None:
            pressure = ATMOSPHERE + (_HELIUM_RELIEF if fluid.table == "helium" else _USUAL_RELIEF)
        require(
            pressure >= (ATMOSPHERE + _LEAST_RELIEF) * (1 - 1e-9),
            "pressure: {:.6g} Pa is not at least 0.05 bar above the atmosphere. It is the absolute relief pressure, "
            'and a bare number is in pascals: for a gauge pressure write "1.5 barg".',
            pressure,
        )
        doubt = ambiguity_hint(pressure, "pressure")  # an error, since the written design would hide a warning
        require(not doubt, "pressure:{}", doubt)
        return cls(fluid, volume, loss, pressure, acceleration or GRAVITY)

    @property
    def is_moved(self) -> bool:
        """Whether the dewar is transported, as an acceleration above 1 g implies."""
        return self.acceleration > GRAVITY * (1 + 1e-6)

    @property
    def condenses_air(self) -> bool:
        """Whether the liquid is hydrogen or helium, which freeze any air in the vacuum space."""
        return self.fluid.normal_boiling_point < 30


def read_duty(fluid: Any, volume: Any, max_loss: Any, pressure: Any = None, acceleration: Any = None) -> Duty:
    """Read the values as a user types them.

    >>> round(read_duty("LN2", "500 L", "5 L/day").max_loss * 86400, 6)
    0.01
    """
    typed = {
        "fluid": (specs.FLUID, fluid),
        "volume": (specs.VOLUME, volume),
        "max_loss": (specs.MAX_LOSS, max_loss),
        "pressure": (specs.PRESSURE, pressure),
        "acceleration": (specs.ACCELERATION, acceleration),
    }
    parsed: dict[str, Any] = {}
    for name, (spec, value) in typed.items():
        try:
            parsed[name] = None if name in ("pressure", "acceleration") and is_blank(value) else spec.parse(value)
        except InputError as error:
            parsed[name] = spec.parse_in_context(value, name, parsed)
            if parsed[name] is None:
                raise error.at(name) from None
    return Duty.of(*parsed.values())
