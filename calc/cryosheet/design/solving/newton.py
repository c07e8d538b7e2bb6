"""Newton's method on the heat balances of a design, for one design or for a batch of samples at once.

An array of values has a row for each unknown and a column for each sample. Every sample has its own Jacobian and takes
its own steps, which is why no solver of SciPy's will serve.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array, BoolArray, clip
from cryosheet.design.model import Design
from cryosheet.design.parts.unknowns import Residual, State, Unknown
from cryosheet.design.solving.network import COLDEST, DIFFERENCE_STEP, HOTTEST, ROUNDING, TOLERANCE, Network
from cryosheet.design.solving.plain import solve_on_floats
from cryosheet.errors import InputError, RangeError

_NEWTON_STEPS, _ATTEMPTS = 30, 12
_LONGEST_STEP = 1.6  # the factor by which one step may change a temperature
_STEEPEST_FALL = 10  # the factor by which one step may lower a heat
_MANY_SAMPLES, _SAMPLE_TOLERANCE = 100, 1e-9  # so many samples or more are solved to this looser tolerance
_DAMPING = 1e-13  # on the diagonal of the scaled Jacobian, so that the matrix is never singular
_LEAST_HEAT, _MOST_HEAT = 1e-15, 1e10  # W: the range in which a heat is bracketed
_BRACKET_POINTS, _BRACKET_ROUNDS = 9, 7


class Equations(NamedTuple):
    """Heat balances that differ from a `Network`'s own. `residuals` gives one residual for each of the `unknowns`."""

    design: Design
    unknowns: Sequence[Unknown]
    residuals: Callable[[State], list[Residual]]


def close_balances(equations: Network | Equations, start: State, samples: int | None) -> State:
    """Return the state in which every balance closes, or raise an error that names the part whose balance will not.

    Newton's method does the work. If that diverges, bracketing one unknown at a time gives it a new start.
    """
    if not equations.unknowns:
        return {}
    # The solver on floats does not call `residuals`, so it cannot serve a subclass that has residuals of its own.
    if samples is None and type(equations) is Network and (state := solve_on_floats(equations, start)):
        return state
    solver = _Solver(equations, samples or 1)
    values = np.empty((len(equations.unknowns), solver.samples))
    for row, unknown in enumerate(equations.unknowns):
        values[row] = start[unknown]
    for attempt in range(_ATTEMPTS):
        values, errors = solver.newton(values)
        if errors.max() <= 1:
            return dict(zip(equations.unknowns, values if samples else values[:, 0].tolist(), strict=True))
        values = solver.bracket(values)
        if solver.at_limit(values).any() and attempt >= 2:
            break
    raise solver.failure(values, errors)


class _Point(NamedTuple):
    """One iterate. `scale` is the typical size of each unknown, and the heats are those of `Residual`, in W.

    The axes of the `jacobian` are the balance, the unknown and the sample.
    """

    values: Array
    scale: Array
    imbalance: Array
    gross_heat: Array
    jacobian: Array


