"""Findings that take more than one path between walls: a gap claimed twice, and walls that do not enclose a stage."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import reduce
from itertools import takewhile
from typing import cast

import numpy as np

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.constants import LITRES_PER_M3
from cryosheet.core.numeric import Real, at_least
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.forced_stream import streams_through
from cryosheet.design.parts.path_roles import loads_per_area
from cryosheet.design.parts.paths.base import Path
from cryosheet.design.parts.paths.shaped import Shaped
from cryosheet.errors import shown
from cryosheet.physics import geometry

# Our assumptions.
_ALIKE, _TOUCHING = 0.1, 0.02  # how nearly two sizes must agree to be those of one gap, and of one wall
_ROUNDING = 0.01  # the share of a volume that rounded sizes may lose
_LONGEST_TANK, _LONGEST_CAN = 20, 3  # in diameters: the length of a vessel that has a volume, and of one that has none
_FAR_OVER = 1.5  # walls must be missing if the liquid is this many times what they hold,
_FAR_UNDER = 1 / 3  # or if they have only this share of the area of a sphere that holds the liquid
_NAMES_AN_END = re.compile(r"(?<![a-z])(end|head|lid|top|bottom|(end)?cap|dome|floor|roof)s?(?![a-z])", re.IGNORECASE)
_MOST_COMPARED = 12  # earlier paths between the same stages, to bound the work and the number of findings
_SAME_GAP = Caution(
    "same-gap",
    "It seems to cross the same gap as {}. Layers of one gap are in series, but paths are side by side: these two add "
    "up to {:.3g} W, where in series they would pass roughly {:.3g} W.",
    "Keep only the better insulation, or put a floating stage between them. If they do cover different walls, all is "
    "well.",
    level=Level.LIKELY_FAULT,
)
_OVERFULL = Caution(
    "overfull-vessel",
    "The walls given round {} hold at most {:.5g} L, but it needs {:.5g} L.",
    "Make the vessel larger, or the volume smaller. Check that no radius was given as a diameter.",
    level=Level.LIKELY_FAULT,
)
_NO_ENDS = Caution(
    "no-ends",
    "A {} is only the side wall, and no path covers the ends of {}. Flat ends would add {:.0f}% to its area.",
    'Give shape = "vessel" and its heads, or add a path for the ends.',
    level=Level.MISSING_HEAT,
)
_TOO_LITTLE_WALL = Caution(
    "too-little-wall",
    "The walls of {} have an area of {:.3g} m², but even a sphere of its volume has {:.3g} m².",
    "Add its other walls, or check the area and the volume.",
    level=Level.MISSING_HEAT,
)


def _walls(design: DesignView) -> Iterable[Shaped]:
    return cast(Iterable[Shaped], design.walls.values())


def check_shared_gap(path: Shaped, balance: Balance) -> None:
    """Warn if a path seems to cross the same gap as an earlier path."""
    earlier = takewhile(lambda wall: wall.name != path.name, _walls(balance.design))
    beside = [wall for wall in earlier if wall.hot == path.hot and wall.cold == path.cold]
    for other in beside[-_MOST_COMPARED:]:
        own, theirs = (abs(balance.legs[one.name][0].flow.heat) for one in (path, other))
        in_series = own * theirs / at_least(own + theirs, 1e-300)
        warn_if(_share_a_gap(path, other), _SAME_GAP, shown(other.name), own + theirs, in_series)


def _share_a_gap(a: Shaped, b: Shaped) -> Real:
    """Return whether two paths cross one gap. Like plates or pipes lie side by side, as do a wall and its window."""
    is_one_kind = a.kind_name == b.kind_name
    if a.is_flat or b.is_flat:
        return a.is_flat and b.is_flat and not is_one_kind and _near(a.area * a.count, b.area * b.count, _ALIKE)
    if a.inner_stage != b.inner_stage or (a.length is None) != (b.length is None):
        return False
    if (a.shape.name == "cone") != (b.shape.name == "cone"):
        return False
    (a_in, a_out), (b_in, b_out) = a.span(), b.span()
    if is_one_kind and not (a.is_closed and b.is_closed):
        meet = (_near(a_out, b_in, _TOUCHING) | _near(b_out, a_in, _TOUCHING)) & (a_in != b_in)
    else:
        meet = (a_in <= b_out * (1 + _ALIKE)) & (b_in <= a_out * (1 + _ALIKE))
    if a.length is None:
        return meet
    return meet & (abs(a.length - b.length) <= _ALIKE * a.length + 2 * abs(a_in - b_in))


def _near(a: Real, b: Real, share: float) -> Real:
    return abs(a - b) <= share * (a + b) / 2


def check_enclosure(path: Shaped, balance: Balance) -> None:
    """Check all the walls of a stage together. The findings go to its first curved wall, or else its first slab."""
    design = balance.design
    stage = path.cold if path.is_flat else path.inner_stage
    walls = [wall for wall in _walls(design) if stage in (wall.hot, wall.cold)]
    slabs = [wall for wall in walls if wall.is_flat]
    curved = [wall for wall in walls if not wall.is_flat and wall.inner_stage == stage]
    if (curved or [slab for slab in slabs if slab.cold == stage])[0].name != path.name:
        return
    needed = design.baths[stage].room_needed if stage in design.baths else None
    others = [other for other in design.paths if other.cold == stage and other.name not in design.walls]
    flat_area = sum(flat.count * flat.area for flat in (*slabs, *loads_per_area(others, stage)))
    if path.shape.has_open_ends and path.cold == stage and not _is_transfer_line(stage, design):
        _check_ends(curved, [*slabs, *others], flat_area, needed is not None)
    if needed is None:
        return
    if curved:
        held = sum(wall.count * wall.shape.greatest_volume(wall) for wall in curved)
        if not any(wall.is_closed for wall in curved):
            # The vessel itself may have been given as a bare area, and the cylinders be its pipes.
            held = np.maximum(held, geometry.most_volume_within(flat_area))
        details = shown(stage), held * LITRES_PER_M3, needed * LITRES_PER_M3
        warn_if((needed > held * (1 + _ROUNDING)) & (needed <= held * _FAR_OVER), _OVERFULL, *details)
        warn_if(needed > held * _FAR_OVER, replace(_OVERFULL, level=Level.MISSING_HEAT), *details)
    elif not any(other.given("heat") or other.given("heat_per_length") for other in others):
        least = geometry.sphere_area((needed / geometry.sphere_volume(1.0)) ** (1 / 3))
        warn_if(flat_area < _FAR_UNDER * least, _TOO_LITTLE_WALL, shown(stage), flat_area, least)


def _is_transfer_line(stage: str, design: DesignView) -> bool:
    return bool(streams_through(stage, design)) or design.stages[stage].given("max_heat_per_length")


def _check_ends(curved: list[Shaped], others: list[Path], flat_area: Real, has_volume: bool) -> None:
    """Warn of a squat cylinder or a lone cone whose ends no other path covers, going by their areas or their names."""
    if any(_NAMES_AN_END.search(path.name) for path in others):
        return
    if [(wall.shape.name, wall.inside.name) for wall in curved] == [("cone", "cold")]:
        _check_cone_ends(curved[0], flat_area)
    tubes = [wall for wall in curved if wall.shape.name == "cylinder" and wall.inside.name == "cold"]
    if not tubes:
        return
    radius = reduce(np.maximum, (tube.inner_radius for tube in tubes))
    disc = geometry.rod_area(2 * radius)
    covered = flat_area + sum(wall.count * wall.cold_area() for wall in curved if wall.shape.name != "cylinder")
    # Several items of a wall with a volume are tanks. Without a volume, they may be sections of one line.
    side = sum((1 if has_volume else tube.count) * tube.cold_area() for tube in tubes)
    is_squat = side < 4 * disc * (_LONGEST_TANK if has_volume else _LONGEST_CAN)
    warn_if(is_squat & (covered < 0.75 * disc), _NO_ENDS, "cylinder", shown(tubes[0].cold), 100 * 2 * disc / side)


def _check_cone_ends(cone: Shaped, flat_area: Real) -> None:
    """Warn of a lone cone whose ends are not covered. Two or more cones may close one another, base to base."""
    ends = geometry.rod_area(2 * cone.inner_radius) + geometry.rod_area(cone.tip_diameter)
    is_open = (cone.count == 1) & (flat_area < 0.5 * ends)
    warn_if(is_open, _NO_ENDS, "cone", shown(cone.cold), 100 * ends / cone.cold_area())
