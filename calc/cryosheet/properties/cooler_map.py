"""A two-stage cooler's map: temperatures from loads, and loads from temperatures.

The map is linear on each triangle between its points. Both directions use the same triangles, so they are exact
inverses. For solvers, strips along the edges and a wedge at each corner extend the map over the whole plane. There, the
stage whose load is off the map follows its slope at that edge, and the other stage keeps its value on the edge.
"""

from functools import cached_property
from itertools import product

import numpy as np

from cryosheet.core.numeric import Array, Indices, Real
from cryosheet.errors import InputError
from cryosheet.properties.cooler_mesh import covering_pieces, signed_areas

MOST_POINTS = 1000
_SLACK_OF_LOAD, _SLACK_OF_SPAN = 2e-3, 1e-4  # loads measured this far off an edge still count as on it
_THINNEST = 0.01  # the least area that unfolding leaves a triangle, relative to the median
_MOST_MOVED = 0.1  # the greatest relative change in a temperature that unfolding may make
_CHUNK_SIZE = 512  # keeps the table of every piece against every point in the processor's cache


class _PiecewiseLinear:
    """A piecewise linear function, which maps the corners of each piece in one plane to its corners in another."""

    def __init__(self, sources: Array, targets: Array, closed: Array) -> None:
        # Each row of `along` gives u or v of `Pieces` from (x, y, 1), and `across` gives 1 − closed·(u, v).
        sides = np.linalg.inv(np.swapaxes(sources[:, 1:] - sources[:, :1], 1, 2))
        along = np.concatenate([sides, -sides @ sources[:, 0, :, None]], axis=2)
        across = np.array([0, 0, 1]) - closed[:, None] @ along
        self._bounds = np.concatenate([along, across], axis=1).transpose(1, 2, 0).copy()
        self._affine = np.swapaxes(targets[:, 1:] - targets[:, :1], 1, 2) @ along
        self._affine[:, :, 2] += targets[:, 0]
        self._last_piece = self._rows(0)

    def locate(self, x: Real, y: Real) -> tuple[Array, Indices]:
        """Return the points as rows of x, y and 1, and the index of the first piece that holds each point."""
        points = np.ones((*np.broadcast_shapes(np.shape(x), np.shape(y)), 3))
        points[..., 0], points[..., 1] = x, y
        rows = points.reshape(-1, 3)
        found = np.empty(len(rows), dtype=np.intp)
        for start in range(0, len(rows), _CHUNK_SIZE):
            depth = (rows[start : start + _CHUNK_SIZE] @ self._bounds).min(0)
            found[start : start + _CHUNK_SIZE] = np.minimum(depth, -1e-12).argmax(1)
        return points, found.reshape(points.shape[:-1])

    def __call__(self, x: Real, y: Real) -> tuple[Real, Real]:
        if type(x) is type(y) is float:
            return self._at_point(x, y)
        points, piece = self.locate(x, y)
        values = (self._affine[piece] @ points[..., None])[..., 0]
        return values[..., 0][()], values[..., 1][()]

    def _at_point(self, x: float, y: float) -> tuple[float, float]:
        """Evaluate one point, trying the previous piece first. That saves a third of a cool-down's time."""
        values = [a * x + b * y + c for a, b, c in self._last_piece]
        if not min(values[2:]) > 0:
            rows = self._last_piece = self._rows(int(self.locate(x, y)[1]))
            values = [a * x + b * y + c for a, b, c in rows]
        return values[0], values[1]

    def _rows(self, piece: int) -> list[list[float]]:
        """Return the factors on (x, y, 1) of a piece's two results, and then of its three bounds."""
        return [*self._affine[piece].tolist(), *self._bounds[..., piece].tolist()]


