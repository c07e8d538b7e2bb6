"""Cryogens on their saturation line, from tables that `calc/tools/make_fluid_tables.py` writes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np

from cryosheet.core.ambiguous_pressure import AmbiguousPressure, ambiguity_hint, warn_if_ambiguous
from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ATMOSPHERE
from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Array, Real
from cryosheet.properties.curve import Curve, Fit, Integral
from cryosheet.properties.ortho_para import first_day_loss
from cryosheet.properties.tables import column, read_rows
from cryosheet.properties.vapour import WARMEST, VapourTable, temperature_at

Value = TypeVar("Value")
ISOBARS = (1.2, 2.0, 4.0, 10.0)  # in critical pressures: where the energy of a single-phase tank is tabulated
_ALIASES = {
    "helium": "LHe|He|He4|4He|helium-4|LHe4|L4He|GHe|He I|liquid helium|helium gas",
    "helium-3": "He3|3He|LHe3|L3He|liquid helium-3",
    "parahydrogen": "LH2|H2|hydrogen|pH2|para-H2|GH2|liquid hydrogen|hydrogen gas|liquid parahydrogen",
    "normal-hydrogen": "nH2|normal-H2|n-hydrogen",
    "neon": "LNe|Ne|GNe|liquid neon|neon gas",
    "nitrogen": "LN2|N2|LIN|LN|GN2|GAN|liquid nitrogen|nitrogen gas",
    "oxygen": "LOX|LO2|O2|GOX|GO2|liquid oxygen|oxygen gas",
    "argon": "LAr|Ar|GAr|liquid argon|argon gas",
    "methane": "LCH4|CH4|GCH4|liquid methane|methane gas",
    "krypton": "LKr|Kr|GKr|liquid krypton|krypton gas",
    "xenon": "LXe|Xe|GXe|liquid xenon|xenon gas",
}
# W/A for an optimised, self-cooled lead from room temperature (Ballarino, arXiv:1501.07166, table 1).
_COOLED_LEADS = {"helium": 1.1e-3, "nitrogen": 23e-3}
_LNG = Caution(
    "lng-as-methane",
    "LNG is taken as pure methane; real LNG is denser, and its composition drifts as it boils.",
    "Give a bath its composition, or give latent_heat and density. LNG_PROP finds them for a mixture.",
)
_CONVERSION = Caution(
    "ortho-para-conversion",
    "Fresh normal hydrogen converts to para, and that heat alone boils off {:.0%} of it on the first day. This is "
    "left out.",
    "Use LH2 for liquid that was converted as it was made, as delivered liquid is.",
    level=Level.MISSING_HEAT,
)
_MOST_PUMPED = 5100.0  # Pa, at about the lambda point
_BELOW, _ABOVE = 1 - 1e-8, 1 + 1e-8  # the end of a table may be reached by way of a rounded figure


def _if_complete(read: Callable[["Fluid"], Value]) -> "cached_property[Value]":
    """Declare a property that is None for a fluid with too few data. `check_complete` refuses such a fluid."""

    @wraps(read)
    def read_or_none(fluid: "Fluid") -> Any:
        return read(fluid) if fluid.p_triple > 0 else None

    return cached_property(read_or_none)


def _saturation_curve(name: str, label: str, unit: str) -> "cached_property[Curve]":
    """Declare a property that is a column of the saturation table, against pressure."""
    return cached_property(lambda fluid: fluid._curve(name, label, unit))


class Zones(NamedTuple):
    """The properties of the liquid and the vapour in a stratified tank, in SI units against the saturation pressure."""

    liquid_viscosity: Curve
    liquid_k_over_cp: Curve
    liquid_compressibility: Curve
    vapour_viscosity: Curve
    vapour_k_over_cp: Curve
    vapour_dv_dh: Curve
    warm_dv_dh: Curve  # the mean from saturation to warm vapour
    warm_enthalpy: Curve  # of that vapour, from saturation


@dataclass(frozen=True, eq=False, kw_only=True)
class Fluid(Named):
    """A cryogen. Its curves give SI values against the saturation pressure in Pa, unless a docstring says otherwise.

    `table` names its data files. The liquid's tables run from `p_min` to `p_max`. `p_named` is the highest pressure of
    a bath that has this name: the lambda point for superfluid helium, and else `p_max`. For helium, the "triple" point
    is the lambda point. Helium-3 has a vapour pressure beyond its tables, and none of the curves that a sealed tank
    needs.
    """

    table: str
    molar_mass: float
    t_triple: float
    p_triple: float
    t_critical: float
    p_critical: float
    p_min: float
    p_max: float
    p_named: float
    standard_density: float
    cooled_lead_heat: float
    conversion_loss: float = 0.0
    is_oxygen: float = 0.0  # 1 or 0, so that a formula can look it up
    is_flammable: float = 0.0

    @cached_property
    def _columns(self) -> dict[str, Array]:
        return _read_columns(f"saturation/{self.table}")

    def _curve(self, name: str, label: str, unit: str) -> Curve:
        known = np.isfinite(self._columns[name])
        pressures, values = self._columns["pressure"][known], self._columns[name][known]
        return Curve(pressures, values, f"{self.table}: {label}", unit, "Pressure (Pa)")

    boiling_point = _saturation_curve("temperature", "boiling point", "K")
    latent_heat = _saturation_curve("latent_heat", "latent heat", "J/kg")
    liquid_density = _saturation_curve("liquid_density", "liquid density", "kg/m³")
    vapour_density = _saturation_curve("vapour_density", "vapour density", "kg/m³")

    @_if_complete
    def liquid_cp(self) -> Curve:
        return self._curve("liquid_cp", "liquid specific heat", "J/(kg·K)")

    @_if_complete
    def liquid_enthalpy(self) -> Curve:
        slope = self._curve("enthalpy_slope", "slope of liquid enthalpy", "J/(kg·Pa)")
        return Integral(slope, f"{self.table}: liquid enthalpy", "J/kg", self._columns["liquid_enthalpy"])

    @_if_complete
    def single_phase_du_dp(self) -> tuple[Curve, ...]:
        """Against density: du/dp where a sealed tank leaves the saturation table, then its mean up to each isobar."""
        density, *slopes = _read_columns(f"isochores/{self.table}").values()
        label = f"{self.table}: du/dp at fixed density"
        return tuple(Curve(density, y, f"{label}, {i}", "J/(kg·Pa)", "Density (kg/m³)") for i, y in enumerate(slopes))

    @_if_complete
    def zones(self) -> Zones:
        """The properties that a stratified tank needs. For helium they start at the lambda point."""
        columns = _read_columns(f"zones/{self.table}")
        return Zones(*(Curve(columns["pressure"], columns[n], f"{self.table}: {n}", "SI") for n in Zones._fields))

    @cached_property
    def saturation_pressure(self) -> Curve:
        """The vapour pressure in Pa, against temperature."""
        return Curve(self._columns["temperature"], self._columns["pressure"], f"{self.table}: vapour pressure", "Pa")

    @_if_complete
    def liquid_full_pressure(self) -> Curve:
        """The pressure at which expanding liquid fills its tank, against density. Superfluid shrinks as it warms."""
        densest = self._columns["liquid_density"].argmax()
        density, pressure = (self._columns[name][densest:][::-1] for name in ("liquid_density", "pressure"))
        return Curve(density, pressure, f"{self.table}: liquid-full pressure", "Pa", "Density (kg/m³)")

    @_if_complete
    def dry_pressure(self) -> Curve:
        """The pressure at which the last liquid in a sealed tank evaporates, against density."""
        density, pressure = self._columns["vapour_density"], self._columns["pressure"]
        return Curve(density, pressure, f"{self.table}: dry-out pressure", "Pa", "Density (kg/m³)")

    @cached_property
    def t_min(self) -> float:
        return float(f"{self.boiling_point(self.p_min):.9g}")

    @cached_property
    def t_max(self) -> float:
        return float(f"{self.boiling_point(self.p_max):.9g}")

    @cached_property
    def t_named(self) -> float:
        return float(f"{self.boiling_point(self.p_named):.9g}")

    @cached_property
    def line_pressures(self) -> tuple[float, float]:
        """The lowest and highest pressures in Pa of the vapour-pressure curve."""
        return float(self.boiling_point.x[0]), min(float(self.boiling_point.x[-1]), self._named_limit[0])

    @cached_property
    def line_temperatures(self) -> tuple[float, float]:
        """The lowest and highest temperatures in K of the vapour-pressure curve."""
        return float(self.boiling_point.y[0]), min(float(self.boiling_point.y[-1]), self._named_limit[1])

    @property
    def _named_limit(self) -> tuple[float, float]:
        return (self.p_named, self.t_named) if self.p_named < self.p_max else (np.inf, np.inf)

    @cached_property
    def normal_boiling_point(self) -> float:
        return self.boiling_point(float(ATMOSPHERE))

    @cached_property
    def _vapour(self) -> VapourTable:
        return VapourTable(self.table, self.p_critical)

    @cached_property
    def normal_mean_cp(self) -> Curve:
        """Against temperature: the vapour's mean specific heat from the boiling point up, at 1 atm."""
        boiling = self.normal_boiling_point
        grid = temperature_at(np.r_[0, np.linspace(0.02, 1, 600)], boiling)
        label = f"{self.table}: mean specific heat of vapour"
        return Fit(lambda t: self._vapour.mean_cp(t, ATMOSPHERE, boiling), grid, label, "J/(kg·K)")

    def sensible_heat(self, temperature: Real, pressure: Real | None = None) -> Real:
        """Return the J/kg that vapour takes up in warming from its boiling point. The default pressure is 1 atm."""
        if pressure is None:
            return self.normal_mean_cp(temperature) * (temperature - self.normal_boiling_point)
        boiling = self.boiling_point(pressure)
        return self._vapour.mean_cp(temperature, pressure, boiling) * (temperature - boiling)

    def check_pressure(self, pressure: Real, argument: str = "pressure") -> None:
        """Raise unless a bath can stand at this pressure, and warn if the pressure may be meant another way."""
        require(
            (pressure >= self.p_min * _BELOW) & (pressure <= self.p_named * _ABOVE),
            argument + ": {:.6g} Pa is outside the table for liquid {}, {:.6g} to {:.6g} Pa ({:.4g} to {:.4g} K).{}",
            *(pressure, self.name, self.p_min, self.p_named, self.t_min, self.t_named),
            ambiguity_hint(pressure, argument),
        )
        if isinstance(pressure, AmbiguousPressure):
            # Helium is often pumped, and its pressure is then read in mbar or kPa from an absolute gauge.
            is_pumped = self.table.startswith("helium") and (
                pressure.unit.lower() not in ("bar", "psi") or pressure <= _MOST_PUMPED
            )
            warn_if_ambiguous(pressure, argument, may_be_gauge=not is_pumped)
        warn_if(self.conversion_loss > 0, _CONVERSION, self.conversion_loss)

    def check_temperature(self, temperature: Real) -> None:
        """Raise unless a bath can stand at this temperature."""
        self._require_between(temperature, self.t_min, self.t_named, "temperature")

    def pressure_at(self, temperature: Real, argument: str = "temperature") -> Real:
        """Return the vapour pressure in Pa, or raise an error if the temperature is beyond the curve."""
        self._require_between(temperature, *self.line_temperatures, argument)
        return self.saturation_pressure(temperature)

    def _require_between(self, temperature: Real, low: float, high: float, argument: str) -> None:
        require(
            (temperature >= low * _BELOW) & (temperature <= high * _ABOVE),
            argument + ": {:g} K is outside the table for liquid {}, {:.6g} to {:.6g} K.",
            *(temperature, self.name, low, high),
        )

    def check_complete(self, wanted: str) -> None:
        """Refuse helium-3, which lacks most tables. `wanted` names the calculation, as in "a sealed tank"."""
        require(self.p_triple > 0, "fluid: the data for {} are too few for " + wanted + ".", self.name)

    def check_vapour(self, temperature: Real, argument: str) -> None:
        """Raise unless the table for vapour from a bath at 1 atm covers this temperature."""
        require(
            self.p_named > ATMOSPHERE,
            "fluid: this is for a bath at 1 atm, and the table for liquid {} ends at {:.4g} Pa. A design takes a "
            "bath at any pressure.",
            *(self.name, self.p_named),
        )
        require(
            (temperature >= self.normal_boiling_point) & (temperature <= WARMEST),
            argument + ": {:.6g} K is outside the table for {} vapour at 1 atm, {:.6g} to {:g} K.",
            *(temperature, self.name, self.normal_boiling_point, WARMEST),
        )

    @property
    def valid_range(self) -> str:
        return f"{self.t_min:.4g} to {self.t_named:.4g} K, {self.p_min:.4g} to {self.p_named:.4g} Pa"


