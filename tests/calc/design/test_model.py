"""A design as Python users hold it: fixed, replaceable, printable and picklable."""

import pickle

import numpy as np
import pytest

from cryosheet.design import parse_design, solve
from cryosheet.design.parts.results import BETTER, RESULTS, Better
from cryosheet.design.parts.sections import PART_TYPES
from cryosheet.errors import InputError
from cryosheet_workbooks import jobs, shipped
from cryosheet_workbooks.designs import load_design
from tests.support import example

LOSS = "helium.boiloff_L_per_day"
KINDS = [kind for kinds in PART_TYPES.values() for kind in kinds]


def dewar():
    return load_design(shipped.example_designs()["storage_dewar"])


def test_no_change_to_a_part_reaches_a_fresh_reading():
    before = solve(dewar())[LOSS]
    for path in dewar().paths:
        with pytest.raises(AttributeError, match=r"design\.replace"):
            path.length = 0.01
        with pytest.raises(AttributeError):
            del path.name
        with pytest.raises(TypeError):
            path.values["length"] = 0.01
    assert solve(dewar())[LOSS] == pytest.approx(before)


def test_a_list_in_a_part_cannot_be_altered():
    paths = parse_design(example("dilution_refrigerator")).paths
    places = next(path.intercepts_at for path in paths if path.given("intercepts_at"))
    with pytest.raises(ValueError, match="read-only"):
        places[0] = 0.5


def test_replace_is_the_same_as_typing():
    document, design = example("storage_dewar"), dewar()
    document["stage"][0]["temperature"] = "280 K"
    assert solve(design.replace({"room.temperature": "280 K"}))[LOSS] == pytest.approx(
        solve(parse_design(document))[LOSS]
    )
    assert design.stages["room"].temperature != 280
    with pytest.raises(InputError, match="temperature"):
        design.replace({"room.temperature": "3 kg"})
    with pytest.raises(InputError, match="Did you mean room"):
        design.replace({"rom.temperature": 280})


def test_replace_adds_and_removes_fields():
    limited = dewar().replace({"helium.max_heat": "1 mW"})
    assert solve(limited).verdicts[0].verdict == "fail"
    assert not limited.replace({"helium.max_heat": None}).stages["helium"].given("max_heat")


@pytest.mark.parametrize("name", shipped.example_designs())
def test_a_solution_survives_pickling(name):
    solution = solve(load_design(shipped.example_designs()[name]))
    copy = pickle.loads(pickle.dumps(solution))
    assert copy.results == pytest.approx(solution.results, rel=1e-6, abs=1e-12)
    assert max(len(repr(each)) for each in (copy, copy.design, copy.design.paths[0])) < 160


def test_a_pickled_design_keeps_its_cells_and_its_varied_values(tmp_path):
    jobs.new_design("storage_dewar", tmp_path / "dewar.xlsx")
    design = load_design(tmp_path / "dewar.xlsx")
    room = design.address("room.temperature")
    copy = pickle.loads(pickle.dumps(design.with_values({room: 280.0})))
    assert (copy.value(room), copy.locate(room)) == (280, design.locate(room))
    assert "!" in copy.locate(room)


def test_each_result_and_requirement_declares_its_direction():
    assert BETTER.keys() == RESULTS.keys()
    assert (BETTER["life_days"], BETTER["capacity_W"], BETTER["heat_W"]) == (Better.MORE, Better.MORE, Better.LESS)
    assert {limit.key for kind in KINDS for limit in kind.limits.values()} <= RESULTS.keys()


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind.roles], ids=lambda kind: kind.__name__)
def test_a_kind_has_every_member_of_its_roles(kind):
    members = {name for role in kind.roles for name in (*vars(role), *role.__annotations__) if name[0] != "_"}
    assert members - set(dir(kind)) - set(kind.specs()) == set()


@pytest.mark.parametrize("table_type", [list, np.array])
def test_a_design_keeps_no_table_of_its_caller(table_type):
    table = table_type([[50.0, 1.0], [400.0, 1.0]])
    link = {"name": "link", "kind": "conductance", "hot": "warm", "cold": "cold", "conductance": table}
    stages = [{"name": "warm", "temperature": 300}, {"name": "cold", "temperature": 100}]
    design = parse_design({"stage": stages, "path": [link]})
    table[0][1] = 5.0
    for same in (design, design.replace({}), pickle.loads(pickle.dumps(design))):
        assert solve(same)["link.heat_W"] == pytest.approx(1 * (300 - 100))


def test_the_property_data_that_designs_share_cannot_be_written_to():
    cooler = parse_design(example("pulse_tube_cryostat")).parts["cooler"][0].machine
    latent_heat = dewar().stages["helium"].fluid.latent_heat
    for array in (cooler.loads, cooler.temperatures, latent_heat.x, latent_heat.y, latent_heat.power):
        with pytest.raises(ValueError, match="read-only"):
            array *= 1


def test_a_solution_takes_its_own_headline_and_is_no_sequence():
    solution = solve(dewar())
    assert solution[solution.headline] == solution[LOSS]
    with pytest.raises(TypeError, match="not iterable"):
        list(solution)


def test_a_count_of_zero_may_be_written_like_any_other_count():
    assert solve(dewar().replace({"outer blanket.count": "0 pcs"}))["outer blanket.heat_W"] == 0
