"""MLI layer by layer (McIntosh; Singh 3.3 to 3.6). The last axis of every array runs from the cold wall outwards."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cryosheet.constants import ROOM
from cryosheet.errors import RangeError
from cryosheet.numeric import Array, Real
from cryosheet.physics import bulk, gas, mli, radiation

if TYPE_CHECKING:
    from cryosheet.properties.gases import Gas

SPACER_FRACTION = 0.072  # one source
_SPACER_CONSTANT = 0.008
_NUDGE = 1e-7
_MOST_STEPS = 60


class Profile(NamedTuple):
    """The flux, the temperature of every surface (walls included), and the flux by mode in every gap."""

    flux: Real
    temperatures: Array
    modes: mli.Modes


@dataclass(frozen=True)
class Stack:
    """Foils between two walls. Values other than `spacing` carry a last axis of length one, or are plain numbers."""

    spacing: Array
    emissivity: Callable[[Array], Real]
    spacer_fraction: Real
    pressure: Real
    gas: "Gas"

    def modes(self, warm: Array, cool: Array) -> mli.Modes:
        """W/m² across each gap."""
        rise = warm - cool
        resistance = radiation.gap_resistance(self.emissivity(warm), self.emissivity(cool), 1, 1)
        spacer = _SPACER_CONSTANT * self.spacer_fraction / self.spacing * mli.dacron_conductivity((warm + cool) / 2)
        return mli.Modes(radiation.radiated_heat(warm, cool, resistance), spacer * rise, self._gas(warm, cool) * rise)

    def _gas(self, warm: Array, cool: Array) -> Real:
        if not np.any(self.pressure):
            return 0.0
        coefficient = gas.molecular_coefficient(self.gas.gamma, self.gas.specific_constant, ROOM)
        a_warm, a_cool = self.gas.accommodation(np.stack([warm, cool]))
        free = gas.free_molecular_conductance(
            coefficient, self.pressure, radiation.gap_resistance(a_warm, a_cool, 1, 1)
        )
        k = gas.mean_conductivity(self.gas.conductivity, warm, cool)
        return gas.any_regime_conductance(free, bulk.conduction_resistance(k, 1, self.spacing))


def zone_spacing(layers: Sequence[int], layers_per_m: Sequence[Real]) -> Array:
    """The width of each of the N + 1 gaps. The gap against the hot wall belongs to the last zone."""
    gaps = [*layers[:-1], layers[-1] + 1]
    return np.repeat(1 / np.stack(np.broadcast_arrays(*layers_per_m), axis=-1), gaps, axis=-1)


def solve(stack: Stack, t_hot: Real, t_cold: Real) -> Profile:
    """Newton's method on the surface temperatures that give every gap the same flux.

    `t_hot` and `t_cold` must already have the shape of the whole batch, if there is one.
    """
    hot, cold = np.asarray(t_hot, dtype=float)[..., None], np.asarray(t_cold, dtype=float)[..., None]
    lowest, highest = np.minimum(hot, cold), np.maximum(hot, cold)
    temperatures = _first_guess(stack, hot, cold)
    nudges = np.array([[1, 1 + _NUDGE, 1], [1, 1, 1 + _NUDGE]]).reshape(2, 3, *[1] * temperatures.ndim)
    for _ in range(_MOST_STEPS):
        warm, cool = temperatures[..., 1:], temperatures[..., :-1]
        modes = stack.modes(warm * nudges[0], cool * nudges[1])
        flux, with_warmer, with_cooler = modes.total
        common, change = _newton_step(flux, (with_warmer - flux) / _NUDGE, (flux - with_cooler) / _NUDGE)
        size = np.abs(change).max()
        if size < 1e-9:
            return Profile(common[..., 0][()], temperatures, mli.Modes(*(mode[0] for mode in modes)))
        warm *= np.exp(change if size < 0.5 else change * 0.5 / np.maximum(np.abs(change).max(-1, keepdims=True), 0.5))
        np.clip(temperatures, lowest, highest, out=temperatures)
        temperatures[..., -1:] = hot
    raise RangeError("the layer temperatures do not settle. Check that the emissivity changes smoothly.")


def _newton_step(flux: Array, by_warm: Array, by_cool: Array) -> tuple[Array, Array]:
    """The common flux q and the relative change d of each gap's warm surface.

    Each gap gives flux + by_warm·d[i] − by_cool·d[i − 1] = q, with d = 0 at both walls. That two-term recurrence is
    summed in closed form, which is quicker than a banded solve and needs no loop over a batch.
    """
    carry = np.cumprod(by_cool / by_warm, axis=-1)
    weight = 1 / (by_warm * carry)
    common = (weight * flux).sum(-1, keepdims=True) / weight.sum(-1, keepdims=True)
    return common, carry * np.cumsum(weight * (common - flux), axis=-1)


def _first_guess(stack: Stack, hot: Array, cold: Array) -> Array:
    """Equal steps of the heat-flow potential of a uniform stack, which is nearly the answer."""
    gaps = stack.spacing.shape[-1]
    shares = np.arange(gaps + 1) / gaps
    grid = cold * (hot / cold) ** shares
    if hot.size > 1 or gaps < 3 or hot.item() == cold.item():
        return cold + (hot - cold) * np.sqrt(shares)
    potential = np.concatenate([[0], np.cumsum(np.abs(stack.modes(grid[..., 1:], grid[..., :-1]).total))])
    guess = np.interp(shares * potential[-1], potential, grid.ravel()).reshape(grid.shape)
    guess[..., -1:] = hot
    return guess


def best_zones(flux_of: Callable[[list[int]], float], layers: int, zones: int) -> list[int]:
    """Layers in each zone that give the least flux, by moving ever fewer layers between zones."""
    counts = [layers // zones + (zone >= zones - layers % zones) for zone in range(zones)]
    least, step = flux_of(counts), max(1, layers // (2 * zones))
    while step:
        improved = False
        for giver, taker in np.ndindex(zones, zones):
            if giver != taker and counts[giver] > step:
                trial = [n + step * ((zone == taker) - (zone == giver)) for zone, n in enumerate(counts)]
                if (flux := flux_of(trial)) < least * (1 - 1e-9):
                    counts, least, improved = trial, flux, True
        step = step if improved else step // 2
    return counts
