"""A path with a count of 0. It keeps its place and its fields in the design, and carries no heat."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, ClassVar

from cryosheet.core.cautions import Caution, Level, warn, warn_if
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.paths.base import Path
from cryosheet.errors import InputError
from cryosheet.inputs.specs import Number

_ZERO_COUNT = Number("How many, side by side; 0 switches the path off", high=0, whole=True)
_SWITCHED_OFF = Caution(
    "switched-off",
    "Its count is 0, so it carries no heat.",
    "To count it, give a count of 1 or more.",
    level=Level.NOTE,
)
_NOT_JUDGED = Caution(
    "switched-off-requirement",
    "Its count is 0, so its {} is not judged, and no verdict covers the load that it carried.",
    "Give the load and the requirement to the support that carries the load now.",
    level=Level.LIKELY_FAULT,
)


class SwitchedOffPath(Path):
    """Stands in for a path of any kind, so that no kind has to allow for a count of 0."""

    title: ClassVar[str] = "path that is switched off"
    shown_fields: ClassVar[tuple[str, ...]] = ()
    requirement_fields: ClassVar[tuple[str, ...]] = ()
    """The fields that are requirements while the path is switched on."""

    @property
    def warm_end(self) -> str | None:
        return self.values.get("hot")

    def flow(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        return HeatFlow(0.0, 0.0 if self.warm_end else None, {"other": 0.0}, {})

    def advise(self, balance: Balance) -> None:
        warn(_SWITCHED_OFF)
        for field in self.requirement_fields:
            warn_if(self.given(field), _NOT_JUDGED, field)

    def live_tests(self, leg: Leg) -> Iterator[tuple[str, Real]]:
        yield "it stays switched off", self.count == 0

    def ranked_fields(self) -> Sequence[str]:
        return ()


def is_zero(typed: Any) -> bool:
    """Whether a typed count is 0."""
    try:
        return typed is not None and _ZERO_COUNT.parse(typed) == 0
    except InputError:
        return False


@cache
def switched_off(kind: type[Part]) -> type[Part]:
    """Return the stand-in for a kind of path. It takes the same fields, so that a workbook writes them all back."""
    defaults = dict.fromkeys(kind.specs().keys() - SwitchedOffPath.specs().keys())
    attributes = defaults | {"requirement_fields": tuple(kind.limits)}
    stand_in: type[Part] = type("SwitchedOffPath", (SwitchedOffPath,), attributes)
    stand_in._specs = kind.specs() | {"count": _ZERO_COUNT}
    return stand_in
