"""A property against temperature or pressure, as power-law segments that a spreadsheet can evaluate too."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from cryosheet.core.numeric import Array, Indices, Real, Symbolic, read_only

_LOOK_UP_FROM, _LONGEST_LOOK_UP = 2000, 100_000  # values in a call, and entries in a look-up table
SHEET_TOLERANCE = 3e-4  # the relative error of a fit's table in a workbook


def on_segment(x: Real, x_start: Real, y_start: Real, scale: Real, power: Real) -> Real:
    """Return the value on one segment. With `scale` equal to `y_start` this is interpolation on log-log axes."""
    return y_start + scale * ((x / x_start) ** power - 1)


def log_slopes(x: Array, y: Array) -> Array:
    """Return each segment's slope on log-log axes. A level segment gets exactly zero, on every processor."""
    rises = np.log(y[1:] / y[:-1])
    return np.where(np.abs(rises) < 1e-14, 0.0, rises) / np.log(x[1:] / x[:-1])


class Curve:
    """Log-log interpolation through points.

    A curve extrapolates its end segments, so that a solver may overshoot. The caller checks the range. `label`,
    `x_label` and `unit` are the headings of the curve's table in a workbook.
    """

    def __init__(self, x: Array, y: Array, label: str, unit: str, x_label: str = "Temperature (K)") -> None:
        self.x, self.y = read_only(x), read_only(y)
        self.label, self.unit, self.x_label = label, unit, x_label

    @cached_property
    def power(self) -> Array:
        """The exponent of each segment, for `on_segment`."""
        return read_only(log_slopes(self.x, self.y))

    @cached_property
    def scale(self) -> Array:
        """The factor of each segment, for `on_segment`."""
        return self.y[:-1]

    @cached_property
    def _lists(self) -> tuple[list[float], list[float], list[float], list[float]]:
        return self.x[:-1].tolist(), self.y.tolist(), self.scale.tolist(), self.power.tolist()

    def __call__(self, x: Real) -> Real:
        if type(x) is float:  # the solver on plain floats relies on this: lists are faster than arrays for one value
            starts, y, scale, power = self._lists
            i = bisect_right(starts, x, 1) - 1
            return on_segment(x, starts[i], y[i], scale[i], power[i])
        if isinstance(x, Symbolic):
            return x.look_up(self)
        j = self._segments(x)
        return on_segment(x, self.x[j], self.y[j], self.scale[j], self.power[j])

    def _segments(self, x: Real) -> Indices | np.intp:
        """Return each value's segment. For many values, a look-up table in ln x is much faster than a search."""
        if getattr(x, "size", 1) < _LOOK_UP_FROM or self._segment_table is None:
            return self.x[1:-1].searchsorted(x, side="right")
        per_log, first, ends = self._segment_table
        step = np.log(np.fmin(np.fmax(x, self.x[0]), self.x[-1]) / self.x[0]) * per_log
        j = first[step.astype(np.intp)]
        return j + (x >= ends[j])

    @cached_property
    def _segment_table(self) -> tuple[float, Indices, Array] | None:
        """The look-up table: steps per unit of ln x, the segment at each step's start, and the segments' ends."""
        logs = np.log(self.x / self.x[0])
        per_log = 2 / np.diff(logs).min()
        if logs[-1] * per_log > _LONGEST_LOOK_UP:
            return None
        starts = (np.arange(int(logs[-1] * per_log) + 2) - 0.25) / per_log  # a little early, against rounding
        return per_log, logs[1:-1].searchsorted(starts), np.append(self.x[1:-1], np.nan)

    def continued(self, low: float, high: float) -> "Curve":
        """Return the curve with points added where its extrapolated ends reach `low` and `high`."""
        x = np.union1d(self.x, [low, high])
        return Curve(x, self(x), self.label, self.unit, self.x_label)

    def for_sheet(self, exact_at: Iterable[float] = ()) -> "Curve":
        """Return a curve short enough for a sheet: within 0.05% of this curve, and exact at the given points."""
        return self


class Fit(Curve):
    """A function that is evaluated exactly for numbers, and tabulated for a spreadsheet."""

    def __init__(
        self, function: Callable[[Real], Real], x: Array, label: str, unit: str, y: Array | None = None
    ) -> None:
        super().__init__(x, function(x) if y is None else y, label, unit)
        self.function = function

    def __call__(self, x: Real) -> Real:
        return x.look_up(self) if isinstance(x, Symbolic) else self.function(x)

    @cached_property
    def _sheet_knots(self) -> Array:
        return self.x[fewest_knots(self.x, self.y[None], SHEET_TOLERANCE)]

    def for_sheet(self, exact_at: Iterable[float] = ()) -> Curve:
        x = _with_knots(self._sheet_knots, exact_at)
        return Curve(x, self.function(x), self.label, self.unit, self.x_label)


class Integral(Curve):
    """The running integral of a curve. Each segment has the integrand's exponent plus one, so it is exact."""

    def __init__(self, integrand: Curve, label: str, unit: str, values: Array | None = None) -> None:
        self.integrand = integrand
        values = _running_integral(integrand) if values is None else values
        super().__init__(integrand.x, values, label, unit, integrand.x_label)

    @cached_property
    def power(self) -> Array:
        power = self.integrand.power + 1
        # An integrand of exactly 1/x would need a logarithm; this power is indistinguishable from one.
        return read_only(np.where(np.abs(power) < 1e-6, 1e-6, power))

    @cached_property
    def scale(self) -> Array:
        return read_only(np.diff(self.y) / ((self.x[1:] / self.x[:-1]) ** self.power - 1))

    def for_sheet(self, exact_at: Iterable[float] = ()) -> Curve:
        short = self.integrand.for_sheet(exact_at)
        return self if short is self.integrand else Integral(short, self.label, self.unit, self(short.x))


def fewest_knots(x: Array, columns: Array, tolerance: float) -> list[int]:
    """Return the points between which log-log interpolation follows every column within the tolerance."""
    log_x, log_y = np.log(x), np.log(columns)

    def fits(start: int, end: int) -> bool:
        share = (log_x[start:end] - log_x[start]) / (log_x[end] - log_x[start])
        line = log_y[:, start, None] + share * (log_y[:, end] - log_y[:, start])[:, None]
        return bool(np.abs(line - log_y[:, start:end]).max() <= tolerance)

    knots, last = [0], len(x) - 1
    while knots[-1] < last:
        start, step = knots[-1], 1
        while start + 2 * step <= last and fits(start, start + 2 * step):
            step *= 2
        end = start + step
        while step := step // 2:
            if end + step <= last and fits(start, end + step):
                end += step
        knots.append(end)
    return knots


def _running_integral(curve: Curve) -> Array:
    span = np.log(curve.x[1:] / curve.x[:-1])
    growth = (curve.power + 1) * span
    growth = np.where(growth == 0, 1e-300, growth)
    pieces = curve.x[:-1] * curve.y[:-1] * span * np.expm1(growth) / growth
    return np.concatenate([[0.0], np.cumsum(pieces)])


def _with_knots(knots: Array, extra: Iterable[float]) -> Array:
    """Add the `extra` points that lie inside the range and are not knots already."""
    for point in extra:
        if knots[0] < point < knots[-1] and np.abs(knots / point - 1).min() > 1e-7:
            knots = np.insert(knots, knots.searchsorted(point), point)
    return knots
