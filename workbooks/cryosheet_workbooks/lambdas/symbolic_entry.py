"""A symbolic fluid, gas or material, whose identity is not known until a cell names it."""

import inspect
import math
from collections.abc import Callable, Sequence
from typing import Any

from cryosheet.core.names import Registry
from cryosheet.core.numeric import Real
from cryosheet.properties.curve import Curve
from cryosheet_workbooks.lambdas.library import HiddenNames, slug
from cryosheet_workbooks.sheets.cells import Cell, call


class SymbolicEntry:
    """Stands for any registry entry of one type. It has that type's methods, and each attribute is a lookup formula."""

    def __init__(self, library: HiddenNames, registry: Registry[Any], kind: type, index: Cell) -> None:
        self._library, self._registry, self._kind, self._index = library, registry, kind, index

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return self._kind

    def __getattr__(self, name: str) -> Any:
        declared = inspect.getattr_static(self._kind, name, None)
        if inspect.isfunction(declared):
            return declared.__get__(self)
        values = [getattr(entry, name) if type(entry) is self._kind else None for entry in self._registry]
        return self._lookup(name, values)

    def _lookup(self, name: str, values: Sequence[Any]) -> Any:
        """Return what stands for an attribute, given its value in each entry, or None in entries of other types."""
        present = [value for value in values if value is not None]
        if isinstance(present[0], str):
            # Text attributes are used only in messages. In a formula, this text would show as #NAME?.
            return Cell.named(f"the_{name}", math.nan, self._library)
        if isinstance(present[0], tuple):
            return tuple(self._lookup(f"{name}_{i}", [v and v[i] for v in values]) for i in range(len(present[0])))
        if isinstance(present[0], Curve):
            return self._curve(name, values)
        if callable(present[0]):
            return lambda *args: call("CHOOSE", self._index, *(read(*args) for read in values), value=math.nan)
        if len(set(present)) == 1:
            return present[0]
        return self._library.column(self._name(name), [value or 0 for value in values], self._index)

    def _curve(self, name: str, curves: Sequence[Curve | None]) -> Callable[[Real], Real]:
        def at(x: Real) -> Real:
            if isinstance(x, Cell):
                return self._library.curves(self._name(name), curves, self._index, x)
            place = f"{name}_at_{x:.9g}".replace(".", "_").replace("+", "").replace("-", "m")
            return self._lookup(place, [curve and float(curve(float(x))) for curve in curves])

        return at

    def _name(self, attribute: str) -> str:
        return f"{slug(self._registry)}.{attribute}"
