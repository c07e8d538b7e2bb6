"""Piecewise Chebyshev approximation of a slow function of two numbers, such as a CoolProp property."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import chebyshev

from cryosheet.core.numeric import Array

_DEGREE = 7
_NODES = chebyshev.chebpts1(_DEGREE + 1)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
_TOLERANCE = 1e-8  # of each result's size, for the coefficients of the highest degree
_FEW = 6  # points; for fewer, calling the function itself is quicker
_MOST_HALVINGS = 6


class PatchedFunction:
    """A function `function(x, y)` that returns several numbers, made fast for arrays.

    The plane is cut into unit squares, and each square that is used often gets a Chebyshev fit, called a patch. If a
    fit misses by more than 1e-8, as at a kink, its square is cut into four. Other points are evaluated exactly.

    >>> patched = PatchedFunction(lambda x, y: (np.exp(x) * abs(y - 0.3),))
    >>> x, y = np.linspace(0, 1, 500), np.linspace(1, 0, 500)
    >>> bool(np.allclose(patched(x, y)[0], np.exp(x) * abs(y - 0.3), rtol=1e-8))
    True
    """

    def __init__(self, function: Callable[[float, float], Sequence[float]]) -> None:
        self._function = function
        self._fits: dict[tuple[int, complex], Array | None] = {}
        self._points_seen: Counter[tuple[int, complex]] = Counter()

    def __call__(self, x: Array, y: Array, halvings: int = 0) -> Array:
        """Return a matrix with a row for each of the function's results, and a column for each point."""
        if len(x) <= _FEW or halvings > _MOST_HALVINGS:
            return self._exact(x, y)
        scaled = np.array([x, y]) * 2**halvings
        left, bottom = starts = np.floor(scaled)
        basis_x, basis_y = chebyshev.chebvander(2 * (scaled - starts) - 1, _DEGREE).transpose(0, 2, 1)
        # A corner is held as a complex number, so that NumPy can sort and compare corners.
        corners = np.where(np.isfinite(left + bottom), left + 1j * bottom, 0)
        indices, results = [], []
        is_unfitted, must_halve = np.zeros(len(x), dtype=bool), False
        for corner in np.unique(corners):
            inside = np.flatnonzero(corners == corner)
            fit = self._patch(corner, halvings, len(inside))
            if fit is None:
                is_unfitted[inside] = True
                must_halve |= (halvings, corner) in self._fits  # a fit was tried, and failed
            else:
                indices.append(inside)
                results.append(((fit @ basis_y[:, inside]) * basis_x[:, inside]).sum(1))
        if is_unfitted.any():
            rest = x[is_unfitted], y[is_unfitted]
            indices.append(np.flatnonzero(is_unfitted))
            results.append(self(*rest, halvings + 1) if must_halve else self._exact(*rest))
        return np.hstack(results)[:, np.argsort(np.concatenate(indices), kind="stable")]

    def _patch(self, corner: complex, halvings: int, points: int) -> Array | None:
        """Return a square's fit, or None. A fit is made once the square has had more points than a fit needs."""
        key = halvings, corner
        if key not in self._fits:
            self._points_seen[key] += points
            if self._points_seen[key] > len(_NODES) ** 2:
                self._fits[key] = self._fit(corner, 2**halvings)
        return self._fits.get(key)

    def _exact(self, x: Array, y: Array) -> Array:
        return np.array(list(map(self._function, x.tolist(), y.tolist()))).T

    def _fit(self, corner: complex, scale: int) -> Array | None:
        """Return Chebyshev coefficients by result, degree in x and degree in y, or None if they do not converge."""
        x, y = np.meshgrid(*((start + (_NODES + 1) / 2) / scale for start in (corner.real, corner.imag)), indexing="ij")
        values = self._exact(x.ravel(), y.ravel()).reshape(-1, *x.shape)
        fit = _TO_COEFFICIENTS @ values @ _TO_COEFFICIENTS.T
        last = np.maximum(np.abs(fit[:, -1]).max(1), np.abs(fit[:, :, -1]).max(1))
        return fit if (last <= _TOLERANCE * np.abs(values).max((1, 2))).all() else None
