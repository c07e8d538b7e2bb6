"""The two walls that a path lies between: their shape, their sizes and their areas."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.names import Named, Registry, keyword_registry
from cryosheet.core.numeric import Real, lesser
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths.base import Link
from cryosheet.design.parts.variability import UncertainInput
from cryosheet.design.parts.wall_role import DomedSurface, WallAreas
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import geometry

SHAPES = keyword_registry("shape", "sphere", "cylinder", "slab", "vessel", "box", "cone")
_SHAPE_HELP = "Shape; a cylinder or cone is the side wall alone, a vessel has heads, and a bare area is a slab"
SIDES = keyword_registry("side", "cold", "hot")
HEADS = Registry(
    "kind of head",
    lambda: [
        Named(name="flat"),
        Named(name="hemispherical", aliases=("hemisphere",)),
        Named(name="elliptical", aliases=("2:1 elliptical", "2:1", "ellipsoidal")),
    ],
)
_DIAMETERS = {"inner_radius": "inner_diameter", "outer_radius": "outer_diameter"}
_OR_ELSE = {"inner_radius": ", or else inner_diameter", "outer_radius": ", or else outer_diameter or thickness"}
_SIZES = {
    "sphere": ("inner_radius", "outer_radius"),
    "cylinder": ("inner_radius", "outer_radius", "length"),
    "vessel": ("inner_radius", "outer_radius", "length", "heads"),
    "slab": ("area", "thickness"),
    "box": ("length", "width", "height", "thickness"),
    "cone": ("inner_radius", "outer_radius", "length", "tip_diameter"),
}
_ALL_SIZES = dict.fromkeys([*_DIAMETERS.values(), *(size for sizes in _SIZES.values() for size in sizes)])
# How much longer than the inner wall the outer one is, in gaps, if the gap over each head is that at the side.
_EXTRA_LENGTH = {"flat": 2, "elliptical": 1, "hemispherical": 0}
_LOG_MEAN = ("(Ah − Ac)/ln(Ah/Ac)", "Atrey 34")
_MEANS = {
    "sphere": ("√(Ac·Ah)", "Atrey 34"),
    "cylinder": _LOG_MEAN,
    "cone": _LOG_MEAN,
    "vessel": ("side: log mean; heads: geometric mean", "Atrey 34"),
    "box": ("inside area + 0.54·edges·t + 1.2·t²", "Langmuir's shape factor"),
}
_TYPICAL_HEADS = Caution(
    "typical-value",
    "Its heads are not given, so they are taken as 2:1 elliptical. The range allows for flat to hemispherical.",
    "Give heads: flat, elliptical or hemispherical.",
)
_THICK_BOX = Caution(
    "thick-box",
    "The box's least size, {:.3g} m, is under a fifth of its wall, so the heat through its edges is overestimated.",
    "Treat the heat as an upper bound, or use a sphere.",
    level=Level.NOTE,
)


class Shaped(Link):
    """A path between two walls of one shape.

    Both radii are derived from whichever of the diameters and the thickness are given. A cone's radii are those at its
    base. A box's `inner_radius` is half its width, so that code which only needs a size can treat all shapes alike.
    """

    shape: Annotated[Named, Choice(_SHAPE_HELP, SHAPES)] = SHAPES["slab"]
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
        if self.shape.name == "box" and self.width is not None:
            self._derive(inner_radius=self.width / 2)
        if self.shape.name == "vessel":
            self._derive(heads=self.heads or HEADS["elliptical"])
            self._derive(head_ratio=values.get("head_ratio", geometry.HEAD_AREA_RATIO[self.heads.name]))
        if self.thickness is not None and self.inner_radius is not None and self.outer_radius is None:
            self._derive(outer_radius=self.inner_radius + self._radial(self.thickness))
        elif self.thickness is not None and self.outer_radius is not None and self.inner_radius is None:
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
        return self.shape.name == "slab"

    @property
    def is_closed(self) -> bool:
        return self.shape.name in ("sphere", "vessel", "box")

    @property
    def pipe_length(self) -> Real:
        return self.length if self.shape.name in ("cylinder", "cone") else None

    @property
    def gap(self) -> Real:
        if self.is_flat or self.thickness is not None:
            return self.thickness
        if self.outer_radius is None or self.inner_radius is None:
            return None
        radial = self.outer_radius - self.inner_radius
        return radial * self.length / self._slant if self.shape.name == "cone" else radial

    @property
    def inner_stage(self) -> str:
        return self.cold if self.inside.name == "cold" else self.hot

    @property
    def _slant(self) -> Real:
        return geometry.cone_slant(self.inner_radius, self.tip_diameter / 2, self.length)

    def _radial(self, depth: Real) -> Real:
        """Return how far along a radius a layer of this depth reaches, which is further on a cone's sloping wall."""
        is_cone = self.shape.name == "cone" and self.tip_diameter is not None and self.length is not None
        return depth * self._slant / self.length if is_cone else depth

    def span(self) -> tuple[Real, Real]:
        """Return the radii between which the path lies, as far as they are known."""
        return self.inner_radius, self.outer_radius

    def domed_surface(self, stage: str, is_inner: bool) -> DomedSurface | None:
        radius = self.inner_radius if is_inner else self.outer_radius
        if stage not in (self.hot, self.cold) or (stage == self.inner_stage) != is_inner or radius is None:
            return None
        if self.shape.name == "sphere":
            return DomedSurface(radius, 0.0, "hemispherical", is_sphere=True)
        if self.shape.name != "vessel" or self.heads.name == "flat":
            return None
        longer = 0.0 if is_inner or self.gap is None else _EXTRA_LENGTH[self.heads.name] * self.gap
        return DomedSurface(radius, self.length + longer, self.heads.name)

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
        sizes, optional = _SIZES[self.shape.name], self.optional_sizes()
        if self.shape.name in ("box", "cone"):  # their sizes are those of the inner wall, so it cannot be left out
            optional = ("outer_radius", "thickness") if "outer_radius" in optional else ()
        reason = f"for a {self.shape.name}" + ("" if self.given("shape") else ", which an area with no shape is")
        for size in sizes:
            is_derived = getattr(self, size) is not None and (self.shape.name, size) != ("cone", "inner_radius")
            if self.given(_DIAMETERS.get(size, "")):
                yield from self.refuses(f"beside {_DIAMETERS[size]}", size)
            elif size not in optional and not is_derived:
                yield from self.needs(reason + _OR_ELSE.get(size, ""), size)
        if "outer_radius" in sizes and all(self.given(r) or self.given(d) for r, d in _DIAMETERS.items()):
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
        warn_if(self.shape.name == "vessel" and not self.given("heads"), _TYPICAL_HEADS)
        if self.shape.name == "box" and self.gap is not None:
            least = lesser(lesser(self.length, self.width), self.height)
            warn_if(5 * least < self.gap, _THICK_BOX, least)

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        if self.shape.name != "vessel" or self.given("heads"):
            return {}
        flat, typical, deepest = (geometry.HEAD_AREA_RATIO[name] for name in ("flat", "elliptical", "hemispherical"))
        return {"head_ratio": UncertainInput("the shape of the heads", typical, flat, deepest)}

    # Areas

    def cold_area(self, ledger: Ledger = SILENT) -> Real:
        """Return the area of the cold wall in m²."""
        if self.is_flat:
            return self.area
        radius = self.inner_radius if self.inside.name == "cold" else self.outer_radius
        if self.shape.name != "vessel":
            return self._area_at(radius, "Cold area", ledger)
        area = geometry.cylinder_area(radius, self.length) + geometry.heads_area(radius, self.head_ratio)
        return ledger.step("Cold area", area, "m²", "side + heads")

    def walls(self, depth: Real, ledger: Ledger = SILENT, with_mean: bool = True) -> WallAreas:
        """Return the areas of a layer of this depth on the cold wall. `with_mean` gives the mean area a step."""
        if self.is_flat:
            return WallAreas(self.area, self.area, self.area)
        cold_is_inside = self.inside.name == "cold"
        inner = self.inner_radius if cold_is_inside else self.outer_radius - self._radial(depth)
        outer = self.inner_radius + self._radial(depth) if cold_is_inside else self.outer_radius
        labels = ("Cold area", "Warm area") if cold_is_inside else ("Warm area", "Cold area")
        if self.shape.name == "vessel":
            inner_area, outer_area, mean = self._vessel_areas(inner, outer, depth, labels, ledger)
        else:
            inner_area, outer_area = self._area_at(inner, labels[0], ledger), self._area_at(outer, labels[1], ledger)
            if self.shape.name == "box":
                mean = geometry.box_mean_area(inner_area, 4 * sum(self._box_at(inner)), depth)
            elif self.shape.name == "sphere":
                mean = geometry.geometric_mean(inner_area, outer_area)
            else:
                mean = geometry.log_mean(inner_area, outer_area)
        if with_mean:
            mean = ledger.step("Mean area", mean, "m²", *_MEANS[self.shape.name])
        return WallAreas(inner_area, outer_area, mean) if cold_is_inside else WallAreas(outer_area, inner_area, mean)

    def _area_at(self, radius: Real, label: str, ledger: Ledger) -> Real:
        """Return the area of the surface that is parallel to the inner wall at this radius, without any heads."""
        if self.shape.name == "sphere":
            return ledger.step(label, geometry.sphere_area(radius), "m²", "4π·r²")
        if self.shape.name == "box":
            return ledger.step(label, geometry.box_area(*self._box_at(radius)), "m²", "2·(L·W + W·H + H·L)")
        if self.shape.name == "cone":
            tip = self.tip_diameter / 2 + (0 if radius is self.inner_radius else radius - self.inner_radius)
            return ledger.step(label, geometry.cone_area(radius, tip, self._slant), "m²", "π·(r₁ + r₂)·slant length")
        return ledger.step(label, geometry.cylinder_area(radius, self.length), "m²", "2π·r·L")

    def _box_at(self, radius: Real) -> tuple[Real, Real, Real]:
        """Return the length, width and height of the box around the inner wall whose half-width is `radius`."""
        if radius is self.inner_radius:
            return self.length, self.width, self.height
        more = 2 * radius - self.width
        return self.length + more, 2 * radius, self.height + more

    def _vessel_areas(
        self, inner: Real, outer: Real, depth: Real, labels: tuple[str, str], ledger: Ledger
    ) -> tuple[Real, Real, Real]:
        """Return the inner, outer and mean areas in m² of a layer between two radii of a vessel."""
        faces = list(zip(labels, (inner, outer), strict=True))
        sides = [self._area_at(radius, f"{label}, side", ledger) for label, radius in faces]
        equation = f"2 × {geometry.HEAD_AREA_RATIO[self.heads.name]:.4g}·π·r²"
        heads = [
            ledger.step(f"{label}, heads", geometry.heads_area(radius, self.head_ratio), "m²", equation)
            for label, radius in faces
        ]
        overhang = geometry.cylinder_area(outer, _EXTRA_LENGTH[self.heads.name] * depth)
        return (
            ledger.step(labels[0], sides[0] + heads[0], "m²", "side + heads"),
            ledger.step(labels[1], sides[1] + heads[1] + overhang, "m²", "side + heads + length to clear the heads"),
            geometry.log_mean(*sides) + geometry.geometric_mean(*heads),
        )

    def gap_step(self, ledger: Ledger) -> Real:
        """Return the `gap`, with a step in the ledger if it follows from the radii."""
        if self.gap is None or self.thickness is not None:
            return self.gap
        equation = "outer radius − inner radius"
        if self.shape.name == "cone":
            equation += ", square to the wall"
        return ledger.step("Gap", self.gap, "m", equation)
