"""Writing a design as tables, with DESIGN_ functions that solve it in its own cells.

The Design sheet has the answer at the top, and then the blocks of inputs, with each part's results to its left. The
findings, the heat budget and a chart follow. The functions are called on a hidden sheet, where their results spill.

No pane is frozen, because LibreOffice does not repaint an add-in's results in a frozen pane after an edit.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, zip_longest
from typing import NamedTuple

from cryosheet.core.cautions import collecting
from cryosheet.core.numeric import Real
from cryosheet.design import Design
from cryosheet.design.in_cells import Grid, SolvedTables
from cryosheet.design.parts.fields import named_section
from cryosheet.design.parts.paths.base import LIGHT
from cryosheet.design.parts.results import RESULTS
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.tables.cells import column_letters
from cryosheet.inputs.specs import Series, Spec, number_spec
from cryosheet_workbooks.designs.entries import drop_down_options, field_names
from cryosheet_workbooks.designs.tables_columns import MOST_FIELDS, LayoutBlock, layout_blocks
from cryosheet_workbooks.designs.tables_results import HiddenResults
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, binary, call, choose
from cryosheet_workbooks.sheets.charts import bar_chart
from cryosheet_workbooks.sheets.sheet import Put, Sheet

# The columns of the Design sheet: three of results, a gutter, and then the inputs with one column to spare.
_RESULT_WIDTHS, _GUTTER_WIDTH = (10, 10, 10), 1
_FIRST_INPUT_COLUMN = len(_RESULT_WIDTHS) + 2
_INPUT_COLUMNS = range(_FIRST_INPUT_COLUMN, _FIRST_INPUT_COLUMN + MOST_FIELDS + 1)
_NARROWEST, _WIDEST = 9, 15.5  # of a column of inputs, in characters
_SCREEN_WIDTH = 162  # the total of column widths that a screen of 1366 pixels shows

_NOTICE_ROW, _ANSWER_ROW, _MAIN_RESULT_ROW, _FIRST_INPUT_ROW = 2, 3, 4, 5
_SPARE_PARTS = 2  # the empty rows under a block of stages or paths, for which the results also leave room
_SPARE_BUDGET_ROWS = 4
_ROOM_FOR_PATHS = 60  # in LibreOffice a spill keeps the size that it was saved with
_FINDING_ROWS = 6
_FINDING_SPANS = (1, 4, 6, MOST_FIELDS - 6)  # the sheet's columns for a finding's kind, place, reason and remedy
_MOST_PAGES = 3
_LOG_AXIS_RATIO = 1000  # the chart's axis is logarithmic if its heats differ by more than this factor

# Columns of the spills, counted from 0.
_STAGE_TEMPERATURE, _STAGE_NET_HEAT, _STAGE_BOILOFF = 1, 2, 3  # of DESIGN_STAGES
_PATH_NAME, _PATH_COLD_STAGE, _PATH_HEAT = 0, 3, 4  # of DESIGN_PATHS
# The results that stand beside each part, with their columns in the spill. They end next to the gutter.
_RESULTS_BESIDE = {
    "stage": {"temperature_K": _STAGE_TEMPERATURE, "net_heat_W": _STAGE_NET_HEAT, "boiloff_L_per_day": _STAGE_BOILOFF},
    "path": {"heat_W": _PATH_HEAT},
}
_SHORT_LABELS = {"temperature_K": "Temp."}

_HOW_TO = (
    "Edit a yellow cell, and the results follow. A blank leaves its field out, and a count of 0 switches a path off. "
    "A value may have its own unit or a tolerance, as in 5 mW ± 20%."
)
_BUDGET_NOTE = "Heat that leaves a stage is negative. The margin is the share of the capacity that is spare."
_NO_ADD_IN = "No Cryosheet add-in: these are the values that the file was saved with, and they will not follow an edit."
_NO_RESULTS = "No Cryosheet add-in: edited inputs have no results. Install it, or save and run cryosheet report."


class _PlacedBlock(NamedTuple):
    """Where a block of inputs stands. `top` is its first row, and `part_rows` include the spare rows."""

    block: LayoutBlock
    top: int
    heading_row: int
    part_rows: range


def write_tables(book: Book, design: Design, us_units: bool) -> None:
    """Add the Design sheet, with the inputs in tables and the live results beside them, and its hidden sheet."""
    blocks = layout_blocks(design, us_units)
    sheet = book.sheet("Design", [*_RESULT_WIDTHS, _GUTTER_WIDTH, *_input_widths(blocks)], landscape=True)
    sheet.across(design.heading.name, "title")
    placed = _InputWriter(book, sheet, design).write(blocks)

    arguments = _argument_rows(placed)
    left, right = _INPUT_COLUMNS[0], _INPUT_COLUMNS[-1]
    ranges = [book.name(name, sheet.range(rows[0], rows[-1], left, right)) for name, rows in arguments.items()]
    solved = SolvedTables(*(_input_cells(sheet, rows) for rows in arguments.values()))
    hidden = HiddenResults(book, sheet, (arguments["stages"][0], sheet.row - 1, left, right), ranges)
    with collecting():  # the design's warnings are among the findings on the sheet
        _ResultWriter(sheet, design, Display(us_units), solved, hidden).write(placed)
    sheet.worksheet.page_setup.fitToHeight = _MOST_PAGES


def _argument_rows(placed: Sequence[_PlacedBlock]) -> dict[str, range]:
    """Return the rows of each argument of the DESIGN_ functions. The titles within `paths` and `more` are read too."""
    stages = [each for each in placed if each.block.section == "stage"]
    paths = [each for each in placed if each.block.section == "path"]
    more = [each for each in placed if each.block.section not in ("stage", "path")]
    return {
        "stages": range(stages[0].heading_row, stages[-1].part_rows.stop),
        "paths": range(paths[0].top, paths[-1].part_rows.stop),
        "more": range(more[0].top, more[-1].part_rows.stop),
    }


def _input_cells(sheet: Sheet, rows: range) -> Grid:
    return [[sheet.contents.get((row, column)) for column in _INPUT_COLUMNS] for row in rows]


class _InputWriter:
    """Writes the blocks of inputs, one under another."""

    def __init__(self, book: Book, sheet: Sheet, design: Design) -> None:
        self.book, self.sheet, self.design = book, sheet, design
        self._name_columns: dict[str, Cell] = {}  # the range of the parts' names, by section

    def write(self, blocks: Sequence[LayoutBlock]) -> list[_PlacedBlock]:
        self.sheet.row = _FIRST_INPUT_ROW
        first_of_paths = next(block for block in blocks if block.section == "path")
        placed = []
        for block in blocks:
            if block is first_of_paths:
                self._write_section_title("Paths", block)
            placed.append(self._write_block(block))
        return placed

    def _write_section_title(self, title: str, block: LayoutBlock) -> None:
        sheet = self.sheet
        sheet.keep_together(block.part_count + _SPARE_PARTS + 4)  # with two titles, the help and the headings
        if block.section in _RESULTS_BESIDE:
            sheet.put(sheet.row, 1, Put("Results", "heading", span=len(_RESULT_WIDTHS)))
        sheet.put(sheet.row, _FIRST_INPUT_COLUMN, Put(title, "heading", span=len(_INPUT_COLUMNS)))
        sheet.set_height(sheet.row, 22)
        sheet.row += 1

    def _write_block(self, block: LayoutBlock) -> _PlacedBlock:
        """Write a block's title and help, if it has them, and then its columns."""
        sheet, top = self.sheet, self.sheet.row
        if block.title and block.section != "path":
            self._write_section_title(block.title, block)
        elif block.title:  # each kind of path has a smaller title, under "Paths"
            sheet.keep_together(block.part_count + _SPARE_PARTS + 3)
            sheet.put(sheet.row, _FIRST_INPUT_COLUMN, Put(block.title, "band", span=len(_INPUT_COLUMNS)))
            sheet.row += 1
        if block.help:
            sheet.put(sheet.row, _FIRST_INPUT_COLUMN, Put(block.help, "aside", span=_inputs_on_screen(sheet)))
            sheet.row += 1
        first_part = sheet.row + 1
        part_rows = range(first_part, first_part + block.part_count + _spare_rows(block))
        placed = _PlacedBlock(block, top, sheet.row, part_rows)
        if block.title:
            self._name_columns[block.section] = sheet.range(part_rows[0], part_rows[-1], _FIRST_INPUT_COLUMN)
        self._write_columns(placed)
        sheet.row = part_rows.stop
        return placed

    def _write_columns(self, placed: _PlacedBlock) -> None:
        """Write each field's heading and cells. The spare columns are empty, and their headings offer the fields."""
        sheet, block = self.sheet, placed.block
        fields = self.book.choices(f"{block.section} fields", field_names(block.section))
        for place, column in zip_longest(_INPUT_COLUMNS, block.columns):
            if column is None:
                heading, style = Put(None, "band"), "input"
            elif number_spec(column.spec):
                heading, style = Put(column.heading, "column right"), "input"
            else:
                heading, style = Put(column.heading, "column"), "input text"
            sheet.put(placed.heading_row, place, heading)
            sheet.drop_down(placed.heading_row, place, fields, strict=False)
            choices = self._drop_down_list(column.spec) if column else None
            for row, value in zip_longest(placed.part_rows, column.cells if column else ()):
                sheet.put(row, place, Put(value, style))
                if choices is not None:
                    sheet.drop_down(row, place, choices, strict=False)

    def _drop_down_list(self, spec: Spec) -> Cell | None:
        """Return a field's drop-down list. Stages come from their own column, so a new stage is offered at once."""
        if (named := named_section(spec)) in self._name_columns and not isinstance(spec, Series):
            return self._name_columns[named]
        options = drop_down_options(spec, self.design)
        return self.book.choices(*options) if options and options[1] else None


