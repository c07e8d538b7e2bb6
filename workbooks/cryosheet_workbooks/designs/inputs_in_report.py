"""Reading a report's Inputs sheet as the report's own formulas read it.

Formulas see a cell's number or text, but never its format. Where they follow an edited input, the reader must ignore
the format too. Otherwise the report's status line would approve results that a new run does not give.
"""

from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from cryosheet.design.parts.fields import LONGEST_NAME
from cryosheet.design.tables.cells import Unreadable
from cryosheet.errors import InputError
from cryosheet.inputs.headings import in_unit
from cryosheet.inputs.specs import Number
from cryosheet_workbooks.designs.formats.grid import Dated, PartlyStruck, Percentage

TITLE_FIELDS = ("name", "revision", "author")
"""The fields of the design on which no result depends."""
LIKELY_DATES = 43_831, 51_136
"""The numbers that a spreadsheet stores for the years 2020 to 2039."""
_MOST_PERCENTAGE, _LEAST_DATE = 2, 10_000  # 200%, and a day in 1927
_DAY_ZERO = date(1899, 12, 30)


def followed_factor(unit: str) -> int:
    """Return the factor by which an input may change before the report needs a new run.

    A percent sign typed after a rate in percent divides the number by 100, so such a rate may change less.
    """
    return 3 if unit.startswith("%") else 20


def followed_number(cell: Any, unit: str, as_solved: Any, spec: Number) -> float | None:
    """Return the number under a date or percent format if the report's formulas use that number, or else None."""
    number = cell.number if isinstance(cell, Dated) else float(cell) if isinstance(cell, Percentage) and unit else None
    if number is None:
        return None
    if not isinstance(as_solved, str):  # a report of version 0.1 or 0.2 records nothing
        is_rate = isinstance(cell, Percentage) and unit.startswith("%")
        return number if not is_rate and _MOST_PERCENTAGE < number < _LEAST_DATE else None
    with suppress(InputError):
        now, solved = spec.parse(in_unit(number, unit)), spec.parse(as_solved.partition(" (")[0])
        factor = 1 if LIKELY_DATES[0] <= number <= LIKELY_DATES[1] else followed_factor(unit)
        low, high = sorted((solved / factor, solved * factor))
        if low - abs(low) * 1e-9 <= now <= high + abs(high) * 1e-9:
            return number
    return None


def without_strike(heading: str, cell: Any, as_solved: Any) -> Any:
    """Return a partly struck text whole, unless it is a new value: 400 struck out beside 350 is not "400 350"."""
    if not isinstance(cell, PartlyStruck):
        return cell
    text, solved = cell.text.casefold(), str(as_solved).casefold()
    is_same = heading not in ("Value", "Tolerance") or text == solved or solved.endswith(f"({text})")
    return cell.text if is_same else cell


def title_text(cell: Any) -> Any:
    """Return a design's name, revision or author from whatever its cell holds, since none is worth an error.

    >>> title_text(Dated(number=46_024)), title_text(True), title_text(Unreadable("holds the error #N/A."))
    ('2026-01-02', 'True', None)
    """
    if isinstance(cell, Dated) and cell.number is not None:
        is_date = _LEAST_DATE < cell.number < 1e6
        return str(_DAY_ZERO + timedelta(int(cell.number))) if is_date else cell.number
    if isinstance(cell, Unreadable):
        return cell.text[:LONGEST_NAME] if isinstance(cell, PartlyStruck) else None
    return str(cell)[:LONGEST_NAME] if isinstance(cell, bool | str) else cell
