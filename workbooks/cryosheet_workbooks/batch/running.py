"""Running a batch into a folder."""

import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from cryosheet.errors import InputError
from cryosheet_workbooks import marks
from cryosheet_workbooks.batch.cases import BatchInput, file_names
from cryosheet_workbooks.batch.journal import Journal, case_key_function, open_journal
from cryosheet_workbooks.batch.outcomes import CaseOutcome, SummaryRow, failure
from cryosheet_workbooks.batch.solving import BatchOptions, NumberedCase, solve_batch
from cryosheet_workbooks.batch.summary.csv_file import write_csv
from cryosheet_workbooks.batch.summary.tally import Tally
from cryosheet_workbooks.batch.summary.workbook import write_workbook
from cryosheet_workbooks.files import (
    is_untouched,
    refuse_if_unwritable,
    refuse_to_overwrite,
    remove_abandoned_partials,
    write_output,
    writing,
)

SUMMARIES = ("summary.csv", "summary.xlsx")
_MOST_NAMED = 3

RemarkCallback = Callable[[str], None]
"""Called with each remark as it arises, so that the user hears of a kept file even if the batch is then stopped."""


@dataclass(frozen=True)
class _SummaryRows:
    """The summary's rows, read from the journal on each iteration so that they need not all be in memory."""

    journal: Journal
    cases: list[str]
    offsets: list[int]
    workbooks: list[str]

    def __iter__(self) -> Iterator[SummaryRow]:
        for case, offset, workbook in zip(self.cases, self.offsets, self.workbooks, strict=True):
            outcome = self.journal.outcome(offset)
            yield SummaryRow(case, outcome, "" if outcome.reason else workbook)


class BatchResult(NamedTuple):
    """A finished batch. `resumed` is the number of cases that were kept from an earlier run."""

    rows: Iterable[SummaryRow]
    tally: Tally
    resumed: int


def _core_count() -> int:
    """Return the number of cores that this process may use. A process pool on Windows takes at most 61."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 61)


@contextmanager
def running_batch(
    batch: BatchInput,
    folder: Path,
    options: BatchOptions,
    on_remark: RemarkCallback,
    jobs: int | None = None,
    resume: bool = False,
) -> Iterator[BatchResult]:
    """Run the cases and write the summaries. Within the block, the folder stays locked and the rows can be read."""
    names = [""] * len(batch.cases.names) if options.summary_only else file_names(batch.cases.names)
    _protect_inputs(batch, folder, [name for name in names if name])
    with open_journal(folder, resume) as journal:
        for name in SUMMARIES:
            with writing(folder / name):
                refuse_if_unwritable(folder / name)
        remove_abandoned_partials(folder)
        offsets, resumed = _run_cases(batch, folder, names, journal, options, on_remark, jobs or _core_count())
        rows = _SummaryRows(journal, batch.cases.names, offsets, names)
        tally = Tally(rows)
        csv_path, xlsx_path = (folder / name for name in SUMMARIES)
        for remark in write_output(csv_path, partial(write_csv, rows=rows, tally=tally), journal.earlier_digests):
            on_remark(remark)
        journal.record_summary(marks.digest(csv_path))
        stale = _stale_report_remarks(batch, folder, names, journal)
        remarks = [*batch.cases.remarks, *stale]
        content = partial(write_workbook, rows=rows, tally=tally, remarks=remarks, us_units=options.us_units)
        for remark in (*write_output(xlsx_path, content), *stale):
            on_remark(remark)
        yield BatchResult(rows, tally, resumed)


def _run_cases(
    batch: BatchInput,
    folder: Path,
    names: list[str],
    journal: Journal,
    options: BatchOptions,
    on_remark: RemarkCallback,
    jobs: int,
) -> tuple[list[int], int]:
    """Run the unfinished cases. Return each case's offset in the journal, and how many an earlier run finished."""
    offsets, key_of, resumed = [0] * len(names), case_key_function(batch.base, options), 0
    keys: dict[int, str] = {}

    def waiting() -> Iterator[NumberedCase]:
        nonlocal resumed
        for number, case in enumerate(batch.cases):
            key = key_of(case, names[number])
            entry = journal.finished.get(key)
            if entry and entry.report_digest == _report_digest(folder, names[number]):
                offsets[number], resumed = entry.offset, resumed + 1
                advance()
            else:
                keys[number] = key
                yield number, case

    with (
        _progress_bar(len(names), on_remark) as (advance, on_remark),
        closing(solve_batch(batch.base, waiting(), options, jobs)) as finished,
    ):
        for number, outcome, workbook in finished:
            if names[number]:
                outcome = _save_report(folder / names[number], workbook, outcome, journal, on_remark)
            digest = "" if outcome.reason else _report_digest(folder, names[number])
            offsets[number] = journal.record(keys.pop(number), digest or "", outcome)
            advance()
    return offsets, resumed


