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
BoolArray: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]


class Symbolic(ABC):
    """A quantity that records the operations done on it, so that an equation can be written out as a formula."""

    __slots__ = ()

    @abstractmethod
    def look_up(self, curve: Any) -> Real:
        """Return the value of a property curve at this quantity."""

    @abstractmethod
    def sum_over(self, nodes: Array, weights: Array, term: Callable[[Real], Real]) -> Real:
        """Return Σ weight × term(node), where the term depends on this quantity."""

    @abstractmethod
    def guard(self) -> None:
        """Record that the result is valid only while this condition is true."""


def any_symbolic(*values: Real) -> bool:
    """Whether any of the values is a spreadsheet formula."""
    return any(isinstance(value, Symbolic) for value in values)


def where(condition: Any, if_true: Real, if_false: Real) -> Real:
    """`np.where`, except that floats give a float, not an array."""
    if isinstance(condition, bool | np.bool_):
        return if_true if condition else if_false
    return np.where(condition, if_true, if_false)


def clip(value: Real, low: Real, high: Real) -> Real:
    """`np.clip` for floats, arrays and formulas."""
    if type(value) is type(low) is type(high) is float:
        return min(max(value, low), high)
    return np.minimum(np.maximum(value, low), high)


def at_least(value: Real, least: Real) -> Real:
    """`np.maximum`, except that floats give a float, which is faster."""
    return max(value, least) if type(value) is float and type(least) in (float, int) else np.maximum(value, least)


def lesser(first: Real, second: Real) -> Real:
    """`np.minimum`, except that floats give a float."""
    return min(first, second) if type(first) is type(second) is float else np.minimum(first, second)


def sqrt(value: Real) -> Real:
    """`np.sqrt`, except that a float gives a float."""
    return math.sqrt(value) if type(value) is float and value >= 0 else np.sqrt(value)


def beyond_rounding(difference: Real, size: Real) -> Real:
    """Return the difference, or zero where it is so small beside `size` that it is only a solver's rounding error."""
    if isinstance(difference, Symbolic):
        return difference
    return where(abs(difference) > 1e-9 * abs(size), difference, 0.0)


def mean(value: Real) -> float:
    """Return the mean of an array of samples, or a single number as it is."""
    return float(value if isinstance(value, float) else np.mean(value))


def stacked(values: Iterable[Real], count: int) -> Array:
    """Return a matrix with a row of `count` samples for each value. A single number is repeated along its row."""
    return np.array([np.broadcast_to(value, count) for value in values], dtype=float).reshape(-1, count)


def fourth_power(value: Real) -> Real:
    """Return value⁴. NumPy's general power is thirty times slower than squaring twice."""
    return np.square(np.square(value)) if isinstance(value, np.ndarray) else value**4


def round_up(value: Real) -> Real:
    """Round up to a whole number, but not a value that is whole apart from a rounding error."""
    return np.ceil(value - 1e-9)


def read_only(array: Array) -> Array:
    """Return a view that cannot be written to. Cached parts and property data are shared by every design."""
    view = array.view()
    view.flags.writeable = False
    return view


@cache
def gauss_rule(order: int, panels: int = 1) -> tuple[Array, Array]:
    """Return the nodes and weights of composite Gauss-Legendre quadrature on 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (np.arange(panels)[:, None] + (nodes + 1) / 2).ravel() / panels, np.tile(weights / 2 / panels, panels)


def integrate(integrand: Callable[[Real], Real], low: Real, high: Real) -> Real:
    """Integrate between two positive limits, with the nodes on a log scale to suit cryogenic properties.

    >>> round(float(integrate(lambda t: t**2, 3.0, 6.0)), 9)
    63.0
    """
    ratio = high / low
    span = np.log(ratio)
    if isinstance(ratio, Symbolic):

        def term(node: Real) -> Real:
            x = low * ratio**node
            return x * integrand(x)

        # Fewer nodes keep a sheet quick, and still within 0.1% of the full rule.
        return ratio.sum_over(*gauss_rule(4, 32), term) * span
    nodes, weights = gauss_rule(4, 200)
    x = low * ratio ** nodes.reshape(-1, *[1] * np.ndim(ratio))
    return np.tensordot(weights, x * integrand(x), axes=1)[()] * span
