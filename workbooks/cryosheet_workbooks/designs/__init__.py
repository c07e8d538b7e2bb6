"""Reading and writing design files: TOML, the Inputs sheet of a workbook or a report, and tables."""

import re
import tomllib
from pathlib import Path

from cryosheet.design import Design, parse_design
from cryosheet.errors import InputError
from cryosheet_workbooks.designs.formats.opening import is_workbook
from cryosheet_workbooks.designs.text import decode
from cryosheet_workbooks.files import read_bytes

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xls", ".xlsb", ".ods", ".fods")
TOML_SUFFIXES = (".toml", ".toml.txt")  # Notepad adds .txt unasked
DESIGN_SUFFIXES = (*TOML_SUFFIXES, *WORKBOOK_SUFFIXES)


def load_design(path: Path | str, encoding: str | None = None) -> Design:
    """Read a .toml file, a workbook or a CSV file of tables. Every line of an error starts with the file's name.

    The file's content counts for more than its name. `encoding` is for text that is not Unicode.
    """
    path = Path(path)
    data, name = read_bytes(path), path.name.lower()
    try:
        is_toml = name.endswith(TOML_SUFFIXES) or re.search(rb"(?m)^[ \t]*\[\[ *stage *\]\]", data)
        is_book = is_workbook(data) or (name.endswith(WORKBOOK_SUFFIXES) and not is_toml)
        if is_toml and not is_book:
            return parse_design(_parse_toml(decode(data, encoding)))
        if not is_book and not name.endswith((".csv", ".tsv")):
            raise InputError("is not a design. Give a .toml file, or an .xlsx, .xls or .ods workbook.")
        from cryosheet_workbooks.designs.layouts import read_design  # loads openpyxl, which TOML does not need

        return read_design(data if is_book else decode(data, encoding))
    except InputError as error:
        raise error.at(str(path)) from None


def _parse_toml(text: str) -> dict[str, object]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = 'A value with a unit needs quotes, as in "300 K", and a bare number needs a decimal point.'
        if any(quote in text for quote in "“”‘’"):
            hint = "It has curly quotes; TOML needs straight ones."
        elif "Cannot declare" in str(error) or "Cannot overwrite" in str(error):
            hint = "Start each part with double brackets, as in [[path]], and give each of its fields once."
        raise InputError(f"is not valid TOML: {str(error)[:200]}. {hint}") from None
