"""The heat balance in time: Σ m·c(T)·dT/dt = net heat − cooling, for every stage whose temperature is free.

SciPy's BDF method integrates five groups of variables:

- The temperatures of the free stages. A stage with no mass is given a tiny heat capacity.
- The network's other unknowns, such as a vent flow or a skin's temperature. Their balances should close at every
  moment. They are instead "lagged": each follows its balance within a small fraction of a second. A derivative then
  costs one evaluation of the network and no inner solve, and a stiff integrator is not slowed by so short a lag.
- The stores of each `Process`, such as the liquid in a bath.
- Three tallies of energy, for a check of the energy balance.
- One dummy variable that never settles. BDF takes its iteration to have failed unless each correction is smaller than
  the last, so it would stall once all that it corrects is rounding. (LSODA may not see that such a state is stiff.)
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cryosheet.core.constants import HOUR
from cryosheet.core.numeric import Array, Indices, Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.unknowns import Residual, State, Unknown
from cryosheet.design.solving.network import COLDEST, DIFFERENCE_STEP, HOTTEST, Network
from cryosheet.design.solving.newton import Equations, close_balances
from cryosheet.errors import RangeError

FOREVER = 1e10  # s: three centuries, by which all has settled
HEAT_IN, COOLED, VENTED = _TALLIES = tuple(Unknown("total", "", what, "J") for what in ("in", "cooled", "vented"))
"""Sums over the stages whose temperature moves: the net heat in, and the heat that coolers and vapour take."""
_DUMMY = Unknown("total", "", "dummy", "")  # grows as ln(t + _DUMMY_TIME)
_DUMMY_TIME = 10.0  # s
_TOLERANCE = 1e-6  # of each step, relative
_LAGGED_SLACK = 100  # times the tolerance: a lagged unknown carries no error forward, and an inner solve makes it noisy
_TINY_CAPACITY = 1e-6  # J/K, for a temperature that has no mass
_HEAT_LAG = 1e-3  # s, for a heat that is an unknown
_FIRST_STEP = 0.01  # s
_MOST_STEPS = 20_000
_LOG_LIMITS = np.log([COLDEST / 10, HOTTEST * 10])  # keep the temperatures of BDF's trial points finite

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

    def at_rows(self, rows: slice | Indices) -> "History":
        states = {unknown: values[rows] for unknown, values in self.states.items()}
        return History(self.network, self.processes, self.seconds[rows], states, self.end)


def balance_at(network: Network, processes: Sequence[Process], state: State) -> Balance:
    """Return the network's balance at a state, as the processes change it."""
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
    start = dict.fromkeys([*_TALLIES, _DUMMY], 0.0) | dict(start)
    system = _System(network, processes, start)

    def end_reached(values: Array) -> str | None:
        state = system.state(values)
        return next((name for name, event in (ends or {}).items() if event(state) <= 0), None)

    # The clock starts from zero, so that the first and shortest steps are not lost in rounding.
    offset, duration = span[0], span[1] - span[0]
    with np.errstate(all="ignore"):
        times, rows = [0.0], [system.values(system.with_massless_balanced(start))]
        end = end_reached(rows[0])
        solver = _bdf_solver(system, rows[0], duration)
        while end is None and solver.status == "running" and duration > 0:
            solver.step()
            if solver.status == "failed" or len(times) > 2 * _MOST_STEPS or not np.isfinite(solver.y).all():
                raise RangeError(f"the simulation cannot be followed beyond {(offset + times[-1]) / HOUR:.4g} h.")
            values_at, time = solver.dense_output(), solver.t
            if end_reached(solver.y):
                time = _event_time(end_reached, values_at, solver.t_old, solver.t)
                end = end_reached(values_at(time)) or end_reached(solver.y)
            # Each step gives two rows, at its middle and its end, so that straight lines between rows follow the curve.
            times += [(times[-1] + time) / 2, time]
            rows += list(values_at(times[-2:]).T)
            if progress:
                progress((offset + time) / HOUR)
    return History(network, processes, offset + np.array(times), system.state(np.transpose(rows)), end)


def _bdf_solver(system: "_System", values: Array, duration: float) -> Any:
    from scipy.integrate import BDF

    tolerances = [_TOLERANCE * variable.scale * variable.slack for variable in system.variables.values()]
    first_step = min(_FIRST_STEP, duration) or None
    return BDF(
        system.rates,
        0.0,
        values,
        duration,
        rtol=_TOLERANCE,
        atol=tolerances,
        jac=system.jacobian,
        first_step=first_step,
    )


def _event_time(
    end_reached: Callable[[Array], str | None], values_at: Callable[[float], Array], before: float, after: float
) -> float:
    """Find an event by bisection. Unlike SciPy's, the result is always past the event, as the next span needs."""
    for _ in range(40):
        middle = (before + after) / 2
        before, after = (before, middle) if end_reached(values_at(middle)) else (middle, after)
    return after


class _Variable(NamedTuple):
    """How the integrator treats one variable. Its absolute tolerance is _TOLERANCE × `scale` × `slack`.

    A temperature `is_log`: the integrator sees its logarithm, which keeps the temperature positive.
    """

    scale: float = 1.0
    slack: float = 1.0
    is_log: bool = False


