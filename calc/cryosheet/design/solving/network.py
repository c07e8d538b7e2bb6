"""The heat balance of a design at given values of its unknowns: on numbers, on samples or on cells."""

from collections.abc import Collection, Mapping
from functools import cached_property
from typing import cast

import numpy as np

from cryosheet.core.numeric import Real, at_least
from cryosheet.design.model import Design
from cryosheet.design.parts.balance import Balance, WhenSealed
from cryosheet.design.parts.cooler import Refrigerator
from cryosheet.design.parts.forced_stream import StreamFlow
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.paths.base import LIGHT, Path
from cryosheet.design.parts.streams import Passage
from cryosheet.design.parts.unknowns import Residual, State, Unknown

COLDEST, HOTTEST = 0.001, 3000.0  # K: the range in which every solver looks for a temperature
DIFFERENCE_STEP = 1e-7  # relative, for a Jacobian by finite differences
TOLERANCE = 1e-11  # the imbalance that counts as closed, as a fraction of the heat that passes through a balance
ROUNDING = 1e-14  # the relative change of an unknown that is lost in rounding error
_NUMBERS_AT_ONCE = 4_000_000
_MOST_SAMPLES_AT_ONCE = 4096


class Network:
    """A design's unknowns, and the residuals of its heat balances at any values of them.

    `order` has a rough temperature for each stage in K. It is the first guess, and it sets the order in which vapour
    passes the stages. The baths that are `sealed` vent nothing.
    """

    def __init__(self, design: Design, order: Mapping[str, float], sealed: Collection[str] = ()) -> None:
        self.design, self.order, self.sealed = design, order, sealed
        self.routes: dict[str, list[Passage]] = {}
        for passage in sorted(design.passages, key=lambda passage: (order[passage.enters], passage.has_length)):
            if passage.bath not in sealed:
                self.routes.setdefault(passage.bath, []).append(passage)
        self.start: dict[Unknown, float] = {}
        self.owners: dict[Unknown, Part] = {}
        for _, part in design.resolved_parts:
            for unknown, guess in part.unknowns(order, self.routes).items():
                self.start[unknown], self.owners[unknown] = guess, part
        self.unknowns = sorted(self.start, key=lambda unknown: unknown.unit)
        self._last_legs: dict[Path, tuple[object, object, Leg]] = {}
        self._last_flows: dict[str, StreamFlow] = {}

    @cached_property
    def _segments(self) -> list[tuple[Path, bool]]:
        """Each segment of each path, and whether it is simple: its heat depends only on its two end temperatures."""
        has_own = {unknown.name for unknown in self.unknowns if unknown.section == "path"}
        return [
            (segment, not (path.name in has_own or path.passages()))
            for path in self.design.paths
            for segment in path.segments()
        ]

    @cached_property
    def _refrigerators(self) -> list[Refrigerator]:
        return [cast(Refrigerator, part) for _, part in self.design.resolved_parts if Refrigerator in part.roles]

    @cached_property
    def _vents(self) -> list[Unknown]:
        """The unknown heat that drives each bath's flow of vapour."""
        return [u for u in self.unknowns if u.section == "stage" and u.unit == "W" and u.name in self.routes]

    @cached_property
    def explicit_vents(self) -> list[Unknown]:
        """The vent flows that need no iteration: vapour that cools only shields follows from its bath's heat."""
        if any(passage.has_length or passage.enters in self.routes for passage in self.design.passages):
            return []
        return self._vents

    @property
    def is_light(self) -> bool:
        """Whether every path is cheap enough for the solver that works on plain floats."""
        return all(segment.workload <= LIGHT for segment, _ in self._segments)

    @cached_property
    def samples_at_once(self) -> int:
        """The number of samples to solve together, chosen so that memory stays bounded however large the design."""
        count = len(self.unknowns)
        each = (count + 1) * (4 * count + sum(segment.workload for segment, _ in self._segments))
        return max(1, min(_NUMBERS_AT_ONCE // each, _MOST_SAMPLES_AT_ONCE))

    def first_state(self) -> State:
        """Return the first guess. A neck's vent flow starts from the heat that the simple paths bring to its bath."""
        vents = {} if self.explicit_vents else {unknown.name: unknown for unknown in self._vents}
        state: dict[Unknown, Real] = dict(self.start)
        if vents:
            balance = Balance(self.design, self.start, self.routes, None, self.sealed)
            for name, stage in self.design.stages.items():
                balance.temperatures[name] = stage.condition(balance, SILENT)
            for path, is_simple in self._segments:
                if is_simple and path.cold in vents:
                    state[vents[path.cold]] += at_least(self._leg(path, balance).flow.heat, 0.0)
        return state

    def balance(self, state: State, ledger: Ledger = SILENT, when_sealed: WhenSealed | None = None) -> Balance:
        """Work out every path's heat at a state. For a cool-down, the state may also override a held temperature."""
        balance = Balance(self.design, state, self.routes, when_sealed, self.sealed, forced_flows=self._last_flows)
        temperatures, gains, losses = balance.temperatures, balance.gains, balance.losses
        for name, stage in self.design.stages.items():
            ledger.section("conditions", name)
            temperatures[name], gains[name], losses[name] = stage.condition(balance, ledger), [], []
            if ledger is SILENT and stage.temperature_unknown in state:
                temperatures[name] = state[stage.temperature_unknown]
        for path, is_simple in self._segments:
            if ledger is not SILENT:
                ledger.section("path", self._title(path))
            leg = self._leg(path, balance) if is_simple and ledger is SILENT else path.leg(balance, ledger)
            balance.legs.setdefault(path.name, []).append(leg)
            flow = leg.flow
            gains[path.cold].append(flow.heat)
            if flow.drawn is not None:
                losses[path.warm_end or path.cold].append(flow.drawn)
            if flow.self_vented is not None:
                balance.self_vented.setdefault(path.cold, []).append(flow.self_vented)
        if ledger is SILENT:
            for part in self._refrigerators:
                for name, heat in part.heat_removed(balance).items():
                    balance.cooling[name] = balance.cooling.get(name, 0.0) + heat
        return balance

    def residuals(self, state: State) -> list[Residual]:
        balance = self.balance(state)
        return [self.owners[unknown].residual(unknown, balance) for unknown in self.unknowns]

    def _leg(self, path: Path, balance: Balance) -> Leg:
        """Return a path's heat flow, from a cache if both of its temperatures are the same objects as last time."""
        t_hot, t_cold = balance.temperatures[path.warm_end or path.cold], balance.temperatures[path.cold]
        last = self._last_legs.get(path)
        if last is None or last[0] is not t_hot or last[1] is not t_cold:
            last = self._last_legs[path] = t_hot, t_cold, path.leg(balance, SILENT)
        return last[2]

    def _title(self, segment: Path) -> str:
        is_whole = segment in self.design.paths
        return segment.name if is_whole else f"{segment.name}, {segment.warm_end} to {segment.cold}"


def rough_temperatures(design: Design) -> dict[str, float]:
    """Return a first guess in K for each stage. A stage that no part can guess gets the mean of its neighbours."""
    known = {name: t for _, part in design.resolved_parts for name, t in part.rough_temperatures().items()}
    rows = {name: row for row, name in enumerate(name for name in design.stages if name not in known)}
    if not rows:
        return known
    # The faint pull to the overall mean settles a stage that only vapour cools.
    matrix = 1e-9 * np.eye(len(rows))
    right_side = np.full(len(rows), 1e-9 * (sum(known.values()) / len(known) if known else 300.0))
    for name, other in dict.fromkeys(pair for a, b in design.ties for pair in ((a, b), (b, a))):
        if name in rows:
            matrix[rows[name], rows[name]] += 1
            if other in rows:
                matrix[rows[name], rows[other]] = -1
            else:
                right_side[rows[name]] += known[other]
    found = right_side / matrix[0] if len(rows) == 1 else np.linalg.solve(matrix, right_side)
    return known | dict(zip(rows, found.tolist(), strict=True))
