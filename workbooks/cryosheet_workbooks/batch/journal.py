"""The record of finished cases that lets an interrupted batch be resumed."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from cryosheet.errors import InputError
from cryosheet.version import __version__
from cryosheet_workbooks.batch.cases import Base, Case
from cryosheet_workbooks.batch.working import Options, Outcome
from cryosheet_workbooks.files import read_bytes

NAME = ".cryosheet-batch.jsonl"


def case_keys(base: Base, cases: list[Case], file_names: list[str], options: Options) -> list[str]:
    """A key changes with anything that could change its case's result, so a resumed batch never keeps a stale one."""
    common = hashlib.sha256(repr((__version__, base, options)).encode("utf-8", "replace"))
    keys = []
    for case, file_name in zip(cases, file_names, strict=True):
        key = common.copy()
        key.update(repr((case, file_name)).encode("utf-8", "replace"))
        if isinstance(case.source, Path):
            with suppress(InputError):
                key.update(read_bytes(case.source))
        keys.append(key.hexdigest()[:24])
    return keys


def read_journal(folder: Path) -> Iterator[tuple[str, str, Outcome]]:
    """Each key, with the digest of the workbook that was written and the outcome. A torn line is passed over."""
    with suppress(OSError), (folder / NAME).open(encoding="ascii", errors="replace") as file:
        for line in file:
            try:
                key, written, reason, columns, values, *rest = json.loads(line)
                yield key, written, Outcome(reason, tuple(columns), tuple(values), *rest)
            except (ValueError, TypeError):
                continue


@contextmanager
def open_journal(folder: Path, resume: bool) -> Iterator[TextIO]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / NAME).open("a" if resume else "w", encoding="ascii", buffering=1) as file:
            file.write("\n")
            yield file
    except OSError as error:
        raise InputError(f"{folder}: cannot be used as the output folder: {error.strerror}.") from None


def record(journal: TextIO, key: str, workbook: bytes | None, outcome: Outcome) -> None:
    journal.write(json.dumps([key, digest(workbook) if workbook else "", *outcome]) + "\n")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]
