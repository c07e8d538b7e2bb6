"""The mean specific heat of a fluid's vapour from its boiling point to a warmer temperature, at any pressure."""

from functools import lru_cache

import numpy as np

from cryosheet.core.numeric import Array, Real, clip
from cryosheet.properties.data_sets import polynomial
from cryosheet.properties.tables import DATA

WARMEST = 400.0  # K
TEMPERATURE_STEPS = np.linspace(0, 1, 48)
_CELLS = len(TEMPERATURE_STEPS) - 1
_CROWDING = 3  # the specific heat changes fastest just above saturation


def temperature_at(step: Real, boiling_point: Real) -> Real:
    """Return the temperature at a place on the table's axis: step 0 is the boiling point and step 1 is WARMEST."""
    return boiling_point * (WARMEST / boiling_point) ** (step**_CROWDING)


class VapourTable:
    """A bicubic spline of ln cp against pressure and temperature. SciPy has one too, but is slow to import."""

    def __init__(self, name: str, p_critical: float) -> None:
        self._p_critical = p_critical
        table = np.loadtxt(DATA / "vapour" / f"{name}.csv", delimiter=",", skiprows=1)
        self._knots = self._pressure_axis(table[:, 0])
        along_steps = _spline_matrix(TEMPERATURE_STEPS) @ np.log(table[:, 1:]).T
        # The axes are the power of pressure, the power of the step, the pressure's cell and the step's cell.
        self._coefficients = np.einsum("rpk,csk->psrc", _spline_matrix(self._knots), along_steps)

    def _pressure_axis(self, pressure: Real) -> Real:
        return np.log(pressure / (self._p_critical - pressure))

    def _pressure_cell(self, pressure: Real) -> tuple[Real, Real]:
        """Return the cell of the pressure axis that holds a pressure in Pa, and the offset within that cell."""
        place = clip(self._pressure_axis(pressure), self._knots[0], self._knots[-1])
        row = self._knots[1:-1].searchsorted(place, side="right")
        return row, place - self._knots[row]

    @lru_cache(maxsize=64)  # noqa: B019 (a table lives as long as the program)
    def _isobar(self, pressure: float) -> Array:
        """Return the coefficients of the cubic in each cell of the temperature axis, at one pressure in Pa."""
        row, offset = self._pressure_cell(pressure)
        return polynomial(offset, self._coefficients[:, :, row])

    def mean_cp(self, temperature: Real, pressure: Real, boiling_point: Real) -> Real:
        """Return the mean specific heat in J/(kg·K) from the boiling point to a temperature, at a pressure in Pa."""
        step = clip(np.log(temperature / boiling_point) / np.log(WARMEST / boiling_point), 0, 1) ** (1 / _CROWDING)
        cell = np.fmin(step * _CELLS, _CELLS - 1).astype(int)
        if isinstance(pressure, float):  # one isobar serves all the temperatures, which is several times faster
            cubics = self._isobar(pressure).take(cell, axis=1)
        else:
            row, offset = self._pressure_cell(pressure)
            cubics = polynomial(offset, self._coefficients[:, :, row, cell])
        cp = np.exp(polynomial(step - cell / _CELLS, cubics))
        return float(cp) if type(temperature) is float and cp.ndim == 0 else cp


def _spline_matrix(knots: Array) -> Array:
    """Return the linear map from values at the knots to a not-a-knot spline's coefficients, by cell, power and knot."""
    count, widths = len(knots), np.diff(knots)[:, None]
    unit = np.eye(count)
    slopes = np.diff(unit, axis=0) / widths
    inner = widths[:-1] * unit[:-2] + 2 * (widths[:-1] + widths[1:]) * unit[1:-1] + widths[1:] * unit[2:]
    ends = np.array([slopes[1] - slopes[0], slopes[-1] - slopes[-2]])
    right_side = np.vstack([3 * np.diff(slopes, axis=0), np.zeros((2, count))])
    quadratic = np.linalg.solve(np.vstack([inner, ends]), right_side)
    linear = slopes - widths * (2 * quadratic[:-1] + quadratic[1:]) / 3
    return np.stack([unit[:-1], linear, quadratic[:-1], np.diff(quadratic, axis=0) / (3 * widths)], axis=1)
