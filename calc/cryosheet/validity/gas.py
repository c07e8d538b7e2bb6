"""Limits of the models of residual gas."""

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ATMOSPHERE, DAY, ROOM
from cryosheet.core.numeric import Real, any_symbolic
from cryosheet.physics import gas, still_air
from cryosheet.properties.blankets import GAS_TERM_LIMIT
from cryosheet.properties.gases import Gas
from cryosheet.validity.condensing_air import CONDENSATION_LEFT_OUT

SOFT_VACUUM = GAS_TERM_LIMIT
CRITICAL_RAYLEIGH = 1708  # from which a layer that is heated from below convects
# Our assumptions.
CONVECTION_PRESSURE = 0.1 * ATMOSPHERE  # for a gap of unknown size
_MOST_REDUCED_DENSITY = 0.1  # the `Gas.reduced_density` up to which a gas is dilute
COLD_GAP = 75.0  # K; below this mean temperature, where the pressure was read matters by a factor of two
WARMEST_ACCOMMODATION = 400.0
ARGON_IN_AIR = 0.0093
_NOT_MOLECULAR = Caution(
    "not-free-molecular",
    "The mean free path, {:.3g} m, is under the gap of {:.3g} m, so free-molecular theory does not hold; "
    "the Sherman-Lees blend with continuum conduction is used.",
    "Nothing is needed if the gas is there on purpose. Otherwise, a lower pressure cuts this heat.",
    level=Level.NOTE,
)
_GAP_UNKNOWN = Caution(
    "not-free-molecular",
    "The mean free path is only {:.3g} m; in any wider gap this free-molecular result is too high.",
    "Give the gap, so that the result holds at any pressure. In a design, the gap is the slab's thickness.",
)
_CONVECTION = Caution(
    "convection",
    "At {:.3g} Pa the gas may convect, which is not modelled, so the heat may be too low.",
    "Add the convection separately, unless the warm wall lies above the cold one.",
)
_CONVECTS = Caution(
    "convection",
    "The gas in this gap convects, at a Rayleigh number of {:.2g}. That heat is left out.",
    "Give a degradation for it. If the warm wall lies above the cold one, use a bulk path with the gas's k instead.",
    level=Level.MISSING_HEAT,
)
_CRYOPUMPED = Caution(
    "cryopumped",
    "At {:.3g} Pa, {} condenses or freezes on a wall at {:.4g} K, so that pressure will not last.",
    "What stays in a cold vacuum is helium, hydrogen or neon: use one of those.",
    level=Level.LIKELY_FAULT,
)
_HELIUM_ACCOMMODATION = Caution(
    "helium-accommodation",
    "Helium's accommodation is held at its 20 K value of 0.59, but nears 1 on a wall at {:.3g} K.",
    "Allow up to 1.7 times this gas conduction, or give a_cold.",
    level=Level.NOTE,
)
_GAS_EXTRAPOLATED = Caution(
    "gas-extrapolated",
    "The table for {} gas starts at {:.3g} K, and is extrapolated to {:.3g} K.",
    "Check that the gas has not frozen out.",
    level=Level.NOTE,
)
_ACCOMMODATION_HELD = Caution(
    "accommodation-held",
    "Accommodation is tabulated up to 300 K; that value is used on a wall at {:.4g} K.",
    "Give a_hot and a_cold if you know them.",
    level=Level.NOTE,
)
_NOT_DILUTE = Caution(
    "gas-not-dilute",
    "At {:.3g} Pa and {:.4g} K, {} is not a dilute gas, so the tabulated conductivity and viscosity are too low.",
    "Take the conductivity from FLUID_STATE, and treat the gap as bulk insulation.",
)
_GAUGE_ASSUMED = Caution(
    "gauge-temperature",
    "The pressure is taken as read by a gauge at 300 K. If it is the pressure in the cold, at about {:.3g} K, the gas "
    "carries up to {:.2g} times as much.",
    "Give t_gauge, the temperature at which the pressure was read.",
)
_NOBLE = Caution(
    "getter-noble-gas",
    "A chemical getter takes no {}, so getter_capacity does nothing against this leak.",
    'Mend the leak, or pump the space. Charcoal near 4 K does hold it: in a design, set getter = "cold charcoal".',
    level=Level.LIKELY_FAULT,
)
_ARGON_FIRST = Caution(
    "getter-noble-gas",
    "A chemical getter takes none of the 0.93% of argon in air, which alone would spoil the vacuum in {:.3g} days.",
    "Plan on that time, unless a cold wall or a cold sorbent holds the argon.",
    level=Level.LIKELY_FAULT,
)


