"""The shapes that a wall can have, with one class for each. Sizes are in m, areas in m² and volumes in m³."""

from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol

import numpy as np

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real, lesser, sqrt
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.outline import Wall
from cryosheet.design.parts.variability import UncertainInput
from cryosheet.design.parts.wall_role import DomedSurface
from cryosheet.physics import geometry
from cryosheet.physics.still_air import Body

HEADS = Registry(
    "kind of head",
    lambda: [
        Named(name="flat"),
        Named(name="hemispherical", aliases=("hemisphere",)),
        Named(name="elliptical", aliases=("2:1 elliptical", "2:1", "ellipsoidal")),
    ],
)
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


class WallSizes(Protocol):
    """What a shape reads from a `Shaped` path, which describes these fields. A size that is not known is None."""

    inner_radius: Real
    outer_radius: Real
    length: Real
    width: Real
    height: Real
    area: Real
    tip_diameter: Real
    heads: Any
    head_ratio: Real

    @property
    def gap(self) -> Real: ...

    def span(self) -> tuple[Real, Real]: ...

    def given(self, field: str) -> bool: ...


class Face(NamedTuple):
    """A surface that is parallel to the inner wall, with the label of its area in a ledger."""

    label: str
    radius: Real


class WallShape(Named):
    """A shape of wall. It holds no sizes: each method is given the path that has them.

    `sizes` are the fields that the shape needs. If it `needs_inner_wall`, they describe the inner wall, which can then
    be neither left out nor derived from the outer wall. A slab has no radii, and is never asked about them.
    """

    sizes: tuple[str, ...]
    is_flat = is_closed = has_open_ends = needs_inner_wall = False
    mean_equation, mean_source = "(Ah − Ac)/ln(Ah/Ac)", "Atrey 34"
    gap_equation = "outer radius − inner radius"

    def area(self, wall: WallSizes, face: Face, ledger: Ledger) -> Real:
        raise NotImplementedError

    def outline(self, wall: WallSizes, radius: float) -> Wall:
        """Return how to draw the wall that has this radius."""
        raise NotImplementedError

    def greatest_volume(self, wall: WallSizes) -> Real:
        """Return the volume inside the wall. Ends that are not given are allowed to be hemispheres."""
        raise NotImplementedError

    def body_in_air(self, wall: WallSizes) -> tuple[Body, Real]:
        """Return what the room's air flows round, and the size that its correlation takes."""
        raise NotImplementedError

    def layer_areas(
        self, wall: WallSizes, inner: Face, outer: Face, depth: Real, ledger: Ledger
    ) -> tuple[Real, Real, Real]:
        """Return the inner, outer and mean areas of a layer of this depth. Conduction acts on the mean area."""
        inner_area, outer_area = self.area(wall, inner, ledger), self.area(wall, outer, ledger)
        return inner_area, outer_area, self._mean_area(wall, inner, inner_area, outer_area, depth)

    def _mean_area(self, wall: WallSizes, inner: Face, inner_area: Real, outer_area: Real, depth: Real) -> Real:
        return geometry.log_mean(inner_area, outer_area)

    def derived_sizes(self, wall: WallSizes) -> dict[str, Any]:
        """Return the attributes that follow from the given fields. The fields have not been checked yet."""
        return {}

    def radial_depth(self, wall: WallSizes, depth: Real) -> Real:
        """Return how far along a radius a layer of this depth reaches."""
        return depth

    def gap(self, wall: WallSizes) -> Real:
        """Return the distance between the walls, from their two radii."""
        return wall.outer_radius - wall.inner_radius

    def domed_surface(self, wall: WallSizes, radius: Real, gap: Real) -> DomedSurface | None:
        """Return the surface at this radius if it is closed and domed. `gap` is None for the inner wall."""
        return None

    def advise(self, wall: WallSizes) -> None:
        """Warn where the shape's model is doubtful."""

    def uncertainties(self, wall: WallSizes) -> dict[str, UncertainInput]:
        return {}

    def assumptions(self) -> Iterator[str]:
        yield from ()


class _Slab(WallShape):
    sizes = ("area", "thickness")
    is_flat = True

    def body_in_air(self, wall: WallSizes) -> tuple[Body, Real]:
        return "upright wall", sqrt(wall.area)  # a square


