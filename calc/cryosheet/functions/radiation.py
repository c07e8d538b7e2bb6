"""RAD_ and SHIELD_: radiation across a vacuum or through an opening, and the shields that stop it."""

from collections.abc import Callable
from itertools import pairwise
from typing import Annotated, Any

import numpy as np

from cryosheet.core.cautions import collecting, require, warn
from cryosheet.core.numeric import Real, round_up, where
from cryosheet.functions.catalog import same_as, worksheet
from cryosheet.functions.wall_arguments import AS_COLD, read_foil
from cryosheet.inputs import quantities as q
from cryosheet.inputs.number_or_table import NumbersOrNames
from cryosheet.inputs.openings import Distance, Transmission, disc_size
from cryosheet.inputs.specs import Choice, Number, Series
from cryosheet.inputs.units import kinds
from cryosheet.physics import apertures, boiloff, radiation
from cryosheet.properties.surfaces import SURFACES, Surface, check_surface, emissivity_at
from cryosheet.studies.optima import least_between
from cryosheet.validity import check_temperature_order

SOURCE = "Atrey 34; Weisend; Singh 2.1 to 2.7"
AS_SHIELD, AS_HOT_SIDE = same_as("e_shield"), same_as("e_hot_side")
EHot = Annotated[Any, q.emissivity_or_surface("Emissivity of the warm surface, its name, or a table")]
ECold = Annotated[Any, q.emissivity_or_surface("Emissivity of the cold surface, its name, or a table")]
EShield = Annotated[Any, q.emissivity_or_surface("Emissivity of the shields, their surface's name, or a table")]
Areas = Annotated[Real, Series("Area of each surface, walls included, cold to hot", q.area(""))]
_FACE = q.share(""), q.emissivity_or_surface("", table=False)
HotSides = Annotated[
    Any, NumbersOrNames("Emissivity or name of each surface's face towards the warm wall, or one for all", *_FACE)
]
ColdSides = Annotated[Any, NumbersOrNames("Emissivity or name of each surface's face towards the cold wall", *_FACE)]
_MOST_ITERATIONS = 200
_RECOUNTS = 4  # a fixed number of steps, because a formula cannot loop
DISCS = "The view factor between coaxial discs"


@worksheet("W", SOURCE, (300, 77, 0.8, 0.8, 18.0956, 32.1699), 5950.7)
def rad_gap(
    t_hot: q.THot,
    t_cold: q.TCold,
    e_hot: EHot,
    e_cold: ECold,
    area_cold: q.AreaCold = 1,
    area_hot: q.AreaHot = AS_COLD,
    view_factor: Annotated[Real, q.share("View factor from the enclosed (smaller) surface")] = 1,
) -> Real:
    """Heat radiated across one gap between grey surfaces.

    A named metal on the cold side is read at √(t_hot·t_cold), by Eckert's rule.
    """
    check_temperature_order(t_hot, t_cold)
    e_hot, e_cold = _read_emissivity(e_hot, t_hot), _read_emissivity(e_cold, t_cold, t_hot)
    resistance = radiation.gap_resistance(e_hot, e_cold, area_cold, area_hot, view_factor)
    return radiation.radiated_heat(t_hot, t_cold, resistance)


@worksheet("W", SOURCE, (300, 77, 10, 0.05, 0.8, 0.8, 18.0956, 32.1699), 21.143)
def rad_shields(
    t_hot: q.THot,
    t_cold: q.TCold,
    shields: q.Shields,
    e_shield: EShield,
    e_hot: EHot = AS_SHIELD,
    e_cold: ECold = AS_SHIELD,
    area_cold: q.AreaCold = 1,
    area_hot: q.AreaHot = AS_COLD,
) -> Real:
    """Heat radiated through floating shields that hug the cold wall.

    Named shields are all read at the temperature of the middle one. RAD_STACK reads each at its own.
    """
    check_temperature_order(t_hot, t_cold)
    facing = radiation.coldest_shield_temperature(t_hot, t_cold, shields) if isinstance(e_cold, Surface) else None
    e_hot, e_cold = _read_emissivity(e_hot, t_hot), _read_emissivity(e_cold, t_cold, facing)
    bare = radiation.gap_resistance(e_hot, e_cold, area_cold, area_hot)
    added = radiation.shields_resistance(shields, read_foil(e_shield, t_hot, t_cold), area_cold)
    return radiation.radiated_heat(t_hot, t_cold, bare + added)


