"""Findings on a row that is counted, but perhaps not as its author meant."""

import math
import re

from cryosheet.design import vocabulary
from cryosheet.design.parts.paths import PATH_TYPES
from cryosheet.design.problems import Problems
from cryosheet.design.synonyms import is_listed, kinds_called, mentions, words_of
from cryosheet.design.tables.headings import ColumnHeading, has_unit
from cryosheet.design.tables.part_row import PartRow
from cryosheet.errors import InputError, shown
from cryosheet.inputs.millimetres import unlikely_from
from cryosheet.inputs.units.grammar import possible_units
from cryosheet.inputs.units.vocabulary import ONE

# Under a heading in per cent, a bare number up to these limits is probably a cell with a percent format.
_LIKELY_A_FRACTION = {"%": 1.0, "%/day": 0.03}
_FACTORS, _LIKELY_A_FACTOR = ("degradation", "scatter"), 20.0
_FROM_2_TO_999 = r"[2-9]|[1-9]\d{1,2}"
_TIMES_OR_PIECES = r"[x×](?! ?[\d.])|off|pcs|pieces"  # but not the x of a size such as "20 x 1"
_COUNT_FIRST = rf"(?:^|[(,;] ?)(?P<first>{_FROM_2_TO_999}) ?(?:{_TIMES_OR_PIECES})(?!\w)"  # "4 x leg", "legs, 4 off"
_NOT_AFTER_A_SIZE = r"(?:^|[^\d ] |\()(?<!mm )"
_COUNT_LAST = rf"{_NOT_AFTER_A_SIZE}(?:[x×]|qty:?) ?(?P<last>{_FROM_2_TO_999})\)?$"  # "legs x4", "legs (qty 4)"
_COUNT_IN_WORDS = re.compile(f"{_COUNT_FIRST}|{_COUNT_LAST}", re.IGNORECASE)
_UNUSED_NAME = re.compile(r"^(?:#|//)\s*[^\W\d]|^old\b|\((.*)\)$|[,_-] ?(old)$", re.IGNORECASE)
_LONGEST_TEXT = 300


def check_units(row: PartRow, problems: Problems) -> None:
    """Report bare numbers that are probably meant in another unit than they are read in."""
    has_bare_size = False
    for column, heading in row.roles.fields.items():
        word, cell = heading.words, row.cells.get(column)
        if not isinstance(cell, int | float) or isinstance(cell, bool) or column in row.roles.units:
            continue
        if heading.unit.startswith("%"):
            most = _LIKELY_A_FACTOR if heading.field in _FACTORS else _LIKELY_A_FRACTION.get(heading.unit, 0.0)
            if 0 < cell <= most:
                reason = f"{word} is read as {cell:g} {heading.unit}, but a cell that shows {cell:.0%} holds {cell:g}."
                remedy = f"If {100 * cell:g} {heading.unit} is meant, type {100 * cell:g} with no per cent sign."
                problems.add_finding(row.place(word), "percentage", reason, remedy)
        elif isinstance(row.fields.get(word), str):  # it has a unit
            continue
        elif units := _units_in_remarks(row, heading):
            reason = f"{word} is {cell:g} with no unit, although a remark in its row says {shown(units[0])}."
            problems.add_finding(row.place(word), "unit not read", reason, "Put its unit in the heading or the cell.")
        elif row.section == "path" and not has_bare_size and cell >= _unlikely_size(row, heading.field):
            has_bare_size = True  # one finding is enough for a row
            reason = f"{word} is {cell:g} with no unit, and so in SI, but looks like millimetres."
            problems.add_finding(row.place(word), "millimetres", reason, "Put its unit in the heading.")


def check_count(row: PartRow, problems: Problems) -> None:
    """Report a path that has no count, although its name or a remark says "x4" or "4 off"."""
    if row.section != "path" or row.is_switched_off:
        return
    if row.cell_of("count") is not None or row.cell_of("heat") is not None:
        return
    for text in (str(row.fields.get("name", "")), *_remarks(row)):
        if match := _COUNT_IN_WORDS.search(text[:_LONGEST_TEXT]):
            count = match["first"] or match["last"]
            reason = f"{shown(text)} suggests {count} pieces, but the row has no count and counts once."
            problems.add_finding(row.place(), "count not read", reason, "Give it a count, even if that is 1.")
            return


def check_in_use(row: PartRow, label: str, problems: Problems) -> None:
    """Report a row that its name, a remark or the label over it marks as old, spare or an option."""
    name = str(row.fields.get("name", "this row"))
    marks = [f"is marked {shown(text)}" for text in _remarks(row) if _says_unused(text)]
    if mentions(vocabulary.OPTIONAL_WORDS, label):
        marks.append(f"is marked {shown(label)}")
    match = _UNUSED_NAME.search(name[:_LONGEST_TEXT])  # a group holds an ending such as "(spare)" or "(upper)"
    if match and (not match.lastindex or _says_unused(match[match.lastindex])):
        marks.append("is named as if it were not in use")
    if marks and not row.is_switched_off and row.cell_of("count") != 0:
        remedy = "To leave it out, delete its row" + (", or give it a count of 0." if row.section == "path" else ".")
        problems.add_finding(row.place(), "doubtful row", f"{shown(name)} {marks[0]}, and still counts.", remedy)


def _remarks(row: PartRow) -> list[str]:
    """The row's texts that give no field, unit or switch."""
    read = {*row.roles.fields, *row.roles.units.values(), *row.roles.products, *row.roles.switches}
    return [cell for column, cell in row.cells.items() if column not in read and isinstance(cell, str)]


def _units_in_remarks(row: PartRow, heading: ColumnHeading) -> list[str]:
    """Return the remarks that could be this column's unit, and would then change its number."""
    texts = [text.strip() for text in _remarks(row)]
    return [text for text in texts if has_unit(row.section, heading, text) and not _means_pieces(text)]


def _means_pieces(unit: str) -> bool:
    """Whether the unit is a word such as "no", "each" or "shields", which only says that things are counted."""
    try:
        return possible_units(unit) == (ONE,)
    except InputError:
        return False


def _says_unused(text: str) -> bool:
    words = vocabulary.RETIRED_WORDS if len(words_of(text)) <= 4 else vocabulary.RETIRED_PHRASES
    return mentions(words, text) or is_listed("optional, option, spare", text)


def _unlikely_size(row: PartRow, field: str) -> float:
    """Return the least size in metres that is unlikely for this field on the row's kind of path."""
    names = kinds_called(str(row.fields.get("kind")))
    kinds = [kind for kind in PATH_TYPES if not names or kind.kind_name == names[0]]
    for name in (field, f"inner_{field}"):
        if specs := [kind.specs()[name] for kind in kinds if name in kind.specs()]:
            return max(map(unlikely_from, specs))
    return math.inf
