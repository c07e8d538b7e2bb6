"""The answer and the heat budget as text for a terminal, and the sentences that the Summary shares with it."""

import math
import textwrap
from collections.abc import Sequence

from cryosheet.core.cautions import Level
from cryosheet.design import Solution
from cryosheet.design.parts.results import RESULTS, Requirement
from cryosheet.design.problems import Finding
from cryosheet.design.report_studies import ReportStudies
from cryosheet.design.review.answer import quantity_text
from cryosheet.design.review.matrix import budget_matrix
from cryosheet.design.review.verdicts import AT_RISK, MISSING_HEAT, PASS, Verdict, chance_text
from cryosheet.errors import joined
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.report.further_results import ResultGroup, further_results, main_results
from cryosheet_workbooks.report.ranking import sorted_findings

WIDTH = 100
_PARTS_ACROSS = 4


def budget_text(studies: ReportStudies, display: Display) -> str:
    """Return all that `cryosheet report` prints about a design."""
    solution = studies.solution
    main, notes = sorted_findings(studies)
    findings = ["Findings", *(f"- {finding}" for finding in main)] if main else []
    simulated = [f"{simulation.title}: {simulation.outcome}" for simulation in studies.simulations]
    tables = [_further_table(solution, group, display) for group in further_results(solution)]
    spread = [range_text(studies, display), studies.optimism_note]
    if studies.band and studies.swings:
        deciding, stage = studies.assessment.deciding_verdict, solution.headline.owner
        whose = f" to {stage}" if deciding and deciding.requirement.owner != stage else ""
        spread.append(f"Inputs that matter most{whose}: {', '.join(swing.name for swing in studies.swings[:3])}.")
    blocks = [
        wrapped([answer_text(studies, display)]),
        solution.design.heading.name,
        wrapped([verdict_line(v, display, advice_text(studies, v)) for v in studies.verdicts]),
        wrapped([*findings, more_findings_text(notes)]),
        _stages_table(studies, display),
        _paths_table(studies, display),
        wrapped(spread),
        *tables,
        wrapped(simulated),
    ]
    return "\n\n".join(filter(None, blocks))


def more_findings_text(notes: Sequence[Finding]) -> str:
    """Say how many findings that matter were left for the Notes sheet. The text is empty if there are none."""
    more = sum(finding.level < Level.NOTE for finding in notes)
    return f"The Notes sheet has {more} more." if more else ""


def answer_text(studies: ReportStudies, display: Display) -> str:
    def in_us_units(value: float, unit: str) -> str:
        shown = display.for_result("pressure_drop_Pa", value, unit)  # the only pressure that has a limit
        return quantity_text(shown.value(value, unit), shown.unit(unit), digits=4 if unit == "K" else 3)

    return studies.answer(in_us_units if display.us_units else quantity_text)


def advice_text(studies: ReportStudies, verdict: Verdict) -> str:
    """Say why a requirement does not pass, and what would pass, without repeating the opening answer."""
    deciding = studies.assessment.deciding_verdict
    if verdict.verdict == AT_RISK and verdict.cause.startswith(MISSING_HEAT):
        return f"{_sentence(MISSING_HEAT)} See the findings."
    if verdict.verdict == PASS or (deciding and deciding.requirement[:2] == verdict.requirement[:2]):
        return _sentence(verdict.cause)
    advice = "No single change that we tried is enough."
    if verdict.remedies:
        advice = f"It would pass {joined([remedy.text for remedy in verdict.remedies], ', or ')}."
    return f"{_sentence(verdict.cause)} {advice}".strip()


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:].rstrip('.')}." if text else ""


def range_text(studies: ReportStudies, display: Display) -> str:
    """Give the range of the main result, unless the answer or a requirement on the same stage gives a range."""
    headline = studies.solution.headline
    owners = [verdict.requirement.owner for verdict in studies.verdicts]
    if not studies.band or not owners or headline.owner in owners:
        return ""
    low, _, high = (display.text(value, headline.unit) for value in studies.band.percentiles[headline])
    return "" if low == high else f"{headline.label} lies between {low} and {high} (5th to 95th percentile)."


