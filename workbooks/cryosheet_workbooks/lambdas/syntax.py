"""Writing LAMBDA and LET as a workbook file stores them."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from cryosheet_workbooks.sheets.cells import Cell, formula_text
from cryosheet_workbooks.sheets.names import variable_name

PREFIX = "_cryo."
BAD_VALUE, BAD_NUMBER = "#VALUE!", "#NUM!"


def variable(name: str) -> str:
    """Return the stored name of a LAMBDA's parameter or a LET's variable."""
    return f"_xlpm.{variable_name(name)}"


def lambda_text(required: Iterable[str], body: str, optional: Iterable[str] = ()) -> str:
    parameters = [*map(variable, required), *(f"_xlop.{variable_name(name)}" for name in optional)]
    return f"_xlfn.LAMBDA({','.join([*parameters, body])})"


def let_text(bindings: Sequence[tuple[str, str]], body: str) -> str:
    if not bindings:
        return body
    return f"_xlfn.LET({','.join(f'{variable(name)},{value}' for name, value in bindings)},{body})"


def traced_text(root: Any) -> str:
    """Write a traced formula, with a LET variable for each subexpression that is used more than once.

    A subexpression in a branch that is not taken may be an error. LET holds the error as a value, which is harmless.
    """
    unique: dict[Any, Cell] = {}  # one node for each distinct subexpression, the innermost first
    merged: dict[int, Cell] = {}  # the unique node for each node that has been visited, by id

    def identity(arg: Any) -> Any:
        if not isinstance(arg, Cell):
            return repr(arg)
        return arg.head if arg.args is None else id(arg)

    def merge(item: Any) -> Any:
        if not isinstance(item, Cell) or item.args is None:
            return item
        if id(item) not in merged:
            args = tuple(map(merge, item.args))
            key = (item.head, *map(identity, args))
            merged[id(item)] = unique.setdefault(key, Cell(item.head, args, math.nan))
        return merged[id(item)]

    top = merge(root)
    uses = Counter(id(arg) for node in unique.values() for arg in node.args or ())
    names: dict[int, str] = {}
    bindings: list[tuple[str, str]] = []
    for node in unique.values():
        if uses[id(node)] > 1:
            bindings.append((f"v_{len(bindings)}", formula_text(node, names=names)))
            names[id(node)] = variable(bindings[-1][0])
    return let_text(bindings, formula_text(top, names=names))


def array_text(rows: Iterable[Iterable[Any]], figures: int = 17) -> str:
    """Return an array constant, with its numbers rounded to `figures` significant figures."""

    def item_text(item: Any) -> str:
        if isinstance(item, str):
            return formula_text(item)
        return repr(float(f"{item:.{figures}g}")).upper().removesuffix(".0")

    return "{" + ";".join(",".join(map(item_text, row)) for row in rows) + "}"
