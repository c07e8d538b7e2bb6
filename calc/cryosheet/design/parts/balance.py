"""What parts see of the design around them, and what they hand back: the terms of the heat balance."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np

from cryosheet.core.numeric import Real, at_least
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.results import Figures


class Assembly(Protocol):
    """A design, as far as its parts may know it. `parts` are as typed; the others have been placed."""

    @property
    def parts(self) -> Mapping[str, Sequence[Any]]: ...

    @property
    def heading(self) -> Any: ...

    @property
    def stages(self) -> Mapping[str, Any]: ...

    @property
    def paths(self) -> Sequence[Any]: ...


class Unknown(NamedTuple):
    """A value that the solver finds for one part: a temperature in "K", or a heat in "W" that is never negative."""

    section: str
    name: str
    quantity: str = "temperature"
    unit: str = "K"


State = Mapping[Unknown, Real]
WhenSealed = Callable[[str, Real], Callable[[Real], Real]]


class Residual(NamedTuple):
    """The heat `left` over in an unknown's balance, which falls as the unknown rises, and all that is `passing`."""

    left: Real
    passing: Real

    @staticmethod
    def of(terms: Sequence[Real]) -> "Residual":
        return Residual(sum(terms), sum(map(abs, terms)))


class Passage(NamedTuple):
    """A part that a bath's vent stream passes, from the temperature of one stage to that of the same or another.

    One with no `effectiveness` works out its own exchange, and leaves the outcome in the balance's `carried`.
    """

    name: str
    bath: str
    enters: str
    leaves: str
    effectiveness: Real

    @property
    def has_length(self) -> bool:
        return self.enters != self.leaves


Streams = Mapping[str, Sequence[Passage]]
"""For each bath whose vapour is put to use, what it passes, in turn."""


class Flow(NamedTuple):
    """`heat` reaches the cold side, by `modes`. `drawn` leaves the warm one, or is None where nothing does.

    `figures` are further results. `self_vented` is heat whose boil-off leaves through this path, and cools no other.
    """

    heat: Real
    drawn: Real | None
    modes: dict[str, Real]
    figures: Figures
    self_vented: Real = None


class Leg(NamedTuple):
    """A path, or one of its segments, with its flow and the temperatures that it spans."""

    path: Any
    flow: Flow
    t_hot: Real
    t_cold: Real


@dataclass
class Balance:
    """The heat balance at one state, filled in as it is worked: by the stages, then the paths, then the budget.

    `uptakes` give the watts that a bath's vent stream has taken up by the time it is at a temperature. `gains` and
    `losses` list the heat that paths bring to and take from each stage, and `cooling` what machines take.
    `sealed` names the baths whose vents are shut. `when_sealed` shuts one more, given the joules that it is to take in,
    and gives the seconds in which it takes in any share of them. It is for numbers only.
    `for_margins` lets a part leave out a costly figure that none of its requirements limits.
    `carried` has the watts that a stream holds as it leaves a passage, by the passage's `name` and `leaves`.
    """

    design: Assembly
    state: State
    streams: Streams
    when_sealed: WhenSealed | None = None
    sealed: Collection[str] = ()
    for_margins: bool = False
    temperatures: dict[str, Real] = field(default_factory=dict)
    conditions: dict[str, Any] = field(default_factory=dict)
    uptakes: dict[str, Callable[[Real], Real]] = field(default_factory=dict)
    legs: dict[str, list[Leg]] = field(default_factory=dict)
    gains: dict[str, list[Real]] = field(default_factory=dict)
    losses: dict[str, list[Real]] = field(default_factory=dict)
    self_vented: dict[str, list[Real]] = field(default_factory=dict)
    cooling: dict[str, Real] = field(default_factory=dict)
    carried: dict[tuple[str, str], Real] = field(default_factory=dict)
    figures: dict[str, Figures] = field(default_factory=dict)
    _vapour_cooling: dict[str, Real] | None = None

    def solved(self, unknown: Unknown, label: str, ledger: Ledger) -> Real:
        return ledger.solved(label, lambda: self.state[unknown], unknown.unit, "closes the heat balance")

    def is_solved(self, stage: str) -> bool:
        return Unknown("stage", stage) in self.state

    def is_vapour_cooled(self, stage: str) -> bool:
        passages = (passage for passed in self.streams.values() for passage in passed)
        return any(p.enters == stage != p.bath and p.effectiveness is not None for p in passages)

    def terms(self, stage: str) -> list[Real]:
        """Every heat into a stage, and as negative numbers every heat out of it. For numbers only."""
        taken = self.vapour_cooling().get(stage, 0.0) + self.cooling.get(stage, 0.0)
        return [*self.gains[stage], *[-loss for loss in self.losses[stage]], -taken]

    def uses_vapour_of(self, bath: str) -> bool:
        """Whether the bath's vapour cools anything, which sealing it would end."""
        return bath in self.streams or bath in self.self_vented

    def heat_taken_in(self, bath: str) -> Real:
        """Its net heat, kept above zero so that an energy can be divided by it. For numbers only."""
        return at_least(sum(self.terms(bath)), 1e-30)

    def hold_vapour_cooling(self, taken: dict[str, Real] | None) -> None:
        """Fix what the vent streams take; or with None have it worked out again, after the vent flows have changed."""
        self._vapour_cooling = taken

    def vapour_cooling(self) -> dict[str, Real]:
        """The heat that vent streams take from each stage. For numbers only."""
        if self._vapour_cooling is None:
            taken = self._vapour_cooling = {}
            for bath, passed in self.streams.items():
                uptake = self.uptakes[bath]
                # From a vessel that is still cooling down, the vapour sets out warm.
                held = uptake(self.temperatures[bath]) if self.is_solved(bath) else 0.0
                for passage in passed:
                    if passage.effectiveness is None:
                        held = self.carried[passage.name, passage.leaves]
                        continue
                    # Gas that enters a neck is first brought to the temperature of its cold end, at that stage's cost.
                    entering = leaving = uptake(self.temperatures[passage.enters])
                    if passage.enters != bath:
                        taken[passage.enters] = taken.get(passage.enters, 0.0) + passage.effectiveness * (
                            entering - held
                        )
                    if passage.has_length:
                        leaving = np.maximum(uptake(self.temperatures[passage.leaves]), entering)
                    held = held + passage.effectiveness * (leaving - held)
        return self._vapour_cooling
