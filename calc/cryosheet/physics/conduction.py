"""Conduction along supports, necks and current leads (Weisend)."""

from collections.abc import Callable

import numpy as np

from cryosheet.core.constants import LORENZ
from cryosheet.core.numeric import Real, integrate, where
from cryosheet.physics import geometry

Property = Callable[[Real], Real]

_NECK_MESH = np.linspace(0, 1, 65) ** 2


def support_heat(integral: Real, area: Real, length: Real) -> Real:
    """Q = (A/L)·∫k dT, in W, along a support of constant section (Weisend). `integral` is ∫k dT in W/m.

    >>> round(support_heat(3000, 1e-4, 0.5), 3)
    0.6
    """
    return area / length * integral


def tapered_area(warm_area: Real, cold_area: Real, is_tube: bool) -> Real:
    """The constant section in m² that conducts as a cone does: L/∫dx/A(x), by Fourier's law.

    A rod's area goes as the square of its diameter, which gives √(A₁·A₂). A tube of one wall has an area that is
    linear in its diameter, which gives the logarithmic mean.

    >>> round(float(tapered_area(4.0, 1.0, False)), 3), round(float(tapered_area(4.0, 1.0, True)), 3)
    (2.0, 2.164)
    """
    if not is_tube:
        return geometry.geometric_mean(warm_area, cold_area)
    is_straight = abs(warm_area - cold_area) < 1e-9 * warm_area
    return where(is_straight, warm_area, geometry.log_mean(warm_area, where(is_straight, 2 * warm_area, cold_area)))


def coax_sections(centre: Real, dielectric: Real, outer: Real) -> tuple[Real, Real, Real]:
    """The areas in m² of a coax's centre, dielectric and outer conductor, each π·(D² − d²)/4 (geometry).

    The arguments are the outer diameters of the three layers, in m.

    >>> [round(area / np.pi, 2) for area in coax_sections(1, 3, 4)]
    [0.25, 2.0, 1.75]
    """
    inside = [geometry.rod_area(diameter) for diameter in (centre, dielectric, outer)]
    return inside[0], inside[1] - inside[0], inside[2] - inside[1]


def self_cooled_integral(k: Property, uptake_ratio: Property, t_hot: Real, t_cold: Real) -> Real:
    """∫k/(1 + r(T)) dT, in W/m, for a support that its own boil-off cools perfectly (Weisend).

    `uptake_ratio` is r(T) = v·(h(T) − h_vapour)/h_fg, where v is the share of the boil-off that is vented.

    >>> round(float(self_cooled_integral(lambda t: 2.0, lambda t: t - 1, np.e, 1.0)), 6)
    2.0
    """
    return integrate(lambda t: k(t) / (1 + uptake_ratio(t)), t_cold, t_hot)


def cooled_neck_heat(integral: Property, uptake: Property, t_hot: Real, t_cold: Real, area: Real, length: Real) -> Real:
    """The heat Q in W at the cold end of a vapour-cooled tube: L/A = ∫k/(Q + U(T) − U(T_cold)) dT (Weisend).

    `integral` is ∫k dT, and `uptake` is U, the vent flow times its enthalpy, in W. All arguments must share one shape,
    and none may be a formula. With k, U′ and A/L all 1, Q = ΔT/(e − 1):

    >>> round(float(cooled_neck_heat(lambda t: t, lambda t: t, 2.0, 1.0, 1.0, 1.0)), 4)
    0.582
    """
    # The vapour takes no heat where the ends are equally warm, or the wrong way round.
    span = np.maximum(t_hot / t_cold, 1 + 1e-9)
    mesh = t_cold * span ** _NECK_MESH.reshape(-1, *[1] * np.ndim(span))
    theta, absorbed = integral(mesh), uptake(mesh)
    absorbed = np.maximum.accumulate(absorbed - absorbed[0], axis=0)
    uncooled = support_heat(theta[-1] - theta[0], area, length)

    # Newton's method finds the ln(Q / uncooled heat) at which the mean of uncooled/(Q + absorbed) over θ is 1.
    log_share = np.zeros_like(uncooled)
    for _ in range(50):
        heat = uncooled * np.exp(log_share)
        fine, coarse = _log_mean_inverse(theta, absorbed, heat), _log_mean_inverse(theta[::2], absorbed[::2], heat)
        level, slope = (4 * fine - coarse) / 3  # Richardson's extrapolation
        last, log_share = log_share, np.clip(log_share - (level + np.log(uncooled)) / slope, -200, 0)
        if np.abs(log_share - last).max() < 1e-6:
            break
    return support_heat(integral(t_hot) - integral(t_cold), area, length) * np.exp(log_share)


