"""What changed between two revisions, and what each change brought."""

import copy
import json

import openpyxl
import pytest
import tomli_w

from cryosheet.design import parse_design, solve
from cryosheet.design.revisions.comparison import Comparison
from tests.calc.design.builders import ROOM, linear, path
from tests.support import example, run_command, validation_errors

PLATE = {"name": "bath", "temperature": 100, "max_heat": 5}
SLAB = {"stage": [ROOM, PLATE], "path": [linear("room", "bath", 0.01) | {"name": "foam"}]}


def revised(document, **changes):
    """Each change is section_item_field, and None takes the field out."""
    document = copy.deepcopy(document)
    for place, value in changes.items():
        section, item, field = place.split("_", 2)
        table = document[section][int(item)]
        table.pop(field) if value is None else table.update({field: value})
    return document


def compared(old, new):
    return Comparison(solve(parse_design(old)), solve(parse_design(new))).as_json()


def effects(found):
    return {change["input"]: change["effect"] for change in found["inputs"]}


def test_other_units_defaults_and_order_are_no_change():
    new = revised(SLAB, stage_0_temperature="26.85 C", path_0_k="10 mW/mK", path_0_degradation=1)
    found = compared(SLAB, new | {"stage": new["stage"][::-1]})
    assert (found["inputs"], found["results"], found["verdicts"]) == ([], [], [])


def test_two_changes_share_their_product_equally():
    # 2 W becomes 2 × 2 × 3 W. Doubling brings 2 W if it comes first and 6 W if last; trebling 4 W or 8 W.
    found = compared(SLAB, revised(SLAB, path_0_k=0.02, path_0_area=3))
    assert effects(found) == pytest.approx({"foam.area": 6, "foam.k": 4})
    assert (found["main_result"]["old"], found["main_result"]["new"]) == pytest.approx((2, 12))
    assert found["verdicts"] == [{"stage": "bath", "requirement": "max_heat", "old": "pass", "new": "fail"}]


def test_a_part_that_is_added_and_a_tolerance_that_changes():
    new = revised(SLAB, path_0_k="0.01 ± 10%")
    new["path"].append(path("fixed", name="heater", heat=1.5))
    assert effects(compared(SLAB, new)) == pytest.approx({"path heater": 1.5, "foam.k": 0})
    assert effects(compared(new, SLAB)) == pytest.approx({"path heater": -1.5, "foam.k": 0})


def test_changes_that_only_make_sense_together_have_one_effect():
    found = compared(SLAB, revised(SLAB, path_0_k=None, path_0_material="perlite", stage_0_temperature=300.0))
    first, second = found["inputs"]
    assert (first["effect"], second["effect"]) == (pytest.approx((0.026 - 0.01) * 200), None)
    assert (first["with"], second["with"]) == ([second["input"]], [first["input"]])


def test_a_new_finding_has_the_same_json_as_in_a_report():
    new = revised(SLAB, path_0_area=None, path_0_shape="vessel", path_0_inner_radius=0.5, path_0_length=1)
    found = compared(SLAB, new)["findings"]["new"]
    assert found and all(finding in solve(parse_design(new)).as_json()["findings"] for finding in found)


def test_a_renamed_stage_changes_no_result():
    found = compared(SLAB, revised(SLAB, stage_1_name="plate", path_0_cold="plate"))
    assert [(c["input"], c["old"], c["new"]) for c in found["inputs"]] == [("plate.name", "bath", "plate")]
    assert found["results"] == []


def test_the_effects_add_up_between_quite_different_designs():
    found = compared(example("storage_dewar"), example("helium_vessel"))
    assert sum(filter(None, effects(found).values())) == pytest.approx(1.079 - 4.630, abs=2e-3)


def test_the_command_compares_across_formats_and_writes_a_workbook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run_command("new", "storage_dewar", "-o", "old.xlsx", "--units", "us")[0] == 0
    (tmp_path / "same.toml").write_text(tomli_w.dumps(example("storage_dewar")), encoding="utf-8")
    assert run_command("compare", "old.xlsx", "same.toml")[1] == "Nothing has changed.\n"
    new = revised(example("storage_dewar"), path_0_layers=60, path_4_heat="20 mW", path_4_name="=probe")
    (tmp_path / "new.toml").write_text(tomli_w.dumps(new), encoding="utf-8")
    status, printed, _ = run_command("compare", "old.xlsx", "new.toml", "-o", "changes.xlsx")
    assert status == 0 and printed.startswith("Boil-off of helium goes from 4.630 L/day to")
    found = json.loads(run_command("compare", "old.xlsx", "new.toml", "--json")[1])
    sheet = openpyxl.load_workbook("changes.xlsx")["Comparison"]
    row = next(row for row in sheet.iter_rows(values_only=True) if row[0] == "outer blanket.layers")
    assert row[1:] == ("40", "60", pytest.approx(effects(found)["outer blanket.layers"]))
    assert len(sheet._charts) == 1 and validation_errors(tmp_path / "changes.xlsx") == []
    assert "input is never overwritten" in run_command("compare", "old.xlsx", "new.toml", "-o", "old.xlsx")[2]
