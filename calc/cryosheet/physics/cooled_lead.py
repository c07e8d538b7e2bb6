"""A vapour-cooled current lead that gets less vapour than its own heat would boil off."""

import math

import numpy as np

from cryosheet.core.constants import ATMOSPHERE, LORENZ, ROOM
from cryosheet.core.numeric import Real
from cryosheet.properties.fluids import Fluid


def cooling_number(fluid: Fluid) -> float:
    """α = ṁ·cp/(2·I·√L₀), with no unit, for a lead that is cooled by all its own boil-off at 1 atm.

    The flow ṁ is what the heat of a self-cooled lead evaporates (Ballarino, table 1).

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(cooling_number(FLUIDS["LHe"]), 1)
    0.9
    """
    flow_per_ampere = fluid.cooled_lead_heat / fluid.latent_heat(float(ATMOSPHERE))
    return float(flow_per_ampere * fluid.normal_mean_cp(float(ROOM)) / (2 * math.sqrt(LORENZ)))


def partly_cooled_heat(uncooled: Real, self_cooled: Real, vapour_share: Real, full_cooling: float) -> Real:
    """Heat in W into the bath from a lead that gets `vapour_share` of the vapour that it needs to be self-cooled.

    By the Wiedemann-Franz law, a lead that is optimised for its flow passes exp(−α·(π − arccos α)/√(1 − α²)) of its
    uncooled heat, if its cold end is at 0 K. A term in proportion to the flow allows for the real cold end, and makes
    the curve end at the `self_cooled` heat. `full_cooling` is the α of `cooling_number`.

    >>> [round(float(partly_cooled_heat(47, 1.1, share, 0.9)), 1) for share in (0, 0.5, 1)]
    [47.0, 17.3, 1.1]
    """
    at_full_flow = uncooled * _share_passed(full_cooling)
    return uncooled * _share_passed(full_cooling * vapour_share) + vapour_share * (self_cooled - at_full_flow)


def _share_passed(alpha: Real) -> Real:
    return np.exp(-alpha * (np.pi - np.arccos(alpha)) / np.sqrt(1 - alpha * alpha))
