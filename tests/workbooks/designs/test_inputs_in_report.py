"""A format that a report's formulas cannot see does not change what the command reads."""

import io

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from cryosheet import InputError
from cryosheet.design import parse_design, solve
from cryosheet.design.fingerprint import fingerprint
from cryosheet.design.review.survey import survey
from cryosheet_workbooks.designs.layouts import read_design
from cryosheet_workbooks.report import build_report
from tests.workbooks.inspection import input_row
from tests.workbooks.tank import TANK

POWDER, *OTHERS = TANK["path"]
DESIGN = parse_design(TANK | {"path": [POWDER | {"k": "0.95 mW/mK ± 15%"}, *OTHERS]})


@pytest.fixture(scope="module")
def report():
    return build_report(survey(solve(DESIGN), samples=16))


@pytest.fixture
def book(report):
    """With the results of its formulas, as a spreadsheet program saves it."""
    return openpyxl.load_workbook(io.BytesIO(report), data_only=True)


def read(book):
    book.save(saved := io.BytesIO())
    return read_design(saved.getvalue())


def struck(gone, kept):
    return CellRichText(TextBlock(InlineFont(strike=True), gone), kept)


def set_state(book, label, state):
    next(row for row in book["Checks"].iter_rows() if row[0].value == label)[4].value = state


def test_a_number_that_is_only_shown_anew_counts_as_it_is_with_a_finding(book):
    input_row(book, "legs", "length")[2].number_format = "d-mmm"
    input_row(book, "legs", "wall")[2].number_format = "0%"
    design = read(book)
    assert fingerprint(design) == fingerprint(DESIGN)
    assert sorted(remark[2] for remark in design.remarks) == [
        "this is shown as a date or a time, but holds 400, and counts as that.",
        "this is shown as a percentage, but holds 8, and counts as that.",
    ]


def test_a_number_typed_into_a_cell_that_kept_a_date_format_counts(book):
    cell = input_row(book, "legs", "length")[2]
    cell.value, cell.number_format = 300, "d-mmm"
    set_state(book, "legs.length", "edited")
    design = read(book)
    assert design.value(design.address("legs.length")) == pytest.approx(0.3)


@pytest.mark.parametrize(("value", "state"), [(46_024, "edited"), (1.5, "edited"), (300, "changed"), (400, None)])
def test_what_may_have_been_typed_as_a_date_is_refused(book, value, state):
    cell = input_row(book, "legs", "length")[2]
    cell.value, cell.number_format = value, "d-mmm"
    set_state(book, "legs.length", state)
    with pytest.raises(InputError, match=f"^Inputs!{cell.coordinate}: length: holds a date"):
        read(book)


def test_a_rate_in_percent_is_read_as_it_is_shown(book):
    input_row(book, "nitrogen", "max_boiloff_percent")[2].number_format = "0%"
    assert solve(read(book)).budget.requirements[-1].limit == pytest.approx(20)


def test_unchanged_text_counts_whole_however_it_is_struck(book):
    input_row(book, "legs", "material")[2].value = struck("g10", "_warp")
    input_row(book, "powder", "k")[4].value = struck("± 1", "5%")
    book["Inputs"]["C3"] = struck("V", "alue")
    design = read(book)
    assert fingerprint(design) == fingerprint(DESIGN)
    assert [remark[1] for remark in design.remarks] == ["struck-through input"] * 2


@pytest.mark.parametrize(("column", "text"), [(2, struck("400", " 350")), (4, struck("± 1", "2%"))])
def test_a_struck_figure_is_never_joined_to_its_successor(book, column, text):
    input_row(book, "legs", "length")[column].value = text
    with pytest.raises(InputError, match="partly struck through"):
        read(book)


def test_only_the_designs_own_words_may_change_under_a_strike(book):
    book["Inputs"]["C5"] = struck("A", " B")
    assert read(book).heading.revision == "A B"
    name = input_row(book, "heater", "name")[2]
    name.value = struck("heater", " sensor")
    with pytest.raises(InputError, match=f"^Inputs!{name.coordinate}: name: holds text that is partly struck"):
        read(book)
