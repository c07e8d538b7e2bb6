"""Calc's values to JSON values and back. An error is {"error": "#N/A"}, and a date is {"date": days}."""

from __future__ import annotations

import math
import struct
from typing import Any

_ERROR_TEXTS = {
    503: "#NUM!",
    519: "#VALUE!",
    521: "#NULL!",
    524: "#REF!",
    525: "#NAME?",
    532: "#DIV/0!",
    32767: "#N/A",
}
_ERROR_CODES = {text: code for code, text in _ERROR_TEXTS.items()}
# Calc carries an error value as a NaN with the error's code in its lowest bits.
_QUIET_NAN = 0x7FF8 << 48


def is_range(argument: Any) -> bool:
    return hasattr(argument, "getCellRange")


def size(vba_range: Any) -> int:
    address = vba_range.getCellRange().getRangeAddress()
    return (address.EndRow - address.StartRow + 1) * (address.EndColumn - address.StartColumn + 1)


def table_range(vba_range: Any, books: list[Any]) -> Any:
    """Cut whole columns or rows to the used part of the sheet, and add its heading row to an Excel table's body."""
    cells = vba_range.getCellRange()
    address, cursor = cells.getRangeAddress(), cells.getSpreadsheet().createCursor()
    cursor.gotoEndOfUsedArea(False)
    last = cursor.getRangeAddress()
    # At least two rows and columns are kept, because a single cell would be read as a value.
    height = min(address.EndRow, max(last.EndRow, address.StartRow + 1)) - address.StartRow + 1
    width = min(address.EndColumn, max(last.EndColumn, address.StartColumn + 1)) - address.StartColumn + 1
    if any(_is_body_of(address, table) for book in books for table in book.DatabaseRanges.createEnumeration()):
        return vba_range.Resize(height + 1, width).Offset(-1, 0)
    return vba_range.Resize(height, width)


def _is_body_of(address: Any, table: Any) -> bool:
    area = table.getDataArea()
    body = (area.Sheet, area.StartColumn, area.EndColumn, area.StartRow + 1, area.EndRow - table.TotalsRow)
    given = (address.Sheet, address.StartColumn, address.EndColumn, address.StartRow, address.EndRow)
    return table.ContainsHeader and body == given


def origin_row(vba_range: Any) -> list[Any]:
    """Return the row to append to a table, which says where the table starts so that errors can name cells."""
    cells = vba_range.getCellRange()
    address = cells.getRangeAddress()
    return ["#origin", cells.getSpreadsheet().getName(), address.StartRow + 1, address.StartColumn + 1]


def from_calc(argument: Any) -> Any:
    """Convert what Basic received (a value, the rows of an array, or a VBA-style range) to JSON values."""
    if isinstance(argument, tuple):
        return [[_json_value(value) for value in row] for row in argument]
    if not is_range(argument):
        return _json_value(argument)
    # Only VBA's Value tells blanks, Booleans and dates from numbers; it shows an error as 0.
    value = argument.Value
    if isinstance(value, float) and value not in (0, 1):
        return value
    cells = argument.getCellRange()
    rows = getattr(value, "Array", ((value,),))
    return [[_cell_value(item, cells, x, y) for x, item in enumerate(row)] for y, row in enumerate(rows)]


def to_calc(grid: list[list[Any]]) -> Any:
    """Convert a result to what Basic returns: one value, or a tuple of rows."""
    rows = tuple(tuple(_error_as_nan(v["error"]) if isinstance(v, dict) else v for v in row) for row in grid)
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def _cell_value(value: Any, cells: Any, column: int, row: int) -> Any:
    if isinstance(value, float) and value in (0, 1):
        cell = cells.getCellByPosition(column, row)
        if cell.getError():
            return _error(cell.getError())
        if cell.getString().isalpha():  # a comparison's TRUE or FALSE, in any language
            return bool(value)
    return _json_value(value)


def _json_value(value: Any) -> Any:
    if value is None or isinstance(value, (bool, str)):
        return value
    if not isinstance(value, (int, float)):
        return {"date": value.Value}
    if math.isfinite(value):
        return float(value)
    return _error(struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF or _ERROR_CODES["#NUM!"])


def _error(code: int) -> dict[str, str]:
    return {"error": _ERROR_TEXTS.get(code, f"Err:{code}")}


def _error_as_nan(text: str) -> float:
    code = _ERROR_CODES.get(text) or int(text.partition(":")[2])
    return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | code))[0]
