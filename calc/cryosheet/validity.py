"""Limits of the models and rules of good design, shared by the worksheet functions and the design review."""

import numpy as np

from cryosheet.checks import Caution, require, warn_if
from cryosheet.constants import ATMOSPHERE, TORR
from cryosheet.numeric import Real, Symbolic, where
from cryosheet.physics import boiloff, gas, refrigeration
from cryosheet.properties.blankets import Blanket
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.gases import Gas
from cryosheet.properties.insulations import Insulation

# A pressure typed as exactly the limit, to any precision, is not above it.
SOFT_VACUUM = 1e-3 * TORR * 1.001
MLI_VACUUM = 1e-5 * TORR * 1.001
LIQUID_NITROGEN = 77.0
OXYGEN_BOILS = 90.2
# The thresholds below are our assumptions.
CONVECTION_PRESSURE = 0.1 * ATMOSPHERE
MANY_LAYERS = 200
FAR_FROM_TEST = 0.2
MOST_RELIEF_OVER_CRITICAL = 2

_GAS_TERM_FAILS = Caution(
    "soft-vacuum",
    "At {:.3g} torr the blanket's gas term is beyond its limit of 1e-3 torr and can be several times too high.",
    "Aim below 1e-5 torr, or use the layer-by-layer model.",
)
_NO_GAS_TERM = Caution(
    "no-gas-term",
    "The {} blanket has no gas term, so the pressure of {:.3g} Pa adds nothing.",
    "Use another blanket, or the layer-by-layer model, to see the gas.",
)
_IGNORES_EMISSIVITY = Caution(
    "emissivity-unused", "The {} blanket takes no emissivity, so {:g} changes nothing.", "Leave it out."
)
_MANY_LAYERS = Caution(
    "many-layers",
    "{:.0f} layers are far more than the models were fitted to, and thick blankets crush under their own weight.",
    "Use some tens of layers, with a cooled shield if that is not enough.",
)
_NOT_MOLECULAR = Caution(
    "not-free-molecular",
    "The mean free path, {:.3g} m, is under the gap of {:.3g} m, so free-molecular theory does not hold; "
    "the Sherman-Lees blend with continuum conduction is used.",
    "Pump lower to cut this heat.",
)
_GAP_UNKNOWN = Caution(
    "not-free-molecular",
    "The mean free path is only {:.3g} m; in any wider gap this free-molecular result is too high.",
    "Give the gap, and the result holds in any regime.",
)
_CONVECTION = Caution(
    "convection",
    "At {:.3g} Pa the gas may convect, which is not modelled, so the heat may be too low.",
    "Evacuate the space, or add convection separately.",
)
_CRYOPUMPED = Caution(
    "cryopumped",
    "At {:.3g} Pa, {} condenses or freezes on a wall at {:.4g} K, so that pressure will not last.",
    "What stays in a cold vacuum is helium, hydrogen or neon: use one of those.",
)
_HELIUM_ACCOMMODATION = Caution(
    "helium-accommodation",
    "Helium's accommodation is held at its 20 K value of 0.59, but nears 1 on a wall at {:.3g} K.",
    "Allow up to 1.7 times this gas conduction, or give a_cold.",
)
_GAS_EXTRAPOLATED = Caution(
    "gas-extrapolated",
    "The table for {} gas starts at {:.3g} K; its slope is continued to {:.3g} K.",
    "Check that the gas has not frozen out.",
)
_FAR_FROM_TEST = Caution(
    "k-far-from-test",
    "The k of {} is {}, but is used from {:.4g} to {:.4g} K.",
    "Give a k measured near these temperatures.",
)
_COLD_POWDER = Caution(
    "cold-powder",
    "The warm side of this powder is at {:.4g} K; from 77 K down, a bare vacuum with bright walls does better.",
    "Leave the powder out, or use MLI.",
)
_MIXED_TANK = Caution(
    "mixed-tank",
    "The sealed time assumes a well-mixed tank; a real one stratifies and vents sooner.",
    "Treat it as an upper bound, and never size a relief device from it.",
)
_LIQUID_FULL = Caution(
    "liquid-full",
    "The tank goes liquid-full at {:.4g} Pa, before its relief pressure of {:.4g} Pa, and then vents liquid.",
    "Fill it less, or lower the relief pressure.",
)
_DRY = Caution(
    "tank-dry", "The last liquid evaporates at {:.4g} Pa, before the relief pressure of {:.4g} Pa.", "Check the fill."
)
_EFFICIENCY_HELD = Caution(
    "efficiency-assumed",
    "No survey of refrigerators covers {:.3g} W at {:.4g} K; the efficiency of the nearest surveyed machine is used.",
    "Give the efficiency, or use the maker's figure.",
)


def ordered(t_hot: Real, t_cold: Real) -> None:
    require(t_hot >= t_cold, "t_hot: {:.6g} K is below t_cold, {:.6g} K. Give the warmer one first.", t_hot, t_cold)


def tube_wall(outer_diameter: Real, wall: Real) -> None:
    require(2 * wall <= outer_diameter, "wall: {:g} m is over half the outer diameter of {:g} m.", wall, outer_diameter)


