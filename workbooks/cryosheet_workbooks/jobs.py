"""The jobs that read and write files, shared by the command line and the ribbon."""

import os
from pathlib import Path
from typing import NamedTuple

from cryosheet.core.names import name_key, suggestion
from cryosheet.design import solve
from cryosheet.design.report_studies import ReportStudies, run_studies
from cryosheet.errors import InputError, shown
from cryosheet.studies.samples import SAMPLES, SEED
from cryosheet_workbooks import files, marks, shipped
from cryosheet_workbooks.designs import load_design
from cryosheet_workbooks.designs.formats.opening import is_xls_or_ods
from cryosheet_workbooks.designs.inputs_writer import write_field_guide, write_inputs
from cryosheet_workbooks.designs.tables_writer import write_tables
from cryosheet_workbooks.failures import errors_in
from cryosheet_workbooks.lambdas.embedding import embed_in
from cryosheet_workbooks.report import build_report
from cryosheet_workbooks.sheets.book import Book


class WrittenReport(NamedTuple):
    path: Path
    studies: ReportStudies
    remarks: list[str]
    """Remarks for the user, such as the new name of a file that was in the way."""


def report_name(design: Path) -> str:
    return f"{design.stem}_report.xlsx"


def report(
    design: Path,
    output: Path | None = None,
    us_units: bool = False,
    samples: int = SAMPLES,
    seed: int = SEED,
    encoding: str | None = None,
) -> WrittenReport:
    """Solve a design file and write its report, by default beside it."""
    loaded = load_design(design, encoding)
    output = output or design.with_name(report_name(design))
    files.check_output(output, ".xlsx", [design])
    with errors_in(design):
        studies = run_studies(solve(loaded), samples, seed)
    with files.writing(output):
        return WrittenReport(output, studies, files.write_output(output, build_report(studies, us_units)))


def new_design(example: str, output: Path, us_units: bool = False, layout: str = "inputs") -> None:
    """Write a shipped example as a starter design: .toml, or .xlsx with an Inputs sheet or in the "table" layout."""
    examples = shipped.example_designs()
    source = next((path for name, path in examples.items() if name_key(name) == name_key(example)), None)
    if source is None:
        raise InputError(f"{shown(example)} is not an example. {suggestion(example, list(examples))}")
    files.check_new_design(output, (".xlsx",) if layout == "table" else (".xlsx", ".toml"))
    if output.suffix.lower() == ".toml":
        files.write_output(output, files.read_bytes(source), mark=False)
        return
    design = load_design(source)
    book = Book(design.heading.name)
    if layout == "table":
        write_tables(book, design, us_units)
    else:
        write_inputs(book, design, us_units, for_report=False)
        write_field_guide(book)
    with files.writing(output):
        files.write_output(output, book.to_bytes(), mark=False)


def embed(workbook: Path | None, output: Path) -> list[str]:
    """Write the starter workbook, or a copy of the user's workbook with the LAMBDAs in it. Return any remarks."""
    if workbook is None:
        files.require_suffix(output, ".xlsx")
        starter = files.read_bytes(shipped.TEMPLATES / shipped.NO_INSTALL)
        if os.path.exists(output) and files.read_bytes(output) != starter:
            raise InputError(f"{output}: exists and may hold your work. Choose another name.")
        return files.write_output(output, starter, mark=False)
    data = files.read_bytes(workbook)
    files.refuse_to_overwrite(output, workbook)
    if workbook.suffix.lower() not in (".xlsx", ".xlsm", ".xltx", ".xltm") or is_xls_or_ods(data):
        raise InputError(f"{workbook}: only an .xlsx or .xlsm workbook can hold LAMBDAs. Save it as one first.")
    files.require_suffix(output, workbook.suffix.lower())
    with errors_in(workbook):
        embedded, remarks = embed_in(data)
    return remarks + files.write_output(output, embedded)


def demo(folder: Path) -> list[Path]:
    """Write "Start here", the tutorials, and each example with its report. No edited file is replaced."""
    from cryosheet_workbooks.tutorials import start_here

    tutorials, examples = folder / shipped.DEMO_TUTORIALS, folder / shipped.DEMO_EXAMPLES
    copies = {tutorials / name: shipped.TEMPLATES / name for name in (*shipped.TUTORIALS, shipped.NO_INSTALL)}
    copies |= {examples / path.name: path for path in sorted(shipped.EXAMPLES.iterdir())}
    reports = {examples / report_name(source): source for source in shipped.example_designs().values()}
    contents = {target: files.read_bytes(source) for target, source in copies.items()}
    generated = (folder / shipped.START_HERE, *reports)
    edited = [path for path in generated if os.path.exists(path) and not files.is_untouched(path)]
    edited += [path for path, data in contents.items() if os.path.exists(path) and files.read_bytes(path) != data]
    if edited:
        raise InputError(f"{edited[0]}: exists and differs from ours, so it may hold your work. Choose another folder.")
    with files.writing(folder):
        built = {folder / shipped.START_HERE: start_here.build("demo")}
        built |= {path: build_report(run_studies(solve(load_design(source)))) for path, source in reports.items()}
    contents = built | contents
    for path, data in contents.items():
        files.write_output(path, data, {marks.digest_of(data)}, mark=path in built)
    return list(contents)
