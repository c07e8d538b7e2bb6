"""A drawing, and the placing of its labels so that none covers another.

>>> sketch = Drawing("A sphere in its jacket", 400)
>>> sketch.call_out([Callout("Jacket", ["300 K"], (280, 100)), Callout("Nitrogen", ["77 K"], (230, 100))], 300, 100)
>>> [label.title for label in sketch.labels]
[['Nitrogen'], ['Jacket']]
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.contour import Point
from cryosheet_workbooks.sheets.drawing.labels import LINE_SPACING, TextBox
from cryosheet_workbooks.sheets.drawing.shapes import Paint, Shape

_LABEL_GAP, _SHOULDER = 4.0, 9.0  # a leader's shoulder is its level part, next to the label
_LEADER = Paint("", styles.GREY, 0.5)


class Callout(NamedTuple):
    """A label with a leader line that ends on `target`.

    The label is placed as near as possible to the height `y`, or else to the target's height. If `elbow` is given, the
    leader runs level from the target as far as that x.
    """

    title: str
    lines: Sequence[str]
    target: Point = (0.0, 0.0)
    ink: str = styles.INK
    y: float | None = None
    elbow: float | None = None

    @property
    def wanted_y(self) -> float:
        return self.target[1] if self.y is None else self.y

    def at(self, target: Point, y: float | None = None, elbow: float | None = None) -> "Callout":
        """Return the same text, pointing at this target."""
        return self._replace(target=target, y=y, elbow=elbow)


class Drawing:
    """Shapes and labels, in a frame that grows downwards to hold them. Later shapes cover earlier ones."""

    def __init__(self, description: str, width: float) -> None:
        self.description, self.width = description, width
        self.shapes: list[Shape] = []
        self.labels: list[TextBox] = []

    @property
    def height(self) -> float:
        lowest = (y for shape in self.shapes for _, y in shape.points)
        return max([0.0, *lowest, *(label.top + label.height for label in self.labels)]) + _LABEL_GAP

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def write(self, text: str, left: float, top: float, width: float, align: str = "l", size: float = 9.0) -> None:
        """Add text at a fixed position, with no leader."""
        self.labels.append(TextBox.fitted("", text.split("\n"), left, top, width, align, size))

    def call_out(self, callouts: Iterable[Callout], left: float, width: float, top: float = 0.0) -> None:
        """Add a column of labels that do not overlap, each with a leader to its target."""
        ordered = sorted(callouts, key=lambda callout: (callout.wanted_y, callout.target[0]))
        if not ordered:
            return
        is_on_the_left = left + width / 2 < ordered[0].target[0]
        labels = [TextBox.fitted(c.title, c.lines, left, 0, width, "r" if is_on_the_left else "l") for c in ordered]
        first_line = labels[0].size * LINE_SPACING / 2 + 1
        wanted = [callout.wanted_y - first_line for callout in ordered]
        edge, outward = (left + width, 1) if is_on_the_left else (left, -1)
        tops = spread(wanted, [label.height + _LABEL_GAP for label in labels], top)
        for callout, label, y in zip(ordered, labels, tops, strict=True):
            self.labels.append(label._replace(top=y, ink=callout.ink))
            shoulder = [(edge + outward * reach, y + first_line) for reach in (2, _SHOULDER)]
            elbow = [] if callout.elbow is None else [(callout.elbow, callout.target[1])]
            self.add(Shape([*shoulder, *elbow, callout.target], _LEADER, "oval"))


def spread(wanted: Sequence[float], heights: Sequence[float], top: float) -> list[float]:
    """Return the top of each box: as near as possible to the wanted top, in the same order, and with no overlap.

    >>> spread([10, 12, 50], [10, 10, 10], 0)
    [6.0, 16.0, 50.0]
    """
    above = list(accumulate(heights[:-1], initial=0.0))
    # Boxes that would overlap are pooled into a run, which moves as one to the mean of its boxes' wanted positions.
    runs: list[list[float]] = []
    for y, taken in zip(wanted, above, strict=True):
        runs.append([y - taken])
        while len(runs) > 1 and sum(runs[-2]) / len(runs[-2]) > sum(runs[-1]) / len(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    starts = [max(sum(run) / len(run), top) for run in runs for _ in run]
    return [start + taken for start, taken in zip(starts, above, strict=True)]
