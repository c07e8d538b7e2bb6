"""The Checks sheet and the status line: whether a report's results are still what the command would give for it.

From the top, the sheet holds the status, the tests that decide it, and the tables that those tests read. The tables
are about the inputs, the conditions on the inputs, the verdicts, and every cell that must not be typed over. The top
is written last, because it refers to all the rest.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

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
_WIDTHS = (46, *[16] * 8)  # column A has labels, and columns B and C have what is compared
_REST_OF_ROW = len(_WIDTHS) - 2  # the columns from C onward
_TEST_ROWS = 11  # ten tests, and the row "Otherwise"


class _Test(NamedTuple):
    """A row of the table of tests. While the formula `holds` is false, the status line may read `status`."""

    label: str
    holds: str
    status: str


class Checks:
    """Builds the Checks sheet. Call `finish` once the sheets that it checks are written.

    `is_current` is a formula that is true while nothing has been edited.
    """

    def __init__(self, book: Book, design: Design, inputs: Inputs, live: LiveDesign) -> None:
        self._book, self._has_solved_steps = book, live.has_solved_steps
        sheet = self._sheet = book.sheet("Checks", _WIDTHS)
        sheet.title("Checks", _ABOUT)
        sheet.lock()
        # The status has two cells, to avoid a circular reference. The verdicts read the status of the results. The
        # status of the report, which the user sees, also checks the verdicts.
        self._status_row, self._tests_row = sheet.row, sheet.row + 2
        self._report_status = self._status_cell("report status", self._status_row)
        self._results_status = self._status_cell("results status", self._status_row + 1)
        self.is_current: Real = self._status_starts_with(CURRENT)

        sheet.row = self._tests_row + 1 + _TEST_ROWS  # leave room for the tests and their headings
        self._inputs = InputChecks(book, sheet, design, inputs)
        self._fit_together = self._write_conditions(design, inputs, live)

        sheet.heading("The verdicts")
        sheet.columns("Verdict", "Now", "Should be", "Trusted so far")
        trusted = self.is_current | self._status_starts_with(EDITED)
        _, self._results_trusted = sheet.line(Put("The results", span=3), Put(trusted, name="trusted"))
        self._trusted_so_far = self._results_trusted  # each verdict adds a row, whose cell then takes this place

    def _status_cell(self, name: str, row: int) -> Cell:
        """Name a cell that `finish` will write, so that other formulas can refer to it already."""
        return self._book.name(name, Cell(f"C{row}", None, f"{CURRENT}.", self._book, self._sheet.name))

    def _status_starts_with(self, word: str) -> Real:
        return call("LEFT", self._results_status, len(word), value=CURRENT) == word

    def show_status(self, sheet: Sheet) -> Cell:
        """Write the status line in the sheet's next row. The line has no colour while the report is up to date."""
        # In LibreOffice, IFERROR does not catch a bare reference to a deleted sheet.
        is_broken = call("ISERROR", self._report_status, value=False)
        cell = sheet.across(choose(is_broken, _TYPED_OVER, self._report_status), "aside")
        sheet.set_height(sheet.row - 1, 26)
        # If the line's own formula is deleted, only a conditional format can still show a warning. The fourth part of
        # a number format, after three semicolons, is shown in place of any text.
        overwritten = f';;;"{STALE}: this line was typed over. {RERUN}"'
        sheet.colour_when(cell.head, f"NOT(_xlfn.ISFORMULA({cell.head}))", styles.BAD, styles.BAD_FILL, overwritten)
        sheet.colour_when(cell.head, is_untrusted(cell), styles.BAD, styles.BAD_FILL)
        sheet.colour_when(cell.head, f'LEFT({cell.head},{len(EDITED)})="{EDITED}"', styles.WARY, styles.WARY_FILL)
        return cell

    def store_text(self, label: str, text: str) -> Cell:
        """Give a long text a named cell, since text inside a formula is limited to 255 characters."""
        _, cell = self._sheet.line(label, Put(text, name=label, span=len(_WIDTHS) - 1))
        return cell

    def put_verdict(self, sheet: Sheet, row: int, column: int, verdict: Put) -> Cell:
        """Write a verdict that shows only while the results, and the verdicts before it, can be trusted."""
        if_trusted = choose(self._trusted_so_far, verdict.value, RUN_AGAIN)
        formula = call("IFERROR", if_trusted, RUN_AGAIN, value=verdict.value.value)
        cell = sheet.put(row, column, Put(formula, verdict.style, span=verdict.span))
        # A row of the Checks sheet compares that cell with a second copy of its formula.
        is_intact = f"EXACT(B{self._sheet.row},C{self._sheet.row})"
        still_trusted = Cell.named(f"IFERROR(AND({self._trusted_so_far.head},{is_intact}),FALSE)", True)
        *_, self._trusted_so_far = self._sheet.line(
            f"{sheet.name}, {cell.head}", Put(cell, "note"), Put(formula, "note"), Put(still_trusted, name="trusted")
        )
        return cell

    def finish(self, by_name: Iterable[Sheet], by_position: Sheet) -> None:
        """Write the tests and the status. The arguments are the sheets whose cells are checked, in each way."""
        checks = [check for sheet in by_name for check in cell_checks_by_name(self._book, sheet)]
        checks += [*cell_checks_by_position(by_position), *table_checks(self._book)]
        nothing_typed_over = self._write_cell_checks(checks)
        table_of_tests = self._write_tests(self._tests(nothing_typed_over))
        self._write_status(table_of_tests)

    def _tests(self, nothing_typed_over: str) -> list[_Test]:
        """Return the tests in order. The first that fails gives the status, so the mildest comes last."""
        inputs = self._inputs
        layout_changed = _stale("a name, a choice, a tolerance or the table of inputs has changed")
        return [
            _Test("Each input has its words and its place", inputs.same_layout, layout_changed),
            _Test("No input has been added", inputs.nothing_added, layout_changed),
            _Test("No number is blank", inputs.none_blank, _invalid("blank")),
            _Test("Each number can be read", inputs.all_readable, _stale("the formulas cannot read a value or unit")),
            _Test("Each number is in range", inputs.all_in_range, _invalid("out of range")),
            _Test(
                "The numbers fit together",
                f"IF({inputs.none_changed},TRUE,{self._fit_together})",
                _invalid("out of a model's range, or at odds with another"),
            ),
            _Test("Nothing has been typed over", nothing_typed_over, _TYPED_OVER),
            _Test(
                "No number has moved by more than its factor",
                inputs.none_moved_far,
                _stale("a number has moved far, as a typed percentage or date would"),
            ),
            _Test(
                "No number that the solver needs has changed",
                inputs.only_limits_changed if self._has_solved_steps else "TRUE",
                _stale("an input has changed, and these results need the solver to follow it"),
            ),
            _Test(
                "No number has changed",
                inputs.none_changed,
                f"{EDITED}: the formulas have followed your change, but what is solved has not. {RERUN}",
            ),
        ]

    def _write_tests(self, tests: list[_Test]) -> str:
        """Write a row for each test, and a last row that always fails. Return the range of outcomes and statuses."""
        sheet = self._sheet
        sheet.row = self._tests_row
        sheet.columns("Test", ">Holds", Put("The status if it does not", span=_REST_OF_ROW))
        first = sheet.row
        for test in tests:
            holds = Cell.named(f"IFERROR({test.holds},FALSE)", True)
            self._write_row(test.label, Put(holds, "number"), test.status)
        last = sheet.row
        self._write_row("Otherwise", Put(False, "number"), f"{CURRENT}.")
        sheet.colour_when(f"B{first}:B{last - 1}", f"NOT(B{first})", styles.BAD, styles.BAD_FILL)
        return f"B{first}:C{last}"

    def _write_status(self, table_of_tests: str) -> None:
        """Write the two cells of the status."""
        is_complete = f"COUNTA({table_of_tests})={2 * _TEST_ROWS}"
        first_failure = f"VLOOKUP(FALSE,{table_of_tests},2,FALSE)"
        of_results = Cell.named(f'IF({is_complete},{first_failure},"{_TYPED_OVER}")', f"{CURRENT}.")
        verdicts_are_intact = self._trusted_so_far == self._results_trusted
        self._sheet.row = self._status_row
        self._write_row("The status line", "", choose(verdicts_are_intact, self._results_status, _TYPED_OVER))
        self._write_row("The status, before the verdicts are checked", "", of_results)

    def _write_row(self, label: str, holds: Any, status: Any) -> None:
        self._sheet.line(label, holds, Put(status, span=_REST_OF_ROW))

    def _write_conditions(self, design: Design, inputs: Inputs, live: LiveDesign) -> str:
        """Write a row for each condition that an input must meet. Return a formula that is true while all are met."""
        book, sheet = self._book, self._sheet
        sheet.heading("Inputs that must fit together")

        def write_step(label: str, value: Cell, unit: str) -> Cell:
            _, cell = sheet.line(f"{label} ({unit})" if unit else label, Put(value, name=f"check {label}"))
            return cell

        # Without rows of their own, look-ups within look-ups soon pass the longest formula that Excel opens.
        book.add_step = write_step
        conditions = [*_range_conditions(book, live), *_path_conditions(live)]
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
        numbers = [check for check in checks if not _shows_text(check.now.value)]
        texts = [check for check in checks if _shows_text(check.now.value)]
        tests = [
            *self._write_comparisons("Formulas, constants and tables", numbers, _numbers_differ),
            *self._write_comparisons("Words, and times with no end", texts, _texts_differ),
        ]
        return f"AND({','.join(tests)})"

    def _write_comparisons(self, title: str, checks: list[CellCheck], differ: Callable[[str, str], str]) -> list[str]:
        """Write a table of cells and what they should be. Return the formulas that say that all agree and are there."""
        if not checks:
            return []
        sheet = self._sheet
        sheet.heading(title)
        sheet.columns("Cell", ">Now", ">Should be")
        first = sheet.row
        for check in checks:
            sheet.line(check.label, check.now, check.expected)
        last = sheet.row - 1
        now, expected = f"B{first}:B{last}", f"C{first}:C{last}"
        first_row_differs = differ(f"B{first}", f"C{first}")  # a conditional format repeats this for each row
        sheet.colour_when(now, f"IFERROR({first_row_differs},TRUE)", styles.BAD, styles.BAD_FILL)
        return [f"SUMPRODUCT(--({differ(now, expected)}))=0", f"COUNTA({now})={len(checks)}"]


