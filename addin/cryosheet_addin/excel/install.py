"""Installing the add-in in Excel's startup folder, and removing it."""

import sys
from dataclasses import dataclass
from pathlib import Path

from cryosheet.errors import InputError
from cryosheet_addin.excel import places, xlam
from cryosheet_addin.excel.interpreter import Interpreter
from cryosheet_workbooks.files import write_atomically

NO_EXCEL = (
    "This add-in needs Excel for Windows, which is not on this computer.\n"
    "For LibreOffice Calc, run: cryosheet addin install --calc\n"
    "For Excel on a Mac or on the web, run: cryosheet addin embed -o functions.xlsx"
)


@dataclass(frozen=True)
class Computer:
    """The facts about a computer that installing and the doctor depend on."""

    has_excel: bool
    app_data: Path
    interpreter: Interpreter
    package_folder: str = ""

    @classmethod
    def local(cls) -> "Computer":
        return cls(_has_excel(), places.app_data(), Interpreter.running(), package_folder=_package_folder())

    @property
    def addin(self) -> Path:
        return places.addin(self.app_data)

    def path_problem(self) -> str | None:
        """Return the reason why xlwings could not start Cryosheet from its folder, or None if there is none."""
        for path in (self.interpreter.python, self.package_folder):
            if not places.fits_code_page(path):
                return (
                    f"{path} has letters outside this computer's code page, so xlwings cannot start it. "
                    r"Install Cryosheet in a folder with a plain name, such as C:\cryosheet."
                )
        return None


def install(computer: Computer) -> Path:
    if not computer.has_excel:
        raise InputError(NO_EXCEL)
    if problem := computer.path_problem():
        raise InputError(problem)
    write_atomically(computer.addin, xlam.build(computer.interpreter))
    return computer.addin


def uninstall(computer: Computer) -> bool:
    """Remove the add-in. Return whether there was one."""
    try:
        computer.addin.unlink()
    except FileNotFoundError:
        return False
    except OSError as error:
        raise InputError(f"{computer.addin}: cannot be removed: {error.strerror}. Close Excel first.") from None
    return True


def _package_folder() -> str:
    """Return the folder of our packages as the server will see it, which may be by its short Windows name."""
    folder = Path(__file__).parents[2]
    return (folder.is_relative_to(sys.prefix) and places.path_for_dll(str(folder))) or str(folder)


def _has_excel() -> bool:
    if sys.platform != "win32":
        return False
    import winreg

    try:
        winreg.OpenKey(winreg.HKEY_CLASSES_ROOT, "Excel.Application").Close()
    except OSError:
        return False
    return True
