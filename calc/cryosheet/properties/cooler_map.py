"""A two-stage cooler's map: temperatures from loads, and loads from temperatures.

The map is linear on each triangle between its points. Both directions use the same triangles, so they are exact
inverses. For solvers, strips along the edges and a wedge at each corner extend the map over the whole plane. There, the
stage whose load is off the map follows its slope at that edge, and the other stage keeps its value on the edge.
"""

from functools import cached_property
from itertools import product

import numpy as np

from cryosheet.core.numeric import Array, BoolArray, Indices, Real, read_only
from cryosheet.errors import InputError
from cryosheet.properties.cooler_mesh import Pieces, covering_pieces, signed_areas

MOST_POINTS = 1000
_SLACK_OF_LOAD, _SLACK_OF_SPAN = 2e-3, 1e-4  # loads measured this far off an edge still count as on it
_THINNEST = 0.01  # the least area that unfolding leaves a triangle, relative to the median
_MOST_MOVED = 0.1  # the greatest relative change in a temperature that unfolding may make
_UNFOLDING_ROUNDS = 200
_CHUNK_SIZE = 512  # keeps the table of every piece against every point in the processor's cache


class _PiecewiseLinear:
    """A function from one plane to another, which is linear on each of the `Pieces`.

    It takes the corners `sources` to the corners `targets`. Both have the axes piece, corner, and x or y. Anything that
    is linear on a piece is kept as its three factors on (x, y, 1).
    """

    def __init__(self, pieces: Pieces, sources: Array, targets: Array) -> None:
        # A place is (x, y) = first corner + sides·(u, v), which is solved here for u and v.
        to_uv = np.linalg.inv(_side_vectors(sources))
        uv = np.concatenate([to_uv, -to_uv @ sources[:, 0, :, None]], axis=2)
        # A place lies in a piece if three margins are positive: u, v, and 1 less those of u and v that are bounded.
        third_margin = np.array([0, 0, 1]) - pieces.is_bounded[:, None] @ uv
        margins = np.concatenate([uv, third_margin], axis=1)
        self._margins = margins.transpose(1, 2, 0).copy()  # the axes are margin, factor and piece
        # The result is the first target corner + the target's sides·(u, v).
        self._results = _side_vectors(targets) @ uv  # the axes are piece, result and factor
        self._results[:, :, 2] += targets[:, 0]
        self._last_piece = self._as_lists(0)

    def __call__(self, x: Real, y: Real) -> tuple[Real, Real]:
        if type(x) is type(y) is float:
            return self._at_point(x, y)
        points, piece = self.locate(x, y)
        values = (self._results[piece] @ points[..., None])[..., 0]
        return values[..., 0][()], values[..., 1][()]

    def locate(self, x: Real, y: Real) -> tuple[Array, Indices]:
        """Return the points as rows of x, y and 1, and the index of the first piece that holds each point."""
        points = np.ones((*np.broadcast_shapes(np.shape(x), np.shape(y)), 3))
        points[..., 0], points[..., 1] = x, y
        rows = points.reshape(-1, 3)
        found = np.empty(len(rows), dtype=np.intp)
        for start in range(0, len(rows), _CHUNK_SIZE):
            chunk = slice(start, start + _CHUNK_SIZE)
            least_margin = (rows[chunk] @ self._margins).min(0)
            # The cap makes all pieces that hold a point, to within rounding, tie. Then `argmax` takes the first.
            found[chunk] = np.minimum(least_margin, -1e-12).argmax(1)
        return points, found.reshape(points.shape[:-1])

    def _at_point(self, x: float, y: float) -> tuple[float, float]:
        """Evaluate one point, trying the previous piece first. That saves a third of a cool-down's time."""
        margins, results = self._last_piece
        if not min([a * x + b * y + c for a, b, c in margins]) > 0:
            _, piece = self.locate(x, y)
            margins, results = self._last_piece = self._as_lists(int(piece))
        (a1, b1, c1), (a2, b2, c2) = results
        return a1 * x + b1 * y + c1, a2 * x + b2 * y + c2

    def _as_lists(self, piece: int) -> tuple[list[list[float]], list[list[float]]]:
        """Return the factors of a piece's three margins and of its two results, as floats, which are quicker."""
        return self._margins[..., piece].tolist(), self._results[piece].tolist()


