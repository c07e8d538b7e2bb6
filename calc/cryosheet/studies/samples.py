"""Samples of uncertain inputs, and the inputs ranked by their effect."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array
from cryosheet.errors import RangeError
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units.tolerance import Spread
from cryosheet.studies.sobol import sobol_shares

SAMPLES = 1024
MOST_SAMPLES = 1_000_000
SEED = 0
PERCENTILES = (5, 50, 95)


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
    shares = next(sobol_shares(len(spreads), count, seed, count))
    return [at_shares(*each) for each in zip(spreads, shares, whole, strict=True)]


def at_shares(spread: Spread, shares: Array, whole: bool) -> Array:
    """The values that lie these shares of the way through a range."""
    if whole:
        return np.minimum(np.floor(spread.low + shares * (spread.high + 1 - spread.low)), spread.high)
    return spread.low + shares * (spread.high - spread.low)