class _Solver:
    """Solves a set of equations for so many samples. An "error" is an imbalance over its tolerance, so 1 is enough."""

    def __init__(self, equations: Network | Equations, samples: int) -> None:
        self.equations, self.samples = equations, samples
        self.tolerance = _SAMPLE_TOLERANCE if samples >= _MANY_SAMPLES else TOLERANCE
        self.is_heat = np.array([[unknown.unit == "W"] for unknown in equations.unknowns])

    def evaluate(self, values: Array) -> tuple[Array, Array]:
        """Return the imbalances and the gross heats. The values may have an axis of trial points before the samples."""
        imbalance, gross_heat = np.empty(values.shape), np.empty(values.shape)
        state = dict(zip(self.equations.unknowns, values, strict=True))
        for row, residual in enumerate(self.equations.residuals(state)):
            imbalance[row], gross_heat[row] = residual
        return imbalance, gross_heat

    def newton(self, values: Array) -> tuple[Array, Array]:
        """Return the best values that Newton's method reaches for each sample, and their errors."""
        best, best_errors, best_error = values, np.full(values.shape, np.inf), np.inf
        earlier = values
        point = self._by_differences(values, self._scale(values, least_heat=1e-6))
        for _ in range(_NEWTON_STEPS):
            # The most that each imbalance changes, in W, when any one unknown changes by its own scale.
            sensitivity = np.abs(point.jacobian * point.scale).max(1) + 1e-300
            allowed = self.tolerance * point.gross_heat + ROUNDING * sensitivity
            errors = np.fmin(np.abs(point.imbalance) / allowed, np.inf)  # a NaN becomes infinite
            worst_error = errors.max()
            if worst_error <= 1:
                return point.values, errors
            is_converging = worst_error < best_error / 2

            is_better = errors.max(0) < best_errors.max(0)
            best, best_errors = np.where(is_better, point.values, best), np.where(is_better, errors, best_errors)
            best_error = best_errors.max()
            if best_error <= 1 or not np.isfinite(sensitivity.max()):
                break

            values = self._step(point, sensitivity)
            if not is_converging:
                values = _without_cycling(earlier, point.values, values)
            earlier, scale = point.values, self._scale(values, least_heat=1e-3 * point.gross_heat + 1e-30)
            # Finite differences cost little for a few samples. For many, Broyden's update is cheaper.
            if is_converging and self.samples >= _MANY_SAMPLES:
                point = self._by_broyden(values, scale, point)
            else:
                point = self._by_differences(values, scale)
        return best, best_errors

    def _scale(self, values: Array, least_heat: Array | float) -> Array:
        """Return the typical size of each unknown: its value, but for a heat, which may be zero, at least so many W."""
        return np.maximum(values, self.is_heat * least_heat)

    def _step(self, point: _Point, sensitivity: Array) -> Array:
        """Return the values after one of Newton's steps, which is cut short where it would go too far."""
        # With its columns and rows scaled, no entry of the matrix exceeds 1. NumPy wants the samples on the first axis.
        matrix = (point.jacobian * point.scale / sensitivity[:, None]).transpose(2, 0, 1)
        right_side = (point.imbalance / sensitivity).T[..., None]
        relative_step = -np.linalg.solve(matrix - _DAMPING * np.eye(len(sensitivity)), right_side)[..., 0].T
        now, wanted = point.values, point.values + point.scale * relative_step
        temperatures = clip(wanted, np.maximum(now / _LONGEST_STEP, COLDEST), np.minimum(now * _LONGEST_STEP, HOTTEST))
        return np.where(self.is_heat, np.maximum(wanted, now / _STEEPEST_FALL), temperatures)

    def _by_differences(self, values: Array, scale: Array) -> _Point:
        """Evaluate a point, and find its Jacobian by finite differences in the same call."""
        steps = DIFFERENCE_STEP * scale
        # Trial 0 is the point itself, and trial i + 1 has unknown i perturbed.
        is_perturbed = np.eye(len(values), len(values) + 1, k=1)[..., None]
        imbalance, gross_heat = self.evaluate(values[:, None] + is_perturbed * steps[:, None])
        jacobian = (imbalance[:, 1:] - imbalance[:, :1]) / steps
        return _Point(values, scale, imbalance[:, 0], gross_heat[:, 0], jacobian)

    def _by_broyden(self, values: Array, scale: Array, last: _Point) -> _Point:
        """Evaluate a point, and correct the last Jacobian by Broyden's update, in scaled unknowns."""
        imbalance, gross_heat = self.evaluate(values)
        step = values - last.values
        prediction_error = imbalance - last.imbalance - (last.jacobian * step).sum(1)
        # With this floor, a step as small as rounding leaves the Jacobian as it is.
        length_squared = np.maximum(((step / scale) ** 2).sum(0), 1e-18)
        jacobian = last.jacobian + prediction_error[:, None] * step / scale**2 / length_squared
        return _Point(values, scale, imbalance, gross_heat, jacobian)

    def bracket(self, values: Array) -> Array:
        """Return new values, by closing each balance in turn with the other unknowns held (Gauss-Seidel)."""
        values = values.copy()
        for row in range(len(values)):
            values[row] = self._root_of_one(values, row)
        return values

    def _root_of_one(self, values: Array, row: int) -> Array:
        """Search one unknown's whole range for its root, on a logarithmic grid that each round makes finer."""
        ends = (_LEAST_HEAT, _MOST_HEAT) if self.is_heat[row, 0] else (COLDEST, HOTTEST)
        low, high = np.full(self.samples, ends[0]), np.full(self.samples, ends[1])
        samples = np.arange(self.samples)
        for _ in range(_BRACKET_ROUNDS):
            grid = low * (high / low) ** np.linspace(0, 1, _BRACKET_POINTS)[:, None]
            trials = np.repeat(values[:, None], _BRACKET_POINTS, axis=1)
            trials[row] = grid
            imbalance = self.evaluate(trials)[0]
            # An imbalance falls as its unknown rises, so the root lies just above the last point where it is positive.
            below = np.clip((imbalance[row] > 0).sum(0) - 1, 0, _BRACKET_POINTS - 2)
            low, high = grid[below, samples], grid[below + 1, samples]
        return np.sqrt(low * high)

    def at_limit(self, values: Array) -> BoolArray:
        """For each unknown, whether it is a temperature that has run to the end of its range in any sample."""
        is_at_end = (values < COLDEST * 1.001) | (values > HOTTEST * 0.999)
        return np.asarray((is_at_end & ~self.is_heat).any(1))

    def failure(self, values: Array, errors: Array) -> InputError:
        """Return the error for the balance that is furthest from closing."""
        at_limit = self.at_limit(values)
        row = int(np.argmax(at_limit if at_limit.any() else errors.max(1)))
        unknown = self.equations.unknowns[row]
        reason = "no solution was found, because its heat balance does not close."
        if at_limit.any():
            is_hot = values[row].max() > 1000
            cause = "takes in more heat than it can shed" if is_hot else "loses more heat than it gets"
            reason = f"has no solution: it {cause} at any temperature from {COLDEST:g} to {HOTTEST:g} K."
        streams = self.equations.design.parts["stream"]
        reason += "".join(f" {s.bare_flow}" for s in streams if unknown.name in s.through and s.bare_flow)
        error = self.equations.design.located(unknown.section, unknown.name, RangeError(reason))
        error.failing = errors.max(0) > 1
        return error


def _without_cycling(earlier: Array, now: Array, following: Array) -> Array:
    """Return the `following` values, or only half the step for a sample that is about to return to `earlier` values.

    A temperature whose steps are cut short can otherwise jump between the same two values for ever.
    """
    is_cycling = (np.abs(following - earlier) < 1e-9 * np.abs(following - now)).any(0)
    return np.where(is_cycling, (now + following) / 2, following)
