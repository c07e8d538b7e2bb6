"""A worksheet function: its arguments, its help, and how it is called."""

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from cryosheet.core.numeric import Symbolic
from cryosheet.errors import InputError, RangeError
from cryosheet.functions.arrays import as_array, common_shape, evaluate_in_blocks, flat_items
from cryosheet.inputs.millimetres import check_bare_sizes, unlikely_from
from cryosheet.inputs.specs import Spec, is_array, is_blank, number_spec

Shape = Literal["value", "row", "column", "table"]


@dataclass(frozen=True)
class SameAs:
    """A default that is the value of an earlier argument."""

    name: str


@dataclass(frozen=True)
class Argument:
    """An argument of a worksheet function.

    `default` is written as a user would type it, and is None where the body chooses the value itself.
    A required argument that `may_be_blank` reaches the body as None, and the body says whether the value is needed.
    """

    name: str
    spec: Spec
    default: Any
    may_be_blank: bool = False

    @property
    def required(self) -> bool:
        return self.default is inspect.Parameter.empty

    @property
    def is_passed_on(self) -> bool:
        """Whether the argument is handed unparsed to another function, as by CRYO_SOLVE."""
        return type(self.spec) is Spec

    @cached_property
    def parsed_default(self) -> Any:
        return None if self.default is None else self.spec.parse(self.default)

    @property
    def default_text(self) -> str:
        if self.required or self.default is None:
            return ""
        if isinstance(self.default, SameAs):
            return self.default.name
        return self.default if isinstance(self.default, str) else f"{self.default:g}"

    @property
    def help(self) -> str:
        unit = f", {self.spec.unit}" if self.spec.unit else ""
        if self.required:
            return f"{self.spec.help}{unit}."
        default = f"Default: {self.default_text}" if self.default_text else "Optional"
        return f"{self.spec.help}{unit}. {default}."


