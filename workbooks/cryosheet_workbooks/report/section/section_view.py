"""The layout for a dewar or a tank: a section through its walls, to scale.

Each connector lies on its own ray from the centre, so that none crosses another. Where plates hang within the
innermost wall, the connectors that touch a plate are vertical.
"""

import math
from collections.abc import Callable, Iterator, Sequence, Set
from functools import partial
from itertools import groupby

from cryosheet_workbooks.report.section.captions import Captions
from cryosheet_workbooks.report.section.cold_heads import HEAD_WIDTH, HEADROOM, DrawnCooler, paint_cold_head
from cryosheet_workbooks.report.section.connectors import Connector, Track
from cryosheet_workbooks.report.section.frame import Frame
from cryosheet_workbooks.report.section.necks import NeckSegment
from cryosheet_workbooks.report.section.nest import Nest
from cryosheet_workbooks.report.section.view import AMBIENT, View
from cryosheet_workbooks.report.section.walls import WallPainter
from cryosheet_workbooks.sheets.drawing.canvas import Callout, Drawing
from cryosheet_workbooks.sheets.drawing.contour import Point
from cryosheet_workbooks.sheets.drawing.shapes import LIQUID, line, rectangle

_OVERHANG = 0.14  # radians by which a plate reaches past its connectors
_STEPS, _POT_DEPTH = 32, 14.0
_COOLER_OFFSET = 0.55  # of the innermost radius


