"""Limits of a tabulated conductivity."""

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.constants import LIQUID_NITROGEN
from cryosheet.core.numeric import Real, Symbolic
from cryosheet.properties.insulations import Insulation
from cryosheet.validity.condensing_air import AIR_DEW_POINT, FIRST_DROP_OXYGEN

_TEST_RANGE_MARGIN = 0.2  # our assumption, as a share of the test's warm temperature
_FAR_FROM_TEST = Caution(
    "k-far-from-test",
    "The k of {} is {}, but is used from {:.4g} to {:.4g} K.",
    "Give a k measured near these temperatures.",
    level=Level.NOTE,
)
_COLD_POWDER = Caution(
    "cold-powder",
    "The warm side of this powder is at {:.4g} K. At 77 K or below, a bare vacuum with bright walls passes less heat.",
    "Leave the powder out, or use MLI.",
)
_AIR_CONDENSES = Caution(
    "no-vapour-barrier",
    f"Air can reach a wall at {{:.4g}} K through this insulation. Air condenses below {AIR_DEW_POINT} K, and its first "
    f"drops are {FIRST_DROP_OXYGEN}% oxygen.",
    "Add a vapour barrier or a dry purge, and in a design set vapour_barrier = true.",
    level=Level.HAZARD,
)


def check_open_to_air(t_cold: Real) -> None:
    """Warn if air that seeps through an insulation would condense on its cold wall."""
    warn_if(t_cold < AIR_DEW_POINT, _AIR_CONDENSES, t_cold)


def check_open_powder(insulation: Insulation, t_cold: Real) -> None:
    """Apply `check_open_to_air` to a powder that is not evacuated."""
    if isinstance(insulation.form, str) and insulation.form == "powder" and not insulation.evacuated:
        check_open_to_air(t_cold)


def check_tabulated_k(insulation: Insulation, t_hot: Real, t_cold: Real) -> None:
    """Warn if an insulation is used far from the temperatures of its test, or if a powder is too cold to help."""
    reach = _TEST_RANGE_MARGIN * insulation.t_hot
    is_far = (abs(t_hot - insulation.t_hot) > reach) | (abs(t_cold - insulation.t_cold) > reach / 2)
    if not isinstance(is_far, Symbolic):
        warn_if(is_far, _FAR_FROM_TEST, insulation.name, insulation.valid_range, t_cold, t_hot)
        warn_if((insulation.form == "powder") & (t_hot < LIQUID_NITROGEN + 1), _COLD_POWDER, t_hot)
