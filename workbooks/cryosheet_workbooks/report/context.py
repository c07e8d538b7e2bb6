"""What the sheets of a report share."""

from dataclasses import dataclass

from cryosheet.design.report_studies import ReportStudies
from cryosheet.design.review.solution import Solution
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.report.calculation import LiveDesign
from cryosheet_workbooks.report.checks import Checks
from cryosheet_workbooks.sheets.book import Book


@dataclass(frozen=True)
class Report:
    """A report being written. `live` has the budget as formulas, and `solution` has the same budget as numbers."""

    book: Book
    studies: ReportStudies
    live: LiveDesign
    display: Display
    checks: Checks

    @property
    def solution(self) -> Solution:
        return self.studies.solution
