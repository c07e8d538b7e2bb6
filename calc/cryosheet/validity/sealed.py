"""Limits of the models of a sealed tank."""

from cryosheet.core.ambiguous_pressure import warn_if_ambiguous
from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ATMOSPHERE, GAS_CONSTANT, ROOM
from cryosheet.core.numeric import Real
from cryosheet.physics import sealed
from cryosheet.physics.stratified import HIGHEST_REDUCED_PRESSURE, Tank
from cryosheet.properties.fluids import ISOBARS, Fluid

_MIXED_TANK = Caution(
    "mixed-tank",
    "The well-mixed time is an upper bound. A real tank stratifies, and tested tanks vented up to 8 times sooner.",
    "Plan on the stratified time (the best estimate) or the safe bound. Never size a relief device from these times.",
    level=Level.NOTE,
)
_LIQUID_FULL = Caution(
    "liquid-full",
    "The liquid swells to fill the tank at {:.4g} kPa, before the relief pressure of {:.4g} kPa. The tank then vents "
    "liquid.",
    "Fill it less, or lower the relief pressure.",
    level=Level.HAZARD,
)
_DRY = Caution(
    "tank-dry",
    "The last liquid evaporates at {:.4g} kPa, before the relief pressure of {:.4g} kPa.",
    "Check the fill.",
    level=Level.LIKELY_FAULT,
)
_TOO_WARM = Caution(
    "never-vents",
    "The gas would reach the relief pressure only at about {:.3g} K, so a tank in a room never vents.",
    "Check the fill and the relief pressure.",
    level=Level.LIKELY_FAULT,
)
_NOT_HYDROGEN = Caution(
    "stratified-untested",
    "Only hydrogen was measured: the stratified and safe times for {} are the same model, untested.",
    "Allow a wider margin, or test the tank.",
    level=Level.NOTE,
)
_BEYOND_TESTS = Caution(
    "stratified-beyond-tests",
    "The stratified and safe times rest on tanks of 6 L to 18 m³, 29% to 90% full, and this one holds {:.3g} m³ and is "
    "{:.0%} full.",
    "Allow a wider margin, or test the tank.",
    level=Level.NOTE,
)
_NEAR_CRITICAL = Caution(
    "stratified-supercritical",
    "Liquid and vapour are followed separately up to {:.4g} kPa, near the critical pressure. From there the tank is "
    "taken to stay as far ahead of a well-mixed tank as it then is.",
    "Allow a wider margin, or test the tank.",
    level=Level.NOTE,
)
_FAR_STRATIFIED = Caution(
    "stratified-beyond-tests",
    "The best estimate is under 1/12 of the well-mixed time, but no tested tank vented before 1/8 of that time. The"
    " model is untested here.",
    "Plan on the best estimate or the safe bound anyway, or test the tank.",
)
_MOST_RATIO = 12  # of the well-mixed time to the stratified time: the tests' greatest, 8.3, with a margin
_TRUSTED_VOLUMES, _TRUSTED_FILLS = (0.002, 60.0), (0.2, 0.95)  # our assumptions, in m³ and as shares


def check_sealed_tank(
    fluid: Fluid, fill: Real, relief_pressure: Real, start_pressure: Real = ATMOSPHERE, start: str = "pressure"
) -> None:
    """Check a tank that is sealed at `start_pressure`. `start` names the argument or field that gave that pressure."""
    fluid.check_complete("a sealed tank")
    fluid.check_pressure(start_pressure, start)
    require(
        relief_pressure > start_pressure,
        "relief_pressure: {:.6g} Pa must be above the {:.6g} Pa at which the tank is sealed. "
        'It is absolute: for a gauge pressure write "2 barg".',
        *(relief_pressure, start_pressure),
    )
    warn_if_ambiguous(relief_pressure, "relief_pressure", may_be_gauge=relief_pressure > ATMOSPHERE)
    highest = ISOBARS[-1] * fluid.p_critical
    require(
        relief_pressure <= highest,
        "relief_pressure: {:.6g} Pa is outside the table for a tank of {}, which ends at {:.6g} Pa.",
        *(relief_pressure, fluid.name, highest),
    )
    density = sealed.filled_density(fluid, fill, start_pressure)
    single_phase = sealed.single_phase_pressure(fluid, density)
    dry = (single_phase < relief_pressure) & sealed.goes_dry(fluid, density)
    in_kilopascals = single_phase / 1000, relief_pressure / 1000
    warn_if((single_phase < relief_pressure) & sealed.goes_full(fluid, density), _LIQUID_FULL, *in_kilopascals)
    warn_if(dry, _DRY, *in_kilopascals)
    ideal_temperature = relief_pressure * fluid.molar_mass / (density * GAS_CONSTANT)
    warn_if(dry & (ideal_temperature > ROOM), _TOO_WARM, ideal_temperature)


def check_well_mixed(relief_pressure: Real) -> None:
    """Say that the time of a well-mixed tank is only an upper bound."""
    warn_if(relief_pressure > 0, _MIXED_TANK)


def check_stratified_tank(tank: Tank, relief_pressure: Real) -> None:
    """Warn where a tank's fluid, size, fill or pressure is beyond the tests of the stratified model."""
    fluid = tank.fluid
    warn_if("hydrogen" not in fluid.table, _NOT_HYDROGEN, fluid.name)
    for value, (low, high) in ((tank.volume, _TRUSTED_VOLUMES), (tank.fill, _TRUSTED_FILLS)):
        warn_if((value < low) | (value > high), _BEYOND_TESTS, tank.volume, tank.fill)
    highest = HIGHEST_REDUCED_PRESSURE * fluid.p_critical
    two_phase = sealed.single_phase_pressure(fluid, tank.density) > highest
    warn_if((relief_pressure > highest) & two_phase, _NEAR_CRITICAL, highest / 1000)


def check_stratified_ratio(best: Real, mixed: Real) -> None:
    """Warn if the best estimate is further below the well-mixed figure than in any test. Give two times or energies."""
    warn_if(best * _MOST_RATIO < mixed, _FAR_STRATIFIED)
