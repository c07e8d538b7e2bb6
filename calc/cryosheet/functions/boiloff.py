"""BOILOFF_: from heat to lost liquid and back, and how long a sealed tank stays shut."""

from dataclasses import dataclass
from typing import Annotated, Any

from cryosheet.core.cautions import Caution, Level, collecting, require, warn, warn_if
from cryosheet.core.constants import DAY
from cryosheet.core.numeric import Real
from cryosheet.functions.catalog import worksheet
from cryosheet.inputs import quantities as q
from cryosheet.inputs.flows import ByMass, VolumeOrMass
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import boiloff, sealed, stratified
from cryosheet.properties.fluids import FLUIDS, Fluid
from cryosheet.validity import sealed as sealed_limits


@dataclass(frozen=True)
class _FluidWithOwnProperties(Choice):
    """A fluid whose caution is left to the function, since the user may have replaced the doubtful properties."""

    def parse(self, value: Any) -> Any:
        with collecting():
            return super().parse(value)


Cryogen = Annotated[Fluid, _FluidWithOwnProperties("Cryogen, such as LN2, LHe, LH2 or LOX", FLUIDS)]
ATREY = "Atrey 35; properties from CoolProp"
Heat = Annotated[Real, q.power("Net heat into the bath")]
Loss = Annotated[Real, VolumeOrMass('Liquid lost, by volume or as a mass such as "7.6 kg/day"', kinds.LIQUID_FLOW)]
Liquid = Annotated[
    Real,
    VolumeOrMass('Volume of liquid, or its mass such as "7.3 lb"', kinds.LIQUID_VOLUME, 1e-6, 1e9, by_mass=kinds.MASS),
]
DENSITY_UNUSED = Caution(
    "unused", "density has no effect, because the liquid is given by mass.", "Leave it out.", level=Level.NOTE
)
TankVolume = Annotated[Real, Number("Volume of the tank", kinds.LIQUID_VOLUME, 1e-6, 1e9)]
StartPressure = Annotated[Real, q.described(q.BATH_PRESSURE, "Absolute pressure when the tank is sealed")]
DryShare = Annotated[
    Real, Number("Share of the heat that enters the vapour, in place of the dry share of a sphere's wall", high=1)
]
TWO_ZONES = "Two zones, after Adler and Martins (2024), with our constants from NASA tests of three hydrogen tanks"


@worksheet("L/day", ATREY, (4.41, "LN2"), 2.3732)
def boiloff_lpd(
    heat: Heat,
    fluid: Cryogen,
    pressure: q.BathPressure = q.ONE_ATM,
    latent_heat: q.LatentHeat = None,
    density: q.LiquidDensity = None,
) -> Real:
    """Liquid that evaporates."""
    return boiloff.litres_per_day(*_flow_and_density(heat, fluid, pressure, latent_heat, density))


@worksheet("W", ATREY, (2.3732, "LN2"), 4.41)
def boiloff_heat(
    litres_per_day: Loss,
    fluid: Cryogen,
    pressure: q.BathPressure = q.ONE_ATM,
    latent_heat: q.LatentHeat = None,
    density: q.LiquidDensity = None,
) -> Real:
    """Heat that causes a measured fall in liquid level.

    A mass flow is all the liquid that evaporates. A dewar on scales loses only the gas that leaves it, so give that
    to BOILOFF_GAS_HEAT.
    """
    if isinstance(litres_per_day, ByMass):
        warn_if(density is not None, DENSITY_UNUSED)
        return litres_per_day / _mass_flow(1, fluid, pressure, latent_heat)
    return litres_per_day / kinds.LIQUID_FLOW.scale / boiloff_lpd(1, fluid, pressure, latent_heat, density)


@worksheet("%/day", ATREY, (4.41, "LN2", 100), 2.3732)
def boiloff_pct(
    heat: Heat,
    fluid: Cryogen,
    volume: Liquid,
    pressure: q.BathPressure = q.ONE_ATM,
    latent_heat: q.LatentHeat = None,
    density: q.LiquidDensity = None,
) -> Real:
    """Share of the liquid that evaporates."""
    return boiloff.percent_per_day(*_flow_density_and_volume(heat, fluid, volume, pressure, latent_heat, density))


