"""A hash of what a design says, whatever file or units it was written in."""

import hashlib
import json
from dataclasses import replace
from typing import Any

import numpy as np

from cryosheet.core.names import Named
from cryosheet.design.addresses import Address
from cryosheet.design.model import Design
from cryosheet.inputs.specs import is_array


def fingerprint(design: Design) -> str:
    """Return a short SHA-256 of every SI value and tolerance, to ten figures. Default values are left out."""
    content = []
    for section, item, part in design.every_part():
        for field in sorted(part.values.keys() - {"format_version"}):
            value, spread = canonical(design, Address(section, item, field))
            if spread or value != _as_json(getattr(type(part), field, None)):
                content.append([section, item, field, value, spread])
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]


def canonical(design: Design, address: Address) -> tuple[Any, Any]:
    """Return a field's value and tolerance, in a form that is equal for all ways of typing the same thing."""
    spec = design.spec(address)
    if spec is None:
        return None, None
    value, typed = design.value(address), design.typed(address)
    table_spec: Any = getattr(spec, "points", None) or spec
    if hasattr(table_spec, "build") and (is_array(typed) or ":" in str(typed)):
        # A user's table is represented by its numbers, and not by the curve that is built from them.
        value = replace(table_spec, build=lambda *columns: columns).parse(typed)
    return _as_json(value), _as_json(design.spreads.get(address))


def _as_json(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, tuple | list | np.ndarray):
        return [_as_json(item) for item in value]
    return value.name if isinstance(value, Named) else value