def _log_mean_inverse(theta: Real, absorbed: Real, heat: Real) -> Real:
    """Return ln(mean over θ of 1/(heat + absorbed)), and the slope of that logarithm against ln(heat).

    θ is ∫k dT. The mean is exact where `absorbed` is linear in θ, as it is at the nearly singular cold end.
    """
    inverse = 1 / (heat + absorbed)
    growth = np.maximum(np.diff(absorbed, axis=0) * inverse[:-1], 1e-300)
    terms = np.diff(theta, axis=0) / (theta[-1] - theta[0]) * inverse[:-1]
    mean = (terms * np.log1p(growth) / growth).sum(0)
    return np.array([np.log(mean), -heat * (terms * inverse[1:]).sum(0) / mean])


def intercepted_heats(
    cold_integral: Real, warm_integral: Real, area: Real, length: Real, position: Real
) -> tuple[Real, Real]:
    """The heats in W into the cold end, A·θ₁/(x·L), and into an intercept, A·θ₂/((1 − x)·L) less that (Weisend).

    θ₁ and θ₂ are ∫k dT below and above the intercept, and x is its `position` as a share of L from the cold end.

    >>> [round(heat, 3) for heat in intercepted_heats(300, 2700, 1e-4, 0.1, 0.5)]
    [0.6, 4.8]
    """
    cold = support_heat(cold_integral, area, length * position)
    return cold, support_heat(warm_integral, area, length * (1 - position)) - cold


def intercepted_work(heats: tuple[Real, Real], cold_cost: Real, intercept_cost: Real) -> Real:
    """W = Q₁·c₁ + Q₂·c₂, in W, to remove both `intercepted_heats`. Each cost c is in W of work per W (Weisend).

    >>> intercepted_work((0.5, 5.0), 70, 3)
    50.0
    """
    return heats[0] * cold_cost + heats[1] * intercept_cost


def best_intercept(cold_integral: Real, warm_integral: Real, cold_cost: Real, intercept_cost: Real) -> Real:
    """The intercept's position x, as a share of the length from the cold end, that needs the least work.

    The work goes as (c₁ − c₂)·θ₁/x + c₂·θ₂/(1 − x), with the symbols of `intercepted_heats` and `intercepted_work`. Its
    slope is zero at x/(1 − x) = √((c₁ − c₂)·θ₁/(c₂·θ₂)) (our derivation).

    >>> round(float(best_intercept(300, 2700, 70, 3)), 3)
    0.612
    """
    cold, warm = np.sqrt((cold_cost - intercept_cost) * cold_integral), np.sqrt(intercept_cost * warm_integral)
    return cold / (cold + warm)


def lead_heat(current: Real, t_hot: Real, t_cold: Real) -> Real:
    """Q = I·√(L₀·(Th² − Tc²)), in W, into the cold end of an optimised conduction-cooled lead (Ballarino).

    Such a lead draws no heat from its warm end.

    >>> round(float(lead_heat(1000, 300, 4.2)))
    47
    """
    return current * np.sqrt(LORENZ * np.maximum(t_hot**2 - t_cold**2, 0))
