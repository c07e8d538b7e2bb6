"""Targets, optima, sweeps and uncertainty of a design."""

import numpy as np
import pytest

import cryosheet as cs
from cryosheet.design import parse_design, solve
from cryosheet.design.report_studies import run_studies
from cryosheet.design.review import goal_seek, sensitivity
from tests.calc.design.builders import BLANKET, HELIUM, ROOM, figures, linear, path, solved
from tests.support import example

COLD = {"name": "bath", "temperature": 100}


def dewar_loss(layers):
    document = example("storage_dewar")
    document["path"][0]["layers"] = layers
    return figures(solve(parse_design(document)))["helium.boiloff_percent_per_day"]


def test_the_layers_needed_are_the_fewest_that_meet_the_target():
    base = solve(parse_design(example("storage_dewar")))
    address = base.design.address("outer blanket.layers")
    layers, _ = goal_seek.solve_for_target(base, address, base.result("helium.boiloff_percent_per_day"), 1.5)
    assert dewar_loss(layers) <= 1.5 < dewar_loss(layers - 1)
    assert goal_seek.solve_for_target(base, address, base.result("helium.days_to_empty"), 100 / 1.5)[0] == layers
    with pytest.raises(cs.InputError, match=r"solving for outer blanket\.layers: no value"):
        goal_seek.solve_for_target(base, address, base.headline, 0.01)


def test_an_input_that_the_design_does_not_use_cannot_be_varied():
    base = solve(parse_design(example("nitrogen_sphere")))
    for field in ("powder.length", "powder.k_ambient", "powder.shape"):
        with pytest.raises(cs.InputError, match=field):
            goal_seek.sweep(base, base.design.address(field), [1.0])


def test_the_best_intercept_is_that_of_the_closed_form():
    post = path("support", name="post", material="ss304", area=1e-4, length=1, intercept="shield", intercept_at=0.3)
    base = solved([ROOM, {"name": "shield", "temperature": 77}, COLD | {"temperature": 4.5}], [post])
    best, _ = goal_seek.optimise(
        base, base.design.address("post.intercept_at"), base.result("total.carnot_power_W"), None
    )
    assert list(best.values()) == pytest.approx([cs.cond_best_intercept("ss304", 300, 77, 4.5)], rel=1e-4)


def test_the_best_place_for_a_shield_is_that_of_the_worksheet_function():
    paths = [linear("room", "shield", 1e-3) | {"name": "outer"}, linear("shield", "bath", 1e-3) | {"name": "inner"}]
    base = solved([ROOM, {"name": "shield", "cooled_by": "bath"}, HELIUM], paths)
    inner, outer = (base.design.address(f"{name}.thickness") for name in ("inner", "outer"))
    best, solution = goal_seek.optimise(base, inner, base.headline, None, outer)
    place, temperature, _ = cs.shield_best_position(300, "LHe")
    assert (best[inner] / 2, figures(solution)["shield.temperature_K"]) == pytest.approx((place, temperature), rel=1e-3)


def test_a_sweep_gives_the_reason_where_there_is_no_solution():
    base = solve(parse_design(example("nitrogen_sphere")))
    inside, fine = goal_seek.sweep(base, base.design.address("powder.outer_radius"), [1.0, 2.4])
    assert "must be greater than inner_radius" in str(inside)
    assert figures(fine)["powder.heat_W"] == pytest.approx(4 * np.pi * 0.00095 * 2.4 * (300 - 77.355), rel=1e-5)


def test_percentiles_and_ranking_by_hand():
    loads = [path("fixed", name="small", heat="1 ± 1"), path("fixed", name="large", heat="10 to 20")]
    solution = solved([COLD], loads)
    # The sum is a trapezium from 10 to 22: its lowest 5% ends at 10 + √2.
    expected = pytest.approx((10 + 2**0.5, 16, 22 - 2**0.5), rel=5e-3)
    first, again, other = (run_studies(solution, seed=seed).band.percentiles for seed in (0, 0, 1))
    assert first[solution.headline] == expected and other[solution.headline] == expected
    assert first == again != other
    assert sensitivity.swings(solution, solution.headline) == [("large.heat", 11, 21), ("small.heat", 15, 17)]


