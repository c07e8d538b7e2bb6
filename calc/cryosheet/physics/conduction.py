"""Conduction along supports, necks and current leads (Weisend)."""

from collections.abc import Callable

import numpy as np

from cryosheet.constants import LORENZ
from cryosheet.numeric import Real, integrate

Property = Callable[[Real], Real]

_NECK_MESH = np.linspace(0, 1, 65) ** 2


def support_heat(integral: Real, area: Real, length: Real) -> Real:
    """Q = (A/L)·∫k dT."""
    return area / length * integral


def self_cooled_integral(k: Property, uptake_ratio: Property, t_hot: Real, t_cold: Real) -> Real:
    """W/m for a support cooled by the boil-off it causes. `uptake_ratio` is v·(h(T) − h_vapour)/h_fg."""
    return integrate(lambda t: k(t) / (1 + uptake_ratio(t)), t_cold, t_hot)


def cooled_neck_heat(integral: Property, uptake: Property, t_hot: Real, t_cold: Real, area: Real, length: Real) -> Real:
    """The Q at the cold end that satisfies L/A = ∫k/(Q + uptake(T) − uptake(T_cold)) dT. For numbers only.

    `uptake` is the vent flow times its enthalpy, in W. All arguments must share one shape.
    """
    # Ends that are level or the wrong way round leave nothing for the vapour to do.
    span = np.maximum(t_hot / t_cold, 1 + 1e-9)
    mesh = t_cold * span ** _NECK_MESH.reshape(-1, *[1] * np.ndim(span))
    theta, taken = integral(mesh), uptake(mesh)
    taken = np.maximum.accumulate(taken - taken[0], axis=0)

    def mean_inverse(heat: Real) -> Real:
        # Richardson's extrapolation from every node and every second node.
        fine, coarse = (_mean_inverse(theta[::n], heat + taken[::n]) for n in (1, 2))
        return np.log(fine) * 4 / 3 - np.log(coarse) / 3

    uncooled = support_heat(theta[-1] - theta[0], area, length)
    log_share = np.zeros_like(uncooled)
    for _ in range(50):
        heat = uncooled * np.exp(log_share)
        level = mean_inverse(heat)
        slope = (mean_inverse(heat * np.exp(1e-5)) - level) / 1e-5
        stepped = np.clip(log_share - (level + np.log(uncooled)) / slope, -200, 0)
        settled, log_share = np.abs(stepped - log_share).max() < 1e-9, stepped
        if settled:
            break
    return support_heat(integral(t_hot) - integral(t_cold), area, length) * np.exp(log_share)


def _mean_inverse(theta: Real, heat: Real) -> Real:
    """The mean of 1/heat over θ, exact where heat is linear in θ, as it is at the nearly singular cold end."""
    growth = np.maximum(np.diff(heat, axis=0) / heat[:-1], 1e-300)
    return (np.diff(theta, axis=0) * np.log1p(growth) / (growth * heat[:-1])).sum(0) / (theta[-1] - theta[0])


def best_intercept(cold_integral: Real, warm_integral: Real, cold_cost: Real, intercept_cost: Real) -> Real:
    """The intercept's share of the length from the cold end that needs least work. Costs are W of work per W.

    The work is (cold_cost − intercept_cost)·cold_integral/x + intercept_cost·warm_integral/(1 − x).
    """
    cold, warm = np.sqrt((cold_cost - intercept_cost) * cold_integral), np.sqrt(intercept_cost * warm_integral)
    return cold / (cold + warm)


def lead_heat(current: Real, t_hot: Real, t_cold: Real) -> Real:
    """Into the cold end of an optimised conduction-cooled lead, which draws nothing from its warm end (Ballarino).

    >>> round(float(lead_heat(1000, 300, 4.2)))
    47
    """
    return current * np.sqrt(LORENZ * np.maximum(t_hot**2 - t_cold**2, 0))
