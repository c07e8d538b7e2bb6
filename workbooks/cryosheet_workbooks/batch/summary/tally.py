"""The counts and columns that a summary needs before it writes its first row."""

from collections import Counter
from collections.abc import Iterable

from cryosheet.design.review.verdicts import AT_RISK, FAIL, PASS
from cryosheet_workbooks.batch.outcomes import SummaryRow


class Tally:
    """The counts of a batch's cases, verdicts and main results, and all the columns that its cases have."""

    def __init__(self, rows: Iterable[SummaryRow]) -> None:
        self.cases = self.failed = self.with_findings = 0
        self.has_workbooks = False
        self.verdicts: Counter[str] = Counter()
        self.headlines: Counter[str] = Counter()
        layouts: dict[tuple[str, ...], int] = {}  # each tuple of columns, with the number of main columns in it
        limited: set[str] = set()  # the columns that have a requirement
        for _, outcome, workbook in rows:
            self.cases += 1
            if outcome.reason:
                self.failed += 1
                continue
            layouts[outcome.columns] = outcome.main_count
            limited.update(f"{r['stage']}.{r['result']}" for r in outcome.requirements)
            self.has_workbooks |= bool(workbook)
            self.with_findings += bool(outcome.findings)
            self.verdicts[outcome.verdict] += 1
            self.headlines[outcome.headline] += 1
        main = {column: None for columns, count in layouts.items() for column in columns[:count]}
        self.main_columns = tuple(main)
        self.other_columns = tuple({column: None for columns in layouts for column in columns if column not in main})
        shown = limited | self.headlines.keys()
        self.workbook_columns = (*main, *(column for column in self.other_columns if column in shown))
        """The main columns, and any other that is a case's main result or has a requirement."""

    @property
    def ran(self) -> int:
        return self.cases - self.failed

    @property
    def has_broken_requirements(self) -> bool:
        return bool(self.verdicts[FAIL] or self.verdicts[AT_RISK])

    @property
    def summary_line(self) -> str:
        """The counts of verdicts and findings as a sentence, or nothing if the cases have neither."""
        sentences = []
        if counts := [f"{self.verdicts[v]:,} {v}" for v in (PASS, AT_RISK, FAIL) if self.verdicts[v]]:
            sentences.append(f"Verdicts: {', '.join(counts)}.")
        if self.with_findings:
            sentences.append(
                f"{self.with_findings:,} {'case has' if self.with_findings == 1 else 'cases have'} findings."
            )
        return " ".join(sentences)
