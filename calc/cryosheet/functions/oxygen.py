"""OXYGEN_: the oxygen that a boiling or spilt cryogen leaves in a room."""

from dataclasses import dataclass
from typing import Annotated

from cryosheet.core.cautions import warn
from cryosheet.core.constants import ATMOSPHERE, HOUR
from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real, lesser
from cryosheet.functions.catalog import typed_default, worksheet
from cryosheet.inputs import quantities as q
from cryosheet.inputs.flows import ByMass, VolumeOrMass
from cryosheet.inputs.quantities import AirChanges, RoomVolume, oxygen_limit
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import room_air
from cryosheet.properties.fluids import Fluid
from cryosheet.validity.room_air import PERFECT_MIXING, check_released_gas

SOURCE = "A perfectly mixed room at 20 °C"


@dataclass(frozen=True, eq=False, kw_only=True)
class Ventilation(Named):
    """The direction of a fan. `blows_in` is 1 or 0, so that a formula can use it."""

    blows_in: float


VENTILATIONS = Registry(
    "ventilation",
    lambda: [
        Ventilation(
            name="extract", aliases=("exhaust", "out", "drawn out"), description="Air is drawn out", blows_in=0
        ),
        Ventilation(name="supply", aliases=("in", "blown in"), description="Fresh air is blown in", blows_in=1),
    ],
)
_EXTRACT = typed_default("extract")
Fan = Annotated[Ventilation, Choice('"extract" draws air out, and "supply" blows it in', VENTILATIONS)]
Release = Annotated[
    Real, VolumeOrMass('Liquid that boils into the room, by volume or as a mass such as "2 g/s"', kinds.LIQUID_FLOW)
]


# Expected: 10 L a day make 6.919 m³, against 960 m³ of air.
@worksheet("%", SOURCE, ("LN2", 10, 40, 1), 20.849)
def oxygen_level(
    fluid: q.FluidName,
    litres_per_day: Release,
    room_volume: RoomVolume,
    air_changes: AirChanges,
    hours: Annotated[Real, Number("Time since the release began; steady if left out", kinds.HOURS, high=1e6)] = None,
    ventilation: Fan = _EXTRACT,
) -> Real:
    """Oxygen by volume in a room with a steady release. It assumes perfect mixing, and replaces no risk assessment."""
    release = _gas_from(fluid, litres_per_day)
    return 100 * room_air.oxygen_left(release, air_changes * room_volume, room_volume, hours, ventilation.blows_in)


@worksheet("%", SOURCE, ("LN2", 100, 180), 12.928)
def oxygen_spill(
    fluid: q.FluidName,
    litres: Annotated[Real, Number("Liquid that evaporates at once", kinds.LIQUID_VOLUME, high=1e9)],
    room_volume: RoomVolume,
) -> Real:
    """Oxygen by volume in a room after a sudden spill. It assumes perfect mixing, and replaces no risk assessment."""
    return 100 * room_air.oxygen_after_spill(_gas_from(fluid, litres), room_volume)


# Expected: the air must be 21/1.5 = 14 times the 6.919 m³ of gas a day.
@worksheet("1/hr", SOURCE, ("LN2", 10, 40), 0.1009)
def oxygen_air_changes(
    fluid: q.FluidName,
    litres_per_day: Release,
    room_volume: RoomVolume,
    least: Annotated[Real, oxygen_limit("Least oxygen by volume")] = 19.5,
    ventilation: Fan = _EXTRACT,
) -> Real:
    """Air changes that keep a room's oxygen up. It assumes perfect mixing, and replaces no risk assessment."""
    return room_air.fresh_air_needed(_gas_from(fluid, litres_per_day), least, ventilation.blows_in) / room_volume * HOUR


def _gas_from(fluid: Fluid, liquid: Real) -> Real:
    """Return the m³ of room gas from an amount of liquid, or the m³/s from a flow."""
    check_released_gas(fluid)
    warn(PERFECT_MIXING)
    if isinstance(liquid, ByMass):
        return room_air.gas_in_room(fluid, liquid)
    pressure = lesser(float(ATMOSPHERE), fluid.p_named)  # superfluid helium is taken at its lambda point
    return room_air.gas_in_room(fluid, liquid * fluid.liquid_density(pressure))