def verdict_line(verdict: Verdict, display: Display, advice: str | None = None) -> str:
    """Write one verdict with its figures. The line ends with the `advice`, or by default with the verdict's cause."""
    requirement, unit = verdict.requirement, RESULTS[verdict.requirement.key][1]
    display = display.for_result(requirement.key, requirement.limit or requirement.actual, unit)
    margin = f", a margin of {requirement.margin:+.1%}" if math.isfinite(requirement.margin) else ""
    line = (
        f"{verdict.verdict.upper()}  {requirement_label(requirement)} {display.text(requirement.limit, unit)}: "
        f"it is {display.text(requirement.actual, unit)}{margin}."
    )
    low, high = shown_range(verdict, display)
    if low is not None and high is not None:
        line += f" Range: {display.text(low, unit)} to {display.text(high, unit)}."
    if verdict.chance_met is not None:
        line += f" Chance met: {chance_text(verdict.chance_met)}."
    return f"{line} {_sentence(verdict.cause) if advice is None else advice}".strip()


def shown_range(verdict: Verdict, display: Display) -> list[float | None]:
    """Return the 5th and 95th percentiles, with None for an end that is not to be shown.

    Ends that would read the same are left out. So is an infinite end, which stands for samples with no solution,
    unless it is an endless time.
    """
    unit, is_minimum = RESULTS[verdict.requirement.key][1], verdict.requirement.is_minimum
    ends = [
        end if end is not None and (math.isfinite(end) or (end > 0 and is_minimum)) else None
        for end in (verdict.p5, verdict.p95)
    ]
    low, high = (end is not None and display.text(end, unit) for end in ends)
    return [None, None] if low == high else ends


def result_label(requirement: Requirement) -> str:
    label = RESULTS[requirement.key][0]
    return label if requirement.owner == "total" else f"{label} of {requirement.owner}"


def requirement_label(requirement: Requirement) -> str:
    return f"{result_label(requirement)}, {'at least' if requirement.is_minimum else 'at most'}"


def table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """Lay out rows in columns. The first `text_columns` are aligned left, and the others right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if index < text_columns else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


def wrapped(lines: Sequence[str]) -> str:
    """Wrap each line that is not empty to the terminal's width, with a hanging indent."""
    return "\n".join(textwrap.fill(line, WIDTH, subsequent_indent="  ") for line in lines if line)


def _result_text(key: str, value: float, display: Display) -> str:
    return display.for_result(key, value, RESULTS[key][1]).text(value, RESULTS[key][1])


def _further_table(solution: Solution, group: ResultGroup, display: Display) -> str:
    blocks = []
    for some in group.split(_PARTS_ACROSS):
        parts = [some.figures(solution.budget, name) for name in some.names]
        rows = [[RESULTS[key][0], *(_result_text(key, part[key], display) for part in parts)] for key in some.keys]
        blocks.append(table([[some.section.capitalize(), *some.names], *rows, *some.text_rows(solution)]))
    return "\n".join(filter(None, [*blocks, wrapped([group.caption])]))


def _stages_table(studies: ReportStudies, display: Display) -> str:
    stages = studies.solution.budget.stages
    keys = main_results(studies.solution).keys
    rows = [["Stage", *(RESULTS[key][0] for key in keys)]]
    for name, values in stages.items():
        cells = {key: _result_text(key, values[key], display) for key in keys if key in values}
        if name not in studies.solution.design.cooled_stages:
            cells["net_heat_W"] = "balanced"
        rows.append([name, *(cells.get(key, "") for key in keys)])
    return table(rows)


def _paths_table(studies: ReportStudies, display: Display) -> str:
    rows = [["Path", "Kind", "From", "Into", "Heat"]]
    for name, legs in studies.solution.budget.legs.items():
        for leg in reversed(legs):
            rows.append([name, leg.path.kind.name, leg.path.warm_end or "", leg.path.cold, display.heat(leg.flow.heat)])
    matrix = budget_matrix(studies.solution.budget)
    for stage in studies.solution.budget.stages:
        taken = {
            "the vapour": matrix.own_vapour.get(stage, 0.0) - matrix.vapour.get(stage, 0.0),
            "a cooler": -matrix.coolers.get(stage, 0.0),
        }
        rows += [[f"taken by {taker}", "", stage, "", display.heat(heat)] for taker, heat in taken.items() if heat]
    return table(rows, text_columns=4)
