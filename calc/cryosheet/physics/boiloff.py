"""Evaporation of a cryogen in a vented bath (Atrey 35)."""

import numpy as np

from cryosheet.core.constants import ATMOSPHERE, DAY, LITRES_PER_M3, MINUTE
from cryosheet.core.numeric import Real

# These four were released under this module's name.
from cryosheet.physics.sealed import filled_density as filled_density
from cryosheet.physics.sealed import sealed_days as sealed_days
from cryosheet.physics.sealed import sealed_energy as sealed_energy
from cryosheet.physics.sealed import single_phase_pressure as single_phase_pressure
from cryosheet.properties.fluids import Fluid


def evaporation(heat: Real, latent_heat: Real) -> Real:
    """Mass flow that a heat evaporates, ṁ = Q/h_fg, in kg/s (Atrey 35).

    >>> evaporation(4.0, 200e3)
    2e-05
    """
    return heat / latent_heat


def vented_share(vapour_density: Real, liquid_density: Real) -> Real:
    """Share of the evaporated mass that leaves, 1 − ρ_vapour/ρ_liquid (mass balance at a fixed volume).

    The rest of the vapour fills the space that the liquid left.

    >>> round(vented_share(16.9, 124.7), 3)
    0.864
    """
    return 1 - vapour_density / liquid_density


def uptake_ratio(fluid: Fluid, temperature: Real) -> Real:
    """Watts that vented vapour takes up in warming to this temperature, for each watt into a bath at 1 atm.

    By an energy balance it is v·(h(T) − h_vapour)/h_fg, where v is the `vented_share`.

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(float(uptake_ratio(FLUIDS["LN2"], 300.0)), 2)
    1.17
    """
    vented = vented_share(fluid.vapour_density(ATMOSPHERE), fluid.liquid_density(ATMOSPHERE))
    return vented * fluid.sensible_heat(temperature) / fluid.latent_heat(ATMOSPHERE)


def flash_fraction(supply_enthalpy: Real, liquid_enthalpy: Real, latent_heat: Real) -> Real:
    """Share by mass that flashes across a valve, x = (h_supply − h_liquid)/h_fg (enthalpy is conserved).

    `liquid_enthalpy` and `latent_heat` are in J/kg at the pressure after the valve.

    >>> round(flash_fraction(9.9e3, 1.64e3, 23.05e3), 2)
    0.36
    """
    return (supply_enthalpy - liquid_enthalpy) / latent_heat


def left_after_pumping(fluid: Fluid, start_pressure: float, end_pressure: float) -> float:
    """Share of a bath's mass that is left after pumping down to `end_pressure`: exp(−∫dh_liquid/h_fg) (energy balance).

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(left_after_pumping(FLUIDS["LHe"], 101325, 3130), 2)
    0.7
    """
    pressures = np.geomspace(end_pressure, start_pressure, 200)
    latent_heats = fluid.latent_heat(np.sqrt(pressures[1:] * pressures[:-1]))
    return float(np.exp(-np.sum(np.diff(fluid.liquid_enthalpy(pressures)) / latent_heats)))


def kg_per_day(mass_flow: Real) -> Real:
    """Convert a mass flow from kg/s to kg/day.

    >>> kg_per_day(0.5)
    43200.0
    """
    return mass_flow * DAY


def litres_per_day(mass_flow: Real, density: Real) -> Real:
    """Volume flow of liquid, ṁ/ρ, in L/day (Atrey 35).

    >>> round(litres_per_day(evaporation(4.41, 200e3), 807), 2)
    2.36
    """
    return kg_per_day(mass_flow) / density * LITRES_PER_M3


def percent_per_day(mass_flow: Real, density: Real, volume: Real) -> Real:
    """Share of the liquid that is lost, ṁ/(ρ·V), in %/day (mass balance). The volume is in m³.

    >>> round(percent_per_day(2.205e-5, 807, 0.1), 2)
    2.36
    """
    return 100 * kg_per_day(mass_flow) / (density * volume)


def days_to_empty(mass_flow: Real, density: Real, volume: Real) -> Real:
    """Time until the liquid is gone, ρ·V/ṁ, in days (mass balance). The volume is in m³.

    >>> round(days_to_empty(2.205e-5, 807, 0.1), 1)
    42.4
    """
    return density * volume / kg_per_day(mass_flow)


def standard_litres_per_minute(vented_flow: Real, standard_density: Real) -> Real:
    """Volume flow of gas at 0 °C and 1 atm, ṁ/ρ_standard, in L/min (the definition of a standard litre).

    >>> round(standard_litres_per_minute(2.5e-5, 1.25), 3)
    1.2
    """
    return vented_flow / standard_density * LITRES_PER_M3 * MINUTE
