"""Cautions that go with every figure for the oxygen in a room."""

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.properties.fluids import Fluid

OXYGEN_ALARM = 0.195  # the usual first alarm
PERFECT_MIXING = Caution(
    "oxygen-perfect-mixing",
    "The oxygen figure assumes perfect mixing, but cold gas pools at the floor and helium rises.",
    "It replaces no risk assessment.",
    level=Level.NOTE,
)
_FIRE = Caution(
    "flammable-gas",
    "Fire and explosion are the first danger from {}: the gas can ignite long before it displaces much oxygen.",
    "Vent it outdoors, and assess the room for flammable gas.",
    level=Level.HAZARD,
)


def check_released_gas(fluid: Fluid, field: str = "fluid") -> None:
    """Refuse oxygen, and warn of a gas that burns."""
    require(
        fluid.is_oxygen < 1,
        field
        + ": oxygen enriches a room's air, which is a danger of fire. Only gases that displace oxygen are covered.",
    )
    warn_if(fluid.is_flammable > 0, _FIRE, fluid.name)
