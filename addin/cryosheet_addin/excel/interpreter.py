"""The Python that the add-in starts, and the xlwings DLL that starts it."""

import os
import sys
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path, PureWindowsPath

from cryosheet.errors import InputError, shown
from cryosheet_addin.excel import places
from cryosheet_addin.excel.bundle import contents
from cryosheet_addin.excel.conventions import SERVER_ARGUMENTS


@dataclass(frozen=True)
class Interpreter:
    """A Python and its DLL folder. With no `python`, the add-in takes the first Python on PATH that has the DLL."""

    python: str = ""
    dll_folder: str = ""

    def __post_init__(self) -> None:
        # The DLL expands $(...) in the command line, and has room for 2,048 bytes of it.
        if '"' in self.python or "$(" in self.python or not self.python.isprintable() or len(self.python) > 400:
            raise InputError(f'{shown(self.python)}: xlwings cannot start a path that is so long, or holds " or $(.')

    @classmethod
    def running(cls) -> "Interpreter":
        """Return the Python of this process, as pythonw.exe if there is one, so that it opens no window."""
        python = Path(sys.executable)
        windowless = python.with_name("pythonw.exe")
        listed = (Path(str(file.locate())) for file in metadata.files("xlwings") or () if file.name in dll_names())
        folder = next((dll.resolve().parent for dll in listed if dll.exists()), Path(sys.prefix))
        return cls.local(windowless if windowless.exists() else python, folder)

    @classmethod
    def local(cls, python: Path, dll_folder: Path) -> "Interpreter":
        """Return a Python on this computer, by its short Windows name if the DLL needs that."""
        return cls(places.path_for_dll(str(python)) or str(python), str(dll_folder))

    @classmethod
    def on_another_computer(cls, python: str) -> "Interpreter":
        if not PureWindowsPath(python).is_absolute() or not python.lower().endswith(".exe"):
            raise InputError(
                rf"--python: {shown(python)} is not a full Windows path such as C:\venv\Scripts\pythonw.exe."
            )
        return cls(str(PureWindowsPath(python)))

    @property
    def command(self) -> str:
        """The command line that the add-in's VBA gives to the DLL."""
        return f'"{self.python}" {" ".join(SERVER_ARGUMENTS)} $(CLSID)'

    def remedy(self, with_pip: str) -> str:
        """Return the remedy to show. Someone who installed a bundle has no pip, and must run Install.cmd again."""
        is_bundled = os.path.exists(Path(self.dll_folder).parent / contents.LIST)
        return "Close Excel and run the bundle's Install.cmd again." if self.dll_folder and is_bundled else with_pip


def xlwings_version() -> str:
    return metadata.version("xlwings")


def dll_names() -> list[str]:
    """Return the names of xlwings' DLLs for 32-bit and 64-bit Excel. Either works with any Python."""
    return [f"xlwings{bits}-{xlwings_version()}.dll" for bits in (32, 64)]
