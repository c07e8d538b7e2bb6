"""The results that parts give, and the requirements that limit them."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Real, beyond_rounding, where

Figures = dict[str, Real]
"""Results by key, each in the unit that its key names. A time is infinite where nothing is lost."""


class Better(IntEnum):
    """Whether a designer wants less or more of a result. Multiplying the result by this gives a cost to minimise."""

    LESS = 1
    MORE = -1


RESULTS: dict[str, tuple[str, str]] = {}
"""The label and unit of each result, by its key."""
BETTER: dict[str, Better] = {}
"""The better direction of each result, by its key."""

MAIN_RESULTS = ("temperature_K", "net_heat_W", "boiloff_L_per_day", "boiloff_percent_per_day", "days_to_empty")


def declare_results(better: Better, /, **results: tuple[str, str]) -> None:
    """Declare the key, label and unit of results. Each kind of part does this in its own file."""
    RESULTS.update(results)
    BETTER.update(dict.fromkeys(results, better))


declare_results(
    Better.LESS,
    temperature_K=("Temperature", "K"),
    heat_in_W=("Heat in", "W"),
    heat_out_W=("Heat passed on", "W"),
    net_heat_W=("Net heat", "W"),
    carnot_power_W=("Carnot power", "W"),
    wall_power_W=("Wall-plug power", "W"),
    heat_W=("Heat", "W"),
)
declare_results(Better.MORE, vapour_cooling_W=("Taken by the vapour", "W"))


class Limit(NamedTuple):
    """What a requirement field limits: the key of a result, and the side of the limit that meets the requirement."""

    key: str
    better: Better
    is_mechanical: bool = False


def maximum_of(key: str) -> Limit:
    return Limit(key, Better.LESS)


def minimum_of(key: str, is_mechanical: bool = False) -> Limit:
    return Limit(key, Better.MORE, is_mechanical)


class Requirement(NamedTuple):
    """A limit that the part named `owner` sets on one of its results, with the `actual` value in the same unit.

    `bound` is a more cautious figure than `actual`. The requirement is at risk unless the bound also meets the limit,
    and `doubt` is then the cause. A mechanical requirement, such as a support's safety factor, depends on the path that
    owns the requirement and not on any heat.
    """

    owner: str
    field: str
    key: str
    better: Better
    limit: Real
    actual: Real
    bound: Real = None
    doubt: str = ""
    is_mechanical: bool = False

    @property
    def is_minimum(self) -> bool:
        return self.better is Better.MORE

    @property
    def margin(self) -> Real:
        """The share of the limit that is to spare. Negative if the requirement is not met."""
        if np.any(getattr(self.limit, "value", self.limit) == 0):
            # A limit of zero, such as no vapour at an outlet, has no share: the margin is then the plain difference.
            ratio = 1 + (self.actual - self.limit) / where(self.limit > 0, self.limit, 1.0)
        else:
            ratio = self.actual / self.limit
        spare = where(np.isfinite(self.actual), ratio - 1, np.inf) if self.is_minimum else 1 - ratio
        return beyond_rounding(spare, 1.0)

    @property
    def met(self) -> Real:
        return self.is_met_by(self.actual)

    def is_met_by(self, figure: Real) -> Real:
        """Whether a figure meets the limit. Rounding is forgiven, since goal seek puts a design on its limit."""
        return figure >= self.limit * (1 - 1e-9) if self.is_minimum else figure <= self.limit * (1 + 1e-9)
