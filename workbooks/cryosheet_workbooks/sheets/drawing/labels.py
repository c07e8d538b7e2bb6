"""Text boxes. Lines are wrapped here, so that the text fits its box in every spreadsheet program."""

import unicodedata
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from cryosheet_workbooks.sheets import styles

LINE_SPACING = 1.25
# Letter widths in ems, rounded up. They are those of DejaVu Sans, the widest font that may replace a missing Calibri.
_EMS = {
    letter: width
    for width, letters in (
        (0.35, "ijlIJ',./:;\\| ·"),
        (0.5, 'ft()-[]r!"*_`°–'),
        (0.65, "csz?kvxyFL0123456789abdeghnopquEPSTY${}µ"),
        (0.85, "ABCKRVXZNUDGHOQ&Øw#+<=>^~×"),
    )
    for letter in letters
}
_BOLD = 1.17  # how much wider bold letters are
_MOST_LINES = 3


class TextBox(NamedTuple):
    """A bold `title` over plain `lines`. `align` is "l", "ctr" or "r"."""

    title: Sequence[str]
    lines: Sequence[str]
    left: float
    top: float
    width: float
    align: str = "l"
    size: float = 9.0
    ink: str = styles.INK

    @staticmethod
    def fitted(
        title: str, lines: Sequence[str], left: float, top: float, width: float, align: str = "l", size: float = 9.0
    ) -> "TextBox":
        """Return a box whose text is wrapped to this width."""
        rows = [row for text in lines for row in wrapped(text, width / size)]
        return TextBox(wrapped(title, width / size / _BOLD), rows, left, top, width, align, size)

    @property
    def height(self) -> float:
        return (len(self.title) + len(self.lines)) * self.size * LINE_SPACING + 2


def ems(text: str) -> float:
    """Return the width of a text, in multiples of the font size."""
    return sum(_EMS.get(letter, 0.0 if unicodedata.combining(letter) else 1.1) for letter in text)


def wrapped(text: str, width: float) -> list[str]:
    """Wrap a text into lines of at most `width` ems. A text that needs more than three lines is cut short.

    >>> wrapped("outer radiation shield", 10), wrapped("x" * 99, 3)
    (['outer radiation', 'shield'], ['xxxx', 'xxxx', 'xx…'])
    """
    rows, rest = list[str](), " ".join(filter(None, text.replace("\n", " ").split(" ")))
    while rest:
        is_last = len(rows) == _MOST_LINES - 1
        if ems(rest) <= width:
            return [*rows, rest]
        widths = accumulate(map(ems, rest[1:]), initial=ems(rest[0] + "…" if is_last else rest[0]))
        fits = max(1, sum(used <= width for used in widths))
        if is_last:
            return [*rows, rest[:fits] + "…"]
        space = rest.rfind(" ", 0, fits + 1)
        cut = space if space > 0 else fits
        rows.append(rest[:cut])
        rest = rest[cut:].lstrip(" ")
    return rows
