"""The figures that parts give, and the requirements that are set on them."""

from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Real, beyond_rounding, where
from cryosheet.design.parts.ledger import Ledger

Figures = dict[str, Real]
"""By key, each in the unit that its key names. A time is infinite where nothing is lost."""

RESULTS: dict[str, tuple[str, str]] = {}
"""The label and unit of each key."""

MAIN_RESULTS = ("temperature_K", "net_heat_W", "boiloff_L_per_day", "boiloff_percent_per_day", "days_to_empty")


def declare_results(**results: tuple[str, str]) -> None:
    """A kind declares the keys that it brings, in its own file."""
    RESULTS.update(results)


declare_results(
    temperature_K=("Temperature", "K"),
    heat_in_W=("Heat in", "W"),
    heat_out_W=("Heat passed on", "W"),
    vapour_cooling_W=("Taken by the vapour", "W"),
    net_heat_W=("Net heat", "W"),
    carnot_power_W=("Carnot power", "W"),
    wall_power_W=("Wall-plug power", "W"),
    heat_W=("Heat", "W"),
)


def noted(key: str, value: Real, equation: str, ledger: Ledger) -> Real:
    """A result as a step of the calculation."""
    label, unit = RESULTS[key]
    return ledger.step(label, value, unit, equation)


class Requirement(NamedTuple):
    """`limit` is in the unit of the result that `key` names.

    `bound` is a more cautious figure than `actual`, which `doubt` names: unless it too meets the limit, the
    requirement is at risk.
    """

    stage: str
    field: str
    key: str
    limit: Real
    actual: Real
    bound: Real = None
    doubt: str = ""

    @property
    def is_minimum(self) -> bool:
        return self.field.startswith("min")

    @property
    def margin(self) -> Real:
        """The share of the limit that is to spare."""
        ratio = self.actual / self.limit
        spare = where(np.isfinite(self.actual), ratio - 1, np.inf) if self.is_minimum else 1 - ratio
        return beyond_rounding(spare, 1.0)

    @property
    def met(self) -> Real:
        return self.is_met_by(self.actual)

    def is_met_by(self, figure: Real) -> Real:
        """A design that was solved to be just on its limit meets it."""
        return figure >= self.limit * (1 - 1e-9) if self.is_minimum else figure <= self.limit * (1 + 1e-9)
