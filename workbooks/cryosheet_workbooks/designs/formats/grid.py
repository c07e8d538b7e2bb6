"""A sheet as its user sees it, whichever format it was saved in."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from cryosheet.design.tables.cells import Unreadable, column_letters
from cryosheet.errors import InputError, shown
from cryosheet.inputs.headings import in_unit

MOST_COLUMNS = 1000
MOST_CELLS = 2_500_000

Rows = dict[int, dict[int, Any]]
"""The cells that are not blank, by row and then column, both from 1."""

NO_RESULT = Unreadable("holds a formula with no saved result. Open the file in Excel and save it first.")


@dataclass(frozen=True)
class Dated(Unreadable):
    """A cell that shows a date or a time. `number` is its stored value, where the file keeps one."""

    reason: str = "holds a date or a time. If Excel turned what you typed into one, start it with an apostrophe."
    number: float | None = field(default=None, compare=False)


@dataclass(frozen=True)
class PartlyStruck(Unreadable):
    """A cell in which only some of the text is struck through. `text` is the whole text."""

    reason: str = "holds text that is partly struck through. Delete the part that no longer counts."
    text: str = ""


def error_value(code: str) -> Unreadable:
    return Unreadable(f"holds the error {code}.")


class Percentage(float):
    """A number that its cell shows as a percentage: 0.3 where the user sees 30%."""

    @property
    def as_typed(self) -> str:
        return f"{self * 100:.15g}%"


def plain_number(value: float) -> int | float:
    """Return a whole number as an int, as an .xlsx file stores it."""
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def shows_percentage(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format)


def shown_suffix(number_format: str) -> str:
    r"""Return the words that a number format puts after the number.

    >>> shown_suffix('0.0 "mm"'), shown_suffix(r"0\ \K"), shown_suffix("#,##0.00_);(#,##0.00)")
    ('mm', 'K', '')
    """
    ending = re.fullmatch(r'[^";]*(?:[0#?]|General)((?:"[^"]*"|\\.| )+)(?:;.*)?', number_format)
    return re.sub(r'["\\]', "", ending[1]).strip() if ending else ""


class Block(NamedTuple):
    """A rectangle of cells, with its edges counted from 1 and included."""

    top: int
    left: int
    bottom: int
    right: int


class ExcelTable(NamedTuple):
    """A named table. `block` starts at its headings, if it shows them, and leaves out its row of totals."""

    name: str
    sheet: str
    block: Block


@dataclass
class Grid:
    """One sheet's cells. `stored` has a merged value in its first cell only, and `rows` in every merged cell."""

    name: str
    stored: Rows = field(default_factory=dict)
    merged: list[Block] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    suffixes: dict[tuple[int, int], str] = field(default_factory=dict)
    """What a cell's number format shows after its number, such as mm."""
    _count: int = 0

    def put(self, row: int, column: int, value: Any, is_struck: bool = False, suffix: str = "") -> None:
        """Store a value unless it is blank. `suffix` is what the number format shows after a number."""
        if isinstance(value, str):
            value = value.strip() or None
        if value is None:
            return
        if column > MOST_COLUMNS:
            raise InputError(f"{self.place(row, column)}: is past the limit of {MOST_COLUMNS} columns.")
        self._count_cells(1)
        self.stored.setdefault(row, {})[column] = value
        if is_struck:
            self.struck.add((row, column))
        if suffix and type(value) in (int, float):
            self.suffixes[row, column] = suffix

    def place(self, row: int, column: int) -> str:
        return f"{self.name}!{column_letters(column)}{row}"

    def origin(self, row: int, column: int) -> tuple[int, int]:
        """Return the first cell of the merge that covers this cell, or else this cell itself."""
        return self._origins.get((row, column), (row, column))

    def is_struck(self, row: int, column: int) -> bool:
        return self.origin(row, column) in self.struck

    def is_hidden(self, row: int, column: int) -> bool:
        return row in self.hidden_rows or column in self.hidden_columns

    @cached_property
    def rows(self) -> Rows:
        if not self.merged:
            return self.stored
        rows = {number: dict(row) for number, row in self.stored.items()}
        for (row, column), (top, left) in self._origins.items():
            if (value := self.stored.get(top, {}).get(left)) is not None:
                rows.setdefault(row, {})[column] = value
            elif row in rows:
                rows[row].pop(column, None)  # LibreOffice keeps what a merge covers, unseen
        return {number: dict(sorted(rows[number].items())) for number in sorted(rows) if rows[number]}

    @cached_property
    def _origins(self) -> dict[tuple[int, int], tuple[int, int]]:
        # A merge may run to the edge of the sheet, but only matters as far as there are values.
        last_row = max(self.stored, default=0)
        last_column = max((max(row) for row in self.stored.values()), default=0)
        origins = {}
        for top, left, bottom, right in self.merged:
            rows, columns = range(top, min(bottom, last_row) + 1), range(left, min(right, last_column) + 1)
            self._count_cells(len(rows) * len(columns))
            origins.update({(row, column): (top, left) for row in rows for column in columns})
        return origins

    def _count_cells(self, more: int) -> None:
        self._count += more
        if self._count > MOST_CELLS:
            raise InputError(f"{self.name}: has over the limit of {MOST_CELLS:,} cells.")


class Reader:
    """The base of each file format's reader. `sheets` maps each sheet's name, in order, to whether it is visible."""

    sheets: dict[str, bool]
    named_ranges: dict[str, str]

    def grid(self, name: str) -> Grid:
        raise NotImplementedError

    def tables(self) -> Iterable[ExcelTable]:
        return ()

    def formulas(self) -> Iterable[tuple[str, str, str]]:
        """Return the sheet, cell and text of each formula. Only Open XML gives formulas in a form that we parse."""
        return ()


def with_unit(value: Any, unit: str) -> Any:
    """Join a cell's value to its unit, as `in_unit` does, allowing for a cell that is formatted as a percentage."""
    if isinstance(value, Percentage):
        if unit and not unit.startswith("%"):
            raise InputError(f"{value.as_typed} is a percentage, but its unit is {shown(unit)}.")
        value = value * 100 if unit else float(value)
    return in_unit(value, unit)
