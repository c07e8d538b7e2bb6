"""Which rows of a case table are cases, and what the user should know about the others."""

import re
from collections import defaultdict
from contextlib import suppress
from typing import Any

from cryosheet.core.names import name_key
from cryosheet.design.tables.cells import Unreadable, column_letters
from cryosheet.errors import InputError, shown
from cryosheet.inputs.headings import bare_unit
from cryosheet_workbooks.batch.columns import Column, Headings, with_units
from cryosheet_workbooks.batch.tables import MOST_CASES, TOO_MANY_CASES, CaseTable, RowCells, Score

_NAME_OF_UNITS_ROW = re.compile(
    r"\W*(units?|uom|einheit(en)?|unités?|unidad(es)?|单位|單位|単位|단위|ед\.? ?изм|единицы)?\W*", re.I
)
_TOTAL = re.compile(
    r"((grand|sub)[ -]?)?(totals?|sum|(zwischen|gesamt)?summe|gesamt|ergebnis|totale|somme|suma"
    r"|[合小総总總集][計计]|итого|всего)\W*",
    re.IGNORECASE,
)
_STATISTIC = re.compile(r"(average|avg|mean|median|mittelwert|平均值?|среднее)\W*", re.IGNORECASE)
# Text that looks like a comment, a subheading or a ruled line.
_LABEL = re.compile(r"(#\s|#$|//|--|==|\*\*).*|.*[:：]|[\W_]{3,}", re.DOTALL)
_NAME_OF_BASE_CASE = re.compile(
    "base|nominal|ref|original|asbuilt|asis|asdesigned|default|current|unchanged|basis|基[准準本]|標準|баз"
)
_NUMBER = re.compile(r"[-+−.,]?\d(?! ?/ ?[^\d ])")
_MOST_NAMED = 5

_REMARKS = {
    "total": "passed over as a row of totals. If it is a case, give it another name.",
    "label": "passed over as a label.",
    "empty": "changes nothing, so it ran as the base design. If it is only a label, end it with a colon.",
    "statistic": "ran as a case. If it only sums up the other rows, delete it.",
    "hidden": "hidden, but ran as a case. Delete a row to leave it out.",
    "struck": "struck through, but ran with the values that it holds. Delete what no longer counts.",
}


