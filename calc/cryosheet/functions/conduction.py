"""COND_ and LEAD_: supports, necks, wires and current leads."""

from typing import Annotated

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ATMOSPHERE, BALLARINO, ROOM
from cryosheet.core.numeric import Real
from cryosheet.errors import InputError
from cryosheet.functions.catalog import MAY_BE_BLANK, same_as, worksheet
from cryosheet.inputs import openings
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.physics import boiloff, conduction, geometry, refrigeration
from cryosheet.physics.light_pipe import Lining
from cryosheet.physics.neck import Neck, self_cooled
from cryosheet.properties.coax import COAX_SIZES, Cable, Coax, dielectric
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.joints import JOINTS
from cryosheet.properties.neck_data import emissivities, vapour_of
from cryosheet.properties.solids import MATERIALS
from cryosheet.properties.surfaces import check_surface
from cryosheet.properties.vapour import WARMEST
from cryosheet.validity import check_temperature_order
from cryosheet.validity import conduction as conduction_limits
from cryosheet.validity import neck as neck_limits

NIST = "Weisend; NIST cryogenic material fits (CRYO_LIST has each source)"
_MATERIAL = Choice("", MATERIALS, None, q.K_TABLE)
_AS_MATERIAL = same_as("material")
TIntercept = Annotated[Real, q.temperature("Temperature of the intercept")]
_NO_BAFFLES = Caution(
    "no-baffles",
    "{} changes nothing, because there are no baffles.",
    "Give baffles, or leave it out.",
    level=Level.NOTE,
)


@worksheet("W/(m·K)", NIST, ("ss304", 77), 7.9207)
def cond_k(material: q.Material, temperature: q.Temperature) -> Real:
    """Thermal conductivity of a solid."""
    material.check(temperature, "temperature")
    return material.value(temperature)


@worksheet("W/m", NIST, ("ss304", 300, 4), 3030.8)
def cond_integral(material: q.Material, t_hot: q.THot, t_cold: q.TCold) -> Real:
    """Integral of conductivity between two temperatures."""
    check_temperature_order(t_hot, t_cold)
    material.check_ends(t_hot, t_cold)
    return material.between(t_hot, t_cold)


@worksheet("W", NIST, ("ss304", 300, 4, 1e-4, 0.5), 0.60616)
def cond_heat(material: q.Material, t_hot: q.THot, t_cold: q.TCold, area: q.Section, length: q.SupportLength) -> Real:
    """Heat conducted along a support of constant section."""
    return conduction.support_heat(cond_integral(material, t_hot, t_cold), area, length)


@worksheet("W", NIST, ("ss304", 300, 4, 0.05, 0.0004, 0.5), 0.37781)
def cond_tube(
    material: q.Material,
    t_hot: q.THot,
    t_cold: q.TCold,
    outer_diameter: q.OuterDiameter,
    wall: q.Wall,
    length: q.SupportLength,
    count: q.Count = 1,
) -> Real:
    """Heat conducted along tubes."""
    conduction_limits.check_tube_wall(outer_diameter, wall)
    return cond_heat(material, t_hot, t_cold, count * geometry.tube_area(outer_diameter, wall), length)


@worksheet("W", NIST, ("ss304", 300, 4, 0.01, 0.5), 0.47608)
def cond_rod(
    material: q.Material,
    t_hot: q.THot,
    t_cold: q.TCold,
    diameter: Annotated[Real, q.length("Diameter", unlikely=1)],
    length: q.SupportLength,
    count: q.Count = 1,
) -> Real:
    """Heat conducted along solid rods."""
    return cond_heat(material, t_hot, t_cold, count * geometry.rod_area(diameter), length)


@worksheet("W", NIST, ("ss304", 300, 4, 36, 1, 10), 3.8393e-4)
def cond_wire(
    material: q.Material, t_hot: q.THot, t_cold: q.TCold, awg: q.WireGauge, length: q.SupportLength, count: q.Count = 1
) -> Real:
    """Heat conducted along wires that carry no current."""
    return cond_rod(material, t_hot, t_cold, geometry.awg_diameter(awg), length, count)


