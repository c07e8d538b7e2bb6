"""Long, narrow tables set side by side, so that they take few pages."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from cryosheet_workbooks.sheets.cells import Cell
from cryosheet_workbooks.sheets.sheet import Put, Sheet

_LANES, _GUTTER = 3, 2


class PlacedTable(NamedTuple):
    """Where the body of a table lies: its first and last row, and its first column."""

    sheet: Sheet
    top: int
    bottom: int
    left: int

    def columns(self, start: int, count: int = 1) -> Cell:
        """Return the range of some of the table's columns, which are counted from 0."""
        return self.sheet.range(self.top, self.bottom, self.left + start, self.left + start + count - 1)


def lane_widths(table_widths: Sequence[float]) -> list[float]:
    """Return the column widths of a sheet for tables whose columns have these widths."""
    return [*table_widths, _GUTTER] * (_LANES - 1) + list(table_widths)


class Lanes:
    """Fills a hidden sheet with tables of so many `columns`, stacked in vertical lanes."""

    def __init__(self, sheet: Sheet, columns: int) -> None:
        self.sheet, self.columns = sheet, columns
        self._next_rows = [sheet.row + 1] * _LANES
        sheet.freeze()
        sheet.hide()

    def add(self, title: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> PlacedTable:
        """Write a table at the end of the shortest lane."""
        lane = self._next_rows.index(min(self._next_rows))
        row, left = self._next_rows[lane], 1 + lane * (self.columns + 1)
        self.sheet.put(row, left, Put(title, "band", span=self.columns))
        heading_rows = [[Put(heading, "column right") for heading in headings]] if headings else []
        first = row + 1 + len(heading_rows)
        for items in (*heading_rows, *rows):
            row += 1
            for column, item in enumerate(items, left):
                self.sheet.put(row, column, item)
        self._next_rows[lane] = row + 2
        return PlacedTable(self.sheet, first, row, left)