class _Sphere(WallShape):
    sizes = ("inner_radius", "outer_radius")
    is_closed = True
    mean_equation = "√(Ac·Ah)"

    def area(self, wall: WallSizes, face: Face, ledger: Ledger) -> Real:
        return ledger.step(face.label, geometry.sphere_area(face.radius), "m²", "4π·r²")

    def _mean_area(self, wall: WallSizes, inner: Face, inner_area: Real, outer_area: Real, depth: Real) -> Real:
        return geometry.geometric_mean(inner_area, outer_area)

    def outline(self, wall: WallSizes, radius: float) -> Wall:
        return Wall(radius, length=0.0, head=1.0)

    def greatest_volume(self, wall: WallSizes) -> Real:
        return geometry.sphere_volume(wall.span()[0])

    def body_in_air(self, wall: WallSizes) -> tuple[Body, Real]:
        return "sphere", 2 * wall.span()[1]

    def domed_surface(self, wall: WallSizes, radius: Real, gap: Real) -> DomedSurface | None:
        return DomedSurface(radius, 0.0, "hemispherical", is_sphere=True)


class _Cylinder(WallShape):
    """The side wall alone."""

    sizes = ("inner_radius", "outer_radius", "length")
    has_open_ends = True

    def area(self, wall: WallSizes, face: Face, ledger: Ledger) -> Real:
        return _side_area(wall, face.label, face.radius, ledger)

    def outline(self, wall: WallSizes, radius: float) -> Wall:
        return Wall(radius, wall.length, head=0.0)

    def greatest_volume(self, wall: WallSizes) -> Real:
        return geometry.vessel_volume(wall.span()[0], wall.length, geometry.HEAD_DEPTH["hemispherical"])

    def body_in_air(self, wall: WallSizes) -> tuple[Body, Real]:
        return "lying cylinder", 2 * wall.span()[1]


class _Vessel(WallShape):
    """A cylinder with two heads. `length` is that of the inner wall's straight side."""

    sizes = ("inner_radius", "outer_radius", "length", "heads")
    is_closed = True
    mean_equation = "side: log mean; heads: geometric mean"

    def derived_sizes(self, wall: WallSizes) -> dict[str, Any]:
        heads = wall.heads or HEADS["elliptical"]
        ratio = wall.head_ratio if wall.given("head_ratio") else geometry.HEAD_AREA_RATIO[heads.name]
        return {"heads": heads, "head_ratio": ratio}

    def area(self, wall: WallSizes, face: Face, ledger: Ledger) -> Real:
        area = geometry.cylinder_area(face.radius, wall.length) + geometry.heads_area(face.radius, wall.head_ratio)
        return ledger.step(face.label, area, "m²", "side + heads")

    def layer_areas(
        self, wall: WallSizes, inner: Face, outer: Face, depth: Real, ledger: Ledger
    ) -> tuple[Real, Real, Real]:
        sides = [_side_area(wall, f"{label}, side", radius, ledger) for label, radius in (inner, outer)]
        equation = f"2 × {geometry.HEAD_AREA_RATIO[wall.heads.name]:.4g}·π·r²"
        heads = [
            ledger.step(f"{label}, heads", geometry.heads_area(radius, wall.head_ratio), "m²", equation)
            for label, radius in (inner, outer)
        ]
        overhang = geometry.cylinder_area(outer.radius, self._extra_length(wall, depth))
        return (
            ledger.step(inner.label, sides[0] + heads[0], "m²", "side + heads"),
            ledger.step(outer.label, sides[1] + heads[1] + overhang, "m²", "side + heads + length to clear the heads"),
            geometry.log_mean(*sides) + geometry.geometric_mean(*heads),
        )

    def _extra_length(self, wall: WallSizes, gap: Real) -> Real:
        """Return how much longer an outer wall's side must be, to clear each head by the same gap as the side."""
        return 2 * (1 - geometry.HEAD_DEPTH[wall.heads.name]) * gap

    def outline(self, wall: WallSizes, radius: float) -> Wall:
        gap = 0.0 if wall.inner_radius is None else radius - wall.inner_radius
        return Wall(radius, wall.length + self._extra_length(wall, gap), geometry.HEAD_DEPTH[wall.heads.name])

    def greatest_volume(self, wall: WallSizes) -> Real:
        heads = wall.heads.name if wall.given("heads") else "hemispherical"
        return geometry.vessel_volume(wall.span()[0], wall.length, geometry.HEAD_DEPTH[heads])

    def body_in_air(self, wall: WallSizes) -> tuple[Body, Real]:
        return "lying cylinder", 2 * wall.span()[1]

    def domed_surface(self, wall: WallSizes, radius: Real, gap: Real) -> DomedSurface | None:
        if wall.heads.name == "flat":
            return None
        longer = 0.0 if gap is None else self._extra_length(wall, gap)
        return DomedSurface(radius, wall.length + longer, wall.heads.name)

    def advise(self, wall: WallSizes) -> None:
        warn_if(not wall.given("heads"), _TYPICAL_HEADS)

    def uncertainties(self, wall: WallSizes) -> dict[str, UncertainInput]:
        if wall.given("heads"):
            return {}
        flat, typical, deepest = (geometry.HEAD_AREA_RATIO[name] for name in ("flat", "elliptical", "hemispherical"))
        return {"head_ratio": UncertainInput("the shape of the heads", typical, flat, deepest)}

    def assumptions(self) -> Iterator[str]:
        yield "A vessel's outer wall clears its heads by the same gap as its side."


