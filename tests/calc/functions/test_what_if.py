"""Targets, sweeps and uncertainty of a function."""

from dataclasses import replace

import numpy as np
import pytest

import cryosheet as cs
from cryosheet.functions import CATALOG
from cryosheet.inputs.specs import Number, number_spec
from cryosheet.studies.targets import solve_for

SLAB = (0.02, 300, 200, 1)  # k·ΔT·A/Δx is 2 W


def test_solving_for_a_number_and_for_a_whole_number():
    assert cs.cryo_solve("INSUL_SLAB", "thickness", "500 mW", *SLAB[:3]) == pytest.approx(4)
    assert cs.cryo_solve("INSUL_SLAB", "t_cold", 5, *SLAB) == pytest.approx(50)
    # 457.3 W/m² of black-body flux over 39·(N + 1) is under 1 W/m² from N = 11.
    assert cs.cryo_solve("RAD_SHIELDS", "shields", 1, 300, 77, None, 0.05) == 11


def test_a_target_out_of_reach_says_what_was_found():
    with pytest.raises(cs.InputError, match=r"solving for t_cold: no value .* gives 7\. .* to 5\.99996"):
        cs.cryo_solve("INSUL_SLAB", "t_cold", 7, *SLAB)


def test_a_sweep_steps_evenly_or_on_a_log_scale():
    assert [row[1] for row in cs.cryo_sweep("INSUL_SLAB", "area", 1, 3, 3, *SLAB)[1:]] == pytest.approx([2, 4, 6])
    assert [row[0] for row in cs.cryo_sweep("INSUL_SLAB", "area", 1, 100, 3, *SLAB)[1:]] == pytest.approx([1, 10, 100])


def test_percentiles_of_a_uniform_and_of_a_triangular_distribution():
    assert cs.cryo_uncertainty("INSUL_SLAB", "0.01 to 0.03", *SLAB[1:]) == pytest.approx((1.1, 2, 2.9), rel=2e-3)
    arguments = ("INSUL_SLAB", 1, "300 ± 10", "200 ± 10", 1)
    tail = 20 * (1 - 0.1**0.5)
    assert cs.cryo_uncertainty(*arguments) == pytest.approx((100 - tail, 100, 100 + tail), rel=3e-3)
    assert cs.cryo_uncertainty(*arguments) == cs.cryo_uncertainty(*arguments)


def test_inputs_are_ranked_by_effect():
    _, first, second = cs.cryo_sensitivity("INSUL_SLAB", "0.02 ± 1%", "300 ± 10", 200, 1)
    assert (first[0], second[0]) == ("t_hot", "k")
    assert first[1:] == pytest.approx([1.8, 2.2, 0.4])


def test_a_tolerance_is_refused_where_it_would_be_ignored_or_leaves_the_range():
    with pytest.raises(cs.InputError, match="only CRYO_UNCERTAINTY"):
        cs.insul_slab("0.02 ± 1%", *SLAB[1:])
    with pytest.raises(cs.InputError, match="e_shield: the range"):
        cs.cryo_uncertainty("RAD_SHIELDS", 300, 77, 1, "0.9 ± 30%")


def counting_calls(monkeypatch, name, **changes):
    function, calls = CATALOG[name], []

    def body(*values):
        calls.append(values)
        return function.body(*values)

    monkeypatch.setitem(CATALOG, name, replace(function, body=body, **changes))
    return calls


def test_samples_and_sweep_points_run_in_one_call(monkeypatch):
    calls = counting_calls(monkeypatch, "INSUL_SLAB")
    cs.cryo_uncertainty("INSUL_SLAB", "0.01 to 0.03", *SLAB[1:])
    assert len(cs.cryo_sweep("INSUL_SLAB", "area", 1, 3, None, *SLAB)) == 1 + 21
    assert len(calls) == 3  # the nominal case, the samples, and the sweep


