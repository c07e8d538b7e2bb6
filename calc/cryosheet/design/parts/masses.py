"""The fields that give a stage its heat capacity."""

from typing import Annotated, NamedTuple

from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.fields import KeyedTable
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.solids import SPECIFIC_HEATS

Contents = tuple[tuple[SolidProperty, Real], ...]
"""Each material's specific heat, with its kg."""


class ThermalMass(NamedTuple):
    """The solid mass of a stage. `total` is in kg, or None if no mass was given; `field` is where it was typed."""

    contents: Contents
    total: Real
    field: str

    def heat_capacity(self, temperature: Real) -> Real:
        """Return the heat capacity in J/K."""
        return sum((mass * material.value(temperature) for material, mass in self.contents), 0.0)

    def stored_heat(self, temperature: Real) -> Real:
        """Return the enthalpy in J, from an arbitrary zero."""
        return sum((mass * material.integral(temperature) for material, mass in self.contents), 0.0 * temperature)

    def check(self, temperature: Real) -> None:
        """Raise if a material has no specific heat at this temperature."""
        for material, _ in self.contents:
            material.check(temperature, self.field)


def _paired(materials: tuple[SolidProperty, ...], masses: Array) -> Contents:
    return tuple(zip(materials, masses.tolist(), strict=True))


Material = Annotated[SolidProperty | None, Choice("What its mass is made of, such as copper", SPECIFIC_HEATS)]
Mass = Annotated[Real, Number("Its mass without any liquid, for a simulation; 0 to neglect it", kinds.MASS, high=1e9)]
_COLUMNS = (Choice("material", SPECIFIC_HEATS), Number("mass", kinds.MASS, high=1e9))
Masses = Annotated[Contents, KeyedTable("Several materials, each with its mass", _COLUMNS, _paired, 1)]
