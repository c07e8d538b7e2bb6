"""Reading and editing workbooks in tests, as a user would see them."""

import io
import re
import zipfile
from contextlib import closing
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from pyopenvba.apps.excel import ExcelApplication

_NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:[eE][-+]\d+)?)")


def about(value, share):
    return value if isinstance(value, str) else pytest.approx(value, rel=share, abs=1e-30)


def _cells(path, data_only):
    """Read-only loading is several times quicker."""
    with closing(openpyxl.load_workbook(path, read_only=True, data_only=data_only)) as book:
        for sheet in book:
            sheet.reset_dimensions()
            filled = (cell for row in sheet.iter_rows() for cell in row if cell.value is not None)
            yield from (((sheet.title, cell.coordinate), cell) for cell in filled)


def _values(path):
    return {place: cell.value for place, cell in _cells(path, data_only=True)}


def _formula_places(path):
    return [place for place, cell in _cells(path, data_only=False) if cell.data_type == "f"]


def formula_values(path):
    """The stored value of each cell that is a formula."""
    values = _values(path)
    return {place: values.get(place) for place in _formula_places(path)}


def array_formulas(path):
    """The text of each array formula."""
    cells = _cells(path, data_only=False)
    return {place: cell.value.text for place, cell in cells if isinstance(cell.value, ArrayFormula)}


def assert_recalculates_to_its_cached_values(original, recalculated):
    stored, places, found = dict(_cells(original, data_only=True)), _formula_places(original), _values(recalculated)
    assert len(places) > 20
    assert [place for place in places if place not in stored] == []
    assert [place for place, cell in stored.items() if cell.data_type == "e"] == []
    cached = {place: stored[place].value for place in places}
    assert {place: (found.get(place), v) for place, v in cached.items() if found.get(place) != about(v, 1e-9)} == {}


def with_at_signs(path):
    """The formulas that Excel would show with an @, by pyopenvba's model of it."""
    return _with_at_signs(ExcelApplication.open(path), formula_values(path))


def _with_at_signs(excel, places):
    shown = (excel.sheet(sheet).sheet.vba_get("Range", [cell]).vba_get("Formula2") for sheet, cell in places)
    return [formula for formula in shown if "@" in re.sub('"[^"]*"', "", formula)]


def in_excels_model(path, passing_over=()):
    """Each formula's value as pyopenvba's engine works it out afresh. None of them may show an @."""
    excel, places = ExcelApplication.open(path), formula_values(path)
    assert _with_at_signs(excel, places) == []
    places = [(s, c) for s, c in places if not any(name in excel.sheet(s).formula(c) for name in passing_over)]
    # One at a time: with several dynamic arrays waiting at once, it takes a chain of them for a circle.
    for sheet, cell in places:
        owner = excel.sheet(sheet).sheet
        owner.cell(*openpyxl.utils.coordinate_to_tuple(cell)).value = "not worked out"
        owner.vba_get("Range", [cell]).Calculate()
    return {(sheet, cell): excel.sheet(sheet).value(cell) for sheet, cell in places}


def named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


def input_row(book, part, field):
    """The Section, Field, Value, Unit and Tolerance cells of one input."""
    owner = None
    for row in book["Inputs"].iter_rows(min_row=4, max_col=5):
        owner = row[2].value if row[1].value == "name" else owner
        if owner == part and row[1].value == field:
            return row
    raise KeyError((part, field))


def edited(source, target, changes):
    """A copy with other inputs. `changes` maps (part, field) to a value, or to (value, unit[, tolerance])."""
    book = openpyxl.load_workbook(source)
    for place, change in changes.items():
        for cell, value in zip(
            input_row(book, *place)[2:], change if isinstance(change, tuple) else [change], strict=False
        ):
            cell.value = value
    book.save(target)
    return target


def texts(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)]


_ROUNDING_OF_ZERO = 1e-12  # what is left of a difference that is exactly zero on another processor


def assert_same_workbook(first, second):
    """Part for part. A number's last digits may differ, as they do between processors and maths libraries."""
    with zipfile.ZipFile(io.BytesIO(first)) as one, zipfile.ZipFile(io.BytesIO(second)) as other:
        assert one.namelist() == other.namelist()
        for name in one.namelist():
            ours, theirs = (_NUMBER.split(_canonical(archive.read(name))) for archive in (one, other))
            assert ours[::2] == theirs[::2], name
            numbers = [np.array(pieces[1::2], float) for pieces in (ours, theirs)]
            np.testing.assert_allclose(*numbers, rtol=1e-2, atol=_ROUNDING_OF_ZERO, err_msg=name)
            # The slope of a very short segment in a property table magnifies those digits; such numbers are rare.
            assert np.sum(~np.isclose(*numbers, rtol=1e-7, atol=_ROUNDING_OF_ZERO)) <= len(numbers[0]) // 1000, name


def _canonical(xml):
    return ElementTree.canonicalize(xml.decode(), rewrite_prefixes=True)
