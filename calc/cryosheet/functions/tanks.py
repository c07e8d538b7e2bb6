"""TANK_ and PIPE_: the volume, level and wetted area of a tank, and the sizes of standard pipes."""

from dataclasses import dataclass
from operator import attrgetter
from typing import Annotated, Any

from cryosheet.core.cautions import require
from cryosheet.core.constants import LITRES_PER_M3
from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real
from cryosheet.functions.catalog import typed_default, worksheet
from cryosheet.functions.named_properties import Property, property_registry
from cryosheet.inputs import quantities as q
from cryosheet.inputs.lines import PipeName
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import tanks


@dataclass(frozen=True)
class _YesOrNo(Choice):
    """A choice that takes a cell's TRUE and FALSE as well as words."""

    def parse(self, value: Any) -> Any:
        return super().parse(str(value) if isinstance(value, bool) else value)


_DIMENSIONS = property_registry(
    "dimension of a pipe",
    {
        ("m", "outer diameter", "OD", "outside diameter"): attrgetter("outer_diameter"),
        ("m", "wall", "wall thickness", "thickness"): attrgetter("wall"),
        ("m", "bore", "ID", "inner diameter", "inside diameter"): attrgetter("bore"),
    },
)
_LYING = Registry(
    "answer",
    lambda: [
        Named(name="yes", aliases=("true", "1", "lying", "horizontal")),
        Named(name="no", aliases=("false", "0", "upright", "vertical")),
    ],
)
_SOURCE = "Geometry, by the fluids library"
_ELLIPTICAL, _NO = typed_default("elliptical"), typed_default("no")
Bore = Annotated[Real, q.length("Inner diameter")]
Side = Annotated[Real, Number("Length of the straight side; 0 for heads alone", kinds.LENGTH, high=1e5, unlikely=120)]
Heads = Annotated[
    tanks.TankHead, Choice("Heads: flat, hemispherical, elliptical (2:1) or torispherical", tanks.TANK_HEADS)
]
Fill = Annotated[Real, Number("Share of the tank's volume that the liquid fills, 0 to 1", high=1)]
Lying = Annotated[Named, _YesOrNo("Whether the tank lies on its side: yes or no", _LYING)]


@worksheet("L", "Geometry", (1, 2), 1832.6)
def tank_volume(diameter: Bore, length: Side, heads: Heads = _ELLIPTICAL) -> Real:
    """Volume of a cylindrical tank with two heads.

    A sphere is a tank with hemispherical heads and a length of 0.
    """
    volume = tanks.tank_volume(diameter, length, heads)
    require(volume > 1e-12 * diameter**3, "length: a tank with flat heads needs a length above 0.")
    return volume * LITRES_PER_M3


@worksheet("m", _SOURCE, (0.3, 1, 2), 0.7833, closed_form=False)
def tank_level(fill: Fill, diameter: Bore, length: Side, heads: Heads = _ELLIPTICAL, lying: Lying = _NO) -> Real:
    """Depth of the liquid in a partly filled tank, from its lowest point."""
    return _level_and_area(fill, diameter, length, heads, lying)[0]


@worksheet("m²", _SOURCE, (0.3, 1, 2), 2.7595, closed_form=False)
def tank_wetted(fill: Fill, diameter: Bore, length: Side, heads: Heads = _ELLIPTICAL, lying: Lying = _NO) -> Real:
    """Area of wall that the liquid touches in a partly filled tank."""
    return _level_and_area(fill, diameter, length, heads, lying)[1]


@worksheet("m", "ASME B36.10M and B36.19M, from the fluids library", ("1 in sch 5S", "bore"), 0.0301)
def pipe_size(
    pipe: PipeName, dimension: Annotated[Property, Choice("outer diameter, wall or bore", _DIMENSIONS)]
) -> Real:
    """Outer diameter, wall or bore of a standard steel pipe."""
    return dimension.read(pipe)


def _level_and_area(fill: Real, diameter: Real, length: Real, heads: Heads, lying: Named) -> tuple[float, float]:
    tank_volume(diameter, length, heads)  # refuses a tank that holds nothing
    return tanks.level_and_wetted_area(fill, diameter, length, heads, lying.name == "yes")
