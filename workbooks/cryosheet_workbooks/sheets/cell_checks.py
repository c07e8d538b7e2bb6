"""Pairs of what a cell holds now and what it should hold, which show whether anything was typed over it.

A formula is checked by working it out a second time, so the check follows edits to the inputs in any language.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from openpyxl.utils import get_column_letter, range_boundaries

from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, formula_text, value_of
from cryosheet_workbooks.sheets.sheet import Sheet


class CellCheck(NamedTuple):
    """A cell's present value, and the formula or constant that is `expected` of it."""

    label: str
    now: Cell
    expected: Any


def cell_checks_by_name(book: Book, sheet: Sheet) -> Iterator[CellCheck]:
    """Check each named cell of the sheet. Formulas read these cells by name, so a cell may be moved."""
    for name, cell in book.named.items():
        if cell.sheet == sheet.name and ":" not in cell.head:
            column, row, *_ = (edge or 1 for edge in range_boundaries(cell.head))
            yield CellCheck(name, Cell.named(name, cell.value), sheet.contents[row, column])


def cell_checks_by_position(sheet: Sheet) -> Iterator[CellCheck]:
    """Check each number of a sheet by its row and column. People read it by position, so it may not be moved."""
    for (row, column), content in sheet.contents.items():
        if not isinstance(value_of(content), str):
            address = f"{get_column_letter(column)}{row}"
            span = f"{sheet.name}!A{row}:{address}"
            read = "T" if value_of(content) == np.inf else "N"  # Excel puts @ on a bare INDEX
            now = Cell.named(f"{read}(INDEX({span},COLUMNS({span})))", value_of(content))
            yield CellCheck(f"{sheet.name}, {address}", now, content)


def table_checks(book: Book) -> Iterator[CellCheck]:
    """Check each table of constants by a checksum.

    With logarithms, a small number counts as much as a large number. With the weights, its position and sign count.
    """
    for sheet, title, block in book.data_tables:
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(block.head))
        rows, columns = np.mgrid[top : bottom + 1, left : right + 1]
        figures = np.array([[sheet.contents[r, c] for c in range(left, right + 1)] for r in range(top, bottom + 1)])
        checksum = float(np.sum(np.log(np.abs(figures) + 1e-30) * np.sqrt(rows * columns + (figures < 0))))
        table = formula_text(block).replace("$", "").replace("'", "")
        formula = f"SUMPRODUCT(LN(ABS({table})+1E-30)*SQRT(ROW({table})*COLUMN({table})+({table}<0)))"
        yield CellCheck(title, Cell.named(formula, checksum), checksum)
