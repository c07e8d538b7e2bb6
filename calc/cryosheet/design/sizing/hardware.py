"""The sizes and masses of a dewar, from sizes that can be bought. Every proportion here is our own assumption.

The vessel stands upright, has 2:1 heads, and hangs on rods inside its jacket. Lengths are in metres.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cryosheet.core.constants import ATMOSPHERE, CM_PER_M
from cryosheet.design.sizing.duty import Duty
from cryosheet.errors import RangeError
from cryosheet.physics import geometry, struts, tanks
from cryosheet.physics import vessel_walls as walls
from cryosheet.properties.strengths import STRUCTURAL_MATERIALS

VESSEL_METAL, SHIELD_METAL = "ss304", "al6061_t6"
SAFETY_FACTOR = 2.0
TRANSPORT_FREQUENCY = 10.0  # Hz
LAYERS_PER_CM = 12
STAYS_AT_WORK, SIDE_LOAD = 1 / 4, 1 / 2
"""The share of the side stays that a push in one direction loads, and the ratio of side load to vertical load."""

_PLATES_MM = (1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60)
_RODS_MM = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 25, 30, 35, 40, 50, 60)
_TUBE_WALLS_MM = (0.3, 0.4, 0.5, 0.8, 1, 1.5, 2, 3, 4, 5, 6, 8)
# By the most litres that each serves: the neck's outer diameter, its least wall and its length, in mm.
_NECKS_MM = {
    30: (25, 0.3, 250),
    300: (40, 0.4, 350),
    2000: (50, 0.5, 450),
    20_000: (80, 1, 700),
    math.inf: (150, 1.5, 1200),
}
_WIDEST_VESSEL = 3.6  # so that the jacket can still go by road
_MOST_FILL, _LEAST_ULLAGE_AT_RELIEF = 0.9, 0.03
_LONG_NECK = 2


class LoadTooGreat(RangeError):
    """No rods of this construction can carry the vessel."""


class Construction(NamedTuple):
    """The choices that the search makes. `low_loss` means rods of a strong alloy, and a neck of twice the length."""

    shields: int
    low_loss: bool
    layers: int


class VesselShell(NamedTuple):
    """A cylinder with two 2:1 heads. `length` is the straight side."""

    bore: float
    length: float
    wall: float
    head_wall: float
    metal: str

    @property
    def outer_diameter(self) -> float:
        return self.bore + 2 * self.wall

    @property
    def height(self) -> float:
        return self.length + self.bore / 2 + 2 * self.head_wall

    @property
    def volume(self) -> float:
        return tanks.tank_volume(self.bore, self.length, tanks.TANK_HEADS["elliptical"])

    @property
    def mass(self) -> float:
        metal = walls.shell_volume(self.bore, self.length, self.wall, self.head_wall, geometry.ELLIPTICAL_HEAD)
        return _rounded_up(STRUCTURAL_MATERIALS[self.metal].density * metal, 0.1)


class InsulatedGap(NamedTuple):
    """The space outside one shell. It is bare where it has no layers."""

    inner_radius: float
    outer_radius: float
    length: float
    layers: int


@dataclass(frozen=True)
class RodSet:
    material: str
    count: int
    diameter: float
    length: float
    safety_factor: float

    @property
    def mass(self) -> float:
        return STRUCTURAL_MATERIALS[self.material].density * self.count * geometry.rod_area(self.diameter) * self.length


class NeckTube(NamedTuple):
    outer_diameter: float
    wall: float
    length: float


@dataclass(frozen=True)
class Hardware:
    """The shells, gaps, neck and rods of one construction, sized for a duty."""

    duty: Duty
    construction: Construction

    @cached_property
    def liquid_density(self) -> float:
        return float(self.duty.fluid.liquid_density(ATMOSPHERE))

    @cached_property
    def vessel(self) -> VesselShell:
        """The inner vessel: about as long as it is wide, with room for the liquid to swell until it relieves."""
        duty, fluid = self.duty, self.duty.fluid
        mean_density = (1 - _LEAST_ULLAGE_AT_RELIEF) * fluid.liquid_density(min(duty.relief_pressure, fluid.p_max))
        vapour = fluid.vapour_density(ATMOSPHERE)
        volume = duty.volume / min(_MOST_FILL, float((mean_density - vapour) / (self.liquid_density - vapour)))
        # A cylinder as long as its bore, with two 2:1 heads, holds π·bore³/3.
        bore = min(_stock_diameter((3 * volume / math.pi) ** (1 / 3), down=True), _WIDEST_VESSEL)
        heads = VesselShell(bore, 0, 0, 0, VESSEL_METAL).volume
        length = _rounded_up((volume - heads) / geometry.rod_area(bore), 0.01)
        pressure = duty.relief_pressure + self.liquid_density * duty.acceleration * (length + bore / 2)
        needed = (
            walls.cylinder_wall(pressure, bore, _weld_stress()),
            walls.elliptical_head_wall(pressure, bore, _weld_stress()),
        )
        side, head = (_stock(wall, _PLATES_MM, "pressure: the vessel needs a wall") for wall in needed)
        return VesselShell(bore, length, side, head, VESSEL_METAL)

    @cached_property
    def gaps(self) -> list[InsulatedGap]:
        """The gaps, from the vessel outwards. Inside the coldest shield, bare foil does better than a blanket."""
        shields, layers, vessel = self.construction.shields, self.construction.layers, self.vessel
        layer_counts = [0, *[layers // 2] * (shields - 1), layers] if shields else [layers]
        radius, length, gaps = vessel.outer_diameter / 2, vessel.length, []
        for place, count in enumerate(layer_counts):
            clear = radius + count / (LAYERS_PER_CM * CM_PER_M) + 0.01 + 0.01 * vessel.bore
            # The outermost gap holds the pipes, and ends at a jacket whose heads are of a stock size.
            outer = _stock_diameter(2 * (clear + 0.015)) / 2 if place == shields else _rounded_up(clear, 0.005)
            gaps.append(InsulatedGap(radius, outer, length, count))
            radius, length = outer, length + outer - radius
        return gaps

    @cached_property
    def shields(self) -> list[VesselShell]:
        sheet = 0.0005 if self.vessel.bore < 0.7 else 0.001 if self.vessel.bore < 2 else 0.002
        return [VesselShell(2 * gap.inner_radius, gap.length, sheet, sheet, SHIELD_METAL) for gap in self.gaps[1:]]

    @cached_property
    def jacket(self) -> VesselShell:
        """The vacuum jacket, which has no stiffening rings."""
        gap, metal = self.gaps[-1], STRUCTURAL_MATERIALS[VESSEL_METAL]
        bore, length = 2 * gap.outer_radius, gap.length + gap.outer_radius - gap.inner_radius
        collapse, outer = walls.USUAL_COLLAPSE_FACTOR * ATMOSPHERE, 1.02 * bore  # no wall is over 1% of the bore
        span = walls.jacket_span(length, outer / 4)
        needed = (
            walls.jacket_cylinder_wall(collapse, outer, span, metal.modulus, metal.poisson),
            walls.jacket_head_wall(collapse, walls.ELLIPTICAL_CROWN * outer, metal.modulus),
        )
        side, head = (_stock(wall, _PLATES_MM, "volume: the jacket needs a wall") for wall in needed)
        return VesselShell(bore, length, side, head, VESSEL_METAL)

    @cached_property
    def neck(self) -> NeckTube:
        litres = round(self.duty.volume * 1000, 6)
        outer, least_wall, length = next(sizes for most, sizes in _NECKS_MM.items() if litres <= most)
        needed = max(walls.cylinder_wall(self.duty.relief_pressure, outer / 1000, _weld_stress()), least_wall / 1000)
        wall = _stock(needed, _TUBE_WALLS_MM, "pressure: the neck needs a wall")
        return NeckTube(outer / 1000, wall, length / 1000 * (_LONG_NECK if self.construction.low_loss else 1))

    @cached_property
    def hangers(self) -> RodSet:
        """The rods that run from the top of the jacket to the foot of the vessel's straight side."""
        length = min(max(self.vessel.length, 0.25), 3.0)
        return self._rods((4, 8, 12, 16), length, SAFETY_FACTOR, TRANSPORT_FREQUENCY if self.duty.is_moved else 0.0)

    @cached_property
    def stays(self) -> RodSet | None:
        """The side rods round the top and the foot of the vessel. A dewar that stands still has none."""
        if not self.duty.is_moved:
            return None
        length = _rounded_up(max(self.vessel.bore / 2, 0.15), 0.01)
        return self._rods((8, 16, 24, 32), length, SAFETY_FACTOR * SIDE_LOAD / STAYS_AT_WORK, 0.0)

    @property
    def liquid_mass(self) -> float:
        return self.duty.volume * self.liquid_density

    @property
    def hanging_mass(self) -> float:
        """The kg that the rods carry: the vessel, its liquid and any shields."""
        return self.vessel.mass + self.liquid_mass + sum(shield.mass for shield in self.shields)

    @property
    def metal_mass(self) -> float:
        """The kg of the shells, rods and neck."""
        neck = geometry.tube_area(self.neck.outer_diameter, self.neck.wall) * self.neck.length
        shells = sum(shell.mass for shell in (self.vessel, *self.shields, self.jacket))
        rods = self.hangers.mass + (self.stays.mass if self.stays else 0.0)
        return shells + rods + neck * STRUCTURAL_MATERIALS[VESSEL_METAL].density

    def _rods(self, counts: Iterable[int], length: float, safety_factor: float, frequency: float) -> RodSet:
        """Return the fewest, and then the thinnest, rods in tension that are strong enough and stiff enough."""
        # Titanium burns in oxygen, so none stands beside a vessel that might leak it.
        strong = "inconel718" if self.duty.fluid.table == "oxygen" else "ti6al4v"
        metal = STRUCTURAL_MATERIALS[strong if self.construction.low_loss else VESSEL_METAL]
        mass = self.hanging_mass
        load = mass * self.duty.acceleration
        for count in counts:
            for diameter in (millimetres / 1000 for millimetres in _RODS_MM):
                area = count * geometry.rod_area(diameter)
                stiffness = struts.axial_stiffness(metal.modulus, area, length)
                is_stiff = struts.natural_frequency(stiffness, mass) >= 1.001 * frequency
                if is_stiff and area * metal.in_tension >= 1.001 * safety_factor * load:
                    return RodSet(metal.name, count, diameter, length, safety_factor)
        raise LoadTooGreat(
            f"acceleration: no section that we stock can carry {load / 1000:,.0f} kN with a safety factor of "
            f"{SAFETY_FACTOR:g}, not even {count} rods of {_RODS_MM[-1]} mm. Lower the acceleration or the volume."
        )


def _weld_stress() -> float:
    metal = STRUCTURAL_MATERIALS[VESSEL_METAL]
    return walls.USUAL_WELD_EFFICIENCY * float(walls.allowable_stress(metal.yield_strength, metal.ultimate))


def _stock(least: float, sizes_mm: tuple[float, ...], what: str) -> float:
    """Return the first stock size that is enough. A formula that is pushed past its range gives a negative size."""
    for size in sizes_mm:
        if 0 < least <= size / 1000:
            return size / 1000
    raise RangeError(f"{what} thicker than {sizes_mm[-1]:g} mm, which is the most that we stock.")


def _stock_diameter(diameter: float, down: bool = False) -> float:
    """Heads come in steps of 50 mm up to 1 m, and of 100 mm from there."""
    step = 0.05 if diameter <= 1 else 0.1
    return -_rounded_up(-diameter, step) if down else _rounded_up(diameter, step)


def _rounded_up(value: float, step: float) -> float:
    return round(math.ceil(value / step - 1e-9) * step, 9)
