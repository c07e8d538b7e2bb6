"""Finding the walls of a design that lie one within another. Sizes are in metres.

A layer is the space that one path fills between an inner and an outer wall, such as a vacuum gap. A nest is a run of
layers, each within the next. A design may give only one wall of a layer, and then the other wall is made up.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.outline import Layer, Wall
from cryosheet_workbooks.sheets.drawing.contour import Contour
from cryosheet_workbooks.sheets.drawing.shapes import PACKING, VACUUM, Paint

_MOST_LAYERS_TRIED, _MOST_GAPS = 40, 8
_TOUCHING = 0.02  # of a radius: two walls of one stage that are as near as this are one wall
_CLEARANCE = 0.1  # of a radius: the space that is left around a blanket whose other wall is not given
_END_CLEARANCE = 0.4  # of the gap at the side: the least gap between the ends of two closed walls
_MOST_SLENDER, _SHORTENED_TO = 4.5, 2.2  # length over width: a longer nest than the first is drawn as the second
_VISIBLE_STRETCH = 1.05  # a wall that is drawn taller by more than this factor gets a remark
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


class _PathLayer(NamedTuple):
    """A layer, with the leg of the path that it belongs to."""

    leg: Leg
    layer: Layer


def nest_of(legs: Sequence[Leg]) -> Nest:
    """Return the longest run of layers that fit one within another. The nest is empty if no path has walls."""
    nest, run = Nest(), _longest_run(legs)
    if not run:
        return nest
    layers = [layer for _, layer in run]
    walls = [wall for layer in layers for wall in (layer.inner, layer.outer) if wall]
    width, length = 2 * _outer_radius(layers[-1]), max(wall.length for wall in walls)
    shortening = 1.0
    if length > _MOST_SLENDER * width:
        is_pipe = all(layer.is_open for layer in layers) and all(wall.tip_radius is None for wall in walls)
        nest.remarks[_END_VIEW if is_pipe else _SHORTENED] = None
        shortening = _SHORTENED_TO * width / length
    builder = _NestBuilder(nest, shortening)
    for (leg, layer), next_layer in zip_longest(run, layers[1:]):
        builder.add_gap(leg, layer, next_layer)
    return nest


def _longest_run(legs: Sequence[Leg]) -> list[_PathLayer]:
    """Return the longest run of layers, from the inside out. Each layer is tried as the outermost."""
    layers = [_PathLayer(leg, layer) for leg in legs if (layer := leg.path.outline().layer)]
    widest_first = sorted(layers, key=lambda each: -_outer_radius(each.layer))[:_MOST_LAYERS_TRIED]
    runs = [_run_inwards(outermost, widest_first[index + 1 :]) for index, outermost in enumerate(widest_first)]
    return max(runs, key=len, default=[])[::-1]


def _run_inwards(outermost: _PathLayer, narrower: Sequence[_PathLayer]) -> list[_PathLayer]:
    """Return the outermost layer, and each narrower layer that fits within the layer chosen before it.

    No stage may come twice, or a second vessel in the same room would be drawn within the first. Only the inner stage
    of one layer may also be the outer stage of the next.
    """
    run, around = [outermost], outermost.layer
    passed = {around.outer_stage}  # the stages outside the inner wall of `around`
    for candidate in narrower:
        layer = candidate.layer
        repeats_a_stage = layer.outer_stage in passed or layer.inner_stage in {*passed, around.inner_stage}
        if not repeats_a_stage and _fits_within(layer, around) and len(run) < _MOST_GAPS:
            run.append(candidate)
            passed |= {around.inner_stage, layer.outer_stage}
            around = layer
    return run


def _fits_within(layer: Layer, around: Layer) -> bool:
    """Whether a layer fits inside the inner wall of another. Heights count only within a cone, which narrows."""
    room = _inner_radius(around)
    if _outer_radius(layer) > room * (1 + _TOUCHING) or _inner_radius(layer) >= room:
        return False
    if around.inner is None or around.inner.tip_radius is None:
        return True
    cone, own = _contour(around.inner), _contour(_a_given_wall(layer))
    is_too_tall = own.half_height > cone.half_height * (1 + _TOUCHING)
    radius_at_bottom = _outer_radius(layer) - own.slope * own.length
    is_too_wide_at_bottom = radius_at_bottom > cone.half_width(own.length / 2) + _TOUCHING * room
    return not (is_too_tall or is_too_wide_at_bottom)


def _contour(wall: Wall, shortening: float = 1.0) -> Contour:
    """Return a wall's contour. A cone is drawn with its wider end up."""
    if wall.tip_radius is None:
        return Contour(wall.radius, wall.length * shortening, wall.head)
    tip, base = sorted((wall.radius, wall.tip_radius))
    return Contour(base, wall.length * shortening, 0.0, tip)


def _a_given_wall(layer: Layer) -> Wall:
    """Return the layer's outer wall if the design gives it, and otherwise its inner wall."""
    wall = layer.outer or layer.inner
    assert wall, "a layer has at least one wall"
    return wall


