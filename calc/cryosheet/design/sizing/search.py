"""The search for the simplest dewar that passes its own report."""

import math
from bisect import bisect_left
from functools import cached_property, lru_cache

from cryosheet.core.cautions import Level
from cryosheet.design.reading import parse_design
from cryosheet.design.review.sampling import SamplingOptions
from cryosheet.design.review.solution import Solution, solve
from cryosheet.design.review.verdicts import PASS, Verdict, judge_cases
from cryosheet.design.sizing.draft import LIQUID, as_document, draft
from cryosheet.design.sizing.duty import Duty
from cryosheet.design.sizing.hardware import Construction, Hardware, LoadTooGreat
from cryosheet.design.sizing.sized import SizedDewar
from cryosheet.errors import RangeError
from cryosheet.inputs.units import kinds

LAYER_COUNTS = (10, 15, 20, 30, 40, 50, 60, 80)
_MOST_SHIELDS = 3
_ABOUT_PRESSURE = ("relief_pressure", "wall", "head_wall", "weld_efficiency", "collapse_factor")
_ROUGH_SAMPLES = SamplingOptions(128)
_ROUGH_ERROR = 1.08  # the factor by which the 95th percentile of so few samples may be too high


class NoDesignPasses(RangeError):
    """Nothing that we can build keeps within the loss. `least_loss` is the lowest nominal loss reached, in %/day."""

    least_loss = math.nan


class _Candidate:
    """One construction. It is solved, sampled roughly and judged in full only as far as the search needs."""

    def __init__(self, duty: Duty, construction: Construction) -> None:
        self.hardware = Hardware(duty, construction)
        self.limit = duty.max_loss / kinds.LOSS_RATE.scale

    @cached_property
    def loss(self) -> float:
        return self._vented[f"{LIQUID}.boiloff_percent_per_day"]

    def may_pass(self) -> bool:
        """Whether neither the nominal loss nor a few samples rule this construction out."""
        if self.loss > self.limit:
            return False
        return _high_loss(judge_cases(self._vented, options=_ROUGH_SAMPLES)[0]) <= _ROUGH_ERROR * self.limit

    @cached_property
    def sized(self) -> SizedDewar:
        """The design just as it is written, and as its report will solve it."""
        parts = draft(self.hardware)
        return SizedDewar(self.hardware, parts, solve(parse_design(as_document(parts))))

    @cached_property
    def _vented(self) -> Solution:
        """The design without its relief pressure. Sealed times are slow to solve, and do not affect the loss."""
        document = as_document(draft(self.hardware))
        for stage in document["stage"]:
            for field in _ABOUT_PRESSURE:
                stage.pop(field, None)
        return solve(parse_design(document))


@lru_cache(maxsize=16)  # a cell asks again at each recalculation
def size_dewar(duty: Duty) -> SizedDewar:
    """Return the simplest dewar that passes, or raise NoDesignPasses.

    Fewer shields come first, then steel rods and a short neck before stronger rods and a long one, then fewer layers.
    """
    shield_counts = range(_MOST_SHIELDS + 1) if duty.condenses_air else [0]
    thickest = []
    for shields, low_loss in [(0, False), *((count, True) for count in shield_counts)]:
        candidates = [_Candidate(duty, Construction(shields, low_loss, layers)) for layers in LAYER_COUNTS]
        try:
            is_hopeless = candidates[-1].loss > candidates[-1].limit
            first = len(candidates) if is_hopeless else bisect_left(candidates, True, key=_Candidate.may_pass)
        except LoadTooGreat:
            if not low_loss:
                continue  # the stronger rods may carry it
            raise
        for sized in (candidate.sized for candidate in candidates[first:]):
            if faults := [finding for finding in sized.solution.findings if finding.level <= Level.LIKELY_FAULT]:
                raise RangeError(f"No dewar that we can build is sound at these values. {faults[0]}")
            if all(verdict.verdict == PASS for verdict in sized.solution.verdicts):
                return sized
        thickest.append(candidates[-1])
    raise _nothing_passes(min(thickest, key=lambda candidate: candidate.loss))


def _high_loss(verdicts: list[Verdict]) -> float:
    """Return the 95th percentile of the loss."""
    return next(verdict.p95 for verdict in verdicts if verdict.requirement.owner == LIQUID) or math.inf


def _nothing_passes(best: _Candidate) -> NoDesignPasses:
    shields, _, layers = best.hardware.construction
    built = f"{layers} layers"
    if shields:
        built += f" and {shields} vapour-cooled shield{'s' if shields > 1 else ''}"
    high_loss = _high_loss(best.sized.solution.verdicts)
    step = 10.0 ** (math.floor(math.log10(high_loss)) - 1)
    reachable = math.ceil(high_loss / step) * step
    error = NoDesignPasses(
        f"No dewar that we can build passes at {best.limit:.3g} %/day. The least loss reached is {best.loss:.3g} "
        f"%/day, with {built}. Allowing for its uncertainty, that dewar passes a limit of {reachable:.3g} %/day."
    )
    error.least_loss = best.loss
    return error
