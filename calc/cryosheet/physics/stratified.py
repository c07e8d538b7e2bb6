"""A sealed tank in two zones, after Adler and Martins (2024): warm vapour over cool liquid.

The zones meet at a surface at the boiling point. The vapour holds enthalpy beyond saturation (its `surplus`, in J),
and the liquid falls short of it (its `shortfall`). Natural convection to the surface wears both away, and the
difference evaporates or condenses. Neither can be negative, since vapour would fog and liquid boil. Each joule of
either is energy that a well-mixed tank would still need to reach the same pressure, so a stratified tank vents sooner.

The tank is a sphere whose wall holds no heat. It runs on floats and arrays, but not on formulas.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from cryosheet.core.constants import GRAVITY
from cryosheet.core.numeric import Real, clip, where
from cryosheet.physics import sealed
from cryosheet.properties.fluids import Fluid

SAFE_SHARE = 0.5  # of the best estimate: when each tested tank was left out of the fit, none vented nearly so early
HIGHEST_REDUCED_PRESSURE = 0.9  # above this, the zones are too alike to follow (our assumption)
FULLEST = 0.9999  # a fuller tank would have no surface
STEPS = 48
_CROWDING = 1.5  # the first steps are short, while the zones draw apart
_MOST_ITERATIONS, _TOLERANCE = 40, 1e-5
_LEAST_ZONE = 1e-9  # of the mass

Clock = Callable[[Real], Real]
"""A function from an energy in J to the seconds in which the tank takes that energy in."""


class FittedConstants(NamedTuple):
    """Our fitted constants: C in Nu = C·Ra^¼ for each zone, and the share of the wetted wall's heat that rises."""

    vapour: float
    liquid: float
    rising: float


FITTED = FittedConstants(0.479, 0.0103, 0.0697)  # by calc/tools/fit_stratified_tank.py


class Tank(NamedTuple):
    """A tank as it is sealed. `dry_share` of the heat enters the vapour; None means that of a sphere's wall."""

    fluid: Fluid
    volume: Real
    fill: Real
    start_pressure: Real
    dry_share: Real | None = None

    @property
    def density(self) -> Real:
        return sealed.filled_density(self.fluid, self.fill, self.start_pressure)

    def mixed_energy(self, pressure: Real) -> Real:
        """Energy in J that takes the tank to this pressure if it stays well mixed."""
        return self.volume * sealed.sealed_energy(self.fluid, self.density, pressure, self.start_pressure)


def wetted_share(fill: Real) -> Real:
    """The share s of a sphere's height, and so of its wall, under the liquid: fill = s²·(3 − 2·s) (geometry).

    >>> round(float(wetted_share(5 / 32)), 9)
    0.25
    """
    return 0.5 + np.sin(np.arcsin(2 * fill - 1) / 3)


def stratified_energy(tank: Tank, pressure: Real, clock: Clock, constants: FittedConstants = FITTED) -> Real:
    """Energy in J that takes the tank to this pressure, by the two-zone model (after Adler and Martins, 2024).

    The result is never more than for a well-mixed tank. Superfluid helium conducts too well to stratify. Near and above
    the critical pressure, the ratio to a well-mixed tank's energy is held constant.

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> tank = Tank(FLUIDS["LH2"], 4.89, 0.5, 101325.0)
    >>> round(float(stratified_energy(tank, 2e5, lambda joules: joules / 28)) / 1e6, 1)
    2.8
    """
    fluid, start = tank.fluid, tank.start_pressure
    low = np.maximum(start, float(fluid.zones.vapour_dv_dh.x[0]))
    top = np.maximum(HIGHEST_REDUCED_PRESSURE * fluid.p_critical, (start + fluid.p_max) / 2)
    high = np.maximum(np.minimum(pressure, top), low * (1 + 1e-6))
    energy = _two_zone_energy(tank, _as_float(low), _as_float(high), clock, constants)
    return tank.mixed_energy(pressure) * np.minimum(energy / tank.mixed_energy(high), 1.0)


