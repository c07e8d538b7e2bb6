"""Reading a design from a workbook, in whichever layout it has."""

from cryosheet.design import Design
from cryosheet.design.problems import Finding
from cryosheet.errors import InputError
from cryosheet_workbooks.designs.inputs_reader import InputsReader
from cryosheet_workbooks.designs.inputs_table import COLUMNS, find_inputs
from cryosheet_workbooks.designs.tables_finder import find_tables
from cryosheet_workbooks.designs.tables_reader import read_tables
from cryosheet_workbooks.designs.user_workbook import UserWorkbook

_NOT_IN_CSV = "is not a design, as it has no tables of Stages and Paths. If it is an Inputs sheet, save the workbook."
_NOT_IN_WORKBOOK = (
    f"has no sheet with the columns {', '.join(COLUMNS)}, and no tables named or titled Stages and Paths. "
    "Start from `cryosheet new`."
)


def read_design(data: bytes | str) -> Design:
    """Read a workbook from its bytes: its Inputs sheet, or else its tables. The text of a CSV file must hold tables."""
    workbook = UserWorkbook(data)
    try:
        inputs = None if isinstance(data, str) else find_inputs(workbook)
    except InputError:
        if not find_tables(workbook):
            raise
        inputs = None  # a sheet of the user's that only happens to be named Inputs
    if inputs is None:
        if tables := find_tables(workbook):
            return read_tables(tables, workbook)
        raise InputError(_NOT_IN_CSV if isinstance(data, str) else _NOT_IN_WORKBOOK)
    design = InputsReader(inputs).read()
    if tables := find_tables(workbook, by_titles=False):
        reason = f"this table is not read, because the workbook also has its design on the sheet {inputs.grid.name}."
        finding = Finding(tables[0].place, "outside the table", reason, "Keep one design to a workbook.")
        return design.with_remarks(*design.remarks, finding)
    return design
