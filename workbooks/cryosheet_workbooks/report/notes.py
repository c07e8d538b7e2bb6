"""The Notes sheet: the lesser findings, the property data used, and the assumptions that apply to this design."""

from collections.abc import Iterator

from cryosheet.core.names import Named
from cryosheet.design import Solution
from cryosheet.design.parts.stages.power import has_refrigerator
from cryosheet.errors import first_few
from cryosheet_workbooks.report.context import Report
from cryosheet_workbooks.report.ranking import sorted_findings
from cryosheet_workbooks.sheets.sheet import Put

_MOST_CAUSES, _MOST_PARTS = 30, 12
_HIDDEN = (
    "The checks, constants, property tables and charts' data are on hidden sheets, which are not printed. "
    "To see one, right-click a tab and choose Unhide (in LibreOffice, Show Sheet)."
)


def write_notes(report: Report) -> None:
    solution, (main, findings) = report.solution, sorted_findings(report.studies)
    sheet = report.book.sheet("Notes", [26, 56, 46])
    sheet.title("Notes, data and assumptions")
    sheet.freeze()
    if findings or report.studies.gaps:
        sheet.heading("Notes, beside the Summary's findings" if main else "Notes")
    if findings:
        sheet.columns("Where", "Reason", "Remedy")
    for finding in findings:
        sheet.line(finding.place, finding.reason, finding.remedy)
    for text in report.studies.gaps:
        sheet.across(text)
    sheet.heading("Property data")
    sheet.columns("Name", "What it is, and its range", "Source")
    for record in _records(solution):
        description = "; ".join(filter(None, [record.description, record.valid_range]))
        sheet.line(record.name, description, Put(record.source, "note"))
    sheet.heading("Assumptions")
    for assumption in _assumptions(report):
        sheet.across(assumption, "text")
    sheet.row += 1
    sheet.across(_HIDDEN, "aside")


def _records(solution: Solution) -> list[Named]:
    records = (record for _, part in solution.design.resolved_parts for record in part.records().values())
    return list({(record.name, record.source): record for record in records}.values())


def _assumptions(report: Report) -> Iterator[str]:
    solution, design = report.solution, report.solution.design
    yield "The state is steady, each stage is at one temperature, and paths do not affect one another."
    parts_by_assumption: dict[str, list[str]] = {}
    for _, part in design.resolved_parts:
        for assumption in part.assumptions():
            parts_by_assumption.setdefault(assumption, []).append(part.name)
    for text, names in parts_by_assumption.items():
        yield f"{text} {first_few(names, _MOST_PARTS)}." if text.endswith(":") else text
    for bath, passed in solution.network.routes.items():
        route = [f"{p.name} ({p.enters} to {p.leaves})" if p.has_length else p.name for p in passed]
        yield f"The vapour from {bath} passes, in turn: {'; '.join(route)}."
    powered = [name for name, figures in solution.budget.stages.items() if "wall_power_W" in figures]
    if any(has_refrigerator(name, solution.budget.balance) for name in powered):
        yield (
            "Wall-plug power treats each stage as having a refrigerator of its own, as efficient as surveyed machines "
            "of that size. Under the least size (0.1 W at 4 K, 7 W above 30 K) a real machine draws more."
        )
    if solution.uncertain_inputs:
        causes = first_few(list(dict.fromkeys(report.studies.assessment.sampler.causes.values())), _MOST_CAUSES)
        yield f"The ranges and chances come from one set of samples, in which these vary independently: {causes}."
