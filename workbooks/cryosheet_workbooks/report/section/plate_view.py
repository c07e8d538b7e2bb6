"""The layout for a dry cryostat: plates that hang one below another from the lid, each with its can.

Cold heads stand at the left. Supports, wires and loads each have a vertical lane, with windows in the right wall.
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import pairwise
from typing import NamedTuple

from cryosheet.design.parts.wall_role import WallPath
from cryosheet_workbooks.report.section.captions import Captions
from cryosheet_workbooks.report.section.cold_heads import COPPER, HEAD_WIDTH, HEADROOM, DrawnCooler, paint_cold_head
from cryosheet_workbooks.report.section.connectors import Connector, Track
from cryosheet_workbooks.report.section.fillings import closed_filling, filled_span, gap_width, side_filling
from cryosheet_workbooks.report.section.nest import DASHED, NO_ENDS, DrawnWall, Gap, Nest
from cryosheet_workbooks.report.section.view import AMBIENT, AXIS, BODY, WALL_WEIGHT, WIDEST, View, wall_line
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.canvas import Callout, Drawing
from cryosheet_workbooks.sheets.drawing.contour import Contour, Point
from cryosheet_workbooks.sheets.drawing.shapes import LIQUID, VACUUM, VAPOUR, Paint, area, line, rectangle

_PLATE, _BATH = 5.0, 26.0  # thicknesses
_HOLE, _HOLE_FOR_A_HEAD = 11.0, 25.0
_LEAST_PITCH, _MOST_PITCH = 40.0, 95.0
_LEAST_DEPTH, _INSET, _LOAD_HEIGHT, _TOP = 44.0, 9.0, 4.5, 24.0
_NARROWEST, _LEAST_GAP, _USUAL_GAP = 0.6 * WIDEST, 5.0, 18.0
_WARMEST_ROOM = 330.0  # K
_ELBOW = WIDEST + 4  # from the axis to where leaders bend
_LABEL_PITCH, _LOAD_PITCH = 40.0, 5.0  # the heights that are wanted between leaders


class Can(NamedTuple):
    """A wall that hangs from a stage's plate: the lower half of `contour`, whose centre is on the plate.

    `wall` is None for a can that the design implies and gives no shape.
    """

    stage: str
    contour: Contour
    wall: DrawnWall | None


def suits_plates(nest: Nest, captions: Captions) -> bool:
    """Return whether a nest's walls are all dry cans, each colder than the one around it."""
    temperatures = [captions.temperatures[wall.stage] for wall in nest.walls]
    return temperatures == sorted(temperatures) and all(
        wall.contour.length and wall.contour.tip is None and wall.stage not in captions.solution.design.baths
        for wall in nest.walls
    )


