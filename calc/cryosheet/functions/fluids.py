"""FLUID_: properties of the cryogens, saturated or in any single phase."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated

from cryosheet.core.ambiguous_pressure import AmbiguousPressure, ambiguity_hint, warn_if_ambiguous
from cryosheet.core.cautions import Caution, Level, require, warn, warn_if
from cryosheet.core.names import Registry
from cryosheet.core.numeric import Real, where
from cryosheet.functions.catalog import worksheet
from cryosheet.functions.named_properties import Property, property_registry
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics.boiloff import vented_share
from cryosheet.properties import states
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.gases import GASES

SOURCE = "CoolProp; Donnelly and Barenghi for superfluid helium, and Huang for helium-3"
# The data that a property needs. Some fluids lack the last two.
_CONSTANTS, _SATURATION_LINE, _LIQUID_TABLE, _SPECIFIC_HEAT, _TRIPLE_POINT = range(5)
_NEEDS = dict.fromkeys(("standard gas density", "molar mass", "critical temperature", "critical pressure"), _CONSTANTS)
_NEEDS |= {"boiling point": _SATURATION_LINE, "liquid specific heat": _SPECIFIC_HEAT}
_NEEDS |= dict.fromkeys(("triple temperature", "triple pressure"), _TRIPLE_POINT)
_NEAR_LAMBDA = (4716.0, 6200.0)  # Pa, at 2.15 and 2.26 K
_LAMBDA_PEAK = Caution(
    "lambda-peak",
    "Helium's specific heat has a sharp peak at the lambda point, which the table cuts off from 2.15 to 2.26 K.",
    "Take it as a lower bound there.",
    level=Level.NOTE,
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
_NO_LAMBDA_PEAK = Caution(
    "lambda-peak",
    "The equation of state leaves out the peak in liquid helium's specific heat at the lambda point.",
    "Allow a wide margin below 2.3 K.",
)


@dataclass(frozen=True, eq=False, kw_only=True)
class FluidProperty(Property):
    """A property of a fluid at a pressure. `needs` is a number, so that a formula can compare it."""

    needs: int


def _properties() -> list[FluidProperty]:
    readers: dict[tuple[str, ...], Callable[[Fluid, Real], Real]] = {
        ("K", "boiling point", "saturation temperature", "temperature", "Tsat"): lambda f, p: f.boiling_point(p),
        ("J/kg", "latent heat", "heat of vaporisation", "heat of vaporization", "hfg"): lambda f, p: f.latent_heat(p),
        ("kg/m³", "liquid density", "density"): lambda f, p: f.liquid_density(p),
        ("kg/m³", "vapour density"): lambda f, p: f.vapour_density(p),
        ("J/(kg·K)", "liquid specific heat", "liquid cp"): lambda f, p: f.liquid_cp(p),
        ("share of the boil-off that leaves", "vented share"): lambda f, p: vented_share(
            f.vapour_density(p), f.liquid_density(p)
        ),
        ("kg/m³ at 0 °C and 1 atm", "standard gas density"): lambda f, _: f.standard_density,
        ("gas at 0 °C and 1 atm per liquid", "expansion ratio"): lambda f, p: f.liquid_density(p) / f.standard_density,
        ("kg/mol", "molar mass"): lambda f, _: f.molar_mass,
        ("K", "critical temperature"): lambda f, _: f.t_critical,
        ("Pa", "critical pressure"): lambda f, _: f.p_critical,
        ("K; the lambda point for helium", "triple temperature", "triple point"): lambda f, _: f.t_triple,
        ("Pa; the lambda point for helium", "triple pressure"): lambda f, _: f.p_triple,
    }
    return [
        FluidProperty(
            name=name,
            aliases=tuple(aliases),
            description=unit,
            source=SOURCE,
            read=read,
            needs=_NEEDS.get(name, _LIQUID_TABLE),
        )
        for (unit, name, *aliases), read in readers.items()
    ]


PROPERTIES = Registry("fluid property", _properties)


@worksheet("", SOURCE, ("LN2", "boiling point"), 77.355)
def fluid_prop(
    fluid: q.FluidName,
    property: Annotated[
        FluidProperty, Choice('Such as "boiling point", "latent heat" or "liquid density"', PROPERTIES)
    ],
    pressure: q.BathPressure = q.ONE_ATM,
) -> Real:
    """A property of a saturated cryogen, in SI units."""
    needs = property.needs
    has_data = (needs < _SPECIFIC_HEAT) | (fluid.p_triple > 0)
    require(has_data, "property: {} has no {} here.", fluid.name, property.name)
    low, high = fluid.line_pressures
    require(
        (needs != _SATURATION_LINE) | ((pressure >= low) & (pressure <= high)),
        "pressure: {:.6g} Pa is outside the table for liquid {}, {:.6g} to {:.6g} Pa ({:.4g} to {:.4g} K).{}",
        *(pressure, fluid.name, low, high, *fluid.line_temperatures, ambiguity_hint(pressure, "pressure")),
    )
    if isinstance(pressure, AmbiguousPressure):
        # Looking a property up below 1 atm is ordinary, so only a bare number is doubted.
        warn_if_ambiguous(pressure, "pressure", may_be_gauge=False)
        pressure = float(pressure) if pressure.unit else pressure
    needs_liquid = (needs == _LIQUID_TABLE) | (needs == _SPECIFIC_HEAT)
    fluid.check_pressure(where(needs_liquid, pressure, fluid.p_min))
    near_lambda = (fluid.t_min < 1) & (pressure > _NEAR_LAMBDA[0]) & (pressure < _NEAR_LAMBDA[1])
    warn_if((needs == _SPECIFIC_HEAT) & near_lambda, _LAMBDA_PEAK)
    return property.read(fluid, pressure)


@worksheet("Pa", SOURCE, ("LN2", 77.355), 101325)
def fluid_psat(fluid: q.FluidName, temperature: q.Temperature) -> Real:
    """Vapour pressure of a cryogen."""
    return fluid.pressure_at(temperature)


@worksheet("J/kg", "CoolProp", ("LN2", 300), 234000)
def fluid_sensible_heat(fluid: q.FluidName, temperature: q.Temperature) -> Real:
    """Heat that vapour at 1 atm takes up in warming from the boiling point.

    Parahydrogen is taken to stay para.
    """
    fluid.check_vapour(temperature, "temperature")
    return fluid.sensible_heat(temperature)


def _transport(name: str, fluid: Fluid, state: states.State) -> float:
    """Return the "viscosity" or the "conductivity", from another source where CoolProp has none."""
    require(fluid.table != "krypton", "property: CoolProp has no viscosity or conductivity for krypton.")
    if name == "conductivity" and states.is_in_helium_gap(fluid, state):
        warn(_NEAR_CRITICAL)
        return states.bridged_conductivity(state)
    if fluid.table != "neon":
        return getattr(state, name)()
    require(
        state.rhomass() < states.DILUTE * state.rhomass_critical(),
        "property: neon's viscosity and conductivity are known here for its dilute gas only, not at {:.4g} kg/m³.",
        state.rhomass(),
    )
    warn(_KINETIC_THEORY)
    return getattr(GASES["neon"], name)(state.T())


_viscosity, _conductivity = partial(_transport, "viscosity"), partial(_transport, "conductivity")
_STATE_READERS: dict[tuple[str, ...], Callable[[Fluid, states.State], float]] = {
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
        states.coolprop().iT, states.coolprop().iP, states.coolprop().iHmass
    ),
}
STATE_PROPERTIES = property_registry("state property", _STATE_READERS, "CoolProp")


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
    state = states.single_phase(fluid, temperature, pressure)
    states.warn_if_para(fluid, temperature)
    warn_if(
        fluid.table == "helium" and temperature < 2.3 and state.rhomass() > state.rhomass_critical(), _NO_LAMBDA_PEAK
    )
    return property.read(fluid, state)
