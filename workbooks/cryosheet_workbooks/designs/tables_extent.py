"""How far a table reaches on its sheet: its row of headings, its columns and its rows."""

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
        names = [("name", column) for column, heading in headings.items() if heading.may_name]
        return dict(names + [(heading.field, column) for column, heading in headings.items() if heading.field])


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
    below = grid.rows.get(top + 1, {})
    left = next((column for column in below if title_column is None or column >= title_column - 1), None)
    if left is None or left + 1 not in grid.rows[top] or not read_heading(section, below[left]).is_known:
        return None
    if grid.rows[top][left + 1] == "yes":  # our own sheet of fields, which says that a name is needed
        return None
    rows = contiguous_rows(grid, top, left)
    table = FoundTable(section, grid, rows, range(left, first_gap(grid.rows[top], left + 1)))
    return table if is_transposed(section, {number: table.cells(number) for number in rows}) else None


def contiguous_rows(grid: Grid, top: int, left: int) -> list[int]:
    """Return the rows from `top` down to a blank in the left column or the next title."""
    bottom = top + 1
    while (row := grid.stored.get(bottom, {})).get(left) is not None:
        if left + 1 not in row and name_key(str(row[left])[:40]).endswith("s") and section_titled(row[left]):
            break
        bottom += 1
    return list(range(top, bottom))


def table_headed_in(section: str, grid: Grid, number: int, title_column: int | None) -> FoundTable | None:
    """Return a table of this one row, if the row has a section's headings: under the title, or else the first ones."""
    row = grid.rows.get(number, {})
    for left in (column for column in row if column - 1 not in row):
        right = first_gap(row, left)
        table = FoundTable(section, grid, [number], range(left, right))
        is_under = right - left > 1 and (title_column is None or left - 1 <= title_column < right)
        if is_under and is_heading_row(section, table.cells(number)):
            table = table.with_right_edge(_end_past_spacers(section, row, right))
            if section != "path" or {"kind", "cold", "heat"} & table.fields().keys():
                return table
    return None


def first_gap(row: dict[int, Any], left: int) -> int:
    """Return the first blank column from `left` onward."""
    return next(column for column in count(left) if column not in row)


def _end_past_spacers(section: str, row: dict[int, Any], right: int) -> int:
    """Return the column past the last heading. A blank column is only a spacer if more fields follow, and no name."""
    for left in [column for column in row if column > right and column - 1 not in row]:
        stop = first_gap(row, left)
        headings = [read_heading(section, row[column]) for column in range(left, stop)]
        fields = [heading.field for heading in headings]
        run = {column: row[column] for column in range(left, stop)}
        is_another_table = len(run) > 1 and any(
            read_heading(other, row[left]).may_name and count_fields(other, run) > 1 for other in SECTIONS
        )
        if "name" in fields or is_another_table or (not headings[0].is_known and 2 * sum(map(bool, fields)) < len(run)):
            break
        right = stop
    return right


def with_body_rows(table: FoundTable, workbook: UserWorkbook) -> FoundTable:
    """Add each row down to the first blank one, and after that, up to the next table, each row that is a part."""
    grid, section, top = table.grid, table.section, table.rows[0]
    if section == "design":
        return table._replace(rows=[top, top + 1])
    table = _widened(table)
    other_titles = {other.plural for name, other in SECTIONS.items() if name != section}
    if section != "path":  # among paths, this word may label a group of rows
        other_titles.add("design")
    columns, rows = table.fields(), [top]
    labels: list[int] = []  # lone cells after a blank row, which belong to the table only if a part follows
    for number in (number for number in grid.rows if number > top and table.cells(number)):
        cells = table.cells(number)
        if len(cells) == 1 and str(*cells.values()).strip(" :").lower() in other_titles:
            break
        is_subheading = number == top + 1 and is_subheading_row(section, cells, table.cells(top))
        has_headings = len(cells) > 1 and not is_subheading and any(is_heading_row(s, cells) for s in PART_TYPES)
        if has_headings:  # these start another table, or else the next kind of part in this table
            above = table.cells((labels or rows)[-1])
            has_title = len(above) == 1 and bool(section_titled(*above.values()))
            repeats_title = has_title and name_key(str(*above.values())).endswith(SECTIONS[section].plural)
            further = table_headed_in(section, grid, number, table.columns[0])
            if not further or repeats_title or is_results_table(further):
                return table._replace(rows=rows[:-1] if has_title and not labels and len(rows) > 1 else rows)
            table = table.with_right_edge(max(table.columns.stop, _widened(further).columns.stop))
            columns = further.fields()
        if has_headings or number == rows[-1] + 1 or _is_part_row(table._replace(rows=rows), number, columns, workbook):
            rows += [*labels, number]
            labels = []
        elif len(cells) == 1:
            labels.append(number)
    return table._replace(rows=rows)


def _widened(table: FoundTable) -> FoundTable:
    """Add the columns on the right that hold only subheadings, or the units of the last column's values."""
    grid, top, stop = table.grid, table.rows[0], table.columns.stop
    wider = table.with_right_edge(first_gap(grid.rows.get(top + 1, {}), stop))
    if is_subheading_row(table.section, wider.cells(top + 1), table.cells(top)):
        return wider
    last = read_heading(table.section, table.cells(top).get(stop - 1))
    beside = (grid.rows[number].get(stop) for number in contiguous_rows(grid, top, table.columns.start)[1:])
    has_units = any(isinstance(cell, str) and has_unit(table.section, last, cell) for cell in beside)
    return table.with_right_edge(stop + 1) if has_units else table


def is_results_table(table: FoundTable) -> bool:
    """Whether the headings are those of DESIGN_STAGES or DESIGN_PATHS."""
    cells = table.cells(table.rows[0]).values()
    return any(str(cell).startswith(("Net heat", "Boil-off (", "Radiation (")) for cell in cells)


def _is_part_row(table: FoundTable, number: int, columns: dict[str, int], workbook: UserWorkbook) -> bool:
    """Whether a row after a blank row is one of the table's parts.

    A path has a kind or a cold end. Any other part has a new name, and shares a text with another row of the workbook.
    """
    cells, name_column = table.cells(number), columns.get("name", 0)
    if table.section == "path":
        has_kind = bool(kinds_called(str(cells.get(columns.get("kind", 0)))))
        is_margin = len(cells) == 2 and mentions(MARGIN_WORDS, str(cells[min(cells)]))
        return len(cells) > 1 and not is_margin and (has_kind or columns.get("cold", columns.get("heat")) in cells)
    if name_set([cells.get(name_column)]) <= name_set(table.cells(n).get(name_column) for n in table.rows):
        return False
    grids = map(workbook.grid, workbook.visible_sheets)
    others = (row for grid in grids for n, row in grid.stored.items() if n != number or grid is not table.grid)
    return bool(name_set(cells.values()) & name_set(cell for row in others for cell in row.values()))
