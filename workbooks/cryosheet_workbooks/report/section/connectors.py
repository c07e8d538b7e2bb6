"""The symbols for what runs from stage to stage: heat paths, streams, and the valve between two baths."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.wall_role import WallPath
from cryosheet_workbooks.report.section.captions import FLUID_INK, Captions, main_mode
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.canvas import Callout, Drawing
from cryosheet_workbooks.sheets.drawing.contour import Point
from cryosheet_workbooks.sheets.drawing.shapes import Paint, Shape, arrow, bar, disc, line

GLASS, STREAM = Paint("D5F2F4", styles.INK, 0.6), Paint("6FD0F0", FLUID_INK, 1.5)
_ROD, _WIRE, _WIDEST_TAPER, _NARROWEST_TAPER = 4.5, 1.5, 10.0, 1.5
_JOINT, _LOAD, _TUBE, _VALVE, _PANE = 3.2, 4.5, 4.0, 5.0, 18.0
_LEAD_IN = 18.0  # the length of the arrows that enter and leave a stream


class Track(NamedTuple):
    """The straight line that a layout gives to one connector.

    `at(stage, other)` is the point where the line meets a stage, on the side that faces the other stage.
    `crossings(warm, cold)` are the points where the line passes through any walls between two stages.
    """

    at: Callable[[str, str | None], Point]
    crossings: Callable[[str, str], list[Point]]


class Connector(NamedTuple):
    """A part that joins `stages`. `paint` draws it along a track, and returns points that its label may point at."""

    stages: list[str]
    caption: Callout
    paint: Callable[[Drawing, Track], list[Point]]
    legs: Sequence[Leg] = ()

    @property
    def is_fluid(self) -> bool:
        return not self.legs

    @property
    def is_load(self) -> bool:
        return bool(self.legs) and self.legs[0].path.warm_end is None

    @property
    def is_window(self) -> bool:
        return bool(self.legs) and self.legs[0].path.outline().stroke == "ray"


def path_connector(legs: Sequence[Leg], captions: Captions) -> Connector:
    stages = [leg.path.cold for leg in legs]
    if warm_end := legs[-1].path.warm_end:
        stages.append(warm_end)
    return Connector(stages, captions.path(legs), partial(_paint_path, legs), legs)


def fluid_connectors(captions: Captions) -> Iterator[Connector]:
    """Yield the design's streams, and a valve for each bath that another bath feeds."""
    design = captions.solution.design
    for stream in design.parts["stream"]:
        yield Connector([*stream.through], captions.stream(stream), partial(_paint_stream, stream.through))
    for name, bath in design.baths.items():
        if supply := bath.fed_by:
            yield Connector([name, supply], captions.feed(name, supply), partial(_paint_feed, supply, name))


def _paint_path(legs: Sequence[Leg], drawing: Drawing, track: Track) -> list[Point]:
    widest = max(max(leg.path.outline().end_diameters or [0.0]) for leg in legs)
    targets, joints = list[Point](), list[Shape]()
    for leg in legs:
        path, outline, ink = leg.path, leg.path.outline(), styles.SERIES[main_mode(leg)]
        end = track.at(path.cold, path.warm_end)
        if path.warm_end is None:
            drawing.add(disc(end, _LOAD, Paint(ink)))
            return [end]
        start = track.at(path.warm_end, path.cold)
        if outline.stroke == "ray":
            drawing.add(*(_pane(point, start, end) for point in (start, *track.crossings(path.warm_end, path.cold))))
            drawing.add(arrow(start, end, ink, dashed=True))
            return [start]
        if WallPath in path.roles:
            drawing.add(arrow(start, end, ink, dashed=True))
        else:
            warm = cold = _ROD if outline.stroke == "solid" else _WIRE
            if outline.end_diameters:
                warm, cold = (max(_WIDEST_TAPER * each / widest, _NARROWEST_TAPER) for each in outline.end_diameters)
            drawing.add(bar(start, end, warm, Paint(ink, ""), cold / warm))
            # A ring shows a joint, unless rings would hide a segment that is very short.
            radius = min(_JOINT, max(math.dist(start, end) / 5, _WIRE))
            joints += [disc(joint, radius, Paint(styles.WHITE, ink, 1.5)) for joint in (start, end)]
        targets.append(_middle(start, end))
    drawing.add(*joints)
    return targets


def _pane(centre: Point, start: Point, end: Point) -> Shape:
    """Return a window that lies across the line from `start` to `end`."""
    return bar(_moved(centre, start, end, -2.5), _moved(centre, start, end, 2.5), _PANE, GLASS)


def _paint_stream(through: Sequence[str], drawing: Drawing, track: Track) -> list[Point]:
    """Draw a tube on each stage, with arrows that enter the first, join each to the next, and leave the last."""
    tubes = [track.at(stage, None) for stage in through]
    (first_x, first_y), (last_x, last_y) = tubes[0], tubes[-1]
    route = [(first_x - _LEAD_IN * 0.8, first_y - _LEAD_IN), *tubes, (last_x + _LEAD_IN * 0.8, last_y + _LEAD_IN)]
    drawing.add(*(arrow(start, _moved(end, start, end, -_TUBE), FLUID_INK, 1.5) for start, end in pairwise(route)))
    drawing.add(*(disc(tube, _TUBE, STREAM) for tube in tubes))
    return [_middle(*route[-2:])]


def _paint_feed(supply: str, bath: str, drawing: Drawing, track: Track) -> list[Point]:
    start, end = track.at(supply, bath), track.at(bath, supply)
    valve, paint = _middle(start, end), Paint(styles.WHITE, FLUID_INK, 1.2)
    drawing.add(line(start, valve, ink=FLUID_INK, weight=2), arrow(valve, end, FLUID_INK, 2))
    drawing.add(*(bar(_moved(valve, start, end, by), valve, 2 * _VALVE, paint, 0) for by in (-_VALVE, _VALVE)))
    return [valve]


def _middle(start: Point, end: Point) -> Point:
    return (start[0] + end[0]) / 2, (start[1] + end[1]) / 2


def _moved(point: Point, start: Point, end: Point, by: float) -> Point:
    """Return a point, moved in the direction from `start` to `end`."""
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    return point[0] + by * math.cos(angle), point[1] + by * math.sin(angle)
