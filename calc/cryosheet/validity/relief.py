"""Limits of a first relief size."""

from cryosheet.core.ambiguous_pressure import ambiguity_hint, warn_if_ambiguous
from cryosheet.core.cautions import Caution, Level, require, warn
from cryosheet.properties.fluids import ISOBARS, Fluid

FIRST_SIZING = Caution(
    "first-sizing",
    "This is a first sizing, not a code calculation. It leaves out the inlet and vent lines, and any liquid that is"
    " vented.",
    "Have the relief device sized to the code that applies to the vessel.",
    level=Level.NOTE,
)


def check_relief_pressure(fluid: Fluid, pressure: float, argument: str = "pressure") -> None:
    """Check the pressure in Pa at which a vessel relieves, and say that the result is only a first sizing."""
    fluid.check_complete("a relief size")
    highest = ISOBARS[-1] * fluid.p_critical
    require(
        fluid.p_min <= pressure <= highest,
        argument + ": {:.6g} Pa is outside {:.6g} to {:.6g} Pa, where the relief of {} is sized.{}",
        *(pressure, fluid.p_min, highest, fluid.table, ambiguity_hint(pressure, argument)),
    )
    warn_if_ambiguous(pressure, argument)
    warn(FIRST_SIZING)


def check_back_pressure(fluid: Fluid, pressure: float, back_pressure: float, argument: str = "pressure") -> None:
    """Check that a valve can discharge from this pressure to the back pressure, both in Pa."""
    require(
        pressure > back_pressure * 1.0001,
        argument + ": {:.6g} Pa must be above the back pressure of {:.6g} Pa. "
        'It is absolute: for a gauge pressure write "2 barg".',
        *(pressure, back_pressure),
    )
    warn_if_ambiguous(back_pressure, "back_pressure")
    require(
        pressure > fluid.p_triple * 1.01,
        argument + ": {:.6g} Pa is not above the triple or lambda point of {}, {:.6g} Pa, where CoolProp starts.",
        *(pressure, fluid.table, fluid.p_triple),
    )
