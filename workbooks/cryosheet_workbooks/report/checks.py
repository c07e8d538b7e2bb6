"""The Checks sheet and the status line: whether a report's results are still what the command would give for it."""

from collections.abc import Iterable, Iterator
from typing import Any

from cryosheet.core.cautions import collecting
from cryosheet.core.numeric import Real
from cryosheet.design import Design
from cryosheet_workbooks.designs.inputs_in_report import CHECKS, EDITED, NEW_LIMIT, ROW, SAME, STATE, WHEN_SOLVED
from cryosheet_workbooks.designs.inputs_writer import Inputs
from cryosheet_workbooks.report.calculation import Live
from cryosheet_workbooks.report.input_checks import CHANGED, FAILS, InputChecks, same_if, state
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, call, choose, formula_text
from cryosheet_workbooks.sheets.sheet import Put, Sheet
from cryosheet_workbooks.sheets.watching import Test, cell_tests, row_tests

CURRENT, STALE, INVALID = "Up to date", "STALE", "INVALID"
_RERUN = "Save, and run cryosheet report on this file."
_CURRENT = f"{CURRENT}: the inputs are those that this report was solved for."
_EDITED = f"Edited: the formulas have followed your change, but what is marked solved is stale. {_RERUN}"
_UNSOLVED = f"{STALE}: an input has changed, and these results need the solver to follow it. {_RERUN}"
_ALTERED = f"{STALE}: a cell has changed in a way that the formulas cannot follow (unhide the Checks sheet). {_RERUN}"
_TYPED_OVER = f"{STALE}: this line was typed or pasted over. {_RERUN}"
_AS_PERCENT = f"{STALE}: a limit is shown as a percentage, which the formulas cannot follow. {_RERUN}"
_INVALID = (
    f"{INVALID}: an input is blank, out of range or at odds with another (unhide the Checks sheet). "
    "Do not use these results."
)
_ABOUT = (
    f'Each line reads "{SAME}" until something changes. The formulas follow "{EDITED}" and "{NEW_LIMIT}". They cannot '
    f'follow "{CHANGED}": a name, a choice or a tolerance, a moved or added cell, or a formula that was typed over.'
)
_AT_ODDS, _ERROR = "at odds", "error"
_READ_BY_PLACE = "Summary"
_LETTERS_IN_A_TEST = 600


