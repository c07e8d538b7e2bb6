"""What a cool-down and a warm-up share: the stages go from one set of temperatures towards another."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cryosheet.core.cautions import Level
from cryosheet.core.constants import HOUR
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.path_roles import stated_walls
from cryosheet.design.parts.unknowns import State
from cryosheet.design.problems import Finding
from cryosheet.design.review.findings import Review
from cryosheet.design.review.solution import Solution
from cryosheet.design.scenarios.base import ROWS, Request, Simulation, flux_notes, network_in_time
from cryosheet.design.scenarios.cryogen import BathPhase
from cryosheet.design.scenarios.trajectory import Trajectory, stage_temperature
from cryosheet.design.scenarios.until import Until
from cryosheet.design.solving.network import Network
from cryosheet.design.solving.time_integration import FOREVER, Event, History, Process, balance_at, integrate
from cryosheet.errors import InputError, RangeError, listed, shown

COOLING, WARMING = -1, 1  # the sign of the change in temperature
_RUNAWAY = 1.16  # just short of where the data for solids end, as a multiple of the warmest temperature given
_ARRIVED, _RAN_AWAY = "arrived", "ran away"  # the names of two ends of a run


@dataclass(frozen=True, kw_only=True)
class Transient:
    """A cool-down or a warm-up. `direction` is COOLING or WARMING.

    `moving` are the stages whose temperature may change, and `phases` has the first phase of each bath. Where `until`
    names no end, each moving stage must reach its range in `default_ranges`, in K, and `default_end` says so in words.
    """

    scenario: str
    title: str
    direction: int
    solution: Solution
    moving: Sequence[str]
    start: State
    phases: Sequence[BathPhase]
    until: Until
    default_ranges: Mapping[str, tuple[float, float]]
    default_end: str
    processes: Sequence[Process] = ()

    def run(self, request: Request, notes: Sequence[str], findings: Sequence[Finding] = ()) -> Simulation:
        self._check_request()
        # Check the start first, so that a curve which stops short of it is refused before any time is spent.
        self._review([balance_at(self._network, [*self.processes, *self.phases], self.start)])
        trajectory = Trajectory(self.solution, self.moving, self.phases, self._integrate(request))
        hours, outcome = self._outcome(trajectory.spans[-1])
        if hours == math.inf:
            trajectory = trajectory.until_settled()
        figures, drawn = trajectory.figures(), trajectory.downsampled(ROWS)
        return Simulation(
            scenario=self.scenario,
            title=self.title,
            solution=self.solution,
            hours=hours,
            outcome=outcome,
            times=drawn.seconds / HOUR,
            curves=drawn.curves(),
            figures=figures,
            totals=trajectory.energy_balance(figures),
            findings=[*findings, *self._fixed_walls(), *self._review([span.balance for span in drawn.spans])],
            notes=notes,
        )

    @cached_property
    def _network(self) -> Network:
        return network_in_time(self.solution)

    def _temperature(self, name: str, state: State) -> Real:
        return stage_temperature(self.solution, name, state)

    def _check_request(self) -> None:
        design = self.solution.design
        missing = InputError(
            f"mass: is needed for a {self.title.lower()}. Give material with mass, or masses; mass = 0 neglects it."
        )
        without_mass = (name for name in self.moving if design.stages[name].thermal_mass.total is None)
        faults = [str(design.located("stage", name, missing)) for name in without_mass]
        for name, wanted in self.until.temperatures.items():
            now = self._temperature(name, self.start)
            if name not in self.moving:
                faults.append(f"until: {shown(name)} is held at {now:.4g} K throughout. Name a stage that is not.")
            elif self.direction * (wanted - now) < 0:
                side = "above" if self.direction > 0 else "below"
                faults.append(f"until: {shown(name)} starts at {now:.4g} K. Give a temperature {side} that.")
        if faults:
            raise InputError(listed(faults))

    # The run and its end

    def _integrate(self, request: Request) -> list[History]:
        """Return a history for each span of time in which no bath changes its phase."""
        phases = {phase.event: phase for phase in self.phases}
        spans, state, seconds = [], self.start, 0.0
        while True:
            processes, ends = [*self.processes, *phases.values()], self._ends(phases)
            span = integrate(self._network, state, processes, ends, (seconds, self.until.seconds), request.progress)
            spans.append(span)
            if span.end not in phases:
                return spans
            phases[span.end] = phases[span.end].next_phase()
            state, seconds = phases[span.end].first_state(span.last), float(span.seconds[-1])

    def _ends(self, phases: Mapping[str, BathPhase]) -> dict[str, Event]:
        """Return the events that end a span in which the baths are in these phases. The first listed wins a tie."""
        ends: dict[str, Event] = {}
        # The default end waits for each bath to reach its last phase. A run for a given time has no other end.
        has_default_end = self.until == Until({}) and all(phase.is_final for phase in phases.values())
        if self.until.temperatures or has_default_end:
            ends[_ARRIVED] = lambda state: max(self._kelvins_to_go(state).values())
        ends |= {event: phase.remaining for event, phase in phases.items()}
        ends[_RAN_AWAY] = lambda state: self._hottest_allowed - max(self._temperature(n, state) for n in self.moving)
        return ends

    @cached_property
    def _hottest_allowed(self) -> float:
        """The temperature in K beyond which a stage is taken to grow hotter without end."""
        steady = self.solution.budget.balance.temperatures.values()
        at_start = (self._temperature(name, self.start) for name in self.moving)
        return _RUNAWAY * max(*steady, *at_start, self.solution.design.heading.ambient)

    def _kelvins_to_go(self, state: State) -> dict[str, float]:
        """Return how far each stage that has a goal still has to go. Zero or less means that it has arrived."""
        if wanted := self.until.temperatures:
            return {name: self.direction * (t - self._temperature(name, state)) for name, t in wanted.items()}
        now = {name: self._temperature(name, state) for name in self.default_ranges}
        return {name: max(low - now[name], now[name] - high) for name, (low, high) in self.default_ranges.items()}

    def _outcome(self, last_span: History) -> tuple[float, str]:
        """Return the hours that the run takes, which are infinite if it never arrives, and a sentence that says so."""
        hours, wanted = float(last_span.seconds[-1] / HOUR), self.until.temperatures
        final = {name: self._temperature(name, last_span.last) for name in self.moving}
        if last_span.end == _RAN_AWAY:
            hottest = max(final, key=lambda name: final[name])
            raise RangeError(
                f"{shown(hottest)} grows ever hotter, past {final[hottest]:.0f} K, since its loads stay on. "
                "Give an earlier end, or take away the loads that would be switched off."
            )
        goal = " and ".join(f"{name} reaches {t:.4g} K" for name, t in wanted.items()) or self.default_end
        if last_span.end == _ARRIVED and hours == 0:
            return hours, f"No time is counted: from the first moment, {goal}."
        if last_span.end == _ARRIVED:
            return hours, f"It takes {hours:.4g} h until {goal}."
        not_arrived = [name for name, kelvins in self._kelvins_to_go(last_span.last).items() if kelvins > 0]
        if self.until.seconds < FOREVER:
            before = "".join(f", before {name} reaches {wanted[name]:.4g} K" for name in not_arrived if name in wanted)
            return hours, f"The run ends after {hours:.4g} h{before}."
        places = ", ".join(f"{name} settles at {final[name]:.4g} K" for name in not_arrived or final)
        return math.inf, f"The end is never reached: {places}. The run was to go on until {goal}."

    # Findings

    def _fixed_walls(self) -> Iterator[Finding]:
        for wall in stated_walls(self.solution.design.paths):
            if wall.warm_end is None and wall.wall_area is not None and wall.cold in self.moving:
                yield Finding(
                    f"path {shown(wall.name)}",
                    "fixed-flux-in-time",
                    f"Its flux stays as given however warm {shown(wall.cold)} is, but the heat through a real wall "
                    "falls to zero as the two sides near one temperature.",
                    'Give a wall as kind = "mli" with its flux and its hot stage. If this is no wall, give is_wall = '
                    "false.",
                    Level.LIKELY_FAULT,
                )

    def _review(self, balances: Sequence[Balance]) -> list[Finding]:
        review = Review(self.solution.design)
        try:
            with np.errstate(all="ignore"):
                for balance in balances:
                    review.in_time(balance)
        except InputError as error:
            raise error.at(self.title.lower()) from None
        # A caution quotes the first moment at which it applies, and each span would repeat it with other figures.
        # So the first of its findings is kept, at the place in the list of the last.
        first: dict[tuple[str, str], Finding] = {}
        for finding in review.findings()[0]:
            key = finding.place, finding.rule
            first[key] = first.pop(key, finding)
        return list(first.values())


def is_free(solution: Solution, name: str) -> bool:
    """Whether a stage's temperature can change: the stage is solved, or is a bath."""
    return solution.budget.balance.is_solved(name) or name in solution.design.baths


def room_temperature(solution: Solution) -> float:
    """Return the temperature of the held stage that is nearest the ambient temperature."""
    steady, ambient = solution.budget.balance, solution.design.heading.ambient
    held = [t for name, t in steady.temperatures.items() if not is_free(solution, name)]
    return float(min(held, key=lambda t: abs(t - ambient), default=ambient))


def shared_notes(solution: Solution, moving: Sequence[str]) -> Iterator[str]:
    yield "Each stage is at one temperature. Paths hold no heat: add the mass of supports and blankets to their stages."
    yield "Fixed loads and currents stay on throughout, and each vacuum keeps its pressure."
    yield from flux_notes(solution)
    held = {name: t for name, t in solution.budget.balance.temperatures.items() if name not in moving}
    if held:
        yield f"Held throughout: {', '.join(f'{name} at {t:.4g} K' for name, t in held.items())}."
