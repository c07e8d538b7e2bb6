"""One sheet that was saved as text, with commas, semicolons or tabs between its cells."""

import csv
import io
import re

from cryosheet.design.tables.cells import MAY_BE_THOUSANDS
from cryosheet_workbooks.designs.formats.grid import Grid, Reader, plain_number

_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?([eE][-+]?\d{1,2})?")


class DelimitedReader(Reader):
    def __init__(self, text: str) -> None:
        self.sheets = {"Sheet": True}
        self.named_ranges = {}
        self._text = text

    def grid(self, name: str) -> Grid:
        # Rows of headings have only words, so neither decimal commas nor lists can outvote their delimiter.
        headings = "".join(line for line in self._text.splitlines() if not re.search(r"\d[,;]|[,;]\s*\d", line))
        grid = Grid(name)
        rows = csv.reader(io.StringIO(self._text), delimiter=max(",;\t", key=headings.count), skipinitialspace=True)
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row, 1):
                is_number = _NUMBER.fullmatch(cell.strip()) and not MAY_BE_THOUSANDS.fullmatch(cell.strip())
                grid.put(number, column, plain_number(float(cell)) if is_number else cell)
        return grid
