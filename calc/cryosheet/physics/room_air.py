"""The oxygen in a perfectly mixed room into which an inert gas is released. Oxygen is a share by volume."""

import numpy as np

from cryosheet.core.constants import ICE_POINT, Constant
from cryosheet.core.numeric import Real, at_least, lesser
from cryosheet.properties.fluids import Fluid

OXYGEN_IN_AIR = Constant(0.21, "oxygen_in_air", "", "Share of oxygen in fresh air, by volume")
ROOM_AIR = Constant(293.15, "room_air_temperature", "K", "20 °C, at which released gas mixes with a room's air")
_NO_FLOW = 1e-30  # m³/s: keeps a quotient finite


def gas_in_room(fluid: Fluid, mass: Real) -> Real:
    """Volume in m³ of a mass of gas in kg at 20 °C and 1 atm, m/ρ_standard·T/273.15 K (ideal gas law).

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(gas_in_room(FLUIDS["LN2"], 806.1))
    692
    """
    return mass / fluid.standard_density * ROOM_AIR / ICE_POINT


def oxygen_left(release: Real, fresh_air: Real, volume: Real, time: Real | None = None, blows_in: Real = 0) -> Real:
    """Share of oxygen, C = C₀·(1 − (R/E)·(1 − exp(−E·t/V))) (the cases of FESHM 4240). With no time, C is steady.

    R is the release and W the `fresh_air`, both in m³/s. E is the flow that leaves the room: W + R where a fan blows
    air in, and otherwise the greater of the two.

    >>> round(oxygen_left(60 / 3600, 200 / 3600, 100, 1800), 5)
    0.17018
    """
    leaving = at_least(at_least(fresh_air, release) + blows_in * lesser(fresh_air, release), _NO_FLOW)
    reached = 1 if time is None else 1 - np.exp(-leaving * time / volume)
    return OXYGEN_IN_AIR * (1 - release / leaving * reached)


def oxygen_after_spill(gas: Real, volume: Real) -> Real:
    """Share of oxygen after a sudden spill, C = C₀·(1 − V_gas/V), and not below zero (UK practice).

    The gas is taken to push out fresh air before it mixes. Both volumes are in m³.

    >>> round(oxygen_after_spill(69.6, 180.0), 3)
    0.129
    """
    return OXYGEN_IN_AIR * at_least(1 - gas / volume, 0.0)


def fresh_air_needed(release: Real, least: Real, blows_in: Real = 0) -> Real:
    """Ventilation in m³/s that holds the steady oxygen at `least`, W = R/(1 − C/C₀) (the inverse of `oxygen_left`).

    If air is blown in, W is smaller by R.

    >>> round(fresh_air_needed(1.0, 0.195), 6)
    14.0
    """
    return release * (1 / (1 - least / OXYGEN_IN_AIR) - blows_in)
