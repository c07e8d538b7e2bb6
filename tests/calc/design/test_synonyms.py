"""Other words for fields and kinds give the same design as our own, and what can be read two ways stays an error."""

import math
import re

import pytest

from cryosheet import InputError
from cryosheet.core.cautions import Level
from cryosheet.design import parse_design, solve, vocabulary
from cryosheet.design.fingerprint import fingerprint
from cryosheet.design.part_reading import read_field
from cryosheet.design.parts.sections import PART_TYPES
from cryosheet.design.typical_values import typical_value
from tests.support import example

STAGES = [{"name": "room", "temperature": 300}, {"name": "4 K plate", "temperature": 4}]
ENDS = {"name": "a", "hot": "room", "cold": "4 K plate"}
TUBE = {"kind": "support", "material": "ss304", "outer_diameter": "20 mm", "wall": "1 mm", "length": 0.3}
ROD = {"kind": "support", "material": "ss304", "diameter": "6 mm", "length": 0.3}
GAP = {"kind": "vacuum", "area": 1, "e_hot": 0.05, "e_cold": 0.05}
WRAP = {"kind": "mli", "shape": "sphere", "inner_diameter": 1, "blanket": "lhc", "layers": 30}
FOAM = {"kind": "bulk", "area": 1, "thickness": 0.1, "material": "perlite"}


def design(path, stages=STAGES):
    return parse_design({"stage": stages, "path": [{k: v for k, v in (ENDS | path).items() if v is not None}]})


def errors(path, stages=STAGES):
    with pytest.raises(InputError) as caught:
        design(path, stages)
    return str(caught.value).splitlines()


@pytest.mark.parametrize(
    ("own", "changes"),
    [
        (TUBE, {"kind": "Tubes", "outer_diameter": None, "O.D.": "20 mm", "wall": None, "Thk": "1 mm"}),
        (TUBE, {"outer_diameter": None, "diameter": "20 mm", "length": None, "L": 0.3}),
        (TUBE, {"kind": "suport", "length": None, "lenght": 0.3}),
        (TUBE, {"hot": None, "Warm end": "300 K", "cold": "4K plate"}),
        (ROD, {"kind": "rod", "diameter": None, "Outside diameter": "6 mm"}),
        (ROD, {"kind": None}),
        (ROD, {"kind": "strap"}),
        (GAP, {"kind": "radiation", "e_hot": None, "e_cold": None, "emissivity": 0.05}),
        (GAP, {"e_hot": None, "Emissivity, warm": 0.05}),
        (GAP | {"pressure": "1e-5 mbar"}, {"pressure": None, "vacuum": "1e-5 mbar"}),
        (WRAP, {"kind": "radiation", "inner_diameter": None, "diameter": 1, "layers": None, "No. of layers": 30}),
        (WRAP, {"kind": "insulation", "blanket": None, "material": "lhc"}),
        (FOAM, {"kind": "insulation"}),
        ({"kind": "aperture", "diameter": 0.025}, {"kind": "window"}),
        ({"kind": "fixed", "heat": "2 W"}, {"kind": "conduction"}),
        ({"kind": "fixed", "flux": "2 W/m2", "area": 1}, {"flux": None, "Heat load": "2 W/m2"}),
    ],
)
def test_other_words_give_the_same_design(own, changes):
    assert fingerprint(design(own | changes)) == fingerprint(design(own))


@pytest.mark.parametrize(
    ("word", "value", "field"),
    [
        ("max_boiloff", "1 %/day", "max_boiloff_percent"),
        ("max_boiloff", "2 kg/day", "max_boiloff_mass"),
        ("Boil-off limit", "3 L/day", "max_boiloff"),
        ("capacity", "2 W", "max_heat"),
    ],
)
def test_the_unit_chooses_between_fields(word, value, field):
    bath = {"name": "4 K plate", "fluid": "LHe", "volume": 100, word: value}
    assert design(ROD, [STAGES[0], bath]).document["stage"][1][field] == value


