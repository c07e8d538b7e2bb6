"""A solid's property against temperature: its data sets joined end to end, and extrapolated a little beyond them."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.names import Named
from cryosheet.core.numeric import Array, Real, at_least, clip, lesser, where
from cryosheet.properties.curve import Curve, Fit, Integral
from cryosheet.properties.data_sets import DataSet, Function, log_grid

# Data that reach down to the first temperature are extrapolated to the second, in K.
COLD_ENOUGH_TO_EXTRAPOLATE, EXTRAPOLATION_FLOOR = 12.0, 0.002
# Data that reach up to the first temperature of a pair are extrapolated to the second, in K.
_EXTRAPOLATION_CEILINGS = ((270.0, 350.0), (2.5, 5.0))
# Our assumptions: the uncertainty factor where there are no data, and the temperature ratio from which a gap between
# two sets counts as having no data.
_SPREAD_WITHOUT_DATA = 2.0
_WIDE_GAP = 2.0
_SETS_AGREE = 1.05  # two sets within this factor of each other need no remark

_MEASURE = "Use measured values if this end of the range matters."
_EXTRAPOLATED = Caution(
    "fit-extrapolated",
    "The data for {} run from {:g} to {:g} K, and are extrapolated to {:.4g} K.",
    _MEASURE,
    level=Level.NOTE,
)
_IN_GAP = Caution("fit-extrapolated", "{} There are no data at {:.4g} K.", _MEASURE, level=Level.NOTE)
_OTHER_SET = Caution(
    "joined-data", "{}", "Samples differ: give your own table if this part of the range matters.", level=Level.NOTE
)


@dataclass(frozen=True, eq=False, kw_only=True)
class SolidProperty(Named):
    """A positive property against temperature. Where its `main` sets end, `colder` and `warmer` ones take over.

    `family` is metal, superconductor, insulator or foam, and picks the law of extrapolation towards 0 K. A property
    with no family is never extrapolated. `floor` is the lowest temperature to which a property is extrapolated.
    """

    main: tuple[DataSet, ...]
    colder: tuple[DataSet, ...] = ()
    warmer: tuple[DataSet, ...] = ()
    family: str = ""
    floor: float = EXTRAPOLATION_FLOOR
    rrr: float = 0.0
    least_spread: float = 1.0
    labels: tuple[str, str, str, str] = ("conductivity", "W/(m·K)", "conductivity integral", "W/m")

    @cached_property
    def sets(self) -> tuple[DataSet, ...]:
        return (*self.colder, *self.main, *self.warmer)

    @cached_property
    def t_min(self) -> float:
        return self.sets[0].t_min

    @cached_property
    def t_max(self) -> float:
        return self.sets[-1].t_max

    @cached_property
    def lowest(self) -> float:
        """The lowest temperature in K that is allowed, with extrapolation. The data start at `t_min`."""
        return min(self.t_min, self.floor) if self.family and self.t_min <= COLD_ENOUGH_TO_EXTRAPOLATE else self.t_min

    @cached_property
    def highest(self) -> float:
        """The highest temperature in K that is allowed, with extrapolation. The data end at `t_max`."""
        limit = next((limit for reach, limit in _EXTRAPOLATION_CEILINGS if self.family and self.t_max >= reach), 0.0)
        return max(self.t_max, limit)

    @property
    def spread(self) -> float:
        """The factor by which another sample may differ either way, inside the main set."""
        return max(self.least_spread, *(each.spread for each in self.main))

    def spread_between(self, t_hot: Real, t_cold: Real) -> Real:
        """Return the `spread` of the integral between two temperatures: a mean over the sets, weighted by integral."""
        edges = [self.lowest, *(t for each in self.sets for t in (each.t_min, each.t_max)), self.highest]
        spreads = [_SPREAD_WITHOUT_DATA]
        for each, following in pairwise(self.sets):
            wide = following.t_min > _WIDE_GAP * each.t_max
            spreads += [each.spread, max(each.spread, following.spread, _SPREAD_WITHOUT_DATA if wide else 1.0)]
        spreads += [self.sets[-1].spread] * 2
        low = clip(np.minimum(t_hot, t_cold), self.lowest, self.highest / 1.001)
        high = np.maximum(np.maximum(t_hot, t_cold), low * 1.001)
        shares = np.diff(self.integral(np.clip(edges, np.expand_dims(low, -1), np.expand_dims(high, -1))))
        return np.maximum(np.exp(shares @ np.log(spreads) / shares.sum(-1)), self.least_spread)

    def temperature_at(self, integral: Real) -> Real:
        """Return the temperature at which the integral from `lowest` has this value. It does not take formulas."""
        grid = log_grid(self.lowest, self.highest, 40)
        return np.interp(integral, self.integral(grid), grid)

    @cached_property
    def value(self) -> Curve:
        """The property against temperature in K."""
        label, unit = f"{self.name}: {self.labels[0]}", self.labels[1]
        parts = [self._cold_tail(), *((each.knots, each.function(each.knots)) for each in self.sets), self._warm_tail()]
        x, y = (np.concatenate(column) for column in zip(*parts, strict=True))
        interpolated = Curve(x, y, label, unit)
        exact = [each for each in self.sets if each.is_exact]
        return Fit(_exact_within(exact, interpolated), x, label, unit, y) if exact else interpolated

    @cached_property
    def integral(self) -> Curve:
        """The integral of the property from `lowest`, against temperature in K."""
        return Integral(self.value, f"{self.name}: {self.labels[2]}", self.labels[3])

    def between(self, t_hot: Real, t_cold: Real) -> Real:
        """Return the integral of the property from `t_cold` to `t_hot`."""
        return self.integral(t_hot) - self.integral(t_cold)

    def check(self, temperature: Real, argument: str) -> None:
        """Raise an error outside the allowed range, and warn outside the main data. `argument` starts the message."""
        self._require_in_range(temperature, argument)
        self._warn_outside_main(temperature, temperature)

    def check_ends(self, t_hot: Real, t_cold: Real, argument: str = "") -> None:
        """Do as `check` does, for both ends of a conductor."""
        self._require_in_range(t_hot, argument or "t_hot")
        self._require_in_range(t_cold, argument or "t_cold")
        self._warn_outside_main(at_least(t_hot, t_cold), lesser(t_hot, t_cold))

    def _require_in_range(self, temperature: Real, argument: str) -> None:
        require(
            (temperature >= self.lowest) & (temperature <= self.highest),
            argument + ": {:.6g} K is outside the range for {}, {:g} to {:g} K.{}",
            *(temperature, self.name, self.lowest, self.highest, self._superconductor_remark),
        )

    def _warn_outside_main(self, warmest: Real, coldest: Real) -> None:
        warn_if(coldest < self.t_min, _EXTRAPOLATED, self.name, self.t_min, self.t_max, coldest)
        warn_if(warmest > self.t_max, _EXTRAPOLATED, self.name, self.t_min, self.t_max, warmest)
        edge, gap, note = self._cold_side
        warn_if((coldest < edge) & (coldest > gap), _IN_GAP, note, coldest)
        warn_if(coldest <= gap, _OTHER_SET, note)
        edge, gap, note = self._warm_side
        warn_if((warmest > edge) & (warmest < gap), _IN_GAP, note, warmest)
        warn_if(warmest >= gap, _OTHER_SET, note)

    @property
    def valid_range(self) -> str:
        continued = (self.lowest, self.highest) != (self.t_min, self.t_max)
        extra = f" ({self.lowest:g} to {self.highest:g} K with a warning)" if continued else ""
        return f"{self.t_min:g} to {self.t_max:g} K{extra}"

    @cached_property
    def _superconductor_remark(self) -> str:
        unknown = self.family == "superconductor" and self.floor > EXTRAPOLATION_FLOOR
        return " It superconducts at the cold end, and we have no data there." if unknown else ""

    @cached_property
    def _cold_side(self) -> tuple[float, float, str]:
        """The cold end of the main data, the cold end of any wide gap below it, and a note on the sets used there."""
        if not self.colder:
            return 0.0, 0.0, ""
        edge, reached = self.main[0].t_min, self.colder[-1].t_max
        gap = reached if edge > _WIDE_GAP * reached else edge * (1 - 1e-12)
        return edge, gap, self._note(f"Below {edge:g} K", (self.main[0], *self.colder[::-1]))

    @cached_property
    def _warm_side(self) -> tuple[float, float, str]:
        """The same as `_cold_side`, for the warm end of the main data."""
        if not self.warmer:
            return 1e9, 1e9, ""
        edge, reached = self.main[-1].t_max, self.warmer[0].t_min
        gap = reached if reached > _WIDE_GAP * edge else edge * (1 + 1e-12)
        return edge, gap, self._note(f"Above {edge:g} K", (self.main[-1], *self.warmer))

    def _note(self, beyond: str, outwards: tuple[DataSet, ...]) -> str:
        others = " and ".join(f"{each.credit} ({_span(each)})" for each in outwards[1:])
        note = f"{beyond}, the data for {self.name} are interpolated from {outwards[0].credit} to {others}."
        return note + "".join(_disagreement(*pair) for pair in pairwise(outwards))

    def _cold_tail(self) -> tuple[Array, Array]:
        first = self.sets[0]
        if self.lowest == self.t_min:
            return np.empty(0), np.empty(0)
        x, law = self._towards_zero(first.slope(self.t_min, min(1.5 * self.t_min, first.t_max)))
        return x, first.function(self.t_min) * law

    def _towards_zero(self, slope: float) -> tuple[Array, Array]:
        """Return temperatures below the data, and the property there as a fraction of its last known value."""
        # Electrons carry a normal metal's heat, in proportion to T. Phonons fall faster, up to T³.
        power = 1.0 if self.family == "metal" else clip(slope, 1.0, 3.0)
        x = np.array([self.lowest])
        return x, (x / self.t_min) ** power

    def _warm_tail(self) -> tuple[Array, Array]:
        if self.highest == self.t_max:
            return np.empty(0), np.empty(0)
        last, x = self.sets[-1], np.array([self.highest])
        slope = last.slope(self.t_max * (1 - 1e-5), self.t_max)
        return x, last.function(self.t_max) * (x / self.t_max) ** slope


@dataclass(frozen=True, eq=False, kw_only=True)
class SpecificHeat(SolidProperty):
    """A solid's specific heat. Its integral is the enthalpy."""

    labels: tuple[str, str, str, str] = ("specific heat", "J/(kg·K)", "enthalpy", "J/kg")

    def _towards_zero(self, slope: float) -> tuple[Array, Array]:
        """Extrapolate as γ·T + β·T³, with γ and β chosen to keep the end slope. An insulator has γ = 0."""
        lattice = clip((slope - 1) / 2, 0.0, 1.0) if self.family == "metal" else 1.0
        x = np.union1d(self.lowest, log_grid(self.t_min / 10, self.t_min, 3)[:-1])
        return x, (1 - lattice) * x / self.t_min + lattice * (x / self.t_min) ** 3


