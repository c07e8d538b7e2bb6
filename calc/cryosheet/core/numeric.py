"""The few operations, beyond arithmetic and ufuncs, that work alike on floats, arrays and formulas."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Real: TypeAlias = Any
"""A float, an array of floats, or a `Symbolic`. NumPy's stubs cannot describe the third."""

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
_BOOLEANS = (bool, np.bool_)


class Symbolic(ABC):
    """A quantity that records the operations done on it, so that an equation can be written out as a formula."""

    __slots__ = ()

    @abstractmethod
    def look_up(self, curve: Any) -> Real:
        """The value of a property curve at this quantity."""

    @abstractmethod
    def sum_over(self, nodes: Array, weights: Array, term: Callable[[Real], Real]) -> Real:
        """The weighted sum of a term that depends on this quantity."""

    @abstractmethod
    def guard(self) -> None:
        """Note that a result holds only while this condition is true."""


def where(condition: Any, if_true: Real, if_false: Real) -> Real:
    """`np.where`, except that plain numbers stay plain."""
    if isinstance(condition, _BOOLEANS):
        return if_true if condition else if_false
    return np.where(condition, if_true, if_false)


def clip(value: Real, low: Real, high: Real) -> Real:
    if type(value) is type(low) is type(high) is float:
        return min(max(value, low), high)
    return np.minimum(np.maximum(value, low), high)


def at_least(value: Real, least: Real) -> Real:
    """`np.maximum`, except that plain numbers stay plain, and so stay quick."""
    return max(value, least) if type(value) is float and type(least) in (float, int) else np.maximum(value, least)


def lesser(first: Real, second: Real) -> Real:
    return min(first, second) if type(first) is type(second) is float else np.minimum(first, second)


def root(value: Real) -> Real:
    return math.sqrt(value) if type(value) is float and value >= 0 else np.sqrt(value)


def beyond_rounding(difference: Real, size: Real) -> Real:
    """A difference of numbers of this size, or nothing where it is only what a solver leaves over."""
    return (
        difference if isinstance(difference, Symbolic) else where(abs(difference) > 1e-9 * abs(size), difference, 0.0)
    )


def mean(value: Real) -> float:
    """Of samples, or of one number."""
    return float(value if isinstance(value, float) else np.mean(value))


def stacked(values: Iterable[Real], count: int) -> Array:
    """A row of so many samples for each value, which may be the same for all."""
    return np.array([np.broadcast_to(value, count) for value in values], dtype=float).reshape(-1, count)


def fourth_power(value: Real) -> Real:
    """NumPy's general power is thirty times slower than squaring twice."""
    return np.square(np.square(value)) if isinstance(value, np.ndarray) else value**4


def round_up(value: Real) -> Real:
    """The next whole number, forgiving the rounding error of a result that is whole already."""
    return np.ceil(value - 1e-9)


@cache
def gauss_rule(order: int, panels: int = 1) -> tuple[Array, Array]:
    """Nodes and weights of composite Gauss-Legendre quadrature on 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (np.arange(panels)[:, None] + (nodes + 1) / 2).ravel() / panels, np.tile(weights / 2 / panels, panels)


def integrate(integrand: Callable[[Real], Real], low: Real, high: Real) -> Real:
    """The integral between two positive limits, with nodes spread on a log scale as cryogenic properties need.

    >>> round(float(integrate(lambda t: t**2, 3.0, 6.0)), 9)
    63.0
    """
    ratio = high / low
    span = np.log(ratio)
    if isinstance(ratio, Symbolic):
        # Fewer nodes keep a sheet quick, and still within 0.1% of the full rule.
        return ratio.sum_over(*gauss_rule(4, 32), lambda node: (x := low * ratio**node) * integrand(x)) * span
    nodes, weights = gauss_rule(4, 200)
    x = low * ratio ** nodes.reshape(-1, *[1] * np.ndim(ratio))
    return np.tensordot(weights, x * integrand(x), axes=1)[()] * span
