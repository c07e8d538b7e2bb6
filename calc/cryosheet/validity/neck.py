"""Limits on the model of a neck."""

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real
from cryosheet.physics.neck import Neck
from cryosheet.physics.pipe_flow import LAMINAR_REYNOLDS, Line
from cryosheet.properties.neck_data import vapour_of
from cryosheet.validity.conduction import OSCILLATING_RATIO, TINY_HEAT

_SHORTEST = 1.0  # our assumption, in bores
_TURBULENT = Caution(
    "neck-not-laminar",
    "The vapour's Reynolds number is {:.0f} at the cold end, and its flow is laminar only up to 2300. The model "
    "assumes laminar flow, so the real wall is cooled better than is shown.",
    "Take the heat conducted to the bath as an upper bound, and the heat that leaves the warm end as a lower bound.",
    level=Level.NOTE,
)
_SHORT = Caution(
    "neck-short",
    "The neck is only {:.2g} bores long, and the model takes its gas to be at one temperature across the bore.",
    "Treat the gas column's heat and the cooling by the vapour as rough.",
    level=Level.NOTE,
)
_FILM = Caution(
    "superfluid-film",
    "Superfluid helium creeps up a neck as a film and evaporates there. That loss is not counted.",
    "Allow for it with a fixed load, or fit a narrow orifice at the foot of the neck.",
)
_MOSTLY_RADIATION = Caution(
    "neck-funnels-light",
    "{:.0%} of its heat is radiation, which the wall is taken to reflect downwards like a mirror. A rough wall "
    "passes less.",
    "Fit baffles, and give e_hot and e_wall if you know them.",
)
_MAY_OSCILLATE = Caution(
    "helium-tube-oscillation",
    "The {:.3g} W are for gas that stands still or rises evenly. In a helium tube from {:.3g} K, thermoacoustic "
    "oscillation or convection can bring far more: from milliwatts to watts.",
    "Keep the tube upright, damp or vent a capped tube at its warm end, and allow for the rest with a fixed load.",
)
# Our assumptions: a capped tube oscillates below this bore in m, and that does not matter beside this load in W.
_NARROW_BORE, _LARGE_LOAD = 0.025, 5.0


def check_bore(outer_diameter: Real, wall: Real) -> None:
    require(
        2 * wall < outer_diameter,
        "wall: {:g} m leaves no bore in an outer diameter of {:g} m.",
        *(wall, outer_diameter),
    )


def check_vent_flow(neck: Neck, flow: Real, t_cold: Real) -> None:
    """Warn where the model of the flow, in kg/s, does not hold. The viscosity is least at the cold end."""
    reynolds = Line(neck.bore, neck.length).reynolds(flow, vapour_of(neck.fluid).viscosity(t_cold))
    warn_if(reynolds > LAMINAR_REYNOLDS, _TURBULENT, reynolds)
    warn_if(neck.length < _SHORTEST * neck.bore, _SHORT, neck.length / neck.bore)
    if neck.fluid.table == "helium":
        warn_if(t_cold < neck.fluid.t_triple, _FILM)


def check_radiation(baffles: Real, radiation: Real, heat: Real) -> None:
    """Warn if most of the heat of a neck with no baffles is radiation."""
    warn_if(
        (baffles < 0.5) & (2 * radiation > heat) & (heat > 0), _MOSTLY_RADIATION, radiation / np.maximum(heat, 1e-300)
    )


def check_oscillation(
    neck: Neck, ends: tuple[Real, Real], heat: Real, bath_heat: Real, is_capped: bool = False
) -> None:
    """Warn where thermoacoustic oscillation could add much to a helium tube's heat. `ends` are (t_hot, t_cold)."""
    if neck.fluid.table == "helium":
        t_hot, t_cold = ends
        is_exposed = (heat < TINY_HEAT) | (is_capped & (neck.bore < _NARROW_BORE))
        matters = (t_hot > OSCILLATING_RATIO * t_cold) & (bath_heat < _LARGE_LOAD)
        warn_if(is_exposed & matters, _MAY_OSCILLATE, heat, t_hot)