def test_a_slow_function_takes_fewer_samples_and_says_so(monkeypatch):
    calls = counting_calls(monkeypatch, "INSUL_SLAB", takes_arrays=False, samples=16)
    arguments = ("INSUL_SLAB", "0.01 to 0.03", *SLAB[1:])
    with pytest.warns(cs.ValidityWarning, match="from 16 samples"):
        assert cs.cryo_uncertainty(*arguments) == pytest.approx((1.1, 2, 2.9), abs=1 / 16)
    assert len(calls) == 1 + 16
    assert [len(cs.cryo_sweep("INSUL_SLAB", "area", 1, 3, points, *SLAB)) - 1 for points in (None, 40)] == [16, 40]
    assert all(f"only {f.samples} samples" in f.notes for f in CATALOG.values() if f.samples and f.name != "INSUL_SLAB")


def test_samples_that_are_typed_by_mass_stay_masses():
    low, median, high = cs.cryo_uncertainty("BOILOFF_HEAT", "7.6 kg/day ± 10%", "LN2")
    assert (low, median, high) == pytest.approx(7.6 * 199_180 / 86_400 * np.array([0.91, 1, 1.09]), rel=2e-3)


SOLVED_ON_ARRAYS = [f for f in CATALOG.values() if f.takes_arrays and not f.closed_form and f.shape == "value"]


@pytest.mark.filterwarnings("ignore::cryosheet.ValidityWarning")
@pytest.mark.parametrize("function", SOLVED_ON_ARRAYS, ids=lambda function: function.name)
def test_a_function_that_declares_arrays_gives_what_single_calls_give(function):
    example = function.pad(function.example)
    for place, argument in enumerate(function.arguments):
        spec, value = number_spec(argument.spec), example[place] or argument.default
        if spec and isinstance(value, int | float) and not argument.spec.is_one_argument([value, value]):
            values = [value, value + 1] if spec.whole else [value, 0.99 * value]
            one_by_one = [function(*example[:place], x, *example[place + 1 :]) for x in values]
            together = function(*example[:place], np.array(values, dtype=float), *example[place + 1 :])
            assert together == pytest.approx(one_by_one, rel=1e-5), argument.name


def test_the_list_of_results_has_those_of_a_design_and_not_those_of_a_scenario():
    from cryosheet.design import scenarios  # noqa: F401

    names = [row[0] for row in cs.cryo_list("results")]
    assert {"headline", "verdict", "boiloff_L_per_day", "heat_W", "joule_heat_W"} <= set(names)
    assert "hours_to_relief" not in names


def test_a_heat_per_length_follows_the_length_that_is_varied():
    line = ("LN2", 4320, 300_000, 0.0125)
    _, *rows = cs.cryo_sweep("FLOW_DROP", "length", 10, 30, 2, *line, None, "2 W/m")
    assert rows == [[10, pytest.approx(cs.flow_drop(*line, 10, 20))], [30, pytest.approx(cs.flow_drop(*line, 30, 60))]]


def test_a_sweep_takes_a_metric_pipe_name_for_a_bore():
    supply, bore = ("LN2", 425_680, "copper"), 0.0301  # DN25 sch 5S is 33.4 mm across, with a wall of 1.65 mm
    table = cs.cryo_sweep("FLOW_COOLDOWN", "wall", 0.001, 0.002, 2, *supply, "DN25 sch 5S", None, 60)
    assert table[1][1] == pytest.approx(cs.flow_cooldown(*supply, bore, 0.001, 60), rel=1e-2)


def test_every_argument_of_every_function_can_be_passed_on():
    room = sum(argument.is_passed_on for argument in CATALOG["CRYO_CHECK"].arguments)
    assert all(len(function.arguments) <= room for function in CATALOG.values() if function.family != "CRYO")


def test_solving_from_a_negative_guess():
    still_liquid = ("LN2", "2 g/s", "5 bar", 0.05, 10, 0, 77.355)  # 807 kg/m³, with next to no friction
    assert cs.cryo_solve("FLOW_DROP", "rise", -807 * 9.807 * 2, *still_liquid, -1) == pytest.approx(-2, rel=2e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_solving_finds_a_target_on_a_peak_or_in_a_dip_between_the_first_trials(sign):
    root = solve_for(lambda x: sign * (1 - (x - 0.75) ** 2), sign * 0.9999, Number("", low=0.001, high=1), 0.5)
    assert root == pytest.approx(0.74)


def test_a_bare_mass_flow_warns_with_a_tolerance_too():
    assert "kg/day" in cs.cryo_check("CRYO_SENSITIVITY", "FLOW_DROP", "LN2", "50 ± 1", "3 bar", 0.0125, 30)