class _ResultWriter:
    """Writes the formulas that show results. `solved` gives the values that they are saved with."""

    def __init__(
        self, sheet: Sheet, design: Design, display: Display, solved: SolvedTables, hidden: HiddenResults
    ) -> None:
        self.sheet, self.design, self.display, self.solved, self.hidden = sheet, design, display, solved, hidden
        self._result_cells: dict[tuple[str, str], Cell] = {}  # by the part's name and the result's key

    def write(self, placed: Sequence[_PlacedBlock]) -> None:
        """Call the DESIGN_ functions, and show their results. Each spill has one row more, for its headings."""
        hidden, stages, paths = self.hidden, self.solved.stages(), self.solved.paths()
        _, *stage_rows = hidden.spill("DESIGN_STAGES", stages, SECTIONS["stage"].most + 1, len(stages[0]))
        _, *path_rows = hidden.spill("DESIGN_PATHS", paths, len(paths) + _ROOM_FOR_PATHS, len(paths[0]))
        for each in placed:
            if each.block.title and each.block.section in _RESULTS_BESIDE:
                self._write_results_beside(each, stage_rows if each.block.section == "stage" else path_rows)

        # The search for what would pass takes seconds with a neck, which is too slow to follow each edit.
        skips_search = any(path.workload > LIGHT for path in self.design.paths)
        findings, options = self.solved.findings(skips_search), ["quick"] if skips_search else []
        answer_row, *finding_rows = hidden.spill(
            "DESIGN_FINDINGS", findings, _FINDING_ROWS + 1, len(_FINDING_SPANS), options
        )
        self._write_answer(answer_row[0])
        self._write_notice(main_result=self._write_main_result())
        self._write_first_finding(finding_rows[0])
        self._write_findings(finding_rows)
        self._write_budget()
        self._write_chart(path_rows[: len(paths) - 1 + _SPARE_PARTS])

    def _write_results_beside(self, placed: _PlacedBlock, spill: list[list[Cell]]) -> None:
        """Write beside each row its part's results from the spill. A path with intercepts shows its coldest segment.

        Each result is looked up by its part's name, so that rows can be inserted in any spreadsheet.
        """
        sheet, results = self.sheet, _RESULTS_BESIDE[placed.block.section]
        first_column = len(_RESULT_WIDTHS) - len(results) + 1
        for column, (key, spill_column) in enumerate(results.items(), first_column):
            label, unit = RESULTS[key]
            heading = self.display.titled(_SHORT_LABELS.get(key, label), unit)
            sheet.put(placed.heading_row, column, Put(heading, "column right"))
            for row in placed.part_rows:
                name = self._name_cell(row)
                found = self.display.value(self.hidden.last_match(name, spill, spill_column), unit)
                formula = choose(name == "", "", self.hidden.or_saved(found, "–"))
                result = Put(formula, "answer", _number_format(formula))
                self._result_cells[name.value, key] = sheet.put(row, column, result)

    def _name_cell(self, row: int) -> Cell:
        """Return a reference, such as $E7, to the name of the part in this row."""
        name = self.sheet.contents.get((row, _FIRST_INPUT_COLUMN), "")
        return Cell(f"${column_letters(_FIRST_INPUT_COLUMN)}{row}", None, name, self.hidden.book, self.sheet.name)

    def _write_answer(self, answer: Cell) -> None:
        """Write the one-line answer, coloured by the verdict that it starts with."""
        sheet = self.sheet
        line = Put(self.hidden.or_saved(answer, "–"), "band", span=_columns_on_screen(sheet))
        cell = sheet.put(_ANSWER_ROW, 1, line).head
        sheet.set_height(_ANSWER_ROW, 30)
        sheet.colour_when(cell, f'LEFT({cell},4)="PASS"', styles.GOOD, styles.GOOD_FILL)
        sheet.colour_when(cell, f'OR(LEFT({cell},5)="ERROR",LEFT({cell},4)="FAIL")', styles.BAD, styles.BAD_FILL)
        sheet.colour_when(cell, f'OR(LEFT({cell},7)="AT RISK",{cell}="–")', styles.WARY, styles.WARY_FILL)

    def _write_main_result(self) -> Cell:
        """Repeat the design's main result at the top. Return the cell, beside its part, that it is taken from."""
        part_name, key = self.solved.solution().headline
        result, (label, unit) = self._result_cells[part_name, key], RESULTS[key]
        self.sheet.put(_MAIN_RESULT_ROW, 1, Put(self.display.titled(label, unit), "band", span=2))
        number_format = styles.number_format(result.value)
        self.sheet.put(_MAIN_RESULT_ROW, 3, Put(result, "answer", number_format, name="main result"))
        return result

    def _write_notice(self, main_result: Cell) -> None:
        """Write how to use the sheet, or a warning in its place while the add-in is missing."""
        sheet = self.sheet
        warning = choose(call("ISNUMBER", main_result, value=True), _NO_ADD_IN, _NO_RESULTS)
        notice = choose(self.hidden.lacks_add_in, warning, _HOW_TO)
        cell = sheet.put(_NOTICE_ROW, 1, Put(notice, "prose", span=_columns_on_screen(sheet))).head
        sheet.colour_when(cell, f'LEFT({cell},3)="No "', styles.WARY, styles.WARY_FILL)

    def _write_first_finding(self, finding: list[Cell]) -> None:
        """Repeat the first finding beside the main result."""
        kind, place, reason, _ = finding
        text = self.hidden.or_saved(choose(kind == "finding", _joined(place, ": ", reason), ""))
        self.sheet.put(_MAIN_RESULT_ROW, _FIRST_INPUT_COLUMN, Put(text, "aside", span=_inputs_on_screen(self.sheet)))

    def _write_findings(self, findings: list[list[Cell]]) -> None:
        sheet = self.sheet
        sheet.heading(f"Errors and findings (the first {_FINDING_ROWS}; DESIGN_FINDINGS gives all)", _FINDING_ROWS)
        for finding in findings:
            cells = zip(finding, _FINDING_SPANS, strict=True)
            sheet.line(*(Put(self.hidden.spilled(cell), "note", span=span) for cell, span in cells))
            sheet.set_height(sheet.row - 1, 26)

    def _write_budget(self) -> None:
        """Write the heat budget, whose first column has labels and whose other columns are the stages."""
        sheet, hidden, budget = self.sheet, self.hidden, self.solved.budget()
        stage_count = min(len(budget[0]) - 1 + _SPARE_PARTS, MOST_FIELDS)
        title = f"Heat budget of the first {stage_count} stages" if stage_count == MOST_FIELDS else "Heat budget"
        sheet.heading(title, len(budget))
        sheet.across(_BUDGET_NOTE, "aside")
        headings, *rows = hidden.spill("DESIGN_BUDGET", budget, len(budget) + _SPARE_BUDGET_ROWS, stage_count + 1)
        corner, *stage_names = map(hidden.spilled, headings)
        sheet.line(Put(corner, "band", span=_FIRST_INPUT_COLUMN), *(Put(name, "answer") for name in stage_names))
        for label, *heats in rows:
            first = Put(hidden.spilled(label), "text", span=_FIRST_INPUT_COLUMN)
            sheet.line(first, *(Put(hidden.spilled(heat), "number", _number_format(heat)) for heat in heats))

    def _write_chart(self, paths: list[list[Cell]]) -> None:
        """Chart the heat in each of these rows of DESIGN_PATHS. The chart's data go on the hidden sheet."""
        hidden = self.hidden
        watts = [path[_PATH_HEAT].value for path in paths if path[_PATH_NAME].value]
        is_log = 0 < min(watts) < max(watts) / _LOG_AXIS_RATIO
        # A log axis has no place for 0 or for an empty text, but skips #N/A.
        no_bar = call("NA", value=math.nan) if is_log else 0.0
        labels = hidden.column([hidden.or_saved(_bar_label(path)) for path in paths])
        heats = hidden.column([hidden.spilled(path[_PATH_HEAT]) for path in paths])
        bars = hidden.column([choose(heat == "", no_bar, self.display.value(_as_number(heat), "W")) for heat in heats])
        axis = self.display.titled("Heat", "W")
        chart = bar_chart("Heat by path", "Path", axis, labels, {axis: bars}, "clustered", is_log, [styles.NAVY])
        self.sheet.row += 1
        self.sheet.chart(chart)


