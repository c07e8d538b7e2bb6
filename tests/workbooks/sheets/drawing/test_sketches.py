"""The kit for sketches: where labels go, and what reaches the file."""

import io
import math
import random
import zipfile

import pytest

from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.charts import bar_chart
from cryosheet_workbooks.sheets.drawing.canvas import Callout, Drawing
from cryosheet_workbooks.sheets.drawing.contour import Contour
from cryosheet_workbooks.sheets.drawing.shapes import LIQUID, PACKING, Shape, arrow
from tests.support import validation_errors
from tests.workbooks.drawings import drawn_labels, faults, overlapping


def saved(drawing, with_chart=False):
    book = Book("sketch")
    sheet = book.sheet("Sketch", [40, 40])
    sheet.draw(drawing)
    if with_chart:
        name, value = sheet.line("heat", 2.0)
        sheet.chart(bar_chart("Heat", "Path", "W", [name], {"heat": [value]}))
    return book.to_bytes()


def test_callouts_that_all_want_one_place_stay_clear_of_one_another():
    chance, drawing = random.Random(1), Drawing("crowded", 400)
    names = ["W" * chance.randint(1, 90) + f" {n}" for n in range(40)]
    drawing.call_out([Callout(name, ["1 W"] * chance.randint(0, 3), (50, chance.random())) for name in names], 250, 120)
    labels = drawn_labels(io.BytesIO(saved(drawing)))
    assert len(labels) == 40 and overlapping(labels) == faults(drawing) == []


def test_an_overlap_and_a_shape_off_the_drawing_are_found():
    drawing = Drawing("faulty", 100)
    drawing.write("one", 0, 0, 50)
    drawing.write("two", 49, 10, 50)
    drawing.add(arrow((0, 0), (101, 5)))
    assert faults(drawing) == ["'one' overlaps 'two'", "(101, 5) is off the drawing"]
    assert overlapping(drawn_labels(io.BytesIO(saved(drawing)))) == [("one", "two")]


def test_shapes_share_a_sheet_with_a_chart_and_any_text_stays_text(tmp_path):
    drawing, text = Drawing('a "sketch" <&>\x07', 300), '=1 <a> & "氦"'
    drawing.add(Shape(Contour(40).points((50, 50)), PACKING), Shape(Contour(30).below(0, (50, 50)), LIQUID))
    drawing.call_out([Callout(text, [], (50, 50))], 120, 170)
    (path := tmp_path / "sketch.xlsx").write_bytes(saved(drawing, with_chart=True))
    assert [label for label, _ in drawn_labels(path)] == [text]
    assert b"graphicFrame" in zipfile.ZipFile(path).read("xl/drawings/drawing1.xml")
    assert validation_errors(path) == []


def test_a_ray_ends_on_the_side_or_on_the_head():
    assert Contour(1, 2, 0).reach(math.pi / 4) == pytest.approx(math.sqrt(2))
    assert Contour(1, 2, 0).reach(math.radians(60)) == pytest.approx(2 / math.sqrt(3))
    assert Contour(1, 2, 0.5).reach(-math.pi / 2) == pytest.approx(1.5)
    assert Contour(1, 2, 1).reach(math.radians(60)) == pytest.approx(math.sqrt(3))


def test_a_vessel_within_a_liquid_raises_its_level():
    # The room is 16π less 2π, and 4π of it lies below the inner can.
    assert Contour(2, 4, 0).level(2 / 7, around=Contour(1, 2, 0)) == pytest.approx(1, abs=0.02)
