"""What every function promises, whatever it calculates."""

import contextlib
import inspect
import math
import warnings

import numpy as np
import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cryosheet
from cryosheet import InputError, ValidityWarning
from cryosheet.functions import CATALOG
from cryosheet.inputs.specs import Number

KA = (294, 77, 24, 0.05, 0.0851)
SPREADING = [f for f in CATALOG.values() if f.shape in ("value", "row") and f.family != "CRYO"]
NUMERIC = [
    (function, index)
    for function in SPREADING
    for index, value in enumerate(function.example)
    if isinstance(function.arguments[index].spec, Number) and value is not None
]


def replaced(values, index, value):
    return [*values[:index], value, *values[index + 1 :]]


@pytest.mark.parametrize("function", CATALOG.values(), ids=CATALOG)
def test_each_has_help_and_a_python_twin(function):
    twin = getattr(cryosheet, function.name.lower())
    assert list(inspect.signature(twin).parameters) == [argument.name for argument in function.arguments]
    assert function.summary.endswith(".") and all(argument.spec.help for argument in function.arguments)
    assert function.source or function.family == "CRYO"


@pytest.mark.parametrize("function", SPREADING, ids=lambda f: f.name)
def test_an_array_equals_its_scalars(function):
    for index in (index for f, index in NUMERIC if f is function):
        value = function.example[index]
        values = [value, value if function.arguments[index].spec.whole else value * 0.9999]
        each = [function(*replaced(function.example, index, v)) for v in values]
        together = function(*replaced(function.example, index, np.array(values, dtype=float)))
        assert np.transpose(together) == pytest.approx(np.array(each), rel=1e-12)


@pytest.mark.parametrize("junk", [True, math.nan, math.inf, "", None, "much", "3 lumen", 1j, 10**400], ids=repr)
def test_no_number_is_made_from_junk(junk):
    for function, index in NUMERIC:
        argument = function.arguments[index]
        if argument.required or junk not in ("", None):
            with pytest.raises(InputError, match=f"^{argument.name}: "):
                function(*replaced(function.example, index, junk))


@settings(max_examples=1500)
@given(st.sampled_from(NUMERIC), st.floats(0, 1), st.booleans())
def test_any_allowed_value_gives_finite_numbers_or_an_input_error(place, share, on_log_scale):
    function, index = place
    spec = function.arguments[index].spec
    low = max(spec.low, 1e-12)
    value = low * (spec.high / low) ** share if on_log_scale else spec.low + share * (spec.high - spec.low)
    with contextlib.suppress(InputError):
        result = function(*replaced(function.example, index, float(round(value)) if spec.whole else value))
        assert np.isfinite(result).all()
        assert function.name == "SOLID_CONTRACTION" or np.min(result) >= 0


def test_heat_needs_its_temperatures_in_order():
    for function in (f for f in SPREADING if {"t_hot", "t_cold"} <= {a.name for a in f.arguments[: len(f.example)]}):
        hot, cold = ([a.name for a in function.arguments].index(name) for name in ("t_hot", "t_cold"))
        level = replaced(function.example, hot, function.example[cold])
        with pytest.raises(InputError):
            function(*replaced(level, cold, function.example[hot]))
        if function.unit in ("W", "W/m²", "W/m", "J") and function.name != "COND_INTERCEPT":
            assert np.max(function(*level)) == 0, function.name


def test_a_row_and_a_column_broadcast():
    assert cryosheet.mli_thickness([[10], [40]], [10, 20]).tolist() == [[0.01, 0.005], [0.04, 0.02]]
    with pytest.raises(InputError, match="do not match"):
        cryosheet.mli_thickness([1, 2, 3], [10, 20])
    with pytest.raises(InputError, match="item 2"):
        cryosheet.mli_thickness([10, True], 20)


def test_an_array_longer_than_a_block_keeps_its_order():
    layers = np.linspace(1, 10_000, 40_000)
    assert cryosheet.mli_thickness(layers, 20) == pytest.approx(layers / 2000)


