"""FLUID_STATE: a property of a cryogen as liquid, gas or supercritical fluid."""

from collections.abc import Callable
from functools import partial
from typing import Annotated

from cryosheet.core.cautions import Caution, Level, require, warn, warn_if
from cryosheet.functions.catalog import worksheet
from cryosheet.functions.named_properties import Property, property_registry
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.gases import GASES
from cryosheet.properties.states import (
    DILUTE,
    State,
    bridged_conductivity,
    coolprop,
    is_in_helium_gap,
    single_phase,
    warn_if_para,
)

_KINETIC_THEORY = Caution(
    "kinetic-theory",
    "CoolProp has no viscosity or conductivity for neon, so these are from the kinetic theory of a dilute gas.",
    "Allow a few per cent.",
    level=Level.NOTE,
)
_NEAR_CRITICAL = Caution(
    "critical-peak",
    "CoolProp's conductivity of helium fails near the critical point, so this value is interpolated and has no peak.",
    "Treat the value as a lower bound.",
    level=Level.ADVICE,
)
_NEAR_LAMBDA = Caution(
    "lambda-peak",
    "The equation of state leaves out the peak in liquid helium's specific heat at the lambda point.",
    "Allow a wide margin below 2.3 K.",
)


def _transport(name: str, fluid: Fluid, state: State) -> float:
    """Return the "viscosity" or the "conductivity", from another source where CoolProp has none."""
    require(fluid.table != "krypton", "property: CoolProp has no viscosity or conductivity for krypton.")
    if name == "conductivity" and is_in_helium_gap(fluid, state):
        warn(_NEAR_CRITICAL)
        return bridged_conductivity(state)
    if fluid.table != "neon":
        return getattr(state, name)()
    require(
        state.rhomass() < DILUTE * state.rhomass_critical(),
        "property: neon's viscosity and conductivity are known here for its dilute gas only, not at {:.4g} kg/m³.",
        state.rhomass(),
    )
    warn(_KINETIC_THEORY)
    return getattr(GASES["neon"], name)(state.T())


_viscosity, _conductivity = partial(_transport, "viscosity"), partial(_transport, "conductivity")
_READERS: dict[tuple[str, ...], Callable[[Fluid, State], float]] = {
    ("kg/m³", "density", "rho"): lambda _, s: s.rhomass(),
    ("J/(kg·K)", "specific heat", "cp", "heat capacity", "specific heat capacity"): lambda _, s: s.cpmass(),
    ("J/(kg·K)", "specific heat at constant volume", "cv"): lambda _, s: s.cvmass(),
    ("cp/cv", "ratio of specific heats", "gamma"): lambda _, s: s.cpmass() / s.cvmass(),
    ("J/kg, from CoolProp's zero", "enthalpy", "h"): lambda _, s: s.hmass(),
    ("J/kg, from CoolProp's zero", "internal energy", "u"): lambda _, s: s.umass(),
    ("J/(kg·K), from CoolProp's zero", "entropy", "s"): lambda _, s: s.smass(),
    ("Pa·s", "viscosity", "dynamic viscosity", "mu"): _viscosity,
    ("m²/s", "kinematic viscosity"): lambda f, s: _viscosity(f, s) / s.rhomass(),
    ("W/(m·K)", "conductivity", "thermal conductivity", "k"): _conductivity,
    ("m²/s", "diffusivity", "thermal diffusivity"): lambda f, s: _conductivity(f, s) / (s.rhomass() * s.cpmass()),
    ("µ·cp/k", "Prandtl number", "Prandtl", "Pr"): lambda f, s: _viscosity(f, s) * s.cpmass() / _conductivity(f, s),
    ("m/s", "speed of sound", "sound speed"): lambda _, s: s.speed_sound(),
    ("1/K", "expansion coefficient", "beta"): lambda _, s: s.isobaric_expansion_coefficient(),
    ("p/(ρ·R·T)", "compressibility factor", "Z"): lambda _, s: s.compressibility_factor(),
    ("K/Pa", "Joule-Thomson coefficient", "JT"): lambda _, s: s.first_partial_deriv(
        coolprop().iT, coolprop().iP, coolprop().iHmass
    ),
}
STATE_PROPERTIES = property_registry("state property", _READERS, "CoolProp")


# Expected: an ideal gas gives 1.1380 kg/m³, and nitrogen's compressibility factor there is 0.9998.
@worksheet("", "CoolProp", ("N2", "density", 300, 101325), 1.1382, closed_form=False)
def fluid_state(
    fluid: q.FluidName,
    property: Annotated[Property, Choice('Such as "density", "specific heat" or "viscosity"', STATE_PROPERTIES)],
    temperature: q.Temperature,
    pressure: Annotated[float, Number("Absolute pressure", kinds.PRESSURE, 1e-3, 1e9)],
) -> float:
    """A property of a cryogen as liquid, gas or supercritical fluid, in SI units.

    The first call takes some seconds, to load CoolProp. Frozen, superfluid and boiling states are refused.
    """
    state = single_phase(fluid, temperature, pressure)
    warn_if_para(fluid, temperature)
    warn_if(fluid.table == "helium" and temperature < 2.3 and state.rhomass() > state.rhomass_critical(), _NEAR_LAMBDA)
    return property.read(fluid, state)
