"""Finding the walls of a design that lie one within another. Sizes are in metres."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.outline import Layer, Wall
from cryosheet_workbooks.sheets.drawing.contour import Contour
from cryosheet_workbooks.sheets.drawing.shapes import PACKING, VACUUM, Paint

_MOST_TRIED, _MOST_GAPS = 40, 8
_TOUCHING = 0.02  # of a radius: two walls of one stage that are as near as this are one wall
_CLEARANCE = 0.1  # of a radius: the space that is left around a blanket whose other wall is not given
_MOST_SLENDER, _SHORTENED_TO = 4.5, 2.2  # height over width
_VISIBLE_STRETCH = 1.05
DASHED = "A dashed wall's size is not given."
NO_ENDS = "A cylinder or cone is a side wall alone, so its ends are dashed and bare."
_END_VIEW = "The section is across the axis."
_SHORTENED = "The straight side is drawn shorter than it is."
_STRETCHED = "The lengths given do not fit one within another, so an outer wall is drawn longer."


@dataclass
class DrawnWall:
    """A wall of a stage, as it is drawn.

    `given` is the wall as the design gives it, or None if its size is made up. `side` is the drawn length of a wall
    that has no ends. `turret` is the top right corner of the part that rises around a neck.
    """

    stage: str
    contour: Contour
    given: Wall | None = None
    side: float | None = None
    turret: tuple[float, float] | None = None

    @property
    def is_known(self) -> bool:
        """Whether the design gives the whole wall: both its side and its ends."""
        return self.given is not None and self.side is None


class Gap(NamedTuple):
    """A path between two drawn walls. `side` is its drawn length if it has no ends, and otherwise None."""

    leg: Leg
    layer: Layer
    inner: DrawnWall
    outer: DrawnWall
    side: float | None

    @property
    def is_cold_inside(self) -> bool:
        return self.layer.inner_stage == self.leg.path.cold

    @property
    def background(self) -> Paint:
        return PACKING if self.layer.filling == "packing" and self.side is None else VACUUM


@dataclass
class Nest:
    """Walls and the gaps between them, from the inside out. `remarks` say where the drawing is not to scale."""

    walls: list[DrawnWall] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    remarks: dict[str, None] = field(default_factory=dict)  # a set that keeps its order

    @property
    def is_shortened(self) -> bool:
        return _SHORTENED in self.remarks

    @property
    def is_end_view(self) -> bool:
        """Whether long cylinders are cut across their axis."""
        return _END_VIEW in self.remarks

    def places(self, stage: str) -> list[int]:
        """Return the indices in `walls` of a stage's walls. A stage has two walls if it surrounds another."""
        return [place for place, wall in enumerate(self.walls) if wall.stage == stage]

    @property
    def is_in_still_air(self) -> bool:
        """Whether the outermost stage is the air around the outer wall, and not that wall itself."""
        return self.gaps[-1].layer.in_still_air and self.gaps[-1].is_cold_inside


def nest_of(legs: Sequence[Leg]) -> Nest:
    """Return the longest run of layers that fit one within another. The nest is empty if no path has walls."""
    layers = [(leg, layer) for leg in legs if (layer := leg.path.outline().layer)]
    layers = sorted(layers, key=lambda entry: -_radii(entry[1])[1])[:_MOST_TRIED]
    nest = Nest()
    if not layers:
        return nest
    run = max((_run_from(layers[start:]) for start in range(len(layers))), key=len)[::-1]
    walls = [wall for _, layer in run for wall in (layer.inner, layer.outer) if wall]
    width, longest = 2 * _radii(run[-1][1])[1], max(wall.length for wall in walls)
    shortening = 1.0
    if longest > _MOST_SLENDER * width:
        is_pipe = all(layer.is_open for _, layer in run) and all(wall.tip_radius is None for wall in walls)
        nest.remarks[_END_VIEW if is_pipe else _SHORTENED] = None
        shortening = _SHORTENED_TO * width / longest
    for index, (leg, layer) in enumerate(run):
        following = run[index + 1][1] if index + 1 < len(run) else None
        _add_gap(nest, leg, layer, following, shortening)
    return nest


def _contour(wall: Wall, shortening: float = 1.0) -> Contour:
    """Return a wall's contour. A cone is drawn with its wider end up."""
    if wall.tip_radius is None:
        return Contour(wall.radius, wall.length * shortening, wall.head)
    tip, base = sorted((wall.radius, wall.tip_radius))
    return Contour(base, wall.length * shortening, 0.0, tip)


