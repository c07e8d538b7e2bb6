"""Checking each link from Excel to Cryosheet. A finding is whether the link holds, and what to say."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path

from cryosheet.version import __version__
from cryosheet_addin.excel import xlam
from cryosheet_addin.excel.conventions import SERVER_ARGUMENTS
from cryosheet_addin.excel.install import NO_EXCEL, Computer
from cryosheet_addin.excel.interpreter import dll_names, xlwings_version

_REINSTALL = "Close Excel and run: cryosheet addin install"


def findings(computer: Computer) -> Iterator[tuple[bool, str]]:
    if not computer.has_excel:
        yield False, f"Excel: {NO_EXCEL}"
        return
    yield True, "Excel: installed"
    yield _python(computer)
    yield _dlls(Path(computer.interpreter.dll_folder))
    yield _file(computer)


def _python(computer: Computer) -> tuple[bool, str]:
    """Starts Python as the add-in does, and has it answer a call through xlwings."""
    if problem := computer.path_problem():
        return False, f"Python: {problem}"
    python = computer.interpreter.python
    try:
        command = [python, *SERVER_ARGUMENTS, "--check"]
        run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=120)
        answer = json.loads(run.stdout.splitlines()[-1])
    except (OSError, subprocess.SubprocessError) as error:
        return False, f"Python: {python} does not start ({error}). Install Python 3.11 or later, and Cryosheet in it."
    except (ValueError, IndexError):
        return False, f"Python: {python} does not find Cryosheet by itself. Install it there with pip."
    if "failure" in answer:
        return False, f"Python: xlwings fails with {answer['failure']} To mend it, run: {_pip('pywin32')}"
    versions = f"Cryosheet {answer['cryosheet']} and xlwings {answer['xlwings']}"
    if answer != {"cryosheet": __version__, "xlwings": xlwings_version()}:
        return False, f"Python: by itself {python} finds other versions, {versions}. Unset PYTHONPATH. {_REINSTALL}"
    return True, f"Python: {python} answers with {versions}"


def _dlls(folder: Path) -> tuple[bool, str]:
    if missing := [name for name in dll_names() if not (folder / name).is_file()]:
        return False, f"DLL: {folder} lacks {' and '.join(missing)}. Run: {_pip(f'xlwings=={xlwings_version()}')}"
    return True, f"DLL: {' and '.join(dll_names())} are in {folder}"


def _file(computer: Computer) -> tuple[bool, str]:
    path = computer.addin
    if not path.is_file():
        return False, f"Add-in: {path} is missing. {_REINSTALL}"
    if not xlam.is_current(path, computer.interpreter):
        return False, f"Add-in: {path} is damaged, or was built for another Python, xlwings or Cryosheet. {_REINSTALL}"
    return True, f"Add-in: {path} is up to date"


def _pip(package: str) -> str:
    return f"python -m pip install --force-reinstall --no-deps {package}"