def _numbers_differ(now: str, expected: str) -> str:
    return f"ABS({now}-{expected})>1E-9*ABS({expected})"


def _texts_differ(now: str, expected: str) -> str:
    return f"{now}<>{expected}"


def _shows_text(value: object) -> bool:
    """Whether a cell with this value holds text. An infinite time is written as a word."""
    return isinstance(value, str) or value == math.inf


def _stale(reason: str) -> str:
    return f"{STALE}: {reason}. {RERUN}"


def _invalid(fault: str) -> str:
    return f"{INVALID}: an input is {fault}. Do not use these results. If that was meant: {RERUN.lower()}"


def is_untrusted(status: Cell) -> str:
    """Return the condition, for a conditional format, that this status line reads STALE or INVALID."""
    cell = absolute_coordinate(status.head)
    return f'OR(LEFT({cell},{len(STALE)})="{STALE}",LEFT({cell},{len(INVALID)})="{INVALID}")'


def is_outdated(status: Cell) -> str:
    """Return the condition, for a conditional format, that this status line reads anything but "Up to date"."""
    return f'LEFT({absolute_coordinate(status.head)},{len(CURRENT)})<>"{CURRENT}"'


def _range_conditions(book: Book, live: LiveDesign) -> Iterator[tuple[str, Real]]:
    """Yield a label and a formula for each range check that the design passes as it was solved.

    When the physics runs on cells, each condition that it requires is added to `book.guards`.
    """
    guards = [("The equations are within their ranges", condition) for condition in book.guards]
    for _, part in live.design.resolved_parts:
        book.guards.clear()
        with collecting():  # its warnings are already among the findings
            part.check_values()
        guards += [(f"{part.name}: its sizes and values agree", condition) for condition in book.guards]
    seen = set()
    for label, condition in guards:
        if condition.value and (text := formula_text(condition)) not in seen:
            seen.add(text)
            yield label, condition


def _path_conditions(live: LiveDesign) -> Iterator[tuple[str, Real]]:
    """Yield a label and a formula for each of the paths' own tests that passes, and for each heat being a number."""
    for name, legs in live.budget.legs.items():
        for leg in legs:
            yield from ((f"{name}: {words}", holds) for words, holds in leg.path.live_tests(leg) if holds.value)
            yield f"{name}: its heat can be worked out", call("ISNUMBER", leg.flow.heat, value=True)
