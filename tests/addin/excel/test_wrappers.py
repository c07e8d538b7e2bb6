"""The add-in's own VBA, run in pyopenvba's interpreter through to Python. This is not Excel."""

import dataclasses
import datetime
from unittest import mock

import pytest
from pyopenvba.interpreter._values import EMPTY, VBAArray, VBAErrorValue, error

from cryosheet.functions import CATALOG
from cryosheet_addin.excel import xlam
from cryosheet_addin.excel.interpreter import Interpreter, dll_names
from tests.addin.excel.fake_excel import FakeExcel

DIV0, VALUE, NUM, NA = map(VBAErrorValue, (2007, 2015, 2036, 2042))
SLAB = (2, 300, 200)  # k·ΔT is 200 W/m
SERVER = "-E -P -m cryosheet_addin.excel.server $(CLSID)"


def test_every_example(excel):
    for name, function in CATALOG.items():
        result = excel.call_on_cells(name, *function.example)
        grid = result if isinstance(result, list) else [result]
        got = (grid if isinstance(grid[0], list) else [grid])[function.at[0]][function.at[1]]
        assert got == function.expected or abs(got / function.expected - 1) < 2e-3, name


def test_every_function_hands_on_an_error_refuses_a_blank_and_spreads_over_a_range(excel):
    spread = 0
    for name, function in CATALOG.items():
        if not function.example or name == "CRYO_CHECK":
            continue
        first, *others = function.example
        assert first_cell(excel.call_on_cells(name, DIV0, *others)) == DIV0, name
        if function.arguments[0].required:
            assert first_cell(excel.call_on_cells(name, None, *others)) == VALUE, name
        if function.shape == "value" and not function.arguments[0].spec.is_one_argument([[first], [first], [NA]]):
            one = excel.call_on_cells(name, *function.example)
            assert excel.call_on_cells(name, [first, first, NA], *others) == [[one], [one], [NA]], name
            spread += 1
    assert spread > 50


def first_cell(result):
    return first_cell(result[0]) if isinstance(result, list) else result


def test_a_cell_that_is_yet_to_be_calculated_is_not_taken_for_a_blank(excel):
    one, several = excel.cells("A1"), excel.cells("B1:B2", [None], [2])
    assert (excel.call("INSUL_SLAB", *SLAB, 1, one), excel.call("INSUL_SLAB", *SLAB, 1, several)) == (
        200,
        [[200], [400]],
    )
    asked = len(excel.outside.calls)
    excel.stand_in(one, "Formula", lambda: "=Z1")
    assert excel.call("INSUL_SLAB", *SLAB, 1, one) == VALUE
    excel.stand_in(one, "Formula", lambda: VBAArray([(1, 2), (1, 1)], items=["=Z1", "2"]))
    assert "not calculated yet" in excel.call("CRYO_CHECK", "INSUL_SLAB", *SLAB, 1, several)
    assert len(excel.outside.calls) == asked


def test_formulas_that_a_protected_sheet_hides_do_not_stop_a_call(excel):
    def hidden():
        raise error(1004, "Unable to get the Formula property of the Range class")

    excel.stand_in(excel.cells("A1"), "Formula", hidden)
    assert excel.call("INSUL_SLAB", *SLAB, 1, excel.cells("A1")) == 200


@pytest.mark.parametrize(
    ("result", "shown"),
    [
        ("a" * 300, "a" * 300),
        ([["a" * 300], ["b"]], [["a" * 300], ["b"]]),
        ([["a" * 300], [1.0]], [["a" * 252 + "..."], [1.0]]),
        ([["a" * 300], ["#N/A"]], [["a" * 252 + "..."], [NA]]),
        (["a" * 255, 1.0], ["a" * 255, 1.0]),
    ],
)
def test_no_array_of_variants_holds_a_text_that_excel_would_refuse(excel, result, shown):
    excel.outside.server = mock.Mock(**{"CallUDF.return_value": result})
    assert excel.call("CRYO_VERSION") == shown


def test_ranges_spill(excel):
    thicknesses, areas = excel.cells("A1:A2", [1], ["50 cm"]), excel.cells("B1:D1", [1, None, 3])
    assert excel.call("INSUL_SLAB", *SLAB, thicknesses, areas) == [[200, 200, 600], [400, 400, 1200]]


def test_bad_cells_give_real_errors_and_errors_are_handed_on(excel):
    cells = [None, "thick", -1, True, datetime.datetime(1900, 3, 1), "=NA()", "=1/0", 2]
    wanted = [VALUE, VALUE, NUM, VALUE, VALUE, NA, DIV0, 100]
    assert excel.call("INSUL_SLAB", *SLAB, excel.cells("A1:H1", cells)) == wanted
    assert [excel.call("INSUL_SLAB", *SLAB, excel.cells(f"{column}1")) for column in "ABCDEFGH"] == wanted
    assert excel.call("INSUL_SLAB", *SLAB, [[1], [NA]]) == [[200], [NA]]
    assert excel.call("INSUL_SLAB", *SLAB, 1, VBAErrorValue(2045)) == VBAErrorValue(2045)


def test_a_currency_format_does_not_round_the_input(excel):
    cell = excel.cells("A1", [0.00016])
    cell.vba_set("NumberFormat", "$0.00")
    assert float(cell.vba_get("Value")) == 0.0002
    assert excel.call("INSUL_SLAB", *SLAB, 1, cell) == pytest.approx(0.032)


