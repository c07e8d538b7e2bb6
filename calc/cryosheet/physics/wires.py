"""Heat in conductors that carry a current: wires of a given size, and leads sized for one current."""

from collections.abc import Sequence

import numpy as np

from cryosheet.core.constants import LORENZ
from cryosheet.core.numeric import Real, at_least, gauss_rule

PLACES, _WEIGHTS = (column.tolist() for column in gauss_rule(5))
"""Where a wire's resistivity is read, as shares of its length from the cold end."""


def self_heating(current: Real, resistivity: Real, area: Real, length: Real) -> Real:
    """B = ρ·(I·L/A)²/2, in W/m, from the heat equation with a uniform source.

    At the share s of the length, Joule heat adds B·s·(1 − s) to ∫k dT.

    >>> round(self_heating(0.001, 5e-7, 1e-8, 1.0))
    2500
    """
    return resistivity * (current * length / area) ** 2 / 2


def integral_at(place: Real, warm: Real, cool: Real, bulge: Real = 0.0) -> Real:
    """θ(s) = θc + s·(θh − θc) + B·s·(1 − s), in W/m, where θ is ∫k dT (Kirchhoff's transform).

    `place` is s, the share of the length from the cold end, and `bulge` is the B of `self_heating`.

    >>> integral_at(0.5, 3000, 1000, 400)
    2100.0
    """
    return cool + place * (warm - cool) + place * (1 - place) * bulge


def peak_integral(warm: Real, cool: Real, bulge: Real) -> Real:
    """The greatest `integral_at` along a wire, in W/m. It lies where dθ/ds = 0: s = 1/2 + (θh − θc)/(2·B), or an end.

    >>> float(peak_integral(1000, 1000, 400))
    1100.0
    """
    place = np.clip(0.5 + (warm - cool) / np.maximum(2 * bulge, 1e-200), 0, 1)
    return integral_at(place, warm, cool, bulge)


def mean_resistivity(at_places: Sequence[Real]) -> Real:
    """∫ρ ds along a wire, in Ω·m, by Gauss's rule from the resistivities at `PLACES`.

    >>> round(mean_resistivity([3 * place**2 for place in PLACES]), 12)
    1.0
    """
    return sum(weight * value for weight, value in zip(_WEIGHTS, at_places, strict=True))


def cold_share(at_places: Sequence[Real]) -> Real:
    """∫ρ·(1 − s) ds / ∫ρ ds: the share of the Joule heat that reaches the cold end, from the heat equation.

    >>> round(cold_share([1.0] * len(PLACES)), 12)
    0.5
    """
    weighted = [(1 - place) * value for place, value in zip(PLACES, at_places, strict=True)]
    return mean_resistivity(weighted) / mean_resistivity(at_places)


def joule_heat(current: Real, resistivity: Real, area: Real, length: Real) -> Real:
    """P = I²·ρ·L/A, in W (Joule's law).

    >>> round(joule_heat(0.1, 5e-7, 1e-8, 1.0), 6)
    0.5
    """
    return current**2 * resistivity * length / area


def lead_angle(t_hot: Real, t_cold: Real) -> Real:
    """φ = I·√L₀·L/(k·A) = arccos(Tc/Th), in radians, for a lead that is optimised between these ends.

    With a constant k and the Wiedemann-Franz law, the temperature along a lead is an arc of a sine that spans φ.

    >>> round(float(lead_angle(300, 150)), 4)
    1.0472
    """
    return np.arccos(np.minimum(np.minimum(t_cold / t_hot, t_hot / t_cold), 1 - 1e-12))


def sized_lead_heats(current: Real, design_current: Real, angle: Real, t_hot: Real, t_cold: Real) -> tuple[Real, Real]:
    """The heats in W into the cold end and out of the warm end of a lead that was optimised for another current.

    With a = φ·I/I₀ and G = I·√L₀/sin a, they are G·(Th − Tc·cos a) and G·(Th·cos a − Tc) (Wiedemann-Franz law).

    >>> [round(float(heat), 1) for heat in sized_lead_heats(0, 1000, lead_angle(300, 4.2), 300, 4.2)]
    [29.7, 29.7]
    """
    arc = angle * at_least(current / design_current, 1e-6)
    conductance = design_current * np.sqrt(LORENZ) * arc / (angle * np.sin(arc))
    return conductance * (t_hot - t_cold * np.cos(arc)), conductance * (t_hot * np.cos(arc) - t_cold)


def lead_peak(current: Real, heat: Real, t_cold: Real) -> Real:
    """T = √(Tc² + (Q/I)²/L₀), in K, at the hottest place of an overloaded lead (Wiedemann-Franz law).

    Q is the heat into its cold end.

    >>> round(float(lead_peak(1000, 60, 4.2)))
    383
    """
    return np.sqrt(t_cold**2 + (heat / current) ** 2 / LORENZ)
