"""The heat along a support that a bath's vented vapour cools."""

from collections.abc import Callable

import numpy as np

from cryosheet.core.cautions import Caution, warn_if
from cryosheet.core.numeric import Real, clip
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.errors import shown
from cryosheet.physics import conduction
from cryosheet.properties.fits import SolidProperty

_NOISE = 1e-9  # of the heat that the vapour takes: a smaller heat is shown as none
_IDEALLY_COOLED = Caution(
    "neck-ideally-cooled",
    "The vapour takes up over 99% of the heat conducted down to {}, because the model has gas and wall at one "
    "temperature. A real neck delivers more, and radiation and the gas column are not counted.",
    'Use kind = "neck", which counts them.',
)


def cooled_flow(
    material: SolidProperty,
    area: Real,
    length: Real,
    uptake: Callable[[Real], Real],
    t_hot: Real,
    t_cold: Real,
    ledger: Ledger,
) -> HeatFlow:
    """Return the heat flow of a cooled support. `uptake` gives the watts that the vapour holds at a temperature."""

    def by_vapour() -> Real:
        return np.maximum(uptake(t_hot) - uptake(t_cold), 0)

    def at_cold_end() -> Real:
        *arrays, _ = np.broadcast_arrays(t_hot, t_cold, area, length, uptake(t_cold))
        heat = conduction.cooled_neck_heat(material.integral, uptake, *arrays)[()]
        return heat - clip(heat, 0.0, _NOISE * by_vapour())

    heat = ledger.solved("Heat", at_cold_end, "W", "L/A = ∫k/(Q + ṁ·Δh) dT", "Weisend")
    vapour = ledger.solved("Taken by the vapour", by_vapour, "W", "ṁ·Δh")
    return HeatFlow(heat, heat + vapour, {"solid": heat}, {"vapour_cooling_W": vapour})


def advise_on_cooling(leg: Leg) -> None:
    """Warn if the ideal cooling leaves almost no heat at the cold end."""
    warn_if(100 * leg.flow.heat < leg.flow.drawn, _IDEALLY_COOLED, shown(leg.path.cold))
