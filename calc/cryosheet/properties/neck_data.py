"""The properties that a neck needs: the transport properties of its vapour, and its emissivities."""

from functools import cache
from typing import NamedTuple

from cryosheet.core.numeric import Real
from cryosheet.errors import RangeError
from cryosheet.properties.curve import Curve
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.gases import transport_curve, transport_tables
from cryosheet.properties.surfaces import Surface, emissivity_at

# Our assumptions of a wall's emissivity. Stainless steel's table runs from 0.06 at 78 K to 0.15 at 300 K.
_METAL_WALL, _PLASTIC_WALL = 0.1, 0.9


class Vapour(NamedTuple):
    """The transport properties of the dilute gas, against temperature."""

    conductivity: Curve
    viscosity: Curve


@cache
def vapour_of(fluid: Fluid) -> Vapour:
    """Return the conductivity and viscosity of a fluid's vapour. Raise a RangeError if there is no table for them."""
    name = "hydrogen" if fluid.table.endswith("hydrogen") else fluid.table
    if name not in transport_tables():
        raise RangeError(f"we have no conductivity for {fluid.name} vapour, which a neck needs.")
    return Vapour(transport_curve(name, "conductivity"), transport_curve(name, "viscosity"))


def emissivities(
    material: SolidProperty,
    surfaces: tuple[Surface | Real, Surface | Real | None, Surface | Real],
    t_hot: Real,
    t_cold: Real,
) -> tuple[Real, Real, Real]:
    """Return the emissivities of the lid, wall and baffles. Metals below the lid follow Eckert's rule."""
    lid, wall, baffle = surfaces
    if wall is None:
        wall = _PLASTIC_WALL if material.family in ("insulator", "foam") else _METAL_WALL
    return emissivity_at(lid, t_hot), emissivity_at(wall, t_cold, t_hot), emissivity_at(baffle, t_cold, t_hot)
