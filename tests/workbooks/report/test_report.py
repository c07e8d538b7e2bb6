"""Reports: what they hold, and that LibreOffice works their formulas to the same values as Python."""

import re
import zipfile
from contextlib import closing

import openpyxl
import pytest
import tomli_w

from cryosheet.design import parse_design, solve
from cryosheet.design.fingerprint import fingerprint
from cryosheet.functions import CATALOG
from cryosheet_workbooks import jobs, shipped
from cryosheet_workbooks.designs import load_design
from tests.support import example, recalculate, validation_errors
from tests.workbooks.inspection import (
    about,
    assert_recalculates_to_its_cached_values,
    edited,
    formula_values,
    in_excels_model,
    named,
    texts,
)

EXAMPLES = shipped.example_designs()
EDITS = {
    "closed forms": (
        "helium_vessel",
        {("room", "temperature"): (35, "°C"), ("inner MLI", "emissivity"): 0.03, ("outer MLI", "outer_radius"): 2.2},
    ),
    "tables": (
        "nitrogen_sphere",
        {("room", "temperature"): 271.3, ("nitrogen", "pressure"): (3.3, "barg"), ("legs", "wall"): (0.25, "in")},
    ),
    "gas": (
        "shielded_test_cryostat",
        {("helium", "pressure"): (0.4, "bar"), ("outer vacuum", "pressure"): 5e-5, ("neck", "intercept_at"): 0.4},
    ),
    "solver": ("storage_dewar", {("outer blanket", "layers"): 60}),
    "choice": ("nitrogen_sphere", {("legs", "material"): "ss304"}),
    "blank": ("nitrogen_sphere", {("legs", "length"): None}),
    "inside out": ("shielded_test_cryostat", {("helium gap", "outer_radius"): 100}),
    "out of range": ("helium_vessel", {("inner MLI", "emissivity"): 5}),
    "off the table": ("nitrogen_sphere", {("room", "temperature"): 400}),
    "off a model's range": ("shielded_test_cryostat", {("room", "temperature"): (120, "K")}),
    "unit's case": ("nitrogen_sphere", {("nitrogen", "pressure"): (1, "mPa")}),
}


def hostile_document():
    document = example("storage_dewar")
    renamed = {"room": "=1+1", "shield": "R2", "helium": "'] \"<氦>&_x000D_"}
    for table in document["stage"] + document["path"]:
        table |= {key: renamed[value] for key, value in table.items() if value in renamed}
    document["path"][0]["name"], document["path"][1]["name"], document["path"][2]["name"] = "@SUM(1)", "-2", "#N/A"
    document["stage"][2]["max_boiloff"] = 3
    return document | {"name": "=HYPERLINK(1)", "author": "+1 &F", "revision": 1.10}


@pytest.fixture(scope="module")
def others(tmp_path_factory):
    """Reports in US units, with hostile names, and of designs at the edges."""
    folder = tmp_path_factory.mktemp("others")
    idle = {"name": "idle", "kind": "fixed", "cold": "bath", "heat": 0}
    bath = {"name": "bath", "fluid": "LNG", "volume": 5, "min_hold_time": 1, "fill": 0.5, "relief_pressure": 2e5}
    foam = example("nitrogen_sphere")
    foam["path"][0] |= {"material": "pu_foam_32_freon", "film": 5}
    foam["path"][1]["material"] = [[50, 0.3], [150, 0.5], [320, 0.9]]
    del foam["path"][0]["k"]
    documents = {"hostile": hostile_document(), "idle": {"stage": [bath], "path": [idle]}, "foam": foam}
    written = {"us": jobs.report(EXAMPLES["shielded_test_cryostat"], folder / "us.xlsx", us_units=True).path}
    for name, document in documents.items():
        (folder / f"{name}.toml").write_text(tomli_w.dumps(document), encoding="utf-8")
        written[name] = jobs.report(folder / f"{name}.toml", folder / f"{name}.xlsx").path
    return written


@pytest.fixture(scope="module")
def recalculated(reports, others, tmp_path_factory):
    folder = tmp_path_factory.mktemp("edits")
    edits = {
        edit: edited(reports[name], folder / f"edit {n}.xlsx", changes)
        for n, (edit, (name, changes)) in enumerate(EDITS.items())
    }
    files = reports | others | edits
    return dict(zip(files, recalculate(list(files.values()), folder / "recalculated"), strict=True))


def summary_rows(path):
    with closing(openpyxl.load_workbook(path, data_only=True, read_only=True)) as book:
        return [[value for value in row if value is not None] for row in book["Summary"].values if any(row)]


def status(path):
    return summary_rows(path)[2][0]


def test_each_report_recalculates_to_its_cached_values(reports, others, recalculated):
    for name, path in (reports | others).items():
        assert_recalculates_to_its_cached_values(path, recalculated[name])
        assert status(recalculated[name]).startswith("Up to date")


def test_a_second_engine_gives_the_same_values_and_shows_no_at_sign(reports):
    cached, found = formula_values(reports["hydrogen_tank"]), in_excels_model(reports["hydrogen_tank"])
    assert {place: (found[place], v) for place, v in cached.items() if found[place] != about(v, 1e-9)} == {}


