"""The sections of a design, and the kinds of part that each may hold."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from cryosheet.design.parts.cooler import CoolerPart
from cryosheet.design.parts.forced_stream import ForcedStream
from cryosheet.design.parts.heading import Heading
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.paths import PATH_TYPES
from cryosheet.design.parts.paths.base import kinds_named
from cryosheet.design.parts.stages import STAGE_TYPES
from cryosheet.design.parts.vacuum_space import VacuumSpace


class Section(NamedTuple):
    """One list of parts in a design, such as `[[stage]]`, which holds from `least` to `most` of them.

    `noun` is what a message calls one part, and `plural` is the section's key in JSON. `narrow` picks the kinds that
    typed fields may describe.
    """

    noun: str
    plural: str
    kinds: Sequence[type[Part]]
    least: int
    most: int
    narrow: Callable[[Mapping[str, Any]], Sequence[type[Part]]] | None = None

    def choose(self, fields: Mapping[str, Any]) -> type[Part]:
        """Return the first kind that claims these typed fields."""
        kinds = self.narrow(fields) if self.narrow else self.kinds
        return next(kind for kind in kinds if kind.claims(fields))


SECTIONS = {
    "stage": Section("stage", "stages", STAGE_TYPES, 1, 50),
    "vacuum": Section("vacuum space", "vacuum_spaces", [VacuumSpace], 0, 50),
    "cooler": Section("cooler", "coolers", [CoolerPart], 0, 50),
    "stream": Section("stream", "streams", [ForcedStream], 0, 20),
    "path": Section("path", "paths", PATH_TYPES, 1, 1000, kinds_named),
}
PART_TYPES: dict[str, Sequence[type[Part]]] = {"design": [Heading]} | {name: s.kinds for name, s in SECTIONS.items()}
