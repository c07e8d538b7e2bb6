"""A cryocooler on a map, which cools one stage or two."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Annotated, Any, Protocol

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.names import Named
from cryosheet.core.numeric import Real, at_least
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.fields import KeyedTable, Label, Name, Reference
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault, Part
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.parts.variability import Adjustment, UncertainInput
from cryosheet.errors import InputError, shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.coolers import MAP, RATINGS
from cryosheet.inputs.specs import Choice
from cryosheet.properties import coolers
from cryosheet.validity import refrigeration as refrigeration_limits

declare_results(
    Better.LESS, first_load_W=("Load on each first stage", "W"), second_load_W=("Load on each second stage", "W")
)
_STAGE_FIELDS = ("first", "second")
_MAP_READING_ERROR = 0.05  # the share of a stage's greatest load to which a maker's chart can be read
_NO_POWER = Caution(
    "cooler-power-unknown",
    "We have no figure for the power that {} draws, so the wall-plug total leaves it out.",
    "Give the cooler's power, from the maker's sheet.",
    level=Level.NOTE,
)
_UNFOLDED = Caution(
    "map-unfolded",
    "The map folds over, so that two pairs of loads give one pair of temperatures. To solve on it, its points were "
    "moved by up to {:.2g}%.",
    "Check the rows near {:g} W and {:g} W.",
)
_LEFT_THE_MAP = Caution(
    "off-map",
    "During the simulation its {} stage leaves the map, by {:.3g} W at {:.4g} K. The map is extrapolated there.",
    "Treat the time spent there as rough, or give a map that covers it.",
)
_EXTENDED = Caution(
    "map-extended",
    "Its map ends at {}. From there to room temperature, the PT415's map is used, scaled to this cooler's size.",
    "Treat the time as rough, or give a map that reaches room temperature.",
)
_WARMEST_START = 308.0  # K, where the first stage of the PT415's map ends


@dataclass(frozen=True)
class _ModelName(Choice):
    """A model that is not built in is kept as a bare name, because ratings or a map may describe it."""

    def parse(self, value: Any) -> Named:
        return self.registry.get(value) or Named(name=Label("").parse(value))


class Refrigerator(Protocol):
    """The role of a machine that takes heat from stages: a `[[cooler]]`, or a stage with a cooler of its own."""

    def heat_removed(self, balance: Balance) -> dict[str, Real]:
        """Return the watts that the machine takes from each stage. For numbers only."""


class CoolerPart(Part):
    """A cryocooler, given by a built-in `model`, by its `ratings` or by a `map`.

    [[cooler]]
    name = "PT410"
    ratings = "40 W at 45 K; 1 W at 4.2 K"
    first = "shield"
    second = "plate"
    """

    title = "cryocooler"
    roles = (Refrigerator,)
    shown_fields = ("count",)
    name: Name
    first: Annotated[str, Reference("The stage that its first, warmer stage cools")]
    second: Annotated[str, Reference("The stage that its second stage cools, if it has one")] = ""
    model: Annotated[Any, _ModelName("A built-in cooler, such as PT420 or PT415", coolers.COOLERS)] = None
    map: Annotated[coolers.Cooler | None, KeyedTable(**vars(MAP))] = None
    count: Annotated[Real, q.count("How many, sharing the loads equally", low=1, high=1000)] = 1.0
    power: Annotated[Real, q.power("Wall-plug power of each, whatever its load", above=True)] = None
    ratings: Annotated[tuple[coolers.Rating, ...] | None, RATINGS] = None
    capacity_factor: Real = 1.0
    """This machine's cooling over that of its map, which varies in uncertainty samples."""

    @cached_property
    def machine(self) -> coolers.Cooler:
        """The data of one cooler: the given map, a map that is scaled to the ratings, or the built-in model."""
        return self.map or (coolers.rated_cooler(self.ratings) if self.ratings else coolers.COOLERS[self.model.name])

    def faults(self) -> Iterator[Fault]:
        if isinstance(self.model, coolers.Cooler):
            yield from self.refuses(f"with model, since we have the map of {self.model.name}", "map", "ratings")
        elif self.given("map"):
            yield from self.refuses("with map", "ratings")
        elif not (self.given("ratings") or self.given("model")):
            yield from self.needs(f'unless it has a map, or ratings such as "{RATINGS.example}"', "model")
            return
        try:
            self.machine  # noqa: B018  (it raises for an unknown model, and for ratings that give no map)
        except InputError as error:
            yield "ratings" if self.ratings else "model", str(error)
            return
        if self.machine.stage_count == 2:
            yield from self.needs(f"since {self.machine.name} has two stages", "second")
        elif self.ratings and self.second:
            yield "ratings", f'has one rating, but there are two stages. Write it like "{RATINGS.example}".'
        else:
            yield from self.refuses(f"since {self.machine.name} has one stage", "second")
        if self.first == self.second:
            yield "second", "is the same stage as first."

    def check_values(self) -> None:
        try:
            self.machine.map.unfolded  # noqa: B018  (it raises where the map has no inverse)
        except InputError as error:
            raise error.at("map") from None

    def cooled_stages(self) -> tuple[str, ...]:
        return (self.first, self.second) if self.second else (self.first,)

    def heat_removed(self, balance: Balance) -> dict[str, Real]:
        loads = self._loads(balance.temperatures)
        size = self.count * self.capacity_factor
        return {stage: size * load for stage, load in zip(self.cooled_stages(), loads, strict=True)}

    def usual_temperature(self, stage: str) -> float:
        """Return a stage's temperature at a light load, as a first guess."""
        light = self.machine.map.temperatures_at(*np.quantile(self.machine.loads, 0.25, axis=0))
        return float(light[self.cooled_stages().index(stage)])

    def capacity(self, stage: str, temperature: Real, balance: Balance) -> Real:
        """Return the watts taken from one stage at this temperature, within the map, with the other stage as it is."""
        place = self.cooled_stages().index(stage)
        loads = self._loads(balance.temperatures | {stage: temperature})
        within = loads[place] - at_least(self.machine.map.beyond(*loads)[place], 0.0)
        return self.count * self.capacity_factor * at_least(within, 0.0)

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        def load(place: int) -> Real:
            return at_least(self._loads(balance.temperatures)[place], 0.0) * self.capacity_factor

        figures, machine = {}, self.machine
        for place, field in enumerate(_STAGE_FIELDS[: machine.stage_count]):
            key, equation = f"{field}_load_W", "the map, at its stages' temperatures"
            figures[key] = ledger.solved_result(key, partial(load, place), equation, machine.source)
        power = self.power
        if power is None and machine.power is not None:
            power = ledger.step("Power of each", machine.power, "W", "whatever the load", machine.power_source)
        if power is not None:
            figures["wall_power_W"] = ledger.result("wall_power_W", self.count * power, "count × power of each")
        return figures

    def review(self, balance: Balance) -> None:
        loads = self._loads(balance.temperatures)
        if self.given("capacity_factor"):
            # A sample of a weaker cooler may follow the slopes at the map's edges, if its real loads are on the map.
            is_off = np.any(self.machine.map.beyond(*loads), axis=0)
            loads = tuple(np.where(is_off, self.capacity_factor, 1.0) * load for load in loads)
            refrigeration_limits.check_on_map(self.machine, loads, _STAGE_FIELDS[: len(loads)])
            return
        refrigeration_limits.check_on_map(self.machine, loads, _STAGE_FIELDS[: len(loads)])
        message = "{}: {} settles above {:.4g} K, where the map ends. Change the load, or give a map that covers it."
        for field, stage, warmest in zip(_STAGE_FIELDS, self.cooled_stages(), self.machine.warmest, strict=False):
            require(balance.temperatures[stage] <= warmest * 1.01, message, field, shown(stage), warmest)

    def advise(self, balance: Balance) -> None:
        warn_if(self.power is None and self.machine.power is None, _NO_POWER, self.machine.name)
        points = self.machine.map
        moved = np.abs(points.unfolded / points.temperatures - 1).max(1)
        if moved.any():
            remedy = _UNFOLDED.remedy.format(*points.loads[moved.argmax()])
            warn_if(True, replace(_UNFOLDED, remedy=remedy), 100 * moved.max())

    def review_in_time(self, balance: Balance) -> None:
        if self.first not in balance.cooling:
            return
        machine, temperatures = self.machine, [balance.temperatures[stage] for stage in self.cooled_stages()]
        # A bath that holds liquid keeps one temperature, while the other stage has one for each moment.
        is_warmer = (np.stack(np.broadcast_arrays(*temperatures), -1) > 1.01 * np.asarray(machine.warmest)).any(-1)
        warn_if(is_warmer & (not machine.is_scaled), _EXTENDED, " and ".join(f"{end:.3g} K" for end in machine.warmest))
        overshoots = machine.map.beyond(*self._loads(balance.temperatures))
        warmest = max(*machine.warmest, _WARMEST_START)
        message = "{}: no map reaches {:.4g} K. Start below {:.0f} K."
        for place, temperature in enumerate(temperatures):
            field = _STAGE_FIELDS[place]
            require(temperature <= warmest, message, field, temperature, warmest)
            distance = np.where(is_warmer, 0.0, np.abs(overshoots[place]))
            worst = max(np.max(distance), _MAP_READING_ERROR * machine.loads[:, place].max())
            warn_if(distance == worst, _LEFT_THE_MAP, field, distance, temperature)

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        spread, cause = self.machine.spread, f"the map of {self.machine.name}"
        return {"capacity_factor": UncertainInput(cause, 1.0, 1 / spread, spread, logarithmic=True)}

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        yield Adjustment("count", self.count, 2 * self.count, f"with {{}} coolers like {shown(self.name)}")

    def records(self) -> dict[str, Named]:
        return {"ratings": self.machine} if self.ratings else super().records()

    def assumptions(self) -> Iterator[str]:
        yield (
            "A cooler's map is linear between its points, and is typical: a maker may promise less. Its stages are at "
            "the temperatures of the stages that they cool, and its compressor draws its power whatever the load."
        )

    def _loads(self, temperatures: Mapping[str, Real]) -> tuple[Real, ...]:
        """Return the loads in W that the map gives for one cooler, at these stage temperatures."""
        return self.machine.loads_to_room(*(temperatures[stage] for stage in self.cooled_stages()))


def coolers_of(stage: str, design: DesignView) -> list[CoolerPart]:
    """Return the coolers that cool a stage."""
    return [cooler for cooler in design.parts["cooler"] if stage in cooler.cooled_stages()]
