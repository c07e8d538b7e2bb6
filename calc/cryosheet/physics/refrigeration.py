"""The work and the time that it takes to remove heat at a low temperature."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from cryosheet.core.numeric import Array, Real, clip, gauss_rule, where

# Percent of Carnot against watts of cooling, read from Strobridge, NBS Technical Note 655, figure 1.
_LARGE_PLANTS = ((1e2, 11), (1e3, 19), (1e4, 24), (1e5, 29), (1e6, 35))
# Our assumptions of where one fit hands over to the next. Each span is wide enough that power never falls on cooling.
_FROM_4_K_FIT, _FROM_20_K_FIT = (5.0, 18.0), (22.0, 38.0)  # K
_TO_HELIUM_PLANT, _TO_WARMER_PLANT = (10.0, 15.0), (50.0, 100.0)  # W
# W. Below the last two, the 20 K and 40 K fits would have a smaller load need more power.
_LEAST_AT_4_K, _LEAST_AT_20_K, _LEAST_AT_40_K = 0.1, math.exp(1 - 0.2 / 2.17), math.exp(1 + 2.8 / 2.95)


def carnot_cost(t_cold: Real, t_ambient: Real) -> Real:
    """Least work for each watt removed, (T₀ − T)/T (Strobridge, NBS Technical Note 655).

    >>> round(carnot_cost(4.2, 300), 1)
    70.4
    """
    return (t_ambient - t_cold) / t_cold


def smallest_fitted_load(t_cold: Real) -> Real:
    """The least load in W for which the survey fit at this temperature is used (our limits on the fits of Green 2015).

    >>> float(smallest_fitted_load(4.2))
    0.1
    """
    warmer = where(_share_across(t_cold, _FROM_20_K_FIT) < 0.5, _LEAST_AT_20_K, _LEAST_AT_40_K)
    return where(_share_across(t_cold, _FROM_4_K_FIT) < 0.5, _LEAST_AT_4_K, warmer)


def fitted_load(heat: Real, t_cold: Real = None) -> Real:
    """The load in W at which the survey fits are read, max(Q, 0.1 W) (our limit). `t_cold` has no effect.

    >>> float(fitted_load(0.01))
    0.1
    """
    return np.maximum(heat, _LEAST_AT_4_K)


def helium_percent(load: Real) -> Real:
    """Percent of Carnot near 4.2 K: 3.1 + 0.91·ln(Q/W) for coolers, 15.5·(Q/kW)^0.23 for plants (Green 2015).

    >>> round(float(helium_percent(1.0)), 1)
    3.1
    """
    plant = 15.5 * (np.minimum(load, 35e3) / 1e3) ** 0.23
    return _blended(3.1 + 0.91 * np.log(load), plant, load, _TO_HELIUM_PLANT)


def cooler_percent(load: Real, t_cold: Real) -> Real:
    """Percent of Carnot of a cooler: 0.2 + 2.17·ln(Q/W) at 20 K, and −2.8 + 2.95·ln(Q/W) at 40 K (Green 2015).

    >>> round(float(cooler_percent(30.0, 40.0)), 1)
    7.2
    """
    at_20_k = 0.2 + 2.17 * np.log(np.maximum(load, _LEAST_AT_20_K))
    at_40_k = -2.8 + 2.95 * np.log(np.maximum(load, _LEAST_AT_40_K))
    return _blended(at_20_k, at_40_k, t_cold, _FROM_20_K_FIT)


def plant_percent(load: Real) -> Real:
    """Percent of Carnot of a large plant, linear in log Q between points of Strobridge's figure 1.

    >>> round(float(plant_percent(1e3)))
    19
    """
    rises = (
        (upper - lower) * clip(np.log10(load / start), 0, 1) for (start, lower), (_, upper) in pairwise(_LARGE_PLANTS)
    )
    return sum(rises, _LARGE_PLANTS[0][1])


def fitting_efficiency(load: Real, t_cold: Real, helium: Real, cooler: Real, plant: Real) -> Real:
    """Share of Carnot, blended from the three percentages by load and temperature on log-log axes (our assumption).

    >>> float(fitting_efficiency(1.0, 4.2, helium=3, cooler=5, plant=11))
    0.03
    """
    return _blended(helium, _blended(cooler, plant, load, _TO_WARMER_PLANT), t_cold, _FROM_4_K_FIT) / 100


def typical_efficiency(heat: Real, t_cold: Real) -> Real:
    """Share of Carnot that real machines reach: `fitting_efficiency` of the fits of Green and Strobridge.

    Each fit is held constant beyond its range (our assumption).

    >>> round(float(typical_efficiency(1.0, 4.2)), 3)
    0.031
    """
    load = fitted_load(heat)
    return fitting_efficiency(load, t_cold, helium_percent(load), cooler_percent(load, t_cold), plant_percent(load))


def cooling_time(heat_capacity: Callable[[Array], Array], temperatures: Array, net_cooling: Array) -> float:
    """Seconds to cool through these temperatures, given in rising order: ∫C/Q dT (energy balance).

    C is in J/K. The net cooling Q in W is positive, and linear between the temperatures. The quadrature's nodes are
    spread evenly in ln Q, since the time grows without limit as Q nears zero.

    >>> round(cooling_time(lambda t: 0 * t + 100, np.array([10.0, 20.0]), np.array([1.0, 11.0])), 2)  # 100·ln 11
    239.79
    """
    nodes, weights = gauss_rule(4, 4)
    growth = np.diff(np.log(net_cooling))
    growth = np.where(np.abs(growth) < 1e-12, 1e-12, growth)
    widths = np.diff(temperatures) / np.expm1(growth)
    capacities = weights @ heat_capacity(temperatures[:-1] + widths * np.expm1(nodes[:, None] * growth))
    return float(np.sum(capacities * widths * growth / net_cooling[:-1]))


def dilution_cooling(temperature: Real, coefficient: Real, base_squared: Real) -> Real:
    """Cooling of a mixing chamber in W, a·(T² − T₀²), with a = 84 J/(mol·K²) × the helium-3 flow (enthalpy balance).

    >>> round(dilution_cooling(0.02, 84 * 0.5e-3, 0.01**2) * 1e6, 1)
    12.6
    """
    return coefficient * (temperature**2 - base_squared)


def dilution_constants(heat_a: float, t_a: float, heat_b: float, t_b: float) -> tuple[float, float]:
    """The a in W/K² and the T₀² in K² with which `dilution_cooling` passes through two rated points.

    They are a = (Q₂ − Q₁)/(T₂² − T₁²) and T₀² = T₁² − Q₁/a.

    >>> a, base_squared = dilution_constants(19e-6, 0.02, 540e-6, 0.1)
    >>> round(a / 84 * 1e3, 3), round(base_squared**0.5 * 1e3, 1)  # mmol/s and mK
    (0.646, 7.1)
    """
    coefficient = (heat_b - heat_a) / (t_b**2 - t_a**2)
    return coefficient, t_a**2 - heat_a / coefficient


def _share_across(value: Real, span: tuple[float, float]) -> Real:
    """Return how far a value lies across a span on a log scale, from 0 to 1."""
    return clip(np.log(value / span[0]) / math.log(span[1] / span[0]), 0, 1)


def _blended(below: Real, above: Real, value: Real, span: tuple[float, float]) -> Real:
    """Use one fit below the span and the other above it, and blend them on log-log axes within it."""
    weight = _share_across(value, span)
    return below ** (1 - weight) * above**weight
