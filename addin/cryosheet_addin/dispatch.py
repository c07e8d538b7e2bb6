"""A worksheet function applied to cells, the same way for every spreadsheet program.

An argument is None (blank or skipped), a single value, a `CellError`, or a list of equally long rows of those.

>>> call("MLI_THICKNESS", [[[40.0], [None], [CellError("#N/A")]], 20.0])
[[0.02], [CellError(text='#VALUE!')], [CellError(text='#N/A')]]
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeAlias

from cryosheet.core.cautions import collecting
from cryosheet.errors import InputError, RangeError
from cryosheet.functions import CATALOG, Function, find_function
from cryosheet.functions.what_if import without_trailing_blanks
from cryosheet.inputs.specs import Cells, as_rows, is_blank

Grid: TypeAlias = list[list[Any]]

MOST_CELLS = 1_000_000  # just short of a whole column, which is accepted only as a table
_MOST_REMARKS = 5
_CHECK = "CRYO_CHECK"


def table_arguments() -> dict[str, list[int]]:
    """Return the positions of the arguments that are tables with a heading row, for each function that has any.

    An add-in cuts such a range to the used part of its sheet, and adds the heading row to the body of an Excel table.
    """
    positions = {
        name: [index for index, argument in enumerate(function.arguments) if type(argument.spec) is Cells]
        for name, function in CATALOG.items()
    }
    return {name: found for name, found in positions.items() if found}


@dataclass(frozen=True)
class CellError:
    """An error value, by the text that an English spreadsheet shows for it."""

    text: str

    def __str__(self) -> str:
        return f"the error {self.text}"


VALUE_ERROR = CellError("#VALUE!")
NUM_ERROR = CellError("#NUM!")


class _PropagatedError(InputError):
    """An argument was an error value, which becomes the result."""

    def __init__(self, argument: str, cell: CellError) -> None:
        super().__init__(f"{argument}: holds the error {cell.text}. Mend the cell that it comes from.")
        self.cell = cell


def call(name: str, arguments: Sequence[Any]) -> Grid:
    """Return the cells that a formula fills. Any failure becomes an error value among them, never an exception."""
    try:
        calls = _Broadcast(find_function(name), arguments)
    except Exception as error:
        return [[_error_value(error)]]
    grids = []
    with collecting() as cautions:
        for outcome in calls.outcomes():
            grids.append(calls.as_grid(outcome))
            cautions.clear()  # each new caution is compared with all that are kept
    return calls.joined(grids)


def explain(name: Any, arguments: Sequence[Any]) -> str:
    """Return "OK", or the errors and warnings of a call in words."""
    try:
        if isinstance(name, CellError):
            raise _PropagatedError("function_name", name)
        calls = _Broadcast(find_function(name), without_trailing_blanks(tuple(arguments)))
    except Exception as error:
        return f"Error: {_message(error)}"
    errors: dict[str, str] = {}
    warnings: dict[str, None] = {}
    with collecting() as cautions:
        for index, outcome in enumerate(calls.outcomes()):
            if isinstance(outcome, Exception):
                errors.setdefault(_message(outcome), calls.place(index))
            else:
                warnings |= dict.fromkeys(f"Warning: {caution}" for caution in cautions)
            cautions.clear()
    remarks = [*(f"Error: {place}{message}" for message, place in errors.items()), *warnings]
    if len(remarks) > _MOST_REMARKS:
        remarks[_MOST_REMARKS:] = [f"And {len(remarks) - _MOST_REMARKS} more."]
    return " ".join(remarks) or "OK"


class _Broadcast:
    """One formula, broadcast over its ranges into single calls, row by row."""

    def __init__(self, function: Function, arguments: Sequence[Any]) -> None:
        self.function = function
        self.values = function.pad(arguments)
        self.ranges: dict[int, Grid] = {}  # the arguments that give each call another value, by position
        self.height = self.width = 1
        for index, value in enumerate(self.values):
            if type(value) is not list:
                continue
            if len(value) == len(value[0]) == 1:
                self.values[index] = value[0][0]
            elif not function.arguments[index].spec.is_one_argument(value):
                self.ranges[index] = value
            elif function.name != _CHECK and type(function.arguments[index].spec) is not Cells:
                # An error value anywhere in a list stands for the whole list.
                self.values[index] = next((cell for row in value for cell in row if type(cell) is CellError), value)
        if self.ranges:
            self._find_shape()

    def _find_shape(self) -> None:
        function = self.function
        sizes = {function.arguments[index].name: (len(grid), len(grid[0])) for index, grid in self.ranges.items()}
        self.height, self.width = map(max, zip(*sizes.values(), strict=True))
        described = ", ".join(f"{name} is {rows} by {columns}" for name, (rows, columns) in sizes.items())
        if function.shape in ("column", "table"):
            raise InputError(f"{next(iter(sizes))}: give one value, since {function.name} returns a list for each.")
        if any(rows not in (1, self.height) or columns not in (1, self.width) for rows, columns in sizes.values()):
            raise InputError(f"the ranges do not match: {described}.")
        if function.shape == "row" and self.height > 1 and self.width > 1:
            raise InputError(f"{function.name} returns several values for each, so it takes no grid: {described}.")
        if self.height * self.width > MOST_CELLS:
            raise InputError(f"the result would have over {MOST_CELLS:,} cells: {described}.")

    def outcomes(self) -> Iterator[Any]:
        """Yield each call's result, or the exception that it raised."""
        if not self.ranges:
            yield self._outcome(self.values, None)
            return
        values, shared = list(self.values), self._parse_shared()
        for row in range(self.height):
            rows = [(index, grid[row % len(grid)]) for index, grid in self.ranges.items()]
            for column in range(self.width):
                for index, cells in rows:
                    values[index] = cells[column % len(cells)]
                yield self._outcome(values, shared)

    def _parse_shared(self) -> dict[str, Any]:
        """Parse the arguments that all the calls share, since a table is slow to parse.

        A bad argument is left out, so that each call fails on it. So is one that warns, so that each call warns.
        """
        shared = {}
        for index, (argument, value) in enumerate(zip(self.function.arguments, self.values, strict=True)):
            if index not in self.ranges and not is_blank(value):
                with suppress(Exception), collecting() as cautions:
                    parsed = argument.spec.parse(value)
                    if not cautions:
                        shared[argument.name] = parsed
        return shared

    def _outcome(self, values: list[Any], shared: dict[str, Any] | None) -> Any:
        function = self.function
        if function.name == _CHECK:
            return explain(values[0], values[1:])
        for index, value in enumerate(values):
            if type(value) is CellError:
                return _PropagatedError(function.arguments[index].name, value)
        try:
            return function.evaluate(function.parse(values, shared))
        except Exception as error:
            return error

    def place(self, index: int) -> str:
        """Return the words that start a message about the call with this index."""
        if self.height > 1 and self.width > 1:
            return f"row {index // self.width + 1}, column {index % self.width + 1}: "
        return f"item {index + 1}: " if self.ranges else ""

    def as_grid(self, outcome: Any) -> Grid:
        """Return one call's result or exception as rows of cells."""
        if type(outcome) is float:
            return [[outcome]]
        if isinstance(outcome, Exception):
            return [[_error_value(outcome)] * (len(self.function.columns) or 1)]
        rows = [outcome] if self.function.shape == "row" else as_rows(outcome)
        width = max(map(len, rows))
        return [[*map(_cell_value, row), *[""] * (width - len(row))] for row in rows]

    def joined(self, grids: list[Grid]) -> Grid:
        """Arrange the cells of all the calls in the shape of the ranges."""
        if not self.ranges:
            return grids[0]
        rows = [grid[0] for grid in grids]
        if self.function.shape == "row":
            return rows if self.width == 1 else [list(column) for column in zip(*rows, strict=True)]
        return [[row[0] for row in rows[start : start + self.width]] for start in range(0, len(rows), self.width)]


def _cell_value(value: Any) -> Any:
    if value is None or isinstance(value, str):
        return str(value or "")
    return float(value) if math.isfinite(value) else NUM_ERROR


def _error_value(error: Exception) -> CellError:
    if isinstance(error, _PropagatedError):
        return error.cell
    return NUM_ERROR if isinstance(error, RangeError) else VALUE_ERROR


def _message(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    return f"a fault in Cryosheet itself, not in your input ({type(error).__name__}: {error}). Please report it."
