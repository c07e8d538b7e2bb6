"""The section drawing: its scale, what it says, and that its labels never overlap."""

import openpyxl
import pytest

from cryosheet.design import parse_design, solve
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.paths.support import Support
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.report.section import draw_design
from cryosheet_workbooks.sheets.drawing.shapes import BLANKET, LIQUID, VAPOUR
from tests.support import example
from tests.workbooks.drawings import drawn_labels, faults, label_text, overlapping
from tests.workbooks.report.crowds import jumble, plates


def section(document, us_units=False):
    return draw_design(solve(parse_design(document)), Display(us_units))


def sizes(drawing, fill):
    """The width and height of each shape that is filled so."""
    shapes = [shape for shape in drawing.shapes if shape.paint.fill == fill]
    return [tuple(max(values) - min(values) for values in zip(*shape.points, strict=True)) for shape in shapes]


def texts(drawing):
    return [label_text(label).replace("\n", "|") for label in drawing.labels]


def test_no_labels_overlap_in_any_example(reports):
    for name, path in reports.items():
        labels = drawn_labels(path)
        assert len(labels) > 6 and overlapping(labels) == [], name


@pytest.mark.parametrize("seed", range(30))
def test_no_labels_overlap_in_a_crowd_and_nothing_is_off_the_page(seed):
    drawing = section(jumble(seed), us_units=seed % 5 == 0).drawing
    assert faults(drawing) == [] and drawing.height < 2000


def test_walls_blanket_neck_and_liquid_are_to_scale():
    document = example("storage_dewar")
    document["stage"][2]["volume"] = "226.2 L"  # 27/32 of a sphere of 400 mm, which fills it to 3/4 of its height
    drawing = section(document).drawing
    (vessel, _), *necks = sizes(drawing, VAPOUR.fill)
    millimetres = 800 / vessel
    assert sizes(drawing, LIQUID.fill)[0][1] * millimetres == pytest.approx(600, abs=3)
    assert sizes(drawing, BLANKET.fill)[0][0] * millimetres == pytest.approx(2 * (440 + 40 / 2))
    assert [size * millimetres for neck in necks for size in neck] == pytest.approx([49.2, 250] * 2, rel=0.02)


def test_labels_give_temperatures_and_watts():
    found = section(example("storage_dewar"))
    assert {"shield|76.76 K, Ø 880 mm", "inner gap|vacuum|51.58 mW to helium", "room|295.0 K"} < set(
        texts(found.drawing)
    )
    assert found.is_whole and "A dashed wall's size is not given." in found.remarks


def test_a_second_vessel_in_the_room_is_not_drawn_within_the_first():
    document = example("nitrogen_sphere")
    document["stage"].append({"name": "argon", "fluid": "argon"})
    small = {"name": "flask", "cold": "argon", "inner_radius": 0.2, "outer_radius": 0.3}
    document["path"].append(document["path"][0] | small)
    found = section(document)
    assert [text.split("|")[0] for text in texts(found.drawing) if "Ø" in text] == ["room", "nitrogen"]
    assert not found.is_whole and any(text.startswith("flask|") for text in texts(found.drawing))


def test_a_long_line_is_cut_across_and_a_long_tank_says_that_it_is_shortened():
    assert "The section is across the axis." in section(example("transfer_line")).remarks
    document = example("hydrogen_tank")
    document["path"][0]["length"] = "30 m"
    assert "The straight side is drawn shorter than it is." in section(document).remarks


def test_a_kind_that_gives_no_outline_is_drawn_and_labelled(monkeypatch):
    monkeypatch.setattr(Support, "outline", Part.outline)
    assert "upper neck|0.6558 W to shield" in texts(section(example("storage_dewar")).drawing)


def test_a_stack_of_stages_follows_a_drawing_that_cannot_show_all(reports):
    assert section(plates(3, 4)) is None
    for name, has_stack in {"storage_dewar": False, "dilution_refrigerator": True}.items():
        rows = openpyxl.load_workbook(reports[name], read_only=True)["Diagram"].iter_rows(values_only=True)
        assert any("Where the heat goes" in row for row in rows) == has_stack