def _read_columns(table: str) -> dict[str, Array]:
    rows = read_rows(table)
    return {name: column(rows, name) for name in rows[0]}


def _load() -> Iterator[Fluid]:
    for row in read_rows("fluid_constants"):
        name = row["name"]
        figures: dict[str, Any] = {key: float(value) for key, value in row.items() if key not in ("name", "source")}
        fluid = Fluid(
            name=name,
            table=name,
            aliases=tuple(_ALIASES[name].split("|")),
            source=row["source"],
            p_named=figures["p_max"],
            cooled_lead_heat=_COOLED_LEADS.get(name, 0.0),
            is_oxygen=float(name == "oxygen"),
            is_flammable=float(name.endswith(("hydrogen", "methane"))),
            **figures,
        )
        if name == "normal-hydrogen":
            fluid = replace(fluid, conversion_loss=first_day_loss())
        yield fluid
        if name == "methane":
            yield replace(fluid, name="LNG", aliases=(), description="Taken as pure methane", caution=_LNG)
        if name == "helium":
            yield replace(
                fluid,
                name="superfluid-helium",
                aliases=("He II", "LHe II", "helium II", "superfluid"),
                description="Helium, where a bath is below its lambda point",
                p_named=fluid.p_triple,
                cooled_lead_heat=0.0,
            )


FLUIDS = Registry("fluid", _load)
