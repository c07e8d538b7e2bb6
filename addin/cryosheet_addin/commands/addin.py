"""`cryosheet addin` and its subcommands."""

import sys
from dataclasses import replace
from pathlib import Path

import click

from cryosheet.errors import InputError
from cryosheet_addin.commands.common import PATH, print_remarks

_calc_option = click.option("--calc", is_flag=True, help="For LibreOffice Calc instead of Excel for Windows.")
_profile_option = click.option(
    "--profile", type=PATH, help="With --calc: the LibreOffice profile, if it is not the usual one."
)


@click.group()
def addin() -> None:
    """Put the functions into Excel or LibreOffice Calc."""


@addin.command()
@_calc_option
@click.option("-o", "--output", required=True, type=PATH, help="An .xlam; with --calc, a .zip.")
@click.option("--python", help="Full path of the Python to start, on the computer that the file is for.")
def build(calc: bool, output: Path, python: str | None) -> None:
    """Write the add-in to a file, for installing by hand. Needs neither Excel nor LibreOffice."""
    from cryosheet_workbooks.files import require_suffix, write_output

    require_suffix(output, ".zip" if calc else ".xlam")
    if calc:
        from cryosheet_addin.libreoffice import package

        data, python_started = package.archive(python), package.worker_command(python)[0]
    else:
        data, python_started = _excel_addin(python)
    print_remarks(write_output(output, data))
    click.echo(f"Wrote {output}. It starts {python_started}.")


@addin.command()
@click.option("-o", "--output", required=True, type=PATH, help="The .zip to write.")
@click.option("--runtime", type=PATH, help="python.org's embeddable zip for 64-bit Windows.")
def bundle(output: Path, runtime: Path | None) -> None:
    """Write one zip that installs the Excel add-in on a PC with no Python. Making it needs the network."""
    from cryosheet_addin.excel.bundle import archive
    from cryosheet_addin.excel.bundle.runtime import PINNED_RELEASE, from_zip
    from cryosheet_workbooks.files import check_output, write_output, writing

    check_output(output, ".zip", [runtime] if runtime else [])
    python = from_zip(runtime) if runtime else None
    if python and not python.is_pinned:
        click.echo(
            f"warning: {runtime} is not Python {PINNED_RELEASE}, the one release whose hashes are pinned, so its files "
            "go in unchecked. Compare the zip with the checksum on python.org.",
            err=True,
        )
    click.echo("Downloading and packing Python and the libraries for Windows ...", err=True)
    with writing(output):
        data = archive.build(python)
    print_remarks(write_output(output, data))
    click.echo(f"Wrote {output} ({len(data) / 1e6:.0f} MB). On the PC, unzip it and double-click Install.cmd.")


@addin.command()
@_calc_option
@_profile_option
def install(calc: bool, profile: Path | None) -> None:
    """Install the add-in for this user. Close the spreadsheet program first."""
    if folder := _calc_profile(calc, profile):
        from cryosheet_addin.libreoffice import install as calc_install

        calc_install.install(folder)
        click.echo(f"Installed in {folder}. Restart LibreOffice from the desktop, and try =CRYO_VERSION() in a cell.")
    else:
        from cryosheet_addin.excel import install as excel_install

        path = excel_install.install(excel_install.Computer.local())
        click.echo(f"Installed {path}. Restart Excel, and try =CRYO_VERSION() in a cell.")
    click.echo(f"If that fails, run: cryosheet addin doctor{' --calc' if calc else ''}")


@addin.command()
@_calc_option
@_profile_option
def uninstall(calc: bool, profile: Path | None) -> None:
    """Remove the add-in. Close the spreadsheet program first."""
    if folder := _calc_profile(calc, profile):
        from cryosheet_addin.libreoffice import install as calc_install

        removed = calc_install.uninstall(folder)
    else:
        from cryosheet_addin.excel import install as excel_install

        removed = excel_install.uninstall(excel_install.Computer.local())
    click.echo(f"The add-in for {'Calc' if calc else 'Excel'} {'is removed' if removed else 'was not installed'}.")


@addin.command()
@_calc_option
@_profile_option
def doctor(calc: bool, profile: Path | None) -> None:
    """Check that the add-in will work, and say how to mend it. The exit status is 1 if a check fails."""
    if folder := _calc_profile(calc, profile):
        from cryosheet_addin.libreoffice import doctor as calc_doctor

        checks = calc_doctor.run_checks(folder)
    else:
        from cryosheet_addin.excel import doctor as excel_doctor
        from cryosheet_addin.excel.install import Computer

        checks = excel_doctor.run_checks(Computer.local())
    all_passed = True
    for check in checks:
        click.echo(check)
        all_passed &= check.passed
    if not all_passed:
        sys.exit(1)


@addin.command()
@click.argument("workbook", type=PATH, required=False)
@click.option("-o", "--output", type=PATH, required=True, help="The workbook to write.")
def embed(workbook: Path | None, output: Path) -> None:
    """Write the no-install edition.

    The functions go as named LAMBDAs into a starter workbook, or into a copy of your WORKBOOK.
    """
    from cryosheet_workbooks import jobs

    for line in jobs.embed(workbook, output):
        click.echo(line)
    click.echo(f"Wrote {output}. It needs Excel 365 or 2024, and no add-in.")


def _calc_profile(calc: bool, profile: Path | None) -> Path | None:
    """Return the LibreOffice profile to use, or None if the command is for Excel."""
    if not calc:
        if profile:
            raise InputError("--profile is LibreOffice's, so it needs --calc.")
        return None
    from cryosheet_addin.libreoffice.office import default_profile

    if profile is None:
        return default_profile()
    if profile.is_file():
        raise InputError(f"--profile: {profile} is a file, not a folder.")
    # LibreOffice's own dialogs show the `user` folder, which lies inside the profile.
    return profile.absolute().parent if (profile / "registrymodifications.xcu").exists() else profile


def _excel_addin(python: str | None) -> tuple[bytes, str]:
    """Return the .xlam file, and the Python that the add-in will start."""
    from cryosheet_addin.excel import xlam
    from cryosheet_addin.excel.install import Computer
    from cryosheet_addin.excel.interpreter import Interpreter

    computer = Computer.local()
    if python:
        interpreter = Interpreter.on_another_computer(python)
        computer = replace(computer, interpreter=interpreter, package_folder="")
    else:
        interpreter = computer.interpreter if sys.platform == "win32" else Interpreter()
    if problem := computer.path_problem():
        raise InputError(problem)
    if python and not python.isascii():
        print_remarks([f"{python} starts only on a PC whose code page has all of its letters."])
    return xlam.build(interpreter), interpreter.python or "the first Python on PATH that has this version of xlwings"
