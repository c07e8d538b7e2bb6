"""The work that it takes to remove heat at a low temperature."""

import math
from itertools import pairwise

import numpy as np

from cryosheet.numeric import Real, clip, where

# Percent of Carnot against watts of cooling, read from Strobridge, NBS Technical Note 655, figure 1.
_LARGE_PLANTS = ((1e2, 11), (1e3, 19), (1e4, 24), (1e5, 29), (1e6, 35))
HELIUM_BELOW, HYDROGEN_BELOW = 10.0, 30.0  # K; our assumption of where each fit hands over to the next


def carnot_cost(t_cold: Real, t_ambient: Real) -> Real:
    """W of work for each W removed.

    >>> round(carnot_cost(4.2, 300), 1)
    70.4
    """
    return (t_ambient - t_cold) / t_cold


def smallest_fitted_load(t_cold: Real) -> Real:
    """W. Below these, the 20 K and 40 K fits would have a smaller load need more power."""
    warmer = where(t_cold < HYDROGEN_BELOW, math.exp(1 - 0.2 / 2.17), math.exp(1 + 2.8 / 2.95))
    return where(t_cold < HELIUM_BELOW, 0.1, warmer)


def typical_efficiency(heat: Real, t_cold: Real) -> Real:
    """The share of Carnot that real machines reach.

    Green's fits (IOP Conf. Ser. Mater. Sci. Eng. 101, 012001) at 4.2, 20 and 40 K, then Strobridge's curve from 100 W.
    Beyond the range of its fit the efficiency is held level, which is our assumption.
    """
    load = np.maximum(heat, smallest_fitted_load(t_cold))
    log_load = np.log(load)
    helium = where(load <= 10, 3.1 + 0.91 * log_load, 15.5 * (np.minimum(load, 35e3) / 1e3) ** 0.23)
    cooler = where(t_cold < HYDROGEN_BELOW, 0.2 + 2.17 * log_load, -2.8 + 2.95 * log_load)
    plant = _LARGE_PLANTS[0][1] + sum(
        (upper - lower) * clip(np.log10(load / start), 0, 1) for (start, lower), (_, upper) in pairwise(_LARGE_PLANTS)
    )
    return where(t_cold < HELIUM_BELOW, helium, where(load < _LARGE_PLANTS[0][0], cooler, plant)) / 100
