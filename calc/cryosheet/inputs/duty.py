"""The specs of what a dewar is sized for, which DESIGN_SIZE and the `size` command share."""

from dataclasses import dataclass
from typing import Any

from cryosheet.core.constants import ATMOSPHERE
from cryosheet.errors import InputError
from cryosheet.inputs.flows import ByMass, VolumeOrMass
from cryosheet.inputs.pressures import AbsolutePressure
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.inputs.units.tolerance import unit_of
from cryosheet.properties.fluids import FLUIDS


@dataclass(frozen=True)
class _Loss(Number):
    """A share of the liquid each day. A loss by volume or by mass is divided by the contents of the dewar."""

    def parse_in_context(self, value: Any, name: str, earlier: dict[str, Any]) -> Any:
        try:
            loss = VolumeOrMass("", kinds.LIQUID_FLOW, above=True).parse(value)
        except InputError:
            return None
        density = earlier["fluid"].liquid_density(ATMOSPHERE) if isinstance(loss, ByMass) else 1.0
        share = float(loss / density / earlier["volume"])
        has_unit = isinstance(value, str) and unit_of(value)
        return share if has_unit and self.least <= share <= self.most else None


FLUID = Choice("Cryogen: LN2, LAr, LOX, LCH4, LH2 or LHe", FLUIDS)
VOLUME = Number("Volume of liquid", kinds.LIQUID_VOLUME, 10, 100_000)
MAX_LOSS = _Loss("Greatest loss while vented at 1 atm", kinds.LOSS_RATE, high=100, above=True)
PRESSURE = AbsolutePressure(
    "Absolute relief pressure; left out, 1.5 barg, or 0.5 barg for helium", kinds.PRESSURE, 1, 1e8
)
ACCELERATION = Number(
    "Greatest acceleration, with gravity; 1 g for a dewar that stands still", kinds.ACCELERATION, 1, 100
)
