"""The starter workbook of the no-install edition."""

from typing import Any

from openpyxl.workbook.defined_name import DefinedName

from cryosheet.core.cautions import collecting
from cryosheet.functions import CATALOG, Function
from cryosheet.functions.general import LISTS
from cryosheet.inputs.specs import as_rows
from cryosheet_workbooks.lambdas.definitions import definitions, embedded_functions
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import formula_text
from cryosheet_workbooks.sheets.sheet import Put
from cryosheet_workbooks.tutorials.gallery import example_cell
from cryosheet_workbooks.tutorials.lesson import add_in

_ABOUT = (
    "The Cryosheet functions are built into this workbook as named LAMBDAs: there is no macro and nothing to install, "
    "and they travel with the file. They need Excel 365 or 2024, on Windows, Mac or the web. Add sheets and work here. "
    "An older Excel shows #NAME? and LibreOffice Err:508: use an add-in there."
)
_LIMITS = (
    "Give plain numbers in SI units, except layer density (layers/cm) and liquid volume (litres). Text with a unit, a "
    "blank or an unknown name gives #VALUE!, and a number out of range gives #NUM!. This edition gives no validity "
    "warnings, so mind the ranges on the Names sheet."
)


def build_starter() -> bytes:
    book = Book("Cryosheet, no-install edition")
    _write_start(book)
    _write_help(book)
    _write_names(book)
    for name, formula, comment, hidden in definitions():
        book.workbook.defined_names[name] = DefinedName(name, comment, hidden=hidden or None, attr_text=formula)
    return book.to_bytes()


def _write_start(book: Book) -> None:
    sheet = book.sheet("Start here", [34, 18, 16, 62])
    sheet.title("Cryosheet, with nothing to install", _ABOUT, _LIMITS)
    sheet.heading("A first calculation: a tank under an MLI blanket")
    sheet.columns("Input", ">Value", "Unit", "")
    given = {}
    for name, value, unit in (
        ("warm side", 300, "K"),
        ("cryogen", "LN2", ""),
        ("blanket", "dam-silk", ""),
        ("layers", 30, ""),
        ("layer density", 20, "layers/cm"),
        ("tank area", 5, "m²"),
        ("liquid volume", 500, "L"),
    ):
        if isinstance(value, str):
            names = [entry.name for entry in LISTS["fluids" if name == "cryogen" else "blankets"]]
            sheet.drop_down(sheet.row, 2, book.choices(name, names), strict=False)
        given[name] = sheet.line(name.capitalize(), Put(value, "input", name=f"my {name}"), unit, "")[1]
    sheet.columns("Result", ">Value", "Unit", "Formula")

    def result(label: str, formula: Any, unit: str) -> Any:
        named = Put(formula, "answer", name=f"my {label}")
        return sheet.line(label, named, unit, Put(f"={formula_text(formula)}", "note"))[1]

    cold = result("Boiling point", add_in("FLUID_PROP", given["cryogen"], "boiling point"), "K")
    blanket = (given[name] for name in ("layers", "layer density", "blanket"))
    flux = result("Flux", add_in("MLI_FLUX", given["warm side"], cold, *blanket), "W/m²")
    heat = result("Heat", flux * given["tank area"], "W")
    result("Boil-off", add_in("BOILOFF_LPD", heat, given["cryogen"]), "L/day")
    result("Time to empty", add_in("BOILOFF_DAYS", heat, given["cryogen"], given["liquid volume"]), "days")
    sheet.row += 1
    sheet.legend("input", "answer")
    missing = ", ".join(name for name, function in CATALOG.items() if not function.closed_form)
    sheet.heading("Not in this edition")
    sheet.across(f"These need Python, and so the add-in: {missing}. So does a table in place of a name or a number.")


def _write_help(book: Book) -> None:
    sheet = book.sheet("Help", [24, 84, 14])
    sheet.title("The functions")
    sheet.freeze()
    for function in embedded_functions():
        sheet.heading(function.usage, len(function.arguments) + 2)
        sheet.across(f"{function.help} {function.notes} Source: {function.source or 'Cryosheet'}.")
        for argument in function.arguments:
            sheet.line(argument.name, Put(argument.help, span=2))
        example = example_cell(function, _example_value(function))
        sheet.line("Example", Put(f"={formula_text(example)}", "note"), Put(example, "answer"))


def _example_value(function: Function) -> Any:
    with collecting():
        result = function(*function.example)
    rows = [result] if function.shape == "row" else as_rows(result)
    row, column = function.at
    return rows[row][column]


def _write_names(book: Book) -> None:
    sheet = book.sheet("Names", [30, 48, 52, 40], landscape=True)
    sheet.title("The names that the functions know", "Case, spaces and hyphens do not matter.")
    sheet.columns("Name", "Also called", "Description", "Range", freeze=True)
    for title, registry in LISTS.items():
        sheet.heading(title.capitalize())
        for entry in registry:
            valid = entry.valid_range.replace("with a warning", "extrapolated")
            sheet.line(
                entry.name, Put(", ".join(entry.aliases), "note"), Put(entry.description, "note"), Put(valid, "note")
            )
