"""The heat balance in time: Σ m·c(T)·dT/dt = net heat − cooling, for every stage whose temperature is free.

An unknown with no heat capacity, such as a vent flow or a skin, is given a lag of a small fraction of a second. Each
derivative then costs one evaluation of the network, and the stiff integrator is not slowed by the lag.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from cryosheet.core.constants import HOUR
from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.unknowns import Residual, State, Unknown
from cryosheet.design.solving.network import COLDEST, DIFFERENCE_STEP, HOTTEST, Network
from cryosheet.design.solving.newton import close_balances
from cryosheet.errors import RangeError

FOREVER = 1e10  # s: three centuries, by which all has settled
HEAT_IN, COOLED, VENTED = _TALLIES = tuple(Unknown("total", "", what, "J") for what in ("in", "cooled", "vented"))
"""Sums over the stages whose temperature moves: the net heat in, and the heat that coolers and vapour take."""
_TOLERANCE = 1e-6  # of each step, relative
_LAGGED_SLACK = 100  # an unknown with no inertia carries no error forward, and may be noisy from an inner solve
_DUMMY = Unknown("total", "", "dummy", "")
"""A dummy variable, ln(t + _DUMMY_TIME), which never settles.

BDF takes its iteration to have failed unless each correction is smaller than the last, so it stalls once all that it
corrects is rounding. (LSODA, for its part, may never notice that a balanced state is stiff.)
"""
_DUMMY_TIME, _FIRST_STEP = 10.0, 0.01  # s
_DUMMY_SIZE = 100.0  # the scale of the dummy variable in the error control
_MASSLESS, _LAG = 1e-6, 1e-3  # J/K and s
_MOST_STEPS = 20_000
_LOG_LIMITS = np.log([COLDEST / 10, HOTTEST * 10])  # for trial points

Event = Callable[[State], float]
"""An event function, which is positive until the end is reached."""
Progress = Callable[[float], object]
"""A callback that is given the hours simulated so far, after every step."""


class Process:
    """Something that changes with time besides the temperatures, such as a bath's liquid. It must work on arrays."""

    def stores(self) -> Mapping[Unknown, float]:
        """Return the variables that this process integrates, each with its typical size. A vent may be among them."""
        return {}

    def act(self, balance: Balance) -> None:
        """Change the balance's `cooling` or `vents`, before the stages' net heats are read."""

    def rates(self, balance: Balance) -> Mapping[Unknown, Real]:
        """Return the rate of change of each store, per second. A store that is left out stays constant."""
        return {}


@dataclass(frozen=True)
class History:
    """`states` has each value at each of the `seconds`. `end` names the end that was reached, if any was."""

    network: Network
    processes: Sequence[Process]
    seconds: Array
    states: dict[Unknown, Array]
    end: str | None

    @property
    def last(self) -> dict[Unknown, float]:
        return {unknown: float(values[-1]) for unknown, values in self.states.items()}

    @cached_property
    def balance(self) -> Balance:
        """The balance at all moments at once, with an array in place of every number that changes."""
        with np.errstate(all="ignore"):
            return balance_at(self.network, self.processes, self.states)

    def at_rows(self, rows: Any) -> "History":
        states = {unknown: values[rows] for unknown, values in self.states.items()}
        return History(self.network, self.processes, self.seconds[rows], states, self.end)


def balance_at(network: Network, processes: Sequence[Process], state: State) -> Balance:
    balance = network.balance(state)
    for process in processes:
        process.act(balance)
    return balance


def integrate(
    network: Network,
    start: State,
    processes: Sequence[Process] = (),
    ends: Mapping[str, Event] | None = None,
    span: tuple[float, float] = (0.0, FOREVER),
    progress: Progress | None = None,
) -> History:
    """Follow a design through a `span` of seconds, or until the first of its `ends` is reached.

    `start` holds the network's unknowns and the processes' stores. It may also hold the temperature of a stage that
    is otherwise held, which is then free.
    """
    from scipy.integrate import BDF

    system = _System(network, processes, dict.fromkeys(_TALLIES, 0.0) | dict(start) | {_DUMMY: 0.0})

    def reached(values: Array) -> str | None:
        state = system.state(values)
        return next((name for name, end in (ends or {}).items() if end(state) <= 0), None)

    with np.errstate(all="ignore"):
        times, rows = [0.0], [system.first_values()]
        end = reached(rows[0])
        # The clock starts from zero, so that the first and shortest steps are not lost in rounding.
        length = span[1] - span[0]
        solver = BDF(
            system.rates,
            0.0,
            rows[0],
            length,
            rtol=_TOLERANCE,
            atol=system.tolerances,
            jac=system.jacobian,
            first_step=min(_FIRST_STEP, length) or None,
        )
        while end is None and solver.status == "running" and solver.t_bound > 0:
            solver.step()
            if solver.status == "failed" or len(times) > 2 * _MOST_STEPS or not np.isfinite(solver.y).all():
                raise RangeError(f"the simulation cannot be followed beyond {(span[0] + times[-1]) / HOUR:.4g} h.")
            interpolate, time = solver.dense_output(), solver.t
            if reached(solver.y):
                time = _event_time(lambda t: reached(interpolate(t)) is not None, solver.t_old, time)  # noqa: B023
                end = reached(interpolate(time)) or reached(solver.y)
            times += [(times[-1] + time) / 2, time]
            rows += list(interpolate(times[-2:]).T)
            if progress:
                progress((span[0] + time) / HOUR)
    return History(network, processes, span[0] + np.array(times), system.state(np.transpose(rows)), end)


