"""Writing a design's Inputs sheet, with drop-downs, units and help."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cryosheet.design import Design
from cryosheet.design.addresses import Address
from cryosheet.design.documents import typed_fields
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.sections import PART_TYPES
from cryosheet.inputs.specs import Number, Points, Series, Spec, Table, number_spec
from cryosheet_workbooks.designs import entries
from cryosheet_workbooks.designs.inputs_table import AS_SOLVED, COLUMNS, IN_SI, NO_TOLERANCE, SHEET
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, number_text
from cryosheet_workbooks.sheets.sheet import Put, Sheet

# The fields that a new design offers as blank rows, on each part that has a use for them.
_OFFERED = {
    "design": "vibration",
    "stage": "volume max_heat max_boiloff min_hold_time max_temperature",
    "path": "outer_radius pressure gas film emissivity shields e_shield intercept intercept_at",
}
_VALUE_COLUMN, _UNIT_COLUMN, _IN_SI_COLUMN, _AS_SOLVED_COLUMN = 3, 4, 7, 8
_HOW_TO = (
    "Edit the yellow cells, save, and run `cryosheet report` on this file. A blank value leaves its field out. "
    "A tolerance is written 30%, ± 5 or 1 to 2. To add a stage or a path, copy a block of rows; "
    "to add a field, insert a row in its block."
)


class InputRow(NamedTuple):
    """What was written in one row of the sheet. The value is `amount` if it is a number, and otherwise `text`.

    `number` is the row's number, and `section` is the word in its Section cell, which only the first row of a part has.
    """

    address: Address
    number: int
    section: str
    text: str = ""
    unit: str = ""
    tolerance: str = ""
    amount: float | None = None


@dataclass
class Inputs:
    """An Inputs sheet as written. `numbers` are the named cells of a report that hold each number in SI units."""

    sheet: Sheet
    first_row: int
    numbers: dict[Address, Cell] = field(default_factory=dict)
    rows: list[InputRow] = field(default_factory=list)


def write_inputs(book: Book, design: Design, us_units: bool, for_report: bool) -> Inputs:
    """Add the Inputs sheet. A report also gets columns for each input in SI units and as it was solved."""
    sheet = book.sheet(SHEET, [10, 20, 24, 14, 13, 62, 11, 22] if for_report else [10, 20, 26, 16, 14, 56])
    sheet.title(f"Inputs: {design.heading.name}")
    sheet.line(Put(_HOW_TO, "prose", span=len(COLUMNS) + 1))
    report_headings = [f">{IN_SI}", AS_SOLVED] if for_report else []
    sheet.columns(*COLUMNS[:2], ">Value", *COLUMNS[3:], "Meaning", *report_headings, freeze=True)
    writer = _InputsWriter(book, Inputs(sheet, sheet.row), design, us_units, for_report)
    for section, item, part in design.every_part():
        writer.write_part(section, item, part)
    return writer.inputs


def write_field_guide(book: Book) -> None:
    """Add the Fields sheet, which explains every field of every kind of part."""
    sheet = book.sheet("Fields", [20, 10, 56, 52])
    sheet.title("Every field", "A stage's fields say what it is; a path's kind does.")
    sheet.columns("Field", "Needed", "Meaning", "Takes", freeze=True)
    for kinds in PART_TYPES.values():
        for kind in kinds:
            sheet.heading(kind.title[0].upper() + kind.title[1:])
            for name, spec in kind.specs().items():
                needed = "yes" if name in kind.required() else ""
                sheet.line(name, needed, spec.help, Put(spec.allowed, "note"))


@dataclass
class _InputsWriter:
    book: Book
    inputs: Inputs
    design: Design
    us_units: bool
    for_report: bool

    def write_part(self, section: str, item: int, part: Part) -> None:
        """Write a row for each field that is given, that the kind always shows, or that a new design offers."""
        sheet, specs = self.inputs.sheet, part.specs()
        typed = typed_fields(self.design.document, section, item)
        filled = [*part.shown_fields, *typed] if section == "design" else ["name", *typed, *part.shown_fields]
        values = {name: getattr(part, name) for name in filled if name in specs}
        if section == "design":
            values["format_version"] = float(max(self.design.heading.format_version, self.design.format_needed))
        if not self.for_report:
            offered = _OFFERED.get(section, "").split()
            values |= {name: None for name in offered if name not in values and _has_use(part, name)}
        field_list = self.book.choices(f"{section} fields", entries.field_names(section))
        sheet.keep_together(min(len(values), 12))
        for name, value in values.items():
            is_first = name == "name"
            row = InputRow(Address(section, item, name), sheet.row, section.capitalize() if is_first else "")
            self.inputs.rows.append(self._write_value(row, specs[name], value, typed.get(name)))
            sheet.put(row.number, 1, Put(row.section, "band" if is_first else "prose"))
            sheet.put(row.number, 2, Put(name, "band" if is_first else "text"))
            sheet.drop_down(row.number, 2, field_list, strict=False)
        sheet.gap()

    def _write_value(self, row: InputRow, spec: Spec, value: Any, typed: Any) -> InputRow:
        """Write the cells from Value onward, and return the row with what they hold."""
        sheet, number = self.inputs.sheet, number_spec(spec)
        if options := entries.drop_down_options(spec, self.design):
            sheet.drop_down(row.number, _VALUE_COLUMN, self.book.choices(*options), strict=False)
        if number and (isinstance(value, float) or (value is None and spec is number)):
            return self._write_number(row, number, spec.help, value, typed)
        text = entries.entry_text(spec, value, typed)
        sheet.line("", "", Put(text, "input", "@"), "", "", Put(_help(spec), "note"))
        if self.for_report:
            sheet.put(row.number, _AS_SOLVED_COLUMN, Put(text, "note"))
        return row._replace(text=text)

    def _write_number(self, row: InputRow, spec: Number, meaning: str, value: float | None, typed: Any) -> InputRow:
        sheet, book = self.inputs.sheet, self.book
        unit = entries.shown_unit(spec.kind, typed, self.us_units)
        amount = None if value is None else entries.amount_in(value, typed, unit, spec.kind)
        spread = entries.tolerance_text(self.design, row.address, unit, spec)
        tolerance = spread or (NO_TOLERANCE if self.for_report else "")
        cells = Put(amount, "input"), Put(unit, "input text" if unit else ""), Put(tolerance, "input text")
        _, _, value_cell, unit_cell, *_ = sheet.line("", "", *cells, Put(meaning, "note"))
        if unit:
            sheet.drop_down(row.number, _UNIT_COLUMN, book.unit_list(spec.kind), strict=False)
        if self.for_report and amount is not None:
            in_si = Put(book.in_si(value_cell, unit_cell, spec.kind), name=self.design.label(row.address))
            self.inputs.numbers[row.address] = sheet.put(row.number, _IN_SI_COLUMN, in_si)
            as_solved = [number_text(amount).lower(), unit, spread and f"({spread})"]  # as in "400 mm (± 5%)"
            sheet.put(row.number, _AS_SOLVED_COLUMN, Put(" ".join(filter(None, as_solved)), "note"))
        return row._replace(unit=unit, tolerance=tolerance, amount=amount)


def _has_use(part: Part, name: str) -> bool:
    """Whether the part has this field, and would not refuse a number in it."""
    if not isinstance(part.specs().get(name), Number):
        return name in part.specs()
    return all(at_fault != name for at_fault, _ in part.changed(**{name: 1.0}).faults())


def _help(spec: Spec) -> str:
    """Return a field's help, with how to type a list or a table into one cell."""
    if isinstance(spec, Series):
        unit = f", in {spec.unit}" if spec.unit else ""
        return f"{spec.help}{unit}; parted by semicolons"
    if isinstance(spec, Table):
        return f"{spec.help}, written like {': '.join(column.help for column in spec.columns)}; and so on"
    return f"{spec.help}, written like 40 K: 10 W; 60 K: 30 W" if isinstance(spec, Points) else spec.help
