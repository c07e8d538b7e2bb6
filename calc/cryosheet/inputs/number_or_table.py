"""Arguments that take a number, a name or a table against temperature, or a range of numbers for many results."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cryosheet.errors import InputError
from cryosheet.inputs.headings import is_heading
from cryosheet.inputs.specs import Choice, Points, Series, Spec, as_rows, is_array, is_blank, transposed
from cryosheet.inputs.units.reader import is_pint_quantity

_SURELY_KELVIN = 20.0  # a first column that reaches this number holds temperatures
_FAR_ABOVE = 5.0  # so does a first column that reaches this many times the second


@dataclass(frozen=True)
class NumberOrTable(Choice):
    """A quantity of about one or less, such as an emissivity.

    A table is told from a range of separate values by its headings, or by its temperatures, which are larger numbers.
    """

    def is_one_argument(self, value: Any) -> bool:
        if not is_array(value) or (hasattr(value, "shape") and (len(value.shape) != 2 or 2 not in value.shape)):
            return False
        return self._is_table_in_rows(value) or self._is_table_in_columns(as_rows(value))

    def parse(self, value: Any) -> Any:
        if is_array(value) and self._is_table_in_rows(value):
            value = transposed(as_rows(value))
        return super().parse(value)

    def _is_table_in_rows(self, value: Any) -> bool:
        """Whether the value is a table of two rows, with the temperatures in the first row."""
        if len(value) != 2:
            return False
        top, bottom = as_rows(value)
        if len(top) != len(bottom) or not self._is_table_in_columns(transposed([top, bottom])):
            return False
        # Two rows of two can be read either way, so the top right cell decides.
        return (
            len(top) > 2
            or self._is_temperature(top[1])
            or _number_or_zero(top[1]) > max(1, *map(_number_or_zero, bottom))
        )

    def _is_table_in_columns(self, rows: list[list[Any]]) -> bool:
        """Whether the rows are a table of two columns, with the temperatures in the first column."""
        rows = [row for row in rows if not all(map(is_blank, row))]
        if len(rows) < 2 or any(len(row) != 2 for row in rows):
            return False
        if len(rows) > 2 and all(is_heading(item) and not self.registry.get(item) for item in rows[0]):
            return True
        first, second = zip(*rows, strict=True)
        if any(self._is_temperature(item) for item in first):
            return True
        left, right = (max(map(_number_or_zero, side)) for side in (first, second))
        most = self.number.high if self.number else 0.0
        return left >= _SURELY_KELVIN or (left > 1 and (left > _FAR_ABOVE * right or left > most))

    def _is_temperature(self, item: Any) -> bool:
        """Whether the item has a unit that makes it a temperature, as "77 K" does."""
        if not ((isinstance(item, str) or is_pint_quantity(item)) and isinstance(self.points, Points) and self.number):
            return False
        return not self.registry.get(item) and _accepts(self.points.x, item) and not _accepts(self.number, item)


@dataclass(frozen=True)
class NumbersOrNames(Series):
    """A row or column of numbers or names from `choice`. It is parsed to an array, or to a tuple if it has a name.

    The no-install workbook takes only numbers here, which `item` describes.
    """

    choice: Choice

    def parse(self, value: Any) -> Any:
        items = Series(self.help, self.choice).parse(value)
        return np.array(items) if all(isinstance(item, float) for item in items) else items

    @property
    def allowed(self) -> str:
        return f"a row or column, each {self.choice.allowed}"


def _accepts(spec: Spec, item: Any) -> bool:
    try:
        spec.parse(item)
    except InputError:
        return False
    return True


def _number_or_zero(item: Any) -> float:
    """Return a number with no unit, even one that is stored as text. Return zero for anything else."""
    try:
        return float(item) if isinstance(item, int | float | str) else 0.0
    except (ValueError, OverflowError):
        return 0.0
