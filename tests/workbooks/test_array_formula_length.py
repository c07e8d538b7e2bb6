"""Excel 2016 and 2019 let VBA enter an array formula of at most 255 characters, and the ribbon enters each again."""

import pytest

from cryosheet_workbooks import jobs, shipped
from tests.workbooks.inspection import array_formulas


def too_long(formulas):
    return {place: len(text) for place, text in formulas.items() if len(text) > 255}


@pytest.mark.parametrize("name", shipped.TUTORIALS)
def test_tutorials(name):
    formulas = array_formulas(shipped.TEMPLATES / name)
    assert formulas and too_long(formulas) == {}


@pytest.mark.parametrize("example", shipped.example_designs())
def test_designs_as_tables_and_reports(reports, tmp_path, example):
    jobs.new_design(example, tmp_path / "tables.xlsx", layout="table")
    formulas = array_formulas(tmp_path / "tables.xlsx")
    assert formulas and too_long(formulas) == too_long(array_formulas(reports[example])) == {}


def test_the_no_install_workbook():
    assert too_long(array_formulas(shipped.TEMPLATES / shipped.NO_INSTALL)) == {}
