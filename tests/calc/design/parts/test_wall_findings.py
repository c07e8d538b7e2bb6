"""Heat that is probably missing, names that may or may not be evacuated, getters, and limits per length or area."""

import math

import pytest

from cryosheet import InputError
from cryosheet.core.cautions import Level
from cryosheet.design.report_studies import run_studies
from tests.calc.design.builders import HELIUM, NITROGEN, ROOM, path, solved

TANK = NITROGEN | {"volume": "500 L"}
SIDE = path("mli", shape="cylinder", inner_diameter=0.75, length=1.2, flux=1) | {"name": "side"}
LINE = SIDE | {"inner_diameter": 0.03, "length": 10}
FIBRE = {"area": 6, "thickness": 0.1}


def findings(stage, *paths, room=ROOM, **more):
    return {finding.rule: finding for finding in solved([room, stage], list(paths), **more).findings}


@pytest.mark.parametrize("stage", [TANK, NITROGEN, {"name": "bath", "temperature": 50}])
@pytest.mark.parametrize("more", [[], [path("fixed", heat=1)], [path("vacuum", area=0.01, e_hot=1, e_cold=1)]])
def test_a_tank_with_no_ends_is_missing_heat(stage, more):
    finding = findings(stage, SIDE, *more)["no-ends"]
    assert finding.level is Level.MISSING_HEAT and "add 31% to its area" in finding.reason


@pytest.mark.parametrize(
    ("stage", "paths"),
    [
        (NITROGEN, [LINE]),
        (NITROGEN | {"volume": "7 L"}, [LINE]),
        (NITROGEN, [SIDE | {"inner_diameter": 0.2, "length": 1}]),
        (NITROGEN, [SIDE | {"count": 40}]),
        (NITROGEN | {"max_heat": "5 W/m"}, [SIDE]),
        (TANK, [SIDE | {"shape": "vessel", "heads": "flat"}]),
        (TANK, [SIDE, path("mli", area=0.44, count=2, flux=1)]),
        (TANK, [SIDE, path("mli", shape="sphere", inner_diameter=0.75, flux=1)]),
        (TANK, [SIDE, path("mli", shape="cone", inner_diameter=0.75, tip_diameter=0, length=0.2, count=2, flux=1)]),
        (TANK, [SIDE, path("fixed", area=0.9, flux=1)]),
        (TANK, [SIDE, path("conductance", area=0.9, u=0.01)]),
        (TANK, [SIDE, path("fixed", heat=1) | {"name": "both ends"}]),
    ],
)
def test_a_line_and_a_tank_with_ends_are_quiet(stage, paths):
    assert not findings(stage, *paths).keys() & {"no-ends", "same-gap", "too-little-wall", "overfull-vessel"}


def test_a_lone_cone_has_no_ends():
    """The slant is 0.5 m, so the base is 0.3/0.5 of the side."""
    cone = path("mli", shape="cone", inner_diameter=0.6, tip_diameter=0, length=0.4, flux=1)
    assert "add 60% to its area" in findings(NITROGEN, cone)["no-ends"].reason
    assert "no-ends" not in findings(NITROGEN, cone, path("mli", area=0.28, flux=1) | {"name": "disc"})
    assert "no-ends" not in findings(NITROGEN, cone | {"count": 2})


def test_walls_far_too_small_for_the_volume_are_missing_heat():
    assert findings(TANK, path("mli", area=0.5, flux=1))["too-little-wall"].level is Level.MISSING_HEAT
    assert not findings(TANK, path("mli", area=3, flux=1))
    box = path("mli", shape="box", length=0.5, width=0.5, height=0.5, flux=1)
    assert findings(TANK, box)["overfull-vessel"].level is Level.MISSING_HEAT


@pytest.mark.parametrize(
    ("fields", "milliwatts", "is_asked"),
    [
        ({"material": "fiberglass"}, 35, True),
        ({"material": "fiberglass in air"}, 35, False),
        ({"material": "evacuated fiberglass"}, 1.7, False),
        ({"material": "fiberglass", "pressure": "1e-6 mbar"}, 1.7, False),
        ({"material": "glass wool", "pressure": "1e-6 mbar"}, 1.7, False),
        ({"material": "perlite"}, 26, True),
        ({"material": "perlite", "pressure": "1e-6 mbar"}, 0.95, False),
        ({"material": "perlite", "pressure": "1 atm"}, 26, False),
        ({"material": "fine perlite"}, 0.95, True),
        ({"material": "evacuated fine perlite"}, 0.95, False),
    ],
)
def test_a_pressure_or_a_word_settles_whether_insulation_is_evacuated(fields, milliwatts, is_asked):
    solution = solved([ROOM | {"temperature": 293}, NITROGEN], [path("bulk", **FIBRE, **fields)])
    assert solution["bath.net_heat_W"] == pytest.approx(milliwatts * 60 * 0.21565, rel=0.03)
    rules = {finding.rule for finding in solution.findings}
    assert bool(rules & {"evacuated-or-not", "gas-filled"}) == is_asked and "soft-vacuum-powder" not in rules


