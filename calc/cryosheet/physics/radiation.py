"""Radiation between grey, diffuse surfaces (Atrey 34, Weisend, Singh 2.1 to 2.7)."""

import numpy as np

from cryosheet.core.constants import SIGMA
from cryosheet.core.numeric import Real, fourth_power, lesser
from cryosheet.properties.surfaces import Surface


def gap_resistance(e_hot: Real, e_cold: Real, area_cold: Real, area_hot: Real, view_factor: Real = 1) -> Real:
    """Radiative resistance of a gap in 1/m², (1 − εc)/(εc·Ac) + 1/(A·F) + (1 − εh)/(εh·Ah) (Atrey 34).

    A and the view factor F are those of the smaller, enclosed surface. With accommodation coefficients in place of
    emissivities, the result is the 1/(Fa·A) of free-molecular conduction.

    >>> float(gap_resistance(0.5, 0.5, 1, 1))
    3.0
    """
    space = 1 / (lesser(area_cold, area_hot) * view_factor)
    return (1 - e_cold) / (e_cold * area_cold) + space + (1 - e_hot) / (e_hot * area_hot)


def shields_resistance(shields: Real, e_shield: Real, area: Real) -> Real:
    """Resistance in 1/m² that N floating shields of one area add to a gap, N·(2/ε − 1)/A (Atrey 34).

    >>> shields_resistance(10, 0.05, 1)
    390.0
    """
    return shields * (2 / e_shield - 1) / area


def radiated_heat(t_hot: Real, t_cold: Real, resistance: Real) -> Real:
    """Heat in W across a radiative resistance, σ·(Th⁴ − Tc⁴)/R (Atrey 34).

    >>> round(float(radiated_heat(300, 4.2, gap_resistance(0.2, 0.2, 1, 1))), 1)
    51.0
    """
    return SIGMA * (fourth_power(t_hot) - fourth_power(t_cold)) / resistance


def film_coefficient(t_hot: Real, t_cold: Real, emissivity: Real) -> Real:
    """Radiated flux for each kelvin of difference in W/(m²·K), ε·σ·(Th² + Tc²)·(Th + Tc) (Stefan-Boltzmann law).

    For a body in a large room, ε is the body's own emissivity. Between two surfaces it is their effective emissivity.

    >>> round(film_coefficient(293, 293, 0.9), 1)
    5.1
    """
    return emissivity * SIGMA * (t_hot**2 + t_cold**2) * (t_hot + t_cold)


def floating_temperature(t_hot: Real, t_cold: Real, share: Real) -> Real:
    """Temperature in K of a floating surface, T⁴ = Tc⁴ + s·(Th⁴ − Tc⁴) (Atrey 34).

    The gaps are in series, and `share` is s, the share of their resistance that lies on the surface's cold side.

    >>> round(floating_temperature(300, 0, 1 / 16))
    150
    """
    return (t_cold**4 + share * (t_hot**4 - t_cold**4)) ** 0.25


def middle_shield_temperature(t_hot: Real, t_cold: Real) -> Real:
    """Temperature in K of the middle shield, T⁴ = (Th⁴ + Tc⁴)/2: `floating_temperature` with s = 1/2.

    >>> round(middle_shield_temperature(300, 77))
    253
    """
    return floating_temperature(t_hot, t_cold, 0.5)


def coldest_shield_temperature(t_hot: Real, t_cold: Real, shields: Real) -> Real:
    """Temperature in K of the surface that faces the cold wall: `floating_temperature` with s = 1/(N + 1).

    All the gaps are taken as alike. With no shield, the result is Th.

    >>> round(coldest_shield_temperature(300, 0, 15))
    150
    """
    return floating_temperature(t_hot, t_cold, 1 / (shields + 1))


def tube_spacing(flux: Real, k: Real, thickness: Real, delta_t: Real) -> Real:
    """Distance in m between the cooling tubes of a shield: twice the L of ΔT = q·L²/(2·k·t) (Weisend).

    >>> round(float(tube_spacing(2, 100, 0.002, 5)), 3)
    2.0
    """
    return 2 * np.sqrt(2 * k * thickness * delta_t / flux)


def foil_emissivity(foil: Surface | Real, t_hot: Real, t_cold: Real) -> Real:
    """One emissivity for all the foils: a number as given, or a surface's value at the middle foil (our assumption).

    >>> foil_emissivity(0.03, 300, 77)
    0.03
    """
    return foil.emissivity(middle_shield_temperature(t_hot, t_cold)) if isinstance(foil, Surface) else foil