@dataclass(frozen=True)
class Function:
    """A worksheet function. `body` takes parsed SI values; calling the Function takes what a user types.

    `expected` is the example's result to 0.2%, worked out apart from the body.
    `at` is the row and column of that value, from zero, in a result that spills.
    `columns` names the items of a "row" result, which is a tuple.
    `closed_form` says that the body runs on arrays and on formulas. Another body may still declare `takes_arrays`.
    `samples` is how many samples CRYO_UNCERTAINTY takes of a function that is too slow for the usual number.
    """

    name: str
    body: Callable[..., Any]
    arguments: tuple[Argument, ...]
    summary: str
    notes: str
    unit: str
    source: str
    example: tuple[Any, ...]
    expected: float | str
    at: tuple[int, int]
    shape: Shape
    columns: tuple[str, ...]
    closed_form: bool
    takes_arrays: bool
    samples: int | None

    @property
    def family(self) -> str:
        return self.name.partition("_")[0]

    @property
    def help(self) -> str:
        return f"{self.summary.rstrip('.')}, in {self.unit}." if self.unit else self.summary

    @property
    def usage(self) -> str:
        """The function's name and arguments, such as COND_ROD(material, ..., [count=1])."""
        names = []
        for argument in self.arguments:
            if argument.is_passed_on:
                names.append("args...")
                break
            default = f"={argument.default_text}" if argument.default_text else ""
            names.append(argument.name if argument.required else f"[{argument.name}{default}]")
        return f"{self.name}({', '.join(names)})"

    @property
    def example_text(self) -> str:
        """The example as it is typed in a cell."""

        def typed(value: Any) -> str:
            if isinstance(value, list):
                return "{" + ",".join(map(typed, value)) + "}"
            if value is None:
                return ""
            return f'"{value}"' if isinstance(value, str) else f"{value:.12g}"

        return f"{self.name}({','.join(map(typed, self.example))})"

    @property
    def expected_text(self) -> str:
        value = self.expected if isinstance(self.expected, str) else f"{self.expected:g} {self.unit}".strip()
        return value if self.shape == "value" else f"{value} in row {self.at[0] + 1}, column {self.at[1] + 1}"

    def __call__(self, *values: Any) -> Any:
        padded = self.pad(values)
        arrays = {
            argument.name: as_array(value, argument.name)
            for argument, value in zip(self.arguments, padded, strict=True)
            if is_array(value) and not argument.spec.is_one_argument(value)
        }
        return self._call_on_arrays(padded, arrays) if arrays else self.evaluate(self.parse(padded))

    def pad(self, values: Sequence[Any]) -> list[Any]:
        """Return one value for each argument, with None for those that were left out."""
        if len(values) > len(self.arguments):
            raise InputError(f"{len(values)} arguments are too many for {self.usage}.")
        return [*values, *[None] * (len(self.arguments) - len(values))]

    def parse(self, values: Sequence[Any], ready: dict[str, Any] | None = None) -> dict[str, Any]:
        """Return the checked SI value of each argument, by name. The values in `ready` are used as they are."""
        parsed: dict[str, Any] = {}
        for argument, value in zip(self.arguments, values, strict=True):
            name = argument.name
            if ready and name in ready:
                parsed[name] = ready[name]
            elif not is_blank(value):
                try:
                    parsed[name] = argument.spec.parse(value)
                except InputError as error:
                    parsed[name] = argument.spec.parse_in_context(value, name, parsed)
                    if parsed[name] is None:
                        raise error.at(name) from None
            elif argument.may_be_blank:
                parsed[name] = None
            elif argument.required:
                raise InputError(f"{name}: is blank or missing. Give {argument.spec.allowed}.")
            elif isinstance(argument.default, SameAs):
                parsed[name] = parsed[argument.default.name]
            else:
                parsed[name] = argument.parsed_default
        if self._sizes:
            check_bare_sizes((a.name, a.spec, values[index], parsed[a.name]) for index, a in self._sizes)
        return parsed

    @cached_property
    def _sizes(self) -> list[tuple[int, Argument]]:
        """The arguments that might be typed in millimetres by mistake, with their positions."""
        return [(index, a) for index, a in enumerate(self.arguments) if unlikely_from(a.spec) < math.inf]

    def evaluate(self, parsed: dict[str, Any]) -> Any:
        """Run the body. Return plain Python numbers or an array, and raise an error for a NaN or an infinity."""
        try:
            with np.errstate(all="ignore"):
                return _finite(self.body(*parsed.values()))
        except (ZeroDivisionError, OverflowError):
            raise RangeError(f"{self.name} has no finite result for such extreme input.") from None

    def formula(self, *values: Any) -> Any:
        """Run the body on spreadsheet cells, which hold bare numbers, to get a formula. Other values are parsed."""
        padded = self.pad(values)
        cells = {}
        for argument, value in zip(self.arguments, padded, strict=True):
            if isinstance(value, Symbolic) and (number := number_spec(argument.spec)):
                cells[argument.name] = value * number.kind.scale  # type: ignore[operator]
        return self.body(*self.parse(padded, cells).values())

    def as_python(self) -> Callable[..., Any]:
        """Return a plain Python function with the same signature and help."""
        defaults = {a.name: None if isinstance(a.default, SameAs) else a.default for a in self.arguments}
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        signature = inspect.Signature([inspect.Parameter(name, kind, default=defaults[name]) for name in defaults])

        def function(*values: Any, **named: Any) -> Any:
            if named:
                given = signature.bind_partial(*values, **named).arguments
                values = tuple(given.get(argument.name) for argument in self.arguments)
            return self(*values)

        arguments = "\n".join(f"{argument.name}: {argument.help}" for argument in self.arguments)
        function.__name__ = function.__qualname__ = self.name.lower()
        function.__module__ = "cryosheet"
        function.__doc__ = "\n\n".join(filter(None, [self.help, self.notes, arguments, f"Source: {self.source}"]))
        function.__signature__ = signature  # type: ignore[attr-defined]
        return function

    def _call_on_arrays(self, values: list[Any], arrays: dict[str, Any]) -> Any:
        """Return a result for each item of the arrays. The body gets whole arrays if it and their specs allow that."""
        shape = common_shape(arrays)
        if self.shape in ("column", "table"):
            raise InputError(f"{next(iter(arrays))}: give one value, since {self.name} returns a list for each.")
        specs = {a.name: spec for a in self.arguments if a.name in arrays and (spec := number_spec(a.spec))}
        if not (self.takes_arrays and all(name in specs and specs[name].takes_array(arrays[name]) for name in arrays)):
            return self._call_on_each(values, arrays, shape)
        in_si = {}
        for name, spec in specs.items():
            try:
                in_si[name] = spec.parse_array(arrays[name])
            except InputError as error:
                raise error.at(name) from None
        parsed = self.parse(values, in_si)
        # A `SameAs` default shares the array of another argument, and must be sliced with it.
        varying = {name: value for name, value in parsed.items() if any(value is array for array in in_si.values())}
        return evaluate_in_blocks(lambda block: self.evaluate(parsed | block), varying, shape, len(self.columns))

    def _call_on_each(self, values: list[Any], arrays: dict[str, Any], shape: tuple[int, ...]) -> Any:
        by_argument = [
            flat_items(arrays[argument.name], shape) if argument.name in arrays else [value] * math.prod(shape)
            for argument, value in zip(self.arguments, values, strict=True)
        ]
        results = []
        for index, item_values in enumerate(zip(*by_argument, strict=True), 1):
            try:
                results.append(self.evaluate(self.parse(item_values)))
            except InputError as error:
                raise error.at(f"item {index}") from None
        if self.columns:
            return tuple(np.array([row[i] for row in results]).reshape(shape) for i in range(len(self.columns)))
        return np.array(results).reshape(shape)


def _finite(result: Any) -> Any:
    """Return the result with Python floats for its numbers. Raise an OverflowError for a NaN or an infinity."""
    if isinstance(result, float | np.floating) or (isinstance(result, np.ndarray) and result.ndim == 0):
        if not math.isfinite(result):
            raise OverflowError
        return float(result) + 0.0  # turns -0.0 into 0.0
    if isinstance(result, np.ndarray) and not np.isfinite(result).all():
        raise OverflowError
    if isinstance(result, tuple):
        return tuple(map(_finite, result))
    return [_finite(item) for item in result] if isinstance(result, list) else result
