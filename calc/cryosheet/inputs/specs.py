"""What an argument or a design field accepts. Each spec turns a user's value into a checked SI value."""

import math
import numbers
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from cryosheet.core.cautions import warn
from cryosheet.core.names import MOST_CHOICES, Named, Registry
from cryosheet.core.numeric import Array
from cryosheet.errors import InputError, NoDataError, RangeError, shown
from cryosheet.inputs import lengths
from cryosheet.inputs.headings import columns_under, in_unit, is_heading, join_heading
from cryosheet.inputs.units import kinds
from cryosheet.inputs.units.kinds import Kind
from cryosheet.inputs.units.phrases import read_phrase
from cryosheet.inputs.units.reader import is_pint_quantity, pint_to_si, read_quantity
from cryosheet.inputs.units.tolerance import Spread, has_spread, label_of, read_spread

LONGEST_LIST = 10_002


@dataclass(frozen=True)
class Spec:
    """The base of all specs. It accepts any value and passes it on unchanged."""

    help: str

    def is_one_argument(self, value: Any) -> bool:
        """Whether a range or list is a single argument, such as a table. If not, each item gives its own result."""
        return True

    def parse(self, value: Any) -> Any:
        """Return the checked value, in SI if it is a quantity, or raise an InputError."""
        return value

    def parse_at(self, value: Any, place: str) -> Any:
        """Parse the value, and name the place where it was typed in any error."""
        try:
            return self.parse(value)
        except InputError as error:
            raise error.at(place) from None

    def parse_in_context(self, value: Any, name: str, earlier: dict[str, Any]) -> Any:
        """Parse a value that `parse` refused, with the help of the arguments before it. Return None to refuse it."""
        return None

    @property
    def unit(self) -> str:
        """The unit of a bare number."""
        return ""

    @property
    def allowed(self) -> str:
        """What the spec accepts, as a phrase for help and errors."""
        return "any value"


@dataclass(frozen=True)
class Scalar(Spec):
    """A single value of any type. A range gives one result for each item."""

    def is_one_argument(self, value: Any) -> bool:
        return False


@dataclass(frozen=True)
class Text(Scalar):
    def parse(self, value: Any) -> str:
        if not isinstance(value, str):
            raise InputError(f"{shown(value)} is not text.")
        return value.strip()

    @property
    def allowed(self) -> str:
        return "text"


@dataclass(frozen=True)
class Number(Scalar):
    """A quantity between `low` and `high`, which are in the kind's own unit. With `above`, `low` itself is refused.

    `least` and `most` are the same limits in SI. A function warns that a bare length or area of `unlikely` or more
    looks like millimetres. A length's default for `unlikely` depends on a word such as "wall" or "radius" in `help`.
    """

    kind: Kind = kinds.NUMBER
    low: float = 0.0
    high: float = 1e12
    above: bool = False
    whole: bool = False
    unlikely: float | None = None
    smooth: bool = False  # for a count whose model also holds between whole numbers
    least: float = field(init=False, repr=False)
    most: float = field(init=False, repr=False)

    def __post_init__(self) -> None:
        low, high = self.low * self.kind.scale, self.high * self.kind.scale
        slack = 1e-14 if self.kind.unit else 0.0  # a limit typed in another unit may miss by a rounding error
        object.__setattr__(self, "least", math.nextafter(low, math.inf) if self.above else low - abs(low) * slack)
        object.__setattr__(self, "most", high + abs(high) * slack)

    def parse(self, value: Any) -> float:
        si = value * self.kind.scale if type(value) is float else self._to_si(value)
        if not self.least <= si <= self.most:
            raise self._range_error(value, si)
        if self.whole and not si.is_integer():
            raise RangeError(f"{shown(value)} is not a whole number.")
        return si

    def parse_spread(self, text: str) -> Spread:
        """Parse a value with a tolerance or a range. Its ends are not checked against the limits."""
        spread = read_spread(text, self.kind)
        if self.kind is kinds.LENGTH:
            lengths.check_role(text, label_of(text), self.help)
        return spread

    def takes_array(self, values: Any) -> bool:
        """Whether `parse_array` can take this array. If not, its items are parsed one at a time."""
        return values.dtype.kind in "fiu"

    def parse_array(self, values: Any) -> Array:
        """Convert a numeric array or a pint array to SI, and check all its items at once."""
        if is_pint_quantity(values):
            si = np.asarray(pint_to_si(values, self.kind), dtype=float)
        else:
            si = np.asarray(values, dtype=float)
            si = si if self.kind.scale == 1 else si * self.kind.scale
        is_in_range = not si.size or (self.least <= si.min() and si.max() <= self.most)
        if not is_in_range or (self.whole and (si % 1).any()):
            for index, value in enumerate(si.ravel().tolist(), 1):
                self.parse_at(value / self.kind.scale, f"item {index}")  # raises at the first bad item
        return si

    def _to_si(self, value: Any) -> float:
        if type(value) is int:
            return (value if abs(value) < sys.float_info.max else math.inf) * self.kind.scale
        if isinstance(value, str):
            try:
                si = read_quantity(value, self.kind)
            except InputError:
                if has_spread(value):
                    raise InputError(
                        f"{shown(value)} is a tolerance or range, which only CRYO_UNCERTAINTY, CRYO_SENSITIVITY "
                        "and a design's single values take."
                    ) from None
                raise
            if self.kind is kinds.LENGTH:
                lengths.check_role(value, read_phrase(value).label, self.help)
            return si
        if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
            return float(value) * self.kind.scale
        if is_pint_quantity(value) and np.ndim(value.magnitude) == 0:
            return float(pint_to_si(value, self.kind))
        if isinstance(value, np.ndarray) and value.ndim == 0:
            return self._to_si(value.item())
        raise InputError(f"{'a blank' if value is None else shown(value)} is not a number. Give {self.allowed}.")

    def _range_error(self, value: Any, si: float) -> InputError:
        if math.isnan(si):
            return InputError(f"NaN is not a number. Give {self.allowed}.")
        hint = ""
        if self.kind is kinds.WIRE_GAUGE and si < 0:
            hint = ' For a thicker wire, give a diameter or an area in place of the gauge, as "2/0 AWG".'
        elif isinstance(value, numbers.Real):
            typed = shown(value)
            if self.kind is kinds.LAYER_DENSITY and si > self.most:
                hint = f' For {typed} layers per metre, write "{typed} /m".'
            elif self.kind is kinds.TEMPERATURE and -273.15 < si <= 0:
                hint = f' For Celsius, write "{typed} C".'
            elif self.kind is kinds.LENGTH and self.most < si <= 1000 * self.most:
                hint = f' For millimetres, write "{typed} mm".'
        return RangeError(f"{shown(value)} is outside {self.span}.{hint}")

    @property
    def unit(self) -> str:
        return self.kind.unit

    @property
    def span(self) -> str:
        """The limits as text, such as "0.002 to 3000 K"."""
        return f"{self.low:g}{' (not included)' if self.above else ''} to {self.high:g} {self.unit}".strip()

    @property
    def allowed(self) -> str:
        return f"{'a whole number' if self.whole else self.kind.name}, {self.span}"


