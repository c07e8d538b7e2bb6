"""The Checks sheet and the status line: whether a report's results are still what the command would give for it."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from openpyxl.utils import absolute_coordinate

from cryosheet.core.cautions import collecting
from cryosheet.core.numeric import Real
from cryosheet.design import Design
from cryosheet_workbooks.designs.inputs_writer import Inputs
from cryosheet_workbooks.report.calculation import LiveDesign
from cryosheet_workbooks.report.input_checks import InputChecks
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cell_checks import CellCheck, cell_checks_by_name, cell_checks_by_position, table_checks
from cryosheet_workbooks.sheets.cells import Cell, call, choose, formula_text
from cryosheet_workbooks.sheets.sheet import Put, Sheet

CURRENT, EDITED, STALE, INVALID, RUN_AGAIN = "Up to date", "Edited", "STALE", "INVALID", "RUN AGAIN"
RERUN = "Save, and run cryosheet report on this file."
_ABOUT = (
    "The status line is that of the first test which reads FALSE. The tables under the tests colour each cell that "
    "differs from what it should be."
)
_TYPED_OVER = f"{STALE}: a formula or a figure was typed over, moved or deleted. {RERUN}"
_WIDTHS = (46, *[16] * 8)
_TEST_ROWS = 11


class Checks:
    """Builds the Checks sheet. Call `finish` once the sheets that it checks are written."""

    def __init__(self, book: Book, design: Design, inputs: Inputs, live: LiveDesign) -> None:
        self._book, self._has_solved_steps = book, live.has_solved_steps
        sheet = self._sheet = book.sheet("Checks", _WIDTHS)
        sheet.title("Checks", _ABOUT)
        sheet.lock()
        self._top = sheet.row
        # The verdicts depend on `_status`, so only `_line` can depend on the verdicts.
        self._line = book.name("report status", Cell(f"C{self._top}", None, f"{CURRENT}.", book, sheet.name))
        self._status = book.name("results status", Cell(f"C{self._top + 1}", None, f"{CURRENT}.", book, sheet.name))
        sheet.row += 3 + _TEST_ROWS
        self._inputs = InputChecks(book, sheet, design, inputs)
        self._fit_together = self._write_conditions(design, inputs, live)
        self.is_current: Real = call("LEFT", self._status, len(CURRENT), value=CURRENT) == CURRENT
        sheet.heading("The verdicts")
        sheet.columns("Verdict", "Now", "Should be", "Trusted so far")
        trusted = self.is_current | (call("LEFT", self._status, len(EDITED), value=CURRENT) == EDITED)
        self._results_trusted = self._trusted = sheet.line(Put("The results", span=3), Put(trusted, name="trusted"))[1]

    def show_status(self, sheet: Sheet) -> Cell:
        """Write the status line in the sheet's next row. The line has no colour while the report is up to date."""
        # In LibreOffice, IFERROR does not catch a bare reference to a deleted sheet.
        cell = sheet.across(choose(call("ISERROR", self._line, value=False), _TYPED_OVER, self._line), "aside")
        sheet.set_height(sheet.row - 1, 26)
        # If the line's own formula is deleted, only a conditional format can still show a warning.
        overwritten = f';;;"{STALE}: this line was typed over. {RERUN}"'
        sheet.colour_when(cell.head, f"NOT(_xlfn.ISFORMULA({cell.head}))", styles.BAD, styles.BAD_FILL, overwritten)
        sheet.colour_when(cell.head, is_untrusted(cell), styles.BAD, styles.BAD_FILL)
        sheet.colour_when(cell.head, f'LEFT({cell.head},{len(EDITED)})="{EDITED}"', styles.WARY, styles.WARY_FILL)
        return cell

    def store_text(self, label: str, text: str) -> Cell:
        """Give a long text a named cell, since text inside a formula is limited to 255 characters."""
        return self._sheet.line(label, Put(text, name=label, span=len(_WIDTHS) - 1))[1]

    def put_verdict(self, sheet: Sheet, row: int, column: int, verdict: Put) -> Cell:
        """Write a verdict that shows only while the results, and the verdicts before it, can be trusted."""
        formula = call("IFERROR", choose(self._trusted, verdict.value, RUN_AGAIN), RUN_AGAIN, value=verdict.value.value)
        cell = sheet.put(row, column, Put(formula, verdict.style, span=verdict.span))
        at = self._sheet.row
        still_trusted = Cell.named(f"IFERROR(AND({self._trusted.head},EXACT(B{at},C{at})),FALSE)", True)
        pair = (Put(item, "note") for item in (cell, formula))
        self._trusted = self._sheet.line(f"{sheet.name}, {cell.head}", *pair, Put(still_trusted, name="trusted"))[3]
        return cell

    def finish(self, by_name: Iterable[Sheet], by_position: Sheet) -> None:
        """Write the tests and the status. The arguments are the sheets whose cells are checked, in each way."""
        checks = [check for sheet in by_name for check in cell_checks_by_name(self._book, sheet)]
        intact = self._write_cell_checks([*checks, *cell_checks_by_position(by_position), *table_checks(self._book)])
        inputs, sheet = self._inputs, self._sheet
        layout_changed = f"{STALE}: a name, a choice, a tolerance or the table of inputs has changed. {RERUN}"
        unusable = f"{INVALID}: an input is {{}}. Do not use these results. If that was meant: {RERUN.lower()}"
        tests = {
            "Each input has its words and its place": (inputs.same_layout, layout_changed),
            "No input has been added": (inputs.nothing_added, layout_changed),
            "No number is blank": (inputs.none_blank, unusable.format("blank")),
            "Each number can be read": (inputs.readable, f"{STALE}: the formulas cannot read a value or unit. {RERUN}"),
            "Each number is in range": (inputs.in_range, unusable.format("out of range")),
            "The numbers fit together": (
                f"IF({inputs.same},TRUE,{self._fit_together})",
                unusable.format("out of a model's range, or at odds with another"),
            ),
            "Nothing has been typed over": (intact, _TYPED_OVER),
            "No number has moved by more than its factor": (
                inputs.near,
                f"{STALE}: a number has moved far, as a typed percentage or date would. {RERUN}",
            ),
            "No number that the solver needs has changed": (
                inputs.same_but_for_limits if self._has_solved_steps else "TRUE",
                f"{STALE}: an input has changed, and these results need the solver to follow it. {RERUN}",
            ),
            "No number has changed": (
                inputs.same,
                f"{EDITED}: the formulas have followed your change, but what is solved has not. {RERUN}",
            ),
        }
        sheet.row = self._top + 2
        sheet.columns("Test", ">Holds", Put("The status if it does not", span=len(_WIDTHS) - 2))
        first = sheet.row
        for label, (holds, status) in tests.items():
            self._write_row(label, Put(Cell.named(f"IFERROR({holds},FALSE)", True), "number"), status)
        self._write_row("Otherwise", Put(False, "number"), self._status.value)
        table = f"B{first}:C{sheet.row - 1}"
        sheet.colour_when(f"B{first}:B{sheet.row - 2}", f"NOT(B{first})", styles.BAD, styles.BAD_FILL)
        status = f'IF(COUNTA({table})={2 * _TEST_ROWS},VLOOKUP(FALSE,{table},2,FALSE),"{_TYPED_OVER}")'
        line = choose(self._trusted == self._results_trusted, self._status, _TYPED_OVER)
        sheet.row = self._top
        self._write_row("The status line", "", line)
        self._write_row("The status, before the verdicts are checked", "", Cell.named(status, self._status.value))

    def _write_row(self, label: str, holds: Any, status: Any) -> None:
        self._sheet.line(label, holds, Put(status, span=len(_WIDTHS) - 2))

    def _write_conditions(self, design: Design, inputs: Inputs, live: LiveDesign) -> str:
        """Write a row for each condition that an input must meet. Return a formula that is true while all are met."""
        book, sheet = self._book, self._sheet
        sheet.heading("Inputs that must fit together")

        def step(label: str, value: Cell, unit: str) -> Cell:
            return sheet.line(f"{label} ({unit})" if unit else label, Put(value, name=f"check {label}"))[1]

        # Without rows of their own, look-ups within look-ups soon pass the longest formula that Excel opens.
        book.add_step = step
        conditions = list(_conditions(book, live))
        book.add_step = None
        conditions += [
            (f"{design.label(address)} is a whole number", cell == call("INT", cell, value=cell.value))
            for address, cell in inputs.numbers.items()
            if design.is_whole(address)
        ]
        first = sheet.row
        for label, holds in conditions:
            sheet.line(label, holds)
        cells = f"B{first}:B{sheet.row - 1}"
        sheet.colour_when(cells, f"NOT(IFERROR(B{first},FALSE))", styles.BAD, styles.BAD_FILL)
        return f"AND({cells},COUNTA({cells})={len(conditions)})"

    def _write_cell_checks(self, checks: list[CellCheck]) -> str:
        """Return a formula that is true while every cell holds what it should. A cleared check counts as failed."""
        sheet, tests = self._sheet, []
        for title, is_text, differs in (
            ("Formulas, constants and tables", False, "ABS({0}-{1})>1E-9*ABS({1})"),
            ("Words, and times with no end", True, "{0}<>{1}"),
        ):
            group = [check for check in checks if _shows_text(check.now.value) == is_text]
            if group:
                sheet.heading(title)
                sheet.columns("Cell", ">Now", ">Should be")
                first = sheet.row
                for check in group:
                    sheet.line(*check)
                now, expected = (f"{letter}{first}:{letter}{sheet.row - 1}" for letter in "BC")
                tests.append(f"SUMPRODUCT(--({differs.format(now, expected)}))=0,COUNTA({now})={len(group)}")
                marked = f"IFERROR({differs.format(f'B{first}', f'C{first}')},TRUE)"
                sheet.colour_when(now, marked, styles.BAD, styles.BAD_FILL)
        return f"AND({','.join(tests)})"


