"""The values that a study tries: samples of uncertain inputs, the ends of their ranges, and sweeps."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array, Real
from cryosheet.errors import RangeError
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units.tolerance import Spread

SAMPLES = 1024
MOST_SAMPLES = 1_000_000
SEED = 0
PERCENTILES = (5, 50, 95)
_BLOCK = 1024


class Swing(NamedTuple):
    """A result with one input at each end of its range and the others nominal."""

    name: str
    at_low: float
    at_high: float

    @property
    def size(self) -> float:
        return abs(self.at_high - self.at_low)


def ranked(swings: Sequence[Swing]) -> list[Swing]:
    """Return the swings with the largest first."""
    return sorted(swings, key=lambda swing: -swing.size)


def checked_spread(spread: Spread, spec: Number) -> Spread:
    """Check a range against the spec's limits. For a whole number, narrow the range to whole ends."""
    if not (spec.least <= spread.low and spread.high <= spec.most):
        low, high = spread.low / spec.kind.scale, spread.high / spec.kind.scale
        raise RangeError(f"the range {low:g} to {high:g} reaches outside {spec.span}.")
    if not spec.whole:
        return spread
    if math.ceil(spread.low) > math.floor(spread.high):
        raise RangeError(f"the range {spread.low:g} to {spread.high:g} holds no whole number.")
    return Spread(float(round(spread.nominal)), float(math.ceil(spread.low)), float(math.floor(spread.high)))


def quantile_blocks(inputs: int, count: int, seed: int) -> Iterator[Array]:
    """Yield blocks of scrambled Sobol points: a row of quantiles for each input, and `count` columns in all."""
    if not inputs:
        yield np.empty((0, count))
        return
    from scipy.stats import qmc  # slow to load

    points = qmc.Sobol(inputs, rng=np.random.default_rng(seed))
    for start in range(0, count, _BLOCK):
        yield points.random(_BLOCK)[: count - start].T


def independent_samples(spreads: Sequence[Spread], whole: Sequence[bool], count: int, seed: int) -> list[Array]:
    """Return an array of samples for each input, uniform over its range and independent of the other inputs."""
    quantiles = np.hstack(list(quantile_blocks(len(spreads), count, seed)))
    return [at_quantiles(s.low, s.high, q, w) for s, q, w in zip(spreads, quantiles, whole, strict=True)]


def at_quantiles(low: Real, high: Real, quantiles: Array, whole: bool = False) -> Array:
    """Return the values at these quantiles of a uniform distribution, which may be of whole numbers only."""
    if whole:
        return np.minimum(np.floor(low + quantiles * (high + 1 - low)), high)
    return low + quantiles * (high - low)


def sweep_values(low: float, high: float, points: int, whole: bool) -> list[float]:
    """Return the values that a sweep tries: even steps, or log steps over a span of 100 times or more."""
    is_wide = min(low, high) > 0 and max(low / high, high / low) >= 100 * (1 - 1e-9)
    values = (np.geomspace if is_wide else np.linspace)(low, high, points).tolist()
    return list(dict.fromkeys(float(round(x)) for x in values)) if whole else values