@pytest.mark.parametrize("name", ["lab_helium_dewar", "hydrogen_tank", "cryocooler_cryostat", "shielded_test_cryostat"])
def test_samples_solved_together_equal_those_solved_singly(name):
    base, random = solve(parse_design(example(name))), np.random.default_rng(0)
    values = {address: random.uniform(s.low, s.high, 128) for address, s in base.design.spreads.items()}
    together = base.varied(values, 128).results[base.headline]
    for index in (0, 17, 127):
        single = solve(base.design.with_values({address: float(v[index]) for address, v in values.items()}))
        assert together[index] == pytest.approx(single.results[base.headline], rel=1e-7)


def test_the_range_runs_from_the_lowest_model_to_the_highest_evenly_in_the_logarithm():
    found = run_studies(solved([ROOM, COLD], [path("mli", **BLANKET)]))
    heats = {name: 2 * flux for name, flux in cs.mli_compare(300, 100, 30, 18)[1:]}
    assert found.models == pytest.approx(heats)
    low, high = min(heats.values()), max(heats.values())
    expected = [low * (high / low) ** share for share in (0.05, 0.5, 0.95)]
    assert found.band.percentiles[found.solution.headline] == pytest.approx(expected, rel=3e-3)
    assert "most optimistic" in found.optimism_note and heats["dam-silk"] == low
    assert not run_studies(solved([ROOM, COLD], [path("mli", **BLANKET | {"blanket": "dam-glass"})]), 16).optimism_note


def test_a_tolerance_that_leaves_the_model_is_said_and_gives_no_band():
    document = example("nitrogen_sphere")
    document["path"][0]["outer_radius"] = "1.6 m ± 50%"
    found = run_studies(solve(parse_design(document)))
    assert found.band is None
    assert "The uncertainty could not be worked out" in found.as_json()["warnings"][0]


def test_a_solved_sphere_that_is_too_small_for_its_liquid_says_so():
    base = solve(parse_design(example("nitrogen_sphere")))
    address, loss = base.design.address("powder.inner_radius"), base.result("nitrogen.boiloff_percent_per_day")
    radius, solved_for = goal_seek.solve_for_target(base, address, loss, 0.1)
    assert 4189 * radius**3 < 6500
    assert "overfull-vessel" in {finding.rule for finding in solved_for.findings}


def test_a_model_is_not_credited_with_a_result_that_it_did_not_work():
    """The Dacron fit holds for the outer blanket alone, which has no bearing on the helium."""
    solution = solve(parse_design(example("helium_vessel")))
    assert sensitivity.by_each_model(solution, solution.headline).keys() == {
        *("dam-silk", "dam-silk-singh", "dam-glass", "lhc")
    }


@pytest.mark.parametrize(
    ("field", "words"), [("off.count", "count of 0"), ("off.heat", "count of 0"), ("gap.shields", "e_shield is needed")]
)
def test_a_field_that_would_change_nothing_is_not_varied(field, words):
    gap = path("vacuum", area=1, e_hot=0.1, e_cold=0.1) | {"name": "gap"}
    base = solved([ROOM, COLD], [gap, {"name": "off", "kind": "fixed", "cold": "bath", "heat": 1, "count": 0}])
    address = base.design.address(field)
    with pytest.raises(cs.InputError, match=words):
        goal_seek.sweep(base, address, [1.0, 2.0])
    with pytest.raises(cs.InputError, match=words):
        goal_seek.solve_for_target(base, address, base.headline, 5)


def test_a_sweep_of_a_carried_mass_through_zero_loses_only_that_point():
    rod = path("support", material="ss304", diameter=0.01, length=0.3, carries="bath") | {"name": "rod"}
    base = solved([ROOM, COLD | {"material": "copper", "mass": 5}], [rod])
    empty, loaded = goal_seek.sweep(base, base.design.address("bath.mass"), [0.0, 2.0])
    assert "no mass" in str(empty)
    assert loaded["rod.load_N"] == pytest.approx(2 * 9.80665)
