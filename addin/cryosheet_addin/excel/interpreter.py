"""The Python that the add-in starts, and the xlwings DLL that starts it."""

import sys
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path, PureWindowsPath

from cryosheet.errors import InputError, shown


@dataclass(frozen=True)
class Interpreter:
    """With no `python`, the add-in takes the first one on PATH that has the DLL."""

    python: str = ""
    dll_folder: str = ""

    def __post_init__(self) -> None:
        # The DLL expands $(...) in the command line, and has room for 2,048 bytes of it.
        if '"' in self.python or "$(" in self.python or not self.python.isprintable() or len(self.python) > 400:
            raise InputError(f'{shown(self.python)}: xlwings cannot start a path that is so long, or holds " or $(.')

    @classmethod
    def running(cls) -> "Interpreter":
        python = Path(sys.executable)
        windowless = python.with_name("pythonw.exe")
        listed = (file for file in metadata.files("xlwings") or () if file.name in dll_names())
        folder = next((Path(str(file.locate())).resolve().parent for file in listed), Path(sys.prefix))
        return cls(str(windowless if windowless.exists() else python), str(folder))

    @classmethod
    def elsewhere(cls, python: str) -> "Interpreter":
        if not PureWindowsPath(python).is_absolute() or not python.lower().endswith(".exe"):
            raise InputError(
                rf"--python: {shown(python)} is not a full Windows path such as C:\venv\Scripts\pythonw.exe."
            )
        return cls(str(PureWindowsPath(python)))


def xlwings_version() -> str:
    return metadata.version("xlwings")


def dll_names() -> list[str]:
    """For 32-bit and 64-bit Excel. The bits are Excel's, whatever Python's are."""
    return [f"xlwings{bits}-{xlwings_version()}.dll" for bits in (32, 64)]
