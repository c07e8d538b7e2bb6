"""MLI layer by layer."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import cryosheet as cs
from cryosheet.physics import layered
from cryosheet.properties.gases import GASES

SIGMA = 5.670374419e-8


def marched(t_hot, t_cold, widths, emissivity, fraction, pressure=0):
    """McIntosh's equations solved another way: guess the flux, and step from the cold wall to the hot one."""

    def gap(warm, cool, width):
        mean = (warm + cool) / 2
        spacer = 0.008 * fraction * (0.017 + 7e-6 * (800 - mean) + 0.0228 * np.log(mean)) / width * (warm - cool)
        gas = cs.gas_cond(warm, cool, pressure, "He", 1, 1, width)
        return SIGMA * (warm**4 - cool**4) / (1 / emissivity(warm) + 1 / emissivity(cool) - 1) + spacer + gas

    def miss(flux):
        t = t_cold
        for width in widths:
            if gap(400, t, width) < flux:
                return 400
            t = brentq(lambda warm, t=t, width=width: gap(warm, t, width) - flux, t, 400, xtol=1e-11)
        return t - t_hot

    return brentq(miss, 1e-3, 1e4, xtol=1e-12)


@given(st.floats(5, 1000), st.floats(0.001, 0.999), st.integers(0, 2000), st.floats(0.001, 1))
def test_with_no_spacer_and_no_gas_it_is_rad_shields(t_hot, share, layers, e):
    t_cold = max(t_hot * share, 0.01)
    exact = cs.rad_shields(t_hot, t_cold, layers, e)
    assert cs.mli_layered(t_hot, t_cold, layers, 20, e, 0) == pytest.approx(exact, rel=1e-9, abs=0)


@pytest.mark.parametrize("pressure", [0, 0.01, 100])
def test_zones_and_a_varying_emissivity_against_marching(pressure):
    widths = [1 / 800] * 2 + [1 / 1600] * 4
    expected = marched(300, 20, widths, lambda t: 0.01 * (min(t, 300) / 20) ** 0.5, 0.072, pressure)
    foil = [[20, 0.01], [300, 0.01 * 15**0.5]]
    assert cs.mli_zoned(300, 20, [2, 3], [8, 16], foil, None, pressure, "He") == pytest.approx(expected, rel=1e-8)


@given(
    st.floats(30, 400),
    st.floats(1, 29),
    st.sampled_from([0, 1, 2, 3, 10, 100, 10_000]),
    st.floats(1, 200),
    st.sampled_from([0.001, 0.03, 1, "aluminium foil"]),
    st.sampled_from([0, 0.072, 1]),
    st.sampled_from([0, 1e-6, 1e-2, 1, 1e5]),
)
def test_every_gap_carries_the_same_flux(t_hot, t_cold, layers, density, e, fraction, pressure):
    arguments = (t_hot, t_cold, layers, density, e, fraction, pressure, "He")
    _, cool, warm, *modes = np.array(cs.mli_layered_profile(*arguments)[1:]).T
    assert (cool[0], warm[-1], len(cool)) == (t_cold, t_hot, layers + 1)
    assert (warm > cool).all()
    np.testing.assert_allclose(sum(modes), cs.mli_layered(*arguments), rtol=1e-6)


def test_samples_solved_together_equal_those_solved_singly():
    hot, e, pressure = np.linspace(80, 330, 30), np.linspace(0.1, 0.01, 30), np.geomspace(1e-5, 10, 30)
    together = layered.profile(hot, 20.0, [5, 9], [800.0, 1500.0], e, 0.072, pressure, GASES["He"]).flux
    singly = [cs.mli_zoned(h, 20, [5, 9], [8, 15], x, None, p, "He") for h, x, p in zip(hot, e, pressure, strict=True)]
    assert together == pytest.approx(singly, rel=1e-9)


@pytest.mark.parametrize("count", [3, 30])
def test_blankets_of_different_layers_solved_together_equal_those_solved_singly(count):
    hot, layers = np.linspace(330, 80, count), np.geomspace(60, 1, count).round()[np.arange(count) - 1]
    together = layered.profile(hot, 20.0, [layers], [1500.0], 0.03, 0.072, 0.01, GASES["He"]).flux
    singly = [cs.mli_layered(h, 20, n, 15, 0.03, None, 0.01, "He") for h, n in zip(hot, layers, strict=True)]
    assert together == pytest.approx(singly, rel=1e-9)


def test_the_best_zones_against_every_split():
    splits = [(a, b, 14 - a - b) for a, b in product(range(1, 13), repeat=2) if a + b < 14]
    fluxes = {
        split: cs.mli_zoned(300, 20, list(split), [n / 0.5 for n in (*split[:2], split[2] + 1)], 0.03)
        for split in splits
    }
    table = cs.mli_best_zones(300, 20, 14, 0.015, 0.03)
    assert tuple(row[1] for row in table[1:4]) == min(fluxes, key=fluxes.get)
    assert table[1][3] == pytest.approx(min(fluxes.values()))
    assert table[1][3] < table[4][3]


def test_the_comparison_lists_each_model_that_can_take_the_gas():
    dry, wet = (dict(cs.mli_compare(300, 77, 40, 20, pressure, "N2", None, 0.0851)[1:]) for pressure in (0, 1e-3))
    assert list(dry) == ["dam-silk", "dam-silk-singh", "dam-glass", "dam-dacron", "lhc", "layered", "apparent-k"]
    assert dry.keys() - wet.keys() == {"lhc", "apparent-k"}
    assert wet["dam-glass"] == cs.mli_flux(300, 77, 40, 20, "dam-glass", 1e-3)
