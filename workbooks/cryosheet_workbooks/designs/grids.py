"""The cells of a user's workbook, read within limits and with nothing guessed."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from cryosheet.errors import InputError
from cryosheet_workbooks.files import LARGEST_INPUT

MOST_COLUMNS = 1000
_NO_VALUE = "holds a formula with no saved result. Open the file in Excel and save it first."


@dataclass(frozen=True)
class Unreadable:
    """A cell that gives no usable value, and why."""

    reason: str


Rows = dict[int, dict[int, Any]]
"""The cells that are not blank, by row and then column, both from 1."""


class UserWorkbook:
    def __init__(self, data: bytes) -> None:
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("has a password, or is an old .xls file. Save it from Excel as a plain .xlsx.")
        self._data = data
        with as_input_errors():
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > LARGEST_INPUT:
                    raise InputError(f"is over the limit of {LARGEST_INPUT >> 20} MB when unzipped.")
            self._values, self._formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
                for only in (True, False)
            )
        self.visible_sheets = [sheet.title for sheet in self._values.worksheets if sheet.sheet_state == "visible"]
        self.sheets = [sheet.title for sheet in self._values.worksheets]
        self.named_ranges = {name.lower(): target.attr_text for name, target in self._values.defined_names.items()}

    def formulas(self) -> Iterator[tuple[str, str, str]]:
        """The sheet, cell and text of every formula."""
        with as_input_errors():
            sheets: list[Any] = self._formulas.worksheets
            for sheet in sheets:
                sheet.reset_dimensions()
                for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
                    yield sheet.title, cell.coordinate, str(getattr(cell.value, "text", cell.value))

    def rows(self, name: str, last_row: int | None = None) -> Rows:
        found: Rows = {}
        with as_input_errors():
            sheets: list[Any] = [self._values[name], self._formulas[name]]
            for sheet in sheets:
                sheet.reset_dimensions()  # some programs save a wrong size, which would hide rows
            for values, formulas in zip(*(sheet.iter_rows(max_row=last_row) for sheet in sheets), strict=True):
                for cell, written in zip(values, formulas, strict=True):
                    if (value := _value(cell, written)) is not None:
                        if cell.column > MOST_COLUMNS:
                            raise InputError(f"{name}!{cell.coordinate}: is past the limit of {MOST_COLUMNS} columns.")
                        found.setdefault(cell.row, {})[cell.column] = value
        return found


def _value(cell: Any, written: Any) -> Any:
    value = cell.value
    if value is None:
        return Unreadable(_NO_VALUE) if written.data_type == "f" and cell.data_type not in ("s", "str") else None
    if cell.data_type == "e":
        return Unreadable(f"holds the error {value}.")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(
            "holds a date or a time. If Excel turned what you typed into one, start it with an apostrophe."
        )
    if isinstance(value, str):
        return unescape(value).strip() or None
    if not isinstance(value, bool) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return Percentage(value)
    return value


class Percentage(float):
    """A number that its cell shows as a percentage: 0.3 where the user sees 30%."""

    @property
    def as_typed(self) -> str:
        return f"{self * 100:.15g}%"


@contextmanager
def as_input_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on features that it does not read
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere inside zipfile, the XML parser or openpyxl
        raise InputError(f"is not a readable .xlsx workbook ({str(error)[:100] or type(error).__name__}).") from None
