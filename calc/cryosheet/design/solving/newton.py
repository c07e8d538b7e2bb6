"""Finding the unknowns of a network, for one design or for a batch of samples at once."""

from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array, Real, clip
from cryosheet.design.parts.unknowns import State
from cryosheet.design.solving.network import COLDEST, DIFFERENCE_STEP, HOTTEST, ROUNDING, TOLERANCE, Network
from cryosheet.design.solving.plain import solve_on_floats
from cryosheet.errors import InputError, RangeError

_NEWTON_STEPS, _ROUNDS = 30, 12
_LONGEST_STEP = 1.6  # the factor by which a temperature may change at once
_MANY_SAMPLES, _SAMPLE_TOLERANCE = 100, 1e-9  # so many samples or more are solved to this looser tolerance


def close_balances(network: Network, start: State, samples: int | None) -> State:
    """Return the state in which every balance closes, or raise an error that names the part whose balance will not.

    Newton's method does the work. If that diverges, bracketing one unknown at a time gives it a new start.
    """
    if not network.unknowns:
        return {}
    # The solver on floats does not call `residuals`, so it cannot serve a network that has residuals of its own.
    if samples is None and type(network) is Network and (state := solve_on_floats(network, start)):
        return state
    problem = _Problem(network, samples)
    values = np.empty((len(network.unknowns), problem.samples))
    for row, unknown in enumerate(network.unknowns):
        values[row] = start[unknown]
    for attempt in range(_ROUNDS):
        values, error_ratio = problem.newton(values)
        if error_ratio.max() <= 1:
            return dict(zip(network.unknowns, values if samples else values[:, 0].tolist(), strict=True))
        values = problem.bracket(values)
        if problem.at_limit(values).any() and attempt >= 2:
            break
    raise problem.failure(values, error_ratio)


class _Point(NamedTuple):
    """One iterate, with its residuals and their Jacobian."""

    values: Array
    imbalance: Array
    gross_heat: Array
    jacobian: Array


