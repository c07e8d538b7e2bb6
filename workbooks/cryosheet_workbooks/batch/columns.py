"""What each column of a case table changes, and in which unit."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from cryosheet.core.names import name_key
from cryosheet.design import Design
from cryosheet.design.addresses import Address
from cryosheet.design.interpreting import fields_meant
from cryosheet.design.synonyms import heads_remarks, is_listed
from cryosheet.design.tables.cells import Unreadable
from cryosheet.errors import InputError, listed, shown
from cryosheet.inputs.headings import REMARK_HEADINGS, bare_unit, split_heading
from cryosheet.inputs.specs import Number, Series, Spec, number_spec
from cryosheet.inputs.units import read_unit
from cryosheet_workbooks.batch.tables import CaseTable, RowCells

_CASE_HEADINGS = ("case", "casename", "name")
_OTHER_CASE_HEADINGS = "run, run no, option, variant, case no, no"
_NO_UNIT = ("", "-", "–", "—", "--", "/", "#", "n/a", "none", "no.", "qty")
_LONGEST_HEADING = 500
_MOST_WORDS = 20  # in the name of a part


class Column(NamedTuple):
    """The fields that a column sets (`emissivity` sets two on a gap), and the unit of its bare numbers."""

    addresses: tuple[Address, ...]
    label: str
    spec: Spec
    unit: str = ""

    @property
    def number(self) -> Number | None:
        """The spec of the numbers that the column takes, or None if it takes only text."""
        return number_spec(self.spec.item if isinstance(self.spec, Series) else self.spec)

    def takes_unit(self, unit: str) -> bool:
        with suppress(InputError):
            return bool(unit and self.number and read_unit(unit, self.number.kind))
        return False

    def in_unit(self, unit: str) -> "Column":
        """Return this column with the given unit, which must agree with any unit that it has already."""
        if unit.lower() in _NO_UNIT:
            return self
        if self.number is None:
            raise InputError(f"{self.label} is not a number, so it takes no unit.")
        reading = read_unit(unit, self.number.kind)
        if self.unit and repr(reading) != repr(read_unit(self.unit, self.number.kind)):
            raise InputError(f"the unit {shown(unit)} differs from this column's {shown(self.unit)}.")
        return self._replace(unit=self.unit or unit)


class Headings(NamedTuple):
    """A table's columns by number. `name_column` holds the cases' names, or is 0. `ignored` are columns of notes."""

    name_column: int
    columns: dict[int, Column]
    ignored: set[int]
    remarks: list[str]


def heading_score(design: Design, cell: Any) -> int:
    """Return 2 if a cell names a field or the case column, 1 if it only looks like `part.field`, and else 0."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_HEADING or cell.replace(".", "", 1).isdigit():
        return 0
    if name_key(cell) in _CASE_HEADINGS:
        return 2
    text, unit = _split_unit(cell)
    if not re.search(r"(^|[.:])\s*[^\W\d][\w\s-]*\.?$", text):
        return 0
    try:
        _fields_named(design, text, unit)
    except InputError:
        return int(bool(re.fullmatch(r"[^,;\t|]+\.[A-Za-z_]+", text)))
    return 2


def read_headings(design: Design, table: CaseTable) -> Headings:
    """Find what each column of the table holds. Raise one error that lists every heading that names no field."""
    row, grid = table.header_row, table.grid
    # A merged heading counts only in its first column.
    header = {column: cell for column, cell in table.rows[row].items() if grid.origin(row, column)[1] == column}
    keys = {column: name_key(str(cell)[:40]) for column, cell in header.items()}
    names = [column for heading in _CASE_HEADINGS for column, key in keys.items() if key == heading]
    labels = [column for column, cell in header.items() if is_listed(_OTHER_CASE_HEADINGS, str(cell))]
    notes = [c for c, cell in header.items() if keys[c] in REMARK_HEADINGS or _is_heading_of_notes(design, str(cell))]
    name_column = [*names, *labels, 0][0]
    unused = {*labels, *notes} - {name_column}
    ignored = {column for column in table.rows[row] if grid.origin(row, column)[1] in unused}
    columns: dict[int, Column] = {}
    faults = []
    for column, cell in header.items():
        try:
            if column != name_column and column not in ignored:
                columns[column] = _read_column(design, cell, columns)
        except InputError as error:
            faults.append(f"{table.place(row, column)}: {error}")
    if faults:
        raise InputError(listed(faults))
    remarks = [
        f"the column {shown(header[number])} is read as {column.label}."
        for number, column in columns.items()
        if not name_key(_split_unit(str(header[number]))[0]).endswith(name_key(column.addresses[0].field))
    ]
    return Headings(name_column, columns, ignored, remarks)


def with_units(table: CaseTable, number: int, row: RowCells, columns: dict[int, Column]) -> dict[int, Column]:
    """Return the columns with the units from a row of units. Text over a non-numeric column is ignored."""
    found, faults = dict(columns), []
    for column in sorted(columns.keys() & row.keys()):
        try:
            if columns[column].number:
                found[column] = columns[column].in_unit(bare_unit(row[column]))
        except InputError as error:
            faults.append(f"{table.place(number, column)}: in the row of units, {error}")
    if faults:
        raise InputError(listed(faults))
    return found


def _read_column(design: Design, cell: Any, earlier: dict[int, Column]) -> Column:
    if isinstance(cell, Unreadable):
        raise InputError(cell.reason)
    text, unit = _split_unit(str(cell)[:_LONGEST_HEADING])
    addresses = _fields_named(design, text, unit)
    for address in addresses:
        if any(address in column.addresses for column in earlier.values()):
            raise InputError(f"{design.label(address)} has a column already.")
    spec = design.part(addresses[0]).specs()[addresses[0].field]
    return Column(addresses, " and ".join(map(design.label, addresses)), spec).in_unit(unit)


def _split_unit(heading: str) -> tuple[str, str]:
    """Split a heading into its words and its unit. The words may end in a dot, as "rod.O.D. [mm]" does."""
    return split_heading(re.sub(r"\.\s*(?=[\[(])", " ", heading))


def _fields_named(design: Design, text: str, unit: str) -> tuple[Address, ...]:
    """Return the fields that a heading names, by their own names or by the synonyms that a design's tables take."""
    meanings = set()
    for name, word in _part_prefixes(design, text, r"[.:\s]"):
        given = design.document[name.section][name.item]
        fields = fields_meant(name.section, type(design.part(name)), word, unit, given)
        meanings.add(tuple(name._replace(field=field) for field in fields))
    meanings.discard(())
    return meanings.pop() if len(meanings) == 1 else (design.address(text),)


def _part_prefixes(design: Design, text: str, separator: str) -> Iterator[tuple[Address, str]]:
    """For each part that a heading such as "rod O.D." starts with, yield its name's address and the text after it."""
    for gap in islice(re.finditer(separator, text[:_LONGEST_HEADING]), _MOST_WORDS):
        with suppress(InputError):
            if (name := design.address(f"{text[: gap.start()]}.name")).section != "design":
                yield name, text[gap.end() :].strip()


def _is_heading_of_notes(design: Design, text: str) -> bool:
    """Whether a heading such as "Supplier" or "Drawing no." is for the user's own records, and not a mistyped field."""
    is_like_a_field = re.search(r"\.\s*\w", text) or any(_part_prefixes(design, text, r"\."))
    return not is_like_a_field and heads_remarks("path", text[:_LONGEST_HEADING]) and not heading_score(design, text)
