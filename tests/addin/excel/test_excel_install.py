"""install, uninstall, doctor and build, with temporary folders for Windows' own."""

import dataclasses
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from pyopenvba import ExcelFile

from cryosheet import InputError
from cryosheet.functions import CATALOG
from cryosheet_addin.commands.addin import addin
from cryosheet_addin.excel import doctor, places, xlam
from cryosheet_addin.excel.install import Computer
from cryosheet_addin.excel.interpreter import Interpreter, dll_names
from tests.support import ROOT

_SERVER_ON_FAKE_WINDOWS = f"""
import runpy, sys
sys.path.append({str(ROOT)!r})
from tests.addin.excel.fake_windows import fake_windows
module = sys.argv.index("-m") + 1
name, sys.argv[1:] = sys.argv[module], sys.argv[module + 1:]
with fake_windows():
    runpy.run_module(name, run_name="__main__")
"""


def run(*arguments):
    return CliRunner().invoke(addin, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def computer(tmp_path, monkeypatch):
    """Off Windows, its pythonw.exe is a script that runs this Python with pywin32 stubbed."""
    python = tmp_path / "Zoë's env" / "Scripts" / "pythonw.exe"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, "-c", _SERVER_ON_FAKE_WINDOWS])} "$@"\n')
    python.chmod(0o755)
    running = Interpreter.running()
    for name in dll_names():
        (python.parents[1] / name).write_bytes(Path(running.dll_folder, name).read_bytes() if os.name == "nt" else b"")
    interpreter = Interpreter(running.python if os.name == "nt" else str(python), str(python.parents[1]))
    made = Computer(True, tmp_path / "Roaming", interpreter)
    monkeypatch.setattr(Computer, "local", lambda: made)
    return made


def with_python(computer, python):
    return dataclasses.replace(computer, interpreter=dataclasses.replace(computer.interpreter, python=str(python)))


def failures(computer):
    return [words for holds, words in doctor.run_checks(computer) if not holds]


def test_install_doctor_and_uninstall(computer, tmp_path):
    folder = tmp_path / "Roaming" / "Microsoft" / "Excel" / "XLSTART"
    assert "Restart Excel" in run("install").output
    assert [path.name for path in folder.iterdir()] == ["Cryosheet.xlam"]
    checked = run("doctor")
    assert (checked.exit_code, checked.output.count("ok      ")) == (0, 4), checked.output

    (folder / "PERSONAL.XLSB").touch()
    assert "is removed" in run("uninstall").output
    assert [path.name for path in folder.iterdir()] == ["PERSONAL.XLSB"]
    assert "was not installed" in run("uninstall").output
    holds, words = doctor.check_addin_file(computer)
    assert not holds and "is missing. Close Excel and run: cryosheet addin install" in words


def test_doctor_names_each_broken_link(computer, tmp_path):
    run("install")
    Path(computer.interpreter.dll_folder, dll_names()[0]).unlink()
    python, dll, file = failures(with_python(computer, tmp_path / "gone.exe"))
    assert "does not start" in python
    assert f"lacks {dll_names()[0]}. Run: python -m pip install" in dll
    assert "built for another Python" in file


@pytest.mark.parametrize(("module", "words"), [("win32api", "--no-deps pywin32"), ("openpyxl", "openpyxl")])
def test_doctor_notices_a_library_that_the_cells_or_the_ribbon_need(computer, monkeypatch, module, words):
    stubbed = "from tests.addin.excel.fake_windows import fake_windows; (held := fake_windows()).__enter__()"
    code = (
        f"import sys; sys.path.append({str(ROOT)!r}); {stubbed if module == 'openpyxl' else 'pass'}; "
        f"sys.modules[{module!r}] = None; from cryosheet_addin.excel import server; server.main('--check')"
    )
    monkeypatch.setattr(doctor, "SERVER_ARGUMENTS", ("-c", code))
    monkeypatch.setattr(doctor, "_through_dll", lambda _: {"failure": "Python process exited."})
    (holds, said), (dll_holds, _) = doctor.check_python(with_python(computer, sys.executable))
    assert (holds, words in said, dll_holds) == (False, True, True), said