def vacuum_limit(pressure: Real, pressure_limit: Real) -> None:
    require(
        pressure <= pressure_limit, "pressure_limit: {:g} Pa is below the pressure, {:g} Pa.", pressure_limit, pressure
    )


def layer_count(layers: Real) -> None:
    warn_if(layers >= MANY_LAYERS, _MANY_LAYERS, layers)


def correlation(blanket: Blanket, residual: Gas, t_cold: Real, pressure: Real, emissivity: Real | None) -> None:
    require(
        (pressure == 0) | (residual.lockheed_cg > 0),
        "gas: the blanket correlations have no coefficients for {}. Use nitrogen, air or helium, or MLI_LAYERED.",
        residual.name,
    )
    warn_if((pressure > SOFT_VACUUM) & (blanket.uses_gas == 1), _GAS_TERM_FAILS, pressure / TORR)
    warn_if((pressure > 0) & (blanket.uses_gas == 0), _NO_GAS_TERM, blanket.name, pressure)
    if emissivity is not None:
        warn_if(blanket.uses_emissivity == 0, _IGNORES_EMISSIVITY, blanket.name, emissivity)
    gas_state(residual, t_cold, pressure)


def gas_state(residual: Gas, t_cold: Real, pressure: Real) -> None:
    is_formula = any(isinstance(value, Symbolic) for value in (pressure, t_cold, residual.gamma))
    if is_formula or not np.count_nonzero(pressure):
        return
    warn_if(pressure > CONVECTION_PRESSURE, _CONVECTION, pressure)
    warn_if(pressure > residual.condensing_pressure(t_cold), _CRYOPUMPED, pressure, residual.name, t_cold)


def gas_table(residual: Gas, temperature: Real, argument: str) -> None:
    require(
        temperature <= residual.t_max,
        argument + ": {:g} K is above the table for {} gas, which ends at {:g} K.",
        *(temperature, residual.name, residual.t_max),
    )
    warn_if(temperature < residual.t_min, _GAS_EXTRAPOLATED, residual.name, residual.t_min, temperature)


def accommodation(residual: Gas, temperature: Real, pressure: Real = 1.0) -> None:
    warn_if((residual.name == "helium") & (temperature < 10) & (pressure > 0), _HELIUM_ACCOMMODATION, temperature)


def gas_regime(residual: Gas, temperature: Real, pressure: Real, gap: Real | None) -> None:
    pressure = np.maximum(pressure, 1e-30)
    path = gas.mean_free_path(residual.viscosity(temperature), pressure, residual.specific_constant, temperature)
    if gap is None:
        warn_if(path < 0.1, _GAP_UNKNOWN, path)
    else:
        warn_if(path < gap, _NOT_MOLECULAR, path, gap)


def tabulated_k(insulation: Insulation, t_hot: Real, t_cold: Real) -> None:
    reach = FAR_FROM_TEST * insulation.t_hot
    is_far = (abs(t_hot - insulation.t_hot) > reach) | (abs(t_cold - insulation.t_cold) > reach / 2)
    if not isinstance(is_far, Symbolic):
        warn_if(is_far, _FAR_FROM_TEST, insulation.name, insulation.valid_range, t_cold, t_hot)
        warn_if((insulation.form == "powder") & (t_hot < LIQUID_NITROGEN + 1), _COLD_POWDER, t_hot)


def sealed_tank(fluid: Fluid, fill: Real, relief_pressure: Real) -> None:
    density = boiloff.filled_density(fluid, fill)
    single_phase = boiloff.single_phase_pressure(fluid, density)
    highest = where(single_phase <= fluid.p_max, MOST_RELIEF_OVER_CRITICAL * fluid.p_critical, fluid.p_max)
    require(
        (relief_pressure > ATMOSPHERE) & (relief_pressure <= highest),
        "relief_pressure: {:.6g} Pa is outside 101325 (not included) to {:.6g} Pa for {} at this fill. "
        'It is absolute: for a gauge pressure write "2 barg".',
        *(relief_pressure, highest, fluid.name),
    )
    warn_if(relief_pressure > 0, _MIXED_TANK)
    is_liquid = density >= fluid.liquid_density(fluid.p_max)
    warn_if((single_phase < relief_pressure) & is_liquid, _LIQUID_FULL, single_phase, relief_pressure)
    warn_if((single_phase < relief_pressure) & (is_liquid == 0), _DRY, single_phase, relief_pressure)


def cooled_lead(fluid: Fluid) -> None:
    require(
        fluid.cooled_lead_heat > 0,
        "fluid: our source has vapour-cooled leads for helium and nitrogen only, not for {}.",
        fluid.name,
    )


def refrigerator_survey(heat: Real, t_cold: Real) -> None:
    too_small = (heat > 0) & (heat < refrigeration.smallest_fitted_load(t_cold))
    warn_if(too_small | (t_cold < 3.5) | (t_cold > 90) | ((t_cold > 50) & (heat < 100)), _EFFICIENCY_HELD, heat, t_cold)