class _Problem:
    """A network's equations on arrays, with a row for each unknown and a column for each sample."""

    def __init__(self, network: Network, samples: int | None) -> None:
        self.network, self.samples = network, samples or 1
        self.tolerance = _SAMPLE_TOLERANCE if self.samples >= _MANY_SAMPLES else TOLERANCE
        self.is_heat = np.array([[unknown.unit == "W"] for unknown in network.unknowns])

    def evaluate(self, values: Array) -> Array:
        """Return the imbalances and the gross heats, each in the shape of the values."""
        both = np.empty((2, *values.shape))
        for row, pair in enumerate(self.network.residuals(dict(zip(self.network.unknowns, values, strict=True)))):
            both[0, row], both[1, row] = pair
        return both

    def newton(self, values: Array) -> tuple[Array, Array]:
        """Return the best values that Newton's method reaches, and each imbalance divided by its tolerance."""
        is_heat, damping = self.is_heat, 1e-13 * np.eye(len(values))
        best, best_ratio, best_error = values, np.full(values.shape, np.inf), np.inf
        size = np.maximum(values, is_heat * 1e-6)  # the scale of each unknown
        last: _Point | None = None
        for _ in range(_NEWTON_STEPS):
            point = self._by_update(values, size, last) if last else self._by_differences(values, size)
            slopes = point.jacobian * size
            row_size = np.abs(slopes).max(1) + 1e-300
            allowed = self.tolerance * point.gross_heat + ROUNDING * row_size
            error_ratio = np.fmin(np.abs(point.imbalance) / allowed, np.inf)  # a NaN becomes infinite
            error = error_ratio.max()
            if error <= 1:
                return values, error_ratio
            is_better = error_ratio.max(0) < best_ratio.max(0)
            best, best_ratio = np.where(is_better, values, best), np.where(is_better, error_ratio, best_ratio)
            # Finite differences cost little for a few samples. For many, Broyden's update is cheaper.
            last = point if self.samples >= _MANY_SAMPLES and error < best_error / 2 else None
            best_error = best_ratio.max()
            if best_error <= 1 or not row_size.max() < np.inf:
                break
            matrix = (slopes / row_size[:, None]).transpose(2, 0, 1) - damping
            stepped = values - size * np.linalg.solve(matrix, (point.imbalance / row_size).T[..., None])[..., 0].T
            lowest, highest = np.maximum(values / _LONGEST_STEP, COLDEST), np.minimum(values * _LONGEST_STEP, HOTTEST)
            values = np.where(is_heat, np.maximum(stepped, values / 10), clip(stepped, lowest, highest))
            size = np.maximum(values, is_heat * (1e-3 * point.gross_heat + 1e-30))
        return best, best_ratio

    def _by_differences(self, values: Array, size: Array) -> _Point:
        """Find the Jacobian by finite differences, in the same evaluation as the point itself."""
        count, steps = len(values), DIFFERENCE_STEP * size
        trials = values[:, None] + np.eye(count, count + 1, 1)[..., None] * steps[:, None]
        imbalance, gross_heat = self.evaluate(trials)
        return _Point(values, imbalance[:, 0], gross_heat[:, 0], (imbalance[:, 1:] - imbalance[:, :1]) / steps)

    def _by_update(self, values: Array, size: Array, last: _Point) -> _Point:
        """Apply Broyden's update to the last Jacobian. A step as small as rounding leaves the Jacobian as it is."""
        imbalance, gross_heat = self.evaluate(values)
        step = values - last.values
        prediction_error = imbalance - last.imbalance - (last.jacobian * step).sum(1)
        length = np.maximum(((step / size) ** 2).sum(0), 1e-18)
        jacobian = last.jacobian + prediction_error[:, None] * step / size**2 / length
        return _Point(values, imbalance, gross_heat, jacobian)

    def bracket(self, values: Array) -> Array:
        """Bracket the root of each unknown in turn over its whole range, with the others held (Gauss-Seidel)."""
        values = values.copy()
        cuts = np.linspace(0, 1, 9)[:, None]
        for row, is_heat in enumerate(self.is_heat[:, 0]):
            low, high = (np.full(self.samples, end) for end in ((1e-15, 1e10) if is_heat else (COLDEST, HOTTEST)))
            for _ in range(7):
                trial = np.repeat(values[:, None], len(cuts), axis=1)
                trial[row] = low * (high / low) ** cuts
                last = np.clip((self.evaluate(trial)[0][row] > 0).sum(0) - 1, 0, len(cuts) - 2)
                low, high = (np.take_along_axis(trial[row], (last + side)[None], 0)[0] for side in (0, 1))
            values[row] = np.sqrt(low * high)
        return values

    def at_limit(self, values: Array) -> Real:
        """For each unknown, whether it is a temperature that has run to the end of its range in any sample."""
        return (~self.is_heat & ((values < COLDEST * 1.001) | (values > HOTTEST * 0.999))).any(1)

    def failure(self, values: Array, error_ratio: Array) -> InputError:
        """Return the error for the balance that is furthest from closing."""
        at_limit = self.at_limit(values)
        row = int(np.argmax(at_limit if at_limit.any() else error_ratio.max(1)))
        unknown = self.network.unknowns[row]
        reason = "no solution was found, because its heat balance does not close."
        if at_limit.any():
            is_hot = values[row].max() > 1000
            cause = "takes in more heat than it can shed" if is_hot else "loses more heat than it gets"
            reason = f"has no solution: it {cause} at any temperature from {COLDEST:g} to {HOTTEST:g} K."
        streams = self.network.design.parts["stream"]
        reason += "".join(f" {s.bare_flow}" for s in streams if unknown.name in s.through and s.bare_flow)
        error = self.network.design.located(unknown.section, unknown.name, RangeError(reason))
        error.failing = error_ratio.max(0) > 1
        return error
