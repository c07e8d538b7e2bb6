"""What each column of a block holds, judged by its heading and, where that is not enough, by its cells."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from cryosheet.core.cautions import Level
from cryosheet.core.names import name_key, suggestion
from cryosheet.design import synonyms, vocabulary
from cryosheet.design.interpreting import item_number_spec, misspelling
from cryosheet.design.problems import Problems
from cryosheet.design.synonyms import field_name, is_listed, mentions
from cryosheet.design.tables.blocks import HeadedBlock
from cryosheet.design.tables.cells import is_not_given, is_numeric, why_no_value
from cryosheet.design.tables.headings import ColumnHeading, has_unit, is_heat_unit, is_length_unit, read_heading
from cryosheet.design.tables.unit_notes import UnitNote, units_for
from cryosheet.errors import InputError, shown
from cryosheet.inputs.units import read_unit

_MEGA = re.compile(r"M[WA]\b")
_HOW_TO_IGNORE = 'To have a column passed over, head it "notes".'
TIMES = re.compile(r"\s*[×*]\s*|(?<=[\d\s])[xX](?=[\d\s])")
"""The sign between the sizes in "OD × wall" or "20x1"."""


@dataclass
class ColumnRoles:
    """What the columns of a block hold, by column number. A column of remarks has no role.

    `units` maps a column of values to its column of units. `unread` has the heading of each filled column that names
    no field. `refused` are the columns whose heading is in error. `products` hold several sizes, as under "OD × wall".
    `switches` say yes or no to each row.
    """

    fields: dict[int, ColumnHeading] = field(default_factory=dict)
    units: dict[int, int] = field(default_factory=dict)
    unread: dict[int, str] = field(default_factory=dict)
    refused: set[int] = field(default_factory=set)
    products: dict[int, list[ColumnHeading]] = field(default_factory=dict)
    switches: list[int] = field(default_factory=list)

    def column_of(self, name: str) -> int | None:
        return next((column for column, heading in self.fields.items() if heading.field == name), None)


class ColumnReader:
    """Decides what each column of a block holds. It adds the block's serial numbers to those of earlier blocks."""

    def __init__(self, block: HeadedBlock, serials: list[float], problems: Problems) -> None:
        self.block, self.section, self.serials, self.problems = block, block.section, serials, problems
        self.roles = ColumnRoles()
        self.cells = block.filled_columns()

    def read(self, notes: Collection[UnitNote]) -> ColumnRoles:
        if not self.block.body:
            return self.roles
        headings = dict(self.block.headings)
        if (name_column := self._name_column()) is not None:
            del headings[name_column]
            self.roles.fields[name_column] = ColumnHeading("name", fields=("name",))
        if self.section == "path":
            headings |= _source_and_sink(headings)
            headings |= self._unmarked_kind_column(headings)
        kind_columns = [column for column, heading in headings.items() if heading.field == "kind"]
        kind_column = max(kind_columns, key=self._count_kinds, default=None)
        serial_columns = [column for column, heading in headings.items() if self._may_be_serial(heading)]
        for column, heading in headings.items():
            is_remark = heading.field == "name" or (heading.field == "kind" and column != kind_column)
            if heading.fields and column not in serial_columns and not is_remark:
                self._add_field(column, heading)
        for column in serial_columns:
            self._read_serial_column(column, headings[column])
        for column in self.cells:
            if column not in self.roles.fields and self.cells[column] and not self._take_as_units(column):
                self._read_other(column, headings.get(column))
        self._apply_noted_units(notes)
        return self.roles

    def _place(self, column: int) -> str:
        return self.block.table.place(self.block.top, column)

    def _add_finding(self, column: int, rule: str, reason: str, remedy: str, level: Level) -> None:
        self.problems.add_finding(self._place(column), rule, reason, remedy, level)

    def _refuse(self, column: int, text: str) -> None:
        self.problems.add_error(self._place(column), text)
        self.roles.refused.add(column)

    def _name_column(self) -> int | None:
        """Prefer the heading "name", then a column of words to one of numbers, and then the likelier heading."""

        def rank(column: int) -> tuple[bool, int]:
            heading, cells = self.block.headings[column], self.cells[column]
            if name_key(heading.words) == "name":
                return False, -2
            is_text = any(isinstance(cell, str) and not re.fullmatch(r"[\d.\s]+\w{0,2}", cell) for cell in cells)
            position = -1 if heading.field == "name" else synonyms.position_in(vocabulary.NAME_HEADINGS, heading.words)
            return not is_text, position or 0

        possible = [column for column, heading in self.block.headings.items() if heading.may_name and not heading.unit]
        return min(possible, key=rank, default=None)

    def _unmarked_kind_column(self, headings: dict[int, ColumnHeading]) -> dict[int, ColumnHeading]:
        """Where no heading names the kind, return that heading for the first spare column that holds only kinds."""
        if all(heading.field != "kind" for heading in headings.values()):
            for column, heading in headings.items():
                if heading.field in ("", "name") and 0 < self._count_kinds(column) == len(self.cells[column]):
                    return {column: read_heading("path", "kind")}
        return {}

    def _count_kinds(self, column: int) -> int:
        return sum(bool(synonyms.kinds_called(str(cell))) for cell in self.cells[column])

    def _may_be_serial(self, heading: ColumnHeading) -> bool:
        if heading.field == "inner_diameter":  # ID is a bore only in a table of tubes
            has_tubes = any(other.field in ("outer_diameter", "wall") for other in self.block.headings.values())
            is_first = heading is next(iter(self.block.headings.values()))
            return name_key(heading.words) == "id" and not heading.unit and (is_first or not has_tubes)
        return is_listed(vocabulary.SERIAL_HEADINGS, heading.words)

    def _read_serial_column(self, column: int, heading: ColumnHeading) -> None:
        """Read a column such as "ID" or "No.", which may only number the rows, as a field where its cells say so."""
        numbers = [float(cell) for cell in self.cells[column] if re.fullmatch(r"\d{1,9}(\.0)?", str(cell))]
        is_before_names = column < (self.roles.column_of("name") or 0)
        if heading.field == "inner_diameter" and numbers and not is_before_names:
            self._add_field(column, heading)
        if heading.field != "count" or self.roles.column_of("count") or not 0 < len(numbers) == len(self.cells[column]):
            return
        steps = {after - before for before, after in pairwise(numbers)}
        counts_up = steps <= {1} and numbers[0] in (1, self.serials[-1] + 1 if self.serials else 1)
        is_spelt_out = name_key(heading.words) == "number"
        is_plainly_count, is_plainly_serial = is_spelt_out and not is_before_names, is_before_names and not is_spelt_out
        first_numbers = ", ".join(f"{number:g}" for number in numbers[:4]) + (", …" if len(numbers) > 4 else "")
        holds = f"{shown(heading.words)} holds {first_numbers}"
        if is_plainly_count:
            self._add_field(column, heading)
        elif counts_up:
            self.serials += numbers
            if numbers != [1] and not is_plainly_serial:
                reason = f"{holds}, which are taken as serial numbers, so each row counts once."
                remedy = 'If they are counts, head it "count".'
                self._add_finding(column, "serial or count", reason, remedy, Level.LIKELY_FAULT)
        else:
            self._add_field(column, heading)
            level = Level.LIKELY_FAULT if is_before_names and all(step > 0 for step in steps) else Level.NOTE
            reason, remedy = f"{holds}, which are read as counts.", 'If they are serial numbers, head it "item no.".'
            self._add_finding(column, "serial or count", reason, remedy, level)

    def _add_field(self, column: int, heading: ColumnHeading) -> None:
        """Make this the column of the heading's field, unless the heading is in error."""
        earlier = self.roles.column_of(heading.field)
        typed = self.block.table.rows[self.block.top].get(column, "")
        unit = heading.unit if has_unit(self.section, heading, heading.unit) else ""  # "Material (tube)" has no unit
        if earlier and self._share_a_row(column, earlier):
            self._refuse(column, f"{heading.field} has a column already, at {self._place(earlier)}. {_HOW_TO_IGNORE}")
        elif str(typed).isupper() and len(heading.words) > 1 and _MEGA.match(heading.unit):
            remedy = f"Write m{heading.unit[1:]}, or for mega put the heading's words in small letters."
            self._refuse(column, f"{shown(typed)} is all in capitals, so M may be milli or mega. {remedy}")
        elif unit != heading.unit and self.cells[column] and (fault := self._unit_fault(heading)):
            self._refuse(column, f"{heading.field}: {fault}")
        else:
            self.roles.fields[column] = heading._replace(words=field_name(self.section, heading.words), unit=unit)

    def _share_a_row(self, *columns: int) -> bool:
        return any(all(c in row and not is_not_given(row[c]) for c in columns) for row in self.block.body_rows)

    def _unit_fault(self, heading: ColumnHeading) -> str:
        """Say why the heading's unit does not suit its field. Return an empty string for a field with no numbers."""
        try:
            for number in filter(None, map(item_number_spec, synonyms.specs_of(self.section, heading.field))):
                read_unit(heading.unit, number.kind)
        except InputError as error:
            return str(error)
        return f"{shown(heading.unit)} is no unit of length." if heading.field in vocabulary.SIZE_WORDS else ""

    def _take_as_units(self, column: int) -> bool:
        """Take a column as the units of the values on its left, or under "Unit" of the only values that they fit."""
        heading, units = self.block.headings.get(column), self.roles.units
        if heading and not is_listed(vocabulary.UNIT_HEADINGS, heading.words):
            return False
        texts = [cell.strip() for cell in self.cells[column] if isinstance(cell, str)]
        fitting = [c for c, other in self.roles.fields.items() if any(has_unit(self.section, other, t) for t in texts)]
        if column - 1 in fitting:
            units[column - 1] = column
        elif heading and len(fitting) == 1 and fitting[0] not in units:
            units[fitting[0]] = column
        return column in units.values()

    def _read_other(self, column: int, heading: ColumnHeading | None) -> None:
        """Give a role to a filled column whose heading names no field, or report the column."""
        typed = self.block.table.rows[self.block.top].get(column)
        if column in self.roles.refused:
            return
        if heading is None:
            self._report_unheaded(column)
        elif not isinstance(typed, str | int | float | None):
            self._refuse(column, f"this heading {why_no_value(typed)} Type the name of the column's field.")
        elif is_listed(vocabulary.UNIT_HEADINGS, heading.words):
            if any(name_key(str(cell)) not in ("pcs", "ea", "off", "each", "pc") for cell in self.cells[column]):
                self._refuse(column, "these units belong to no one column. Put each unit in its column's heading.")
        elif is_listed(vocabulary.SWITCH_HEADINGS, heading.words):
            self.roles.switches.append(column)
        elif len(factors := self._factors(heading)) > 1:
            self.roles.products[column] = factors
        elif not heading.is_known:
            self._read_unknown(column, heading.words or str(typed), heading.unit)

    def _factors(self, heading: ColumnHeading) -> list[ColumnHeading]:
        """Split a heading such as "OD × wall [mm]", if each of its factors is a field with no column of its own."""
        factors = [read_heading(self.section, words) for words in TIMES.split(heading.words)]
        if not all(factor.fields and self.roles.column_of(factor.field) is None for factor in factors):
            return []
        return [f._replace(words=field_name(self.section, f.words), unit=f.unit or heading.unit) for f in factors]

    def _report_unheaded(self, column: int) -> None:
        table, cells = self.block.table, self.cells[column]
        number = next(number for number in self.block.body if table.rows[number].get(column) is cells[0])
        place, what = table.place(number, column), f"{shown(cells[0])} has no heading over it"
        if any(map(is_numeric, cells)) and column > min(self.block.headings):
            self.problems.add_error(place, f"{what}. Head its column with a field. {_HOW_TO_IGNORE}")
            self.roles.refused.add(column)
        else:
            reason = f"{what}, and is not read."
            self.problems.add_finding(place, "column not read", reason, _HOW_TO_IGNORE, Level.ADVICE)

    def _read_unknown(self, column: int, words: str, unit: str) -> None:
        """Read a heading that is misspelt or is the only heat, as "Total heat" may be. Report any other heading."""
        fields = sorted(set(synonyms.known_fields(self.section).values()))
        mentioned = synonyms.fields_mentioned(self.section, words)
        lacking = list(dict.fromkeys(name for name in mentioned if self.roles.column_of(name) is None))
        is_total, has_numbers = mentions(vocabulary.TOTAL_WORDS, words), any(map(is_numeric, self.cells[column]))
        what = f"{shown(words)} is not a field of a {self.section}"
        hint = f"Did you mean {' or '.join(lacking)}?" if lacking else suggestion(words, fields)
        if (meant := synonyms.corrected(words, fields)) and self.roles.column_of(meant) is None:
            caution = misspelling(words, meant)
            self._add_finding(column, caution.rule, caution.reason, caution.remedy, caution.level)
            self._add_field(column, read_heading(self.section, meant)._replace(unit=unit))
        elif is_total and lacking == ["heat"] and self.roles.column_of("count") is None:
            self._add_field(column, read_heading(self.section, "heat")._replace(unit=unit))
        elif lacking and has_numbers:
            self._refuse(column, f"{what}. {hint} {_HOW_TO_IGNORE}")
        else:
            self.roles.unread[column] = words
            if is_total and mentioned:
                level = Level.NOTE
            elif has_numbers and not mentions("mass, weight", words):
                level = Level.MISSING_HEAT if is_heat_unit(unit) else Level.LIKELY_FAULT
            else:
                level = Level.ADVICE
            remedy = 'Head it with a field, or with "notes" if it does not matter.'
            remedy = f"{hint} {remedy}" if hint.startswith("Did you mean") else remedy
            self._add_finding(column, "column not read", f"{what}, so its column is not read.", remedy, level)

    def _apply_noted_units(self, notes: Collection[UnitNote]) -> None:
        """Give the units of a title or a note to the columns of bare numbers."""
        for column, heading in list(self.roles.fields.items()):
            units = units_for(self.section, heading, notes)
            if not units or column in self.roles.units or not any(map(_is_bare_number, self.cells[column])):
                continue
            if len(units) > 1:
                both = " and ".join(units[:2])
                self._refuse(column, f"{heading.field}: the notes give both {both}. Put its unit in this heading.")
                del self.roles.fields[column]
            else:
                self.roles.fields[column] = heading._replace(unit=units[0])
                reason = f"{heading.field} is read in {units[0]}, as a note or title says."
                level = Level.NOTE if is_length_unit(units[0]) else Level.ADVICE  # drawings give one unit for all sizes
                remedy = "If that is not meant, put its unit in the heading."
                self._add_finding(column, "noted unit", reason, remedy, level)


def _source_and_sink(headings: dict[int, ColumnHeading]) -> dict[int, ColumnHeading]:
    """Read "Source" beside "Sink" as the two ends. Alone, a source is a reference and a heat sink is an intercept."""
    ends = {
        column: read_heading("path", end)._replace(unit=heading.unit)
        for end, words in (("hot", "source, heat source"), ("cold", "sink, heat sink"))
        for column, heading in headings.items()
        if is_listed(words, heading.words)
    }
    others = {heading.field for column, heading in headings.items() if column not in ends}
    return ends if len({heading.field for heading in ends.values()} - others) == len(ends) == 2 else {}


def _is_bare_number(cell: Any) -> bool:
    return is_numeric(cell) and not re.search(r"[^\W\deE]", str(cell).replace(" to ", " "))