class CoolerMap:
    """A two-stage cooler's map. `loads` (W) and `temperatures` (K) have a row per point and a column per stage."""

    def __init__(self, loads: Array, temperatures: Array) -> None:
        self.loads, self.temperatures = _checked_rows(loads, temperatures)
        self._span = np.ptp(self.loads, axis=0)
        self._pieces = covering_pieces(self.loads / self._span, self.temperatures / np.ptp(self.temperatures, axis=0))
        self._load_corners = self.loads[self._pieces.points] + self._pieces.steps * self._span
        self._rises = self._pieces.steps * self._span * self._outward_slopes()
        self._forward = _PiecewiseLinear(self._load_corners, self._corners(self.temperatures), self._pieces.closed)

    def temperatures_at(self, *loads: Real) -> tuple[Real, ...]:
        return self._forward(*loads)

    def loads_at(self, *temperatures: Real) -> tuple[Real, ...]:
        return self._backward(*temperatures)

    def beyond(self, *loads: Real) -> tuple[Real, ...]:
        """Return how far each load lies off the map, in W: negative below the map, and zero on it."""
        return tuple(
            excess * (abs(excess) > _SLACK_OF_LOAD * abs(load) + _SLACK_OF_SPAN * span)
            for excess, load, span in zip(self._outward(*loads), loads, self._span, strict=True)
        )

    def coarseness(self, *loads: Real) -> Real:
        """Return the largest ratio between the temperatures of the three points around these loads."""
        points, piece = self._forward.locate(*loads)
        corners = self.temperatures[self._pieces.points]
        on_point = (np.abs(self._load_corners[piece] - points[..., None, :2]) <= 1e-9 * self._span).all(-1).any(-1)
        return np.where(on_point, 1.0, (corners.max(1) / corners.min(1)).max(1)[piece])[()]

    @cached_property
    def unfolded(self) -> Array:
        """The points' temperatures, moved just enough that each pair of temperatures has one pair of loads.

        An error in reading a chart can turn a triangle over. The least relative change in its corners turns it back.
        """
        temperatures, points = self.temperatures.copy(), self._pieces.points
        least = signed_areas(self._load_corners)
        least *= _THINNEST * abs(np.median(signed_areas(self._corners(temperatures)) / least))
        for _ in range(200):
            folded = np.flatnonzero(signed_areas(self._corners(temperatures)) <= 1e-3 * least)
            if not folded.size:
                break
            for piece in folded:
                corners = temperatures[points[piece]] + self._rises[piece]
                opposite = np.roll(corners, -1, axis=0) - np.roll(corners, 1, axis=0)
                gradient = np.zeros_like(temperatures)
                np.add.at(gradient, points[piece], opposite[:, ::-1] * (1, -1))
                move = gradient * self.temperatures**2
                temperatures += move * max(least[piece] - signed_areas(corners), 0) / ((move * gradient).sum() + 1e-300)
        moved = np.abs(temperatures / self.temperatures - 1).max(1)
        if folded.size or moved.max() > _MOST_MOVED:
            # Of the rows that moved, blame the row that lies furthest from a plane through all the rows.
            plane = np.column_stack([self.loads, np.ones(len(moved))])
            logs = np.log(self.temperatures)
            misfit = np.abs(logs - plane @ np.linalg.lstsq(plane, logs)[0]).max(1)
            first, second = self.loads[(misfit * (moved > 0)).argmax()]
            raise InputError(
                f"the map folds over near the row for {first:g} W and {second:g} W: a greater load gives a lower "
                "temperature there. Check that row and its neighbours."
            )
        return temperatures

    @cached_property
    def _backward(self) -> _PiecewiseLinear:
        return _PiecewiseLinear(self._corners(self.unfolded), self._load_corners, self._pieces.closed)

    @cached_property
    def _outward(self) -> _PiecewiseLinear:
        return _PiecewiseLinear(self._load_corners, self._pieces.steps * self._span, self._pieces.closed)

    def _corners(self, temperatures: Array) -> Array:
        """Return the corners of every piece in the plane of temperatures."""
        return temperatures[self._pieces.points] + self._rises

    def _outward_slopes(self) -> Array:
        """Return the K/W of each outward step: its side's least slope below the map, and its greatest above.

        Capacity then bends one way across each edge, which keeps Newton's method from cycling.
        """
        points, steps, closed = self._pieces
        inner = points[closed.all(1)]
        sides = (plane[inner[:, 1:]] - plane[inner[:, :1]] for plane in (self.loads, self.temperatures))
        mean = np.ptp(self.temperatures, axis=0) / self._span
        own = np.clip(np.diagonal(np.linalg.solve(*sides), axis1=1, axis2=2), mean / 10, mean * 10)
        slopes = np.zeros_like(steps)
        for stage, way in product((0, 1), (-1, 1)):
            is_this = steps[..., stage] == way
            beside = own[np.isin(inner, points[is_this]).any(1), stage]
            slopes[is_this, stage] = way * np.max(way * beside)
        return slopes


def _checked_rows(loads: Array, temperatures: Array) -> tuple[Array, Array]:
    """Return the distinct rows in order of load. Raise an error if they do not form a map."""
    rows = np.unique(np.hstack([loads, temperatures]), axis=0)
    loads, temperatures = rows[:, :2], rows[:, 2:]
    if len(rows) > MOST_POINTS:
        raise InputError(f"the map has {len(rows)} rows. Give at most {MOST_POINTS}.")
    scaled = (loads - loads.mean(0)) / (np.ptp(loads, axis=0) + 1e-300)
    if np.linalg.matrix_rank(scaled, 1e-3) < 2:
        raise InputError("the map's loads lie along one line. Vary each stage's load while the other's stays.")
    repeated = np.triu(np.abs(scaled[:, None] - scaled).max(2) < 1e-6, 1).any(1)
    if repeated.any():
        raise InputError("the map has two rows for {:g} W and {:g} W.".format(*loads[repeated.argmax()]))
    slopes = np.linalg.lstsq(scaled, temperatures / temperatures.mean(0) - 1)[0]
    if np.diag(slopes).min() <= 1e-9 or np.linalg.det(slopes) <= 0 or (temperatures[:, 1] > temperatures[:, 0]).all():
        raise InputError(
            "each stage must grow warmer with its own load, and the second must be the colder. "
            "Give the columns in the order Q1, Q2, T1, T2."
        )
    return loads, temperatures
