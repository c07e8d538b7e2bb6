"""Conduction through bulk insulation (Atrey 34)."""

from collections.abc import Callable

import numpy as np

from cryosheet.core.numeric import Real, Symbolic, clip
from cryosheet.errors import RangeError


def conduction_resistance(k: Real, mean_area: Real, thickness: Real) -> Real:
    """Resistance of a layer in K/W, Δx/(k·Am) (Atrey 34).

    >>> conduction_resistance(0.025, 2, 0.1)
    2.0
    """
    return thickness / (k * mean_area)


def film_resistance(film: Real, area: Real) -> Real:
    """Resistance of a surface film in K/W, 1/(h·A) (Atrey 34). `film` is h in W/(m²·K).

    >>> film_resistance(5, 2)
    0.1
    """
    return 1 / (film * area)


def heat_through(resistance: Real, t_hot: Real, t_cold: Real) -> Real:
    """Heat in W through a resistance in K/W, (Th − Tc)/R (Atrey 34).

    >>> round(heat_through(conduction_resistance(0.026, 24.127, 0.4), 300, 77), 1)
    349.7
    """
    return (t_hot - t_cold) / resistance


def skin_temperature(t_hot: Real, heat: Real, film_resistance: Real) -> Real:
    """Temperature in K of the outside wall, Th − Q·R_film (Atrey 34).

    >>> skin_temperature(300, 50, 0.02)
    299.0
    """
    return t_hot - heat * film_resistance


def skin_of_varying_k(
    k: Callable[[Real], Real], integral: Callable[[Real], Real], reach: Real, t_hot: Real, t_cold: Real
) -> Real:
    """Temperature Ts in K of the outside wall where k varies: the root of reach·∫k dT = Th − Ts (heat balance).

    `reach` is film resistance × mean area / thickness, in m·K/W. A formula gets six Newton steps, which reach rounding
    error for any named foam. A user's table may be steep, so numbers are iterated until they converge.

    >>> round(skin_of_varying_k(lambda t: 0.02, lambda t: 0.02 * t, 50.0, 300.0, 100.0))
    200
    """
    skin, base = t_hot, integral(t_cold)
    for steps in range(1, 200):
        change = (reach * (integral(skin) - base) + skin - t_hot) / (reach * k(skin) + 1)
        if isinstance(change, Symbolic):
            skin = skin - change
            if steps == 6:
                return skin
            continue
        # Halving the way to the cold wall at most, and damping late steps, stops Newton from cycling on a peak of k.
        skin = clip(skin - change / (1 + steps // 20), (skin + t_cold) / 2, t_hot)
        if np.all(abs(change) <= 1e-11 * skin):
            return skin
    raise RangeError("film: the skin temperature does not settle. Check that k changes smoothly.")


def conductivity_at_pressure(k_vacuum: Real, k_ambient: Real, pressure: Real, half_pressure: Real) -> Real:
    """Conductivity of a powder in W/(m·K), k_vac + (k_amb − k_vac)/(1 + p_half/p) (our assumption).

    >>> round(conductivity_at_pressure(0.001, 0.026, 66.0, 66.0), 4)
    0.0135
    """
    return k_vacuum + (k_ambient - k_vacuum) * pressure / (pressure + half_pressure)
