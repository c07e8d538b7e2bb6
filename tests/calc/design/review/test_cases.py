"""Cases that are solved together get what each gets alone."""

import numpy as np
import pytest

from cryosheet import InputError
from cryosheet.design import parse_design
from cryosheet.design.addresses import Address
from cryosheet.design.review import cases
from cryosheet.design.review.solved_design import SolvedDesign
from cryosheet_workbooks import shipped
from tests.calc.design.builders import HELIUM, ROOM, linear
from tests.support import example


def alone(base, changes, chances):
    try:
        return cases.record_of(SolvedDesign.of(base.replace(changes)), chances=chances)
    except InputError as error:
        return error


def assert_as_alone(base, rows, monkeypatch, chances=False):
    """Returns the records. Every case that has one must have been solved with the others."""
    expected = [alone(base, changes, chances) for changes in rows]
    monkeypatch.setattr(cases, "record_of", lambda *_, **__: pytest.fail("a good case was solved alone"))
    for found, wanted in zip(cases.solve_cases(base, rows, chances), expected, strict=True):
        if isinstance(wanted, InputError):
            assert (type(found), str(found)) == (type(wanted), str(wanted))
            continue
        stages = {name: pytest.approx(f, rel=1e-6, abs=1e-13) for name, f in wanted.sections["stage"].items()}
        assert found.sections["stage"] == stages
        assert (found.headline, found.findings) == (wanted.headline, wanted.findings)
        assert found.requirements == [
            {key: pytest.approx(v, rel=1e-6) if type(v) is float else v for key, v in r.items()}
            for r in wanted.requirements
        ]
    return expected


def scattered(base, count, seed):
    """Every number of the design at once, each moved by up to a third."""
    random = np.random.default_rng(seed)
    numbers = [
        Address(section, item, field)
        for section, item, part in base.every_part()
        for field, value in part.values.items()
        if type(value) is float and field != "format_version"
    ]

    def moved(address):
        spec = base.number_spec(address)
        is_tight = address.field.endswith(("radius", "diameter")) or "temperature" in address.field
        value = np.clip(
            base.value(address) * random.uniform(*(0.99, 1.01) if is_tight else (0.7, 1.3)), spec.least, spec.most
        )
        return float(round(value) if spec.whole else value / spec.kind.scale)

    return [{address: moved(address) for address in numbers} for _ in range(count)]


@pytest.mark.parametrize("name", shipped.example_designs())
def test_every_example_with_all_its_numbers_moved(name, monkeypatch):
    document = example(name)
    for stage in document["stage"]:  # verdicts have a test of their own, and take the time
        for field in [field for field in stage if field.startswith(("max_", "min_"))]:
            del stage[field]
    base = parse_design(document)
    expected = assert_as_alone(base, scattered(base, 12, seed=1), monkeypatch)
    assert sum(not isinstance(record, InputError) for record in expected) >= 6


@pytest.mark.parametrize("chances", [False, True])
def test_findings_and_verdicts_are_each_cases_own(chances, monkeypatch):
    base = parse_design(example("transfer_line"))
    rows = [{base.address("wrap.layers"): layers} for layers in (5, 10, 15, 20, 30, 45, 70, 105, 200, 300)]
    expected = assert_as_alone(base, rows, monkeypatch, chances)
    assert len({record.verdict for record in expected}) > 1
    assert len({tuple(finding.rule for finding in record.findings) for record in expected}) > 2


def test_a_bad_case_gets_its_own_error_and_stops_no_other(monkeypatch):
    base = parse_design(example("storage_dewar"))
    room, radius = base.address("room.temperature"), base.address("inner gap.outer_radius")
    rows = [{room: 280 + n, radius: "440 mm"} for n in range(10)]
    rows[0][radius], rows[3][radius], rows[5][room], rows[7][room] = "1 mm", "wide", 900, "-300 C"
    rows += [{room: 250 + n, radius: 0.45} for n in range(4)]
    expected = assert_as_alone(base, rows, monkeypatch)
    assert [n for n, record in enumerate(expected) if isinstance(record, InputError)] == [0, 3, 5, 7]


def test_a_sweep_that_starts_out_of_range_still_solves_the_rest_together(monkeypatch):
    base = parse_design(example("nitrogen_sphere"))
    rows = [{base.address("powder.outer_radius"): radius} for radius in np.linspace(1.01, 1.41, 21).tolist()]
    assert sum(isinstance(record, InputError) for record in assert_as_alone(base, rows, monkeypatch)) == 10


def test_the_vapour_takes_each_cases_own_route(monkeypatch):
    shields = [{"name": name, "cooled_by": "bath"} for name in "ab"]
    paths = [linear("room", "a", 1e-3), linear("room", "b", 1e-3), linear("a", "bath", 1e-3), linear("b", "bath", 1e-3)]
    base = parse_design({"stage": [ROOM, *shields, HELIUM], "path": paths})
    rows = [{Address("path", 0, "k"): float(k)} for k in np.geomspace(5e-5, 0.5, 10)]
    expected = assert_as_alone(base, rows, monkeypatch)
    stages = [record.sections["stage"] for record in expected]
    assert {own["a"]["temperature_K"] < own["b"]["temperature_K"] for own in stages} == {True, False}