@worksheet("shields", SOURCE, (300, 77, 21.2, 0.05, 0.8, 0.8, 18.0956, 32.1699), 10)
def rad_shields_needed(
    t_hot: q.THot,
    t_cold: q.TCold,
    heat: Annotated[Real, q.power("Greatest heat allowed", above=True)],
    e_shield: EShield,
    e_hot: EHot = AS_SHIELD,
    e_cold: ECold = AS_SHIELD,
    area_cold: q.AreaCold = 1,
    area_hot: q.AreaHot = AS_COLD,
) -> Real:
    """Fewest shields that hold RAD_SHIELDS to a target."""
    check_temperature_order(t_hot, t_cold)
    resistance_needed = radiation.radiated_heat(t_hot, t_cold, 1) / heat
    per_shield = radiation.shields_resistance(1, read_foil(e_shield, t_hot, t_cold), area_cold)
    e_hot = _read_emissivity(e_hot, t_hot)

    def shields_for(e_wall: Real) -> Real:
        bare = radiation.gap_resistance(e_hot, e_wall, area_cold, area_hot)
        return round_up(np.maximum(resistance_needed - bare, 0) / per_shield)

    def wall_behind(shields: Real) -> Real:
        return emissivity_at(e_cold, t_cold, radiation.coldest_shield_temperature(t_hot, t_cold, shields))

    shields = shields_for(emissivity_at(e_cold, t_cold, t_hot))
    if isinstance(e_cold, Surface):
        # A metal wall absorbs less behind shields, so fewer shields may be enough. Count up from too few.
        shields = shields_for(wall_behind(shields))
        for _ in range(_RECOUNTS):
            shields = where(shields_for(wall_behind(shields)) > shields, shields + 1, shields)
        check_surface(e_cold, t_cold, radiation.coldest_shield_temperature(t_hot, t_cold, shields))
    require(shields <= q.MOST_LAYERS, "heat: {:g} W needs {:.0f} shields; the limit is 10000.", heat, shields)
    return shields


@worksheet("W", SOURCE, (300, 77, [0.0628319, 0.109956, 0.15708], [0.02, 0.02, 0.05]), 0.2517)
def rad_stack(
    t_hot: q.THot, t_cold: q.TCold, areas: Areas, e_hot_side: HotSides, e_cold_side: ColdSides = AS_HOT_SIDE
) -> Real:
    """Heat radiated through nested surfaces, each with its own area and emissivities."""
    check_temperature_order(t_hot, t_cold)
    if _has_names(e_hot_side, e_cold_side) and (np.ndim(t_hot) or np.ndim(t_cold)):
        pairs = zip(*np.broadcast_arrays(t_hot, t_cold), strict=True)
        return np.array([rad_stack(hot, cold, areas, e_hot_side, e_cold_side) for hot, cold in pairs])
    gaps = _gap_resistances(t_hot, t_cold, areas, e_hot_side, e_cold_side)
    return radiation.radiated_heat(t_hot, t_cold, np.sum(gaps))


@worksheet("K", SOURCE, (300, 77, [1, 1, 1], 0.05), 252.54, at=(1, 0), shape="column")
def rad_stack_temps(
    t_hot: q.THot, t_cold: q.TCold, areas: Areas, e_hot_side: HotSides, e_cold_side: ColdSides = AS_HOT_SIDE
) -> Real:
    """Temperature of each surface of RAD_STACK, cold to hot."""
    check_temperature_order(t_hot, t_cold)
    return _temperatures(t_hot, t_cold, _gap_resistances(t_hot, t_cold, areas, e_hot_side, e_cold_side))


@worksheet("", "See CRYO_LIST", ("aluminium foil", 77.8), 0.018)
def rad_emissivity(
    surface: Annotated[Surface, Choice("Surface, such as aluminium foil or ss304", SURFACES, None, q.EMISSIVITY_TABLE)],
    temperature: q.Temperature,
) -> Real:
    """Typical emissivity of a surface. Finish matters more than metal."""
    surface.check(temperature)
    return surface.emissivity(temperature)


@worksheet("", DISCS, (1, 1, 1), 0.38197)
def rad_view_discs(
    r_from: Annotated[Real, q.length("Radius of the disc that radiates")],
    r_to: Annotated[Real, q.length("Radius of the disc that receives")],
    distance: Distance,
) -> Real:
    """View factor from one disc to a parallel one on the same axis."""
    return apertures.disc_view_factor(r_from, r_to, distance)


@worksheet("W", DISCS, (300, 4.2, 0.05, 0.05, 0.5), 2.2434e-3)
def rad_aperture(
    t_hot: q.THot,
    t_cold: q.TCold,
    d_hot: Annotated[Real, disc_size("Diameter of the warm disc or opening")],
    d_cold: Annotated[Real, disc_size("Diameter of the cold disc or opening")],
    distance: Distance,
    transmission: Transmission = 1,
) -> Real:
    """Heat radiated by line of sight between two black discs on one axis.

    For all that passes a hole, give its diameter twice and a distance of 0. A shiny tube between the discs funnels
    far more than the line of sight, up to that figure.
    """
    check_temperature_order(t_hot, t_cold)
    seen = apertures.disc_view_factor(d_hot / 2, d_cold / 2, distance)
    return apertures.opening_heat(t_hot, t_cold, d_hot) * seen * transmission


