"""The composition of a mixture, as a range, as text in one cell, or as a TOML table."""

import re
from dataclasses import dataclass, replace
from typing import Any

from cryosheet.core.numeric import Array
from cryosheet.errors import InputError, shown
from cryosheet.inputs.specs import Choice, Number, Table, as_rows, is_blank, transposed
from cryosheet.inputs.units import kinds
from cryosheet.properties.mixtures import COMPONENTS, Component, Composition

_BETWEEN_ITEMS = re.compile(r"[;；\n]|,\s*(?=[^\W\d])")
_NAME_AND_SHARE = re.compile(r"(.+?)(?:\s*[:=：]\s*|\s+(?=[-+.\d]))(.*)")
_BY_MASS = re.compile(r"\b(?:wt|weight|mass)\b", re.IGNORECASE)
_TOTALS = ("total", "sum")


@dataclass(frozen=True)
class CompositionTable(Table):
    """Components and their mol%, down two columns or along two rows.

    >>> str(COMPOSITION.parse("CH4: 45; ethane: 5"))
    'methane: 90; ethane: 10'
    """

    def parse(self, value: Any, allowed: str = "") -> Any:
        rows = [row for row in _rows(value) if not all(map(is_blank, row))]
        if len(rows) == 2 and len(rows[0]) == len(rows[1]) > 1 and COMPONENTS.get(rows[0][1]):
            rows = transposed(rows)
        if rows and isinstance(heading := rows[0][-1], str) and not re.search(r"\d", heading):
            if _BY_MASS.search(heading):
                raise InputError(f"{shown(heading)} is a share by mass. Give mol%.")
            rows = rows if COMPONENTS.get(rows[0][0]) else rows[1:]
        rows = [row for row in rows if str(row[0]).strip().lower() not in _TOTALS]
        # A design's hash replaces `build` to get the typed columns. Undo that, so that their order does not matter.
        return Table.parse(replace(self, build=_composition), rows)

    def _is_heading(self, row: list[Any]) -> bool:
        """Return False: headings were removed earlier, so a first row with a word for its share is an error."""
        return False

    @property
    def allowed(self) -> str:
        return 'components and their mol%, in two columns or as "methane: 90; ethane: 9; nitrogen: 1"'


def _rows(value: Any) -> list[list[Any]]:
    """Return rows of a name and a share, from a TOML table, a range, or text in one cell."""
    if isinstance(value, dict):
        return [list(item) for item in value.items()]
    if isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
        return [list(row.values()) for row in value]
    rows = as_rows(value)
    if len(rows) != 1 or len(rows[0]) != 1 or not isinstance(text := rows[0][0], str):
        return rows
    items = [item.strip()[:200] for item in _BETWEEN_ITEMS.split(text)]
    return [list(match.groups()) if (match := _NAME_AND_SHARE.fullmatch(item)) else [item] for item in items]


def _composition(components: tuple[Component, ...], shares: Array) -> Composition:
    names = [component.name for component in components]
    if repeated := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"{repeated} is listed twice.")
    if not (total := float(shares.sum())):
        raise InputError("every component is at 0 mol%.")
    by_name = dict(zip(names, shares.tolist(), strict=True))
    present = tuple(component.name for component in COMPONENTS if by_name.get(component.name))
    return Composition(present, tuple(by_name[name] / total for name in present), total)


COMPOSITION = CompositionTable(
    'Components and their mol%, such as "methane: 90; ethane: 9; nitrogen: 1"',
    (Choice("component", COMPONENTS), Number("mol%", kinds.PERCENTAGE, high=1000)),
    _composition,
    fewest=1,
)
