"""Residual gases in a vacuum space."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from cryosheet.core.cautions import Caution, Level
from cryosheet.core.constants import GAS_CONSTANT
from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real, clip, where
from cryosheet.properties.curve import Curve
from cryosheet.properties.fluids import FLUIDS, Fluid
from cryosheet.properties.tables import Row, aliases, column, grouped, read_rows, with_near_matches

_ASSUMED = Caution(
    "assumed-accommodation",
    "This gas has no accommodation coefficients of its own in our sources; we assume those of air.",
    "Give a_hot and a_cold if you know them.",
    level=Level.NOTE,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Gas(Named):
    """A dilute gas. `lockheed_cg` is zero where the Lockheed gas term has no coefficients for it."""

    molar_mass: Real
    gamma: Real
    viscosity: Curve
    conductivity: Curve
    t_min: float
    t_max: float
    accommodation_20: Real
    accommodation_78: Real
    accommodation_300: Real
    lockheed_cg: Real
    lockheed_exponent: Real
    lockheed_source: str
    condenses_as: str
    noble: float  # one for a gas that no getter takes, else zero

    @property
    def specific_constant(self) -> Real:
        """The specific gas constant in J/(kg·K)."""
        return GAS_CONSTANT / self.molar_mass

    def accommodation(self, temperature: Real) -> Real:
        """Return the accommodation coefficient: linear between 20, 78 and 300 K, and constant beyond (Atrey 34)."""
        cold = (self.accommodation_78 - self.accommodation_20) * clip((temperature - 20) / (78 - 20), 0, 1)
        warm = (self.accommodation_300 - self.accommodation_78) * clip((temperature - 78) / (300 - 78), 0, 1)
        return self.accommodation_20 + cold + warm

    def condensing_pressure(self, temperature: Real) -> Real:
        """Return the rough pressure in Pa above which the gas condenses or freezes on a wall. Not for formulas.

        Below the triple point this is Clausius-Clapeyron with the liquid's latent heat, which errs high.
        """
        fluid: Fluid = FLUIDS[self.condenses_as]
        slope = fluid.latent_heat(fluid.p_min) * fluid.molar_mass / GAS_CONSTANT
        frozen = fluid.p_min * np.exp(slope * (1 / fluid.t_min - 1 / np.minimum(temperature, fluid.t_min)))
        liquid = fluid.saturation_pressure(clip(temperature, fluid.t_min, fluid.t_max))
        return where(temperature < fluid.t_min, frozen, where(temperature < fluid.t_critical, liquid, np.inf))

    def reduced_density(self, pressure: Real, temperature: Real) -> Real:
        """Return reduced pressure over reduced temperature, which is small for a dilute gas. Not for formulas."""
        fluid: Fluid = FLUIDS[self.condenses_as]
        return pressure / fluid.p_critical * fluid.t_critical / temperature

    @property
    def valid_range(self) -> str:
        return f"{self.t_min:.3g} to {self.t_max:g} K"


@cache
def transport_tables() -> dict[str, list[Row]]:
    """Return the rows of temperature, viscosity and conductivity of each dilute gas, by the gas's name."""
    return grouped(read_rows("gas_transport"), "name")


def transport_curve(name: str, quantity: str) -> Curve:
    """Return a dilute gas's "viscosity" in Pa·s or "conductivity" in W/(m·K), against temperature."""
    rows, unit = transport_tables()[name], "Pa·s" if quantity == "viscosity" else "W/(m·K)"
    curve = Curve(column(rows, "temperature"), column(rows, quantity), f"{name} gas: {quantity}", unit)
    return curve.continued(0.01, 3000)  # gas terms are evaluated at any temperature, even with no pressure


def _load() -> Iterator[Gas]:
    constants = {row["name"]: row for row in read_rows("gas_constants")}
    for row in read_rows("gases"):
        name = row["name"]
        temperatures = column(transport_tables()[name], "temperature")
        yield Gas(
            name=name,
            aliases=aliases(row),
            source=f"{constants[name]['source']}; accommodation: {row['accommodation_source']}",
            caution=_ASSUMED if "assum" in row["accommodation_source"] else None,
            molar_mass=float(constants[name]["molar_mass"]),
            gamma=float(constants[name]["gamma"]),
            viscosity=transport_curve(name, "viscosity"),
            conductivity=transport_curve(name, "conductivity"),
            t_min=float(temperatures[0]),
            t_max=float(temperatures[-1]),
            accommodation_20=float(row["a_20K"]),
            accommodation_78=float(row["a_78K"]),
            accommodation_300=float(row["a_300K"]),
            lockheed_cg=float(row["lockheed_cg"] or 0),
            lockheed_exponent=float(row["lockheed_exponent"] or 1),
            lockheed_source=row["lockheed_source"],
            condenses_as=row["condenses_as"],
            noble=float(row["noble"] == "yes"),
        )


GASES = Registry("gas", lambda: with_near_matches("gas", _load()))
