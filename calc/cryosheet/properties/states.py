"""States of a real fluid off its saturation line, from CoolProp.

CoolProp takes seconds to import, so it is imported at first use. It gives values even for a frozen fluid and beyond its
own range, so `single_phase` checks the range first.
"""

from typing import Any

import numpy as np

from cryosheet.core.cautions import Caution, require, warn_if
from cryosheet.core.numeric import Real
from cryosheet.errors import RangeError
from cryosheet.properties.fluids import Fluid

State = Any
"""A CoolProp `AbstractState`."""

COOLPROP_NAMES = {
    "helium": "Helium",
    "parahydrogen": "ParaHydrogen",
    "normal-hydrogen": "Hydrogen",
    "neon": "Neon",
    "nitrogen": "Nitrogen",
    "oxygen": "Oxygen",
    "argon": "Argon",
    "methane": "Methane",
    "krypton": "Krypton",
    "xenon": "Xenon",
}
DILUTE = 0.03  # of the critical density (our assumption): neon's transport properties are known only below it
# Between these densities in kg/m³, and below this temperature in K, CoolProp's conductivity of helium jumps or is NaN.
_HELIUM_GAP, _HELIUM_GAP_ENDS = (50.0, 90.0), 6.5
_STAYS_PARA = Caution(
    "stays-para",
    "This is parahydrogen, as boiled from the liquid. Above 50 K, ordinary hydrogen gas differs by up to 30%.",
    "For gas from a cylinder use normal-hydrogen.",
)
_ON_THE_LINE, _NEAR_THE_LINE = 1e-4, 1e-2  # of the boiling point
_NEAR_BOILING = Caution(
    "near-boiling",
    "{:g} K is just {} the boiling point at this pressure, {:.5g} K, so this is for the {}.",
    "For saturated liquid or vapour use FLUID_PROP.",
)


def coolprop() -> Any:
    import CoolProp

    return CoolProp


def new_state(table: str) -> State:
    return coolprop().AbstractState("HEOS", COOLPROP_NAMES[table])


def is_in_helium_gap(fluid: Fluid, state: State) -> bool:
    """Whether a state is so near helium's critical point that CoolProp's conductivity cannot be used."""
    return (
        fluid.table == "helium" and state.T() < _HELIUM_GAP_ENDS and _HELIUM_GAP[0] < state.rhomass() < _HELIUM_GAP[1]
    )


def bridged_conductivity(state: State) -> float:
    """Return helium's conductivity in W/(m·K), on a straight line across the gap that leaves out the critical peak."""
    density, temperature, conductivities = state.rhomass(), state.T(), []
    for end in _HELIUM_GAP:
        state.update(coolprop().DmassT_INPUTS, end, temperature)
        conductivities.append(state.conductivity())
    state.update(coolprop().DmassT_INPUTS, density, temperature)
    return float(np.interp(density, _HELIUM_GAP, conductivities))


def single_phase(fluid: Fluid, temperature: float, pressure: float) -> State:
    """Return the state of the liquid, gas or supercritical fluid at a temperature in K and a pressure in Pa."""
    fluid.check_complete("a state off the saturation line")
    state = new_state(fluid.table)
    _check_range(fluid, state, temperature, pressure)
    if fluid.p_triple <= pressure < fluid.p_critical:
        state.update(coolprop().PQ_INPUTS, pressure, 0)
        _check_phase(temperature, state.T())
    try:
        state.update(coolprop().PT_INPUTS, pressure, temperature)
    except ValueError:
        raise RangeError(f"CoolProp finds no state of {fluid.name} at {temperature:g} K and {pressure:g} Pa.") from None
    return state


def warn_if_para(fluid: Fluid, temperature: Real) -> None:
    """Warn where parahydrogen is warm enough to differ from ordinary hydrogen."""
    warn_if((fluid.table == "parahydrogen") & (temperature > 50), _STAYS_PARA)


def melting_point(fluid: Fluid, state: State, pressure: float) -> float:
    """Return the melting point in K at a pressure in Pa. It is never below the triple point.

    Xenon has no melting line in CoolProp, so argon's is scaled to it.
    """
    if not state.has_melting_line():
        argon = new_state("argon")
        argon_pressure = max(pressure / fluid.p_critical * argon.p_critical(), 1e5)
        return fluid.t_triple * argon.melting_line(coolprop().iT, coolprop().iP, argon_pressure) / argon.Ttriple()
    try:
        return max(state.melting_line(coolprop().iT, coolprop().iP, pressure), fluid.t_triple)
    except ValueError:  # a pressure below the start of the line
        return fluid.t_triple


def _check_range(fluid: Fluid, state: State, temperature: float, pressure: float) -> None:
    below = (
        "its lambda point, where the liquid is superfluid. FLUID_PROP has saturated helium down to 0.65 K"
        if fluid.t_min < fluid.t_triple
        else "its triple point, where it is frozen or a thin gas over its ice"
    )
    require(
        temperature >= fluid.t_triple,
        "temperature: {:g} K is outside the equation of state for {}, which starts at {:g} K, " + below + ".",
        *(temperature, fluid.table, fluid.t_triple),
    )
    for name, value, most, unit in (
        ("temperature", temperature, state.Tmax(), "K"),
        ("pressure", pressure, state.pmax(), "Pa"),
    ):
        require(
            value <= most,
            name + ": {:g} {} is outside the equation of state for {}, which ends at {:g} {}.",
            *(value, unit, fluid.table, most, unit),
        )
    melting = melting_point(fluid, state, pressure)
    require(
        temperature >= melting,
        "temperature: {} is frozen at {:g} K and {:g} Pa, where it melts at {:.4g} K.",
        *(fluid.table, temperature, pressure, melting),
    )


def _check_phase(temperature: float, boiling: float) -> None:
    offset = temperature / boiling - 1
    require(
        abs(offset) > _ON_THE_LINE,
        "temperature: {:g} K is the boiling point at this pressure, where there may be liquid or vapour. "
        "For either of those use FLUID_PROP.",
        temperature,
    )
    side, phase = ("above", "vapour") if offset > 0 else ("below", "liquid")
    warn_if(abs(offset) < _NEAR_THE_LINE, _NEAR_BOILING, temperature, side, boiling, phase)
