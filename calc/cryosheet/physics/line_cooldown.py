"""The time for a cryogen to cool a warm line with an open end. Nothing in the model is fitted.

A cold front travels down the line. The gas ahead of the front is as warm as the wall, and its friction limits the flow.
The model was checked against NBS report 9264.
"""

import math
from typing import NamedTuple

from cryosheet.core.numeric import gauss_rule
from cryosheet.physics.geometry import rod_area
from cryosheet.physics.pipe_flow import DRAWN_TUBE, friction_factor


class WarmGas(NamedTuple):
    """The gas ahead of the front: p/ρ in J/kg, and the viscosity in Pa·s."""

    flow_work: float
    viscosity: float


def isothermal_mass_flux(
    gas: WarmGas, supply_pressure: float, exit_pressure: float, bore: float, length: float
) -> float:
    """Mass flux G in kg/(m²·s), from p₁² − p₂² = G²·R·T·(f·L/D + 2·ln(p₁/p₂)) (isothermal flow of an ideal gas).

    The outlet pressure p₂ is at least G·√(R·T), at which the flow chokes.

    >>> nitrogen = WarmGas(296.8 * 295, 1.77e-5)
    >>> round(isothermal_mass_flux(nitrogen, 5e5, 3.386e5, 0.015875, 60.96) * 0.1979)  # g/s
    30
    """
    from scipy.optimize import brentq

    sound_speed = math.sqrt(gas.flow_work)

    def residual(flux: float) -> float:
        outlet = max(exit_pressure, flux * sound_speed)
        friction = friction_factor(flux * bore / gas.viscosity, DRAWN_TUBE / bore) * length / bore
        loss = flux**2 * gas.flow_work * (friction + 2 * math.log(supply_pressure / outlet))
        return supply_pressure**2 - outlet**2 - loss

    most = supply_pressure / sound_speed
    return brentq(residual, 1e-40 * most, most, xtol=1e-300, rtol=1e-12, maxiter=500)


def cooldown_time(
    boiled: float, gas: WarmGas, supply_pressure: float, exit_pressure: float, bore: float, length: float
) -> float:
    """Seconds to pass the `boiled` mass M in kg that cools the wall, t = (M/L)·∫dl/ṁ(l) (mass balance).

    l is the length that is still warm, and ṁ(l) follows from `isothermal_mass_flux`.

    >>> round(cooldown_time(9.0, WarmGas(296.8 * 295, 1.77e-5), 5e5, 1e5, 0.015875, 60.96), -1)
    150.0
    """
    nodes, weights = gauss_rule(16)
    fluxes = [
        isothermal_mass_flux(gas, supply_pressure, exit_pressure, bore, share * length) for share in nodes.tolist()
    ]
    return float(boiled * (weights / fluxes).sum() / rod_area(bore))
