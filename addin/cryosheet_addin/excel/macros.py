"""The add-in's VBA: the templates in vba/, filled in, and the modules generated from the catalog."""

import re
from importlib import metadata
from pathlib import Path

from cryosheet.functions import CATALOG, Function
from cryosheet.version import __version__
from cryosheet_addin.dispatch import MOST_CELLS, table_arguments
from cryosheet_addin.excel import conventions
from cryosheet_addin.excel.conventions import parameter_name, wizard_help
from cryosheet_addin.excel.interpreter import Interpreter, xlwings_version

_CHARACTERS_PER_STATEMENT = 60  # each may become a ChrW(...), and a line of VBA ends at 1,023.


def modules(interpreter: Interpreter) -> dict[str, str]:
    """Return each module's source by its name. The source is ASCII, because Excel reads VBA in a code page."""
    placeholders = {
        "xlwings": xlwings_version(),
        "arguments": " ".join(conventions.SERVER_ARGUMENTS),
        "udfs": conventions.UDF_MODULE,
        "actions": conventions.ACTIONS_MODULE,
        "remedy": interpreter.remedy("In a terminal, run: cryosheet addin doctor"),
        "families": " ".join(sorted({"".join(name.partition("_")[:2]) for name in CATALOG})),
        "table_arguments": " ".join(f"{name}:{n}" for name, found in table_arguments().items() for n in found),
        "most_cells": str(MOST_CELLS),
        "error_cases": "\n".join(
            f'        Case "{text}"\n            CellValue = CVErr({number})'
            for text, number in conventions.ERROR_NUMBERS.items()
        ),
    }
    sources = {
        path.stem: path.read_text(encoding="ascii").format_map(placeholders)
        for path in sorted(Path(__file__).with_name("vba").iterdir())
        if path.suffix in (".bas", ".cls")
    }
    sources["CryosheetPython"] = _xlwings_notice() + sources["CryosheetPython"]
    sources["CryosheetSettings"] = _settings(interpreter)
    sources["CryosheetFunctions"] = "\n".join(["Option Explicit\n", *map(_wrapper, CATALOG.values())])
    sources["CryosheetHelp"] = _help_module()
    return {name: source.replace("\n", "\r\n") for name, source in sources.items()}


def _xlwings_notice() -> str:
    licence = next(file for file in metadata.files("xlwings") or () if file.name == "LICENSE.txt")
    return "".join(f"' {line}".rstrip() + "\n" for line in licence.read_text().splitlines()) + "\n"


def _settings(interpreter: Interpreter) -> str:
    lines = [f"' Built by Cryosheet {__version__}.", "Option Explicit", "Option Private Module"]
    for name, text in (("InstalledPython", interpreter.python), ("InstalledDllFolder", interpreter.dll_folder)):
        body = ["    Dim found As String", *_assignment("found", text), f"    {name} = found"]
        lines += ["", f"Public Function {name}() As String", *body, "End Function"]
    return "\n".join(lines) + "\n"


def _wrapper(function: Function) -> str:
    names = [parameter_name(argument) for argument in function.arguments]
    declared = [
        f"{'' if argument.required else 'Optional '}{name} As Variant"
        for argument, name in zip(function.arguments, names, strict=True)
    ]
    return (
        f"Public Function {function.name}({', '.join(declared)}) As Variant\n"
        f'    {function.name} = CryosheetCall("{function.name}", Array({", ".join(names)}))\n'
        "End Function\n"
    )


def _help_module() -> str:
    # A Sub for each function, because VBA refuses a procedure over 64 KB.
    lines = ["Option Explicit", "Option Private Module", "", "Public Sub DescribeFunctions()"]
    lines += [*(f"    Describe_{name}" for name in CATALOG), "End Sub"]
    for name, function in CATALOG.items():
        lines += ["", f"Private Sub Describe_{name}()", "    Dim summary As String"]
        lines += _assignment("summary", wizard_help(function.help))
        options = f"""Macro:="'" & ThisWorkbook.Name & "'!{name}", Description:=summary"""
        options += f', Category:="{conventions.CATEGORY}"'
        if function.arguments:
            lines.append(f"    Dim texts(1 To {len(function.arguments)}) As String")
            for number, argument in enumerate(function.arguments, 1):
                lines += _assignment(f"texts({number})", wizard_help(argument.help))
            options += ", ArgumentDescriptions:=texts"
        lines += [f"    Application.MacroOptions {options}", "End Sub"]
    return "\n".join(lines) + "\n"


def _assignment(variable: str, text: str) -> list[str]:
    """Return VBA statements that put any text into an empty String variable."""
    data = text.encode("utf-16-le")  # VBA's characters are UTF-16 code units
    units = "".join(chr(int.from_bytes(data[at : at + 2], "little")) for at in range(0, len(data), 2))
    statements = []
    for start in range(0, len(units), _CHARACTERS_PER_STATEMENT):
        piece = _literal(units[start : start + _CHARACTERS_PER_STATEMENT])
        statements.append(f"    {variable} = {variable} & {piece}" if start else f"    {variable} = {piece}")
    return statements


def _literal(text: str) -> str:
    return " & ".join(
        '"' + plain.replace('"', '""') + '"' if plain else f"ChrW({ord(other)})"
        for plain, other in re.findall(r"([ -~]+)|(.)", text, re.DOTALL)
    )