@pytest.mark.parametrize("ending", ["raise ImportError('numpy cannot load')", "raise SystemExit(3)", "serve = print"])
def test_the_server_never_runs_the_exit_hook_of_xlwings(tmp_path, ending):
    """The real hook kills every Excel that has no workbook window. This stand-in for xlwings leaves a file."""
    (tmp_path / "xlwings").mkdir()
    (tmp_path / "xlwings" / "com_server.py").write_text("class XLPython: pass")
    hook = "import atexit\nopen('imported', 'w')\natexit.register(lambda: open('hook ran', 'w'))\n"
    (tmp_path / "xlwings" / "__init__.py").write_text(hook + ending)
    code = "import sys; sys.path.insert(0, '.'); from cryosheet_addin.excel import server; server.main('id')"
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, input="")
    assert (tmp_path / "imported").exists() and not (tmp_path / "hook ran").exists()
    assert (done.returncode == 0) == ("raise" not in ending) and ("numpy" in done.stderr) == ("numpy" in ending)


def test_a_file_is_out_of_date_when_damaged_or_when_the_catalog_has_changed(computer, monkeypatch):
    run("install")
    assert xlam.is_current(computer.addin, computer.interpreter)
    with monkeypatch.context() as patch:
        patch.setitem(CATALOG, "MLI_NEW", dataclasses.replace(CATALOG["MLI_KA"], name="MLI_NEW"))
        assert not xlam.is_current(computer.addin, computer.interpreter)
    computer.addin.write_bytes(computer.addin.read_bytes()[:5000])
    assert not xlam.is_current(computer.addin, computer.interpreter)


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_an_addin_that_excel_has_locked_stays_whole(computer, monkeypatch, command):
    def locked(*_, **__):
        raise PermissionError(13, "The file is being used by another process")

    run("install")
    monkeypatch.setattr(Path, "replace" if command == "install" else "unlink", locked)
    with pytest.raises(InputError, match="Excel"):
        run(command)
    monkeypatch.undo()
    assert xlam.is_current(computer.addin, computer.interpreter)


def test_without_excel_install_says_what_to_use(computer, monkeypatch):
    monkeypatch.setattr(Computer, "local", lambda: dataclasses.replace(computer, has_excel=False))
    with pytest.raises(InputError, match=r"(?s)install --calc.*addin embed"):
        run("install")
    assert not computer.app_data.exists()
    assert run("doctor").exit_code == 1


@pytest.mark.parametrize("part", ["python", "package"])
def test_a_path_outside_the_code_page_is_refused(computer, monkeypatch, tmp_path, part):
    monkeypatch.setattr(places, "CODE_PAGE", "cp1252")
    computer = with_python(computer, "C:\\Zoë\\pythonw.exe")
    if part == "python":
        computer = with_python(computer, "C:\\王\\pythonw.exe")
    else:
        computer = dataclasses.replace(computer, package_folder="C:\\王\\site-packages")
    monkeypatch.setattr(Computer, "local", lambda: computer)
    for command in (["install"], ["build", "-o", tmp_path / "a.xlam"]):
        with pytest.raises(InputError, match=r"王.* code page"):
            run(*command)
    assert "code page" in failures(computer)[0]
    assert not list(tmp_path.rglob("*.xlam"))


def test_this_computer_uses_its_application_data_and_the_windowless_python(tmp_path, monkeypatch):
    (tmp_path / "pythonw.exe").touch()
    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python.exe"))
    monkeypatch.setattr(places, "fits_code_page", lambda _: True)
    computer = Computer.local()
    assert computer.addin == tmp_path / "Microsoft" / "Excel" / "XLSTART" / "Cryosheet.xlam"
    assert computer.interpreter.python == str(tmp_path / "pythonw.exe")


def test_build_for_another_computer(tmp_path):
    run("build", "-o", tmp_path / "a.xlam", "--python", "D:/tools/pythonw.exe")
    with ExcelFile(tmp_path / "a.xlam") as built:
        assert '"D:\\tools\\pythonw.exe"' in built.get_module("CryosheetSettings")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-o", "a.xlsx"], "must end in .xlam"),
        (["-o", "a.xlam", "--python", "python.exe"], "full Windows path"),
        (["-o", "a.xlam", "--python", "C:\\$(x)\\python.exe"], "cannot start"),
    ],
)
def test_build_refuses(tmp_path, monkeypatch, options, words):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=words):
        run("build", *options)
    assert not list(tmp_path.iterdir())


def test_commands_never_import_xlwings_and_load_nothing_heavy_until_run(tmp_path):
    code = (
        "import sys; from cryosheet_addin.commands.addin import addin\n"
        "print(sorted({'pyopenvba', 'openpyxl'} & set(sys.modules)))\n"
        "addin(['build', '-o', 'a.xlam'], standalone_mode=False)\n"
        "import cryosheet_addin.excel.doctor; print('xlwings' in sys.modules)"
    )
    lines = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=tmp_path).splitlines()
    assert (lines[0], lines[-1]) == ("[]", "False")
