"""Minimising a model over one input."""

import math

import numpy as np

from cryosheet.studies.targets import Model, attempt

_REFUSED = 1e300  # stands for the result where the model refuses an input


def least_between(model: Model, low: float, high: float, whole: bool = False) -> float:
    """Return the input that gives the least result. A scan comes first, so that a local dip does not mislead."""
    from scipy.optimize import minimize_scalar

    def guarded(x: float) -> float:
        result = attempt(model, float(round(x)) if whole else float(x))
        return _REFUSED if result is None else result

    grid = np.linspace(low, high, 25)
    grid = np.unique(np.round(grid)) if whole else grid
    results = [guarded(x) for x in grid]
    best = int(np.argmin(results))
    if results[best] == _REFUSED:
        model(float(grid[len(grid) // 2]))  # raises the error that says why
    left, right = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    if whole:
        return float(min(range(int(left), int(right) + 1), key=guarded))
    left, right = (_last_allowed(model, float(grid[best]), float(end)) for end in (left, right))
    with np.errstate(over="ignore", invalid="ignore"):
        refined = minimize_scalar(guarded, bounds=(left, right), options={"xatol": 1e-7 * (high - low)})
    return float(min(grid[best], refined.x, left, right, key=guarded))


def _last_allowed(model: Model, allowed: float, end: float) -> float:
    """Return `end` if the model accepts it, or else a value just inside the limit between `allowed` and `end`."""
    if attempt(model, end) is not None:
        return end
    first = allowed
    for _ in range(20):
        middle = (allowed + end) / 2
        if attempt(model, middle) is None:
            end = middle
        else:
            allowed = middle
    # The value must still be allowed when it is typed to six figures.
    return allowed + math.copysign(min(1e-5 * abs(allowed), abs(first - allowed)), first - allowed)
