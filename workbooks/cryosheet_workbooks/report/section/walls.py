"""Painting a section's walls, the insulation and liquid within them, and the necks that rise through them."""

import math
from collections.abc import Iterator, Sequence

from cryosheet_workbooks.report.section.captions import Captions, main_mode
from cryosheet_workbooks.report.section.fillings import closed_filling, filled_span, gap_width, side_filling
from cryosheet_workbooks.report.section.frame import Frame
from cryosheet_workbooks.report.section.necks import NeckSegment
from cryosheet_workbooks.report.section.nest import DASHED, NO_ENDS, DrawnWall, Gap
from cryosheet_workbooks.report.section.view import BODY, WALL_WEIGHT, wall_line
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.canvas import Callout, Drawing
from cryosheet_workbooks.sheets.drawing.contour import Point
from cryosheet_workbooks.sheets.drawing.shapes import LIQUID, VAPOUR, Paint, area, line, rectangle

_MOST_BAFFLES, _THINNEST_NECK = 12, 1.8
_USUAL_FILL, _FULLEST = 0.85, 0.98
_IN_THE_LIQUID, _IN_THE_AIR = -0.3, 0.7  # places, counted from the innermost and the outermost wall


class WallPainter:
    """Paints the nest of a frame, from the outside in, so that each wall covers the filling around it."""

    def __init__(self, drawing: Drawing, frame: Frame, captions: Captions) -> None:
        self.drawing, self.frame, self.captions = drawing, frame, captions
        self.nest, self.design = frame.nest, captions.solution.design

    def paint(self) -> None:
        gaps = {id(gap.outer): gap for gap in self.nest.gaps}
        for place, wall in reversed(list(enumerate(self.nest.walls))):
            if gap := gaps.get(id(wall)):
                self._paint_gap(gap)
            else:
                self._paint_contents(place)
            self._paint_wall(wall)

    def callouts(self) -> Iterator[Callout]:
        """Yield the labels of the stages and gaps, for the left side, from the outside in."""
        walls, scale = self.nest.walls, self.frame.scale
        placed: list[tuple[float, Callout]] = []
        hanging = sum(place < 0 for place in self.frame.plates.values())
        for stage in dict.fromkeys(wall.stage for wall in walls):
            places = self.nest.places(stage)
            if (wall := walls[places[-1]]) is walls[-1] and self.nest.is_in_still_air:
                air = self.captions.stage(stage)
                placed.append((places[-1] + _IN_THE_AIR, air._replace(lines=["still air", *air.lines])))
            else:
                is_liquid = places == [0] and stage in self.design.baths and not hanging
                place = _IN_THE_LIQUID if is_liquid else sum(places) / len(places)
                placed.append((place, self.captions.stage(stage, wall.given)))
        for gap in self.nest.gaps:
            place = next(n for n, wall in enumerate(walls) if wall is gap.inner)
            width = gap_width(gap.inner.contour, gap.outer.contour) * scale
            share = sum(filled_span(gap, width, scale)) / 2 / width if width > 0 else 0.5
            placed.append((place + share, self.captions.path([gap.leg])))
        placed.sort(key=lambda entry: -entry[0])
        # Plates that hang within the innermost wall have their labels below these.
        for (place, caption), angle in zip(placed, self.frame.angles(len(placed) + 2 * hanging), strict=False):
            yield caption.at(self.frame.on_ray(place, math.pi - angle), self.frame.label_height(angle))

    def paint_neck(self, segments: Sequence[NeckSegment]) -> Callout:
        """Paint the segments of one neck, and return its label."""
        (x, y), scale, first = self.frame.centre, self.frame.scale, segments[0].leg
        radius, ink = max(segments[0].radius * scale, _THINNEST_NECK), styles.SERIES[main_mode(first)]
        top, bottom = y + segments[-1].top * scale, y + segments[0].bottom * scale
        is_wet = any(wall.stage in self.design.baths for wall in self.nest.walls)
        self._fill(rectangle(x - radius, top + 1, 2 * radius, bottom - top + 1).points, VAPOUR if is_wet else BODY)
        self.drawing.add(*(line((x + r, top), (x + r, bottom), ink=ink, weight=1.8) for r in (-radius, radius)))
        baffles = min(sum(segment.leg.path.outline().baffles for segment in segments), _MOST_BAFFLES)
        for height in (top + (bottom - top) * (n + 1) / (baffles + 1) for n in range(baffles)):
            self.drawing.add(line((x - 0.8 * radius, height), (x + 0.8 * radius, height)))
        return self.captions.path([segment.leg for segment in segments]).at((x + radius, (2 * top + bottom) / 3))

    def _fill(self, points: Sequence[Point], paint: Paint) -> None:
        self.drawing.add(area(points, paint))

    def _paint_wall(self, wall: DrawnWall) -> None:
        points, ink = self.frame.points(wall), self.captions.ink(wall.stage)
        self.drawing.add(wall_line([*points, points[0]], ink, wall.is_known))
        if not wall.is_known:
            self.nest.remarks[NO_ENDS if wall.given else DASHED] = None
        if wall.side is not None:
            (x, y), contour = self.frame.centre, wall.contour.scaled(self.frame.scale)
            half = wall.side * self.frame.scale / 2
            for side in (-1, 1):
                ends = ((x + side * contour.half_width(end), y + end) for end in (-half, half))
                self.drawing.add(line(*ends, ink=ink, weight=WALL_WEIGHT))

    def _paint_gap(self, gap: Gap) -> None:
        scale, centre = self.frame.scale, self.frame.centre
        inner, outer = gap.inner.contour.scaled(scale), gap.outer.contour.scaled(scale)
        self._fill(self.frame.points(gap.outer), gap.background)
        if gap.side is None:
            self.drawing.add(*closed_filling(gap, inner, outer, scale, lambda contour: contour.points(centre)))
        else:
            half = gap.side * scale / 2
            self.drawing.add(*side_filling(gap, inner, outer, scale, centre, (-half, half)))

    def _paint_contents(self, place: int) -> None:
        """Paint the stage that lies within a wall, and around any smaller wall."""
        wall = self.nest.walls[place]
        is_bath = wall.stage in self.design.baths
        if not is_bath or self.nest.is_end_view:
            self._fill(self.frame.points(wall), LIQUID if is_bath else BODY)
            return
        self._fill(self.frame.points(wall), VAPOUR)
        outline = self.design.stages[wall.stage].outline()
        inner_vessel = self.nest.walls[place - 1] if place else None
        fill, room = outline.fill, _volume(wall) - _volume(inner_vessel)
        if fill is None and outline.liquid_volume and wall.is_known and not self.nest.is_shortened and room > 0:
            fill = outline.liquid_volume / room
        if fill is None or fill > 1.01:
            self.nest.remarks[f"The level in {wall.stage} is not to scale."] = None
        level = wall.contour.level(min(fill or _USUAL_FILL, _FULLEST), inner_vessel.contour if inner_vessel else None)
        liquid = wall.contour.scaled(self.frame.scale).below(level * self.frame.scale, self.frame.centre)
        self._fill(liquid, LIQUID)


def _volume(wall: DrawnWall | None) -> float:
    """Return the volume within a closed wall, in m³."""
    if wall is None:
        return 0.0
    radius, length, head, _ = wall.contour
    if wall.given and wall.given.box_width:
        return 2 * radius * length * wall.given.box_width
    return math.pi * radius**2 * (length + 4 / 3 * head * radius)
