"""Air fills the vacuum: a closed bath's time to relief and a first relief size, or an open bath's time to empty."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cryosheet.core.cautions import Caution, Level, collecting, require, warn_if
from cryosheet.core.constants import ATMOSPHERE, DAY, HOUR, LITRES_PER_M3
from cryosheet.core.numeric import Array
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.problems import Finding
from cryosheet.design.review.answer import quantity_text
from cryosheet.design.review.solution import Solution
from cryosheet.design.scenarios.base import ROWS, Request, Simulation
from cryosheet.design.scenarios.lost_vacuum_heat import lost_vacuum_heat
from cryosheet.design.scenarios.pressure_rise import PressureRise, duration, read_time_limit
from cryosheet.design.solving.air_filled import OUTSIDE
from cryosheet.errors import InputError, listed, shown
from cryosheet.physics import boiloff, relief, sealed
from cryosheet.validity import relief as relief_limits
from cryosheet.validity.condensing_air import PUBLISHED_FLUXES

_AIR_CONDENSES = 80.0  # K, about: the dew point of air at 1 atm is 81.7 K, and its bubble point 78.9 K
_CONDENSES_SLOWLY = 74.0  # K, our assumption: open nitrogen, even at altitude, is only a few kelvins colder than that
_FLUX_IS_NEEDED = (
    "lost_vacuum_flux: is needed, since air condenses on a wall at {:.3g} K and brings far more heat than it conducts. "
    "Give the W/m² through the wall, from a test or from the code that applies. " + PUBLISHED_FLUXES
)
declare_results(
    Better.LESS,
    lost_vacuum_heat_W=("Heat with the vacuum lost", "W"),
    relieving_temperature_K=("Temperature while relieving", "K"),
    relief_flow_kg_per_s=("Relief flow, a first sizing", "kg/s"),
    relief_area_m2=("Relief area, a first sizing", "m²"),
    relief_diameter_m=("Diameter of the relief area", "m"),
)
declare_results(
    Better.MORE,
    hours_to_relief=("Time to the relief pressure", "h"),
    mixed_hours_to_relief=("Time to relief if well mixed", "h"),
)
_CONDENSES_AT_FIRST = Caution(
    "air-condenses-at-first",
    "Air condenses on the wall while the wall warms from {:.4g} to 80 K. That heat is left out, so the tank reaches "
    "its relief pressure sooner than is shown.",
    "Give lost_vacuum_flux to allow for it.",
)
_CONDENSES_THROUGHOUT = Caution(
    "air-condenses-on-open-bath",
    "Air condenses slowly on a wall at {:.4g} K, and that heat is left out, so the bath empties sooner than is shown. "
    "The liquid air is rich in oxygen.",
    "Give lost_vacuum_flux to allow for it.",
    level=Level.MISSING_HEAT,
)
_PUMP_OVERWHELMED = Caution(
    "pumped-bath-unprotected",
    "The bath is at {:.4g} Pa, so it is closed to the air. Its pump is taken to carry the whole flow, but few "
    "pumps can do that.",
    "Give the bath a relief_pressure and its fill, to size the relief device that it needs.",
    level=Level.HAZARD,
)
_VENTS_LIQUID = Caution(
    "relieves-liquid",
    "The liquid swells to fill the tank before the relief device opens, so liquid and then both phases leave. The area "
    "is for vapour alone.",
    "Fill it less, or have the device sized for two-phase flow.",
    level=Level.HAZARD,
)


class _Emptying(NamedTuple):
    """An open bath that boils away its `litres` at a steady rate in `seconds`."""

    litres: float
    seconds: float

    def curves(self, seconds: Array) -> dict[str, Array]:
        return {"liquid_L": self.litres * np.maximum(1 - seconds / self.seconds, 0)}


def lost_vacuum(solution: Solution, request: Request) -> Simulation:
    """Follow each bath until it reaches its relief pressure, or until it is empty if it has no relief pressure."""
    design, limit = solution.design, read_time_limit(solution, request)
    baths = [b for b in design.baths.values() if b.relief_pressure is not None or b.liquid_volume is not None]
    if not baths:
        raise InputError(
            "no bath has a volume. Give a bath its volume for the time to empty, and also its fill and "
            "relief_pressure for a relief size."
        )
    courses: dict[str, PressureRise | _Emptying] = {}
    figures, findings, refused = {}, [], []
    for bath in baths:
        place = f"stage {shown(bath.name)}"
        follow = _open_bath if bath.relief_pressure is None else _closed_bath
        try:
            with collecting() as cautions, np.errstate(all="ignore"):
                courses[bath.name], figures[bath.name] = follow(solution, bath)
        except InputError as error:
            refused.append(design.located("stage", bath.name, error))
            if bath.relief_pressure is not None:
                raise refused[-1] from None
            reason = "The time in which this open bath empties is not known."
            findings.append(Finding(place, "not-followed", reason, str(error)))
        else:
            findings += [Finding(place, c.rule, c.reason, c.remedy, c.level) for c in cautions]
    if not courses:
        raise InputError(listed([str(error) for error in refused]))
    # Where a relief device is sized, the time to its pressure is the answer.
    relieved = [course for name, course in courses.items() if design.baths[name].relief_pressure is not None]
    seconds = min(*(course.seconds for course in relieved or courses.values()), limit)
    times = np.linspace(0, seconds, ROWS)
    outcome = " ".join(_outcome(name, course.seconds, figures[name]) for name, course in courses.items())
    return Simulation(
        scenario="lost-vacuum",
        title="Lost vacuum",
        solution=solution,
        hours=seconds / HOUR,
        outcome=f"{outcome} This is a first sizing, not a code calculation." if relieved else outcome,
        times=times / HOUR,
        curves={name: course.curves(times) for name, course in courses.items()},
        figures=figures,
        findings=findings,
        notes=list(_notes(solution)),
    )


def _open_bath(solution: Solution, bath: LiquidStage) -> tuple[_Emptying, Figures]:
    liquid = bath.saturation
    if bath.lost_vacuum_flux is None:
        require(liquid.temperature >= _CONDENSES_SLOWLY, _FLUX_IS_NEEDED, liquid.temperature)
        warn_if(liquid.temperature < _AIR_CONDENSES, _CONDENSES_THROUGHOUT, liquid.temperature)
    warn_if(liquid.pressure < ATMOSPHERE / 2, _PUMP_OVERWHELMED, liquid.pressure)
    heat = lost_vacuum_heat(solution, bath, liquid.temperature)
    require(heat > 0, "lost_vacuum_flux: is needed, since no warmer stage surrounds the bath.")
    flow = boiloff.evaporation(heat, liquid.latent_heat)
    seconds = boiloff.days_to_empty(flow, liquid.density, bath.liquid_volume) * DAY
    leaving = flow * boiloff.vented_share(liquid.vapour_density, liquid.density)
    return _Emptying(bath.liquid_volume * LITRES_PER_M3, seconds), {
        "lost_vacuum_heat_W": heat,
        "hours_to_empty": seconds / HOUR,
        "vented_gas_L_per_min": boiloff.standard_litres_per_minute(leaving, liquid.standard_density),
    }


def _closed_bath(solution: Solution, bath: LiquidStage) -> tuple[PressureRise, Figures]:
    fluid, tank, pressure, start = bath.fluid, bath.tank, bath.relief_pressure, bath.saturation.temperature
    relief_limits.check_relief_pressure(fluid, pressure, "relief_pressure")
    relief_limits.check_back_pressure(fluid, pressure, bath.back_pressure, "relief_pressure")
    temperature = relief.relieving(fluid, pressure).temperature
    if bath.lost_vacuum_flux is None:
        require(temperature >= _AIR_CONDENSES, _FLUX_IS_NEEDED, temperature)
        warn_if(start < _AIR_CONDENSES, _CONDENSES_AT_FIRST, start)
    heat = lost_vacuum_heat(solution, bath, temperature)
    with collecting():
        first_heat = lost_vacuum_heat(solution, bath, start)
    is_full = sealed.goes_full(fluid, tank.density) and sealed.single_phase_pressure(fluid, tank.density) < pressure
    warn_if(is_full and pressure < fluid.p_critical, _VENTS_LIQUID)
    rise = PressureRise(tank, pressure, lambda joules: joules / first_heat)
    area = relief.relief_area(heat, fluid, pressure, bath.discharge_coefficient, bath.back_pressure)
    return rise, {
        "lost_vacuum_heat_W": heat,
        "hours_to_relief": rise.seconds / HOUR,
        "mixed_hours_to_relief": rise.mixed_seconds / HOUR,
        "relieving_temperature_K": temperature,
        "relief_flow_kg_per_s": relief.relief_flow(heat, fluid, pressure),
        "relief_area_m2": area,
        "relief_diameter_m": math.sqrt(4 * area / math.pi),
    }


def _outcome(bath: str, seconds: float, figures: Figures) -> str:
    def rounded(key: str, scale: float = 1) -> str:
        return quantity_text(figures[key] * scale, "")

    heat = rounded("lost_vacuum_heat_W")
    if "hours_to_empty" in figures:
        gas = rounded("vented_gas_L_per_min")
        return f"{shown(bath)} takes {heat} W, vents {gas} L/min of gas, and is empty after {duration(seconds)}."
    return (
        f"{shown(bath)} reaches its relief pressure after {duration(seconds)}. It then takes {heat} W, and must "
        f"vent {rounded('relief_flow_kg_per_s')} kg/s through {rounded('relief_area_m2', 1e6)} mm²."
    )


def _notes(solution: Solution) -> Iterator[str]:
    yield (
        f"Every vacuum is lost at once to air at 1 atm, and the warm side is at {OUTSIDE:g} K, the figure of CGA S-1.3 "
        "as read second-hand. There is no fire."
    )
    yield "Insulation stays in place and conducts as if gas-filled. In a bare gap the air convects."
    yield "No credit is taken for vapour cooling, coolers, other baths, an outside film or the mass of the walls."
    for name, bath in solution.design.baths.items():
        if bath.relief_pressure is None:
            yield (
                f"{shown(name)} has no relief_pressure, so its vent is not sized. The vent is taken to hold the "
                "pressure steady, and the heat does not fall with the level."
            )
        else:
            yield (
                f"{shown(name)} relieves at {bath.relief_pressure:.0f} Pa, with no overpressure, into "
                f"{bath.back_pressure:.0f} Pa, with a discharge coefficient of {bath.discharge_coefficient:g}."
            )
        if bath.fed_by:
            yield f"The valve from {shown(bath.fed_by)} to {shown(name)} is taken to be shut."
