"""The steps of a calculation. A part names each step as it goes, so that a report can give the step a row."""

from collections.abc import Callable, Sequence

from cryosheet.core.numeric import Real
from cryosheet.design.parts.results import RESULTS


class Ledger:
    """Receives the steps and records none. A subclass keeps the steps, and may return a cell in place of a value."""

    def section(self, section: str, name: str) -> None:
        """Start the steps of this part. The section "conditions" starts those of a stage's temperature."""

    def step(self, label: str, value: Real, unit: str, equation: str = "", source: str = "") -> Real:
        """Record a step that a spreadsheet formula can give, and return its value."""
        return value

    def solved(self, label: str, compute: Callable[[], Real], unit: str, equation: str = "", source: str = "") -> Real:
        """Record a step that no spreadsheet formula can give, and return its value."""
        return compute()

    def total(self, label: str, terms: Sequence[Real], unit: str, equation: str = "") -> Real:
        """Record the sum of the terms as a step, and return the sum."""
        return self.step(label, sum(terms, 0.0), unit, equation)

    def result(self, key: str, value: Real, equation: str) -> Real:
        """Record a `step` with the label and unit of a declared result."""
        label, unit = RESULTS[key]
        return self.step(label, value, unit, equation)

    def solved_result(self, key: str, compute: Callable[[], Real], equation: str, source: str = "") -> Real:
        """Record a `solved` step with the label and unit of a declared result."""
        label, unit = RESULTS[key]
        return self.solved(label, compute, unit, equation, source)


class SolvedValues(Ledger):
    """Keeps the solved steps in their order, for a report to set among its formulas."""

    def __init__(self) -> None:
        self.values: list[Real] = []

    def solved(self, label: str, compute: Callable[[], Real], unit: str, equation: str = "", source: str = "") -> Real:
        self.values.append(compute())
        return self.values[-1]


SILENT = Ledger()
"""The ledger of a solve, in which no step is recorded."""
