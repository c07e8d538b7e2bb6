"""Lines and filled outlines, and the paints that every sketch shares."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.contour import Contour, Point


class Paint(NamedTuple):
    """A shape's `fill` colour, and the colour (`ink`) and weight of its line. An empty colour is not drawn.

    `pattern` names a DrawingML pattern, which is drawn in grey over the fill.
    """

    fill: str = ""
    ink: str = styles.INK
    weight: float = 1.0
    dashed: bool = False
    pattern: str = ""


VACUUM, VAPOUR, LIQUID = Paint(styles.WHITE), Paint("EAF3FB"), Paint("9CC7EE")
BLANKET, PACKING = Paint("F3D98B", "B8922A", 0.5), Paint("EFE6D5", pattern="pct10")
METAL = Paint("C5CAD1")


class Shape(NamedTuple):
    """A polygon if its paint has a fill, or else a line. `tip` is the line's end: "triangle", "oval" or nothing."""

    points: Sequence[Point]
    paint: Paint = Paint()
    tip: str = ""


def line(*points: Point, ink: str = styles.INK, weight: float = 1.0, dashed: bool = False) -> Shape:
    return Shape(points, Paint("", ink, weight, dashed))


def area(points: Sequence[Point], paint: Paint) -> Shape:
    """Return a filled polygon with no line around it."""
    return Shape(points, paint._replace(ink=""))


def arrow(start: Point, end: Point, ink: str = styles.SERIES[0], weight: float = 1.5, dashed: bool = False) -> Shape:
    return Shape((start, end), Paint("", ink, weight, dashed), "triangle")


def rectangle(left: float, top: float, width: float, height: float, paint: Paint = METAL) -> Shape:
    return Shape([(left, top), (left + width, top), (left + width, top + height), (left, top + height)], paint)


def disc(centre: Point, radius: float, paint: Paint) -> Shape:
    return Shape(Contour(radius).points(centre), paint)


def bar(start: Point, end: Point, width: float, paint: Paint = METAL, taper: float = 1.0) -> Shape:
    """Return a bar along a line of any slope. `taper` is its width at the end over its width at the start."""
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    x, y = -math.sin(angle) * width / 2, math.cos(angle) * width / 2
    corners = ((start, 1), (end, taper), (end, -taper), (start, -1))
    return Shape([(point[0] + side * x, point[1] + side * y) for point, side in corners], paint)