class _Saturated(NamedTuple):
    """Saturated liquid and vapour at one pressure. Enthalpies are in J/kg, and volumes in m³/kg."""

    pressure: Real
    h_liquid: Real
    h_vapour: Real
    v_liquid: Real
    v_vapour: Real

    @property
    def energy_per_volume(self) -> Real:
        """The enthalpy that evaporation takes for each m³ that it adds."""
        return (self.h_vapour - self.h_liquid) / (self.v_vapour - self.v_liquid)


class _Zone(NamedTuple):
    """A zone's surplus or shortfall over one step in pressure."""

    compressed: Real  # J, if the step took no time
    heated: Real  # its gain for each joule that the tank takes in
    convection: Real  # it loses this × (its J)^1.25 watts
    saving: Real  # the joules that each of its own saves the tank

    def after(self, joules: Real, seconds: Real) -> tuple[Real, Real]:
        """Solve x + convection·seconds·x^1.25 = gained for the zone's energy x. Return x and dx/d(joules)."""
        gained = clip(self.compressed + self.heated * joules, 1e-100, 1e100)
        k = self.convection * seconds
        x = gained / (1 + (k * (gained**0.5) ** 0.5) ** 0.8)
        for _ in range(2):
            loss = k * (x**0.5) ** 0.5
            x = (gained + 0.25 * loss * x) / (1 + 1.25 * loss)
        return x, (gained > 1e-100) * (self.heated - loss * x / joules) / (1 + 1.25 * loss)


def _two_zone_energy(tank: Tank, low: Real, high: Real, clock: Clock, constants: FittedConstants) -> Real:
    """Take implicit steps in pressure, since a slow tank is stiff. Fixed steps keep the result smooth over samples."""
    fluid, zones, volume, density = tank.fluid, tank.fluid.zones, tank.volume, tank.density
    mass = volume * density
    wetted = _as_float(wetted_share(np.minimum(tank.fill, FULLEST)))
    dry_share = 1 - wetted if tank.dry_share is None else tank.dry_share
    width = 2 * (6 * volume / np.pi) ** (1 / 3) * (wetted * (1 - wetted)) ** 0.5
    lines = _saturation_steps(fluid, low, high)
    first = before = next(lines)
    energy = _as_float(tank.mixed_energy(low))
    energy_at_sealing = mass * sealed.mixture_energy(fluid, density, low) - energy
    surplus = shortfall = 0.0
    swelling = shrinking = 0.0  # dv/dh of the vapour and of the liquid, in m³/J
    joules_per_pascal = math.inf
    for line in lines:
        spare = volume - mass * before.v_liquid - swelling * surplus + shrinking * shortfall
        m_vapour = clip(spare / (before.v_vapour - before.v_liquid), _LEAST_ZONE * mass, (1 - _LEAST_ZONE) * mass)
        m_liquid, p, rise = mass - m_vapour, line.pressure, line.pressure - before.pressure
        ullage = clip(m_vapour * before.v_vapour + swelling * surplus, 0.0, volume)
        swelling, shrinking = _vapour_dv_dh(fluid, p, surplus / m_vapour), _liquid_dv_dh(fluid, first, line)
        up = _convection(swelling, line.v_vapour, zones.vapour_viscosity(p), zones.vapour_k_over_cp(p), width)
        down = _convection(shrinking, line.v_liquid, zones.liquid_viscosity(p), zones.liquid_k_over_cp(p), width)
        vapour = _Zone(
            compressed=surplus + ullage * rise - m_vapour * (line.h_vapour - before.h_vapour),
            heated=dry_share,
            convection=constants.vapour * up / m_vapour**1.25,
            saving=swelling * line.energy_per_volume - 1,
        )
        liquid = _Zone(
            compressed=shortfall - (volume - ullage) * rise + m_liquid * (line.h_liquid - before.h_liquid),
            heated=-(1 - dry_share) * (1 - constants.rising),
            convection=constants.liquid * down / m_liquid**1.25,
            saving=1 - shrinking * line.energy_per_volume,
        )
        wanted = clip(mass * sealed.mixture_energy(fluid, density, p) - energy_at_sealing - energy, 1e-100, 1e100)
        joules, surplus, shortfall = _step(vapour, liquid, wanted, joules_per_pascal * rise, energy, clock)
        energy, before, joules_per_pascal = energy + joules, line, joules / rise
    return energy


