"""Writing a sized dewar as a design file: TOML with comments, or the table layout with a sheet of its sizes."""

import json
import textwrap
from pathlib import Path
from typing import Any

from cryosheet.core.cautions import Level, collecting
from cryosheet.design.sizing import SizedDewar, read_duty, size_dewar
from cryosheet.design.sizing.sized import SizingFigure
from cryosheet.inputs.units import convert
from cryosheet_workbooks.designs.tables_writer import write_tables
from cryosheet_workbooks.files import check_new_design, refuse_if_unwritable, write_output, writing
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.sheet import Put

_WIDTH, _COMMENT_COLUMN = 116, 34
# The unit that an SI drawing and a US drawing use in place of each of these units.
_DRAWING_UNITS = {"m": ("mm", "in"), "m²": ("mm²", "in²"), "Pa": ("bar", "psia"), "kg": ("kg", "lb"), "L": ("L", "gal")}


def size_to_file(
    output: Path | None,
    fluid: Any,
    volume: Any,
    max_loss: Any,
    pressure: Any = None,
    acceleration: Any = None,
    us_units: bool = False,
) -> tuple[SizedDewar, str]:
    """Size a dewar from values as a user types them, and write its design unless `output` is None.

    Return the dewar, and a summary of its main sizes and notes to show to the user.
    """
    with collecting():  # a caution on the fluid comes again as a finding of the design
        duty = read_duty(fluid, volume, max_loss, pressure, acceleration)
    if output is not None:
        check_new_design(output, (".xlsx", ".toml"))
        refuse_if_unwritable(output)
    dewar = size_dewar(duty)
    if output is not None:
        with writing(output):
            content = _toml(dewar).encode() if output.suffix.lower() == ".toml" else _workbook(dewar, us_units)
            write_output(output, content, mark=False)
    return dewar, _summary(dewar, us_units)


def _value_and_unit(figure: SizingFigure, us_units: bool) -> tuple[float | str, str]:
    """Return a figure's value, rounded as on a drawing, and the unit of that value."""
    if isinstance(figure.value, str):
        return figure.value, ""
    si_unit, us_unit = _DRAWING_UNITS.get(figure.unit, (figure.unit, figure.unit))
    unit = us_unit if us_units else si_unit
    value = figure.value if unit == figure.unit else convert(f"{figure.value!r} {figure.unit}", unit)
    return round(value) if value >= 100 else float(f"{value:.3g}"), unit


def _size_lines(dewar: SizedDewar, us_units: bool) -> list[str]:
    lines = []
    for figure in dewar.figures:
        value, unit = _value_and_unit(figure, us_units)
        text = value if isinstance(value, str) else f"{value:g}"
        lines.append(f"{figure.label:30}{text:>9} {unit}".rstrip())
    return lines


def _summary(dewar: SizedDewar, us_units: bool) -> str:
    findings = [str(finding) for finding in dewar.solution.findings if finding.level < Level.NOTE]
    title = f"{dewar.solution.design.heading.name}: passes"
    return "\n".join([title, "", *_size_lines(dewar, us_units), "", *dewar.notes, *findings])


def _toml(dewar: SizedDewar) -> str:
    notes = [line for note in dewar.notes for line in textwrap.wrap(note, _WIDTH)]
    opening = ["Written by `cryosheet size`. Change any value, and run `cryosheet report` on this file.", *notes]
    lines = [f"# {line}".rstrip() for line in (*opening, "", *_size_lines(dewar, us_units=False))]
    for section, fields in dewar.parts:
        lines += [""] if section == "design" else ["", f"[[{section}]]"]
        for name, value, reason in fields:
            line = f"{name} = {json.dumps(value, ensure_ascii=False)}"
            lines.append(f"{line:{_COMMENT_COLUMN - 2}}  # {reason}" if reason else line)
    return "\n".join(lines) + "\n"


def _workbook(dewar: SizedDewar, us_units: bool) -> bytes:
    design = dewar.solution.design
    book = Book(design.heading.name)
    write_tables(book, design, us_units)
    sheet = book.sheet("Sizing", (32, 16, 10, 62))
    sheet.title("How it was sized", "This sheet is a record: it does not follow an edit to the design.", *dewar.notes)
    sheet.heading("Main sizes")
    sheet.columns("Figure", ">Value", "Unit")
    for figure in dewar.figures:
        value, unit = _value_and_unit(figure, us_units)
        sheet.line(figure.label, Put(value, "number", "General"), unit)
    sheet.heading("Reasons for the design's values")
    sheet.columns("Part and field", Put("Value", span=2), "Reason")
    for section, fields in dewar.parts:
        owner = "" if section == "design" else f"{fields[0].value}: "
        for name, value, reason in fields:
            if reason:
                typed = "; ".join(map(str, value)) if isinstance(value, list) else str(value)
                sheet.line(owner + name, Put(typed, span=2), reason)
    sheet.fit_one_page()
    return book.to_bytes()
