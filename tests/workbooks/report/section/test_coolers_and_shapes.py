"""Drawings of coolers, windows, boxes, cones, tapers, streams and fed baths."""

import random

import openpyxl
import pytest

from cryosheet_workbooks.report.section.cold_heads import COPPER
from cryosheet_workbooks.report.section.connectors import GLASS
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.shapes import BLANKET, LIQUID, PACKING, VAPOUR
from tests.support import example
from tests.workbooks.drawings import drawn_labels, faults
from tests.workbooks.report.crowds import jumble
from tests.workbooks.report.section.test_section import section, sizes, texts

ROOM = {"name": "room", "temperature": 295}
TANK = {"name": "tank", "fluid": "LN2"}
WALL = {"name": "wall", "hot": "room", "cold": "tank"}
MLI = WALL | {"kind": "mli", "blanket": "dam-dacron", "layers": 30, "layer_density": 20}


def load(stage, heat):
    return {"name": f"{stage} load", "kind": "fixed", "cold": stage, "heat": heat}


def filled(drawing, fill):
    """The left, top, right and bottom of each shape with this fill, leaving out the swatches of the key."""
    found = (list(zip(*shape.points, strict=True)) for shape in drawing.shapes if shape.paint.fill == fill)
    return [
        (min(x), min(y), max(x), max(y)) for x, y in found if (max(x) - min(x), round(max(y) - min(y), 6)) != (12, 9)
    ]


@pytest.mark.parametrize(
    ("name", "cooler", "cooled"),
    [
        ("pulse_tube_cryostat", "pulse tube|PT415|", ("first stage", "plate")),
        ("cryocooler_cryostat", "cryocooler|given by its load curves|", ("first stage", "second stage")),
        ("dilution_refrigerator", "pulse tube|PT415|", ("50 K", "4 K")),
    ],
)
def test_a_cold_head_is_named_and_its_flanges_sit_on_the_plates_that_it_cools(name, cooler, cooled):
    document = example(name)
    drawing, stages = section(document).drawing, [stage["name"] for stage in document["stage"]]
    assert any(text.startswith(cooler) for text in texts(drawing))
    plates = [filled(drawing, styles.stage_colour(stages, stage))[0] for stage in cooled]
    flanges = [box for box in filled(drawing, COPPER.fill) if box[3] - box[1] < 6]
    assert [bottom for *_, bottom in flanges] == pytest.approx([top for _, top, *_ in plates])


def test_a_window_has_a_pane_in_each_wall_that_its_light_crosses():
    # One window ends on the shield, and the other passes through the shield to the plate.
    assert len(filled(section(example("pulse_tube_cryostat")).drawing, GLASS.fill)) == 3


def test_a_cooler_from_ratings_is_drawn_though_the_design_has_no_walls():
    stages = [
        {"name": "shield", "cooler": "PT410 stage 1", "ratings": "40 W at 45 K"},
        {"name": "plate", "cooler": "PT410 stage 2", "ratings": "1 W at 4.2 K"},
    ]
    found = texts(section({"stage": stages, "path": [load("shield", 20), load("plate", 0.5)]}).drawing)
    assert "PT410|rated 40 W at 45 K|rated 1 W at 4.2 K|takes 20.00 W from shield|takes 0.5000 W from plate" in found


def test_a_recondenser_ends_on_its_bath():
    wall = MLI | {"shape": "vessel", "heads": "flat", "inner_diameter": 0.5, "outer_diameter": 0.7, "length": 0.5}
    stages = [ROOM, TANK | {"cooler": "GM", "ratings": "20 W at 77 K"}]
    drawing = section({"stage": stages, "path": [wall, load("tank", 30)]}).drawing
    (flange,), (vessel,) = filled(drawing, COPPER.fill), filled(drawing, VAPOUR.fill)
    assert flange[3] == pytest.approx(vessel[1]) and vessel[0] < flange[0] < flange[2] < vessel[2]


def test_a_cylinder_has_blanket_on_its_side_alone():
    wall = MLI | {"shape": "cylinder", "inner_diameter": 0.75, "length": 1.2}
    drawing = section({"stage": [ROOM, TANK], "path": [wall]}).drawing
    (left, top, right, bottom), (before, after) = filled(drawing, VAPOUR.fill)[0], filled(drawing, BLANKET.fill)
    depth = (right - left) * 15 / 750  # 30 layers at 20 to the centimetre
    assert before == pytest.approx((left - depth, top, left, bottom))
    assert after == pytest.approx((right, top, right + depth, bottom))


