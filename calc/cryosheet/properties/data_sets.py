"""Published data sets of a solid's properties, and the equations of their fits."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cryosheet.core.numeric import Array, Real
from cryosheet.properties.curve import Curve, fewest_knots
from cryosheet.properties.tables import Row

Function = Callable[[Real], Real]

_KNOTS_PER_E_FOLD = 2000  # keeps any integral, however short, within 1e-6 of quadrature
TRACING_TOLERANCE = 3e-3  # far less than a measured set's scatter, and needs few rows in a workbook
_HUST_LORENZ = 2.443e-8


def polynomial(x: Real, coefficients: Sequence[Real] | Array) -> Real:
    """Evaluate a polynomial whose coefficients start with the constant term."""
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * x + coefficient
    return total


def nist_function(row: Row) -> Function:
    """Return the NIST fit that a row of a data file gives, as a function of temperature in K."""
    coefficients = [float(row.get(letter) or 0) for letter in "abcdefghi"]
    a, b, c, d, e, f, g, h, i = coefficients

    def log_polynomial(t: Real) -> Real:
        return 10 ** polynomial(np.log10(t), coefficients)

    def copper(t: Real) -> Real:
        root = np.sqrt(t)
        return 10 ** (polynomial(root, [a, c, e, g, i]) / polynomial(root, [1, b, d, f, h]))

    def kevlar(t: Real) -> Real:
        x = np.log10(t)
        blend = np.vectorize(math.erf, otypes=[float])(2 * (x - c))
        return 10 ** ((a + b * x) * (1 - blend) / 2 + (d + e * np.exp(-x / f)) * (1 + blend) / 2)

    forms = {"copper_rational": copper, "kevlar_erf": kevlar}
    return forms.get(row["form"], log_polynomial)


def hust_lankford(t: Real, coefficients: list[float], rrr: float) -> Real:
    """A pure metal's conductivity in W/(m·K), from its residual resistance ratio (NBSIR 84-3007)."""
    at_ice_point, p1, p2, p3, p4, p5, p6, p7, p7_power, *corrections = coefficients
    beta = at_ice_point / ((rrr - 1) * _HUST_LORENZ)
    defects = beta / t
    phonons = p1 * t**p2 / (1 + p1 * p3 * t ** (p2 + p4) * np.exp(-((p5 / t) ** p6)))
    for a, b, c, d in np.reshape(corrections, (-1, 4)).tolist():
        phonons = phonons + a * np.log(t / b) * np.exp(-((np.log(t / c) / d) ** 2))
    return 1 / (defects + phonons + p7 * (beta / 3e-4) ** p7_power * phonons * defects / (phonons + defects))


def read_points(text: str) -> tuple[Array, Array]:
    """Read x and y from pairs that are written as `4:0.25 10:0.7`."""
    x, y = np.array([pair.split(":") for pair in text.split()], dtype=float).T
    return x, y


def log_grid(low: float, high: float, per_e_fold: int = _KNOTS_PER_E_FOLD) -> Array:
    """Return points from `low` to `high` that are evenly spaced in their logarithm."""
    return np.geomspace(low, high, 2 + int(per_e_fold * math.log(high / low)))


@dataclass(frozen=True, eq=False, kw_only=True)
class DataSet:
    """The data from one source, used from `t_min` to `t_max` in K.

    The data are either a `row` of a data file, with a fit or a list of points, or a user's `points`. `spread` is the
    factor by which another sample may differ either way. `published` is the range in K that the source gives.
    """

    credit: str
    source: str
    t_min: float
    t_max: float
    spread: float = 1.0
    row: Row | None = None
    points: tuple[Array, Array] | None = None
    rrr: float = 0.0
    published: tuple[float, float] = (0.0, math.inf)

    @classmethod
    def of_row(cls, row: Row, rrr: float = 0.0) -> "DataSet":
        low, high = float(row["T_min_K"]), float(row["T_max_K"])
        return cls(
            credit=row.get("credit") or f"NIST's fit for {row['material_id']}",
            source=row["primary_reference"],
            t_min=low,
            t_max=high,
            spread=float(row.get("spread") or row.get("our_spread") or 1),
            row=row,
            rrr=rrr,
            published=(low, high),
        )

    @classmethod
    def of_points(cls, x: Array, y: Array, spread: float = 1.0) -> "DataSet":
        return cls(credit="", source="", t_min=float(x[0]), t_max=float(x[-1]), spread=spread, points=(x, y))

    def within(self, low: float, high: float) -> "DataSet":
        """Return this set with its range cut to lie between `low` and `high`."""
        return replace(self, t_min=max(low, self.t_min), t_max=min(high, self.t_max))

    @property
    def is_exact(self) -> bool:
        """Whether the fit is evaluated as published. Other sets are approximated by a few log-log segments."""
        return self.row is not None and self.row["form"] not in ("points", "power", "logpoly", "runyan", "poly")

    @cached_property
    def _tabulated_points(self) -> tuple[Array, Array] | None:
        return read_points(self.row["coefficients"]) if self.row and self.row["form"] == "points" else self.points

    @cached_property
    def function(self) -> Function:
        """The property as a function of temperature in K."""
        if self._tabulated_points is not None:
            x, y = self._tabulated_points
            return Curve(x, y, "", "") if len(x) > 1 else lambda t: y[0] + 0 * t
        assert self.row is not None
        if "coefficients" not in self.row:
            return nist_function(self.row)
        c = [float(number) for number in self.row["coefficients"].split()]
        forms: dict[str, Function] = {
            "power": lambda t: c[0] * t ** c[1],
            "logpoly": lambda t: 10 ** polynomial(np.log10(t), c),
            "runyan": lambda t: c[0] * t ** (c[1] + c[2] * t ** c[3]),
            "poly": lambda t: polynomial(t, c),
            "hust_lankford": lambda t: hust_lankford(t, c, self.rrr),
        }
        return forms[self.row["form"]]

    @cached_property
    def knots(self) -> Array:
        """The temperatures between which log-log interpolation follows the data."""
        if self._tabulated_points is not None:
            return np.unique(np.clip(self._tabulated_points[0], self.t_min, self.t_max))
        if self.is_exact:
            return log_grid(self.t_min, self.t_max)
        grid = log_grid(self.t_min, self.t_max, 40)
        return grid[fewest_knots(grid, self.function(grid)[None], TRACING_TOLERANCE)]

    def slope(self, low: float, high: float) -> float:
        """Return the slope between two temperatures on log-log axes."""
        return math.log(self.function(high) / self.function(low)) / math.log(high / low)