def _inner_radius(layer: Layer) -> float:
    """Return the radius of a layer's inner wall. If that wall is not given, the gap is the filling's depth."""
    return _radius(layer.inner) or _radius(layer.outer) - (layer.depth or 0.0)


def _outer_radius(layer: Layer) -> float:
    """Return the radius of a layer's outer wall. If that wall is not given, the gap is the filling's depth."""
    return _radius(layer.outer) or _radius(layer.inner) + (layer.depth or 0.0)


def _radius(wall: Wall | None) -> float:
    return _contour(wall).radius if wall else 0.0


class _NestBuilder(NamedTuple):
    """Adds walls and gaps to a nest, from the inside out. Straight sides are drawn `shortening` times as long."""

    nest: Nest
    shortening: float

    def add_gap(self, leg: Leg, layer: Layer, next_layer: Layer | None) -> None:
        """Add a layer and its walls around those that the nest has. `next_layer` is the next one outwards."""
        # The layer takes its shape from its inner wall, or else from its outer wall.
        shape = self._drawn(layer.inner_stage, layer.inner or _a_given_wall(layer), layer.is_open)
        if self._has_inner_wall_of(layer):
            inner = self.nest.walls[-1]
        else:
            inner = shape if layer.inner else self._made_up_inner_wall(layer, shape.contour)
            self._add_wall(inner)
        outer = self._outer_wall(layer, inner, next_layer)
        self._add_wall(outer)
        self.nest.gaps.append(Gap(leg, layer, inner, outer, shape.side))

    def _drawn(self, stage: str, wall: Wall, is_open: bool) -> DrawnWall:
        """Return a wall that the design gives, as it is drawn. Seen from its end, a pipe is a circle."""
        if self.nest.is_end_view:
            return DrawnWall(stage, Contour(wall.radius), wall)
        contour = _contour(wall, self.shortening)
        return DrawnWall(stage, contour, wall, side=contour.length if is_open else None)

    def _has_inner_wall_of(self, layer: Layer) -> bool:
        """Whether the nest's outermost wall so far is also this layer's inner wall."""
        if not self.nest.walls:
            return False
        last = self.nest.walls[-1]
        return last.stage == layer.inner_stage and last.contour.radius >= _inner_radius(layer) * (1 - _TOUCHING)

    def _made_up_inner_wall(self, layer: Layer, outer: Contour) -> DrawnWall:
        """Return a wall that is a little inside the layer's filling, but at most halfway to the wall within it."""
        inside, outside = _inner_radius(layer), _outer_radius(layer)
        within = self.nest.walls[-1].contour.radius if self.nest.walls else 0
        radius = max(inside - _CLEARANCE * outside, (inside + within) / 2)
        return DrawnWall(layer.inner_stage, outer.offset(radius - outside))

    def _outer_wall(self, layer: Layer, inner: DrawnWall, next_layer: Layer | None) -> DrawnWall:
        """Return the wall that the layer shares with the next layer, or else its own wall, or else a made-up wall."""
        outside = _outer_radius(layer)
        if next_layer and next_layer.inner and next_layer.inner_stage == layer.outer_stage:
            # A shared wall is taken from the next layer, which gives its length. This layer only implies that length.
            is_shared = not layer.outer or _radius(next_layer.inner) <= outside * (1 + _TOUCHING)
            if is_shared:
                return self._drawn(layer.outer_stage, next_layer.inner, next_layer.is_open)
        if layer.outer:
            return self._drawn(layer.outer_stage, layer.outer, layer.is_open)
        radius = outside * (1 + _CLEARANCE)
        if next_layer:  # at most halfway to the next layer
            radius = min(radius, (outside + _inner_radius(next_layer)) / 2)
        return DrawnWall(layer.outer_stage, inner.contour.offset(radius - _inner_radius(layer)))

    def _add_wall(self, wall: DrawnWall) -> None:
        """Add a wall to the outside of the nest, lengthened if it would not clear the wall within it."""
        if self.nest.walls:
            contour, needed = wall.contour, _half_height_to_clear(wall, self.nest.walls[-1].contour)
            if needed > contour.half_height:
                wall.contour = contour.with_length(contour.length + 2 * (needed - contour.half_height))
            if needed > _VISIBLE_STRETCH * contour.half_height and wall.is_known:
                self.nest.remarks[_STRETCHED] = None
        self.nest.walls.append(wall)


def _half_height_to_clear(wall: DrawnWall, within: Contour) -> float:
    """Return the half height at which a wall clears the contour within it, both on the axis and at its corners."""
    own = wall.contour
    gap_at_side = max(own.half_width(0) - within.half_width(0), 0.0)
    gap_at_end = gap_at_side * _END_CLEARANCE if wall.side is None else gap_at_side
    gap_at_end /= 1 + own.slope**2  # a shallow cone would widen greatly as it lengthens
    # The wall's elliptical head is this much higher on the axis than over the corner of the contour within.
    rise_of_head = own.head * (own.radius - max(own.radius**2 - within.radius**2, 0) ** 0.5)
    return max(within.half_height + gap_at_end, within.length / 2 + rise_of_head)
