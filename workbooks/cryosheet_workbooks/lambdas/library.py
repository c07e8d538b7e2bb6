"""The hidden defined names that the functions use: argument parsers, property columns and tables."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from cryosheet.core.constants import Constant
from cryosheet.core.names import IGNORED_IN_NAMES, SPELLINGS, Registry
from cryosheet.core.numeric import Array, Real
from cryosheet.properties.curve import Curve, Integral, on_segment
from cryosheet_workbooks.lambdas.syntax import (
    BAD_NUMBER,
    BAD_VALUE,
    PREFIX,
    array_text,
    lambda_text,
    let_text,
    traced_text,
    variable,
)
from cryosheet_workbooks.sheets.cells import Cell, call, formula_text

_COLUMNS_IN_A_NAME = 100
_FIGURES = 13
_HIDDEN_NAME = re.compile(re.escape(PREFIX) + r"[\w.]+")


class HiddenNames:
    """Collects the hidden names while functions are traced. A name is written only if some formula uses it.

    Traced cells call `constant`, `guard`, `look_up` and `sum_over` on this object, as a report's cells do on its Book.
    """

    def __init__(self) -> None:
        # The range checks and the parameters of the body that is being traced.
        self.guards: list[Cell] = []
        self.parameters: list[str] = []
        self._builders: dict[str, Callable[[], str]] = {}
        self._names_by_formula: dict[str, str] = {}
        for name, text in _helper_formulas().items():
            self.define(name, text)

    def define(self, name: str, text: str | Callable[[], str]) -> str:
        """Add a name with its formula, or a function that builds the formula if needed. Return the full name."""
        self._builders.setdefault(PREFIX + name, (lambda: text) if isinstance(text, str) else text)
        return PREFIX + name

    def used_by(self, formulas: Sequence[str]) -> dict[str, str]:
        """Return the formula of each hidden name that these formulas use, directly or through other names."""
        found: dict[str, str] = {}
        waiting = list(formulas)
        while waiting:
            for name in _HIDDEN_NAME.findall(waiting.pop()):
                if name not in found:
                    found[name] = self._builders[name]()
                    waiting.append(found[name])
        return dict(sorted(found.items()))

    def constant(self, constant: Constant) -> Real:
        return float(constant)

    def guard(self, condition: Cell) -> None:
        self.guards.append(condition)

    def look_up(self, curve: Curve, x: Cell) -> Real:
        return call(f"{PREFIX}curve", Cell.named(self._table(curve), math.nan), x, value=math.nan)

    def sum_over(self, nodes: Array, weights: Array, term: Callable[[Real], Real]) -> Real:
        parameters = [*self.parameters, "node"]
        body = traced_text(term(Cell.named(variable("node"), math.nan, self)))
        at_node = f"{self._shared_name(lambda_text(parameters, body), 'term')}({','.join(map(variable, parameters))})"
        node_list, weight_list = (self._shared_name(lambda_text([], array_text([row]))) for row in (nodes, weights))
        terms = f"_xlfn.MAP({node_list}(),{lambda_text(['node'], at_node)})"
        return Cell.named(f"SUM({weight_list}()*{terms})", math.nan, self)

    def column(self, name: str, values: Sequence[float], index: Cell) -> Real:
        """Return the formula that picks the chosen entry's value from a list with one value for each entry."""
        listed = self.define(name, lambda_text([], array_text([values])))
        return call("INDEX", Cell.named(f"{listed}()", math.nan), 1, index, value=math.nan)

    def curves(self, name: str, curves: Sequence[Curve | None], index: Cell, x: Real) -> Real:
        """Return the formula for the chosen entry's curve at x."""

        def text() -> str:
            tables = ",".join("0" if curve is None else self._table(curve) for curve in curves)
            return lambda_text(["entry", "x"], f"{PREFIX}curve(CHOOSE({variable('entry')},{tables}),{variable('x')})")

        return call(self.define(name, text), index, x, value=math.nan)

    def finder(self, registry: Registry[Any]) -> str:
        """Define a name that finds typed text's position in a registry. XMATCH, unlike MATCH, has no wildcards."""
        positions = {id(entry): position for position, entry in enumerate(registry, 1)}
        keys = array_text([registry.by_key])
        entries = array_text([[positions[id(entry)] for entry in registry.by_key.values()]])
        match = f"_xlfn.XMATCH({PREFIX}key({variable('typed')}),{keys})"
        body = f"IF(ISERROR({variable('typed')}),{variable('typed')},IFERROR(INDEX({entries},1,{match}),{BAD_VALUE}))"
        return self.define(f"{slug(registry)}.find", lambda_text(["typed"], body))

    def _shared_name(self, text: str, stem: str = "table") -> str:
        """Return the name of a formula. Equal formulas share one name."""
        if text not in self._names_by_formula:
            self._names_by_formula[text] = self.define(f"{stem}_{len(self._names_by_formula) + 1}", text)
        return self._names_by_formula[text]

    def _table(self, curve: Curve) -> str:
        """Return a curve as rows of x, power, y and, for an integral, scale. A long table is stored in pieces."""
        short = curve.for_sheet()
        rows = [short.x[:-1], short.power, short.y[:-1], *([short.scale] if isinstance(short, Integral) else [])]
        pieces = []
        for start in range(0, len(short.power), _COLUMNS_IN_A_NAME):
            text = lambda_text([], array_text((row[start : start + _COLUMNS_IN_A_NAME] for row in rows), _FIGURES))
            pieces.append(f"{self._shared_name(text)}()")
        return pieces[0] if len(pieces) == 1 else f"_xlfn.HSTACK({','.join(pieces)})"


