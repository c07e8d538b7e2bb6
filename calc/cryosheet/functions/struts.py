"""STRUT_ and SOLID_STRENGTH: the load that a support can carry, and its natural frequency."""

from dataclasses import dataclass
from operator import attrgetter
from typing import Annotated

import numpy as np

from cryosheet.core.cautions import require
from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real, at_least, where
from cryosheet.functions.catalog import typed_default, worksheet
from cryosheet.functions.named_properties import Property, property_registry
from cryosheet.inputs import loads
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice
from cryosheet.physics import struts
from cryosheet.validity import conduction as conduction_limits
from cryosheet.validity import structures as limits


@dataclass(frozen=True, eq=False, kw_only=True)
class VibrationMode(Named):
    """A direction of vibration. `bending` is the constant of the sideways stiffness, or 0 along the axis."""

    bending: float


_PROPERTIES = property_registry(
    "mechanical property",
    {
        ("Pa", "yield", "yield strength", "proof stress"): attrgetter("yield_strength"),
        ("Pa", "ultimate", "ultimate strength", "tensile strength", "UTS"): attrgetter("ultimate"),
        ("Pa", "modulus", "Young's modulus", "E"): attrgetter("modulus"),
        ("kg/m³", "density"): attrgetter("density"),
        ("Pa", "compressive", "compressive strength"): attrgetter("in_compression"),
    },
)
_MODES = Registry(
    "direction",
    lambda: [
        VibrationMode(name="axial", bending=0.0),
        VibrationMode(name="sideways", aliases=("lateral", "transverse", "cantilever"), bending=struts.FREE_END),
        VibrationMode(name="guided", aliases=("sideways guided",), bending=struts.GUIDED_END),
    ],
)
_COMPRESSION, _PINNED, _AXIAL = typed_default("compression"), typed_default("pinned"), typed_default("axial")
Length = Annotated[Real, q.length("Length between its ends", unlikely=30)]
Diameter = Annotated[Real, q.length("Outer diameter", unlikely=3)]
TubeWall = Annotated[Real, q.length("Wall thickness; leave it out for a solid rod")]
Direction = Annotated[
    VibrationMode, Choice("axial; sideways, with a free end; or guided, with an end that cannot turn", _MODES)
]


@worksheet("", "Data sheets and standards (CRYO_LIST has each source)", ("ss304", "yield"), 205e6)
def solid_strength(
    material: loads.StructuralName,
    property: Annotated[Property, Choice("yield, ultimate, compressive, modulus or density", _PROPERTIES)],
) -> Real:
    """Strength or Young's modulus in Pa, or density in kg/m³, at room temperature.

    A metal's strengths are specified minimums. Plastics and composites have no yield strength.
    """
    value = property.read(material)
    require(value > 0, 'property: we have no figure for "{}" of {}.', property.name, material.name)
    return value


@worksheet("N", "Euler's and Johnson's columns; NASA SP-8007", ("ss304", 1, 0.02, 0.0005), 2876)
def strut_load(
    material: loads.StructuralName,
    length: Length,
    outer_diameter: Diameter,
    wall: TubeWall = None,
    loading: loads.Loading = _COMPRESSION,
    ends: loads.Ends = _PINNED,
    strength: loads.Strength = None,
    modulus: loads.Modulus = None,
) -> Real:
    """Axial load at which a rod or tube fails, with no safety factor: a first sizing, not a code calculation.

    It uses room-temperature strength, and leaves out joints, fatigue and creep. In compression it is the lower of
    the loads that buckle the column and its wall. For a material that we lack, give "other" with strength and modulus.
    """
    section, compressed = _section(outer_diameter, wall), loading.in_compression > 0
    require(
        (material.is_cord == 0) | (loading.in_compression == 0),
        'loading: {} is a cord, which carries tension only. Give "tension".',
        material.name,
    )
    limits.check_bare_fibre(material, strength is not None)
    strength = where(compressed, material.in_compression, material.in_tension) if strength is None else strength
    limits.check_known_strength(material, strength)
    modulus = material.modulus if modulus is None else modulus
    limits.check_known_modulus(material, where(compressed, modulus, 1.0))
    modulus = at_least(modulus, 1.0)  # tension needs none
    euler = struts.euler_stress(modulus, section.area, section.second_moment, ends.length_factor * length)
    buckling = struts.column_stress(strength, euler)
    if wall is not None:
        local = struts.local_buckling_stress(modulus, section.wall_over_radius)
        limits.check_laminate_tube(material, local, where(compressed, buckling, 0.0))
        buckling = np.minimum(buckling, local)
    return section.area * where(compressed, buckling, strength)


@worksheet("Hz", "A mass on a light beam", ("ss304", 30, 0.4, 0.04, 0.0003), 125.7)
def strut_frequency(
    material: loads.StructuralName,
    mass: loads.CarriedMass,
    length: Length,
    outer_diameter: Diameter,
    wall: TubeWall = None,
    count: q.Count = 1,
    direction: Direction = _AXIAL,
    modulus: loads.Modulus = None,
) -> Real:
    """Natural frequency of a mass on rods or tubes: a first sizing, not a code calculation.

    The mass is taken as a point at the end, and the joints as rigid. A real assembly vibrates more slowly.
    """
    section = _section(outer_diameter, wall)
    modulus = material.modulus if modulus is None else modulus
    limits.check_known_modulus(material, modulus)
    require(
        (material.is_cord == 0) | (direction.bending == 0),
        "direction: {} is a cord, which has no sideways stiffness of its own.",
        material.name,
    )
    bending = at_least(direction.bending, struts.FREE_END)
    sideways = struts.sideways_stiffness(modulus, modulus * material.shear_over_modulus, section, length, bending)
    stiffness = where(direction.bending > 0, sideways, struts.axial_stiffness(modulus, section.area, length))
    return struts.natural_frequency(count * stiffness, mass)


def _section(outer_diameter: Real, wall: Real | None) -> struts.CrossSection:
    if wall is not None:
        conduction_limits.check_tube_wall(outer_diameter, wall)
    return struts.round_section(outer_diameter, wall)
