"""The layout for a dry cryostat: plates that hang one below another from the lid, each with its can.

Cold heads stand at the left. Supports, wires and loads each have a vertical lane, with windows in the right wall.
`plate_layout` places the plates and cans, and this module paints them. Sizes are in points, and y runs down the page.
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from cryosheet_workbooks.report.section.captions import Captions
from cryosheet_workbooks.report.section.cold_heads import COPPER, HEAD_WIDTH, HEADROOM, DrawnCooler, paint_cold_head
from cryosheet_workbooks.report.section.connectors import Connector, Track
from cryosheet_workbooks.report.section.fillings import closed_filling, filled_span, side_filling
from cryosheet_workbooks.report.section.nest import DASHED, NO_ENDS, Nest
from cryosheet_workbooks.report.section.plate_layout import BATH_THICKNESS, PLATE_THICKNESS, Can, CanGap, PlateLayout
from cryosheet_workbooks.report.section.view import AXIS, BODY, WALL_WEIGHT, WIDEST, View, wall_line
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.canvas import Callout, Drawing
from cryosheet_workbooks.sheets.drawing.contour import Contour, Point
from cryosheet_workbooks.sheets.drawing.shapes import LIQUID, VACUUM, VAPOUR, Paint, area, line, rectangle

_HOLE_WIDTH, _HOLE_WIDTH_FOR_A_HEAD = 11.0, 25.0
_LOAD_HEIGHT = 4.5  # of a load's spot above its plate
_BLOCK_WIDTH, _BLOCK_HEIGHT = 22, 14  # of the copper block that stands for a stage's own cooler
_TAB_WIDTH, _TAB_OVERHANG = 4, 5  # of the tab under a plate that takes a window's light
_EDGE_CLEARANCE = 12  # from the edge of a plate to such a block or tab
_LEFT_ELBOW, _RIGHT_ELBOW = AXIS - WIDEST - 4, AXIS + WIDEST + 4  # the x at which the labels' leaders bend
_LABEL_PITCH, _LOAD_PITCH = 40.0, 5.0  # the heights that are wanted between leaders
_MOTOR_PITCH = 8  # the height between the leaders of neighbouring cold heads


class _Upright(NamedTuple):
    """A connector that runs vertically, with the y of the highest and the lowest plate that it joins."""

    connector: Connector
    upper: float
    lower: float


def suits_plates(nest: Nest, captions: Captions) -> bool:
    """Return whether a nest's walls are all dry cans, each colder than the one around it."""
    temperatures = [captions.temperatures[wall.stage] for wall in nest.walls]
    return temperatures == sorted(temperatures) and all(
        wall.contour.length and wall.contour.tip is None and wall.stage not in captions.solution.design.baths
        for wall in nest.walls
    )


