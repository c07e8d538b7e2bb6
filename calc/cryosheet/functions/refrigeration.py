"""FRIDGE_, COOLER_TEMPS and COOLDOWN_HOURS: the power that a heat load costs, and what a cryocooler can do."""

from typing import Annotated

import numpy as np

from cryosheet.core.cautions import require
from cryosheet.core.constants import HOUR, ROOM
from cryosheet.core.numeric import Real
from cryosheet.errors import RangeError
from cryosheet.functions.catalog import worksheet
from cryosheet.functions.solids import NIST, Mass, Material, TStart
from cryosheet.inputs import quantities as q
from cryosheet.inputs.coolers import COOLER, load_curve_table
from cryosheet.physics import refrigeration
from cryosheet.properties.coolers import Cooler
from cryosheet.properties.load_curve import LoadCurve
from cryosheet.validity import refrigeration as refrigeration_limits

SURVEYS = "Green, IOP Conf. Ser. Mater. Sci. Eng. 101, 012001; Strobridge, NBS Technical Note 655"
Load = Annotated[Real, q.power("Heat to remove")]
TLoad = Annotated[Real, q.temperature("Temperature of the load")]
_INTERVALS = 60  # equal steps of ln T, short enough for the specific heat to be nearly a power law in each
_PT415_SECOND_STAGE = "2.51: 0; 33.52: 25; 76.26: 50; 144.97: 75; 248.04: 100; 292.46: 125"


@worksheet("W", "Strobridge, NBS Technical Note 655", (1, 4.2), 70.43)
def fridge_carnot(heat: Load, t_cold: TLoad, t_ambient: q.TAmbient = ROOM) -> Real:
    """Least work that can remove a heat load."""
    require(t_cold <= t_ambient, "t_cold: {:g} K is above t_ambient, {:g} K.", t_cold, t_ambient)
    return heat * refrigeration.carnot_cost(t_cold, t_ambient)


@worksheet("", SURVEYS, (1, 4.2), 0.031)
def fridge_efficiency(heat: Load, t_cold: TLoad) -> Real:
    """Share of Carnot efficiency that a typical refrigerator of this size reaches.

    Which fit serves at which temperature, and holding it level beyond its range, are our assumptions.
    """
    refrigeration_limits.check_refrigerator_survey(heat, t_cold)
    return refrigeration.typical_efficiency(heat, t_cold)


@worksheet("W", SURVEYS, (1, 4.2), 2271.9)
def fridge_power(heat: Load, t_cold: TLoad, efficiency: q.Efficiency = None, t_ambient: q.TAmbient = ROOM) -> Real:
    """Wall-plug power of a realistic refrigerator."""
    share = fridge_efficiency(heat, t_cold) if efficiency is None else efficiency
    return fridge_carnot(heat, t_cold, t_ambient) / share


@worksheet(
    "K",
    "Makers' charts and published measurements, named with each cooler",
    ("PT420", 60, 5.03),
    49.5,
    columns=("First stage", "Second stage"),
    closed_form=False,
)
def cooler_temps(
    cooler: Annotated[Cooler, COOLER],
    first_load: Annotated[Real, q.power("Heat into the first, warmer stage")],
    second_load: Annotated[Real, q.power("Heat into the second stage; blank for a cooler that has none")] = None,
) -> tuple[Real, Real]:
    """Temperatures of both stages of a cryocooler, each of which depends on both loads.

    The map is linear between its points, and loads off it are refused. It is typical, and no promise of the maker's.
    Ratings such as "40 W at 45 K; 1.5 W at 4.2 K" give the PT415's map, scaled to pass through them.
    A cooler of one stage gives that stage's temperature in both columns.
    """
    if cooler.stage_count == 1:
        require(not second_load, "second_load: {} has only one stage. Leave it blank.", cooler.name)
    else:
        require(second_load is not None, "second_load: is blank, but {} has two stages. Give 0 for none.", cooler.name)
    loads = (first_load, second_load)[: cooler.stage_count]
    refrigeration_limits.check_on_map(cooler, loads, ("first_load", "second_load")[: cooler.stage_count])
    temperatures = cooler.map.temperatures_at(*loads)
    return temperatures[0], temperatures[-1]


@worksheet("h", NIST, ("copper", 15, 290, 4.2, _PT415_SECOND_STAGE), 4.17, closed_form=False)
def cooldown_hours(
    material: Material,
    mass: Mass,
    t_start: TStart,
    t_end: Annotated[Real, q.temperature("Temperature to reach")],
    load_curve: Annotated[LoadCurve, load_curve_table(LoadCurve)],
    load: Annotated[Real, q.power("Steady heat load that the cooler carries as well")] = 0,
) -> float:
    """Time for one stage of a cooler to cool a mass.

    The mass is at the cooler's temperature throughout, so a strap or a joint between them makes it longer.
    """
    require(t_start >= t_end, "t_start: {:.6g} K is below t_end, {:.6g} K. Give the warmer one first.", t_start, t_end)
    for name, temperature in (("t_start", t_start), ("t_end", t_end)):
        require(
            load_curve.covers(temperature),
            "load_curve: runs {}, and does not reach {}, {:.6g} K. Extend the curve.",
            *(load_curve.span, name, temperature),
        )
        material.check(temperature, name)
    knots = np.union1d(np.geomspace(t_end, t_start, _INTERVALS + 1), np.clip(load_curve.temperatures, t_end, t_start))
    net_cooling = load_curve(knots) - load
    if len(knots) > 1 and net_cooling.min() <= 0:
        stall = np.flatnonzero(net_cooling <= 0)[-1]
        t_final = np.interp(0, net_cooling[stall : stall + 2], knots[stall : stall + 2])
        reason = (
            f"the cooler takes no more than the load of {load:g} W at {t_final:.4g} K, and the mass cools no further."
        )
        raise RangeError(f"t_end: {t_end:.6g} K is never reached: {reason}")
    return mass * refrigeration.cooling_time(material.value, knots, np.maximum(net_cooling, 1e-300)) / HOUR
