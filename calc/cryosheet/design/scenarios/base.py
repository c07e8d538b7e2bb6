"""The request to a scenario, and its result, from which the terminal output, the JSON and the workbook are made."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from cryosheet.core.numeric import Array
from cryosheet.design.parts.path_roles import calibration
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.problems import Finding
from cryosheet.design.review.solution import Solution, json_figures
from cryosheet.design.solving.network import Network
from cryosheet.design.solving.time_integration import Progress
from cryosheet.errors import shown
from cryosheet.version import __version__

ROWS = 120  # in the table of a scenario's curves
declare_results(Better.LESS, hours=("Time", "h"))


@dataclass(frozen=True)
class Request:
    """The options of a run: `start` in K, and `until` as typed. A scenario refuses an option that it cannot use."""

    start: float | None = None
    until: Sequence[str] = ()
    progress: Progress | None = None


@dataclass(frozen=True)
class Simulation:
    """The result of a scenario. `hours` is the time to the end, which may be infinite, and `outcome` is a sentence.

    `figures` and `curves` are by stage, then by a key that has been declared with `declare_results`; `totals` are of
    the whole design. Each curve has a value for each of the `times`, in hours, and curves of one key share a chart.
    `notes` say what was assumed.
    """

    scenario: str
    title: str
    solution: Solution
    hours: float
    outcome: str
    times: Array
    curves: Mapping[str, Mapping[str, Array]]
    figures: Mapping[str, Figures]
    totals: Figures = field(default_factory=dict)
    findings: Sequence[Finding] = ()
    notes: Sequence[str] = ()

    @property
    def new_findings(self) -> list[Finding]:
        """The findings that do not repeat a finding of the steady design."""
        steady = {(finding.place, finding.rule) for finding in self.solution.findings}
        return [finding for finding in self.findings if (finding.place, finding.rule) not in steady]

    @property
    def all_findings(self) -> list[Finding]:
        return [*self.new_findings, *self.solution.findings]

    def as_json(self) -> dict[str, Any]:
        """Return the result as plain data, in which an infinite time is null."""
        return {
            "name": self.solution.design.heading.name,
            "cryosheet_version": __version__,
            "scenario": self.scenario,
            **json_figures({"hours": self.hours}),
            "reached": math.isfinite(self.hours),
            "outcome": self.outcome,
            "stages": {name: json_figures(figures) for name, figures in self.figures.items()},
            "total": json_figures(self.totals),
            "curves": {
                "hours": self.times.tolist(),
                "stages": {name: {key: v.tolist() for key, v in own.items()} for name, own in self.curves.items()},
            },
            "notes": list(self.notes),
            "findings": [finding.as_json() for finding in self.all_findings],
            "warnings": [str(finding) for finding in self.all_findings],
        }


def network_in_time(solution: Solution, sealed: Collection[str] = ()) -> Network:
    """Return the network that a scenario follows, with the vents of these baths shut."""
    return Network(solution.design.calibrated_at(solution.budget.balance), solution.network.order, sealed)


def flux_notes(solution: Solution) -> Iterator[str]:
    """Yield a note for each tested flux, which says how the scenario scales it."""
    legs = (legs[0] for legs in solution.budget.legs.values())
    for leg in (leg for leg in legs if calibration(leg)):
        yield (
            f"The flux of {shown(leg.path.name)} is taken to be that between {leg.t_hot:.4g} and "
            f"{leg.t_cold:.4g} K, and is scaled as T⁴ at other temperatures, as radiation is. A blanket that "
            "mostly conducts scales as ΔT, and then a warm-up can take twice as long."
        )
