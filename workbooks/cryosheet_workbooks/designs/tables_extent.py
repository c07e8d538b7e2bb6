"""How far a table reaches on its sheet: its row of headings, its columns and its rows.

Rows and columns are counted from 1. A `title_column` is the column of the table's title, or None if it has none.
"""

from collections.abc import Collection, Iterable
from itertools import count
from typing import Any, NamedTuple

from cryosheet.core.names import name_key
from cryosheet.design.addresses import comparable_name
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.design.synonyms import kinds_called, mentions
from cryosheet.design.tables.headings import (
    count_fields,
    has_unit,
    is_heading_row,
    is_subheading_row,
    is_transposed,
    read_heading,
    section_of_title_row,
    section_titled,
)
from cryosheet.design.vocabulary import MARGIN_WORDS
from cryosheet_workbooks.designs.formats.grid import Grid
from cryosheet_workbooks.designs.user_workbook import UserWorkbook

HEADINGS_WITHIN = 5
"""The headings are sought within this many rows of their title."""


class FoundTable(NamedTuple):
    """One table: the rows that are its own, and the columns that they span.

    `is_bounded` is true of an Excel table or a named range. `title` is its name, its sheet's name or its title cell.
    """

    section: str
    grid: Grid
    rows: list[int]
    columns: range
    is_bounded: bool = False
    title: str = ""

    @property
    def has_plain_title(self) -> bool:
        """Whether the table is titled "Paths" or "Heat paths", say, rather than "Heat loads" or not at all."""
        return self.section in self.title.lower()

    @property
    def place(self) -> str:
        return self.grid.place(self.rows[0], self.columns[0])

    def cells(self, number: int) -> dict[int, Any]:
        """Return a row's cells. A label that is merged across the table from its left edge is given once."""
        grid = self.grid
        cells = {column: cell for column, cell in grid.rows.get(number, {}).items() if column in self.columns}
        if len(cells) < 2 or not grid.merged:
            return cells
        first = min(cells)
        origin = grid.origin(number, first)
        return {c: cell for c, cell in cells.items() if c == first or grid.origin(number, c) != origin}

    def with_right_edge(self, stop: int) -> "FoundTable":
        """Return the table with `stop` as the first column past its right edge."""
        return self._replace(columns=range(self.columns.start, stop))

    def names(self) -> set[str]:
        """Return the names of the table's parts, as `comparable_name` spells them."""
        column = self.fields().get("name", 0)
        return name_set(self.cells(number).get(column) for number in self.rows[1:]) - {"total"}

    def fields(self) -> dict[str, int]:
        """Return the column of each field in the table's first row."""
        headings = {column: read_heading(self.section, cell) for column, cell in self.cells(self.rows[0]).items()}
        fields = {heading.field: column for column, heading in headings.items() if heading.field}
        may_name = [column for column, heading in headings.items() if heading.may_name]
        if may_name:
            fields.setdefault("name", may_name[-1])
        return fields


def any_holds(tables: Iterable[FoundTable], grid: Grid, row: int, column: int) -> bool:
    """Whether the cell lies within one of these tables."""
    return any(t.grid is grid and column in t.columns and t.rows[0] <= row <= t.rows[-1] for t in tables)


def name_set(cells: Iterable[Any]) -> set[str]:
    """Return the cells that hold text, as `comparable_name` spells them."""
    return {comparable_name(cell) for cell in cells if isinstance(cell, str)}


def first_table(
    section: str, grid: Grid, numbers: Collection[int], title_column: int | None, workbook: UserWorkbook
) -> FoundTable | None:
    """Return the first table that starts in one of these rows, whether its parts are in columns or in rows."""
    tops = [number for number in numbers if number in grid.stored][:HEADINGS_WITHIN]
    for top in tops:
        if table := _transposed_table(section, grid, top, title_column):
            return table
    for top in numbers:
        if table := table_headed_in(section, grid, top, title_column):
            return with_body_rows(table, workbook)
    return None


