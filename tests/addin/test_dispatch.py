import dataclasses
import datetime
import math
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cryosheet
from cryosheet.functions import CATALOG
from cryosheet_addin.dispatch import CellError, call, explain

VALUE, NUM, NA, REF = map(CellError, ("#VALUE!", "#NUM!", "#N/A", "#REF!"))
KA = [294.0, 77.0, 24.0, 0.05, 0.0851]


def slab(k=2.0, t_hot=300.0, t_cold=200.0, thickness=1.0, area=None):
    """Fourier's law, k·A·ΔT/L: 200 W with these defaults."""
    return call("INSUL_SLAB", [k, t_hot, t_cold, thickness, area])


def close(grid):
    return [[pytest.approx(cell) if isinstance(cell, int | float) else cell for cell in row] for row in grid]


@pytest.mark.parametrize("function", CATALOG.values(), ids=CATALOG)
def test_every_example_gives_a_rectangle_of_plain_cells(function):
    grid = call(function.name, [[value] if isinstance(value, list) else value for value in function.example])
    row, column = function.at
    expected = function.expected
    assert grid[row][column] == (expected if isinstance(expected, str) else pytest.approx(expected, rel=2e-3))
    assert len({len(row) for row in grid}) == 1
    assert {type(cell) for row in grid for cell in row} <= {float, str}


def test_a_row_and_a_column_make_a_grid():
    assert slab(k=[[1.0], [2.0]], area=[[1.0, 2.0, 3.0]]) == close([[100, 200, 300], [200, 400, 600]])


def test_ranges_of_one_size_pair_up():
    assert slab(k=[[1.0], ["2 W/mK"]], thickness=[[0.5], ["10 cm"]]) == close([[200], [2000]])


def test_ranges_of_different_sizes_are_an_error():
    arguments = [[[1.0], [2.0]], 300.0, 200.0, [[1.0], [2.0], [3.0]]]
    assert call("INSUL_SLAB", arguments) == [[VALUE]]
    assert "k is 2 by 1, thickness is 3 by 1" in explain("INSUL_SLAB", arguments)


def test_an_enormous_result_is_refused():
    assert slab(k=[[1.0]] * 2000, area=[[1.0] * 2000]) == [[VALUE]]


def test_one_bad_cell_spoils_only_its_own_result():
    cells = [1.0, None, "", "thick", -1.0, True, datetime.datetime(1900, 1, 2), NA, math.nan, math.inf, 2.0]
    wanted = [200, VALUE, VALUE, VALUE, NUM, VALUE, VALUE, NA, VALUE, NUM, 100]
    assert slab(thickness=[cells]) == close([wanted])


def test_a_bad_shared_argument_spoils_every_result():
    assert slab(t_hot="warm", thickness=[[1.0, NA]]) == [[VALUE, NA]]


def test_a_blank_optional_cell_takes_the_default_and_an_error_does_not():
    assert slab(area=[[None, " ", 3.0, NA]]) == close([[200, 200, 600, NA]])


def test_a_default_that_follows_another_argument_follows_it_cell_by_cell():
    # Between like plates one shield of their emissivity halves σ·ΔT⁴/(2/e − 1).
    flux = 5.670374419e-8 * (300**4 - 100**4) / 2
    assert call("RAD_SHIELDS", [300.0, 100.0, 1.0, [[0.5, 0.1]]]) == close([[flux / 3, flux / 19]])


def test_the_first_error_argument_is_handed_on_even_beside_bad_input():
    assert slab(k="?", t_cold=REF, thickness=NA) == [[REF]]


def test_too_many_arguments_and_unknown_names_are_errors():
    assert call("MLI_KA", [*KA, 1.0]) == call("NO_SUCH", []) == [[VALUE]]


def test_a_table_is_one_argument_while_others_spread():
    table = [[10.0, 5.0], [300.0, 5.0]]  # a constant 5 W/(m·K)
    assert call("COND_INTEGRAL", [table, [[110.0], [210.0]], 10.0]) == close([[500], [1000]])
    assert call("COND_INTEGRAL", [[*table, [REF, 1.0]], [[110.0], [210.0]], 10.0]) == [[REF], [REF]]


def test_a_list_of_names_spreads_where_a_table_would_not():
    nist_304_at_77_k = pytest.approx(7.92, rel=2e-3)
    assert call("COND_K", [[["ss304"], [304.0], ["cheese"]], 77.0]) == [[nist_304_at_77_k]] * 2 + [[VALUE]]


