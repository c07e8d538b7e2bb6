"""Goal seek: solve an input for a target, find the best value of an input, or sweep an input."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cryosheet.design.addresses import Address
from cryosheet.design.model import Design
from cryosheet.design.parts.results import BETTER, Better
from cryosheet.design.problems import Finding
from cryosheet.design.review.sampling import percentiles
from cryosheet.design.review.solution import Solution
from cryosheet.design.review.solved_design import Result
from cryosheet.design.review.verdicts import PASS
from cryosheet.errors import InputError, RangeError
from cryosheet.studies.optima import least_between
from cryosheet.studies.targets import attempt, solve_for

_NEAR_BOUND = 1e-4  # of the span
_FARTHEST = 30  # the factor by which an input may move in the search for a pass
_JUST_PASSES = 1e-4  # a margin that survives rounding the value to six figures


def solve_for_target(base: Solution, address: Address, result: Result, target: float) -> tuple[float, Solution]:
    """Return the SI value of one input that gives the target. A whole number errs on the safe side."""
    spec, start = base.design.number_spec(address), current_value(base.design, address)
    try:
        value = solve_for(lambda x: _finite(base.varied({address: x}), result), target, spec, start, BETTER[result.key])
    except InputError as error:
        raise error.at(f"solving for {base.design.label(address)}") from None
    return value, base.varied({address: value})


def solve_for_pass(base: Solution, address: Address) -> tuple[float, Solution]:
    """Return the SI value of one input at which the range of every requirement just meets its limit."""
    if not base.budget.requirements:
        raise InputError("the design has no requirement to pass. Give one, such as max_boiloff or max_heat.")
    spec, start = base.design.number_spec(address), current_value(base.design, address)
    if start > 0:  # each value costs a full set of samples, and absurd values are the slowest
        own = start / spec.kind.scale
        low, high = max(spec.low, own / _FARTHEST), min(spec.high, own * _FARTHEST)
        spec = replace(spec, low=float(np.ceil(low)) if spec.whole else low, high=high)
    try:
        value = solve_for(lambda x: _least_margin(base.varied({address: x})), _JUST_PASSES, spec, start, Better.MORE)
    except InputError:
        raise InputError(
            f"no value of {base.design.label(address)} within {spec.span} makes every requirement pass."
        ) from None
    return value, base.varied({address: value})


def _least_margin(solution: Solution) -> float:
    """Return the least margin of any requirement: at its nominal result, its safe bound, or the end of its range."""
    assessment, requirements = solution.assessment, solution.budget.requirements
    if (nominal := float(min(r.margin for r in requirements))) < 0:
        return max(nominal, -1e6)
    at_ends = [percentiles(margins, Better.MORE)[0] for margins in assessment.samples.margins]
    at_bounds = [r._replace(actual=r.bound).margin for r in requirements if r.bound is not None]
    return float(np.clip(min(*at_ends, *at_bounds, nominal), -1e6, 1e6))


def _finite(solution: Solution, result: Result) -> float:
    """Return a result, with a huge number in place of an endless time, which a search cannot use."""
    return min(float(solution.results[result]), 1e300)


def _require_loads_carried(solution: Solution, base: Solution) -> None:
    """Raise unless every mechanical requirement passes. Only a result that has a range in `base` is sampled."""
    for row, requirement in enumerate(solution.budget.requirements):
        if requirement.is_mechanical:
            has_range = not np.isclose(base.verdicts[row].p5 or 0, base.verdicts[row].p95 or 0, rtol=1e-9)
            if not requirement.met or (has_range and solution.verdicts[row].verdict != PASS):
                raise RangeError(f"no value that was tried meets {requirement.owner}.{requirement.field}.")


def optimise(
    base: Solution, address: Address, result: Result, span: tuple[float, float] | None, against: Address | None = None
) -> tuple[dict[Address, float], Solution]:
    """Return the value of an input that gives the best result, with every support still carrying its load.

    With `against`, the sum of the two inputs is kept constant, as when a shield moves along a neck.
    """
    design = base.design
    spec = design.number_spec(address)
    total = current_value(design, address)
    if against:
        if against == address or design.number_spec(against).kind is not spec.kind:
            raise InputError(f"{design.label(against)} must be another input of the same kind as the first.")
        total += current_value(design, against)
        span = span or ((1, total - 1) if spec.whole else (0.01 * total, 0.99 * total))
    elif span is None and spec.high > 1:
        raise InputError(f"give the lowest and highest value of {design.label(address)} to try.")

    def values(x: float) -> dict[Address, float]:
        """Return the SI values of the one or two inputs, or raise if either is outside its allowed range."""
        chosen = {address: x} | ({against: total - x} if against else {})
        for place, value in chosen.items():
            own = design.number_spec(place)
            own.parse(value / own.kind.scale)
        return chosen

    def cost(x: float) -> float:
        solution = base.varied(values(x))
        _require_loads_carried(solution, base)
        return BETTER[result.key] * _finite(solution, result)

    low, high = sorted(span or (spec.least, spec.most))
    best = values(least_between(cost, low, high, spec.whole))
    return best, _with_bound_noted(base.varied(best), address, (low, high))


def _with_bound_noted(solution: Solution, address: Address, span: tuple[float, float]) -> Solution:
    """Add a finding if the best value lies at an end of the search, or of the values that have a solution."""
    design, spec = solution.design, solution.design.number_spec(address)
    value, near = design.value(address), 1.0 if spec.whole else _NEAR_BOUND * (span[1] - span[0])
    for side, end, step in (("lowest", span[0], -near), ("highest", span[1], near)):
        if abs(value - end) < near:
            reason = f"the {side} that was tried, so the result may go on improving beyond it."
        elif attempt(lambda x: len(solution.varied({address: x}).results), value + step) is None:
            reason = f"the {side} at which the design has a solution."
        else:
            continue  # a value that a load requirement sets is a true optimum
        amount = f"{value / spec.kind.scale:.4g} {spec.unit}".strip()
        remedy = "This is a bound, not an optimum: widen the search, or choose a result that counts what is given up."
        finding = Finding(design.label(address), "optimum-on-bound", f"The best value, {amount}, is {reason}", remedy)
        return solution.solve_warm_start(design.with_remarks(*design.remarks, finding))
    return solution


def sweep(base: Solution, address: Address, values: Sequence[float]) -> list[Solution | InputError]:
    """Return a solution for each value, or the error that says why the value has none."""
    current_value(base.design, address)
    outcomes: list[Solution | InputError] = []
    for value in values:
        try:
            outcomes.append(base.varied({address: value}))
        except InputError as error:
            outcomes.append(error)
    return outcomes


def current_value(design: Design, address: Address) -> float:
    """Return an input's value. Raise unless the design uses that number, since varying it would change nothing."""
    spec, part, value = design.number_spec(address), design.part(address), design.value(address)
    if part.values.get("count") == 0:
        raise InputError(f"{design.label(address)} cannot be varied: its path has a count of 0. Give it 1 or more.")
    if not isinstance(value, float):
        raise InputError(f"{design.label(address)} has no number in the design. Give it one to start from.")
    # A field that is 0, as `shields` may be, can need other fields as soon as it is not.
    for field, fault in part.changed(**{address.field: value or spec.most}).faults():
        raise InputError(f"{design.label(address)} cannot be varied: {field} {fault}")
    return value