def _shows_text(value: object) -> bool:
    return isinstance(value, str) or value == math.inf


def is_untrusted(status: Cell) -> str:
    """Return the condition, for a conditional format, that this status line reads STALE or INVALID."""
    cell = absolute_coordinate(status.head)
    return f'OR(LEFT({cell},{len(STALE)})="{STALE}",LEFT({cell},{len(INVALID)})="{INVALID}")'


def is_outdated(status: Cell) -> str:
    """Return the condition, for a conditional format, that this status line reads anything but "Up to date"."""
    return f'LEFT({absolute_coordinate(status.head)},{len(CURRENT)})<>"{CURRENT}"'


def _conditions(book: Book, live: LiveDesign) -> Iterator[tuple[str, Real]]:
    """Yield a label and a formula for each range check that the design passes as it was solved."""
    seen = set()
    guards = [("The equations are within their ranges", condition) for condition in book.guards]
    for _, part in live.design.resolved_parts:
        book.guards.clear()
        with collecting():  # its warnings are already among the findings
            part.check_values()
        guards += [(f"{part.name}: its sizes and values agree", condition) for condition in book.guards]
    for label, condition in guards:
        if condition.value and (text := formula_text(condition)) not in seen:
            seen.add(text)
            yield label, condition
    for name, legs in live.budget.legs.items():
        for leg in legs:
            yield from ((f"{name}: {words}", holds) for words, holds in leg.path.live_tests(leg) if holds.value)
            yield f"{name}: its heat can be worked out", call("ISNUMBER", leg.flow.heat, value=True)
