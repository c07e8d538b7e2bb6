"""Reading a design from the Inputs sheet of a design workbook or a report.

A word in the Section column starts a part, and each row gives one field of that part. A blank value leaves the field
out. The sheet becomes the document that a TOML file would hold.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from cryosheet.core.names import name_key, suggestion
from cryosheet.design import Design, parse_design
from cryosheet.design.addresses import Address
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.design.problems import Problems
from cryosheet.design.synonyms import field_name, specs_of
from cryosheet.design.tables.cells import Unreadable
from cryosheet.errors import MOST_MESSAGES, InputError, listed, shown
from cryosheet.inputs.specs import Number, number_spec
from cryosheet.inputs.units.tolerance import has_spread
from cryosheet_workbooks.designs.formats.grid import Percentage, with_unit
from cryosheet_workbooks.designs.inputs_findings import check_hidden_or_struck, check_sheet
from cryosheet_workbooks.designs.inputs_in_report import TITLE_FIELDS, followed_number, title_text, without_strike
from cryosheet_workbooks.designs.inputs_table import COLUMNS, NO_TOLERANCE, InputsTable, heading_columns

_Cells = dict[str, Any]
"""The cells of one row, by their heading. A blank cell is None."""
_DASHES = (NO_TOLERANCE, "-", "—")


@dataclass
class _PartRows:
    """One part on the sheet. `rows` has the row of each field, and `fields` has the values that are not blank."""

    section: str
    top: int
    rows: dict[str, int] = field(default_factory=dict)
    fields: dict[str, Any] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return f"{self.section} {shown(self.fields['name'])}" if "name" in self.fields else f"this {self.section}"


class InputsReader:
    """Reads the rows in order. `part` is the part being read, which has no section after a misspelt Section cell."""

    def __init__(self, table: InputsTable) -> None:
        self.table, self.grid, self.problems = table, table.grid, Problems()
        self.part = self.heading = _PartRows("design", table.heading_row)
        self.parts: dict[str, list[_PartRows]] = {"design": [self.heading], **{section: [] for section in SECTIONS}}

    def read(self) -> Design:
        """Return the design, or raise one InputError with a line for each fault, which names its cell."""
        errors = self.problems.errors
        for row in self.grid.rows:
            if row > self.table.heading_row and len(errors) <= MOST_MESSAGES:
                self._read_row(row)
        document = self.heading.fields | {s: [part.fields for part in self.parts[s]] for s in SECTIONS}
        all_parts = [part for parts in self.parts.values() for part in parts]
        try:
            design = parse_design(document, self._locate)
        except InputError as error:
            explained = {cell for part in all_parts for cell in self._report_blank_that_changes_kind(part)}
            explained |= set(map(_cell_at_fault, errors))
            errors += [line for line in str(error).splitlines() if _cell_at_fault(line) not in explained]
        if errors:
            raise InputError(listed(errors))
        for part in all_parts:
            check_hidden_or_struck(self.table, part.label, {f: part.rows[f] for f in part.fields}, self.problems)
        self.problems.findings += design.remarks
        check_sheet(self.table, self.problems)
        return design.with_remarks(*self.problems.findings)

    def _read_row(self, row: int) -> None:
        stored = self.grid.stored.get(row, {})
        cells = {heading: stored.get(self.table.columns.get(heading, 0)) for heading in COLUMNS}
        if self.table.is_in_report:
            for heading, cell in cells.items():
                cells[heading] = without_strike(heading, cell, self.table.as_solved(row))
                if cells[heading] is not cell:
                    self.grid.struck.add((row, self.table.columns[heading]))  # so that a finding reports it
        if len(heading_columns({n: cells[heading] for n, heading in enumerate(COLUMNS[:3])})) == 3:
            return  # the headings again, copied with a block of rows
        if cells["Section"] is not None:
            self._read_section(row, cells)
        if self.part.section and (cells["Field"] is not None or cells["Value"] is not None or _has_tolerance(cells)):
            self._read_field(row, cells)

    def _read_section(self, row: int, cells: _Cells) -> None:
        """Start a new part. Other text in the Section column is a note, unless it stands beside a second name."""
        cell = cells["Section"]
        text = cell if isinstance(cell, str) else ""
        section = name_key(text[:40])
        if section in PART_TYPES and (cells["Field"] is not None or len(text) <= len(section) + 2):
            self.part = self.heading if section == "design" else _PartRows(section, row)
        elif name_key(str(cells["Field"])[:40]) == "name" and "name" in self.part.rows:
            misspelt = f"{shown(cell)} is not a section. {suggestion(text, list(PART_TYPES))}"
            self._add_error(row, "Section", cell.reason if isinstance(cell, Unreadable) else misspelt)
            self.part = _PartRows("", row)

    def _read_field(self, row: int, cells: _Cells) -> None:
        part = self.part
        name = field_name(part.section, str(cells["Field"] or "")[:200])
        is_field = bool(specs_of(part.section, name))
        if is_field:
            self._fill_from_merges(row, name, cells)
        if part is self.heading and name in TITLE_FIELDS:
            cells["Value"] = title_text(cells["Value"])
        elif self.table.is_in_report:
            self._ignore_misleading_format(row, name, cells)
        if cells["Value"] is None and not _has_tolerance(cells) and not is_field:
            return  # a note
        if not part.rows and part is not self.heading:
            self.parts[part.section].append(part)
        part.rows.setdefault(name, row)
        if cells["Value"] is None:
            if _has_tolerance(cells):
                self._add_error(row, "Value", f"{name}: has a tolerance but no value.")
        elif unreadable := [heading for heading in COLUMNS[1:] if isinstance(cells[heading], Unreadable)]:
            for heading in unreadable:
                reason = cells[heading].reason
                self._add_error(row, heading, reason if heading == "Field" else f"{name}: {reason}")
        elif not name:
            self._add_error(row, "Field", f"the value {shown(cells['Value'])} has no field name beside it.")
        elif name in part.fields:
            self._add_error(row, "Field", f"{name}: is given twice, first in row {part.rows[name]}.")
        elif part is self.heading and name in SECTIONS:
            self._add_error(row, "Field", f"{name} belongs in the Section column.")
        else:
            part.rows[name] = row
            try:
                part.fields[name] = _typed_value(cells, self._unit(row, name, cells))
            except InputError as error:
                self._add_error(row, "Value", f"{name}: {error}")

    def _fill_from_merges(self, row: int, name: str, cells: _Cells) -> None:
        """Fill in the value, unit and tolerance that are merged down from a row above, where they apply."""
        for heading in COLUMNS[2:]:
            column = self.table.columns.get(heading, 0)
            top, left = self.grid.origin(row, column)
            merged = self.grid.stored.get(top, {}).get(left)
            if (top, left) == (row, column) or merged == cells[heading]:
                continue
            if cells[heading] is not None and (self.table.is_in_report or left != column):
                # LibreOffice keeps what a merge covers, and a report's formulas go on using it.
                reason = f"{name} is read from {shown(cells[heading])}, which a merge hides."
                self._add_finding(row, heading, "hidden input", reason, "Unmerge the cells, and check it.")
            elif heading == "Tolerance" and self.table.as_solved_column:
                if _has_tolerance({heading: merged}):
                    reason = f"{name} has no tolerance: in a report, a merged tolerance counts for its first row only."
                    remedy = "Unmerge the cells, and type the tolerance in each row."
                    self._add_finding(row, heading, "hidden input", reason, remedy)
            elif left == column and self._merge_applies(heading, name, cells["Value"]):
                cells[heading] = merged

    def _merge_applies(self, heading: str, name: str, value: Any) -> bool:
        """A merged value applies to any field, a merged tolerance to numbers, and a merged unit to quantities."""
        if heading == "Value":
            return True
        specs = self._number_specs(name)
        is_number_text = isinstance(value, str) and value[:1].isdigit() and ":" not in value
        is_number = isinstance(value, int | float) or is_number_text
        return is_number and any(heading == "Tolerance" or spec.unit for spec in specs)

    def _ignore_misleading_format(self, row: int, name: str, cells: _Cells) -> None:
        """Take the plain number from under a date or percent format, if the report's formulas use that number."""
        cell, unit = cells["Value"], str(cells["Unit"] or "")
        for spec in self._number_specs(name):
            if (number := followed_number(cell, unit, self.table.as_solved(row), spec)) is not None:
                shown_as = "percentage" if isinstance(cell, Percentage) else "date or a time"
                quantity = f"{number:g} {unit}".strip()
                reason = f"{name} is shown as a {shown_as}, but holds {number:g}, and counts as {quantity}."
                remedy = "Give the cell a plain number format, and check its value."
                self._add_finding(row, "Value", "misleading format", reason, remedy)
                cells["Value"] = number
                return

    def _unit(self, row: int, name: str, cells: _Cells) -> str:
        """Return the Unit cell, or else the unit that the value's number format shows. Report a missing unit."""
        if cells["Unit"] is not None:
            return "" if cells["Unit"] in _DASHES else str(cells["Unit"])
        default_unit = next((spec.unit for spec in self._number_specs(name) if spec.unit), "")
        if not default_unit or not isinstance(cells["Value"], int | float):
            return ""
        if suffix := self.grid.suffixes.get((row, self.table.columns["Value"])):
            return suffix
        if isinstance(cells["Value"], Percentage):
            return default_unit
        reason = f"{name} of {self.part.label} has no unit, so it is read as {cells['Value']:g} {default_unit}."
        self._add_finding(row, "Unit", "no unit", reason, "Type its unit.")
        return ""

    def _number_specs(self, name: str) -> list[Number]:
        return [number for spec in specs_of(self.part.section, name) if (number := number_spec(spec))]

    def _report_blank_that_changes_kind(self, part: _PartRows) -> list[str]:
        """Report a blank value, such as a bath's fluid, that makes the part's other fields wrong for its kind.

        Return the cells whose errors only follow from that blank.
        """
        if part is self.heading:
            return []
        choose_kind = SECTIONS[part.section].choose
        with suppress(InputError):  # a path's kind may be missing or unknown
            if part.fields.keys() <= choose_kind(part.fields).specs().keys():
                return []
            for name, row in part.rows.items():
                meant = choose_kind({name: "given"} | part.fields)
                if {name, *part.fields} <= meant.specs().keys():
                    if self.table.place(row, "Value") not in map(_cell_at_fault, self.problems.errors):
                        remedy = f"A {meant.title} needs it: give {meant.specs()[name].allowed}."
                        self._add_error(row, "Value", f"{part.label}: {name}: is blank. {remedy}")
                    values = [self.table.place(number, "Value") for number in part.rows.values()]
                    return [*values, self.table.place(part.top, "Section")]
        return []

    def _add_error(self, row: int, heading: str, text: str) -> None:
        self.problems.add_error(self.table.place(row, heading), text)

    def _add_finding(self, row: int, heading: str, rule: str, reason: str, remedy: str) -> None:
        self.problems.add_finding(self.table.place(row, heading), rule, reason, remedy)

    def _locate(self, address: Address) -> str:
        part = self.parts[address.section][address.item]
        if address.field and address.field in part.rows:
            return self.table.place(part.rows[address.field], "Value")
        return self.table.place(part.top, "Section")


def _cell_at_fault(error_line: str) -> str:
    return error_line.partition(": ")[0]


def _has_tolerance(cells: _Cells) -> bool:
    return cells["Tolerance"] is not None and cells["Tolerance"] not in _DASHES


def _typed_value(cells: _Cells, unit: str) -> Any:
    """Join the value, the unit and the tolerance into the one value that TOML would hold."""
    value, tolerance = with_unit(cells["Value"], unit), cells["Tolerance"]
    if not _has_tolerance(cells):
        return value
    text = tolerance.as_typed if isinstance(tolerance, Percentage) else str(tolerance)
    amount = text.lstrip("±+/-− ") if text.startswith(("±", "+")) else text
    return f"{value} ({amount})" if has_spread(amount) else f"{value} ± {amount}"
