"""Arranging a design's fields in the columns of the table layout, in a block for each section or kind of path."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from cryosheet.design import Design
from cryosheet.design.addresses import Address
from cryosheet.design.documents import typed_fields
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.paths.base import kinds_named
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.design.tables.blocks import LONGEST_LABEL
from cryosheet.inputs.specs import Spec, number_spec
from cryosheet_workbooks.designs.entries import amount_in, entry_text, shown_unit, tolerance_text

FIRST_FIELDS = ("name", "kind", "hot", "cold")
MOST_FIELDS = 11
"""More would not fit across a laptop's screen, so further fields are continued under headings of their own."""
_LONGEST_UNWRAPPED = 14  # a longer field is written with spaces, so that its heading can wrap
_TITLES = {
    "mli": "MLI blankets",
    "vacuum": "Vacuum gaps",
    "bulk": "Bulk insulation",
    "lead": "Current leads",
    "fixed": "Fixed loads",
}
# The empty columns that a block offers while it has room.
_OFFERED = {
    "stage": ("name", "temperature", "fluid", "volume", "cooled_by", "max_heat"),
    "design": ("name", "ambient"),
    "support": (*FIRST_FIELDS, "material", "length", "count", "diameter", "outer_diameter", "wall"),
    "fixed": ("name", "kind", "cold", "heat", "count"),
}
_KINDS_ALWAYS_OFFERED = ("support", "fixed")  # most designs soon need these, so each has a block even with no rows
_HOW_TO_ADD = "For a new part use a spare row. For a new field, pick a heading over a spare column."


class LayoutColumn(NamedTuple):
    """One field, with its heading and a cell for each part of the block."""

    field: str
    spec: Spec
    heading: str
    cells: list[Any]


class LayoutBlock(NamedTuple):
    """The parts of one section, or of one kind of path. A continuation has no title or help."""

    section: str
    title: str
    help: str
    columns: list[LayoutColumn]

    @property
    def part_count(self) -> int:
        return len(self.columns[0].cells)


def layout_blocks(design: Design, us_units: bool) -> list[LayoutBlock]:
    """Return blocks of stages, paths and further sections. Paths keep their order, so a kind may have several."""
    paths = design.parts["path"]
    runs = [(kind, list(run)) for kind, run in groupby(range(len(paths)), key=lambda item: paths[item].kind.name)]
    runs += [(kind, []) for kind in _KINDS_ALWAYS_OFFERED if kind not in dict(runs)]
    further = [section for section in SECTIONS if not SECTIONS[section].least and design.parts[section]]
    builder = _BlockBuilder(design, us_units)
    return [
        *builder.of_section("stage"),
        *(block for kind, items in runs for block in builder.of_paths(kind, items)),
        builder.for_other_paths(),
        *(block for section in (*further, "design") for block in builder.of_section(section)),
    ]


class _BlockBuilder(NamedTuple):
    design: Design
    us_units: bool

    def of_section(self, section: str) -> Iterator[LayoutBlock]:
        title = SECTIONS[section].plural.replace("_", " ").capitalize() if section in SECTIONS else "Design"
        items = range(len(self.design.parts[section]))
        return self._blocks(section, title, items, PART_TYPES[section], _OFFERED.get(section, ()))

    def of_paths(self, kind: str, items: Sequence[int]) -> Iterator[LayoutBlock]:
        title, offered = _TITLES.get(kind, f"{kind.capitalize()}s"), _OFFERED.get(kind, ("count", "degradation"))
        return self._blocks("path", title, items, kinds_named({"kind": kind}), offered)

    def for_other_paths(self) -> LayoutBlock:
        columns = [self._column("path", field, [], PART_TYPES["path"]) for field in FIRST_FIELDS]
        return LayoutBlock("path", "Other paths", f"For a path of any other kind. {_HOW_TO_ADD}", columns)

    def _blocks(
        self, section: str, title: str, items: Sequence[int], kinds: Sequence[type[Part]], offered: Sequence[str]
    ) -> Iterator[LayoutBlock]:
        typed = (field for item in items for field in typed_fields(self.design.document, section, item))
        used = list(dict.fromkeys(field for field in typed if section != "design" or field not in SECTIONS))
        step = MOST_FIELDS - 1  # each block repeats the names
        room = MOST_FIELDS - len(used) if len(used) <= MOST_FIELDS else -(len(used) - 1) % step  # in the last block
        names = [*used, *[field for field in offered if field not in used][:room]]
        names.sort(key=lambda field: FIRST_FIELDS.index(field) if field in FIRST_FIELDS else len(FIRST_FIELDS))
        name, *others = (self._column(section, field, items, kinds) for field in names)
        text = "  ".join(filter(None, map(_column_help, others)))
        if len(text) <= LONGEST_LABEL:  # the reader would take so short a text as a label
            text = f"{text}  {_HOW_TO_ADD}".strip()
        yield LayoutBlock(section, title, text, [name, *others[:step]])
        for start in range(step, len(others), step):
            yield LayoutBlock(section, "", "", [name, *others[start : start + step]])

    def _column(self, section: str, field: str, items: Sequence[int], kinds: Sequence[type[Part]]) -> LayoutColumn:
        """Return the column of one field of these parts, in the unit of the first part that gives it."""
        design = self.design
        addresses = [Address(section, item, field) for item in items]
        specs = {a: design.part(a).specs()[field] for a in addresses if design.part(a).given(field)}
        spec = next(iter(specs.values()), None) or next(k.specs()[field] for k in kinds if field in k.specs())
        numbers = {a: n for a in specs if isinstance(design.value(a), float) and (n := number_spec(specs[a]))}
        if len({id(number.kind) for number in numbers.values()}) > 1:
            numbers = {}  # no unit suits them all, so each cell keeps its typed text
        unit = ""
        if first := next(iter(numbers), None):
            unit = shown_unit(numbers[first].kind, design.typed(first), self.us_units)
        elif not specs and (offered := number_spec(spec)):
            unit = shown_unit(offered.kind, "1 mm" if spec.unit == "m" else None, self.us_units)

        def cell(address: Address) -> Any:
            if address not in specs:
                return None
            value, text = design.value(address), design.typed(address)
            if address not in numbers:
                return entry_text(specs[address], value, text)
            amount = amount_in(value, text, unit, numbers[address].kind)
            tolerance = tolerance_text(design, address, unit, numbers[address])
            if not tolerance:
                return amount
            return f"{amount:.15g} {tolerance}" if "±" in tolerance else f"{amount:.15g} ({tolerance})"

        words = field.replace("_", " ") if len(field) > _LONGEST_UNWRAPPED else field
        return LayoutColumn(field, spec, f"{words} [{unit}]" if unit else words, [cell(a) for a in addresses])


def _column_help(column: LayoutColumn) -> str:
    """Return a field with its explanation, less any opening words that only repeat its name."""
    text = re.sub(rf"(?i)^({column.field.replace('_', ' ')}|requirement)([:;] |$)", "", column.spec.help)
    if column.field in FIRST_FIELDS or not text:
        return ""
    starts_with_acronym = any(map(str.isupper, text[1:12]))
    return f"{column.field}: {text if starts_with_acronym else text[0].lower() + text[1:]}."
