"""Writing a design as tables, with DESIGN_ functions that solve it in its own cells."""

import math
from collections.abc import Sequence
from itertools import accumulate, zip_longest

from cryosheet.core.cautions import collecting
from cryosheet.design import Design
from cryosheet.design.in_cells import Grid, SolvedTables
from cryosheet.design.parts.fields import named_section
from cryosheet.design.parts.paths.base import LIGHT
from cryosheet.design.parts.results import RESULTS
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.inputs.specs import Series, Spec, number_spec
from cryosheet_workbooks.designs.entries import drop_down_options, field_names
from cryosheet_workbooks.designs.tables_columns import MOST_FIELDS, LayoutBlock, layout_blocks
from cryosheet_workbooks.designs.tables_results import HiddenResults
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, binary, call, choose
from cryosheet_workbooks.sheets.charts import bar_chart
from cryosheet_workbooks.sheets.sheet import Put

# For each result beside a part: the sheet's column, the result's key, and its column in DESIGN_STAGES or DESIGN_PATHS.
_RESULTS = {
    "stage": ((1, "temperature_K", 1), (2, "net_heat_W", 2), (3, "boiloff_L_per_day", 3)),
    "path": ((3, "heat_W", 4),),
}
_RESULT_LABELS = {"temperature_K": "Temp."}
_LEFT = 5  # the first column of inputs, after three of results and a gutter
_RIGHT = _LEFT + MOST_FIELDS  # one column is spare
_NOTICE_ROW, _ANSWER_ROW, _MAIN_ROW = 2, 3, 4
_SPARE_ROWS, _FINDING_ROWS, _SPARE_RESULTS, _MOST_PAGES = 2, 6, 4, 3
_ROOM_FOR_PATHS = 60  # in LibreOffice a spill keeps the size that it was saved with
_NARROWEST, _WIDEST, _LOG_AXIS_RATIO = 9, 15.5, 1000
_SCREEN_WIDTH = 162  # the total of column widths that a screen of 1366 pixels shows
_HOW_TO = (
    "Edit a yellow cell, and the results follow. A blank leaves its field out, and a count of 0 switches a path off. "
    "A value may have its own unit or a tolerance, as in 5 mW ± 20%."
)
_BUDGET_NOTE = "Heat that leaves a stage is negative. The margin is the share of the capacity that is spare."
_NO_ADD_IN = "No Cryosheet add-in: these are the values that the file was saved with, and they will not follow an edit."
_NO_RESULTS = "No Cryosheet add-in: edited inputs have no results. Install it, or save and run cryosheet report."


def write_tables(book: Book, design: Design, us_units: bool) -> None:
    """Add the Design sheet, with the inputs in tables and the live results beside them, and its hidden sheet."""
    _LayoutWriter(book, design, us_units).write()


