"""MLI layer by layer (McIntosh; Singh 3.3 to 3.6). The last axis of every array runs from the cold wall outwards."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cryosheet.core.constants import ROOM
from cryosheet.core.numeric import Array, Real
from cryosheet.errors import RangeError
from cryosheet.physics import bulk, gas, mli, radiation
from cryosheet.properties.surfaces import Surface

if TYPE_CHECKING:
    from cryosheet.properties.gases import Gas

SPACER_FRACTION = 0.072  # one source
_SPACER_CONSTANT = 0.008
_NUDGE = 1e-7
_FEW_SAMPLES = 20
_SLOPES_HOLD = 2e-2  # after a step as small as this, the slopes are not worked out again
_ERROR_LEFT = 1e-10  # about the product of a step and of how far the slopes are out of date
_MOST_STEPS = 60


class Profile(NamedTuple):
    """The flux, and the temperature of every surface, walls included."""

    flux: Real
    temperatures: Array
    stack: "Stack"

    @property
    def modes(self) -> mli.Modes:
        """The flux by mode in every gap."""
        return self.stack.modes(self.temperatures)


@dataclass(frozen=True)
class Stack:
    """Foils between two walls. Values other than `spacing` carry a last axis of length one, or are plain numbers.

    Samples with fewer `gaps` than `spacing` has are filled out with idle ones, beyond their hot wall.
    """

    spacing: Array
    emissivity: Callable[[Array], Real] | Real
    spacer_fraction: Real
    pressure: Real
    gas: "Gas"
    gaps: Real

    def modes(self, temperatures: Array) -> mli.Modes:
        """W/m² across each gap, from the temperature of each surface."""
        warm, cool = _sides(temperatures)
        rise = warm - cool
        foil = self.emissivity
        e_warm, e_cool = _sides(foil(temperatures)) if callable(foil) else (foil, foil)
        resistance = radiation.gap_resistance(e_warm, e_cool, 1, 1)
        spacer = _SPACER_CONSTANT * self.spacer_fraction / self.spacing * mli.dacron_conductivity((warm + cool) / 2)
        return mli.Modes(radiation.radiated_heat(warm, cool, resistance), spacer * rise, self._gas(temperatures) * rise)

    def first_sample(self) -> "Stack":
        def first(value: Real) -> Real:
            return np.ravel(value)[0]

        foil = self.emissivity if callable(self.emissivity) else first(self.emissivity)
        gaps = int(first(self.gaps))
        spacing = self.spacing.reshape(-1, self.spacing.shape[-1])[0, :gaps]
        return Stack(spacing, foil, first(self.spacer_fraction), first(self.pressure), self.gas, gaps)

    def _gas(self, temperatures: Array) -> Real:
        if not np.count_nonzero(self.pressure):
            return 0.0
        coefficient = gas.molecular_coefficient(self.gas.gamma, self.gas.specific_constant, ROOM)
        a_warm, a_cool = _sides(self.gas.accommodation(temperatures))
        free = gas.free_molecular_conductance(
            coefficient, self.pressure, radiation.gap_resistance(a_warm, a_cool, 1, 1)
        )
        k = gas.mean_conductivity(self.gas.conductivity, *_sides(temperatures))
        return gas.any_regime_conductance(free, bulk.conduction_resistance(k, 1, self.spacing))


def _sides(surfaces: Array) -> tuple[Array, Array]:
    """The warm and the cool side of each gap."""
    return surfaces[..., 1:], surfaces[..., :-1]


def zone_spacing(layers: Sequence[int], layers_per_m: Sequence[Real]) -> Array:
    """The width of each of the N + 1 gaps. The gap against the hot wall belongs to the last zone."""
    gaps = [*layers[:-1], layers[-1] + 1]
    return np.repeat(1 / np.stack(np.broadcast_arrays(*layers_per_m), axis=-1), gaps, axis=-1)


def profile(
    t_hot: Real,
    t_cold: Real,
    layers: Sequence[Real],
    layers_per_m: Sequence[Real],
    emissivity: Surface | Real,
    spacer_fraction: Real,
    pressure: Real,
    gas: "Gas",
) -> Profile:
    """Zones run from cold to hot. Any quantity but the counts of several zones may be an array of samples."""

    def per_gap(value: Real) -> Real:
        return value[..., None] if isinstance(value, np.ndarray) else value

    foil = emissivity.emissivity if isinstance(emissivity, Surface) else per_gap(emissivity)
    spacing = zone_spacing([int(n.max() if isinstance(n, np.ndarray) else n) for n in layers], layers_per_m)
    stack = Stack(spacing, foil, per_gap(spacer_fraction), per_gap(pressure), gas, per_gap(sum(layers) + 1))
    sampled = [v for v in (emissivity, spacer_fraction, pressure, *layers, *layers_per_m) if isinstance(v, np.ndarray)]
    t_hot, t_cold, *_ = np.broadcast_arrays(t_hot, t_cold, *sampled)
    return solve(stack, t_hot, t_cold)


def solve(stack: Stack, t_hot: Real, t_cold: Real) -> Profile:
    """Newton's method on the surface temperatures that give every gap the same flux.

    `t_hot` and `t_cold` must already have the shape of the whole batch, if there is one.
    """
    hot, cold = np.asarray(t_hot, dtype=float)[..., None], np.asarray(t_cold, dtype=float)[..., None]
    shares = np.minimum(np.arange(stack.spacing.shape[-1] + 1) / stack.gaps, 1)
    temperatures, is_used = _first_guess(stack, hot, cold, shares), shares[..., :-1] < 1
    lowest, highest = (np.where(shares < 1, end(hot, cold), hot) for end in (np.minimum, np.maximum))
    # Nudging the odd surfaces, and then the even ones, gives every gap both of its slopes.
    is_odd = np.arange(temperatures.shape[-1]) % 2 == 1
    nudges = 1 + _NUDGE * np.array([is_odd & False, is_odd, ~is_odd]).reshape(3, *[1] * (hot.ndim - 1), -1)
    warm, size, slopes_at = temperatures[..., 1:], 1.0, 1.0
    for _ in range(_MOST_STEPS):
        if size > _SLOPES_HOLD:
            flux, odd, even = stack.modes(temperatures * nudges).total
            by_warm = (np.where(is_odd[1:], odd, even) - flux) / _NUDGE
            by_cool = (flux - np.where(is_odd[1:], even, odd)) / _NUDGE
            common, change = _newton_step(flux, by_warm, by_cool, is_used)
            size = slopes_at = np.abs(change).max()
        else:
            common, change = _newton_step(stack.modes(temperatures).total, by_warm, by_cool, is_used)
            size = np.abs(change).max()
        warm *= np.exp(change if size < 0.5 else change * 0.5 / np.maximum(np.abs(change).max(-1, keepdims=True), 0.5))
        np.clip(temperatures, lowest, highest, out=temperatures)
        if size * max(size, slopes_at) < _ERROR_LEFT:
            return Profile(common[..., 0][()], temperatures, stack)
    raise RangeError("the layer temperatures do not settle. Check that the emissivity changes smoothly.")


def _newton_step(flux: Array, by_warm: Array, by_cool: Array, is_used: Real) -> tuple[Array, Array]:
    """The common flux q and the relative change d of each gap's warm surface.

    Each gap gives flux + by_warm·d[i] − by_cool·d[i − 1] = q, with d = 0 at both walls. That two-term recurrence is
    summed in closed form, which is quicker than a banded solve and needs no loop over a batch.
    """
    ratios = by_cool / by_warm
    ratios[..., 0] = 1  # the cold wall does not move, and its slope may be lost in rounding
    carry = np.cumprod(ratios, axis=-1)
    weight = is_used / (by_warm * carry)
    common = (weight * flux).sum(-1, keepdims=True) / weight.sum(-1, keepdims=True)
    return common, carry * np.cumsum(weight * (common - flux), axis=-1)


def _first_guess(stack: Stack, hot: Array, cold: Array, shares: Array) -> Array:
    """Equal steps of the heat-flow potential, summed along a rough profile: for a uniform stack, nearly the answer."""
    if shares.shape[-1] < 4 or (hot == cold).any():
        return np.where(shares < 1, cold + (hot - cold) * np.sqrt(shares), hot)
    if hot.size > _FEW_SAMPLES and abs(hot.flat[0] - cold.flat[0]) > 1:
        first = solve(stack.first_sample(), hot.flat[0], cold.flat[0]).temperatures
        rises = np.interp(shares, np.linspace(0, 1, len(first)), (first - first[0]) / (first[-1] - first[0]))
        rough = cold + (hot - cold) * rises
    else:
        rough = cold * (hot / cold) ** shares
    potential = np.zeros_like(rough)
    np.cumsum(np.abs(stack.modes(rough).total) + 1e-300, axis=-1, out=potential[..., 1:])
    # Each sample gets a stretch of the axis to itself, so that one interpolation serves them all.
    starts = 2.0 * np.arange(hot.size).reshape(hot.shape)
    guess = np.interp(starts + shares, (starts + potential / potential[..., -1:]).ravel(), rough.ravel())
    guess[..., :1] = cold
    return np.where(shares < 1, guess, hot)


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
