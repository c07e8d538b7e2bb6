"""Areas and volumes of walls and sections, from lengths in m. A formula with no source is elementary geometry."""

import math

import numpy as np

from cryosheet.core.numeric import Real, sqrt

# A 2:1 elliptical head is half an oblate spheroid of eccentricity √3/2.
ELLIPTICAL_HEAD = 1 + math.atanh(math.sqrt(3) / 2) / (2 * math.sqrt(3))
HEAD_AREA_RATIO = {"flat": 1.0, "hemispherical": 2.0, "elliptical": ELLIPTICAL_HEAD}  # over a flat disc's area
HEAD_DEPTH = {"flat": 0.0, "hemispherical": 1.0, "elliptical": 0.5}  # in radii
_AWG_36_DIAMETER = 0.127e-3


def sphere_area(radius: Real) -> Real:
    """Area in m², 4π·r².

    >>> round(sphere_area(1), 2)
    12.57
    """
    return 4 * np.pi * radius**2


def cylinder_area(radius: Real, length: Real) -> Real:
    """Area in m² of the side wall alone, 2π·r·L.

    >>> round(cylinder_area(0.5, 2), 2)
    6.28
    """
    return 2 * np.pi * radius * length


def heads_area(radius: Real, head_ratio: Real) -> Real:
    """Area in m² of both heads of a vessel, 2·c·π·r². `head_ratio` is c, one head's area over that of a flat disc.

    >>> round(heads_area(1, HEAD_AREA_RATIO["elliptical"]), 2)
    8.67
    """
    return 2 * head_ratio * np.pi * radius**2


def cone_slant(base_radius: Real, tip_radius: Real, length: Real) -> Real:
    """Length in m along the wall of a truncated cone, √(L² + (r₁ − r₂)²).

    >>> cone_slant(4.0, 1.0, 4.0)
    5.0
    """
    return sqrt(length**2 + (base_radius - tip_radius) ** 2)


def cone_area(base_radius: Real, tip_radius: Real, slant: Real) -> Real:
    """Area in m² of the side wall of a truncated cone, π·(r₁ + r₂)·s.

    >>> round(cone_area(4, 1, 5) / np.pi)
    25
    """
    return np.pi * (base_radius + tip_radius) * slant


def box_area(length: Real, width: Real, height: Real) -> Real:
    """Area in m² of all six faces of a box, 2·(L·W + W·H + H·L).

    >>> box_area(1, 2, 3)
    22
    """
    return 2 * (length * width + width * height + height * length)


def box_mean_area(inside_area: Real, edges: Real, thickness: Real) -> Real:
    """Mean area in m² for conduction through the walls of a box, A + 0.54·E·t + 1.2·t².

    This is t times Langmuir's shape factor for six faces, edges of total length E and eight corners. It holds where
    each inside size is over t/5.

    >>> round(box_mean_area(box_area(4.0, 2.7, 2.7), 4 * (4.0 + 2.7 + 2.7), 0.4) / 0.4, 1)
    165.2
    """
    return inside_area + 0.54 * edges * thickness + 1.2 * thickness**2


def sphere_volume(radius: Real) -> Real:
    """Volume in m³, 4π·r³/3.

    >>> round(sphere_volume(1), 2)
    4.19
    """
    return 4 / 3 * np.pi * radius**3


def vessel_volume(radius: Real, length: Real, head_depth: Real) -> Real:
    """Volume in m³ of a cylinder with two heads, π·r²·L + d·4π·r³/3. `head_depth` is d, each head's depth in radii.

    >>> round(vessel_volume(1, 2, HEAD_DEPTH["elliptical"]) / np.pi, 3)
    2.667
    """
    return np.pi * radius**2 * length + head_depth * sphere_volume(radius)


def most_volume_within(area: Real) -> Real:
    """Greatest volume in m³ that an area can enclose, which is that of a sphere with r = √(A/4π).

    >>> round(float(most_volume_within(4 * np.pi)), 2)
    4.19
    """
    return sphere_volume(np.sqrt(area / (4 * np.pi)))


def geometric_mean(area_a: Real, area_b: Real) -> Real:
    """Mean area in m² for conduction between spheres, √(A₁·A₂) (Atrey 34).

    >>> geometric_mean(1.0, 4.0)
    2.0
    """
    return sqrt(area_a * area_b)


def log_mean(area_a: Real, area_b: Real) -> Real:
    """Mean area in m² for conduction between cylinders, (A₂ − A₁)/ln(A₂/A₁) (Atrey 34).

    >>> round(float(log_mean(1, 2)), 3)
    1.443
    """
    return (area_b - area_a) / np.log(area_b / area_a)


def rod_area(diameter: Real) -> Real:
    """Cross-section in m² of a round rod, π·D²/4.

    >>> round(rod_area(0.01) * 1e6, 1)
    78.5
    """
    return np.pi * diameter**2 / 4


def tube_sizes(outer_diameter: Real, inner_diameter: Real, wall: Real) -> tuple[Real, Real]:
    """A tube's outer diameter and wall in m, by D = d + 2·t from any two of its three sizes. The third is None.

    >>> tube_sizes(20, 18, None)
    (20, 1.0)
    """
    if wall is None:
        return outer_diameter, (outer_diameter - inner_diameter) / 2
    return inner_diameter + 2 * wall if outer_diameter is None else outer_diameter, wall


def tube_area(outer_diameter: Real, wall: Real) -> Real:
    """Cross-section in m² of a tube's wall, π·t·(D − t).

    >>> round(tube_area(0.05, 0.0004) * 1e6, 2)
    62.33
    """
    return np.pi * wall * (outer_diameter - wall)


def awg_diameter(gauge: Real) -> Real:
    """Diameter in m of a wire of American Wire Gauge n, 0.127 mm × 92^((36 − n)/39) (ASTM B258).

    >>> round(awg_diameter(24) * 1e3, 3)
    0.511
    """
    return _AWG_36_DIAMETER * 92 ** ((36 - gauge) / 39)
