"""Names that Excel would repair a file for."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.workbook.defined_name import DefinedName

from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.names import legal_name, name_fault

# As tried in Excel, in github.com/orbeon/orbeon-forms/issues/5514.
TAKEN = ["C_FOO", "B1R", "B1_FOO", "AA", "AA1_", "AA1FOO", "AAAA1"]
REFUSED = ["C", "c", "R", "r", "B1", "C1_FOO", "C123456", "AA1", "AAA1"]
LOCAL = ["z1_heat", "Z1S1", "l1_heat", "f2_heat", "w1k1_x", "s3_heat", "k1_heat", "rc2_heat", "ZS"]
OTHERS = ["", "1a", "a b", "x" * 256, "True", "Print_Area", "auto_open_valve"]


def test_excels_rules():
    assert [name for name in TAKEN + REFUSED + LOCAL + OTHERS if not name_fault(name)] == TAKEN


def test_any_text_makes_a_legal_name_of_its_own():
    book = Book("trial")
    cell = book.sheet("S", [10]).line(1.0)[0]
    wanted = ["=1+1", "A1", "r1c1", "TRUE", "氦", "氮", "MLI_KA", "Zoë", "zoe", "x" * 300, "R2 heat", "LN2 heat"]
    names = ["n_1_1", "n_a1", "n_r1c1", "n_true", "n_", "n__2", "mli_ka_2", "n_zoe", "n_zoe_2", "x" * 60]
    assert [book.name(text, cell).head for text in wanted] == [*names, "n_r2_heat", "ln2_heat"]


@given(st.text("rczlsk019_ .é氦", max_size=6) | st.text(st.characters(max_codepoint=0x24F)))
def test_a_made_name_is_legal_with_or_without_a_count(text):
    assert name_fault(legal_name(text)) is name_fault(f"{legal_name(text)}_2") is None


@pytest.mark.parametrize(("name", "words"), [("C1_paths", "R1C1"), ("Paths", "one name")])
def test_a_book_with_a_bad_name_is_not_saved(name, words):
    book = Book("trial")
    book.sheet("S", [10])
    book.workbook.defined_names[name] = DefinedName(name, attr_text="1")
    book.workbook.defined_names["paths"] = DefinedName("paths", attr_text="1")
    with pytest.raises(ValueError, match=words):
        book.to_bytes()
