"""Whether each requirement passes, is at risk or fails.

A requirement fails if its nominal result misses the limit. Otherwise it is at risk if any of these holds:

1. A finding says that a heat is probably missing, and the requirement depends on heat.
2. The result has a safe bound, which misses the limit.
3. More than 5% of the samples miss the limit. A sample with no solution is a miss.

Every other requirement passes. `_verdict` applies this rule, and `_count_misses` counts the samples.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cryosheet.core.cautions import Level
from cryosheet.core.numeric import Array, BoolArray, stacked
from cryosheet.design.addresses import Address
from cryosheet.design.parts.results import Requirement
from cryosheet.design.problems import Finding
from cryosheet.design.review.sampling import (
    DEFAULT_OPTIONS,
    PASS_CHANCE,
    Sampler,
    Samples,
    SamplingOptions,
    misses_allowed,
    percentiles,
)
from cryosheet.design.review.solved_design import SolvedDesign
from cryosheet.errors import joined

PASS, AT_RISK, FAIL = "pass", "at risk", "fail"
WORST_FIRST = (FAIL, AT_RISK, PASS)
MISSING_HEAT = "a heat is probably missing"
_MOST_NAMED_INPUTS, _MOST_RANKED_INPUTS = 3, 64
_CHECKPOINTS = (64, 128, 256)  # after so many samples, the cases that have missed too often are sampled no further


class Remedy(NamedTuple):
    """One change that makes a requirement pass. `design.replace({field: value})` makes the change."""

    field: str
    value: str
    text: str


class Verdict(NamedTuple):
    """The verdict on one requirement, with its `cause` if it is at risk.

    `chance_met` is the share of the samples that meet the limit, and `p5` and `p95` are the range of the result over
    the same samples. All three are None where only the verdict was asked for.
    """

    requirement: Requirement
    margin: float
    verdict: str
    cause: str = ""
    chance_met: float | None = None
    p5: float | None = None
    p95: float | None = None
    remedies: tuple[Remedy, ...] = ()

    @property
    def worse_end(self) -> float | None:
        """The end of the range that decides the verdict."""
        return self.p5 if self.requirement.is_minimum else self.p95


def _verdict(requirement: Requirement, margin: float, missing_heat: str, range_cause: str | None) -> Verdict:
    """Judge one requirement of one case. `range_cause` is None unless too many samples miss the limit."""
    if not margin >= 0:  # a margin of NaN fails too
        return Verdict(requirement, margin, FAIL)
    causes = []
    if missing_heat and not requirement.is_mechanical:
        causes.append(missing_heat)
    if requirement.bound is not None and not requirement.is_met_by(requirement.bound):
        causes.append(requirement.doubt)
    if range_cause is not None:
        causes.append(f"its range goes past the limit, mostly because of {range_cause}")
    return Verdict(requirement, margin, AT_RISK if causes else PASS, "; ".join(causes))


def _count_misses(margins: Array) -> Array:
    """Count the samples, along the last axis, that miss their limit or have no solution."""
    return ((margins < 0) | np.isnan(margins)).sum(-1)


def judge_cases(
    solved: SolvedDesign,
    case_values: Mapping[Address, Array] | None = None,
    options: SamplingOptions = DEFAULT_OPTIONS,
    chances: bool = True,
) -> list[list[Verdict]]:
    """Return the verdicts of each case of a solved design. `case_values` are the fields in which the cases differ.

    Every case gets the same samples as it gets alone. Without `chances`, sampling stops once a verdict is certain.
    """
    count = solved.samples or 1
    if not solved.budget.requirements:
        return [[]] * count
    sampler = Sampler(solved, case_values)
    if chances:
        return judge_samples(sampler, (sampler.samples(options, case) for case in range(count)))
    return _verdicts(sampler, _sample_until_certain(sampler, options))


def judge_samples(sampler: Sampler, cases: Iterable[Samples]) -> list[list[Verdict]]:
    """Return the verdicts of each case, with their chances and ranges, from all the samples of each case."""
    misses_too_often, statistics = [], {}
    for case, samples in enumerate(cases):
        count, misses = samples.margins.shape[1], _count_misses(samples.margins)
        misses_too_often.append(misses > misses_allowed(count))
        for row, requirement in enumerate(sampler.solved.budget.requirements):
            p5, _, p95 = percentiles(samples.actuals[row], requirement.better)
            statistics[case, row] = float((count - misses[row]) / count), p5, p95
    verdicts = _verdicts(sampler, np.array(misses_too_often).T)
    for (case, row), (chance, p5, p95) in statistics.items():
        verdicts[case][row] = verdicts[case][row]._replace(chance_met=chance, p5=p5, p95=p95)
    return verdicts


def _sample_until_certain(sampler: Sampler, options: SamplingOptions) -> BoolArray:
    """Return, by requirement and case, whether too many samples miss. Only a case that may still pass is sampled."""
    may_pass = _nominal_margins(sampler.solved) >= 0
    misses = np.zeros(may_pass.shape)
    for block in sampler.quantiles(options) if sampler.draws else ():
        cases = np.flatnonzero(may_pass.any(0))
        portions = [block]
        if len(cases) > 1:
            # The samples that are worst for one case go first. The order changes the time taken, but no verdict.
            worst_first = sampler.margins(cases[:1], block).min(0)[0].argsort()
            portions = np.hsplit(block[:, worst_first], _CHECKPOINTS)
        for quantiles in portions:
            cases = np.flatnonzero(may_pass.any(0))
            if len(cases) and quantiles.size:
                misses[:, cases] += _count_misses(sampler.margins(cases, quantiles))
                may_pass &= misses <= misses_allowed(options.samples)
    return misses > misses_allowed(options.samples)


def _nominal_margins(solved: SolvedDesign) -> Array:
    return stacked((requirement.margin for requirement in solved.budget.requirements), solved.samples or 1)


def _verdicts(sampler: Sampler, misses_too_often: BoolArray) -> list[list[Verdict]]:
    """Return the verdicts of each case. The array has a row for each requirement and a column for each case."""
    solved, count = sampler.solved, misses_too_often.shape[1]
    margins = _nominal_margins(solved)
    range_causes = _range_causes(sampler, margins, misses_too_often & (margins >= 0))
    missing_heats = [_missing_heat(findings) for findings in solved.review.findings()]
    verdicts: list[list[Verdict]] = [[] for _ in range(count)]
    for row, whole in enumerate(solved.budget.requirements):
        limits, actuals = stacked((whole.limit, whole.actual), count).tolist()
        bounds = np.broadcast_to(whole.bound, count).tolist()
        for case, margin in enumerate(margins[row].tolist()):
            requirement = whole._replace(limit=limits[case], actual=actuals[case], bound=bounds[case])
            verdicts[case].append(_verdict(requirement, margin, missing_heats[case], range_causes.get((row, case))))
    return verdicts


def _missing_heat(findings: Sequence[Finding]) -> str:
    """Return the first finding of a missing heat as the cause of a verdict, or empty text if there is none."""
    for finding in findings:
        if finding.level is Level.MISSING_HEAT:
            return f"{MISSING_HEAT} (finding {finding.rule}, {finding.place}: {finding.reason.rstrip('.')})"
    return ""


def _range_causes(sampler: Sampler, margins: Array, at_risk: BoolArray) -> dict[tuple[int, int], str]:
    """Name the inputs that take most of the margin, for each requirement and case whose range puts it at risk."""
    causes = {(int(row), int(case)): "the tolerances" for row, case in np.argwhere(at_risk)}
    if not causes or len(sampler.draws) > _MOST_RANKED_INPUTS:
        return causes
    cases = np.flatnonzero(at_risk.any(0))
    at_ends = sampler.margins(cases, sampler.end_quantiles()).reshape(len(margins), len(cases), len(sampler.draws), 2)
    with np.errstate(invalid="ignore"):
        losses = (margins[:, cases, None] - at_ends.min(-1)).round(7)  # by requirement, case and draw
    losses[np.isnan(losses)] = np.inf  # an end with no solution
    for row, column in np.argwhere(at_risk[:, cases]).tolist():
        named_losses = zip(sampler.causes.values(), losses[row, column].tolist(), strict=True)
        (first, largest), *rest = sorted(named_losses, key=lambda pair: -pair[1])[:_MOST_NAMED_INPUTS]
        causes[row, int(cases[column])] = joined([first, *(name for name, loss in rest if loss >= largest / 10)])
    return causes


def worst(verdicts: Sequence[Verdict]) -> str:
    """Return the worst verdict among a design's requirements, or empty text if the design has none."""
    return min([v.verdict for v in verdicts], key=WORST_FIRST.index, default="")


def chance_text(chance: float) -> str:
    """Write a chance as a percentage. No sample proves a certainty, and a chance short of a pass never reads 95%.

    >>> [chance_text(chance) for chance in (1, 0.9495, 0.62, 0)]
    ['over 99%', '94%', '62%', 'under 1%']
    """
    if not 0.01 <= chance <= 0.99:
        return "over 99%" if chance > 0.5 else "under 1%"
    return f"{min(chance, PASS_CHANCE - 0.01) if chance < PASS_CHANCE else chance:.0%}"
