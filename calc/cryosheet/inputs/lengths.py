"""Checking the marks on a typed length, so that a diameter is never taken where a radius is wanted."""

import re
from functools import cache

from cryosheet.errors import InputError, shown

_ROLE = re.compile(r"^wall\b|diameter|radius|thickness|distance|length|width", re.IGNORECASE)
# The labels that a role accepts. Any other role accepts only the label of its own name.
_ACCEPTED_LABELS = {
    "wall": "thickness",
    "distance": "thickness length height width",
    "length": "length height",
    "width": "thickness length width",
}


@cache
def role_of(description: str) -> str:
    """Return the dimension that a description asks for, such as "radius". The first such word decides."""
    match = _ROLE.search(description)
    return match[0].lower() if match else ""


def check_role(typed: str, label: str, description: str) -> None:
    """Refuse text that is marked as one dimension, such as "Ø40 mm", where another is wanted."""
    if not label:
        return
    role, wanted = role_of(description), description.lower()
    side, _, dimension = label.rpartition(" ")
    other_side = {"inner": "outer", "outer": "inner"}.get(side, "")
    is_other_side = bool(other_side) and other_side in wanted and side not in wanted
    if is_other_side or (role and dimension not in _ACCEPTED_LABELS.get(role, role)):
        raise InputError(f"{shown(typed)} is marked as the {label}, but what is wanted is: {description}.")