def _transposed_table(section: str, grid: Grid, top: int, title_column: int | None) -> FoundTable | None:
    """Return the table whose parts' names are in row `top`, if its fields run down the column to their left."""
    names, below = grid.rows.get(top, {}), grid.rows.get(top + 1, {})
    left = next((column for column in below if title_column is None or column >= title_column - 1), None)
    if left is None or left + 1 not in names or not read_heading(section, below[left]).is_known:
        return None
    if names[left + 1] == "yes":  # our own sheet of fields, which says that a name is needed
        return None
    rows = contiguous_rows(grid, top, left)
    table = FoundTable(section, grid, rows, range(left, first_gap(names, left + 1)))
    return table if is_transposed(section, {number: table.cells(number) for number in rows}) else None


def contiguous_rows(grid: Grid, top: int, left: int) -> list[int]:
    """Return the rows from `top` down to a blank in the left column or the next title."""
    rows = [top]
    for number in count(top + 1):
        row = grid.stored.get(number, {})
        if left not in row or (left + 1 not in row and _is_plural_title(row[left])):
            break
        rows.append(number)
    return rows


def _is_plural_title(cell: Any) -> bool:
    """Whether the cell is a title such as "Coolers". In the singular, the same word may be a field."""
    return bool(section_titled(cell)) and name_key(cell[:40]).endswith("s")


def table_headed_in(section: str, grid: Grid, number: int, title_column: int | None) -> FoundTable | None:
    """Return a table of this one row, if the row has a section's headings: under the title, or else the first ones."""
    row = grid.rows.get(number, {})
    for run in _filled_runs(row):
        is_under_title = title_column is None or run.start - 1 <= title_column < run.stop
        table = FoundTable(section, grid, [number], run)
        if len(run) > 1 and is_under_title and is_heading_row(section, table.cells(number)):
            table = table.with_right_edge(_edge_past_spacers(section, row, run.stop))
            if section != "path" or {"kind", "cold", "heat"} & table.fields().keys():
                return table
    return None


def first_gap(row: dict[int, Any], left: int) -> int:
    """Return the first blank column from `left` onward."""
    return next(column for column in count(left) if column not in row)


def _filled_runs(row: dict[int, Any]) -> list[range]:
    """Return each run of columns that has no blank cell.

    >>> _filled_runs({1: "name", 2: "kind", 4: "heat"})
    [range(1, 3), range(4, 5)]
    """
    return [range(column, first_gap(row, column)) for column in row if column - 1 not in row]


def _edge_past_spacers(section: str, row: dict[int, Any], edge: int) -> int:
    """Move a table's right edge past each blank column that is only a spacer between its headings."""
    for run in _filled_runs(row):
        if run.start > edge:
            if not _are_more_headings(section, {column: row[column] for column in run}):
                break
            edge = run.stop
    return edge


def _are_more_headings(section: str, cells: dict[int, Any]) -> bool:
    """Whether the cells after a blank column head more of the same table, rather than another table or a note."""
    headings = [read_heading(section, cell) for cell in cells.values()]
    if any(heading.field == "name" for heading in headings):
        return False
    first_cell = cells[min(cells)]
    if any(read_heading(other, first_cell).may_name and count_fields(other, cells) > 1 for other in SECTIONS):
        return False
    field_count = sum(bool(heading.field) for heading in headings)
    return headings[0].is_known or field_count >= len(cells) / 2


def with_body_rows(table: FoundTable, workbook: UserWorkbook) -> FoundTable:
    """Extend a table of one row of headings downwards, until the next table starts.

    Every row before the first blank row belongs to the table. After a blank row, only parts and their labels do.
    """
    grid, section, top = table.grid, table.section, table.rows[0]
    if section == "design":
        return table._replace(rows=[top, top + 1])
    table = _widened(table)
    rows, field_columns = [top], table.fields()
    labels: list[int] = []  # rows of one cell after a blank row, which belong to the table only if a part follows
    for number in grid.rows:
        if number <= top or not (cells := table.cells(number)):
            continue
        if _is_title_of_another_section(section, cells):
            break
        if _has_new_headings(table, number):
            title = _title_in(table.cells(labels[-1] if labels else rows[-1]))
            next_block = table_headed_in(section, grid, number, table.columns[0])
            if not next_block or is_results_table(next_block) or name_key(title).endswith(SECTIONS[section].plural):
                # The headings start another table, to which any title over them belongs.
                if title and not labels and len(rows) > 1:
                    rows.pop()
                break
            # The headings start the next kind of part in this table.
            table = table.with_right_edge(max(table.columns.stop, _widened(next_block).columns.stop))
            field_columns = next_block.fields()
        elif number > rows[-1] + 1 and not _is_part_row(table._replace(rows=rows), number, field_columns, workbook):
            if len(cells) == 1:
                labels.append(number)
            continue
        rows += [*labels, number]
        labels = []
    return table._replace(rows=rows)


