"""Names and tables stand wherever an emissivity or an insulation's conductivity does."""

import numpy as np
import pytest
from scipy.optimize import brentq

import cryosheet as cs
from cryosheet import InputError

SIGMA = 5.670374419e-8
LEVEL = [[1, 0.04], [400, 0.04]]
EMISSIVE = [
    lambda e: cs.rad_gap(300, 77, e, e),
    lambda e: cs.rad_shields(300, 77, 5, e),
    lambda e: cs.rad_shields_needed(300, 77, 0.3, e),
    lambda e: cs.mli_ka(300, 77, 20, e, 0.08),
    lambda e: cs.mli_flux(300, 77, 30, 20, "dam-silk", emissivity=e),
    lambda e: cs.mli_balance_density(300, 77, 30, "dam-silk", e),
    lambda e: cs.mli_opt_density(300, 77, 0.02, "dam-silk", emissivity=e),
    lambda e: cs.mli_layers_needed(300, 77, 0.3, 20, "dam-silk", emissivity=e),
    lambda e: cs.mli_layered(300, 77, 30, 20, e),
    lambda e: cs.mli_compare(300, 77, 30, 20, emissivity=e)[-1][1],
]


@pytest.mark.parametrize("result", EMISSIVE)
def test_a_level_table_or_surface_equals_its_number(result):
    assert result(LEVEL) == pytest.approx(result(0.04))
    assert result("silver") == pytest.approx(result(0.022))


def test_a_cold_metal_is_read_at_the_geometric_mean():
    """√(295·20) = 76.8 K, between the table's 0.0181 at 70 K and 0.0189 at 80 K."""
    by_hand = SIGMA * (295**4 - 20**4) / (1 / 0.9 + 1 / 0.01865 - 1)
    assert cs.rad_gap(295, 20, 0.9, "gold-plated-copper") == pytest.approx(by_hand, rel=1e-3) == pytest.approx(8, 0.01)
    assert cs.rad_shields(295, 20, 0, 0.5, 0.9, "gold-plated-copper") == pytest.approx(by_hand, rel=1e-3)
    assert cs.rad_stack(295, 20, [1, 1], ["gold-plated-copper", 0.9]) == pytest.approx(by_hand, rel=1e-3)
    own = cs.rad_gap(295, 20, 0.9, [[20, 0.01], [300, 0.03]])
    assert own == pytest.approx(cs.rad_gap(295, 20, 0.9, 0.01))


def test_a_stack_of_named_surfaces_balances():
    def gap(warm, cool):
        return cs.rad_gap(warm, cool, "gold-plated-copper", "gold-plated-copper")

    middle = brentq(lambda t: gap(300, t) - gap(t, 20), 21, 299)
    assert cs.rad_stack_temps(300, 20, [1, 1, 1], "gold-plated-copper")[1] == pytest.approx(middle)
    assert cs.rad_stack([300, 300], 20, [1, 1, 1], "gold-plated-copper") == pytest.approx([gap(middle, 20)] * 2)


@pytest.mark.parametrize("name", ["aluminium-foil", "gold-plated-copper", "ss304"])
def test_named_shields_are_near_the_full_stack_and_the_number_needed_is_the_fewest(name):
    for shields in (1, 3, 30):
        stack = cs.rad_stack(300, 20, [1] * (shields + 2), name)
        assert cs.rad_shields(300, 20, shields, name) == pytest.approx(stack, rel=0.08)
    for e_shield in (name, 0.9):
        heats = cs.rad_shields(300, 20, np.arange(4000), e_shield, 0.9, name)
        targets = np.geomspace(heats[-1] * 1.01, heats[0] * 1.2, 150)
        needed = cs.rad_shields_needed(300, 20, targets, e_shield, 0.9, name)
        assert needed.tolist() == [np.argmax(heats <= target) for target in targets]


