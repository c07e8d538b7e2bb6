"""Converting cell values between pywin32's form and that of `dispatch`."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from cryosheet_addin.dispatch import VALUE_ERROR, CellError, Grid, call
from cryosheet_addin.excel.conventions import ERROR_NUMBERS

# An error value arrives as this HRESULT plus its number. A number from a cell is always a float.
_ERROR_BASE = 0x800A0000 - 2**32
_ERRORS = {_ERROR_BASE + number: CellError(text) for text, number in ERROR_NUMBERS.items()}
_SKIPPED = 0x80020004 - 2**32  # DISP_E_PARAMNOTFOUND


def answer(name: str, values: Sequence[Any]) -> Grid:
    """Call a worksheet function. An error value is returned as text, since pywin32 cannot send one to the VBA."""
    grid = call(name, [from_excel(value) for value in values])
    return [[cell.text if type(cell) is CellError else cell for cell in row] for row in grid]


def from_excel(value: Any) -> Any:
    if not isinstance(value, tuple | list):
        return _cell(value)
    if len(value) == 5 and value[0] == "#table":  # from TableValues in CryosheetCells.bas
        return [*from_excel(value[1]), ["#origin", *value[2:]]]
    rows = value if value and isinstance(value[0], tuple | list) else [value or [None]]  # a flat array is a row
    return [[_cell(item) for item in row] for row in rows]


def _cell(value: Any) -> Any:
    if type(value) is int and value == _SKIPPED:
        return None
    if type(value) is int and 0 <= value - _ERROR_BASE <= 0xFFFF:
        return _ERRORS.get(value, VALUE_ERROR)
    # Stock xlwings reads a cell formatted as currency rounded to four decimals. An error is better than that number.
    return VALUE_ERROR if type(value) is Decimal else value
