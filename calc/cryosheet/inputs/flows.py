"""A flow or an amount of liquid that may be given by volume or by mass."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from cryosheet.errors import InputError
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.inputs.units.kinds import Kind
from cryosheet.inputs.units.reader import is_of_kind, is_pint_quantity
from cryosheet.inputs.units.tolerance import Spread, unit_of


class ByMass(float):
    """A value that was given by mass. It is in kg or kg/s, where a plain float would be in m³ or m³/s."""


@dataclass(frozen=True)
class VolumeOrMass(Number):
    """A bare number is a volume or a volume flow. A value in a unit of `by_mass` is parsed as a `ByMass`."""

    by_mass: Kind = kinds.MASS_FLOW

    def parse(self, value: Any) -> float:
        return ByMass(self._mass_spec.parse(value)) if self._is_mass(value) else super().parse(value)

    def parse_spread(self, text: str) -> Spread:
        if self._is_mass(text):
            return Spread(*map(ByMass, self._mass_spec.parse_spread(text)))
        return super().parse_spread(text)

    def takes_array(self, values: Any) -> bool:
        return super().takes_array(values) and not self._is_mass(values)

    @cached_property
    def _mass_spec(self) -> Number:
        return Number(self.help, self.by_mass, above=self.above or self.low > 0)

    @property
    def allowed(self) -> str:
        return f"{super().allowed}, or {self.by_mass.name} with its unit"

    def _is_mass(self, value: Any) -> bool:
        if not isinstance(value, str):
            return is_pint_quantity(value) and is_of_kind(value, self.by_mass)
        try:
            return is_of_kind(unit_of(value), self.by_mass)
        except InputError:
            return False