def test_a_reading_that_is_not_certain_is_a_finding():
    (remark,) = design(WRAP | {"inner_diameter": None, "diameter": 1}).remarks
    assert remark[0] == 'path "a"' and "inner wall" in remark[2]


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (TUBE | {"kind": None}, "kind: is missing. Choose from: support, neck"),
        (TUBE | {"wall": None}, "wall: is needed with outer_diameter.* A typical wall is 0.5 mm"),
        (TUBE | {"kind": "neck", "emissivity": 0.1}, "Did you mean e_hot or e_wall or e_baffle"),
        (TUBE | {"od": "30 mm"}, "given twice"),
        (ROD | {"heat": "2 W"}, "heat: is not a field of a support"),
        (ROD | {"length": "long"}, "length: "),
        (ROD | {"length": None, "leng": 1}, "Did you mean length"),
    ],
)
def test_one_slip_gives_one_error(path, words):
    (line,) = errors(path)
    assert re.search(words, line)


def test_a_capacity_with_no_unit_is_refused():
    (line,) = errors(ROD, [STAGES[0], {"name": "4 K plate", "fluid": "LHe", "capacity": 100}])
    assert "needs a unit" in line


def test_a_bath_with_no_fluid_is_one_slip():
    (line,) = errors(ROD, [STAGES[0], {"name": "4 K plate", "volume": 100, "max_boiloff": "1 %/day"}])
    assert re.search("fluid: is missing.* A typical fluid is LN2", line)


def test_faults_of_every_sort_come_in_one_run():
    path = TUBE | {"wall": None, "length": "long", "colour": "red", "hot": "4 K plate", "cold": "room"}
    lines = errors(path, [*STAGES, {"name": "spare", "temperature": 50}])
    assert sorted(line.split(": ")[1][:9] for line in lines) == ["colour", "hot", "is joined", "length", "wall"]


def test_a_stage_with_no_name_is_not_taken_for_a_missing_end():
    lines = errors({"kind": "fixed", "heat": 1, "hot": None, "cold": "room"}, [STAGES[0], {"temperature": 4}])
    assert lines == ["stage 2: name: is missing. Give text."]


def test_a_count_of_0_switches_a_path_off_and_keeps_its_fields():
    spare = ENDS | {"name": "spare", "kind": "support", "material": "cu_rrr50", "count": 0}
    solution = solve(parse_design({"stage": STAGES, "path": [spare, ENDS | ROD]}))
    found = solution.as_json()
    assert found["paths"]["spare"]["heat_W"] == 0 and solution.design.document["path"][0] == spare
    assert found["stages"]["4 K plate"]["net_heat_W"] == pytest.approx(math.pi / 4 * 0.006**2 / 0.3 * 3031, rel=1e-3)
    assert [f.level for f in solution.findings if f.rule == "switched-off"] == [Level.NOTE]


def test_the_table_names_only_real_fields_and_kinds():
    fields = {field for kinds in PART_TYPES.values() for kind in kinds for field in kind.specs()}
    assert vocabulary.FIELD_WORDS.keys() <= fields
    assert vocabulary.KIND_WORDS.keys() <= {kind.kind_name for kind in PART_TYPES["path"]}


def test_every_typical_value_is_accepted_by_its_field():
    kinds = [kind for section in PART_TYPES.values() for kind in section]
    typical = [(spec, v) for kind in kinds for name, spec in kind.specs().items() if (v := typical_value(kind, name))]
    assert len([read_field(spec, value) for spec, value in typical]) > 100


def test_a_requirement_on_a_path_that_is_switched_off_is_not_dropped_in_silence():
    solution = solve(parse_design(example("nitrogen_dewar")).replace({"hangers.count": 0}))
    strength, frequency = (finding for finding in solution.findings if finding.rule == "switched-off-requirement")
    assert "min_safety_factor is not judged" in strength.reason and "min_frequency is not judged" in frequency.reason
    assert strength.level is Level.LIKELY_FAULT