def slug(registry: Registry[Any]) -> str:
    """Return the word that starts the hidden names of a registry, such as "fluid"."""
    return re.sub(r"\W+", "_", registry.noun.removeprefix("material with ").removesuffix(" data"))


def _helper_formulas() -> dict[str, str]:
    """Return the LAMBDAs that all the functions share, for parsing, broadcasting and interpolating."""
    x, low, high, whole, table, at, i, j = map(variable, ("x", "low", "high", "whole", "table", "at", "i", "j"))
    key = f'LOWER({x}&"")'
    replacements = dict.fromkeys(IGNORED_IN_NAMES + "\u00a0–", "") | {"₂": "2", "₄": "4"} | SPELLINGS
    for old, new in replacements.items():
        key = f'SUBSTITUTE({key},"{old}","{new}")'
    start, power, y, scale = (
        Cell.named(f"HLOOKUP({at},{table},{row})", math.nan) for row in (1, 2, 3, f"ROWS({table})")
    )
    segment = formula_text(on_segment(Cell.named(x, math.nan), start, y, scale, power))
    in_range = f"AND({x}>={low},{x}<={high},OR(NOT({whole}),{x}=INT({x})))"
    number = f"IF(ISNUMBER({x}),IF({in_range},{x},{BAD_NUMBER}),IF(ISERROR({x}),{x},{BAD_VALUE}))"
    item = lambda_text(["item"], f"{PREFIX}number({variable('item')},{low},{high},{whole})")
    series = f"IF(MIN(ROWS({x}),COLUMNS({x}))>1,{BAD_VALUE},_xlfn.MAP(_xlfn.TOCOL({x}),{item}))"
    single = f"ROWS({x})*COLUMNS({x})=1"
    has_temperatures = f"IF(ISNUMBER(INDEX({x},2,2)),IFERROR(MAX({x})>1,TRUE),FALSE)"  # under any headings
    limits = ["x", "low", "high", "whole"]
    return {
        "key": lambda_text(["x"], key),
        "blank": lambda_text(["x"], f'IF({single},IFERROR(TRIM({x}&"")="",FALSE),FALSE)'),
        "number": lambda_text(limits, number),
        "series": lambda_text(limits, f"IF({single},{PREFIX}number({x},{low},{high},{whole}),{series})"),
        "curve": lambda_text(["table", "x"], let_text([("at", f"MAX({x},INDEX({table},1,1))")], segment)),
        "fits": lambda_text(["x", "i", "j"], f"AND(OR(ROWS({x})=1,ROWS({x})={i}),OR(COLUMNS({x})=1,COLUMNS({x})={j}))"),
        "item": lambda_text(["x", "i", "j"], f"IF({single},{x},INDEX({x},MIN({i},ROWS({x})),MIN({j},COLUMNS({x}))))"),
        "is_table": lambda_text(["x"], f"IF(MIN(ROWS({x}),COLUMNS({x}))=2,{has_temperatures},FALSE)"),
    }
