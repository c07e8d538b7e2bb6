"""WALL_: how thick a tank's wall must be against its pressure, and a vacuum jacket's against the atmosphere."""

from dataclasses import dataclass
from typing import Annotated

from cryosheet.core.cautions import require
from cryosheet.core.constants import ATMOSPHERE
from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real, where
from cryosheet.functions.catalog import typed_default, worksheet
from cryosheet.inputs import loads
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import vessel_walls as walls
from cryosheet.properties.strengths import STRUCTURAL_MATERIALS, StructuralMaterial
from cryosheet.validity import structures as limits

_CYLINDER, _SPHERE, _ELLIPTICAL, _FLAT = 1.0, 2.0, 3.0, 4.0


@dataclass(frozen=True, eq=False, kw_only=True)
class VesselPart(Named):
    """A shell, head or lid. Each has a `number`, because a formula cannot compare names."""

    number: float


_PARTS = Registry(
    "part of a vessel",
    lambda: [
        VesselPart(name="cylinder", aliases=("shell",), number=_CYLINDER),
        VesselPart(name="sphere", aliases=("hemisphere", "hemispherical"), number=_SPHERE),
        VesselPart(name="elliptical", aliases=("2:1", "2:1 elliptical", "ellipsoidal"), number=_ELLIPTICAL),
        VesselPart(name="flat", aliases=("lid", "flat lid"), number=_FLAT),
    ],
)
_A_CYLINDER = typed_default("cylinder")
WallPart = Annotated[VesselPart, Choice("cylinder, sphere, elliptical (a 2:1 head) or flat (a lid on a seal)", _PARTS)]
Metal = Annotated[StructuralMaterial, Choice("Metal, such as ss304 or al6061", STRUCTURAL_MATERIALS)]


@worksheet("m", "The forms of ASME VIII, not checked against the standard", (6e5, 0.8, "ss304"), 0.002072)
def wall_tank(
    pressure: Annotated[Real, Number("Absolute relief pressure, plus any head of liquid", kinds.PRESSURE, 1, 1e9)],
    diameter: Annotated[Real, q.length("Inner diameter")],
    material: Metal,
    part: WallPart = _A_CYLINDER,
    weld_efficiency: loads.WeldEfficiency = walls.USUAL_WELD_EFFICIENCY,
    allowable_stress: Annotated[Real, loads.stress("Allowable stress, in place of ours")] = None,
) -> Real:
    """Least wall of a tank that stands in a vacuum: a first sizing, not a code calculation.

    The allowable stress is the lower of yield/1.5 and ultimate/3.5 at room temperature. A flat lid has no weld.
    Nothing is added for corrosion, forming, openings or supports.
    """
    is_flat = part.number == _FLAT
    if allowable_stress is None:
        limits.check_wall_metal(material, "Give allowable_stress.")
        limits.check_welded_shell(material, part.number != _FLAT)
        unwelded = walls.allowable_stress(material.yield_strength, material.ultimate)
        welded = walls.allowable_stress(material.welded_yield, material.welded_ultimate)
        allowable_stress = where(is_flat, unwelded, welded)
    shell = (pressure, diameter, allowable_stress * weld_efficiency)
    domed = where(part.number == _SPHERE, walls.sphere_wall(*shell), walls.elliptical_head_wall(*shell))
    curved = where(part.number == _CYLINDER, walls.cylinder_wall(*shell), domed)
    wall = where(is_flat, walls.flat_lid_wall(pressure, diameter, allowable_stress, material.poisson), curved)
    limits.check_thin_wall(pressure, wall, diameter)
    return wall


@worksheet("m", "Von Mises' buckling formula, from memory", (1, 2, "ss304"), 0.004177, closed_form=False)
def wall_jacket(
    diameter: Annotated[Real, q.length("Outer diameter")],
    length: Annotated[
        Real,
        Number("Length between rings or ends, with a third of each head's depth", kinds.LENGTH, 0, 1e5, unlikely=120),
    ],
    material: Metal,
    part: WallPart = _A_CYLINDER,
    safety_factor: loads.CollapseFactor = 3,
) -> Real:
    """Least wall of a vacuum jacket with 1 atm outside: a first sizing, not a code calculation.

    Only a cylinder uses the length. A flat lid is sized by its stress, which is the allowable one at a safety factor
    of 3. We found no measured collapse to test these formulas against.
    """
    limits.check_wall_metal(material, "Name ss304, ss304l, ss316, al6061 or ti6al4v.")
    collapse = safety_factor * float(ATMOSPHERE)
    if part.number == _FLAT:
        allowed = walls.allowable_stress(material.yield_strength, material.ultimate)
        return walls.flat_lid_wall(collapse / walls.USUAL_COLLAPSE_FACTOR, diameter, allowed, material.poisson)
    if part.number == _CYLINDER:
        require(length >= diameter / 100, "length: {:g} m is too short for a cylinder {:g} m across.", length, diameter)
        wall = walls.jacket_cylinder_wall(collapse, diameter, length, material.modulus, material.poisson)
        stress = collapse * (diameter - wall) / 2 / wall
    else:
        crown = diameter * (0.5 if part.number == _SPHERE else walls.ELLIPTICAL_CROWN)
        wall = walls.jacket_head_wall(collapse, crown, material.modulus)
        stress = collapse * crown / 2 / wall
    limits.check_elastic_collapse(stress, material.welded_yield)
    return wall
