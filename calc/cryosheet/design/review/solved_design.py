"""A design with its balances closed and reviewed: one design, or many samples or cases of it at once."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from cryosheet.core.names import name_key, suggestion
from cryosheet.core.numeric import Indices, Real, mean
from cryosheet.design.addresses import Address, comparable_name
from cryosheet.design.model import Design
from cryosheet.design.parts.results import RESULTS
from cryosheet.design.parts.unknowns import State
from cryosheet.design.problems import Finding
from cryosheet.design.review.budget import Budget, budget
from cryosheet.design.review.findings import Review
from cryosheet.design.review.sampled_inputs import SampledInput, sampled_inputs
from cryosheet.design.solving.network import Network
from cryosheet.design.solving.steady import SteadyState, steady_state
from cryosheet.errors import InputError, RangeError, shown


class Result(NamedTuple):
    """The name of one result of one part. The owner of a result of the whole design is "total"."""

    owner: str
    key: str

    def __str__(self) -> str:
        return f"{self.owner}.{self.key}"

    @property
    def label(self) -> str:
        return RESULTS[self.key][0] + (" in total" if self.owner == "total" else f" of {self.owner}")

    @property
    def unit(self) -> str:
        return RESULTS[self.key][1]


@dataclass(frozen=True, eq=False, repr=False)
class SolvedDesign:
    """A design with its results. With `samples`, fields may be arrays of that length, and so are the results."""

    network: Network
    state: State
    budget: Budget
    review: Review
    samples: int | None

    @classmethod
    def of(
        cls,
        design: Design,
        near: SteadyState | None = None,
        samples: int | None = None,
        as_cases: bool = False,
        for_margins: bool = False,
    ) -> Self:
        """Solve and review a design. `near` is the first guess.

        Samples get no advice, unless they are `as_cases`, each with its own findings. `for_margins` leaves out the slow
        results that no requirement limits.
        """
        review = Review(design, samples if as_cases else None)
        with np.errstate(all="ignore"):
            review.before_solving()
            network, state = steady_state(design, near, samples)
            figures = budget(network, state, samples=samples, for_margins=for_margins)
            for name, legs in figures.legs.items():
                if not math.isfinite(sum(mean(leg.flow.heat) for leg in legs)):
                    raise design.located("path", name, RangeError("has no finite heat with such extreme values."))
            review.after_solving(figures.balance, with_advice=as_cases or samples is None)
        return cls(network, state, figures, review, samples)

    __iter__ = None  # else `in` and `for` would ask `__getitem__` for the results 0, 1, 2, ...

    def __getitem__(self, name: str | Result) -> Real:
        """Return the value of a result, such as "helium.boiloff_L_per_day"."""
        value = self.results[self.result(str(name))]
        return value if np.ndim(value) else float(value)

    def __repr__(self) -> str:
        main = f"{self.samples} samples" if self.samples else f"{self.headline} = {self.results[self.headline]:.4g}"
        return f"<{type(self).__name__} of {shown(self.design.heading.name)}: {main}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A solution is pickled as its design, and solved again when it is loaded."""
        return self.of, (self.design, None, self.samples)

    @property
    def design(self) -> Design:
        return self.network.design

    @cached_property
    def findings(self) -> list[Finding]:
        return self.review.findings()[0]

    @cached_property
    def results(self) -> dict[Result, Real]:
        """Every result. Where a stage and another part share a name and a key, the stage's result is kept."""
        results: dict[Result, Real] = {}
        for parts in (*reversed(self.budget.sections.values()), {"total": self.budget.totals}, self.budget.stages):
            for owner, figures in parts.items():
                results |= {Result(owner, key): value for key, value in figures.items()}
        return results

    @property
    def headline_stages(self) -> list[str]:
        """The baths, or every stage if there is no bath. The coldest of these gives the headline result."""
        stages = self.budget.stages
        return [name for name, figures in stages.items() if "boiloff_L_per_day" in figures] or list(stages)

    @property
    def headline(self) -> Result:
        """The boil-off of the coldest bath; with no bath, the net heat of the coldest stage."""
        return self.main_result(min(self.headline_stages, key=lambda name: self.budget.stages[name]["temperature_K"]))

    @cached_property
    def uncertain_inputs(self) -> dict[Address, SampledInput]:
        with np.errstate(all="ignore"):
            return sampled_inputs(self.design, self.budget.balance)

    def main_result(self, stage: str) -> Result:
        """Return a bath's boil-off, or the net heat of any other stage."""
        return Result(stage, "boiloff_L_per_day" if "boiloff_L_per_day" in self.budget.stages[stage] else "net_heat_W")

    def result(self, text: str) -> Result:
        """Return the result that text such as "helium.boiloff_L_per_day" names."""
        owner, _, key = text.rpartition(".")
        known = list(self.results)
        own = [result for result in known if comparable_name(result.owner) == comparable_name(owner)]
        for result in own:
            if name_key(result.key) == name_key(key):
                return result
        raise InputError(f"{shown(text)} is not a result. {suggestion(text, map(str, own or known))}")

    def solve_warm_start(self, design: Design, samples: int | None = None) -> Self:
        """Solve another design with the same parts, starting from this solution."""
        return self.of(design, (self.network, self.state), samples)

    def varied(self, values: Mapping[Address, Real], samples: int | None = None) -> Self:
        """Solve this design with other SI values in some fields."""
        return self.solve_warm_start(self.design.with_nominal(values), samples)


def solve_in_groups(
    solve: Callable[[Indices], SolvedDesign], count: int, at_once: int
) -> Iterator[tuple[Indices, SolvedDesign]]:
    """Solve `count` samples, up to `at_once` together, and yield each group's indices with its solution.

    A sample with no solution is left out. If an error does not say which samples fail, the group is halved.
    """
    waiting = [np.arange(start, min(start + at_once, count)) for start in reversed(range(0, count, at_once))]
    while waiting:
        indices = waiting.pop()
        try:
            solved = solve(indices)
        except InputError as error:
            if error.failing is not None and np.shape(error.failing) in ((), indices.shape):
                rest = [indices[~np.broadcast_to(error.failing, indices.shape)]]
            else:
                rest = np.array_split(indices, 2)
            waiting += [some for some in rest if 0 < len(some) < len(indices)]
        else:
            yield indices, solved