@dataclass(frozen=True)
class Series(Spec):
    """A row or column of values that is one argument. A single value is a series of one."""

    item: Spec

    def parse(self, value: Any) -> Any:
        rows = as_rows(value)
        if len(rows) > 1 and any(len(row) > 1 for row in rows):
            raise InputError("give one row or one column, not a grid.")
        items = [item for row in rows for item in row]
        if not 0 < len(items) <= LONGEST_LIST:
            raise InputError(f"has {len(items)} items. Give 1 to {LONGEST_LIST}.")
        parsed = [self.item.parse_at(item, f"item {index}") for index, item in enumerate(items, 1)]
        return np.array(parsed) if isinstance(self.item, Number) else tuple(parsed)

    @property
    def unit(self) -> str:
        return self.item.unit

    @property
    def allowed(self) -> str:
        return f"a row or column, each {self.item.allowed}"


@dataclass(frozen=True)
class Points(Spec):
    """A two-column table of y against x. `build` receives both columns as SI arrays, sorted by x."""

    x: Number
    y: Number
    build: Callable[[Array, Array], Any]

    def parse(self, value: Any) -> Any:
        return Table(self.help, (self.x, self.y), self._sorted).parse(value, self.allowed)

    def _sorted(self, xs: Array, ys: Array) -> Any:
        order = np.argsort(xs)
        xs, ys = xs[order], ys[order]
        repeated = xs[1:][np.diff(xs) <= 1e-9 * xs[1:]]
        if repeated.size:
            raise InputError(f"the table has two rows for {repeated[0]:g} {self.x.unit}.")
        return self.build(xs, ys)

    @property
    def allowed(self) -> str:
        x, y = (join_heading(column.help, column.unit) for column in (self.x, self.y))
        return f"a two-column table of {x} and {y}"