@pytest.mark.parametrize(("address", "words"), [("A1,A3", "one block"), ("A:A", "over 1000000 cells")])
def test_ranges_that_cannot_be_meant(excel, address, words):
    excel.cells("A1:A3", [1], [1], [1])
    assert excel.call("INSUL_SLAB", *SLAB, excel.cells(address)) == VALUE
    assert words in excel.call("CRYO_CHECK", "INSUL_SLAB", *SLAB, excel.cells(address))


def test_only_the_installed_python_starts_whatever_the_workbook_says(excel, interpreter):
    excel.sheet.sheet.vba_set("Name", "xlwings.conf")
    excel.cells("A1:B2", ["Interpreter_Win", "C:\\other.exe"], ["UDF Modules", "other"])
    excel.outside.files.add("C:\\other.exe")
    assert excel.call("MLI_THICKNESS", 40, 20) == 0.02
    assert excel.outside.commands == [f'"{interpreter.python}" {SERVER}'] == [interpreter.command]


def test_a_portable_build_takes_the_first_suitable_python_in_an_absolute_folder(tmp_path, windows, monkeypatch):
    (tmp_path / "a.xlam").write_bytes(xlam.build(Interpreter()))
    dll = dll_names()[1]
    files = [".\\pythonw.exe", f".\\{dll}", "C:\\bare\\pythonw.exe", "D:\\a b\\Scripts\\pythonw.exe", f"D:\\a b\\{dll}"]
    excel = FakeExcel(tmp_path / "a.xlam", windows.server, files, monkeypatch)
    excel.outside.variables["PATH"] = '.;;C:\\Windows;C:\\bare;"D:\\a b\\Scripts\\"'
    assert excel.call("MLI_THICKNESS", 40, 20) == 0.02
    assert excel.outside.commands == [f'"D:\\a b\\Scripts\\pythonw.exe" {SERVER}']


@pytest.mark.parametrize("lost", ["pythonw.exe", dll_names()[1]])
def test_a_missing_link_is_named(excel, lost):
    excel.outside.files = {name for name in excel.outside.files if not name.endswith(lost)}
    assert excel.call("MLI_THICKNESS", 40, 20) == NA
    words = excel.call("CRYO_CHECK", "MLI_THICKNESS", 40, 20)
    assert f"{lost} is missing" in words
    assert words.endswith("cryosheet addin doctor")


def test_a_python_that_fails_is_tried_again_later_but_not_for_every_cell(excel):
    excel.app.freeze_clock(datetime.datetime(2030, 1, 1, 12))
    excel.outside.python_works = False
    assert [excel.call("MLI_THICKNESS", 40, 20) for _ in range(3)] == [NA] * 3
    assert len(excel.outside.commands) == 1
    excel.outside.python_works = True
    excel.app.freeze_clock(datetime.datetime(2030, 1, 1, 12, 1))
    assert excel.call("MLI_THICKNESS", 40, 20) == 0.02


def test_the_dll_is_asked_for_the_server_once_and_again_only_when_python_has_died(excel):
    assert [excel.call("MLI_THICKNESS", 40, 20) for _ in range(3)] == [0.02] * 3
    assert len(excel.outside.commands) == 1
    excel.outside.server = mock.Mock(**{"CallUDF.side_effect": [OSError("The RPC server is unavailable."), 0.02]})
    assert excel.call("MLI_THICKNESS", 40, 20) == 0.02
    assert len(excel.outside.commands) == 2


def open_addin(excel, needs_own_window=False):
    """Run Workbook_Open. Returns what was registered, and each setting of IsAddin."""
    described, is_addin = {}, []

    def macro_options(macro, description, category, texts):
        if needs_own_window and is_addin != [False]:
            raise error(1004, "Cannot edit a macro on a hidden workbook.")
        described[macro.partition("!")[2]] = (description, category, getattr(texts, "items", []))

    parameters = ("Macro", "Description", "Category", "ArgumentDescriptions")
    excel.stand_in(excel.app.application, "MacroOptions", macro_options, *parameters)
    excel.stand_in(excel.book, "IsAddin", lambda: True, setter=is_addin.append)
    excel.stand_in(excel.book, "LinkSources", lambda _: EMPTY, "Type")
    excel.app.run("ThisWorkbook.Workbook_Open")
    return described, is_addin


@pytest.mark.parametrize(("needs_own_window", "settings"), [(False, []), (True, [False, True])])
def test_the_wizard_gets_all_help_with_its_unit_symbols(excel, needs_own_window, settings):
    described, is_addin = open_addin(excel, needs_own_window=needs_own_window)
    assert described == {n: (f.help, "Cryosheet", [a.help for a in f.arguments]) for n, f in CATALOG.items()}
    assert "W/(m·K)" in described["MLI_KA"][0]
    assert is_addin == settings


def test_long_help_is_cut_to_what_the_wizard_takes(tmp_path, interpreter, windows, monkeypatch):
    monkeypatch.setitem(CATALOG, "MLI_KA", dataclasses.replace(CATALOG["MLI_KA"], summary='"µ' * 200))
    (tmp_path / "a.xlam").write_bytes(xlam.build(interpreter))
    described, _ = open_addin(FakeExcel(tmp_path / "a.xlam", windows.server, [], monkeypatch))
    assert described["MLI_KA"][0] == '"µ' * 126 + "..."
