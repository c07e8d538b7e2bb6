"""Limits of the MLI models."""

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import CM_PER_M, ROOM, TORR
from cryosheet.core.numeric import Real, where
from cryosheet.physics.radiation import middle_shield_temperature
from cryosheet.properties.blankets import DENSITIES, LAYERED, MODELS, T_HOT_MAX, Blanket, BlanketModel
from cryosheet.properties.gases import Gas
from cryosheet.properties.surfaces import Surface, check_surface
from cryosheet.validity.gas import SOFT_VACUUM, check_gas_state, check_gas_table, check_warm_accommodation

MLI_VACUUM = 1e-5 * TORR * 1.001
MANY_LAYERS = 200  # our assumption
SPACER_FIT_FAILS = 4.0  # K on the warm side; the fit's logarithm takes it through zero at 0.37 K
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
    "emissivity-unused",
    "The {} blanket takes no emissivity, so the one given changes nothing.",
    "Leave it out.",
    level=Level.NOTE,
)
_MANY_LAYERS = Caution(
    "many-layers",
    "{:.0f} layers are far more than the models were fitted to, and thick blankets crush under their own weight.",
    "Use some tens of layers, with a cooled shield if that is not enough.",
    level=Level.LIKELY_FAULT,
)
_OUT_OF_RANGE = Caution(
    "blanket-out-of-range",
    "The {} model holds for a warm side from {:g} to {:g} K, and is used at {:.4g} K.",
    "Give a flux that was measured at these temperatures.",
)
_SPACER_TOO_COLD = Caution(
    "blanket-out-of-range",
    "The spacer fit of the {} model holds for a warm side from {:g} K up. At {:.4g} K it is far below its data, and "
    "can give ten times the flux of the other models.",
    "Use dam-silk or lhc, or a flux that was measured at these temperatures.",
    level=Level.LIKELY_FAULT,
)
_ODD_DENSITY = Caution(
    "blanket-out-of-range",
    "The {} model holds from {:g} to {:g} layers/cm, and is used at {:.3g}.",
    "Check the density and its unit, or give a measured flux.",
    level=Level.LIKELY_FAULT,
)
_TOO_HOT = Caution(
    "blanket-out-of-range",
    "A spacer's conductance is taken as constant, which we trust up to {:g} K; the warm side is at {:.4g} K.",
    "Check that the spacer and its conductance suit this temperature.",
)


def holds(model: BlanketModel, t_hot: Real, t_cold: Real, pressure: Real, gas: Gas) -> Real:
    """Whether a model is valid between these temperatures at this pressure."""
    warmer = np.maximum(t_hot, t_cold)
    return (warmer >= model.t_hot_min) & (warmer <= T_HOT_MAX) & model.takes_gas(gas, pressure)


def counts_in_range(model: BlanketModel, t_hot: Real) -> Real:
    """Whether a model counts in a blanket's uncertainty range. If none holds, those that reach coldest count."""
    return (t_hot >= model.t_hot_min) | (model.t_hot_min == min(other.t_hot_min for other in MODELS))


def check_layer_count(layers: Real) -> None:
    warn_if(layers >= MANY_LAYERS, _MANY_LAYERS, layers)


def check_temperatures(model: BlanketModel, t_hot: Real, has_spacer_fit: Real) -> None:
    """Check the warm side against a model's range. `has_spacer_fit` is nonzero if the model uses the Dacron fit."""
    require(
        (has_spacer_fit == 0) | (t_hot >= SPACER_FIT_FAILS),
        "t_hot: the spacer fit of the {} model means nothing at {:g} K, where it nears zero and turns negative. "
        "It holds from {:g} K up.",
        *(model.name, t_hot, model.t_hot_min),
    )
    is_cold = t_hot < model.t_hot_min
    warn_if(is_cold & (has_spacer_fit != 0), _SPACER_TOO_COLD, model.name, model.t_hot_min, t_hot)
    is_out = (is_cold & (has_spacer_fit == 0)) | (t_hot > T_HOT_MAX)
    warn_if(is_out, _OUT_OF_RANGE, model.name, model.t_hot_min, T_HOT_MAX, t_hot)


def check_density(blanket: Blanket, layers_per_m: Real) -> None:
    per_cm = layers_per_m / CM_PER_M
    is_out = (per_cm < DENSITIES[0] * (1 - 1e-9)) | (per_cm > DENSITIES[1] * (1 + 1e-9))
    warn_if(is_out & (blanket.density_exponent > 0), _ODD_DENSITY, blanket.name, *DENSITIES, per_cm)


def check_apparent_conductivity(t_hot: Real) -> None:
    warn_if(t_hot > T_HOT_MAX, _TOO_HOT, T_HOT_MAX, t_hot)


def check_gas_term(blanket: Blanket, residual: Gas, t_hot: Real, t_cold: Real, pressure: Real) -> None:
    """Check a blanket correlation's gas term for this gas and pressure."""
    require(
        (pressure == 0) | (residual.lockheed_cg > 0),
        "gas: the blanket correlations have no coefficients for {}. Use nitrogen, air or helium, or MLI_LAYERED.",
        residual.name,
    )
    warn_if((pressure > SOFT_VACUUM) & (blanket.uses_gas == 1), _GAS_TERM_FAILS, pressure / TORR)
    warn_if((pressure > 0) & (blanket.uses_gas == 0), _NO_GAS_TERM, blanket.name, pressure)
    check_gas_state(residual, t_cold, pressure, t_hot)


def check_correlation(
    blanket: Blanket, residual: Gas, t_cold: Real, pressure: Real, emissivity: Surface | Real | None, t_hot: Real
) -> None:
    """Check the temperatures, gas and emissivity of a blanket correlation."""
    check_gas_term(blanket, residual, t_hot, t_cold, pressure)
    check_evacuated_correlation(blanket, t_hot, emissivity)


def check_evacuated_correlation(blanket: Blanket, t_hot: Real, emissivity: Surface | Real | None) -> None:
    check_temperatures(blanket, t_hot, blanket.c_dacron)
    if emissivity is not None:
        warn_if(blanket.uses_emissivity == 0, _IGNORES_EMISSIVITY, blanket.name)
        check_surface(emissivity, ROOM)


def check_layered_blanket(
    t_hot: Real, t_cold: Real, layers: Real, emissivity: Surface | Real, pressure: Real, gas: Gas, spacer_fraction: Real
) -> None:
    """Check the inputs of the layer-by-layer model. With no spacer, the model holds at any temperature."""
    warmer = np.maximum(t_hot, t_cold)
    check_temperatures(LAYERED, where(spacer_fraction > 0, warmer, ROOM), has_spacer_fit=1)
    check_layer_count(layers)
    check_gas_state(gas, t_cold, pressure, t_hot)
    if np.count_nonzero(pressure):
        check_gas_table(gas, warmer, "t_hot")
        check_warm_accommodation(warmer, pressure)
    check_surface(emissivity, t_hot)
    check_surface(emissivity, t_cold)


def check_foil(surface: Surface | Real | None, t_hot: Real, t_cold: Real) -> None:
    """Warn if the middle foil's temperature is beyond the surface's data."""
    if isinstance(surface, Surface):
        surface.check(middle_shield_temperature(t_hot, t_cold))
