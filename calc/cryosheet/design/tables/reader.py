"""From tables to a checked design, with every error in one run and at its own cell."""

from collections.abc import Iterator, Mapping, Sequence
from numbers import Number
from typing import NamedTuple

from cryosheet.core.names import MOST_CHOICES
from cryosheet.design.addresses import Address, DesignFault
from cryosheet.design.fractional_counts import parse_with_fractions
from cryosheet.design.model import Design
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.design.problems import Problems
from cryosheet.design.reading import DesignError, fault_line, parse_design, part_label
from cryosheet.design.tables.blocks import split_into_blocks, with_parts_in_rows
from cryosheet.design.tables.cells import CellTable, Row, lone_texts, why_no_value
from cryosheet.design.tables.columns import ColumnReader
from cryosheet.design.tables.headings import count_fields
from cryosheet.design.tables.matrix import as_fixed_loads
from cryosheet.design.tables.part_row import PartRow
from cryosheet.design.tables.rows import RowReader
from cryosheet.design.tables.unit_notes import units_noted
from cryosheet.errors import InputError, first_few, listed, shown


class TableReading(NamedTuple):
    """What one table gives without the other tables. It may be cached, so never change a finished reading."""

    section: str
    parts: list[PartRow]
    problems: Problems
    lacks_headings: bool


def read_cell_table(table: CellTable) -> TableReading:
    """Find the table's headings, and the fields of each of its parts."""
    table = with_parts_in_rows(table)
    notes = {note for text in (*table.notes, *lone_texts(table.rows)) for note in units_noted(text)}
    table = as_fixed_loads(table)
    blocks, problems = split_into_blocks(table), Problems()
    if not blocks:
        _ask_for_headings(table, problems)
        return TableReading(table.section, [], problems, bool(problems.errors))
    row_reader = RowReader(problems)
    serials: list[float] = []
    for block in blocks:
        # A range of whole columns may also take in a table that another argument gives.
        if block.section not in ("stage", "path") or table.section in ("", block.section):
            row_reader.read(block, ColumnReader(block, serials, problems).read(notes))
    return TableReading(table.section, row_reader.parts, problems, False)


def _ask_for_headings(table: CellTable, problems: Problems) -> None:
    number, row = next(((n, row) for n, row in table.rows.items() if len(row) > 1), (0, {}))
    if row or (table.rows and table.section):
        wanted = f"the fields of each {SECTIONS[table.section].noun}" if table.section in SECTIONS else "fields"
        place = table.place(number, min(row)) if row else table.place(1, 1)
        problems.add_error(place, f"the first row must name {wanted}, such as name. {_heading_remedy(table, row)}")


def _heading_remedy(table: CellTable, row: Row) -> str:
    """Say what keeps the first row of a table from being read as its headings."""
    for cell in row.values():
        if not isinstance(cell, str | Number):
            return f"One of its cells {why_no_value(cell)}"
    if table.section and count_fields(table.section, row) > 1:
        return 'Head the column of names "name".'
    return "Take in the row of headings, or type one."


def design_from_readings(readings: Sequence[TableReading], with_fractions: bool = False) -> Design:
    """Join a design's tables, or raise one InputError with a line for each fault, which names its cell.

    Goal Seek steps through fractions. `with_fractions` lets a count be a fraction where its model allows that.
    """
    rows = _rows_by_section(readings)
    errors = [error for reading in readings for error in reading.problems.errors]
    if len(rows["design"]) > 1:
        errors.append(f"{rows['design'][1].place()}: the design's own fields take one row. Remove the others.")
    if any(reading.lacks_headings for reading in readings):
        raise InputError(listed(errors))
    for section in rows:
        for item, row in enumerate(rows[section]):
            label = part_label(section, item, row.fields)
            errors += [fault_line(row.place(word), label, word, reason) for word, reason in row.unreadable.items()]

    def locate(address: Address) -> str:
        return rows[address.section][address.item].place(address.field) if rows[address.section] else ""

    heading = rows["design"][0].fields if rows["design"] else {}
    document = heading | {section: [row.fields for row in rows[section]] for section in SECTIONS}
    try:
        design = (parse_with_fractions if with_fractions else parse_design)(document, locate)
    except DesignError as error:
        errors += _error_lines(error.faults, rows)
    if errors:
        raise InputError(listed(errors))
    findings = [finding for reading in readings for finding in reading.problems.findings]
    return design.with_remarks(*findings, *design.remarks)


def _rows_by_section(readings: Sequence[TableReading]) -> dict[str, list[PartRow]]:
    """Gather the parts of all the tables. Two ranges may overlap, so a part that both give is taken once."""
    rows: dict[str, list[PartRow]] = {section: [] for section in PART_TYPES}
    for reading in readings:
        earlier = [row.fields for section in rows if section != reading.section for row in rows[section]]
        for part in reading.parts:
            if part.section == reading.section or part.fields not in earlier:
                rows[part.section].append(part)
    return rows


def _error_lines(faults: Mapping[str, DesignFault], rows: Mapping[str, list[PartRow]]) -> Iterator[str]:
    """Yield a line for each mistake. Rows that share a mistake, such as a missing column, share a line."""
    groups: dict[object, list[DesignFault]] = {}
    for line, (address, text) in faults.items():
        if address.item >= len(rows[address.section]):  # a cooler that is named on its stage has no row
            yield line
            continue
        row = rows[address.section][address.item]
        is_missing = address.field and address.field not in row.fields
        if address.field in row.unreadable or (is_missing and row.roles.refused & row.cells.keys()):
            continue  # the table's own error covers this fault
        lacks_column = is_missing and row.column_of(address.field) is None
        if lacks_column and (unread := [shown(words) for c, words in row.roles.unread.items() if c in row.cells]):
            text += f" If the column {' or '.join(unread[:3])} holds it, head that column with the field's name."
        is_shared = lacks_column or " is not a " in text  # a name may be wrong in many rows
        key = (id(row.block), address.field, text) if is_shared else address
        groups.setdefault(key, []).append((address, text))
    for group in groups.values():
        (section, item, field), text = group[0]
        labels = [part_label(section, a.item, rows[section][a.item].fields) for a, _ in group]
        yield fault_line(rows[section][item].place(field), first_few(labels, MOST_CHOICES), field, text)
