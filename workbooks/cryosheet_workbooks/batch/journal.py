"""The journal: a file in a batch's output folder with a line for each finished case.

The journal lets an interrupted batch resume, keeps the outcomes out of memory, and locks the folder.
"""

import errno
import hashlib
import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from cryosheet.core.cautions import Level
from cryosheet.design.problems import Finding
from cryosheet.errors import InputError
from cryosheet.version import __version__
from cryosheet_workbooks.batch.cases import BaseDesign, Case
from cryosheet_workbooks.batch.outcomes import CaseOutcome
from cryosheet_workbooks.batch.solving import BatchOptions
from cryosheet_workbooks.failures import cause_of
from cryosheet_workbooks.files import read_bytes, refuse_web_address

_FILE_NAME = ".cryosheet-batch.jsonl"
_LOCKED_BYTE = 2**31 - 2  # Windows also bars reading a locked byte, so this one lies far past the data
_MOST_CACHED_BYTES = 8 << 20  # the outcomes in this much of the journal stay in memory, since summaries read them often
_LINE_START = re.compile(rb'\["(\w*)", ?"(\w*)"')


class Journal:
    """Reads and appends the journal's lines of JSON.

    A case's line is [key, digest of its report, offset of the line that lists its columns, outcome]. The line for
    summary.csv is ["", digest].
    """

    def __init__(self, folder: Path, file: IO[bytes], resume: bool) -> None:
        self.folder, self._file = folder, file
        self._cached: dict[int, CaseOutcome] = {}
        self._column_lines: dict[tuple[str, ...], int] = {}
        self._columns: dict[int, tuple[str, ...]] = {}
        self.finished: dict[str, tuple[int, str]] = {}
        """The offset and report digest of each case that an earlier run solved, by key. Empty unless resuming."""
        self.earlier_digests: set[str] = set()
        """The digests of the files that earlier runs wrote."""
        summary = self._read_earlier(resume)
        if not resume:
            file.truncate(0)
        self._end = file.seek(0, os.SEEK_END) + file.write(b"\n")  # ends any line that a killed run cut short
        if summary and not resume:
            self.record_summary(summary)

    def record(self, key: str, report_digest: str, outcome: CaseOutcome) -> int:
        """Append a case's outcome, and return the offset by which `outcome` reads it back."""
        if outcome.columns not in self._column_lines:
            self._column_lines[outcome.columns] = self._append({"columns": outcome.columns})
        offset = self._append([key, report_digest, self._column_lines[outcome.columns], outcome._replace(columns=())])
        if offset < _MOST_CACHED_BYTES:
            self._cached[offset] = outcome
        if report_digest:
            self._file.flush()
        return offset

    def record_summary(self, digest: str) -> None:
        """Record the digest of summary.csv, which has no room for the mark that workbooks carry."""
        self._append(["", digest])
        self._file.flush()

    def outcome(self, offset: int) -> CaseOutcome:
        if offset in self._cached:
            return self._cached[offset]
        *_, column_line, stored = self._line_at(offset)
        if column_line not in self._columns:
            self._columns[column_line] = tuple(self._line_at(column_line)["columns"])
        findings = [Finding(*fields)._replace(level=Level(level)) for *fields, level in stored[-1]]
        return CaseOutcome(*stored)._replace(columns=self._columns[column_line], findings=findings)

    def _line_at(self, offset: int) -> Any:
        self._file.seek(offset)
        return json.loads(self._file.readline())

    def _append(self, line: object) -> int:
        offset = self._end
        self._end += self._file.write(json.dumps(line, separators=(",", ":")).encode() + b"\n")
        return offset

    def _read_earlier(self, resume: bool) -> str:
        """Read the lines of earlier runs, skipping any that is cut short. Return the digest of the last summary."""
        offset, summary = self._file.seek(0), ""
        for line in self._file:
            if start := _LINE_START.match(line):
                key, digest = start[1].decode(), start[2].decode()
                self.earlier_digests.add(digest)
                summary = summary if key else digest
                with suppress(ValueError, TypeError, IndexError):
                    if resume and not CaseOutcome(*json.loads(line)[3]).reason:
                        self.finished[key] = offset, digest
            offset += len(line)
        return summary


@contextmanager
def open_journal(folder: Path, resume: bool) -> Iterator[Journal]:
    """Create the output folder if need be, and lock and open its journal."""
    refuse_web_address(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / _FILE_NAME).open("a+b") as file:
            if not _try_to_lock(file):
                raise InputError(f"{folder}: another batch is writing into it. Wait, or choose another folder.")
            yield Journal(folder, file, resume)
    except OSError as error:
        if error.errno == errno.EPIPE:
            raise
        cause = "it is a file, not a folder." if error.errno == errno.EEXIST else cause_of(error)
        raise InputError(f"{folder}: cannot be used as the output folder: {cause}") from None


def case_key_function(base: BaseDesign, options: BatchOptions) -> Callable[[Case, str], str]:
    """Return a function that gives a case's cache key, which changes with any input that could change its result."""
    layout = (__version__, CaseOutcome._fields, Finding._fields)
    affecting_results = (options.summary_only, options.us_units, options.chances)
    common = hashlib.sha256(repr((layout, base, affecting_results)).encode("utf-8", "replace"))

    def key_of(case: Case, file_name: str) -> str:
        key = common.copy()
        key.update(repr((*case, file_name)).encode("utf-8", "replace"))
        if isinstance(case.source, Path):
            with suppress(InputError):
                key.update(read_bytes(case.source))
        return key.hexdigest()[:24]

    return key_of


def _try_to_lock(file: IO[bytes]) -> bool:
    """Lock the file, or return False if another process has it. The system unlocks it when this process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            os.lseek(file.fileno(), _LOCKED_BYTE, os.SEEK_SET)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            os.lseek(file.fileno(), 0, os.SEEK_END)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Some network drives have no locks, and a batch is better run there without one than refused.
        return error.errno not in (errno.EACCES, errno.EAGAIN, errno.EDEADLK)
    return True
