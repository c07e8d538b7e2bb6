"""The base of paths that have a length, and so may be anchored to other stages on the way."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np

from cryosheet.core.cautions import Caution, warn_if
from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.fields import Reference
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths.base import Link
from cryosheet.design.parts.variability import UncertainInput
from cryosheet.errors import shown
from cryosheet.inputs.specs import Number, Series

_PLACE = Number("Share of the length from the cold end to the intercept", low=0.001, high=0.999)
Intercept = Annotated[str | None, Reference("A stage that it is anchored to on the way")]
InterceptAt = Annotated[Real, _PLACE]
Intercepts = Annotated[tuple[str, ...] | None, Series("Several such stages, cold to hot", Reference(""))]
InterceptsAt = Annotated[Array | None, Series("The share of the length from the cold end to each", _PLACE)]

_MOST_SKEW = 2.0  # our assumption: one intercept then lies from 25% to 71% of the way from the cold end
_PLACE_ASSUMED = Caution(
    "intercept-place-assumed",
    "No place is given for its {}, and {} of the length from the cold end is assumed. The range allows for others.",
    "Give intercept_at, or intercepts_at for several.",
)


class Intercepted(Link):
    """A path that its intercepts cut into segments. Each kind declares the fields itself, in the order that it wants.

    Intercepts with no place are spaced evenly. Each of those places is then raised to the power `intercept_skew`,
    which is uncertain, so that the intercepts move together and keep their order.
    """

    length: Real
    intercept: str | None
    intercept_at: Real
    intercepts: tuple[str, ...] | None
    intercepts_at: Array | None
    intercept_skew: Real = 1.0

    def intercept_faults(self) -> Iterator[Fault]:
        for stages, places in (("intercept", "intercept_at"), ("intercepts", "intercepts_at")):
            if self.given(places):
                yield from self.needs(f"with {places}", stages)
        if self.given("intercept"):
            yield from self.refuses("beside intercept", "intercepts")
        if self.intercepts and self.intercepts_at is not None:
            stage_count, place_count = len(self.intercepts), len(self.intercepts_at)
            if stage_count != place_count:
                yield "intercepts_at", f"has {place_count} items, but intercepts has {stage_count}."
            elif (np.diff(self.intercepts_at) <= 0).any():
                yield "intercepts_at", "must rise from the cold end."

    def intercept_places(self) -> list[tuple[str, Real]]:
        """Return each intercept's stage and its share of the length, starting from the cold end."""
        stages = (self.intercepts or ()) if self.intercept is None else (self.intercept,)
        if self._places_are_assumed:
            places = [(number / (len(stages) + 1)) ** self.intercept_skew for number in range(1, len(stages) + 1)]
        else:
            places = [self.intercept_at] if self.intercepts_at is None else self.intercepts_at.tolist()
        return list(zip(stages, places, strict=False))

    def segments(self) -> Sequence[Self]:
        return self._cut_segments or [self]

    def segment_fields(self, start: Real, end: Real) -> dict[str, Any]:
        """Return the sizes of the segment that lies between two shares of the length from the cold end."""
        return {"length": self.length * (end - start)}

    def review(self, balance: Balance) -> None:
        super().review(balance)
        self.warn_of_assumed_places()

    def warn_of_assumed_places(self) -> None:
        if self._places_are_assumed:
            count = len(self.intercept_places())
            shares = " and ".join(f"{number / (count + 1):.0%}" for number in range(1, count + 1))
            warn_if(True, _PLACE_ASSUMED, "intercepts" if count > 1 else "intercept", shares)

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        if not self._places_are_assumed:
            return {}
        cause = f"where {shown(self.name)} is intercepted"
        return {"intercept_skew": UncertainInput(cause, 1.0, 1 / _MOST_SKEW, _MOST_SKEW, logarithmic=True)}

    @property
    def _places_are_assumed(self) -> bool:
        return bool(self.intercept or self.intercepts) and self.intercept_at is None and self.intercepts_at is None

    @cached_property
    def _cut_segments(self) -> Sequence[Self]:
        if not (places := self.intercept_places()):
            return []
        return [
            self.changed(hot=hot, cold=cold, **self.segment_fields(start, end))
            for (cold, start), (hot, end) in pairwise([(self.cold, 0), *places, (self.hot, 1)])
        ]
