"""The rows of a block: which are parts, and which are labels, totals or old values."""

import math
from numbers import Number

from cryosheet.core.cautions import Level
from cryosheet.core.names import name_key
from cryosheet.design.addresses import comparable_name
from cryosheet.design.problems import Problems
from cryosheet.design.synonyms import kinds_called, kinds_mentioned, mentions
from cryosheet.design.tables.blocks import HeadedBlock
from cryosheet.design.tables.cells import is_not_given, is_numeric
from cryosheet.design.tables.columns import ColumnRoles
from cryosheet.design.tables.headings import is_heat_unit
from cryosheet.design.tables.part_row import PartRow, read_cells
from cryosheet.design.tables.row_checks import check_count, check_in_use, check_units
from cryosheet.design.tables.unit_notes import units_noted
from cryosheet.design.vocabulary import RETIRED_WORDS, TOTAL_WORDS
from cryosheet.errors import shown
from cryosheet.inputs.headings import split_heading

_YES = ("yes", "y", "true", "on", "x", "1", "1.0", "✓")
_NO = ("no", "n", "false", "off", "0", "0.0")


class RowReader:
    """Reads the blocks of one table in order, since a label also covers the block that follows it."""

    def __init__(self, problems: Problems) -> None:
        self.problems = problems
        self.label = ""
        self.parts: list[PartRow] = []
        self._ends_by_name: dict[str, set[str]] = {}

    @property
    def _is_under_old_label(self) -> bool:
        """Whether the current label, such as "Old values", says that the rows under it do not count."""
        return mentions(RETIRED_WORDS, self.label)

    def read(self, block: HeadedBlock, roles: ColumnRoles) -> None:
        """Add the block's parts to `parts`."""
        if block.section != "path" or not self._is_under_old_label:
            self.label = ""
        for number in block.above:
            self._read_row_above(block, number)
        last: PartRow | None = None
        for number in block.body:
            row = PartRow(block, roles, number)
            read_cells(row, last, self.label)
            if self._continue_earlier_part(row) or self._take_as_label(row) or self._take_as_total(row):
                continue
            if not row.fields or self._leave_out_if_unused(row):
                continue
            check_in_use(row, self.label, self.problems)
            if row.section == "path":
                self._take_from_label(row)
                self._complete_name(row)
            check_units(row, self.problems)
            check_count(row, self.problems)
            self.parts.append(row)
            last = row

    def _add_not_counted(self, row: PartRow, reason: str, remedy: str, level: Level = Level.LIKELY_FAULT) -> None:
        self.problems.add_finding(row.place(), "not counted", reason, remedy, level)

    def _read_row_above(self, block: HeadedBlock, number: int) -> None:
        cells = block.table.rows[number]
        place, first = block.table.place(number, min(cells)), cells[min(cells)]
        if len(cells) == 1 and isinstance(first, str):
            if self.parts or kinds_called(first):  # the title of a whole table may say anything
                self.label = first
        elif len(cells) > 2 and any(isinstance(cell, Number) for cell in cells.values()):
            reason = f"{shown(first)} stands above the headings, so its row is not read."
            self.problems.add_finding(place, "not counted", reason, "If it is a part, move it under the headings.")

    def _continue_earlier_part(self, row: PartRow) -> bool:
        """Add the row to a part of the same name in an earlier block, if the two have no other column in common."""
        if row.roles.column_of("cold") or "name" not in row.fields or self._is_under_old_label:
            return False
        earlier = (part for part in self.parts if part.block is not row.block and part.section == row.section)
        part = next(
            (p for p in earlier if comparable_name(p.fields.get("name")) == comparable_name(row.fields["name"])), None
        )
        fields = {heading.field for heading in row.roles.fields.values()} - {"name"}
        if part is None or part.continued.keys() & row.fields or any(map(part.roles.column_of, fields)):
            return False
        if self._leave_out_if_unused(row):
            self.parts.remove(part)
        further = {word: value for word, value in row.fields.items() if word != "name"}
        part.fields |= further
        part.unreadable |= row.unreadable
        part.continued |= dict.fromkeys(further, row)
        check_units(row, self.problems)
        return True

    def _take_as_label(self, row: PartRow) -> bool:
        """Take a row of words alone as a label. A stage may be just a name, so among stages it must look like one."""
        given = [cell for cell in row.cells.values() if not is_not_given(cell)]
        texts = [cell for cell in given if isinstance(cell, str)]
        if not texts or row.section == "design" or mentions(TOTAL_WORDS, texts[0]):
            return False
        text = texts[0]
        if len(given) == 1 and units_noted(text) and (row.section == "path" or " in " in text):
            return True
        if row.section != "path":
            is_marked = mentions(RETIRED_WORDS, text) and mentions("value, data, row, stage, design", text)
            if len(given) > 1 or not (is_marked or "name" not in row.fields or text.endswith(":")):
                return False
        elif len(given) > 1 and not row.fields.keys() <= {"name"} and not _is_signature(row):
            return False
        self.label = text
        if not self._is_under_old_label:
            reason = f"{shown(text)} stands alone in its row, so it is taken as a label and is not counted."
            level = Level.ADVICE if row.number == row.block.body[-1] or len(given) > 1 else Level.NOTE
            self._add_not_counted(row, reason, "If it is a part, fill in its row.", level)
        return True

    def _take_as_total(self, row: PartRow) -> bool:
        """Whether the row is a total, by its words or its heat. A row with a kind of path always counts."""
        last_word_column = max(row.column_of("name") or 0, row.column_of("kind") or 0, row.column_of("cold") or 0)
        texts = [cell for column, cell in row.cells.items() if isinstance(cell, str) and column <= last_word_column]
        text = next((cell for cell in texts if mentions(TOTAL_WORDS, cell)), None)
        if text is None and row.cell_of("heat") is not None and not texts and self._adds_up(row):
            reason = "this row has no name and adds up the rows above, so it is taken as a total and is not counted."
            self._add_not_counted(row, reason, "If it is a path, name it.", Level.NOTE)
            return True
        if text is None or row.section == "design":
            return False
        if row.section != "path" and (text not in (row.cell_of("name"), texts[0]) or _has_fluid_or_state(row)):
            return False
        if kinds_called(str(row.cell_of("kind"))):
            if text == row.cell_of("name") and self._adds_up(row):
                reason = f"{shown(text)} looks like a total of the rows above, but it has a kind, so it is counted too."
                self.problems.add_finding(row.place(), "total counted", reason, "If it is a total, clear its kind.")
            return False
        is_doubtful = row.cell_of("cold") not in (None, text) and not self._adds_up(row)
        reason = f"{shown(text)} is taken as a row of totals, and is not counted."
        remedy = f"If it is a {row.section}, give it another name."
        self._add_not_counted(row, reason, remedy, Level.LIKELY_FAULT if is_doubtful else Level.NOTE)
        return True

    def _adds_up(self, total: PartRow) -> bool:
        """Whether the row's heat is the sum of the rows just above it, or of all those into the same stage."""
        heat = total.cell_of("heat")
        if not isinstance(heat, int | float):
            return False
        same_stage = [row for row in self.parts if row.cell_of("cold") == total.cell_of("cold")]
        for rows in (self.parts, same_stage):
            per_piece = all_pieces = 0.0
            for row in reversed(rows):
                row_heat = _number_in(row, "heat", 0)
                per_piece += row_heat
                all_pieces += row_heat * _number_in(row, "count", 1)
                if any(math.isclose(heat, added, rel_tol=0.01) for added in (per_piece, all_pieces)):
                    return True
        return False

    def _leave_out_if_unused(self, row: PartRow) -> bool:
        """Whether to leave the row out: it is under a label such as "Old values", or says no under "Include".

        A path that says no is kept, with a count of 0.
        """
        if self._is_under_old_label:
            reason = f"{row.shown_name} stands under the label {shown(self.label)}, so it is not counted."
            self._add_not_counted(row, reason, "To count it, move it above that label.")
            return True
        for switch in (row.cells[column] for column in row.roles.switches if column in row.cells):
            if name_key(str(switch)) in _NO:
                reason = f"{row.shown_name} is marked {shown(switch)}, so it is not counted."
                self._add_not_counted(row, reason, "To count it, mark it yes.")
                row.fields["count"], row.is_switched_off = 0, True
                return row.section != "path"
            if name_key(str(switch)) not in _YES:
                reason = f"{row.shown_name} is marked {shown(switch)}, which is neither yes nor no, and still counts."
                self.problems.add_finding(row.place(), "doubtful row", reason, "Mark it yes or no.")
        return False

    def _take_from_label(self, row: PartRow) -> None:
        """Take a path's kind from the label over it; or else its cold stage, if no column gives that."""
        words, unit = split_heading(self.label)
        label = words if is_heat_unit(unit) or kinds_called(words) else self.label
        if kinds_called(label):
            if row.cell_of("kind") is None:
                row.fields["kind"] = label
        elif label and row.roles.column_of("cold") is None:
            row.fields["cold"] = label.rstrip(":")
        elif row.roles.column_of("kind") and row.cell_of("kind") is None and row.cell_of("heat") is not None:
            reason = f"{row.shown_name} has a heat but no kind, and is counted as a load."
            self.problems.add_finding(row.place(), "doubtful row", reason, "Give it a kind, or name it as a total.")

    def _complete_name(self, row: PartRow) -> None:
        """Name a path by its ends where no column names it, or where a path between other stages has its name."""
        ends = " to ".join(str(end) for end in (row.cell_of("hot"), row.cell_of("cold") or self.label) if end)
        if row.roles.column_of("name") is None:
            name = f"{row.fields.get('kind', 'path')} {ends}"
            row.fields["name"] = f"{name} {row.number}" if comparable_name(name) in self._ends_by_name else name
        if "name" in row.fields:
            known = self._ends_by_name.setdefault(comparable_name(row.fields["name"]), set())
            if known and comparable_name(ends) not in known:
                row.fields["name"] = f"{row.fields['name']} ({ends})"
            known.add(comparable_name(ends))


def _number_in(row: PartRow, field: str, default: float) -> float:
    cell = row.cell_of(field)
    return cell if isinstance(cell, int | float) else default


def _is_signature(row: PartRow) -> bool:
    """Whether two cells such as "Checked by" and "AB" happen to lie under the name and the kind."""
    return len(row.cells) == 2 and "kind" in row.fields and not kinds_mentioned(str(row.fields["kind"]))


def _has_fluid_or_state(row: PartRow) -> bool:
    return any(is_numeric(row.cell_of(name)) for name in ("temperature", "pressure")) or bool(row.cell_of("fluid"))
