"""A first estimate of the relief device of a heated vessel, with real-fluid properties. It runs on floats only.

The flow is the heat divided by θ, the heat that drives one kilogram out at a steady pressure. The fluid leaves by an
ideal nozzle, with its phases mixed and in equilibrium. There is no inlet line or vent line.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cryosheet.core.cautions import require
from cryosheet.core.numeric import Array
from cryosheet.physics.boiloff import vented_share
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.states import State, coolprop, new_state

_NEARLY_CRITICAL = 0.999  # of the critical pressure, from where the two phases are taken as one
_DENSITIES = np.geomspace(0.03, 2.2, 25)  # of the critical density: where the worst state is looked for


class Relieving(NamedTuple):
    """The fluid at the valve's inlet, in K, J/kg (θ) and kg/m³. `density` is None for saturated vapour."""

    temperature: float
    heat_per_kg: float
    density: float | None = None


@lru_cache(maxsize=64)
def relieving(fluid: Fluid, pressure: float) -> Relieving:
    """Return the state from which a vessel relieves, with θ in J/kg (energy balance at a steady pressure).

    While the liquid boils, θ = h_fg·v_g/(v_g − v_l). Above the critical pressure θ = cp/β, at the temperature that
    makes √v/θ greatest, which needs the greatest area.

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(float(relieving(FLUIDS["LN2"], 101325.0).heat_per_kg), -3)
    200000.0
    """
    if pressure <= fluid.p_max:
        leaving = vented_share(fluid.vapour_density(pressure), fluid.liquid_density(pressure))
        return Relieving(fluid.boiling_point(pressure), fluid.latent_heat(pressure) / leaving)
    state = new_state(fluid.table)
    if pressure < _NEARLY_CRITICAL * fluid.p_critical:
        state.update(coolprop().PQ_INPUTS, pressure, 0)
        h_liquid, rho_liquid = state.hmass(), state.rhomass()
        state.update(coolprop().PQ_INPUTS, pressure, 1)
        return Relieving(state.T(), (state.hmass() - h_liquid) / vented_share(state.rhomass(), rho_liquid))

    def heat_per_kg(density: float) -> float:
        state.update(coolprop().DmassP_INPUTS, density, _supercritical(fluid, pressure))
        return state.cpmass() / state.isobaric_expansion_coefficient()

    density, _ = _maximise(lambda rho: 1 / (math.sqrt(rho) * heat_per_kg(rho)), _DENSITIES * state.rhomass_critical())
    theta = heat_per_kg(density)
    return Relieving(state.T(), theta, density)


def relief_flow(heat: float, fluid: Fluid, pressure: float) -> float:
    """Mass flow in kg/s that a heated vessel must vent, Q/θ (energy balance at a steady pressure).

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(float(relief_flow(2000, FLUIDS["LN2"], 101325.0)), 3)
    0.01
    """
    return heat / relieving(fluid, pressure).heat_per_kg


@lru_cache(maxsize=64)
def mass_flux(fluid: Fluid, pressure: float, back_pressure: float) -> float:
    """Mass flux G in kg/(m²·s) of an isentropic nozzle: the greatest ρ·√(2·(h₀ − h)) down to the back pressure.

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(mass_flux(FLUIDS["LN2"], 3e5, 101325.0), -2)
    1300.0
    """
    state = _inlet(fluid, pressure)
    enthalpy, entropy = state.hmass(), state.smass()

    def flux(throat: float) -> float:
        state.update(coolprop().PSmass_INPUTS, throat, entropy)
        return state.rhomass() * math.sqrt(2 * max(enthalpy - state.hmass(), 0))

    lowest = max(back_pressure, 0.1 * pressure, fluid.p_triple * 1.001)
    throat, greatest = _maximise(flux, np.linspace(min(lowest, pressure), pressure, 17))
    require(
        throat > lowest * 1.001 or lowest == back_pressure,
        "back_pressure: {} would fall below its triple or lambda point, {:.4g} Pa, in the valve.",
        *(fluid.table, fluid.p_triple),
    )
    return greatest


def relief_area(heat: float, fluid: Fluid, pressure: float, kd: float, back_pressure: float) -> float:
    """Flow area of the relief device in m², ṁ/(Kd·G) (the definition of the discharge coefficient Kd).

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(float(relief_area(6000, FLUIDS["LHe"], 5e5, 0.62, 101325.0)) * 1e6)
    91
    """
    return relief_flow(heat, fluid, pressure) / (kd * mass_flux(fluid, pressure, back_pressure))


def _supercritical(fluid: Fluid, pressure: float) -> float:
    """Move the pressure off the critical point, where CoolProp cannot be relied on."""
    return max(pressure, fluid.p_critical / _NEARLY_CRITICAL)


def _inlet(fluid: Fluid, pressure: float) -> State:
    state, density = new_state(fluid.table), relieving(fluid, pressure).density
    if density is None:
        state.update(coolprop().PQ_INPUTS, pressure, 1)
    else:
        state.update(coolprop().DmassP_INPUTS, density, _supercritical(fluid, pressure))
    return state


def _maximise(function: Callable[[float], float], grid: Array) -> tuple[float, float]:
    """Return where a function is greatest, and its value there. A state that CoolProp cannot find counts as zero."""
    from scipy.optimize import minimize_scalar

    def value(x: float) -> float:
        try:
            return function(x)
        except ValueError:
            return 0.0

    values = [value(x) for x in grid.tolist()]
    best = int(np.argmax(values))
    require(values[best] > 0, "pressure: CoolProp finds no state of the fluid near this pressure.")
    low, high = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    found = minimize_scalar(lambda x: -value(x), bounds=(low, high), method="bounded", options={"xatol": 1e-5 * high})
    return (float(found.x), float(-found.fun)) if -found.fun > values[best] else (float(grid[best]), values[best])
