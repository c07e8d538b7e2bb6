"""The mark that tells an untouched output of ours from a file that may hold a user's work.

The mark is an extra field at the end of a workbook's zip directory, and holds a digest of all the bytes before it. The
same content gets the same mark. Any program that saves the file drops the mark or makes its digest wrong.
"""

import hashlib
import os
import zipfile
from pathlib import Path
from typing import IO

_DIGITS = 24
_FIELD = b"Cr" + _DIGITS.to_bytes(2, "little")  # the header of the extra field: its id and its length
_END_RECORD = 22  # the bytes that follow a zip file's directory


def add_mark(path: Path) -> None:
    """Add the mark to a workbook. A file that is not a zip file is left unchanged."""
    with path.open("rb") as file:
        if file.read(4) != b"PK\x03\x04":
            return
    with zipfile.ZipFile(path, "a") as archive:
        for entry in archive.filelist:
            if entry.extra[:-_DIGITS].endswith(_FIELD):  # copied from an earlier output
                entry.extra = entry.extra[: -_DIGITS - len(_FIELD)]
        archive.filelist[-1].extra += _FIELD + bytes(_DIGITS)
        archive.comment = b""  # which also makes zipfile write the directory again
    with path.open("r+b") as file:
        if (start := _start_of_digest(file)) is not None:
            found = _digest(file, start)
            file.seek(start)
            file.write(found.encode())


def has_mark(path: Path) -> bool:
    """Whether Cryosheet wrote this workbook, and nothing has changed it since."""
    with path.open("rb") as file:
        start = _start_of_digest(file)
        return start is not None and file.read(_DIGITS) == _digest(file, start).encode()


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return _digest(file, path.stat().st_size)


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:_DIGITS]


def _start_of_digest(file: IO[bytes]) -> int | None:
    """Move to the digest in the file's mark, and return that position. Return None if there is no mark."""
    file.seek(max(file.seek(0, os.SEEK_END) - _END_RECORD - _DIGITS - len(_FIELD), 0))
    return file.tell() if file.read(len(_FIELD)) == _FIELD else None


def _digest(file: IO[bytes], length: int) -> str:
    """Return the digest of the file's first `length` bytes."""
    file.seek(0)
    found = hashlib.sha256()
    while length > 0 and (block := file.read(min(length, 1 << 20))):
        found.update(block)
        length -= len(block)
    return found.hexdigest()[:_DIGITS]
