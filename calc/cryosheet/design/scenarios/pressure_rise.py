"""What the scenarios of a shut tank share: the rise of its pressure, and the limit on the time."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cryosheet.core.constants import DAY, HOUR, MINUTE
from cryosheet.core.numeric import Array
from cryosheet.design.parts.results import Better, declare_results
from cryosheet.design.review.answer import quantity_text
from cryosheet.design.review.solution import Solution
from cryosheet.design.scenarios.base import Request
from cryosheet.design.scenarios.until import read_until
from cryosheet.design.solving.time_integration import FOREVER
from cryosheet.errors import InputError
from cryosheet.physics.stratified import Clock, Tank, stratified_energy

_SHARES = np.linspace(0, 1, 81)[1:] ** 2  # of the way to the relief pressure, on a log scale
declare_results(Better.LESS, pressure_Pa=("Pressure", "Pa"), mixed_pressure_Pa=("Well-mixed pressure", "Pa"))


@dataclass(frozen=True)
class PressureRise:
    """The pressure in a shut tank against time. A time beyond FOREVER is taken as infinite."""

    tank: Tank
    relief_pressure: float
    clock: Clock

    @cached_property
    def _pressures(self) -> Array:
        return self.tank.start_pressure * (self.relief_pressure / self.tank.start_pressure) ** _SHARES

    @cached_property
    def _stratified_seconds(self) -> Array:
        seconds = self.clock(stratified_energy(self.tank, self._pressures, self.clock))
        # A pressure is reached no later than any higher pressure.
        return np.minimum.accumulate(seconds[::-1])[::-1]

    @cached_property
    def _mixed_seconds(self) -> Array:
        return self.clock(self.tank.mixed_energy(self._pressures))

    @property
    def seconds(self) -> float:
        """The best estimate of the time to the relief pressure."""
        return float(self._stratified_seconds[-1]) if self._stratified_seconds[-1] < FOREVER else math.inf

    @property
    def mixed_seconds(self) -> float:
        return float(self._mixed_seconds[-1]) if self._mixed_seconds[-1] < FOREVER else math.inf

    def curves(self, seconds: Array) -> dict[str, Array]:
        pressures = np.append(self.tank.start_pressure, self._pressures)
        reached = {"pressure_Pa": self._stratified_seconds, "mixed_pressure_Pa": self._mixed_seconds}
        return {key: np.interp(seconds, np.append(0, times), pressures) for key, times in reached.items()}


def read_time_limit(solution: Solution, request: Request) -> float:
    """Return the longest run in seconds. These scenarios start from the steady state, and take no other end."""
    if request.start is not None:
        raise InputError("start: has no use here. The run starts from the bath's own pressure or temperature.")
    if any("=" in text for text in request.until):
        ends = "the run ends at the relief pressure, or when an open bath is empty"
        raise InputError(f'until: {ends}. To end it sooner, give a time like "36 h".')
    return read_until(solution.design, request.until).seconds


def duration(seconds: float) -> str:
    """Return a time in the unit that suits it.

    >>> duration(45), duration(1800), duration(86400), duration(3e6)
    ('45 s', '30 min', '24 h', '34.7 days')
    """
    if seconds == math.inf:
        return "for ever"
    units = ((DAY, "days"), (HOUR, "h"), (MINUTE, "min"))
    scale, unit = next(((scale, unit) for scale, unit in units if seconds >= 2 * scale), (1.0, "s"))
    return quantity_text(seconds / scale, unit)