@worksheet("W", NIST + "; makers' sizes", ("UT-085", "ss304", 300, 35, 0.2), 0.02721)
def cond_coax(
    size: Annotated[Coax, Choice("Size or part number, such as UT-085 or 086-SS-SS", COAX_SIZES)],
    material: Annotated[
        SolidProperty, q.described(_MATERIAL, "Outer conductor's material, such as ss304 or CuNi"), MAY_BE_BLANK
    ],
    t_hot: q.THot,
    t_cold: q.TCold,
    length: q.SupportLength,
    count: q.Count = 1,
    centre: Annotated[SolidProperty, q.described(_MATERIAL, "Centre conductor's material")] = _AS_MATERIAL,
) -> Real:
    """Heat conducted along semi-rigid coaxial cables with a PTFE dielectric.

    A silver-plated centre conducts far more than its base metal: name it, as in cuni_silver_plated. With a
    part number, material may be blank.
    """
    if isinstance(size, Cable):
        conduction_limits.check_cable_metals(size, material, None if centre is material else centre)
        material, centre = material or size.outer_metal, size.centre_metal
    elif material is None:
        raise InputError(f"material: is blank or missing, and {size.name} names no metals. Give one, such as ss304.")
    areas = conduction.coax_sections(size.centre, size.dielectric, size.outer)
    inner, between, outer = (
        cond_heat(part, t_hot, t_cold, area, length)
        for part, area in zip((centre, dielectric(), material), areas, strict=True)
    )
    return count * (inner + between + outer)


@worksheet("W/K", "Ekin (2006), read off a plot", ("grease", 4.2, 1e-4), 0.089540)
def cond_joint(
    joint: Annotated[SolidProperty, Choice("Joint: grease or solder", JOINTS)],
    temperature: q.Temperature,
    area: Annotated[Real, q.area("Area of the joint")],
) -> Real:
    """Thermal conductance across a joint between two metals.

    It is typical only: finish, force and the thickness of the layer matter.
    """
    joint.check(temperature, "temperature")
    return area * joint.value(temperature)


@worksheet("W", NIST, ("ss304", 300, "LHe", 1e-4, 0.5), 0.020848)
def cond_vapour_cooled(
    material: q.Material, t_hot: q.THot, fluid: q.FluidName, area: q.Section, length: q.SupportLength
) -> Real:
    """Heat into a bath at 1 atm along a support that its own boil-off cools perfectly."""
    fluid.check_vapour(t_hot, "t_hot")
    material.check(t_hot, "t_hot")
    material.check(fluid.normal_boiling_point, "fluid")
    integral = conduction.self_cooled_integral(
        material.value, lambda t: boiloff.uptake_ratio(fluid, t), t_hot, fluid.normal_boiling_point
    )
    return conduction.support_heat(integral, area, length)


@worksheet(
    "W",
    NIST,
    ("ss316", 300, 77, 4.5, 1e-4, 0.5, 0.5),
    0.13039,
    columns=("heat into the cold end", "heat into the intercept", "Carnot work for both"),
)
def cond_intercept(
    material: q.Material,
    t_hot: q.THot,
    t_intercept: TIntercept,
    t_cold: q.TCold,
    area: q.Section,
    length: q.SupportLength,
    position: Annotated[Real, Number("Share of the length from the cold end to the intercept", low=0.001, high=0.999)],
    t_ambient: q.TAmbient = ROOM,
) -> tuple[Real, Real, Real]:
    """A support with a heat intercept: heat into the cold end, heat into the intercept, and the Carnot work."""
    _require_between(material, t_hot, t_intercept, t_cold, t_ambient)
    lower, upper = cond_integral(material, t_intercept, t_cold), cond_integral(material, t_hot, t_intercept)
    cold, intercepted = conduction.intercepted_heats(lower, upper, area, length, position)
    require(
        intercepted >= 0,
        "position: at {:g} the intercept would warm the support. Move it towards the warm end.",
        position,
    )
    cold_cost, intercept_cost = (refrigeration.carnot_cost(t, t_ambient) for t in (t_cold, t_intercept))
    return cold, intercepted, conduction.intercepted_work((cold, intercepted), cold_cost, intercept_cost)


@worksheet("", NIST, ("ss316", 300, 77, 4.5), 0.6177)
def cond_best_intercept(
    material: q.Material, t_hot: q.THot, t_intercept: TIntercept, t_cold: q.TCold, t_ambient: q.TAmbient = ROOM
) -> Real:
    """The place for an intercept that needs the least Carnot work, as a share of the length from the cold end."""
    _require_between(material, t_hot, t_intercept, t_cold, t_ambient)
    return conduction.best_intercept(
        cond_integral(material, t_intercept, t_cold),
        cond_integral(material, t_hot, t_intercept),
        refrigeration.carnot_cost(t_cold, t_ambient),
        refrigeration.carnot_cost(t_intercept, t_ambient),
    )


