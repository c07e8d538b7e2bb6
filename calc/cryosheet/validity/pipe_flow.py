"""Checks on a line, on its inlet and on the states of its flow. They take floats and arrays."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

import numpy as np

from cryosheet.core.ambiguous_pressure import ambiguity_hint, warn_if_ambiguous
from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real
from cryosheet.physics.pipe_flow import HeatedPiece, Line, LineFlow, flow_through, greatest_flow
from cryosheet.properties.flowing import FlowingFluid, FlowState, flowing
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.states import warn_if_para

_JUST_ABOVE = (1.0001, 1.02)  # of the boiling point
_JUST_VAPOUR = Caution(
    "inlet-is-vapour",
    "{:g} K is just above the boiling point at this pressure, {:.5g} K, so the supply is taken as vapour.",
    "Leave the temperature out for saturated liquid.",
    level=Level.LIKELY_FAULT,
)
_SPREAD = Caution(
    "two-phase-friction",
    "Two-phase friction is uncertain: the drop is {:.4g} kPa by the homogeneous model, and {:.4g} kPa by "
    "Müller-Steinhagen and Heck.",
    "Design for the greater drop.",
)
_SMALL_SPREAD = replace(_SPREAD, remedy="The models agree within 10%.", level=Level.NOTE)
_MAY_CHOKE = Caution(
    "may-choke",
    "Two-phase friction is uncertain. By the model of Müller-Steinhagen and Heck, this line chokes.",
    "Lower the flow, or widen the line.",
    level=Level.LIKELY_FAULT,
)
_DRIES_OUT = Caution(
    "line-dries-out",
    "The liquid has all boiled before the outlet, and gas leaves at {:.4g} K.",
    "Raise the flow or cut the heat, unless that is intended.",
)


def supplied_enthalpy(fluid: Fluid, pressure: Real, temperature: Real | None, end: str = "inlet") -> Real:
    """Check a supply's pressure and temperature, and return its enthalpy in J/kg. No temperature means boiling liquid.

    `end` is the first word of the two arguments' names in a message, as in "inlet_pressure".
    """
    fluid.check_complete("a flow")
    require(fluid.p_named > fluid.p_triple, "fluid: superfluid helium is not covered, since it flows by other laws.")
    warn_if_ambiguous(pressure, end + "_pressure")
    states = flowing(fluid)
    if temperature is None:
        require(
            states.can_boil(pressure),
            end + "_pressure: {} is a boiling liquid only from {:.6g} to {:.6g} Pa, not at {:.6g} Pa. "
            "For gas or supercritical fluid, give " + end + "_temperature.{}",
            *(fluid.name, fluid.p_triple, fluid.p_critical, pressure, ambiguity_hint(pressure, end + "_pressure")),
        )
        return states.saturation(pressure).liquid_enthalpy
    require(
        pressure <= states.most_pressure,
        end + "_pressure: {:g} Pa is beyond the equation of state for {}, which ends at {:g} Pa.",
        *(pressure, fluid.name, states.most_pressure),
    )
    check_temperature(states, pressure, temperature, end + "_temperature: {:.4g} K is")
    boiling = states.saturation(pressure).temperature
    is_just_above = (temperature > _JUST_ABOVE[0] * boiling) & (temperature < _JUST_ABOVE[1] * boiling)
    warn_if(is_just_above, _JUST_VAPOUR, temperature, boiling)
    enthalpy = states.enthalpy(pressure, temperature)
    require(
        np.isfinite(enthalpy),
        end + "_temperature: CoolProp finds no state of {} at {:g} K and {:g} Pa.",
        *(fluid.name, temperature, pressure),
    )
    return enthalpy


def check_temperature(states: FlowingFluid, pressure: Real, temperature: Real, subject: str) -> None:
    """Refuse a frozen, superfluid or too hot state. `subject` starts the message, and formats the temperature."""
    fluid = states.fluid
    coldest = states.coldest(float(np.max(pressure)))
    below = "is superfluid or frozen" if fluid.t_min < fluid.t_triple else "freezes"
    require(
        temperature >= coldest, subject + " below {:.4g} K, where {} " + below + ".", temperature, coldest, fluid.table
    )
    require(
        temperature <= states.warmest,
        subject + " beyond the equation of state for {}, which ends at {:g} K.",
        *(temperature, fluid.table, states.warmest),
    )


def check_line(line: Line) -> None:
    """Refuse a rise that is longer than the line, and a roughness that is beyond the friction formula."""
    rise_fits = abs(line.rise) <= line.length * (1 + 1e-9)
    require(rise_fits, "rise: {:g} m is more than the length, {:g} m.", line.rise, line.length)
    require(
        line.roughness <= 0.05 * line.bore,
        "roughness: {:g} m is over 5% of the bore, {:g} m, and beyond the friction formula.",
        *(line.roughness, line.bore),
    )


def check_flow(states: FlowingFluid, flows: Sequence[LineFlow], mass_flow: Real, pieces: Sequence[HeatedPiece]) -> None:
    """Refuse a flow that chokes or that leaves the range of the properties. The error gives the greatest flow."""
    name = states.fluid.name
    for flow, piece in zip(flows, pieces, strict=True):
        for state in flow.states:
            require(
                np.isfinite(state.temperature), "fluid: CoolProp finds no state of {} at {:g} Pa.", name, state.pressure
            )
            require(
                np.isfinite(state.viscosity) | (piece.line is None),
                "fluid: we have no viscosity for {} at {:.4g} kg/m³, so its friction is not known.",
                *(name, 1 / state.volume),
            )
    if np.any(is_choked := any_choked(flows)):
        most = _greatest_flow(states, flows[0].states[0], mass_flow, pieces, is_choked)
        passes = np.logical_not(is_choked)
        require(passes | (most > 0), "inlet_pressure: is too low to drive any flow along this line.")
        require(
            passes,
            "mass_flow: the line chokes. The greatest flow that it passes is {:g} g/s, against the {:.4g} g/s given.",
            *(_rounded_down(1000 * most), 1000 * mass_flow),
        )
    for flow in flows:
        for state in flow.states[1:]:
            _check_reached(states, state)


def any_choked(flows: Sequence[LineFlow]) -> Real:
    """Whether a route chokes in any of its pieces."""
    return reduce(or_, (flow.is_choked for flow in flows))


def any_two_phase(flows: Sequence[LineFlow], pieces: Sequence[HeatedPiece]) -> Real:
    """Whether two phases flow anywhere that has friction."""
    with_friction = (flow for flow, piece in zip(flows, pieces, strict=True) if piece.line)
    return reduce(or_, (state.is_two_phase for flow in with_friction for state in flow.states), False)


def _greatest_flow(
    states: FlowingFluid, inlet: FlowState, mass_flow: Real, pieces: Sequence[HeatedPiece], is_choked: Real
) -> float:
    """Return the greatest flow in kg/s that passes with the same heats, for the first sample that chokes."""

    def first(value: Real) -> float:
        return float(np.broadcast_to(value, np.shape(is_choked)).flat[np.argmax(is_choked)])

    start = states.state(first(inlet.pressure), first(inlet.enthalpy))
    own = [HeatedPiece(line and Line(*map(first, line)), first(heat)) for line, heat in pieces]
    return greatest_flow(lambda flow: any_choked(flow_through(states, start, flow, own)), first(mass_flow))


def _check_reached(states: FlowingFluid, state: FlowState) -> None:
    """Refuse a state that a flow reaches outside the range of the properties."""
    fluid = states.fluid
    require(
        (state.pressure >= fluid.p_triple) | (state.temperature >= fluid.t_triple),
        "mass_flow: the pressure would fall below {:.5g} Pa, where boiling {} {}. Lower the flow.",
        *(fluid.p_triple, fluid.table, "turns superfluid" if fluid.t_min < fluid.t_triple else "freezes"),
    )
    check_temperature(states, state.pressure, state.temperature, "mass_flow: the flow would reach {:.4g} K,")


def advise_on_flow(
    states: FlowingFluid, flows: Sequence[LineFlow], mass_flow: Real, pieces: Sequence[HeatedPiece]
) -> None:
    """Give the spread of two-phase friction, and warn of a liquid that boils dry and of parahydrogen that is warm."""
    inlet, outlet = flows[0].states[0], flows[-1].states[-1]
    is_homogeneous = all(np.all(line.separated == 0) for line, _ in pieces if line)
    if is_homogeneous and np.any(is_two_phase := any_two_phase(flows, pieces)):
        separated = [HeatedPiece(line and line._replace(separated=1.0), heat) for line, heat in pieces]
        other = flow_through(states, inlet, mass_flow, separated)
        drop, other_drop = ((inlet.pressure - end.pressure) / 1000 for end in (outlet, other[-1].states[-1]))
        warn_if(any_choked(other), _MAY_CHOKE)
        is_stated = is_two_phase & np.logical_not(any_choked(other))
        excess = abs(other_drop - drop) - 0.1 * abs(drop)
        warn_if(is_stated & (excess > 0), _SPREAD, drop, other_drop)
        warn_if(is_stated & (excess <= 0), _SMALL_SPREAD, drop, other_drop)
    boils = (inlet.saturation.temperature > 0) & (outlet.saturation.temperature > 0)
    warn_if(boils & (inlet.quality < 1) & (outlet.quality >= 1), _DRIES_OUT, outlet.temperature)
    warn_if_para(states.fluid, outlet.temperature)


def _rounded_down(value: float) -> float:
    """Round down to four figures, so that the flow which a message quotes does pass."""
    unit = 10.0 ** (math.floor(math.log10(value or 1)) - 3)
    return math.floor(value / unit) * unit
