"""Every problem has its sketch, which is legible and covers nothing."""

import pytest

from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.page_layout import ROW_HEIGHT
from cryosheet_workbooks.tutorials import BUILDERS
from tests.workbooks.drawings import faults, label_text

POINTS_PER_WIDTH = 5.25
SAID = {
    "Six insulations": ["300 K, r = 1.6 m", "77 K, r = 1.2 m", "1.5 mPa"],
    "Helium vessel": ["294 K, r = 2.4 m", "r = 2 m", "77 K, r = 1.6 m", "4 K, r = 0.6 m", "24 layers/cm"],
    "Support": ["300 K", "77 K, 50 %", "4.2 K", "100 mm², 500 mm long"],
    "Shapes": ["r = 2.481 m", "r = 2 m, 5.093 m long", "gap 0.1 m"],
    "6 Report": ["49 layers", "Ø50 × 0.4 mm, 400 mm long", "r = 320 mm"],
}


@pytest.mark.parametrize("name", [name for name in BUILDERS if "gallery" not in name])
def test_each_problem_has_a_sketch_that_is_clear_of_its_own_labels_and_of_the_cells(name, monkeypatch):
    monkeypatch.setattr(Book, "to_bytes", lambda book: book)
    problems = [sheet for sheet in BUILDERS[name]().sheets if sheet.name not in ("Constants", "Tables", "Lists")]
    assert problems
    for sheet in problems:
        ((sketch, top, left),) = sheet.drawings
        assert faults(sketch) == [], sheet.name
        words = " ".join(label_text(label) for label in sketch.labels).replace("\n", " ")
        assert " K" in words and "…" not in words, sheet.name
        assert [fact for fact in SAID.get(sheet.name, []) if fact not in words] == []
        assert sketch.width <= sum(sheet.widths[left - 1 :]) * POINTS_PER_WIDTH, sheet.name
        bottom, height = top, 0
        while (height := height + (sheet.worksheet.row_dimensions[bottom].height or ROW_HEIGHT)) < sketch.height:
            bottom += 1
        under = [cell for row in sheet.worksheet.iter_rows(top, bottom, left, len(sheet.widths)) for cell in row]
        assert [cell.coordinate for cell in under if cell.value is not None or cell.has_style] == [], sheet.name
        charts = [chart.anchor for chart in sheet.worksheet._charts]
        assert all(anchor._from.row >= bottom for anchor in charts), sheet.name
