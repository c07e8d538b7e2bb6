"""Necks: the tubes that rise along the axis, and the turrets in which the walls rise around them. In metres."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cryosheet.design.parts.heat_flow import Leg
from cryosheet_workbooks.report.section.nest import Nest

_CLEARANCE = 0.012  # of the vessel's height
_LONGEST = 1.2  # times the vessel's height
_SHORTENED = "The neck is drawn shorter than it is."
_STRETCHED = "The neck is drawn longer than it is, to reach its walls."


class NeckSegment(NamedTuple):
    """One segment of a neck, with the y of each end."""

    leg: Leg
    radius: float
    bottom: float
    top: float


def raise_necks(nest: Nest, paths: Iterable[Sequence[Leg]]) -> list[NeckSegment]:
    """Choose the tubes to draw as necks, and give the nest's walls their turrets.

    A neck is a single, straight tube that runs outwards from wall to wall. Of two tubes that would cross the same
    gap, the wider is chosen.
    """
    chosen: dict[int, tuple[Leg, int]] = {}
    crossed: set[int] = set()
    tubes = [legs for legs in paths if _can_be_neck(legs[0]) and not nest.is_end_view]
    for legs in sorted(tubes, key=lambda legs: -legs[0].path.outline().bore):
        ends = [(nest.places(leg.path.cold), nest.places(leg.path.warm_end)) for leg in legs]
        if not all(cold and warm and cold[-1] < warm[0] for cold, warm in ends):
            continue
        span = set(range(ends[0][0][-1], ends[-1][1][0]))
        if not span & crossed and legs[0].path.outline().bore < 2.02 * nest.walls[min(span)].contour.radius:
            crossed |= span
            chosen |= {warm[0]: (leg, cold[-1]) for leg, (cold, warm) in zip(legs, ends, strict=True)}
    return _segments(nest, chosen) if chosen else []


def _can_be_neck(leg: Leg) -> bool:
    outline = leg.path.outline()
    return bool(outline.bore) and not outline.end_diameters and leg.path.count == 1


def _segments(nest: Nest, chosen: dict[int, tuple[Leg, int]]) -> list[NeckSegment]:
    """Stack the segments. `chosen` maps the index of each segment's warm wall to its leg and its cold wall's index."""
    height = 2 * nest.walls[-1].contour.half_height
    outlines = {place: leg.path.outline() for place, (leg, _) in chosen.items()}
    shortening = min(1.0, _LONGEST * height / (sum(outline.length or 0.0 for outline in outlines.values()) or height))
    if shortening < 1:
        nest.remarks[_SHORTENED] = None
    clearance = _CLEARANCE * max(height, 2 * nest.walls[-1].contour.radius)
    first = min(cold for _, cold in chosen.values())
    half_width = max(outline.bore for outline in outlines.values()) / 2
    tops = {first: nest.walls[first].contour.top(half_width)}
    joints, segments = {nest.walls[first].stage: tops[first]}, []
    for place, wall in enumerate(nest.walls[first + 1 :], first + 1):
        half_width += 1.5 * clearance
        head_top = wall.contour.top(half_width)
        tops[place] = min(head_top, tops[place - 1] - clearance)
        if place in chosen:
            (leg, cold), outline = chosen[place], outlines[place]
            bottom, length = joints.get(leg.path.cold, tops[cold]), shortening * (outline.length or 0.0)
            if length and bottom - tops[place] > 1.1 * length:
                nest.remarks[_STRETCHED] = None
            joints[wall.stage] = tops[place] = min(tops[place], bottom - length)
            segments.append(NeckSegment(leg, outline.bore / 2, bottom, tops[place]))
        if tops[place] < head_top:
            wall.turret = min(half_width, wall.contour.radius), tops[place]
    return segments