def _event_time(is_past: Callable[[float], bool], before: float, after: float) -> float:
    """Find an event by bisection. The result is just past the event, so that the next span starts beyond it."""
    for _ in range(40):
        middle = (before + after) / 2
        before, after = (before, middle) if is_past(middle) else (middle, after)
    return after


class _System:
    """The differential equations. The integrator sees temperatures as logarithms, which keeps them positive.

    `free` are the stages whose temperature moves, and `lagged` are the network's other unknowns. `unknowns` are all
    that have no heat capacity: `close_balances` solves these at the start, through `residuals`, as it does a network.
    """

    def __init__(self, network: Network, processes: Sequence[Process], start: dict[Unknown, Real]) -> None:
        self.network, self.processes, self.start, self.design = network, processes, start, network.design
        stores = {unknown: size for process in processes for unknown, size in process.stores().items()}
        self.free = {
            unknown: stage
            for stage in self.design.stages.values()
            if (unknown := stage.temperature_unknown) in start and unknown not in stores
        }
        self.lagged = [u for u in network.unknowns if u not in self.free and u not in stores]
        self.unknowns = [*self.lagged, *(u for u, stage in self.free.items() if not stage.thermal_mass.total)]
        self.keys = [*self.free, *self.lagged, *stores, *_TALLIES, _DUMMY]
        self.is_log = np.array([key.unit == "K" and key not in stores for key in self.keys])
        heats = [abs(start[unknown]) for unknown in self.lagged if unknown.unit != "K"]
        # A tally is left out of the error control: it is as good as the temperatures that it is worked from.
        sizes = dict.fromkeys(self.lagged, max([1e-3, *heats])) | stores | dict.fromkeys(_TALLIES, 1e30)
        sizes[_DUMMY] = _DUMMY_SIZE
        self.sizes = np.where(self.is_log, 1.0, [sizes.get(key, 1.0) for key in self.keys])
        self.tolerances = _TOLERANCE * self.sizes * [_LAGGED_SLACK if k in self.lagged else 1 for k in self.keys]

    def state(self, values: Array) -> dict[Unknown, Real]:
        linear = values.copy()
        linear[self.is_log] = np.exp(np.clip(values[self.is_log], *_LOG_LIMITS))
        return dict(zip(self.keys, linear.tolist() if linear.ndim == 1 else linear, strict=True))

    def first_values(self) -> Array:
        start = self.start | dict(close_balances(cast(Network, self), self.start, None))
        values = np.array([start[key] for key in self.keys], dtype=float)
        return np.where(self.is_log, np.log(values), values)

    def residuals(self, state: State) -> list[Residual]:
        """Return the residuals of the unknowns that have no heat capacity, with all else as at the start."""
        balance = balance_at(self.network, self.processes, self.start | dict(state))
        return [self._residual(unknown, balance) for unknown in self.unknowns]

    def rates(self, time: float, values: Array) -> Array:
        state = self.state(values)
        balance = balance_at(self.network, self.processes, state)
        found: dict[Unknown, Real] = dict.fromkeys(_TALLIES, 0.0) | {_DUMMY: 1 / (time + _DUMMY_TIME)}
        for unknown, stage in self.free.items():
            name, temperature = stage.name, state[unknown]
            brought = sum(balance.gains[name]) - sum(balance.losses[name])
            cooled, vented = balance.cooling.get(name, 0.0), balance.vapour_cooling().get(name, 0.0)
            capacity = stage.thermal_mass.heat_capacity(temperature) if stage.thermal_mass.total else _MASSLESS
            found[unknown] = (brought - cooled - vented) / (capacity * temperature)
            for tally, heat in zip(_TALLIES, (brought, cooled, vented), strict=True):
                found[tally] = found[tally] + heat
        for unknown in self.lagged:
            inertia = _MASSLESS * state[unknown] if unknown.unit == "K" else _LAG
            found[unknown] = self._residual(unknown, balance).imbalance / inertia
        for process in self.processes:
            found |= process.rates(balance)
        rates = np.empty(values.shape)
        for row, key in enumerate(self.keys):
            rates[row] = found.get(key, 0.0)
        return rates

    def jacobian(self, time: float, values: Array) -> Array:
        """Return the Jacobian by finite differences, all in one evaluation on arrays. No rate depends on a tally."""
        count = self.keys.index(_TALLIES[0])
        steps = DIFFERENCE_STEP * np.where(self.is_log, 1.0, np.maximum(self.sizes, np.abs(values)))[:count]
        rates = self.rates(time, values[:, None] + np.eye(len(values), count + 1, 1) * np.append(0, steps))
        return np.hstack([(rates[:, 1:] - rates[:, :1]) / steps, np.zeros((len(values), len(values) - count))])

    def _residual(self, unknown: Unknown, balance: Balance) -> Residual:
        if unknown in self.free:
            return Residual.of(balance.terms(unknown.name))
        return self.network.owners[unknown].residual(unknown, balance)
