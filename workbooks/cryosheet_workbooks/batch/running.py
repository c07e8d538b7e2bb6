"""Running a batch into a folder."""

import os
import shutil
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from cryosheet.errors import InputError
from cryosheet_workbooks.batch import journal
from cryosheet_workbooks.batch.cases import Cases, file_names
from cryosheet_workbooks.batch.summary import Row, summary_csv, summary_workbook
from cryosheet_workbooks.batch.working import Options, Outcome, work
from cryosheet_workbooks.files import PARTIAL_SUFFIX, read_bytes, refuse_to_overwrite, write_atomically

SUMMARIES = ("summary.csv", "summary.xlsx")


class Finished(NamedTuple):
    rows: list[Row]
    resumed: int

    @property
    def failed(self) -> list[Row]:
        return [row for row in self.rows if row.outcome.reason]


def every_core() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 61)


def run_batch(batch: Cases, folder: Path, options: Options, jobs: int | None = None, resume: bool = False) -> Finished:
    names = file_names(batch.cases)
    _protect_inputs(batch, folder, [] if options.summary_only else names)
    keys = journal.case_keys(batch.base, batch.cases, names, options)
    outcomes = _finished_before(folder, keys, names) if resume else {}
    resumed = len(outcomes)
    waiting = [(number, case) for number, case in enumerate(batch.cases) if number not in outcomes]
    shared: dict[tuple[str, ...], tuple[str, ...]] = {}
    width, height = shutil.get_terminal_size()  # tqdm itself shows nothing on a terminal that reports no size
    with (
        journal.open_journal(folder, resume) as record,
        closing(work(batch.base, waiting, options, jobs or every_core())) as results,
        tqdm(total=len(names), initial=resumed, unit=" cases", disable=None, ncols=width - 1, nrows=height) as progress,
    ):
        for leftover in folder.glob(f".*{PARTIAL_SUFFIX}"):
            leftover.unlink(missing_ok=True)
        for number, outcome, workbook in results:
            outcome = _saved(folder / names[number], workbook, outcome, options)
            outcomes[number] = outcome._replace(columns=shared.setdefault(outcome.columns, outcome.columns))
            if not outcome.reason:
                journal.record(record, keys[number], workbook, outcome)
            progress.update()
    rows = [
        Row(case.name, outcomes[number], "" if options.summary_only or outcomes[number].reason else name)
        for number, (case, name) in enumerate(zip(batch.cases, names, strict=True))
    ]
    write_atomically(folder / SUMMARIES[0], summary_csv(rows))
    write_atomically(folder / SUMMARIES[1], summary_workbook(rows, options.us_units))
    return Finished(rows, resumed)


def _protect_inputs(batch: Cases, folder: Path, names: list[str]) -> None:
    if not os.path.exists(folder):
        return
    if batch.base.document is None:
        # Reports that landed among the designs would be taken for designs by the next run.
        refuse_to_overwrite(folder, batch.inputs[0])
    inputs = {source.resolve() for source in batch.inputs}
    for name in (*names, *SUMMARIES):
        if os.path.exists(target := folder / name):
            refuse_to_overwrite(target, *(inputs if len(inputs) <= 2 else inputs & {target.resolve()}))


def _finished_before(folder: Path, keys: list[str], names: list[str]) -> dict[int, Outcome]:
    numbers = {key: number for number, key in enumerate(keys)}
    shared: dict[tuple[str, ...], tuple[str, ...]] = {}
    found = {}
    for key, written, outcome in journal.read_journal(folder):
        with suppress(InputError):
            if key in numbers and (not written or journal.digest(read_bytes(folder / names[numbers[key]])) == written):
                found[numbers[key]] = outcome._replace(columns=shared.setdefault(outcome.columns, outcome.columns))
    return found


def _saved(path: Path, workbook: bytes | None, outcome: Outcome, options: Options) -> Outcome:
    if workbook:
        try:
            write_atomically(path, workbook)
        except InputError as error:
            return Outcome(str(error))
    elif not options.summary_only and os.path.exists(path):
        return Outcome(f"{outcome.reason} The {path.name} in the folder is from an earlier run.")
    return outcome
