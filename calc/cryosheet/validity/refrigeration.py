"""Limits of the surveys of refrigerators, and of coolers' maps."""

from collections.abc import Sequence

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real
from cryosheet.physics import refrigeration
from cryosheet.properties.coolers import Cooler

COLDEST_SURVEYED = 1.8  # K, in Strobridge's survey
_COARSE = 2.5  # the ratio of neighbouring temperatures beyond which we distrust a straight line between them
_EFFICIENCY_HELD = Caution(
    "efficiency-assumed",
    "No survey of refrigerators covers {:.3g} W at {:.4g} K; the efficiency of the nearest surveyed machine is used.",
    "Give the efficiency, or use the maker's figure.",
    level=Level.NOTE,
)
_BELOW_SURVEY = Caution(
    "efficiency-assumed",
    "No survey of refrigerators covers {:.3g} W at {:.4g} K. Machines that cold draw far more than a 4 K cooler's "
    "efficiency implies, whatever their load.",
    "Give the efficiency, or use the maker's figure.",
    level=Level.NOTE,
)
_COARSE_MAP = Caution(
    "map-coarse",
    "The map of {} is coarse at {:.4g} W and {:.4g} W: its points there differ in temperature by {:.2g} times.",
    "Give a map with points nearer these loads.",
)
_SCALED = Caution(
    "map-scaled",
    "Its capacity is estimated by scaling the map of a PT415 cooler to your ratings. Away from the rated points, "
    "the capacity may differ by a factor of {:g}.",
    "Give the maker's map if the margin is small.",
)
_FAR_BELOW_RATING = Caution(
    "colder-than-rated",
    "It is rated at {:.4g} K but runs at {:.4g} K. The PT415, whose map we scale, gets that cold, but this cooler "
    "may not.",
    "Check the no-load temperature on its data sheet, and give a map or a load_curve that ends there.",
    level=Level.MISSING_HEAT,
)
# Our assumptions: the ratings above which a cooler is of a warmer class than the PT415, by its number of stages, and
# the share of such a rating's temperature down to which its scaled map is trusted.
_WARMER_CLASS, _TRUSTED_SHARE = {1: 55.0, 2: 5.5}, 0.8


def is_outside_survey(heat: Real, t_cold: Real, leeway: float = 1) -> Real:
    """Return whether no survey covers this load. It may be a factor of `leeway` under the least surveyed load."""
    too_small = (heat > 0) & (heat * leeway < refrigeration.smallest_fitted_load(t_cold))
    return too_small | (t_cold < 3.5) | (t_cold > 90)


def check_refrigerator_survey(heat: Real, t_cold: Real) -> None:
    """Warn if no survey of refrigerators covers this heat in W at this temperature."""
    warn_if(t_cold < COLDEST_SURVEYED, _BELOW_SURVEY, heat, t_cold)
    is_outside = is_outside_survey(heat, t_cold) | ((t_cold > 50) & (heat < 100))
    warn_if(is_outside & (t_cold >= COLDEST_SURVEYED), _EFFICIENCY_HELD, heat, t_cold)


def check_on_map(cooler: Cooler, loads: Sequence[Real], labels: Sequence[str]) -> None:
    """Refuse loads that are off the map. Each label leads the message about its stage."""
    for stage, (label, load, beyond) in enumerate(zip(labels, loads, cooler.map.beyond(*loads), strict=True)):
        others = [other for place, other in enumerate(loads) if place != stage]
        on_other_stage = " with {:.4g} W on the other stage" if others else ""
        require(
            beyond == 0,
            "{}: {:.4g} W is off the map of {}, which ends at {:.4g} W"
            + on_other_stage
            + ". Change the load, or give a map that covers it.",
            *(label, load, cooler.name, np.round(np.abs(load - beyond), 9), *others),
        )
    coarseness = cooler.map.coarseness(*loads)
    warn_if(coarseness > _COARSE, _COARSE_MAP, cooler.name, *loads, coarseness)
    if cooler.is_scaled:
        warn_if(True, _SCALED, cooler.spread)
        rated, running = cooler.ratings[-1].temperature, cooler.map.temperatures_at(*loads)[-1]
        is_doubtful = (rated > _WARMER_CLASS[cooler.stage_count]) & (running < _TRUSTED_SHARE * rated)
        warn_if(is_doubtful, _FAR_BELOW_RATING, rated, running)
