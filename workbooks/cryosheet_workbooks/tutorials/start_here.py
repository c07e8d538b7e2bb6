"""The "Start here" workbook: a first calculation in plain formulas, and a guide to the other files."""

from typing import Literal

from cryosheet.core.numeric import Real
from cryosheet_workbooks import shipped
from cryosheet_workbooks.designs import load_design
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import call, choose, formula_text
from cryosheet_workbooks.sheets.sheet import Put, Sheet
from cryosheet_workbooks.tutorials.lesson import add_in, plain

Place = Literal["demo", "ribbon"]
"""Where the workbook opens. The ribbon opens an unsaved copy, which has no files beside it to link to."""

_ABOUT = (
    "Cryosheet computes the heat that leaks into a dewar or a cryostat, and the liquid that boils away. "
    "This sheet needs no add-in. If Excel shows a yellow bar, click Enable Editing."
)
_TRY = (
    "A tank of liquid nitrogen is wrapped in multilayer insulation (MLI): aluminised Mylar with polyester net, "
    "in a good vacuum. Change the layers from 40 to 20, and the loss doubles. Then raise the layer density, and the "
    "loss rises again."
)
_BLANKET_ONLY = "This is the blanket alone. The neck and the supports add to it, and the examples below count them."
_BAD_INPUT = "Each input must be a number above 0, the room must be from 200 to 350 K, and the allowance at least 1."
_TOPICS = {
    "atrey_34.xlsx": "Vacuum, foam, powders and MLI around one nitrogen sphere",
    "atrey_35.xlsx": "From a heat leak to litres a day, and the conductivity of MLI",
    "weisend.xlsx": "Heat between plates, through shields and along a support",
    "singh.xlsx": "How tightly to wrap a blanket",
    "dewar_in_cells.xlsx": "Build a whole dewar as a table. It needs the add-in",
    "function_gallery.xlsx": "Its top cell says whether the add-in works",
}
_NEXT_STEPS = (
    (
        "Size a new dewar",
        'cryosheet size --fluid LN2 --volume "500 L" --max-loss "1 %/day" -o dewar.xlsx',
        "Cryosheet > Size a dewar",
    ),
    ("Copy an example, to edit", "cryosheet new nitrogen_dewar -o dewar.xlsx", "Cryosheet > New design"),
    ("Write its report", "cryosheet report dewar.xlsx", "Cryosheet > Report"),
    (
        "Use the functions in cells",
        "cryosheet addin install (for Excel), or cryosheet addin install --calc (for LibreOffice)",
        'Type =BOILOFF_LPD(5, "LN2") in any cell, or see Cryosheet > Function help',
    ),
)


def build(place: Place) -> bytes:
    book = Book("Cryosheet: start here")
    sheet = book.sheet("Start here", [45, 11, 11, 22, 46])
    sheet.title("Cryosheet: start here", _ABOUT)
    _write_first_calculation(sheet)
    sheet.heading("2. Read a report")
    _write_examples(sheet, place)
    sheet.heading("3. Design your own, in a terminal" if place == "demo" else "3. Design your own")
    for task, command, button in _NEXT_STEPS:
        sheet.line(task, Put(command if place == "demo" else button, span=4))
    sheet.heading("4. Learn the methods")
    _write_tutorials(sheet, place)
    sheet.fit_one_page()
    return book.to_bytes()


def _write_first_calculation(sheet: Sheet) -> None:
    sheet.heading("1. Try this: change a yellow cell")
    sheet.across(_TRY)

    def given(label: str, name: str, value: float, unit: str, note: str = "") -> Real:
        return sheet.line(label, Put(value, "input", name=name), unit, Put(note, "note", span=2))[1]

    room = given("Temperature of the room", "room", 295, "K")
    area = given("Area of the tank", "area", 3.5, "m²")
    volume = given("Volume of liquid", "volume", 500, "L")
    layers = given("Layers", "layers", 40, "")
    note = "Tighter layers touch more, and conduct more heat."
    density = given("Layer density", "layer density", 12, "layers/cm", note)
    note = "The heat is this many times that of a flat sample."
    allowance = given("Allowance for seams and holes", "allowance", 2, "", note)
    inputs = room, area, volume, layers, density, allowance
    is_valid = call("COUNT", *inputs, value=len(inputs)) == len(inputs)
    is_valid = is_valid & (call("MIN", *inputs, value=1) > 0) & (room >= 200) & (room <= 350) & (allowance >= 1)

    def result(label: str, name: str, formula: Real, unit: str, note: str = "") -> Real:
        checked = Put(choose(is_valid, formula, "–"), "answer", name=name)
        return sheet.line(label, checked, unit, Put(note, "note", span=2))[1]

    def by_function(label: str, name: str, unit: str, function: str, *args: Real) -> Real:
        one_line = formula_text(add_in(function, *args)).replace(",", ", ")
        return result(label, name, plain(function, *args), unit, f"With the add-in: ={one_line}")

    blanket = room, 77.35, layers, density, "dam-dacron"
    flux = by_function("Heat flux of a flat sample", "flux", "W/m²", "MLI_FLUX", *blanket)
    heat = result("Heat leak", "heat", flux * area * allowance, "W")
    loss = by_function("Boil-off", "loss", "L/day", "BOILOFF_LPD", heat, "LN2")
    result("Share of the liquid lost", "share lost", loss / volume * 100, "%/day")
    remark = sheet.across(choose(is_valid, _BLANKET_ONLY, _BAD_INPUT), "aside").head
    sheet.colour_when(remark, f'{remark}="{_BAD_INPUT}"', styles.BAD, styles.BAD_FILL)


def _write_examples(sheet: Sheet, place: Place) -> None:
    examples = shipped.example_designs()
    if place == "demo":
        sheet.across(
            "Each example is a design with its report: the verdict, the heat of each part, and what to change. Start "
            "with the first. A report needs no add-in. In LibreOffice, hold Ctrl as you click a link."
        )
        sheet.columns("Example", Put("Its report, in the folder examples", span=3), "Its design, as text")
    else:
        sheet.across("Open an example with Cryosheet > New design, and press Report. Start with the first.")
        sheet.columns("Example", Put("Its name in the menu", span=4))
    for name in sorted(examples, key=lambda name: name != "nitrogen_dewar"):
        title, report = load_design(examples[name]).heading.name, f"{name}_report.xlsx"
        if place == "demo":
            sheet.line(title, Put(report, "link", span=3), examples[name].name)
            _link(sheet, 2, f"{shipped.DEMO_EXAMPLES}/{report}")
        else:
            sheet.line(title, Put(shipped.example_label(name), span=4))


def _write_tutorials(sheet: Sheet, place: Place) -> None:
    where = "They are in the folder tutorials." if place == "demo" else "Open them with Cryosheet > Tutorials."
    sheet.across(
        "The first four tutorials work the problems of Atrey's and Weisend's lectures and of Singh's paper in plain "
        f"formulas, which need no add-in. {where}"
    )
    rows = [(name, title, _TOPICS[name]) for name, title in shipped.TUTORIALS.items()]
    if place == "demo":
        rows.append((shipped.NO_INSTALL, "The functions, with nothing to install", "It needs Excel 365 or 2024"))
    for name, title, about in rows:
        sheet.line(Put(title, "link" if place == "demo" else ""), Put(about, span=4))
        if place == "demo":
            _link(sheet, 1, f"{shipped.DEMO_TUTORIALS}/{name}")


def _link(sheet: Sheet, column: int, relative_path: str) -> None:
    """Make a cell of the last row a link to a file."""
    sheet.worksheet.cell(sheet.row - 1, column).hyperlink = relative_path
