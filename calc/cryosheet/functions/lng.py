"""LNG_: liquefied natural gas by its composition, and how it changes as it boils."""

import math
from collections.abc import Callable
from typing import Annotated, Any

import numpy as np

from cryosheet.core.ambiguous_pressure import warn_if_ambiguous
from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.constants import ATMOSPHERE, DAY, GAS_CONSTANT, ICE_POINT, LITRES_PER_M3
from cryosheet.core.numeric import Array
from cryosheet.functions.catalog import worksheet
from cryosheet.functions.named_properties import Property, property_registry
from cryosheet.inputs import quantities as q
from cryosheet.inputs.compositions import COMPOSITION
from cryosheet.inputs.pressures import AbsolutePressure
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics.weathering import weather
from cryosheet.properties.mixtures import MIXTURE_SOURCE, Composition, Equilibrium
from cryosheet.validity import mixtures as limits

LngComposition = Annotated[Composition, COMPOSITION]
TankPressure = Annotated[
    float,
    AbsolutePressure("Absolute pressure over the liquid, from 0.2 bar", kinds.PRESSURE, 1e-3, limits.MOST_PRESSURE),
]
CargoVolume = Annotated[float, Number("Volume of liquid at the start", kinds.LIQUID_VOLUME, 1e-6, 1e9)]
CargoHeat = Annotated[float, q.power("Net heat into the liquid")]
Duration = Annotated[float, Number("Time", kinds.DAYS, high=1e5)]

_CARGO = "methane: 90; ethane: 6; propane: 2; n-butane: 0.5; isobutane: 0.5; nitrogen: 1"
_VOYAGE = (_CARGO, 1.4e8, 400_000, 20, 115_000)
_MOST_DAILY_ROWS, _OTHER_ROWS = 60, 20
_MUCH_WARMING = 20.0  # K (our assumption): about a tenth of the difference from the surroundings
_MOLAR_VOLUME = GAS_CONSTANT * ICE_POINT / ATMOSPHERE
_RUNS_DRY = Caution(
    "lng-runs-dry", "The liquid is gone after {:.4g} days.", "Check the volume: a bare number is in litres."
)
_WARMS = Caution(
    "lng-warms",
    "The liquid warms to {:.4g} K as its methane runs out, and the heat is taken to stay the same.",
    "Treat the last part of the time as rough.",
    level=Level.NOTE,
)


def _bubble_point(composition: Composition, pressure: float) -> Equilibrium:
    return limits.boiling_mixture(composition, pressure).equilibrium


def _dew_point(composition: Composition, pressure: float) -> Equilibrium:
    return limits.checked_mixture(composition, pressure).dew_point()


def _expansion_ratio(composition: Composition, pressure: float) -> float:
    liquid = _bubble_point(composition, pressure).liquid
    return liquid.density / liquid.molar_mass * _MOLAR_VOLUME


def _in_vapour(name: str) -> Callable[[Composition, float], float]:
    return lambda c, p: 100 * c.fraction_of(name, _bubble_point(c, p).vapour.fractions)


_READERS: dict[tuple[str, ...], Callable[[Composition, float], float]] = {
    ("K", "boiling point", "bubble point", "temperature", "Tsat"): lambda c, p: _bubble_point(c, p).temperature,
    ("kg/m³", "liquid density", "density"): lambda c, p: _bubble_point(c, p).liquid.density,
    ("J/kg boiled off, with the warming of the rest", "latent heat", "heat of vaporisation", "hfg"): lambda c, p: (
        limits.boiling_mixture(c, p).latent_heat
    ),
    ("kg/m³", "vapour density"): lambda c, p: _bubble_point(c, p).vapour.density,
    ("kg/mol", "molar mass"): lambda c, p: _bubble_point(c, p).liquid.molar_mass,
    ("kg/mol", "vapour molar mass"): lambda c, p: _bubble_point(c, p).vapour.molar_mass,
    ("mol% of the boil-off", "vapour nitrogen", "nitrogen in vapour"): _in_vapour("nitrogen"),
    ("mol% of the boil-off", "vapour methane", "methane in vapour"): _in_vapour("methane"),
    ("ideal gas at 0 °C and 1 atm per liquid", "expansion ratio"): _expansion_ratio,
    ("K, of a gas of this composition", "dew point"): lambda c, p: _dew_point(c, p).temperature,
    ("mol% of the first drop from that gas", "condensate oxygen"): lambda c, p: (
        100 * c.fraction_of("oxygen", _dew_point(c, p).liquid.fractions)
    ),
}
MIXTURE_PROPERTIES = property_registry("mixture property", _READERS, MIXTURE_SOURCE)


