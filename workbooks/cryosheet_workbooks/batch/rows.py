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

_UNITS_WORD = r"units?|uom|einheit(en)?|unités?|unidad(es)?|单位|單位|単位|단위|ед\.? ?изм|единицы"
_NAME_OF_UNITS_ROW = re.compile(rf"\W*({_UNITS_WORD})?\W*", re.IGNORECASE)  # "Units:", "[unit]", "-" or nothing
_TOTAL_WORD = "totals?|sum|(zwischen|gesamt)?summe|gesamt|ergebnis|totale|somme|suma|[合小总総總集][計计]|итого|всего"
_TOTAL = re.compile(rf"((grand|sub)[ -]?)?({_TOTAL_WORD})\W*", re.IGNORECASE)
_STATISTIC = re.compile(r"(average|avg|mean|median|mittelwert|平均值?|среднее)\W*", re.IGNORECASE)
_COMMENT = r"(#\s|#$|//|--|==|\*\*).*"  # "# first tries", but not the name "#1"
_SUBHEADING = ".*[:：]"
_RULED_LINE = r"[\W_]{3,}"
_LABEL = re.compile(f"{_COMMENT}|{_SUBHEADING}|{_RULED_LINE}", re.DOTALL)
_NAME_OF_BASE_CASE = re.compile(
    "base|nominal|ref|original|asbuilt|asis|asdesigned|default|current|unchanged|basis|基[准準本]|標準|баз"
)
_START_OF_NUMBER = re.compile(r"[-+−.,]?\d(?! ?/ ?[^\d ])")  # but not a unit such as 1/cm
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
    """Sorts a table's rows into cases, labels, totals and units. A `number` is that of a row, counted from 1.

    `names` gives each case's name by its row. `columns` are the columns of values, with the units from any row of
    units. `score` says how much some cells look like headings.
    """

    def __init__(self, table: CaseTable, headings: Headings, score: Score) -> None:
        self._table, self._headings, self._score = table, headings, score
        self._rows_by_remark: dict[str, list[int]] = defaultdict(list)  # the keys are those of _REMARKS
        self.columns = headings.columns
        self.names: dict[int, str] = {}
        above = table.header_row - 1
        if above in table.rows and self._has_units(table.rows[above]):
            self.columns = with_units(table, above, table.rows[above], self.columns)
        for number in table.rows:
            if number > table.header_row and (row := self.cells(number)):
                self._read_row(number, row)
        if len(self.names) > MOST_CASES:
            raise InputError(TOO_MANY_CASES)
        if not self.names:
            raise InputError("has headings but no cases under them.")

    def cells(self, number: int) -> RowCells:
        """Return a row's cells, without those in columns of notes and those that are filled only by a merge."""
        row, ignored = self._table.rows[number], self._headings.ignored
        if self._table.grid.merged:
            ignored = ignored | {column for column in row if self._is_merged_in(number, column)}
        return {column: cell for column, cell in row.items() if column not in ignored} if ignored else row

    @property
    def remarks(self) -> list[str]:
        """What the user should know about rows that were passed over, and about doubtful rows and columns."""
        grid, remarks = self._table.grid, []
        for kind, numbers in self._rows_by_remark.items():
            rows = ", ".join(map(self._describe, numbers[:_MOST_NAMED]))
            if len(numbers) > _MOST_NAMED:
                rows += f" and {len(numbers) - _MOST_NAMED:,} more"
            remarks.append(f"{rows}: {_REMARKS[kind]}")
        for place, column in self.columns.items():
            if place in grid.hidden_columns or grid.is_struck(self._table.header_row, place):
                state = "hidden" if place in grid.hidden_columns else "struck through"
                remarks.append(f"column {column_letters(place)} ({column.label}): {state}, but its values were used.")
        return remarks

    def _read_row(self, number: int, row: RowCells) -> None:
        name = row.get(self._headings.name_column)
        title = _first_cell(row) if name is None else name
        if isinstance(title, str) and _TOTAL.fullmatch(title):
            self._rows_by_remark["total"].append(number)
            return
        values = {column: row[column] for column in self.columns if column in row}
        if not any(map(_is_number, values.values())):
            if self._repeats_headings(values):
                return
            self._refuse_second_table(number, values)
            if self._is_units_row(row, values):
                self._apply_units(number, row)
                return
        if self._is_label(number, row):
            self._rows_by_remark["label"].append(number)
        else:
            self._add_case(number, row, name)

    def _add_case(self, number: int, row: RowCells, name: Any) -> None:
        """Make the row a case, and note each reason to doubt that the user meant it as one."""
        grid = self._table.grid
        text = self.names[number] = _case_name(number, name)
        has_only_a_name = len(row) == 1 and name is not None
        if has_only_a_name and self.columns and not _NAME_OF_BASE_CASE.search(name_key(text)):
            self._rows_by_remark["empty"].append(number)
        if _STATISTIC.fullmatch(text):
            self._rows_by_remark["statistic"].append(number)
        if number in grid.hidden_rows:
            self._rows_by_remark["hidden"].append(number)
        if grid.struck and any(grid.is_struck(number, column) for column in row):
            self._rows_by_remark["struck"].append(number)

    def _repeats_headings(self, values: RowCells) -> bool:
        headings = self._table.rows[self._table.header_row]
        return bool(values) and all(cell == headings[column] for column, cell in values.items())

    def _refuse_second_table(self, number: int, values: RowCells) -> None:
        """Raise an error if a cell is another heading, such as "rod.length"."""
        if any("." in str(cell) and self._score({column: cell}) > 1 for column, cell in values.items()):
            raise InputError(f"{self._table.line(number)}: starts a second table. Give each table a file of its own.")

    def _is_units_row(self, row: RowCells, values: RowCells) -> bool:
        """Whether a row has units in place of numbers. If a first row is named "Units", any words are its units."""
        words = {
            column: cell
            for column, cell in values.items()
            if self.columns[column].number and not _accepts(self.columns[column], cell)
        }
        if self._has_units(words):
            return True
        name_column = self._headings.name_column
        is_first_row = not self.names and not self._rows_by_remark
        name = str(row.get(name_column, ""))[:40]
        return bool(words and is_first_row and name_column and _NAME_OF_UNITS_ROW.fullmatch(name))

    def _has_units(self, row: RowCells) -> bool:
        """Whether any cell is a unit that suits its column."""
        return any(self.columns[c].takes_unit(bare_unit(cell)) for c, cell in row.items() if c in self.columns)

    def _apply_units(self, number: int, row: RowCells) -> None:
        table = self._table
        columns = with_units(table, number, row, self.columns)
        if self.names and columns != self.columns:
            raise InputError(f"{table.line(number)}: gives units below some cases. Put it right under the headings.")
        self.columns = columns

    def _is_label(self, number: int, row: RowCells) -> bool:
        """Whether a row is one piece of text that spans columns, lies left of the table, or looks like a label."""
        grid, (column, text) = self._table.grid, next(iter(row.items()))
        if not isinstance(text, str) or (len(row) > 1 and not grid.merged):
            return False
        is_one_piece = len({grid.origin(number, each) for each in row}) == 1
        if not is_one_piece:
            return False
        is_a_value = column in self.columns and (_is_number(text) or _accepts(self.columns[column], text))
        if is_a_value:
            return False
        is_left_of_table = column < min(self._table.rows[self._table.header_row])
        return len(row) > 1 or is_left_of_table or bool(_LABEL.fullmatch(text))

    def _is_merged_in(self, number: int, column: int) -> bool:
        """Whether a merge extends into this cell from the headings, or sideways into a column with no heading."""
        top, left = self._table.grid.origin(number, column)
        has_heading = column in self.columns or column == self._headings.name_column
        return top <= self._table.header_row or (left != column and not has_heading)

    def _describe(self, number: int) -> str:
        """Name a row in a remark, as in: line 7 ("Total")."""
        title = self.names.get(number) or _first_cell(self.cells(number))
        return f"{self._table.line(number)} ({shown(title)})"


def _first_cell(row: RowCells) -> Any:
    return next(iter(row.values()))


def _case_name(number: int, cell: Any) -> str:
    """Return the name in a case's cell, or else one that is made from its row's number."""
    if cell is None or isinstance(cell, Unreadable):
        return f"row {number}"
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)[:1000]


def _is_number(cell: Any) -> bool:
    """Whether a filled cell holds anything but text, or holds text that starts with a number."""
    return not isinstance(cell, str) or bool(_START_OF_NUMBER.match(cell))


def _accepts(column: Column, cell: Any) -> bool:
    """Whether the cell is a valid value of the column's field."""
    with suppress(InputError):
        column.spec.parse(cell)
        return True
    return False
