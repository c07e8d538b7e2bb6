"""The strength and stiffness of a straight rod or tube. These are textbook formulas, for a first sizing."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real, sqrt, where
from cryosheet.physics import geometry

# Shear deflection is this factor times F·L/(G·A).
_SHEAR_OF_A_TUBE, _SHEAR_OF_A_ROD, _SHEAR_OF_A_BAR = 2.0, 10 / 9, 6 / 5
FREE_END, GUIDED_END = 3.0, 12.0
"""The constant c of a beam's sideways stiffness c·E·I/L³, where the moving end may turn and where it may not."""


@dataclass(frozen=True, eq=False, kw_only=True)
class EndFixity(Named):
    """`length_factor` is K of the buckling length K·L. `bending` is c, or 0 where the member resists no side load."""

    length_factor: float
    bending: float


END_FIXITIES = Registry(
    "way of holding the ends",
    lambda: [
        EndFixity(name="pinned", aliases=("pinned-pinned", "hinged"), length_factor=1.0, bending=0.0),
        EndFixity(name="fixed", aliases=("fixed-fixed", "clamped"), length_factor=0.5, bending=GUIDED_END),
        EndFixity(name="cantilever", aliases=("fixed-free", "free", "free end"), length_factor=2.0, bending=FREE_END),
        EndFixity(name="guided", aliases=("fixed-guided",), length_factor=1.0, bending=GUIDED_END),
    ],
)


class CrossSection(NamedTuple):
    """Area in m², the least second moment of area in m⁴, and for a tube its wall over its mean radius."""

    area: Real
    second_moment: Real
    shear_factor: float
    wall_over_radius: Real | None = None


def round_section(outer_diameter: Real, wall: Real | None = None) -> CrossSection:
    """The section of a tube, or with no wall of a rod: A = π·(D² − d²)/4 and I = A·(D² + d²)/16 (geometry).

    >>> f"{round_section(0.02, 0.0005).second_moment:.4g}"
    '1.457e-09'
    """
    if wall is None:
        area = geometry.rod_area(outer_diameter)
        return CrossSection(area, area * outer_diameter**2 / 16, _SHEAR_OF_A_ROD)
    area = geometry.tube_area(outer_diameter, wall)
    second_moment = area * (outer_diameter**2 + (outer_diameter - 2 * wall) ** 2) / 16
    return CrossSection(area, second_moment, _SHEAR_OF_A_TUBE, 2 * wall / (outer_diameter - wall))


def bar_section(width: Real, thickness: Real) -> CrossSection:
    """The section of a flat bar, which bends about its thinner side t: A = b·t and I = A·t²/12 (geometry).

    >>> round(float(bar_section(1.0, 3.0).second_moment), 3)
    0.25
    """
    area = width * thickness
    return CrossSection(area, area * np.minimum(width, thickness) ** 2 / 12, _SHEAR_OF_A_BAR)


def euler_stress(modulus: Real, area: Real, second_moment: Real, buckling_length: Real) -> Real:
    """σe = π²·E·I/(A·(K·L)²), in Pa, at which a slender column buckles (Euler).

    >>> round(euler_stress(200e9, 30.63e-6, 1.457e-9, 1.0) / 1e6, 1)
    93.9
    """
    return np.pi**2 * modulus * second_moment / (area * buckling_length**2)


def column_stress(strength: Real, euler: Real) -> Real:
    """The stress in Pa at which a column fails: σe, or σ − σ²/(4σe) where σe > σ/2 (Johnson's parabola).

    >>> column_stress(200.0, 50.0), column_stress(200.0, 400.0)
    (50.0, 175.0)
    """
    return where(euler > strength / 2, strength - strength**2 / (4 * euler), euler)


def local_buckling_stress(modulus: Real, wall_over_radius: Real) -> Real:
    """0.605·γ·E·t/r in Pa, at which a thin tube's wall crumples, with γ = 1 − 0.901·(1 − exp(−√(r/t)/16)).

    The source is NASA SP-8007, for an isotropic wall.

    >>> round(float(local_buckling_stress(18.6e9, 1 / 49.5)) / 1e6)
    154
    """
    knockdown = 1 - 0.901 * (1 - np.exp(-sqrt(1 / wall_over_radius) / 16))
    return 0.605 * knockdown * modulus * wall_over_radius


def axial_stiffness(modulus: Real, area: Real, length: Real) -> Real:
    """k = E·A/L, in N/m (Hooke's law).

    >>> round(axial_stiffness(200e9, 1e-4, 2.0))
    10000000
    """
    return modulus * area / length


def sideways_stiffness(modulus: Real, shear_modulus: Real, section: CrossSection, length: Real, bending: Real) -> Real:
    """1/k = L³/(c·E·I) + f·L/(G·A), with k in N/m (Timoshenko's beam). `bending` is c, and f is 2 for a tube.

    >>> round(sideways_stiffness(200e9, 200e9 / 2.6, round_section(0.04, 0.0003), 0.4, FREE_END), -2)
    67800.0
    """
    in_bending = length**3 / (bending * modulus * section.second_moment)
    return 1 / (in_bending + section.shear_factor * length / (shear_modulus * section.area))


def natural_frequency(stiffness: Real, mass: Real) -> Real:
    """f = √(k/m)/2π, in Hz, of a mass on a light spring (simple harmonic motion).

    >>> round(natural_frequency(67800.0, 30.0), 2)
    7.57
    """
    return sqrt(stiffness / mass) / (2 * np.pi)