def test_exchange_gas_gets_no_advice_unless_it_would_convect():
    gap, shield = {"area": 0.1, "e_hot": 0.1, "e_cold": 0.1, "gas": "He"}, ROOM | {"temperature": 77}
    for pressure, thickness, expected in (("10 mbar", 0.005, set()), ("50 mbar", 0.1, {"convection"})):
        found = findings(HELIUM, path("vacuum", **gap, pressure=pressure, thickness=thickness), room=shield)
        assert {rule for rule, finding in found.items() if finding.level < Level.NOTE} == expected


@pytest.mark.parametrize(("stage", "is_too_warm"), [(HELIUM, False), (NITROGEN, True)])
def test_cold_charcoal_takes_helium(stage, is_too_warm):
    space = {"name": "jacket", "volume": "60 L", "pressure_limit": 0.01, "gas": "He", "getter": "cold charcoal"}
    space |= {"leak_rate": "1e-8 mbar L/s", "getter_capacity": "5 mbar L"}
    solution = solved([stage], [path("fixed", heat=1)], vacuum=[space])
    assert solution["jacket.life_days"] == pytest.approx((0.5 + 0.06 * 0.01) / 1e-9 / 86400)
    assert [finding.rule for finding in solution.findings] == ["charcoal-too-warm"] * is_too_warm


@pytest.mark.parametrize(
    ("limit", "paths", "actual"),
    [
        ("2.2 W/m", [LINE, path("fixed", heat=4)], 0.03 * math.pi + 0.4),
        ("2.2 W/m", [LINE, LINE | {"name": "more", "length": 5, "count": 2, "flux": 3}], 0.06 * math.pi),
        ("2.288 Btu/(hr ft)", [path("fixed", heat_per_length=3, length=7), path("mli", area=1e-4, flux=1)], 3),
        ("2.2 W/m2", [SIDE, path("fixed", flux=3, area=0.9 * math.pi)], 2),
    ],
)
def test_a_limit_per_length_or_area(limit, paths, actual):
    (requirement,) = solved([ROOM, NITROGEN | {"max_heat": limit}], paths).budget.requirements
    assert (requirement.limit, requirement.actual) == pytest.approx((2.2, actual), rel=1e-3)


def test_a_limit_per_length_needs_a_line():
    with pytest.raises(
        InputError, match="max_heat: is per length, but the walls of this stage are not those of a line"
    ):
        solved([ROOM, NITROGEN | {"max_heat": "2 W/m"}], [SIDE | {"shape": "vessel"}])


def test_a_named_foam_has_one_spread_however_it_is_split():
    hall, argon = ROOM | {"temperature": "20 C"}, {"name": "bath", "temperature": 89, "max_heat": 693}
    foam = path("bulk", area=57.78, thickness=0.4, material="polyurethane foam")
    halves = [foam | {"area": 28.89, "name": name, "material": name} for name in ("PUF", "polyurethane_32")]
    whole, split, pinned = (
        solved([hall, argon], p).as_json()["requirements"][0] for p in ([foam], halves, [foam | {"scatter": 1}])
    )
    # The factor is even in its logarithm from 1/1.35 to 1.35, and may be at most 693 W over the nominal heat.
    chance = 0.5 + math.log(693 / whole["actual"]) / (2 * math.log(1.35))
    assert (whole["verdict"], pinned["verdict"]) == ("at risk", "pass") and whole["p95"] > 722
    assert [whole["chance_met"], split["chance_met"]] == pytest.approx([chance] * 2, abs=0.01)


def test_a_tank_with_no_ends_cannot_pass():
    tank = TANK | {"max_heat": 100}
    verdicts = [
        solved([ROOM, tank], [SIDE | {"shape": shape}]).as_json()["requirements"][0]["verdict"]
        for shape in ("cylinder", "vessel")
    ]
    assert verdicts == ["at risk", "pass"]


def test_a_black_wall_of_no_given_size_is_ranked():
    can = path("vacuum", shape="vessel", heads="flat", inner_diameter=0.09, length=0.25, e_hot=1, e_cold=0.2)
    studies = run_studies(solved([ROOM | {"temperature": 77.3}, HELIUM], [can]), 16)
    assert studies.swings[0].name.endswith("e_cold") and not studies.gaps


def test_a_wall_that_is_switched_off_has_no_area():
    stage, sphere = NITROGEN | {"max_heat_per_area": 5}, {"shape": "sphere", "inner_radius": 0.5}
    paths = [path("mli", flux=2, **sphere), path("mli", flux=1, count=0, **sphere) | {"name": "spare"}]
    assert solved([ROOM, stage], paths)["bath.heat_W_per_m2"] == pytest.approx(2)
