"""What the two layouts of a drawing share. Sizes are in points."""

from collections.abc import Sequence
from typing import NamedTuple

from cryosheet_workbooks.sheets.drawing.canvas import Callout
from cryosheet_workbooks.sheets.drawing.contour import Point
from cryosheet_workbooks.sheets.drawing.shapes import Paint, Shape, line

WIDTH, LABEL_WIDTH, MARGIN = 660.0, 165.0, 20.0
AXIS = WIDTH / 2
WIDEST = AXIS - LABEL_WIDTH - MARGIN
"""The greatest distance from the axis to a wall."""
AMBIENT = 250.0
"""A stage that is warmer than this, in K, may be the room, and the lid that a cold head is bolted to."""
BODY = Paint("EEF0F3")
WALL_WEIGHT = 1.4


class View(NamedTuple):
    """A layout whose parts are painted, with the labels and the scale that remain to be added.

    `left` and `right` are the labels for each side, and `half_width` is the room that the parts take. `scale` is in
    points for each metre, or None if nothing is to scale. `summary` says what is to scale.
    """

    left: list[Callout]
    right: list[Callout]
    half_width: float
    scale: float | None
    summary: str
    remarks: list[str]


def wall_line(points: Sequence[Point], ink: str, is_known: bool) -> Shape:
    """Return a wall's outline: solid if the design gives the whole wall, and otherwise thin and dashed."""
    return line(*points, ink=ink, weight=WALL_WEIGHT if is_known else 0.75, dashed=not is_known)
