"""`cryosheet eval` and `cryosheet functions`."""

import json
import re
import textwrap
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import click

from cryosheet.core.cautions import collecting
from cryosheet.core.names import suggestion
from cryosheet.errors import InputError, shown
from cryosheet.inputs.specs import as_rows
from cryosheet_addin.commands.common import refuse_dropped_percent

if TYPE_CHECKING:
    from cryosheet.functions import Function

_NAMED = re.compile(r"([A-Za-z_]\w*)=(.*)", re.DOTALL)
_LIST = re.compile(r"\s*(?:\{(.*)\}|\[(.*)\])\s*", re.DOTALL)


@click.command("eval", context_settings={"ignore_unknown_options": True})
@click.argument("name")
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
@click.option("--json", "as_json", is_flag=True, help="Print JSON with the unit and any warnings.")
def evaluate(name: str, arguments: tuple[str, ...], as_json: bool) -> None:
    """Work out one function.

    \b
    cryosheet eval MLI_KA 294 "-196 C" 24 0.05 0.0851
    "" skips an argument, pressure=2e5 names one, and "{1,2,3}" is a list.
    """
    from cryosheet.functions import find_function

    function = find_function(name)
    values = _positional_values(function, arguments)
    refuse_dropped_percent(arguments, *_units_used(function, values))
    with collecting() as cautions:
        result = _as_lists(function(*values))
    if as_json:
        found = {"function": function.name, "value": result, "unit": function.unit}
        click.echo(json.dumps(found | {"warnings": [str(caution) for caution in cautions]}))
        return
    is_one_row = function.shape == "row" and not isinstance(result[0], list)
    for row in [result] if is_one_row else as_rows(result):
        click.echo("\t".join(item if isinstance(item, str) else f"{item:.15g}" for item in row))
    for caution in cautions:
        click.echo(f"warning: {caution}", err=True)


@click.command()
@click.argument("name", required=False)
def functions(name: str | None) -> None:
    """List the functions, or describe one."""
    from cryosheet.functions import CATALOG, find_function

    if name is None:
        width = max(map(len, CATALOG))
        click.echo("\n".join(f"{function.name:{width}}  {function.help}" for function in CATALOG.values()))
        return
    function = find_function(name)
    own = [argument for argument in function.arguments if not argument.is_passed_on]
    width = max((len(argument.name) for argument in own), default=0)
    arguments = (f"  {a.name:{width}}  {a.help} Takes {a.spec.allowed}." for a in own)
    paragraphs = [
        function.usage,
        textwrap.fill(f"{function.help} {function.notes}", 100),
        "\n".join(textwrap.fill(line, 100, subsequent_indent=" " * (width + 4)) for line in arguments),
        f"Example: ={function.example_text} gives {function.expected_text}",
        function.source and f"Source: {function.source}",
    ]
    click.echo("\n\n".join(filter(None, paragraphs)))


def _units_used(function: "Function", values: list[Any]) -> list[str]:
    """Return the units of a function's result and arguments. CRYO_SOLVE and its like use those of another function."""
    from cryosheet.functions import find_function

    if any(argument.is_passed_on for argument in function.arguments):
        with suppress(InputError):  # the call itself reports an unknown name
            function = find_function(values[0])
    return [function.unit, *(argument.spec.unit for argument in function.arguments)]


def _positional_values(function: "Function", arguments: tuple[str, ...]) -> list[Any]:
    """Return a value for each of the function's arguments, with those typed as name=value put in their places."""
    names = [argument.name for argument in function.arguments]
    for text in arguments:
        if text.startswith("--"):
            raise InputError(f"{shown(text)} is not an option of eval. Its only option is --json.")
    values = function.pad([_parse_value(text) for text in arguments if not _NAMED.fullmatch(text)])
    for match in filter(None, map(_NAMED.fullmatch, arguments)):
        name = match[1].lower()
        if name not in names:
            raise InputError(f"{name} is not an argument of {function.name}. {suggestion(name, names)}")
        if values[names.index(name)] not in (None, ""):
            raise InputError(f"{name}: is given twice.")
        values[names.index(name)] = _parse_value(match[2])
    return values


def _parse_value(text: str) -> Any:
    """Parse text, a number, or an array as in a worksheet: commas along a row, and semicolons between rows."""
    if listed := _LIST.fullmatch(text):
        inside = listed[1] or listed[2] or ""
        rows = [[_parse_value(item.strip(' "')) for item in row.split(",")] for row in inside.split(";")]
        return rows[0] if len(rows) == 1 else [row[0] if len(row) == 1 else row for row in rows]
    return float(text) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", text, re.ASCII) else text


def _as_lists(result: Any) -> Any:
    """Convert tuples and NumPy values to Python lists and numbers."""
    if isinstance(result, tuple | list):
        return [_as_lists(item) for item in result]
    return result.tolist() if hasattr(result, "tolist") else result
