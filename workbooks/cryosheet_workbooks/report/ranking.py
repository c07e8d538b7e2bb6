"""Ranking a design's paths and findings, for tables and drawings that have no room for them all."""

from cryosheet.design.problems import Finding
from cryosheet.design.report_studies import ReportStudies
from cryosheet.design.review.budget import Budget
from cryosheet.design.review.findings import ranked_findings
from cryosheet.errors import shown


def path_shares(budget: Budget) -> dict[str, float]:
    """Return each path's greatest share of the heat into any one stage, largest first."""
    loads = {stage: sum(map(abs, gains)) for stage, gains in budget.balance.gains.items()}
    shares = {
        name: max(abs(leg.flow.heat) / (loads[leg.path.cold] or 1.0) for leg in legs)
        for name, legs in budget.legs.items()
    }
    return dict(sorted(shares.items(), key=lambda entry: -entry[1]))


def sorted_findings(studies: ReportStudies) -> tuple[list[Finding], list[Finding]]:
    """Return the findings for the Summary sheet, and the findings for the Notes sheet. Both include simulations."""
    weights = {f"path {shown(name)}": share for name, share in path_shares(studies.solution.budget).items()}
    found = [("", finding) for finding in studies.solution.findings]
    found += [(f"{each.title}, ", finding) for each in studies.simulations for finding in each.new_findings]
    found.sort(key=lambda entry: -weights.get(entry[1].place, 1))
    return ranked_findings([finding._replace(place=when + finding.place) for when, finding in found])
