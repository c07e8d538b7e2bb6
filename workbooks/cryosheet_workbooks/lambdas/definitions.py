"""Each function as three layers of defined names: broadcasting over ranges, parsing arguments, and the equations."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from cryosheet.core.cautions import collecting
from cryosheet.functions import CATALOG, Argument, Function
from cryosheet.functions.catalog import SameAs
from cryosheet.inputs.specs import Choice, Number, Series
from cryosheet_workbooks.lambdas.library import HiddenNames, slug
from cryosheet_workbooks.lambdas.symbolic_entry import SymbolicEntry
from cryosheet_workbooks.lambdas.syntax import (
    BAD_NUMBER,
    BAD_VALUE,
    PREFIX,
    lambda_text,
    let_text,
    traced_text,
    variable,
)
from cryosheet_workbooks.sheets.cells import Cell, call, choose, formula_text, number_text
from cryosheet_workbooks.sheets.names import checked_name

MARK = "Cryosheet:"
_LONGEST_COMMENT = 255


class Definition(NamedTuple):
    """A defined name of a workbook."""

    name: str
    formula: str
    comment: str
    hidden: bool


class TracedForm(NamedTuple):
    """One form that an argument may take: the formula that tests for it, and the value that the body then receives."""

    test: str
    value: Any


def embedded_functions() -> list[Function]:
    return [function for function in CATALOG.values() if function.closed_form]


@cache
def definitions() -> tuple[Definition, ...]:
    """Return the defined name of each function, and then the hidden names that the functions use."""
    library, found = HiddenNames(), []
    for function in embedded_functions():
        comment = f"{MARK} {function.help}"[:_LONGEST_COMMENT]
        found.append(Definition(checked_name(function.name), _public_formula(function, library), comment, hidden=False))
    for name, formula in library.used_by([definition.formula for definition in found]).items():
        found.append(Definition(checked_name(name), formula, f"{MARK} internal", hidden=True))
    return tuple(found)


def _public_formula(function: Function, library: HiddenNames) -> str:
    """Return a LAMBDA that calls the single-value layer for each cell, since MIN, AND and lookups do not broadcast."""
    single = library.define(function.name.lower(), _parsing_formula(function, library))
    required = [argument.name for argument in function.arguments if argument.required]
    optional = [argument.name for argument in function.arguments if not argument.required]
    bindings = [(f"{name}_given", f'IF(_xlfn.ISOMITTED({variable(name)}),"",{variable(name)})') for name in optional]
    given = [variable(a.name if a.required else f"{a.name}_given") for a in function.arguments]
    specs = {text: argument.spec for text, argument in zip(given, function.arguments, strict=True)}
    body = f"{single}({','.join(given)})"
    if broadcast := [text for text in given if not isinstance(specs[text], Series)]:
        rows, columns, i, j = map(variable, ("row_count", "column_count", "i", "j"))
        bindings.append(("row_count", f"MAX({','.join(f'ROWS({text})' for text in broadcast)})"))
        bindings.append(("column_count", f"MAX({','.join(f'COLUMNS({text})' for text in broadcast)})"))
        items = [f"{PREFIX}item({text},{i},{j})" if text in broadcast else text for text in given]
        may_be_tables = [text for text, spec in specs.items() if isinstance(spec, Choice) and spec.points]
        checks = [f"{PREFIX}fits({text},{rows},{columns})" for text in broadcast]
        checks += [f"NOT({PREFIX}is_table({text}))" for text in may_be_tables]
        grid = _grid_formula(f"{single}({','.join(items)})", len(function.columns))
        many = BAD_VALUE if function.shape in ("column", "table") else f"IF(AND({','.join(checks)}),{grid},{BAD_VALUE})"
        body = f"IF({rows}*{columns}=1,{body},{many})"
    return lambda_text(required, let_text(bindings, body), optional)


def _grid_formula(item: str, result_count: int) -> str:
    """Return the array of `item` at each row i and column j. `result_count` is 0 unless `item` is a row of results."""
    rows, columns, i, j = map(variable, ("row_count", "column_count", "i", "j"))
    if not result_count:
        return _make_array(rows, columns, item)
    # A column of inputs gives a row of results for each, and a row of inputs gives a column for each.
    for_column = _make_array(rows, result_count, f"INDEX({item},1,{j})")
    for_row = _make_array(result_count, columns, f"INDEX({item},1,{i})")
    return f"IF({columns}=1,{for_column},IF({rows}=1,{for_row},{BAD_VALUE}))"


def _make_array(rows: str | int, columns: str | int, item: str) -> str:
    return f"_xlfn.MAKEARRAY({rows},{columns},{lambda_text(['i', 'j'], item)})"


def _parsing_formula(function: Function, library: HiddenNames) -> str:
    """Return the single-value LAMBDA, which parses the arguments and calls the body, or returns the first error.

    A number is parsed to SI, and a name to its position in the registry. A missing number is -1, and a missing name 0.
    """
    bindings = [(f"{a.name}_read", _argument_parser(a, library)) for a in function.arguments]
    read = [variable(name) for name, _ in bindings]
    forms = [_argument_forms(a, library) for a in function.arguments]
    traced = _traced_bodies(function, library, forms)
    body = _choose_body(forms, traced, read)
    if read:
        bindings.append(("any_error", f"SUM({','.join(read)})"))
        body = f"IF(ISERROR({variable('any_error')}),{variable('any_error')},{body})"
    return lambda_text([a.name for a in function.arguments], let_text(bindings, body))


def _argument_parser(argument: Argument, library: HiddenNames) -> str:
    """Return the formula that parses one argument, or gives its default if it is blank."""
    spec, typed = argument.spec, variable(argument.name)
    if isinstance(spec, Choice):
        text = f"{library.finder(spec.registry)}({typed})"
        if spec.number:  # the position is negated, to tell it from a number that is given in place of a name
            text = f"IF(ISNUMBER({typed}),{_number_parser('number', typed, spec.number)},-{text})"
    elif isinstance(spec, Series) and isinstance(spec.item, Number):
        text = _number_parser("series", typed, spec.item)
    elif isinstance(spec, Number):
        text = _number_parser("number", typed, spec)
    else:
        raise TypeError(f"{argument.name} has no form in a LAMBDA; declare its function with closed_form=False")
    if argument.required:
        return text
    return f"IF({PREFIX}blank({typed}),{_default_text(argument)},{text})"


def _default_text(argument: Argument) -> str:
    spec = argument.spec
    if isinstance(argument.default, SameAs):
        return variable(f"{argument.default.name}_read")
    if argument.default is None:
        return "0" if isinstance(spec, Choice) else "-1"
    if isinstance(spec, Choice) and not isinstance(argument.parsed_default, float):
        position = spec.registry.entries.index(argument.parsed_default) + 1
        return str(-position if spec.number else position)
    return number_text(argument.parsed_default)


def _number_parser(reader: str, typed: str, spec: Number) -> str:
    low = max(spec.low, 1e-300) if spec.above else spec.low
    scale = "" if spec.kind.scale == 1 else f"*{number_text(spec.kind.scale)}"
    return f"{PREFIX}{reader}({typed},{number_text(low)},{number_text(spec.high)},{formula_text(spec.whole)}){scale}"


def _argument_forms(argument: Argument, library: HiddenNames) -> list[TracedForm]:
    """Return the forms that an argument may take. The last is the default, so its test is not used."""
    spec, read = argument.spec, variable(f"{argument.name}_read")
    value: Any = Cell.named(variable(argument.name), math.nan, library)
    forms = []
    if argument.default is None:
        forms.append(TracedForm(f"{read}=0" if isinstance(spec, Choice) else f"{read}<0", None))
    if not isinstance(spec, Choice):
        return [*forms, TracedForm("", value)]
    if spec.number:
        forms.append(TracedForm(f"{read}>0", value))
    # Each class of entry in the registry has its own equations, and so is a form of its own.
    kinds = list(dict.fromkeys(map(type, spec.registry)))
    kind_numbers = [kinds.index(type(entry)) for entry in spec.registry]
    kind_number = library.column(f"{slug(spec.registry)}.kind", kind_numbers, Cell.named(f"ABS({read})", math.nan))
    for number, kind in enumerate(kinds):
        entry = SymbolicEntry(library, spec.registry, kind, -value if spec.number else value)
        forms.append(TracedForm(f"{formula_text(kind_number)}={number}", entry))
    return forms


def _traced_bodies(function: Function, library: HiddenNames, forms: Sequence[list[TracedForm]]) -> Iterator[str]:
    """Yield the name of the traced body for each combination of forms, in the order that `_choose_body` takes them."""
    names = library.parameters = [argument.name for argument in function.arguments]
    for number, chosen in enumerate(product(*forms), 1):
        library.guards.clear()
        with collecting():
            result = function.body(*(form.value for form in chosen))
        if function.columns:
            result = call("_xlfn.HSTACK", *result, value=math.nan)
        if library.guards:
            holds = call("AND", *library.guards, value=True)
            result = choose(holds, result, Cell.named(BAD_NUMBER, math.nan))
        yield library.define(f"{function.name.lower()}.form_{number}", lambda_text(names, traced_text(result)))


def _choose_body(forms: Sequence[list[TracedForm]], traces: Iterator[str], read: list[str]) -> str:
    """Return nested IFs that test the form of each argument, and call the body that was traced for those forms."""
    if not forms:
        return f"{next(traces)}({','.join(read)})"
    branches = [(form.test, _choose_body(forms[1:], traces, read)) for form in forms[0]]
    text = branches[-1][1]
    for test, branch in reversed(branches[:-1]):
        text = f"IF({test},{branch},{text})"
    return text
