"""What every heat path has. A simple kind gives only its `kind_name`, `title`, fields and `flow`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, reduce
from typing import Annotated, Any, ClassVar, Self

import numpy as np

from cryosheet.core.cautions import Caution, require, warn_if
from cryosheet.core.names import Named, Registry, keyword_registry, suggestion
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.fields import Name, Reference
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.results import Figures
from cryosheet.design.parts.variability import UncertainInput
from cryosheet.errors import InputError, shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.properties.fits import SolidProperty

LIGHT = 8
"""The `workload` of a path whose heat is a closed-form equation."""
MODES = ("radiation", "solid", "gas", "other")
_LABELS = {"radiation": "Heat by radiation", "solid": "Heat by solid conduction", "gas": "Heat by gas"}
Degradation = Annotated[Real, Number("Factor on the path's heat, for what the model leaves out", low=0.01, high=1000)]
Scatter = Annotated[
    Real, Number("Your sample over the listed data; left out, it varies by the data's spread", low=0.01, high=100)
]
_REVERSED = Caution(
    "reversed-flow",
    "Heat flows backwards: the side named hot is at {:.4g} K and the side named cold at {:.4g} K.",
    "Check that this is meant, or swap hot and cold.",
)
PATH_TYPES: list[type["Path"]] = []


@cache
def _kind_names(kinds: tuple[type["Path"], ...]) -> Registry[Named]:
    return keyword_registry("kind of path", *dict.fromkeys(kind.kind_name for kind in kinds))


class _KindNames(Registry[Named]):
    """The names of the kinds that are in PATH_TYPES at the time of asking."""

    @property
    def entries(self) -> tuple[Named, ...]:
        return _kind_names(tuple(PATH_TYPES)).entries

    @property
    def by_key(self) -> dict[str, Named]:
        return _kind_names(tuple(PATH_TYPES)).by_key


KINDS = _KindNames("kind of path", tuple)


def kinds_named(fields: Mapping[str, Any]) -> list[type["Path"]]:
    """Return the classes of path that answer to the `kind` among these typed fields."""
    named = KINDS.get(fields.get("kind"))
    if named is None:
        what = f"{shown(fields['kind'])} is not a kind of path" if "kind" in fields else "is missing"
        names = [kind.kind_name for kind in PATH_TYPES]
        raise InputError(f"kind: {what}. {suggestion(str(fields.get('kind', '')), names)}")
    return [kind for kind in PATH_TYPES if kind.kind_name == named.name]


class Path(Part):
    """A part that brings heat to its `cold` stage. A path from a warmer stage is a `Link`."""

    kind_name: ClassVar[str]
    """The word that a design gives as the path's `kind`."""
    shown_fields: ClassVar[tuple[str, ...]] = ("degradation",)
    name: Name
    kind: Annotated[Named, Choice("Kind of path", KINDS)]
    cold: Annotated[str, Reference("The stage on the cold side")]
    count: q.Count = 1.0

    @property
    def warm_end(self) -> str | None:
        """The stage on the warm side, or None for a load that has no warm side."""
        return None

    @property
    def workload(self) -> int:
        """About how many numbers `flow` holds in memory for each sample."""
        return LIGHT

    def segments(self) -> Sequence[Self]:
        """Return the pieces into which intercepts cut this path, starting from the cold end."""
        return [self]

    def ties(self) -> Sequence[tuple[str, str]]:
        """Return the pairs of stages that this path joins thermally, so that each affects the other's temperature."""
        return ()

    # The balance

    def flow(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        """Return the heat flow through one item, before `count`. Negative if t_hot < t_cold; no range checks."""
        raise NotImplementedError

    def flow_in(self, balance: Balance, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        """Return the heat flow through one item, for a kind that needs more of the design than two temperatures."""
        return self.flow(t_hot, t_cold, ledger)

    def leg(self, balance: Balance, ledger: Ledger) -> Leg:
        """Return the heat flow through all `count` items, between the balance's temperatures."""
        t_hot, t_cold = balance.temperatures[self.warm_end or self.cold], balance.temperatures[self.cold]
        if not self.given("count"):
            return Leg(self, self.flow_in(balance, t_hot, t_cold, ledger), t_hot, t_cold)
        one = self.flow_in(balance, t_hot, t_cold, ledger if ledger is SILENT else _OneItemLedger(ledger))
        return Leg(self, _times_count(one, self.count, ledger), t_hot, t_cold)

    # The review

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        """Return the path's results. With several segments, they are those of the coldest segment."""
        flow = balance.legs[self.name][0].flow
        return {"heat_W": flow.heat} | flow.figures

    def review(self, balance: Balance) -> None:
        for leg in balance.legs[self.name]:
            leg.path.check_ends(leg.t_hot, leg.t_cold)

    def review_in_time(self, balance: Balance) -> None:
        for leg in balance.legs[self.name]:
            leg.path.check_ends(np.maximum(leg.t_hot, leg.t_cold), np.minimum(leg.t_hot, leg.t_cold))

    def advise(self, balance: Balance) -> None:
        for leg in balance.legs[self.name]:
            leg.path.advise_on(leg, balance)

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        """Raise if the model does not hold at these temperatures, and warn if the model is doubtful there."""

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        """Warn where the design of this leg is doubtful."""

    def live_tests(self, leg: Leg) -> Iterator[tuple[str, Real]]:
        """Yield the conditions that a report's formulas must test again after an edit, each with its description."""
        yield from ()

    # The studies of a report

    def ranked_fields(self) -> Sequence[str]:
        """Return the fields that a sensitivity ranking moves a little, where a design has no tolerances."""
        return [field for field in self.specs() if field != "count"]


class Link(Path):
    """A path between two stages."""

    hot: Annotated[str, Reference("The stage on the warm side")]

    @property
    def warm_end(self) -> str:
        return self.hot

    def ties(self) -> Sequence[tuple[str, str]]:
        return [(segment.hot, segment.cold) for segment in self.segments()]

    def review(self, balance: Balance) -> None:
        self._check_directions(balance)
        super().review(balance)

    def _check_directions(self, balance: Balance) -> None:
        """Raise or warn if the side named hot is the colder, in any segment."""
        message = "hot: {} is at {:.6g} K, below the {:.6g} K of {}. Swap hot and cold."
        for segment in self.segments():
            t_hot, t_cold = balance.temperatures[segment.hot], balance.temperatures[segment.cold]
            if not (balance.is_solved(segment.hot) or balance.is_solved(segment.cold)):
                require(t_hot >= t_cold, message, shown(segment.hot), t_hot, t_cold, shown(segment.cold))
            warn_if(t_hot < t_cold * (1 - 1e-7), _REVERSED, t_hot, t_cold)

    def live_tests(self, leg: Leg) -> Iterator[tuple[str, Real]]:
        yield "the hot side is the warmer", leg.t_hot >= leg.t_cold


def degraded(modes: dict[str, Real], degradation: Real, ledger: Ledger, other: Real | None = None) -> HeatFlow:
    """Return the heat flow of a path that passes on all that it takes in. Degradation does not apply to `other`."""
    modes = {mode: heat * degradation for mode, heat in modes.items()}
    if other is not None:
        modes["other"] = other
    if len(modes) == 1:
        heat = ledger.total("Heat", list(modes.values()), "W", "× degradation")
        return HeatFlow(heat, heat, dict.fromkeys(modes, heat), {})
    for mode in modes:
        if mode != "other":
            modes[mode] = ledger.step(_LABELS[mode], modes[mode], "W", "× degradation")
    heat = ledger.total("Heat", list(modes.values()), "W", "sum of the modes")
    return HeatFlow(heat, heat, modes, {})


def scatter_of(tables: Sequence[SolidProperty], legs: Sequence[Leg]) -> dict[str, UncertainInput]:
    """Return the range of a path's `scatter`, from its least certain material and leg. A user's table has no range."""
    factors = [table.spread_between(leg.t_hot, leg.t_cold) for table in tables if table.spread > 1 for leg in legs]
    factor = reduce(np.maximum, factors, 1.0)
    names = " and ".join(dict.fromkeys(table.name for table in tables if table.spread > 1))
    return {"scatter": UncertainInput(f"the data for {names}", 1.0, 1 / factor, factor)} if factors else {}


class _OneItemLedger(Ledger):
    """A ledger that passes steps on, and labels each heat as the heat of one item."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def step(self, label: str, value: Real, unit: str, equation: str = "", source: str = "") -> Real:
        return self._ledger.step("Heat of one" if label == "Heat" else label, value, unit, equation, source)

    def solved(self, label: str, compute: Callable[[], Real], unit: str, equation: str = "", source: str = "") -> Real:
        return self._ledger.solved("Heat of one" if label == "Heat" else label, compute, unit, equation, source)


def _times_count(one: HeatFlow, count: Real, ledger: Ledger) -> HeatFlow:
    """Return the flow of `count` items. Heats and masses add up; temperatures and sizes do not."""
    heat = ledger.step("Heat", count * one.heat, "W", "count × heat of one")

    def of_all(value: Real) -> Real:
        if value is None:
            return None
        return heat if value is one.heat else count * value

    figures = {key: count * value if key.endswith(("_W", "_kg")) else value for key, value in one.figures.items()}
    modes = {mode: of_all(value) for mode, value in one.modes.items()}
    return HeatFlow(heat, of_all(one.drawn), modes, figures, of_all(one.self_vented))
