"""Findings on a workbook's tables: cells that count although they are hidden, and cells nearby that do not count."""

from collections.abc import Iterator
from itertools import islice

from cryosheet.core.cautions import Level
from cryosheet.design import Design
from cryosheet.design.addresses import comparable_name
from cryosheet.design.parts.sections import PART_TYPES
from cryosheet.design.problems import Finding
from cryosheet.design.synonyms import is_listed, kinds_called, mentions
from cryosheet.design.tables.cells import is_numeric
from cryosheet.design.tables.headings import has_unit, is_heading_row, read_heading
from cryosheet.design.vocabulary import MARGIN_WORDS, SERIAL_HEADINGS, TOTAL_WORDS
from cryosheet.errors import shown
from cryosheet_workbooks.designs.formats.grid import Grid
from cryosheet_workbooks.designs.tables_extent import FoundTable, any_holds, name_set
from cryosheet_workbooks.designs.tables_finder import copies_of_paths, untitled_tables
from cryosheet_workbooks.designs.user_workbook import UserWorkbook

_MOST_STRAY_PATHS = 10
_OUTSIDE = "outside the table"
_ENLARGE = "To count it, move it into the table or make the table larger."


def findings_on_tables(design: Design, tables: list[FoundTable], workbook: UserWorkbook) -> Iterator[Finding]:
    for table in tables:
        yield from _hidden_or_struck(table)
    yield from columns_left_out(tables)
    rows_outside = (*_stray_paths(design, tables, workbook), *_rows_left_out(tables))
    yield from {finding.place: finding for finding in rows_outside}.values()  # one finding for each row
    read, *further = (table for table in tables if table.section == "path")
    yield from _margins_left_out(read.grid, tables)
    for table in further:
        reason = f"these paths are counted together with those at {read.place}."
        yield Finding(table.place, "several tables", reason, 'To read one table alone, title it "Paths".')
    if copies := copies_of_paths(tables, workbook):
        reason = f"this table of paths is not read: the design is the one at {read.place}."
        yield Finding(copies[0].place, _OUTSIDE, reason, "Keep one design to a workbook.", Level.LIKELY_FAULT)


def _hidden_or_struck(table: FoundTable) -> Iterator[Finding]:
    for number in table.rows[1:]:
        for rule, state, test in (
            ("hidden input", "hidden", table.grid.is_hidden),
            ("struck-through input", "struck through", table.grid.is_struck),
        ):
            if marked := [column for column in table.cells(number) if test(number, column)]:
                reason, remedy = f"this cell is {state}, and still counts.", "To leave it out, clear it."
                yield Finding(table.grid.place(number, marked[0]), rule, reason, remedy, Level.LIKELY_FAULT)


def columns_left_out(tables: list[FoundTable]) -> Iterator[Finding]:
    """Report each column that touches a table and holds a field, numbers or units."""
    for table in tables:
        for column in (table.columns.start - 1, table.columns.stop):
            grid, is_right = table.grid, column == table.columns.stop
            cells = {
                number: grid.stored[number][column]
                for number in table.rows
                if column in grid.stored.get(number, {}) and not any_holds(tables, grid, number, column)
            }
            heading = read_heading(table.section, cells.get(table.rows[0]))
            last = read_heading(table.section, table.cells(table.rows[0]).get(column - 1))
            is_field = heading.fields and len(cells) > 1 and not is_listed(SERIAL_HEADINGS, heading.words)
            values = [n for n, cell in cells.items() if is_numeric(cell) or has_unit(table.section, last, str(cell))]
            if is_field or (is_right and values and (heading.fields or not heading.is_known)):
                number = table.rows[0] if table.rows[0] in cells else values[0]
                reason = f"the column of {shown(cells[number])} is just outside the table, and is not read."
                is_sure = is_field or isinstance(cells[values[0]], str)
                level = Level.MISSING_HEAT if is_sure else Level.LIKELY_FAULT
                yield Finding(grid.place(number, column), _OUTSIDE, reason, _ENLARGE, level)


def _rows_left_out(tables: list[FoundTable]) -> Iterator[Finding]:
    """Report a filled row just under an Excel table or a named range."""
    for table in (table for table in tables if table.is_bounded):
        cells = table.cells(number := table.rows[-1] + 1)
        if len(cells) < 2 or any_holds(tables, table.grid, number, min(cells)):
            continue
        is_total = any(isinstance(cell, str) and mentions(TOTAL_WORDS, cell) for cell in cells.values())
        if not is_total and not any(is_heading_row(section, cells) for section in PART_TYPES):
            reason = f"this row is just under the table of {table.section}s, and is not counted."
            yield Finding(table.grid.place(number, min(cells)), _OUTSIDE, reason, _ENLARGE, Level.MISSING_HEAT)


def _margins_left_out(grid: Grid, tables: list[FoundTable]) -> Iterator[Finding]:
    """Report a lone pair of cells such as "Contingency" and 20%, which its author may expect to raise every heat."""
    for number, row in grid.stored.items():
        if len(row) == 2 and not any_holds(tables, grid, number, min(row)):
            label, value = row.values()
            if isinstance(label, str) and is_numeric(value) and mentions(MARGIN_WORDS, label):
                reason = f"{shown(label)} is outside the tables, and is not applied."
                remedy = "To raise a path's heat, give it a degradation."
                yield Finding(grid.place(number, min(row)), _OUTSIDE, reason, remedy)


def _stray_paths(design: Design, tables: list[FoundTable], workbook: UserWorkbook) -> Iterator[Finding]:
    """Report rows outside the tables that name a stage and no path, and have a kind or stand under path headings."""
    stages, paths = name_set(design.stages), name_set(path.name for path in design.paths)
    unread = list(untitled_tables(workbook, ["path"], tables))

    def stray_places(grid: Grid) -> Iterator[str]:
        extents = [(set(table.rows), table.columns) for table in tables if table.grid is grid]
        for number, row in grid.stored.items():
            inside = {column for rows, columns in extents if number in rows for column in row if column in columns}
            texts = {column: cell for column, cell in row.items() if isinstance(cell, str) and column not in inside}
            if stages.isdisjoint(name_set(texts.values())) or paths & name_set(texts.values()):
                continue
            has_kind = any(kinds_called(cell) and comparable_name(cell) not in stages for cell in texts.values())
            is_headed = any_holds(unread, grid, number, min(texts)) and len(texts) > 1
            is_like_a_path = is_headed or (has_kind and len(texts) > 2 and len(row) > 3)
            is_total = not has_kind and any(mentions(TOTAL_WORDS, cell) for cell in texts.values())
            if is_like_a_path and not is_total and not is_heading_row("path", texts):
                yield grid.place(number, min(texts))

    places = (place for sheet in workbook.visible_sheets for place in stray_places(workbook.grid(sheet)))
    for place in islice(places, _MOST_STRAY_PATHS):
        reason = "this row looks like a path, but is outside the table of paths and is not counted."
        yield Finding(place, _OUTSIDE, reason, _ENLARGE, Level.LIKELY_FAULT)
