"""Finding the table in a CSV file or a workbook, as people save them."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import takewhile
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from cryosheet.errors import InputError, shown
from cryosheet_workbooks.designs.formats.grid import MOST_COLUMNS, Grid
from cryosheet_workbooks.designs.formats.opening import is_workbook
from cryosheet_workbooks.designs.text import decode
from cryosheet_workbooks.designs.user_workbook import UserWorkbook
from cryosheet_workbooks.failures import errors_in
from cryosheet_workbooks.files import read_bytes

MOST_CASES = 100_000
TOO_MANY_CASES = f"has over the limit of {MOST_CASES:,} cases."
_HEADER_WITHIN = 50  # rows from the top
_DELIMITERS = ",;\t|"
_NO_HEADINGS = 'has no row of headings. It needs one like: case, powder.k [mW/mK], "room.temperature".'

RowCells = dict[int, Any]
"""The cells of one row that are not blank, by column."""

Score = Callable[[RowCells], int]
"""Returns how much a row looks like column headings."""


class CaseTable(NamedTuple):
    """A table of cases. `grid` is a workbook's sheet. A text file has an empty `grid` and a `delimiter`."""

    header_row: int
    rows: Mapping[int, RowCells]
    grid: Grid
    delimiter: str = ""

    def place(self, row: int, column: int) -> str:
        return f"line {row}, column {column}" if self.delimiter else self.grid.place(row, column)

    def line(self, row: int) -> str:
        return f"line {row}" if self.delimiter else f"row {row}"


class _TextRows(Mapping[int, RowCells]):
    """A text file's rows, each held as one string, so that a wide table takes little more memory than its file."""

    def __init__(self) -> None:
        self.packed: dict[int, str] = {}

    def __getitem__(self, line: int) -> RowCells:
        return {column: cell for column, cell in enumerate(self.packed[line].split("\0"), 1) if cell}

    def __iter__(self) -> Iterator[int]:
        return iter(self.packed)

    def __len__(self) -> int:
        return len(self.packed)


def read_table(path: Path, score: Score, encoding: str | None = None) -> CaseTable:
    """Find the table in a file. The file's content, not its name, decides whether it is a workbook or text."""
    data = read_bytes(path)
    with errors_in(path):
        return _from_workbook(data, score) if is_workbook(data) else _from_text(decode(data, encoding), score)


def _best_header(rows: Mapping[int, RowCells], score: Score) -> tuple[int, int]:
    """Return the score and number of the first row that looks most like headings."""
    scores = [(score(rows[number]), number) for number in takewhile(lambda n: n <= _HEADER_WITHIN, rows)]
    return max(scores, key=itemgetter(0), default=(0, 0))


def _from_workbook(data: bytes, score: Score) -> CaseTable:
    workbook = UserWorkbook(data)
    sheets = [name for name in workbook.visible_sheets if name.strip().lower() == "cases"]
    if not sheets or not _best_header(workbook.grid(sheets[0]).stored, score)[0]:
        sheets = workbook.visible_sheets
    headers = {name: _best_header(workbook.grid(name).stored, score) for name in sheets}
    best = max((points for points, _ in headers.values()), default=0)
    found = [name for name, (points, _) in headers.items() if points and (points == best or points > 2)]
    if not found:
        raise InputError(_NO_HEADINGS)
    if len(found) > 1:
        raise InputError(f"has cases on the sheets {', '.join(map(shown, found))}. Name the one to use Cases.")
    grid = workbook.grid(found[0])
    return CaseTable(headers[grid.name][1], grid.rows, grid)


def _from_text(text: str, score: Score) -> CaseTable:
    delimiters = _DELIMITERS
    if declared := re.match(r'"?sep=([^\n"])"?[,;\t]*(?=\n)', text, re.IGNORECASE):
        delimiters, text = declared[1], text[declared.end() :]
    opening = "\n".join(text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN])
    openings = {mark: _parse_csv(opening, mark, strict=False) for mark in delimiters}
    headers = {mark: _best_header(rows, score) for mark, rows in openings.items()}
    delimiter = max(headers, key=lambda mark: headers[mark][0])
    points, header_row = headers[delimiter]
    if not points:
        raise InputError(_NO_HEADINGS)
    # With one column, a comma can only be a decimal one.
    has_one_column = openings[delimiter][header_row].keys() == {1} and delimiter == "," and not declared
    return CaseTable(
        header_row, _parse_csv(text, ";" if has_one_column else delimiter, strict=True), Grid(""), delimiter
    )


def _parse_csv(text: str, delimiter: str, strict: bool) -> _TextRows:
    """Split text into rows by line number. Unless `strict`, stop without an error at a line that is malformed."""
    rows = _TextRows()
    lines = (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")
    line = 1
    try:
        for cells in reader:
            if packed := "\0".join(map(str.strip, cells)).rstrip("\0"):
                rows.packed[line] = packed
            if strict and packed.count("\0") >= MOST_COLUMNS:
                raise InputError(f"line {line}: has over the limit of {MOST_COLUMNS} columns.")
            # A cell may hold a line break, but one that holds whole rows is a quote left open.
            if strict and "\n" in packed and any("\n" in cell and cell.count(delimiter) > 1 for cell in cells):
                raise InputError(f"line {line}: a quotation mark opens here and is not closed.")
            if len(rows) > 2 * MOST_CASES:  # some rows may turn out to be labels
                raise InputError(TOO_MANY_CASES)
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"line {line}: cannot be read as CSV ({error}).") from None
    return rows
