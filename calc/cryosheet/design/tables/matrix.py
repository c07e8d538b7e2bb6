"""A heat budget as a matrix, with a row for each load and a column of heats for each stage."""

import re

from cryosheet.design.synonyms import mentions
from cryosheet.design.tables.cells import CellTable, Row, is_not_given
from cryosheet.design.tables.headings import is_heat_unit, read_heading
from cryosheet.design.vocabulary import TOTAL_WORDS

_AROUND_A_STAGE = re.compile(r"(?i)^(heat loads?|heat|loads?|q)\b\W*(at|on|to|into)?\s+|\s+(heat loads?|heat|loads?)$")
_NAME, _KIND, _COLD, _HEAT = 1, 2, 3, 4  # the columns of a table of fixed loads


def stage_columns(row: Row) -> dict[int, tuple[str, str]]:
    """Return the stage and unit of each column, if the row holds the headings of such a matrix.

    >>> stage_columns({1: "Load", 2: "Shield (W)", 3: "Heat at 4 K (mW)", 4: "Total (W)", 5: "Notes"})
    {2: ('Shield', 'W'), 3: ('4 K', 'mW')}
    """
    first, *others = (read_heading("path", cell) for cell in row.values())
    if not first.may_name or any(h.fields or not (h.is_known or is_heat_unit(h.unit)) for h in others):
        return {}
    return {
        column: (_AROUND_A_STAGE.sub("", heading.words), heading.unit)
        for column, heading in zip(list(row)[1:], others, strict=True)
        if is_heat_unit(heading.unit) and not mentions(TOTAL_WORDS, heading.words)
    }


def as_fixed_loads(table: CellTable) -> CellTable:
    """Turn a matrix into blocks of fixed loads, one for each stage. Any other table is returned as it is."""
    top = next((number for number, row in table.rows.items() if len(row) > 1), 0)
    if table.section != "path" or not top or not (stages := stage_columns(table.rows[top])):
        return table
    name_column = min(table.rows[top])
    loads: list[Row] = []
    sources: list[tuple[int, int]] = []  # the row and column of the matrix that each new row comes from
    for column, (stage, unit) in stages.items():
        headings = {_NAME: "name", _KIND: "kind", _COLD: "cold", _HEAT: f"heat [{unit}]"}
        for number, row in table.rows.items():
            if number >= top and (load := headings if number == top else _as_load(row, name_column, column, stage)):
                loads.append(load)
                sources.append((number, column))

    def place(load_row: int, load_column: int) -> str:
        number, column = sources[load_row - 1]
        return table.place(top if load_column == _COLD else number, column if load_column >= _COLD else name_column)

    return CellTable("path", dict(enumerate(loads, 1)), place)


def _as_load(row: Row, name_column: int, heat_column: int, stage: str) -> Row:
    """Return one stage's cell of a matrix row as the row of a fixed load. A label is kept, and a total gets no kind."""
    name = row.get(name_column)
    if len(row) == 1 and name is not None:
        return {_NAME: name}
    if heat_column not in row or is_not_given(row[heat_column]):
        return {}
    load = {} if name is None else {_NAME: f"{name} ({stage})"}
    if not mentions(TOTAL_WORDS, str(name)):
        load[_KIND] = "fixed"
    return load | {_COLD: stage, _HEAT: row[heat_column]}
