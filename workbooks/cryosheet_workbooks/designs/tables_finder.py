"""Finding a design's tables in any workbook: Excel tables, named ranges, sheets so named, titles, or headings alone."""

import re
from collections.abc import Iterable, Iterator

from openpyxl.utils import range_boundaries

from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.tables.headings import is_heading_row, is_transposed, section_titled
from cryosheet.design.tables.matrix import stage_columns
from cryosheet_workbooks.designs import tables_extent as extent
from cryosheet_workbooks.designs.formats.grid import MOST_COLUMNS, Block, Grid
from cryosheet_workbooks.designs.tables_extent import HEADINGS_WITHIN, FoundTable, any_holds
from cryosheet_workbooks.designs.user_workbook import UserWorkbook

_RANGE = re.compile(
    r"(?:'((?:[^']|'')+)'|([^!']+))!(\$?[A-Z]+\$?\d+:\$?[A-Z]+\$?\d+|\$?[A-Z]+:\$?[A-Z]+|\$?\d+:\$?\d+)"
)
# A table of these sections is recognised with no title where it has one of these fields.
_IDENTIFYING_FIELDS = {
    "stage": {"temperature", "fluid"},
    "path": {"kind", "cold"},
    "cooler": {"model", "map"},
    "stream": {"mass_flow", "through"},
}
_REQUIRED = [name for name, section in SECTIONS.items() if section.least]


def find_tables(workbook: UserWorkbook, by_titles: bool = True) -> list[FoundTable]:
    """Return each section's tables, from the surest way of finding that gives any.

    Without `by_titles`, only names are used: those of Excel tables, ranges and sheets. Titles need every sheet read.
    """
    searches = [_excel_tables, _named_ranges, _named_sheets, *([_titled_tables] if by_titles else [])]
    found = [list(search(workbook)) for search in searches]
    tables: list[FoundTable] = []

    def add(candidates: Iterable[FoundTable]) -> None:
        settled = {table.section for table in tables}
        for table in (table for table in candidates if table.section not in settled):
            same_section = [other for other in tables if other.section == table.section]
            if not any_holds(same_section, table.grid, table.rows[0], table.columns[0]):
                tables.append(table)

    def lacking() -> list[str]:
        return [section for section in _REQUIRED if all(table.section != section for table in tables)]

    for candidates in found:  # beside "Paths", a table of "Heat loads" may hold results
        add(table for table in candidates if table.has_plain_title)
    for candidates in found:
        add(candidates)
    any_is_named = lacking() != _REQUIRED
    if not by_titles:
        return tables if any_is_named else []
    # Nothing refers to a cooler or a stream, so no error would show that its table had been missed.
    add(untitled_tables(workbook, [*lacking(), "cooler", "stream"], list(tables)))
    if lacking() != _REQUIRED:
        add(_unrecognised_tables(workbook, lacking()))
    if not any_is_named and lacking():
        return []
    copied = {table.grid.name for table in copies_of_paths(tables, workbook)}
    return [table for table in tables if table.grid.name not in copied or table.section == "stage"]


def copies_of_paths(tables: list[FoundTable], workbook: UserWorkbook) -> list[FoundTable]:
    """Return the tables of paths on other sheets. When a sheet is copied, the names stay with the original."""
    read = {table.grid.name for table in tables if table.section == "path"}
    titled = (table for table in _titled_tables(workbook) if table.section == "path" and table.has_plain_title)
    return [table for table in titled if table.grid.name not in read]


def _excel_tables(workbook: UserWorkbook) -> Iterator[FoundTable]:
    for table in workbook.tables:
        if section := section_titled(re.sub(r"^(tbl|table)_?|_?table$", "", table.name, flags=re.IGNORECASE)):
            yield _bounded_table(section, workbook.grid(table.sheet), table.block, table.name)


def _named_ranges(workbook: UserWorkbook) -> Iterator[FoundTable]:
    for name, target in workbook.named_ranges.items():
        if (section := section_titled(name)) and (match := _RANGE.fullmatch(target or "")):
            sheet = (match[1] or match[2]).replace("''", "'")
            if sheet in workbook.sheets:
                grid, (left, top, right, bottom) = workbook.grid(sheet), range_boundaries(match[3])
                block = Block(top or 1, left or 1, bottom or max(grid.rows, default=1), right or MOST_COLUMNS)
                table = _bounded_table(section, grid, block, name)
                rows = {number: table.cells(number) for number in table.rows}
                has_headings = any(is_heading_row(section, row) or stage_columns(row) for row in rows.values() if row)
                if has_headings or is_transposed(section, rows):
                    yield table


def _bounded_table(section: str, grid: Grid, block: Block, title: str) -> FoundTable:
    rows = [number for number in grid.rows if block.top <= number <= block.bottom]
    return FoundTable(section, grid, rows or [block.top], range(block.left, block.right + 1), True, title)


def _named_sheets(workbook: UserWorkbook) -> Iterator[FoundTable]:
    for name in workbook.sheets:
        if (section := section_titled(name)) and section != "design":
            grid = workbook.grid(name)
            if table := extent.first_table(section, grid, grid.rows, None, workbook):
                yield table._replace(title=name)


def _titles(workbook: UserWorkbook) -> Iterator[tuple[str, Grid, int, int]]:
    """Yield the section, sheet, row and column of each cell that may be a table's title."""
    for grid in map(workbook.grid, workbook.visible_sheets):
        for number, row in grid.stored.items():
            for column, cell in row.items():
                if (section := section_titled(cell)) and column + 1 not in row:
                    yield section, grid, number, column


def _titled_tables(workbook: UserWorkbook) -> Iterator[FoundTable]:
    for section, grid, number, column in _titles(workbook):
        if table := extent.first_table(section, grid, range(number + 1, number + HEADINGS_WITHIN), column, workbook):
            yield table._replace(title=grid.stored[number][column])


def untitled_tables(workbook: UserWorkbook, sections: list[str], known: list[FoundTable]) -> Iterator[FoundTable]:
    """Yield the tables of these sections that only their headings mark, other than the `known` tables."""
    for grid in map(workbook.grid, workbook.visible_sheets):
        for number, row in grid.stored.items():
            if sum(isinstance(cell, str) for cell in row.values()) < 2:
                continue
            for section in sections:
                table = extent.table_headed_in(section, grid, number, None)
                if not table or extent.is_results_table(table) or any_holds(known, grid, number, table.columns[0]):
                    continue
                if _IDENTIFYING_FIELDS[section] & table.fields().keys():
                    yield extent.with_body_rows(table, workbook)


def _unrecognised_tables(workbook: UserWorkbook, sections: list[str]) -> Iterator[FoundTable]:
    """Yield whatever stands under the title of each of these sections, so that an error can say what is wrong."""
    named = ((section_titled(name), workbook.grid(name), 0, 0) for name in workbook.visible_sheets)
    for section, grid, number, column in (*_titles(workbook), *named):
        under = (n for n in range(number + 1, number + HEADINGS_WITHIN) if len(grid.stored.get(n, {})) > 1)
        top = next((n for n in under if n in grid.rows), None)  # a blank merged cell may hide a whole row
        if section in sections and top:
            sections = [other for other in sections if other != section]
            left = min(grid.rows[top], key=lambda other: abs(other - column))
            columns = range(left, extent.first_gap(grid.rows[top], left))
            yield FoundTable(section, grid, extent.contiguous_rows(grid, top, left), columns)
