"""Quantities as people type them."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryosheet import InputError, cryo_convert
from cryosheet.inputs.units import kinds, read_quantity, read_unit, vocabulary
from cryosheet.inputs.units.grammar import possible_units
from cryosheet.inputs.units.tolerance import read_spread, unit_of
from tests.support import read_cases

KINDS = [kind for kind in vars(kinds).values() if isinstance(kind, kinds.Kind) and kind.unit]
BTU, FOOT, PSI, TORR = 1055.05585262, 0.3048, 6894.757293, 101325 / 760


@pytest.mark.parametrize("case", read_cases("typed_units") + read_cases("typed_more"), ids=lambda case: case["typed"])
def test_listed_spellings(case):
    if case["expected"] == "error":
        with pytest.raises(InputError):
            cryo_convert(case["typed"], case["to_unit"])
    else:
        assert cryo_convert(case["typed"], case["to_unit"]) == pytest.approx(float(case["expected"]), rel=1e-5)


@pytest.mark.parametrize(
    ("kind", "expected", "spellings"),
    [
        (
            kinds.TEMPERATURE,
            77.15,
            "-196C|- 196 degC|–196 ℃|−196\u00a0˚c|-196 deg. C|-196 degrees Celsius|77,15 kelvin",
        ),
        (kinds.TEMPERATURE, 77.15, "７７.15 K|77.15 \u212a|77.15 К| 77.15\u202f°K |-320.8 ℉|138.87 °R|77150 mK"),
        (kinds.TEMPERATURE_RISE, 5, "5 C|9 °F|5 K"),
        (kinds.LENGTH, 0.0381, '1-1/2 in|1½ in|1 ½"|3/2 inch|38,1 MM|1500 mil|3.81e-2|38 100 µm|38100 μm|0.125 ft'),
        (kinds.LENGTH, 1234.5, "1,234.5 m|1.234,5 m|1 234,5 m|1'234.5 m|1.2345 km|1.2345×10³ metres"),
        (kinds.PRESSURE, 101325 + 15 * PSI, "15 PSIG|15 psi(g)|15 psi gauge|15psig"),
        (kinds.PRESSURE, 2e5, "2 bara|2 bar(a)|2 bar abs|200 KPA|0.2 MPa|2000 mbar|98.675 kPag"),
        (kinds.VACUUM, 1e-5 * TORR, "10^-5 torr|1x10-5 Torr|1·10⁻⁵ TORR|1E-5 mmHg|0.01 microns|1,0e-5 torr"),
        (kinds.CONDUCTIVITY, 0.026, "26 mw/mk|26 mW/(m·K)|26 mW m-1 K-1|26 mW·m⁻¹·K⁻¹|0.026 W/m/K|0.26 mW/cm K"),
        (kinds.CONDUCTIVITY, BTU / 3600 / FOOT * 1.8 / 12, "1 Btu-in/hr-ft2-F|1 BTU·in/(h·ft²·°F)"),
        (kinds.CONDUCTANCE, 5, "5 W/m2K|5 W/m²·°C|5 W/m^2-K|5 w/m2 k"),
        (kinds.AREA, FOOT**2, "1 sq ft|1 ft²|144 in2|1 square foot"),
        (kinds.LIQUID_VOLUME, 0.003785411784, "1 gal|1 US gallon|3.785411784 litres|3.785411784"),
        (kinds.LAYER_DENSITY, 2400, "24|24 /cm|24 per cm|2.4 layers/mm|2400 1/m|24 cm-1"),
        (kinds.NUMBER, 0.05, "5%|5 %|0,05|1/20"),
    ],
)
def test_each_kind_of_spelling(kind, expected, spellings):
    found = {text: read_quantity(text, kind) for text in spellings.split("|")}
    assert found == dict.fromkeys(found, pytest.approx(expected, rel=1e-6))


@pytest.mark.parametrize(
    ("text", "kind", "why"),
    [
        ("1,500 m", kinds.LENGTH, "thousands or decimals"),
        ("1 MPA", kinds.PRESSURE, "milli and M is mega"),
        ("1+1 m", kinds.LENGTH, "not evaluated"),
        ("2*3", kinds.NUMBER, "not evaluated"),
        ("__import__('os')", kinds.LENGTH, "does not start with a number"),
        ("5 mW", kinds.LENGTH, "wrong kind of unit"),
        ("1 3/2 in", kinds.LENGTH, "proper fraction"),
        ("1e999 m", kinds.LENGTH, "too large"),
        ("5 degrees", kinds.NUMBER, "not a known unit"),
        ("5 W/", kinds.POWER, "unfinished"),
        ("9" * 300, kinds.NUMBER, "too long"),
    ],
)
def test_what_is_ambiguous_or_wrong_says_why(text, kind, why):
    with pytest.raises(InputError, match=why):
        read_quantity(text, kind)


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("0.03 ± 30%", kinds.NUMBER, (0.03, 0.021, 0.039)),
        ("0.03 +/- 0.01", kinds.NUMBER, (0.03, 0.02, 0.04)),
        ("(20 ± 5) °C", kinds.TEMPERATURE, (293.15, 288.15, 298.15)),
        ("1 m +- 5 mm", kinds.LENGTH, (1, 0.995, 1.005)),
        ("1 to 3 mm", kinds.LENGTH, (0.002, 0.001, 0.003)),
        ("2 mm (1 to 5)", kinds.LENGTH, (0.002, 0.001, 0.005)),
    ],
)
def test_tolerances(text, kind, expected):
    assert read_spread(text, kind) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "kind", "unit", "expected"),
    [
        ("400 ± 5% mm", kinds.LENGTH, "mm", (0.4, 0.38, 0.42)),
        ("400 mm ± 5% mm", kinds.LENGTH, "mm", (0.4, 0.38, 0.42)),
        ("(4 ± 5%) W", kinds.POWER, "W", (4, 3.8, 4.2)),
        ("4 +5/-2% W", kinds.POWER, "W", (4, 3.92, 4.2)),
        ("200 ± 5% layers", kinds.NUMBER, "layers", (200, 190, 210)),
        ("90 ± 2 % vol", kinds.NUMBER, "% vol", (0.9, 0.88, 0.92)),
        ("90 ± 2 % w/w", kinds.NUMBER, "% w/w", (0.9, 0.88, 0.92)),
    ],
)
def test_a_unit_after_a_percentage_belongs_to_the_value(text, kind, unit, expected):
    assert (read_spread(text, kind), unit_of(text)) == (pytest.approx(expected), unit)


@pytest.mark.parametrize("text", ["20 °C ± 10%", "20 ± 10% °C", "3 to 1", "1 ± -1", "1 ± 2 ± 3", "9 (1 to 2)"])
def test_tolerances_that_cannot_be_meant(text):
    with pytest.raises(InputError):
        read_spread(text, kinds.TEMPERATURE)


@given(st.sampled_from(KINDS), st.data(), st.floats(1e-3, 1e6))
def test_units_round_trip(kind, data, value):
    first, second = (data.draw(st.sampled_from(kind.choices)) for _ in range(2))
    there = cryo_convert(value, second, first)
    assert cryo_convert(f"{there!r} {second}", first) == pytest.approx(value, rel=1e-9, abs=1e-9)


@given(st.sampled_from(KINDS), st.data(), st.decimals("0.01", "999", places=2), st.sampled_from(["", " ", "\u00a0 "]))
def test_spacing_commas_and_case_give_the_right_value_or_an_error(kind, data, number, space):
    unit = data.draw(st.sampled_from(kind.choices))
    expected = pytest.approx(read_unit(unit, kind).to_si(float(number)))
    assert read_quantity(f" {number}{space}{unit}".replace(".", ",", 1), kind) == expected
    for recased in (unit.lower(), unit.upper().replace("\u039c", "µ")):
        if recased != "MW":  # that is the proper spelling of another unit
            with contextlib.suppress(InputError):
                assert read_quantity(f"{number}{space}{recased}", kind) == expected, recased


def test_every_word_of_ours_gets_through_the_grammar():
    assert all(possible_units(word) for word in vocabulary._EXACT)


@pytest.mark.parametrize("text", ["400 ± 5 percent mm", "400 ± 5‰ mm", "400 ± 50 ppm mm", "1 m ± 5% mm", "1 to 2 % m"])
def test_a_share_times_a_unit_is_refused(text):
    with pytest.raises(InputError, match="is a share times a unit"):
        read_spread(text, kinds.LENGTH)
