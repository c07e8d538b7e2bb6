"""Reading a cell of a case table as a design's value, and refusing one whose decimal mark is ambiguous."""

import re
from collections.abc import Iterable
from typing import Any

from cryosheet.errors import InputError, shown
from cryosheet_workbooks.batch.columns import Column
from cryosheet_workbooks.designs.formats.grid import Percentage, with_unit

# Numbers whose comma or point can only be a decimal mark. A row is searched at once, with a cell on each line.
_DECIMAL_COMMA = re.compile(r"^[-+]?(?:0,\d+|\d+,(?!\d{3}(?!\d))\d+|[\d.]{4,},\d+)(?![\d,.])", re.MULTILINE)
_DECIMAL_POINT = re.compile(r"^[-+]?(?:0?\.\d+|\d+\.(?!\d{3}(?!\d))\d+|\d{4,}\.\d+)(?![\d,.])", re.MULTILINE)
# A number such as 1,500 or 1.500, whose mark may be a decimal mark or a thousands separator.
_AMBIGUOUS_NUMBER = re.compile(r"([-+]?[1-9]\d{0,2})([.,])(\d{3})(?![\d,.]|[eE][-+]?\d)(.*)")
_PLAIN_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


class ValueReader:
    """Reads cells. `rows` holds all the numeric cells, whose decimal marks show what 1,500 and 1.500 mean."""

    def __init__(self, rows: Iterable[Iterable[Any]], delimiter: str) -> None:
        has_commas = has_points = False
        for row in rows:
            text = "\n".join([cell for cell in row if type(cell) is str])
            has_commas = has_commas or ("," in text and bool(_DECIMAL_COMMA.search(text)))
            has_points = has_points or bool(_DECIMAL_POINT.search(text))
        self._has_decimal_commas = has_commas and not has_points
        # Excel writes semicolons where the comma is the decimal mark, and the point then marks thousands.
        self._may_have_decimal_commas = has_commas or (delimiter == ";" and not has_points)

    def read(self, cell: Any, column: Column, suffix: str = "") -> Any:
        """Return a cell as a design would hold it. `suffix` is what the cell's number format shows after the number."""
        if suffix and column.takes_unit(suffix):
            column = column.in_unit(suffix)
        if type(cell) is str:
            if self._may_have_decimal_commas and column.number and (match := _AMBIGUOUS_NUMBER.fullmatch(cell)):
                cell = self._resolve_decimal_mark(match)
            if _PLAIN_NUMBER.fullmatch(cell):
                return f"{cell} {column.unit}" if column.unit else cell
        if isinstance(cell, Percentage) and column.number:
            return with_unit(cell, column.unit or column.number.unit)
        return with_unit(cell, column.unit)

    def _resolve_decimal_mark(self, match: re.Match[str]) -> str:
        whole, mark, figures, rest = match.groups()
        if mark == ",":
            return f"{whole}.{figures}{rest}" if self._has_decimal_commas else match[0]
        if rest and not self._has_decimal_commas:
            return match[0]  # typed with its unit, as in 1.250 in, and not formatted by Excel
        decimal = f"{whole}.{figures}".rstrip("0").removesuffix(".") if figures[-1] == "0" else f"{whole}.{figures}0"
        raise InputError(
            f"{shown(match[0])} is ambiguous in a file with semicolons or decimal commas: the point may mark "
            f"thousands. Write {whole}{figures} or {decimal}."
        )
