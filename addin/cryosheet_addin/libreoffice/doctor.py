"""The checks of `cryosheet addin doctor --calc`: LibreOffice, our files, the worker, and a real cell."""

import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from pathlib import Path
from xml.etree import ElementTree

import openpyxl

from cryosheet.errors import InputError
from cryosheet.version import __version__
from cryosheet_addin import DoctorCheck
from cryosheet_addin.libreoffice import install, office, package
from cryosheet_addin.libreoffice.in_office.link import WorkerLink

_REINSTALL = "Close LibreOffice and run: cryosheet addin install --calc"
_NO_SCRIPTING = (
    "Cell: Calc cannot run the script. Install Calc and its Python scripting "
    "(Debian and Ubuntu: libreoffice-calc libreoffice-script-provider-python)."
)
_TERMINAL_BREAKS_CALC = (
    "Terminal: in a Calc that is started from this terminal, every function is #N/A.\n"
    "Calc's own Python is misled by the active virtual environment, or by another Python on PATH or in PYTHONHOME.\n"
    f"Start Calc from the desktop, or from here with: env -u PYTHONHOME -u PYTHONPATH PATH={os.defpath}:$PATH soffice"
)


def run_checks(profile: Path) -> Iterator[DoctorCheck]:
    program = office.find_soffice()
    if program:
        yield DoctorCheck(True, f"LibreOffice: {program}")
    else:
        yield DoctorCheck(False, "LibreOffice: not found. Install it, or put the folder that holds soffice on PATH.")
    files, worker = _check_files(profile), _check_worker()
    yield files
    yield worker
    if program and files.passed and worker.passed:
        yield from _check_a_cell(profile)


def _check_files(profile: Path) -> DoctorCheck:
    user = profile / "user"
    if not install.is_listed(profile) or not (user / package.MODULE_FILE).is_file():
        return DoctorCheck(False, f"Files: not installed in {profile}. {_REINSTALL}")
    with suppress(OSError, ElementTree.ParseError):
        # LibreOffice rewrites the module's XML in its own way whenever the user saves a macro.
        source = ElementTree.parse(user / package.MODULE_FILE).getroot().text or ""
        scripts_match = all((user / name).read_bytes() == data for name, data in package.script_files().items())
        if scripts_match and source.strip() == package.basic_source().strip():
            return DoctorCheck(True, f"Files: up to date in {profile}")
    return DoctorCheck(
        False, f"Files: damaged, or made by another Python or another version of Cryosheet. {_REINSTALL}"
    )


def _check_worker() -> DoctorCheck:
    command = package.worker_command()
    with suppress(OSError), closing(WorkerLink(command)) as worker:
        if worker.ask("CRYO_VERSION", []) == [[__version__]]:
            return DoctorCheck(True, f"Python: {command[0]} answers with Cryosheet {__version__}")
    return DoctorCheck(
        False, f"Python: {command[0]} does not find Cryosheet {__version__} by itself. Install it there with pip."
    )


def _check_a_cell(profile: Path) -> Iterator[DoctorCheck]:
    """Calculate a real cell, in Calc as the desktop starts it and in Calc as this terminal starts it."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        scratch = Path(folder)
        try:
            # A copy, because a second LibreOffice on the user's profile would hand the work to the one that is open.
            office.run_headless(scratch, "--terminate_after_init")
            for part in ("basic/Standard", package.SCRIPT_FOLDER):
                shutil.copytree(profile / "user" / part, scratch / "user" / part, dirs_exist_ok=True)
            works = _calculates(scratch, office.desktop_environment())
        except InputError as error:
            yield DoctorCheck(False, f"Cell: {error}")
            return
        if not works:
            yield DoctorCheck(False, _NO_SCRIPTING)
            return
        yield DoctorCheck(True, f"Cell: =CRYO_VERSION() gives {__version__} in Calc, started from the desktop")
        with suppress(InputError):
            if _calculates(scratch, os.environ):
                return
        yield DoctorCheck(False, _TERMINAL_BREAKS_CALC)


def _calculates(scratch: Path, environment: Mapping[str, str]) -> bool:
    book, result = openpyxl.Workbook(), scratch / "trial.csv"
    book.worksheets[0]["A1"] = "=CRYO_VERSION()"
    book.save(scratch / "trial.xlsx")
    result.unlink(missing_ok=True)
    arguments = ("--convert-to", "csv", "--outdir", str(scratch), str(scratch / "trial.xlsx"))
    office.run_headless(scratch, *arguments, environment=environment)
    return result.exists() and __version__.encode() in result.read_bytes()
