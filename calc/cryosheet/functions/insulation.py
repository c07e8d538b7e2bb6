"""INSUL_: powders, foams and other bulk insulation."""

from typing import Annotated, Any

import numpy as np

from cryosheet.core.cautions import require
from cryosheet.core.constants import LIQUID_NITROGEN, ROOM
from cryosheet.core.numeric import Real
from cryosheet.functions.catalog import worksheet
from cryosheet.inputs import quantities as q
from cryosheet.inputs.number_or_table import NumberOrTable
from cryosheet.inputs.specs import Choice
from cryosheet.physics import bulk, conduction, geometry
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.insulations import EVACUATED, GAS_FILLED, INSULATIONS, Insulation
from cryosheet.validity import bulk as bulk_limits
from cryosheet.validity import check_temperature_order

_K_HELP = "Insulation's name such as fine-perlite, its conductivity, or a table of K and W/(m·K)"
K = Annotated[Any, NumberOrTable(_K_HELP, INSULATIONS, q.conductivity(""), q.K_TABLE)]
Material = Annotated[Any, Choice("Insulation, such as fine-perlite or cu-santocel", INSULATIONS, None, q.K_TABLE)]
InnerRadius = Annotated[Real, q.length("Radius of the cold wall")]
OuterRadius = Annotated[Real, q.length("Radius of the warm wall")]


@worksheet("W", "Atrey 34", (0.026, 300, 77, 1.2, 1.6), 349.73)
def insul_sphere(
    k: K, t_hot: q.THot, t_cold: q.TCold, r_inner: InnerRadius, r_outer: OuterRadius, film: q.Film = None
) -> Real:
    """Heat through a spherical shell of insulation."""
    _require_nested(r_inner, r_outer)
    inner, outer = geometry.sphere_area(r_inner), geometry.sphere_area(r_outer)
    return _heat(k, t_hot, t_cold, geometry.geometric_mean(inner, outer), r_outer - r_inner, film, outer)


@worksheet("W", "Atrey 34", (0.001, 300, 77, 0.1, 0.2, 1), 2.0214)
def insul_cylinder(
    k: K,
    t_hot: q.THot,
    t_cold: q.TCold,
    r_inner: InnerRadius,
    r_outer: OuterRadius,
    length: Annotated[Real, q.length("Length of the cylinder")],
    film: q.Film = None,
) -> Real:
    """Heat through the side wall of a cylinder of insulation."""
    _require_nested(r_inner, r_outer)
    inner, outer = geometry.cylinder_area(r_inner, length), geometry.cylinder_area(r_outer, length)
    return _heat(k, t_hot, t_cold, geometry.log_mean(inner, outer), r_outer - r_inner, film, outer)


@worksheet("W", "Atrey 34", (0.026, 300, 77, 0.1), 57.98)
def insul_slab(
    k: K,
    t_hot: q.THot,
    t_cold: q.TCold,
    thickness: Annotated[Real, q.length("Thickness of the slab")],
    area: Annotated[Real, q.area("Area of the slab")] = 1,
    film: q.Film = None,
) -> Real:
    """Heat through a flat slab of insulation."""
    return _heat(k, t_hot, t_cold, area, thickness, film, area)


@worksheet("K", "Atrey 34", (50, 300, 10, 5), 299)
def insul_skin(
    heat: Annotated[Real, q.power("Heat through the insulation, film included")],
    t_hot: Annotated[Real, q.temperature("Temperature of the surroundings")],
    area: Annotated[Real, q.area("Area of the outside wall")],
    film: q.Film,
) -> Real:
    """Temperature of the outside wall, which shows whether it sweats, frosts or liquefies air."""
    skin = bulk.skin_temperature(t_hot, heat, bulk.film_resistance(film, area))
    require(skin > 0, "heat: {:g} W is more than this film can carry.", heat)
    return skin


@worksheet("W/(m·K)", "See CRYO_LIST", ("fine-perlite",), 0.00095)
def insul_k(material: Material) -> Real:
    """Tabulated conductivity of an insulation.

    For a foam with a fit, or for a table, it is the mean from 77 to 300 K, or over as much of that as has data.
    """
    if isinstance(material, Insulation):
        bulk_limits.check_tabulated_k(material, ROOM, LIQUID_NITROGEN)
        return material.k
    t_hot, t_cold = np.minimum(material.highest, ROOM), np.maximum(material.t_min, LIQUID_NITROGEN)
    require(t_hot > t_cold, "material: has no data between 77 and 300 K. Use INSUL_SLAB with your own temperatures.")
    return material.between(t_hot, t_cold) / (t_hot - t_cold)


@worksheet("W/(m·K)", "Atrey 34; the default half_pressure, 0.5 torr, is our assumption", (0.001, 0.026, 66.66), 0.0135)
def insul_k_pressure(
    k_vacuum: Annotated[Any, Choice("Conductivity in high vacuum, or a name", EVACUATED, q.conductivity(""))],
    k_ambient: Annotated[Any, Choice("Conductivity when gas-filled, or a name", GAS_FILLED, q.conductivity(""))],
    pressure: q.VacuumPressure,
    half_pressure: q.HalfPressure = q.ASSUMED_HALF_PRESSURE,
) -> Real:
    """Conductivity of a powder or fibre against gas pressure."""
    k_vacuum, k_ambient = (insul_k(k) if isinstance(k, Insulation) else k for k in (k_vacuum, k_ambient))
    require(k_ambient >= k_vacuum, "k_ambient: {:g} is below k_vacuum, {:g} W/(m·K).", k_ambient, k_vacuum)
    return bulk.conductivity_at_pressure(k_vacuum, k_ambient, pressure, half_pressure)


def _require_nested(r_inner: Real, r_outer: Real) -> None:
    require(r_outer > r_inner, "r_outer: {:g} m must be greater than r_inner, {:g} m.", r_outer, r_inner)


def _heat(k: Any, t_hot: Real, t_cold: Real, mean_area: Real, thickness: Real, film: Real, outer_area: Real) -> Real:
    check_temperature_order(t_hot, t_cold)
    outside = 0 if film is None else bulk.film_resistance(film, outer_area)
    if isinstance(k, SolidProperty):
        k.check_ends(t_hot, t_cold)
        if film is not None:
            t_hot = bulk.skin_of_varying_k(k.value, k.integral, outside * mean_area / thickness, t_hot, t_cold)
        return conduction.support_heat(k.between(t_hot, t_cold), mean_area, thickness)
    if isinstance(k, Insulation):
        bulk_limits.check_tabulated_k(k, t_hot, t_cold)
        bulk_limits.check_open_powder(k, t_cold)
        k = k.k
    return bulk.heat_through(bulk.conduction_resistance(k, mean_area, thickness) + outside, t_hot, t_cold)