@worksheet(
    "W",
    "Two-stream heat balance with laminar Nu = 4.36; NIST cryogenic material fits; CoolProp",
    ("ss304", 300, "LN2", 0.02, 0.0005, 0.5, 0, 1, 1),
    0.11057,
    closed_form=False,
    takes_arrays=True,
)
def cond_neck(
    material: q.Material,
    t_hot: q.THot,
    fluid: q.FluidName,
    outer_diameter: openings.NeckDiameter,
    wall: q.Wall,
    length: q.SupportLength,
    baffles: openings.Baffles = 0,
    e_hot: openings.ELid = 1,
    e_wall: openings.EWall = None,
    other_heat: Annotated[Real, q.power("Other heat into the bath, whose boil-off also cools the neck")] = 0,
    pressure: q.BathPressure = ATMOSPHERE,
    e_baffle: openings.EBaffle = openings.ASSUMED_E_BAFFLE,
    baffle_gap: openings.BaffleGap = openings.ASSUMED_BAFFLE_GAP,
) -> Real:
    """Heat into a bath down an upright neck that its boil-off cools: wall, gas column and the lid's radiation.

    The lid is black unless e_hot is given, and the wall funnels its radiation like a mirror. The result leaves out
    other_heat itself.
    """
    neck_limits.check_bore(outer_diameter, wall)
    warn_if((baffles == 0) & (e_baffle != openings.ASSUMED_E_BAFFLE), _NO_BAFFLES, "e_baffle")
    warn_if((baffles == 0) & (baffle_gap != openings.ASSUMED_BAFFLE_GAP), _NO_BAFFLES, "baffle_gap")
    fluid.check_pressure(pressure)
    t_cold = fluid.boiling_point(pressure)
    require(
        (t_cold < t_hot) & (t_hot <= WARMEST),
        "t_hot: {:g} K must be above the boiling point, {:.4g} K, and at most {:g} K.",
        *(t_hot, t_cold, WARMEST),
    )
    material.check(t_hot, "t_hot")
    material.check(t_cold, "fluid")
    for surface, temperature in ((e_hot, t_hot), (e_wall, t_cold), (e_baffle, t_cold)):
        check_surface(surface, temperature, t_hot)
    lining = Lining(*emissivities(material, (e_hot, e_wall, e_baffle), t_hot, t_cold), baffle_gap)
    section, bore = geometry.tube_area(outer_diameter, wall), outer_diameter - 2 * wall
    neck = Neck(material, fluid, vapour_of(fluid).conductivity, pressure, section, bore, length, lining, baffles)
    share = boiloff.vented_share(fluid.vapour_density(pressure), fluid.liquid_density(pressure))
    vented_per_watt = share * boiloff.evaporation(1.0, fluid.latent_heat(pressure))
    heat, radiation = self_cooled(neck, t_hot, t_cold, vented_per_watt, other_heat)
    neck_limits.check_vent_flow(neck, vented_per_watt * (heat + other_heat), t_cold)
    neck_limits.check_radiation(baffles, radiation, heat)
    neck_limits.check_oscillation(neck, (t_hot, t_cold), heat, heat + other_heat)
    return heat


@worksheet("W", BALLARINO, (1000, 300, 4.2), 46.953)
def lead_heat(current: q.Current, t_hot: q.THot, t_cold: q.TCold, count: q.Count = 1) -> Real:
    """Heat into the cold end of conduction-cooled leads, each optimised for this current."""
    check_temperature_order(t_hot, t_cold)
    return count * conduction.lead_heat(current, t_hot, t_cold)


@worksheet("W", BALLARINO + ", table 1", (1000, "LHe"), 1.1)
def lead_vapour_cooled(current: q.Current, fluid: q.FluidName, count: q.Count = 1) -> Real:
    """Heat into a helium or nitrogen bath from optimised, self-cooled leads that start at room temperature."""
    conduction_limits.check_cooled_lead(fluid)
    return count * current * fluid.cooled_lead_heat


def _require_between(material: SolidProperty, t_hot: Real, t_intercept: Real, t_cold: Real, t_ambient: Real) -> None:
    require(
        (t_cold < t_intercept) & (t_intercept < t_hot) & (t_intercept < t_ambient),
        "t_intercept: {:g} K must be above t_cold, {:g} K, and below both t_hot, {:g} K, and t_ambient, {:g} K.",
        *(t_intercept, t_cold, t_hot, t_ambient),
    )
    material.check_ends(t_hot, t_cold)