def _is_title_of_another_section(section: str, cells: dict[int, Any]) -> bool:
    """Whether the row holds only a word such as "Coolers". Among paths, "Design" may label a group of rows."""
    if len(cells) != 1:
        return False
    text = str(*cells.values()).strip(" :").lower()
    if text == "design":
        return section != "path"
    return any(text == other.plural for name, other in SECTIONS.items() if name != section)


def _title_in(cells: dict[int, Any]) -> str:
    """Return a row's only cell if that cell names a section, and otherwise an empty string."""
    return str(*cells.values()) if section_of_title_row(cells) else ""


def _has_new_headings(table: FoundTable, number: int) -> bool:
    """Whether a row holds headings of any section, other than subheadings of the table's first row."""
    top, cells = table.rows[0], table.cells(number)
    if len(cells) == 1 or (number == top + 1 and is_subheading_row(table.section, cells, table.cells(top))):
        return False
    return any(is_heading_row(section, cells) for section in PART_TYPES)


def _widened(table: FoundTable) -> FoundTable:
    """Add the columns on the right that hold only subheadings, or the units of the last column's values."""
    grid, top, edge = table.grid, table.rows[0], table.columns.stop
    as_wide_as_second_row = table.with_right_edge(first_gap(grid.rows.get(top + 1, {}), edge))
    if is_subheading_row(table.section, as_wide_as_second_row.cells(top + 1), table.cells(top)):
        return as_wide_as_second_row
    last_heading = read_heading(table.section, table.cells(top).get(edge - 1))
    beside = (grid.rows.get(number, {}).get(edge) for number in contiguous_rows(grid, top, table.columns.start)[1:])
    has_units = any(isinstance(cell, str) and has_unit(table.section, last_heading, cell) for cell in beside)
    return table.with_right_edge(edge + 1) if has_units else table


def is_results_table(table: FoundTable) -> bool:
    """Whether the headings are those of DESIGN_STAGES or DESIGN_PATHS."""
    cells = table.cells(table.rows[0]).values()
    return any(str(cell).startswith(("Net heat", "Boil-off (", "Radiation (")) for cell in cells)


def _is_part_row(table: FoundTable, number: int, field_columns: dict[str, int], workbook: UserWorkbook) -> bool:
    """Whether a row after a blank row is one of the table's parts.

    Any part but a path must have a new name, and share a text with another row, as a stage does with its paths.
    """
    cells = table.cells(number)
    if table.section == "path":
        return _is_path_row(cells, field_columns)
    name_column = field_columns.get("name", 0)
    names_above = name_set(table.cells(above).get(name_column) for above in table.rows)
    new_name = name_set([cells.get(name_column)]) - names_above
    return bool(new_name and name_set(cells.values()) & _texts_elsewhere(workbook, table.grid, number))


def _is_path_row(cells: dict[int, Any], field_columns: dict[str, int]) -> bool:
    """Whether the row has a kind or a cold end, or else a heat in a table with no cold ends. A margin is no path."""
    if len(cells) == 1 or (len(cells) == 2 and mentions(MARGIN_WORDS, str(cells[min(cells)]))):
        return False
    kind = cells.get(field_columns.get("kind", 0))
    needed_column = field_columns.get("cold") or field_columns.get("heat")
    return bool(kinds_called(str(kind))) or needed_column in cells


def _texts_elsewhere(workbook: UserWorkbook, own_grid: Grid, own_row: int) -> set[str]:
    """Return the texts of every row but this one, on all the visible sheets."""
    texts: set[str] = set()
    for grid in map(workbook.grid, workbook.visible_sheets):
        for number, row in grid.stored.items():
            if grid is not own_grid or number != own_row:
                texts |= name_set(row.values())
    return texts
