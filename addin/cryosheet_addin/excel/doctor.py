"""The checks of `cryosheet addin doctor` for Excel: Python, xlwings' DLL, the add-in's file, and policies."""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from cryosheet.version import __version__
from cryosheet_addin import DoctorCheck
from cryosheet_addin.excel import policies, xlam
from cryosheet_addin.excel.conventions import ISOLATION_FLAGS, SERVER_ARGUMENTS
from cryosheet_addin.excel.install import NO_EXCEL, Computer
from cryosheet_addin.excel.interpreter import Interpreter, dll_names, xlwings_version

_TIMEOUT = 300  # seconds. A virus scanner reads each library at its first use.
_RUN_PIP = "Run: python -m pip install --force-reinstall --no-deps"
_APPLICATION_CONTROL = re.compile(r"Application Control|blocked by group policy|WinError (4551|1260)", re.IGNORECASE)


def run_checks(computer: Computer) -> Iterator[DoctorCheck]:
    if not computer.has_excel:
        yield DoctorCheck(False, f"Excel: {NO_EXCEL}")
        return
    yield DoctorCheck(True, "Excel: installed")
    yield from check_python(computer)
    yield check_addin_file(computer)
    yield from check_policies(computer)


def check_policies(computer: Computer) -> Iterator[DoctorCheck]:
    """Check the Office and Defender settings. They bind only Excel, so starting Python here does not reveal them."""
    for block in policies.blocking_policies(computer.addin):
        yield DoctorCheck(False, f"Policy: {block}\n{policies.NO_INSTALL_ADVICE}")


def check_python(computer: Computer) -> Iterator[DoctorCheck]:
    """Start Python as the add-in does. If that fails, start it without the DLL, to see which of the two is at fault."""
    interpreter = computer.interpreter
    if problem := computer.path_problem():
        yield DoctorCheck(False, f"Python: {problem}")
        return
    by_dll = _through_dll(interpreter) if sys.platform == "win32" else {}
    dll_works = "cryosheet" in by_dll
    outcome = by_dll if dll_works else _run_trial(interpreter.python, *SERVER_ARGUMENTS, "--check")
    python = _check_from_outcome(interpreter, outcome)
    yield python
    folder, dll = Path(interpreter.dll_folder), _loadable_dll()
    if missing := [name for name in dll_names() if not (folder / name).is_file()]:
        remedy = interpreter.remedy(f"{_RUN_PIP} xlwings=={xlwings_version()}")
        yield DoctorCheck(False, f"DLL: {folder} lacks {' and '.join(missing)}. {remedy}")
    elif dll_works:
        yield DoctorCheck(True, f"DLL: {dll} in {folder} starts Python, and calls come back through COM")
    elif by_dll and python.passed:
        cause = next(iter(by_dll.values()))
        yield DoctorCheck(
            False,
            f"DLL: Python works by itself, but not through {dll}, which security software may block. {cause}",
        )
    else:
        yield DoctorCheck(True, f"DLL: {' and '.join(dll_names())} are in {folder}")


def check_addin_file(computer: Computer) -> DoctorCheck:
    path = computer.addin
    remedy = computer.interpreter.remedy("Close Excel and run: cryosheet addin install")
    if not path.is_file():
        return DoctorCheck(False, f"Add-in: {path} is missing. {remedy}")
    if not xlam.is_current(path, computer.interpreter):
        return DoctorCheck(
            False, f"Add-in: {path} is damaged, or was built for another Python, xlwings or Cryosheet. {remedy}"
        )
    return DoctorCheck(True, f"Add-in: {path} is up to date")


def _check_from_outcome(interpreter: Interpreter, outcome: dict[str, str]) -> DoctorCheck:
    python = interpreter.python
    if "no start" in outcome:
        fault, remedy = f"does not start ({outcome['no start']}).", "Install Python 3.11 or later, and Cryosheet in it."
    elif "no answer" in outcome:
        fault, remedy = f"does not find Cryosheet by itself ({outcome['no answer']}).", "Install it there with pip."
    elif "failure" in outcome:
        failure = outcome["failure"].rstrip(".")
        reinstall = "Install Cryosheet again, with pip's --force-reinstall."
        fault, remedy = f"fails with {failure}.", f"{_RUN_PIP} pywin32" if "win32" in failure else reinstall
    else:
        versions = f"Cryosheet {outcome['cryosheet']} and xlwings {outcome['xlwings']}"
        if outcome == {"cryosheet": __version__, "xlwings": xlwings_version()}:
            return DoctorCheck(
                True, f"Python: {python} answers with {versions}, works every function and writes a report"
            )
        fault, remedy = f"by itself finds other versions, {versions}.", "Unset PYTHONPATH, and install again."
    if _APPLICATION_CONTROL.search(fault):
        cause = "Smart App Control or a company policy blocks this unsigned library. Ask your administrator."
        return DoctorCheck(False, f"Python: {python} {fault}\n{cause}\n{policies.NO_INSTALL_ADVICE}")
    return DoctorCheck(False, f"Python: {python} {fault} {interpreter.remedy(remedy)}")


def _through_dll(interpreter: Interpreter) -> dict[str, str]:
    """Run the trial through the DLL in a separate process, which can time out, and whose end stops the server."""
    dll = str(Path(interpreter.dll_folder, _loadable_dll()))
    return _run_trial(
        interpreter.python, *ISOLATION_FLAGS, "-m", "cryosheet_addin.excel.trial", dll, interpreter.command
    )


def _run_trial(*command: str) -> dict[str, str]:
    """Run trial.py's test of the server, and return its outcome.

    The outcome has the versions of "cryosheet" and "xlwings", or else one of "failure", "no start" and "no answer".
    """
    # The output goes to a file, because reading a pipe would wait for every process that has inherited it.
    with tempfile.TemporaryFile() as log:
        try:
            run = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, timeout=_TIMEOUT)
        except (OSError, subprocess.SubprocessError) as error:
            return {"no start": str(error)}
        log.seek(0)
        lines = log.read().decode(errors="replace").strip().splitlines() or [f"exit status {run.returncode}"]
    return next((json.loads(line) for line in lines if line.startswith('{"')), {"no answer": lines[-1]})


def _loadable_dll() -> str:
    """Return the name of the DLL that this process can load: the 32-bit or the 64-bit one."""
    return dll_names()[sys.maxsize > 2**32]
