"""GAS_: residual gas in a vacuum space."""

from typing import Annotated

from cryosheet.core.cautions import Caution, require, warn_if
from cryosheet.core.constants import DAY, ROOM
from cryosheet.core.numeric import Real
from cryosheet.functions.catalog import worksheet
from cryosheet.functions.wall_arguments import AS_COLD, NITROGEN, TGauge
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import bulk, geometry, radiation
from cryosheet.physics import gas as kinetics
from cryosheet.properties.gases import GASES, Gas
from cryosheet.validity import check_temperature_order
from cryosheet.validity import gas as gas_limits

_AREA_UNUSED = Caution("field-unused", "With no outgassing rate, the area changes nothing.", "Give outgassing too.")


@worksheet("W", "Atrey 34; Singh 3.4", (300, 77, 0.0015, "air", 18.0956, 32.1699), 6.4464)
def gas_cond(
    t_hot: q.THot,
    t_cold: q.TCold,
    pressure: q.VacuumPressure,
    gas: q.GasName,
    area_cold: q.AreaCold = 1,
    area_hot: q.AreaHot = AS_COLD,
    gap: Annotated[Real, q.length("Distance between the walls; with it the result holds in any regime", 3)] = None,
    a_hot: q.AHot = None,
    a_cold: q.ACold = None,
    t_gauge: TGauge = ROOM,
) -> Real:
    """Heat conducted by residual gas: free-molecular, or in any regime when the gap is given.

    Continuum conduction uses the geometric mean of the two areas. Convection is not covered.
    """
    check_temperature_order(t_hot, t_cold)
    gas_limits.check_gas_state(gas, t_cold, pressure, t_hot)
    if t_gauge is ROOM:
        gas_limits.check_assumed_gauge(t_hot, t_cold, pressure)
    if a_cold is None:
        gas_limits.check_accommodation(gas, t_cold, pressure)
        a_cold = gas.accommodation(t_cold)
    if a_hot is None:
        gas_limits.check_warm_accommodation(t_hot, pressure)
        a_hot = gas.accommodation(t_hot)
    coefficient = kinetics.molecular_coefficient(gas.gamma, gas.specific_constant, t_gauge)
    resistance = radiation.gap_resistance(a_hot, a_cold, area_cold, area_hot)
    conductance = kinetics.free_molecular_conductance(coefficient, pressure, resistance)
    if gap is None:
        gas_limits.check_gas_regime(gas, (t_hot + t_cold) / 2, pressure, None, t_gauge)
    else:
        gas_limits.check_gas_table(gas, t_hot, "t_hot")
        k = kinetics.mean_conductivity(gas.conductivity, t_hot, t_cold)
        continuum = bulk.conduction_resistance(k, geometry.geometric_mean(area_cold, area_hot), gap)
        conductance = kinetics.any_regime_conductance(conductance, continuum)
    return conductance * (t_hot - t_cold)


@worksheet("m", "Atrey 34", (0.0015, 300, "air"), 4.5417)
def gas_mfp(
    pressure: Annotated[Real, Number("Gas pressure", kinds.VACUUM, 1e-15, 1e6)],
    temperature: q.Temperature,
    gas: q.GasName,
) -> Real:
    """Mean free path of a gas.

    Neon's viscosity is from kinetic theory.
    """
    gas_limits.check_gas_table(gas, temperature, "temperature")
    gas_limits.check_dilute(gas, temperature, pressure)
    return kinetics.mean_free_path(gas.viscosity(temperature), pressure, gas.specific_constant, temperature)


@worksheet("", "Atrey 34", ("He", 78), 0.42)
def gas_accom(gas: q.GasName, temperature: q.Temperature) -> Real:
    """Accommodation coefficient of a gas on a wall.

    Linear between the tabulated 20, 78 and 300 K, and level beyond them.
    """
    gas_limits.check_accommodation(gas, temperature)
    return gas.accommodation(temperature)


@worksheet("days", "Mass balance", (0.5, 0.01, 1e-9), 57.87)
def gas_vacuum_days(
    volume: q.VacuumVolume,
    pressure_limit: q.PressureLimit,
    leak_rate: q.LeakRate,
    outgassing: q.Outgassing = 0,
    area: q.OutgassingArea = None,
    getter_capacity: q.GetterCapacity = 0,
    pressure: Annotated[Real, q.described(q.VACUUM_PRESSURE, "Pressure when the space is sealed")] = 0,
    gas: Annotated[Gas, Choice("The gas that leaks in", GASES)] = NITROGEN,
) -> Real:
    """How long a sealed vacuum lasts.

    The gas load is taken as steady. Until it is full the getter takes all outgassing, and any leak but one of helium,
    neon or argon. Cryopumping is not counted.
    """
    if area is None:
        require(outgassing == 0, "area: is needed with an outgassing rate of {:g}.", outgassing)
    else:
        warn_if(outgassing == 0, _AREA_UNUSED)
    released = 0 if area is None else outgassing * area
    require(leak_rate + released > 0, "leak_rate: with no leak and no outgassing the vacuum lasts for ever.")
    gas_limits.check_vacuum_limit(pressure, pressure_limit)
    rise = pressure_limit - pressure
    life = kinetics.vacuum_life(volume, rise, getter_capacity, leak_rate + released, gas.noble * leak_rate)
    gas_limits.check_getter(gas, leak_rate, getter_capacity, volume * rise, life)
    return life / DAY
