"""How a cooler is typed, in a function's argument or in a design."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cryosheet.core.numeric import Array
from cryosheet.errors import InputError, shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Points, Spec, Table, as_rows
from cryosheet.properties.coolers import COOLERS, RATINGS_EXAMPLE, Rating, rated_cooler, tabulated_cooler
from cryosheet.properties.load_curve import LoadCurve

_BETWEEN_RATINGS = re.compile(r"[;\n&]|\b(?:and|with)\b|(?<=K)\s*[,/+]", re.IGNORECASE)
_AT = re.compile(r"@|\bat\b", re.IGNORECASE)
_HEAT, _TEMPERATURE = q.power("heat"), q.temperature("temperature")


@dataclass(frozen=True)
class Ratings(Spec):
    """Rated points such as "40 W at 45 K; 1.5 W at 4.2 K", as a tuple of `Rating` with the warmest first."""

    example: str = RATINGS_EXAMPLE
    fewest: int = 1

    def parse(self, value: Any) -> tuple[Rating, ...]:
        pairs = []
        for row in as_rows(value):
            texts = _BETWEEN_RATINGS.split(str(row[0])) if len(row) == 1 else []
            in_text = [_AT.split(text.replace(":", "@")) for text in texts if text.strip()]
            pairs += in_text or [row]  # a row of two cells is a heat and a temperature already
        if not self.fewest <= len(pairs) <= 2 or any(len(pair) != 2 for pair in pairs):
            raise InputError(f"{shown(value)} cannot be read. Give {self.allowed}.")
        ratings = sorted(map(_rating, pairs), key=lambda rating: -rating.temperature)
        if len(ratings) == 2 and not all(warm > cold for warm, cold in zip(*ratings, strict=True)):
            raise InputError(f"the warmer rating must have the greater heat, as in {shown(self.example)}.")
        return tuple(ratings)

    @property
    def allowed(self) -> str:
        return f'{"two ratings" if self.fewest == 2 else "a rating for each stage"}, such as "{self.example}"'


def _rating(pair: list[Any]) -> Rating:
    """Parse a heat and a temperature. Their units may show that they are the other way round."""
    heat, temperature = (item.strip() if isinstance(item, str) else item for item in pair)
    if q.is_temperature(heat):
        heat, temperature = temperature, heat
    return Rating(_HEAT.parse(heat), _TEMPERATURE.parse(temperature))


@dataclass(frozen=True)
class _AnyCooler(Choice):
    """A built-in cooler, a map, or ratings in one cell."""

    def parse(self, value: Any) -> Any:
        if isinstance(value, str) and _AT.search(value):
            return rated_cooler(RATINGS.parse(value))
        return super().parse(value)

    @property
    def allowed(self) -> str:
        return f"{super().allowed}, or {RATINGS.allowed}"


RATINGS = Ratings("Each stage's rated heat and temperature, from the data sheet")
MAP = Table(
    "The cooler's map: each row has both loads, then both temperatures",
    (q.power("Q1"), q.power("Q2"), q.temperature("T1"), q.temperature("T2")),
    tabulated_cooler,
    fewest=3,
)
COOLER = _AnyCooler("Cryocooler such as PT415, its ratings, or a map with rows of Q1, Q2, T1, T2", COOLERS, None, MAP)


def load_curve_table(build: Callable[[Array, Array], LoadCurve]) -> Points:
    return Points("The cooler's capacity", q.temperature("temperature"), q.power("capacity"), build)
