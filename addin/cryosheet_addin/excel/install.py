"""Putting the add-in where Excel loads it, and taking it away."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from cryosheet.errors import InputError
from cryosheet_addin.excel import xlam
from cryosheet_addin.excel.interpreter import Interpreter
from cryosheet_workbooks.files import write_atomically

NO_EXCEL = (
    "This add-in needs Excel for Windows, which is not on this computer.\n"
    "For LibreOffice Calc, run: cryosheet addin install --calc\n"
    "For Excel on a Mac or on the web, run: cryosheet addin embed -o functions.xlsx"
)


@dataclass(frozen=True)
class Computer:
    """What installing depends on. `code_page` is the one that Windows uses for programs that predate Unicode."""

    has_excel: bool
    app_data: Path
    interpreter: Interpreter
    code_page: str = "mbcs"

    @classmethod
    def this_one(cls) -> "Computer":
        app_data = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
        return cls(_has_excel(), Path(app_data), Interpreter.running())

    @property
    def addin(self) -> Path:
        """Excel opens all that is in XLSTART, and trusts it by default, so no registry entry is needed."""
        return self.app_data / "Microsoft" / "Excel" / "XLSTART" / xlam.FILE_NAME

    def path_problem(self) -> str | None:
        """xlwings' DLL starts Python with CreateProcessA, which knows only the letters of the code page."""
        python = self.interpreter.python
        if python.encode(self.code_page, "replace").decode(self.code_page) == python:
            return None
        return (
            f"{python} has letters outside this computer's code page, so xlwings cannot start it. "
            r"Install Cryosheet in a folder with a plain name, such as C:\cryosheet."
        )


def install(computer: Computer) -> Path:
    if not computer.has_excel:
        raise InputError(NO_EXCEL)
    if problem := computer.path_problem():
        raise InputError(problem)
    write_atomically(computer.addin, xlam.build(computer.interpreter))
    return computer.addin


def uninstall(computer: Computer) -> bool:
    """Whether there was an add-in to remove."""
    try:
        computer.addin.unlink()
    except FileNotFoundError:
        return False
    except OSError as error:
        raise InputError(f"{computer.addin}: cannot be removed: {error.strerror}. Close Excel first.") from None
    return True


def _has_excel() -> bool:
    if sys.platform != "win32":
        return False
    import winreg

    try:
        winreg.OpenKey(winreg.HKEY_CLASSES_ROOT, "Excel.Application").Close()
    except OSError:
        return False
    return True
