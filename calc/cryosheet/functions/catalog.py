"""The catalog of worksheet functions. The Python API, the add-ins, the LAMBDAs and the reference are made from it."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from cryosheet.core.names import did_you_mean, name_key, near_names, short_list
from cryosheet.errors import InputError, shown
from cryosheet.functions.function import Argument, Function, Shape
from cryosheet.functions.function import SameAs as SameAs

Body = TypeVar("Body", bound=Callable[..., Any])
CATALOG: dict[str, Function] = {}
MAY_BE_BLANK = "may be blank"
"""Put after the Spec in the annotation of a required argument that some choices of another argument do not use."""
_MOST_PASSED_ON = 13  # a cell's function has a fixed number of arguments, so *values becomes as many as COND_NECK has


def worksheet(
    unit: str,
    source: str,
    example: tuple[Any, ...],
    expected: float | str,
    *,
    at: tuple[int, int] = (0, 0),
    columns: tuple[str, ...] = (),
    shape: Shape | None = None,
    closed_form: bool = True,
    takes_arrays: bool = False,
    samples: int | None = None,
) -> Callable[[Body], Body]:
    """Declare a worksheet function. Each parameter is `Annotated` with its Spec, and the docstring is the help.

    `Function` describes the options.
    """

    def declare(body: Body) -> Body:
        arguments: list[Argument] = []
        for parameter in inspect.signature(body).parameters.values():
            spec, *marks = parameter.annotation.__metadata__
            if parameter.kind is parameter.VAR_POSITIONAL:
                arguments += [Argument(f"arg{n}", spec, None) for n in range(1, _MOST_PASSED_ON + 1)]
            else:
                arguments.append(Argument(parameter.name, spec, parameter.default, MAY_BE_BLANK in marks))
        summary, _, notes = inspect.cleandoc(body.__doc__ or "").partition("\n\n")
        if samples:
            notes += f" CRYO_UNCERTAINTY takes only {samples} samples of this function, which is slow."
        CATALOG[body.__name__.upper()] = Function(
            name=body.__name__.upper(),
            body=body,
            arguments=tuple(arguments),
            summary=" ".join(summary.split()),
            notes=" ".join(notes.split()),
            unit=unit,
            source=source,
            example=example,
            expected=expected,
            at=at,
            shape=shape or ("row" if columns else "value"),
            columns=columns,
            closed_form=closed_form,
            takes_arrays=closed_form or takes_arrays,
            samples=samples,
        )
        return body

    return declare


def same_as(name: str) -> Any:
    """Declare a default that is the value of an earlier argument."""
    return SameAs(name)


def typed_default(default: str) -> Any:
    """Declare a default as a user would type it, for a parameter that receives it parsed."""
    return default


def find_function(name: Any) -> Function:
    """Return the function of this name, in any case and with or without "=". The error suggests other names."""
    typed = name.strip().lstrip("=") if isinstance(name, str) else shown(name)
    if typed.upper() in CATALOG:
        return CATALOG[typed.upper()]
    for function in CATALOG.values():
        if name_key(function.name) == name_key(typed):
            return function
    if near := near_names(typed, list(CATALOG)):
        hint = did_you_mean(near)
    elif family := [f.name for f in CATALOG.values() if f.family == typed.upper().partition("_")[0]]:
        hint = f"Its family has: {short_list(family)}"
    else:
        hint = 'CRYO_LIST("functions") lists them all.'
    raise InputError(f"{shown(name)} is not a Cryosheet function. {hint}")
