"""Splitting a table into blocks: a row of headings each, with the rows under it."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from cryosheet.design import vocabulary
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.design.synonyms import is_listed
from cryosheet.design.tables.cells import CellTable, Row, is_all_text, is_not_given, lone_texts, transposed
from cryosheet.design.tables.headings import (
    ColumnHeading,
    count_fields,
    is_group_row,
    is_heading_row,
    is_subheading_row,
    is_transposed,
    is_units_row,
    read_heading,
    section_of_title_row,
    under_groups,
    units_in,
    with_name_corner,
)

LONGEST_LABEL = 80
"""Longer text that is alone in its row is an explanation, which is ignored."""


@dataclass
class HeadedBlock:
    """A row of headings and the rows that belong to it. Rows are given by their numbers in the table.

    `top` is the row of headings, `body` are the rows under it, and `above` are the labels and titles over it.
    """

    table: CellTable
    section: str
    top: int
    above: list[int]
    body: list[int] = field(default_factory=list)
    headings: dict[int, ColumnHeading] = field(default_factory=dict)

    @property
    def body_rows(self) -> list[Row]:
        return [self.table.rows[number] for number in self.body]

    def filled_columns(self) -> dict[int, list[Any]]:
        """Return the given cells of each column, from the rows that hold more than a label."""
        columns: dict[int, list[Any]] = {column: [] for column in self.headings}
        for row in self.body_rows:
            for column, cell in row.items():
                if len(row) > 1 and not is_not_given(cell):
                    columns.setdefault(column, []).append(cell)
        return dict(sorted(columns.items()))


def with_parts_in_rows(table: CellTable) -> CellTable:
    """Transpose a table that has a column for each part, and drop its column of remarks. Return any other as it is."""
    title_row = next((number for number, row in table.rows.items() if section_of_title_row(row)), 0)
    section = table.section or section_of_title_row(table.rows.get(title_row, {}))
    rows = dict(table.rows)
    if title_row == min(rows, default=None):
        del rows[title_row]
    if not section or not is_transposed(section, rows):
        return table
    (top, headings), *others = transposed(rows).items()
    with_names = with_name_corner(section, headings, rows)
    name_column = next((column for column, cell in with_names.items() if read_heading(section, cell).may_name), 0)
    parts = {n: row for n, row in others if not is_listed(vocabulary.REMARK_WORDS, str(row.get(name_column)))}
    units = {n: row for n, row in parts.items() if is_listed("unit", str(row.get(name_column)))}
    notes = [*table.notes, *lone_texts(table.rows)]
    return CellTable(section, {top: with_names, **units, **parts}, lambda row, column: table.place(column, row), notes)


def split_into_blocks(table: CellTable) -> list[HeadedBlock]:
    """Start a block at each row of headings. The labels and group headings just before that row are `above` it."""
    rows = [(number, row) for number, row in table.rows.items() if not _is_explanation(row)]
    blocks: list[HeadedBlock] = []
    before_first_block: list[int] = []
    titled_section = ""
    for (number, row), (_, next_row) in pairwise([*rows, (0, {})]):
        last = blocks[-1] if blocks else None
        named = section_of_title_row(row)
        if named and next_row and (last is None or is_heading_row(named, next_row)):
            titled_section = named
        elif section := _section_of_headings(table, row, titled_section, last):
            above = _take_rows_above(last, section, row) if last else before_first_block
            blocks.append(HeadedBlock(table, section, number, above))
            titled_section = ""
        else:
            (last.body if last else before_first_block).append(number)
    for block in blocks:
        _read_headings(block)
    return blocks


def _is_explanation(row: Row) -> bool:
    return len(row) == 1 and all(isinstance(cell, str) and len(cell) > LONGEST_LABEL for cell in row.values())


def _section_of_headings(table: CellTable, row: Row, titled_section: str, last: HeadedBlock | None) -> str:
    """Return the section whose headings this row holds, or an empty string if it is no row of headings."""
    if last and not titled_section and not is_all_text(row):
        return ""
    optional = [section for section in PART_TYPES if section == "design" or not SECTIONS[section].least]
    section = titled_section or table.section or max(optional, key=lambda other: count_fields(other, row))
    headings = [read_heading(section, cell) for cell in row.values()]
    if last is None or titled_section:
        return section if is_heading_row(section, row) or any(heading.field == "name" for heading in headings) else ""
    if any(not heading.is_known and re.search(r"\d", heading.words) for heading in headings):
        return ""
    if not last.body and is_subheading_row(last.section, row, table.rows[last.top]):
        return ""
    return section if is_heading_row(section, row) and (len(row) > 1 or not table.section) else ""


def _take_rows_above(last: HeadedBlock, section: str, headings: Row) -> list[int]:
    """Remove from the end of the last block the group headings and labels that belong to these new headings."""
    rows = last.table.rows
    above: list[int] = []
    if last.body and is_group_row(section, rows[last.body[-1]], headings):
        above.append(last.body.pop())
    while last.section == "path" and last.body and len(rows[last.body[-1]]) == 1:
        above.insert(0, last.body.pop())
    return above


def _read_headings(block: HeadedBlock) -> None:
    """Combine the row of headings with the group headings, subheadings and units over and under it."""
    section, rows = block.section, block.table.rows
    top = rows[block.top]
    headings = {column: read_heading(section, cell) for column, cell in top.items()}
    units: Row = {}
    if block.above and is_group_row(section, rows[block.above[-1]], top):
        over = rows[block.above.pop()]
        if is_units_row(section, over, headings):
            units = over
        else:
            headings = under_groups(section, top, over)
    under = rows[block.body[0]] if block.body else {}
    if not is_units_row(section, under, headings) and is_subheading_row(section, under, top):
        block.body.pop(0)
        headings = dict(sorted((headings | under_groups(section, under, top)).items()))
    if block.body and is_units_row(section, rows[block.body[0]], headings):
        units = {**units, **rows[block.body.pop(0)]}
    for column, unit in units_in(units).items():
        if column in headings:
            headings[column] = headings[column]._replace(unit=unit)
    block.headings = headings
