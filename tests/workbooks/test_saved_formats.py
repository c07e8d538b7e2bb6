"""Files that users saved with a release open whole in every later one. Never regenerate those in saved/."""

import tomllib
from pathlib import Path

import pytest

from cryosheet.design import solve
from cryosheet.design.fingerprint import fingerprint
from cryosheet.design.formats import FORMAT_VERSION
from cryosheet_workbooks.designs import load_design

SAVED = Path(__file__).with_name("saved")


def test_every_format_has_its_files():
    assert {folder.name for folder in SAVED.iterdir()} == {f"format_{n}" for n in range(1, FORMAT_VERSION + 1)}


@pytest.mark.parametrize("workbook", sorted(SAVED.glob("*/*.xlsx")), ids=lambda path: path.name)
def test_a_saved_workbook_says_all_that_its_toml_says(workbook):
    toml = workbook.with_suffix(".toml")
    design = load_design(workbook)
    assert fingerprint(design) == fingerprint(load_design(toml))
    assert list(solve(design).budget.paths) == [path["name"] for path in tomllib.loads(toml.read_text("utf-8"))["path"]]


def test_a_saved_report_still_gives_its_result():
    stages = solve(load_design(SAVED / "format_1" / "storage_dewar_report.xlsx")).budget.stages
    assert stages["helium"]["boiloff_L_per_day"] == pytest.approx(4.630, rel=1e-3)
