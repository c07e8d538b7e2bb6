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
from cryosheet.design.synonyms import is_listed, mentions
from cryosheet.design.tables.blocks import HeadedBlock
from cryosheet.design.tables.cells import is_not_given, is_numeric, why_no_value
from cryosheet.design.tables.headings import ColumnHeading, has_unit, is_heat_unit, is_length_unit, read_heading
from cryosheet.design.tables.unit_notes import UnitNote, units_for
from cryosheet.errors import InputError, shown
from cryosheet.inputs.units import read_unit

_HOW_TO_IGNORE = 'To have a column passed over, head it "notes".'
_MEGA = re.compile(r"M[WA]\b")
_WHOLE_NUMBER = re.compile(r"\d{1,9}(\.0)?")
_ITEM_NUMBER = re.compile(r"[\d.\s]+\w{0,2}")  # 3, 1.2 or 4a
_LETTER_OF_A_UNIT = re.compile(r"[^\W\deE]")  # any letter but the e of 1e-3
_PIECES = ("pcs", "ea", "off", "each", "pc")
TIMES = re.compile(r"\s*[×*]\s*|(?<=[\d\s])[xX](?=[\d\s])")
"""The sign between the sizes in "OD × wall" or "20x1"."""


@dataclass
class ColumnRoles:
    """What the columns of a block hold, by column number. A column of remarks has no role."""

    fields: dict[int, ColumnHeading] = field(default_factory=dict)
    """The columns that each give one field of a part."""
    units: dict[int, int] = field(default_factory=dict)
    """For a column of values, the column that holds their units."""
    products: dict[int, list[ColumnHeading]] = field(default_factory=dict)
    """The columns that give several sizes in each cell, as under "OD × wall"."""
    switches: list[int] = field(default_factory=list)
    """The columns that say yes or no to each row, as under "Include"."""
    unread: dict[int, str] = field(default_factory=dict)
    """The heading of each filled column that names no field."""
    refused: set[int] = field(default_factory=set)
    """The columns for which an error was reported."""

    def column_of(self, name: str) -> int | None:
        return next((column for column, heading in self.fields.items() if heading.field == name), None)


