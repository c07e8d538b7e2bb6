"""Clear messages for failures: the file that an error is in, and the computer's own faults, such as a full disk."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from cryosheet.errors import InputError

OUT_OF_MEMORY = "there is not enough memory. Close other programs, or use fewer --samples or --jobs."


@contextmanager
def errors_in(place: object) -> Iterator[None]:
    """Put a file's path, or another place, in front of the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise error.at(str(place)) from None


def cause_of(error: OSError) -> str:
    """Return the system's description of an error, with advice if the disk is full or the file is too large."""
    advice = {
        errno.ENOSPC: " Free some space on its disk, and on the one with the temporary folder.",
        errno.EFBIG: " The disk, or a limit such as ulimit -f, allows no file of that size.",
    }
    return f"{error.strerror or error}.{advice.get(error.errno or 0, '')}"


def is_out_of_memory(error: BaseException) -> bool:
    """Whether an error means that memory ran out. A library with no room to load raises ImportError."""
    words = ("failed to map segment", "paging file is too small", "Cannot allocate memory")
    return isinstance(error, MemoryError) or (isinstance(error, ImportError) and any(w in str(error) for w in words))


def protect_bytecode() -> None:
    """Write no bytecode under a limit on file size: Python would cache a truncated module and never load it again."""
    if sys.platform != "win32":
        import resource

        if resource.getrlimit(resource.RLIMIT_FSIZE)[0] != resource.RLIM_INFINITY:
            sys.dont_write_bytecode, os.environ["PYTHONDONTWRITEBYTECODE"] = True, "1"


def hide_cleanup_errors() -> None:
    """Hide the traceback that Python prints when it finalizes a file whose writing has already failed."""

    def report_others(failure: "sys.UnraisableHookArgs") -> None:
        error = failure.exc_value
        if not (isinstance(error, OSError | MemoryError) or "closed file" in str(error)):
            sys.__unraisablehook__(failure)

    if sys.unraisablehook is sys.__unraisablehook__:
        sys.unraisablehook = report_others
