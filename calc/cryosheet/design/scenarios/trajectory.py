"""The course of a cool-down or a warm-up, and the curves and figures that are read from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from cryosheet.core.constants import HOUR, LITRES_PER_M3
from cryosheet.core.numeric import Array, Indices, Real
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.parts.unknowns import State, Unknown
from cryosheet.design.review.solution import Solution
from cryosheet.design.scenarios.cryogen import BathPhase
from cryosheet.design.solving.time_integration import COOLED, HEAT_IN, VENTED, History

SETTLED, NEAR = 1e-3, 1e-2  # the distance from a stage's last temperature, as a share of that temperature
_FEWEST_ROWS = 20  # in each span, after downsampling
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
class Trajectory:
    """A finished run. Each of its `spans` is a time in which no bath changes its phase.

    `moving` are the stages whose temperature may change, and `first_phases` has the phase in which each bath began.
    """

    solution: Solution
    moving: Sequence[str]
    first_phases: Sequence[BathPhase]
    spans: Sequence[History]

    @property
    def seconds(self) -> Array:
        return np.concatenate([span.seconds for span in self.spans])

    def until_settled(self) -> Self:
        """Return the run without the long tail in which every stage is within SETTLED of its last temperature."""
        last = self.spans[-1]
        settled = max(_settling_time(last.seconds, self._temperatures_in(last, name), SETTLED) for name in self.moving)
        return replace(self, spans=[*self.spans[:-1], last.at_rows(slice(last.seconds.searchsorted(settled) + 1))])

    def downsampled(self, rows: int) -> Self:
        """Return the run with about so many rows, which are chosen to draw its temperatures well."""
        spans, rows_each = [], max(rows // len(self.spans), _FEWEST_ROWS)
        for span in self.spans:
            curves = [self._temperatures_in(span, name) for name in self.moving]
            spans.append(span.at_rows(_downsample_indices(span.seconds, curves, rows_each)))
        return replace(self, spans=spans)

    def curves(self) -> dict[str, dict[str, Array]]:
        """Return the curves of each stage by their keys, with a value at each of the `seconds`."""
        curves = {name: {"temperature_K": self._temperatures(name)} for name in self.moving}
        for name in self.moving:
            if name in self.spans[0].balance.cooling:
                cooling = [_on_every_row(span, span.balance.cooling[name]) for span in self.spans]
                curves[name]["cooler_W"] = np.concatenate(cooling)
        for phase in self.first_phases:
            if phase.full:
                curves[phase.bath.name]["liquid_L"] = self._litres(phase.held, phase.bath.saturation.density)
            curves[phase.bath.name]["cryogen_used_L"] = self._litres(phase.used, phase.source.density)
        return curves

    def figures(self) -> dict[str, Figures]:
        """Return the results of each stage."""
        figures = {name: self._stage_figures(name) for name in self.moving}
        for phase in self.first_phases:
            figures[phase.bath.name] |= self._bath_figures(phase)
        return figures

    def energy_balance(self, figures: Mapping[str, Figures]) -> Figures:
        """Return the totals. Heats are integrated in time and stored heat is read from enthalpies, as a check."""
        changes = [own["stored_heat_change_J"] for own in figures.values()]
        stored, moved = sum(changes), sum(map(abs, changes))
        if not moved:
            return {}
        last = self.spans[-1].last
        imbalance = last[HEAT_IN] - last[COOLED] - last[VENTED] - stored
        return {
            "stored_heat_change_J": stored,
            "heat_in_J": last[HEAT_IN],
            "taken_by_coolers_J": last[COOLED],
            "taken_by_cryogen_J": last[VENTED],
            "energy_imbalance_percent": round(100 * abs(imbalance) / moved, 4),
        }

    def _stage_figures(self, name: str) -> Figures:
        temperatures = self._temperatures(name)
        stored_heat = self.solution.design.stages[name].thermal_mass.stored_heat
        return {
            "start_temperature_K": temperatures[0],
            "end_temperature_K": temperatures[-1],
            "hours_to_within_1_percent": _settling_time(self.seconds, temperatures, NEAR) / HOUR,
            "stored_heat_change_J": stored_heat(temperatures[-1]) - stored_heat(temperatures[0]),
        }

    def _bath_figures(self, phase: BathPhase) -> Figures:
        """Return the cryogen that a bath used, and the hours at which each of its phases ended, from this phase on."""
        kg = self.spans[-1].last[phase.used]
        figures = {"cryogen_used_L": kg / phase.source.density * LITRES_PER_M3, "cryogen_used_kg": kg}
        for span in self.spans:
            if span.end == phase.event:
                if phase.milestone:
                    figures[phase.milestone] = span.seconds[-1] / HOUR
                phase = phase.next_phase()
        return figures

    def _temperatures(self, name: str) -> Array:
        return np.concatenate([self._temperatures_in(span, name) for span in self.spans])

    def _temperatures_in(self, span: History, name: str) -> Array:
        return _on_every_row(span, stage_temperature(self.solution, name, span.states))

    def _litres(self, store: Unknown, density: float) -> Array:
        kg = np.concatenate([span.states[store] for span in self.spans])
        return np.maximum(kg, 0) / density * LITRES_PER_M3


def stage_temperature(solution: Solution, name: str, state: State) -> Real:
    """Return a stage's temperature in K in a state. A stage that is not in the state is at its steady temperature."""
    return state.get(Unknown("stage", name), solution.budget.balance.temperatures[name])


def _on_every_row(span: History, value: Real) -> Array:
    """Return a value for each moment of a span, even if the value is constant."""
    return np.broadcast_to(value, span.seconds.shape)


def _downsample_indices(times: Array, curves: Sequence[Array], count: int) -> Indices:
    """Return the indices of about `count` rows, spread evenly along the drawn curves, with the first and the last."""
    # A chart may have a linear or a logarithmic axis. Each move from row to row is a share of its axis's range.
    axes = [times, *curves, *(np.log(curve) for curve in curves if curve.min() > 0)]
    moves = np.array([np.abs(np.diff(axis)) / (np.ptp(axis) + 1e-6 * np.abs(axis).max() + 1e-300) for axis in axes])
    # The distance along the curves counts the move in time, and the largest move on any axis.
    distance = np.append(0, np.cumsum(moves[0] + moves.max(0, initial=0)))
    evenly_spaced = np.linspace(0, distance[-1], count)[:-1]
    return np.union1d(distance.searchsorted(evenly_spaced), [len(times) - 1])


def _settling_time(seconds: Array, temperatures: Array, share: float) -> float:
    """Return the time from which a temperature stays within this share of its last value."""
    away = np.abs(temperatures / temperatures[-1] - 1)
    outside = np.flatnonzero(away > share)
    if not outside.size:
        return float(seconds[0])
    crossing = [outside[-1] + 1, outside[-1]]
    return float(np.interp(share, away[crossing], seconds[crossing]))