def check_getter(leaking: Gas, leak_rate: Real, capacity: Real, room: Real, life: Real) -> None:
    """Warn of gas that a chemical getter does not take. `room` is V·Δp in Pa·m³, and `life` is in seconds."""
    if any_symbolic(life, leaking.noble):
        return
    has_leak_and_getter = (leak_rate > 0) & (capacity > 0)
    warn_if(has_leak_and_getter & (leaking.noble == 1), _NOBLE, leaking.name)
    argon_life = room / np.maximum(ARGON_IN_AIR * leak_rate, 1e-30)
    warn_if(has_leak_and_getter & (leaking.name == "air") & (argon_life < life), _ARGON_FIRST, argon_life / DAY)


def check_assumed_gauge(t_hot: Real, t_cold: Real, pressure: Real) -> None:
    """Warn where a pressure that has no t_gauge might have been read in the cold."""
    mean = (t_hot + t_cold) / 2
    if not any_symbolic(mean):
        warn_if((pressure > 0) & (mean < COLD_GAP), _GAUGE_ASSUMED, mean, np.sqrt(ROOM / mean))


def check_dilute(residual: Gas, temperature: Real, pressure: Real) -> None:
    if not any_symbolic(pressure, temperature, residual.gamma):
        is_dense = residual.reduced_density(pressure, temperature) > _MOST_REDUCED_DENSITY
        warn_if(is_dense, _NOT_DILUTE, pressure, temperature, residual.name)


def check_vacuum_limit(pressure: Real, pressure_limit: Real) -> None:
    require(
        pressure <= pressure_limit, "pressure_limit: {:g} Pa is below the pressure, {:g} Pa.", pressure_limit, pressure
    )


def check_gas_state(residual: Gas, t_cold: Real, pressure: Real, t_hot: Real = None, has_gap: bool = False) -> None:
    """Warn where the gas condenses, is dense or may convect. With `has_gap`, the caller checks convection."""
    if any_symbolic(pressure, t_cold, t_hot, residual.gamma) or not np.count_nonzero(pressure):
        return
    warn_if((pressure > CONVECTION_PRESSURE) & (not has_gap), _CONVECTION, pressure)
    condenses = pressure > residual.condensing_pressure(t_cold)
    is_open_to_air = (residual.name in ("air", "nitrogen")) & (pressure > CONVECTION_PRESSURE)
    warn_if(condenses & is_open_to_air, CONDENSATION_LEFT_OUT, pressure, residual.name, t_cold)
    warn_if(condenses & np.logical_not(is_open_to_air), _CRYOPUMPED, pressure, residual.name, t_cold)
    check_dilute(residual, t_cold if t_hot is None else (t_hot + t_cold) / 2, pressure)


def check_convection(residual: Gas, t_hot: Real, t_cold: Real, pressure: Real, gap: Real) -> None:
    """Warn if the gas in a gap, in m, is above the critical Rayleigh number."""
    mean = (t_hot + t_cold) / 2
    grashof = still_air.grashof_number(residual, mean, t_hot - t_cold, gap) * (pressure / ATMOSPHERE) ** 2
    rayleigh = grashof * still_air.prandtl_number(residual, mean)
    warn_if(rayleigh > CRITICAL_RAYLEIGH, _CONVECTS, rayleigh)


def check_gas_table(residual: Gas, temperature: Real, argument: str) -> None:
    """Refuse a temperature above the gas's table, and warn of a temperature below the table."""
    require(
        temperature <= residual.t_max,
        argument + ": {:g} K is above the table for {} gas, which ends at {:g} K.",
        *(temperature, residual.name, residual.t_max),
    )
    warn_if(temperature < residual.t_min, _GAS_EXTRAPOLATED, residual.name, residual.t_min, temperature)


def check_accommodation(residual: Gas, temperature: Real, pressure: Real = 1.0) -> None:
    """Warn if a wall is too cold or too warm for the table of accommodation coefficients."""
    warn_if((residual.name == "helium") & (temperature < 10) & (pressure > 0), _HELIUM_ACCOMMODATION, temperature)
    check_warm_accommodation(temperature, pressure)


def check_warm_accommodation(temperature: Real, pressure: Real) -> None:
    warn_if((temperature > WARMEST_ACCOMMODATION) & (pressure > 0), _ACCOMMODATION_HELD, temperature)


def check_gas_regime(residual: Gas, temperature: Real, pressure: Real, gap: Real | None, t_gauge: Real = ROOM) -> None:
    """Warn where the mean free path is shorter than the gap. `pressure` is in Pa, as read by a gauge at `t_gauge`."""
    pressure = np.maximum(pressure, 1e-30)
    path = gas.mean_free_path(residual.viscosity(temperature), pressure, residual.specific_constant, t_gauge)
    if gap is None:
        warn_if(path < 0.1, _GAP_UNKNOWN, path)
    else:
        warn_if(path < gap, _NOT_MOLECULAR, path, gap)
