"""Reading and writing whole files, with errors that name the cause."""

import errno
import filecmp
import itertools
import os
import platform
import re
import stat
import sys
import time
import zipfile
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from cryosheet.errors import InputError
from cryosheet_workbooks import marks
from cryosheet_workbooks.failures import cause_of

LARGEST_INPUT = 50 * 2**20
PARTIAL_SUFFIX = ".cryosheet-partial"
_LONGEST_STEM = 200
_THIS_COMPUTER = marks.digest_of(os.fsencode(platform.node()))[:6]
_PARTIAL_NAME = re.compile(r"\.(?P<process>\d{1,9})-\w+(?:-(?P<computer>\w+))?")
_ABANDONED_AFTER = 24 * 3600  # seconds
_WEB_ADDRESS = re.compile(r"(https?|ftps?):[\\/]", re.IGNORECASE)

Content = bytes | Callable[[IO[bytes]], None]
"""A file's bytes, or a function that writes a large file piece by piece."""


def read_bytes(path: Path) -> bytes:
    """Read a file of at most LARGEST_INPUT bytes. Any failure is an InputError that names the file."""
    refuse_web_address(path)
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


def write_output(
    path: Path, content: Content, known_digests: Container[str] = (), mark: bool = True, clean_folder: bool = True
) -> list[str]:
    """Write a command's output without losing any work of the user's. Return the remarks to show to the user.

    An existing file is kept under another name, unless it is an untouched output: a writable file that has our mark
    or one of the `known_digests`. Even an untouched report is kept if the new file holds no design, since the report
    may be the only copy of its design. Give `mark=False` for a file that the user is meant to edit, such as a design.
    """
    with _partial_file(path, content, clean_folder) as partial:
        if mark:
            marks.add_mark(partial)
        is_replaceable = is_untouched(path, known_digests) and (_holds_design(partial) or not _holds_design(path))
        if not path.exists() or is_replaceable or filecmp.cmp(path, partial, shallow=False):
            _move(partial, path)
            return []
        kept = _rename_as_kept(path)
        try:
            _move(partial, path)
        except BaseException:
            if not path.exists():
                kept.replace(path)
            raise
    return [f"Kept the earlier {path.name} as {kept}, since it may hold your work."]


def write_atomically(path: Path, content: Content) -> None:
    """Replace a file, whoever wrote it. Use this only for Cryosheet's own files, such as an installed add-in."""
    with _partial_file(path, content) as partial:
        _move(partial, path)


def is_untouched(path: Path, known_digests: Container[str] = ()) -> bool:
    """Whether a file is an output of ours that the user has neither edited nor made read-only."""
    try:
        return bool(path.stat().st_mode & stat.S_IWUSR) and (
            marks.has_mark(path) or marks.digest(path) in known_digests
        )
    except OSError:
        return False


def _holds_design(path: Path) -> bool:
    """Whether an output of ours has an Inputs sheet, as a report has."""
    try:
        with zipfile.ZipFile(path) as workbook:
            return b' name="Inputs"' in workbook.read("xl/workbook.xml")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False


def remove_abandoned_partials(folder: Path) -> None:
    """Delete the hidden partial files that killed commands left in a folder. Those still being written stay."""
    with suppress(OSError):
        for partial in folder.glob(f".*{PARTIAL_SUFFIX}"):
            name = _PARTIAL_NAME.match(partial.name)
            with suppress(OSError):
                is_local = name and name["computer"] in (None, _THIS_COMPUTER)  # a folder may be on a shared drive
                is_old = time.time() - partial.stat().st_mtime > _ABANDONED_AFTER
                if is_old or (name and is_local and not _is_running(int(name["process"]))):
                    partial.unlink()


def _is_running(process_id: int) -> bool:
    if sys.platform == "win32":  # where os.kill would end the process
        import _winapi

        try:
            process = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process_id)
        except OSError as error:
            return isinstance(error, PermissionError)
        has_ended = _winapi.WaitForSingleObject(process, 0) == _winapi.WAIT_OBJECT_0
        _winapi.CloseHandle(process)
        return not has_ended
    try:
        os.kill(process_id, 0)  # signal 0 only tests for the process
    except OSError as error:
        return isinstance(error, PermissionError)
    return True


