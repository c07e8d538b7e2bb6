"""The example in each kind's docstring is read as that kind, and is solved among a few ordinary stages."""

import inspect
import re
import tomllib

import pytest

from cryosheet.design import parse_design, solve
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.design.parts.stages.cold_head import ColdHead
from tests.calc.design.builders import ROOM, linear, path

KINDS = [(section, kind) for section, kinds in PART_TYPES.items() for kind in kinds] + [("stage", ColdHead)]
HELIUM = {"name": "helium", "fluid": "LHe", "volume": 100}
HELD_AT = {"shield": 60, "plate": 4, "sample": 5, "tank": 77, "bath": 77}


def example(kind):
    """The TOML starts at the first line that is a table's header or an assignment."""
    return tomllib.loads(re.search(r"^(\[\[|[a-z]+ = ).*", inspect.getdoc(kind), re.MULTILINE | re.DOTALL)[0])


def surroundings(section, part):
    """Return the stages that the example names, and paths that give each cooled stage a small load."""
    if section == "path":
        ends = [part[end] for end in ("hot", "cold") if part.get(end) in HELD_AT]
        return [{"name": name, "temperature": HELD_AT[name]} for name in ends], []
    if section == "vacuum":
        return [], [path("vacuum", cold="helium", area=1, e_hot=0.1, e_cold=0.02, vacuum=part["name"])]
    if section == "stage":
        stream = "bore" in part
        return [], [linear("room", part["name"], 1e-7 if "dilution" in part else 1 if stream else 0.002)]
    cooled = part.get("through") or [part[end] for end in ("first", "second") if end in part]
    return [{"name": name} for name in cooled], [linear("room", name, 0.002) for name in cooled]


@pytest.mark.parametrize(("section", "kind"), KINDS, ids=[kind.__name__ for _, kind in KINDS])
def test_the_example_is_solved(section, kind):
    document = {key: [] for key in SECTIONS} | example(kind)
    part = document if section == "design" else document[section][0]
    stages, paths = surroundings(section, part)
    named = {stage["name"] for stage in document["stage"]}
    document["stage"] += [stage for stage in (ROOM, HELIUM, *stages) if stage["name"] not in named]
    document["path"] += [*paths, linear("room", "helium", 0.001) | {"name": "wall"}]
    if section == "stage" and part["name"] in ("room", "helium"):
        del document["path"][0]
    if "bore" in part:
        document |= example(PART_TYPES["stream"][0])
    design = solve(parse_design(document)).design
    assert kind in {type(design.heading), *(type(resolved) for _, resolved in design.resolved_parts)}