def _radii(layer: Layer) -> tuple[float, float]:
    """Return the inner and outer radius of a layer. If a wall is not given, the gap is the filling's depth."""
    depth = layer.depth or 0.0
    inner, outer = (wall and _contour(wall).radius for wall in (layer.inner, layer.outer))
    return inner or (outer or 0.0) - depth, outer or (inner or 0.0) + depth


def _fits_within(layer: Layer, around: Layer) -> bool:
    (inner, outer), room = _radii(layer), _radii(around)[0]
    if around.inner and (cone := _contour(around.inner)).tip is not None:
        own = _contour(wall) if (wall := layer.outer or layer.inner) else cone
        is_taller = own.half_height > cone.half_height * (1 + _TOUCHING)
        if is_taller or outer - own.slope * own.length > cone.half_width(own.length / 2) + _TOUCHING * room:
            return False
    return outer <= room * (1 + _TOUCHING) and inner < room


def _run_from(layers: Sequence[tuple[Leg, Layer]]) -> list[tuple[Leg, Layer]]:
    """Return the first layer, and each later layer that fits within the layer chosen before it.

    No stage may come twice, or a second vessel in the same room would be drawn within the first.
    """
    run = [layers[0]]
    for leg, layer in layers[1:]:
        last = run[-1][1]
        outside = {each.outer_stage for _, each in run} | {each.inner_stage for _, each in run[:-1]}
        is_new = not {layer.outer_stage, layer.inner_stage} & outside and layer.inner_stage != last.inner_stage
        if is_new and _fits_within(layer, last) and len(run) < _MOST_GAPS:
            run.append((leg, layer))
    return run


def _add_gap(nest: Nest, leg: Leg, layer: Layer, following: Layer | None, shortening: float) -> None:
    """Add a layer and its walls around those that the nest has. `following` is the next layer outwards."""

    def drawn(stage: str, wall: Wall, is_open: bool) -> DrawnWall:
        if nest.is_end_view:
            return DrawnWall(stage, Contour(wall.radius), wall)
        contour = _contour(wall, shortening)
        return DrawnWall(stage, contour, wall, contour.length if is_open else None)

    inside, outside = _radii(layer)
    outer = layer.outer and drawn(layer.outer_stage, layer.outer, layer.is_open)
    given = drawn(layer.inner_stage, layer.inner, layer.is_open) if layer.inner else outer
    assert given, "a layer has at least one wall"
    last = nest.walls[-1] if nest.walls else None
    if last and last.stage == layer.inner_stage and last.contour.radius >= inside * (1 - _TOUCHING):
        inner = last
    elif layer.inner:
        inner = given
    else:
        radius = max(inside - _CLEARANCE * outside, (inside + (last.contour.radius if last else 0)) / 2)
        inner = DrawnWall(layer.inner_stage, given.contour.offset(radius - outside))
    if inner is not last:
        _add_wall(nest, inner)
    # A wall that two layers share is taken from the outer layer, which gives its length. This layer only implies it.
    shared = following.inner if following and following.inner_stage == layer.outer_stage else None
    if following and shared and (not outer or _contour(shared).radius <= outside * (1 + _TOUCHING)):
        outer = drawn(layer.outer_stage, shared, following.is_open)
    elif not outer:
        radius = outside * (1 + _CLEARANCE)
        if following:
            radius = min(radius, (outside + _radii(following)[0]) / 2)
        outer = DrawnWall(layer.outer_stage, inner.contour.offset(radius - inside))
    _add_wall(nest, outer)
    nest.gaps.append(Gap(leg, layer, inner, outer, given.side))


def _add_wall(nest: Nest, wall: DrawnWall) -> None:
    """Add a wall to the outside of the nest, lengthened if it would not clear the wall within it."""
    if nest.walls:
        own, within = wall.contour, nest.walls[-1].contour
        clearance = max(own.half_width(0) - within.half_width(0), 0.0) * (0.4 if wall.side is None else 1)
        clearance /= 1 + own.slope**2  # a shallow cone would widen greatly as it lengthens
        head_rise = own.head * (own.radius - max(own.radius**2 - within.radius**2, 0) ** 0.5)
        needed = max(within.half_height + clearance, within.length / 2 + head_rise)
        if needed > own.half_height:
            wall.contour = own.with_length(own.length + 2 * (needed - own.half_height))
            if needed > _VISIBLE_STRETCH * own.half_height and wall.is_known:
                nest.remarks[_STRETCHED] = None
    nest.walls.append(wall)
