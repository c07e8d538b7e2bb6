"""FRIDGE_: the power that a heat load costs."""

from typing import Annotated

from cryosheet.core.cautions import require
from cryosheet.core.constants import ROOM
from cryosheet.core.numeric import Real
from cryosheet.functions.catalog import worksheet
from cryosheet.inputs import quantities as q
from cryosheet.physics import refrigeration
from cryosheet.validity import refrigeration as refrigeration_limits

SURVEYS = "Green, IOP Conf. Ser. Mater. Sci. Eng. 101, 012001; Strobridge, NBS Technical Note 655"
Load = Annotated[Real, q.power("Heat to remove")]
TLoad = Annotated[Real, q.temperature("Temperature of the load")]


@worksheet("W", "Strobridge, NBS Technical Note 655", (1, 4.2), 70.43)
def fridge_carnot(heat: Load, t_cold: TLoad, t_ambient: q.TAmbient = ROOM) -> Real:
    """Least work that can remove a heat load."""
    require(t_cold <= t_ambient, "t_cold: {:g} K is above t_ambient, {:g} K.", t_cold, t_ambient)
    return heat * refrigeration.carnot_cost(t_cold, t_ambient)


@worksheet("", SURVEYS, (1, 4.2), 0.031)
def fridge_efficiency(heat: Load, t_cold: TLoad) -> Real:
    """Share of Carnot efficiency that a typical refrigerator of this size reaches.

    Which fit serves at which temperature, and holding it level beyond its range, are our assumptions.
    """
    refrigeration_limits.refrigerator_survey(heat, t_cold)
    return refrigeration.typical_efficiency(heat, t_cold)


@worksheet("W", SURVEYS, (1, 4.2), 2271.9)
def fridge_power(heat: Load, t_cold: TLoad, efficiency: q.Efficiency = None, t_ambient: q.TAmbient = ROOM) -> Real:
    """Wall-plug power of a realistic refrigerator."""
    share = fridge_efficiency(heat, t_cold) if efficiency is None else efficiency
    return fridge_carnot(heat, t_cold, t_ambient) / share
