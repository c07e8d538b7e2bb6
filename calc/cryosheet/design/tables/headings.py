"""Recognising a table's title, its headings, and the rows of units or group headings that go with them."""

import re
from collections.abc import Mapping
from functools import lru_cache
from numbers import Number
from typing import Any, NamedTuple

from cryosheet.core.names import name_key
from cryosheet.design import vocabulary
from cryosheet.design.interpreting import takes_unit
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.design.synonyms import SECTIONS_BY_TITLE, fields_named, heads_remarks, is_listed, kinds_called, specs_of
from cryosheet.design.tables.cells import Row, is_all_text, transposed
from cryosheet.inputs.headings import bare_unit, split_heading

_NO_UNIT = frozenset(["", "unit", "units", "n/a", "na", "#", "no", "no.", "pcs", "pcs.", "ea", "off", "qty", "1", "/"])
"""The `name_key` of each text that stands in a unit's place and says that there is no unit."""
_BEFORE_UNIT = re.compile(r"\s*[,/_]\s*|\s+")
_FOOTNOTE_MARK = re.compile(r"(?<=[\])]) ?(?:\(\d\)|[¹²³⁴])$|[*†:]+$")
_LONGEST_HEADING, _LONGEST_TITLE = 200, 60
_ENOUGH_FIELDS = 3


class ColumnHeading(NamedTuple):
    """A heading, split into its `words` and `unit`. `fields` are what the words may mean, the likeliest first.

    `is_known` is also true of a heading that names no field but is understood, such as "Supplier".
    """

    words: str
    unit: str = ""
    fields: tuple[str, ...] = ()
    is_known: bool = True

    @property
    def field(self) -> str:
        return self.fields[0] if self.fields else ""

    @property
    def may_name(self) -> bool:
        """Whether the column may hold the parts' names."""
        return self.field == "name" or is_listed(vocabulary.NAME_HEADINGS, self.words)


def section_titled(cell: Any) -> str:
    """Return the section that a title such as "Stages" or "Table 2: Coolers" names, or an empty string."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_TITLE:
        return ""
    after_colon = split_heading(cell)[0].strip(" :：").rpartition(":")[2]
    return SECTIONS_BY_TITLE.get(name_key(after_colon.lstrip("0123456789.) ")), "")


def section_of_title_row(row: Row) -> str:
    """Return the section that a row of one cell names, or else an empty string."""
    return section_titled(*row.values()) if len(row) == 1 else ""


def read_heading(section: str, cell: Any) -> ColumnHeading:
    """Return what a heading says without its neighbours.

    >>> [read_heading("path", text)[1:3] for text in ("O.D. mm", "Diameter (inner)", "Supplier")]
    [('mm', ('outer_diameter',)), ('', ('inner_diameter',)), ('', ())]
    """
    if not isinstance(cell, str):
        return ColumnHeading("", is_known=False)
    return _read_heading(section, cell[:_LONGEST_HEADING], len(PART_TYPES[section]))


@lru_cache(maxsize=4096)
def _read_heading(section: str, text: str, _kind_count: int) -> ColumnHeading:
    """The number of kinds is part of the cache's key, because a user may register another kind."""

    def heading(words: str, unit: str) -> ColumnHeading:
        fields = tuple(field for field in fields_named(section, words) if section != "design" or field not in SECTIONS)
        return ColumnHeading(words, "" if name_key(unit) in _NO_UNIT else unit, fields)

    text = _FOOTNOTE_MARK.sub("", " ".join(text.split()))
    words, unit = split_heading(text)
    if section == "stage" and unit and is_listed("gauge pressure", words):
        return heading("pressure", unit if unit.lower().endswith(("g", "g)", "gauge")) else f"{unit} gauge")
    whole = heading(words, unit or ("%" if "%" in words else ""))
    if unit and not has_unit(section, whole, unit) and (joined := heading(f"{words} {unit}", "")).fields:
        return joined  # as in "Diameter (inner)"
    if whole.fields:
        return whole
    for gap in _BEFORE_UNIT.finditer("" if unit else text):  # as in "Length, mm"
        rest = text[gap.end() :].strip()
        shorter = heading(text[: gap.start()], bare_unit(rest))
        if shorter.field == "count":  # "No. of bolts" counts pieces, but "No. of foils" does not
            if {"support", "aperture", "neck"} & {*kinds_called(rest)}:
                return heading("count", "")
        elif has_unit(section, shorter, shorter.unit):
            return shorter
    lists = (vocabulary.NAME_HEADINGS, vocabulary.SERIAL_HEADINGS, vocabulary.UNIT_HEADINGS, "type, kind")
    return whole._replace(is_known=any(is_listed(listed, words) for listed in lists) or heads_remarks(section, words))


def has_unit(section: str, heading: ColumnHeading, unit: str) -> bool:
    """Whether this is a unit of one of the heading's fields, on any kind of part."""
    return is_unit_of(section, heading.fields, unit)


@lru_cache(maxsize=4096)
def is_unit_of(section: str, fields: tuple[str, ...], unit: str) -> bool:
    """Whether this is a unit of one of these fields, on any kind of part."""
    if not re.match(r"\D|1/", unit):
        return False
    fields = tuple("length" if field in vocabulary.SIZE_WORDS else field for field in fields)
    if "hot" in fields or "cold" in fields:  # a stage may be given by its temperature
        section, fields = "stage", ("temperature",)
    return any(takes_unit(spec, unit) for field in fields for spec in specs_of(section, field))


