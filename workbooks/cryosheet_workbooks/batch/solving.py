"""Solving a batch's cases, in worker processes if there are many. Only the main process writes files."""

import os
from collections.abc import Generator, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from cryosheet.design import solve
from cryosheet.design.review.cases import CASES_AT_ONCE, record_of, solve_cases
from cryosheet.errors import InputError
from cryosheet_workbooks.batch.cases import BaseDesign, Case
from cryosheet_workbooks.batch.outcomes import CaseOutcome, failure, outcome_of
from cryosheet_workbooks.failures import OUT_OF_MEMORY, cause_of, is_out_of_memory

# The largest chunks of a summary-only batch: of a table, and of a folder.
_CELLS_AT_ONCE = 100_000
_FILES_AT_ONCE = 50


class BatchOptions(NamedTuple):
    """How a batch runs. Without `chances`, the probability of a pass is computed only where a verdict needs it.

    `jobs` is the number of processes, or None for one on each core.
    """

    summary_only: bool = False
    us_units: bool = False
    chances: bool = False
    jobs: int | None = None
    resume: bool = False


NumberedCase = tuple[int, Case]
FinishedCase = tuple[int, CaseOutcome, bytes | None]
"""A case's number, its outcome and its workbook."""


def solve_batch(
    base: BaseDesign, cases: Iterable[NumberedCase], options: BatchOptions
) -> Generator[FinishedCase, None, None]:
    """Yield each case as it finishes. `cases` is read only a little ahead of the work."""
    size, waiting = _chunk_size(base, options), iter(cases)
    chunks: Iterator[list[NumberedCase]] = iter(lambda: list(islice(waiting, size)), [])
    # A process pool on Windows takes at most 61 workers.
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 61)
    first_chunks = list(islice(chunks, options.jobs or cores))
    workers, chunks = len(first_chunks), chain(first_chunks, chunks)
    if workers > 1:
        from cryosheet_workbooks.batch.pool import in_processes

        yield from in_processes(partial(_run_chunk_to_list, base, options), chunks, workers, _worker_died)
    else:
        for chunk in chunks:
            yield from _run_chunk(base, options, chunk)


def _chunk_size(base: BaseDesign, options: BatchOptions) -> int:
    if not options.summary_only:
        return 1
    return min(CASES_AT_ONCE, _CELLS_AT_ONCE // (len(base.columns) + 1)) if base.document else _FILES_AT_ONCE


def _worker_died(case: NumberedCase) -> FinishedCase:
    return case[0], failure("the worker process died twice on this case. It may have run out of memory."), None


def _run_chunk_to_list(base: BaseDesign, options: BatchOptions, chunk: Sequence[NumberedCase]) -> list[FinishedCase]:
    return list(_run_chunk(base, options, chunk))


def _run_chunk(base: BaseDesign, options: BatchOptions, chunk: Sequence[NumberedCase]) -> Iterator[FinishedCase]:
    if not options.summary_only or base.document is None:
        yield from ((number, *_run_case(base, options, case)) for number, case in chunk)
        return
    yield from ((number, failure(case.fault), None) for number, case in chunk if case.fault)
    readable = [(number, case) for number, case in chunk if not case.fault]
    records = solve_cases(base.unchanged, (base.changes(case) for _, case in readable), options.chances)
    for (number, _), record in zip(readable, records, strict=True):
        yield number, _outcome_of_error(record) if isinstance(record, Exception) else outcome_of(record), None


def _run_case(base: BaseDesign, options: BatchOptions, case: Case) -> tuple[CaseOutcome, bytes | None]:
    try:
        solution = solve(base.design(case))
        if options.summary_only:
            return outcome_of(record_of(solution, chances=options.chances)), None
        from cryosheet.design.report_studies import run_studies
        from cryosheet_workbooks.report import build_report

        studies = run_studies(solution)
        return outcome_of(record_of(solution, studies.verdicts)), build_report(studies, options.us_units)
    except Exception as error:  # even a bug is reported as this case's outcome, and stops no other case
        return _outcome_of_error(error), None


def _outcome_of_error(error: Exception) -> CaseOutcome:
    if isinstance(error, OSError):
        return failure(f"its workbook cannot be made: {cause_of(error)}")
    if is_out_of_memory(error):
        return failure(OUT_OF_MEMORY)
    return failure(error if isinstance(error, InputError) else f"internal error, please report it: {error!r}")
