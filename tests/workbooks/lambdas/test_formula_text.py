"""Any text in a formula is read without a fault, and only what leads to the add-in is changed."""

import contextlib
import io

import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from cryosheet import InputError
from cryosheet_workbooks.designs.user_workbook import UserWorkbook
from cryosheet_workbooks.lambdas.limits import cells_that_fail
from cryosheet_workbooks.lambdas.links import link_numbers, renumbered, without_links

PIECES = [*"()[]{}\"'!,;:+-@#$% \n", "MLI_KA(", "COND_K(", "RAD_STACK(", "MLI_LAYERED(", "[1]!", "[2]", "_xludf.", "1E"]
PIECES += ["A1", "A0", "A:A", "XFD1048576", "ZZZ99999999", "B9:A1", "Sheet!", "Cryosheet.xlam!", "1e999", "#N/A", "far"]
PIECES += ["{1,2;3,4}", '"77 K"', "{,;}", "&quot;", "&apos;", "氦", "١"]
FORMULAS = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@settings(max_examples=40)
@given(st.lists(st.tuples(st.sampled_from(["", "COND_K(", "MLI_KA(1,"]), FORMULAS), min_size=25, max_size=25))
def test_any_formula_gives_remarks_or_an_input_error(formulas):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for opening, rest in formulas:
        book.active.append([f"={opening}{rest}" + ")" * bool(opening), "77 K"])
    book.save(data)
    with contextlib.suppress(InputError):
        assert all("will not work" in line for line in cells_that_fail(UserWorkbook(data.getvalue()), ()))


@settings(max_examples=300)
@given(FORMULAS)
def test_renumbering_can_be_undone_and_quoted_text_is_never_changed(formula):
    moved = renumbered(formula, {1: 7, 2: 8})
    assert renumbered(moved, {7: 1, 8: 2}) == formula and not link_numbers(moved) & {1, 2}
    quoted = '"' + formula.replace('"', '""').replace("&quot;", "") + '"'
    assert without_links(f"[1]!MLI_KA({quoted})", {1}, ()) == f"MLI_KA({quoted})"
