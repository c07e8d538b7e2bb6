"""Conduction through residual gas (Atrey 34, Singh 3.4)."""

from collections.abc import Callable

import numpy as np

from cryosheet.core.constants import ROOM
from cryosheet.core.numeric import Real, Symbolic, where


def mean_free_path(viscosity: Real, pressure: Real, specific_constant: Real, temperature: Real) -> Real:
    """Mean free path in m, (µ/p)·√(π·R·T/2) (Atrey 34).

    >>> round(float(mean_free_path(1.85e-5, 0.0015, 287, 300)), 2)
    4.54
    """
    return viscosity / pressure * np.sqrt(np.pi * specific_constant * temperature / 2)


def molecular_coefficient(gamma: Real, specific_constant: Real, t_gauge: Real) -> Real:
    """Free-molecular conduction in W/(m²·K·Pa) at full accommodation, (γ + 1)/(γ − 1)·√(R/(8π·Tg)) (Atrey 34).

    >>> round(float(molecular_coefficient(1.4, 287, 300)), 2)
    1.17
    """
    return (gamma + 1) / (gamma - 1) * np.sqrt(specific_constant / (8 * np.pi * t_gauge))


def pressure_at_room(pressure: Real, t_gauge: Real) -> Real:
    """Pressure in Pa that a gauge at 300 K would read, p·√(300/Tg) (kinetic theory: p/√T is uniform in a thin gas).

    >>> pressure_at_room(1.0, 75)
    2.0
    """
    return pressure * (ROOM / t_gauge) ** 0.5


def free_molecular_conductance(coefficient: Real, pressure: Real, resistance: Real) -> Real:
    """Conductance in W/K, coefficient·p·Fa·A (Atrey 34).

    `resistance` is 1/(Fa·A), which `radiation.gap_resistance` gives from the accommodation coefficients.

    >>> round(free_molecular_conductance(1.17, 0.01, 0.5), 4)
    0.0234
    """
    return coefficient * pressure / resistance


def mean_conductivity(conductivity: Callable[[Real], Real], t_hot: Real, t_cold: Real) -> Real:
    """Mean of k over a gap in W/(m·K), ∫k dT/(Th − Tc), by two-point Gauss quadrature. Th may equal Tc.

    >>> round(float(mean_conductivity(lambda t: 1e-4 * t, 300, 100)), 4)
    0.02
    """
    middle, reach = (t_hot + t_cold) / 2, (t_hot - t_cold) / np.sqrt(12)
    return (conductivity(middle - reach) + conductivity(middle + reach)) / 2


def any_regime_conductance(free_molecular: Real, continuum_resistance: Real) -> Real:
    """Conductance in W/K at any pressure, 1/G = 1/G_free + 1/G_continuum (Sherman-Lees; Singh 3.4).

    >>> any_regime_conductance(2.0, 0.5)
    1.0
    """
    return free_molecular / (1 + free_molecular * continuum_resistance)


def vacuum_life(volume: Real, pressure_rise: Real, getter_capacity: Real, gas_load: Real, noble_load: Real = 0) -> Real:
    """Seconds until a steady gas load has filled the getter and raised the pressure, (V·Δp + capacity)/load.

    This is a mass balance, with the capacity in Pa·m³ and the loads in Pa·m³/s. `noble_load` is the part of the load
    that the getter does not take. That part alone may spoil the vacuum sooner.

    >>> round(vacuum_life(0.1, 1.0, 0.9, 1e-6))
    1000000
    """
    allowed_gas = volume * pressure_rise
    life = (allowed_gas + getter_capacity) / gas_load
    if not isinstance(noble_load, Symbolic) and not np.any(noble_load):
        return life
    return where(noble_load * life > allowed_gas, allowed_gas / np.maximum(noble_load, 1e-30), life)
