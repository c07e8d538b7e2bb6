"""Tables as engineers lay them out. 304 steel carries 3,031 W/m from 4 to 300 K by NIST's fit."""

import math

import pytest

from cryosheet import InputError
from cryosheet.core.cautions import Level
from cryosheet.design import solve
from cryosheet.design.tables.cells import table_of
from cryosheet.design.tables.reader import design_from_readings, read_cell_table

TUBES = 3 * math.pi * 0.001 * 0.019 / 0.3 * 3031
STAGES = "name|temperature; room|300; plate|4"
ENDS = "support|room|plate|ss304"


def grid(text):
    def cell(typed):
        return float(typed) if typed.replace(".", "", 1).isdigit() else typed or None

    return [[cell(typed.strip()) for typed in row.split("|")] for row in text.split(";")]


def design_from_tables(tables):
    return design_from_readings([read_cell_table(table) for table in tables])


def read(paths, stages=STAGES):
    return design_from_tables([table_of("stage", "stages", grid(stages)), table_of("path", "paths", grid(paths))])


def heat_and_findings(paths, stages=STAGES):
    """The heat into the plate, and the rules of the reader's findings that are more than notes."""
    design = read(paths, stages)
    heat = solve(design).budget.stages["plate"]["net_heat_W"]
    return heat, [remark[1] for remark in design.remarks if remark[4] < Level.NOTE]


def errors(paths, stages=STAGES):
    with pytest.raises(InputError) as caught:
        read(paths, stages)
    return str(caught.value).splitlines()


@pytest.mark.parametrize(
    "paths",
    [
        f"Item|Type|Warm end|Cold end|Material|O.D. mm|Thk (mm)|L (mm)|Number; legs|{ENDS}|20|1|300|3",
        f"Item|Description|Type|From|To|Mat'l|Outer dia. [mm]|ID (mm)|Length, mm|Qty (pcs); 1|legs|{ENDS}|20|18|300|3",
        f"No.|Part|Part no.|Supplier|Drawing no.|kind|hot|cold|material|Outside diameter|Wall thickness|length|count;"
        f"[-]|[-]|||-|[-]|[-]|[-]|[-]|[mm]|[mm]|[m]|[-]; 1|legs|4711|ACME|D-12|{ENDS}|20|1|0.3|3",
        f"name|kind|hot|cold|material|Dimensions (mm)|||qty; |||||OD|Wall|Length; legs|{ENDS}|20|1|300|3",
        f"|||||Dimensions (mm); name|kind|hot|cold|material|OD|Wall|Length|qty; legs|{ENDS}|20|1|300|3",
        f"name|kind|hot|cold|material|Diameter [mm]||length|qty; |||||outer|inner; legs|{ENDS}|20|18|0.3|3",
        f"name|kind|hot|cold|material|OD|wall|length|qty; legs|{ENDS}|20|1|300|3; All dimensions in mm",
        f"name|kind|hot|cold|material|OD|Unit|wall||length|qty; legs|{ENDS}|2|cm|1|mm|0.3|3",
        f"name|kind|hot|cold|material|OD|wall|length|qty|intercept|awg; legs|{ENDS}|0.02|0.001|0.3|3|none|n/a;"
        f"spare|{ENDS}|0.02|0.001|0.3|0; Sub-total, supports||||||||3; Total at 4 K||||||||3",
        "Project|X; Supports; name|from|to|material|OD [mm]|wall [mm]|length [mm]|qty; legs|room|plate|304|20|1|300|3",
        "name|kind|Warm end (K)|Cold end (K)|material|OD|wall|length|qty; a|support|300|4|ss304|0.02|0.001|0.3|1;"
        'b|"|"|"|"|"|"|"|2',
        "name|Unit|a|b|Notes; kind||tube|tube; hot||room|room; cold||plate|plate; material||304|304|drawn;"
        "OD|mm|20|20; wall|mm|1|1; length|mm|300|300; qty||1|2",
        f"name|kind|hot|cold|material; legs|{ENDS}; name|OD [mm]|wall [mm]|length|qty; legs|20|1|0.3|3",
        f"Component|Heat path|Hot side|Cold side|Mat.|OD x wall (mm)|L [m]|No. of tubes; legs|{ENDS}|20 x 1|0.3|3",
        f"Type|From|To|Material|OD|wall|length|N; {ENDS}|0.02|0.001|0.3|1; {ENDS}|0.02|0.001|0.3|2",
        "Paths; |legs; Type|support; From|room; To|plate; Material|304; OD (mm)|20; Wall (mm)|1; Length|0.3; Qty|3",
    ],
)
def test_a_layout_is_read_with_no_finding(paths):
    assert heat_and_findings(paths) == (pytest.approx(TUBES, rel=1e-3), [])


def loads(first, *numbers):
    return f"{first}|name|kind|cold|heat [mW];" + ";".join(f"{n}|p{i}|fixed|plate|40" for i, n in enumerate(numbers))


LOADS = "name|kind|cold|heat [mW]; a|fixed|plate|40"
PLATE = "name|temperature; plate|4"


