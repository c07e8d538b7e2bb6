"""Monte Carlo samples of a design: one solution for each random draw of its uncertain inputs."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array, Indices, stacked
from cryosheet.design.addresses import Address
from cryosheet.design.parts.results import Better
from cryosheet.design.review.sampled_inputs import SampledInput, select_samples
from cryosheet.design.review.solved_design import Result, SolvedDesign, solve_in_groups
from cryosheet.errors import InputError
from cryosheet.studies.samples import MOST_SAMPLES, SAMPLES, SEED, quantile_blocks

PASS_CHANCE = 0.95
"""The share of the samples that must meet a limit for the requirement to pass."""
_SOLVES_AT_ONCE = 16_384
_MOST_NUMBERS_KEPT = 20_000_000  # beyond this, only the requirements get further samples, to bound the memory


class SamplingOptions(NamedTuple):
    samples: int = SAMPLES
    seed: int = SEED


DEFAULT_OPTIONS = SamplingOptions()


class Samples(NamedTuple):
    """Sampled values, which are NaN where the design has no solution.

    `margins` and `actuals` have a row for each requirement and a column for each sample. `results` has the samples of
    any other results that were asked for.
    """

    margins: Array
    actuals: Array
    results: dict[Result, Array]


class Sampler:
    """Solves the cases of a solved design at given quantiles of its uncertain inputs.

    `case_values` are the fields in which the cases differ. A draw is one random number, which several inputs may share.
    An array of quantiles has a row for each of the `draws` and a column for each sample.
    """

    def __init__(
        self,
        solved: SolvedDesign,
        case_values: Mapping[Address, Array] | None = None,
        inputs: Mapping[Address, SampledInput] | None = None,
    ) -> None:
        self.solved, self.case_values = solved, case_values or {}
        self.inputs = solved.uncertain_inputs if inputs is None else inputs
        # The draws are sorted, so that the order of the parts changes no chance.
        self.causes = dict(sorted((each.draw, each.spread.cause) for each in self.inputs.values()))
        self.draws = list(self.causes)

    def quantiles(self, options: SamplingOptions) -> Iterator[Array]:
        """Yield the random quantiles in blocks. If nothing is uncertain, one sample stands for all."""
        if not 2 <= options.samples <= MOST_SAMPLES:
            raise InputError(f"samples: {options.samples} is outside 2 to {MOST_SAMPLES}.")
        return quantile_blocks(len(self.draws), options.samples if self.draws else 1, options.seed)

    def end_quantiles(self) -> Array:
        """Return quantiles that move each draw alone to the low end of its range, and then to the high end."""
        quantiles = np.full((len(self.draws), len(self.draws), 2), np.nan)
        quantiles[np.diag_indices(len(self.draws))] = 0, 1
        return quantiles.reshape(len(self.draws), -1)

    def samples(self, options: SamplingOptions, case: int = 0, results: Sequence[Result] = ()) -> Samples:
        """Return all the random samples of one case."""
        margins, actuals, kept = [], [], list[dict[Result, Array]]()
        rows = 2 * len(self.solved.budget.requirements) + len(results)
        for quantiles in self.quantiles(options):
            block = self.evaluate(np.array([case]), quantiles, results)
            margins.append(block.margins)
            actuals.append(block.actuals)
            if len(kept) * rows * quantiles.shape[1] < _MOST_NUMBERS_KEPT:
                kept.append(block.results)
        joined = {result: np.hstack([block[result] for block in kept]) for result in results}
        return Samples(np.hstack(margins), np.hstack(actuals), joined)

    def margins(self, cases: Indices, quantiles: Array) -> Array:
        """Return the margins, indexed by requirement, case and sample."""
        width = quantiles.shape[1]
        step = max(1, _SOLVES_AT_ONCE // width)
        chunks = [self.evaluate(cases[start : start + step], quantiles).margins for start in range(0, len(cases), step)]
        return np.hstack(chunks).reshape(-1, len(cases), width)

    def evaluate(self, cases: Indices, quantiles: Array, results: Sequence[Result] = ()) -> Samples:
        """Solve every case at every column of quantiles. The samples of the first case come first.

        A bath's sealed times are slow to work out, so they are NaN unless a requirement limits them.
        """
        width = quantiles.shape[1]
        count = len(cases) * width
        margins, actuals = np.full((2, len(self.solved.budget.requirements), count), np.nan)
        others = {result: np.full(count, np.nan) for result in results}

        def solve(indices: Indices) -> SolvedDesign:
            return self._solve(cases[indices // width], quantiles[:, indices % width])

        for indices, solved in solve_in_groups(solve, count, self.solved.network.samples_at_once):
            margins[:, indices] = stacked((r.margin for r in solved.budget.requirements), len(indices))
            actuals[:, indices] = stacked((r.actual for r in solved.budget.requirements), len(indices))
            for result, values in others.items():
                values[indices] = solved.results.get(result, np.nan)
        return Samples(margins, actuals, others)

    def _solve(self, cases: Indices, quantiles: Array) -> SolvedDesign:
        """Solve each case at its own column of quantiles, starting from the nominal solution of that case."""
        by_draw, solved = dict(zip(self.draws, quantiles, strict=True)), self.solved
        values = {address: value[cases] for address, value in self.case_values.items()}
        values |= {address: each.at(by_draw[each.draw], cases) for address, each in self.inputs.items()}
        start = {unknown: select_samples(value, cases) for unknown, value in solved.state.items()}
        return SolvedDesign.of(solved.design.with_values(values), (solved.network, start), len(cases), for_margins=True)


def misses_allowed(samples: int) -> int:
    """Return how many of so many samples may miss a limit in a requirement that passes.

    >>> misses_allowed(1024), misses_allowed(100), misses_allowed(19)
    (51, 5, 0)
    """
    return int(samples * (1 - PASS_CHANCE) + 1e-6)


def percentiles(samples: Array, better: Better) -> tuple[float, float, float]:
    """Return the 5th, 50th and 95th percentile. A sample with no solution counts as the worst.

    Samples are not interpolated, so the worse percentile meets a limit exactly when 95% of the samples do.
    """
    ordered = np.sort(np.where(np.isnan(samples), better * np.inf, samples)).tolist()
    tail = misses_allowed(len(samples))
    return ordered[tail], ordered[len(ordered) // 2], ordered[-1 - tail]
