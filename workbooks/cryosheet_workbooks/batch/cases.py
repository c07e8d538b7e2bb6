"""The cases of a batch: rows that change a base design, or the designs in a folder."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from cryosheet.design import Design, parse_design
from cryosheet.design.addresses import Address
from cryosheet.design.documents import Document
from cryosheet.design.problems import Finding
from cryosheet.design.review.cases import Changes
from cryosheet.design.tables.cells import Unreadable
from cryosheet.errors import InputError, shown
from cryosheet_workbooks.batch.columns import heading_score, read_headings
from cryosheet_workbooks.batch.rows import CaseRows
from cryosheet_workbooks.batch.tables import MOST_CASES, CaseTable, RowCells, read_table
from cryosheet_workbooks.batch.values import ValueReader
from cryosheet_workbooks.designs import DESIGN_SUFFIXES, load_design
from cryosheet_workbooks.failures import errors_in

_RESERVED_FILE_NAMES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|summary)", re.IGNORECASE)
_LONGEST_STEM = 60


class Case(NamedTuple):
    """One case of a batch.

    `source` is a design's path, or a tuple with a value or None for each of `BaseDesign.columns`. `fault` says why the
    case's row cannot be read, and is empty if it can.
    """

    name: str
    source: Any
    fault: str = ""


@dataclass(frozen=True)
class BaseDesign:
    """The base design and the fields that the columns change: all that a worker needs to build each case.

    A batch of a folder has no `document`, and uses only the `encoding` of its files.
    """

    document: Document | None = None
    columns: tuple[Address, ...] = ()
    remarks: tuple[Finding, ...] = ()
    encoding: str | None = None

    @cached_property
    def unchanged(self) -> Design:
        return parse_design(self.document or {}).with_remarks(*self.remarks)

    def changes(self, case: Case) -> Changes:
        return {address: value for address, value in zip(self.columns, case.source, strict=True) if value is not None}

    def design(self, case: Case) -> Design:
        if case.fault:
            raise InputError(case.fault)
        if self.document is None:
            return load_design(case.source, self.encoding)
        label = "".join(letter if letter.isprintable() else " " for letter in case.name)
        name = f"{label[:90]}: {self.document.get('name', '')}"[:200].removesuffix(": ")
        return self.unchanged.replace({Address("design", 0, "name"): name, **self.changes(case)})


@dataclass(frozen=True)
class Batch:
    """A base design and its cases, with the files that they came from and any remarks on those files.

    Each case is built on demand by `case_at`, since all the cases of a wide table would fill the memory.
    """

    base: BaseDesign
    names: list[str]
    case_at: Callable[[int], Case]
    inputs: list[Path]
    remarks: Sequence[str] = ()

    def __iter__(self) -> Iterator[Case]:
        return map(self.case_at, range(len(self.names)))


def table_cases(design_path: Path, cases_path: Path, encoding: str | None = None) -> Batch:
    """Read a base design, and a table with a row for each case."""
    design = load_design(design_path, encoding)
    cell_score = lru_cache(1000)(lambda cell: heading_score(design, cell))

    def score(row: RowCells) -> int:
        return sum(map(cell_score, row.values()))

    table = read_table(cases_path, score, encoding)
    with errors_in(cases_path):
        headings = read_headings(design, table)
        rows = CaseRows(table, headings, score)
    row_numbers = list(rows.names)
    numeric_columns = [number for number, column in rows.columns.items() if column.number]
    values = ValueReader((map(table.rows[row].get, numeric_columns) for row in row_numbers), table.delimiter)

    def case_at(index: int) -> Case:
        return _read_case(table, row_numbers[index], rows, headings.name_column, values)

    remarks = [f"{cases_path}: {remark}" for remark in (*headings.remarks, *rows.remarks)]
    addresses = tuple(address for column in rows.columns.values() for address in column.addresses)
    base = BaseDesign(design.document, addresses, design.remarks)
    return Batch(base, list(rows.names.values()), case_at, [design_path, cases_path], remarks)


def folder_cases(folder: Path, encoding: str | None = None) -> Batch:
    """List the designs in a folder as cases, leaving out hidden files and Excel's lock files."""
    if not os.path.isdir(folder):  # noqa: PTH112
        raise InputError(f"{folder}: is not a folder. Give a folder of designs, or a design and a table of cases.")
    try:
        paths = sorted(
            path
            for path in folder.iterdir()
            if path.name.lower().endswith(DESIGN_SUFFIXES) and not path.name.startswith(("~$", "."))
        )
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}.") from None
    if not 0 < len(paths) <= MOST_CASES:
        raise InputError(f"{folder}: holds {len(paths)} designs (.toml or .xlsx). A batch takes 1 to {MOST_CASES:,}.")
    names = [path.stem for path in paths]
    return Batch(BaseDesign(encoding=encoding), names, lambda index: Case(names[index], paths[index]), [folder, *paths])


def file_names(cases: Iterable[str]) -> list[str]:
    """Return a workbook name for each case that is legal on every system, and unique whatever the letter case."""
    taken: dict[str, int] = {}  # for each name in use, the last number that was added to tell a repeat from it
    names = []
    for case in cases:
        stem = re.sub(r"[^\w.-]+", "_", unicodedata.normalize("NFKC", case))
        stem = re.sub(r"\.{2,}", "_", stem).strip("._-")[:_LONGEST_STEM].strip(".") or "case"
        stem = f"case_{stem}" if _RESERVED_FILE_NAMES.fullmatch(stem.partition(".")[0]) else stem
        name, key = stem, stem.casefold()
        while name.casefold() in taken:
            taken[key] += 1
            name = f"{stem}_{taken[key]}"
        taken[name.casefold()] = 1
        names.append(f"{name}.xlsx")
    return names


def _read_case(table: CaseTable, row: int, rows: CaseRows, name_column: int, values: ValueReader) -> Case:
    by_column, faults, grid = dict.fromkeys(rows.columns), [], table.grid
    for column, cell in rows.cells(row).items():
        try:
            if isinstance(cell, Unreadable):
                raise InputError(cell.reason)
            if column in by_column:
                suffix = grid.suffixes.get(grid.origin(row, column), "")
                by_column[column] = values.read(cell, rows.columns[column], suffix)
            elif column != name_column:
                hint = " A decimal comma needs quotes, or semicolons between the columns."
                raise InputError(f"{shown(cell)} has no heading over it.{hint if table.delimiter == ',' else ''}")
        except InputError as error:
            faults.append(f"{table.place(row, column)}: {error}")
    by_address = tuple(value for column, value in by_column.items() for _ in rows.columns[column].addresses)
    return Case(rows.names[row], by_address, "\n".join(faults))
