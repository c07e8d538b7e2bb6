"""A bare pressure and a plant's gauge pressure are plausible readings that the user did not mean."""

import numpy as np
import pytest

import cryosheet as cs
from cryosheet.core.cautions import collecting
from cryosheet.errors import InputError
from tests.calc.design.builders import ROOM, linear, solved

DOUBTS = {"bare-pressure", "gauge-or-absolute"}


def doubts(function, *arguments):
    with collecting() as cautions:
        function(*arguments)
    return [caution for caution in cautions if caution.rule in DOUBTS]


def design_doubts(**bath):
    findings = solved([ROOM, {"name": "bath"} | bath], [linear("room", "bath", 0.01)]).findings
    return [finding for finding in findings if finding.rule in DOUBTS]


@pytest.mark.parametrize(
    "call",
    [
        (cs.boiloff_lpd, 1, "LHe", 1.3),
        (cs.boiloff_lpd, 1, "LHe", "1.3"),
        (cs.boiloff_lpd, 1, "LHe", np.array([1.3, 101325])),
        (cs.boiloff_lpd, 1, "LHe", 1013),
        (cs.boiloff_days, 1, "LOX", 100, 200),
        (cs.boiloff_safe_days, 0.05, "LHe", 100, 0.6, "1.5 bar", 1),
        (cs.fluid_prop, "LHe", "boiling point", 1.3),
        (cs.fluid_prop, "LHe", "latent heat", 1.3),
        (cs.cryo_uncertainty, "BOILOFF_LPD", 1, "LHe", "1.3 ± 0.1"),
    ],
)
def test_a_small_bare_pressure_warns_that_it_is_in_pascals(call):
    assert [(caution.rule, "pascals" in caution.reason) for caution in doubts(*call)] == [("bare-pressure", True)]


def test_the_cure_gives_the_answer_that_was_meant():
    assert '"1.3 bar"' in doubts(cs.boiloff_lpd, 1, "LHe", 1.3)[0].remedy
    assert cs.boiloff_lpd(1, "LHe", "1.3 bar") == pytest.approx(39.21, rel=1e-3)
    assert cs.boiloff_safe_days(0.05, "LHe", 100, 0.6, "1.5 bar", "1 bar") == pytest.approx(2.06, rel=0.01)


@pytest.mark.parametrize(
    ("fluid", "typed"),
    [("methane", "250 mbar"), ("LNG", "15 kPa"), ("LN2", "0.5 bar"), ("LN2", "22 psi"), ("LHe", "0.3 bar")],
)
def test_a_pressure_that_a_plant_would_give_as_gauge_is_asked_about(fluid, typed):
    for (doubt,) in (doubts(cs.boiloff_lpd, 1, fluid, typed), design_doubts(fluid=fluid, pressure=typed)):
        assert doubt.rule == "gauge-or-absolute"
        for cure in (f"{typed} gauge", f"{typed} abs"):
            assert f'"{cure}"' in doubt.remedy
            assert not doubts(cs.boiloff_lpd, 1, fluid, cure)


def test_a_design_is_asked_too_even_with_a_tolerance():
    assert [f.rule for f in design_doubts(fluid="LHe", pressure=1.3)] == ["bare-pressure"]
    assert [f.rule for f in design_doubts(fluid="methane", pressure="250 mbar ± 10%")] == ["gauge-or-absolute"]
    assert "relief_pressure" in design_doubts(fluid="LN2", volume=100, fill=0.8, relief_pressure="22 psi")[0].reason


@pytest.mark.parametrize(
    ("fluid", "typed", "cure"), [("argon", "70 mbar", '"70 mbar gauge"'), ("LN2", 1.5, '"1.5 bar"')]
)
def test_a_pressure_below_the_table_is_refused_with_the_cure(fluid, typed, cure):
    with pytest.raises(InputError, match=cure):
        cs.boiloff_lpd(1, fluid, typed)
    with pytest.raises(InputError, match=cure):
        design_doubts(fluid=fluid, pressure=typed)


@pytest.mark.parametrize(
    ("fluid", "typed"),
    [
        *[("LHe", typed) for typed in (101325, 1638, "16 mbar", "300 mbar", "0.03 bar", "1.3 Pa", "1.8 K", "1.2 bar")],
        *[("LN2", typed) for typed in (50000, "1013 mbar", "830 mbar", "14.7 psi", "22 psig", "100 torr", "3 bar")],
        ("He3", "0.1 mbar"),
    ],
)
def test_an_ordinary_pressure_is_not_doubted(fluid, typed):
    assert not doubts(cs.boiloff_lpd, 1, fluid, typed)


def test_a_decimal_comma_does_not_hide_a_plant_unit():
    assert [doubt.rule for doubt in doubts(cs.boiloff_lpd, 1, "LN2", "0,5 kg/cm²")] == ["gauge-or-absolute"]
