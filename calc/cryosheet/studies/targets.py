"""Goal seek: finding the input at which a model gives a target."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from cryosheet.errors import InputError, RangeError
from cryosheet.inputs.specs import Number

Model = Callable[[float], float]
"""A result as a function of one input."""


def attempt(model: Model, x: float) -> float | None:
    """Return the model's result, or None if the model refuses this input."""
    try:
        return model(x)
    except InputError:
        return None


def solve_for(model: Model, target: float, spec: Number, start: float, sign: int = 1) -> float:
    """Return the SI input nearest to `start` at which the model gives the target.

    If the input is a whole number, the result may be below the target, or above it if `sign` is -1.
    """
    from scipy.optimize import brentq

    results = _scan(model, _search_grid(spec, start), spec, target, start)
    crossings = [(a, b) for a, b in pairwise(sorted(results)) if (results[a] - target) * (results[b] - target) <= 0]
    if not crossings:
        raise RangeError(
            f"no value within {spec.span} gives {target:.6g}. "
            f"The results found run from {min(results.values()):.6g} to {max(results.values()):.6g}."
        )
    low, high = min(crossings, key=lambda ends: min(_distance(end, start) for end in ends))
    if not spec.whole:
        root = brentq(lambda x: model(x) - target, low, high, xtol=1e-300, rtol=1e-13, maxiter=500)
        if abs(model(root) - target) > 1e-6 * max(abs(target), min(abs(results[low]), abs(results[high])), 1e-12):
            raise RangeError(f"the result jumps past {target:.6g}, so no value gives it exactly.")
        return root
    if results[low] == target or results[high] == target:
        return low if results[low] == target else high
    met, unmet = (low, high) if sign * results[low] <= sign * target else (high, low)
    while abs(met - unmet) > 1:
        middle = (met + unmet) // 2
        met, unmet = (middle, unmet) if sign * model(middle) <= sign * target else (met, middle)
    return met


def _search_grid(spec: Number, start: float) -> list[float]:
    """Return inputs over the spec's whole range, about three to a decade, with the nearest to `start` first."""
    low, high = spec.low * spec.kind.scale, spec.high * spec.kind.scale
    first = low if low > 0 else min(high, abs(start) or high) * 1e-12
    grid = {start, *np.geomspace(first, high, 2 + int(3 * math.log10(high / first))).tolist()}
    if not spec.above:
        grid.add(low)
    return sorted({float(round(x)) if spec.whole else x for x in grid}, key=lambda x: _distance(x, start))


def _distance(x: float, start: float) -> float:
    """Return how far an input is from the start: by their ratio, or by a heavily weighted difference at zero."""
    return abs(math.log(x / start)) if x > 0 and start > 0 else abs(x - start) * 1e3


def _scan(model: Model, grid: list[float], spec: Number, target: float, start: float) -> dict[float, float]:
    """Return the results at the inputs of the grid, by input, and stop once they bracket the target."""
    results: dict[float, float] = {}

    def brackets_after(x: float) -> bool:
        """Record the result at x, and return whether the results now lie on both sides of the target."""
        if (result := attempt(model, x)) is not None:
            results[x] = result
        return len(results) > 1 and min(results.values()) <= target <= max(results.values())

    def halfway(a: float, b: float) -> float:
        return (a + b) // 2 if spec.whole else (a + b) / 2

    if any(brackets_after(x) for x in grid):
        return results
    if not results:
        model(start)  # raises the error that says why
    # The target may lie between the last input that the model accepts and the first that it refuses.
    for a, b in pairwise(sorted(grid)):
        if (a in results) != (b in results):
            accepted, refused = (a, b) if a in results else (b, a)
            for _ in range(40):
                middle = halfway(accepted, refused)
                if brackets_after(middle):
                    return results
                accepted, refused = (middle, refused) if middle in results else (accepted, middle)
    # The target may also lie on a peak or in a dip between two inputs of the grid.
    for _ in range(10):
        inputs = sorted(results)
        nearest = min(inputs, key=lambda x: abs(results[x] - target))
        if nearest in (inputs[0], inputs[-1]):
            break
        place = inputs.index(nearest)
        for neighbour in (inputs[place - 1], inputs[place + 1]):
            if brackets_after(halfway(nearest, neighbour)):
                return results
    return results
