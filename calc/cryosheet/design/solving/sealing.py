"""The heat that reaches a bath once its vent is shut, and its shields and necks have lost their cooling.

This module gives a bath its sealed times for all samples at once, so it takes fixed implicit steps. The `sealed`
scenario follows one design more closely. The bath is held at its first temperature, which shortens the times.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.liquid_role import SealedHeat
from cryosheet.design.parts.unknowns import Residual, State, Unknown
from cryosheet.design.solving.network import Network
from cryosheet.design.solving.newton import Equations, close_balances

_FIRST_STEP = 1 / 150  # of the time that massless shields would give
_GROWTH = 1.25  # the ratio of each time step to the step before
_MOST_STEPS = 60


def sealed_heat(network: Network, state: State, bath: str, joules: Real, samples: int | None) -> SealedHeat:
    """Return the seconds from sealing as a function of heat taken in, up to `joules`, and where the heat enters.

    `network` and `state` are those of the vented design, at its steady state.
    """
    sealed = _SealedDesign(network, state, bath, samples)
    share_from_above = network.design.baths[bath].share_from_above
    balance = sealed.balance(sealed.steady_state())
    steady_heat = balance.heat_taken_in(bath)
    if not sealed.masses:
        return SealedHeat(lambda energy: energy / steady_heat, share_from_above(balance))

    step = _FIRST_STEP * joules / steady_heat
    zero = 0.0 * step  # in the shape of the samples
    seconds, heats, energies = [zero], [steady_heat], [zero]
    earlier, now = None, sealed.start
    while len(seconds) <= _MOST_STEPS and np.any(energies[-1] < joules):
        earlier, now = now, sealed.after_step(step, now, earlier)
        latest = sealed.balance(now)
        heats.append(latest.heat_taken_in(bath))
        if len(seconds) == 1:  # the end of the first, short step stands for the moment of sealing
            heats[0], balance = heats[1], latest
        seconds.append(seconds[-1] + step)
        energies.append(energies[-1] + step * (heats[-2] + heats[-1]) / 2)
        step = step * _GROWTH
    return SealedHeat(HeatHistory(_table(seconds), _table(heats), _table(energies)), share_from_above(balance))


@dataclass(frozen=True)
class HeatHistory:
    """Gives the seconds that a bath needs to take in so many joules.

    `heats` in W and `energies` in J have a row for each of the `seconds`, and a column for each sample if there are
    samples. The heat is interpolated linearly between the rows, and is constant after the last.
    """

    seconds: Array
    heats: Array
    energies: Array

    def __call__(self, energy: Real) -> Real:
        before, after = self._rows_around(energy)
        heat, remaining = self.heats[before], energy - self.energies[before]
        slope = (self.heats[after] - heat) / (self.seconds[after] - self.seconds[before] + 1e-300)
        # This is the root t of heat·t + slope·t²/2 = remaining, in the form that also holds for a slope of zero.
        return self.seconds[before] + 2 * remaining / (heat + np.sqrt(np.maximum(heat**2 + 2 * slope * remaining, 0)))

    def _rows_around(self, energy: Real) -> tuple[Real, Real]:
        """Return the indices into the tables of the moments just before and after the bath has taken in this energy."""
        last = len(self.seconds) - 1
        if self.energies.ndim == 1:
            row = self.energies[1:].searchsorted(energy)
            return row, np.minimum(row + 1, last)
        rows, columns = (self.energies[1:] < energy).sum(0), np.arange(self.energies.shape[1])
        return (rows, columns), (np.minimum(rows + 1, last), columns)


class _SealedDesign:
    """A design with one more bath sealed. `start` has its unknowns at the moment of sealing."""

    def __init__(self, vented: Network, state: State, bath: str, samples: int | None) -> None:
        design = vented.design.calibrated_at(vented.balance(state))
        self._network, self._samples = Network(design, vented.order, (*vented.sealed, bath)), samples
        # A stage that is tied to no other cannot warm the bath, and may have no steady state without its vapour.
        tied = {name for tie in vented.design.ties for name in tie}
        self._held = {u: state[u] for u in self._network.unknowns if u.section == "stage" and u.name not in tied}
        self.start: State = {u: state[u] for u in self._network.unknowns if u not in self._held}
        self.masses = {
            stage.temperature_unknown: stage.thermal_mass
            for stage in vented.design.stages.values()
            if stage.temperature_unknown in self.start and np.any(stage.thermal_mass.total)
        }

    def balance(self, state: State) -> Balance:
        return self._network.balance({**self._held, **state})

    def steady_state(self) -> State:
        """Return the state that the sealed design tends to, in which no stage stores any more heat."""
        return self._solve(lambda state: list(self._steady_residuals(state).values()), self.start)

    def after_step(self, step: Real, now: State, earlier: State | None) -> State:
        """Return the state so many seconds after `now`. The state one step before is `earlier`, if there is one.

        With H the heat that a stage holds and ω the ratio of this step to the last, the backward difference (BDF2) is

            dH/dt = (H − H_now − ω²/(1 + 2ω)·(H_now − H_earlier)) / (step·(1 + ω)/(1 + 2ω))

        The first step has ω = 0, which is the backward Euler method.
        """
        ratio = 0.0 if earlier is None else _GROWTH
        weight, seconds = ratio**2 / (1 + 2 * ratio), step * (1 + ratio) / (1 + 2 * ratio)
        stored_earlier = self._stored_heat(earlier or now)
        extrapolated = {u: heat + weight * (heat - stored_earlier[u]) for u, heat in self._stored_heat(now).items()}

        def residuals(state: State) -> list[Residual]:
            found = self._steady_residuals(state)
            for unknown, heat in self._stored_heat(state).items():
                imbalance, gross_heat = found[unknown]
                storing = (heat - extrapolated[unknown]) / seconds
                # `storing` is a small difference of large heats, so the tolerance must allow for their rounding.
                found[unknown] = Residual(imbalance - storing, gross_heat + abs(storing) + 1e-3 * abs(heat) / seconds)
            return list(found.values())

        return self._solve(residuals, now)

    def _solve(self, residuals: Callable[[State], list[Residual]], guess: State) -> State:
        return close_balances(Equations(self._network.design, list(self.start), residuals), guess, self._samples)

    def _steady_residuals(self, state: State) -> dict[Unknown, Residual]:
        balance = self.balance(state)
        return {unknown: self._network.owners[unknown].residual(unknown, balance) for unknown in self.start}

    def _stored_heat(self, state: State) -> dict[Unknown, Real]:
        """Return the joules that each stage with a mass holds, by the stage's temperature unknown."""
        return {unknown: mass.stored_heat(state[unknown]) for unknown, mass in self.masses.items()}


def _table(rows: list[Real]) -> Array:
    return np.array(np.broadcast_arrays(*rows))
