"""The design-review workbook: ordinary formulas over labelled inputs, with no macro and no add-in."""

from cryosheet.design.report_studies import ReportStudies
from cryosheet_workbooks.designs.inputs_table import COLUMNS
from cryosheet_workbooks.designs.inputs_writer import write_inputs
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.report.alternatives import write_alternatives
from cryosheet_workbooks.report.calculation import write_calculation
from cryosheet_workbooks.report.chart_sheet import write_charts
from cryosheet_workbooks.report.checks import Checks
from cryosheet_workbooks.report.context import Report
from cryosheet_workbooks.report.diagram import write_diagram
from cryosheet_workbooks.report.notes import write_notes
from cryosheet_workbooks.report.printing import share_pages
from cryosheet_workbooks.report.simulation import write_simulation
from cryosheet_workbooks.report.summary import write_summary
from cryosheet_workbooks.sheets.book import Book

_RESULTS = ("Summary", "Diagram", "Charts")
_SUPPORTING = ("Notes", "Alternatives", "Inputs", "Calculation")
_WORKING = ("Checks", "Chart data")


def build_report(studies: ReportStudies, us_units: bool = False) -> bytes:
    """Return the report as an .xlsx file."""
    solution = studies.solution
    heading = solution.design.heading
    temperatures = {t for legs in solution.budget.legs.values() for leg in legs for t in (leg.t_hot, leg.t_cold)}
    book = Book(heading.name, heading.author, exact_at=map(float, temperatures))
    inputs = write_inputs(book, solution.design, us_units, for_report=True)
    live = write_calculation(book, solution, inputs)
    checks = Checks(book, solution.design, inputs, live)
    report = Report(book, studies, live, Display(us_units), checks)
    for write in (write_summary, write_diagram, write_charts, write_alternatives, write_notes):
        write(report)
    simulated = [write_simulation(book, each, report.display, checks.show_status) for each in studies.simulations]
    sheets = {sheet.name: sheet for sheet in book.sheets}
    checks.finish([sheets[name] for name in ("Calculation", "Constants") if name in sheets], sheets["Summary"])
    printed = [*_RESULTS, *(charts for charts, _ in simulated), *_SUPPORTING]
    for sheet in book.sheets:
        if sheet.name not in printed:
            sheet.hide()
    inputs.sheet.print_columns(len(COLUMNS) + 1)
    share_pages(sheets["Summary"], [sheets[name] for name in (*_RESULTS, *_SUPPORTING) if name in sheets])
    return book.to_bytes([*printed, *_WORKING, *(table for _, table in simulated)])