@contextmanager
def _progress_bar(total: int, on_remark: RemarkCallback) -> Iterator[tuple[Callable[[], object], RemarkCallback]]:
    """Yield a callback that advances the progress bar, and a callback that prints a remark above the bar."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield (lambda: None), on_remark
        return
    from tqdm import tqdm

    def print_above_bar(remark: str) -> None:
        with tqdm.external_write_mode(sys.stderr):
            on_remark(remark)

    width, height = shutil.get_terminal_size()  # tqdm itself shows nothing on a terminal that reports no size
    with tqdm(total=total, unit=" cases", ncols=width - 1, nrows=height) as bar:
        yield bar.update, print_above_bar


def _protect_inputs(batch: BatchInput, folder: Path, names: list[str]) -> None:
    if not os.path.exists(folder):
        return
    if batch.base.document is None:
        # Reports that landed among the designs would be taken for designs by the next run.
        refuse_to_overwrite(folder, batch.inputs[0])
    inputs = {source.resolve() for source in batch.inputs}
    for name in (*names, *SUMMARIES):
        if os.path.exists(target := folder / name):
            # Comparing each output with each design of a large folder would take too long, so paths pick the suspect.
            refuse_to_overwrite(target, *(inputs if len(inputs) <= 2 else inputs & {target.resolve()}))


def _stale_report_remarks(batch: BatchInput, folder: Path, names: list[str], journal: Journal) -> list[str]:
    """Return a remark on the reports that earlier runs left in the folder, which could be taken for new results."""
    current = {*names, *SUMMARIES, *(source.name for source in batch.inputs)}
    others = sorted(path for path in folder.glob("[!~.]*.xlsx") if path.name not in current)
    named_for_cases = set(file_names(batch.cases.names)) if others else set()
    earlier = [
        path.name for path in others if path.name in named_for_cases or is_untouched(path, journal.earlier_digests)
    ]
    if not earlier:
        return []
    more = f" and {len(earlier) - _MOST_NAMED:,} more" if len(earlier) > _MOST_NAMED else ""
    return [
        f"{', '.join(earlier[:_MOST_NAMED])}{more} in {folder.name or folder}: left from an earlier run, and not "
        "updated by this batch. Trust the summary, or delete the old reports."
    ]


def _report_digest(folder: Path, name: str) -> str | None:
    """Return the digest of a case's report: empty if no report is wanted, and None if it cannot be read."""
    try:
        return marks.digest(folder / name) if name else ""
    except OSError:
        return None


def _save_report(
    path: Path, workbook: bytes | None, outcome: CaseOutcome, journal: Journal, on_remark: RemarkCallback
) -> CaseOutcome:
    """Write a case's report, if it has one. Return its outcome, which becomes a failure if the writing fails."""
    if not workbook:
        stale = f" The {path.name} in the folder is from an earlier run." if os.path.exists(path) else ""
        return CaseOutcome(outcome.reason + stale)
    try:
        remarks = write_output(path, workbook, journal.earlier_digests, clean_folder=False)
    except InputError as error:
        return failure(error)
    for remark in remarks:
        on_remark(remark)
    return outcome
