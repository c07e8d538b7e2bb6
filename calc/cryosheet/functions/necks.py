"""COND_NECK: the neck of a dewar."""

from typing import Annotated

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ATMOSPHERE
from cryosheet.core.numeric import Real
from cryosheet.functions.catalog import worksheet
from cryosheet.inputs import openings
from cryosheet.inputs import quantities as q
from cryosheet.physics import boiloff, geometry
from cryosheet.physics.light_pipe import Lining
from cryosheet.physics.neck import Neck, self_cooled
from cryosheet.properties.neck_data import emissivities, vapour_of
from cryosheet.properties.surfaces import check_surface
from cryosheet.properties.vapour import WARMEST
from cryosheet.validity import neck as neck_limits

_NO_BAFFLES = Caution(
    "no-baffles",
    "{} changes nothing, because there are no baffles.",
    "Give baffles, or leave it out.",
    level=Level.NOTE,
)


@worksheet(
    "W",
    "Two-stream heat balance with laminar Nu = 4.36; NIST cryogenic material fits; CoolProp",
    ("ss304", 300, "LN2", 0.02, 0.0005, 0.5, 0, 1, 1),
    0.11057,
    closed_form=False,
    takes_arrays=True,
)
def cond_neck(
    material: q.Material,
    t_hot: q.THot,
    fluid: q.FluidName,
    outer_diameter: openings.NeckDiameter,
    wall: q.Wall,
    length: q.SupportLength,
    baffles: openings.Baffles = 0,
    e_hot: openings.ELid = 1,
    e_wall: openings.EWall = None,
    other_heat: Annotated[Real, q.power("Other heat into the bath, whose boil-off also cools the neck")] = 0,
    pressure: q.BathPressure = ATMOSPHERE,
    e_baffle: openings.EBaffle = openings.ASSUMED_E_BAFFLE,
    baffle_gap: openings.BaffleGap = openings.ASSUMED_BAFFLE_GAP,
) -> Real:
    """Heat into a bath down an upright neck that its boil-off cools: wall, gas column and the lid's radiation.

    The lid is black unless e_hot is given, and the wall funnels its radiation like a mirror. The result leaves out
    other_heat itself.
    """
    neck_limits.bore(outer_diameter, wall)
    warn_if((baffles == 0) & (e_baffle != openings.ASSUMED_E_BAFFLE), _NO_BAFFLES, "e_baffle")
    warn_if((baffles == 0) & (baffle_gap != openings.ASSUMED_BAFFLE_GAP), _NO_BAFFLES, "baffle_gap")
    fluid.check_pressure(pressure)
    t_cold = fluid.boiling_point(pressure)
    require(
        (t_cold < t_hot) & (t_hot <= WARMEST),
        "t_hot: {:g} K must be above the boiling point, {:.4g} K, and at most {:g} K.",
        *(t_hot, t_cold, WARMEST),
    )
    material.check(t_hot, "t_hot")
    material.check(t_cold, "fluid")
    for surface, temperature in ((e_hot, t_hot), (e_wall, t_cold), (e_baffle, t_cold)):
        check_surface(surface, temperature, t_hot)
    lining = Lining(*emissivities(material, (e_hot, e_wall, e_baffle), t_hot, t_cold), baffle_gap)
    section, bore = geometry.tube_area(outer_diameter, wall), outer_diameter - 2 * wall
    neck = Neck(material, fluid, vapour_of(fluid).conductivity, pressure, section, bore, length, lining, baffles)
    share = boiloff.vented_share(fluid.vapour_density(pressure), fluid.liquid_density(pressure))
    vented_per_watt = share * boiloff.evaporation(1.0, fluid.latent_heat(pressure))
    heat, radiation = self_cooled(neck, t_hot, t_cold, vented_per_watt, other_heat)
    neck_limits.vent_flow(neck, vented_per_watt * (heat + other_heat), t_cold)
    neck_limits.open_tube(baffles, radiation, heat)
    neck_limits.still_helium(neck, (t_hot, t_cold), heat, heat + other_heat)
    return heat
