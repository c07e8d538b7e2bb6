"""The state of a bath's liquid, from a pressure, a temperature or a composition."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ATMOSPHERE, GAS_CONSTANT, ICE_POINT
from cryosheet.core.numeric import Real, clip, where
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.liquid_role import SaturatedLiquid
from cryosheet.design.parts.stages.bath import feed
from cryosheet.design.parts.stages.bath.fields import BathFields
from cryosheet.physics import boiloff
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.mixtures import Composition
from cryosheet.validity import mixtures

_AGREES_WITHIN = 0.015  # of the boiling point (our assumption)
_ROUNDED_DOWN = 0.94  # a textbook that gives its own latent heat may call helium at 1 atm 4 K
_BUBBLE_POINTS = 9
_OFF_BOILING = Caution(
    "temperature-override",
    "The given {:.4g} K disagrees with the pressure, {:.5g} Pa, at which the liquid boils at {:.4g} K. The paths see "
    "the given temperature, but the liquid's properties and any sealed time are those of the pressure.",
    "Give only one of temperature and pressure, and the other follows.",
    level=Level.LIKELY_FAULT,
)
_OFF_TABLE = Caution(
    "temperature-override",
    "{} is not liquid at the given {:.4g} K, so each property that is not given is taken at {:.4g} K, where its table "
    "ends.",
    "Check the fluid and the temperature.",
    level=Level.LIKELY_FAULT,
)
_OVERFULL = Caution(
    "liquid-exceeds-vessel",
    "{:.4g} L of liquid do not fit in a tank of {:.4g} L.",
    "Give less liquid, or give fill in place of volume.",
    level=Level.LIKELY_FAULT,
)


def saturated_liquid(bath: BathFields, ledger: Ledger) -> SaturatedLiquid:
    """Return the liquid's properties, with a step in the ledger for each one that is looked up."""
    fluid, pressure = bath.fluid, _pressure(bath)
    if bath.is_set_by_temperature:
        pressure = ledger.step("Pressure", pressure, "Pa", f"saturated {fluid.name}", fluid.source)

    def looked_up(label: str, given: Real, curve: Callable[[Real], Real], unit: str) -> Real:
        if given is not None:
            return given
        if bath.composition is None:
            return ledger.step(label, curve(pressure), unit, f"saturated {fluid.name}", fluid.source)
        return of_mixture(bath.composition, label, unit)

    def of_mixture(composition: Composition, label: str, unit: str) -> Real:
        value = _mixture_properties(composition, pressure)[label]
        return ledger.solved(label, lambda: value, unit, "the composition, at its bubble point", "CoolProp")

    temperature = looked_up("Boiling point", bath.temperature, fluid.boiling_point, "K")
    latent_heat = looked_up("Latent heat", bath.latent_heat, fluid.latent_heat, "J/kg")
    density = looked_up("Liquid density", bath.density, fluid.liquid_density, "kg/m³")
    vapour = looked_up("Vapour density", None, fluid.vapour_density, "kg/m³")
    standard = fluid.standard_density
    if bath.composition is not None:
        standard = of_mixture(bath.composition, "Standard gas density", "kg/m³")
    if bath.supply is None:
        # Some of the vapour stays, to take the place of the liquid that evaporates.
        share = ledger.step("Vented share", boiloff.vented_share(vapour, density), "", "1 − ρ_vapour/ρ_liquid")
    else:
        share = feed.drawn_per_kg_evaporated(fluid, bath.supply, pressure, latent_heat, ledger)
    return SaturatedLiquid(temperature, latent_heat, density, share, pressure, vapour, standard)


def check_values(bath: BathFields) -> None:
    """Raise unless the fluid can be a liquid as it is given, and warn if that liquid does not fit in its tank."""
    if bath.is_set_by_temperature and bath.latent_heat is None:
        bath.fluid.check_temperature(bath.temperature)
    pressure = _pressure(bath)
    bath.fluid.check_pressure(pressure, bath.pressure_field)
    if bath.composition is not None:
        mixtures.advise_on_composition(bath.composition)
        _mixture_properties(bath.composition, pressure)
    if bath.density is not None:
        vapour = bath.fluid.vapour_density(pressure)
        require(bath.density > vapour, "density: {:g} kg/m³ is no more than that of the vapour.", bath.density)
    if bath.volume is not None and bath.tank_volume is not None:
        warn_if(bath.volume > bath.tank_volume, _OVERFULL, *bath.litres)


def check_given_temperature(bath: BathFields, pressure: Real) -> None:
    """Warn if the bath has a given temperature that is not the boiling point at this pressure in Pa."""
    if bath.temperature is None:
        return
    boiling = bath.fluid.boiling_point(pressure)
    lowest = 1 - _AGREES_WITHIN if bath.latent_heat is None else _ROUNDED_DOWN
    disagrees = (bath.temperature < lowest * boiling) | (bath.temperature > (1 + _AGREES_WITHIN) * boiling)
    if bath.is_set_by_temperature:
        warn_if(disagrees, _OFF_TABLE, bath.fluid.name, bath.temperature, boiling)
    else:
        warn_if(disagrees, _OFF_BOILING, bath.temperature, pressure, boiling)


@cache
def without_caution(fluid: Fluid) -> Fluid:
    return replace(fluid, caution=None)


def _pressure(bath: BathFields) -> Real:
    """Return the pressure in Pa, as given or from the given temperature."""
    if not bath.is_set_by_temperature:
        return bath.pressure
    fluid, temperature = bath.fluid, bath.temperature
    pressure = fluid.saturation_pressure(clip(temperature, fluid.t_min, fluid.t_named))
    if bath.latent_heat is None or fluid.p_named < ATMOSPHERE:
        return pressure
    # A textbook's boiling point, rounded down, stands for 1 atm and not for a pumped bath.
    is_rounded = (temperature >= _ROUNDED_DOWN * fluid.normal_boiling_point) & (pressure < ATMOSPHERE)
    return where(is_rounded, float(ATMOSPHERE), pressure)


def _mixture_properties(composition: Composition, pressure: Real) -> dict[str, Real]:
    """Return a mixture's properties by their labels. A cell is taken at its present value.

    A bubble point takes milliseconds, so samples of the pressure share a polynomial through a few bubble points.
    """

    def at(pascals: float) -> list[float]:
        state, latent_heat = mixtures.boiling_mixture(composition, float(pascals))
        standard = ATMOSPHERE * state.vapour.molar_mass / (GAS_CONSTANT * ICE_POINT)
        return [state.temperature, latent_heat, state.liquid.density, state.vapour.density, float(standard)]

    pressure = getattr(pressure, "value", pressure)
    mixtures.check_pressure(pressure)
    if np.ndim(pressure) == 0 or np.ptp(pressure) < 1e-6:
        values: Any = at(np.max(pressure))
    else:
        nodes = np.geomspace(pressure.min(), pressure.max(), _BUBBLE_POINTS)
        columns = np.transpose([at(node) for node in nodes])
        fits = (np.polynomial.Chebyshev.fit(np.log(nodes), np.log(y), _BUBBLE_POINTS - 1) for y in columns)
        values = [np.exp(fit(np.log(pressure))) for fit in fits]
    labels = ("Boiling point", "Latent heat", "Liquid density", "Vapour density", "Standard gas density")
    return dict(zip(labels, values, strict=True))
