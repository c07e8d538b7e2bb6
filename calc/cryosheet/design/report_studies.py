"""The studies that go into every report: trends, profiles, sensitivity and uncertainty."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeVar

from cryosheet.core.numeric import Array
from cryosheet.design.report_trends import Trend, against_layers, against_pressure, insulation_legs
from cryosheet.design.review import sensitivity
from cryosheet.design.review.answer import QuantityText, answer, optimism_note, quantity_text
from cryosheet.design.review.assessment import Assessment, Uncertainty
from cryosheet.design.review.sampling import SamplingOptions
from cryosheet.design.review.solution import Solution, json_figures
from cryosheet.design.review.solved_design import Result
from cryosheet.design.review.verdicts import Verdict
from cryosheet.design.scenarios import Simulation, simulate
from cryosheet.errors import InputError
from cryosheet.studies.samples import SAMPLES, SEED, Swing

Found = TypeVar("Found")
_MOST_PROFILES = 6


@dataclass
class ReportStudies:
    """A solution with all that its report shows.

    `band` has the ranges of the main results, `swings` ranks the inputs, and `models` has a result under each MLI
    model. `gaps` says which studies could not be made, and why.
    """

    solution: Solution
    assessment: Assessment
    verdicts: list[Verdict]
    band: Uncertainty | None
    swings: list[Swing] = field(default_factory=list)
    models: dict[str, float] = field(default_factory=dict)
    pressure: Trend | None = None
    layers: Trend | None = None
    profiles: dict[str, tuple[Array, Array]] = field(default_factory=dict)
    simulations: list[Simulation] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)

    def answer(self, text: QuantityText = quantity_text) -> str:
        """Return the verdict, its main cause and what would pass, with quantities written by `text`."""
        return answer(self.assessment, text)

    @property
    def optimism_note(self) -> str:
        return optimism_note(self.assessment)

    @property
    def models_result(self) -> Result:
        """The result by which MLI models are compared: the main result, unless no blanket affects it."""
        solution = self.solution
        blankets = sensitivity.modelled_blankets(solution).values()
        fed = [leg.path.cold for leg in insulation_legs(solution) if leg.path in blankets]
        if not fed or any(name == solution.headline.owner or solution.budget.balance.is_solved(name) for name in fed):
            return solution.headline
        return solution.main_result(fed[0])

    def as_json(self) -> dict[str, Any]:
        percentiles = self.band.percentiles if self.band else {}
        found = self.solution.as_json(self.verdicts)
        found["warnings"] += self.gaps
        if self.verdicts and self.optimism_note:
            found["warnings"].append(self.optimism_note)
        return found | {
            "answer": self.answer(),
            "headline": str(self.solution.headline),
            "uncertainty": {
                str(result): json_figures({"p5": p5, "p50": p50, "p95": p95})
                for result, (p5, p50, p95) in percentiles.items()
            },
            "sensitivity": [{"input": s.name, "at_low": s.at_low, "at_high": s.at_high} for s in self.swings],
            "mli_models": {"result": str(self.models_result), "values": self.models, "note": self.optimism_note},
            "scenarios": {simulation.scenario: simulation.as_json() for simulation in self.simulations},
        }


def run_studies(solution: Solution, samples: int = SAMPLES, seed: int = SEED) -> ReportStudies:
    """Sample a design, judge its requirements, and run every study that its report shows."""
    assessment = Assessment(solution, SamplingOptions(samples, seed))
    found = ReportStudies(solution, assessment, assessment.verdicts_with_remedies, assessment.uncertainty)

    def attempt(what: str, study: Callable[[], Found]) -> Found | None:
        try:
            return study()
        except InputError as error:
            found.gaps.append(f"{what} could not be worked out, because within its range: {str(error).splitlines()[0]}")
            return None

    if solution.uncertain_inputs and not found.band:
        share = max(assessment.unsolved_share, 0.05)
        found.gaps.append(
            f"The uncertainty could not be worked out, because {share:.0%} of the samples have no solution."
        )
    found.swings = attempt("The ranking of inputs", lambda: sensitivity.swings(solution, solution.headline)) or []
    found.models = sensitivity.by_each_model(solution, found.models_result)
    if len(found.models) == 1:
        found.gaps.append("The MLI models are not compared, because only one of them can take this design and its gas.")
    found.pressure = attempt("The trend with pressure", lambda: against_pressure(solution))
    found.layers = attempt("The trend with layers", lambda: against_layers(solution))
    profiles = ((leg.path.name, leg.path.profile(leg)) for leg in insulation_legs(solution) if leg.t_hot > leg.t_cold)
    found.profiles = dict(islice(((name, profile) for name, profile in profiles if profile), _MOST_PROFILES))
    found.simulations = [simulate(solution, s.name) for s in dict.fromkeys(solution.design.heading.scenarios)]
    return found
