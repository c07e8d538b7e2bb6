"""Findings on an Inputs sheet: cells that count although hidden, and cells that look like inputs but do not."""

from cryosheet.core.names import name_key
from cryosheet.design.parts.sections import PART_TYPES
from cryosheet.design.problems import Problems
from cryosheet.design.synonyms import known_fields
from cryosheet_workbooks.designs.inputs_table import COLUMNS, InputsTable, heading_columns


def check_hidden_or_struck(table: InputsTable, label: str, rows: dict[str, int], problems: Problems) -> None:
    """Report a part's rows that are hidden or struck through. `rows` has the row of each field that has a value."""
    grid, columns = table.grid, table.columns.values()
    hidden = [field for field, row in rows.items() if row in grid.hidden_rows]
    struck = [field for field, row in rows.items() if any(grid.is_struck(row, column) for column in columns)]
    for fields, rule, state in ((hidden, "hidden input", "hidden"), (struck, "struck-through input", "struck through")):
        if fields:
            subject = label if len(fields) == len(rows) else f"{', '.join(fields)} of {label}"
            place, reason = table.place(rows[fields[0]], "Field"), f"{subject} is {state}, and still counts."
            problems.add_finding(place, rule, reason, "To leave it out, delete its rows.")


def check_sheet(table: InputsTable, problems: Problems) -> None:
    """Report hidden columns, repeated headings, and inputs that stand outside the table."""
    grid, top = table.grid, table.heading_row
    for heading, columns in heading_columns(grid.stored[top]).items():
        if heading not in COLUMNS:
            continue
        if table.columns[heading] in grid.hidden_columns:
            reason = f"the {heading} column is hidden, and still counts."
            problems.add_finding(table.place(top, heading), "hidden input", reason, "Unhide it, and check it.")
        for column in columns:
            if column != table.columns[heading]:
                reason = f"this {heading} column is not read; the table's own is at {table.place(top, heading)}."
                problems.add_finding(grid.place(top, column), "outside the table", reason, "Give it another heading.")
    strays = _stray_field_cells(table)
    for row, column in sorted(strays):
        if (row - 1, column) not in strays and (row + 1, column) in strays:  # the first of two or more
            reason = "these cells look like inputs, but stand outside the table and are not counted."
            remedy = "To count them, move them under the last row, in the table's own columns."
            problems.add_finding(grid.place(row, column), "outside the table", reason, remedy)


def _stray_field_cells(table: InputsTable) -> set[tuple[int, int]]:
    """Return the row and column of each field's name that has a value beside it, but is outside the table."""
    fields = {key for section in PART_TYPES for key in known_fields(section)}
    return {
        (number, column)
        for number, row in table.grid.stored.items()
        for column, text in row.items()
        if (column != table.columns["Field"] or number < table.heading_row)
        and column + 1 in row
        and isinstance(text, str)
        and name_key(text[:40]) in fields
    }
