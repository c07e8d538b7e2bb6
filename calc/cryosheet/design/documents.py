"""A design as its user typed it, and edits to that typed form."""

from collections.abc import Mapping
from typing import Any

from cryosheet.design.addresses import Address
from cryosheet.design.parts.sections import SECTIONS

Document = dict[str, Any]
"""A design in the form of its TOML file: the heading's fields, and for each section a list of its parts' fields."""

_ALTERNATIVES = (("k", "material"), ("inner_radius", "inner_diameter"), ("outer_radius", "outer_diameter"))
_BLANKET_MODEL = (
    *("blanket", "emissivity", "solid_conductance", "spacer_fraction", "zone_layers", "zone_densities"),
    *("pressure", "gas", "t_gauge", "scatter"),
)
REPLACES: dict[str, tuple[str, ...]] = {
    **{field: (other,) for pair in _ALTERNATIVES for field, other in (pair, pair[::-1])},
    "max_heat": ("max_heat_per_length", "max_heat_per_area"),
    "ratings": ("model", "map"),
    "model": ("ratings", "map"),
    "flux": (*_BLANKET_MODEL, "effective_emittance"),
    "effective_emittance": (*_BLANKET_MODEL, "flux"),
}
"""For a field that `Design.replace` sets, the fields that it takes the place of."""


def typed_fields(document: Document, section: str, item: int) -> dict[str, Any]:
    """Return the fields of one part. Those of the heading are the document itself."""
    return document if section == "design" else document[section][item]


def with_removals(edits: Mapping[Address, Any]) -> dict[Address, Any]:
    """Return the edits, with None added for each field that an edited field takes the place of."""
    given = [address for address, value in edits.items() if value is not None]
    removed = [address._replace(field=other) for address in given for other in REPLACES.get(address.field, ())]
    return {**dict.fromkeys(removed), **edits}


def edited_document(document: Document, edits: Mapping[Address, Any]) -> Document:
    """Return a copy of the document with other typed values. A value of None removes its field."""
    copy = document | {s: [dict(fields) for fields in document[s]] for s in SECTIONS if s in document}
    for (section, item, field), value in edits.items():
        fields = typed_fields(copy, section, item)
        if value is None:
            fields.pop(field, None)
        else:
            fields[field] = value
    return copy