def test_each_report_passes_the_validator(reports, others):
    assert {name: validation_errors(path) for name, path in (reports | others).items()} == {
        n: [] for n in reports | others
    }


@pytest.mark.parametrize(("edit", "within"), [("closed forms", 1e-9), ("tables", 1e-3), ("gas", 1e-3)])
def test_after_an_edit_the_formulas_give_what_python_gives(recalculated, reports, edit, within):
    before, after = (solve(load_design(path)).budget for path in (reports[EDITS[edit][0]], recalculated[edit]))
    book = openpyxl.load_workbook(recalculated[edit], data_only=True)
    expected = {f"{name} heat": legs[0].flow.heat for name, legs in after.legs.items() if len(legs) == 1}
    for name, figures in after.stages.items():
        if "boiloff_L_per_day" in figures:
            expected[f"{name} boil off"] = figures["boiloff_L_per_day"]
            assert figures["boiloff_L_per_day"] != pytest.approx(before.stages[name]["boiloff_L_per_day"], rel=3e-3)
    found = {name: named(book, name.lower().replace(" ", "_")).value for name in expected}
    assert found == pytest.approx(expected, rel=within)
    assert status(recalculated[edit]).startswith("Edited")


@pytest.mark.parametrize("edit", list(EDITS)[3:])
def test_an_edit_that_the_formulas_cannot_follow_is_shown_plainly(recalculated, edit):
    assert status(recalculated[edit]).startswith("STALE" if edit in ("solver", "choice", "unit's case") else "INVALID")
    assert not any(row[-1] == "PASS" for row in summary_rows(recalculated[edit]))


def test_the_summary_has_the_answer_and_the_verdicts(reports, others):
    rows = summary_rows(reports["storage_dewar"])
    assert fingerprint(load_design(EXAMPLES["storage_dewar"])) in rows[1][0]
    helium = next(row for row in rows if row[0] == "helium")
    assert helium[1:] == pytest.approx([4.224, 0.1374, 4.630, 1.852, 54.0], rel=1e-3)
    verdict = next(row for row in summary_rows(others["hostile"]) if row[-1] in ("PASS", "FAIL"))
    assert verdict[1:4] + verdict[6:] == [about(v, 1e-3) for v in (3, 4.63, 1 - 4.63 / 3, "under 1%", "FAIL")]


def test_us_units_change_only_the_display(reports, others):
    si, us = (
        next(row for row in summary_rows(path) if row[0] == "helium")
        for path in (reports["shielded_test_cryostat"], others["us"])
    )
    assert us[1:4] == pytest.approx([si[1] * 1.8 - 459.67, si[2] * 3.412142, si[3] / 3.785412])


def test_a_report_has_its_charts_and_needs_no_macro_add_in_or_lambda(reports):
    with zipfile.ZipFile(reports["lab_helium_dewar"]) as archive:
        charts = " ".join(archive.read(name).decode() for name in archive.namelist() if "charts/chart" in name)
        assert not [name for name in archive.namelist() if "vba" in name or "external" in name]
    for title in (
        "by path and mode",
        "Temperatures through",
        "vacuum pressure",
        "against layers",
        "matters most",
        "band",
    ):
        assert title in charts
    for path in reports.values():
        formulas = [cell.value for cell in texts(openpyxl.load_workbook(path)) if cell.data_type == "f"]
        called = {name for formula in formulas for name in re.findall(r"([\w.]+)\(", re.sub('"[^"]*"', "", formula))}
        assert not called & set(CATALOG) and {name for name in called if "_xl" in name} == {"_xlfn.SHEET"}
        assert max(map(len, formulas)) < 700


def test_no_sheet_shows_noise(reports):
    book = openpyxl.load_workbook(reports["lab_helium_dewar"], data_only=True, read_only=True)
    numbers = [abs(v) for sheet in book for row in sheet.values for v in row if isinstance(v, float) and v]
    assert min(numbers) > 1e-21 and 5.39e-10 in numbers
    # Its own MLI model is the most optimistic, so that input's low end is the nominal result.
    assert next(row[1] for row in book["Chart data"].values if row and row[0] == "the MLI models") == 0


def test_users_text_stays_text(others):
    document = hostile_document()
    names = {document["name"], *(table["name"] for table in document["stage"][:2] + document["path"][:3])}
    holding = [cell for cell in texts(openpyxl.load_workbook(others["hostile"])) if cell.value in names]
    assert {cell.value for cell in holding} == names
    assert {cell.data_type for cell in holding} == {"s"}


def test_a_report_is_valid_input_with_the_same_hash(reports, others):
    for name, path in reports.items():
        assert fingerprint(load_design(path)) == fingerprint(load_design(EXAMPLES[name])), name
    assert fingerprint(load_design(others["us"])) == fingerprint(load_design(EXAMPLES["shielded_test_cryostat"]))
    assert fingerprint(load_design(others["hostile"])) == fingerprint(parse_design(hostile_document()))
    assert fingerprint(load_design(others["foam"])) == fingerprint(load_design(others["foam"].with_suffix(".toml")))


def test_the_same_design_gives_the_same_bytes(reports, tmp_path):
    again = jobs.report(EXAMPLES["transfer_line"], tmp_path / "again.xlsx").path
    assert again.read_bytes() == reports["transfer_line"].read_bytes()
