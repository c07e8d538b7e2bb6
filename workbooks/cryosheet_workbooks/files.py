"""Reading and writing whole files, with errors that name the cause."""

import errno
import os
from contextlib import suppress
from pathlib import Path

from cryosheet.errors import InputError

LARGEST_INPUT = 50 * 2**20
PARTIAL_SUFFIX = ".cryosheet-partial"


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder, not a file.")
        with path.open("rb") as file:
            data = file.read(LARGEST_INPUT + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except PermissionError:
        raise InputError(f"{path}: cannot be read. It is locked by Excel, or you lack permission.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if len(data) > LARGEST_INPUT:
        raise InputError(f"{path}: is over the limit of {LARGEST_INPUT >> 20} MB.")
    return data


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside the target and then rename, so that a failure leaves an existing file whole."""
    partial: Path | None = None
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder. Give a file name.")
        _refuse_if_open(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f".{os.getpid()}-{os.urandom(4).hex()}{PARTIAL_SUFFIX}")
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            partial.chmod(path.stat().st_mode)
        partial.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {_cause(error, path)}") from None
    finally:
        if partial is not None:
            with suppress(OSError):
                partial.unlink(missing_ok=True)


def refuse_to_overwrite(output: Path, *inputs: Path) -> None:
    if os.path.exists(output) and any(os.path.exists(source) and output.samefile(source) for source in inputs):
        raise InputError(f"{output}: is an input, and input is never overwritten. Choose another name with -o.")


def _refuse_if_open(path: Path) -> None:
    """Windows refuses the rename itself. Elsewhere only Excel's owner file shows that the workbook is open."""
    owner_file = path.with_name(f"~${path.name}")
    if os.name != "nt" and path.exists() and owner_file.exists():
        raise InputError(
            f"{path}: is open in Excel, which locks it. Close it and run again. "
            f"If it is not open, delete {owner_file.name} beside it."
        )


def _cause(error: OSError, path: Path) -> str:
    if isinstance(error, PermissionError) and os.path.exists(path):
        return "it is locked, most likely open in Excel, or it is read-only. Close it and run again."
    if error.errno in (errno.EEXIST, errno.ENOTDIR):
        return "part of its path is a file, not a folder."
    return f"{error.strerror or error}."
