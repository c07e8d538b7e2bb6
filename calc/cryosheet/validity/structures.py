"""Limits on the formulas for struts and vessel walls."""

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real
from cryosheet.properties.strengths import StructuralMaterial

_ELASTIC_SHARE = 0.4  # our assumption: the share of yield up to which a jacket buckles elastically
_LAMINATE_MARGIN = 2.0  # our assumption: how far the isotropic formula may overrate a laminate
_LAMINATE = Caution(
    "laminate-buckling",
    "The wall of this {} tube may buckle locally. Our formula for that is for metals, and may overrate a laminate.",
    "Use a thicker wall, or test a tube.",
)
_BARE_FIBRE = Caution(
    "cord-strength",
    "The strength used for {} is that of straight fibre. Twist, knots and bends leave a cord much weaker.",
    "Give the strength that the maker states for the cord with its ends.",
)
_WELDED = Caution(
    "welded-strength",
    "Welding softens {}, so its strength beside a weld is used: {:.0f} MPa at yield.",
    "For a seamless shell, give allowable_stress.",
    level=Level.NOTE,
)
_INELASTIC = Caution(
    "inelastic-collapse",
    "At its collapse pressure this wall is at {:.0%} of its yield strength, so it may collapse sooner than our elastic "
    "formula says.",
    "Use a thicker wall, or a pressure-vessel code.",
    level=Level.HAZARD,
)
_LOW_PRESSURE = Caution(
    "low-tank-pressure",
    "The pressure is only {:g} Pa. A bare number is in pascals, and the pressure is absolute.",
    'Write its unit, as in "6 bar" or "5 barg".',
    level=Level.LIKELY_FAULT,
)


def check_known_strength(material: StructuralMaterial, strength: Real) -> None:
    require(
        strength > 0,
        "strength: we have none for {} under this load. Give its yield strength if it is a metal, or else its "
        'ultimate strength, as in "200 MPa".',
        material.name,
    )


def check_bare_fibre(material: StructuralMaterial, strength_is_given: bool) -> None:
    """Warn if a cord's strength is taken from the data, which are for straight fibre."""
    warn_if(not strength_is_given and material.is_cord > 0, _BARE_FIBRE, material.name)


def check_known_modulus(material: StructuralMaterial, modulus: Real) -> None:
    require(modulus > 0, 'modulus: we have none for {}. Give its Young\'s modulus, as in "100 GPa".', material.name)


def check_laminate_tube(material: StructuralMaterial, local: Real, column: Real) -> None:
    """Warn if a laminate may buckle locally. `local` and `column` are the wall's and the tube's buckling loads."""
    warn_if((material.is_laminate > 0) & (local < _LAMINATE_MARGIN * column), _LAMINATE, material.name)


def check_wall_metal(material: StructuralMaterial, remedy: str) -> None:
    """Refuse a material that has no yield strength. `remedy` ends the message."""
    require(
        material.yield_strength > 0,
        "material: the wall formulas need a metal's yield strength, and we have none for {}. " + remedy,
        material.name,
    )


def check_welded_shell(material: StructuralMaterial, is_welded: Real) -> None:
    softened = material.welded_yield < material.yield_strength
    warn_if(is_welded & softened, _WELDED, material.name, material.welded_yield / 1e6)


def check_thin_wall(pressure: Real, wall: Real, diameter: Real) -> None:
    """Refuse a wall that is too thick for the formulas, and warn of a pressure so low that it may lack its unit."""
    require(
        (wall > 0) & (wall <= diameter / 4),
        "pressure: {:g} Pa needs a wall thicker than half the radius, where the thin-wall formulas end.",
        pressure,
    )
    warn_if(pressure < 1e4, _LOW_PRESSURE, pressure)


def check_elastic_collapse(stress: Real, yield_strength: Real) -> None:
    warn_if(stress > _ELASTIC_SHARE * yield_strength, _INELASTIC, stress / yield_strength)