class PlateView:
    """Paints the stages of a nest, and the `plates` that have no wall, from warm to cold in about `height` points.

    `tops` and `bottoms` give the y of each plate's faces. `spacing` is the clear height between two plates, and `depth`
    is the clear height below the last plate.
    """

    MOST_COOLERS, MOST_PLATES = 3, 10

    def __init__(
        self,
        captions: Captions,
        nest: Nest,
        plates: Set[str],
        coolers: Sequence[DrawnCooler],
        connectors: Sequence[Connector],
        height: float,
    ) -> None:
        self.captions, self.nest, self.coolers, self.connectors = captions, nest, coolers, connectors
        self.design, temperatures = captions.solution.design, captions.temperatures
        stages = [stage for stage in self.design.stages if stage in plates or nest.places(stage)]
        cooled = {stage for cooler in coolers for stage in cooler.stages}
        rooms = [stage for stage in stages if AMBIENT < temperatures[stage] < _WARMEST_ROOM and stage not in cooled]
        self.lid = max(rooms, key=nest.places, default=None)
        self.stages = sorted(stages, key=lambda stage: (stage != self.lid, -temperatures[stage]))
        pitch = min(max((height - HEADROOM - 2 * _LEAST_DEPTH) / max(len(stages) - 1, 1), _LEAST_PITCH), _MOST_PITCH)
        y = _TOP
        if coolers:
            y = HEADROOM + _LEAST_PITCH if self.lid is None else HEADROOM
        self.tops, self.bottoms = dict[str, float](), dict[str, float]()
        for stage in self.stages:
            self.tops[stage], self.bottoms[stage] = y, y + (_BATH if stage in self.design.baths else _PLATE)
            y = self.bottoms[stage] + pitch - _PLATE
        self.spacing = pitch - _PLATE
        self.depth = min(max(height - 2 * _USUAL_GAP - max(self.bottoms.values()), _LEAST_DEPTH), _MOST_PITCH)
        self.cans, self.scale = self._cans()
        self.half_widths = {stage: self._half_width(stage) for stage in self.stages}

    def paint(self, drawing: Drawing) -> View:
        for can in self.cans:
            self._paint_can(drawing, can)
        left = [*self._gap_labels(), *(self._paint_plate(drawing, stage) for stage in self.stages)]
        first, last = (AXIS + side * min(self.half_widths.values()) for side in (-1, 1))
        for index, cooler in enumerate(self.coolers):
            x, lid = first + (index + 0.6) * HEAD_WIDTH, self.tops[self.lid] if self.lid else HEADROOM
            ends = [(self.tops[stage], stage in self.design.baths) for stage in cooler.stages]
            passed = (s for s in self.stages if lid < self.tops[s] < ends[-1][0] and s not in cooler.stages)
            self._paint_holes(drawing, passed, x, _HOLE_FOR_A_HEAD)
            motor_x, motor_y = paint_cold_head(drawing, x, lid, ends)
            left.append(cooler.caption.at((motor_x, motor_y - 8 + 8 * index), elbow=AXIS - _ELBOW))
        cans = {can.stage for can in self.cans}
        in_walls = [each for each in self.connectors if each.is_window and self._looks_into_a_can(each, cans)]
        right = [*self._paint_windows(drawing, in_walls)]
        upright = [each for each in self.connectors if each not in in_walls]
        right += self._paint_lanes(drawing, upright, first + len(self.coolers) * HEAD_WIDTH, last, right)
        walls = [can.wall for can in self.cans]
        remarks = ["Stages hang in order of temperature. A ring marks where a path is joined to a stage."]
        if not all(wall and wall.given for wall in walls):
            remarks.append(DASHED)
        if any(wall and wall.side is not None for wall in walls):
            remarks.append(NO_ENDS)
        summary = "Only the widths of the walls are to scale." if self.scale else "Sizes are not to scale."
        return View(left, right, max(self.half_widths.values()), self.scale, summary, remarks)

    # Sizes

    def _cans(self) -> tuple[list[Can], float | None]:
        """Return the cans from the outside in, and the points for each metre if their widths are to scale."""
        walls = self._walls()
        radii = [wall.contour.radius for _, wall in walls if wall]
        scale = WIDEST / radii[0] if radii and len(radii) == len(walls) else 0.0
        widths = [scale * radius for radius in radii]
        if not scale or widths[-1] < _NARROWEST or any(a - b < _LEAST_GAP for a, b in pairwise(widths)):
            step = min(_USUAL_GAP, (WIDEST - _NARROWEST) / max(len(walls) - 1, 1))
            scale, widths = 0.0, [WIDEST - step * index for index in range(len(walls))]
        cans = list[Can]()
        floor = side_end = max(self.bottoms.values()) + self.depth
        for (stage, wall), width in zip(walls[::-1], widths[::-1], strict=True):
            head = wall.contour.head if wall else 0.0
            floor = max(floor + width - cans[0].contour.radius if cans else floor, side_end + head * width)
            side_end = floor - head * width
            cans.insert(0, Can(stage, Contour(width, 2 * (side_end - self.tops[stage]), head), wall))
        return cans, scale or None

    def _walls(self) -> list[tuple[str, DrawnWall | None]]:
        """Return each can's stage and wall. A cooler's lid has a can, and so has the warm side of a flat insulation."""
        paths = [leg.path for each in self.connectors for leg in each.legs]
        implied = {self.lid, *(path.warm_end for path in paths if WallPath in path.roles)} if self.coolers else set()
        levels = [self.tops[wall.stage] for wall in self.nest.walls]
        walls = list[tuple[str, DrawnWall | None]]()
        for stage in self.stages:
            walls += [(stage, self.nest.walls[place]) for place in reversed(self.nest.places(stage))]
            is_in_the_nest = levels and min(levels) <= self.tops[stage] <= max(levels)
            if stage in implied and not is_in_the_nest and stage not in self.design.baths:
                walls.append((stage, None))
        return walls

    def _half_width(self, stage: str) -> float:
        """Return half the width of a plate: that of its own can, or a little less than that of the can around it."""
        own = [can.contour.radius for can in self.cans if can.stage == stage]
        around = [can.contour.radius - _INSET for can in self.cans if self.tops[can.stage] < self.tops[stage]]
        return max(own) if own else min([WIDEST, *around])

    def _gap_within(self, can: Can) -> tuple[Gap, Contour, Contour] | None:
        """Return the gap inside a can, with its inner and outer contour about the centre of the inner can."""
        gap = next((gap for gap in self.nest.gaps if gap.outer is can.wall), None)
        if gap is None:
            return None
        inner = next(each for each in self.cans if each.wall is gap.inner)
        drop = self.tops[inner.stage] - self.tops[can.stage]
        return gap, inner.contour, can.contour.with_length(can.contour.length - 2 * drop)

    def _filling_scale(self, gap: Gap, inner: Contour, outer: Contour) -> float:
        """Return the points for each metre that give a blanket its true share of its gap."""
        return gap_width(inner, outer) / max(gap_width(gap.inner.contour, gap.outer.contour), 1e-9)

    # Walls and plates

    def _paint_can(self, drawing: Drawing, can: Can) -> None:
        top, ink, wall = self.tops[can.stage], self.captions.ink(can.stage), can.wall
        outline, within = can.contour.below(0, (AXIS, top)), self._gap_within(can)
        if not within:
            drawing.add(area(outline, BODY if wall else VACUUM))
        else:
            gap, inner, outer = within
            drawing.add(area(outline, gap.background))
            centre, scale = (AXIS, self.tops[gap.inner.stage]), self._filling_scale(*within)

            def with_lid(contour: Contour) -> list[Point]:
                return contour.below(max(inner.radius - contour.radius, -self.spacing / 3), centre)

            if gap.side is None:
                drawing.add(*closed_filling(gap, inner, outer, scale, with_lid))
            else:
                drawing.add(*side_filling(gap, inner, outer, scale, centre, (0, inner.length / 2)))
        drawing.add(wall_line(outline, ink, wall is not None and wall.is_known))
        if wall and wall.side is not None:
            for x in (AXIS - can.contour.radius, AXIS + can.contour.radius):
                drawing.add(line((x, top), (x, top + can.contour.length / 2), ink=ink, weight=WALL_WEIGHT))

    def _gap_labels(self) -> Iterator[Callout]:
        for gap, inner, outer in filter(None, map(self._gap_within, self.cans)):
            depth = sum(filled_span(gap, gap_width(inner, outer), self._filling_scale(gap, inner, outer))) / 2
            target = AXIS - inner.radius - depth, self.bottoms[gap.inner.stage] + min(self.spacing, self.depth) / 2
            yield self.captions.path([gap.leg]).at(target, elbow=AXIS - _ELBOW)

    def _paint_plate(self, drawing: Drawing, stage: str) -> Callout:
        top, half, ink = self.tops[stage], self.half_widths[stage], self.captions.ink(stage)
        wall = next((can.wall for can in self.cans if can.stage == stage), None)
        caption, left = self.captions.stage(stage, wall.given if wall else None), AXIS - half
        if stage in self.design.baths:
            corners = rectangle(left, top, 2 * half, _BATH).points
            liquid = rectangle(left, top + 0.4 * _BATH, 2 * half, 0.6 * _BATH).points
            drawing.add(area(corners, VAPOUR), area(liquid, LIQUID))
            drawing.add(line(*corners, corners[0], ink=ink, weight=WALL_WEIGHT))
        else:
            drawing.add(rectangle(left, top, 2 * half, _PLATE, Paint(ink, "")))
        own_cooler = self.design.stages[stage].outline().own_cooler
        if own_cooler and not any(stage in cooler.stages for cooler in self.coolers):
            drawing.add(rectangle(AXIS - min(self.half_widths.values()) + 12, top - 14, 22, 14, COPPER))
            caption = caption._replace(lines=[*caption.lines, f"cooling from its {own_cooler}"])
        return caption.at((left, (top + self.bottoms[stage]) / 2), elbow=AXIS - _ELBOW)

    # Connectors

    def _looks_into_a_can(self, window: Connector, cans: set[str]) -> bool:
        cold, warm = window.stages
        return warm in cans and self.tops[warm] < self.tops[cold]

    def _paint_windows(self, drawing: Drawing, windows: Sequence[Connector]) -> Iterator[Callout]:
        """Draw each window in the right wall, just below the plate of its cold stage."""
        for window in windows:
            cold, warm = window.stages
            alike = [each for each in windows if each.stages[0] == cold]
            room = self.depth if cold == self.stages[-1] else self.spacing
            y = self.bottoms[cold] + room * (alike.index(window) + 0.5) / len(alike)
            end = AXIS + self.half_widths[cold]
            if not any(can.stage == cold for can in self.cans):  # a tab under the plate takes the light
                end -= 12
                ink = self.captions.ink(cold)
                drawing.add(rectangle(end - 4, self.bottoms[cold], 4, y + 5 - self.bottoms[cold], Paint(ink, "")))
            start = AXIS + min(can.contour.radius for can in self.cans if can.stage == warm)
            walls = (AXIS + can.contour.radius for can in self.cans if self.tops[can.stage] < y)
            track = _level_track({warm: start, cold: end}, [x for x in walls if end < x < start], y)
            yield window.caption.at(window.paint(drawing, track)[0], elbow=AXIS + _ELBOW)

    def _paint_lanes(
        self, drawing: Drawing, connectors: Sequence[Connector], left: float, right: float, placed: Sequence[Callout]
    ) -> list[Callout]:
        """Give each connector a lane between `left` and `right`, the longest first. Loads stand to the right."""
        uppers = [min(self.tops[stage] for stage in each.stages) for each in connectors]
        lowers = [max(self.tops[stage] for stage in each.stages) for each in connectors]
        order = sorted(range(len(connectors)), key=lambda n: (connectors[n].is_load, uppers[n] - lowers[n]))
        lanes: dict[int, int] = {}
        for n in order:
            alongside = [lane for m, lane in lanes.items() if uppers[m] <= lowers[n] and uppers[n] <= lowers[m]]
            lanes[n] = max(alongside, default=-1) + 1
        heights, callouts = [callout.target[1] for callout in placed], []
        for n in reversed(order):
            connector, x = connectors[n], left + (right - left) * (lanes[n] + 1) / (max(lanes.values()) + 2)
            passed = [s for s in self.stages if uppers[n] < self.tops[s] < lowers[n] and s not in connector.stages]
            self._paint_holes(drawing, passed, x, _HOLE)
            targets = connector.paint(drawing, self._upright_track(x, connector.is_load))
            if connector.is_load:
                # The leader leaves from above, so that it clears the loads to its right.
                y = _least_crowded((targets[0][1] - 9 - _LOAD_PITCH * k for k in range(8)), heights, _LOAD_PITCH)
                drawing.add(line((x, targets[0][1] - _LOAD_HEIGHT), (x, y), ink=styles.GREY, weight=0.5))
            elif connector.is_fluid:
                x, y = targets[0]
            else:
                spanned = [self.bottoms[s] for s in self.stages if uppers[n] <= self.tops[s] < lowers[n]]
                options = (top + share * self.spacing for share in (0.4, 0.2, 0.6) for top in spanned)
                y = _least_crowded(options, heights, _LABEL_PITCH)
            heights.append(y)
            callouts.append(connector.caption.at((x, y), elbow=AXIS + _ELBOW))
        return callouts

    def _paint_holes(self, drawing: Drawing, stages: Iterable[str], x: float, width: float) -> None:
        """Cut a hole in each of these plates, for a part that passes through without touching."""
        for stage in (stage for stage in stages if stage not in self.design.baths):
            drawing.add(rectangle(x - width / 2, self.tops[stage] - 0.5, width, _PLATE + 1, VACUUM._replace(ink="")))

    def _upright_track(self, x: float, is_load: bool) -> Track:
        def at(stage: str, facing: str | None) -> Point:
            top, bottom = self.tops[stage], self.bottoms[stage]
            if is_load:
                return x, top - _LOAD_HEIGHT
            if stage in self.design.baths and facing:
                return x, top if self.tops[facing] < top else bottom
            return x, (top + bottom) / 2

        def crossings(warm: str, cold: str) -> list[Point]:
            upper, lower = sorted((self.tops[warm], self.tops[cold]))
            return [at(stage, None) for stage in self.stages if upper < self.tops[stage] < lower]

        return Track(at, crossings)


def _level_track(ends: dict[str, float], walls: Sequence[float], y: float) -> Track:
    return Track(lambda stage, _: (ends[stage], y), lambda *_: [(x, y) for x in walls])


def _least_crowded(options: Iterable[float], taken: Sequence[float], enough: float) -> float:
    """Return the first height that is far `enough` from every taken height, or else the height that comes nearest."""
    return min(options, key=lambda y: max([0.0, *(enough - abs(y - other) for other in taken)]))
