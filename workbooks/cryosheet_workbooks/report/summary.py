"""The Summary sheet: the answer, verdicts, findings and budget, in the order that a reviewer asks for them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from openpyxl.utils import get_column_letter

from cryosheet.core.numeric import Real
from cryosheet.design.fingerprint import fingerprint
from cryosheet.design.parts.results import MAIN_RESULTS, RESULTS
from cryosheet.design.review.verdicts import AT_RISK, FAIL, PASS, chance_text, worst
from cryosheet.version import __version__
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.report.budget_table import MOST_ACROSS, BudgetTable
from cryosheet_workbooks.report.checks import RUN_AGAIN, is_outdated, is_untrusted
from cryosheet_workbooks.report.context import Report
from cryosheet_workbooks.report.further_results import ResultGroup, further_results, main_results
from cryosheet_workbooks.report.ranking import sorted_findings
from cryosheet_workbooks.report.text import (
    advice_text,
    answer_text,
    more_findings_text,
    range_text,
    requirement_label,
    result_label,
    shown_range,
)
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.cells import Cell, choose, value_of
from cryosheet_workbooks.sheets.sheet import Put, Sheet

_SMALLEST_PRINT = 0.75  # of its usual size; a longer Summary takes a second page
_MOST_ROWS_KEPT_TOGETHER = 8
_NONE = Put("–", "number")
_COLOURS = {
    PASS: (styles.GOOD, styles.GOOD_FILL),
    AT_RISK: (styles.WARY, styles.WARY_FILL),
    FAIL: (styles.BAD, styles.BAD_FILL),
}
_ANSWER_AFTER_AN_EDIT = (
    "The figures below have followed an edit. Run the report again for the verdict and what would pass."
)


def write_summary(report: Report) -> None:
    sheet = report.book.sheet("Summary", [40, *[13] * MOST_ACROSS])
    solution, heading = report.solution, report.solution.design.heading
    sheet.title(heading.name)
    stamp = {"Revision": heading.revision, "Author": heading.author}
    stamp |= {"Cryosheet": __version__, "Input hash": fingerprint(solution.design)}
    sheet.across("   ·   ".join(f"{label} {text}" for label, text in stamp.items() if text), "aside")
    status = report.checks.show_status(sheet)
    sheet.freeze()
    _write_answer(report, sheet, status)
    _write_requirements(report, sheet, status)
    _write_findings(report, sheet)
    _write_stages(report, sheet)
    BudgetTable(report).write(sheet)
    if report.studies.simulations:
        sheet.heading("In time", len(report.studies.simulations))
    for simulation in report.studies.simulations:
        sheet.line(simulation.title, Put(simulation.outcome, span=MOST_ACROSS))
    _write_further_results(report, sheet)
    sheet.row += 1
    sheet.across("Purple figures and all sentences come from the solver, and do not follow an edit.", "aside")
    sheet.fit_one_page(_SMALLEST_PRINT)


def _write_answer(report: Report, sheet: Sheet, status: Cell) -> None:
    """Write the answer as a banner in the verdict's colour. After an edit, a request to run again replaces it."""
    answer = report.checks.store_text("answer", answer_text(report.studies, report.display))
    formula = choose(report.checks.is_current, answer, _ANSWER_AFTER_AN_EDIT)
    cell = report.checks.put_verdict(sheet, sheet.row, 1, Put(formula, "verdict", span=len(sheet.widths)))
    sheet.set_height(sheet.row, styles.height_for(answer.value, sum(sheet.widths) * 0.93, "verdict") + 8)
    sheet.row += 1
    sheet.colour_when(cell.head, is_untrusted(status), *_COLOURS[FAIL], f';;;"{RUN_AGAIN}"')
    if verdict := worst(report.studies.verdicts):
        sheet.colour_when(cell.head, f'LEFT({cell.head},{len(verdict)})="{verdict.upper()}"', *_COLOURS[verdict])


