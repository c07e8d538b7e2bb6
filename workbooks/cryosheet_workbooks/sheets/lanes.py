"""Long, narrow tables set side by side, so that they take few pages."""

from collections.abc import Iterable, Sequence
from typing import Any

from cryosheet_workbooks.sheets.cells import Cell
from cryosheet_workbooks.sheets.sheet import Put, Sheet

_GUTTER = 2


def lane_widths(widths: Sequence[float], lanes: int) -> list[float]:
    return [*widths, _GUTTER] * (lanes - 1) + list(widths)


class Lanes:
    def __init__(self, sheet: Sheet, columns: int) -> None:
        self.sheet, self.columns = sheet, columns
        self._next_rows = [sheet.row + 1] * ((len(sheet.widths) + 1) // (columns + 1))
        sheet.freeze()

    def add(self, title: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> tuple[int, int, int]:
        """Write a table in the shortest lane. Returns its first and last row, and its first column."""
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
        return first, row, left

    def columns_of(self, first: int, last: int, left: int) -> list[Cell]:
        return [self.sheet.range(first, last, left + offset) for offset in range(self.columns)]
