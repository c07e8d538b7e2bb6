"""Design files in and out: TOML, and the Inputs sheet that both design workbooks and reports have."""

import tomllib
from pathlib import Path

from cryosheet.design import Design, parse_design
from cryosheet.errors import InputError
from cryosheet_workbooks.designs.text import decode
from cryosheet_workbooks.files import read_bytes

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
DESIGN_SUFFIXES = (".toml", *WORKBOOK_SUFFIXES)


def load_design(path: Path | str) -> Design:
    """The design in a .toml file or a workbook. Every line of an error starts with the file's name."""
    path = Path(path)
    data = read_bytes(path)
    try:
        if path.suffix.lower() in WORKBOOK_SUFFIXES:
            from cryosheet_workbooks.designs.inputs_reader import read_design

            return read_design(data)
        # Notepad adds .txt unasked.
        if not path.name.lower().endswith((".toml", ".toml.txt")):
            raise InputError("is not a design. Give a .toml file or an .xlsx workbook.")
        return parse_design(_toml(decode(data)))
    except InputError as error:
        raise error.at(str(path)) from None


def _toml(text: str) -> dict[str, object]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = 'A value with a unit needs quotes, as in "300 K", and a bare number needs a decimal point.'
        if any(quote in text for quote in "“”‘’"):
            hint = "It has curly quotes; TOML needs straight ones."
        raise InputError(f"is not valid TOML: {str(error)[:200]}. {hint}") from None
