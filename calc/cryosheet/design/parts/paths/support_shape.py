"""The cross-section of a support: a bare area, a rod, a tube, a wire, a strip or a coax. Rods and tubes may taper."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

from cryosheet.core.cautions import require
from cryosheet.core.numeric import Real
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths import intercepts as anchored
from cryosheet.design.parts.paths.strut import AreaAt, StraightMember
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import conduction, geometry, struts
from cryosheet.properties.coax import COAX_SIZES, Coax
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.solids import MATERIALS
from cryosheet.validity import conduction as conduction_limits

COAX_PARTS = ("centre", "dielectric", "outer conductor")
_COAX = Choice("Size of a coax, whose outer conductor is the material; or its part number", COAX_SIZES)
_CENTRE = Choice("Material of a coax's centre, if it differs", MATERIALS, None, q.K_TABLE)
_TUBE = ("outer_diameter", "inner_diameter", "wall")
_SECTIONS = (("area",), _TUBE, ("diameter",), ("awg",), ("width", "thickness"), ("coax",), ("pipe",))


class SupportShape(StraightMember):
    """The sizes of a support. Exactly one way of giving the section is allowed."""

    material: q.Material = None  # type: ignore[assignment]
    length: q.SupportLength
    area: q.Section = None
    outer_diameter: Annotated[Real, q.length("Outer diameter of a tube")] = None
    wall: q.Wall = None
    inner_diameter: Annotated[
        Real, Number("Inner diameter of a tube, in place of wall or outer_diameter", kinds.LENGTH, high=1e5)
    ] = None
    diameter: Annotated[Real, q.length("Diameter of a solid rod", unlikely=1)] = None
    cold_diameter: Annotated[Real, q.length("Outer diameter at the cold end, if a rod or tube tapers")] = None
    awg: q.WireGauge = None
    width: Annotated[Real, q.length("Width of a strip or bar")] = None
    thickness: Annotated[Real, q.length("Thickness of a strip or bar")] = None
    coax: Annotated[Coax | None, _COAX] = None
    centre: Annotated[SolidProperty | None, _CENTRE] = None
    intercept: anchored.Intercept = None
    intercept_at: anchored.InterceptAt = None
    intercepts: anchored.Intercepts = None
    intercepts_at: anchored.InterceptsAt = None

    def section_faults(self) -> Iterator[Fault]:
        sections = [given for fields in _SECTIONS if (given := [field for field in fields if self.given(field)])]
        if not sections:
            ways = "diameter; or outer_diameter with wall; or pipe; or awg; or width with thickness; or coax"
            yield "area", f"is missing. Give area; or {ways}."
            return
        first, *others = sections
        yield from self.refuses(f"beside {first[0]}", *(field for fields in others for field in fields))
        if first[0] in _TUBE:
            if len(first) == 1:
                yield from self.needs(f"with {first[0]}", "wall" if self.given("outer_diameter") else "outer_diameter")
            yield from self.refuses("beside outer_diameter and inner_diameter", *first[2:])
        elif first[0] in ("width", "thickness"):
            yield from self.together("width", "thickness")
        if first[0] not in (*_TUBE, "diameter"):
            reason = f"beside {first[0]}: only a rod or tube that has a diameter tapers"
            yield from self.refuses(reason, "cold_diameter")
        if not self.coax:
            yield from self.refuses("without coax", "centre")

    def check_tube(self) -> None:
        if self.outer_diameter is not None and self.wall is None:
            conduction_limits.check_tube_bore(self.outer_diameter, self.inner_diameter)
        elif self.outer_diameter is not None:
            conduction_limits.check_tube_wall(self.outer_diameter, self.wall)
        if self.is_tube and self.cold_diameter is not None:
            wall = self.tube_sizes()[1]
            message = "cold_diameter: {:g} m is less than twice the wall of {:g} m."
            require(2 * wall <= self.cold_diameter, message, self.cold_diameter, wall)

    @property
    def is_tube(self) -> bool:
        return self.wall is not None or self.outer_diameter is not None

    def tube_sizes(self) -> tuple[Real, Real]:
        """Return the outer diameter at the warm end, and the wall, which is the same all along."""
        return geometry.tube_sizes(self.outer_diameter, self.inner_diameter, self.wall)

    def segment_fields(self, start: Real, end: Real) -> dict[str, Any]:
        fields = super().segment_fields(start, end)
        if self.cold_diameter is None:
            return fields
        warm, wall = self._round_sizes()
        cold_end, warm_end = (self.cold_diameter + share * (warm - self.cold_diameter) for share in (start, end))
        sizes = {"diameter": warm_end} if wall is None else {"outer_diameter": warm_end, "wall": wall}
        return fields | sizes | {"cold_diameter": cold_end, "inner_diameter": None}

    def cross_sections(self) -> Sequence[struts.CrossSection]:
        """Return the section at the warm end, and for a taper that at the cold end too."""
        if self.area is not None:
            return [struts.CrossSection(self.area, None, 0.0)]
        if self.width is not None:
            return [struts.bar_section(self.width, self.thickness)]
        warm, wall = self._round_sizes()
        return [struts.round_section(diameter, wall) for diameter in (warm, self.cold_diameter) if diameter is not None]

    def section(self, ledger: Ledger) -> Real:
        """Return the area in m² that conducts. For a taper it is the constant section that conducts alike."""
        if self.area is not None:
            return ledger.step("Cross-section", self.area, "m²", "A")
        if self.width is not None:
            return ledger.step("Cross-section", self.width * self.thickness, "m²", "width × thickness")
        warm, wall = self._round_sizes()
        if pipe := self.values.get("pipe"):
            warm = ledger.step("Outer diameter", warm, "m", pipe.name, pipe.source)
            wall = ledger.step("Wall", wall, "m", pipe.name, pipe.source)

        def area_at(label: str, diameter: Real) -> Real:
            if wall is None:
                return ledger.step(label, geometry.rod_area(diameter), "m²", "π·D²/4")
            return ledger.step(label, geometry.tube_area(diameter, wall), "m²", "π·t·(D − t)")

        if self.cold_diameter is None:
            return area_at("Cross-section", warm)
        ends = area_at("Section at the warm end", warm), area_at("Section at the cold end", self.cold_diameter)
        equation = "(Aw − Ac)/ln(Aw/Ac)" if self.is_tube else "√(Aw·Ac)"
        return ledger.step("Cross-section", conduction.tapered_area(*ends, self.is_tube), "m²", equation)

    def mean_area(self) -> Real:
        return self.section(SILENT)

    def area_along(self) -> AreaAt | None:
        if self.cold_diameter is None:
            return None
        warm, cold = (section.area for section in self.cross_sections())
        if self.is_tube:
            return lambda share: (warm / cold) ** share
        return lambda share: (1 - share + share * (cold / warm) ** 0.5) ** -2

    def conducting_areas(self, ledger: Ledger) -> Sequence[Real]:
        """Return the area in m² of each material that conducts: one area, or the three of a coax."""
        if not self.coax:
            return [self.section(ledger)]
        areas = conduction.coax_sections(self.coax.centre, self.coax.dielectric, self.coax.outer)
        return [
            ledger.step(f"Cross-section of the {part}", area, "m²", self.coax.description, self.coax.source)
            for part, area in zip(COAX_PARTS, areas, strict=True)
        ]

    def _round_sizes(self) -> tuple[Real, Real | None]:
        """Return the outer diameter at the warm end in m, and the wall, which is None for a solid rod."""
        if self.is_tube:
            return self.tube_sizes()
        diameter = geometry.awg_diameter(self.awg) if self.diameter is None else self.diameter
        return diameter, None
