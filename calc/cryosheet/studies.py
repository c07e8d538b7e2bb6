"""Asking a model the inverse and the what-if questions: targets, optima and uncertainty."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cryosheet.errors import InputError, RangeError
from cryosheet.numeric import Array
from cryosheet.specs import Number
from cryosheet.units.tolerance import Spread

SAMPLES = 1024
MOST_SAMPLES = 1_000_000
SEED = 0
PERCENTILES = (5, 50, 95)

Model = Callable[[float], float]


class Swing(NamedTuple):
    """A result with one input at each end of its range and the others nominal."""

    name: str
    at_low: float
    at_high: float

    @property
    def size(self) -> float:
        return abs(self.at_high - self.at_low)


def ranked(swings: Sequence[Swing]) -> list[Swing]:
    return sorted(swings, key=lambda swing: -swing.size)


def checked_spread(spread: Spread, spec: Number) -> Spread:
    if not (spec.least <= spread.low and spread.high <= spec.most):
        low, high = spread.low / spec.kind.scale, spread.high / spec.kind.scale
        raise RangeError(f"the range {low:g} to {high:g} reaches outside {spec.span}.")
    if spec.whole and math.ceil(spread.low) > math.floor(spread.high):
        raise RangeError(f"the range {spread.low:g} to {spread.high:g} holds no whole number.")
    if spec.whole:
        return Spread(float(round(spread.nominal)), float(math.ceil(spread.low)), float(math.floor(spread.high)))
    return spread


def sobol_samples(spreads: Sequence[Spread], whole: Sequence[bool], count: int, seed: int) -> list[Array]:
    """One array of samples for each input, uniform over its range and independent of the others."""
    from scipy.stats import qmc

    shares = qmc.Sobol(len(spreads), rng=seed).random_base2(max(1, math.ceil(math.log2(count))))[:count].T
    return [
        np.floor(s.low + share * (s.high + 1 - s.low)) if is_whole else s.low + share * (s.high - s.low)
        for s, is_whole, share in zip(spreads, whole, shares, strict=True)
    ]


def sweep_values(low: float, high: float, points: int, whole: bool) -> list[float]:
    """Even steps, or steps on a log scale over a span of 100 times or more."""
    is_wide = min(low, high) > 0 and max(low / high, high / low) >= 100 * (1 - 1e-9)
    values = (np.geomspace if is_wide else np.linspace)(low, high, points).tolist()
    return list(dict.fromkeys(float(round(x)) for x in values)) if whole else values


def solve_for(model: Model, target: float, spec: Number, start: float, sign: int = 1) -> float:
    """The SI input nearest to `start` at which the model gives the target.

    For a whole number it is the one just on the side where the model is at or below the target, or at or above
    it if `sign` is -1.
    """
    from scipy.optimize import brentq

    known = _survey(model, _search_grid(spec, start), spec, target, start)
    crossings = [(a, b) for a, b in pairwise(sorted(known)) if (known[a] - target) * (known[b] - target) <= 0]
    if not crossings:
        raise RangeError(
            f"no value within {spec.span} gives {target:.6g}. "
            f"The results found run from {min(known.values()):.6g} to {max(known.values()):.6g}."
        )
    low, high = min(crossings, key=lambda ends: min(_distance(end, start) for end in ends))
    if not spec.whole:
        root = brentq(lambda x: model(x) - target, low, high, xtol=1e-300, rtol=1e-13, maxiter=500)
        if abs(model(root) - target) > 1e-6 * max(abs(target), min(abs(known[low]), abs(known[high])), 1e-12):
            raise RangeError(f"the result jumps past {target:.6g}, so no value gives it exactly.")
        return root
    if known[low] == target or known[high] == target:
        return low if known[low] == target else high
    met, unmet = (low, high) if sign * known[low] <= sign * target else (high, low)
    while abs(met - unmet) > 1:
        middle = (met + unmet) // 2
        met, unmet = (middle, unmet) if sign * model(middle) <= sign * target else (met, middle)
    return met


def least_between(model: Model, low: float, high: float, whole: bool = False) -> float:
    """The input that gives the least result: a scan, so that a local dip does not mislead, then a refinement."""
    from scipy.optimize import minimize_scalar

    def guarded(x: float) -> float:
        result = _attempt(model, float(round(x)) if whole else float(x))
        return 1e300 if result is None else result

    grid = np.linspace(low, high, 25)
    grid = np.unique(np.round(grid)) if whole else grid
    results = [guarded(x) for x in grid]
    best = int(np.argmin(results))
    if results[best] == 1e300:
        model(float(grid[len(grid) // 2]))  # raises the error that says why
    left, right = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    if whole:
        return float(min(range(int(left), int(right) + 1), key=guarded))
    with np.errstate(over="ignore", invalid="ignore"):
        refined = minimize_scalar(guarded, bounds=(left, right), options={"xatol": 1e-7 * (high - low)})
    return float(refined.x if refined.fun < results[best] else grid[best])


def _search_grid(spec: Number, start: float) -> list[float]:
    low, high = spec.low * spec.kind.scale, spec.high * spec.kind.scale
    first = low if low > 0 else min(high, start or high) * 1e-12
    grid = {start, *np.geomspace(first, high, 2 + int(3 * math.log10(high / first))).tolist()}
    grid |= set() if spec.above else {low}
    return sorted({float(round(x)) if spec.whole else x for x in grid}, key=lambda x: _distance(x, start))


def _distance(x: float, start: float) -> float:
    return abs(math.log(x / start)) if x > 0 and start > 0 else abs(x - start) * 1e3


def _survey(model: Model, grid: list[float], spec: Number, target: float, start: float) -> dict[float, float]:
    """Results outwards from the start until they straddle the target, then up to the edges of what the model takes."""
    known: dict[float, float] = {}

    def straddles(x: float) -> bool:
        if (result := _attempt(model, x)) is not None:
            known[x] = result
        return len(known) > 1 and min(known.values()) <= target <= max(known.values())

    if any(straddles(x) for x in grid):
        return known
    if not known:
        model(start)  # raises the error that says why
    for a, b in pairwise(sorted(grid)):
        if (a in known) != (b in known):
            good, bad = (a, b) if a in known else (b, a)
            for _ in range(40):
                middle = (good + bad) // 2 if spec.whole else (good + bad) / 2
                if straddles(middle):
                    return known
                good, bad = (middle, bad) if middle in known else (good, middle)
    return known


def _attempt(model: Model, x: float) -> float | None:
    try:
        return model(x)
    except InputError:
        return None