class SectionView:
    """Paints a nest of walls, at most `height` points tall, with its necks, coolers, connectors and `plates`."""

    MOST_COOLERS, MOST_PLATES = 2, 6

    def __init__(
        self,
        captions: Captions,
        nest: Nest,
        plates: Set[str],
        necks: Sequence[NeckSegment],
        coolers: Sequence[DrawnCooler],
        connectors: Sequence[Connector],
        height: float,
    ) -> None:
        self.captions, self.necks, self.coolers = captions, necks, coolers
        self.frame = frame = Frame(nest, plates, captions.temperatures, height, HEADROOM if coolers else 0)
        self.connectors = sorted(connectors, key=lambda each: sorted(-frame.place(stage) for stage in each.stages))
        turret = nest.walls[-1].turret
        offset = max(_COOLER_OFFSET * frame.innermost.radius, turret[0] * frame.scale + HEAD_WIDTH / 2 if turret else 0)
        # The first cooler stands on the right, where the arcs of plates are.
        self.cooler_offsets = [offset, -offset][: len(coolers)]

    def paint(self, drawing: Drawing) -> View:
        frame, walls = self.frame, WallPainter(drawing, self.frame, self.captions)
        walls.paint()
        left = [*walls.callouts()]
        right = [walls.paint_neck([*neck]) for _, neck in groupby(self.necks, lambda segment: segment.leg.path.name)]
        has_hanging = any(place < 0 for place in frame.plates.values())
        upright = [each for each in self.connectors if has_hanging and frame.plates.keys() & set(each.stages)]
        radial = [each for each in self.connectors if each not in upright]
        angles = frame.angles(len(self.connectors))
        if has_hanging:
            left += self._paint_level_plates(drawing)
        else:
            right += self._paint_arcs(drawing, angles)
        for cooler, x in zip(self.coolers, self.cooler_offsets, strict=True):
            (right if x > 0 else left).append(self._paint_cooler(drawing, cooler, x))
        right += self._paint_upright_connectors(drawing, upright)
        for connector, angle in zip(radial, angles, strict=False):
            targets = connector.paint(drawing, self._track(partial(frame.on_ray, angle=angle)))
            right.append(connector.caption.at(targets[-1], frame.label_height(angle)))
        remarks = []
        if self.connectors or self.coolers:
            remarks.append("Other parts run from wall to wall, but not in their true places.")
        if frame.plates:
            remarks.append("A thick line is a stage whose size is not given.")
        remarks += frame.nest.remarks
        half_width = frame.outermost.radius + frame.outside
        return View(left, right, half_width, frame.scale, "Walls, blankets, necks and liquid are to scale.", remarks)

    def _track(self, at_place: Callable[[float], Point]) -> Track:
        frame = self.frame

        def crossings(warm: str, cold: str) -> list[Point]:
            low, high = sorted((frame.place(warm, cold), frame.place(cold, warm)))
            return [at_place(place) for place in range(frame.last + 1) if low < place < high]

        return Track(lambda stage, facing: at_place(frame.place(stage, facing)), crossings)

    def _paint_cooler(self, drawing: Drawing, cooler: DrawnCooler, x: float) -> Callout:
        frame, baths = self.frame, self.captions.solution.design.baths
        room = frame.nest.walls[-1].stage
        ends = [(frame.on_upright(frame.place(stage, room), x)[1], stage in baths) for stage in cooler.stages]
        lid = frame.on_upright(frame.last, x)[1]
        if self.captions.temperatures[room] < AMBIENT or lid >= ends[0][0]:
            lid = min(lid, ends[0][0]) - 10
        motor_x, motor_y = paint_cold_head(drawing, frame.centre[0] + x, lid, ends)
        return cooler.caption.at((motor_x + 16 if x > 0 else motor_x, motor_y))

    def _paint_arcs(self, drawing: Drawing, angles: Sequence[float]) -> Iterator[Callout]:
        """Draw each plate as an arc between two walls, long enough to reach all that touches it."""
        frame = self.frame
        for stage, place in frame.plates.items():
            reached = [angle for each, angle in zip(self.connectors, angles, strict=True) if stage in each.stages]
            for cooler, x in zip(self.coolers, self.cooler_offsets, strict=True):
                if stage in cooler.stages:
                    reached.append(math.atan2(frame.on_upright(place, x)[1] - frame.centre[1], x))
            first, last = min(reached) - _OVERHANG, max(reached) + _OVERHANG
            self._paint_plate(drawing, stage, partial(frame.on_ray, place), first, last)
            angle = last - _OVERHANG / 4
            yield self.captions.stage(stage).at(frame.on_ray(place, angle), frame.label_height(angle))

    def _paint_level_plates(self, drawing: Drawing) -> Iterator[Callout]:
        """Draw each plate as a level line within the innermost wall, or as a line that follows the heads above it."""
        half = self.frame.plate_half_width
        for stage, place in self.frame.plates.items():
            end, caption = self.frame.on_upright(place, -half), self.captions.stage(stage)
            if place < 0 and stage in self.captions.solution.design.baths:
                drawing.add(rectangle(*end, 2 * half, _POT_DEPTH, LIQUID._replace(ink=caption.ink, weight=1.5)))
            self._paint_plate(drawing, stage, partial(self.frame.on_upright, place), -half, half)
            yield caption.at(end)

    def _paint_plate(
        self, drawing: Drawing, stage: str, at: Callable[[float], Point], first: float, last: float
    ) -> None:
        points = (at(first + (last - first) * step / _STEPS) for step in range(_STEPS + 1))
        drawing.add(line(*points, ink=self.captions.ink(stage), weight=3))

    def _paint_upright_connectors(self, drawing: Drawing, connectors: Sequence[Connector]) -> Iterator[Callout]:
        half = min([self.frame.plate_half_width, *(abs(x) - HEAD_WIDTH / 4 for x in self.cooler_offsets)])
        # Loads stand to the right, where their leaders cross nothing.
        for index, connector in enumerate(sorted(connectors, key=lambda each: each.is_load)):
            x = half * (2 * (index + 1) / (len(connectors) + 1) - 1)
            at_place = self._from_the_floor if connector.is_fluid else self.frame.on_upright
            targets = connector.paint(drawing, self._track(partial(at_place, x=x)))
            yield connector.caption.at(targets[-1 - index % len(targets)])

    def _from_the_floor(self, place: float, x: float) -> Point:
        """Return a point on a vertical pipe. The pipe meets the innermost wall at its floor, where the liquid is."""
        if place == 0:
            return self.frame.centre[0] + x, self.frame.centre[1] - self.frame.innermost.top(x)
        return self.frame.on_upright(place, x)