@worksheet("m", "Weisend", (2, 200, 0.002, 0.1), 0.4)
def shield_tube_spacing(
    flux: Annotated[Real, Number("Heat flux on the shield", kinds.FLUX, 1e-9, 1e6)],
    k: Annotated[Real, q.conductivity("Conductivity of the shield")],
    thickness: Annotated[Real, q.length("Thickness of the shield", unlikely=0.1)],
    delta_t: Annotated[Real, Number("Rise allowed midway between tubes", kinds.TEMPERATURE_RISE, 1e-6, 1000)],
) -> Real:
    """Greatest distance between the cooling tubes of a shield."""
    return radiation.tube_spacing(flux, k, thickness, delta_t)


@worksheet(
    "",
    "Heat balance of the shield, after Atrey 35",
    (300, "LHe"),
    0.49133,
    columns=("share of the thickness from the cold wall", "shield temperature (K)", "boil-off relative to no shield"),
    closed_form=False,
)
def shield_best_position(
    t_hot: q.THot,
    fluid: q.FluidName,
    effectiveness: Annotated[
        float, Number("How nearly the vapour reaches the shield's temperature", low=0.01, high=1)
    ] = 1,
) -> tuple[Real, Real, Real]:
    """Where a vapour-cooled shield does most good in insulation of constant k: place, temperature, relative boil-off.

    The place is a share of the thermal resistance from the cold wall. The bath is at 1 atm.
    """
    fluid.check_vapour(t_hot, "t_hot")
    t_cold = fluid.normal_boiling_point
    require(t_hot > t_cold, "t_hot: {:g} K must be above the boiling point.", t_hot)

    def bath_heat(t_shield: float) -> float:
        """Return the heat into the bath divided by the conductance of the whole insulation, in K."""
        gain = 1 + effectiveness * boiloff.uptake_ratio(fluid, t_shield)
        return t_shield - t_cold + (t_hot - t_shield) / gain

    best = least_between(bath_heat, t_cold, t_hot)
    return (best - t_cold) / bath_heat(best), best, bath_heat(best) / (t_hot - t_cold)


def _read_emissivity(surface: Surface | Real, temperature: Real, facing: Real | None = None) -> Real:
    """Return a wall's emissivity, with a warning outside the data. `facing` is the temperature opposite, in K."""
    check_surface(surface, temperature, facing)
    return emissivity_at(surface, temperature, facing)


def _has_names(*faces: Any) -> bool:
    """Whether any surface is given by name. `NumbersOrNames` gives a tuple then, and otherwise an array."""
    return any(isinstance(sides, tuple) for sides in faces)


def _temperatures(t_hot: Real, t_cold: Real, gaps: Real) -> Real:
    return radiation.floating_temperature(t_hot, t_cold, np.cumsum(np.append(0, gaps)) / np.sum(gaps))


def _gap_resistances(t_hot: Real, t_cold: Real, areas: Real, hot_sides: Any, cold_sides: Any) -> Real:
    surfaces = np.size(areas)
    require(surfaces >= 2, "areas: has {} surface. Give at least the two walls.", surfaces)
    for name, sides in (("e_hot_side", hot_sides), ("e_cold_side", cold_sides)):
        given = np.size(sides)
        require((given == 1) | (given == surfaces), name + ": has {} items. Give 1, or {} like areas.", given, surfaces)
    if _has_names(hot_sides, cold_sides):
        faces = ([*sides] * (surfaces // len(sides)) for sides in (hot_sides, cold_sides))
        return _named_gap_resistances(t_hot, t_cold, areas, *faces)
    ones = np.ones_like(areas)
    return radiation.gap_resistance((cold_sides * ones)[1:], (hot_sides * ones)[:-1], areas[:-1], areas[1:])


def _named_gap_resistances(t_hot: Real, t_cold: Real, areas: Real, hot_sides: list[Any], cold_sides: list[Any]) -> Real:
    """Return the resistances where emissivity depends on temperature. It varies slowly, so iteration is quick."""

    def resistances(read: Callable[..., Real], gaps: Real) -> Real:
        ends = list(pairwise(_temperatures(t_hot, t_cold, gaps).tolist()))
        warm = [read(face, warmer) for face, (_, warmer) in zip(cold_sides[1:], ends, strict=True)]
        cool = [read(face, *pair) for face, pair in zip(hot_sides[:-1], ends, strict=True)]
        return radiation.gap_resistance(np.array(warm), np.array(cool), areas[:-1], areas[1:])

    gaps = np.ones(len(areas) - 1)
    for _ in range(_MOST_ITERATIONS):
        gaps, before = resistances(emissivity_at, gaps), gaps
        if np.allclose(gaps, before, rtol=1e-12, atol=0):
            break
    with collecting() as cautions:
        resistances(_read_emissivity, gaps)
    del cautions[1:-1]  # the first and the last surface stand for all
    for caution in cautions:
        warn(caution)
    return gaps