def _exact_within(sets: list[DataSet], interpolated: Curve) -> Function:
    """Return a function that evaluates each of these fits inside its range, and interpolates elsewhere."""

    def function(t: Real) -> Real:
        if type(t) is float:
            return next((each.function for each in sets if each.t_min <= t <= each.t_max), interpolated)(t)
        for each in sets:
            if np.size(t) and each.t_min <= np.min(t) and np.max(t) <= each.t_max:
                return each.function(t)
        # Interpolation follows a fit within 1e-6, but a value must not depend on its neighbours in an array.
        found = interpolated(t)
        for each in sets:
            inside = clip(t, each.t_min, each.t_max)
            found = where(inside == t, each.function(inside), found)
        return found

    return function


def _span(each: DataSet) -> str:
    return f"{each.t_min:g} K" if each.t_min == each.t_max else f"{each.t_min:g} to {each.t_max:g} K"


def _disagreement(inner: DataSet, outer: DataSet) -> str:
    """Return a sentence on how far two sets differ where their published ranges overlap, if they differ much."""
    low, high = max(inner.published[0], outer.published[0]), min(inner.published[1], outer.published[1])
    if low > high:
        return ""
    t = clip(inner.t_min if outer.t_min < inner.t_min else inner.t_max, low, high)
    factor = math.exp(abs(math.log(inner.function(t) / outer.function(t))))
    return f" At {t:g} K two of them differ by a factor of {factor:.2f}." if factor > _SETS_AGREE else ""
