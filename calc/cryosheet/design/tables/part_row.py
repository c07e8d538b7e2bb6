"""One row of a table as the fields of a part, each with its unit and its cell."""

import re
from dataclasses import dataclass, field
from numbers import Number
from typing import Any

from cryosheet.core.names import name_key
from cryosheet.design.parts.fields import named_section
from cryosheet.design.synonyms import specs_of
from cryosheet.design.tables.blocks import HeadedBlock
from cryosheet.design.tables.cells import MAY_BE_THOUSANDS, Row, Unreadable, is_not_given
from cryosheet.design.tables.columns import TIMES, ColumnRoles
from cryosheet.design.tables.headings import ColumnHeading, has_unit
from cryosheet.errors import shown
from cryosheet.inputs.headings import in_unit, split_heading
from cryosheet.inputs.specs import is_array
from cryosheet.inputs.units.reader import is_pint_quantity

_DITTO = ('"', "''", "〃", "”", "ditto", "same", "same as above", "as above")
_PLACEHOLDER = "?"  # stands for an unreadable value, so that its field is not also reported as missing


@dataclass
class PartRow:
    """The fields of one row, and their columns, both by the heading's words.

    `unreadable` says why a field's cell gives no value. Where a wide table is continued under further headings,
    `continued` has the later row in which a field stands. A row `is_switched_off` if it says no under "Include".
    """

    block: HeadedBlock
    roles: ColumnRoles
    number: int
    fields: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, int] = field(default_factory=dict)
    unreadable: dict[str, str] = field(default_factory=dict)
    continued: dict[str, "PartRow"] = field(default_factory=dict)
    is_switched_off: bool = False

    @property
    def cells(self) -> Row:
        return self.block.table.rows[self.number]

    @property
    def section(self) -> str:
        return self.block.section

    @property
    def shown_name(self) -> str:
        """The part's name as a message shows it."""
        return shown(self.fields.get("name", "this row"))

    def column_of(self, word: str) -> int | None:
        """Return the column in which a field stands, or would stand."""
        return self.columns.get(word) or self.roles.column_of(word)

    def place(self, word: str = "") -> str:
        """Return the address of a field's cell, or else of the row's name or first cell."""
        if word in self.continued:
            return self.continued[word].place(word)
        return self.block.table.place(self.number, self.column_of(word) or self.column_of("name") or min(self.cells))

    def cell_of(self, name: str) -> Any:
        """Return the cell in the column of this field, or None if the cell gives nothing."""
        cell = self.cells.get(self.roles.column_of(name) or 0)
        return None if is_not_given(cell) else cell


def read_cells(row: PartRow, above: PartRow | None, label: str) -> None:
    """Fill in the row's fields. A ditto mark repeats the part `above`, and the row's `label` may give a unit."""
    for column, heading in row.roles.fields.items():
        cell, word = row.cells.get(column), heading.words
        if cell is None or is_not_given(cell) or _means_none(row.section, heading, cell):
            continue
        row.columns[word] = column
        if isinstance(cell, str) and cell.strip().lower() in _DITTO and above and word in above.fields:
            row.fields[word] = above.fields[word]
        elif isinstance(cell, str | Number) or is_array(cell) or is_pint_quantity(cell):
            row.fields[word] = in_unit(cell.strip() if isinstance(cell, str) else cell, _unit_for(row, column, label))
            if isinstance(cell, str) and MAY_BE_THOUSANDS.fullmatch(cell) and _has_decimal_commas(row.block):
                remedy = f"Write {cell.replace('.', '')} or {cell.replace('.', ',').rstrip('0')}."
                row.unreadable[word] = f"{shown(cell)} is ambiguous beside decimal commas. {remedy}"
        else:
            row.fields[word] = _PLACEHOLDER
            row.unreadable[word] = cell.reason if isinstance(cell, Unreadable) else f"holds {cell}. Mend the cell."
    for column, factors in row.roles.products.items():
        if column in row.cells and not is_not_given(row.cells[column]):
            _read_product(row, column, factors)


def _read_product(row: PartRow, column: int, factors: list[ColumnHeading]) -> None:
    """Read a cell such as "20 × 1 mm", whose last unit is that of every size."""
    sizes = [size.strip() for size in TIMES.split(str(row.cells[column]))]
    if len(sizes) != len(factors):
        row.unreadable[factors[0].words] = f"give {len(factors)} sizes, as the heading does, with × between them."
        sizes = [_PLACEHOLDER]
        row.roles.refused.add(column)
    last_unit = re.sub(r"^[\d.,\s/]+", "", sizes[-1])
    for factor, size in zip(factors, sizes, strict=False):
        row.fields[factor.words], row.columns[factor.words] = in_unit(size, last_unit or factor.unit), column


def _unit_for(row: PartRow, column: int, label: str) -> str:
    """Return the unit beside the value, or else that of its heading, a label such as "Heaters (mW)" or a note."""
    heading, beside = row.roles.fields[column], row.cells.get(row.roles.units.get(column, 0))
    if beside is None or is_not_given(beside):
        is_in_heading = column in row.block.headings and row.block.headings[column].unit
        if is_in_heading or not label or heading.field in ("hot", "cold"):
            return heading.unit
        _, label_unit = split_heading(label)
        return label_unit if has_unit(row.section, heading, label_unit) else heading.unit
    unit = str(beside).strip()
    if not has_unit(row.section, heading, unit):
        row.unreadable[heading.words] = f"{shown(unit)}, in the cell beside it, is not one of its units."
    elif heading.unit and unit != heading.unit:
        row.unreadable[heading.words] = f"has {unit} beside it, but {heading.unit} in its heading. Remove one."
    return unit


def _has_decimal_commas(block: HeadedBlock) -> bool:
    cells = (cell for row in block.table.rows.values() for cell in row.values() if isinstance(cell, str))
    return any(re.fullmatch(r"-?[\d.]+,\d+", cell) for cell in cells)


def _means_none(section: str, heading: ColumnHeading, cell: Any) -> bool:
    """Whether the cell says "none" of something that a part may do without, such as an intercept."""
    if not isinstance(cell, str) or name_key(cell[:20]) != "none" or heading.field in ("hot", "cold"):
        return False
    is_reference = any(map(named_section, specs_of(section, heading.field)))
    return is_reference or heading.field in ("fluid", "cooler", "baffles", "shields")