def test_a_box_and_its_liquid_are_to_scale_and_still_air_has_no_wall():
    box = {"kind": "bulk", "k": 0.03, "shape": "box", "length": 4, "width": 3, "height": 2.5, "thickness": 0.4}
    document = {"stage": [ROOM, TANK | {"volume": "12000 L"}], "path": [WALL | box | {"film": "still air"}]}
    drawing = section(document).drawing
    per_metre = sizes(drawing, VAPOUR.fill)[0][0] / 4
    drawn = [size / per_metre for paint in (PACKING, LIQUID) for size in sizes(drawing, paint.fill)[0]]
    assert drawn == pytest.approx([4.8, 3.3, 4, 1], abs=0.01)
    assert "room|still air|295.0 K" in texts(drawing) and any("4 × 3 × 2.5 m" in text for text in texts(drawing))


@pytest.mark.parametrize(("base", "tip"), [(0.8, 0.2), (0.8, 0), (0.2, 0.8)])
def test_a_cone_narrows_downwards_to_scale(base, tip):
    wall = MLI | {"shape": "cone", "inner_diameter": base, "tip_diameter": tip, "length": 1}
    drawing = section({"stage": [ROOM, TANK], "path": [wall]}).drawing
    points = next(shape.points for shape in drawing.shapes if shape.paint.fill == VAPOUR.fill)
    top, bottom = (end(y for _, y in points) for end in (min, max))
    across = [[x for x, y in points if y == pytest.approx(end)] for end in (top, bottom)]
    assert [(max(x) - min(x)) / (bottom - top) for x in across] == pytest.approx([0.8, min(base, tip)], abs=1e-9)


def test_a_tapered_rod_narrows_as_its_diameters_do():
    rod = {"kind": "support", "material": "ss304", "diameter": 0.02, "cold_diameter": 0.01, "length": 0.3}
    paths = [MLI | {"shape": "sphere", "inner_radius": 0.4, "outer_radius": 0.6}, WALL | rod | {"name": "rod"}]
    drawing = section({"stage": [ROOM, TANK], "path": paths}).drawing
    corners = sorted(next(shape.points for shape in drawing.shapes if shape.paint.fill == styles.SERIES[1]))
    cold, warm = (abs(a[1] - b[1]) for a, b in (corners[:2], corners[2:]))
    assert cold / warm == pytest.approx(0.5)


def test_a_stream_and_a_fed_bath_are_labelled():
    stream = {"name": "gas", "fluid": "helium", "mass_flow": "5 g/s", "inlet_pressure": "2 bar"}
    stream |= {"inlet_temperature": 100, "through": ["shield"]}
    baths = [{"name": "main", "fluid": "LHe"}, {"name": "pot", "fluid": "LHe", "temperature": 2, "fed_by": "main"}]
    paths = [load("shield", 26), load("main", 1), load("pot", 1)]
    found = texts(section({"stage": [{"name": "shield"}, *baths], "stream": [stream], "path": paths}).drawing)
    assert "gas|5 g/s of helium|takes 26.00 W|leaves at 101.0 K" in found  # cp is 5.2 J/(g·K)
    draw = next(text for text in found if text.startswith("valve to pot|draws "))
    assert float(draw.split()[3]) == pytest.approx(46, rel=0.03)


def test_the_drawing_and_the_stack_share_one_sheet_and_one_figure_for_each_heat(reports):
    path = reports["dilution_refrigerator"]
    book = openpyxl.load_workbook(path, data_only=True)
    sheet, labels = book["Diagram"], "\n".join(text for text, _ in drawn_labels(path))
    assert "Stages" not in book and sheet.page_setup.fitToHeight == 1
    bars = [cell for row in sheet.iter_rows() for cell in row if "▼" in cell.number_format]
    assert len(bars) == 22  # two walls, five loads, and three paths of five segments
    assert all(f"{cell.value:#.4g} {cell.number_format.split()[1]} to " in labels for cell in bars)


@pytest.mark.parametrize("seed", range(20))
def test_a_crowd_on_coolers_stays_on_the_page(seed):
    document, chance = jumble(seed), random.Random(seed)
    for stage in document["stage"][1:]:
        if "temperature" in stage and chance.random() < 0.5:
            held = stage.pop("temperature")
            stage["load_curve"] = [[held, 0], [held + 5, 1e8]]
            document["path"].append(load(stage["name"], 1e6) | {"name": f"load {held}"})
    assert faults(section(document).drawing) == []


def test_a_shallow_cone_fills_most_of_the_width_of_its_drawing():
    cone = {"kind": "bulk", "k": 0.03, "shape": "cone", "inner_diameter": 2, "tip_diameter": 0, "length": 0.1}
    drawing = section({"stage": [ROOM, TANK], "path": [WALL | cone | {"thickness": 0.02}]}).drawing
    assert faults(drawing) == [] and sizes(drawing, VAPOUR.fill)[0][0] > drawing.width / 3
