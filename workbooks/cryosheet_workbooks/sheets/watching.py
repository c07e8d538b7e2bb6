"""Live tests that a workbook's cells still hold what was written in them, whatever has been moved or typed over.

A formula is tested by working it out a second time, so the test follows edits to the inputs and holds in any language.
"""

import math
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter, range_boundaries

from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, formula_text, number_text
from cryosheet_workbooks.sheets.sheet import Sheet

_LETTERS_COMPARED, _LONGEST_SIZE, _LONGEST_TEST = 40, 100, 640
# Programs count and escape other characters each in their own way.
_PLAIN_TEXT = re.compile(r"(?:(?!_x)[ -~\u00a0-\ud7ff])*")


class Test(NamedTuple):
    """`formula` is true while the cells in this row are as they were written."""

    row: int
    formula: str


def cell_tests(book: Book, sheet: Sheet, wanted: Callable[[Any], bool]) -> Iterator[Test]:
    """For the cells whose contents are wanted, and for every named table on the sheet. A test follows a moved cell."""
    names = {cell.head: name for name, cell in book.named.items() if cell.sheet == sheet.name}
    in_tables: set[tuple[int, int]] = set()
    for address, name in names.items():
        if address.startswith("$") and address[-1].isdigit():
            yield from _table_tests(sheet, name, address, in_tables)
    for (row, column), content in sorted(sheet.contents.items(), key=lambda entry: entry[0]):
        if wanted(content) and (row, column) not in in_tables:
            address = f"{get_column_letter(column)}{row}"
            yield Test(row, still_holds(names.get(address) or f"'{sheet.name}'!{address}", content))


def row_tests(sheet: Sheet, row: int, contents: dict[int, Any]) -> Iterator[Test]:
    """For cells that are read by their place, beside a label, and so must stay where they are."""
    whole = f"'{sheet.name}'!$A${row}:${get_column_letter(max(contents))}${row}"
    for column, content in sorted(contents.items()):
        cell = f"INDEX({whole},1,{column})" if max(contents) > 1 else f"'{sheet.name}'!A{row}"
        yield Test(row, still_holds(cell, content, before_its_inputs=True))


def still_holds(cell: str, content: Any, before_its_inputs: bool = False) -> str:
    """A formula for another sheet, true while the cell has this formula's value, this number or this text.

    A program may work a cell out `before_its_inputs`, from stored figures with another last digit.

    >>> still_holds("area", 2 * Cell.named("side", 3.0)), still_holds("note", "Total")
    ('ABS(area-(2*side))<=1E-13*ABS(area)', 'EXACT(note,"Total")')
    """
    if isinstance(content, str):
        start = _PLAIN_TEXT.findall(content[:_LETTERS_COMPARED])[0]
        if start == content:
            return f"EXACT({cell},{formula_text(content)})"
        length = f"={len(content)}" if _PLAIN_TEXT.fullmatch(content) else ">0"
        return f"EXACT(LEFT({cell},{len(start)}),{formula_text(start)}),LEN({cell}){length}"
    if not isinstance(content, Cell):
        if isinstance(content, bool) or content == 0 or not math.isfinite(content):
            return f"{cell}={formula_text(content) if content == content else cell}"
        return f"ABS({cell}/{float(content):.15G}-1)<1E-13"  # spreadsheets keep 15 digits
    if content.args is not None and content.head in ("*", "/", "^") and math.isfinite(content.value):
        # A stored value may differ in its last digit from the one that a program works out.
        return f"ABS({cell}-({formula_text(content)}))<=1E-13*ABS({cell})"
    if content.args is None and isinstance(content.value, float):
        name = formula_text(content)  # after an edit it may hold the text for a time with no end
        return f"IFERROR(ABS({cell}-{name})<=1E-13*ABS({name}),{cell}={name})"
    if content.args is None or content.head not in ("+", "-"):
        text = formula_text(content)
        exact = f"{cell}=({text})" if content.head[0] in "<=>" else f"{cell}={text}"
        near = f"IFERROR(ABS({cell}-{text})<=1E-12*ABS({cell}),{exact})"
        return near if before_its_inputs and isinstance(content.value, float) and len(near) < _LONGEST_TEST else exact
    # Excel makes zero of a sum that nearly cancels, but only where it is the whole formula.
    size = min(map(formula_text, content.args), key=len)
    term = f"+ABS({size})" if len(size) < _LONGEST_SIZE else ""
    return f"ABS({cell}-({formula_text(content)}))<=1E-13*(ABS({cell}){term})"


def _table_tests(sheet: Sheet, name: str, address: str, covered: set[tuple[int, int]]) -> Iterator[Test]:
    """A table of figures is tested through its name, as formulas read it. A list for a drop-down is passed over."""
    left, top, right, bottom = (edge or 1 for edge in range_boundaries(address))
    rows, columns = range(top, bottom + 1), range(left, right + 1)
    table = [[sheet.contents.get((row, column)) for row in rows] for column in columns]
    if not any(isinstance(column[0], int | float) for column in table):
        return
    covered.update((row, column) for row in rows for column in columns)
    yield Test(top, f"ROWS({name})={len(rows)},COLUMNS({name})={len(columns)}")
    for number, values in enumerate(table, 1):
        if all(isinstance(value, int | float) for value in values):
            yield Test(top, _sum_test(name if len(table) == 1 else f"INDEX({name},0,{number})", name, values))
        else:
            yield from (Test(top, still_holds(f"INDEX({name},{n},{number})", v or "")) for n, v in enumerate(values, 1))


def _sum_test(column: str, table: str, values: list[Any]) -> str:
    """Logarithms let a small figure count as much as a large one, and the weights let its row count."""
    total = math.fsum(
        (math.log(abs(value) + 1e-99) + (value < 0) * math.pi) * math.sqrt(row) for row, value in enumerate(values, 1)
    )
    weights = f"SQRT(ROW({table})-ROW(INDEX({table},1,1))+1)"
    found = f"SUMPRODUCT((LN(ABS({column})+1E-99)+({column}<0)*PI())*{weights})"
    return f"COUNT({column})={len(values)},ABS({found}-({number_text(round(total, 8))}))<1E-6"
