"""Cryocoolers: built-in models, a user's own map, and a map scaled to a data sheet's ratings."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from cryosheet.core.constants import ROOM
from cryosheet.core.names import Named, Registry, did_you_mean, name_key, short_list
from cryosheet.core.numeric import Array, Real, lesser, read_only
from cryosheet.errors import InputError, shown
from cryosheet.properties.cooler_map import CoolerMap
from cryosheet.properties.load_curve import rising_curve
from cryosheet.properties.tables import Row, aliases, column, grouped, read_rows

RATINGS_EXAMPLE = "40 W at 45 K; 1.5 W at 4.2 K"
MAP_SPREAD = 1.1
"""The factor by which one cooler's capacity may differ either way from a measured map or curve. Our assumption."""
SCALED_SPREAD = 1.4
"""The same for a map scaled to ratings. Nine in ten of the PT420's measured loads lie within it."""
_COLDEST_RATED, _WARMEST_RATED = 1.5, 250.0  # K
_NEAR_NO_LOAD = 0.85  # of the reference's rated temperature: scaling its loads any colder would magnify small errors


class Rating(NamedTuple):
    """A rated point of one stage: `heat` in W at `temperature` in K."""

    heat: float
    temperature: float

    def __str__(self) -> str:
        return f"{self.heat:g} W at {self.temperature:g} K"


class OneStageMap:
    """A load curve with the methods of a `CoolerMap`."""

    def __init__(self, loads: Array, temperatures: Array) -> None:
        self.loads, self.temperatures, self.unfolded = loads, temperatures, temperatures
        self._curve = rising_curve(temperatures[:, 0], loads[:, 0])

    def temperatures_at(self, *loads: Real) -> tuple[Real, ...]:
        return (self._curve.temperature_at(*loads),)

    def loads_at(self, *temperatures: Real) -> tuple[Real, ...]:
        return (self._curve(*temperatures),)

    def beyond(self, *loads: Real) -> tuple[Real, ...]:
        step = loads[0] - np.clip(loads[0], self.loads.min(), self.loads.max())
        return (step * (abs(step) > 1e-9 * self.loads.max()),)

    def coarseness(self, *loads: Real) -> Real:
        return 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Cooler(Named):
    """A model of cooler. `loads` (W) and `temperatures` (K) have a row for each point and a column for each stage.

    `power` is the compressor's, if known. `is_scaled` marks a map that is another cooler's, scaled to the `ratings`.
    """

    loads: Array
    temperatures: Array
    power: float | None = None
    power_source: str = ""
    ratings: tuple[Rating, ...] = ()
    is_scaled: bool = False

    def __post_init__(self) -> None:
        vars(self).update(loads=read_only(self.loads), temperatures=read_only(self.temperatures))

    @property
    def spread(self) -> float:
        """The factor by which a real cooler's capacity may differ either way from the map."""
        return SCALED_SPREAD if self.is_scaled else MAP_SPREAD

    @property
    def stage_count(self) -> int:
        return self.loads.shape[1]

    @cached_property
    def map(self) -> CoolerMap | OneStageMap:
        return _map_of(self.loads, self.temperatures)

    @property
    def valid_range(self) -> str:
        return " and ".join(f"{loads.min():.4g} to {loads.max():.4g} W" for loads in self.loads.T)

    @cached_property
    def warmest(self) -> list[float]:
        """The temperature in K at which the map of each stage ends."""
        return self.temperatures.max(0).tolist()

    def loads_to_room(self, *temperatures: Real) -> tuple[Real, ...]:
        """Return each stage's load in W, at temperatures up to those of a room.

        Beyond the end of this map, the loads rise as the PT415's do, scaled to this cooler's size (our assumption).
        """
        held = [lesser(t, end) for t, end in zip(temperatures, self.warmest, strict=True)]
        loads = self.map.loads_at(*held)
        if not any(np.any(t > end) for t, end in zip(temperatures, self.warmest, strict=True)):
            return loads
        reference = _reference(self.stage_count).map
        terms = zip(loads, self._size_ratios, reference.loads_at(*temperatures), reference.loads_at(*held), strict=True)
        return tuple(load + size * (warm - end) for load, size, warm, end in terms)

    @cached_property
    def _size_ratios(self) -> list[float]:
        """Each stage's range of loads, over the PT415's range at the same temperatures."""
        reference_loads = _reference(self.stage_count).map.loads_at(*self.temperatures.T)
        return (np.ptp(self.loads, axis=0) / np.ptp(reference_loads, axis=1)).tolist()


def tabulated_cooler(*columns: Array) -> Cooler:
    """Return a user's own map, from its columns Q1, Q2, T1 and T2."""
    table = np.column_stack(columns)
    cooler = Cooler(name="your cooler", source="your table", loads=table[:, :2], temperatures=table[:, 2:])
    cooler.map  # noqa: B018  (a fault in the table is reported where it was typed)
    return cooler