class _System:
    """The differential equations. The integrator's `values` have a row for each of the `variables`."""

    def __init__(self, network: Network, processes: Sequence[Process], start: State) -> None:
        self.network, self.processes = network, processes
        stores = {unknown: size for process in processes for unknown, size in process.stores().items()}
        stages = {stage.temperature_unknown: stage for stage in network.design.stages.values()}
        self.free = {unknown: stage for unknown, stage in stages.items() if unknown in start and unknown not in stores}
        self.lagged = [unknown for unknown in network.unknowns if unknown not in self.free and unknown not in stores]

        typical_heat = max([1e-3, *(abs(start[unknown]) for unknown in self.lagged if unknown.unit != "K")])
        lagged_heat = _Variable(typical_heat, _LAGGED_SLACK)
        lagged_temperature = _Variable(slack=_LAGGED_SLACK, is_log=True)
        self.variables = {
            **dict.fromkeys(self.free, _Variable(is_log=True)),
            **{unknown: lagged_temperature if unknown.unit == "K" else lagged_heat for unknown in self.lagged},
            **{unknown: _Variable(size) for unknown, size in stores.items()},
            # A tally is left out of the error control: it is as good as the temperatures that it is worked from.
            **dict.fromkeys(_TALLIES, _Variable(scale=1e30)),
            _DUMMY: _Variable(scale=100.0),
        }
        self._is_log = np.array([variable.is_log for variable in self.variables.values()])
        self._scales = np.array([variable.scale for variable in self.variables.values()])

    def values(self, state: State) -> Array:
        linear = np.array([state[unknown] for unknown in self.variables], dtype=float)
        return np.where(self._is_log, np.log(linear), linear)

    def state(self, values: Array) -> dict[Unknown, Real]:
        linear = values.copy()
        linear[self._is_log] = np.exp(np.clip(values[self._is_log], *_LOG_LIMITS))
        return dict(zip(self.variables, linear.tolist() if linear.ndim == 1 else linear, strict=True))

    def with_massless_balanced(self, start: State) -> State:
        """Return the start with the balances closed of all that has no heat capacity, since that responds at once."""
        massless = [*self.lagged, *(unknown for unknown, stage in self.free.items() if not stage.thermal_mass.total)]

        def residuals(state: State) -> list[Residual]:
            balance = balance_at(self.network, self.processes, {**start, **state})
            return [self._residual(unknown, balance) for unknown in massless]

        return {**start, **close_balances(Equations(self.network.design, massless, residuals), start, None)}

    def rates(self, time: float, values: Array) -> Array:
        """Return the rate of change of the values, per second. For a temperature that is d(ln T)/dt = (dT/dt)/T."""
        state = self.state(values)
        balance = balance_at(self.network, self.processes, state)
        found: dict[Unknown, Real] = dict.fromkeys(_TALLIES, 0.0) | {_DUMMY: 1 / (time + _DUMMY_TIME)}
        for unknown, stage in self.free.items():
            name, temperature = stage.name, state[unknown]
            heat_in = sum(balance.gains[name]) - sum(balance.losses[name])
            cooled, vented = balance.cooling.get(name, 0.0), balance.vapour_cooling().get(name, 0.0)
            capacity = stage.thermal_mass.heat_capacity(temperature) if stage.thermal_mass.total else _TINY_CAPACITY
            found[unknown] = (heat_in - cooled - vented) / (capacity * temperature)
            for tally, heat in ((HEAT_IN, heat_in), (COOLED, cooled), (VENTED, vented)):
                found[tally] = found[tally] + heat
        for unknown in self.lagged:
            imbalance = self._residual(unknown, balance).imbalance
            found[unknown] = imbalance / (_TINY_CAPACITY * state[unknown] if unknown.unit == "K" else _HEAT_LAG)
        for process in self.processes:
            found |= process.rates(balance)
        rates = np.empty(values.shape)
        for row, unknown in enumerate(self.variables):
            rates[row] = found.get(unknown, 0.0)
        return rates

    def jacobian(self, time: float, values: Array) -> Array:
        """Return the derivative of each rate (a row) by each value (a column), by finite differences in one call."""
        count = len(values) - len(_TALLIES) - 1  # no rate depends on the tallies or the dummy, which come last
        steps = DIFFERENCE_STEP * np.where(self._is_log, 1.0, np.maximum(self._scales, np.abs(values)))
        # Column 0 is the point itself, and column i + 1 has value i perturbed.
        trials = np.column_stack([values, values[:, None] + np.diag(steps)[:, :count]])
        rates = self.rates(time, trials)
        jacobian = np.zeros((len(values), len(values)))
        jacobian[:, :count] = (rates[:, 1:] - rates[:, :1]) / steps[:count]
        return jacobian

    def _residual(self, unknown: Unknown, balance: Balance) -> Residual:
        if unknown in self.free:
            return Residual.of(balance.terms(unknown.name))
        return self.network.owners[unknown].residual(unknown, balance)