class Checks:
    """Verdicts may hang on `status`. `line` is the one to show: it also tests the cells that hang on `status`.

    Call `finish` once every other sheet is written, since all of their cells are tested.
    """

    def __init__(self, book: Book, design: Design, inputs: Inputs, live: Live) -> None:
        self._book, self._inputs, self._has_solved_steps = book, inputs, live.has_solved_steps
        sheet = self._sheet = book.sheet(CHECKS, [46, 22, 22, 8, 12, 12])
        sheet.title("Checks", _ABOUT)
        sheet.lock()
        self._top = sheet.row
        self.line = book.name("report status", Cell(f"A{self._top}", None, _CURRENT, book, sheet.name))
        sheet.row += 1
        sheet.columns("Input or test", f">{WHEN_SOLVED}", ">Now", ROW, f">{STATE}", ">Format", freeze=True)
        sheet.heading("Inputs, with numbers in SI units")
        of_inputs = InputChecks(book, sheet, design, inputs)
        of_inputs.write()
        self._percentages = of_inputs.percentages
        sheet.heading("Inputs that must fit together")
        # Without rows of their own, look-ups within look-ups soon pass the longest formula that Excel opens.
        book.give_row = self._step
        conditions = list(_conditions(book, live))
        book.give_row = None
        for label, holds in conditions:
            sheet.line(Put(label, span=4), state(formula_text(choose(holds, SAME, _AT_ODDS)), _AT_ODDS))
        sheet.heading("What the status would be if a test failed; and what it is, before the verdicts are tested")
        self._status_row = sheet.row = sheet.row + 1
        self.status = book.name("verdicts status", Cell(f"A{sheet.row}", None, _CURRENT, book, sheet.name))
        sheet.row += 1

    def show_status(self, sheet: Sheet) -> None:
        """Formats watch what no formula can: the line's own cell, and in Excel a number that is only shown anew."""
        cell = sheet.across(self.line, "status").head
        sheet.set_height(sheet.row - 1, 30)
        overruling = {f"NOT(_xlfn.ISFORMULA({cell}))": _TYPED_OVER} | dict.fromkeys(self._percentages, _AS_PERCENT)
        for condition, text in overruling.items():
            sheet.colour_when(cell, condition, styles.BAD, styles.BAD_FILL, f';;;"{text}"')
        opening = f"LEFT({cell},{{}})"
        for word in (STALE, INVALID):
            sheet.colour_when(cell, f'{opening.format(len(word))}="{word}"', styles.BAD, styles.BAD_FILL)
        sheet.colour_when(cell, f'{opening.format(len(CURRENT))}<>"{CURRENT}"', styles.WARY, styles.WARY_FILL)

    def _step(self, label: str, value: Cell, unit: str) -> Cell:
        return self._sheet.line(Put(f"{label} ({unit})" if unit else label, span=2), Put(value, name=f"check {label}"))[
            1
        ]

    def finish(self) -> None:
        sheet, late = self._sheet, list[tuple[Sheet, Test]]()
        sheet.heading("Formulas, constants and tables")
        for other in self._book.sheets:
            if other.name == _READ_BY_PLACE:
                self._write_tests(other, self._tests_by_place(other, late))
            elif other is not sheet:
                self._write_tests(other, self._tests_by_cell(other, late))
        states = self._states(self._top + 2, self._status_row - 2), self._states(self._status_row + 1, sheet.row - 1)
        self._show(self._status_row, self._status(states))
        sheet.heading("Verdicts")
        first = sheet.row
        for other in dict.fromkeys(other for other, _ in late):
            self._write_tests(other, (test for owner, test in late if owner is other))
        verdicts, count = self._states(first - 1, sheet.row - 1)
        is_trusted = call("OR", *(self.status == text for text in (_CURRENT, _EDITED)), value=True)
        is_altered = is_trusted & (call("COUNTIF", verdicts, SAME, value=count) != count)
        self._show(self._top, call("IFERROR", choose(is_altered, _ALTERED, self.status), _ALTERED, value=_CURRENT))
        cells, first_state = f"E{self._top + 2}:E{sheet.row}", f"E{self._top + 2}"
        followed = f'OR({first_state}="{EDITED}",{first_state}="{NEW_LIMIT}")'
        sheet.colour_when(cells, followed, styles.WARY, styles.WARY_FILL)
        sheet.colour_when(cells, f'AND({first_state}<>"",{first_state}<>"{SAME}")', styles.BAD, styles.BAD_FILL)

    def _show(self, row: int, status: Real) -> None:
        self._sheet.put(row, 1, Put(status, "status", span=len(self._sheet.widths)))
        self._sheet.set_height(row, 30)

    def _states(self, first: int, last: int) -> tuple[Cell, int]:
        """A range of states, and how many it holds."""
        return self._sheet.range(first, last, 5), sum(
            (row, 5) in self._sheet.contents for row in range(first, last + 1)
        )

    def _status(self, states: Iterable[tuple[Cell, int]]) -> Real:
        """States are counted against their known number, so that a test that is cleared or deleted cannot pass."""
        (of_inputs, inputs), (of_cells, cells) = states

        def count(word: str, cells: Cell = of_inputs, value: int = 0) -> Real:
            return call("COUNTIF", cells, word, value=value)

        edited, limits = count(EDITED), count(NEW_LIMIT)
        all_hold = count(SAME, value=inputs) + edited + limits + count(SAME, of_cells, cells) == inputs + cells
        followed = choose(edited + limits > 0, _EDITED, _CURRENT)
        if self._has_solved_steps:
            followed = choose(edited > 0, _UNSOLVED, choose(limits > 0, _EDITED, _CURRENT))
        is_invalid = (count(CHANGED) + count(CHANGED, of_cells) == 0) & (count(FAILS) + count(_AT_ODDS) * edited > 0)
        # In a cell of its own, which keeps the status's formula short enough to read.
        otherwise = Put(choose(is_invalid, _INVALID, _ALTERED), "note", span=len(self._sheet.widths))
        return choose(all_hold, followed, self._sheet.put(self._status_row - 1, 1, otherwise))

    def _hangs_on_status(self, content: Any) -> bool:
        return isinstance(content, Cell) and any(c.head in formula_text(content) for c in (self.status, self.line))

    def _tests_by_cell(self, sheet: Sheet, late: list[tuple[Sheet, Test]]) -> Iterator[Test]:
        """A test of a cell that hangs on the status is put off, since it would make a circle."""
        is_inputs = sheet is self._inputs.sheet

        def wanted(content: Any) -> bool:
            return (
                content is not self.line if isinstance(content, Cell) else not (is_inputs or isinstance(content, str))
            )

        for test in cell_tests(self._book, sheet, wanted):
            if self.status.head in test.formula:
                late.append((sheet, test))
            else:
                yield test

    def _tests_by_place(self, sheet: Sheet, late: list[tuple[Sheet, Test]]) -> Iterator[Test]:
        rows: dict[int, dict[int, Any]] = {}
        for (row, column), content in sheet.contents.items():
            rows.setdefault(row, {})[column] = content
        for row, contents in sorted(rows.items()):
            if any(content is self.line for content in contents.values()):
                continue
            first = min((column for column, content in contents.items() if self._hangs_on_status(content)), default=0)
            if before := {column: content for column, content in contents.items() if column < first or not first}:
                yield from row_tests(sheet, row, before)
            if first:
                late += [
                    (sheet, test) for test in row_tests(sheet, row, {c: contents[c] for c in contents if c >= first})
                ]

    def _write_tests(self, tested: Sheet, tests: Iterable[Test]) -> None:
        """Several to a cell, which keeps a large report quick to write and to open."""
        groups: list[list[Test]] = []
        length = _LETTERS_IN_A_TEST
        for test in tests:
            length += len(test.formula) + 1
            if length > _LETTERS_IN_A_TEST:
                groups.append([])
                length = len(test.formula)
            groups[-1].append(test)
        for group in groups:
            first, last = min(group).row, max(group).row
            label = f"{tested.name}, " + (f"row {first}" if first == last else f"rows {first} to {last}")
            self._sheet.put(self._sheet.row, 1, label)
            self._sheet.put(self._sheet.row, 5, state(same_if(*(test.formula for test in group)), _ERROR))
            self._sheet.row += 1


def _conditions(book: Book, live: Live) -> Iterator[tuple[str, Real]]:
    seen = set()
    guards = [("The equations are within their ranges", condition) for condition in book.guards]
    for _, part in live.design.placed_parts:
        book.guards.clear()
        with collecting():  # what it warns of is already among the findings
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
