"""Electrical resistivity of wires, for their Joule heat."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.numeric import Real, at_least
from cryosheet.properties.curve import Curve, fewest_knots
from cryosheet.properties.data_sets import TRACING_TOLERANCE, Function, log_grid, read_points
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.tables import read_rows

_SUPERCONDUCTING = 1e-30  # Ω·m; log-log axes have no zero
_ROOM_VALUE = Caution(
    "resistivity-held",
    "The resistivity of {} is known at room temperature only, and is held at that. In the cold it is somewhat less.",
    "Give resistivity if the Joule heat matters.",
    level=Level.NOTE,
)
_NO_LIMIT = Caution(
    "superconducting-wire",
    "Below {:g} K, {} is taken to make no Joule heat. Its critical current and field are not checked.",
    "Check them against the wire's data sheet.",
)


def copper_resistivity(t: Real, rrr: float) -> Real:
    """Resistivity of copper in Ω·m, in no magnetic field (NIST Monograph 177, equation 8-1).

    >>> f"{copper_resistivity(77.0, 100):.3e}"
    '2.057e-09'
    """
    residual = 1.553e-8 / rrr
    phonons = 1.171e-17 * t**4.49 / (1 + 1.171e-17 * 3.841e10 * t**3.35 * np.exp(-((50 / t) ** 6.428)))
    return residual + phonons + 0.4531 * phonons * residual / (phonons + residual)


@dataclass(frozen=True, eq=False)
class Resistivity:
    """A material's resistivity, looked up by the conductivity integral, which varies linearly along a wire."""

    material: SolidProperty
    of_temperature: Function
    source: str
    is_room_value: bool = False
    t_critical: float = 0.0

    @cached_property
    def offset(self) -> float:
        """A small W/m that is added to the conductivity integral, because log-log axes cannot hold its zero."""
        return float(self.material.value(self.material.lowest)) * self.material.lowest

    @cached_property
    def curve(self) -> Curve:
        """The resistivity in Ω·m against the `shifted` conductivity integral."""
        t = log_grid(self.material.lowest, self.material.highest, 40)
        if self.t_critical:
            t = np.union1d(t, [self.t_critical, self.t_critical * 1.001])
        x = self.material.integral(t) + self.offset
        y = np.where(t <= self.t_critical, _SUPERCONDUCTING, self.of_temperature(t))
        keep = fewest_knots(x, y[None], TRACING_TOLERANCE)
        return Curve(x[keep], y[keep], f"{self.material.name}: resistivity", "Ω·m", "Conductivity integral (W/m)")

    def shifted(self, integral: Real) -> Real:
        """Return the argument of `curve` for a conductivity integral in W/m."""
        return at_least(integral, 0.0) + self.offset

    def check(self, t_cold: Real) -> None:
        warn_if(self.is_room_value, _ROOM_VALUE, self.material.name)
        warn_if(t_cold < self.t_critical, _NO_LIMIT, self.t_critical, self.material.name)


@lru_cache(maxsize=256)
def resistivity_of(material: SolidProperty) -> Resistivity | None:
    """Return a material's resistivity, or None if we have no data."""
    if material.rrr and material.family == "metal":  # pure aluminium is a superconductor
        return Resistivity(material, lambda t: copper_resistivity(t, material.rrr), "NIST Monograph 177")
    rows = {name: row for row in read_rows("resistivities") for name in row["materials"].split("|")}
    row = next((rows[name] for name in (material.name, *material.aliases) if name in rows), None)
    if row is None:
        return None
    temperatures, values = read_points(row["points_K_ohm_m"])
    return Resistivity(
        material,
        lambda t: np.interp(t, temperatures, values),
        row["primary_reference"],
        is_room_value=len(values) == 1,
        t_critical=float(row["T_critical_K"] or 0),
    )
