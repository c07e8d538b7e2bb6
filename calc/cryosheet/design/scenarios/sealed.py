"""The vents are shut: the pressure rises to the relief, while shields warm on their own mass."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cryosheet.core.constants import DAY, HOUR
from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.parts.unknowns import State, Unknown
from cryosheet.design.review.findings import Review
from cryosheet.design.review.solution import Solution
from cryosheet.design.scenarios.base import ROWS, Request, Simulation, flux_notes, network_in_time
from cryosheet.design.scenarios.pressure_rise import PressureRise, duration, read_time_limit
from cryosheet.design.solving.network import Network
from cryosheet.design.solving.newton import close_balances
from cryosheet.design.solving.sealing import HeatHistory
from cryosheet.design.solving.time_integration import FOREVER, History, Process, balance_at, integrate
from cryosheet.errors import InputError, shown
from cryosheet.physics.stratified import SAFE_SHARE

declare_results(
    Better.LESS,
    end_pressure_Pa=("Pressure at the end", "Pa"),
    start_heat_W=("Net heat at the start", "W"),
    end_heat_W=("Net heat at the end", "W"),
)


@dataclass(frozen=True)
class HeatCounter(Process):
    """Counts the joules that a sealed bath takes in. A well-mixed bath reaches its relief pressure at `needed` J."""

    bath: str
    needed: float

    @property
    def joules(self) -> Unknown:
        return Unknown("stage", self.bath, "taken in", "J")

    def heat(self, balance: Balance) -> Real:
        return balance.heat_taken_in(self.bath)

    def stores(self) -> Mapping[Unknown, float]:
        return {self.joules: self.needed}

    def rates(self, balance: Balance) -> Mapping[Unknown, Real]:
        return {self.joules: self.heat(balance)}

    def clock(self, history: History) -> HeatHistory:
        heats = np.broadcast_to(self.heat(history.balance), history.seconds.shape)
        return HeatHistory(history.seconds, heats, np.maximum.accumulate(history.states[self.joules]))


def sealed(solution: Solution, request: Request) -> Simulation:
    baths = [bath for bath in solution.design.baths.values() if bath.relief_pressure is not None]
    if not baths:
        raise InputError(
            'no bath has a relief_pressure. Give a bath one, such as "0.5 barg", with its volume or tank_volume and '
            "its fill."
        )
    limit = read_time_limit(solution, request)
    network = network_in_time(solution, [bath.name for bath in baths])
    counters = [HeatCounter(bath.name, float(bath.tank.mixed_energy(bath.relief_pressure))) for bath in baths]
    start = {unknown: solution.state[unknown] for unknown in network.unknowns} | {c.joules: 0.0 for c in counters}
    history = _history(solution, network, start, counters, request)
    rises = {}
    for bath, counter in zip(baths, counters, strict=True):
        tank = bath.tank_heated_from_above(np.ravel(bath.share_from_above(history.balance))[0])
        rises[bath.name] = PressureRise(tank, bath.relief_pressure, counter.clock(history))
    first = min(rises, key=lambda name: rises[name].seconds)
    seconds = min(rises[first].seconds, limit)
    times = np.linspace(0, seconds if seconds < FOREVER else DAY, ROWS)
    states = {unknown: np.interp(times, history.seconds, values) for unknown, values in history.states.items()}
    with np.errstate(all="ignore"):
        balance = balance_at(network, counters, states)
    curves = {name: {"temperature_K": t} for name, t in balance.temperatures.items() if np.ptp(t) > 1e-4 * np.max(t)}
    figures: dict[str, Figures] = {}
    for counter in counters:
        rise, heat = rises[counter.bath], np.broadcast_to(sum(balance.terms(counter.bath)), times.shape)
        curves = {counter.bath: rise.curves(times) | {"net_heat_W": heat}} | curves
        figures[counter.bath] = _figures(rise, curves[counter.bath])
    for name in (name for name in curves if name not in rises):
        warming = curves[name]["temperature_K"]
        figures[name] = {"start_temperature_K": float(warming[0]), "end_temperature_K": float(warming[-1])}
    review = Review(solution.design)
    review.in_time(balance)
    return Simulation(
        scenario="sealed",
        title="Sealed tank",
        solution=solution,
        hours=seconds / HOUR if seconds < FOREVER else math.inf,
        outcome=_outcome(first, rises[first], limit, figures[first]),
        times=times / HOUR,
        curves=curves,
        figures=figures,
        findings=review.findings()[0],
        notes=list(_notes(solution, baths)),
    )


def _history(
    solution: Solution, network: Network, start: State, counters: Sequence[HeatCounter], request: Request
) -> History:
    """Follow the design until every bath would have vented even if well mixed. With no mass to warm, heat is steady."""
    steady, stages = solution.budget.balance, solution.design.stages.values()
    loses_cooling = any(steady.uses_vapour_of(c.bath) for c in counters)
    if loses_cooling and any(stage.thermal_mass.total and steady.is_solved(stage.name) for stage in stages):
        ends = {"all vent": lambda state: max(1 - state[c.joules] / c.needed for c in counters)}
        return integrate(network, start, counters, ends, progress=request.progress)
    closed, seconds = close_balances(network, start, None), np.array([0, FOREVER])
    balance = network.balance(closed)
    states = {unknown: np.full(2, value) for unknown, value in closed.items()}
    return History(network, counters, seconds, states | {c.joules: c.heat(balance) * seconds for c in counters}, None)


def _figures(rise: PressureRise, curves: Mapping[str, Array]) -> Figures:
    return {
        "stratified_days_to_vent": rise.seconds / DAY,
        "safe_days_to_vent": SAFE_SHARE * rise.seconds / DAY,
        "sealed_days_to_vent": rise.mixed_seconds / DAY,
        "end_pressure_Pa": float(curves["pressure_Pa"][-1]),
        "start_heat_W": float(curves["net_heat_W"][0]),
        "end_heat_W": float(curves["net_heat_W"][-1]),
    }


def _outcome(bath: str, rise: PressureRise, limit: float, figures: Figures) -> str:
    if rise.seconds == math.inf:
        return f"{shown(bath)} takes in too little heat ever to reach its relief pressure."
    vents = (
        f"vents after {duration(rise.seconds)} by the best estimate. The safe bound is "
        f"{duration(SAFE_SHARE * rise.seconds)}, and a well-mixed tank would last {duration(rise.mixed_seconds)}."
    )
    if limit < rise.seconds:
        return f"After {duration(limit)}, {shown(bath)} is at {figures['end_pressure_Pa']:.0f} Pa. It {vents}"
    return f"{shown(bath)} {vents}"


def _notes(solution: Solution, baths: Sequence[LiquidStage]) -> Iterator[str]:
    yield (
        "From the steady state, every bath that has a relief_pressure is sealed, and its vapour cools nothing. Coolers "
        "and other baths go on as they were."
    )
    yield (
        "A tank stands still and stratifies as a sphere would, with the heat of its necks and leads in the vapour. Its "
        "wall holds no heat."
    )
    yield "Its paths go on seeing its first temperature, which shortens the times."
    yield from flux_notes(solution)
    if len(baths) > 1:
        yield "A bath's times are those while the others stay sealed too."
