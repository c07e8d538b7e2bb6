"""The heat balance of a whole design, and what a part may see of the design around it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from cryosheet.core.numeric import Real, at_least
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.liquid_role import LiquidStage, SaturatedLiquid, SealedHeat
from cryosheet.design.parts.results import Figures
from cryosheet.design.parts.streams import Stream, VentRoutes, VentStream
from cryosheet.design.parts.unknowns import State, Unknown
from cryosheet.design.parts.wall_role import WallPath

WhenSealed = Callable[[str, Real], SealedHeat]
"""A function that seals a bath, given the bath's name and the joules that it is to take in. For numbers only."""


class DesignView(Protocol):
    """A design as its parts see it. `parts` are as typed; the other members have their references resolved."""

    @property
    def parts(self) -> Mapping[str, Sequence[Any]]: ...

    @property
    def heading(self) -> Any: ...

    @property
    def stages(self) -> Mapping[str, Any]: ...

    @property
    def paths(self) -> Sequence[Any]: ...

    @property
    def baths(self) -> Mapping[str, LiquidStage]: ...

    @property
    def walls(self) -> Mapping[str, WallPath]: ...


@dataclass
class Balance:
    """The heat balance at one state. The stages fill it in first, then the paths, then the budget."""

    design: DesignView
    state: State
    routes: VentRoutes
    when_sealed: WhenSealed | None = None
    sealed: Collection[str] = ()
    """The baths whose vents are shut."""
    for_margins: bool = False
    """Whether a part may leave out a costly figure that none of its requirements limits."""
    temperatures: dict[str, Real] = field(default_factory=dict)
    conditions: dict[str, SaturatedLiquid] = field(default_factory=dict)
    """The liquid of each bath."""
    streams: dict[str, Stream] = field(default_factory=dict)
    """The coolants whose heat follows from the stages' temperatures. `vents` are those that baths give off."""
    vents: dict[str, VentStream] = field(default_factory=dict)
    forced_flows: dict[str, Any] = field(default_factory=dict)
    """A cache of the last flow of each `[[stream]]`."""
    legs: dict[str, list[Leg]] = field(default_factory=dict)
    gains: dict[str, list[Real]] = field(default_factory=dict)
    """The watts that each path brings to a stage. `losses` are the watts that each path takes away."""
    losses: dict[str, list[Real]] = field(default_factory=dict)
    self_vented: dict[str, list[Real]] = field(default_factory=dict)
    cooling: dict[str, Real] = field(default_factory=dict)
    """The watts that machines take from each stage."""
    figures: dict[str, Figures] = field(default_factory=dict)
    _vapour_cooling: dict[str, Real] | None = None

    def solved(self, unknown: Unknown, label: str, ledger: Ledger) -> Real:
        """Return the value of an unknown, and record it in the ledger."""
        return ledger.solved(label, lambda: self.state[unknown], unknown.unit, "closes the heat balance")

    def is_solved(self, stage: str) -> bool:
        """Whether the stage's temperature is an unknown, and not held."""
        return Unknown("stage", stage) in self.state

    def is_vapour_cooled(self, stage: str) -> bool:
        passages = (passage for passed in self.routes.values() for passage in passed)
        return any(p.enters == stage != p.bath and p.effectiveness is not None for p in passages)

    def terms(self, stage: str) -> list[Real]:
        """Return each heat into a stage in W, and each heat out of the stage as a negative number. For numbers only."""
        taken = self.vapour_cooling().get(stage, 0.0) + self.cooling.get(stage, 0.0)
        return [*self.gains[stage], *[-loss for loss in self.losses[stage]], -taken]

    def uses_vapour_of(self, bath: str) -> bool:
        """Whether the bath's vapour cools any part. Sealing the bath would end that cooling."""
        return bath in self.routes or bath in self.self_vented

    def heat_taken_in(self, bath: str) -> Real:
        """Return the bath's net heat in W, kept above zero for use as a divisor. For numbers only."""
        return at_least(sum(self.terms(bath)), 1e-30)

    def hold_vapour_cooling(self, taken: dict[str, Real] | None) -> None:
        """Fix the watts that the vent streams take from each stage. None clears the cache, for new vent flows."""
        self._vapour_cooling = taken

    def vapour_cooling(self) -> dict[str, Real]:
        """Return the watts that all the streams together take from each stage. For numbers only."""
        if self._vapour_cooling is None:
            taken = self._vapour_cooling = {}
            for stream in self.streams.values():
                for stage, heat in stream.heat_taken(self.temperatures, self.state).items():
                    taken[stage] = taken.get(stage, 0.0) + heat
        return self._vapour_cooling
