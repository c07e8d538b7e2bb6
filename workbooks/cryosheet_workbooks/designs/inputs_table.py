"""Finding the table of inputs in a workbook: its sheet, its heading row and its columns."""

from typing import Any, NamedTuple

from cryosheet.core.names import name_key
from cryosheet.errors import InputError, shown
from cryosheet_workbooks.designs.formats.grid import Grid, PartlyStruck
from cryosheet_workbooks.designs.user_workbook import UserWorkbook

SHEET = "Inputs"
COLUMNS = ("Section", "Field", "Value", "Unit", "Tolerance")
IN_SI, AS_SOLVED = "In SI", "As solved"
NO_TOLERANCE = "–"
_REQUIRED = COLUMNS[:4]
_HEADING_BY_KEY = {name_key(column): column for column in (*COLUMNS, IN_SI, AS_SOLVED)}


class InputsTable(NamedTuple):
    """The place of the table on its sheet. `columns` has the column of each heading of COLUMNS that is present.

    `as_solved_column` is where a report records each input as it was solved, or 0 if there is no such column.
    """

    grid: Grid
    heading_row: int
    columns: dict[str, int]
    is_in_report: bool
    as_solved_column: int

    def place(self, row: int, heading: str) -> str:
        return self.grid.place(row, self.columns[heading])

    def as_solved(self, row: int) -> Any:
        """Return what a report recorded of the input in this row, or None."""
        return self.grid.stored.get(row, {}).get(self.as_solved_column)


def find_inputs(workbook: UserWorkbook) -> InputsTable | None:
    """Return the table on the sheet named Inputs, or else on the only sheet with its headings, or else None."""
    named = [name for name in workbook.sheets if name_key(name) == name_key(SHEET)]
    named = [name for name in named if name in workbook.visible_sheets] or named
    found = [SHEET] if SHEET in named else named
    if not any(_heading_row(workbook.grid(name)) for name in found):
        others = [name for name in workbook.visible_sheets if _heading_row(workbook.grid(name))]
        if found and (error := _missing_heading_error(workbook.grid(found[0]))):
            raise InputError(error)
        # Of a report's renamed sheet and its copies, the one that the formulas read is the design.
        read_by_formulas = workbook.named_ranges.get("values", "").rpartition("!")[0].strip("'")
        found = [read_by_formulas] if read_by_formulas in others else others
    if len(found) > 1:
        raise InputError(f"has designs on the sheets {', '.join(map(shown, found))}. Name the one to use {SHEET}.")
    if not found:
        return None
    grid = workbook.grid(found[0])
    row = _heading_row(grid)
    places = heading_columns(grid.stored[row])
    return InputsTable(grid, row, _table_columns(grid, row, places), IN_SI in places, places.get(AS_SOLVED, [0])[0])


def heading_columns(row: dict[int, Any]) -> dict[str, list[int]]:
    """Return the columns in which each heading of the Inputs sheet stands in this row."""
    places: dict[str, list[int]] = {}
    for column, cell in sorted(row.items()):
        text = cell.text if isinstance(cell, PartlyStruck) else cell
        if isinstance(text, str) and (heading := _HEADING_BY_KEY.get(name_key(text[:40]))):
            places.setdefault(heading, []).append(column)
    return places


def _heading_row(grid: Grid) -> int:
    return next((n for n, row in grid.stored.items() if heading_columns(row).keys() >= set(_REQUIRED)), 0)


def _missing_heading_error(grid: Grid) -> str:
    """Return the error for a row that has all of the headings but one, or an empty string if there is no such row."""
    for number, row in grid.stored.items():
        if len(missing := [column for column in _REQUIRED if column not in heading_columns(row)]) == 1:
            return f"{grid.place(number, min(row))}: this row of headings has no {missing[0]}. Type it over its column."
    return ""


def _table_columns(grid: Grid, row: int, places: dict[str, list[int]]) -> dict[str, int]:
    """Return the column of each heading. Of a repeated heading, take the one in an unbroken run of all headings."""
    starts = [left for left in places["Section"] if all(left + n in places[c] for n, c in enumerate(_REQUIRED))]
    columns = {}
    for offset, heading in enumerate(COLUMNS):
        found = places.get(heading, [])
        if len(starts) == 1 and starts[0] + offset in found:
            found = [starts[0] + offset]
        if len(found) > 1:
            first, second = (grid.place(row, column) for column in found[:2])
            raise InputError(f"{first} and {second} are both headed {heading}. Rename the one that is not to be read.")
        if found:
            columns[heading] = found[0]
    return columns