class CaseRows:
    """Sorts a table's rows into cases, labels, totals and units.

    `names` gives each case's name by its row number. `columns` includes the units from any row of units.
    """

    def __init__(self, table: CaseTable, headings: Headings, score: Score) -> None:
        self._table, self._headings, self._score = table, headings, score
        self._remarked_rows: dict[str, list[int]] = defaultdict(list)
        self.columns = headings.columns
        self.names: dict[int, str] = {}
        above = table.header_row - 1
        if above in table.rows and self._has_units(table.rows[above]):
            self.columns = with_units(table, above, table.rows[above], self.columns)
        for number in table.rows:
            if number > table.header_row and (row := self.cells(number)):
                self._classify(number, row)
        if len(self.names) > MOST_CASES:
            raise InputError(TOO_MANY_CASES)
        if not self.names:
            raise InputError("has headings but no cases under them.")

    def cells(self, number: int) -> RowCells:
        """Return a row's cells, without those in columns of notes and those that are filled only by a merge."""
        row, ignored, grid = self._table.rows[number], self._headings.ignored, self._table.grid
        if grid.merged:
            ignored = ignored | {column for column in row if self._is_merged_in(number, column)}
        return {column: cell for column, cell in row.items() if column not in ignored} if ignored else row

    @property
    def remarks(self) -> list[str]:
        grid, found = self._table.grid, []
        for kind, numbers in self._remarked_rows.items():
            more = f" and {len(numbers) - _MOST_NAMED:,} more" if len(numbers) > _MOST_NAMED else ""
            found.append(f"{', '.join(map(self._describe, numbers[:_MOST_NAMED]))}{more}: {_REMARKS[kind]}")
        for number, column in self.columns.items():
            if number in grid.hidden_columns or grid.is_struck(self._table.header_row, number):
                state = "hidden" if number in grid.hidden_columns else "struck through"
                found.append(f"column {column_letters(number)} ({column.label}): {state}, but its values were used.")
        return found

    def _classify(self, number: int, row: RowCells) -> None:
        name, first = row.get(self._headings.name_column), next(iter(row.values()))
        has_number = any(map(_is_number, map(row.get, self.columns)))
        title = first if name is None else name
        if isinstance(title, str) and _TOTAL.fullmatch(title):
            self._remarked_rows["total"].append(number)
        elif not has_number and self._read_as_headings_or_units(number, row):
            return
        elif self._is_label(number, row, first):
            self._remarked_rows["label"].append(number)
        else:
            self._add_case(number, row, name)

    def _add_case(self, number: int, row: RowCells, name: Any) -> None:
        grid = self._table.grid
        if name is None or isinstance(name, Unreadable):
            text = f"row {number}"
        else:
            text = f"{name:.15g}" if isinstance(name, float) else str(name)[:1000]
        self.names[number] = text
        if len(row) == 1 and name is not None and self.columns and not _NAME_OF_BASE_CASE.search(name_key(text)):
            self._remarked_rows["empty"].append(number)
        if _STATISTIC.fullmatch(text):
            self._remarked_rows["statistic"].append(number)
        if number in grid.hidden_rows:
            self._remarked_rows["hidden"].append(number)
        if grid.struck and any(grid.is_struck(number, column) for column in row):
            self._remarked_rows["struck"].append(number)

    def _read_as_headings_or_units(self, number: int, row: RowCells) -> bool:
        """Return whether a row repeats the headings or gives units, and so is no case. Apply any units to `columns`."""
        table = self._table
        values = {column: row[column] for column in self.columns if column in row}
        if values and all(cell == table.rows[table.header_row][column] for column, cell in values.items()):
            return True
        if any("." in str(cell) and self._score({column: cell}) > 1 for column, cell in values.items()):
            raise InputError(f"{table.line(number)}: starts a second table. Give each table a file of its own.")
        words = {
            c: cell for c, cell in values.items() if self.columns[c].number and not _accepts(self.columns[c], cell)
        }
        name = str(row.get(self._headings.name_column, ""))[:40]
        is_first = not self.names and not self._remarked_rows
        is_named_units = is_first and self._headings.name_column and _NAME_OF_UNITS_ROW.fullmatch(name)
        if not (self._has_units(words) or (is_named_units and words)):
            return False
        columns = with_units(table, number, row, self.columns)
        if self.names and columns != self.columns:
            raise InputError(f"{table.line(number)}: gives units below some cases. Put it right under the headings.")
        self.columns = columns
        return True

    def _has_units(self, row: RowCells) -> bool:
        return any(self.columns[c].takes_unit(bare_unit(cell)) for c, cell in row.items() if c in self.columns)

    def _is_label(self, number: int, row: RowCells, first: Any) -> bool:
        """Whether a row is one piece of text that lies outside the values, spans them, or looks like a heading."""
        if not isinstance(first, str) or (len(row) > 1 and not self._table.grid.merged):
            return False
        origins = {self._table.grid.origin(number, column) for column in row}
        column = next(iter(row))
        if len(origins) > 1 or (
            column in self.columns and (_is_number(first) or _accepts(self.columns[column], first))
        ):
            return False
        is_outside = column < min(self._table.rows[self._table.header_row])
        return len(row) > 1 or is_outside or bool(_LABEL.fullmatch(first))

    def _is_merged_in(self, number: int, column: int) -> bool:
        """Whether a merge extends into this cell from the headings, or sideways into a column with no heading."""
        top, left = self._table.grid.origin(number, column)
        has_heading = column in self.columns or column == self._headings.name_column
        return top <= self._table.header_row or (left != column and not has_heading)

    def _describe(self, number: int) -> str:
        first = self.names.get(number) or next(iter(self.cells(number).values()))
        return f"{self._table.line(number)} ({shown(first)})"


def _is_number(cell: Any) -> bool:
    return bool(_NUMBER.match(cell)) if isinstance(cell, str) else cell is not None


def _accepts(column: Column, cell: Any) -> bool:
    with suppress(InputError):
        column.spec.parse(cell)
        return True
    return False
