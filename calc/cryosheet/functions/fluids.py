"""FLUID_: properties of the cryogens."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from cryosheet.core.ambiguous_pressure import AmbiguousPressure, ambiguity_hint, warn_if_ambiguous
from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.names import Registry
from cryosheet.core.numeric import Real, where
from cryosheet.functions.catalog import worksheet
from cryosheet.functions.named_properties import Property
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice
from cryosheet.physics.boiloff import vented_share
from cryosheet.properties.fluids import Fluid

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
