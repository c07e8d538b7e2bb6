"""The conversion of orthohydrogen to para in liquid at its normal boiling point, with no catalyst."""

import math

NORMAL_ORTHO, EQUILIBRIUM_ORTHO = 0.75, 0.002
RATE = 0.0115  # k, per hour, in dx/dt = −k·x·(x − x_eq)/(1 − x_eq), where x is the ortho fraction
HEAT_OF_CONVERSION = 702e3  # J for each kg converted
LATENT_HEAT = 448.7e3  # J/kg, of normal hydrogen at 1 atm (CoolProp)


def ortho_share(hours: float) -> float:
    """Return the ortho fraction of liquid that was normal hydrogen this many hours ago.

    >>> round(ortho_share(24), 3)
    0.621
    """
    decay = math.exp(-RATE * EQUILIBRIUM_ORTHO * hours / (1 - EQUILIBRIUM_ORTHO))
    return EQUILIBRIUM_ORTHO / (1 - (1 - EQUILIBRIUM_ORTHO / NORMAL_ORTHO) * decay)


def first_day_loss() -> float:
    """Return the fraction of fresh normal liquid that the heat of conversion boils off in a day.

    >>> round(first_day_loss(), 2)
    0.18
    """
    return -math.expm1((ortho_share(24) - NORMAL_ORTHO) * HEAT_OF_CONVERSION / LATENT_HEAT)
