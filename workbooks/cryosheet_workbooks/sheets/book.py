"""A workbook under construction: its sheets and names, and the constants, units and tables that its formulas use."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property
from typing import Any, cast

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import absolute_coordinate
from openpyxl.workbook.defined_name import DefinedName

from cryosheet.core.constants import Constant
from cryosheet.core.numeric import Real
from cryosheet.functions import CATALOG
from cryosheet.inputs.units import kinds, read_unit
from cryosheet.inputs.units.kinds import Kind
from cryosheet.properties.curve import Curve, on_segment
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.cells import NOT_AVAILABLE, Cell, call, choose
from cryosheet_workbooks.sheets.drawing.drawingml import anchors
from cryosheet_workbooks.sheets.lanes import Lanes, lane_widths
from cryosheet_workbooks.sheets.names import checked_name, legal_name
from cryosheet_workbooks.sheets.saving import to_bytes
from cryosheet_workbooks.sheets.sheet import Put, Sheet, solid_fill

_SUPPORTING = ("Constants", "Tables", "Lists")
_KIND_NAMES = {kind: name.lower() for name, kind in vars(kinds).items() if isinstance(kind, Kind)}


class Book:
    """A workbook being written. Property tables get a row at each temperature of `exact_at`, to match Python there.

    `guards` collects the conditions that the physics requires of its cells. `data_tables` lists each table of constants
    with its title and range. While `add_step` is set, a look-up calls it to give intermediate values their own rows.
    """

    def __init__(self, title: str, author: str = "", exact_at: Iterable[float] = ()) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.title, self.workbook.properties.creator = title, author or "Cryosheet"
        self.sheets: list[Sheet] = []
        self.named: dict[str, Cell] = {}
        self.guards: list[Cell] = []
        self.data_tables: list[tuple[Sheet, str, Cell]] = []
        self.add_step: Callable[[str, Cell, str], Cell] | None = None
        self._exact_at = sorted(exact_at)
        self._taken = {name.lower() for name in CATALOG}  # a defined name would hide the function
        self._written: dict[Any, Any] = {}  # the constants, lists and tables, so that each is written once
        self._style_ids: dict[tuple[str, str], Any] = {}

    def sheet(self, name: str, widths: Sequence[float], landscape: bool = False) -> Sheet:
        """Add a sheet whose columns have these widths, in characters."""
        self.sheets.append(Sheet(self, self.workbook.create_sheet(name), widths, landscape))
        return self.sheets[-1]

    def style_name(self, style: str) -> str:
        """Return the workbook's name for a style, and add the style to the workbook at its first use."""
        name = f"Cryosheet {style}"
        if name not in self.workbook.named_styles:
            look = styles.look(style)
            sides: dict[str, Any] = {side: Side(cast(Any, weight), colour) for side, weight, colour in look.edges}
            font = Font(name=styles.FONT, size=look.size, bold=look.is_bold, color=look.ink)
            fill = solid_fill(look.fill) if look.fill else PatternFill()
            alignment = Alignment(horizontal=look.alignment, vertical="center", wrap_text=True, indent=look.indent)
            self.workbook.add_named_style(NamedStyle(name, font, fill, Border(**sides), alignment))
        return name

    def apply_style(self, cell: Any, style: str, number_format: str) -> None:
        """Give a cell a style and a number format. Styles are cached, because openpyxl's search for them is slow."""
        if (style, number_format) not in self._style_ids:
            cell.style = self.style_name(style)
            cell.number_format = number_format or "General"
            self._style_ids[style, number_format] = copy(cell._style)
        cell._style = copy(self._style_ids[style, number_format])

    def name(self, wanted: str, reference: Cell) -> Cell:
        """Give a cell or range a defined name, which is made legal and unique from the wanted text."""
        name = stem = legal_name(wanted)
        count = 1
        while name in self._taken:
            count += 1
            name = f"{stem}_{count}"
        self._taken.add(name)
        self.named[name] = reference
        address = reference.head if "$" in reference.head else absolute_coordinate(reference.head)
        self.workbook.defined_names[name] = DefinedName(name, attr_text=f"'{reference.sheet}'!{address}")
        return Cell.named(name, reference.value, self)

    def guard(self, condition: Cell) -> None:
        self.guards.append(condition)

    def constant(self, constant: Constant, source: str = "") -> Real:
        """Return the named cell of a constant, which gets a row on the Constants sheet at its first use."""
        if (key := ("constant", constant.name)) not in self._written:
            sheet, value = self._constants, Put(float(constant), "data", name=constant.name)
            cell = self._written[key] = sheet.line(constant.meaning, value, constant.unit, "", Put(source, "note"))[1]
            sheet.put(sheet.row - 1, 4, Put(cell.head, "note"))
        return self._written[key]

    def look_up(self, curve: Curve, x: Cell) -> Real:
        """Return a formula for a curve's value. Outside the curve's table the formula gives #N/A."""
        if x.args is not None and self.add_step:
            # The argument appears five times, so it and the result each get a row.
            quantity, _, unit = curve.x_label.rstrip(")").partition(" (")
            at = self.add_step(f"{quantity} for the table", x, unit)
            return self.add_step(curve.label.capitalize(), self.look_up(curve, at), curve.unit)
        tabulated, xs, columns = self._table(curve)
        row = min(max(int(tabulated.x.searchsorted(x.value, side="right")) - 1, 0), len(tabulated.x) - 2)
        start = call("LOOKUP", x, xs, value=float(tabulated.x[row]))
        y, scale, power = (
            call("LOOKUP", x, xs, column, value=float(values[row]))
            for column, values in zip(columns, (tabulated.y, tabulated.scale, tabulated.power), strict=True)
        )
        inside = on_segment(x, start, y, scale, power)
        # Rounding may carry an input that is on the table's end just past it.
        return choose(x <= float(tabulated.x[-1] * (1 + 1e-12)), inside, NOT_AVAILABLE)

    def choices(self, name: str, options: Sequence[str]) -> Cell:
        """Write a list of options for drop-downs, and return its named range."""
        if (key := ("choices", name, *options)) not in self._written:
            table = self._lists.add(name.capitalize(), [], ([option, "", ""] for option in options))
            self._written[key] = self.name(f"list {name}", table.columns(0))
        return self._written[key]

    def unit_list(self, kind: Kind) -> Cell:
        """Return the named range of the units that a drop-down offers for this kind of quantity."""
        return self._units(kind)[0]

    def in_si(self, value: Cell, unit: Cell, kind: Kind) -> Real:
        """Return a formula that converts a typed number and unit to SI. A blank, text or unknown unit gives #N/A."""
        is_readable = call("ISNUMBER", value, value=True)
        if kind.unit:
            # VLOOKUP ignores case, and would take MPa for mPa.
            trimmed = call("TRIM", unit, value=unit.value)
            listed = call("VLOOKUP", trimmed, self._units(kind)[1], 1, False, value=unit.value)
            is_readable = is_readable & call("EXACT", trimmed, listed, value=True)
        return choose(is_readable, self.converted(value, unit, kind), NOT_AVAILABLE)

    def converted(self, value: Cell, unit: Cell, kind: Kind) -> Real:
        """Return a formula that converts a number to SI from the unit in another cell, without checking either."""
        if not kind.unit:
            return value
        trimmed, reading = call("TRIM", unit, value=unit.value), read_unit(unit.value, kind)
        factor, offset = (
            call("VLOOKUP", trimmed, self._units(kind)[1], column, False, value=found)
            for column, found in enumerate((reading.factor, reading.offset), 2)
        )
        has_offsets = any(read_unit(choice, kind).offset for choice in kind.choices)
        return value * factor + (offset if has_offsets else 0)

    def to_bytes(self, order: Sequence[str] = ()) -> bytes:
        """Return the .xlsx file. The sheets in `order` are moved to the end, before those of constants and lists."""
        for name in (*order, *_SUPPORTING):
            if name in self.workbook.sheetnames:
                self.workbook.move_sheet(name, len(self.sheets))
        for sheet in self.sheets:
            sheet.finish()
        names = [checked_name(name).lower() for name in self.workbook.defined_names]
        if len(set(names)) < len(names):
            raise ValueError("two of the workbook's ranges have one name")
        shapes = {sheet.name: anchors(sheet.drawings) for sheet in self.sheets if sheet.drawings}
        return to_bytes(self.workbook, {sheet.name: sheet.cached for sheet in self.sheets}, shapes)

    @cached_property
    def _constants(self) -> Sheet:
        sheet = self.sheet("Constants", [48, 14, 14, 34, 40], landscape=True)
        sheet.title("Constants and coefficients")
        sheet.columns("Figure", ">Value", "Unit", "Name in formulas", "Source", freeze=True)
        return sheet

    @cached_property
    def _tables(self) -> Lanes:
        sheet = self.sheet("Tables", lane_widths([13, 13, 12, 12]))
        sheet.title(
            "Property tables",
            "From each row to the next: value = y + scale·((x/x of the row)^power − 1). "
            "This follows the fits and CoolProp within 0.05%.",
        )
        return Lanes(sheet, 4)

    @cached_property
    def _lists(self) -> Lanes:
        sheet = self.sheet("Lists", lane_widths([30, 12, 9]))
        sheet.title("Choices and units", "These fill the drop-downs. SI value = number × factor + offset.")
        return Lanes(sheet, 3)

    def _units(self, kind: Kind) -> tuple[Cell, Cell]:
        """Return the named ranges of a kind's units: their names alone, and the table with factors and offsets."""
        if kind not in self._written:
            name, units = _KIND_NAMES[kind], {choice: read_unit(choice, kind) for choice in kind.choices}
            rows = ([choice, Put(unit.factor, "data"), Put(unit.offset, "data")] for choice, unit in units.items())
            table = self._lists.add(f"Units of {name.replace('_', ' ')}", ["", "Factor", "Offset"], rows)
            self.data_tables.append((table.sheet, f"Units of {name}", table.columns(1, 2)))
            unit_names = self.name(f"list {name} units", table.columns(0))
            self._written[kind] = unit_names, self.name(f"units {name}", table.columns(0, 3))
        return self._written[kind]

    def _table(self, curve: Curve) -> tuple[Curve, Cell, list[Cell]]:
        """Return the curve as it is tabulated, the range of its x, and the ranges of its y, scale and power."""
        # Two users' tables may share a label, so the key has the numbers too.
        key = ("table", curve.label, curve.x.tobytes(), curve.y.tobytes())
        if key not in self._written:
            tabulated = copy(curve.for_sheet(self._exact_at))
            # A converted unit may round an input that is on the table's first row to just below it.
            tabulated.x = np.r_[tabulated.x[0] * (1 - 1e-12), tabulated.x[1:]]
            # The last point starts no segment, so it needs no row. The formula compares x with it directly.
            figures = np.column_stack([tabulated.x[:-1], tabulated.y[:-1], tabulated.scale, tabulated.power]).tolist()
            table = self._tables.add(
                f"{curve.label} ({curve.unit})" if curve.unit else curve.label,
                [f"x ({curve.x_label.rpartition('(')[2]}", "y", "Scale", "Power"],
                ([Put(number, "data") for number in row] for row in figures),
            )
            self.data_tables.append((table.sheet, curve.label, table.columns(0, 4)))
            stem = curve.label.replace("conductivity integral", "integral")
            headings = enumerate(("x", "y", "scale", "power"))
            xs, *columns = (self.name(f"{stem} {heading}", table.columns(n)) for n, heading in headings)
            self._written[key] = tabulated, xs, columns
        return self._written[key]
