"""The installer that Install.cmd runs. Excel gets the new copy only after it passes the doctor's checks."""

import dataclasses
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from cryosheet_addin import DoctorCheck
from cryosheet_addin.excel import places
from cryosheet_addin.excel.bundle import console, contents
from cryosheet_addin.excel.bundle.contents import SetupError
from cryosheet_addin.excel.bundle.home import Home

_WITH_EXCEL = """Next:
  1. Start Excel. If it is open, close it first.
  2. Type =MLI_KA(294,77,24,0.05,0.0851) in a cell. After a few seconds it shows 5.62E-05.
  3. On the Cryosheet tab, open Tutorials > Start here."""
_WITH_POLICY = "Reports and batches work, but Excel may refuse the add-in: see the FAILED lines above."
_WITHOUT_EXCEL = "Excel is not on this computer. The add-in will load once it is; reports and batches work without it."


def install(source: Path) -> None:
    _wait_for_excel()
    home = _home()
    with home.locked():
        version = home.folder / os.urandom(4).hex()
        print(f"Copying Cryosheet to {home.folder} ...")
        try:
            contents.copy(source, version)
            next_steps = _put_into_excel(version)
        except BaseException:
            with suppress(SetupError, OSError):
                if not places.is_installed(version / places.FILE_NAME):
                    contents.remove(version)
            raise
        home.point_to(version)
        _remove_other_versions(version)
    print(f"\nCryosheet is installed. {next_steps}\n")
    print(f"You can delete the zip and the unzipped folder. Cryosheet is in {home.folder}.")
    print('There, "Cryosheet prompt" opens a terminal for reports and batches, and "Uninstall" removes Cryosheet.')


def _wait_for_excel() -> None:
    console.wait_for_excel(lambda: places.is_locked(places.addin()))


def _home() -> Home:
    for home in Home.candidates():
        with home.locked():  # only a folder that exists has a short name
            if places.path_for_dll(str(home.folder)):
                return home
    raise SetupError("xlwings cannot start Python from your profile or from ProgramData: both have foreign letters.")


def _put_into_excel(version: Path) -> str:
    """Check the new copy and install its add-in. Return what the user should do next."""
    from cryosheet.errors import InputError
    from cryosheet_addin.excel import doctor, xlam
    from cryosheet_addin.excel.install import Computer
    from cryosheet_addin.excel.interpreter import Interpreter
    from cryosheet_workbooks.files import write_atomically

    print("Checking it, as cryosheet addin doctor does. This can take a minute ...")
    folder = version / contents.PYTHON_FOLDER
    try:
        interpreter = Interpreter.local(folder / "pythonw.exe", folder)
        computer = dataclasses.replace(Computer.local(), interpreter=interpreter, package_folder="")
        _require_all_pass(doctor.check_python(computer))
        addin = xlam.build(interpreter)
        contents.add(version, places.FILE_NAME, addin)  # Uninstall.cmd recognises our add-in by this copy
        _wait_for_excel()  # it may have been started since
        write_atomically(computer.addin, addin)
    except InputError as error:
        raise SetupError(str(error)) from None
    print(doctor.check_addin_file(computer))
    blocks = list(doctor.check_policies(computer))
    for block in blocks:
        print(block)
    if not computer.has_excel:
        return _WITHOUT_EXCEL
    return _WITH_POLICY if blocks else _WITH_EXCEL


def _require_all_pass(checks: Iterable[DoctorCheck]) -> None:
    for check in checks:
        print(check)
        if not check.passed:
            raise SetupError(
                "Cryosheet does not work on this computer. Security software may be keeping it from running.\n"
                "Tutorials\\cryosheet_no_install.xlsx works without it: see Read me.txt."
            )


def _remove_other_versions(current: Path) -> None:
    """Remove the older versions. A version that is still running is left for the next install or Uninstall.cmd."""
    for version in (version for home in Home.candidates() for version in home.versions() if version != current):
        with suppress(SetupError, OSError):
            if not contents.is_in_use(version):
                contents.remove(version)
                if version.exists():
                    print(f"Files of your own are kept in {version}.")


if __name__ == "__main__":
    console.run(
        lambda: install(Path(sys.executable).parents[1]),
        "Cryosheet was not installed. A version that you had is as it was.",
    )
