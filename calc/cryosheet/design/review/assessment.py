"""What one set of samples says about a design: its ranges, its verdicts and their remedies."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array
from cryosheet.design.parts.results import BETTER
from cryosheet.design.parts.variability import MODEL_CHOICE
from cryosheet.design.review.remedies import JudgedDesign, RemedySearch
from cryosheet.design.review.sampling import Sampler, Samples, SamplingOptions, misses_allowed, percentiles
from cryosheet.design.review.solved_design import Result, SolvedDesign
from cryosheet.design.review.verdicts import PASS, WORST_FIRST, Verdict, judge_samples, worst

_STREAM_RESULTS = ("outlet_temperature_K", "outlet_quality", "pressure_drop_Pa")
_MOST_REMEDIED = 6  # requirements; the worst get their remedies first


class Uncertainty(NamedTuple):
    """The 5th, 50th and 95th percentile of the main results, and the sorted samples of the headline result."""

    percentiles: dict[Result, tuple[float, ...]]
    headline_samples: Array


class Assessment:
    """The samples of one design, and all that follows from them. Each member is worked out on first use."""

    def __init__(self, solved: SolvedDesign, options: SamplingOptions) -> None:
        self.solved, self.options, self.sampler = solved, options, Sampler(solved)

    @cached_property
    def samples(self) -> Samples:
        return self.sampler.samples(self.options, results=_main_results(self.solved))

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """The verdicts with their chances and ranges, but without remedies."""
        return judge_samples(self.sampler, [self.samples])[0] if self.solved.budget.requirements else []

    @cached_property
    def verdicts_with_remedies(self) -> list[Verdict]:
        verdicts = list(self.verdicts)
        for row in self._worst_first[:_MOST_REMEDIED]:
            if verdicts[row].verdict != PASS:
                verdicts[row] = verdicts[row]._replace(remedies=self._search.remedies(row))
        return verdicts

    @property
    def deciding_verdict(self) -> Verdict | None:
        """The verdict that the answer is about: the worst verdict, and among equals the smallest margin."""
        return self.verdicts_with_remedies[self._worst_first[0]] if self.verdicts else None

    @cached_property
    def spare_heat(self) -> tuple[str, float] | None:
        """For a design that passes, its tightest stage and the watts that could be added there."""
        owners = (self.verdicts[row].requirement.owner for row in self._worst_first)
        stage = next((owner for owner in owners if owner in self.solved.design.stages), None)
        watts = self._search.spare_heat(stage) if stage and worst(self.verdicts) == PASS else None
        return (stage, watts) if stage and watts else None

    @cached_property
    def uncertainty(self) -> Uncertainty | None:
        """None if nothing is uncertain, or if so many samples have no solution that the range has no end."""
        if not self.sampler.draws:
            return None
        headline = self.samples.results[self.solved.headline]
        if np.isnan(headline).sum() > misses_allowed(len(headline)):
            return None
        ranges: dict[Result, tuple[float, ...]] = {
            result: percentiles(values, BETTER[result.key]) for result, values in self.samples.results.items()
        }
        for r, actuals in zip(self.solved.budget.requirements, self.samples.actuals, strict=True):
            ranges[Result(r.owner, r.key)] = percentiles(actuals, r.better)
        return Uncertainty(ranges, np.sort(headline[~np.isnan(headline)]))

    @property
    def unsolved_share(self) -> float:
        return float(np.isnan(self.samples.results[self.solved.headline]).mean())

    @property
    def most_optimistic_blankets(self) -> list[str]:
        """The paths whose own MLI model gives less heat than every other model."""
        spreads = ((address, each.spread) for address, each in self.sampler.inputs.items() if each.draw == MODEL_CHOICE)
        return [self.solved.design.part(a).name for a, spread in spreads if 0.999 < spread.low < spread.high / 1.05]

    @cached_property
    def _worst_first(self) -> list[int]:
        """The rows of the verdicts, from the worst verdict and the smallest margin."""

        def rank(row: int) -> tuple[int, bool, float]:
            verdict = self.verdicts[row]
            # The answer to a pass is about heat. The margins of a load or of the room's oxygen do not compare with it.
            is_not_heat = verdict.verdict == PASS and verdict.requirement.owner not in self.solved.design.stages
            end = verdict.worse_end if verdict.verdict == PASS else verdict.requirement.actual
            margin = float(verdict.requirement._replace(actual=end).margin)
            return (
                WORST_FIRST.index(verdict.verdict),
                is_not_heat,
                round(margin, 9) if math.isfinite(margin) else margin,
            )

        return sorted(range(len(self.verdicts)), key=rank)

    @cached_property
    def _search(self) -> RemedySearch:
        return RemedySearch(JudgedDesign(self.sampler, self.samples, self.verdicts), self.options)


def _main_results(solved: SolvedDesign) -> list[Result]:
    """Return the results whose range a report shows."""
    results = []
    for name, figures in solved.budget.stages.items():
        keys = ["temperature_K"] if solved.budget.balance.is_solved(name) else []
        keys += ["net_heat_W"] if "carnot_power_W" in figures else []
        results += [Result(name, key) for key in (*keys, "boiloff_L_per_day", "days_to_empty") if key in figures]
    streams = solved.budget.sections["stream"]
    results += [Result(name, key) for name, figures in streams.items() for key in _STREAM_RESULTS if key in figures]
    return list(dict.fromkeys([*results, solved.headline]))
