"""The solution that a Python user gets: a solved design with its verdicts, its answer and its JSON."""

import math
from functools import cached_property
from typing import Any

from cryosheet.design.model import Design
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.path_roles import named_results
from cryosheet.design.parts.results import Figures
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.review.answer import answer
from cryosheet.design.review.assessment import Assessment
from cryosheet.design.review.sampling import SamplingOptions
from cryosheet.design.review.solved_design import SolvedDesign
from cryosheet.design.review.verdicts import FAIL, Verdict
from cryosheet.version import __version__


class Solution(SolvedDesign):
    """A solved design. `solution["helium.boiloff_L_per_day"]` gives one result."""

    @cached_property
    def assessment(self) -> Assessment:
        return Assessment(self, SamplingOptions())

    @property
    def verdicts(self) -> list[Verdict]:
        """The verdict on each requirement, with its chance and range. `as_json` and `answer` add the remedies."""
        return self.assessment.verdicts

    @cached_property
    def answer(self) -> str:
        """The verdict, its main cause and what would pass, in a few sentences."""
        return answer(self.assessment)

    def as_json(self, verdicts: list[Verdict] | None = None) -> dict[str, Any]:
        """Return the results, verdicts and findings as JSON values. A time that has no end is null."""
        heading = self.design.heading
        verdicts = self.assessment.verdicts_with_remedies if verdicts is None else verdicts
        return {
            "name": heading.name,
            "cryosheet_version": __version__,
            **{
                SECTIONS[section].plural: {name: json_figures(figures) for name, figures in parts.items()}
                for section, parts in self.budget.sections.items()
            },
            "paths": {
                path.name: _path_json(self.budget.legs[path.name], self.budget.paths[path.name]) | named_results(path)
                for path in self.design.paths
            },
            "total": {"wall_power_W": None} | json_figures(self.budget.totals),
            "requirements": [requirement_json(v) for v in verdicts],
            "findings": [finding.as_json() for finding in self.findings],
            "warnings": [str(finding) for finding in self.findings],
        }


def solve(design: Design, near: Solution | None = None, samples: int | None = None) -> Solution:
    """Close every heat balance and review the result.

    `near` is the solution of a design with the same parts, to start from. With `samples`, fields may be arrays of that
    length, and so are the results.
    """
    return near.solve_warm_start(design, samples) if near else Solution.of(design, None, samples)


def requirement_json(verdict: Verdict) -> dict[str, Any]:
    r = verdict.requirement
    return {
        "stage": r.owner,
        "requirement": r.field,
        "result": r.key,
        "met": verdict.verdict != FAIL,
        "limit": _json_number(r.limit),
        "actual": _json_number(r.actual),
        "margin": _json_number(verdict.margin),
        "chance_met": verdict.chance_met,
        "verdict": verdict.verdict,
        "cause": verdict.cause,
        "p5": _json_number(verdict.p5),
        "p95": _json_number(verdict.p95),
        "remedies": [remedy._asdict() for remedy in verdict.remedies],
    }


def json_figures(figures: Figures) -> dict[str, float | None]:
    """Return results as JSON can hold them: an infinite value becomes None."""
    return {key: _json_number(value) for key, value in figures.items()}


def _json_number(value: float | None) -> float | None:
    return float(value) + 0.0 if value is not None and math.isfinite(value) else None  # + 0.0 turns -0.0 into 0.0


def _path_json(legs: list[Leg], figures: Figures) -> dict[str, Any]:
    def leg_json(leg: Leg) -> dict[str, Any]:
        ends = {"hot": leg.path.warm_end, "cold": leg.path.cold}
        modes = {f"{mode}_W": heat for mode, heat in leg.flow.modes.items()}
        return ends | json_figures({"heat_W": leg.flow.heat} | modes | leg.flow.figures)

    whole = {"kind": legs[0].path.kind.name} | leg_json(legs[0]) | json_figures(figures)
    if len(legs) > 1:
        whole |= {"hot": legs[-1].path.warm_end, "segments": [leg_json(leg) for leg in legs]}
    return whole
