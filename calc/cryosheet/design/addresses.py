"""The address of a field in a design, and the lookup of an address from text such as "powder.outer_radius"."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cryosheet.core.names import name_key, suggestion
from cryosheet.design.interpreting import fields_meant
from cryosheet.design.parts.part import Part
from cryosheet.design.synonyms import known_fields
from cryosheet.errors import InputError, shown


class Address(NamedTuple):
    """One field of one part. The heading is item 0 of the section "design". An empty field means the whole part."""

    section: str
    item: int
    field: str


Locate = Callable[[Address], str]
"""A function that gives the cell in which a field stands, such as "Inputs!C12", or else an empty string."""

DesignFault = tuple[Address, str]
"""The address of a field, and what is wrong with the field."""


def comparable_name(name: object) -> str:
    """Return a user's name in the form in which names are compared: without case or extra spaces."""
    return " ".join(str(name).split()).casefold()


def find_address(parts: Sequence[tuple[str, int, Part]], text: str, any_kind: bool) -> Address:
    """Return the field that the text names, as `Design.address` does. Each part comes with its section and item."""
    owner, _, field = text.strip().rpartition(".")
    owners = [
        (section, item, part) for section, item, part in parts if comparable_name(owner) in _spellings(section, part)
    ]
    if not owners:
        hint = suggestion(owner, [part.name for section, _, part in parts if section != "design"])
        raise InputError(f"{shown(text)}: no stage, path or vacuum space is named {shown(owner)}. {hint}")
    key = name_key(field)
    found = [Address(s, i, name) for s, i, part in owners for name in part.specs() if name_key(name) == key]
    if not found and any_kind:
        found = [Address(s, i, known_fields(s)[key]) for s, i, _ in owners if key in known_fields(s)]
    if not found:
        found = [Address(s, i, name) for s, i, p in owners for name in fields_meant(s, type(p), field, "", p.values)]
    if not found:
        _, _, part = owners[0]
        with_field = (p.name for _, _, p in parts if field in p.specs() and getattr(p, field) is not None)
        example = next((f"{name}.{field}" for name in with_field), "powder.outer_radius")
        hint = suggestion(field, list(part.specs())) if owner else f'Write it like "{example}".'
        raise InputError(f"{shown(text)}: {shown(field)} is not a field of a {part.title}. {hint}")
    if len(found) > 1:
        raise InputError(f'{shown(text)} names more than one field. Put "{found[-1].section}." in front.')
    return found[0]


def _spellings(section: str, part: Part) -> tuple[str, str]:
    """The two ways to name a part in front of one of its fields."""
    return (
        ("", section)
        if section == "design"
        else (comparable_name(part.name), comparable_name(f"{section}.{part.name}"))
    )
