"""A sealed tank that is well mixed: its mass and volume are fixed, and its heat goes into internal energy."""

from itertools import pairwise

import numpy as np

from cryosheet.core.constants import ATMOSPHERE, DAY
from cryosheet.core.numeric import Real, clip, where
from cryosheet.properties.fluids import ISOBARS, Fluid


def filled_density(fluid: Fluid, fill: Real, pressure: Real = ATMOSPHERE) -> Real:
    """Mean density in kg/m³ of a tank filled at this pressure, fill·ρ_liquid + (1 − fill)·ρ_vapour (mass balance).

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(float(filled_density(FLUIDS["LN2"], 0.8)))
    646
    """
    return fill * fluid.liquid_density(pressure) + (1 - fill) * fluid.vapour_density(pressure)


def goes_full(fluid: Fluid, density: Real) -> Real:
    """Whether the liquid swells to fill a tank before the critical point: ρ ≥ ρ_liquid at the top of the table.

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> bool(goes_full(FLUIDS["LN2"], 646.0))
    True
    """
    return density >= fluid.liquid_density(fluid.p_max)


def goes_dry(fluid: Fluid, density: Real) -> Real:
    """Whether a tank's liquid all evaporates before the critical point: ρ ≤ ρ_vapour at the top of the table.

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> bool(goes_dry(FLUIDS["LN2"], 50.0))
    True
    """
    return density <= fluid.vapour_density(fluid.p_max)


def single_phase_pressure(fluid: Fluid, density: Real) -> Real:
    """Pressure in Pa at which a sealed tank goes liquid-full or dry, or else the top of the saturation table.

    This is where the saturated liquid or vapour has the tank's mean density, by CoolProp's tables.

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(float(single_phase_pressure(FLUIDS["LN2"], 689.35)) / 1e5, 1)  # liquid at 100 K
    7.8
    """
    full_at = fluid.liquid_full_pressure(np.maximum(density, fluid.liquid_density(fluid.p_max)))
    dry_at = fluid.dry_pressure(np.minimum(density, fluid.vapour_density(fluid.p_max)))
    return where(goes_full(fluid, density), full_at, dry_at)


def sealed_energy(fluid: Fluid, density: Real, relief_pressure: Real, start_pressure: Real = ATMOSPHERE) -> Real:
    """Energy in J per m³ of tank that raises its pressure to relief, ρ·(u(p, ρ) − u(p_start, ρ)) (energy balance).

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(float(sealed_energy(FLUIDS["LN2"], 646.0, 3e5)) / 1e6, 1)
    14.2
    """
    last = np.maximum(single_phase_pressure(fluid, density), start_pressure)
    two_phase_to = np.minimum(relief_pressure, last)
    two_phase = mixture_energy(fluid, density, two_phase_to) - mixture_energy(fluid, density, start_pressure)
    return density * (two_phase + _mean_du_dp(fluid, density, last, relief_pressure) * (relief_pressure - two_phase_to))


def mixture_energy(fluid: Fluid, density: Real, pressure: Real) -> Real:
    """Internal energy in J/kg of saturated liquid and vapour at this mean density, h_liquid + x·h_fg − p/ρ.

    The quality x follows from the lever rule.

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> round(float(mixture_energy(FLUIDS["LN2"], 646.0, 3e5) - mixture_energy(FLUIDS["LN2"], 646.0, 101325.0)), -3)
    22000.0
    """
    liquid_volume = 1 / fluid.liquid_density(pressure)
    quality = (1 / density - liquid_volume) / (1 / fluid.vapour_density(pressure) - liquid_volume)
    return fluid.liquid_enthalpy(pressure) + quality * fluid.latent_heat(pressure) - pressure / density


def _mean_du_dp(fluid: Fluid, density: Real, low: Real, high: Real) -> Real:
    """Return the mean du/dp of a single phase from `low` to `high`, interpolated between the tabulated isobars."""
    slopes = [curve(density) for curve in fluid.single_phase_du_dp]
    isobars = [low, *(isobar * fluid.p_critical for isobar in ISOBARS)]
    slope = slopes[0]
    for (before, after), (first, second) in zip(pairwise(isobars), pairwise(slopes), strict=True):
        slope = slope + (second - first) * clip((high - before) / (after - before), 0.0, 1.0)
    return slope


def sealed_days(energy_per_volume: Real, tank_volume: Real, heat: Real) -> Real:
    """Days until a sealed tank vents under a steady heat, e·V/Q (energy balance). e is the `sealed_energy` in J/m³.

    >>> round(sealed_days(14.2e6, 1.0, 10.0), 1)
    16.4
    """
    return energy_per_volume * tank_volume / heat / DAY