class _LayoutWriter:
    """Each result is looked up by its part's name, so that rows can be inserted in any spreadsheet.

    No pane is frozen, because LibreOffice does not repaint an add-in's results in a frozen pane after an edit.
    """

    def __init__(self, book: Book, design: Design, us_units: bool) -> None:
        self.book, self.design, self.display = book, design, Display(us_units)
        self.blocks = layout_blocks(design, us_units)
        self.sheet = book.sheet("Design", [10, 10, 10, 1, *_widths(self.blocks)], landscape=True)
        self._columns_on_screen = sum(total <= _SCREEN_WIDTH for total in accumulate(self.sheet.widths))
        self._name_columns: dict[str, Cell] = {}
        self._results: dict[tuple[str, str], Cell] = {}

    def write(self) -> None:
        sheet = self.sheet
        sheet.across(self.design.heading.name, "title")
        sheet.row = _MAIN_ROW + 1
        spans: dict[str, tuple[int, int]] = {}  # the first and last row of each argument of the DESIGN_ functions
        block_rows = []
        for block in self.blocks:
            argument = f"{block.section}s" if block.section in _RESULTS else "more"
            if argument == "paths" and argument not in spans:
                self._write_title("Paths", block)
            title_row = sheet.row
            rows = self._write_block(block)
            block_rows.append(rows)
            first, _ = spans.get(argument, (rows[0] if argument == "stages" else title_row, 0))
            spans[argument] = first, rows[-1]
        tables = [self.book.name(name, sheet.range(top, end, _LEFT, _RIGHT)) for name, (top, end) in spans.items()]
        self.solved = SolvedTables(*(self._input_cells(*span) for span in spans.values()))
        self.hidden = HiddenResults(self.book, sheet, (spans["stages"][0], sheet.row - 1, _LEFT, _RIGHT), tables)
        with collecting():
            self._write_outputs(block_rows)
        sheet.worksheet.page_setup.fitToHeight = _MOST_PAGES

    def _write_outputs(self, block_rows: list[range]) -> None:
        hidden, stages, paths = self.hidden, self.solved.stages(), self.solved.paths()
        spills = {
            "stage": hidden.spill("DESIGN_STAGES", stages, SECTIONS["stage"].most + 1, len(stages[0])),
            "path": hidden.spill("DESIGN_PATHS", paths, len(paths) + _ROOM_FOR_PATHS, len(paths[0])),
        }
        for block, rows in zip(self.blocks, block_rows, strict=True):
            if block.title and block.section in _RESULTS:
                self._write_results(block.section, rows, spills[block.section][1:])
        # The search for what would pass takes seconds with a neck, which is too slow to follow each edit.
        is_quick = any(path.workload > LIGHT for path in self.design.paths)
        options = ["quick"] if is_quick else []
        findings = hidden.spill("DESIGN_FINDINGS", self.solved.findings(is_quick), _FINDING_ROWS + 1, 4, options)
        self._write_answer(findings)
        self._write_findings(findings[1:])
        self._write_budget()
        self._write_chart(spills["path"][1 : len(paths) + _SPARE_ROWS])

    def _input_cells(self, top: int, bottom: int) -> Grid:
        contents = self.sheet.contents
        return [[contents.get((row, c)) for c in range(_LEFT, _RIGHT + 1)] for row in range(top, bottom + 1)]

    def _write_title(self, title: str, block: LayoutBlock) -> None:
        sheet = self.sheet
        sheet.keep_together(block.part_count + _SPARE_ROWS + 4)
        if block.section in _RESULTS:
            sheet.put(sheet.row, 1, Put("Results", "heading", span=_LEFT - 2))
        sheet.put(sheet.row, _LEFT, Put(title, "heading", span=MOST_FIELDS + 1))
        sheet.set_height(sheet.row, 22)
        sheet.row += 1

    def _write_block(self, block: LayoutBlock) -> range:
        """Write one block, and return its rows from the headings to the last spare one."""
        sheet, section = self.sheet, block.section
        if block.title and section != "path":
            self._write_title(block.title, block)
        elif block.title:
            sheet.keep_together(block.part_count + _SPARE_ROWS + 3)
            sheet.put(sheet.row, _LEFT, Put(block.title, "band", span=MOST_FIELDS + 1))
            sheet.row += 1
        if block.help:
            sheet.put(sheet.row, _LEFT, Put(block.help, "aside", span=self._columns_on_screen - _LEFT + 1))
            sheet.row += 1
        spare = _SPARE_ROWS if section in _RESULTS and block.title else 1
        if section == "design":
            spare = 0
        top, numbers = sheet.row, range(sheet.row + 1, sheet.row + 1 + block.part_count + spare)
        if block.title:
            self._name_columns[section] = sheet.range(numbers[0], numbers[-1], _LEFT)
        fields = self.book.choices(f"{section} fields", field_names(section))
        for place, column in zip_longest(range(_LEFT, _RIGHT + 1), block.columns):
            is_text = column is not None and not number_spec(column.spec)
            heading = Put(column.heading, "column" if is_text else "column right") if column else Put(None, "band")
            sheet.put(top, place, heading)
            sheet.drop_down(top, place, fields, strict=False)
            choices = self._drop_down_list(column.spec) if column else None
            for number, value in zip_longest(numbers, column.cells if column else ()):
                sheet.put(number, place, Put(value, "input text" if is_text else "input"))
                if choices is not None:
                    sheet.drop_down(number, place, choices, strict=False)
        sheet.row = numbers[-1] + 1
        return range(top, sheet.row)

    def _drop_down_list(self, spec: Spec) -> Cell | None:
        """Return a field's drop-down list. Stages come from their own column, so a new stage is offered at once."""
        if (named := named_section(spec)) in self._name_columns and not isinstance(spec, Series):
            return self._name_columns[named]
        options = drop_down_options(spec, self.design)
        return self.book.choices(*options) if options and options[1] else None

    def _write_results(self, section: str, rows: range, spill: list[list[Cell]]) -> None:
        """Write beside each row its part's results from the spill. A path with intercepts shows its coldest segment."""
        sheet = self.sheet
        for column, key, source in _RESULTS[section]:
            label, unit = RESULTS[key]
            sheet.put(rows[0], column, Put(self.display.titled(_RESULT_LABELS.get(key, label), unit), "column right"))
            for number in rows[1:]:
                name = Cell(f"$E{number}", None, sheet.contents.get((number, _LEFT), ""), self.book, sheet.name)
                found = self.display.value(self.hidden.last_match(name, spill, source), unit)
                formula = choose(name == "", "", self.hidden.or_saved(found, "–"))
                result = Put(formula, "answer", _number_format(formula))
                self._results[name.value, key] = sheet.put(number, column, result)

    def _write_answer(self, findings: list[list[Cell]]) -> None:
        """Write the top of the sheet: how to use it, the answer, the main result and the first finding."""
        sheet, hidden, width = self.sheet, self.hidden, self._columns_on_screen
        cell = sheet.put(_ANSWER_ROW, 1, Put(hidden.or_saved(findings[0][0], "–"), "band", span=width)).head
        sheet.set_height(_ANSWER_ROW, 30)
        sheet.colour_when(cell, f'LEFT({cell},4)="PASS"', styles.GOOD, styles.GOOD_FILL)
        sheet.colour_when(cell, f'OR(LEFT({cell},5)="ERROR",LEFT({cell},4)="FAIL")', styles.BAD, styles.BAD_FILL)
        sheet.colour_when(cell, f'OR(LEFT({cell},7)="AT RISK",{cell}="–")', styles.WARY, styles.WARY_FILL)
        owner, key = self.solved.solution().headline
        main, (label, unit) = self._results[owner, key], RESULTS[key]
        sheet.put(_MAIN_ROW, 1, Put(self.display.titled(label, unit), "band", span=2))
        sheet.put(_MAIN_ROW, 3, Put(main, "answer", styles.number_format(main.value), name="main result"))
        without = choose(call("ISNUMBER", main, value=True), _NO_ADD_IN, _NO_RESULTS)
        cell = sheet.put(_NOTICE_ROW, 1, Put(choose(hidden.lacks_add_in, without, _HOW_TO), "prose", span=width)).head
        sheet.colour_when(cell, f'LEFT({cell},3)="No "', styles.WARY, styles.WARY_FILL)
        kind, where, what, _ = findings[1]
        first = choose(kind == "finding", binary("&", binary("&", where, ": "), what), "")
        sheet.put(_MAIN_ROW, _LEFT, Put(hidden.or_saved(first), "aside", span=self._columns_on_screen - _LEFT + 1))

    def _write_findings(self, findings: list[list[Cell]]) -> None:
        sheet, spans = self.sheet, (1, 4, 6, MOST_FIELDS - 6)
        sheet.heading(f"Errors and findings (the first {_FINDING_ROWS}; DESIGN_FINDINGS gives all)", _FINDING_ROWS)
        for row in findings:
            sheet.line(*(Put(self.hidden.spilled(c), "note", span=span) for c, span in zip(row, spans, strict=True)))
            sheet.set_height(sheet.row - 1, 26)

    def _write_chart(self, rows: list[list[Cell]]) -> None:
        """Chart each path's heat. In a row of DESIGN_PATHS, item 0 is the name, 3 the cold stage and 4 the heat."""
        hidden, values = self.hidden, [row[4].value for row in rows if row[0].value]
        is_log = 0 < min(values) < max(values) / _LOG_AXIS_RATIO
        # A log axis has no place for 0 or for an empty text, but skips #N/A.
        nothing = call("NA", value=math.nan) if is_log else 0.0
        labels = (choose(row[0] == "", "", binary("&", binary("&", row[0], " → "), row[3])) for row in rows)
        names = hidden.column([hidden.or_saved(label) for label in labels])
        heats = hidden.column([hidden.spilled(row[4]) for row in rows])
        shown = (choose(heat == "", nothing, self.display.value(_as_number(heat), "W")) for heat in heats)
        axis = self.display.titled("Heat", "W")
        bars: dict[str, Sequence[Cell]] = {axis: hidden.column(list(shown))}
        self.sheet.row += 1
        self.sheet.chart(bar_chart("Heat by path", "Path", axis, names, bars, "clustered", is_log, [styles.NAVY]))

    def _write_budget(self) -> None:
        sheet, hidden, budget = self.sheet, self.hidden, self.solved.budget()
        stages = min(len(budget[0]) - 1 + _SPARE_ROWS, MOST_FIELDS)
        title = f"Heat budget of the first {stages} stages" if stages == MOST_FIELDS else "Heat budget"
        sheet.heading(title, len(budget))
        sheet.across(_BUDGET_NOTE, "aside")
        (corner, *names), *rows = hidden.spill("DESIGN_BUDGET", budget, len(budget) + _SPARE_RESULTS, stages + 1)
        sheet.line(Put(hidden.spilled(corner), "band", span=_LEFT), *(Put(hidden.spilled(n), "answer") for n in names))
        for name, *heats in rows:
            cells = (Put(hidden.spilled(heat), "number", _number_format(heat)) for heat in heats)
            sheet.line(Put(hidden.spilled(name), "text", span=_LEFT), *cells)


def _number_format(cell: Cell) -> str:
    return styles.number_format(cell.value if isinstance(cell.value, float) else 1.0)


def _as_number(cell: Cell) -> Cell:
    """Return the same reference with the value 0 in place of an empty text, so that its unit can be converted."""
    return Cell(cell.head, None, cell.value or 0.0, cell.host, cell.sheet)


def _widths(blocks: Sequence[LayoutBlock]) -> list[float]:
    """Return for each column a width that fits the longest word of its headings and values."""
    widths: list[float] = [_NARROWEST] * (MOST_FIELDS + 1)
    for block in blocks:
        for place, column in enumerate(block.columns):
            texts = [*column.heading.split(), *(cell for cell in column.cells if isinstance(cell, str))]
            longest = max(map(len, texts if block.section != "design" else texts[:1]))
            widths[place] = max(widths[place], min(_WIDEST, longest * 0.92 + 2.5))
    return widths
