"""Units, counts and marks that stand outside their columns are read, or give a finding."""

import pytest

from tests.calc.design.tables.test_engineers_tables import ENDS, TUBES, errors, heat_and_findings, read

HEAD = "name|kind|hot|cold|material|OD [mm]|wall [mm]|length [mm]"
BARE = "name|kind|hot|cold|material|OD|wall|length|qty"
LEGS = f"legs|{ENDS}|20|1|300"
LOAD = "name|kind|hot|cold|heat; heater|fixed|room|plate|250"


def near(heat):
    return pytest.approx(heat, rel=2e-3)


@pytest.mark.parametrize(
    "paths",
    [
        f"name|kind|Source|Sink|Material spec|Tube diameter (mm)|t [mm] (1)|Overall length, mm|No. req'd; {LEGS}|3",
        f"name|kind|hot|cold|material|Do [mm]|Di [mm]|Length L [mm]|No. per assembly; legs|{ENDS}|20|18|300|3",
        f"name|kind|hot|cold|material|Strut OD [mm]|wall [mm]|Strut length [mm]|Number n; {LEGS}|3",
        f"{HEAD}|qty|notes; Coil former; {LEGS}|3|heat is removed by the cooler",
        f"{HEAD}|qty|notes; legs, 20 x 1|{ENDS}|20|1|300|3|4 off are in stock",
        f"{BARE}; legs|{ENDS}|2|0.1|30|3; All dimensions in CM",
        f"{BARE}; legs|{ENDS}|2|0.1|30|3; All measurements in centimetres",
        f"Designation|kind|Upper stage|Lower stage|material|OD|wall|length|Total qty; {LEGS}|3; All in mm",
        f"name|kind|hot|cold|material|OD|wall [mm]|length|qty; legs|{ENDS}|20|1|30|3; Diameters in mm, lengths in cm",
    ],
)
def test_a_layout_is_read_with_no_finding(paths):
    assert heat_and_findings(paths) == (near(TUBES), [])


@pytest.mark.parametrize(
    ("paths", "rules"),
    [
        (f"{LOAD}; All heat loads in mW", ["noted unit"]),
        (f"Heat loads (mW); {LOAD}", ["noted unit"]),
        ("name|kind|hot|cold|heat; Heaters (mW); a|fixed|room|plate|50; Heaters (W); b|fixed|room|plate|0.2", []),
        ("name|kind|hot|cold|Unit|heat; heater|fixed|room|plate|mW|250", []),
        ("name|kind|hot|cold|heat; a|fixed|room|plate|0.2; b|fixed|room|plate|0.05; ||||0.25", []),
    ],
)
def test_a_quarter_of_a_watt(paths, rules):
    assert heat_and_findings(paths) == (near(0.25), rules)


def test_a_title_gives_the_unit_of_temperatures():
    heat, rules = heat_and_findings(f"{HEAD}|qty; {LEGS}|3", "Stages (°C); name|temperature; room|26.85; plate|4 K")
    assert (heat, rules) == (near(TUBES), ["noted unit"])


def test_two_notes_that_leave_a_column_in_doubt_are_an_error():
    (line,) = errors(f"{BARE}; legs|{ENDS}|20|1|30|3; Diameters in mm, lengths in cm")
    assert "wall: the notes give both cm and mm" in line


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        (f"legs (x3)|{ENDS}|20|1|300", "count not read"),
        (f"3 x leg|{ENDS}|20|1|300", "count not read"),
        (f"{LEGS}|3 off", "count not read"),
        (f"leg (old)|{ENDS}|20|1|300", "doubtful row"),
        (f"# leg|{ENDS}|20|1|300", "doubtful row"),
        (f"{LEGS}|This one was removed at the March review", "doubtful row"),
        (f"For reference only; {LEGS}", "doubtful row"),
        (f"leg, 20 x 1|{ENDS}|20|1|300|20 mm x 2", None),
        (f"#2 leg (cold)|{ENDS}|20|1|300", None),
    ],
)
def test_a_row_that_counts_once_although_its_words_say_otherwise(row, rule):
    assert heat_and_findings(f"{HEAD}|notes; {row}") == (near(TUBES / 3), [rule] if rule else [])


