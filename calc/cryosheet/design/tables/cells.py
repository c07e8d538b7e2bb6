"""The cells of one table, whether they come from a file or from a function's argument."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cryosheet.core.names import name_key
from cryosheet.inputs.specs import is_blank

Row = Mapping[int, Any]
"""The cells that are not blank, by column."""

MAY_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
"""A number such as 1.234, whose point separates thousands where decimal commas are in use."""
_NOT_GIVEN = frozenset(["", "n/a", "na", "n.a.", "n.a", "/", "notapplicable"])  # the name_key of a dash is empty
_ORIGIN_MARK = "#origin"


@dataclass(frozen=True)
class Unreadable:
    """A cell of a file that gives no usable value. `reason` completes a sentence about the cell."""

    reason: str

    def __str__(self) -> str:
        return "an unreadable cell"


class CellTable(NamedTuple):
    """The rows of a table, by number. With no `section`, the rows hold tables of any optional sections.

    `place` names a cell in a message, from its row and column. `notes` are lone texts elsewhere on the sheet.
    """

    section: str
    rows: Mapping[int, Row]
    place: Callable[[int, int], str]
    notes: Sequence[str] = ()


def is_not_given(cell: Any) -> bool:
    """Whether the cell holds a dash or "n/a"."""
    return isinstance(cell, str) and len(cell) < 20 and name_key(cell) in _NOT_GIVEN


def is_numeric(cell: Any) -> bool:
    """Whether the cell holds a number, or text that starts with one."""
    return isinstance(cell, int | float) or (isinstance(cell, str) and re.match(r"[-+~<>≈]? ?\.?\d", cell) is not None)


def is_all_text(row: Row) -> bool:
    """Whether the row has cells, and all of them hold text."""
    return bool(row) and all(isinstance(cell, str) for cell in row.values())


def why_no_value(cell: Any) -> str:
    """Return the end of a sentence about a cell that holds an error, a date or some other object."""
    return cell.reason if isinstance(cell, Unreadable) else f"holds {cell}."


def lone_texts(rows: Mapping[int, Row]) -> list[str]:
    """Return each text that is alone in its row: titles, labels and notes."""
    return [cell for row in rows.values() if len(row) == 1 for cell in row.values() if isinstance(cell, str)]


def transposed(rows: Mapping[int, Row]) -> dict[int, dict[int, Any]]:
    """Return the cells by column and then by row."""
    columns: dict[int, dict[int, Any]] = {}
    for number, row in rows.items():
        for column, cell in row.items():
            columns.setdefault(column, {})[number] = cell
    return dict(sorted(columns.items()))


def column_letters(column: int) -> str:
    """Return the letters of a sheet's column, which is counted from 1.

    >>> column_letters(1), column_letters(28)
    ('A', 'AB')
    """
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


def table_of(section: str, argument: str, grid: Sequence[Sequence[Any]]) -> CellTable:
    """Return the table in a worksheet function's argument.

    Where the add-in knows the range's address, it appends a row: "#origin", the sheet, the top row and the left column.
    """
    has_origin = len(grid) > 0 and len(grid[-1]) == 4 and str(grid[-1][0]) == _ORIGIN_MARK
    grid, origin = (grid[:-1], grid[-1]) if has_origin else (grid, None)

    def place(row: int, column: int) -> str:
        if origin is None:
            return f"{argument} row {row}, column {column}"
        _, sheet, top, left = origin
        return f"{sheet}!{column_letters(int(left) + column - 1)}{int(top) + row - 1}"

    rows = ({column: cell for column, cell in enumerate(row, 1) if not is_blank(cell)} for row in grid)
    return CellTable(section, {number: row for number, row in enumerate(rows, 1) if row}, place)
