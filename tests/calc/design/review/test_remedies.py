"""What would pass, how much more heat a pass could bear, and the answer that says so."""

import json

import pytest
import tomli_w

from cryosheet.core.cautions import Level
from cryosheet.design import parse_design, solve
from cryosheet.design.problems import Finding
from cryosheet.design.review.findings import ranked_findings
from tests.calc.design.builders import BLANKET, ROOM, path, solved
from tests.calc.design.review.test_verdict_properties import random_tank
from tests.support import example, run_command

PLATE = {"name": "bath", "temperature": 100}


def remedies_of(solution):
    return [(row, remedy) for row, r in enumerate(solution.as_json()["requirements"]) for remedy in r["remedies"]]


@pytest.mark.parametrize("seed", range(8))
def test_each_remedy_alone_makes_its_requirement_pass(seed):
    document = random_tank(seed)
    first = solve(parse_design(document)).verdicts[0]
    document["stage"][1][first.requirement.field] = first.worse_end * (1.15 if first.requirement.is_minimum else 0.85)
    solution = solve(parse_design(document))
    found = remedies_of(solution)
    assert 1 <= len(found) <= 3
    for row, remedy in found:
        assert solve(solution.design.replace({remedy["field"]: remedy["value"]})).verdicts[row].verdict == "pass"
        assert remedy["text"] in solution.answer


def test_the_fewest_layers_that_pass_are_offered():
    # With the density fixed, the LHC blanket's flux goes as 1/(N + 1).
    wrap = path("mli", name="wrap", area=1, blanket="lhc", layers=9, scatter=1)
    heat = solved([ROOM, PLATE], [wrap])["bath.net_heat_W"]
    solution = solved([ROOM, PLATE | {"max_heat": heat * 10 / 30.5}], [wrap])
    assert remedies_of(solution)[0][1] == {"field": "wrap.layers", "value": "30", "text": 'with 30 layers in "wrap"'}
    assert solution.answer.startswith('FAIL: the net heat of "bath" is ')


def test_more_layers_than_fit_the_gap_are_not_offered():
    wrap = path("mli", name="wrap", **BLANKET | {"scatter": 1})
    limited = PLATE | {"max_heat": 0.7 * solved([ROOM, PLATE], [wrap])["bath.net_heat_W"]}
    fields = [
        {r["field"] for _, r in remedies_of(solved([ROOM, limited], [wrap | {"thickness": gap}]))}
        for gap in (0.1, 0.017)
    ]
    assert "wrap.layers" in fields[0] and not fields[1]


def test_a_remedy_keeps_the_tolerance_of_its_field():
    solution = solved([ROOM, PLATE | {"max_heat": 1}], [path("mli", name="wrap", area=1, flux="1.5 W/m2 ± 20%")])
    ((_, remedy),) = remedies_of(solution)
    # The 95th percentile lies 18% above the nominal flux.
    assert remedy["value"] == "0.84 W/m2 (0.672 to 1.008)"


def test_a_remedy_breaks_no_other_requirement():
    """More layers inside the shield would help the bath, but the shield would then run too warm."""
    wraps = [path("mli", "room", "shield", **BLANKET, scatter=1), path("mli", "shield", "bath", **BLANKET, scatter=1)]
    free = solved([ROOM, {"name": "shield"}, PLATE], wraps)
    limited = PLATE | {"max_heat": 0.8 * free["bath.net_heat_W"]}

    def changed_paths(shield):
        found = remedies_of(solved([ROOM, {"name": "shield"} | shield, limited], wraps))
        return {remedy["field"].partition(".")[0] for _, remedy in found}

    assert "mli shield bath" in changed_paths({})
    assert changed_paths({"max_temperature": free["shield.temperature_K"] + 1}) == {"mli room shield"}


def test_where_no_single_change_is_enough_the_largest_loads_are_named():
    loads = [path("fixed", name=name, heat=heat) for name, heat in (("small", 2), ("large", 5), ("middle", 3))]
    answer = solved([PLATE | {"max_heat": 1}], loads).answer
    assert "No single change" in answer and '"large" (50%), "middle" (30%) and "small" (20%)' in answer