def _step(vapour: _Zone, liquid: _Zone, wanted: Real, guess: Real, energy: Real, clock: Clock) -> tuple[Real, ...]:
    """Return the heat of one step in J, with the vapour's surplus and the liquid's shortfall at its end.

    That heat plus what the zones save equals `wanted`, the energy of a well-mixed step. Newton's method finds it, and
    falls back on bisection on a log scale.
    """
    started, least, most = clock(energy), wanted * 1e-12, wanted
    joules = clip(guess, least, most)
    for _ in range(_MOST_ITERATIONS):
        seconds = clip(clock(energy + joules) - started, 0.0, 1e100)
        (surplus, up), (shortfall, down) = vapour.after(joules, seconds), liquid.after(joules, seconds)
        miss = joules + vapour.saving * surplus + liquid.saving * shortfall - wanted
        least, most = where(miss > 0, least, joules), where(miss > 0, joules, most)
        newton = joules - miss / clip(1 + vapour.saving * up + liquid.saving * down, 1e-9, 1e100)
        better = where((newton >= least) & (newton <= most), newton, least**0.5 * most**0.5)
        settled = abs(better - joules) <= _TOLERANCE * joules
        if settled is True or np.all(settled):
            break
        joules = where(settled, joules, better)
    return joules, surplus, shortfall


def _vapour_dv_dh(fluid: Fluid, pressure: Real, superheat: Real) -> Real:
    """Return the vapour's mean dv/dh from saturation to this superheat in J/kg. It is constant in an ideal gas."""
    saturated, warm = fluid.zones.vapour_dv_dh(pressure), fluid.zones.warm_dv_dh(pressure)
    share = 1.5 * superheat / (superheat + fluid.zones.warm_enthalpy(pressure) / 2)
    return saturated + (warm - saturated) * clip(share, 0.0, 1.0)


def _liquid_dv_dh(fluid: Fluid, first: _Saturated, line: _Saturated) -> Real:
    """Return the liquid's mean dv/dh from its state at sealing, compressed to the present pressure, to saturation."""
    rise = line.pressure - first.pressure
    compressed = first.v_liquid / (1 + fluid.zones.liquid_compressibility(first.pressure) * rise)
    warming = line.h_liquid - first.h_liquid - (first.v_liquid + compressed) / 2 * rise
    return clip((line.v_liquid - compressed) / warming, 1e-15, 1 / line.energy_per_volume)


def _convection(dv_dh: Real, volume: Real, viscosity: Real, k_over_cp: Real, width: Real) -> Real:
    """Return the watts that cross the round surface, with Nu = Ra^¼, from a zone that is 1 J/kg from saturation."""
    rayleigh = GRAVITY * dv_dh * (width / volume) ** 3 / (viscosity * k_over_cp)
    return rayleigh**0.25 * k_over_cp * np.pi / 4 * width


def _saturation_steps(fluid: Fluid, low: Real, high: Real) -> Iterator[_Saturated]:
    for step in range(STEPS + 1):
        p = low * (high / low) ** ((step / STEPS) ** _CROWDING)
        h = fluid.liquid_enthalpy(p)
        yield _Saturated(p, h, h + fluid.latent_heat(p), 1 / fluid.liquid_density(p), 1 / fluid.vapour_density(p))


def _as_float(value: Real) -> Real:
    """Convert a NumPy scalar to a Python float, with which a single tank is solved three times as fast."""
    return float(value) if np.ndim(value) == 0 else value
