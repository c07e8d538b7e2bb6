"""Arguments about walls and the gas between them, which the RAD_, GAS_ and MLI_ functions share."""

from dataclasses import dataclass
from typing import Annotated, Any

from cryosheet.core.constants import ROOM
from cryosheet.core.numeric import Real
from cryosheet.functions.catalog import same_as, typed_default
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number
from cryosheet.physics.gas import pressure_at_room
from cryosheet.physics.radiation import foil_emissivity
from cryosheet.properties.surfaces import Surface
from cryosheet.validity import gas as gas_limits
from cryosheet.validity import mli as mli_limits

AS_COLD, NITROGEN = same_as("area_cold"), typed_default("N2")


def read_foil(surface: Surface | Real, t_hot: Real, t_cold: Real) -> Real:
    """Return one emissivity for all the foils between two walls, with a warning outside the data."""
    mli_limits.check_foil(surface, t_hot, t_cold)
    return foil_emissivity(surface, t_hot, t_cold)


@dataclass(frozen=True)
class _GaugeTemperature(Number):
    """A temperature whose default stays the same object, so that `t_gauge is ROOM` shows that none was given."""

    def parse(self, value: Any) -> float:
        return ROOM if value is ROOM else super().parse(value)


_PLAIN = q.temperature("Temperature at which the pressure is read")
TGauge = Annotated[Real, _GaugeTemperature(_PLAIN.help, _PLAIN.kind, _PLAIN.low, _PLAIN.high)]


def room_pressure(pressure: Real, t_gauge: Real, t_hot: Real, t_cold: Real) -> Real:
    """Return the pressure that a gauge at room temperature would read, which is what the MLI models take."""
    if t_gauge is ROOM:
        gas_limits.check_assumed_gauge(t_hot, t_cold, pressure)
        return pressure
    return pressure_at_room(pressure, t_gauge)
