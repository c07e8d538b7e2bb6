"""Running a batch into a folder."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from cryosheet.errors import InputError, first_few
from cryosheet_workbooks import files, marks
from cryosheet_workbooks.batch.cases import Batch, file_names
from cryosheet_workbooks.batch.journal import Journal, case_key_function, open_journal
from cryosheet_workbooks.batch.outcomes import CaseOutcome, SummaryRow, failure
from cryosheet_workbooks.batch.solving import BatchOptions, NumberedCase, solve_batch
from cryosheet_workbooks.batch.summary.csv_file import write_csv
from cryosheet_workbooks.batch.summary.tally import Tally
from cryosheet_workbooks.batch.summary.workbook import write_workbook

SUMMARIES = ("summary.csv", "summary.xlsx")
_MOST_NAMED = 3

RemarkCallback = Callable[[str], None]
"""Called with each remark as it arises, so that the user hears of a kept file even if the batch is then stopped."""


@contextmanager
def running_batch(batch: Batch, folder: Path, options: BatchOptions, on_remark: RemarkCallback) -> Iterator["BatchRun"]:
    """Run the cases and write the summaries. Within the block, the folder stays locked and the rows can be read."""
    reports = [""] * len(batch.names) if options.summary_only else file_names(batch.names)
    _protect_inputs(batch, folder, [name for name in reports if name])
    with open_journal(folder, options.resume) as journal:
        for name in SUMMARIES:
            with files.writing(folder / name):
                files.refuse_if_unwritable(folder / name)
        files.remove_abandoned_partials(folder)
        run = BatchRun(batch, reports, journal, options, on_remark)
        run.solve_cases()
        run.write_summaries()
        yield run


class BatchRun:
    """One run of a batch. `reports` has the file name of each case's report, which is empty if no report is wanted."""

    tally: Tally

    def __init__(
        self, batch: Batch, reports: list[str], journal: Journal, options: BatchOptions, on_remark: RemarkCallback
    ) -> None:
        self._batch, self._reports, self._options, self._on_remark = batch, reports, options, on_remark
        self._journal, self._folder = journal, journal.folder
        self._offsets = [0] * len(reports)  # of each case's line in the journal
        self._bar: Any = None
        self.resumed = 0
        """The number of cases that were kept from an earlier run."""

    def __iter__(self) -> Iterator[SummaryRow]:
        """Yield the summary's rows. Each is read from the journal, so that they need not all be in memory."""
        for case, offset, report in zip(self._batch.names, self._offsets, self._reports, strict=True):
            outcome = self._journal.outcome(offset)
            yield SummaryRow(case, outcome, "" if outcome.reason else report)

    def solve_cases(self) -> None:
        """Solve the cases that no earlier run finished, write their reports, and record them in the journal."""
        key_of = case_key_function(self._batch.base, self._options)
        keys: dict[int, str] = {}

        def unfinished() -> Iterator[NumberedCase]:
            for number, case in enumerate(self._batch):
                key = key_of(case, self._reports[number])
                offset, digest = self._journal.finished.get(key, (0, ""))
                if offset and digest == self._report_digest(number):
                    self._offsets[number] = offset
                    self.resumed += 1
                    advance()
                else:
                    keys[number] = key
                    yield number, case

        finished = solve_batch(self._batch.base, unfinished(), self._options)
        with self._progress_bar() as advance, closing(finished):
            for number, outcome, workbook in finished:
                if self._reports[number]:
                    outcome = self._save_report(self._folder / self._reports[number], workbook, outcome)
                digest = "" if outcome.reason else self._report_digest(number) or ""
                self._offsets[number] = self._journal.record(keys.pop(number), digest, outcome)
                advance()

    def write_summaries(self) -> None:
        self.tally = tally = Tally(self)
        csv_path, xlsx_path = (self._folder / name for name in SUMMARIES)
        self._write(csv_path, partial(write_csv, rows=self, tally=tally))
        self._journal.record_summary(marks.digest(csv_path))
        stale = self._stale_report_remarks()
        remarks, us_units = [*self._batch.remarks, *stale], self._options.us_units
        self._write(xlsx_path, partial(write_workbook, rows=self, tally=tally, remarks=remarks, us_units=us_units))
        for remark in stale:
            self._on_remark(remark)

    @contextmanager
    def _progress_bar(self) -> Iterator[Callable[[], object]]:
        """Show a progress bar if standard error is a terminal, and yield the callback that advances the bar."""
        if not (sys.stderr and sys.stderr.isatty()):
            yield lambda: None
            return
        from tqdm import tqdm

        width, height = shutil.get_terminal_size()  # tqdm itself shows nothing on a terminal that reports no size
        with tqdm(total=len(self._reports), unit=" cases", ncols=width - 1, nrows=height) as self._bar:
            yield self._bar.update

    def _write(self, path: Path, content: files.Content) -> None:
        for remark in files.write_output(path, content, self._journal.earlier_digests, clean_folder=False):
            if self._bar is not None:
                self._bar.clear()  # the next update draws the bar again, below the remark
            self._on_remark(remark)

    def _save_report(self, path: Path, workbook: bytes | None, outcome: CaseOutcome) -> CaseOutcome:
        """Write a case's report, if it has one. Return its outcome, which becomes a failure if the writing fails."""
        if not workbook:
            stale = f" The {path.name} in the folder is from an earlier run." if os.path.exists(path) else ""
            return CaseOutcome(outcome.reason + stale)
        try:
            self._write(path, workbook)
        except InputError as error:
            return failure(error)
        return outcome

    def _report_digest(self, number: int) -> str | None:
        """Return the digest of a case's report: empty if no report is wanted, and None if it cannot be read."""
        try:
            return marks.digest(self._folder / self._reports[number]) if self._reports[number] else ""
        except OSError:
            return None

    def _stale_report_remarks(self) -> list[str]:
        """Return a remark on the reports that earlier runs left in the folder, which could be taken for new results."""
        folder, digests = self._folder, self._journal.earlier_digests
        current = {*self._reports, *SUMMARIES, *(source.name for source in self._batch.inputs)}
        others = sorted(path for path in folder.glob("[!~.]*.xlsx") if path.name not in current)
        named_for_cases = set(file_names(self._batch.names)) if others else set()
        stale = [path.name for path in others if path.name in named_for_cases or files.is_untouched(path, digests)]
        if not stale:
            return []
        return [
            f"{first_few(stale, _MOST_NAMED)} in {folder.name or folder}: left from an earlier run, and not "
            "updated by this batch. Trust the summary, or delete the old reports."
        ]


def _protect_inputs(batch: Batch, folder: Path, names: list[str]) -> None:
    if not os.path.exists(folder):
        return
    if batch.base.document is None:
        # Reports that landed among the designs would be taken for designs by the next run.
        files.refuse_to_overwrite(folder, batch.inputs[0])
    inputs = {source.resolve() for source in batch.inputs}
    for name in (*names, *SUMMARIES):
        if os.path.exists(target := folder / name):
            # A folder may hold too many designs to compare each with each output, so there the paths must match.
            files.refuse_to_overwrite(target, *(inputs if len(inputs) <= 2 else inputs & {target.resolve()}))