def test_a_table_of_k_is_integrated():
    table = [[20, 0.002], ["26.85 °C", "30 mW/mK"]]  # k = 1e-4·T
    assert cs.insul_slab(table, 300, 77, 0.1) == pytest.approx(1e-4 * (300**2 - 77**2) / 2 / 0.1)
    for across in ([[20, 300], [0.002, 0.03]], np.array([[20, 100, 300], [0.002, 0.01, 0.03]])):
        assert cs.insul_slab(across, 300, 77, 0.1) == pytest.approx(cs.insul_slab(table, 300, 77, 0.1))
    assert cs.insul_k(table) == pytest.approx(1e-4 * 188.5)
    with pytest.raises(InputError, match="t_cold: 4 K is outside"):
        cs.insul_sphere(table, 300, 4, 1, 2)


def test_a_film_on_a_steep_table():
    table = [[3, 1e-6], [300, 1]]  # k = (T/300)³
    skin = brentq(lambda t: (t**4 - 4**4) / 4 / 300**3 / 0.001 - 0.01 * (300 - t), 4, 300)
    assert cs.insul_slab(table, 300, 4, 0.001, 1, 0.01) == pytest.approx(0.01 * (300 - skin))


def test_ranges_of_plain_numbers_still_spread():
    grid = np.array([[0.1, 0.2], [0.4, 0.8]])
    assert cs.insul_slab(grid, 300, 200, 1) == pytest.approx(100 * grid)
    assert cs.insul_slab([[1, 2], [3, 4]], 300, 200, 1).tolist() == [[100, 200], [300, 400]]
    assert cs.rad_gap(300, 77, grid.tolist(), 1) == pytest.approx(grid * SIGMA * (300**4 - 77**4))
    assert cs.rad_gap(300, 77, ["silver", 0.022], 1) == pytest.approx([0.022 * SIGMA * (300**4 - 77**4)] * 2)


@pytest.mark.parametrize(
    ("typed", "k", "says"),
    [
        ("PIR", 0.0235, ""),
        ("XPS", 0.026, ""),
        ("Evacuated Perlite", 0.00095, "data of fine-perlite"),
        ("perlite, evacuated", 0.00095, "data of fine-perlite"),
        ("aerogel", 0.0112, "data of aerogel-blanket"),
        ("polyurethane_32", 0.0206, ""),
        ("PUF", 0.0206, "data of polyurethane_32"),
        ("urethane foam", 0.0206, "data of polyurethane_32"),
    ],
)
def test_insulations_by_their_trade_names(typed, k, says):
    assert cs.insul_k(typed) == pytest.approx(k, rel=0.005)
    assert says in cs.cryo_check("INSUL_K", typed)


def test_gases_by_other_names():
    assert cs.gas_accom("4He", 78) == cs.gas_accom("⁴He", 78) == 0.42
    assert cs.gas_accom("parahydrogen", 78) == pytest.approx(0.53)
    assert "uses the data of hydrogen" in cs.cryo_check("GAS_ACCOM", "parahydrogen", 78)


def test_a_powder_by_name_against_pressure():
    assert cs.insul_k_pressure("fine-perlite", "perlite", "0.5 torr") == pytest.approx((0.00095 + 0.026) / 2)
    with pytest.raises(InputError, match="is not a known evacuated"):
        cs.insul_k_pressure("perlite", 0.03, 1)


def test_a_grid_of_emissivities_is_never_taken_for_a_table():
    grid = np.array([[0.03, 0.04], [0.05, 0.06]])
    assert cs.mli_zoned(300, 77, [4, 5], [10, 20], grid, 0) == pytest.approx(
        SIGMA * (300**4 - 77**4) / (20 / grid - 10)
    )
    neck = ("ss304", 300, "LN2", 0.04, 0.0005, 0.4, 2)
    for name in ("e_hot", "e_wall", "e_baffle"):
        one_by_one = [cs.cond_neck(*neck, **{name: e}) for e in grid.flat]
        assert cs.cond_neck(*neck, **{name: grid}).ravel() == pytest.approx(one_by_one, rel=1e-5)


def test_headings_mark_a_table_whose_temperatures_are_small_numbers():
    table = [["T [°C]", "k [mW/m-K]"], [-196, 20], [10, 20]]
    for typed in (table, list(zip(*table, strict=True))):
        assert cs.insul_slab(typed, 280, 80, 0.1) == pytest.approx(0.02 * 200 / 0.1)


def test_an_array_with_no_dimensions_is_a_number():
    assert cs.insul_slab(np.array(0.02), np.array(280), 80, 0.1) == pytest.approx(40)