class CoolerMap:
    """A two-stage cooler's map. `loads` (W) and `temperatures` (K) have a row per point and a column per stage."""

    def __init__(self, loads: Array, temperatures: Array) -> None:
        self.loads, self.temperatures = _checked_rows(loads, temperatures)
        self._span = np.ptp(self.loads, axis=0)
        self._pieces = covering_pieces(self.loads / self._span, self.temperatures / np.ptp(self.temperatures, axis=0))
        # How far each corner of each piece lies outside the map, in W and in K. Both are zero for a triangle.
        self._load_steps = self._pieces.steps * self._span
        self._temperature_steps = self._load_steps * self._outward_slopes()
        self._load_corners = self.loads[self._pieces.points] + self._load_steps
        self._forward = _PiecewiseLinear(self._pieces, self._load_corners, self._temperature_corners(self.temperatures))

    def temperatures_at(self, *loads: Real) -> tuple[Real, ...]:
        return self._forward(*loads)

    def loads_at(self, *temperatures: Real) -> tuple[Real, ...]:
        return self._backward(*temperatures)

    def beyond(self, *loads: Real) -> tuple[Real, ...]:
        """Return how far each load lies off the map, in W: negative below the map, and zero on it."""
        beyond = []
        for excess, load, span in zip(self._excess(*loads), loads, self._span, strict=True):
            is_off = abs(excess) > _SLACK_OF_LOAD * abs(load) + _SLACK_OF_SPAN * span
            beyond.append(excess * is_off)
        return tuple(beyond)

    def coarseness(self, *loads: Real) -> Real:
        """Return the largest ratio between the temperatures of the three points around these loads, or 1 at a point."""
        points, piece = self._forward.locate(*loads)
        corners = self.temperatures[self._pieces.points]
        ratios = (corners.max(1) / corners.min(1)).max(1)  # of each piece, for the stage that differs most
        is_at_corner = (np.abs(self._load_corners[piece] - points[..., None, :2]) <= 1e-9 * self._span).all(-1)
        return np.where(is_at_corner.any(-1), 1.0, ratios[piece])[()]

    @cached_property
    def unfolded(self) -> Array:
        """The points' temperatures, moved just enough that each pair of temperatures has one pair of loads.

        An error in reading a chart can turn a triangle over. The least relative change in its corners turns it back.
        """
        temperatures, load_areas = self.temperatures.copy(), signed_areas(self._load_corners)
        usual_ratio = abs(np.median(signed_areas(self._temperature_corners(temperatures)) / load_areas))
        least_areas = load_areas * (_THINNEST * usual_ratio)
        for _ in range(_UNFOLDING_ROUNDS):
            folded = np.flatnonzero(signed_areas(self._temperature_corners(temperatures)) <= 1e-3 * least_areas)
            if not folded.size:
                break
            for piece in folded.tolist():
                temperatures += self._unfolding_move(temperatures, piece, least_areas[piece])
        moved = np.abs(temperatures / self.temperatures - 1).max(1)
        if folded.size or moved.max() > _MOST_MOVED:
            raise self._fold_error(has_moved=moved > 0)
        return read_only(temperatures)

    def _unfolding_move(self, temperatures: Array, piece: int, least_area: float) -> Array:
        """Return the least relative change in the temperatures that gives a piece this area, to first order."""
        points = self._pieces.points[piece]
        corners = temperatures[points] + self._temperature_steps[piece]
        shortfall = max(least_area - float(signed_areas(corners)), 0)
        # The area grows fastest when a corner moves square to the opposite side. A strip has one point at two corners.
        dx, dy = (np.roll(corners, -1, axis=0) - np.roll(corners, 1, axis=0)).T
        gradient = np.zeros_like(temperatures)
        np.add.at(gradient, points, np.column_stack([dy, -dx]))
        direction = gradient * self.temperatures**2  # the weight T² makes the relative change least
        return direction * shortfall / ((direction * gradient).sum() + 1e-300)

    def _fold_error(self, has_moved: BoolArray) -> InputError:
        """Return an error that blames, of the rows that moved, the furthest from a plane through all the rows."""
        plane, logs = np.column_stack([self.loads, np.ones(len(self.loads))]), np.log(self.temperatures)
        misfit = np.abs(logs - plane @ np.linalg.lstsq(plane, logs)[0]).max(1)
        first, second = self.loads[(misfit * has_moved).argmax()]
        return InputError(
            f"the map folds over near the row for {first:g} W and {second:g} W: a greater load gives a lower "
            "temperature there. Check that row and its neighbours."
        )

    @cached_property
    def _backward(self) -> _PiecewiseLinear:
        return _PiecewiseLinear(self._pieces, self._temperature_corners(self.unfolded), self._load_corners)

    @cached_property
    def _excess(self) -> _PiecewiseLinear:
        """The function from two loads to the watts by which each lies outside the map."""
        return _PiecewiseLinear(self._pieces, self._load_corners, self._load_steps)

    def _temperature_corners(self, temperatures: Array) -> Array:
        """Return the corners of every piece in the plane of temperatures, given the temperatures of the points."""
        return temperatures[self._pieces.points] + self._temperature_steps

    def _outward_slopes(self) -> Array:
        """Return the K/W of each outward step: its side's least slope below the map, and its greatest above.

        Capacity then bends one way across each edge, which keeps Newton's method from cycling.
        """
        points, steps, is_bounded = self._pieces
        triangles = points[is_bounded.all(1)]
        # In each triangle, find the slope of each stage's temperature against its own load.
        load_sides = self.loads[triangles[:, 1:]] - self.loads[triangles[:, :1]]
        temperature_sides = self.temperatures[triangles[:, 1:]] - self.temperatures[triangles[:, :1]]
        own_slopes = np.diagonal(np.linalg.solve(load_sides, temperature_sides), axis1=1, axis2=2)
        mean_slopes = np.ptp(self.temperatures, axis=0) / self._span
        own_slopes = np.clip(own_slopes, mean_slopes / 10, mean_slopes * 10)
        slopes = np.zeros_like(steps)
        for stage, direction in product((0, 1), (-1, 1)):
            is_on_side = steps[..., stage] == direction
            along_side = own_slopes[np.isin(triangles, points[is_on_side]).any(1), stage]
            slopes[is_on_side, stage] = along_side.max() if direction > 0 else along_side.min()
        return slopes


