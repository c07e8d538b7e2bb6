"""The shapes of what fills a gap between two walls: blankets, foils and bulk insulation. Sizes are in points."""

from collections.abc import Callable, Iterator

from cryosheet_workbooks.report.section.nest import Gap
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.contour import Contour, Point
from cryosheet_workbooks.sheets.drawing.shapes import BLANKET, PACKING, VACUUM, Shape, area, line

_STEPS, _MOST_FOILS, _THINNEST_BLANKET = 8, 6, 1.8


def gap_width(inner: Contour, outer: Contour) -> float:
    return outer.half_width(0) - inner.half_width(0)


def filled_span(gap: Gap, width: float, scale: float) -> tuple[float, float]:
    """Return how far from the inner wall a gap's filling starts and ends. A blanket lies on the cold wall."""
    if gap.layer.filling != "blanket":
        return 0.0, width
    depth = min(max((gap.layer.depth or 0.0) * scale, _THINNEST_BLANKET), width)
    return (0.0, depth) if gap.is_cold_inside else (width - depth, width)


def closed_filling(
    gap: Gap, inner: Contour, outer: Contour, scale: float, outline: Callable[[Contour], list[Point]]
) -> Iterator[Shape]:
    """Yield the blanket or foils all around a closed wall. `outline` turns a contour into points on the page."""
    width = gap_width(inner, outer)
    for depth in _foil_depths(gap, width):
        foil = outline(inner.offset(depth))
        yield line(*foil, foil[0], ink=styles.GREY, weight=0.5)
    if gap.layer.filling != "blanket":
        return
    start, end = filled_span(gap, width, scale)
    if end > 0.99 * width:
        yield area(outline(outer), BLANKET)
    else:
        blanket = inner.offset(end)
        excess = max(blanket.half_height - outer.half_height, 0.0)
        yield Shape(outline(blanket.with_length(max(blanket.length - 2 * excess, 0))), BLANKET)
    if start > 0.01 * width:
        yield Shape(outline(outer.offset(start - width)), BLANKET._replace(fill=VACUUM.fill))


def side_filling(
    gap: Gap, inner: Contour, outer: Contour, scale: float, centre: Point, ends: tuple[float, float]
) -> Iterator[Shape]:
    """Yield the filling of a gap that has no ends: a strip on each side, between two heights from the centre."""
    width = gap_width(inner, outer)
    heights = [ends[0] + (ends[1] - ends[0]) * step / _STEPS for step in range(_STEPS + 1)]

    def edge(depth: float, side: int) -> list[Point]:
        radii = (min(inner.half_width(y) + depth, outer.half_width(y)) for y in heights)
        return [(centre[0] + side * radius, centre[1] + y) for radius, y in zip(radii, heights, strict=True)]

    start, end = filled_span(gap, width, scale)
    paint = {"blanket": BLANKET, "packing": PACKING._replace(ink=styles.GREY, weight=0.5)}.get(gap.layer.filling)
    for side in (-1, 1):
        yield from (line(*edge(depth, side), ink=styles.GREY, weight=0.5) for depth in _foil_depths(gap, width))
        if paint:
            yield Shape([*edge(start, side), *reversed(edge(end, side))], paint)


def _foil_depths(gap: Gap, width: float) -> list[float]:
    count = min(gap.layer.foils, _MOST_FOILS)
    return [width * (n + 1) / (count + 1) for n in range(count)]
