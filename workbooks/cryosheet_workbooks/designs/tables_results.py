"""The hidden sheet behind the table layout: the calls that spill, and the saved values for when there is no add-in."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.utils import absolute_coordinate

from cryosheet.core.numeric import Real
from cryosheet.design.tables.cells import column_letters
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, binary, call, choose
from cryosheet_workbooks.sheets.sheet import Put, Sheet

_LIVE, _SAVED, _EDITED = "live", "saved", "edited"
_COLUMNS = 40


class HiddenResults:
    """Without the add-in, a result shows its saved value for as long as the inputs are those that were saved.

    No visible cell calls the add-in itself, so a program that does not recalculate on opening keeps their values.
    """

    def __init__(self, book: Book, inputs: Sheet, block: tuple[int, int, int, int], tables: Sequence[Cell]) -> None:
        """`block` is the first row, last row, first column and last column of the inputs."""
        self.book, self.tables = book, tables
        self._columns: dict[str, Cell] = {}
        self.sheet = sheet = book.sheet("Saved", [14] * _COLUMNS)
        sheet.hide()
        top, bottom, left, right = block
        for (row, column), value in inputs.contents.items():
            if top <= row <= bottom and left <= column <= right:
                sheet.put(row, column, Put(value, "data"))
        ranges = book.name("all inputs", inputs.range(*block)), book.name("saved inputs", sheet.range(*block))
        both = [Cell("&", (cells, ""), "", book) for cells in ranges]  # LibreOffice's EXACT refuses blank cells
        differences = call("SUMPRODUCT", binary("-", 1, call("EXACT", *both, value=True)), value=0)
        fallback = choose(call("IFERROR", differences == 0, False, value=True), _SAVED, _EDITED)
        is_missing = call("ISERROR", call("CRYO_VERSION", value=""), value=False)
        self.state: Cell = sheet.put(1, 1, Put(choose(is_missing, fallback, _LIVE), name="results state"))
        # TODAY makes this cell recalculate at each opening, even where the results keep their saved values.
        probe = binary("&", call("CRYO_VERSION", value=""), call("TODAY", value=""))
        self.lacks_add_in: Cell = sheet.put(2, 1, Put(call("ISERROR", probe, value=False), name="lacks add in"))
        self._saved_row, self._spill_row, self._spill_column = 3, bottom + 2, 2

    def spill(
        self, function: str, grid: Sequence[Sequence[Any]], rows: int, columns: int, options: Sequence[Any] = ()
    ) -> list[list[Cell]]:
        """Call a function once, with room for so many rows and columns, and return the cells of its result."""
        sheet, top, left = self.sheet, self._spill_row, self._spill_column
        padded = [_padded(row, columns, "") for row in _padded(grid, rows, [])]
        sheet.spill(top, left, call(function, *self.tables, *options, value=None), padded)
        self._spill_column += columns + 1

        def cell(row: int, column: int, value: Any) -> Cell:
            return Cell(f"{column_letters(column)}{row}", None, value, self.book, sheet.name)

        return [[cell(y, x, value) for x, value in enumerate(row, left)] for y, row in enumerate(padded, top)]

    def or_saved(self, live: Real, otherwise: Any = "") -> Real:
        """Return a formula for the live value, the saved value without the add-in, or `otherwise` on an error."""
        value = live.value if isinstance(live.value, str) or math.isfinite(live.value) else otherwise
        saved = value
        if isinstance(value, str) and len(value) > 1:  # a formula cannot hold a long text
            saved = self.sheet.put(self._saved_row, 1, value)
            self._saved_row += 1
        return choose(self.state == _SAVED, saved, call("IFERROR", live, otherwise, value=value))

    def spilled(self, cell: Cell, otherwise: Any = "") -> Real:
        """Return `or_saved` for one cell of a spill, keeping a blank cell past its end from reading as 0 in Excel."""
        return self.or_saved(choose(cell == "", "", cell), otherwise)

    def last_match(self, name: Cell, rows: list[list[Cell]], column: int) -> Real:
        """Return a formula for the number in the last row that starts with the name. With no number it is an error."""
        values = [row[column].value for row in rows if name.value and row[0].value == name.value]
        value = values[-1] if values and isinstance(values[-1], float) else math.nan
        names, figures = (self._named_column(rows, place) for place in (0, column))
        matches = Cell("/", (1, names == call("TRIM", name, value=name.value)), None)
        return Cell("*", (call("LOOKUP", 2, matches, figures, value=value), 1), value, self.book)

    def _named_column(self, rows: list[list[Cell]], column: int) -> Cell:
        first, last = rows[0][column].head, rows[-1][column].head
        if first not in self._columns:
            cells = Cell(absolute_coordinate(f"{first}:{last}"), None, None, self.book, self.sheet.name)
            self._columns[first] = self.book.name(f"results {first.rstrip('0123456789')}", cells)
        return self._columns[first]

    def column(self, formulas: Sequence[Any]) -> list[Cell]:
        """Write formulas down a column of their own, as a chart needs them."""
        self._spill_column += 1
        return [self.sheet.put(row, self._spill_column - 1, f) for row, f in enumerate(formulas, self._spill_row)]


def _padded(items: Sequence[Any], length: int, filler: Any) -> list[Any]:
    return [*items, *[filler] * length][:length]