def refuse_web_address(path: Path) -> None:
    """Refuse a URL, by which Excel names a file on OneDrive. Writing there would make a local folder called https:."""
    if _WEB_ADDRESS.match(str(path)):
        raise InputError(
            f"{path.name}: is at a web address, as on OneDrive or SharePoint, where Cryosheet cannot read or write. "
            "Choose a folder on this computer, such as Downloads. Excel can then save the file to the web."
        )


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn an OSError into an InputError about `path`. Build workbooks in the block: they use temporary files."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {_cause_of_failed_write(error, path)}") from None


def check_output(output: Path, suffix: str, inputs: Iterable[Path]) -> None:
    """Refuse an output that is one of the command's inputs, or whose name lacks the suffix."""
    refuse_to_overwrite(output, *inputs)
    require_suffix(output, suffix)


def check_new_design(output: Path, suffixes: Iterable[str]) -> None:
    """Refuse the path of a new design if it has none of the suffixes, or if a file is already there."""
    require_suffix(output, *suffixes)
    if os.path.exists(output):
        raise InputError(f"{output}: exists already, and a design is never overwritten. Choose another name.")


def require_suffix(output: Path, *suffixes: str) -> None:
    if output.suffix.lower() not in suffixes:
        raise InputError(f"{output}: the name must end in {' or '.join(suffixes)}.")


def refuse_if_unwritable(path: Path) -> None:
    """Refuse a path that is a web address, a folder or a device, or a file that is open in Excel."""
    refuse_web_address(path)
    if not path.exists():
        return
    if not path.is_file():
        raise InputError(f"{path}: is a {'folder' if path.is_dir() else 'device'}. Give a file name.")
    # Windows refuses to open a workbook that Excel has open. Elsewhere only Excel's owner file shows that it is open.
    owner_file = path.with_name(f"~${path.name}")
    if os.name == "nt":
        if not os.access(path, os.W_OK):
            raise InputError(f"{path}: is read-only. Choose another name, or clear Read-only in its properties.")
        with writing(path):
            path.open("r+b").close()
    elif owner_file.exists():
        raise InputError(
            f"{path}: is open in Excel, which locks it. Close it and run again. "
            f"If it is not open, delete {owner_file.name} beside it."
        )


def refuse_to_overwrite(output: Path, *inputs: Path) -> None:
    if os.path.exists(output) and any(os.path.exists(source) and output.samefile(source) for source in inputs):
        raise InputError(f"{output}: is an input, and input is never overwritten. Choose another name with -o.")


@contextmanager
def _partial_file(path: Path, content: Content, clean_folder: bool = True) -> Iterator[Path]:
    """Write the content to a hidden partial file beside `path`, so that a failure leaves any existing file whole."""
    with writing(path):
        refuse_if_unwritable(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        if clean_folder:
            remove_abandoned_partials(path.parent)
        partial = path.with_name(f".{os.getpid()}-{os.urandom(4).hex()}-{_THIS_COMPUTER}{PARTIAL_SUFFIX}")
        try:
            with partial.open("x+b") as file:
                if isinstance(content, bytes):
                    file.write(content)
                else:
                    content(file)
            yield partial
        finally:
            with suppress(OSError):
                partial.unlink(missing_ok=True)


def _move(partial: Path, path: Path) -> None:
    """Flush a partial file to the disk and rename it to `path`, with the permissions of any file that it replaces."""
    with partial.open("r+b") as file:
        os.fsync(file.fileno())
    # Windows has only the read-only flag, and would not delete a partial file that had it.
    if os.name != "nt" and path.exists():
        with suppress(OSError):  # a network share or a memory stick may have no modes
            partial.chmod(path.stat().st_mode)
    partial.replace(path)


def _rename_as_kept(path: Path) -> Path:
    """Rename a file to the first free name like "a (kept 1).xlsx", and return that name."""
    stem = os.fsencode(path.stem)[:_LONGEST_STEM].decode(errors="ignore")
    for number in itertools.count(1):
        kept = path.with_name(f"{stem} (kept {number}){path.suffix}")
        with suppress(FileExistsError):
            kept.touch(exist_ok=False)  # claims the name, so that no earlier copy is replaced
            break
    try:
        return path.replace(kept)
    except OSError:
        kept.unlink()
        raise


def _cause_of_failed_write(error: OSError, path: Path) -> str:
    if isinstance(error, PermissionError) and os.path.exists(path):
        return "it is locked, most likely open in Excel, or it is read-only. Close it and run again."
    if error.errno in (errno.EEXIST, errno.ENOTDIR):
        return "part of its path is a file, not a folder."
    return cause_of(error)
