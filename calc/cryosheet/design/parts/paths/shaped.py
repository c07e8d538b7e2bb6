"""The two walls that a path lies between: their sizes and their areas. What depends on the shape is in `shapes`."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

from cryosheet.core.cautions import require
from cryosheet.core.names import Named, keyword_registry
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths.base import Link
from cryosheet.design.parts.paths.shapes import HEADS, SHAPES, Face, WallShape
from cryosheet.design.parts.variability import UncertainInput
from cryosheet.design.parts.wall_role import DomedSurface, WallAreas
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds

_SHAPE_HELP = "Shape; a cylinder or cone is the side wall alone, a vessel has heads, and a bare area is a slab"
SIDES = keyword_registry("side", "cold", "hot")
_DIAMETERS = {"inner_radius": "inner_diameter", "outer_radius": "outer_diameter"}
_OR_ELSE = {"inner_radius": ", or else inner_diameter", "outer_radius": ", or else outer_diameter or thickness"}
_OTHER_SIZES = ("length", "heads", "area", "thickness", "width", "height", "tip_diameter")
_ALL_SIZES = (*_DIAMETERS.values(), *_DIAMETERS, *_OTHER_SIZES)


class Shaped(Link):
    """A path between two walls of one shape.

    Both radii are derived from whichever of the diameters and the thickness are given.
    """

    shape: Annotated[WallShape, Choice(_SHAPE_HELP, SHAPES)] = SHAPES["slab"]
    inner_radius: Annotated[Real, q.length("Radius of the inner wall")] = None
    outer_radius: Annotated[Real, q.length("Radius of the outer wall")] = None
    inner_diameter: Annotated[Real, q.length("Diameter of the inner wall, in place of its radius")] = None
    outer_diameter: Annotated[Real, q.length("Diameter of the outer wall, in place of its radius")] = None
    length: Annotated[Real, q.length("Length of the straight side, of a cone's axis, or inside a box")] = None
    heads: Annotated[Any, Choice("Heads of a vessel; elliptical is 2:1", HEADS)] = None
    area: Annotated[Real, q.area("Area of a slab")] = None
    thickness: Annotated[Real, q.length("Distance between the walls; if they are curved, in place of one")] = None
    inside: Annotated[Named, Choice("Which stage is the inner wall", SIDES)] = SIDES["cold"]
    width: Annotated[Real, q.length("Width inside a box")] = None
    height: Annotated[Real, q.length("Height inside a box")] = None
    tip_diameter: Annotated[Real, Number("Diameter of a cone's inner wall at its tip", kinds.LENGTH, high=1e5)] = None
    head_ratio: Real = None
    """The area of one head over that of a flat disc. It varies in uncertainty samples if `heads` is not given."""

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        for radius, diameter in _DIAMETERS.items():
            if diameter in values:
                self._derive(**{radius: values[diameter] / 2})
        self._derive(**self.shape.derived_sizes(self))
        if self.thickness is None:
            return
        if self.inner_radius is not None and self.outer_radius is None:
            self._derive(outer_radius=self.inner_radius + self.shape.radial_depth(self, self.thickness))
        elif self.inner_radius is None and self.outer_radius is not None and not self.shape.needs_inner_wall:
            self._derive(inner_radius=self.outer_radius - self.thickness)

    def changed(self, **values: Any) -> Self:
        """Return a copy with other values. A new radius removes its diameter, and a new diameter removes its radius."""
        for radius, diameter in _DIAMETERS.items():
            if values.get(radius) is not None:
                values.setdefault(diameter, None)
            if values.get(diameter) is not None:
                values.setdefault(radius, None)
        return super().changed(**values)

    @property
    def is_flat(self) -> bool:
        return self.shape.is_flat

    @property
    def is_closed(self) -> bool:
        return self.shape.is_closed

    @property
    def pipe_length(self) -> Real:
        return self.length if self.shape.has_open_ends else None

    @property
    def gap(self) -> Real:
        if self.is_flat or self.thickness is not None:
            return self.thickness
        if self.outer_radius is None or self.inner_radius is None:
            return None
        return self.shape.gap(self)

    @property
    def inner_stage(self) -> str:
        return self.cold if self.inside.name == "cold" else self.hot

    def span(self) -> tuple[Real, Real]:
        """Return the radii between which the path lies, as far as they are known."""
        return self.inner_radius, self.outer_radius

    def domed_surface(self, stage: str, is_inner: bool) -> DomedSurface | None:
        radius = self.inner_radius if is_inner else self.outer_radius
        if stage not in (self.hot, self.cold) or (stage == self.inner_stage) != is_inner or radius is None:
            return None
        return self.shape.domed_surface(self, radius, None if is_inner else self.gap)

    def typed_as(self, radius: str) -> tuple[str, Real]:
        """Return the field that gave this radius, and its value."""
        field = _DIAMETERS[radius] if self.given(_DIAMETERS[radius]) else radius
        return field, getattr(self, field)

    def optional_sizes(self) -> tuple[str, ...]:
        """Return the sizes that this kind of path can do without."""
        return ()

    def faults(self) -> Iterator[Fault]:
        if not self.given("shape") and not self.given("area"):
            yield "shape", f"is missing. Give {self.specs()['shape'].allowed}; or give an area, for a slab."
            return
        sizes, optional = self.shape.sizes, self.optional_sizes()
        if self.shape.needs_inner_wall:
            optional = ("outer_radius", "thickness") if "outer_radius" in optional else ()
        reason = f"for a {self.shape.name}" + ("" if self.given("shape") else ", which an area with no shape is")
        for size in sizes:
            if size in _DIAMETERS and self.given(_DIAMETERS[size]):
                yield from self.refuses(f"beside {_DIAMETERS[size]}", size)
            elif size not in optional and getattr(self, size) is None:
                yield from self.needs(reason + _OR_ELSE.get(size, ""), size)
        has_both_walls = all(self.given(radius) or self.given(diameter) for radius, diameter in _DIAMETERS.items())
        if "outer_radius" in sizes and has_both_walls:
            yield from self.refuses("beside both walls, which give it", "thickness")
        used = {*sizes, *(_DIAMETERS.get(size) for size in sizes), "thickness"}
        yield from self.refuses(reason, *(size for size in _ALL_SIZES if size not in used))
        if self.is_flat:
            yield from self.refuses(reason, "inside")

    def check_values(self) -> None:
        if self.is_flat:
            return
        if self.thickness is not None:
            message = "thickness: {:g} m leaves no room inside a wall of radius {:g} m."
            require(self.inner_radius > 0, message, self.thickness, self.outer_radius)
        elif self.gap is not None:
            outer_field, outer = self.typed_as("outer_radius")
            inner_field, inner = self.typed_as("inner_radius")
            are_alike = outer_field.endswith("radius") == inner_field.endswith("radius")
            relation = "be greater than" if are_alike else "lie outside"
            require(self.gap > 0, "{}: {:g} m must {} {}, {:g} m.", outer_field, outer, relation, inner_field, inner)

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        self.shape.advise(self)

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        return self.shape.uncertainties(self)

    # Areas

    def cold_area(self, ledger: Ledger = SILENT) -> Real:
        """Return the area of the cold wall in m²."""
        if self.is_flat:
            return self.area
        radius = self.inner_radius if self.inside.name == "cold" else self.outer_radius
        return self.shape.area(self, Face("Cold area", radius), ledger)

    def walls(self, depth: Real, ledger: Ledger = SILENT, with_mean: bool = True) -> WallAreas:
        """Return the areas of a layer of this depth on the cold wall. `with_mean` gives the mean area a step."""
        if self.is_flat:
            return WallAreas(self.area, self.area, self.area)
        radial_depth = self.shape.radial_depth(self, depth)
        if self.inside.name == "cold":
            inner, outer = Face("Cold area", self.inner_radius), Face("Warm area", self.inner_radius + radial_depth)
            cold, warm, mean = self.shape.layer_areas(self, inner, outer, depth, ledger)
        else:
            inner, outer = Face("Warm area", self.outer_radius - radial_depth), Face("Cold area", self.outer_radius)
            warm, cold, mean = self.shape.layer_areas(self, inner, outer, depth, ledger)
        if with_mean:
            mean = ledger.step("Mean area", mean, "m²", self.shape.mean_equation, self.shape.mean_source)
        return WallAreas(cold, warm, mean)

    def gap_step(self, ledger: Ledger) -> Real:
        """Return the `gap`, with a step in the ledger if it follows from the radii."""
        if self.gap is None or self.thickness is not None:
            return self.gap
        return ledger.step("Gap", self.gap, "m", self.shape.gap_equation)
