"""The colours, cell styles and number formats of every workbook. A batch's summary uses them without openpyxl."""

import math
import textwrap
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

NAVY, GREY, WHITE, INK = "1F3A5F", "5A6472", "FFFFFF", "1B1F24"
GOOD, GOOD_FILL, BAD, BAD_FILL, WARY, WARY_FILL = "1E6B34", "DDF1E1", "A11D1D", "FBDCDC", "7A4E00", "FFE9C2"
NOISE = 1e-21  # a smaller result is shown as zero
ZERO, SCIENTIFIC = "0.000", "0.000E+00"
SERIES = ("D9692B", "2F6DB5", "3A9A6B", "8A8F98", "8E5BB5", "C9A227", "1F3A5F")
_STAGE_COLOURS = ("1F3A5F", "0F8B8D", "8E5BB5", "C9A227", "B5476B", "6B8E23", "7A5230", "5DA9E9")
FONT = "Calibri"

Edges = tuple[tuple[str, str, str], ...]
"""The side, weight and colour of each line around a cell."""
_RULE: Edges = (("bottom", "thin", "D9DEE5"),)
_BOX: Edges = tuple((side, "thin", "C9C19A") for side in ("left", "right", "top", "bottom"))
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


class Look(NamedTuple):
    """How the cells of one style look. `size` is in points, and `ink` is the colour of the text."""

    size: float = 10
    is_bold: bool = False
    ink: str = INK
    fill: str = ""
    alignment: str = "left"
    edges: Edges = ()
    indent: int = 0


# Only text on the left is indented: LibreOffice drops some right-hand indents, and the figures would be ragged.
_TEXT, _NUMBER = Look(edges=_RULE, indent=1), Look(alignment="right", edges=_RULE)
_LOOKS = {
    "title": Look(16, is_bold=True, ink=NAVY),
    "heading": Look(12, is_bold=True, ink=NAVY, edges=(("bottom", "medium", NAVY),)),
    "prose": Look(),
    "aside": Look(9, ink=GREY),
    "column": Look(is_bold=True, ink=WHITE, fill=NAVY, indent=1),
    "column right": Look(is_bold=True, ink=WHITE, fill=NAVY, alignment="right"),
    "band": Look(is_bold=True, ink=NAVY, fill="DFE7F1", indent=1),
    "text": _TEXT,
    "note": _TEXT._replace(size=9, ink=GREY),
    "link": _TEXT._replace(ink="0563C1"),
    "number": _NUMBER,
    "answer": _NUMBER._replace(is_bold=True, ink=NAVY, fill="E8F1FB"),
    "input": _NUMBER._replace(ink="0000CC", fill="FFFBE0", edges=_BOX),
    "input text": _TEXT._replace(ink="0000CC", fill="FFFBE0", edges=_BOX),
    "solved": _NUMBER._replace(ink="5B2C83", fill="F1E8F8"),
    "data": _NUMBER._replace(ink=GOOD),
    "status": Look(is_bold=True, ink=GOOD, fill=GOOD_FILL, indent=1),
    "verdict": Look(11, is_bold=True, ink=NAVY, fill="E8F1FB", indent=1),
    "pass": _TEXT._replace(is_bold=True, ink=GOOD, fill=GOOD_FILL),
    "at risk": _TEXT._replace(is_bold=True, ink=WARY, fill=WARY_FILL),
    "fail": _TEXT._replace(is_bold=True, ink=BAD, fill=BAD_FILL),
    "stage": Look(is_bold=True, ink=WHITE, fill=NAVY, alignment="center"),
    "stage label": Look(is_bold=True, ink=NAVY, fill="DFE7F1", alignment="center"),
    **{f"flow {n}": Look(9, is_bold=True, ink=WHITE, fill=SERIES[n], alignment="center") for n in range(4)},
}
LEGEND = {
    "input": "input: edit it",
    "number": "formula",
    "answer": "result (formula)",
    "solved": "solved: not live",
    "data": "published figure",
}


def stage_colour(stages: Iterable[str], name: str) -> str:
    """Return the colour that a stage has in every chart, from its position among the design's stages."""
    return _STAGE_COLOURS[(list(stages).index(name) - 1) % len(_STAGE_COLOURS)]


def height_for(text: str, width: float, style: str) -> float:
    """Return the row height, in points, that shows this text wrapped to `width` characters, up to Excel's limit."""
    size = _LOOKS[style].size
    letters, lines = max(4, int((width - 2) * 11.4 / size)), 1
    if len(text) > letters:
        # Wrapping is slow. A batch has thousands of sentences that differ only in their digits, and so wrap alike.
        lines = _line_count(text.encode("utf-8", "replace").translate(_DIGITS_AS_ZEROS), letters)
    return min(lines * size * 1.25 + 2.5, 409)


@lru_cache(maxsize=256)
def _line_count(text: bytes, letters: int) -> int:
    return len(textwrap.wrap(text.decode(), letters))


def look(style: str) -> Look:
    return _LOOKS[style]


def is_noise(value: object) -> bool:
    """Whether a value is too small to be a result, like the tail of an exponential or a rounding error."""
    return isinstance(value, float) and 0 < abs(value) < NOISE


def number_format(value: float, is_typed: bool = False) -> str:
    """Return a number format with four significant figures. Noise shows as zero, unless the user typed it.

    >>> [number_format(x) for x in (1234.5, 12.345, 0.012345, 1.4e-8, 3.6e-36)]
    ['0', '0.00', '0.00000', '0.000E+00', '0.000']
    """
    if value == 0 or not math.isfinite(value) or (is_noise(value) and not is_typed):
        return ZERO
    magnitude = int(f"{value:.3e}".partition("e")[2])  # after rounding, so 9.9996 counts as 10
    if not -3 <= magnitude <= 5:
        return SCIENTIFIC
    return "0." + "0" * (3 - magnitude) if magnitude < 3 else "0"
