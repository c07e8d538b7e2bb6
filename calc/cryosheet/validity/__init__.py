"""Checks of each model's range of validity, arranged like `physics/`. Functions and designs share them."""

from cryosheet.core.cautions import require
from cryosheet.core.numeric import Real


def check_temperature_order(t_hot: Real, t_cold: Real) -> None:
    require(t_hot >= t_cold, "t_hot: {:.6g} K is below t_cold, {:.6g} K. Give the warmer one first.", t_hot, t_cold)
