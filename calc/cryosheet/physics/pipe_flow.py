"""Steady flow of a cryogen along a heated line, as liquid, two phases, gas or supercritical fluid.

With mass flux G = ṁ/A, specific volume v and height y, pressure and enthalpy are stepped along the line:

    d(h + G²·v²/2 + g·y) = dQ/ṁ
    −dp = (f·dz/D + dK)·G²·v/2 + G²·dv + g·dy/v

f is Darcy's friction factor by Churchill (1977). Two phases move as one (the homogeneous model). Heat, rise and
fittings are spread evenly along the line. Everything here takes floats or arrays, and checks no range.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from cryosheet.core.constants import GRAVITY
from cryosheet.core.numeric import Real, at_least, clip, where
from cryosheet.physics.geometry import rod_area
from cryosheet.properties.flowing import FlowingFluid, FlowState

DRAWN_TUBE = 1.5e-6  # m: the usual roughness of drawn tubing
_STEPS = 12
# Shorter at both ends, where boiling starts and where a flow that is near choking speeds up.
_STATIONS = ((1 - np.cos(np.linspace(0, np.pi, _STEPS + 1))) / 2).tolist()
_MOST_ITERATIONS, _TOLERANCE = 40, 1e-7
_LEAST_PRESSURE = 1e-3  # of that at the start of a step: a flow that would fall so far has choked
_LAMINAR_NUSSELT, LAMINAR_REYNOLDS, _TURBULENT_REYNOLDS = 3.66, 2300.0, 3000.0


class Line(NamedTuple):
    """A round line, in metres. `fittings` is the sum of the loss coefficients K.

    `separated` weighs two-phase friction from the homogeneous model (0) to that of Müller-Steinhagen and Heck (1).
    """

    bore: Real
    length: Real
    rise: Real = 0.0
    fittings: Real = 0.0
    roughness: Real = DRAWN_TUBE
    separated: Real = 0.0

    @property
    def area(self) -> Real:
        return rod_area(self.bore)

    def reynolds(self, mass_flow: Real, viscosity: Real) -> Real:
        return mass_flow / self.area * self.bore / viscosity


class LineFlow(NamedTuple):
    """The states from the inlet to the outlet, at `stations` that are shares of the length. Invalid if choked."""

    stations: list[float]
    states: list[FlowState]
    is_choked: Real


class HeatedPiece(NamedTuple):
    """A piece of a route that takes in `heat` watts. With no `line`, it is a heat exchanger with no pressure drop."""

    line: Line | None
    heat: Real


def flow_through(
    fluid: FlowingFluid, inlet: FlowState, mass_flow: Real, pieces: Sequence[HeatedPiece]
) -> list[LineFlow]:
    """Return the `flow_along` each piece in turn. A change of bore conserves h + u²/2, and costs no pressure.

    >>> from cryosheet.properties.flowing import flowing
    >>> from cryosheet.properties.fluids import FLUIDS
    >>> nitrogen = flowing(FLUIDS["nitrogen"])
    >>> inlet = nitrogen.state(101325.0, nitrogen.saturation(101325.0).liquid_enthalpy)
    >>> round(flow_through(nitrogen, inlet, 0.001, [HeatedPiece(None, 99.6)])[0].states[-1].quality, 3)
    0.5
    """
    flows, state, kinetic = [], inlet, None
    for line, heat in pieces:
        if line is None:
            flow = LineFlow([0.0, 1.0], [state, fluid.state(state.pressure, state.enthalpy + heat / mass_flow)], False)
        else:
            half_flux_squared = (mass_flow / line.area) ** 2 / 2
            if kinetic is not None:
                total = state.enthalpy + kinetic
                for _ in range(2):  # the second pass allows for the slight change in volume
                    state = fluid.state(state.pressure, total - half_flux_squared * state.volume**2)
            flow = flow_along(fluid, state, mass_flow, line, heat)
            kinetic = half_flux_squared * flow.states[-1].volume ** 2
        flows.append(flow)
        state = flow.states[-1]
    return flows


def flow_along(fluid: FlowingFluid, inlet: FlowState, mass_flow: Real, line: Line, heat: Real) -> LineFlow:
    """Integrate this module's equations for `mass_flow` kg/s along a line that takes in `heat` watts.

    >>> from cryosheet.properties.flowing import flowing
    >>> from cryosheet.properties.fluids import FLUIDS
    >>> helium = flowing(FLUIDS["helium"])
    >>> inlet = helium.state(15e5, helium.enthalpy(15e5, 40.0))
    >>> round(flow_along(helium, inlet, 0.005, Line(0.01, 50.0), 300.0).states[-1].temperature, 2)
    51.26
    """
    states, is_choked, growth = [inlet], False, 0.0
    for start, end in pairwise(_STATIONS):
        state, is_choked = _step(fluid, states[-1], mass_flow, line, heat, end - start, growth, is_choked)
        growth = at_least(state.volume - states[-1].volume, 0.0) / (end - start)
        states.append(state)
    return LineFlow(_STATIONS, states, is_choked)


def _step(
    fluid: FlowingFluid,
    start: FlowState,
    mass_flow: Real,
    line: Line,
    heat: Real,
    share: float,
    growth: Real,
    is_choked: Real,
) -> tuple[FlowState, Real]:
    """Take one trapezoidal step over a `share` of the length. Return the state at its end, and whether the flow chokes.

    The volume at the end gives the pressure and enthalpy there, which in turn give a volume. The secant method makes
    the two volumes agree. If the second grows faster than the first, there is no solution, and the flow chokes. A
    choked flow goes on at a fixed pressure, so that a solver can recover. The first guess uses `growth`, the last
    step's rise in volume per share of the length.
    """
    flux_squared, v_start = (mass_flow / line.area) ** 2, start.volume
    has_rise = np.any(line.rise)
    added = share * (heat / mass_flow - GRAVITY * line.rise)
    loss = loss_at_start = _loss_coefficient(start, mass_flow, line)
    volume, last_volume, last_found = v_start + growth * share, None, None
    for _ in range(_MOST_ITERATIONS):
        friction = share * flux_squared * (loss_at_start * v_start + loss * volume) / 4
        weight = share * GRAVITY * line.rise * _mean_density(v_start, volume) if has_rise else 0.0
        drop = friction + flux_squared * (volume - v_start) + weight
        is_choked = is_choked | (drop > (1 - _LEAST_PRESSURE) * start.pressure) | np.isnan(drop)
        kinetic_gain = flux_squared * (volume**2 - v_start**2) / 2
        end = fluid.state(
            start.pressure - where(is_choked, 0.0, drop), start.enthalpy + added - where(is_choked, 0.0, kinetic_gain)
        )
        excess = end.volume - volume
        is_unconverged = (abs(excess) > _TOLERANCE * volume) & (is_choked == 0)
        if last_volume is None:
            loss, slope = _loss_coefficient(end, mass_flow, line), 0.0
        elif not np.any(is_unconverged):
            break
        elif last_found is None:  # the first estimate had another friction factor, so it gives no slope
            slope, last_found = 0.0, end.volume
        else:
            slope = where(
                is_unconverged,
                (end.volume - last_found) / where(is_unconverged, volume - last_volume + 1e-300, 1.0),
                0.0,
            )
            is_choked, last_found = is_choked | (slope >= 1), end.volume
        last_volume = volume
        volume = at_least(volume + where(is_choked, 0.0, excess / (1 - clip(slope, -1e3, 0.999))), volume / 4)
    return end, is_choked | is_unconverged


def _mean_density(first: Real, second: Real) -> Real:
    """Return the mean of 1/v where the specific volume v changes linearly, as it does in boiling."""
    growth = second / first - 1
    is_small = abs(growth) < 1e-6
    return where(is_small, 1 - growth / 2, np.log1p(growth) / where(is_small, 1.0, growth)) / first


def _loss_coefficient(state: FlowState, mass_flow: Real, line: Line) -> Real:
    """Return f·L/D + ΣK of the whole line, as if the fluid were in this state throughout."""
    friction = friction_factor(line.reynolds(mass_flow, state.viscosity), line.roughness / line.bore)
    if np.any(is_separated := state.is_two_phase & (line.separated != 0)):
        from fluids import Muller_Steinhagen_Heck

        saturation = state.saturation
        densities = 1 / at_least(saturation.liquid_volume, 1e-30), 1 / at_least(saturation.vapour_volume, 1e-30)
        viscosities = saturation.liquid_viscosity, saturation.vapour_viscosity
        arguments = mass_flow, state.quality, *densities, *viscosities, line.bore, line.roughness
        gradient = _apply_where(Muller_Steinhagen_Heck, is_separated, *arguments)
        separated = 2 * gradient * line.bore / ((mass_flow / line.area) ** 2 * state.volume)
        friction = friction + where(is_separated, line.separated * (separated - friction), 0.0)
    return friction * line.length / line.bore + line.fittings


def friction_factor(reynolds: Real, relative_roughness: Real) -> Real:
    """Darcy's friction factor, f = 8·((8/Re)¹² + (A + B)^−1.5)^(1/12), for any Reynolds number (Churchill, 1977).

    A = (−2.457·ln((7/Re)^0.9 + 0.27·ε/D))¹⁶ and B = (37530/Re)¹⁶.

    >>> friction_factor(np.array([10, 1e3, 1e5]), 1e-4).round(4).tolist()
    [6.4, 0.064, 0.0185]
    """
    # `fluids` has this formula too, but not for arrays. Below Re = 100 the flow is laminar, and the powers overflow.
    re = at_least(reynolds, 100.0)
    turbulent = (-2.457 * np.log((7 / re) ** 0.9 + 0.27 * relative_roughness)) ** 16 + (37530 / re) ** 16
    return 8 * ((8 / re) ** 12 + turbulent**-1.5) ** (1 / 12) * re / reynolds


def film_coefficient(fluid: FlowingFluid, state: FlowState, mass_flow: Real, line: Line) -> tuple[Real, Real]:
    """The film coefficient Nu·k/D of a single phase in W/(m²·K), and the fluid's specific heat in J/(kg·K).

    Nu is Gnielinski's above Re = 3,000, and 3.66 below 2,300, with a straight line between.

    >>> from cryosheet.properties.flowing import flowing
    >>> from cryosheet.properties.fluids import FLUIDS
    >>> helium = flowing(FLUIDS["helium"])
    >>> state = helium.state(15e5, helium.enthalpy(15e5, 45.0))
    >>> round(float(film_coefficient(helium, state, 0.005, Line(0.01, 50.0))[0]), -1)
    890.0
    """
    from ht import turbulent_Gnielinski

    specific_heat, conductivity = fluid.conduction(state)
    reynolds, prandtl = line.reynolds(mass_flow, state.viscosity), state.viscosity * specific_heat / conductivity
    turbulent_reynolds = at_least(reynolds, _TURBULENT_REYNOLDS)
    friction = friction_factor(turbulent_reynolds, line.roughness / line.bore)
    turbulent = _apply_where(turbulent_Gnielinski, turbulent_reynolds > 0, turbulent_reynolds, prandtl, friction)
    weight = clip((reynolds - LAMINAR_REYNOLDS) / (_TURBULENT_REYNOLDS - LAMINAR_REYNOLDS), 0.0, 1.0)
    return (_LAMINAR_NUSSELT + weight * (turbulent - _LAMINAR_NUSSELT)) * conductivity / line.bore, specific_heat


def wall_temperature(fluid: FlowingFluid, outlet: FlowState, mass_flow: Real, line: Line, heat: Real) -> Real:
    """The uniform temperature in K at which a tube's wall gives `heat` watts to a flow that leaves in this state.

    By the NTU method, T_wall − T_outlet = ΔT/(exp(NTU) − 1), with NTU = α·π·D·L/(ṁ·c_p) and ΔT the warming of the last
    single phase. Boiling is taken to need no difference in temperature, so a wall in liquid is never above the boiling
    point.

    >>> from cryosheet.properties.flowing import flowing
    >>> from cryosheet.properties.fluids import FLUIDS
    >>> helium = flowing(FLUIDS["helium"])
    >>> outlet = helium.state(15e5, helium.enthalpy(15e5, 45.0))
    >>> round(float(wall_temperature(helium, outlet, 0.005, Line(0.01, 1.0), 100.0)), 1)
    47.0
    """
    film, specific_heat = film_coefficient(fluid, outlet, mass_flow, line)
    transfer_units = film * math.pi * line.bore * line.length / (mass_flow * specific_heat)
    saturation, gained = outlet.saturation, heat / mass_flow
    is_vapour, is_liquid = ((saturation.temperature > 0) & (outlet.quality == quality) for quality in (1, 0))
    gained = where(is_vapour, np.minimum(gained, outlet.enthalpy - saturation.vapour_enthalpy), gained)
    gained = where(is_liquid, np.maximum(gained, outlet.enthalpy - saturation.liquid_enthalpy), gained)
    wall = outlet.temperature + gained / specific_heat / np.expm1(np.minimum(transfer_units, 100.0))
    wall = where(is_liquid, np.minimum(wall, saturation.temperature), wall)
    wall = where(is_vapour, np.maximum(wall, saturation.temperature), wall)
    return where(outlet.is_two_phase, outlet.temperature, wall)


def greatest_flow(chokes: Callable[[float], bool], mass_flow: float) -> float:
    """The flow in kg/s at which a line starts to choke, to 0.01% by bisection. It is zero if every flow chokes.

    `mass_flow` is a flow that is known to choke.

    >>> round(greatest_flow(lambda flow: flow > 0.04, 1.0), 4)
    0.04
    """
    low = high = mass_flow
    while chokes(low):
        low, high = low / 2, low
        if low < 1e-15:
            return 0.0
    while high > 1.0001 * low:
        middle = (low + high) / 2
        low, high = (low, middle) if chokes(middle) else (middle, high)
    return low


def _apply_where(function: Callable[..., float], wanted: Real, *arguments: Real) -> Any:
    """Apply a function of plain floats to each sample where `wanted` is true. The other samples give zero."""
    if not any(isinstance(value, np.ndarray) for value in (wanted, *arguments)):
        return function(*arguments) if wanted else 0.0
    wanted, *spread = np.broadcast_arrays(wanted, *arguments)
    results = np.zeros(wanted.shape)
    results[wanted] = list(map(function, *(values[wanted].tolist() for values in spread)))
    return results