def test_a_unit_among_the_notes_is_a_finding():
    assert heat_and_findings("name|kind|hot|cold|heat|notes; a|fixed|room|plate|250|mW") == (250, ["unit not read"])


def test_a_tube_with_no_wall_is_not_read_as_a_rod():
    (line,) = errors("name|kind|hot|cold|material|diameter|length; leg|tube|room|plate|ss304|0.02|0.3")
    assert "wall: is needed" in line


def test_a_bath_answers_to_its_boiling_point():
    stages = "name|temperature|fluid; room|300; bath||LHe"
    paths = "name|kind|T hot [K]|T cold [K]|conductance; link|conductance|300|{}|1"
    assert [read(paths.format(kelvin), stages).paths[0].cold for kelvin in (4, 4.2)] == ["bath", "bath"]
    assert "is not a stage" in errors(paths.format(4.5), stages)[0]


def test_a_box_and_the_ends_of_a_vessel():
    box, vessel = read(
        "name|kind|hot|cold|shape|L x W x H (mm)|t (mm)|k; box|foam|room|plate|box|500 x 400 x 300|50|0.03;"
        "name|kind|hot|cold|shape|Ends|ID (m)|Height|t|k; can|foam|room|plate|vessel|flat|0.5|0.9|0.05|0.03"
    ).document["path"]
    assert (box["length"], box["width"], box["height"], vessel["heads"]) == ("500 mm", "400 mm", "300 mm", "flat")


def test_the_words_of_a_data_sheet_on_stages():
    design = read(
        "name|kind|hot|cold|conductance; a|link|room|plate|0.1; b|link|room|tank|0.1",
        "name|T|Cold head|Cooling capacity|fluid|Gauge pressure (bar); room|300; plate||AL60|60 W @ 80 K;"
        "tank||||LN2|1.5",
    )
    assert design.document["cooler"][0]["ratings"] == "60 W @ 80 K"
    assert design.stages["tank"].pressure == pytest.approx(251_325)


@pytest.mark.parametrize(
    "paths",
    [
        "name|kind|cold|heat|Include|Fitted; a|fixed|plate|1|yes|yes; b|fixed|plate|2|no|yes",
        "name|kind|cold|heat; a|fixed|plate|1; b|fixed|plate|2; name|count|degradation|Include; b|1|1|no",
    ],
)
def test_a_no_in_any_column_of_switches_leaves_its_path_out(paths):
    heat, findings = heat_and_findings(paths, "name|temperature; plate|4")
    assert heat == 1 and "not counted" in findings


@pytest.mark.parametrize(
    "paths",
    [
        f"{HEAD}|count|Include; {LEGS}|3|yes; ties|{ENDS}|20|1|300|2|no",
        f"{HEAD}|No. off|Include; {LEGS}|3|x; ties|{ENDS}|20|1|300|2|off",
        f"{HEAD}|count|Include; {LEGS}|3|yes; old legs|{ENDS}|20|1|300|2|n",
        f"{HEAD}|count|Include; {LEGS}|3|yes; ties x4|{ENDS}|20|1|300||no",
    ],
)
def test_a_path_that_is_switched_off_gives_no_other_finding(paths):
    assert heat_and_findings(paths) == (near(TUBES), ["not counted"])


@pytest.mark.parametrize("remark", ["no", "No.", "each", "shield"])
def test_a_word_for_pieces_among_the_notes_is_no_unread_unit(remark):
    assert heat_and_findings(f"{HEAD}|count|notes; {LEGS}|3|{remark}") == (near(TUBES), [])
