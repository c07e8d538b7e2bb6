"""SOLID_ and COOLDOWN_: what it takes to cool a mass, and how far it shrinks."""

from typing import Annotated

from cryosheet.core.constants import ATMOSPHERE, LITRES_PER_M3
from cryosheet.core.numeric import Real, integrate
from cryosheet.functions.catalog import worksheet
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.properties.expansion import Expansion
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.solids import EXPANSIONS, SPECIFIC_HEATS
from cryosheet.validity import check_temperature_order

NIST = "NIST cryogenic material fits"
Material = Annotated[SolidProperty, Choice("Material, such as ss304, copper or al6061", SPECIFIC_HEATS)]
Mass = Annotated[Real, Number("Mass to be cooled", kinds.MASS, high=1e9)]
TStart = Annotated[Real, q.temperature("Temperature at the start")]
TEnd = Annotated[Real, q.temperature("Temperature at the end, if above the boiling point")]


@worksheet("J/(kg·K)", NIST, ("ss304", 77), 204.49)
def solid_cp(material: Material, temperature: q.Temperature) -> Real:
    """Specific heat of a solid."""
    material.check(temperature, "temperature")
    return material.value(temperature)


@worksheet("m", NIST, ("ss304", 293, 77), 0.0027996)
def solid_contraction(
    material: Annotated[Expansion, Choice("Material, such as ss304, copper or g10_warp", EXPANSIONS)],
    t_hot: q.THot,
    t_cold: q.TCold,
    length: Annotated[Real, q.length("Length at room temperature")] = 1,
) -> Real:
    """How much a part shortens in cooling."""
    check_temperature_order(t_hot, t_cold)
    material.check(t_hot, "t_hot")
    material.check(t_cold, "t_cold")
    return length * material.contraction(t_hot, t_cold)


@worksheet("J", NIST, ("ss304", 300, 4), 92181)
def cooldown_enthalpy(material: Material, t_hot: q.THot, t_cold: q.TCold, mass: Mass = 1) -> Real:
    """Heat to remove in cooling a mass."""
    check_temperature_order(t_hot, t_cold)
    material.check_ends(t_hot, t_cold)
    return mass * material.between(t_hot, t_cold)


@worksheet("L", NIST + "; CoolProp", ("ss304", 1, 300, "LHe"), 35.96)
def cooldown_liquid(material: Material, mass: Mass, t_hot: TStart, fluid: q.FluidName, t_cold: TEnd = None) -> Real:
    """Liquid at 1 atm that a cool-down uses if only its latent heat serves: the most it can take."""
    t_cold = _end_temperature(material, fluid, t_hot, t_cold)
    return _litres(fluid, mass * material.between(t_hot, t_cold) / fluid.latent_heat(ATMOSPHERE))


@worksheet("L", NIST + "; CoolProp", ("ss304", 1, 300, "LHe"), 0.91452)
def cooldown_liquid_vapour(
    material: Material, mass: Mass, t_hot: TStart, fluid: q.FluidName, t_cold: TEnd = None
) -> Real:
    """Liquid at 1 atm that a cool-down uses if its vapour leaves as warm as the mass: the least it can take."""
    fluid.check_vapour(t_hot, "t_hot")
    t_cold = _end_temperature(material, fluid, t_hot, t_cold)
    latent = fluid.latent_heat(ATMOSPHERE)
    per_kg = integrate(lambda t: material.value(t) / (latent + fluid.sensible_heat(t)), t_cold, t_hot)
    return _litres(fluid, mass * per_kg)


def _end_temperature(material: SolidProperty, fluid: Fluid, t_hot: Real, t_cold: Real | None) -> Real:
    if t_cold is None:
        t_cold = fluid.normal_boiling_point
    fluid.check_vapour(t_cold, "t_cold")
    check_temperature_order(t_hot, t_cold)
    material.check_ends(t_hot, t_cold)
    return t_cold


def _litres(fluid: Fluid, mass: Real) -> Real:
    return mass / fluid.liquid_density(ATMOSPHERE) * LITRES_PER_M3