class PlateView:
    """Paints the stages of a nest, and the `plates` that have no wall, from warm to cold in about `height` points."""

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
        self.captions, self.coolers, self.connectors = captions, coolers, connectors
        self.design = captions.solution.design
        self.layout = PlateLayout(captions, nest, plates, coolers, connectors, height)
        # What stands between these two edges of the narrowest plate can pass through every plate.
        narrowest = min(self.layout.half_widths.values())
        self.left_edge, self.right_edge = AXIS - narrowest, AXIS + narrowest

    def paint(self, drawing: Drawing) -> View:
        layout = self.layout
        for can in layout.cans:
            self._paint_can(drawing, can)
        left_labels = list(self._gap_labels())
        left_labels += [self._paint_plate(drawing, stage) for stage in layout.stages]
        left_labels += [self._paint_cooler(drawing, cooler, index) for index, cooler in enumerate(self.coolers)]

        windows = [each for each in self.connectors if self._is_window_in_a_can(each)]
        others = [each for each in self.connectors if each not in windows]
        right_labels = [self._paint_window(drawing, window, windows) for window in windows]
        right_labels += self._paint_lanes(drawing, others, right_labels)

        summary = "Only the widths of the walls are to scale." if layout.scale else "Sizes are not to scale."
        return View(left_labels, right_labels, max(layout.half_widths.values()), layout.scale, summary, self._remarks())

    def _remarks(self) -> list[str]:
        walls = [can.wall for can in self.layout.cans]
        remarks = ["Stages hang in order of temperature. A ring marks where a path is joined to a stage."]
        if not all(wall and wall.given for wall in walls):
            remarks.append(DASHED)
        if any(wall and wall.side is not None for wall in walls):
            remarks.append(NO_ENDS)
        return remarks

    # Cans, plates and coolers

    def _paint_can(self, drawing: Drawing, can: Can) -> None:
        """Paint what is inside a can, and then its wall."""
        top, ink, wall = self.layout.tops[can.stage], self.captions.ink(can.stage), can.wall
        outline = can.contour.below(0, (AXIS, top))
        if within := self.layout.gap_within(can):
            drawing.add(area(outline, within.gap.background))
            self._paint_filling(drawing, within)
        else:
            drawing.add(area(outline, BODY if wall else VACUUM))
        drawing.add(wall_line(outline, ink, wall is not None and wall.is_known))
        if wall and wall.side is not None:  # only the sides are known, so they are drawn solid over the dashes
            for x in (AXIS - can.contour.radius, AXIS + can.contour.radius):
                drawing.add(line((x, top), (x, top + can.contour.length / 2), ink=ink, weight=WALL_WEIGHT))

    def _paint_filling(self, drawing: Drawing, within: CanGap) -> None:
        """Paint the blanket, foils or packing between two cans."""
        gap, inner, outer = within
        centre = AXIS, self.layout.tops[gap.inner.stage]

        def outline_with_lid(contour: Contour) -> list[Point]:
            """A filling is as thick over the inner plate as at the side, but stays well clear of the plate above."""
            above_plate = min(contour.radius - inner.radius, self.layout.spacing / 3)
            return contour.below(-above_plate, centre)

        if gap.side is None:
            drawing.add(*closed_filling(gap, inner, outer, within.scale, outline_with_lid))
        else:
            drawing.add(*side_filling(gap, inner, outer, within.scale, centre, (0, inner.length / 2)))

    def _gap_labels(self) -> Iterator[Callout]:
        """Label each gap between cans. The leader ends in the middle of the filling, below the inner can's plate."""
        layout = self.layout
        for can in layout.cans:
            if within := layout.gap_within(can):
                start, end = filled_span(within.gap, within.width, within.scale)
                x = AXIS - within.inner.radius - (start + end) / 2
                y = layout.bottoms[within.gap.inner.stage] + min(layout.spacing, layout.depth) / 2
                yield self.captions.path([within.gap.leg]).at((x, y), elbow=_LEFT_ELBOW)

    def _paint_plate(self, drawing: Drawing, stage: str) -> Callout:
        layout, ink = self.layout, self.captions.ink(stage)
        top, left, width = layout.tops[stage], AXIS - layout.half_widths[stage], 2 * layout.half_widths[stage]
        if stage in self.design.baths:  # a box that is three fifths full
            corners = rectangle(left, top, width, BATH_THICKNESS).points
            liquid = rectangle(left, top + 0.4 * BATH_THICKNESS, width, 0.6 * BATH_THICKNESS).points
            drawing.add(area(corners, VAPOUR), area(liquid, LIQUID))
            drawing.add(line(*corners, corners[0], ink=ink, weight=WALL_WEIGHT))
        else:
            drawing.add(rectangle(left, top, width, PLATE_THICKNESS, Paint(ink, "")))
        outer_wall = next((can.wall for can in layout.cans_of(stage)), None)
        caption = self.captions.stage(stage, outer_wall.given if outer_wall else None)
        own_cooler = self.design.stages[stage].outline().own_cooler
        if own_cooler and not any(stage in cooler.stages for cooler in self.coolers):
            x = self.left_edge + _EDGE_CLEARANCE
            drawing.add(rectangle(x, top - _BLOCK_HEIGHT, _BLOCK_WIDTH, _BLOCK_HEIGHT, COPPER))
            caption = caption._replace(lines=[*caption.lines, f"cooling from its {own_cooler}"])
        return caption.at((left, (top + layout.bottoms[stage]) / 2), elbow=_LEFT_ELBOW)

    def _paint_cooler(self, drawing: Drawing, cooler: DrawnCooler, index: int) -> Callout:
        """Paint a cold head that hangs from the lid. `index` counts the coolers from the left."""
        layout = self.layout
        x = self.left_edge + (index + 0.6) * HEAD_WIDTH
        lid = layout.tops[layout.lid] if layout.lid else HEADROOM
        self._paint_holes(drawing, x, _HOLE_WIDTH_FOR_A_HEAD, lid, layout.tops[cooler.stages[-1]], cooler.stages)
        ends = [(layout.tops[stage], stage in self.design.baths) for stage in cooler.stages]
        motor_x, motor_y = paint_cold_head(drawing, x, lid, ends)
        return cooler.caption.at((motor_x, motor_y + _MOTOR_PITCH * (index - 1)), elbow=_LEFT_ELBOW)

    def _paint_holes(
        self, drawing: Drawing, x: float, width: float, upper: float, lower: float, joined: Sequence[str]
    ) -> None:
        """Cut a hole in each plate between two heights that a part passes through, unless it is `joined` there."""
        for stage in self.layout.stages_between(upper, lower):
            if stage not in joined and stage not in self.design.baths:
                top = self.layout.tops[stage] - 0.5
                drawing.add(rectangle(x - width / 2, top, width, PLATE_THICKNESS + 1, VACUUM._replace(ink="")))

    # Windows

    def _is_window_in_a_can(self, connector: Connector) -> bool:
        if not connector.is_window:
            return False
        cold, warm = connector.stages
        return bool(self.layout.cans_of(warm)) and self.layout.tops[warm] < self.layout.tops[cold]

    def _paint_window(self, drawing: Drawing, window: Connector, all_windows: Sequence[Connector]) -> Callout:
        """Paint a window in the right wall. The windows onto one stage share the space just below its plate."""
        layout, (cold, warm) = self.layout, window.stages
        onto_same_stage = [each for each in all_windows if each.stages[0] == cold]
        space = layout.depth if cold == layout.stages[-1] else layout.spacing
        plate = layout.bottoms[cold]
        y = plate + space * (onto_same_stage.index(window) + 0.5) / len(onto_same_stage)
        start = AXIS + min(can.contour.radius for can in layout.cans_of(warm))
        end = AXIS + layout.half_widths[cold]
        if not layout.cans_of(cold):  # a tab under the plate takes the light
            end -= _EDGE_CLEARANCE
            paint = Paint(self.captions.ink(cold), "")
            drawing.add(rectangle(end - _TAB_WIDTH, plate, _TAB_WIDTH, y + _TAB_OVERHANG - plate, paint))
        walls = [AXIS + can.contour.radius for can in layout.cans if layout.tops[can.stage] < y]
        crossings = [(x, y) for x in walls if end < x < start]
        ends = {warm: (start, y), cold: (end, y)}
        targets = window.paint(drawing, Track(at=lambda stage, _: ends[stage], crossings=lambda *_: crossings))
        return window.caption.at(targets[0], elbow=_RIGHT_ELBOW)

    # Supports, wires, pipes and loads

    def _paint_lanes(
        self, drawing: Drawing, connectors: Sequence[Connector], earlier_labels: Sequence[Callout]
    ) -> list[Callout]:
        """Paint the connectors in vertical lanes to the right of the coolers: the longest first, and the loads last."""
        uprights = []
        for connector in connectors:
            levels = [self.layout.tops[stage] for stage in connector.stages]
            uprights.append(_Upright(connector, min(levels), max(levels)))
        uprights.sort(key=lambda each: (each.connector.is_load, each.upper - each.lower))
        lanes = _lane_numbers(uprights)
        left, right = self.left_edge + len(self.coolers) * HEAD_WIDTH, self.right_edge
        taken, labels = [label.target[1] for label in earlier_labels], []
        for upright, lane in zip(reversed(uprights), reversed(lanes), strict=True):
            x = left + (right - left) * lane / (max(lanes) + 1)
            x, y = self._paint_upright(drawing, upright, x, taken)
            taken.append(y)
            labels.append(upright.connector.caption.at((x, y), elbow=_RIGHT_ELBOW))
        return labels

    def _paint_upright(self, drawing: Drawing, upright: _Upright, x: float, taken: Sequence[float]) -> Point:
        """Paint one connector. Return the point for its label's leader, away from the heights that are `taken`."""
        layout, (connector, upper, lower) = self.layout, upright
        self._paint_holes(drawing, x, _HOLE_WIDTH, upper, lower, connector.stages)
        targets = connector.paint(drawing, self._upright_track(x, connector.is_load))
        if connector.is_fluid:
            return targets[0]
        if connector.is_load:  # the leader leaves from a stalk above the spot, to clear the loads on its right
            _, spot = targets[0]
            options = [spot - 2 * _LOAD_HEIGHT - _LOAD_PITCH * step for step in range(8)]
            y = _least_crowded(options, taken, _LOAD_PITCH)
            drawing.add(line((x, spot - _LOAD_HEIGHT), (x, y), ink=styles.GREY, weight=0.5))
            return x, y
        # The leader may leave from any space between plates that the connector spans, best from near its middle.
        spaces = [layout.bottoms[stage] for stage in layout.stages if upper <= layout.tops[stage] < lower]
        options = [top + share * layout.spacing for share in (0.4, 0.2, 0.6) for top in spaces]
        return x, _least_crowded(options, taken, _LABEL_PITCH)

    def _upright_track(self, x: float, is_load: bool) -> Track:
        """Return a vertical track. It meets a plate in its middle, and a bath at the face towards the other stage."""
        tops, bottoms = self.layout.tops, self.layout.bottoms

        def at(stage: str, facing: str | None) -> Point:
            top, bottom = tops[stage], bottoms[stage]
            if is_load:
                return x, top - _LOAD_HEIGHT
            if stage in self.design.baths and facing:
                return x, top if tops[facing] < top else bottom
            return x, (top + bottom) / 2

        def crossings(warm: str, cold: str) -> list[Point]:
            upper, lower = sorted((tops[warm], tops[cold]))
            return [at(stage, None) for stage in self.layout.stages_between(upper, lower)]

        return Track(at, crossings)


def _lane_numbers(uprights: Sequence[_Upright]) -> list[int]:
    """Give each connector a lane, counted from 1, to the right of every earlier connector that it runs beside."""
    lanes: list[int] = []
    for upright in uprights:
        earlier = zip(uprights, lanes, strict=False)
        beside = [lane for other, lane in earlier if other.upper <= upright.lower and upright.upper <= other.lower]
        lanes.append(max(beside, default=0) + 1)
    return lanes


def _least_crowded(options: Iterable[float], taken: Sequence[float], enough: float) -> float:
    """Return the first height that is far `enough` from every taken height, or else the height that comes nearest."""

    def shortfall(y: float) -> float:
        nearest = min((abs(y - other) for other in taken), default=enough)
        return max(enough - nearest, 0.0)

    return min(options, key=shortfall)
