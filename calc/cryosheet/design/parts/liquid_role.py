"""What other code may ask of a stage that holds a boiling liquid. `design.baths` lists such stages."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from cryosheet.core.numeric import Real
from cryosheet.design.parts.masses import ThermalMass
from cryosheet.design.parts.unknowns import Residual, Unknown
from cryosheet.physics.stratified import Clock, Tank
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.mixtures import Composition

HeatInto = Callable[[str], Real]
"""A function from the name of a bath to its net heat in W."""


class SaturatedLiquid(NamedTuple):
    """A liquid at its boiling point, in SI units.

    `vented_share` is the mass of gas that leaves for each kilogram that evaporates. It is above 1 in a fed bath, where
    the gas that flashes in the valve leaves too. `standard_density` is that of the gas at 0 °C and 1 atm.
    """

    temperature: Real
    latent_heat: Real
    density: Real
    vented_share: Real
    pressure: Real
    vapour_density: Real
    standard_density: Real


class SealedHeat(NamedTuple):
    """The heat into a sealed bath. `clock` gives the seconds that the bath needs to take in so many joules."""

    clock: Clock
    share_from_above: Real


class LiquidStage(Protocol):
    """A bath. Values are in SI units, and are None where the design does not give them.

    A `balance` is a `Balance`, whose module imports this one.
    """

    name: str
    fluid: Fluid
    composition: Composition | None
    fed_by: Any
    transfer_rate: Real
    relief_pressure: Real
    lost_vacuum_flux: Real
    wall_area: Real
    discharge_coefficient: Real
    back_pressure: Real

    @property
    def saturation(self) -> SaturatedLiquid: ...

    @property
    def liquid_volume(self) -> Real: ...

    @property
    def room_needed(self) -> Real:
        """The volume in m³ that the bath's walls must enclose."""

    @property
    def tank(self) -> Tank:
        """The bath as it is when sealed. Only a bath with a relief pressure has a tank."""

    @property
    def thermal_mass(self) -> ThermalMass: ...

    @property
    def temperature_unknown(self) -> Unknown: ...

    @property
    def vent(self) -> Unknown:
        """The unknown heat whose boil-off is the flow of vapour through the shields and necks."""

    def vented_heat(self, balance: Any) -> Residual:
        """Return the heat whose boil-off leaves the bath, which may be negative, and the bath's gross heat."""

    def lost(self, balance: Any, heat_into: HeatInto) -> Real:
        """Return the kg/s of the bath's liquid that evaporate or go to other baths."""

    def share_from_above(self, balance: Any) -> Real:
        """Return the share of the incoming heat that necks and leads bring through the vapour."""

    def tank_heated_from_above(self, share_from_above: Real) -> Tank:
        """Return the `tank` with this share of its heat in the vapour, besides the heat through its dry wall."""
