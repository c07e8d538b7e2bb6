"""The volume, surface and liquid level of a cylindrical tank with two identical heads."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real
from cryosheet.physics.geometry import rod_area


@dataclass(frozen=True, eq=False, kw_only=True)
class TankHead(Named):
    """A shape of head. `volume` is one head's volume over D³. `tank_options` are the arguments of `fluids.TANK`."""

    volume: float
    tank_options: dict[str, Any]


def _heads() -> list[TankHead]:
    def ellipsoid(depth: float) -> dict[str, Any]:
        return {"sideA": "ellipsoidal", "sideB": "ellipsoidal", "sideA_a_ratio": depth, "sideB_a_ratio": depth}

    dished = {"sideA": "torispherical", "sideA_f": 1.0, "sideA_k": 0.06}
    dished |= {name.replace("A", "B"): value for name, value in dished.items()}
    return [
        TankHead(name="flat", volume=0.0, tank_options={}),
        TankHead(
            name="hemispherical", aliases=("hemisphere", "spherical"), volume=np.pi / 12, tank_options=ellipsoid(0.5)
        ),
        TankHead(
            name="elliptical",
            aliases=("2:1 elliptical", "2:1", "ellipsoidal"),
            volume=np.pi / 24,
            tank_options=ellipsoid(0.25),
        ),
        # The crown's radius is the diameter, and the knuckle's radius is 6% of it.
        TankHead(
            name="torispherical", aliases=("ASME F&D", "flanged and dished"), volume=0.080999, tank_options=dished
        ),
    ]


TANK_HEADS = Registry("kind of head", _heads)


def tank_volume(diameter: Real, length: Real, head: TankHead) -> Real:
    """V = π·D²·L/4 + 2·c·D³, in m³, from geometry. L is the straight side, and c·D³ is the volume of one head.

    >>> round(tank_volume(1, 2, TANK_HEADS["elliptical"]), 4)
    1.8326
    """
    return rod_area(diameter) * length + 2 * head.volume * diameter**3


def level_and_wetted_area(
    fill: float, diameter: float, length: float, head: TankHead, lying: bool
) -> tuple[float, float]:
    """The depth in m at which V(depth) = fill·V, and the wall area in m² below it, by the `fluids` library's TANK.

    >>> [round(value, 4) for value in level_and_wetted_area(0.3, 1, 2, TANK_HEADS["elliptical"], lying=True)]
    [0.3438, 3.2154]
    """
    from fluids.geometry import TANK

    # A tank of unit diameter keeps the library's absolute tolerances right at any size.
    tank = TANK(D=1.0, L=length / diameter, horizontal=lying, **head.tank_options)
    if min(fill, 1 - fill) < 1e-12:  # the library finds no level so near an end
        return round(fill) * tank.h_max * diameter, round(fill) * tank.A * diameter**2
    level = tank.h_from_V(fill * tank.V_total, "brenth")
    return level * diameter, tank.SA_from_h(level) * diameter**2
