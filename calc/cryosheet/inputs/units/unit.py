"""A unit as its size in SI and its dimensions."""

from dataclasses import dataclass
from typing import Any

BASES = {"[length]": "m", "[mass]": "kg", "[time]": "s", "[temperature]": "K", "[current]": "A", "[substance]": "mol"}
Dimensions = tuple[float, ...]
"""The power of each base, in the order of `BASES`."""
DIMENSIONLESS: Dimensions = (0,) * len(BASES)


@dataclass(frozen=True)
class Unit:
    """A unit: SI value = number × factor + offset. In a product a degree is a difference, so offsets are dropped."""

    factor: float
    offset: float
    dimensions: Dimensions

    def to_si(self, number: Any) -> Any:
        # Rounding lets "-269.15 C" be exactly 4 K, where a table may end.
        return round(number * self.factor + self.offset, 11) if self.offset else number * self.factor

    def from_si(self, value: Any) -> Any:
        return (value - self.offset) / self.factor

    def __mul__(self, other: "Unit") -> "Unit":
        powers = tuple(a + b for a, b in zip(self.dimensions, other.dimensions, strict=True))
        return Unit(self.factor * other.factor, 0.0, powers)

    def __rmul__(self, size: float) -> "Unit":
        return Unit(size * self.factor, 0.0, self.dimensions)

    def __truediv__(self, other: "Unit") -> "Unit":
        powers = tuple(a - b for a, b in zip(self.dimensions, other.dimensions, strict=True))
        return Unit(self.factor / other.factor, 0.0, powers)

    def __pow__(self, power: int) -> "Unit":
        return Unit(self.factor**power, 0.0, tuple(a * power for a in self.dimensions))


def base_unit(symbol: str) -> Unit:
    """Return the SI base unit with this symbol, such as "kg"."""
    return Unit(1.0, 0.0, tuple(int(base == symbol) for base in BASES.values()))


def dimensions_of(quantity: Any) -> Dimensions | None:
    """Return the dimensions of a pint quantity or unit, or None if it has a base that is not in `BASES`."""
    powers = dict(quantity.dimensionality)
    return tuple(powers.get(base, 0) for base in BASES) if powers.keys() <= BASES.keys() else None


def in_si(quantity: Any) -> Any:
    """Return a pint quantity's magnitude in SI, whatever the default system of its registry."""
    return quantity.m_as("*".join(f"{BASES[base]}**{power}" for base, power in quantity.dimensionality.items()))