@worksheet("W", ATREY, (2.3732, "LN2", 100), 4.41)
def boiloff_pct_heat(
    percent_per_day: Annotated[Real, Number("Share of the liquid lost", kinds.LOSS_RATE, high=1e6)],
    fluid: Cryogen,
    volume: Liquid,
    pressure: q.BathPressure = q.ONE_ATM,
    latent_heat: q.LatentHeat = None,
    density: q.LiquidDensity = None,
) -> Real:
    """Heat behind a loss in per cent a day, such as a data sheet's normal evaporation rate."""
    return percent_per_day / kinds.LOSS_RATE.scale / boiloff_pct(1, fluid, volume, pressure, latent_heat, density)


@worksheet("days", ATREY, (4.41, "LN2", 100), 42.137)
def boiloff_days(
    heat: q.PositiveBathHeat,
    fluid: Cryogen,
    volume: Liquid,
    pressure: q.BathPressure = q.ONE_ATM,
    latent_heat: q.LatentHeat = None,
    density: q.LiquidDensity = None,
) -> Real:
    """Time until a vented bath is empty, at a steady heat."""
    return boiloff.days_to_empty(*_flow_density_and_volume(heat, fluid, volume, pressure, latent_heat, density))


@worksheet("kg/day", ATREY, (4.41, "LN2", None, 200000), 1.9051)
def boiloff_kgpd(
    heat: Heat, fluid: Cryogen, pressure: q.BathPressure = q.ONE_ATM, latent_heat: q.LatentHeat = None
) -> Real:
    """Mass that evaporates."""
    return boiloff.kg_per_day(_mass_flow(heat, fluid, pressure, latent_heat))


@worksheet("L/min", ATREY, (1, "LHe"), 14.131)
def boiloff_gas_flow(
    heat: Heat,
    fluid: Cryogen,
    pressure: q.BathPressure = q.ONE_ATM,
    latent_heat: q.LatentHeat = None,
    density: q.LiquidDensity = None,
) -> Real:
    """Gas that leaves the vent, measured at 0 °C and 1 atm.

    Some vapour stays to fill the space that the liquid left: 14% of it for helium.
    """
    flow, density = _flow_and_density(heat, fluid, pressure, latent_heat, density)
    vented = boiloff.vented_share(fluid.vapour_density(pressure), density)
    require(vented > 0, "density: {:g} kg/m³ is no more than that of the vapour.", density)
    return boiloff.standard_litres_per_minute(flow * vented, fluid.standard_density)


@worksheet("W", ATREY, (14.131, "LHe"), 1)
def boiloff_gas_heat(
    gas_flow: Annotated[
        Real, VolumeOrMass("Vented gas, by mass, in standard units, or at 0 °C and 1 atm", kinds.GAS_FLOW)
    ],
    fluid: Cryogen,
    pressure: q.BathPressure = q.ONE_ATM,
    latent_heat: q.LatentHeat = None,
    density: q.LiquidDensity = None,
) -> Real:
    """Heat that causes the gas flow measured at the vent."""
    if isinstance(gas_flow, ByMass):
        gas_flow = gas_flow / fluid.standard_density
    return gas_flow / kinds.GAS_FLOW.scale / boiloff_gas_flow(1, fluid, pressure, latent_heat, density)


@worksheet("W/m²", ATREY, (2.3732, "LN2", 2, 0.41), 2)
def boiloff_flux(
    litres_per_day: Loss,
    fluid: Cryogen,
    area: Annotated[Real, q.area("Mean area of the insulation")],
    other_heat: Annotated[Real, q.power("Heat known to arrive by other ways, such as supports")] = 0,
    pressure: q.BathPressure = q.ONE_ATM,
    latent_heat: q.LatentHeat = None,
    density: q.LiquidDensity = None,
) -> Real:
    """Flux through the insulation, worked back from a measured boil-off."""
    heat = boiloff_heat(litres_per_day, fluid, pressure, latent_heat, density)
    require(heat >= other_heat, "other_heat: {:g} W is more than the {:.4g} W that was measured.", other_heat, heat)
    return (heat - other_heat) / area


