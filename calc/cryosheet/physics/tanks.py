"""The volume, surface and liquid level of a cylindrical tank with two identical heads."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real
from cryosheet.physics.geometry import HEAD_DEPTH, vessel_volume


@dataclass(frozen=True, eq=False, kw_only=True)
class TankHead(Named):
    """A shape of head. `tank_options` are the arguments of `fluids.TANK`.

    `equivalent_depth` is the depth in radii of the ellipsoidal head that holds the same volume.
    """

    equivalent_depth: float
    tank_options: dict[str, Any]


def _heads() -> list[TankHead]:
    def ellipsoidal(name: str, *aliases: str) -> TankHead:
        depth = HEAD_DEPTH[name]
        options = {"sideA": "ellipsoidal", "sideA_a_ratio": depth / 2}
        return TankHead(name=name, aliases=aliases, equivalent_depth=depth, tank_options=at_both_ends(options))

    def at_both_ends(side_a: dict[str, Any]) -> dict[str, Any]:
        return side_a | {name.replace("A", "B"): value for name, value in side_a.items()}

    return [
        TankHead(name="flat", equivalent_depth=HEAD_DEPTH["flat"], tank_options={}),
        ellipsoidal("hemispherical", "hemisphere", "spherical"),
        ellipsoidal("elliptical", "2:1 elliptical", "2:1", "ellipsoidal"),
        # The crown's radius is the diameter, and the knuckle's radius is 6% of it. Such a head holds 0.080999·D³.
        TankHead(
            name="torispherical",
            aliases=("ASME F&D", "flanged and dished"),
            equivalent_depth=0.080999 / (np.pi / 12),
            tank_options=at_both_ends({"sideA": "torispherical", "sideA_f": 1.0, "sideA_k": 0.06}),
        ),
    ]


TANK_HEADS = Registry("kind of head", _heads)


def tank_volume(diameter: Real, length: Real, head: TankHead) -> Real:
    """Volume in m³ of a tank whose straight side has this length: `geometry.vessel_volume` for a kind of head.

    >>> round(tank_volume(1, 2, TANK_HEADS["elliptical"]), 4)
    1.8326
    """
    return vessel_volume(diameter / 2, length, head.equivalent_depth)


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
