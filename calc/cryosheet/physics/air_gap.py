"""Air at 1 atm between two walls. It runs on floats and arrays, but not on formulas."""

import numpy as np

from cryosheet.core.numeric import Real
from cryosheet.physics import still_air
from cryosheet.physics.gas import mean_conductivity
from cryosheet.properties.gases import GASES


def conductivity(t_hot: Real, t_cold: Real, depth: Real, is_open: bool) -> Real:
    """Effective conductivity Nu·k in W/(m·K) of the air in a gap that is `depth` m wide.

    Air in a filled gap is still, so Nu = 1. An open gap is taken as a layer that is heated from below, which is the
    worst case, with Nu by Hollands' correlation in the `ht` library.

    >>> round(float(conductivity(301, 299, 0.01, is_open=False)), 3)
    0.026
    """
    air = GASES["air"]
    k = mean_conductivity(air.conductivity, t_hot, t_cold)
    if not is_open:
        return k
    from ht import Nu_Nusselt_Rayleigh_Hollands

    mean = (t_hot + t_cold) / 2
    prandtl = still_air.prandtl_number(air, mean)
    grashof = still_air.grashof_number(air, mean, abs(t_hot - t_cold) + 1e-9, depth)
    return k * np.vectorize(Nu_Nusselt_Rayleigh_Hollands, otypes=[float])(prandtl, grashof)[()]