def _bar_label(path: list[Cell]) -> Real:
    """Return a formula for a label such as "neck → shield", which is empty for a spare row."""
    name = path[_PATH_NAME]
    return choose(name == "", "", _joined(name, " → ", path[_PATH_COLD_STAGE]))


def _joined(first: Cell, separator: str, second: Cell) -> Real:
    return binary("&", binary("&", first, separator), second)


def _number_format(cell: Cell) -> str:
    return styles.number_format(cell.value if isinstance(cell.value, float) else 1.0)


def _as_number(cell: Cell) -> Cell:
    """Return the same reference with the value 0 in place of an empty text, so that its unit can be converted."""
    return Cell(cell.head, None, cell.value or 0.0, cell.host, cell.sheet)


def _spare_rows(block: LayoutBlock) -> int:
    """Return how many empty rows a block has for new parts."""
    if block.section == "design":
        return 0
    return _SPARE_PARTS if block.title and block.section in _RESULTS_BESIDE else 1


def _input_widths(blocks: Sequence[LayoutBlock]) -> list[float]:
    """Return for each column of inputs a width that fits the longest word of its headings, and its longest value."""
    widths: list[float] = [_NARROWEST] * len(_INPUT_COLUMNS)
    for block in blocks:
        for place, column in enumerate(block.columns):
            texts = [*column.heading.split(), *(cell for cell in column.cells if isinstance(cell, str))]
            if block.section == "design":  # a long title must not widen the whole column
                texts = texts[:1]
            wanted = 0.92 * max(map(len, texts)) + 2.5
            widths[place] = max(widths[place], min(wanted, _WIDEST))
    return widths


def _columns_on_screen(sheet: Sheet) -> int:
    return sum(right_edge <= _SCREEN_WIDTH for right_edge in accumulate(sheet.widths))


def _inputs_on_screen(sheet: Sheet) -> int:
    """Return how many of the columns of inputs can be seen without scrolling."""
    return _columns_on_screen(sheet) - _FIRST_INPUT_COLUMN + 1
