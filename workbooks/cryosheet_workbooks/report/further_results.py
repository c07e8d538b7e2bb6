"""Choosing the results that the Summary and the terminal list. A new kind of result appears automatically."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cryosheet.design import Solution
from cryosheet.design.parts.path_roles import named_results
from cryosheet.design.parts.results import MAIN_RESULTS, RESULTS, Figures
from cryosheet.design.parts.stages.power import has_refrigerator
from cryosheet.design.review.budget import Budget
from cryosheet.errors import first_few
from cryosheet.validity.room_air import PERFECT_MIXING

_IN_THE_BUDGET = {"heat_in_W", "heat_out_W", "vapour_cooling_W", "cooler_W", "capacity_W"}
_OF_A_PATH = {"heat_W", "thickness_m", "joule_heat_W", "resistance_rise"}  # steps of its heat, in the Calculation
_OF_A_REFRIGERATOR = {"carnot_power_W", "wall_power_W"}
_OF_AN_OUTLET = {"outlet_temperature_K", "outlet_pressure_Pa", "outlet_quality", "pressure_drop_Pa"}
_CAVEATS = {
    "safety_factor": "The loads are a first sizing, not a code calculation.",
    "least_wall_m": "The walls are a first sizing, not a code calculation.",
    "oxygen_percent": str(PERFECT_MIXING),
}
_MOST_PARTS = 12


class ResultGroup(NamedTuple):
    """One table of results: the parts `names` of one section, which all have the `keys`. "total" is a section too.

    `left_out` are further parts with the same results, for which the table has no room.
    """

    section: str
    names: list[str]
    keys: list[str]
    left_out: Sequence[str] = ()

    def figures(self, budget: Budget, name: str) -> Figures:
        return budget.totals if self.section == "total" else budget.sections[self.section][name]

    @property
    def caption(self) -> str:
        """The caveats to print under this table."""
        caveats = [_CAVEATS[key] for key in self.keys if key in _CAVEATS]
        if self.left_out:
            caveats.append(f"The table has no room for {first_few(self.left_out, 3)}. Use --json for every part.")
        return " ".join(caveats)

    def split(self, most: int) -> Iterator["ResultGroup"]:
        """Split the table into tables of at most so many parts."""
        for start in range(0, len(self.names), most):
            yield self._replace(names=self.names[start : start + most])

    def text_rows(self, solution: Solution) -> list[list[str]]:
        """Return a row for each result that is text: the result's label, and then its text for each part."""
        if self.section != "path" or "safety_factor" not in self.keys:
            return []
        paths = {path.name: path for path in solution.design.paths}
        texts = [named_results(paths[name]) for name in self.names]
        keys = dict.fromkeys(key for part in texts for key in part)
        return [[key.replace("_", " ").capitalize(), *(part.get(key, "") for part in texts)] for key in keys]


def main_results(solution: Solution) -> ResultGroup:
    """Return the table of stages, with each main result that any stage has."""
    stages = solution.budget.stages
    return ResultGroup("stage", list(stages), [key for key in MAIN_RESULTS if any(key in s for s in stages.values())])


def further_results(solution: Solution) -> Iterator[ResultGroup]:
    """Yield the tables that follow the budget. Results that the same parts have share a table."""
    budget = solution.budget
    for section, parts in (budget.sections | {"total": {"whole design": budget.totals}}).items():
        owners: dict[str, list[str]] = {}
        for name, figures in parts.items():
            for key in (figures.keys() & RESULTS.keys()) - _left_out(solution, section, name, figures):
                owners.setdefault(key, []).append(name)
        groups: dict[tuple[str, ...], list[str]] = {}
        for key in dict.fromkeys(key for figures in parts.values() for key in figures if key in owners):
            groups.setdefault(tuple(owners[key]), []).append(key)
        for names, keys in groups.items():
            yield ResultGroup(section, list(names[:_MOST_PARTS]), keys, names[_MOST_PARTS:])


def _left_out(solution: Solution, section: str, name: str, figures: Figures) -> set[str]:
    """Return the keys of a part's results that are shown elsewhere, or that mean nothing for this part."""
    is_stage = section == "stage"
    keys = _IN_THE_BUDGET | {"stage": set(MAIN_RESULTS), "path": _OF_A_PATH}.get(section, set())
    has_power = "wall_power_W" in figures and section != "total"
    if not has_power or (is_stage and not has_refrigerator(name, solution.budget.balance)):
        keys |= _OF_A_REFRIGERATOR
    streams = [s for s in solution.design.parts["stream"] if (name in s.through if is_stage else name == s.name)]
    if is_stage and any(stream.through == (name,) for stream in streams):  # the stream's own rows give these
        keys |= _OF_AN_OUTLET
    # Above its critical pressure, a fluid has only one phase.
    if not any(stream.inlet_pressure < stream.fluid.p_critical or stream.given("max_quality") for stream in streams):
        keys.add("outlet_quality")
    return keys