@lru_cache(maxsize=64)
def rated_cooler(ratings: tuple[Rating, ...]) -> Cooler:
    """Return the PT415's map, with its loads scaled to pass through one rating for each stage (our assumption).

    For a stage that is rated near or below the PT415's no-load temperature, the temperatures are lowered first.

    >>> cooler = rated_cooler((Rating(35, 50), Rating(1.5, 4.2)))
    >>> [round(t, 2) for t in cooler.map.temperatures_at(35.0, 1.5)]
    [50.0, 4.2]
    """
    for rating in ratings:
        if rating.heat <= 0 or not _COLDEST_RATED <= rating.temperature <= _WARMEST_RATED:
            raise InputError(
                f"{rating} is no rating that we can use. Give a heat above zero, at {_COLDEST_RATED:g} to "
                f"{_WARMEST_RATED:g} K. For a mixing chamber, give its stage the field dilution."
            )
    reference = _reference(len(ratings))
    rated = np.array([rating.temperature for rating in ratings])
    floor = np.maximum(rated, [_NEAR_NO_LOAD * rating.temperature for rating in reference.ratings])
    # A power law takes `floor` to the rated temperature, and leaves room temperature where it is.
    temperatures = ROOM * (reference.temperatures / ROOM) ** (np.log(rated / ROOM) / np.log(floor / ROOM))
    return Cooler(
        name="a cooler rated " + " and ".join(map(str, ratings)),
        source="your ratings, on the scaled map of the PT415 (our assumption)",
        loads=_scaled_loads(reference.loads, temperatures, ratings),
        temperatures=temperatures,
        ratings=ratings,
        is_scaled=True,
    )


def _map_of(loads: Array, temperatures: Array) -> CoolerMap | OneStageMap:
    return (CoolerMap if loads.shape[1] == 2 else OneStageMap)(loads, temperatures)


def _scaled_loads(loads: Array, temperatures: Array, ratings: tuple[Rating, ...]) -> Array:
    """Return the loads of a map, scaled so that the map passes through the ratings."""
    heats, rated = np.array(ratings).T
    unscaled_map = _map_of(loads, temperatures)
    unscaled = np.array(unscaled_map.loads_at(*rated))
    if unscaled.min() <= 0 or np.any(unscaled_map.beyond(*unscaled)):
        raise InputError(
            "these temperatures are too far from those of the PT415, whose map is scaled to the ratings. "
            "Give the cooler a map, or give each stage a load_curve."
        )
    return loads * heats / unscaled


@lru_cache(maxsize=2)
def _reference(stage_count: int) -> Cooler:
    """Return the cooler that others are scaled from: the PT415, or its first stage with no load on the second."""
    whole = COOLERS["PT415"]
    if stage_count == 2:
        return whole
    rows = np.flatnonzero(whole.loads[:, 1] == 0)
    loads, temperatures = whole.loads[rows, :1], whole.temperatures[rows, :1]
    return Cooler(name=whole.name, loads=loads, temperatures=temperatures, ratings=whole.ratings[:1])


def _points(rows: list[Row]) -> tuple[Array, Array]:
    stages = "12" if rows[0]["Q2_W"] else "1"
    loads, temperatures = (np.column_stack([column(rows, key.format(n)) for n in stages]) for key in ("Q{}_W", "T{}_K"))
    return loads, temperatures


def _built_in(row: Row, sets: list[list[Row]]) -> Cooler:
    """Build a cooler from its data sets. The first is scaled to any ratings, and later sets add greater loads."""
    loads, temperatures = _points(sets[0])
    ratings = tuple(Rating(*map(float, text.split(":"))) for text in row["ratings"].split("|") if text)
    if ratings:
        scaled = _scaled_loads(loads, temperatures, ratings)
        # The chart's greatest first-stage load stays, because Green measured the plain head there and agrees.
        scaled[loads[:, 0] == loads[:, 0].max(), 0] = loads[:, 0].max()
        loads = scaled
    for more_loads, more_temperatures in map(_points, sets[1:]):
        is_new = (more_loads > loads.max(0)).any(1)
        loads = np.vstack([loads, more_loads[is_new]])
        temperatures = np.vstack([temperatures, more_temperatures[is_new]])
    return Cooler(
        name=row["name"],
        aliases=aliases(row),
        description=row["description"],
        source="; ".join(filter(None, [*(rows[0]["primary_reference"] for rows in sets), row["ratings_reference"]])),
        loads=loads,
        temperatures=temperatures,
        power=float(row["power_W"]) if row["power_W"] else None,
        power_source=row["power_reference"].partition(", read at")[0],
        ratings=ratings,
    )


def _coolers() -> Iterator[Cooler]:
    known = grouped(read_rows("cooler_maps"), "set")
    return (_built_in(row, [known[name] for name in row["sets"].split("|")]) for row in read_rows("coolers"))


class _CoolerRegistry(Registry[Cooler]):
    def __getitem__(self, typed: Any) -> Cooler:
        """Look up a cooler. Only a name that was cut short gets a suggestion: PT410 is not a misspelt PT415."""
        if cooler := self.get(typed):
            return cooler
        longer = [cooler.name for cooler in self if name_key(cooler.name).startswith(name_key(str(typed)))]
        known = did_you_mean(longer) if longer else f"We have {short_list(c.name for c in self)}"
        raise InputError(
            f"{shown(typed)} is not a known cryocooler. {known} For any other, give the ratings from its data sheet, "
            f'one for each stage, written like ratings = "{RATINGS_EXAMPLE}".'
        )


COOLERS = _CoolerRegistry("cryocooler", _coolers)
