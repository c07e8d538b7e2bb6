"""Streams of fluid that cool the stages which they pass. The vapour that a bath vents is one kind."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from cryosheet.core.numeric import Real
from cryosheet.design.parts.unknowns import State, Unknown


class Stream(Protocol):
    """What the heat balance needs from any flowing coolant."""

    def heat_taken(self, temperatures: Mapping[str, Real], state: State) -> dict[str, Real]:
        """Return the watts that the stream takes from each stage, at these stage temperatures. For numbers only."""


class Passage(NamedTuple):
    """A part that a bath's vapour passes, from the stage where the vapour `enters` to the stage where it `leaves`.

    A shield is entered and left at the same stage. A passage with no `effectiveness` works out its own heat exchange,
    and records the result in `VentStream.carried`.
    """

    name: str
    bath: str
    enters: str
    leaves: str
    effectiveness: Real

    @property
    def has_length(self) -> bool:
        return self.enters != self.leaves


VentRoutes = Mapping[str, Sequence[Passage]]
"""For each bath whose vapour cools something, the parts that the vapour passes, in order."""


@dataclass
class VentStream:
    """The vapour that leaves a bath.

    `uptake` gives the watts that the vapour has absorbed by the time it reaches a temperature. `carried` holds the
    watts in the vapour as it leaves a passage, by the passage's `name` and `leaves`.
    """

    bath: str
    route: Sequence[Passage]
    uptake: Callable[[Real], Real]
    carried: dict[tuple[str, str], Real] = field(default_factory=dict)

    def heat_taken(self, temperatures: Mapping[str, Real], state: State) -> dict[str, Real]:
        taken: dict[str, Real] = {}
        # From a vessel that is still cooling down, the vapour sets out warm.
        is_cooling_down = self.route and Unknown("stage", self.bath) in state
        absorbed = self.uptake(temperatures[self.bath]) if is_cooling_down else 0.0
        for passage in self.route:
            if passage.effectiveness is None:
                absorbed = self.carried[passage.name, passage.leaves]
                continue
            # Gas that enters a neck is first brought to the temperature of its cold end, at that stage's cost.
            entering = leaving = self.uptake(temperatures[passage.enters])
            if passage.enters != self.bath:
                taken[passage.enters] = taken.get(passage.enters, 0.0) + passage.effectiveness * (entering - absorbed)
            if passage.has_length:
                leaving = np.maximum(self.uptake(temperatures[passage.leaves]), entering)
            absorbed = absorbed + passage.effectiveness * (leaving - absorbed)
        return taken
