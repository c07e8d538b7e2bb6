"""A stage's metal wall, checked against its pressure."""

import pytest

from cryosheet import InputError
from cryosheet.design import parse_design, solve
from cryosheet.design.sizing import read_duty
from cryosheet.design.sizing.draft import as_document, draft
from cryosheet.design.sizing.hardware import Construction, Hardware
from tests.calc.design.builders import ROOM, path, solved

STEEL = {"material": "ss304", "mass": 500}
BATH = {"name": "bath", "fluid": "LN2", "tank_volume": 250, "fill": 0.5, "relief_pressure": 6e5, "wall": 0.003} | STEEL
JACKET = ROOM | STEEL | {"wall": 0.005}
# The vessel's bore is 0.8 m. The jacket is 1 m outside, and spans 1.741 + 0.092 + 1/6 = 2 m.
VESSEL = {"shape": "vessel", "heads": "elliptical", "inner_radius": 0.403, "outer_radius": 0.495, "length": 1.7413}
SPHERE = {"shape": "sphere", "inner_radius": 0.403, "outer_radius": 0.495}


def dewar(shape=VESSEL, jacket=JACKET, bath=BATH, **heading):
    return solved([jacket, bath], [path("bulk", k=0.001, **shape)], **heading)


def rules(solution):
    return [(f.place, f.rule) for f in solution.findings if f.rule in ("wall-too-thin", "mass-below-walls")]


def test_the_least_walls_are_the_worked_values():
    solution = dewar(acceleration="3 g")
    pressure, stress = 6e5 + 806.1 * 3 * 9.80665 * (1.7413 + 0.4), 0.85 * 205e6 / 1.5
    assert solution["bath.least_wall_m"] == pytest.approx(pressure * 0.8 / (2 * stress - 1.2 * pressure), rel=1e-3)
    assert solution["bath.least_head_wall_m"] == pytest.approx(pressure * 0.8 / (2 * stress - 0.2 * pressure), rel=1e-3)
    assert solution["room.least_wall_m"] == pytest.approx(0.004153, rel=0.01)  # worked with ν = 0.3
    assert solution["room.least_head_wall_m"] == pytest.approx(0.002562, rel=1e-3)
    assert rules(solution) == []


def test_a_sphere_has_one_wall():
    solution, pressure = dewar(SPHERE), 6e5 + 806.1 * 9.80665 * 0.8
    assert solution["bath.least_wall_m"] == pytest.approx(pressure * 0.8 / (4 * 116.17e6 - 0.4 * pressure), rel=1e-3)
    assert solution["room.least_wall_m"] == pytest.approx(0.5 * (16 * 101325 / 200e9) ** 0.5, rel=1e-3)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, []),
        ({"liquid.weld_efficiency": 0.45}, [('stage "liquid"', "wall-too-thin")]),
        ({"liquid.relief_pressure": "4 barg"}, [('stage "liquid"', "wall-too-thin")]),
        ({"jacket.collapse_factor": 8}, [('stage "jacket"', "wall-too-thin")]),
        ({"liquid.wall": "3 mm"}, [('stage "liquid"', "mass-below-walls")]),
    ],
)
def test_a_sized_design_answers_a_change_to_its_walls_or_their_assumptions(change, expected):
    hardware = Hardware(read_duty("LN2", 500, 1, None, 3), Construction(0, False, 40))
    assert sorted(set(rules(solve(parse_design(as_document(draft(hardware))).replace(change))))) == expected


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"shape": {"area": 1, "thickness": 0.1}}, "wall: takes its size from the insulation"),
        ({"shape": VESSEL | {"heads": "flat"}}, "wall: takes its size from the insulation"),
        ({"jacket": ROOM | {"wall": 0.005}}, "wall: needs the metal"),
        ({"jacket": ROOM | {"collapse_factor": 2}}, "collapse_factor: has no use without wall"),
        ({"bath": BATH | {"material": "copper"}}, "no yield strength for cu_"),
        ({"bath": {"name": "bath", "fluid": "LN2", "wall": 0.003} | STEEL}, "relief_pressure: is needed with wall"),
    ],
)
def test_a_wall_that_cannot_be_checked_is_refused(parts, words):
    with pytest.raises(InputError, match=words):
        dewar(**parts)


def test_a_bath_says_that_its_wall_is_only_a_first_sizing():
    assert any("not a code calculation" in text for text in dewar(jacket=ROOM).design.stages["bath"].assumptions())


@pytest.mark.filterwarnings("error::cryosheet.ValidityWarning")
def test_a_caution_on_the_least_wall_is_a_finding_and_no_python_warning():
    solution = dewar(jacket=JACKET | {"collapse_factor": 100})
    assert "inelastic-collapse" in [finding.rule for finding in solution.findings]
