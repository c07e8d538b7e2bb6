"""The wall thickness of a pressure vessel and of a vacuum jacket, for a first sizing. No standard was consulted."""

import math

import numpy as np

from cryosheet.core.numeric import Real, sqrt
from cryosheet.physics import geometry

ELLIPTICAL_CROWN = 0.9
"""The radius of the sphere that stands in for a 2:1 head, over the head's diameter."""
USUAL_COLLAPSE_FACTOR, USUAL_WELD_EFFICIENCY = 3.0, 0.85


def allowable_stress(yield_strength: Real, ultimate: Real) -> Real:
    """S = min(yield/1.5, ultimate/3.5), in Pa, as ASME VIII sets it (from memory).

    >>> round(float(allowable_stress(205e6, 515e6)) / 1e6, 2)
    136.67
    """
    return np.minimum(yield_strength / 1.5, ultimate / 3.5)


def cylinder_wall(pressure: Real, bore: Real, stress: Real) -> Real:
    """t = p·D/(2·S·e − 1.2·p), in m, under inside pressure (ASME VIII's form). `stress` is S times weld efficiency e.

    >>> round(1000 * cylinder_wall(6e5, 0.8, 136.67e6 * 0.85), 3)
    2.072
    """
    return pressure * bore / (2 * stress - 1.2 * pressure)


def sphere_wall(pressure: Real, bore: Real, stress: Real) -> Real:
    """t = p·D/(4·S·e − 0.4·p), in m, for a sphere or hemisphere under inside pressure (ASME VIII's form).

    >>> round(1000 * sphere_wall(6e5, 0.8, 136.67e6 * 0.85), 3)
    1.034
    """
    return pressure * bore / (4 * stress - 0.4 * pressure)


def elliptical_head_wall(pressure: Real, bore: Real, stress: Real) -> Real:
    """t = p·D/(2·S·e − 0.2·p), in m, for a 2:1 head under inside pressure (ASME VIII's form).

    >>> round(1000 * elliptical_head_wall(6e5, 0.8, 136.67e6 * 0.85), 3)
    2.067
    """
    return pressure * bore / (2 * stress - 0.2 * pressure)


def flat_lid_wall(pressure: Real, diameter: Real, stress: Real, poisson: Real) -> Real:
    """t = b·√(3·(3 + ν)·p/(8·S)), in m, for a round plate of radius b that rests on a seal (textbook, from memory).

    >>> round(1000 * flat_lid_wall(1e5, 1.0, 123.75e6, 0.3), 2)
    15.81
    """
    return diameter / 2 * sqrt(3 * (3 + poisson) * pressure / (8 * stress))


def shell_volume(bore: Real, length: Real, wall: Real, head_wall: Real, head_ratio: Real) -> Real:
    """Volume in m³ of the metal in a cylinder with two heads: each mean area times its wall (geometry).

    `head_ratio` is that of `geometry.heads_area`.

    >>> round(1000 * shell_volume(0.999, 0, 0.001, 0.001, 2), 3)
    3.142
    """
    side = geometry.cylinder_area((bore + wall) / 2, length) * wall
    return side + geometry.heads_area((bore + head_wall) / 2, head_ratio) * head_wall


def collapse_pressure(wall: float, mean_radius: float, span: float, modulus: float, poisson: float) -> float:
    """The outside pressure in Pa at which a closed cylinder buckles elastically (von Mises, from memory).

    With β = π·R/L, it is the least over whole numbers of lobes j ≥ 2 of
    (E·t/R)/(j² − 1 + β²/2) · [β⁴/(j² + β²)² + (t/R)²·(j² + β² − 1)²/(12·(1 − ν²))].

    >>> round(collapse_pressure(0.004153, 0.4979, 2, 200e9, 0.3) / 101325, 2)
    3.0
    """
    ratio, beta2 = wall / mean_radius, (math.pi * mean_radius / span) ** 2
    # A cylinder never buckles into more than about 1.3·√(R/t) lobes, but a very short one may.
    lobes2 = np.arange(2.0, min(4 + 2 / math.sqrt(ratio) + 2 * math.sqrt(beta2), 5000)) ** 2
    stretching = (beta2 / (lobes2 + beta2)) ** 2
    bending = ratio**2 * (lobes2 + beta2 - 1) ** 2 / (12 * (1 - poisson**2))
    return float(np.min(modulus * ratio * (stretching + bending) / (lobes2 - 1 + beta2 / 2)))


def jacket_span(straight_side: Real, head_depth: Real) -> Real:
    """L = straight side + a third of each head's depth, in m: the length that can buckle (from memory).

    >>> round(jacket_span(2, 0.25), 3)
    2.167
    """
    return straight_side + 2 * head_depth / 3


def jacket_cylinder_wall(collapse: float, outer_diameter: float, span: float, modulus: float, poisson: float) -> float:
    """The wall in m for which `collapse_pressure` gives `collapse` in Pa. `span` is the length between rings or ends.

    >>> round(1000 * jacket_cylinder_wall(3 * 101325, 1, 2, 200e9, 0.3), 3)
    4.153
    """
    wall = outer_diameter / 100
    # The pressure goes as the wall to a power between 1 and 3, so each step closes at least a third of the gap.
    for _ in range(100):
        shortfall = collapse / collapse_pressure(wall, (outer_diameter - wall) / 2, span, modulus, poisson)
        wall *= shortfall ** (1 / 3)
        if abs(shortfall - 1) < 1e-13:
            break
    return wall


def jacket_head_wall(collapse: Real, crown_radius: Real, modulus: Real) -> Real:
    """t = R·√(16·p/E), in m, for a dome under the outside pressure p = collapse/3 (ASME VIII's form, from memory).

    >>> round(1000 * jacket_head_wall(3 * 101325, 0.9, 200e9), 3)
    2.562
    """
    return crown_radius * sqrt(16 * collapse / USUAL_COLLAPSE_FACTOR / modulus)