@worksheet("", MIXTURE_SOURCE, (_CARGO, "density", 115_000), 460.76, closed_form=False, samples=64)
def lng_prop(
    composition: LngComposition,
    property: Annotated[Property, Choice('Such as "boiling point", "density" or "latent heat"', MIXTURE_PROPERTIES)],
    pressure: TankPressure = q.ONE_ATM,
) -> float:
    """A property of boiling LNG of a given composition, in SI units.

    The latent heat is the heat for each kg that boils off. It includes the heat that warms the liquid as nitrogen
    leaves. The first call takes some seconds, to load CoolProp.
    """
    _check_inputs(composition, pressure)
    return property.read(composition, pressure)


@worksheet("kg", MIXTURE_SOURCE, _VOYAGE, 1.1387e6, closed_form=False, samples=16)
def lng_lost(
    composition: LngComposition,
    volume: CargoVolume,
    heat: CargoHeat,
    days: Duration,
    pressure: TankPressure = q.ONE_ATM,
) -> float:
    """Mass of LNG that boils off in a given time, as its composition changes.

    The liquid is well mixed, at a fixed pressure and a fixed heat.
    """
    return float(_ageing(composition, volume, heat, np.array([days]), pressure)["Lost (kg)"][0])


@worksheet("", MIXTURE_SOURCE, _VOYAGE, 111.93, at=(21, 3), shape="table", closed_form=False)
def lng_ageing(
    composition: LngComposition,
    volume: CargoVolume,
    heat: CargoHeat,
    days: Duration,
    pressure: TankPressure = q.ONE_ATM,
) -> list[list[Any]]:
    """A table of LNG's loss, volume, temperature, density and composition against time.

    It has a row for each day from 2 to 60 days, and otherwise 20 equal steps. See LNG_LOST.
    """
    if 2 * DAY <= days <= _MOST_DAILY_ROWS * DAY:
        times = np.r_[np.arange(math.ceil(days / DAY - 1e-9)) * DAY, days]
    else:
        times = np.linspace(0, days, _OTHER_ROWS + 1 if days else 1)
    columns = {"Time (days)": times / DAY} | _ageing(composition, volume, heat, times, pressure)
    return [list(columns), *np.column_stack(list(columns.values())).tolist()]


def _check_inputs(composition: Composition, pressure: float) -> None:
    limits.advise_on_composition(composition)
    limits.check_pressure(pressure)
    warn_if_ambiguous(pressure, "pressure")


def _ageing(composition: Composition, volume: float, heat: float, times: Array, pressure: float) -> dict[str, Array]:
    """Return each column of the ageing table by its heading, at these times in seconds."""
    from scipy.interpolate import PchipInterpolator

    _check_inputs(composition, pressure)
    start = _bubble_point(composition, pressure)
    moles = volume * start.liquid.density / start.liquid.molar_mass
    heat_per_mole = heat * times / moles
    steps = list(weather(limits.checked_mixture(composition, pressure), start, heat_per_mole[-1]))
    rows = []
    for step in steps:
        liquid = step.equilibrium.liquid
        rows.append((step.mass, step.equilibrium.temperature, liquid.density, *liquid.fractions))
    is_dry = heat_per_mole > steps[-1].heat
    at_heat = PchipInterpolator([step.heat for step in steps], rows)
    mass, temperature, density, *fractions = at_heat(np.minimum(heat_per_mole, steps[-1].heat)).T
    mass = np.where(is_dry, 0.0, mass)
    if is_dry[-1]:
        warn_if(True, _RUNS_DRY, steps[-1].heat * moles / heat / DAY)
    else:
        warn_if(temperature[-1] > start.temperature + _MUCH_WARMING, _WARMS, temperature[-1])
    return {
        "Lost (kg)": moles * (steps[0].mass - mass),
        "Liquid (L)": moles * mass / density * LITRES_PER_M3,
        "Temperature (K)": temperature,
        "Density (kg/m³)": density,
    } | {f"{name} (mol%)": 100 * x for name, x in zip(composition.names, fractions, strict=True)}