@pytest.mark.parametrize(
    ("paths", "heat", "rules"),
    [
        (loads("No.", 1, 2, 3), 0.12, []),
        (loads("No.", 1, 3, 4), 0.32, ["serial or count"]),
        (loads("#", 4, 1, 2), 0.28, []),
        (loads("Item no.", 10, 20, 30), 0.12, []),
        (f"{loads('#', 1, 2)}; #|name|kind|cold|heat; 3|c|fixed|plate|1", 1.08, []),
        ("name|kind|cold|heat; a|fixed|plate|40|mW", 0.04, []),
        (f"{LOADS}; Old values; a|fixed|plate|70", 0.04, ["not counted"]),
        (f"{LOADS}; Old values; name|kind|cold|heat; b|fixed|plate|7", 0.04, ["not counted"]),
        (f"{LOADS}; Option B; b|fixed|plate|10", 0.05, ["doubtful row"]),
        (f"{LOADS}; b|fixed|plate|10; Total at 4 K||plate|50", 0.05, []),
        (f"{LOADS}; Total wiring||plate|7", 0.04, ["not counted"]),
        (f"{LOADS}; Total|fixed|plate|40", 0.08, ["total counted"]),
        (f"{LOADS}; 4 K stage||plate|40", 0.08, ["doubtful row"]),
        ("name|kind|cold|heat [mW]|Duty cycle; a|fixed|plate|40|0.5", 0.04, ["column not read"]),
        ("name|kind|cold|heat [mW]|Status; a|fixed|plate|40|deleted", 0.04, ["doubtful row"]),
        ("name|kind|cold|heat [mW]|degradation [%]; a|fixed|plate|40|1.5", 0.0006, ["percentage"]),
        ("Source|Stage|Heat load (mW)|Qty|Total heat (mW); wires|plate|5|4|20", 0.02, []),
        ("Load|4 K stage (mW)|Total (W)|Notes; wires|5|0.005; window|15|0.015|sapphire; Total|20|0.02", 0.02, []),
        ("name|kind|cold|heat|Include?; a|fixed|plate|1|yes; b|fixed|plate|2|no", 1, ["not counted"]),
        (f"{LOADS}; Checked by|AB", 0.04, ["not counted"]),
        ("Load|Type|Heat load (mW); plate; wires|conduction|5; window|radiation|15", 0.02, []),
    ],
)
def test_nothing_is_dropped_or_counted_in_silence(paths, heat, rules):
    assert heat_and_findings(paths, PLATE) == (pytest.approx(heat), rules)


def test_the_number_of_layers_is_not_the_count():
    (path,) = read("name|kind|hot|cold|area|blanket|No. of layers; wrap|Radiation (MLI)|room|plate|1|lhc|30").paths
    assert (path.layers, path.count) == (30, 1)


def test_a_name_may_be_repeated_only_between_other_stages():
    stages, twice = "name|temperature; shield|50; plate|4", "name|kind|cold|heat; wires|fixed|plate|1; wires|fixed|{}|2"
    assert [path.name for path in read(twice.format("shield"), stages).paths] == ["wires", "wires (shield)"]
    assert "another path has this name" in errors(twice.format("plate"), PLATE)[0]


def test_a_fill_that_is_formatted_as_a_percentage_is_a_finding():
    design = read(LOADS, "name|fluid|tank_volume|fill [%]; plate|LHe|100|0.8")
    assert [remark[:2] for remark in design.remarks] == [("stages row 2, column 4", "percentage")]


def test_a_column_of_heats_that_is_not_read_is_missing_heat():
    (remark,) = read("name|kind|cold|heat|Joule (mW); a|fixed|plate|1|30", PLATE).remarks
    assert remark[4] == Level.MISSING_HEAT


def test_slips_in_headings_and_in_rows_come_in_one_run_once_each():
    paths = f"name|kind|hot|cold|material|diameter [kg]|length; a|{ENDS}|6|0.3; b|{ENDS}|6|far;"
    paths += "name|kind|hot|cold|material|diameter|Reach; c|rod|rom|plate|304|0.01|1; d|rod|rom|plate|304|0.01|1"
    lines = errors(paths, "name|temperature; room|300; plate|cold")
    assert [line.split(": ")[:3] for line in lines] == [
        ["paths row 1, column 6", "diameter", lines[0].split(": ")[2]],
        ["stages row 3, column 2", 'stage "plate"', "temperature"],
        ["paths row 3, column 7", 'path "b"', "length"],
        ["paths row 5, column 1", 'path "c", path "d"', "length"],
        ["paths row 5, column 3", 'path "c", path "d"', "hot"],
    ]
    assert 'If the column "Reach" holds it' in lines[3]


def test_an_error_names_the_real_cell_where_the_add_in_gives_the_address():
    paths = [*grid("name|kind|cold|Heat load; a|fixed|plate|much"), ["#origin", "Dewar", 9.0, 26.0]]
    with pytest.raises(InputError, match=r'^Dewar!AC10: path "a": "Heat load": '):
        design_from_tables([table_of("stage", "stages", grid(PLATE)), table_of("path", "paths", paths)])