def _write_requirements(report: Report, sheet: Sheet, status: Cell) -> None:
    verdicts = report.studies.verdicts
    if not verdicts:
        if report.studies.optimism_note:
            sheet.across(report.studies.optimism_note)
        return
    sheet.heading("Requirements", 0)
    titles = ("Limit", "Result", "Margin", "5th percentile", "95th percentile", "Chance met", "Verdict")
    sheet.columns("Requirement", *(f">{title}" for title in titles))
    top, column = sheet.row, get_column_letter(len(sheet.widths))
    for live, solved in zip(report.live.budget.requirements, verdicts, strict=True):
        unit = RESULTS[live.key][1]
        display = report.display.for_result(live.key, solved.requirement.limit or solved.requirement.actual, unit)
        ends = shown_range(solved, display)
        sheet.line(
            display.titled(requirement_label(live), unit),
            display.value(live.limit, unit),
            Put(display.value(live.actual, unit), "solved" if _is_solved(report, live.actual) else ""),
            Put(live.margin, format="+0.0%;-0.0%"),
            *(_NONE if end is None else Put(display.value(end, unit), "solved") for end in ends),
            _NONE if solved.chance_met is None else Put(chance_text(solved.chance_met), "solved"),
        )
        # After an edit no chance is known, so a limit is only MET.
        verdict = choose(live.met, choose(report.checks.is_current, solved.verdict.upper(), "MET"), "FAIL")
        report.checks.put_verdict(sheet, sheet.row - 1, len(sheet.widths), Put(verdict, "answer"))
    cells = f"{column}{top}:{column}{sheet.row - 1}"
    sheet.colour_when(cells, is_untrusted(status), *_COLOURS[FAIL], f';;;"{RUN_AGAIN}"')
    # The range, the chance and the remedies belong to the inputs as they were, so an edit blanks them.
    is_edited = is_outdated(status)
    sampled = sheet.range(top, sheet.row - 1, MOST_ACROSS - 2, MOST_ACROSS).head.replace("$", "")
    sheet.colour_when(sampled, is_edited, styles.GREY, styles.WHITE, '"–";"–";"–";"–"')
    for word, colours in (_COLOURS | {"met": _COLOURS[AT_RISK]}).items():
        sheet.colour_when(cells, f'{column}{top}="{word.upper()}"', *colours)
    for solved in verdicts:
        if text := advice_text(report.studies, solved):
            advice = sheet.across(f"{result_label(solved.requirement)}: {text[0].lower()}{text[1:]}", "text")
            sheet.colour_when(advice.head, is_edited, styles.GREY, styles.WHITE, ';;;"–"')
    if report.studies.optimism_note:
        sheet.across(report.studies.optimism_note, "text")


def _write_findings(report: Report, sheet: Sheet) -> None:
    main, notes = sorted_findings(report.studies)
    if main:
        sheet.heading("Findings", len(main))
    for finding in map(str, main):
        sheet.across(finding[0].upper() + finding[1:], "text")
    if more := more_findings_text(notes):
        sheet.across(more, "aside")


def _write_stages(report: Report, sheet: Sheet) -> None:
    """Write a table with a row for each stage, and a column for each main result."""
    stages = main_results(report.solution)
    title = "Heat and boil-off" if report.solution.design.baths else "Stages"
    sheet.heading(title, min(len(stages.names), _MOST_ROWS_KEPT_TOGETHER))
    columns = [["Stage", *stages.names], *(_titled_figures(report, stages, key) for key in stages.keys)]
    titles, *rows = zip(*columns, strict=True)
    _write_rows(sheet, titles, rows)
    if text := range_text(report.studies, report.display):
        sheet.across(text)


def _write_further_results(report: Report, sheet: Sheet) -> None:
    """Write tables with a row for each result, since the labels are long, and a column for each part."""
    if groups := list(further_results(report.solution)):
        sheet.heading("Further results")
    for group in groups:
        for some in group.split(MOST_ACROSS):
            rows = [_titled_figures(report, some, key) for key in some.keys]
            for label, *texts in some.text_rows(report.solution):
                rows.append([label, *(Put(text, "solved") for text in texts)])
            _write_rows(sheet, [group.section.capitalize(), *some.names], rows)
        if caption := group.caption:
            sheet.across(caption, "aside")


def _write_rows(sheet: Sheet, titles: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Write a table of labelled figures, with its rules across the whole sheet."""
    span = min(MOST_ACROSS // (len(titles) - 1), 2)
    rest = MOST_ACROSS - span * (len(titles) - 1)
    filler = [Put("", span=rest)] if rest else []
    sheet.columns(titles[0], *(Put(f">{title}", span=span) for title in titles[1:]), *filler)
    for label, *cells in rows:
        sheet.line(label, *(replace(cell, span=span) for cell in cells), *filler)


def _titled_figures(report: Report, group: ResultGroup, key: str) -> list[Any]:
    """Return a result's title, then its figure for each part. The unit is in the title, unless prefixes differ."""
    label, unit = RESULTS[key]
    values = [group.figures(report.solution.budget, name).get(key, 0.0) for name in group.names]
    displays = [report.display.for_result(key, value or max(map(abs, values)), unit) for value in values]
    is_mixed = len({display.unit(unit) for display in displays}) > 1
    pairs = zip(group.names, displays, strict=True)
    cells = (_figure(report, group, name, key, display, is_mixed) for name, display in pairs)
    return [label if is_mixed else displays[0].titled(label, unit), *cells]


def _figure(report: Report, group: ResultGroup, name: str, key: str, display: Display, with_unit: bool) -> Put:
    figures, unit = group.figures(report.live.budget, name), RESULTS[key][1]
    is_stage = group.section == "stage"
    if is_stage and key == "net_heat_W" and name not in report.solution.design.cooled_stages:
        return Put("balanced", "number")
    if key not in figures:
        return _NONE
    is_answer = is_stage and key in MAIN_RESULTS[1:] and bool(report.solution.budget.balance.gains[name])
    style = "solved" if _is_solved(report, figures[key]) else "answer" if is_answer else "number"
    shown = display.value(figures[key], unit)
    return Put(shown, style, f'{styles.number_format(value_of(shown))}" {display.unit(unit)}"' if with_unit else "")


def _is_solved(report: Report, figure: Real) -> bool:
    """Whether the figure is the name of a cell that holds a value from the solver."""
    cell = report.book.named.get(figure.head) if isinstance(figure, Cell) else None
    return cell is not None and report.book.workbook[cell.sheet][cell.head].style == report.book.style_name("solved")
