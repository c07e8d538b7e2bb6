"""Specs for loads and strengths, which the STRUT_ and WALL_ functions share with the parts of a design."""

from dataclasses import dataclass
from typing import Annotated, Any

from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real
from cryosheet.errors import InputError, RangeError, shown
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics.struts import END_FIXITIES, EndFixity
from cryosheet.properties.strengths import STRUCTURAL_MATERIALS, StructuralMaterial


@dataclass(frozen=True, eq=False, kw_only=True)
class AxialLoading(Named):
    """Tension or compression. `in_compression` is 1 or 0, so that a formula can use it."""

    in_compression: float


@dataclass(frozen=True)
class _Stress(Number):
    """A stress whose error explains how to write megapascals or gigapascals, if the bare number is too small."""

    usual_unit: str = "MPa"

    def _range_error(self, value: Any, si: float) -> InputError:
        error = super()._range_error(value, si)
        if isinstance(value, int | float) and 0 < si < self.least:
            return RangeError(f'{error} A bare number is in pascals: write "{shown(value)} {self.usual_unit}".')
        return error


def stress(text: str) -> Number:
    return _Stress(text, kinds.STRESS, 1e5, 1e10)


LOADINGS = Registry(
    "loading",
    lambda: [
        AxialLoading(name="compression", aliases=("compressive", "standing"), in_compression=1.0),
        AxialLoading(name="tension", aliases=("tensile", "hanging"), in_compression=0.0),
    ],
)
StructuralName = Annotated[
    StructuralMaterial, Choice("Material, such as ss304, ti6al4v, al6061 or g10", STRUCTURAL_MATERIALS)
]
Loading = Annotated[AxialLoading, Choice("How the load acts along it: compression or tension", LOADINGS)]
Ends = Annotated[EndFixity, Choice("How its ends are held: pinned, fixed, cantilever or guided", END_FIXITIES)]
Strength = Annotated[Real, stress("Yield strength of a metal, or else ultimate strength, in place of ours")]
Modulus = Annotated[Real, _Stress("Young's modulus, in place of ours", kinds.STRESS, 1e6, 2e12, usual_unit="GPa")]
CarriedMass = Annotated[Real, Number("Mass that all of them carry together", kinds.MASS, 1e-6, 1e9)]
WeldEfficiency = Annotated[Real, Number("Strength of a weld over that of the plate", low=0.1, high=1)]
CollapseFactor = Annotated[Real, Number("Collapse pressure over 1 atm", low=1, high=100)]
