"""The heat budget as a matrix: paths down and stages across. On numbers, or on a report's cells."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Real, where
from cryosheet.design.review.budget import Budget

# Results that are proportional to a stage's net heat, or to its inverse.
_PROPORTIONAL_TO_HEAT = (
    *("net_heat_W", "heat_W_per_m", "heat_W_per_m2"),
    *("boiloff_L_per_day", "boiloff_kg_per_day", "boiloff_percent_per_day", "days_to_empty"),
)


class BudgetMatrix(NamedTuple):
    """Each row maps stages to watts.

    `paths` has the heat that each path delivers to a stage, which is the one figure that is shown for it everywhere.
    `passed_on`, `vapour` and `coolers` are negative: what goes on to colder stages, and what vapour or a cooler takes.
    `vapour` also has the stages with no column, such as the room, from which a neck draws heat.
    `total` is the sum of a column, which the stage's own cooling must remove. `own_vapour` is the part of that total
    which vapour takes. `margin` is the share of the `capacity` that is to spare.
    """

    stages: list[str]
    paths: dict[str, dict[str, Real]]
    passed_on: dict[str, Real]
    vapour: dict[str, Real]
    coolers: dict[str, Real]
    total: dict[str, Real]
    own_vapour: dict[str, Real]
    capacity: dict[str, Real]
    margin: dict[str, Real]

    @property
    def removed(self) -> dict[str, dict[str, Real]]:
        """The rows of heat that leaves the stages, by label. Empty rows are left out."""
        rows = {
            "Passed on to colder stages": self.passed_on,
            "Taken by the vapour": self.vapour,
            "Taken by a cooler": self.coolers,
        }
        return {label: row for label, row in rows.items() if row.keys() & set(self.stages)}


def budget_matrix(budget: Budget, solved: Budget | None = None) -> BudgetMatrix:
    """Tabulate the stages that heat reaches, warmest first. For a budget of cells, `solved` is the same in numbers."""
    numbers, figures = (solved or budget).stages, budget.stages
    stages = [name for name in numbers if budget.balance.gains[name]]
    stages.sort(key=lambda name: -numbers[name]["temperature_K"])
    paths: dict[str, dict[str, Real]] = {name: {} for name in budget.legs}
    vapour: dict[str, Real] = {}
    for name, legs in budget.legs.items():
        for leg in legs:
            paths[name][leg.path.cold] = leg.flow.heat + paths[name].get(leg.path.cold, 0.0)
            # Vapour takes part of what a neck draws from its warm end, before that heat reaches the cold end.
            if "vapour_cooling_W" in leg.flow.figures and (warm := leg.path.warm_end):
                vapour[warm] = vapour.get(warm, 0.0) - leg.flow.figures["vapour_cooling_W"]
    passed_on = {s: -figures[s]["heat_out_W"] - vapour.get(s, 0.0) for s in stages if budget.balance.losses[s]}
    own_vapour = {}
    for name in (name for name in stages if numbers[name].get("vapour_cooling_W")):
        if _loses_to_vapour(numbers[name]):
            vapour[name] = vapour.get(name, 0.0) - figures[name]["vapour_cooling_W"]
        else:
            own_vapour[name] = figures[name]["vapour_cooling_W"]
    coolers = {name: -figures[name]["cooler_W"] for name in stages if "cooler_W" in numbers[name]}
    total = {name: figures[name]["net_heat_W"] for name in stages}
    capacity = {name: found for name in stages if (found := _capacity(budget, name, numbers[name])) is not None}
    margin = {name: where(most > 0, 1 - total[name] / most, 0.0) for name, most in capacity.items()}
    return BudgetMatrix(stages, paths, passed_on, vapour, coolers, total, own_vapour, capacity, margin)


def _loses_to_vapour(figures: dict[str, float]) -> bool:
    """Whether the vapour's heat is left out of the net heat. It is not where the vapour is the stage's own cooling."""
    taken = figures.get("vapour_cooling_W", 0.0)
    rest = figures["heat_in_W"] - figures["heat_out_W"] - figures.get("cooler_W", 0.0) - figures["net_heat_W"]
    return abs(rest) > abs(taken) / 2 > 0


def _capacity(budget: Budget, stage: str, numbers: dict[str, float]) -> Real | None:
    """Return the most watts that a stage's cooler and requirements allow, or None if that cannot be told."""
    figures = budget.stages[stage]
    limits = [figures["capacity_W"]] if "capacity_W" in figures else []
    for r in (r for r in budget.requirements if r.owner == stage):
        if r.key == "temperature_K" and "capacity_W" in figures:
            continue
        # A fed bath lasts as long as its supply, whose own heat counts too.
        if r.key not in _PROPORTIONAL_TO_HEAT or (r.key == "days_to_empty" and "draw_L_per_day" in figures):
            return None
        if r.key == "net_heat_W":
            limits.append(r.limit)
        elif numbers["net_heat_W"] > 0:
            ratio = r.actual / r.limit if r.is_minimum else r.limit / r.actual
            if r.key == "days_to_empty" and "supplied_L_per_day" in figures:  # this draw is not set by its own heat
                ratio = ratio + (ratio - 1) * figures["supplied_L_per_day"] / figures["boiloff_L_per_day"]
            limits.append(figures["net_heat_W"] * ratio)
    return reduce(np.minimum, limits) if limits else None
