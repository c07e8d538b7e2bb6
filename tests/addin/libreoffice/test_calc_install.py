"""install, uninstall, doctor and build with --calc, on scratch profiles."""

import dataclasses
import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from cryosheet import InputError
from cryosheet.functions import CATALOG
from cryosheet_addin.commands.addin import addin
from cryosheet_addin.libreoffice import doctor, install, office, package
from tests.support import soffice

INDEX = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE library:library PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "library.dtd">
<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard">
 <library:element library:name="Zoë"/>
</library:library>"""


def run(command, *options):
    return CliRunner().invoke(addin, [command, "--calc", *map(str, options)], catch_exceptions=False)


@pytest.fixture
def standard(tmp_path):
    """The Standard library of a profile in tmp_path, with a macro of the user's own."""
    folder = tmp_path / "user" / "basic" / "Standard"
    folder.mkdir(parents=True)
    (folder / "script.xlb").write_text(INDEX, encoding="utf-8")
    (folder / "Zoë.xba").touch()
    (tmp_path / "user" / "registrymodifications.xcu").touch()
    return folder


def test_install_twice_and_uninstall_leave_the_users_macros(tmp_path, standard):
    run("install", "--profile", tmp_path)
    run("install", "--profile", tmp_path / "user")
    index = (standard / "script.xlb").read_text(encoding="utf-8")
    assert (index.count('"Cryosheet"'), index.count('"Zoë"')) == (1, 1)

    assert "is removed" in run("uninstall", "--profile", tmp_path).output
    index = (standard / "script.xlb").read_text(encoding="utf-8")
    assert (index.count("Cryosheet"), index.count('"Zoë"')) == (0, 1)
    assert not list(tmp_path.rglob("[Cc]ryosheet*"))
    assert (standard / "Zoë.xba").exists()
    assert "was not installed" in run("uninstall", "--profile", tmp_path).output


def test_a_damaged_list_of_macros_is_left_alone(tmp_path, standard):
    (standard / "script.xlb").write_text(INDEX[:-5], encoding="utf-8")
    with pytest.raises(InputError, match="damaged"):
        run("install", "--profile", tmp_path)
    assert not list(tmp_path.rglob("[Cc]ryosheet*"))


def test_doctor_before_and_after_installing(tmp_path, monkeypatch):
    soffice()
    monkeypatch.setattr(os, "environ", office.desktop_environment())
    before = run("doctor", "--profile", tmp_path)
    assert before.exit_code == 1
    assert "FAILED  Files: not installed" in before.output
    run("install", "--profile", tmp_path)
    after = run("doctor", "--profile", tmp_path)
    assert after.exit_code == 0
    assert "ok      Cell: =CRYO_VERSION() gives" in after.output


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Calc brings a Python of its own")
def test_doctor_fails_in_a_terminal_whose_environment_breaks_calc_and_its_cure_works(tmp_path, monkeypatch):
    soffice()
    venv.create(tmp_path / "env", symlinks=True)
    monkeypatch.setenv("PATH", f"{tmp_path / 'env' / 'bin'}:{os.environ['PATH']}")
    run("install", "--profile", tmp_path / "profile")
    checked = run("doctor", "--profile", tmp_path / "profile")
    assert checked.exit_code == 1 and "FAILED  Terminal" in checked.output
    book = openpyxl.Workbook()
    book.active["A1"] = "=MLI_THICKNESS(40,20)"
    book.save(tmp_path / "a.xlsx")
    cure = checked.output.partition("from here with: ")[2].strip()
    options = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()} --headless --convert-to csv a.xlsx"
    subprocess.run(f"{cure} {options}", shell=True, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    assert (tmp_path / "a.csv").read_text().strip() == "0.02"


def test_doctor_sees_that_the_catalog_has_grown(tmp_path, standard, monkeypatch):
    install.install(tmp_path)
    monkeypatch.setitem(CATALOG, "MLI_NEW", dataclasses.replace(CATALOG["MLI_KA"], name="MLI_NEW"))
    assert "Function MLI_NEW(" in package.basic_source()
    (failure,) = [words for holds, words in doctor.run_checks(tmp_path) if not holds and "LibreOffice: " not in words]
    assert "another version of Cryosheet" in failure


@pytest.mark.parametrize("lost", ["our Python", "the script"])
def test_a_broken_link_is_not_available_in_a_cell_and_words_in_a_check(tmp_path, monkeypatch, lost):
    soffice()
    if lost == "our Python":
        monkeypatch.setattr(package.sys, "executable", str(tmp_path / "no-python"))
    install.install(tmp_path)
    if lost == "the script":
        shutil.rmtree(tmp_path / "user" / package.SCRIPT_FOLDER)
    book = openpyxl.Workbook()
    book.active.append(["=MLI_THICKNESS(40,20)", '=CRYO_CHECK("MLI_THICKNESS",40,20)'])
    book.save(tmp_path / "a.xlsx")
    office.run_headless(tmp_path, "--convert-to", "csv", "--outdir", str(tmp_path), str(tmp_path / "a.xlsx"))
    shown = (tmp_path / "a.csv").read_text(errors="replace")
    assert shown.startswith("#N/A,")
    assert "cryosheet addin doctor --calc" in shown


def test_without_libreoffice(tmp_path, monkeypatch):
    monkeypatch.setattr(office, "find_soffice", lambda: None)
    with pytest.raises(InputError, match="LibreOffice was not found"):
        run("install", "--profile", tmp_path)
    assert "FAILED  LibreOffice: not found" in run("doctor", "--profile", tmp_path).output


def test_build_holds_what_install_writes(tmp_path, standard):
    run("install", "--profile", tmp_path)
    run("build", "-o", tmp_path / "calc.zip")
    with zipfile.ZipFile(tmp_path / "calc.zip") as zipped:
        files = {name: zipped.read(name) for name in zipped.namelist()}
    assert b"Function MLI_KA(" in files.pop("Cryosheet.bas")
    user = tmp_path / "user"
    assert files == {path.relative_to(user).as_posix(): path.read_bytes() for path in user.rglob("*.py")}


@pytest.mark.parametrize(
    ("system", "variables", "folder"),
    [
        ("Windows", {"APPDATA": "R"}, Path("R/LibreOffice/4")),
        ("Darwin", {}, Path.home() / "Library/Application Support/LibreOffice/4"),
        ("Linux", {"XDG_CONFIG_HOME": ""}, Path.home() / ".config/libreoffice/4"),
        ("Linux", {"XDG_CONFIG_HOME": "X"}, Path("X/libreoffice/4")),
    ],
)
def test_where_each_system_keeps_the_profile(monkeypatch, system, variables, folder):
    monkeypatch.setattr(office.platform, "system", lambda: system)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert office.default_profile() == folder
