"""The metal wall of a bath's vessel or of a vacuum jacket, checked against the pressure on it."""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import Annotated, ClassVar

import numpy as np

from cryosheet.core.cautions import Caution, Level, collecting, warn_if
from cryosheet.core.constants import ATMOSPHERE
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.parts.stages.base import Stage
from cryosheet.design.parts.wall_role import DomedSurface
from cryosheet.inputs import loads
from cryosheet.inputs import quantities as q
from cryosheet.physics import geometry
from cryosheet.physics import vessel_walls as walls
from cryosheet.properties.strengths import STRUCTURAL_MATERIALS, StructuralMaterial
from cryosheet.validity import structures as limits

declare_results(Better.LESS, least_wall_m=("Least wall", "m"), least_head_wall_m=("Least wall of the heads", "m"))
_LIGHTEST = 0.9  # our assumption: a stage's mass under this share of its walls' mass gets a finding
_TOO_THIN = Caution(
    "wall-too-thin",
    "The {} of {:.3g} mm is thinner than the {:.3g} mm that its pressure needs.",
    "Make the wall thicker, and raise the mass with it.",
    level=Level.HAZARD,
)
_TOO_LIGHT = Caution(
    "mass-below-walls",
    "Its walls weigh {:.4g} kg, but its mass is given as {:.4g} kg. Loads and cool-down times use the given mass.",
    "Raise the mass to that of the walls, and add any flanges.",
    level=Level.LIKELY_FAULT,
)


class PressureShell(Stage):
    """A stage that may give the thickness of its wall. Its shape is that of the insulation that lies against it."""

    is_inner: ClassVar[bool]
    """Whether the stage lies inside its insulation."""
    wall: Annotated[Real, q.length("Thickness of its metal wall, to check against the pressure")] = None
    head_wall: Annotated[Real, q.length("Thickness of its heads, if that differs from wall")] = None

    def least_walls(self, surface: DomedSurface, balance: Balance) -> tuple[Real, Real]:
        """Return the least thickness in m of the side and of the heads, alike for a sphere. For numbers only."""
        raise NotImplementedError

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if not self.given("wall"):
            yield from self.refuses("without wall", "head_wall", "weld_efficiency", "collapse_factor")
        elif not self.given("material"):
            yield "wall", "needs the metal that the wall is made of. Give material with mass."
        elif not self._metal.yield_strength:
            yield "wall", f"cannot be checked, since we have no yield strength for {self._metal.name}. Remove it."

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        yield from super().connection_faults(design)
        if self.given("wall") and self._surface(design) is None:
            side = "around" if self.is_inner else "inside"
            yield (
                "wall",
                f"takes its size from the insulation {side} this stage. Give that path both radii, and shape = "
                '"sphere", or shape = "vessel" with elliptical or hemispherical heads.',
            )

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        figures = super().figures(balance, ledger)
        if self.wall is None or balance.for_margins or (surface := self._surface(balance.design)) is None:
            return figures

        @cache
        def least() -> tuple[Real, Real]:
            with collecting():  # `advise` raises these cautions again, as findings
                return self.least_walls(surface, balance)

        equation = "as WALL_TANK" if self.is_inner else "as WALL_JACKET"
        figures["least_wall_m"] = ledger.solved_result("least_wall_m", lambda: least()[0], equation)
        if not surface.is_sphere:
            figures["least_head_wall_m"] = ledger.solved_result("least_head_wall_m", lambda: least()[1], equation)
        return figures

    def advise(self, balance: Balance) -> None:
        super().advise(balance)
        if self.wall is None or (surface := self._surface(balance.design)) is None:
            return
        head_wall = self.wall if self.head_wall is None else self.head_wall
        side, heads = self.least_walls(surface, balance)
        checks = [("wall", self.wall, side)]
        if not surface.is_sphere or self.given("head_wall"):
            checks.append(("heads' wall", head_wall, heads))
        for name, given, least in checks:
            warn_if(given < least * (1 - 1e-9), _TOO_THIN, name, 1000 * given, 1000 * least)
        ratio = geometry.HEAD_AREA_RATIO[surface.heads]
        volume = walls.shell_volume(self._bore(surface), surface.length, self.wall, head_wall, ratio)
        mass = self._metal.density * volume
        warn_if(self.mass < _LIGHTEST * mass, _TOO_LIGHT, mass, self.mass)

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        if self.wall is not None:
            yield (
                "Walls are a first sizing, not a code calculation. A shell is taken as upright, with a vacuum on one "
                "side, and with no rings or openings. Nothing is added for corrosion or forming."
            )

    @cached_property
    def _metal(self) -> StructuralMaterial:
        return STRUCTURAL_MATERIALS.for_name(self.material.name if self.material else "other")

    def _surface(self, design: DesignView) -> DomedSurface | None:
        surfaces = (wall.domed_surface(self.name, self.is_inner) for wall in design.walls.values())
        return next((surface for surface in surfaces if surface is not None), None)

    def _bore(self, surface: DomedSurface) -> Real:
        return 2 * (surface.radius - self.wall if self.is_inner else surface.radius)


class PressureVessel(PressureShell):
    """The vessel of a bath. Its wall holds the relief pressure and the weight of the liquid, with a vacuum outside."""

    is_inner = True
    relief_pressure: Real
    weld_efficiency: loads.WeldEfficiency = walls.USUAL_WELD_EFFICIENCY

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.given("wall"):
            yield from self.needs("with wall", "relief_pressure")

    def least_walls(self, surface: DomedSurface, balance: Balance) -> tuple[Real, Real]:
        bore, density = self._bore(surface), balance.conditions[self.name].density
        height = surface.length + geometry.HEAD_DEPTH[surface.heads] * bore
        pressure = self.relief_pressure + density * balance.design.heading.acceleration * height
        stress = self.weld_efficiency * walls.allowable_stress(self._metal.welded_yield, self._metal.welded_ultimate)
        head = walls.elliptical_head_wall if surface.heads == "elliptical" else walls.sphere_wall
        side = walls.cylinder_wall(pressure, bore, stress)
        limits.check_thin_wall(pressure, side, bore)
        heads = head(pressure, bore, stress)
        return heads if surface.is_sphere else side, heads


class VacuumJacket(PressureShell):
    """The outer shell of a vacuum, with the atmosphere outside."""

    is_inner = False
    collapse_factor: loads.CollapseFactor = walls.USUAL_COLLAPSE_FACTOR

    def least_walls(self, surface: DomedSurface, balance: Balance) -> tuple[Real, Real]:
        metal, collapse = self._metal, self.collapse_factor * float(ATMOSPHERE)
        diameter = 2 * (surface.radius + self.wall)
        crown = diameter * (walls.ELLIPTICAL_CROWN if surface.heads == "elliptical" else 0.5)
        heads = walls.jacket_head_wall(collapse, crown, metal.modulus)
        limits.check_elastic_collapse(collapse * crown / 2 / heads, metal.welded_yield)
        if surface.is_sphere:
            return heads, heads
        span = walls.jacket_span(surface.length, geometry.HEAD_DEPTH[surface.heads] * diameter / 2)
        side = np.vectorize(walls.jacket_cylinder_wall)(collapse, diameter, span, metal.modulus, metal.poisson)[()]
        limits.check_elastic_collapse(collapse * diameter / 2 / side, metal.welded_yield)
        return side, heads
