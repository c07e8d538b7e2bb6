"""Formats that a report's formulas cannot see. Where its status line would pass them, the command must as well."""

import math
from collections.abc import Iterator
from typing import Any

from cryosheet.core.names import name_key
from cryosheet.design.parts.sections import SECTIONS
from cryosheet_workbooks.designs.grids import Dated, PartlyStruck, Percentage, UserWorkbook
from cryosheet_workbooks.designs.inputs_remarks import Remark
from cryosheet_workbooks.designs.inputs_table import InputsTable

CHECKS, WHEN_SOLVED, ROW, STATE = "Checks", "When solved", "Row", "State"
SAME, EDITED, NEW_LIMIT = "same", "edited", "new limit"
PLAIN_NUMBERS = 2, 10_000
"""Between 200% and the year 1927, a number was hardly typed as a percentage or a date."""
ONLY_WORDS = ("name", "revision", "author")


def pass_over_formats(table: InputsTable, workbook: UserWorkbook) -> Iterator[Remark]:
    """Puts what such a cell holds into the table's grid. One that may have been typed so stays unreadable."""
    grid, columns = table.grid, table.columns
    marked = [
        (number, column, cell)
        for number, row in grid.stored.items()
        for column, cell in row.items()
        if isinstance(cell, PartlyStruck | Dated | Percentage)
    ]
    if not marked:
        return
    checks, first_part = _checks(workbook), _first_part(table)
    solved = {check.get(WHEN_SOLVED) for check in checks}
    states = {check.get(ROW): check.get(STATE) for check in checks if WHEN_SOLVED in check}
    for number, column, cell in marked:
        row = grid.stored[number]
        is_words = number == table.heading_row or (number < first_part and row.get(columns["Field"]) in ONLY_WORDS)
        if isinstance(cell, PartlyStruck):
            # 400 struck out beside 350 must not become 400 350.
            if is_words or cell.text in solved or column not in (columns["Value"], columns.get("Tolerance")):
                row[column] = cell.text
                grid.struck.add((number, column))
        elif column == columns["Value"] and (isinstance(cell, Dated) or str(row.get(columns["Unit"], "%"))[0] != "%"):
            value = cell.number if isinstance(cell, Dated) else float(cell)
            if value is not None and (value < PLAIN_NUMBERS[1] if is_words else _was_passed(states.get(number), value)):
                row[column], looks = value, "date or a time" if isinstance(cell, Dated) else "percentage"
                reason = f"this is shown as a {looks}, but holds {value:g}, and counts as that."
                yield Remark(grid.place(number, column), "misleading format", reason, "Give it a plain number format.")


def _first_part(table: InputsTable) -> float:
    """The row at which the design's own fields end. A part's name, unlike the design's, bears on the results."""
    starts = ((number, row.get(table.columns["Section"], "")) for number, row in table.grid.stored.items())
    return next((n for n, cell in starts if name_key(str(getattr(cell, "text", cell))[:40]) in SECTIONS), math.inf)


def _was_passed(state: Any, value: float) -> bool:
    return state == SAME or (state in (EDITED, NEW_LIMIT) and PLAIN_NUMBERS[0] < value < PLAIN_NUMBERS[1])


def _checks(workbook: UserWorkbook) -> list[dict[str, Any]]:
    """The lines of the Checks sheet as they were last saved, each by its headings."""
    rows = list(workbook.rows(CHECKS).values()) if CHECKS in workbook.sheets else []
    headings = next((row for row in rows if WHEN_SOLVED in row.values()), {})
    return [{heading: row[column] for column, heading in headings.items() if column in row} for row in rows]
