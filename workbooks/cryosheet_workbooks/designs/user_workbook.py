"""A user's workbook in any format. Each sheet is read at its first use, and damage gives an InputError."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from cryosheet.errors import InputError
from cryosheet_workbooks.designs.formats.delimited import DelimitedReader
from cryosheet_workbooks.designs.formats.grid import ExcelTable, Grid
from cryosheet_workbooks.designs.formats.opening import reader_for


class UserWorkbook:
    """An .xlsx, .xls or .ods file or a related format, from its bytes; or one sheet from the text of a CSV file."""

    def __init__(self, data: bytes | str) -> None:
        with as_input_errors():
            self._reader = DelimitedReader(data) if isinstance(data, str) else reader_for(data)
        self._grids: dict[str, Grid] = {}
        self.sheets = list(self._reader.sheets)
        self.visible_sheets = [name for name, is_visible in self._reader.sheets.items() if is_visible]
        self.named_ranges = self._reader.named_ranges

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            with as_input_errors():
                self._grids[name] = self._reader.grid(name)
        return self._grids[name]

    @cached_property
    def tables(self) -> list[ExcelTable]:
        with as_input_errors():
            return list(self._reader.tables())

    def formulas(self) -> Iterator[tuple[str, str, str]]:
        """Yield the sheet, cell and text of every formula of an Open XML workbook."""
        with as_input_errors():
            yield from self._reader.formulas()


@contextmanager
def as_input_errors() -> Iterator[None]:
    """Turn any failure while reading a workbook into an InputError that says the file is damaged."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can fail anywhere inside zipfile, the XML parser or xlrd
        cause = str(error)[:100] or type(error).__name__
        raise InputError(f"is a workbook, but not a readable one: it is damaged or cut short ({cause}).") from None
