"""One cooler stage's capacity against its temperature."""

import numpy as np

from cryosheet.core.numeric import Array, Real
from cryosheet.errors import InputError


class LoadCurve:
    """Capacity in W, linear between the given points. The end segments are extended, for a solver's trial steps."""

    def __init__(self, temperatures: Array, capacities: Array) -> None:
        self.temperatures, self.capacities = temperatures, capacities
        self._slopes = np.diff(capacities) / np.diff(temperatures)

    def __call__(self, temperature: Real) -> Real:
        i = self.temperatures[1:-1].searchsorted(temperature)
        return self.capacities[i] + self._slopes[i] * (temperature - self.temperatures[i])

    def temperature_at(self, load: Real) -> Real:
        """Return the temperature in K at a load in W. The curve must rise."""
        i = self.capacities[1:-1].searchsorted(load)
        return self.temperatures[i] + (load - self.capacities[i]) / self._slopes[i]

    def covers(self, temperature: Real) -> Real:
        """Whether a temperature in K lies within the given points."""
        return (temperature >= self.temperatures[0] * (1 - 1e-9)) & (temperature <= self.temperatures[-1] * (1 + 1e-9))

    @property
    def span(self) -> str:
        """The curve's two ends, as text for a message."""
        ends = (f"{self.capacities[end]:g} W at {self.temperatures[end]:g} K" for end in (0, -1))
        return "from {} to {}".format(*ends)


def rising_curve(temperatures: Array, capacities: Array) -> LoadCurve:
    """Return a curve on which each load has one temperature, or raise an error."""
    if (np.diff(capacities) <= 0).any():
        raise InputError("the capacity must rise with temperature from each point to the next.")
    return LoadCurve(temperatures, capacities)
