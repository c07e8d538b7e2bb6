"""Cell objects: run the physics on them and the result is a spreadsheet formula together with its value.

>>> radius = Cell.named("radius", 2.0)
>>> area = 4 * np.pi * radius**2
>>> formula_text(area), round(area.value, 2)
('4*PI()*radius^2', 50.27)
>>> formula_text(-(radius**2)), formula_text(radius ** (radius**2))
('-(radius^2)', 'radius^(radius^2)')
"""

import math
import operator
from collections.abc import Callable, Container
from typing import Any, Protocol, runtime_checkable

import numpy as np

from cryosheet.core.constants import ENDLESS, Constant
from cryosheet.core.numeric import Array, Real, Symbolic
from cryosheet.properties.curve import Curve

# Each operator's precedence, and the function that gives its value.
_OPERATORS: dict[str, tuple[int, Callable[[Any, Any], Any]]] = {
    "=": (1, operator.eq),
    "<>": (1, operator.ne),
    "<": (1, operator.lt),
    "<=": (1, operator.le),
    ">": (1, operator.gt),
    ">=": (1, operator.ge),
    "&": (2, lambda a, b: f"{a}{b}"),
    "+": (3, operator.add),
    "-": (3, operator.sub),
    "*": (4, operator.mul),
    "/": (4, operator.truediv),
    "^": (5, math.pow),
}
_ATOM = 9  # the precedence of a name, number or call, which never needs brackets
_CANCELS = 1e-15  # spreadsheets turn a difference into zero if it is less than this share of the first term
_DROP = "_xlfn.DROP"
_NO_BOUND = {"minimum": math.inf, "maximum": -math.inf}
_UFUNC_OPERATORS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^", "equal": "="}
_UFUNC_OPERATORS |= {"not_equal": "<>", "less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">="}
_UFUNC_CALLS = {"sqrt": "SQRT", "log": "LN", "log10": "LOG10", "exp": "EXP", "absolute": "ABS", "minimum": "MIN"}
_UFUNC_CALLS |= {"maximum": "MAX", "isfinite": "ISNUMBER", "bitwise_and": "AND", "bitwise_or": "OR"}
_UFUNC_CALLS |= {"sin": "SIN", "cos": "COS", "arccos": "ACOS", "arctan": "ATAN", "tanh": "TANH"}


class FormulaHost(Protocol):
    """The workbook that a cell lives in, which finds a place for the constants and tables that its formula needs."""

    def constant(self, constant: Constant) -> Real: ...

    def look_up(self, curve: Curve, x: "Cell") -> Real: ...

    def guard(self, condition: "Cell") -> None: ...


@runtime_checkable
class LambdaHost(Protocol):
    """A host whose formulas may use LAMBDA."""

    def sum_over(self, nodes: Array, weights: Array, term: Callable[[Real], Real]) -> Real: ...


def _operator(symbol: str) -> Callable[[Any, Real], Real]:
    return lambda cell, other: binary(symbol, cell, other)


def _reflected(symbol: str) -> Callable[[Any, Real], Real]:
    return lambda cell, other: binary(symbol, other, cell)


class Cell(Symbolic):
    """A node of a formula, with the `value` that the formula gives.

    `head` is an operator, a function's name or, where `args` is None, a reference.
    """

    __slots__ = ("args", "head", "host", "sheet", "value")

    def __init__(
        self, head: str, args: tuple[Any, ...] | None, value: Any, host: FormulaHost | None = None, sheet: str = ""
    ) -> None:
        self.head, self.args, self.value, self.host, self.sheet = head, args, value, host, sheet

    @staticmethod
    def named(name: str, value: Any, host: FormulaHost | None = None) -> "Cell":
        """Return a cell that is written as this name, or as this ready-made formula text."""
        return Cell(name, None, value, host)

    def look_up(self, curve: Curve) -> Real:
        if self.host is None:
            raise TypeError(f"{curve.label} needs a cell that belongs to a workbook")
        return self.host.look_up(curve, self)

    def sum_over(self, nodes: Array, weights: Array, term: Callable[[Real], Real]) -> Real:
        if not isinstance(self.host, LambdaHost):
            raise TypeError("an ordinary formula cannot hold a quadrature")
        return self.host.sum_over(nodes, weights, term)

    def guard(self) -> None:
        if self.host is not None:
            self.host.guard(self)

    def __bool__(self) -> bool:
        raise TypeError("a formula cannot steer Python: use cryosheet.core.numeric.where")

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Real:
        name = ufunc.__name__
        if method != "__call__" or options:
            return NotImplemented
        if name in _UFUNC_OPERATORS:
            return binary(_UFUNC_OPERATORS[name], *inputs)
        if name == "ceil":
            return -call("INT", -inputs[0], value=float(np.floor(-value_of(inputs[0]))))
        if name in _NO_BOUND:  # a spreadsheet has no infinity, so an infinite bound is dropped
            finite = [item for item in inputs if not _is_constant(item, _NO_BOUND[name])]
            if len(finite) == 1:
                return finite[0]
        if name == "minimum" and any(isinstance(item, Cell) and item.head == _DROP for item in inputs):
            return choose(inputs[0] < inputs[1], *inputs)  # MIN would fold two lists into one number
        if name not in _UFUNC_CALLS:
            return NotImplemented
        with np.errstate(all="ignore"):
            return call(_UFUNC_CALLS[name], *inputs, value=ufunc(*map(value_of, inputs)).item())

    def __array_function__(self, function: Any, _types: Any, args: Any, _options: Any) -> Real:
        if function is np.where:
            return choose(*args)
        return _LIST_FUNCTIONS[function](*args) if function in _LIST_FUNCTIONS else NotImplemented

    def __getitem__(self, ends: slice) -> Real:
        """Return a column without its first (`[1:]`) or last (`[:-1]`) item."""
        return call(_DROP, self, ends.start or ends.stop, value=math.nan)

    def __and__(self, other: Real) -> Real:
        if not isinstance(other, Cell):
            return self if other else False
        return call("AND", self, other, value=self.value and other.value)

    def __or__(self, other: Real) -> Real:
        if not isinstance(other, Cell):
            return True if other else self
        return call("OR", self, other, value=self.value or other.value)

    def __neg__(self) -> Real:
        return Cell("negative", (self,), -self.value, self.host)

    def __abs__(self) -> Real:
        return call("ABS", self, value=abs(self.value))

    __add__, __radd__ = _operator("+"), _reflected("+")
    __sub__, __rsub__ = _operator("-"), _reflected("-")
    __mul__, __rmul__ = _operator("*"), _reflected("*")
    __truediv__, __rtruediv__ = _operator("/"), _reflected("/")
    __pow__, __rpow__ = _operator("^"), _reflected("^")
    __lt__, __le__ = _operator("<"), _operator("<=")
    __gt__, __ge__ = _operator(">"), _operator(">=")
    __eq__, __ne__ = _operator("="), _operator("<>")
    __rand__, __ror__ = __and__, __or__
    __hash__ = object.__hash__
    __iter__ = None  # __getitem__ would otherwise make a cell look like an endless sequence


NOT_AVAILABLE = Cell("NA", (), None)
_RUNNING_SUM = Cell("_xlfn.LAMBDA(_xlpm.total,_xlpm.item,_xlpm.total+_xlpm.item)", None, None)
# A column passed whole has no cached value, so these serve named LAMBDAs only.
_LIST_FUNCTIONS: dict[Any, Callable[..., Real]] = {
    np.sum: lambda column: call("SUM", column, value=math.nan),
    np.size: lambda column: call("ROWS", column, value=math.nan),
    np.ones_like: lambda column: Cell("^", (column, 0), math.nan, column.host),
    np.append: lambda first, column: call("_xlfn.VSTACK", first, column, value=math.nan),
    np.cumsum: lambda column: call("_xlfn.SCAN", 0, column, _RUNNING_SUM, value=math.nan),
}


def value_of(item: Any) -> Any:
    return item.value if isinstance(item, Cell) else item


def call(name: str, *args: Any, value: Any) -> Real:
    """Return a call of a worksheet function. The caller supplies its value. An argument of None is skipped."""
    args, host = _hosted(args)
    return Cell(name, args, value, host)


def calls_any(item: Any, names: Container[str]) -> bool:
    """Whether a formula calls one of these functions."""
    if not isinstance(item, Cell) or item.args is None:
        return False
    return item.head in names or any(calls_any(arg, names) for arg in item.args)


def choose(condition: Real, if_true: Any, if_false: Any) -> Real:
    """Return an IF formula, or just the chosen branch if the condition is not a cell."""
    if not isinstance(condition, Cell):
        return if_true if condition else if_false
    return call("IF", condition, if_true, if_false, value=value_of(if_true if condition.value else if_false))


def binary(symbol: str, left: Any, right: Any) -> Real:
    """Return the node for a binary operation. Adding 0 or multiplying by 1 is dropped, to keep formulas short."""
    if _is_constant(right, 0) and symbol in ("+", "-", "*", "^"):
        return {"*": 0.0, "^": 1.0}.get(symbol, left)
    if _is_constant(right, 1) and symbol in ("*", "/", "^"):
        return left
    if _is_constant(left, 0) and symbol in ("+", "-"):
        return right if symbol == "+" else -right
    if _is_constant(left, 0) and symbol in ("*", "/"):
        return 0.0
    if _is_constant(left, 1) and symbol == "*":
        return right
    try:
        value = _OPERATORS[symbol][1](_python_value(left), _python_value(right))
    except (ArithmeticError, ValueError):
        value = math.nan  # an error value in the sheet, harmless in a branch that is not taken
    if symbol in ("+", "-") and isinstance(value, float) and abs(value) < _CANCELS * abs(value_of(left)):
        value = 0.0
    args, host = _hosted((left, right))
    return Cell(symbol, args, value, host)


def formula_text(item: Any, sheet: str = "", names: dict[int, str] | None = None) -> str:
    """Write a formula for the given sheet, with no equals sign. `names` replace the nodes that have those ids."""
    return _text_and_rank(item, sheet, names or {})[0]


def number_text(number: float) -> str:
    return str(int(number)) if number == int(number) and abs(number) < 1e15 else repr(float(number)).upper()


def _text_and_rank(item: Any, sheet: str, names: dict[int, str]) -> tuple[str, int]:
    """Return a node's formula text, and the rank (precedence) of its outermost operator."""
    if not isinstance(item, Cell):
        return _literal(item)
    if id(item) in names:
        return names[id(item)], _ATOM
    if item.args is None:
        return (f"'{item.sheet}'!{item.head}" if item.sheet not in ("", sheet) else item.head), _ATOM
    parts = [_text_and_rank(arg, sheet, names) for arg in item.args]
    if item.head == "negative":
        # In Excel -2^2 is 4, so both a negation and its operand are always bracketed.
        return f"-{_bracketed(parts[0], _ATOM)}", 0
    if item.head not in _OPERATORS:
        return f"{item.head}({','.join(text for text, _ in parts)})", _ATOM
    rank = _OPERATORS[item.head][0]
    left_rank = rank + 1 if item.head == "^" or rank == 1 else rank
    return f"{_bracketed(parts[0], left_rank)}{item.head}{_bracketed(parts[1], rank + 1)}", rank


def _bracketed(part: tuple[str, int], least_rank: int) -> str:
    return part[0] if part[1] >= least_rank else f"({part[0]})"


def _literal(item: Any) -> tuple[str, int]:
    if item is None:
        return "", _ATOM
    if isinstance(item, bool | np.bool_):
        return str(bool(item)).upper(), _ATOM
    if isinstance(item, str) or item == math.inf:
        return '"' + (item.replace('"', '""') if isinstance(item, str) else ENDLESS) + '"', _ATOM
    if isinstance(item, list):
        return "{" + ",".join(_literal(entry)[0] for entry in item) + "}", _ATOM
    for times in (1, 2, 4, 8):
        if item == times * math.pi:
            return ("PI()", _ATOM) if times == 1 else (f"{times}*PI()", _OPERATORS["*"][0])
    return number_text(item), _ATOM if item >= 0 else 0


def _hosted(args: tuple[Any, ...]) -> tuple[tuple[Any, ...], FormulaHost | None]:
    """Return the arguments with a named cell in place of each `Constant`, and the workbook that they belong to."""
    host = next((arg.host for arg in args if isinstance(arg, Cell) and arg.host is not None), None)
    if host is not None:
        args = tuple(host.constant(arg) if isinstance(arg, Constant) else arg for arg in args)
    return args, host


def _is_constant(item: Any, number: float) -> bool:
    return isinstance(item, int | float) and not isinstance(item, bool) and item == number


def _python_value(item: Any) -> Any:
    """Return the value as a Python number, which raises an error where a NumPy number would only warn."""
    value = value_of(item)
    return value.item() if isinstance(value, np.generic) else value