class _Box(WallShape):
    """Six flat faces. A box's "radius" is half its width, so that code which only needs a size can treat it alike."""

    sizes = ("length", "width", "height", "thickness")
    is_closed = needs_inner_wall = True
    mean_equation, mean_source = "inside area + 0.54·edges·t + 1.2·t²", "Langmuir's shape factor"

    def derived_sizes(self, wall: WallSizes) -> dict[str, Any]:
        return {} if wall.width is None else {"inner_radius": wall.width / 2}

    def _sizes_at(self, wall: WallSizes, radius: Real) -> tuple[Real, Real, Real]:
        """Return the length, width and height of the box around the inner wall whose half-width is `radius`."""
        if radius is wall.inner_radius:  # this keeps the inner wall's formula short
            return wall.length, wall.width, wall.height
        more = 2 * radius - wall.width
        return wall.length + more, 2 * radius, wall.height + more

    def area(self, wall: WallSizes, face: Face, ledger: Ledger) -> Real:
        area = geometry.box_area(*self._sizes_at(wall, face.radius))
        return ledger.step(face.label, area, "m²", "2·(L·W + W·H + H·L)")

    def _mean_area(self, wall: WallSizes, inner: Face, inner_area: Real, outer_area: Real, depth: Real) -> Real:
        edges = 4 * sum(self._sizes_at(wall, inner.radius))
        return geometry.box_mean_area(inner_area, edges, depth)

    def outline(self, wall: WallSizes, radius: float) -> Wall:
        length, width, height = self._sizes_at(wall, radius)
        return Wall(length / 2, height, head=0.0, box_width=width)

    def greatest_volume(self, wall: WallSizes) -> Real:
        return wall.length * wall.width * wall.height

    def body_in_air(self, wall: WallSizes) -> tuple[Body, Real]:
        return "upright wall", wall.height

    def advise(self, wall: WallSizes) -> None:
        if wall.gap is not None:
            least = lesser(lesser(wall.length, wall.width), wall.height)
            warn_if(5 * least < wall.gap, _THICK_BOX, least)


class _Cone(WallShape):
    """The side wall of a truncated cone. Its radii are those at its base, and its `length` runs along its axis."""

    sizes = ("inner_radius", "outer_radius", "length", "tip_diameter")
    has_open_ends = needs_inner_wall = True
    gap_equation = "outer radius − inner radius, square to the wall"

    def _slant(self, wall: WallSizes) -> Real:
        return geometry.cone_slant(wall.inner_radius, wall.tip_diameter / 2, wall.length)

    def _tip_radius(self, wall: WallSizes, radius: Real) -> Real:
        """Return the tip's radius on the cone that is parallel to the inner wall and has this radius at its base."""
        return wall.tip_diameter / 2 + (0 if radius is wall.inner_radius else radius - wall.inner_radius)

    def radial_depth(self, wall: WallSizes, depth: Real) -> Real:
        if wall.tip_diameter is None or wall.length is None:  # a fault, which is reported later
            return depth
        return depth * self._slant(wall) / wall.length

    def gap(self, wall: WallSizes) -> Real:
        return super().gap(wall) * wall.length / self._slant(wall)

    def area(self, wall: WallSizes, face: Face, ledger: Ledger) -> Real:
        area = geometry.cone_area(face.radius, self._tip_radius(wall, face.radius), self._slant(wall))
        return ledger.step(face.label, area, "m²", "π·(r₁ + r₂)·slant length")

    def outline(self, wall: WallSizes, radius: float) -> Wall:
        return Wall(radius, wall.length, head=0.0, tip_radius=self._tip_radius(wall, radius))

    def greatest_volume(self, wall: WallSizes) -> Real:
        widest = np.maximum(wall.span()[0], wall.tip_diameter / 2)
        return geometry.vessel_volume(widest, wall.length, geometry.HEAD_DEPTH["hemispherical"])

    def body_in_air(self, wall: WallSizes) -> tuple[Body, Real]:
        return "upright wall", wall.length


def _side_area(wall: WallSizes, label: str, radius: Real, ledger: Ledger) -> Real:
    return ledger.step(label, geometry.cylinder_area(radius, wall.length), "m²", "2π·r·L")


SHAPES: Registry[WallShape] = Registry(
    "shape",
    lambda: [
        _Sphere(name="sphere"),
        _Cylinder(name="cylinder"),
        _Slab(name="slab"),
        _Vessel(name="vessel"),
        _Box(name="box"),
        _Cone(name="cone"),
    ],
)
