"""The Calculation sheet: the design's own equations, run on the input cells, a row for each step."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cryosheet.core.cautions import collecting
from cryosheet.core.numeric import Real
from cryosheet.design import Design, Solution
from cryosheet.design.addresses import Address
from cryosheet.design.parts.ledger import Ledger, SolvedValues
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.review.budget import Budget, budget
from cryosheet.design.solving.network import Network
from cryosheet_workbooks.designs.inputs_writer import Inputs
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell
from cryosheet_workbooks.sheets.records import with_named_coefficients
from cryosheet_workbooks.sheets.sheet import Put, Sheet

_TERMS_IN_A_SUM = 20
_HEADINGS = {"conditions": "Conditions of", "stage": "Balance of"}
_ANSWERS = ("Heat", "Net heat", "Boil-off")


class LiveDesign(NamedTuple):
    """The design and its budget, with cells in place of numbers.

    If the design `has_solved_steps`, the formulas cannot follow an edit, and the report must be run again.
    """

    design: Design
    budget: Budget
    has_solved_steps: bool


class SheetLedger(Ledger):
    """Gives each step a row and a name. Solved steps take their values, in order, from a run on numbers."""

    def __init__(self, sheet: Sheet, solved_values: Iterable[float] = ()) -> None:
        self.sheet, self._solved = sheet, iter(solved_values)
        self.prefix, self._heading = "", ""

    def section(self, section: str, name: str) -> None:
        heading = _HEADINGS.get(section) or f"{SECTIONS[section].noun.capitalize()}:"
        self.prefix, self._heading = name[:30], f"{heading} {name}"

    def step(self, label: str, value: Real, unit: str, equation: str = "", source: str = "") -> Real:
        style = "data" if not isinstance(value, Cell) else "answer" if label in _ANSWERS else "number"
        return self._row(label, value, style, unit, equation, source)

    def solved(self, label: str, compute: Callable[[], Real], unit: str, equation: str = "", source: str = "") -> Real:
        return self._row(label, float(next(self._solved)), "solved", unit, equation, source)

    def total(self, label: str, terms: Sequence[Real], unit: str, equation: str = "") -> Real:
        while len(terms) > _TERMS_IN_A_SUM:
            starts = range(0, len(terms), _TERMS_IN_A_SUM)
            terms = [self.step(f"{label}, part", sum(terms[i : i + _TERMS_IN_A_SUM]), unit) for i in starts]
        return super().total(label, terms, unit, equation)

    def _row(self, label: str, value: Real, style: str, unit: str, equation: str, source: str) -> Cell:
        if self._heading:
            self.sheet.heading(self._heading)
            self._heading = ""
        named = Put(value, style, name=f"{self.prefix} {label}")
        return self.sheet.line(label, named, unit, equation, Put(source.partition(", http")[0], "note"))[1]


def write_calculation(book: Book, solution: Solution, inputs: Inputs) -> LiveDesign:
    """Write the sheet, and return the design and its budget as formulas."""
    sheet = book.sheet("Calculation", [34, 12, 12, 44, 44])
    sheet.title(
        "Calculation",
        "In SI units. Select a value to see its formula; every name in it is a labelled cell. Purple values come "
        "from the solver, and do not follow an edit.",
    )
    sheet.columns("Step", ">Value", "Unit", "Equation", "Source", freeze=True)
    solved = SolvedValues()
    records = {
        Address(section, item, field): named
        for section, item, part in solution.design.every_part()
        for field, record in part.records().items()
        if (named := with_named_coefficients(book, record)) is not record
    }
    design = solution.design.with_values(inputs.numbers | records)
    ledger = SheetLedger(sheet, solved.values)
    book.add_step = ledger.step
    with np.errstate(all="ignore"):
        budget(solution.network, solution.state, solved)
        live = budget(Network(design, solution.network.order), solution.state, ledger)
    book.add_step = None
    return LiveDesign(design, live, bool(solved.values) or not _guard_models(design, live))


def _guard_models(design: Design, live: Budget) -> bool:
    """Record each validity check of the solution as a formula. Return False if a check cannot be a formula."""
    try:
        with np.errstate(all="ignore"), collecting():
            for _, part in design.resolved_parts:
                part.review(live.balance)
    except TypeError:  # a Cell raises this when it is used in an `if`
        return False
    return True