def test_text_pint_keywords_and_none():
    units = pint.UnitRegistry(system="US")
    expected = pytest.approx(5.6218e-5, rel=1e-4)
    assert cryosheet.mli_ka("20.85 °C", "77 K", "2400 /m", "5%", "85.1 mW/m2K") == expected
    assert cryosheet.mli_ka(units.Quantity(20.85, "degC"), 77, 24 / units.cm, *KA[3:]) == expected
    assert cryosheet.mli_ka(units.Quantity(np.array([529.2]), "degR"), *KA[1:])[0] == expected
    assert cryosheet.boiloff_lpd(4.41, "ln2", None, density=807, latent_heat=2e5) == pytest.approx(2.3607, rel=1e-4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cryosheet.mli_ka(294, 77, 2400, 0.05, 0.1), r'layer_density: 2400 is outside 1 to 200.*"2400 /m"'),
        (lambda: cryosheet.mli_ka(20, -196, *KA[2:]), r't_cold: -196 .*"-196 C"'),
        (lambda: cryosheet.boiloff_lpd(1, "nitrogn"), "fluid: .*Did you mean nitrogen"),
        (lambda: cryosheet.boiloff_lpd(1, "LN2", 1000), "pressure: 1000 Pa is outside the table for liquid nitrogen"),
        (lambda: cryosheet.cond_k("copper", 20), "Did you mean cu_rrr"),
        (lambda: cryosheet.insul_sphere(0.01, 300, 77, 2, 1), "r_outer: 1 m must be greater"),
        (lambda: cryosheet.rad_shields(300, 77, 1.5, 0.1), "shields: 1.5 is not a whole number"),
        (lambda: cryosheet.mli_layered(300, 77, 10_001, 20, 0.03), "layers: 10001 is outside"),
        (lambda: cryosheet.mli_flux(300, 77, 40, 20, "dam-silk", 1, "Ne"), "no coefficients for neon"),
        (lambda: cryosheet.rad_stack(300, 77, [1, 2, 3], [0.1, 0.2]), "e_hot_side: has 2 items"),
    ],
)
def test_an_error_names_the_argument_the_value_and_what_is_allowed(call, words):
    with pytest.raises(InputError, match=words):
        call()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (("BOILOFF_LPD", 1, "LNG"), "pure methane"),
        (("MLI_FLUX", 300, 77, 40, 20, "dam-silk", "0.01 torr"), "beyond its limit of 1e-3 torr"),
        (("MLI_FLUX", 300, 77, 40, 20, "lhc", 1e-3), "no gas term"),
        (("GAS_COND", 300, 4.2, 1e-3, "N2"), "condenses or freezes"),
        (("GAS_COND", 300, 100, "1 atm", "He", 1, 1, 0.05), "convect"),
        (("GAS_COND", 300, 77, 10, "He"), "mean free path"),
        (("COND_K", "invar", 2), "extrapolated to 2 K"),
        (("INSUL_SLAB", "fine-perlite", 77, 20, 0.1), "bare vacuum"),
        (("BOILOFF_SEALED_DAYS", 1, "LN2", 100, 0.99, 5e5), "swells to fill the tank"),
    ],
)
def test_doubtful_use_is_a_warning_and_a_line_from_cryo_check(call, words):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        CATALOG[call[0]](*call[1:])
    assert any(words in str(w.message) and w.category is ValidityWarning and w.filename == __file__ for w in caught)
    assert words in cryosheet.cryo_check(*call)


@pytest.mark.parametrize("names", [("LN2", "n2", " Liquid-Nitrogen "), ("LH2", "para hydrogen", "H₂")])
def test_names_ignore_case_spaces_and_hyphens(names):
    assert len({cryosheet.fluid_prop(name, "Boiling_Point") for name in names}) == 1
    assert cryosheet.cond_k(304, 77) == cryosheet.cond_k("AISI 304", 77) == cryosheet.cond_k("SS-304", 77)


@pytest.mark.parametrize("areas", [np.array([[1.0, 2.0], [3.0, 4.0]]), np.linspace(1, 2, 20_000)])
def test_a_default_follows_the_array_that_it_is_the_same_as(areas):
    flux = 5.670374e-8 * (300**4 - 77**4) / (2 / 0.1 - 1)
    assert np.allclose(cryosheet.rad_gap(300, 77, 0.1, 0.1, areas), flux * areas)


def test_an_exponent_is_not_a_unit_of_loss():
    with pytest.raises(InputError, match=r"max_loss: .* is outside"):
        cryosheet.design_size("LN2", 100_000, "1e3")
