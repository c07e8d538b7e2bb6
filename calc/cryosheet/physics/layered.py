"""MLI solved layer by layer (McIntosh, as given in Singh et al., arXiv:2002.09586, equations 3.3 to 3.6).

N foils between two walls make N + 1 gaps, and the same heat flux crosses each gap. The last axis of every array runs
from the cold wall outwards. Any axes before it hold samples.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cryosheet.core.constants import ROOM
from cryosheet.core.numeric import Array, Real
from cryosheet.errors import RangeError
from cryosheet.physics import bulk, gas, mli, radiation
from cryosheet.properties.gases import Gas
from cryosheet.properties.surfaces import Surface

SPACER_FRACTION = 0.072  # the solid fraction of a spacer, from a single source
_SPACER_CONSTANT = 0.008
_PERTURBATION = 1e-7  # relative, for the finite-difference slopes
_FEW_SAMPLES = 20  # with more, the solution of the first sample is the starting point for all
_LONGEST_STEP = 0.5  # a relative change in temperature
_REUSE_SLOPES_BELOW = 2e-2  # after a relative step this small, the slopes are not calculated again
_TOLERANCE = 1e-10  # on the error left, which is about the last step times the step at which the slopes were found
_MOST_GAPS_AT_ONCE = 100_000  # of all samples together, to bound the memory
_MOST_STEPS = 60


class LayerProfile(NamedTuple):
    """A solved blanket: its heat flux in W/m², and the temperature in K of every surface, walls included."""

    flux: Real
    temperatures: Array
    stack: "Stack"

    @property
    def modes(self) -> mli.Modes:
        """The radiation, solid and gas parts of the flux in every gap."""
        return self.stack.modes(self.temperatures)


@dataclass(frozen=True)
class Stack:
    """Foils between two walls. `spacing` is each gap's width in m; other arrays have a last axis of length one.

    A sample with fewer `gaps` than the others is padded with unused gaps beyond its hot wall.
    """

    spacing: Array
    emissivity: Callable[[Array], Real] | Real
    spacer_fraction: Real
    pressure: Real
    gas: Gas
    gaps: Real

    def modes(self, temperatures: Array) -> mli.Modes:
        """Heat flux in W/m² across each gap, from the temperatures in K of its sides (Singh 3.3 to 3.6).

        radiation = σ·(T₂⁴ − T₁⁴)/(1/ε₁ + 1/ε₂ − 1)
        solid = 0.008·f·k(Tm)·(T₂ − T₁)/Δx, with f the spacer's solid fraction and k the conductivity of Dacron
        gas = (T₂ − T₁)/(1/h_molecular + Δx/k_gas)

        >>> from cryosheet.properties.gases import GASES
        >>> one_gap = Stack(np.array([0.001]), 0.04, 0.072, 0.0, GASES["N2"], 1)
        >>> modes = one_gap.modes(np.array([290.0, 300.0]))
        >>> round(float(modes.radiation[0]), 3), round(float(modes.solid[0]), 3)
        (1.189, 0.865)
        """
        warm, cool = _sides(temperatures)
        rise = warm - cool
        foil = self.emissivity
        e_warm, e_cool = _sides(foil(temperatures)) if callable(foil) else (foil, foil)
        resistance = radiation.gap_resistance(e_warm, e_cool, 1, 1)
        spacer = _SPACER_CONSTANT * self.spacer_fraction / self.spacing * mli.dacron_conductivity((warm + cool) / 2)
        radiated = radiation.radiated_heat(warm, cool, resistance)
        return mli.Modes(radiated, spacer * rise, self._gas_conductance(temperatures) * rise)

    def first_sample(self) -> "Stack":
        """Return the blanket of the first sample alone."""

        def first(value: Real) -> Real:
            return np.ravel(value)[0]

        foil = self.emissivity if callable(self.emissivity) else first(self.emissivity)
        gaps = int(first(self.gaps))
        spacing = self.spacing.reshape(-1, self.spacing.shape[-1])[0, :gaps]
        return Stack(spacing, foil, first(self.spacer_fraction), first(self.pressure), self.gas, gaps)

    def _gas_conductance(self, temperatures: Array) -> Real:
        if not np.count_nonzero(self.pressure):
            return 0.0
        coefficient = gas.molecular_coefficient(self.gas.gamma, self.gas.specific_constant, ROOM)
        a_warm, a_cool = _sides(self.gas.accommodation(temperatures))
        resistance = radiation.gap_resistance(a_warm, a_cool, 1, 1)
        free = gas.free_molecular_conductance(coefficient, self.pressure, resistance)
        k = gas.mean_conductivity(self.gas.conductivity, *_sides(temperatures))
        return gas.any_regime_conductance(free, bulk.conduction_resistance(k, 1, self.spacing))


def _sides(surfaces: Array) -> tuple[Array, Array]:
    """Return the values on the warm side and on the cool side of each gap."""
    return surfaces[..., 1:], surfaces[..., :-1]


def zone_spacing(layers: Sequence[int], layers_per_m: Sequence[Real]) -> Array:
    """Width in m of each of the N + 1 gaps, Δx = 1/n (Singh 3.3 to 3.6). The hot wall's gap belongs to the last zone.

    >>> zone_spacing([1, 2], [1000.0, 2000.0]).tolist()
    [0.001, 0.0005, 0.0005, 0.0005]
    """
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
    gas: Gas,
) -> LayerProfile:
    """Solve a blanket for its flux in W/m² and its temperatures in K, by the equations of `Stack.modes`.

    `layers` and `layers_per_m` have an item for each zone, from cold to hot, and `pressure` is in Pa. Any quantity may
    be an array of samples, except the layer counts where there are several zones.

    One foil with no spacer sits at T⁴ = (Th⁴ + Tc⁴)/2:

    >>> from cryosheet.properties.gases import GASES
    >>> profile(300.0, 77.0, [1], [2000.0], 0.04, 0.0, 0.0, GASES["N2"]).temperatures.round(2).tolist()
    [77.0, 252.54, 300.0]
    """

    def per_gap(value: Real) -> Real:
        return value[..., None] if isinstance(value, np.ndarray) else value

    foil = emissivity.emissivity if isinstance(emissivity, Surface) else per_gap(emissivity)
    spacing = zone_spacing([int(n.max() if isinstance(n, np.ndarray) else n) for n in layers], layers_per_m)
    stack = Stack(spacing, foil, per_gap(spacer_fraction), per_gap(pressure), gas, per_gap(sum(layers) + 1))
    sampled = [v for v in (emissivity, spacer_fraction, pressure, *layers, *layers_per_m) if isinstance(v, np.ndarray)]
    t_hot, t_cold, *_ = np.broadcast_arrays(t_hot, t_cold, *sampled)
    return solve(stack, t_hot, t_cold)


def flux(
    t_hot: Real,
    t_cold: Real,
    layers: Sequence[Real],
    layers_per_m: Sequence[Real],
    emissivity: Surface | Real,
    spacer_fraction: Real,
    pressure: Real,
    gas: Gas,
) -> Real:
    """The heat flux in W/m² of `profile`. A long row of samples is solved in chunks, so that memory stays bounded.

    With radiation alone, q = σ·(Th⁴ − Tc⁴)/((N + 1)·(2/ε − 1)):

    >>> from cryosheet.properties.gases import GASES
    >>> flux(300.0, 77.0, [np.array([9, 19])], [2000.0], 0.04, 0.0, 0.0, GASES["N2"]).round(4).tolist()
    [0.9333, 0.4666]
    """
    values = (t_hot, t_cold, emissivity, spacer_fraction, pressure, *layers, *layers_per_m)
    count = max((value.size for value in values if isinstance(value, np.ndarray)), default=1)
    size = max(_MOST_GAPS_AT_ONCE // (int(np.max(sum(layers))) + 1), 1)
    chunks = []
    for start in range(0, count, size):
        chunk = (value[start : start + size] if isinstance(value, np.ndarray) else value for value in values)
        hot, cold, foil, spacer, p, *zones = chunk
        chunks.append(profile(hot, cold, zones[: len(layers)], zones[len(layers) :], foil, spacer, p, gas).flux)
    return chunks[0] if len(chunks) == 1 else np.concatenate(chunks)


def solve(stack: Stack, t_hot: Real, t_cold: Real) -> LayerProfile:
    """Find the surface temperatures in K that give every gap the same flux (Singh 3.3 to 3.6), by Newton's method.

    `t_hot` and `t_cold` must already have the shape of the whole batch, if there is one. One black foil between black
    walls halves the flux σ·(Th⁴ − Tc⁴):

    >>> from cryosheet.properties.gases import GASES
    >>> round(float(solve(Stack(np.full(2, 1e-3), 1.0, 0.0, 0.0, GASES["N2"], 2), 300.0, 77.0).flux), 1)
    228.7
    """
    hot, cold = np.asarray(t_hot, dtype=float)[..., None], np.asarray(t_cold, dtype=float)[..., None]
    positions = np.minimum(np.arange(stack.spacing.shape[-1] + 1) / stack.gaps, 1)
    temperatures, is_used = _first_guess(stack, hot, cold, positions), positions[..., :-1] < 1
    # The hot wall, and any padding beyond it, stay at t_hot.
    lowest, highest = (np.where(positions < 1, end(hot, cold), hot) for end in (np.minimum, np.maximum))
    # Perturbing the odd surfaces, and then the even ones, gives every gap both of its slopes.
    is_odd = np.arange(temperatures.shape[-1]) % 2 == 1
    is_perturbed = np.array([np.zeros_like(is_odd), is_odd, ~is_odd]).reshape(3, *[1] * (hot.ndim - 1), -1)
    step = step_at_slopes = 1.0
    for _ in range(_MOST_STEPS):
        has_new_slopes = step > _REUSE_SLOPES_BELOW
        if has_new_slopes:
            fluxes, odd, even = stack.modes(temperatures * (1 + _PERTURBATION * is_perturbed)).total
            by_warm = (np.where(is_odd[1:], odd, even) - fluxes) / _PERTURBATION
            by_cool = (fluxes - np.where(is_odd[1:], even, odd)) / _PERTURBATION
        else:
            fluxes = stack.modes(temperatures).total
        common, change = _newton_step(fluxes, by_warm, by_cool, is_used)
        size = np.abs(change).max(-1, keepdims=True)
        step = size.max()
        if has_new_slopes:
            step_at_slopes = step
        temperatures[..., 1:] *= np.exp(change * _LONGEST_STEP / np.maximum(size, _LONGEST_STEP))
        np.clip(temperatures, lowest, highest, out=temperatures)
        if step * max(step, step_at_slopes) < _TOLERANCE:
            return LayerProfile(common[..., 0][()], temperatures, stack)
    raise RangeError("the layer temperatures do not settle. Check that the emissivity changes smoothly.")


def _newton_step(fluxes: Array, by_warm: Array, by_cool: Array, is_used: Real) -> tuple[Array, Array]:
    """Return the common flux q and the relative change d of each gap's warm surface.

    Each gap gives flux + by_warm·d[i] − by_cool·d[i − 1] = q, with d = 0 at both walls. That two-term recurrence is
    summed in closed form, which is quicker than a banded solve and needs no loop over a batch.
    """
    ratios = by_cool / by_warm
    ratios[..., 0] = 1  # the cold wall does not move, and its slope may be lost in rounding
    carry = np.cumprod(ratios, axis=-1)
    weight = is_used / (by_warm * carry)
    common = (weight * fluxes).sum(-1, keepdims=True) / weight.sum(-1, keepdims=True)
    return common, carry * np.cumsum(weight * (common - fluxes), axis=-1)


def _first_guess(stack: Stack, hot: Array, cold: Array, positions: Array) -> Array:
    """Guess the temperatures: add up the gaps' fluxes along a rough profile, then divide that sum into equal steps.

    For a uniform stack this is nearly the answer. `positions` run from 0 at the cold wall to 1 at the hot wall.
    """
    if positions.shape[-1] < 4 or (hot == cold).any():
        return np.where(positions < 1, cold + (hot - cold) * np.sqrt(positions), hot)
    if hot.size > _FEW_SAMPLES and abs(hot.flat[0] - cold.flat[0]) > 1:
        first = solve(stack.first_sample(), hot.flat[0], cold.flat[0]).temperatures
        rises = np.interp(positions, np.linspace(0, 1, len(first)), (first - first[0]) / (first[-1] - first[0]))
        rough = cold + (hot - cold) * rises
    else:
        rough = cold * (hot / cold) ** positions
    potential = np.zeros_like(rough)
    np.cumsum(np.abs(stack.modes(rough).total) + 1e-300, axis=-1, out=potential[..., 1:])
    # Each sample gets a stretch of the axis to itself, so that one interpolation serves them all.
    starts = 2.0 * np.arange(hot.size).reshape(hot.shape)
    guess = np.interp(starts + positions, (starts + potential / potential[..., -1:]).ravel(), rough.ravel())
    guess[..., :1] = cold
    return np.where(positions < 1, guess, hot)


def best_zones(flux_of: Callable[[list[int]], float], layers: int, zones: int) -> list[int]:
    """Return the number of layers in each zone that gives the least flux, by a search that moves layers between zones.

    >>> best_zones(lambda counts: 1 / counts[0] + 4 / counts[1], 30, 2)
    [10, 20]
    """
    counts = [layers // zones + (zone >= zones - layers % zones) for zone in range(zones)]
    least, step = flux_of(counts), max(1, layers // (2 * zones))
    while step:
        improved = False
        for source, target in np.ndindex(zones, zones):
            if source != target and counts[source] > step:
                trial = [n + step * ((zone == target) - (zone == source)) for zone, n in enumerate(counts)]
                if (flux := flux_of(trial)) < least * (1 - 1e-9):
                    counts, least, improved = trial, flux, True
        step = step if improved else step // 2
    return counts