def test_a_pass_says_how_much_more_heat_it_could_bear():
    # The 95th percentile of the load is 19.5 W, which leaves 5.55 W.
    solution = solved([PLATE | {"max_heat": 25.05}], [path("fixed", heat="10 to 20")])
    assert "It would still pass with 5.5 W more heat" in solution.answer
    assert not remedies_of(solution)


def test_solve_can_aim_at_a_pass(tmp_path):
    design = tmp_path / "line.toml"
    design.write_text(tomli_w.dumps(example("transfer_line")), encoding="utf-8")
    layers = json.loads(run_command("solve", design, "wrap.layers", "pass", "--json")[1])["fields"]["wrap.layers"][
        "value"
    ]
    line = parse_design(example("transfer_line"))
    verdicts = [solve(line.replace({"wrap.layers": count})).verdicts[0].verdict for count in (layers - 1, layers)]
    assert verdicts == ["at risk", "pass"]


def test_a_tolerance_moves_with_the_value_that_is_solved_for(tmp_path):
    design = tmp_path / "plate.toml"
    document = {"stage": [PLATE | {"max_heat": 10.9}], "path": [path("fixed", name="load", heat="30 ± 10%")]}
    design.write_text(tomli_w.dumps(document), encoding="utf-8")
    found = json.loads(run_command("solve", design, "load.heat", "pass", "--json")[1])
    assert found["fields"]["load.heat"]["value"] == pytest.approx(10, rel=1e-3)
    assert found["requirements"][0]["verdict"] == "pass"


def test_findings_are_merged_and_ranked():
    repeats = [Finding(place, "seams", "No seams.", "Allow for them.") for place in ("a", "b")]
    advice = [Finding("c", f"rule {n}", "Why.", "Cure.") for n in range(5)]
    note, hazard = (
        Finding("d", "data", "Far.", "None.", Level.NOTE),
        Finding("e", "fire", "Hot.", "Vent.", Level.HAZARD),
    )
    main, notes = ranked_findings([note, *repeats, *advice, hazard])
    assert main == [hazard, repeats[0]._replace(place="a, b"), *advice[:3]]
    assert notes == [*advice[3:], note]


def test_a_blanket_with_no_model_or_density_takes_typical_ones_and_a_wider_range():
    def solution(**fields):
        return solved([ROOM, PLATE | {"max_heat": 9}], [path("mli", area=1, layers=30, degradation=2, **fields)])

    assumed, typed = solution(), solution(blanket="dam-glass", layer_density=20)
    assert assumed["bath.net_heat_W"] == pytest.approx(typed["bath.net_heat_W"])
    assert [finding.rule for finding in assumed.findings] == ["typical-value"]
    assert assumed.verdicts[0].p95 > 1.1 * typed.verdicts[0].p95


def test_the_answer_names_a_hazard_even_in_a_pass():
    leg = path("support", name="leg", material="ss304", diameter="5 mm", length=1, carried_mass=500)
    answer = solved([ROOM, PLATE | {"max_heat": 50}], [leg]).answer
    assert answer.startswith("PASS") and 'HAZARD, path "leg"' in answer


def test_a_supply_is_helped_by_less_heat_into_the_bath_that_it_feeds():
    tank = {"name": "tank", "fluid": "LN2", "volume": 100, "min_hold_time": 20}
    loads = [path("fixed", cold="tank", name="own", heat=1), path("fixed", name="freezer", heat=10)]
    solution = solved([tank, {"name": "bath", "fluid": "LN2", "fed_by": "tank"}], loads)
    # 1 W boils off 0.538 L/day, so 100 L last 20 days under 9.29 W.
    assert remedies_of(solution)[0][1] == {
        "field": "freezer.heat",
        "value": "8.2 W",
        "text": 'with a load of 8.2 W for "freezer"',
    }
