"""The power that it takes to keep a stage cold, for the kinds of stage that need any."""

import numpy as np

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.numeric import Real, at_least
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.cooler import coolers_of
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.results import Figures
from cryosheet.physics import refrigeration
from cryosheet.validity.refrigeration import COLDEST_SURVEYED, is_outside_survey

_LEEWAY = 3  # our assumption: a load this many times under the least surveyed still gives the power's order
_NO_FIGURE = Caution(
    "efficiency-unknown",
    "No survey of refrigerators reaches {:.4g} K, so the wall-plug power of this stage is not known, nor that of any "
    "other below {:g} K.",
    "Take it from the maker's sheet: it hardly depends on the load.",
    level=Level.NOTE,
)
_NO_LOAD = Caution(
    "field-unused",
    "No path brings heat to this stage, so its efficiency has no effect.",
    "Give the efficiency to the stage that the refrigerator cools.",
    level=Level.LIKELY_FAULT,
)
_ROUGH_FIGURE = Caution(
    "efficiency-assumed",
    "Its wall-plug power, {:.4g} W, is rough: no survey of refrigerators covers {:.3g} W at {:.4g} K.",
    "Give its efficiency, or a [[cooler]] with its power.",
    level=Level.NOTE,
)


def has_refrigerator(name: str, balance: Balance) -> bool:
    """Return whether the design says that a machine cools this stage. Power is shown only for such a stage."""
    stage = balance.design.stages[name]
    return any(map(stage.given, ("efficiency", "load_curve", "dilution"))) or bool(
        coolers_of(stage.name, balance.design)
    )


def power_figures(name: str, figures: Figures, efficiency: Real | None, balance: Balance, ledger: Ledger) -> Figures:
    """Return the Carnot power of a stage that heat reaches, and its wall-plug power unless a `[[cooler]]` draws it."""
    if not balance.gains[name]:
        return {}
    if not has_refrigerator(name, balance):
        ledger = SILENT
    load, temperature = at_least(figures["net_heat_W"], 0.0), figures["temperature_K"]
    carnot = load * at_least(refrigeration.carnot_cost(temperature, balance.design.heading.ambient), 0.0)
    carnot = ledger.result("carnot_power_W", carnot, "Q·(T₀ − T)/T")
    if coolers_of(name, balance.design) or (efficiency is None and _is_too_cold(temperature)):
        return {"carnot_power_W": carnot}
    if efficiency is None:
        efficiency = _typical_efficiency(load, temperature, ledger)
    wall_power = ledger.result("wall_power_W", carnot / efficiency, "Carnot/share")
    return {"carnot_power_W": carnot, "wall_power_W": wall_power}


def advise_on_power(stage: Part, balance: Balance) -> None:
    """Warn where the wall-plug power of a stage's refrigerator is unknown or rough."""
    warn_if(stage.given("efficiency") and not balance.gains[stage.name], _NO_LOAD)
    if not _uses_survey_efficiency(stage, balance):
        return
    figures = balance.figures[stage.name]
    load, temperature = figures["net_heat_W"], figures["temperature_K"]
    is_unknown = (load > 0) & (temperature < COLDEST_SURVEYED)
    for other in balance.design.stages.values():
        if _uses_survey_efficiency(other, balance):  # one finding, on the coldest stage, covers them all
            theirs = balance.figures[other.name]
            is_unknown = is_unknown & ((theirs["temperature_K"] >= temperature) | (theirs["net_heat_W"] <= 0))
    warn_if(is_unknown, _NO_FIGURE, temperature, COLDEST_SURVEYED)
    if (power := figures.get("wall_power_W")) is not None:
        is_rough = (power > 0) & (temperature >= COLDEST_SURVEYED) & is_outside_survey(load, temperature, _LEEWAY)
        warn_if(is_rough, _ROUGH_FIGURE, power, load, temperature)


def _uses_survey_efficiency(stage: Part, balance: Balance) -> bool:
    if stage.given("efficiency") or coolers_of(stage.name, balance.design):
        return False
    return "carnot_power_W" in balance.figures[stage.name] and has_refrigerator(stage.name, balance)


def _is_too_cold(temperature: Real) -> bool:
    """Return whether no survey reaches this temperature, in every sample or at a cell's present value."""
    present: Real = getattr(temperature, "value", temperature)
    return bool(np.all(present < COLDEST_SURVEYED))


def _typical_efficiency(heat: Real, temperature: Real, ledger: Ledger) -> Real:
    size = refrigeration.fitted_load(heat, temperature)
    size = ledger.step("Refrigerator size", size, "W", "net heat, or the least surveyed", "our assumption")
    percents = (
        ledger.step("Share of Carnot, below 10 K", refrigeration.helium_percent(size), "%", "survey fit", "Green 2015"),
        ledger.step("Share, warmer cooler", refrigeration.cooler_percent(size, temperature), "%", "fit", "Green 2015"),
        ledger.step("Share, plant over 100 W", refrigeration.plant_percent(size), "%", "survey", "Strobridge 1974"),
    )
    share = refrigeration.fitting_efficiency(size, temperature, *percents)
    return ledger.step("Share of Carnot", share, "", "the one that applies, or between two", "our assumption")
