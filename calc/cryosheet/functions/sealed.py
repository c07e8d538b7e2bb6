"""BOILOFF_: how long a sealed tank stays shut."""

from typing import Annotated

from cryosheet.core.constants import DAY
from cryosheet.core.numeric import Real
from cryosheet.functions.catalog import worksheet
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import sealed, stratified
from cryosheet.validity import sealed as sealed_limits

TankVolume = Annotated[Real, Number("Volume of the tank", kinds.LIQUID_VOLUME, 1e-6, 1e9)]
StartPressure = Annotated[Real, q.described(q.BATH_PRESSURE, "Absolute pressure when the tank is sealed")]
DryShare = Annotated[
    Real, Number("Share of the heat that enters the vapour, in place of the dry share of a sphere's wall", high=1)
]
TWO_ZONES = "Two zones, after Adler and Martins (2024), with our constants from NASA tests of three hydrogen tanks"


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
    sealed_limits.sealed_tank(fluid, fill, relief_pressure, start_pressure, "start_pressure")
    sealed_limits.well_mixed(relief_pressure)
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
    sealed_limits.sealed_tank(fluid, fill, relief_pressure, start_pressure, "start_pressure")
    tank = stratified.Tank(fluid, volume, fill, start_pressure, dry_share)
    sealed_limits.stratified_tank(tank, relief_pressure)
    energy = stratified.stratified_energy(tank, relief_pressure, lambda joules: joules / heat)
    sealed_limits.stratified_lead(energy, tank.mixed_energy(relief_pressure))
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
