"""Thermal contraction of solids."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.names import Named
from cryosheet.core.numeric import Real, where
from cryosheet.properties.curve import Curve, Fit, Integral
from cryosheet.properties.data_sets import log_grid, nist_function, polynomial
from cryosheet.properties.fits import COLD_ENOUGH_TO_EXTRAPOLATE, EXTRAPOLATION_FLOOR
from cryosheet.properties.tables import Row

_HELD = Caution(
    "fit-extrapolated",
    "The expansion data for {} end at {:g} K; it is taken to shrink no further down to {:.4g} K.",
    "Solids hardly shrink at such low temperatures.",
    level=Level.NOTE,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Expansion(Named, ABC):
    """The thermal expansion of a solid, with data from `t_min` to `t_max` in K."""

    t_min: float
    t_max: float

    @property
    def lowest(self) -> float:
        """The lowest temperature in K that is allowed, with extrapolation."""
        return EXTRAPOLATION_FLOOR if self.t_min <= COLD_ENOUGH_TO_EXTRAPOLATE else self.t_min

    @abstractmethod
    def strain(self, temperature: Real) -> Real:
        """Return L/L(293 K) − 1. A constant may be added, since only differences are used."""

    def contraction(self, t_hot: Real, t_cold: Real) -> Real:
        """Return the share of its length by which the solid shrinks on cooling from `t_hot` to `t_cold`."""
        warm, cool = (self.strain(np.maximum(t, self.t_min)) for t in (t_hot, t_cold))
        # The fits ripple by a part in 100,000 at their ends and joints. That must not show as growth on cooling.
        return np.maximum(warm - cool, 0)

    def check(self, temperature: Real, argument: str) -> None:
        """Raise an error outside the allowed temperatures, and warn below the data. `argument` starts the message."""
        require(
            (temperature >= self.lowest) & (temperature <= self.t_max),
            argument + ": {:.6g} K is outside the expansion data for {}, {:g} to {:g} K.",
            *(temperature, self.name, self.lowest, self.t_max),
        )
        warn_if(temperature < self.t_min, _HELD, self.name, self.t_min, temperature)

    @property
    def valid_range(self) -> str:
        extra = f" (from {self.lowest:g} K with a warning)" if self.lowest < self.t_min else ""
        return f"{self.t_min:g} to {self.t_max:g} K{extra}"


@dataclass(frozen=True, eq=False, kw_only=True)
class QuarticExpansion(Expansion):
    """NIST's quartic fits: a constant below `t_level`, the `low` polynomial to `t_joint`, and the `high` one above."""

    t_level: float
    level: float
    t_joint: float
    low: tuple[float, ...]
    high: tuple[float, ...]

    def strain(self, temperature: Real) -> Real:
        low, high = (polynomial(temperature, branch) for branch in (self.low, self.high))
        return 1e-5 * where(temperature < self.t_level, self.level, where(temperature <= self.t_joint, low, high))


@dataclass(frozen=True, eq=False, kw_only=True)
class CoefficientExpansion(Expansion):
    """A fit of the expansion coefficient, in 1e-6/K."""

    row: Row

    @cached_property
    def integral(self) -> Curve:
        grid = log_grid(self.t_min, self.t_max)
        coefficient = Fit(nist_function(self.row), grid, f"{self.name}: expansion coefficient", "1e-6/K")
        return Integral(coefficient, f"{self.name}: expansion", "1e-6")

    def strain(self, temperature: Real) -> Real:
        return 1e-6 * self.integral(temperature)
