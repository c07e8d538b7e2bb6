"""Reading a design from the tables that were found in a workbook."""

from typing import Any

from cryosheet.design import Design
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.synonyms import mentions
from cryosheet.design.tables.cells import CellTable, lone_texts
from cryosheet.design.tables.headings import is_group_row, is_heading_row, is_length_unit, section_titled
from cryosheet.design.tables.reader import design_from_readings, read_cell_table
from cryosheet.design.tables.unit_notes import units_noted
from cryosheet.design.vocabulary import OPTIONAL_WORDS, RETIRED_WORDS
from cryosheet.errors import InputError, listed
from cryosheet_workbooks.designs.formats.grid import Percentage
from cryosheet_workbooks.designs.tables_extent import FoundTable, any_holds
from cryosheet_workbooks.designs.tables_findings import columns_left_out, findings_on_tables
from cryosheet_workbooks.designs.user_workbook import UserWorkbook

_NOTE_WITHIN = 3  # a note applies to a table within this many rows


def read_tables(tables: list[FoundTable], workbook: UserWorkbook) -> Design:
    """Return the design, with findings on the cells around its tables."""
    for section, kind in SECTIONS.items():
        found = [table for table in tables if table.section == section]
        if len(found) > 1 and not _are_one_split_table(found):
            raise InputError(f"{found[0].place} and {found[1].place} both start a table of {section}s. Retitle one.")
        if kind.least and not found:
            title = kind.plural.capitalize()
            raise InputError(f"has no table of {kind.plural}. Write {title} over it, and head its columns with fields.")
    try:
        cells = [CellTable(t.section, _rows_of(t, tables), t.grid.place, _notes_for(t)) for t in tables]
        design = design_from_readings([read_cell_table(table) for table in cells])
    except InputError as error:
        lines = str(error).splitlines()
        if "is missing" in str(error) or "is needed" in str(error):  # the field may be in a column that was left out
            lines += map(str, columns_left_out(tables))
        raise InputError(listed(lines)) from None
    return design.with_remarks(*design.remarks, *findings_on_tables(design, tables, workbook))


def _are_one_split_table(tables: list[FoundTable]) -> bool:
    """Whether these are paths that are spread over several tables, as with a sheet for each kind."""
    is_version = (mentions(f"{RETIRED_WORDS}, {OPTIONAL_WORDS}, case, copy", table.grid.name) for table in tables)
    names = [name for table in tables for name in table.names()]
    is_plain = any(table.section != "path" or table.has_plain_title for table in tables)
    return not is_plain and not any(is_version) and len(names) == len(set(names))


def _notes_for(table: FoundTable) -> list[str]:
    """Return the table's title and the lone texts near it. For paths, a note on lengths may be anywhere on a sheet."""
    rows, top = table.grid.stored, table.rows[0]
    near = lone_texts({n: rows[n] for n in range(top - _NOTE_WITHIN, table.rows[-1] + _NOTE_WITHIN + 1) if n in rows})
    anywhere = lone_texts(rows) if table.section == "path" else []
    on_sizes = [text for text in anywhere if any(is_length_unit(note.unit) for note in units_noted(text))]
    over = (cell for number in range(top - 2, top) for cell in table.cells(number).values())
    titles = [cell for cell in (table.title, *over) if section_titled(cell) == table.section]
    return [*titles, *(text for text in (*near, *on_sizes) if not section_titled(text))]


def _rows_of(table: FoundTable, tables: list[FoundTable]) -> dict[int, dict[int, Any]]:
    """Return the table's rows, with the units, group headings and labels around it that say how to read them."""
    grid, top, left = table.grid, table.rows[0], table.columns.start
    rows = {number: cells for number in table.rows if (cells := _cells_as_shown(table, number))}
    over = table.cells(top - 1)
    if over and not any_holds(tables, grid, top - 1, min(over)):
        is_label = len(over) == 1 and not section_titled(*over.values()) and is_heading_row("path", table.cells(top))
        if is_label or is_group_row(table.section, over, table.cells(top)):
            rows[top - 1] = over
    for number, row in grid.stored.items():
        column, text = next(iter(row.items()))
        is_in_margin = len(row) == 1 and top < number < table.rows[-1] and column < left
        if is_in_margin and isinstance(text, str) and mentions(RETIRED_WORDS, text):
            rows[number] = {left: text}
    return dict(sorted(rows.items()))


def _cells_as_shown(table: FoundTable, number: int) -> dict[int, Any]:
    """Return a row's cells as the user sees them, with the percent sign or unit that a number format shows."""
    grid, cells = table.grid, table.cells(number)
    if grid.merged:  # a heading may be merged down beside a row of units or subheadings
        tops = {column: grid.origin(number, column)[0] for column in cells}
        above = set(tops.values()).intersection(table.rows) - {number}
        heading_rows = {top for top in above if is_heading_row(table.section, table.cells(top))}
        cells = {column: cell for column, cell in cells.items() if tops[column] not in heading_rows}
    for column, cell in cells.items():
        if isinstance(cell, Percentage):
            cells[column] = cell.as_typed
        elif suffix := grid.suffixes.get((number, column)):
            cells[column] = f"{cell!r} {suffix}"
    return cells
