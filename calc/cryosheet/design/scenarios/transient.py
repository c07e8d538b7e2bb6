"""What a cool-down and a warm-up share: the stages go from one set of temperatures towards another."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cryosheet.core.cautions import Level
from cryosheet.core.constants import HOUR, LITRES_PER_M3
from cryosheet.core.numeric import Array, Indices, Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.path_roles import stated_walls
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.parts.unknowns import State, Unknown
from cryosheet.design.problems import Finding
from cryosheet.design.review.findings import Review
from cryosheet.design.review.solution import Solution
from cryosheet.design.scenarios.base import ROWS, Request, Simulation, flux_notes, network_in_time
from cryosheet.design.scenarios.cryogen import BathPhase
from cryosheet.design.scenarios.until import Until
from cryosheet.design.solving.network import Network
from cryosheet.design.solving.time_integration import (
    COOLED,
    FOREVER,
    HEAT_IN,
    VENTED,
    History,
    Process,
    balance_at,
    integrate,
)
from cryosheet.errors import InputError, RangeError, listed, shown

COOLING, WARMING = -1, 1  # the sign of the change in temperature
SETTLED, NEAR = 1e-3, 1e-2  # the distance from a stage's last temperature, as a share of that temperature
_RUNAWAY = 1.16  # just short of where the data for solids end, as a multiple of the warmest temperature given
_ARRIVED, _RAN_AWAY = "arrived", "ran away"
declare_results(
    Better.LESS,
    start_temperature_K=("At the start", "K"),
    end_temperature_K=("At the end", "K"),
    hours_to_within_1_percent=("Within 1% of that after", "h"),
    stored_heat_change_J=("Change in stored heat", "J"),
    cryogen_used_L=("Cryogen used", "L"),
    cryogen_used_kg=("Cryogen used, by mass", "kg"),
    hours_to_hold_liquid=("Holds liquid after", "h"),
    hours_to_full=("Full after", "h"),
    heat_in_J=("Net heat that came in", "J"),
    taken_by_coolers_J=("Taken by coolers", "J"),
    taken_by_cryogen_J=("Taken by vapour and transferred liquid", "J"),
    energy_imbalance_percent=("Energy not accounted for", "%"),
)
declare_results(Better.MORE, liquid_L=("Liquid held", "L"), hours_to_empty=("Empty after", "h"))


@dataclass(frozen=True)
class Transient:
    """A cool-down or a warm-up. `direction` is COOLING or WARMING.

    `moving` are the stages whose temperature may change. Where `until` names no end, each moving stage must reach its
    range in `default_ranges`, in K, and `default_end` says so in words.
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
        spans = list(self._spans(request))
        end = spans[-1].end
        is_timed = end is None and self.until.seconds < FOREVER
        hours = float(spans[-1].seconds[-1] / HOUR) if end == _ARRIVED or is_timed else math.inf
        settled = {name: self._temperature(name, spans[-1].last) for name in self.moving}
        if hours == math.inf and end is None:
            spans[-1] = self._until_settled(spans[-1])
        if end == _RAN_AWAY:
            hottest = max(settled, key=settled.__getitem__)
            raise RangeError(
                f"{shown(hottest)} grows ever hotter, past {settled[hottest]:.0f} K, since its loads stay on. "
                "Give an earlier end, or take away the loads that would be switched off."
            )
        figures = self._figures(spans)
        shown_spans = [self._downsampled(span, max(ROWS // len(spans), 20)) for span in spans]
        return Simulation(
            scenario=self.scenario,
            title=self.title,
            solution=self.solution,
            hours=hours,
            outcome=self._outcome(hours, is_timed, settled),
            times=np.concatenate([span.seconds for span in shown_spans]) / HOUR,
            curves=self._curves(shown_spans),
            figures=figures,
            totals=_energy_balance(spans[-1].last, figures),
            findings=[*findings, *self._fixed_walls(), *self._review([span.balance for span in shown_spans])],
            notes=notes,
        )

    @cached_property
    def _network(self) -> Network:
        return network_in_time(self.solution)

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

    def _temperature(self, name: str, state: State) -> Real:
        """Return a stage's temperature in a state. A stage that is not in the state is at its steady temperature."""
        return state.get(Unknown("stage", name), self.solution.budget.balance.temperatures[name])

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

    def _distance(self, state: State) -> float:
        """Return the kelvins that the slowest stage has still to go."""
        if wanted := self.until.temperatures:
            return max(self.direction * (t - self._temperature(name, state)) for name, t in wanted.items())
        now = {name: self._temperature(name, state) for name in self.default_ranges}
        return max(max(low - now[name], now[name] - high) for name, (low, high) in self.default_ranges.items())

    def _spans(self, request: Request) -> Iterator[History]:
        """Yield a history for each span of time in which no bath changes its phase."""
        phases, state, seconds = {phase.event: phase for phase in self.phases}, self.start, 0.0
        steady = self.solution.budget.balance.temperatures
        given = (*steady.values(), *(self._temperature(name, state) for name in self.moving))
        hottest = _RUNAWAY * max(*given, self.solution.design.heading.ambient)
        while True:
            ends: dict[str, Any] = {event: phase.remaining for event, phase in phases.items()}
            ends[_RAN_AWAY] = lambda now: hottest - max(self._temperature(name, now) for name in self.moving)
            has_default_end = self.until == Until({}) and all(phase.is_final for phase in phases.values())
            if self.until.temperatures or has_default_end:
                ends = {_ARRIVED: self._distance} | ends
            processes = [*self.processes, *phases.values()]
            span = integrate(self._network, state, processes, ends, (seconds, self.until.seconds), request.progress)
            yield span
            if span.end not in phases:
                return
            phases[span.end] = phases[span.end].next_phase()
            state, seconds = phases[span.end].first_state(span.last), float(span.seconds[-1])

    def _until_settled(self, span: History) -> History:
        times = [_settling_time(span.seconds, self._temperatures(name, [span]), SETTLED) for name in self.moving]
        return span.at_rows(slice(span.seconds.searchsorted(max(times)) + 1))

    def _temperatures(self, name: str, spans: Sequence[History]) -> Array:
        return _concatenated(spans, [self._temperature(name, span.states) for span in spans])

    def _downsampled(self, span: History, rows: int) -> History:
        curves = [self._temperatures(name, [span]) for name in self.moving]
        return span.at_rows(_downsample_indices(span.seconds, curves, rows))

    def _review(self, balances: Sequence[Balance]) -> list[Finding]:
        review = Review(self.solution.design)
        try:
            with np.errstate(all="ignore"):
                for balance in balances:
                    review.in_time(balance)
        except InputError as error:
            raise error.at(self.title.lower()) from None
        # A caution quotes the first moment at which it applies, and each span would repeat it with other figures.
        first: dict[tuple[str, str], Finding] = {}
        for finding in review.findings()[0]:
            key = finding.place, finding.rule
            first[key] = first.pop(key, finding)
        return list(first.values())

    def _curves(self, spans: Sequence[History]) -> dict[str, dict[str, Array]]:
        def litres(store: Unknown, density: float) -> Array:
            return np.maximum(np.concatenate([span.states[store] for span in spans]), 0) / density * LITRES_PER_M3

        curves = {name: {"temperature_K": self._temperatures(name, spans)} for name in self.moving}
        for name in self.moving:
            if name in spans[0].balance.cooling:
                curves[name]["cooler_W"] = _concatenated(spans, [span.balance.cooling[name] for span in spans])
        for phase in self.phases:
            if phase.full:
                curves[phase.bath.name]["liquid_L"] = litres(phase.held, phase.bath.saturation.density)
            curves[phase.bath.name]["cryogen_used_L"] = litres(phase.used, phase.source.density)
        return curves

    def _figures(self, spans: Sequence[History]) -> dict[str, Figures]:
        seconds = np.concatenate([span.seconds for span in spans])
        figures: dict[str, Figures] = {}
        for name in self.moving:
            temperatures = self._temperatures(name, spans)
            stored_heat = self.solution.design.stages[name].thermal_mass.stored_heat
            figures[name] = {
                "start_temperature_K": temperatures[0],
                "end_temperature_K": temperatures[-1],
                "hours_to_within_1_percent": _settling_time(seconds, temperatures, NEAR) / HOUR,
                "stored_heat_change_J": stored_heat(temperatures[-1]) - stored_heat(temperatures[0]),
            }
        for phase in self.phases:
            own, kg = figures[phase.bath.name], spans[-1].last[phase.used]
            own |= {"cryogen_used_L": kg / phase.source.density * LITRES_PER_M3, "cryogen_used_kg": kg}
            for span in spans:
                if span.end == phase.event:
                    if phase.milestone:
                        own[phase.milestone] = span.seconds[-1] / HOUR
                    phase = phase.next_phase()
        return figures

    def _outcome(self, hours: float, is_timed: bool, settled: Mapping[str, float]) -> str:
        wanted = self.until.temperatures
        short = [name for name, t in wanted.items() if self.direction * (t - settled[name]) > 0]
        if is_timed:
            before = "".join(f", before {name} reaches {wanted[name]:.4g} K" for name in short)
            return f"The run ends after {hours:.4g} h{before}."
        end = " and ".join(f"{name} reaches {t:.4g} K" for name, t in wanted.items()) or self.default_end
        if hours == 0:
            return f"No time is counted: from the first moment, {end}."
        if hours < math.inf:
            return f"It takes {hours:.4g} h until {end}."
        short += [n for n, (low, high) in self.default_ranges.items() if not wanted and not low <= settled[n] <= high]
        places = ", ".join(f"{name} settles at {settled[name]:.4g} K" for name in short or settled)
        return f"The end is never reached: {places}. The run was to go on until {end}."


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


def _concatenated(spans: Sequence[History], values: Sequence[Any]) -> Array:
    return np.concatenate([np.broadcast_to(v, span.seconds.shape) for span, v in zip(spans, values, strict=True)])


def _downsample_indices(times: Array, curves: Sequence[Array], count: int) -> Indices:
    """Return the indices of about `count` rows, spread evenly along the drawn curves, with the first and the last."""
    drawn = [times, *curves, *(np.log(curve) for curve in curves if curve.min() > 0)]
    moves = np.array([np.abs(np.diff(v)) / (np.ptp(v) + 1e-6 * np.abs(v).max() + 1e-300) for v in drawn])
    distance = np.append(0, np.cumsum(moves[0] + moves.max(0, initial=0)))
    return np.union1d(distance.searchsorted(np.linspace(0, distance[-1], count)[:-1]), [len(times) - 1])


def _settling_time(seconds: Array, temperatures: Array, share: float) -> float:
    """Return the time from which a temperature stays within this share of its last value."""
    away = np.abs(temperatures / temperatures[-1] - 1)
    outside = np.flatnonzero(away > share)
    if not outside.size:
        return float(seconds[0])
    crossing = [outside[-1] + 1, outside[-1]]
    return float(np.interp(share, away[crossing], seconds[crossing]))


def _energy_balance(last: State, figures: Mapping[str, Figures]) -> Figures:
    """Return the energy balance. Heats are integrated in time and stored heat is read from enthalpies, as a check."""
    changes = [own["stored_heat_change_J"] for own in figures.values()]
    stored, moved = sum(changes), sum(map(abs, changes))
    if not moved:
        return {}
    imbalance = last[HEAT_IN] - last[COOLED] - last[VENTED] - stored
    return {
        "stored_heat_change_J": stored,
        "heat_in_J": last[HEAT_IN],
        "taken_by_coolers_J": last[COOLED],
        "taken_by_cryogen_J": last[VENTED],
        "energy_imbalance_percent": round(100 * abs(imbalance) / moved, 4),
    }