@worksheet("days", "Energy balance at fixed mass and volume; CoolProp", (10, "LN2", 1000, 0.8, 300000), 16.412)
def boiloff_sealed_days(
    heat: q.PositiveBathHeat,
    fluid: q.FluidName,
    volume: TankVolume,
    fill: q.Fill,
    relief_pressure: q.ReliefPressure,
    start_pressure: StartPressure = q.ONE_ATM,
) -> Real:
    """Time until a sealed tank vents if it stays well mixed: an upper bound.

    A real tank stratifies and vents sooner: see BOILOFF_STRATIFIED_DAYS. This sizes no relief device.
    """
    sealed_limits.check_sealed_tank(fluid, fill, relief_pressure, start_pressure, "start_pressure")
    sealed_limits.check_well_mixed(relief_pressure)
    density = sealed.filled_density(fluid, fill, start_pressure)
    return sealed.sealed_days(sealed.sealed_energy(fluid, density, relief_pressure, start_pressure), volume, heat)


@worksheet("days", TWO_ZONES, (28, "LH2", 4890, 0.5, 200000), 1.1602, closed_form=False, takes_arrays=True)
def boiloff_stratified_days(
    heat: q.PositiveBathHeat,
    fluid: q.FluidName,
    volume: TankVolume,
    fill: q.Fill,
    relief_pressure: q.ReliefPressure,
    start_pressure: StartPressure = q.ONE_ATM,
    dry_share: DryShare = None,
) -> Real:
    """Time until a sealed tank vents as it stratifies: the best estimate.

    The tank stands still, and its liquid is at the boiling point when it is sealed. Only hydrogen was measured.
    """
    sealed_limits.check_sealed_tank(fluid, fill, relief_pressure, start_pressure, "start_pressure")
    tank = stratified.Tank(fluid, volume, fill, start_pressure, dry_share)
    sealed_limits.check_stratified_tank(tank, relief_pressure)
    energy = stratified.stratified_energy(tank, relief_pressure, lambda joules: joules / heat)
    sealed_limits.check_stratified_ratio(energy, tank.mixed_energy(relief_pressure))
    return energy / heat / DAY


@worksheet("days", TWO_ZONES, (28, "LH2", 4890, 0.5, 200000), 0.5801, closed_form=False, takes_arrays=True)
def boiloff_safe_days(
    heat: q.PositiveBathHeat,
    fluid: q.FluidName,
    volume: TankVolume,
    fill: q.Fill,
    relief_pressure: q.ReliefPressure,
    start_pressure: StartPressure = q.ONE_ATM,
    dry_share: DryShare = None,
) -> Real:
    """Time for which a sealed tank can be counted on to stay shut: a lower bound.

    It is half of BOILOFF_STRATIFIED_DAYS: no measured tank vented so early. The heat is taken as known, and only
    hydrogen was measured.
    """
    best = boiloff_stratified_days(heat, fluid, volume, fill, relief_pressure, start_pressure, dry_share)
    return stratified.SAFE_SHARE * best


def _mass_flow(heat: Real, fluid: Fluid, pressure: Real, latent_heat: Real, needs_density: bool = False) -> Real:
    """Return the evaporation in kg/s. Issue the fluid's caution if any of its tabulated properties is used."""
    fluid.check_pressure(pressure)
    if fluid.caution and (latent_heat is None or needs_density):
        warn(fluid.caution)
    return boiloff.evaporation(heat, fluid.latent_heat(pressure) if latent_heat is None else latent_heat)


def _flow_and_density(heat: Real, fluid: Fluid, pressure: Real, latent_heat: Real, density: Real) -> tuple[Real, Real]:
    """Return the evaporation in kg/s, and the density of the liquid in kg/m³."""
    flow = _mass_flow(heat, fluid, pressure, latent_heat, density is None)
    return flow, fluid.liquid_density(pressure) if density is None else density


def _flow_density_and_volume(
    heat: Real, fluid: Fluid, liquid: Real, pressure: Real, latent_heat: Real, density: Real
) -> tuple[Real, Real, Real]:
    """Return the evaporation in kg/s, the density in kg/m³, and the liquid's volume in m³, even if given by mass."""
    if not isinstance(liquid, ByMass):
        return *_flow_and_density(heat, fluid, pressure, latent_heat, density), liquid
    warn_if(density is not None, DENSITY_UNUSED)
    flow, density = _mass_flow(heat, fluid, pressure, latent_heat), fluid.liquid_density(pressure)
    return flow, density, liquid / density
