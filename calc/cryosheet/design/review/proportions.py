"""A finding for a part whose size is far from that of the other parts, as after a missing or wrong unit."""

from functools import cache, reduce
from typing import Any, cast

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.numeric import Real, at_least, lesser, where
from cryosheet.design.model import Design
from cryosheet.design.parts.part import Part
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds

# Our assumptions, as ratios to the size of the largest other part.
_LARGEST_WALL, _LARGEST_LENGTH, _LARGEST_WIDTH = 200, 50, 8
_SHORTEST_DIVISOR = 3000
_ROOTS = {kinds.LENGTH: 1.0, kinds.AREA: 1 / 2, kinds.LIQUID_VOLUME: 1 / 3}
_REMEDY = "Check its number and its unit: a length with no unit is in metres."
_TOO_LARGE = Caution(
    "out-of-proportion",
    "Its {} makes it {:.4g} m across, but no other part is over {:.3g} m.",
    _REMEDY,
    level=Level.LIKELY_FAULT,
)
_TOO_SMALL = Caution(
    "out-of-proportion",
    "Its length is only {:.4g} m, in a design that is {:.3g} m across.",
    _REMEDY,
    level=Level.LIKELY_FAULT,
)


class Proportions:
    """Compares each size of a path, in metres, with the largest size of any other part."""

    def __init__(self, design: Design) -> None:
        self._paths = set(design.paths)
        self._walls = {path for path in design.paths if path.name in design.walls}
        self._sizes = {part: _sizes(part) for part in (*design.stages.values(), *design.paths)}
        self._has_vessel = bool(self._walls) or any(self._sizes[stage] for stage in design.stages.values())
        self._has_pipe = any(_is_open_cylinder(wall) for wall in self._walls)
        self._extents = {part: reduce(at_least, sizes.values(), 0.0) for part, sizes in self._sizes.items()}
        self._largest: Real = 0.0
        self._second_largest: Real = 0.0
        for extent in self._extents.values():
            self._second_largest = at_least(self._second_largest, lesser(extent, self._largest))
            self._largest = at_least(self._largest, extent)

    def advise(self, part: Part) -> None:
        if part not in self._paths:
            return
        others = where(self._extents[part] < self._largest, self._largest, self._second_largest)
        for field, size in self._sizes[part].items():
            if field == "length" and part in self._walls and _is_open_cylinder(part):
                continue  # a pipe may be of any length
            ratio = _LARGEST_WALL
            if self._has_vessel and part not in self._walls:
                ratio = _LARGEST_LENGTH if field == "length" else _LARGEST_WIDTH
                if field == "length" and not self._has_pipe:
                    warn_if(size * _SHORTEST_DIVISOR < others, _TOO_SMALL, size, others)
            warn_if((others > 0) & (size / ratio > others), _TOO_LARGE, field, size, others)


def _is_open_cylinder(wall: Part) -> bool:
    return wall.given("length") and wall.values["shape"].name == "cylinder"


def _sizes(part: Part) -> dict[str, Real]:
    fields = _size_fields(cast(Any, type(part)))
    return {field: part.values[field] ** root for field, root in fields if part.given(field)}


@cache
def _size_fields(kind: type[Part]) -> list[tuple[str, float]]:
    """Return the fields that give a size, each with the power that makes it a length. Totals are left out."""
    return [
        (field, _ROOTS[spec.kind])
        for field, spec in kind.specs().items()
        if isinstance(spec, Number) and spec.kind in _ROOTS and spec.low > 0
    ]
