"""Excel 97-2003 workbooks, through xlrd."""

import io
from typing import Any

import xlrd

from cryosheet.errors import InputError
from cryosheet_workbooks.designs.formats import grid as grids
from cryosheet_workbooks.designs.formats.grid import Block, Grid, Reader


class XlsReader(Reader):
    def __init__(self, data: bytes) -> None:
        try:
            self._book = xlrd.open_workbook(
                file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
            )
        except xlrd.XLRDError as error:
            if "encrypted" in str(error):
                raise InputError("has a password. Save a copy without one.") from None
            raise
        self.sheets = {sheet.name: not sheet.visibility for sheet in self._book.sheets()}
        self.named_ranges = {
            name.name: name.result.text
            for name in self._book.name_obj_list
            if name.scope == -1 and name.result and name.result.kind == xlrd.oREF
        }

    def grid(self, name: str) -> Grid:
        sheet, grid = self._book.sheet_by_name(name), Grid(name)
        grid.merged = [Block(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells]
        grid.hidden_rows = {n + 1 for n, row in sheet.rowinfo_map.items() if row.hidden}
        grid.hidden_columns = {n + 1 for n, column in sheet.colinfo_map.items() if column.hidden or not column.width}
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    runs = sheet.rich_text_runlist_map.get((row, column), [])
                    grid.put(row + 1, column + 1, *self._read(cell, runs))
        return grid

    def _read(self, cell: Any, runs: list[tuple[int, int]]) -> tuple[Any, bool, str]:
        """Return a cell's value, whether it is struck through, and its format's suffix. A run is a start and a font."""
        style = self._book.xf_list[cell.xf_index]
        number_format = self._book.format_map.get(style.format_key)
        code = (number_format and number_format.format_str) or ""
        fonts = [style.font_index]
        if runs:
            starts, ends = [(0, style.font_index), *runs], [*(start for start, _ in runs), None]
            fonts = [font for (start, font), end in zip(starts, ends, strict=True) if cell.value[start:end].strip()]
        strikes = {bool(self._book.font_list[font].struck_out) for font in fonts}
        if len(strikes) > 1:
            return grids.PartlyStruck(text=cell.value.strip()), False, ""
        return _value(cell, code), True in strikes, grids.shown_suffix(code)


def _value(cell: Any, number_format: str) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return grids.error_value(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_DATE:
        return grids.Dated(number=cell.value)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype != xlrd.XL_CELL_NUMBER:
        return cell.value
    return grids.Percentage(cell.value) if grids.shows_percentage(number_format) else grids.plain_number(cell.value)
