"""A worksheet that is written from the top down, like a calculation note."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import BUILTIN_FORMATS_MAX_SIZE, NumberFormat
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from cryosheet.core.constants import ENDLESS
from cryosheet.functions import CATALOG
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.cells import Cell, FormulaHost, calls_any, formula_text, value_of
from cryosheet_workbooks.sheets.charts import Chart
from cryosheet_workbooks.sheets.drawing.canvas import Drawing
from cryosheet_workbooks.sheets.page_layout import ROW_HEIGHT, PageLayout
from cryosheet_workbooks.sheets.saving import stored_text
from cryosheet_workbooks.sheets.styles import NOISE, SCIENTIFIC, ZERO, is_noise

_TYPED = ("input", "data")  # the styles of numbers that a person or a source gave, which are never noise


@dataclass(frozen=True)
class Put:
    """A value to write, with its style, number format, defined name and the number of columns that it spans."""

    value: Any
    style: str = ""
    format: str = ""
    name: str = ""
    span: int = 1


class SheetOwner(FormulaHost, Protocol):
    """What a sheet needs of the workbook that holds it."""

    def apply_style(self, cell: Any, style: str, number_format: str) -> None: ...

    def name(self, wanted: str, reference: Cell) -> Cell: ...


class Sheet(PageLayout):
    """Writes cells, tables, charts and drawings. `row` is the next row to be written.

    `contents` has each constant or formula by row and column, and `cached` has each formula's value by address.
    """

    def __init__(self, book: SheetOwner, worksheet: Worksheet, widths: Sequence[float], landscape: bool) -> None:
        super().__init__(worksheet, widths, landscape)
        self.book, self.name = book, worksheet.title
        self.cached: dict[str, Any] = {}
        self.contents: dict[tuple[int, int], Any] = {}
        self.drawings: list[tuple[Drawing, int, int]] = []
        self._drop_downs: dict[str, DataValidation] = {}
        self._tiny_formulas: dict[str, list[str]] = {}  # the addresses of very small or zero results, by number format
        worksheet.sheet_view.showGridLines = False

    def put(self, row: int, column: int, item: Any) -> Cell:
        """Write one cell, and return a reference to it. Text is always text, whatever it starts with."""
        put = item if isinstance(item, Put) else Put(item)
        content, value, is_formula = put.value, value_of(put.value), isinstance(put.value, Cell)
        if put.style not in _TYPED and not is_formula and is_noise(value):
            content = value = 0.0
        is_text = isinstance(value, str) or value is None
        style, number_format = put.style or ("text" if is_text else "number"), put.format
        if not (number_format or is_text or isinstance(value, bool)):
            number_format = _default_format(value, style, is_formula)

        cells: list[Any] = [self.worksheet.cell(row, column + offset) for offset in range(put.span)]
        for cell in cells:
            self.book.apply_style(cell, style, number_format)
        if put.span > 1:
            _add_range(self.worksheet.merged_cells, row, column, put.span)

        target, address = cells[0], cells[0].coordinate
        if is_formula:
            formula = "=" + formula_text(content, self.name)
            # Excel shows a plain formula's call of an add-in or a LAMBDA with an @, and it would not spill if edited.
            target.value = ArrayFormula(address, formula) if calls_any(content, CATALOG) else formula
            self.cached[address] = value
            if SCIENTIFIC in number_format or (value == 0 and number_format.startswith(ZERO)):
                self._tiny_formulas.setdefault(number_format, []).append(address)
        elif isinstance(value, str) and value:
            _set_text(target, value)
        elif not is_text:
            target.value = ENDLESS if value == math.inf else value
        if is_formula or value not in (None, ""):
            self.contents[row, column] = content

        # Merged cells do not grow to fit their text, so heights are set here.
        width = sum(self.widths[column - 1 :][: put.span])
        self.set_height(row, styles.height_for(value if isinstance(value, str) else "", width, style))
        reference = Cell(address, None, value, self.book, self.name)
        return self.book.name(put.name, reference) if put.name else reference

    def spill(self, row: int, column: int, formula: Cell, grid: Sequence[Sequence[Any]]) -> Cell:
        """Write a call that fills a block, and return a reference to the block.

        `grid` holds the values that the call gives, each bare or in a `Put` with its style. Excel lets the block grow
        and shrink; LibreOffice keeps the block at this size, as an array formula.
        """
        for y, items in enumerate(grid):
            for x, item in enumerate(items):
                put = item if isinstance(item, Put) else Put(item)
                is_number = isinstance(put.value, int | float) and not isinstance(put.value, bool)
                shown = put.format or (styles.number_format(put.value) if is_number else "")
                value = Cell(formula.head, formula.args, put.value, formula.host) if x == y == 0 else put.value
                self.put(row + y, column + x, Put(value, put.style, shown))
        block = self.range(row, row + len(grid) - 1, column, column + max(map(len, grid)) - 1)
        first: Any = self.worksheet.cell(row, column)
        first.value = ArrayFormula(block.head.replace("$", ""), "=" + formula_text(formula, self.name))
        self.row = max(self.row, row + len(grid))
        return block

    def line(self, *items: Any) -> list[Cell]:
        """Write the next row, and return a reference to each of its cells."""
        cells, column = [], 1
        for item in items:
            cells.append(self.put(self.row, column, item))
            column += item.span if isinstance(item, Put) else 1
        self.row += 1
        return cells

    def across(self, text: Any, style: str = "prose") -> Cell:
        """Write the next row as one cell, merged across the whole sheet."""
        return self.line(Put(text, style, span=len(self.widths)))[0]

    def title(self, text: str, *paragraphs: str) -> None:
        self.across(text, "title")
        for paragraph in paragraphs:
            self.across(paragraph)

    def heading(self, text: str, rows_to_follow: int = 4, span: int | None = None) -> None:
        """Write a heading, which is printed on the same page as the rows that follow it."""
        self.gap()
        self.keep_together(rows_to_follow + 1)
        self.line(Put(text, "heading", span=span or len(self.widths)))

    def columns(self, *titles: str | Put, freeze: bool = False) -> None:
        """Write a row of column headings. A heading that starts with ">" is aligned right, for a column of numbers."""
        headings = []
        for put in (title if isinstance(title, Put) else Put(title) for title in titles):
            style = "column right" if put.value.startswith(">") else "column"
            headings.append(Put(put.value.removeprefix(">"), style, span=put.span))
        self.line(*headings)
        if freeze:
            self.freeze()
            self.worksheet.print_title_rows = f"{self.row - 1}:{self.row - 1}"

    def freeze(self) -> None:
        """Keep the rows written so far in view when the sheet is scrolled."""
        self.worksheet.freeze_panes = f"A{self.row}"

    def legend(self, *shown: str) -> None:
        self.line(Put("Legend", "note"), *(Put(styles.LEGEND[style], style) for style in shown))

    def chart(self, chart: Chart) -> None:
        """Place a chart across all columns, in rows of its own, so that it covers no table."""
        self.keep_together(chart.rows + 1)
        self.worksheet.add_chart(chart.anchored(self.row, self.widths))
        self._leave_rows(chart.rows + 1)

    def charts_side_by_side(self, charts: Sequence[tuple[Chart, str]], rows: int) -> None:
        """Place one chart in each column, each over its caption."""
        for column, (chart, _) in enumerate(charts, 1):
            self.worksheet.add_chart(chart._replace(rows=rows).anchored(self.row - 1, self.widths[:column], column))
        self._leave_rows(rows)
        self.line(*(Put(caption, "aside") for _, caption in charts))

    def chart_beside(self, chart: Chart, heading_row: int, column: int) -> None:
        """Place a chart to the right of the narrow tables that start at this heading."""
        self.worksheet.add_chart(chart.anchored(heading_row, self.widths, column))
        self._leave_rows(heading_row + chart.rows + 2 - self.row)
        self._together[heading_row] = self.row - heading_row

    def draw(self, drawing: Drawing, column: int = 1) -> None:
        """Place a drawing in rows of its own. A column is about 5.25 points wide for each character of its width."""
        rows = math.ceil(drawing.height / ROW_HEIGHT)
        self.keep_together(rows)
        self.drawings.append((drawing, self.row, column))
        self._leave_rows(rows)

    def lock(self) -> None:
        """Protect the sheet against accidental edits. There is no password, and rows and columns can still be sized."""
        protection = self.worksheet.protection
        protection.sheet, protection.formatColumns, protection.formatRows = True, False, False

    def range(self, first_row: int, last_row: int, column: int, last_column: int | None = None) -> Cell:
        left, right = get_column_letter(column), get_column_letter(last_column or column)
        return Cell(f"${left}${first_row}:${right}${last_row}", None, None, self.book, self.name)

    def drop_down(self, row: int, column: int, source: Cell, strict: bool = True) -> None:
        """Give a cell a drop-down list of the values in `source`. A `strict` list refuses any other value."""
        formula = formula_text(source, self.name)
        if formula not in self._drop_downs:
            self._drop_downs[formula] = DataValidation(
                type="list", formula1=formula, allow_blank=True, showErrorMessage=strict
            )
            self.worksheet.add_data_validation(self._drop_downs[formula])
        _add_range(self._drop_downs[formula].sqref, row, column)

    def colour_when(self, cells: str, condition: str, ink: str, fill: str, number_format: str = "") -> None:
        """Give these cells a text colour, a fill and optionally a number format while the condition is true."""
        registered = self._registered_format(number_format) if number_format else None
        look = DifferentialStyle(font=Font(color=ink), numFmt=registered, fill=solid_fill(fill))
        self.worksheet.conditional_formatting.add(cells, Rule("expression", formula=[condition], dxf=look))

    def finish(self) -> None:
        """Add the page breaks, and the conditional formats that keep tiny results readable."""
        self._break_pages()
        # After an edit, a formula that was small may give mere noise, and a formula that was zero may give 14 nW.
        for usual, cells in self._tiny_formulas.items():
            if SCIENTIFIC in usual:
                intervals, other = [(-NOISE, NOISE)], usual.replace(SCIENTIFIC, ZERO)
            else:
                intervals, other = [(NOISE, 0.001), (-0.001, -NOISE)], usual.replace(ZERO, SCIENTIFIC, 1)
            look = DifferentialStyle(numFmt=self._registered_format(other))
            for interval in intervals:
                rule = Rule("cellIs", operator="between", formula=[f"{end:G}" for end in interval], dxf=look)
                self.worksheet.conditional_formatting.add(" ".join(cells), rule)

    def _registered_format(self, number_format: str) -> NumberFormat:
        workbook: Any = self.worksheet.parent
        return NumberFormat(BUILTIN_FORMATS_MAX_SIZE + workbook._number_formats.add(number_format), number_format)


def solid_fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


def _set_text(cell: Any, text: str) -> None:
    """Store text as text, whatever it looks like."""
    cell.value = stored_text(text)
    cell.data_type = "s"
    if text.startswith(tuple("=+-@#'")):
        cell.quotePrefix = True


def _add_range(cells: Any, row: int, column: int, span: int = 1) -> None:
    """Add cells to a set of ranges. openpyxl's own `add` compares every pair of ranges, in quadratic time."""
    cells.ranges.add(CellRange(min_row=row, max_row=row, min_col=column, max_col=column + span - 1))


def _default_format(value: float, style: str, is_formula: bool) -> str:
    """Return a number's format: as typed for a short constant, and otherwise four significant figures."""
    is_short = math.isfinite(value) and float(f"{value:.6g}") == value
    if not is_formula and style != "solved" and is_short and (value == 0 or 1e-4 <= abs(value) < 1e9):
        return "General"
    return styles.number_format(value, is_typed=style in _TYPED)