class ColumnReader:
    """Gives each column of a block its role, and reports the columns that are wrong or doubtful.

    `serials` are the numbers of the rows in earlier blocks. This block's serial numbers are added to that list.
    """

    def __init__(self, block: HeadedBlock, serials: list[float], problems: Problems) -> None:
        self.block, self.section, self.serials, self.problems = block, block.section, serials, problems
        self.roles = ColumnRoles()
        self.cells = block.filled_columns()

    def read(self, notes: Collection[UnitNote]) -> ColumnRoles:
        """Return the roles. The surest columns come first, since the doubtful ones depend on which fields are taken."""
        if not self.block.body:
            return self.roles
        headings = dict(self.block.headings)
        if (name_column := self._name_column()) is not None:
            del headings[name_column]
            self.roles.fields[name_column] = ColumnHeading("name", fields=("name",))
        if self.section == "path":
            headings |= _source_and_sink(headings)
            if (kind_column := self._unmarked_kind_column(headings)) is not None:
                headings[kind_column] = read_heading("path", "kind")
        self._read_field_columns(headings)
        for column, heading in headings.items():
            if self._may_number_the_rows(heading):
                self._read_serial_column(column, heading)
        for column, cells in self.cells.items():
            if cells and column not in self.roles.fields:
                self._read_remaining_column(column, headings.get(column))
        self._apply_noted_units(notes)
        return self.roles

    def _has_column(self, field_name: str) -> bool:
        return self.roles.column_of(field_name) is not None

    def _typed_heading(self, column: int) -> Any:
        return self.block.table.rows[self.block.top].get(column)

    def _place(self, column: int) -> str:
        return self.block.table.place(self.block.top, column)

    def _add_finding(self, column: int, rule: str, reason: str, remedy: str, level: Level) -> None:
        self.problems.add_finding(self._place(column), rule, reason, remedy, level)

    def _refuse(self, column: int, text: str) -> None:
        self.problems.add_error(self._place(column), text)
        self.roles.refused.add(column)

    # Step 1: the columns of names and of kinds

    def _name_column(self) -> int | None:
        """Choose the column of names. Prefer the heading "name", then words to numbers, then the likelier heading."""
        possible = {c: heading for c, heading in self.block.headings.items() if heading.may_name and not heading.unit}
        for column, heading in possible.items():
            if name_key(heading.words) == "name":
                return column

        def rank(column: int) -> int:
            if possible[column].field == "name":  # a synonym of "name" beats a heading such as "Item"
                return -1
            return synonyms.position_in(vocabulary.NAME_HEADINGS, possible[column].words) or 0

        with_words = [column for column in possible if any(map(_is_words, self.cells[column]))]
        return min(with_words or possible, key=rank, default=None)

    def _unmarked_kind_column(self, headings: dict[int, ColumnHeading]) -> int | None:
        """If no heading names the kind, return the first spare column that holds nothing but kinds of path."""
        if any(heading.field == "kind" for heading in headings.values()):
            return None
        for column, heading in headings.items():
            is_spare, cells = heading.field in ("", "name"), self.cells[column]
            if is_spare and cells and self._count_kinds(column) == len(cells):
                return column
        return None

    def _count_kinds(self, column: int) -> int:
        """Return how many of the column's cells name a kind of path."""
        return sum(bool(synonyms.kinds_called(str(cell))) for cell in self.cells[column])

    # Step 2: the columns whose headings name a field

    def _read_field_columns(self, headings: dict[int, ColumnHeading]) -> None:
        """Add each heading's field. A second column of names or of kinds holds only remarks."""
        kind_columns = [column for column, heading in headings.items() if heading.field == "kind"]
        kind_column = max(kind_columns, key=self._count_kinds, default=None)
        for column, heading in headings.items():
            is_remark = heading.field == "name" or (heading.field == "kind" and column != kind_column)
            if heading.fields and not is_remark and not self._may_number_the_rows(heading):
                self._add_field(column, heading)

    def _add_field(self, column: int, heading: ColumnHeading) -> None:
        """Make this the column of the heading's field, unless the heading is in error."""
        earlier, typed = self.roles.column_of(heading.field), self._typed_heading(column)
        is_in_capitals = isinstance(typed, str) and typed.isupper() and len(heading.words) > 1
        unit = heading.unit if has_unit(self.section, heading, heading.unit) else ""  # "Material (tube)" has no unit
        if earlier and self._share_a_row(column, earlier):
            self._refuse(column, f"{heading.field} has a column already, at {self._place(earlier)}. {_HOW_TO_IGNORE}")
        elif is_in_capitals and _MEGA.match(heading.unit):
            remedy = f"Write m{heading.unit[1:]}, or for mega put the heading's words in small letters."
            self._refuse(column, f"{shown(typed)} is all in capitals, so M may be milli or mega. {remedy}")
        elif unit != heading.unit and self.cells[column] and (fault := self._unit_fault(heading)):
            self._refuse(column, f"{heading.field}: {fault}")
        else:
            self.roles.fields[column] = self._as_field(heading, unit)

    def _as_field(self, heading: ColumnHeading, unit: str) -> ColumnHeading:
        """Return the heading with this unit, and with its field's own name in place of a synonym."""
        return heading._replace(words=synonyms.field_name(self.section, heading.words), unit=unit)

    def _share_a_row(self, *columns: int) -> bool:
        """Whether any row has a value in all of these columns."""
        return any(all(c in row and not is_not_given(row[c]) for c in columns) for row in self.block.body_rows)

    def _unit_fault(self, heading: ColumnHeading) -> str:
        """Say why the heading's unit does not suit its field. Return an empty string for a field with no numbers."""
        try:
            for spec in synonyms.specs_of(self.section, heading.field):
                if number := item_number_spec(spec):
                    read_unit(heading.unit, number.kind)
        except InputError as error:
            return str(error)
        return f"{shown(heading.unit)} is no unit of length." if heading.field in vocabulary.SIZE_WORDS else ""

    # Step 3: the columns that may only number the rows. "ID" may also be a bore, and "No." may also be a count.

    def _may_number_the_rows(self, heading: ColumnHeading) -> bool:
        if heading.field != "inner_diameter":
            return is_listed(vocabulary.SERIAL_HEADINGS, heading.words)
        if name_key(heading.words) != "id" or heading.unit:
            return False
        all_headings = list(self.block.headings.values())
        has_tubes = any(other.field in ("outer_diameter", "wall") for other in all_headings)
        return heading is all_headings[0] or not has_tubes

    def _read_serial_column(self, column: int, heading: ColumnHeading) -> None:
        """Read such a column as a field if its cells and its position suit the field. Otherwise it gets no role."""
        cells = self.cells[column]
        numbers = [float(cell) for cell in cells if _WHOLE_NUMBER.fullmatch(str(cell))]
        if not numbers:
            return
        if heading.field == "inner_diameter" and not self._is_left_of_names(column):
            self._add_field(column, heading)
        elif heading.field == "count" and len(numbers) == len(cells) and not self._has_column("count"):
            self._read_counts_or_serials(column, heading, numbers)

    def _is_left_of_names(self, column: int) -> bool:
        return column < (self.roles.column_of("name") or 0)

    def _read_counts_or_serials(self, column: int, heading: ColumnHeading, numbers: list[float]) -> None:
        """Take whole numbers as serial numbers if they run 1, 2, 3, and otherwise as counts. Report any doubt."""
        is_spelt_out, is_left_of_names = name_key(heading.words) == "number", self._is_left_of_names(column)
        if is_spelt_out and not is_left_of_names:  # plainly a count
            self._add_field(column, heading)
            return
        first_numbers = ", ".join(f"{number:g}" for number in numbers[:4]) + (", …" if len(numbers) > 4 else "")
        holds = f"{shown(heading.words)} holds {first_numbers}"
        steps = [after - before for before, after in pairwise(numbers)]
        next_serial = self.serials[-1] + 1 if self.serials else 1
        if numbers[0] in (1, next_serial) and all(step == 1 for step in steps):
            self.serials += numbers
            is_plainly_serial = is_left_of_names and not is_spelt_out
            if numbers != [1] and not is_plainly_serial:
                reason = f"{holds}, which are taken as serial numbers, so each row counts once."
                remedy = 'If they are counts, head it "count".'
                self._add_finding(column, "serial or count", reason, remedy, Level.LIKELY_FAULT)
        else:
            self._add_field(column, heading)
            may_be_serials_with_gaps = is_left_of_names and all(step > 0 for step in steps)
            level = Level.LIKELY_FAULT if may_be_serials_with_gaps else Level.NOTE
            reason, remedy = f"{holds}, which are read as counts.", 'If they are serial numbers, head it "item no.".'
            self._add_finding(column, "serial or count", reason, remedy, level)

    # Step 4: the filled columns that give no field so far

    def _read_remaining_column(self, column: int, heading: ColumnHeading | None) -> None:
        """Take the column as units, switches or products. Report it, unless its heading marks it as remarks."""
        may_hold_units = heading is None or is_listed(vocabulary.UNIT_HEADINGS, heading.words)
        if may_hold_units and (values := self._column_with_these_units(column, is_headed=heading is not None)):
            self.roles.units[values] = column
            return
        if column in self.roles.refused:
            return
        typed = self._typed_heading(column)
        if heading is None:
            self._report_unheaded(column)
        elif not isinstance(typed, str | int | float | None):
            self._refuse(column, f"this heading {why_no_value(typed)} Type the name of the column's field.")
        elif may_hold_units:
            if any(name_key(str(cell)) not in _PIECES for cell in self.cells[column]):
                self._refuse(column, "these units belong to no one column. Put each unit in its column's heading.")
        elif is_listed(vocabulary.SWITCH_HEADINGS, heading.words):
            self.roles.switches.append(column)
        elif len(factors := self._factors(heading)) > 1:
            self.roles.products[column] = factors
        elif not heading.is_known:
            self._read_unknown(column, heading.words or str(typed), heading.unit)

    def _column_with_these_units(self, column: int, is_headed: bool) -> int | None:
        """Return the column of values whose units this column holds.

        That is the column on its left. Under the heading "Unit", it may also be the only column that the units fit.
        """
        texts = [cell.strip() for cell in self.cells[column] if isinstance(cell, str)]
        fitting = [
            other
            for other, heading in self.roles.fields.items()
            if any(has_unit(self.section, heading, text) for text in texts)
        ]
        if column - 1 in fitting:
            return column - 1
        if is_headed and len(fitting) == 1 and fitting[0] not in self.roles.units:
            return fitting[0]
        return None

    def _factors(self, heading: ColumnHeading) -> list[ColumnHeading]:
        """Split a heading such as "OD × wall [mm]", if each of its factors is a field with no column of its own."""
        factors = [read_heading(self.section, words) for words in TIMES.split(heading.words)]
        if any(not factor.fields or self._has_column(factor.field) for factor in factors):
            return []
        return [self._as_field(factor, factor.unit or heading.unit) for factor in factors]

    def _report_unheaded(self, column: int) -> None:
        """Report cells with no heading. Numbers are an error, unless they stand in the margin left of the table."""
        table, cells = self.block.table, self.cells[column]
        first_row = next(number for number in self.block.body if table.rows[number].get(column) is cells[0])
        place, what = table.place(first_row, column), f"{shown(cells[0])} has no heading over it"
        if any(map(is_numeric, cells)) and column > min(self.block.headings):
            self.problems.add_error(place, f"{what}. Head its column with a field. {_HOW_TO_IGNORE}")
            self.roles.refused.add(column)
        else:
            reason = f"{what}, and is not read."
            self.problems.add_finding(place, "column not read", reason, _HOW_TO_IGNORE, Level.ADVICE)

    def _read_unknown(self, column: int, words: str, unit: str) -> None:
        """Read a heading that is misspelt or is the only heat, as "Total heat" may be. Report any other heading."""
        all_fields = sorted(set(synonyms.known_fields(self.section).values()))
        if (meant := synonyms.corrected(words, all_fields)) and not self._has_column(meant):
            caution = misspelling(words, meant)
            self._add_finding(column, caution.rule, caution.reason, caution.remedy, caution.level)
            self._add_field(column, read_heading(self.section, meant)._replace(unit=unit))
            return
        mentioned = dict.fromkeys(synonyms.fields_mentioned(self.section, words))
        lacking = [name for name in mentioned if not self._has_column(name)]
        is_total = mentions(vocabulary.TOTAL_WORDS, words)
        if is_total and lacking == ["heat"] and not self._has_column("count"):
            self._add_field(column, read_heading(self.section, "heat")._replace(unit=unit))
            return
        has_numbers = any(map(is_numeric, self.cells[column]))
        what = f"{shown(words)} is not a field of a {self.section}"
        hint = f"Did you mean {' or '.join(lacking)}?" if lacking else suggestion(words, all_fields)
        if lacking and has_numbers:
            self._refuse(column, f"{what}. {hint} {_HOW_TO_IGNORE}")
            return
        if is_total and mentioned:  # the column only works out a total from other columns
            level = Level.NOTE
        elif has_numbers and not mentions("mass, weight", words):
            level = Level.MISSING_HEAT if is_heat_unit(unit) else Level.LIKELY_FAULT
        else:
            level = Level.ADVICE
        remedy = 'Head it with a field, or with "notes" if it does not matter.'
        if hint.startswith("Did you mean"):
            remedy = f"{hint} {remedy}"
        self._add_finding(column, "column not read", f"{what}, so its column is not read.", remedy, level)
        self.roles.unread[column] = words

    # Step 5: the units that are given outside the table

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
    sources = [column for column, heading in headings.items() if is_listed("source, heat source", heading.words)]
    sinks = [column for column, heading in headings.items() if is_listed("sink, heat sink", heading.words)]
    if len(sources) != 1 or len(sinks) != 1:
        return {}
    ends = {sources[0]: "hot", sinks[0]: "cold"}
    if any(heading.field in ("hot", "cold") for column, heading in headings.items() if column not in ends):
        return {}
    return {column: read_heading("path", end)._replace(unit=headings[column].unit) for column, end in ends.items()}


def _is_words(cell: Any) -> bool:
    return isinstance(cell, str) and not _ITEM_NUMBER.fullmatch(cell)


def _is_bare_number(cell: Any) -> bool:
    """Whether the cell holds a number, or a range such as "1 to 2", with no unit."""
    return is_numeric(cell) and not _LETTER_OF_A_UNIT.search(str(cell).replace(" to ", " "))
