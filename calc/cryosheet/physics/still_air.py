"""Still air at 1 atm: the film coefficient of a cold wall with no frost, and the conductivity of an air gap."""

from typing import Literal

import numpy as np

from cryosheet.core.constants import ATMOSPHERE, GRAVITY
from cryosheet.core.numeric import Real
from cryosheet.physics.gas import mean_conductivity
from cryosheet.properties.gases import GASES, Gas

Body = Literal["upright wall", "lying cylinder", "sphere"]


def prandtl_number(air: Gas, t_film: Real) -> Real:
    """Prandtl number of an ideal gas, which by definition is µ·cp/k, with cp = γ·R/(γ − 1).

    >>> from cryosheet.properties.gases import GASES
    >>> round(float(prandtl_number(GASES["air"], 300.0)), 1)
    0.7
    """
    return air.viscosity(t_film) * air.specific_constant * air.gamma / (air.gamma - 1) / air.conductivity(t_film)


def grashof_number(air: Gas, t_film: Real, difference: Real, size: Real) -> Real:
    """Grashof number of an ideal gas at 1 atm, which by definition is g·(ΔT/T)·L³·(ρ/µ)². The `size` L is in m.

    >>> from cryosheet.properties.gases import GASES
    >>> round(float(grashof_number(GASES["air"], 300.0, 10.0, 1.0)) / 1e9, 1)
    1.3
    """
    density = ATMOSPHERE / (air.specific_constant * t_film)
    return GRAVITY * abs(difference) / t_film * size**3 * (density / air.viscosity(t_film)) ** 2


def nusselt_number(body: Body, prandtl: Real, grashof: Real) -> Real:
    """Mean Nusselt number in natural convection, on a wall's height or a body's diameter (Churchill and Chu, by ht).

    For a wall it is [0.825 + 0.387·Ra^(1/6)/(1 + (0.492/Pr)^(9/16))^(8/27)]².

    >>> round(nusselt_number("upright wall", 0.69, 2.63e9))
    147
    """
    import ht

    correlations = {
        "upright wall": ht.Nu_vertical_plate_Churchill,
        "lying cylinder": ht.Nu_horizontal_cylinder_Churchill_Chu,
        "sphere": ht.Nu_sphere_Churchill,
    }
    return correlations[body](prandtl, grashof)


def gap_conductivity(t_hot: Real, t_cold: Real, depth: Real, is_open: bool) -> Real:
    """Effective conductivity Nu·k in W/(m·K) of the air in a gap that is `depth` m wide.

    Air in a filled gap is still, so Nu = 1. An open gap is taken as a layer that is heated from below, which is the
    worst case, with Nu by Hollands' correlation in the `ht` library. It cannot run on cells.

    >>> round(float(gap_conductivity(301, 299, 0.01, is_open=False)), 3)
    0.026
    """
    air = GASES["air"]
    k = mean_conductivity(air.conductivity, t_hot, t_cold)
    if not is_open:
        return k
    from ht import Nu_Nusselt_Rayleigh_Hollands

    mean = (t_hot + t_cold) / 2
    prandtl = prandtl_number(air, mean)
    grashof = grashof_number(air, mean, abs(t_hot - t_cold) + 1e-9, depth)
    return k * np.vectorize(Nu_Nusselt_Rayleigh_Hollands, otypes=[float])(prandtl, grashof)[()]