def is_heat_unit(unit: str) -> bool:
    return is_unit_of("path", ("heat",), unit)


def is_length_unit(unit: str) -> bool:
    return is_unit_of("path", ("length",), unit)


def count_fields(section: str, row: Row) -> int:
    """Return how many different fields of a section the row's cells name."""
    headings = (read_heading(section, cell) for cell in row.values())
    return len({"name" if heading.may_name else heading.field for heading in headings} - {""})


def is_heading_row(section: str, row: Row) -> bool:
    """Whether the row names enough fields of this section and holds no values. Only paths may go without names."""
    if any(isinstance(cell, Number) for cell in row.values()):
        return False
    headings = [read_heading(section, cell) for cell in row.values()]
    needs_names = section != "design" and not {"kind", "cold"} <= {heading.field for heading in headings}
    if needs_names and not any(heading.may_name for heading in headings):
        return False
    if any(not heading.is_known and heading.words[:1].isdigit() for heading in headings):
        return False
    count = count_fields(section, row)
    is_enough = count >= _ENOUGH_FIELDS or 2 * sum(heading.is_known for heading in headings) > len(row)
    return is_enough and count >= max(1, *(count_fields(other, row) for other in PART_TYPES))


def is_transposed(section: str, rows: Mapping[int, Row]) -> bool:
    """Whether the fields run down the first column, with a column for each part."""
    if not rows:
        return False
    first_column = with_name_corner(section, next(iter(transposed(rows).values())), rows)
    down = count_fields(section, first_column)
    return is_heading_row(section, first_column) and all(count_fields(section, row) < down for row in rows.values())


def with_name_corner(section: str, first_column: Row, rows: Mapping[int, Row]) -> Row:
    """Return the first column of a transposed table, with "name" in its corner if that is blank or says "Parameter"."""
    if section == "design" or any(read_heading(section, cell).field == "name" for cell in first_column.values()):
        return first_column
    top = next((number for number, row in rows.items() if len(row) > 1 or number not in first_column), 0)
    corner = first_column.get(top, "field")
    is_free = isinstance(corner, str) and is_listed(vocabulary.CORNER_HEADINGS, corner)
    return dict(sorted({**first_column, top: "name"}.items())) if top and is_free else first_column


def units_in(row: Row) -> dict[int, str]:
    """Return the unit in each column of a row of units. Cells such as "-" or "pcs" give no unit."""
    units = {column: bare_unit(cell) for column, cell in row.items()}
    return {column: unit for column, unit in units.items() if name_key(unit) not in _NO_UNIT}


def is_units_row(section: str, row: Row, headings: Mapping[int, ColumnHeading]) -> bool:
    """Whether the row holds units for these headings, and nothing else. Not every unit has to be right."""
    if not is_all_text(row):
        return False
    units = units_in(row)
    with_unit = {column: headings[column] for column in units if column in headings}
    if any(heading.may_name and not heading.unit and heading.field in ("name", "") for heading in with_unit.values()):
        return False
    fitting = [has_unit(section, heading, units[column]) for column, heading in with_unit.items() if heading.fields]
    return 2 * sum(fitting) >= len(fitting) and (any(fitting) or not units)


def is_subheading_row(section: str, row: Row, upper: Row) -> bool:
    """Whether the row divides group headings of the row above, as OD, Wall and Length divide Dimensions."""
    subheadings = {column: cell for column, cell in row.items() if upper.get(column) != cell}
    if len(subheadings) < 2 or not is_all_text(subheadings):
        return False
    if any(read_heading(section, upper.get(column)).field == "name" for column in subheadings):
        return False
    completed = under_groups(section, subheadings, upper)
    return 2 * sum(bool(heading.fields) for heading in completed.values()) > len(subheadings)


def is_group_row(section: str, row: Row, lower: Row) -> bool:
    """Whether the row, which stands over a row of headings, gives them units or completes their words."""
    if not is_all_text(row) or is_heading_row(section, row):
        return False
    alone = {column: read_heading(section, cell) for column, cell in lower.items()}
    return is_units_row(section, row, alone) or (min(row) > min(lower) and under_groups(section, lower, row) != alone)


def under_groups(section: str, row: Row, upper: Row) -> dict[int, ColumnHeading]:
    """Return the row's headings, each completed by the group heading over it.

    A range does not show how far a merged cell reaches, so a group is taken to go on while it suits the headings.
    """
    headings, group = {}, ""
    for column, cell in row.items():
        group = str(upper[column]) if column in upper else group
        words, unit = _split_group(group)
        heading = alone = read_heading(section, cell)
        if words and group != cell and (joined := read_heading(section, f"{alone.words} {words}")).fields:
            heading = joined._replace(unit=alone.unit)
        if not heading.unit and has_unit(section, heading, unit):
            heading = heading._replace(unit=unit)
        is_repeated = column in upper and upper.get(column - 1) == upper[column]  # a file shows a merge in each cell
        if is_repeated or (heading == alone and not alone.unit and column not in upper):
            group = ""
        headings[column] = heading
    return headings


def _split_group(group: str) -> tuple[str, str]:
    """Split a group heading into its words and its unit, which may lack brackets, as in "Dimensions, mm"."""
    words, unit = split_heading(group)
    first_word, *rest = _BEFORE_UNIT.split(group, 1)
    if not unit and is_listed(vocabulary.GROUP_HEADINGS, first_word):
        return first_word, bare_unit(rest[0]) if rest else ""
    return words, unit
