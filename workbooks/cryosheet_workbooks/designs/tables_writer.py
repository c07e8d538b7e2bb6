"""Writing a design as tables, with DESIGN_ functions that solve it in its own cells."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.utils import get_column_letter

from cryosheet.core.cautions import collecting
from cryosheet.core.numeric import Real
from cryosheet.design import Design
from cryosheet.design.in_cells import Grid, Worked
from cryosheet.design.model import Address
from cryosheet.design.parts.fields import named_section
from cryosheet.design.parts.results import RESULTS
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.errors import InputError
from cryosheet.inputs.specs import Series, Spec, number_spec
from cryosheet_workbooks.designs.entries import (
    amount_in,
    entry_text,
    field_names,
    options_of,
    shown_unit,
    tolerance_text,
)
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, binary, call, choose
from cryosheet_workbooks.sheets.charts import bar_chart
from cryosheet_workbooks.sheets.sheet import Put

_RESULT_KEYS = {"stage": ("temperature_K", "net_heat_W", "boiloff_L_per_day"), "path": ("", "", "heat_W")}
_LEFT = 5  # the first column of inputs, after three of results and a gutter
_SPARE_ROWS = {"stage": 3, "path": 4}
_SPARE_COLUMNS, _FINDINGS, _TEXT_SPAN = 2, 6, 8
_LONG_TEXT, _LOG_BEYOND, _FURTHER_PAGES_WIDER = 20, 1000, 1.1
_FIRST_FIELDS = ("name", "kind", "hot", "cold")
_OFFERED = {"stage": ("temperature", "fluid", "volume", "cooled_by", "max_heat"), "path": ("count", "degradation")}
_HOW_TO = (
    "Edit a yellow cell, and the results on the left follow. A blank leaves its field out, and a value may have a unit "
    "of its own or a tolerance, as in 5 mW ± 20%. For a new part use a spare row; for a new field, pick a heading "
    "over a spare column."
)
_NO_ADD_IN = "The results need the Cryosheet add-in. Without it, save this file and run cryosheet report on it."


def write_tables(book: Book, design: Design, us_units: bool) -> None:
    _Writer(book, design, us_units).write()


class _Writer:
    """Each result is a call of its own, so that nothing has to spill, and rows can be inserted in any spreadsheet."""

    def __init__(self, book: Book, design: Design, us_units: bool) -> None:
        self.book, self.design, self.display = book, design, Display(us_units)
        further = [section for section in SECTIONS if section not in _RESULT_KEYS and design.parts[section]]
        self._name_columns: dict[str, Cell] = {}
        self.grids = {section: self._grid(section) for section in ("stage", "path", *further, "design")}
        width = max(_TEXT_SPAN, *(len(grid[0]) + _SPARE_COLUMNS for grid in self.grids.values()))
        widths = [14, 11, 11, 2, 22, *map(self._width, range(1, width))]
        # Pages are broken for the columns of the first, and the rest of a wide table prints after them.
        self.sheet = book.sheet("Design", widths[: _LEFT - 1 + _TEXT_SPAN], landscape=True)
        self.sheet.widths = widths
        for column, each in enumerate(widths, 1):
            self.sheet.worksheet.column_dimensions[get_column_letter(column)].width = each
        more = [row for section in (*further, "design") for row in [[section], *self.grids[section]]]
        self.worked = Worked(self.grids["stage"], self.grids["path"], more)

    def write(self) -> None:
        sheet, span = self.sheet, _LEFT - 1 + _TEXT_SPAN
        sheet.line(Put(self.design.heading.name, "title", span=span))
        sheet.line(Put(_HOW_TO, "prose", span=span))
        status_row = sheet.row
        sheet.row += 1
        sheet.worksheet.freeze_panes = f"F{sheet.row}"
        blocks = {section: self._write_table(section) for section in self.grids}
        further = [rows for section, rows in blocks.items() if section not in _RESULT_KEYS]
        right = len(sheet.widths)
        spans = {
            "stages": blocks["stage"],
            "paths": blocks["path"],
            "more": range(further[0][0] - 1, further[-1][-1] + 1),
        }
        tables = [self.book.name(name, sheet.range(rows[0], rows[-1], _LEFT, right)) for name, rows in spans.items()]
        heats = {section: self._write_results(section, blocks[section], tables) for section in _RESULT_KEYS}["path"]
        self._write_status(status_row, tables, span)
        self._write_findings(tables)
        self._write_chart(blocks["path"][1:], heats)
        self._set_print_areas(blocks, span)
        self._write_budget(tables)

    def _width(self, column: int) -> float:
        """Room for the longest word of a heading, and more for a list."""
        columns = [[row[column] for row in grid] for grid in self.grids.values() if column < len(grid[0])]
        words = [len(word) + 3 for heading, *_ in columns for word in heading.split()]
        has_list = any(isinstance(cell, str) and len(cell) > _LONG_TEXT for _, *cells in columns for cell in cells)
        return max([14, *words, 20 * has_list])

    def _set_print_areas(self, blocks: dict[str, range], span: int) -> None:
        """First all that fits one page across; then the rest of each table, beside its names and results."""
        sheet = self.sheet
        areas = [sheet.range(1, sheet.row - 1, 1, span)]
        rights = {section: _LEFT - 1 + len(grid[0]) + _SPARE_COLUMNS for section, grid in self.grids.items()}
        left, room = span + 1, sum(sheet.widths[_LEFT:span]) * _FURTHER_PAGES_WIDER
        while wide := [rows for section, rows in blocks.items() if rights[section] >= left]:
            last = left
            while last < len(sheet.widths) and sum(sheet.widths[left - 1 : last + 1]) <= room:
                last += 1
            areas.append(sheet.range(wide[0][0] - 1, wide[-1][-1], left, last))
            left = last + 1
        sheet.worksheet.print_area = [area.head for area in areas]
        sheet.worksheet.print_title_cols = "A:E"

    def _grid(self, section: str) -> Grid:
        """A column for each field that any part has, in the unit of the first that has it."""
        parts = self.design.parts[section]
        own = (field for item in range(len(parts)) for field in self._typed(section, item))
        used = list(dict.fromkeys([*own, *_OFFERED.get(section, ("name", "ambient") if section == "design" else ())]))
        fields = [*(f for f in _FIRST_FIELDS if f in used), *(f for f in used if f not in _FIRST_FIELDS)]
        columns = [self._column(section, field) for field in fields if field not in SECTIONS or section != "design"]
        return [list(row) for row in zip(*columns, strict=True)]

    def _typed(self, section: str, item: int) -> dict[str, Any]:
        return self.design.document if section == "design" else self.design.document[section][item]

    def _column(self, section: str, field: str) -> list[Any]:
        design = self.design
        addresses = [Address(section, item, field) for item in range(len(design.parts[section]))]
        given = [address for address in addresses if design.part(address).given(field)]
        specs = {address: design.part(address).specs()[field] for address in given}
        numbers = {a: spec for a in given if isinstance(design.value(a), float) and (spec := number_spec(specs[a]))}
        first = next(iter(numbers.values()), None if given else number_spec(_any_spec(section, field)))
        typed = design.typed(next(iter(numbers))) if numbers else None
        is_one_kind = all(spec.kind is first.kind for spec in numbers.values()) if first else False
        unit = shown_unit(first.kind, typed, self.display.us_units) if first and is_one_kind else ""

        def cell(address: Address) -> Any:
            if address not in numbers or not is_one_kind:
                return (
                    entry_text(specs[address], design.value(address), design.typed(address))
                    if address in specs
                    else None
                )
            amount = amount_in(design.value(address), design.typed(address), unit, numbers[address].kind)
            tolerance = tolerance_text(design, address, unit, numbers[address])
            return amount if not tolerance else f"{amount:.15g} {tolerance if '±' in tolerance else f'({tolerance})'}"

        return [f"{field} [{unit}]" if unit else field, *map(cell, addresses)]

    def _write_table(self, section: str) -> range:
        """Returns its rows, from its headings to its last spare one."""
        sheet, book, (headings, *rows) = self.sheet, self.book, self.grids[section]
        sheet.row += 1
        title = SECTIONS[section].plural.replace("_", " ").capitalize() if section in SECTIONS else "Design"
        sheet.keep_together(len(rows) + 2 + _SPARE_ROWS.get(section, 1))
        sheet.put(sheet.row, _LEFT, Put(title, "heading"))
        top = sheet.row + 1
        fields = [heading.partition(" ")[0] for heading in headings] + [""] * _SPARE_COLUMNS
        for column, heading in enumerate([*headings, *[None] * _SPARE_COLUMNS], _LEFT):
            sheet.put(
                top, column, Put(heading, "column" + " right" * (heading not in _FIRST_FIELDS) if heading else "band")
            )
            sheet.drop_down(top, column, book.choices(f"{section} fields", field_names(section)), strict=False)
        numbers = range(top + 1, top + 1 + len(rows) + _SPARE_ROWS.get(section, int(section != "design")))
        for number, row in zip(numbers, [*rows, *[[]] * len(numbers)], strict=False):
            for column, (field, value) in enumerate(zip(fields, [*row, *[None] * len(fields)], strict=False), _LEFT):
                sheet.put(number, column, Put(value, "input text" if field in _FIRST_FIELDS else "input"))
        self._name_columns[section] = sheet.range(numbers[0], numbers[-1], _LEFT)
        for column, field in enumerate(fields, _LEFT):
            if field and (source := self._choices(_any_spec(section, field))) is not None:
                for number in numbers:
                    sheet.drop_down(number, column, source, strict=False)
        sheet.row = numbers[-1] + 1
        return range(top, sheet.row)

    def _choices(self, spec: Spec) -> Cell | None:
        """The names of stages come from their own column, so that a new one is offered at once."""
        if (named := named_section(spec)) in self._name_columns and not isinstance(spec, Series):
            return self._name_columns[named]
        options = options_of(spec, self.design)
        return self.book.choices(*options) if options and options[1] else None

    def _write_results(self, section: str, rows: range, tables: Sequence[Cell]) -> list[Cell]:
        """Returns those of the last column."""
        sheet, cells = self.sheet, []
        sheet.put(rows[0] - 1, 1, Put("Results", "heading", span=3))
        for column, key in enumerate(_RESULT_KEYS[section], 1):
            label, unit = RESULTS.get(key, ("", ""))
            sheet.put(rows[0], column, Put(self.display.titled(label, unit), "column right"))
            cells = [self._write_result(number, column, key, tables) for number in rows[1:] if key]
        return cells

    def _write_result(self, number: int, column: int, key: str, tables: Sequence[Cell]) -> Cell:
        name = Cell(f"$E{number}", None, self.sheet.contents.get((number, _LEFT), ""), self.book, self.sheet.name)
        try:
            value: Any = self._quietly(f"{name.value}.{key}")
        except InputError:
            value = math.nan
        found = call("DESIGN_RESULT", binary("&", name, f".{key}"), *tables, value=value)
        shown = self.display.value(found, RESULTS[key][1])
        formula = choose(name == "", "", call("IFERROR", shown, "–", value="–" if math.isnan(value) else shown.value))
        look = styles.number_format(formula.value if isinstance(formula.value, float) else 1.0)
        return self.sheet.put(number, column, Put(formula, "answer", look))

    def _quietly(self, result: str) -> Any:
        with collecting():
            return self.worked.result(result)

    def _write_status(self, row: int, tables: Sequence[Cell], span: int) -> None:
        findings = self.worked.findings()
        first = self._finding(tables, findings, 1, 0)
        verdict = call("DESIGN_RESULT", "verdict", *tables, value=self._quietly("verdict"))
        words = choose(first == "error", "ERROR: see the findings below.", binary("&", "Solved. Verdict: ", verdict))
        cell = self.sheet.put(
            row, 1, Put(call("IFERROR", words, _NO_ADD_IN, value=words.value), "status", span=span)
        ).head
        self.sheet.colour_when(cell, f'OR(LEFT({cell},5)="ERROR",RIGHT({cell},4)="fail")', styles.BAD, styles.BAD_FILL)
        self.sheet.colour_when(cell, f'OR(LEFT({cell},3)="The",RIGHT({cell},4)="risk")', styles.WARY, styles.WARY_FILL)

    @staticmethod
    def _finding(tables: Sequence[Cell], findings: Grid, row: int, column: int) -> Real:
        value = findings[row][column] if row < len(findings) else ""
        return call("INDEX", call("DESIGN_FINDINGS", *tables, value=None), row + 1, column + 1, value=value)

    def _write_findings(self, tables: Sequence[Cell]) -> None:
        sheet, findings, spans = self.sheet, self.worked.findings(), (1, 3, 5, 3)
        sheet.heading(f"Findings (the first {_FINDINGS}; DESIGN_FINDINGS gives all)", _FINDINGS, sum(spans))
        for row in range(1, _FINDINGS + 1):
            cells = (self._finding(tables, findings, row, column) for column in range(len(spans)))
            sheet.line(
                *(Put(call("IFERROR", c, "", value=c.value), "text", span=s) for c, s in zip(cells, spans, strict=True))
            )
            sheet.set_height(sheet.row - 1, 42 if row <= max(2, len(findings) - 1) else 28)

    def _write_chart(self, rows: range, heats: Sequence[Cell]) -> None:
        sheet, axis = self.sheet, self.display.titled("Heat", "W")
        names = [Cell(f"E{n}", None, sheet.contents.get((n, _LEFT), ""), sheet=sheet.name) for n in rows]
        bars = [
            Cell(heat.head, None, heat.value if isinstance(heat.value, float) else math.nan, sheet=sheet.name)
            for heat in heats
        ]
        known = [bar.value for bar in bars if not math.isnan(bar.value)]
        is_log = bool(known) and 0 < min(known) < max(known) / _LOG_BEYOND
        title = "Heat by path, at its cold end"
        chart = bar_chart(title, "Path", axis, names, {axis: bars}, "clustered", is_log, [styles.NAVY])
        sheet.row += 1
        sheet.chart(chart, span=_LEFT - 1 + _TEXT_SPAN)

    def _write_budget(self, tables: Sequence[Cell]) -> None:
        with collecting():
            headings, *rows = self.worked.budget()
        sheet = self.book.sheet("Budget", [30, *[16] * max(4, len(headings))])
        sheet.title(
            "Heat budget",
            "In watts; heat that a path takes from a stage is negative, and the margin is a share of the capacity. "
            "In LibreOffice, enter the formula again after adding a part, because there it does not grow.",
        )
        looks = [[Put(text, "column right" if column else "column") for column, text in enumerate(headings)]]
        looks += [[name, *(Put(value, "number") for value in values)] for name, *values in rows]
        sheet.spill(sheet.row + 1, 1, call("DESIGN_BUDGET", *tables, value=None), looks)


def _any_spec(section: str, field: str) -> Spec:
    return next(kind.specs()[field] for kind in PART_TYPES[section] if field in kind.specs())
