"""Areas of walls and of sections."""

import math

import numpy as np

from cryosheet.core.numeric import Real, root

# A 2:1 elliptical head is half an oblate spheroid of eccentricity √3/2.
ELLIPTICAL_HEAD = 1 + math.atanh(math.sqrt(3) / 2) / (2 * math.sqrt(3))
HEAD_AREA_RATIO = {"flat": 1.0, "hemispherical": 2.0, "elliptical": ELLIPTICAL_HEAD}
HEAD_DEPTH = {"flat": 0.0, "hemispherical": 1.0, "elliptical": 0.5}
_AWG_36_DIAMETER = 0.127e-3


def sphere_area(radius: Real) -> Real:
    return 4 * np.pi * radius**2


def cylinder_area(radius: Real, length: Real) -> Real:
    """The side wall alone."""
    return 2 * np.pi * radius * length


def heads_area(radius: Real, head_ratio: Real) -> Real:
    """Both heads of a vessel; `head_ratio` is one head's area over that of a flat disc."""
    return 2 * head_ratio * np.pi * radius**2


def sphere_volume(radius: Real) -> Real:
    return 4 / 3 * np.pi * radius**3


def vessel_volume(radius: Real, length: Real, head_depth: Real) -> Real:
    """`head_depth` is that of one head, in radii.

    >>> round(vessel_volume(1, 2, HEAD_DEPTH["elliptical"]) / np.pi, 3)
    2.667
    """
    return np.pi * radius**2 * length + head_depth * sphere_volume(radius)


def most_volume_within(area: Real) -> Real:
    """No shape holds more for its area than a sphere."""
    return sphere_volume(np.sqrt(area / (4 * np.pi)))


def geometric_mean(area_a: Real, area_b: Real) -> Real:
    """The mean area for conduction between spheres (Atrey 34)."""
    return root(area_a * area_b)


def log_mean(area_a: Real, area_b: Real) -> Real:
    """The mean area for conduction between cylinders (Atrey 34)."""
    return (area_b - area_a) / np.log(area_b / area_a)


def rod_area(diameter: Real) -> Real:
    return np.pi * diameter**2 / 4


def tube_sizes(outer_diameter: Real, inner_diameter: Real, wall: Real) -> tuple[Real, Real]:
    """The outer diameter and the wall, from any two of the three. The other is None."""
    if wall is None:
        return outer_diameter, (outer_diameter - inner_diameter) / 2
    return inner_diameter + 2 * wall if outer_diameter is None else outer_diameter, wall


def tube_area(outer_diameter: Real, wall: Real) -> Real:
    """
    >>> round(tube_area(0.05, 0.0004) * 1e6, 2)
    62.33
    """
    return np.pi * wall * (outer_diameter - wall)


def awg_diameter(gauge: Real) -> Real:
    """The definition of American Wire Gauge (ASTM B258)."""
    return _AWG_36_DIAMETER * 92 ** ((36 - gauge) / 39)