@dataclass(frozen=True)
class Table(Spec):
    """A table of several columns. `build` receives one SI array for each column. Blank rows are skipped.

    Each column's `help` is its name. A first row may hold headings, each with an optional [unit] for its column.
    Headings that are the columns' names may come in any order. One cell may hold a table, as "4: 0.3; 77: 8".
    """

    columns: tuple[Spec, ...]
    build: Callable[..., Any]
    fewest: int = 2

    def parse(self, value: Any, allowed: str = "") -> Any:
        grid = [row.split(":") for row in value.split(";")] if is_table_text(value) else as_rows(value)
        rows = [(n, row) for n, row in enumerate(grid, 1) if not all(map(is_blank, row))]
        wanted = f"give {allowed or self.allowed}, with {self.fewest} to {LONGEST_LIST} rows."
        if any(len(row) != len(self.columns) for _, row in rows):
            raise InputError(wanted)
        layout = [(place, "") for place in range(len(self.columns))]
        if rows and self._is_heading(rows[0][1]):
            layout = columns_under(rows.pop(0)[1], [column.help for column in self.columns])
        if not self.fewest <= len(rows) <= LONGEST_LIST:
            raise InputError(wanted)
        parsed = []
        for column, (place, unit) in zip(self.columns, layout, strict=True):
            items = [column.parse_at(in_unit(row[place], unit), f"row {n}: {column.help}") for n, row in rows]
            parsed.append(np.array(items) if isinstance(column, Number) else tuple(items))
        return self.build(*parsed)

    def _is_heading(self, row: list[Any]) -> bool:
        return all(is_heading(item) for column, item in zip(self.columns, row, strict=True) if type(column) is Number)

    @property
    def allowed(self) -> str:
        columns = (join_heading(column.help, column.unit) for column in self.columns)
        return f"a table of {len(self.columns)} columns: {', '.join(columns)}"


@dataclass(frozen=True)
class Cells(Spec):
    """A range, as a list of rows. Error values are left in it, so that the table reader can name their cells."""

    def parse(self, value: Any) -> list[list[Any]]:
        if type(value) is list and value and type(value[0]) is list and type(value[-1]) is list:  # already rows
            return value
        if is_table_text(value):
            return [[cell.strip() for cell in row.split(":")] for row in value.split(";")]
        if not is_array(value):
            raise InputError(f"{shown(value)} is one cell. Give {self.allowed}.")
        return as_rows(value)

    @property
    def allowed(self) -> str:
        return "a range with a row of headings"


@dataclass(frozen=True)
class Choice(Spec):
    """A name from a registry. If `number` or `points` is set, a number or a table may be given instead."""

    registry: Registry[Any]
    number: Number | None = None
    points: Points | Table | None = None

    def is_one_argument(self, value: Any) -> bool:
        if self.points is None:
            return False
        # A range is a table unless it starts with names, or with cells that each hold a whole table.
        filled = [item for row in as_rows(value) for item in row if not is_blank(item)]
        return len(filled) > 1 and all(self.registry.get(i) is None and not is_table_text(i) for i in filled[:2])

    def parse(self, value: Any) -> Any:
        if self.points and (is_array(value) or (is_table_text(value) and self.registry.get(value) is None)):
            return self.points.parse(value)
        if self.number and self.is_number(value):
            return self.number.parse(value)
        try:
            entry: Named = value if isinstance(value, Named) else self.registry[value]
        except NoDataError as error:
            raise NoDataError(f"{error}{self._own_data_hint}") from None
        if entry.caution:
            warn(entry.caution)
        return entry

    @property
    def _own_data_hint(self) -> str:
        ways = [spec.allowed for spec in (self.number, self.points) if spec]
        example = ', in a range or in one cell like "4: 0.01; 77: 0.02"' if isinstance(self.points, Points) else ""
        return f" For your own data, give {', or '.join(ways)}{example}." if ways else ""

    def is_number(self, value: Any) -> bool:
        """Whether the value is meant as a number, and not as a name."""
        if not isinstance(value, str):
            return not isinstance(value, Named)
        return self.registry.get(value) is None and not is_heading(value)

    @property
    def unit(self) -> str:
        return self.number.unit if self.number else ""

    @property
    def allowed(self) -> str:
        named = f"{'an' if self.registry.noun[0] in 'aeiou' else 'a'} {self.registry.noun} by name"
        if len(self.registry.entries) < MOST_CHOICES:
            named = f"one of {', '.join(entry.name for entry in self.registry)}"
        return ", or ".join([named, *(spec.allowed for spec in (self.number, self.points) if spec)])


def number_spec(spec: Spec) -> Number | None:
    """Return the spec of the number that an argument accepts, or None if the argument accepts no number."""
    if isinstance(spec, Choice):
        return spec.number
    return spec if isinstance(spec, Number) else None


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_table_text(value: Any) -> bool:
    """Whether the value is a table in one cell, such as "4: 0.3; 77: 8"."""
    return isinstance(value, str) and ":" in value


def is_array(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def as_rows(value: Any) -> list[list[Any]]:
    """Return a single value, a flat list (taken as a column) or a grid as a list of rows."""
    if not is_array(value):
        return [[value]]
    return [_as_list(row) if is_array(row) else [row] for row in _as_list(value)]


def transposed(rows: Sequence[Sequence[Any]]) -> list[list[Any]]:
    return [list(column) for column in zip(*rows, strict=True)]


def _as_list(values: Any) -> list[Any]:
    return values.tolist() if hasattr(values, "tolist") and not is_pint_quantity(values) else list(values)
