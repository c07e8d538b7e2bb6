"""Radiation through windows and holes."""

import numpy as np

from cryosheet.core.numeric import Real
from cryosheet.physics import geometry, radiation


def disc_view_factor(r_from: Real, r_to: Real, distance: Real) -> Real:
    """The share of one disc's radiation that reaches another on the same axis (the view factor of coaxial discs).

    This is [S − √(S² − 4·r₂²/r₁²)]/2 with S = 1 + (L² + r₂²)/r₁², rearranged so that far discs lose no digits.

    >>> round(float(disc_view_factor(1, 1, 1)), 5)
    0.38197
    """
    near, far = np.sqrt(distance**2 + (r_from - r_to) ** 2), np.sqrt(distance**2 + (r_from + r_to) ** 2)
    return (2 * r_to / (near + far)) ** 2


def opening_heat(t_hot: Real, t_cold: Real, diameter: Real) -> Real:
    """Heat in W through a round hole between two black enclosures, σ·(Th⁴ − Tc⁴)·π·D²/4 (Stefan-Boltzmann law).

    >>> round(float(opening_heat(300, 4, 0.05)), 2)
    0.9
    """
    return radiation.radiated_heat(t_hot, t_cold, 1 / geometry.rod_area(diameter))