def test_a_row_result_lies_across_the_inputs():
    def parts(layers):
        return call("MLI_PARTS", [300.0, 77.0, layers, 23.3, "dam-glass"])

    (one,) = parts(40.0)
    assert len(one) == 3
    assert parts([[40.0], [-1.0]]) == [one, [NUM] * 3]
    assert parts([[40.0, NA]]) == [[part, NA] for part in one]
    assert parts([[40.0, 40.0], [40.0, 40.0]]) == [[VALUE]]


def test_a_column_result_runs_down_and_takes_no_range_of_single_values():
    middle = ((300**4 + 77**4) / 2) ** 0.25
    assert call("RAD_STACK_TEMPS", [300.0, 77.0, [[1.0, 1.0, 1.0]], 0.05]) == close([[77], [middle], [300]])
    assert call("RAD_STACK_TEMPS", [[[300.0, 290.0]], 77.0, [[1.0, 1.0, 1.0]], 0.05]) == [[VALUE]]


def test_passed_on_arguments_may_be_one_cell_ranges_or_errors():
    solve = ["INSUL_SLAB", "thickness", [[100.0], [400.0]], [[2.0]], 300.0, 200.0]
    assert call("CRYO_SOLVE", solve) == close([[2], [0.5]])
    assert call("CRYO_SOLVE", [*solve, NA]) == [[NA], [NA]]


def test_warnings_are_silent_in_a_cell_and_words_in_a_check():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert type(call("BOILOFF_LPD", [1.0, "LNG"])[0][0]) is float
    assert call("CRYO_CHECK", ["BOILOFF_LPD", [[1.0, 2.0]], "LNG"])[0][0].count("Warning: ") == 1


@pytest.mark.parametrize(
    "arguments", [["MLI_KA", *KA], ["MLI_KA", 77.0, 294.0], ["BOILOFF_LPD", 1.0, "LNG"], ["MLI_K"], ["MLI_KA"]]
)
def test_a_check_says_the_same_in_a_cell_as_in_python(arguments):
    assert call("CRYO_CHECK", arguments) == [[cryosheet.cryo_check(*arguments)]]


def test_a_check_describes_error_cells_and_names_the_place():
    ((words,),) = call("CRYO_CHECK", ["MLI_KA", [[294.0], [NA]], *KA[1:]])
    assert words.startswith("Error: item 2: t_hot: holds the error #N/A.")
    assert call("CRYO_CHECK", [REF])[0][0].startswith("Error: function_name: holds the error #REF!.")
    assert "row 2, column 1: k" in explain("INSUL_SLAB", [[[1.0], [-1.0]], 300.0, 200.0, [[1.0, 2.0]]])


def test_a_check_of_many_bad_cells_stays_short():
    assert explain("MLI_KA", [[[-float(n)] for n in range(1, 101)], *KA[1:]]).endswith("And 95 more.")


def test_a_fault_of_our_own_is_an_error_value_and_is_owned_up_to(monkeypatch):
    monkeypatch.setitem(CATALOG, "MLI_KA", dataclasses.replace(CATALOG["MLI_KA"], body=lambda *_: [][0]))
    assert call("MLI_KA", KA) == [[VALUE]]
    assert "a fault in Cryosheet itself" in explain("MLI_KA", KA)


JUNK = st.sampled_from([None, "", "x", "1 m", True, NA, 0.0, -1.0, 2.0, 1e308, math.nan, datetime.date(2020, 1, 1)])


@settings(max_examples=300)
@given(
    st.sampled_from(list(CATALOG)),
    st.integers(0, 20),
    JUNK | st.lists(st.lists(JUNK, min_size=2, max_size=2), min_size=1, max_size=2),
)
def test_junk_in_any_place_gives_only_finite_numbers_text_or_errors(name, position, junk):
    arguments = CATALOG[name].pad([[value] if isinstance(value, list) else value for value in CATALOG[name].example])
    if arguments:
        arguments[position % len(arguments)] = junk
    for row in call(name, arguments):
        assert all(isinstance(cell, str | CellError) or math.isfinite(cell) for cell in row)
    assert "a fault in Cryosheet" not in explain(name, arguments)


def test_the_warning_about_a_shared_argument_outlives_an_error_in_the_first_cell():
    assert "g10_normal" in explain("COND_K", ["G10", [[-1.0], [50.0]]])