def _side_vectors(corners: Array) -> Array:
    """Return, for each piece, a matrix whose columns run from its first corner to its other two corners."""
    return np.swapaxes(corners[:, 1:] - corners[:, :1], 1, 2)


def _checked_rows(loads: Array, temperatures: Array) -> tuple[Array, Array]:
    """Return the distinct rows in order of load. Raise an error if they do not form a map."""
    rows = np.unique(np.hstack([loads, temperatures]), axis=0)
    loads, temperatures = rows[:, :2], rows[:, 2:]
    if len(rows) > MOST_POINTS:
        raise InputError(f"the map has {len(rows)} rows. Give at most {MOST_POINTS}.")
    scaled = (loads - loads.mean(0)) / (np.ptp(loads, axis=0) + 1e-300)
    if np.linalg.matrix_rank(scaled, 1e-3) < 2:
        raise InputError("the map's loads lie along one line. Vary each stage's load while the other's stays.")
    have_same_loads = np.abs(scaled[:, None] - scaled).max(2) < 1e-6
    repeated = np.triu(have_same_loads, 1).any(1)
    if repeated.any():
        raise InputError("the map has two rows for {:g} W and {:g} W.".format(*loads[repeated.argmax()]))
    # A plane through all the rows gives the slope of each temperature against each load.
    slopes = np.linalg.lstsq(scaled, temperatures / temperatures.mean(0) - 1)[0]
    if np.diag(slopes).min() <= 1e-9 or np.linalg.det(slopes) <= 0 or (temperatures[:, 1] > temperatures[:, 0]).all():
        raise InputError(
            "each stage must grow warmer with its own load, and the second must be the colder. "
            "Give the columns in the order Q1, Q2, T1, T2."
        )
    return read_only(loads), read_only(temperatures)
