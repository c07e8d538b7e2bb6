"""Temperatures that several checks share, and the check that t_hot is not below t_cold."""

from cryosheet.core.cautions import require
from cryosheet.core.numeric import Real

LIQUID_NITROGEN, OXYGEN_BOILS = 77.0, 90.2  # K, the normal boiling points


def ordered(t_hot: Real, t_cold: Real) -> None:
    require(t_hot >= t_cold, "t_hot: {:.6g} K is below t_cold, {:.6g} K. Give the warmer one first.", t_hot, t_cold)
