"""The spec of a vessel's absolute pressure, which notices text that may have been meant another way."""

from dataclasses import dataclass
from typing import Any

from cryosheet.core.ambiguous_pressure import AmbiguousPressure
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units.reader import is_pint_quantity, read_unit
from cryosheet.inputs.units.tolerance import Spread, unit_of

# Our assumptions, in Pa. A smaller bare number could be bar, psi, kPa or mbar; helium at 1.8 K is at 1638 Pa.
_MOST_BARE = 1500.0
_LOWEST_AMBIENT, _HIGHEST_AMBIENT = 80_000.0, 107_000.0
_OFTEN_GAUGE = frozenset(["bar", "bars", "mbar", "millibar", "hpa", "kpa", "mpa", "psi", "kg/cm2", "kgf/cm2"])


@dataclass(frozen=True)
class AbsolutePressure(Number):
    """A pressure that is parsed as an `AmbiguousPressure` if it may be gauge, or may have lost its unit.

    The warning comes later, from the check that knows the fluid.
    """

    def parse(self, value: Any) -> float:
        return self._mark_if_ambiguous(super().parse(value), value)

    def parse_spread(self, text: str) -> Spread:
        spread = super().parse_spread(text)
        return spread._replace(nominal=self._mark_if_ambiguous(spread.nominal, text))

    def takes_array(self, values: Any) -> bool:
        """Refuse an array with small bare numbers, so that each is parsed on its own and marked as ambiguous."""
        return super().takes_array(values) and (is_pint_quantity(values) or not (values <= _MOST_BARE).any())

    def _mark_if_ambiguous(self, pascals: float, typed: Any) -> float:
        unit = unit_of(typed) if isinstance(typed, str) else ""
        if not unit:
            is_ambiguous = 0 < pascals <= _MOST_BARE and not is_pint_quantity(typed)
        elif unit.lower() == "psi":  # a dewar's "22 psi" is always a gauge pressure
            is_ambiguous = not _LOWEST_AMBIENT < pascals < _HIGHEST_AMBIENT
        else:
            is_ambiguous = (
                pascals <= _LOWEST_AMBIENT and unit.lower().replace("²", "2").replace("^", "") in _OFTEN_GAUGE
            )
        if not is_ambiguous:
            return pascals
        marked = AmbiguousPressure(pascals)
        marked.unit, marked.number = unit, pascals / read_unit(unit, self.kind).factor
        return marked
