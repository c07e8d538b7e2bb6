"""The heat that reaches a bath once its vent is shut, and its shields and necks have lost their cooling.

This module gives a bath its sealed times for all samples at once, so it takes fixed implicit steps. The `sealed`
scenario follows one design more closely. The bath is held at its first temperature, which shortens the times.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.liquid_role import SealedHeat
from cryosheet.design.parts.stages.base import Stage
from cryosheet.design.parts.unknowns import Residual, State, Unknown
from cryosheet.design.solving.network import Network
from cryosheet.design.solving.newton import close_balances

_FIRST_STEP = 1 / 150  # of the time that massless shields would give
_GROWTH, _MOST_STEPS = 1.25, 60


def sealed_heat(network: Network, state: State, bath: str, joules: Real, samples: int | None) -> SealedHeat:
    """Return the seconds from sealing as a function of heat taken in, up to `joules`, and where the heat enters."""
    design = network.design.calibrated_at(network.balance(state))
    sealed = _ImplicitStep(design, network.order, (*network.sealed, bath))
    # A stage that is tied to no other cannot warm the bath, and may have no steady state without its vapour.
    tied = {name for tie in network.design.ties for name in tie}
    sealed.held = {u: state[u] for u in sealed.unknowns if u.section == "stage" and u.name not in tied}
    sealed.unknowns = [unknown for unknown in sealed.unknowns if unknown not in sealed.held]
    start = {unknown: state[unknown] for unknown in sealed.unknowns}
    # No stage stores heat yet, so this is the steady state that the sealed design tends to.
    balance = sealed.whole_balance(close_balances(sealed, start, samples))
    last_heat, share_from_above = balance.heat_taken_in(bath), network.design.baths[bath].share_from_above
    solved_stages = (stage for stage in network.design.stages.values() if stage.temperature_unknown in start)
    sealed.stages = {stage.temperature_unknown: stage for stage in solved_stages if np.any(stage.thermal_mass.total)}
    if not sealed.stages:
        return SealedHeat(lambda energy: energy / last_heat, share_from_above(balance))
    step, before, now = _FIRST_STEP * joules / last_heat, None, sealed.stored(start)
    seconds, heats, energies = [0.0 * step], [last_heat], [0.0 * step]
    while len(seconds) <= _MOST_STEPS and np.any(energies[-1] < joules):
        sealed.set_step(before, now, step)
        start = dict(close_balances(sealed, start, samples))
        now_balance = sealed.whole_balance(start)
        heats.append(now_balance.heat_taken_in(bath))
        if before is None:  # the first step stands for the moment of sealing
            heats[0], balance = heats[1], now_balance
        seconds.append(seconds[-1] + step)
        energies.append(energies[-1] + step * (heats[-2] + heats[-1]) / 2)
        step, before, now = step * _GROWTH, now, sealed.stored(start)
    history = HeatHistory(*(np.array(np.broadcast_arrays(*rows)) for rows in (seconds, heats, energies)))
    return SealedHeat(history, share_from_above(balance))


@dataclass(frozen=True)
class HeatHistory:
    """Gives the seconds that a bath needs to take in so many joules.

    The table has a row for each moment, and a column for each sample if there are samples. The heat is interpolated
    linearly between the moments, and is constant after the last.
    """

    seconds: Array
    heats: Array
    energies: Array

    def __call__(self, energy: Real) -> Real:
        if self.energies.ndim == 1:
            row: Any = self.energies[1:].searchsorted(energy)
            here, after = row, np.minimum(row + 1, len(self.seconds) - 1)
        else:
            row, columns = (self.energies[1:] < energy).sum(0), np.arange(self.energies.shape[1])
            here, after = (row, columns), (np.minimum(row + 1, len(self.seconds) - 1), columns)
        heat, more = self.heats[here], energy - self.energies[here]
        rising = (self.heats[after] - heat) / (self.seconds[after] - self.seconds[here] + 1e-300)
        return self.seconds[here] + 2 * more / (heat + np.sqrt(np.maximum(heat**2 + 2 * rising * more, 0)))


class _ImplicitStep(Network):
    """A network whose balance closes at the end of an implicit time step, during which its `stages` store heat."""

    stages: Mapping[Unknown, Stage] = {}
    held: Mapping[Unknown, Real] = {}

    def set_step(self, before: Mapping[Unknown, Real] | None, now: Mapping[Unknown, Real], step: Real) -> None:
        """Set up a backward difference, which is of the second order once there is an earlier step."""
        growth = 0.0 if before is None else _GROWTH
        self._seconds = step * (1 + growth) / (1 + 2 * growth)
        weight = growth**2 / (1 + 2 * growth)
        self._extrapolated = {u: heat + weight * (heat - (before or now)[u]) for u, heat in now.items()}

    def stored(self, state: State) -> dict[Unknown, Real]:
        return {unknown: stage.thermal_mass.stored_heat(state[unknown]) for unknown, stage in self.stages.items()}

    def whole_balance(self, state: State) -> Balance:
        return self.balance({**self.held, **state})

    def residuals(self, state: State) -> list[Residual]:
        found = dict(zip(self.unknowns, super().residuals({**self.held, **state}), strict=True))
        for unknown, heat in self.stored(state).items():
            imbalance, gross_heat = found[unknown]
            storing = (heat - self._extrapolated[unknown]) / self._seconds
            found[unknown] = Residual(imbalance - storing, gross_heat + abs(storing) + 1e-3 * abs(heat) / self._seconds)
        return list(found.values())
