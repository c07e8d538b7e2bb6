"""The command line: what it prints, and its exit status."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from cryosheet import __version__
from cryosheet.functions import CATALOG
from cryosheet_workbooks import shipped
from tests.support import run_command


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(shipped.EXAMPLES / "storage_dewar.toml", "dewar.toml")
    return tmp_path


@pytest.mark.parametrize("cold", ["77", "-196.15 C", "t_cold=-196.15C"])
def test_eval_prints_the_bare_result(cold):
    arguments = [294, cold, 24, 0.05, 0.0851] if "=" not in cold else [294, "", 24, 0.05, 0.0851, cold]
    status, printed, said = run_command("eval", "mli_ka", *arguments)
    assert (status, float(printed), said) == (0, pytest.approx(5.62e-5, rel=1e-3), "")


def test_eval_keeps_warnings_off_the_result():
    _, printed, said = run_command("eval", "FLUID_PROP", "LNG", "boiling point")
    assert float(printed) == pytest.approx(111.67, rel=1e-4) and said.startswith("warning: LNG")
    _, printed, said = run_command("eval", "--json", "BOILOFF_LPD", 1, "LNG")
    assert (json.loads(printed)["unit"], len(json.loads(printed)["warnings"]), said) == ("L/day", 1, "")


def test_version_and_functions():
    assert run_command("--version")[:2] == (0, f"cryosheet {__version__}\n")
    assert [line.split()[0] for line in run_command("functions")[1].splitlines()] == list(CATALOG)
    assert all(name in run_command("functions", name.lower())[1] for name in CATALOG)


def test_report_prints_a_budget_or_only_json(folder):
    status, printed, _ = run_command("report", "dewar.toml")
    assert status == 0 and "76.76" in printed and (folder / "dewar_report.xlsx").exists()
    found = json.loads(run_command("report", "dewar_report.xlsx", "--json", "--units", "us")[1])
    assert found["stages"]["helium"]["boiloff_L_per_day"] == pytest.approx(4.63, rel=1e-3)
    assert (found["paths"]["inner gap"]["heat_W"], found["warnings"]) == (pytest.approx(0.0516, rel=1e-3), [])


def test_design_help():
    solved = json.loads(run_command("solve", "dewar.toml", "level probe.heat", "5 L/day", "--json")[1])
    assert solved["stages"]["helium"]["boiloff_L_per_day"] == pytest.approx(5)
    best = json.loads(
        run_command("optimise", "dewar.toml", "upper neck.length", "--against", "lower neck.length", "--json")[1]
    )
    assert sum(field["value"] for field in best["fields"].values()) == pytest.approx(0.5)
    status, printed, _ = run_command("sweep", "dewar.toml", "inner gap.outer_radius", "360 mm", "440 mm", "--points", 2)
    assert status == 1 and "must be greater" in printed and printed.endswith("0.44\t4.630\n")


def test_a_batch_with_a_failed_case_exits_1(folder):
    (folder / "cases.csv").write_text("case,outer blanket.layers\ngood,30\nbad,-1\n")
    status, printed, said = run_command("batch", "dewar.toml", "cases.csv", "-o", "out", "--summary-only")
    assert (status, printed[:6]) == (1, "1 of 2") and 'bad: path "outer blanket": layers' in said


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("eval MLI_KB 1", "Did you mean MLI_KA"),
        ("eval MLI_KA 294 77", "layer_density: is blank or missing"),
        ("eval MLI_KA 294 -5 24 0.05 0.1", "t_cold: -5 is outside"),
        ("eval MLI_THICKNESS 1 2 3", "too many"),
        ("eval MLI_THICKNESS 1 2 --jsn", "not an option"),
        ("report missing.toml", "no such file"),
        ("report .", "is a folder"),
        ("report dewar.toml -o dewar.toml", "never overwritten"),
        ("report dewar.toml -o out.pdf", "must end in .xlsx"),
        ("report dewar.toml -o dewar.toml/out.xlsx", "is a file, not a folder"),
        ("new storage_dewr", "Did you mean storage_dewar"),
        ("batch dewar.toml -o out", "is not a folder"),
        ("solve dewar.toml helium.volume 3", "give it a unit"),
        ("optimise dewar.toml room.temperature", "lowest and highest"),
        ("sweep dewar.toml shield.temprature 1 2", "is not a field"),
    ],
)
def test_bad_input_gets_one_message_and_exit_2(arguments, words, folder):
    status, printed, said = run_command(*arguments.split())
    assert (status, printed, said.count("\n")) == (2, "", 1) and words in said
    assert [path.name for path in folder.iterdir()] == ["dewar.toml"]


@pytest.mark.parametrize(
    "arguments",
    [
        ("size", "--fluid", "LN2", "--volume", "500 L", "--max-loss", "1 /day"),
        ("solve", "dewar.toml", "level probe.heat", "1.5 /day"),
        ("sweep", "dewar.toml", "helium.max_boiloff_percent", "0.5/day", 2),
        ("eval", "BOILOFF_PCT_HEAT", "percent_per_day=1.5  per day", "fluid=LN2"),
        ("eval", "CRYO_SOLVE", "boiloff_pct", "heat", "1.5 /day", "", "LN2", 100),
    ],
)
def test_a_percent_sign_that_a_windows_script_dropped_is_noticed(arguments):
    status, printed, said = run_command(*arguments)
    assert (status, printed) == (2, "") and '"1 %%/day"' in said


def test_a_rate_that_needs_no_percent_sign_is_accepted():
    assert float(run_command("eval", "CRYO_CONVERT", "48 /day", "1/hr")[1]) == pytest.approx(2)
    boiling_away = 0.015 * 0.1 * 806.1 * 199.2e3 / 86400  # 1.5% a day of 0.1 m³ of liquid nitrogen, in W
    printed = run_command("eval", "BOILOFF_PCT_HEAT", "1.5 %/day", "LN2", "1/10 m3")[1]
    assert float(printed) == pytest.approx(boiling_away, rel=2e-3)


def test_a_terminal_that_lacks_unit_symbols():
    command = [sys.executable, "-m", "cryosheet_addin", "functions", "MLI_KA"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp437"})
    assert (done.returncode, done.stderr) == (0, b"") and b"Apparent conductivity" in done.stdout


def test_a_target_in_kelvin_is_the_coldest_stage_s():
    fridge = shipped.EXAMPLES / "dilution_refrigerator.toml"
    solved = json.loads(run_command("solve", fridge, "experiment.heat", "25 mK", "--json")[1])
    assert solved["stages"]["mixing chamber"]["temperature_K"] == pytest.approx(0.025)


@pytest.mark.filterwarnings("error")
def test_a_report_gives_a_fluid_s_warning_only_as_a_finding(folder):
    stage = '[[stage]]\nname = "bath"\nfluid = "normal-hydrogen"\n'
    (folder / "h2.toml").write_text(stage + '[[path]]\nname = "load"\nkind = "fixed"\ncold = "bath"\nheat = 1\n')
    status, printed, said = run_command("report", "h2.toml")
    assert (status, said) == (0, "") and "converts to para" in printed
