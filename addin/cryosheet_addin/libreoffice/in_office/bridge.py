"""One call from the Basic module, answered by the worker."""

from __future__ import annotations

from typing import Any

from . import cells
from .link import WorkerLink
from .skipped import OpenWorkbooks, is_bare_zero

_ZERO_OR_SKIPPED = 'Calc does not say whether a 0 was typed or the argument skipped. Write "" to skip, or "0" for zero.'


class Bridge:
    """Converts a call's arguments, has the worker calculate it, and converts the result.

    `zero_defaults` and `table_arguments` give positions by function name: of the arguments whose default is 0, so that
    it does not matter whether they were skipped, and of the arguments that are tables.
    """

    def __init__(
        self,
        context: Any,
        command: list[str],
        zero_defaults: dict[str, list[int]],
        table_arguments: dict[str, list[int]],
        most_cells: int,
    ) -> None:
        self._table_arguments = table_arguments
        self._workbooks = OpenWorkbooks(context)
        self._worker = WorkerLink(command)
        self._zero_defaults = zero_defaults
        self._most_cells = most_cells

    def call(self, name: str, received: tuple[Any, ...]) -> Any:
        tables = {i: cells.table_range(received[i], self._workbooks.books()) for i in self._tables_in(name, received)}
        given = [tables.get(i, argument) for i, argument in enumerate(received)]
        if any(cells.size(argument) > self._most_cells for argument in given if cells.is_range(argument)):
            return _failure(name, "#VALUE!", f"a range has over {self._most_cells:,} cells.")
        arguments = [cells.from_calc(argument) for argument in given]
        for index, table in tables.items():
            arguments[index].append(cells.origin_row(table))
        ambiguous = {i for i, value in enumerate(received) if is_bare_zero(value)} - set(self._zero_defaults[name])
        if ambiguous:
            skip_patterns = {skipped & ambiguous for skipped in self._workbooks.skip_patterns(name, list(received))}
            if len(skip_patterns) != 1:
                return _failure(name, "#VALUE!", _ZERO_OR_SKIPPED)
            for index in skip_patterns.pop():
                arguments[index] = None
        try:
            return cells.to_calc(self._worker.ask(name, arguments))
        except OSError as error:
            return _failure(name, "#N/A", f"Python did not start ({error}). Run: cryosheet addin doctor --calc")

    def _tables_in(self, name: str, received: tuple[Any, ...]) -> list[int]:
        """Return the positions of the ranges that are tables. CRYO_CHECK takes another function's arguments."""
        positions = self._table_arguments.get(name, [])
        if name == "CRYO_CHECK" and received and not (cells.is_range(received[0]) and cells.size(received[0]) > 1):
            checked = cells.from_calc(received[0])
            checked = checked[0][0] if isinstance(checked, list) else checked
            positions = [i + 1 for i in self._table_arguments.get(str(checked).strip().upper(), [])]
        return [
            i for i in positions if i < len(received) and cells.is_range(received[i]) and cells.size(received[i]) > 1
        ]


def _failure(name: str, error: str, message: str) -> Any:
    return f"Error: {message}" if name == "CRYO_CHECK" else cells.to_calc([[{"error": error}]])
