"""The function gallery: a live example of every worksheet function, beside its expected value."""

from cryosheet.core.numeric import Real
from cryosheet.functions import CATALOG, Function
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, call, choose
from cryosheet_workbooks.sheets.sheet import Put
from cryosheet_workbooks.tutorials.lesson import MISSING, unless_missing

_AGREES, _DIFFERS = "agrees", "DIFFERS"
_WORKS = "The add-in works on this PC: every function gives its expected value."
_NOT_LOADED = (
    "The add-in has not calculated these cells. Click Enable Editing, and recalculate. If this line stays, run "
    "cryosheet addin install (add --calc for LibreOffice), and open this file again."
)
_WRONG = "The add-in is loaded, but some functions differ from their expected values. Run cryosheet addin doctor."


def build() -> bytes:
    book = Book("Function gallery")
    sheet = book.sheet("Gallery", [28, 40, 46, 12, 18, 11, 10], landscape=True)
    sheet.title("Every function, with an example")
    status_row = sheet.row
    sheet.row += 1
    allowed = Put(0.002, "input", name="allowed difference")
    _, tolerance = sheet.line(Put("Relative difference allowed", span=3), allowed)
    sheet.columns("Function", "What it gives", "Example", ">Expected", ">By the add-in", "Unit", "Check", freeze=True)
    first = sheet.row
    for function in CATALOG.values():
        row = sheet.row
        spilled = "" if function.shape == "value" else f"  (row {function.at[0] + 1}, column {function.at[1] + 1})"
        shown = "General" if isinstance(function.expected, str) else styles.number_format(function.expected)
        *_, expected, found, _ = sheet.line(
            function.name,
            Put(function.summary, "note"),
            Put(f"={function.example_text}{spilled}", "note"),
            Put(function.expected, "data", shown),
            Put(unless_missing(example_cell(function, function.expected)), "number", shown),
            function.unit,
        )
        sheet.put(row, 7, _check(function, expected, found, tolerance))
    checks = sheet.range(first, sheet.row - 1, 7)
    agreeing, differing = (call("COUNTIF", checks, word, value=0) for word in (_AGREES, _DIFFERS))
    status = choose(agreeing == len(CATALOG), _WORKS, choose(differing == 0, _NOT_LOADED, _WRONG))
    sheet.put(status_row, 1, Put(status, "status", name="addin status", span=len(sheet.widths)))
    sheet.set_height(status_row, 28)
    sheet.colour_when(f"A{status_row}", f'A{status_row}<>"{_WORKS}"', styles.WARY, styles.WARY_FILL)
    sheet.colour_when(f"G{first}:G{sheet.row}", f'G{first}="{_DIFFERS}"', styles.BAD, styles.BAD_FILL)
    return book.to_bytes()


def example_cell(function: Function, value: float | str) -> Real:
    """Return a function's example as a formula. If the function gives a table, the formula picks one cell."""
    example = call(function.name, *function.example, value=value)
    if function.shape == "value":
        return example
    return call("INDEX", example, function.at[0] + 1, function.at[1] + 1, value=value)


def _check(function: Function, expected: Cell, found: Cell, tolerance: Cell) -> Real:
    # With the add-in missing, the cached value is text and the arithmetic is in a branch that is not taken.
    number = Cell(found.head, None, expected.value, sheet=found.sheet)
    agrees = number == expected if isinstance(function.expected, str) else abs(number / expected - 1) <= tolerance
    verdict = choose(found == MISSING, "–", choose(agrees, _AGREES, _DIFFERS))
    return call("IFERROR", verdict, _DIFFERS, value=verdict.value)
