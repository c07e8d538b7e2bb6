"""Units that a title or a note gives for a whole table, such as "All dimensions in mm" or "Heat loads (mW)"."""

import re
from collections.abc import Collection
from typing import NamedTuple

from cryosheet.design.synonyms import fields_mentioned, is_listed, mentions
from cryosheet.design.tables.headings import ColumnHeading, has_unit, is_unit_of, section_titled
from cryosheet.inputs.headings import split_heading

_LONGEST_NOTE = 100
_ANY_FIELD = "dimension, dim, size, unit, value, figure, measurement, all"
_QUANTITY = f"{_ANY_FIELD}, length, diameter, area, volume, heat, load, temperature, pressure".replace(", ", "|")
_NOTE = re.compile(
    rf"\b({_QUANTITY})s?\b[\s.:=]*(?:are\s+)?(?:given\s+)?(?:in\s+(?=\S))?(in(?=\W*$)|(?!in\b)[\w°/]+)",
    re.IGNORECASE,
)
_FIELDS = ("length", "area", "volume", "heat", "temperature", "pressure")


class UnitNote(NamedTuple):
    """A unit, and the word for the columns that it is for. An empty `subject` means any column that takes the unit."""

    subject: str
    unit: str


def units_noted(text: str) -> tuple[UnitNote, ...]:
    """Return the units that one cell gives, as a note or as a table's title.

    >>> [tuple(note) for note in units_noted("Diameters in mm, heat loads in mW") + units_noted("Paths [cm]")]
    [('diameter', 'mm'), ('load', 'mW'), ('', 'cm')]
    >>> units_noted("Sizes in the drawing")
    ()
    """
    if len(text) >= _LONGEST_NOTE:
        return ()
    starts = (word.start() for word in re.finditer(r"\b\w", text))  # matches overlap in "heat loads in mW"
    notes = [(match[1].lower(), match[2]) for start in starts if (match := _NOTE.match(text, start))]
    if section_titled(text) or is_listed(_ANY_FIELD, split_heading(text)[0]):
        notes.append(("", split_heading(text)[1]))
    return tuple(
        UnitNote("" if mentions(_ANY_FIELD, subject) else subject, unit)
        for subject, typed in notes
        if (unit := _as_unit(typed))
    )


def units_for(section: str, heading: ColumnHeading, notes: Collection[UnitNote]) -> list[str]:
    """Return the noted units that may be this column's. A note that names the column overrides a general note."""
    if heading.unit or heading.field in ("hot", "cold"):
        return []
    fitting = [note for note in notes if has_unit(section, heading, note.unit)]
    words = heading.field.split("_")
    named = [n for n in fitting if n.subject in words or heading.field in fields_mentioned(section, n.subject)]
    general = [note for note in fitting if not note.subject]
    if not named and not general and any(note.subject == "length" for note in fitting):
        general = fitting  # "Lengths in mm" is said of diameters too
    return sorted({note.unit for note in named or general})


def _as_unit(typed: str) -> str:
    """Return the unit, or an empty string for any other word. A drawing writes its units of length in capitals."""
    unit = typed.lower() if typed.upper() in ("MM", "CM", "M", "IN") else typed
    is_unit = unit != "a" and any(is_unit_of(section, _FIELDS, unit) for section in ("path", "stage"))
    return unit if is_unit else ""
