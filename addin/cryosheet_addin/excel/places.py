"""Where Excel looks for the add-in, and what Windows allows of a path. Only the standard library is imported."""

import ctypes
import os
import sys
from pathlib import Path

FILE_NAME = "Cryosheet.xlam"
# The code page that Windows uses for programs that predate Unicode. It is unknown on other systems.
CODE_PAGE = "mbcs" if sys.platform == "win32" else ""


def app_data() -> Path:
    return Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")


def addin(roaming: Path | None = None) -> Path:
    """Return the add-in's path. Excel opens and by default trusts all of XLSTART, so no registry entry is needed."""
    return (roaming or app_data()) / "Microsoft" / "Excel" / "XLSTART" / FILE_NAME


def is_installed(copy: Path) -> bool:
    """Whether Excel's add-in is the same as this file."""
    return copy.is_file() and addin().is_file() and copy.read_bytes() == addin().read_bytes()


def is_locked(path: Path) -> bool:
    """Whether a program, such as Excel, has the file open."""
    if not os.access(path, os.W_OK):  # missing or read-only, which closing a program would not change
        return False
    try:
        path.open("r+b").close()
    except PermissionError:
        return True
    return False


def fits_code_page(path: str) -> bool:
    """Whether the code page has every letter of a path, as CreateProcessA in xlwings' DLL requires."""
    return not CODE_PAGE or path.encode(CODE_PAGE, "replace").decode(CODE_PAGE) == path


def path_for_dll(path: str) -> str | None:
    """Return the path if it fits the code page, or else its short name (USERNA~1) if that fits, or else None."""
    if fits_code_page(path):
        return path
    if sys.platform == "win32":
        short = ctypes.create_unicode_buffer(32768)
        if ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)) and fits_code_page(short.value):
            return short.value
    return None
