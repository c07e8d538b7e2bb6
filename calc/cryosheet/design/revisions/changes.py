"""The inputs that differ between two revisions, by their SI values, whatever files and units they were written in."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from cryosheet.design.addresses import Address, comparable_name
from cryosheet.design.documents import Document
from cryosheet.design.fingerprint import canonical
from cryosheet.design.model import Design
from cryosheet.design.parts.fields import named_section
from cryosheet.design.parts.sections import SECTIONS

_LABEL_FIELDS = ("name", "revision", "author", "format_version")


class Change(NamedTuple):
    """One field, or with no `field` a whole part that was added or removed.

    An item is the part's index in its section, or None if that revision lacks the part.
    """

    section: str
    name: str
    field: str
    old_item: int | None
    new_item: int | None

    @property
    def label(self) -> str:
        if self.section == "design":
            return self.field
        return f"{self.name}.{self.field}" if self.field else f"{self.section} {self.name}"

    @property
    def affects_no_result(self) -> bool:
        return self.field in _LABEL_FIELDS


class Revisions:
    """The changes between two designs. Parts are matched by name, or by their values if they were renamed."""

    def __init__(self, old: Design, new: Design) -> None:
        self.old, self.new = old, new
        self.matches = {section: self._matched(section) for section in SECTIONS}
        self.new_names = {
            (section, old.parts[section][before].name): new.parts[section][after].name
            for section, matches in self.matches.items()
            for before, after in matches.items()
        }
        self.changes = list(self._changes())

    def document(self, applied: Iterable[Change]) -> Document:
        """Return the old design's document with its parts under their new names, and with these changes made."""
        heading = {field: typed for field, typed in self.old.document.items() if field not in SECTIONS}
        tables: dict[str, dict[Any, dict[str, Any]]] = {
            section: {item: self._renamed(section, item) for item in range(len(self.old.parts[section]))}
            for section in SECTIONS
        }
        tables["design"] = {0: heading}
        for change in applied:
            section = tables[change.section]
            if change.new_item is None:
                del section[change.old_item]
            elif change.old_item is None:
                section[change.name] = self.new.document[change.section][change.new_item]
            elif (typed := self.new.typed(Address(change.section, change.new_item, change.field))) is None:
                section[change.old_item].pop(change.field, None)
            else:
                section[change.old_item][change.field] = typed
        return heading | {section: list(tables[section].values()) for section in SECTIONS}

    def _renamed(self, section: str, item: int) -> dict[str, Any]:
        part = self.old.parts[section][item]
        names = {f: self._renamed_references(section, item, f) for f in part.values if named_section(part.specs()[f])}
        return self.old.document[section][item] | names | {"name": self.new_names.get((section, part.name), part.name)}

    def _renamed_references(self, section: str, item: int, field: str) -> Any:
        """Return the name or names in a field of an old part, as those parts are named in the new design."""
        part = self.old.parts[section][item]
        target, value = named_section(part.specs()[field]), part.values[field]
        names = [self.new_names.get((target, name), name) for name in ([value] if isinstance(value, str) else value)]
        return names[0] if isinstance(value, str) else names

    def _matched(self, section: str) -> dict[int, int]:
        """Return the new index of each old part that is still there."""
        new_items = {comparable_name(part.name): item for item, part in enumerate(self.new.parts[section])}
        olds = list(enumerate(self.old.parts[section]))
        matches = {
            item: new_items.pop(comparable_name(part.name))
            for item, part in olds
            if comparable_name(part.name) in new_items
        }
        unmatched = {_signature(self.new, section, item): item for item in reversed(new_items.values())}
        for item, _ in olds:
            if item not in matches and (signature := _signature(self.old, section, item)) in unmatched:
                matches[item] = unmatched.pop(signature)
        return matches

    def _changes(self) -> Iterator[Change]:
        yield from self._changed_fields("design", 0, 0)
        for section, matches in self.matches.items():
            old_items = {after: before for before, after in matches.items()}
            for item, part in enumerate(self.new.parts[section]):
                if item in old_items:
                    yield from self._changed_fields(section, old_items[item], item)
                else:
                    yield Change(section, part.name, "", None, item)
            gone = ((item, part) for item, part in enumerate(self.old.parts[section]) if item not in matches)
            yield from (Change(section, part.name, "", item, None) for item, part in gone)

    def _changed_fields(self, section: str, before: int, after: int) -> Iterator[Change]:
        old, new = self.old.parts[section][before], self.new.parts[section][after]
        for field in dict.fromkeys([*new.values, *old.values]):
            was = canonical(self.old, Address(section, before, field))
            if old.given(field) and named_section(old.specs()[field]):
                was = self._renamed_references(section, before, field), None
            if was != canonical(self.new, Address(section, after, field)) and field != "format_version":
                yield Change(section, new.name, field, before, after)


def _signature(design: Design, section: str, item: int) -> str:
    """Return a part's values as text, without its name and its references, to find a renamed part by."""
    part = design.parts[section][item]
    fields = (field for field, spec in part.specs().items() if field != "name" and not named_section(spec))
    return repr([(field, canonical(design, Address(section, item, field))) for field in fields])
