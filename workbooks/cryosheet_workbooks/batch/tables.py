"""Finding the table in a CSV file or a workbook, as people save them."""

import csv
import io
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from cryosheet.errors import InputError, shown
from cryosheet_workbooks.designs import WORKBOOK_SUFFIXES
from cryosheet_workbooks.designs.grids import MOST_COLUMNS, Rows, Unreadable, UserWorkbook
from cryosheet_workbooks.designs.text import decode
from cryosheet_workbooks.files import read_bytes

MOST_CASES = 100_000
_HEADER_WITHIN = 50
_DELIMITERS = ",;\t|"
_DECIMAL_COMMA = re.compile(r"[-+]?(?:0,\d+|\d+,(?!\d{3}\b)\d+|[\d.]{4,},\d+)(?![\d,.])")
_DECIMAL_POINT = re.compile(r"[-+]?(?:0\.\d+|\d+\.(?!\d{3}\b)\d+)(?![\d,.])")
_THREE_FIGURES = re.compile(r"([-+]?[1-9]\d{0,2})([.,])(\d{3}(?![\d,.]).*)")

Score = Callable[[dict[int, Any]], int]
"""How many cells of a row look like column headings."""


class Table(NamedTuple):
    """`sheet` is empty for a text file."""

    header_row: int
    rows: Rows
    sheet: str

    def place(self, row: int, column: int) -> str:
        return f"{self.sheet}!{get_column_letter(column)}{row}" if self.sheet else f"line {row}, column {column}"


def read_table(path: Path, score: Score) -> Table:
    data = read_bytes(path)
    try:
        is_workbook = path.suffix.lower() in WORKBOOK_SUFFIXES or data.startswith(b"\xd0\xcf\x11\xe0")
        table = _from_workbook(data, score) if is_workbook else _from_text(decode(data), score)
        if sum(row > table.header_row for row in table.rows) > MOST_CASES:
            raise InputError(f"has over the limit of {MOST_CASES:,} cases.")
    except InputError as error:
        raise error.at(str(path)) from None
    return table


def with_decimal_commas(table: Table, columns: list[int]) -> Table:
    """Where the file plainly uses decimal commas, 1,500 is one and a half, and 1.500 is in doubt."""
    cells = [
        (row, c) for n, row in table.rows.items() if n > table.header_row for c in columns if type(row.get(c)) is str
    ]
    uses_commas = any(_DECIMAL_COMMA.match(row[c]) for row, c in cells)
    if uses_commas and not any(_DECIMAL_POINT.match(row[c]) for row, c in cells):
        for row, column in cells:
            if match := _THREE_FIGURES.fullmatch(row[column]):
                doubt = f"{shown(match[0])} is ambiguous in a file with decimal commas: the point may mark thousands."
                row[column] = f"{match[1]}.{match[3]}" if match[2] == "," else Unreadable(doubt)
    return table


def _best_header(rows: Rows, score: Score) -> tuple[int, int]:
    """The score and number of the row that looks most like headings."""
    scores = [(score(row), -number) for number, row in rows.items() if number <= _HEADER_WITHIN]
    best, negated = max(scores, default=(0, 0))
    return best, -negated


def _no_table() -> InputError:
    return InputError('has no row of headings. It needs one like: case, powder.k [mW/mK], "room.temperature".')


def _from_workbook(data: bytes, score: Score) -> Table:
    workbook = UserWorkbook(data)
    headers = {name: _best_header(workbook.rows(name, _HEADER_WITHIN), score) for name in workbook.visible_sheets}
    best = max((points for points, _ in headers.values()), default=0)
    found = [name for name, (points, _) in headers.items() if points and (points == best or points > 2)]
    named = [name for name in found if name.strip().lower() == "cases"] or found
    if not named:
        raise _no_table()
    if len(named) > 1:
        raise InputError(f"has cases on the sheets {', '.join(map(shown, named))}. Name the one to use Cases.")
    return Table(headers[named[0]][1], workbook.rows(named[0]), named[0])


def _from_text(text: str, score: Score) -> Table:
    delimiters = _DELIMITERS
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.IGNORECASE):
        delimiters, text = declared[1], text[declared.end() :]
    opening = "\n".join(text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN])
    headers = {mark: _best_header(_split(opening, mark, strict=False), score) for mark in delimiters}
    delimiter = max(headers, key=lambda mark: headers[mark][0])
    if not headers[delimiter][0]:
        raise _no_table()
    rows = _split(text, delimiter, strict=True)
    if len(rows[headers[delimiter][1]]) == 1 and delimiter == "," and not declared:
        rows = _split(text, ";", strict=True)  # with one column, a comma can only be a decimal one
    return Table(headers[delimiter][1], rows, "")


def _split(text: str, delimiter: str, strict: bool) -> Rows:
    rows: Rows = {}
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if row := {column: cell.strip() for column, cell in enumerate(cells, 1) if cell.strip()}:
                rows[line] = row
            if strict and len(row) > MOST_COLUMNS:
                raise InputError(f"line {line}: has over the limit of {MOST_COLUMNS} columns.")
            # A cell may hold a line break, but one that holds whole rows is a quote left open.
            if strict and any("\n" in cell and cell.count(delimiter) > 1 for cell in cells):
                raise InputError(f"line {line}: a quotation mark opens here and is not closed.")
            if len(rows) > MOST_CASES + _HEADER_WITHIN:
                break
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"line {line}: cannot be read as CSV ({error}).") from None
    return rows
