"""The warning for millimetres that were typed with no unit, and so were read as metres."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from cryosheet.core.cautions import Caution, Level, warn
from cryosheet.inputs.lengths import role_of
from cryosheet.inputs.specs import Number, Spec, is_blank
from cryosheet.inputs.units import kinds
from cryosheet.inputs.units.tolerance import is_bare_number

# Our assumptions, in metres: each is beyond the largest tanks.
_UNLIKELY_FROM = {"wall": 0.1, "thickness": 3.0, "distance": 10.0, "radius": 60.0, "diameter": 120.0}
_THICKEST_JACKET = 5.0  # between two radii


def unlikely_from(spec: Spec) -> float:
    """Return the SI value from which a bare number is more likely to be in millimetres. It may be infinite."""
    if isinstance(spec, Number) and spec.unlikely is not None:
        return spec.unlikely
    return _UNLIKELY_FROM.get(_role(spec), math.inf)


def check_bare_sizes(arguments: Iterable[tuple[str, Spec, Any, Any]]) -> None:
    """Warn of bare sizes that look like millimetres. Each argument is (name, spec, typed value, SI value)."""
    doubted: dict[str, tuple[float, str]] = {}
    radii: dict[str, tuple[float, str]] = {}
    for name, spec, typed, parsed in arguments:
        if not isinstance(parsed, float | np.ndarray) or is_blank(typed):
            continue
        size = parsed if isinstance(parsed, float) else float(np.max(parsed, initial=0))
        if size >= unlikely_from(spec) and is_bare_number(typed):
            doubted[name] = size, spec.unit
        if _role(spec) == "radius" and is_bare_number(typed):
            radii[name] = size, spec.unit
    if len(radii) == 2 and max(radii.values())[0] - min(radii.values())[0] >= _THICKEST_JACKET:
        doubted = radii | doubted
    if doubted:
        sizes = ", ".join(f"{name} is {size:g} {unit}" for name, (size, unit) in doubted.items())
        looks = "These bare numbers look" if len(doubted) > 1 else "This bare number looks"
        size, unit = next(iter(doubted.values()))
        remedy = f'Write "{size:g} m{unit}", or "{size:g} {unit}" if that is meant.'
        warn(Caution("millimetres", f"{looks} like millimetres: {sizes}.", remedy, level=Level.LIKELY_FAULT))


def _role(spec: Spec) -> str:
    return role_of(spec.help) if isinstance(spec, Number) and spec.kind is kinds.LENGTH else ""
