"""A vacuum gap, bare or with floating shields."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ROOM
from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths.base import degraded
from cryosheet.design.parts.paths.shell import PERFECT_VACUUM, Shell, emissivity_step
from cryosheet.design.parts.variability import Adjustment
from cryosheet.design.parts.wall_role import Variation, WallAreas
from cryosheet.errors import shown
from cryosheet.inputs import quantities as q
from cryosheet.physics import bulk, gas, radiation
from cryosheet.properties.surfaces import Surface, check_surface, emissivity_at
from cryosheet.validity import gas as gas_limits
from cryosheet.validity import mli as mli_limits

_BRIGHT_FOIL = 0.03  # an emissivity that a wrap of aluminium foil gives
_NO_GAS = Caution(
    "field-unused",
    "With no pressure there is no gas, so the accommodation that is given has no effect.",
    "Give the pressure, or leave a_hot and a_cold out.",
    level=Level.NOTE,
)


class VacuumPath(Shell):
    """Radiation and residual gas between two walls.

    [[path]]
    name = "gap"
    kind = "vacuum"
    hot = "shield"
    cold = "plate"
    area = "0.3 m2"
    e_hot = 0.1
    e_cold = "aluminium foil"
    """

    kind_name = "vacuum"
    title = "vacuum path"
    e_hot: Annotated[Real, q.emissivity_or_surface("Emissivity of the warm wall, or its surface by name")]
    e_cold: Annotated[Real, q.emissivity_or_surface("Emissivity of the cold wall, or its surface by name")]
    shields: q.Shields = 0.0
    e_shield: Annotated[Real, q.emissivity_or_surface("Emissivity of the shields, or their surface by name")] = None
    a_hot: q.AHot = None
    a_cold: q.ACold = None

    def optional_sizes(self) -> tuple[str, ...]:
        """Return the sizes that may be left out. A black outer wall needs no size, unless gas or a film acts on it."""
        is_bare = self.inside.name == "cold" and not any(map(self.given, ("pressure", "vacuum", "film")))
        return ("thickness", "outer_radius") if is_bare and self.e_hot == 1 else ("thickness",)

    def check_values(self) -> None:
        super().check_values()
        if not self.is_flat and self.gap is None:
            is_black = not isinstance(self.e_hot, Surface) and self.e_hot == 1
            missing = "thickness" if self.given("width") else "outer_radius"
            require(is_black, "{}: is needed, unless e_hot is 1.", missing)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.shields or self.given("e_shield"):
            yield from self.together("shields", "e_shield")
        if not (self.has_pressure or self.given("vacuum")):
            yield from self.refuses("without a pressure", "a_hot", "a_cold")

    def span(self) -> tuple[Real, Real]:
        return self.inner_radius, self.inner_radius if self.outer_radius is None else self.outer_radius

    def flow(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        gap = self.gap_step(ledger)
        if gap is None:
            area = self.cold_area(ledger)
            walls = WallAreas(area, area, area)
        else:
            walls = self.walls(gap, ledger, with_mean=self.has_pressure)
        e_hot = emissivity_step("Warm emissivity", self.e_hot, emissivity_at(self.e_hot, t_hot), "at Th", ledger)
        e_cold = emissivity_at(self.e_cold, t_cold, self._faced_by_cold_wall(t_hot, t_cold))
        e_cold = emissivity_step("Cold emissivity", self.e_cold, e_cold, "at √(Tc·T faced) if a bare metal", ledger)
        resistance = radiation.gap_resistance(e_hot, e_cold, walls.cold, walls.hot)
        equation = "(1 − εc)/(εc·Ac) + 1/A + (1 − εh)/(εh·Ah)"
        resistance = ledger.step("Radiative resistance", resistance, "1/m²", equation, "Atrey 34")
        if self.e_shield is not None:
            foil = radiation.foil_emissivity(self.e_shield, t_hot, t_cold)
            foil = emissivity_step("Shields' emissivity", self.e_shield, foil, "at the middle shield", ledger)
            shields = radiation.shields_resistance(self.shields, foil, walls.cold)
            resistance = resistance + ledger.step("Shields' resistance", shields, "1/m²", "N·(2/ε − 1)/Ac", "Atrey 34")
        heat = radiation.radiated_heat(t_hot, t_cold, resistance)
        modes = {"radiation": ledger.step("Radiation", heat, "W", "σ·(Th⁴ − Tc⁴)/R", "Atrey 34")}
        if self.has_pressure:
            modes["gas"] = self._gas_heat(t_hot, t_cold, walls, gap, ledger)
        return degraded(modes, self.degradation, ledger)

    def _faced_by_cold_wall(self, t_hot: Real, t_cold: Real) -> Real:
        """Return the temperature in K that the cold wall faces, on which a bare metal's emissivity depends."""
        if self.e_shield is None or not isinstance(self.e_cold, Surface):
            return t_hot
        return radiation.coldest_shield_temperature(t_hot, t_cold, self.shields)

    def _gas_heat(self, t_hot: Real, t_cold: Real, walls: WallAreas, gap: Real, ledger: Ledger) -> Real:
        """Return the gas conduction in W across the whole gap. Shields are vented, so they do not reduce it."""
        a_hot, a_cold, gauge = self.a_hot, self.a_cold, self.t_gauge
        if a_hot is None:
            a_hot = ledger.step("Warm accommodation", self.gas.accommodation(t_hot), "", "from the table", "Atrey 34")
        if a_cold is None:
            a_cold = ledger.step("Cold accommodation", self.gas.accommodation(t_cold), "", "from the table", "Atrey 34")
        if not self.given("t_gauge"):
            gauge = ledger.step("Gauge temperature", ROOM, "K", "Tg", "our assumption")
        coefficient = gas.molecular_coefficient(self.gas.gamma, self.gas.specific_constant, gauge)
        equation = "(γ + 1)/(γ − 1)·√(R/(8π·Tg))"
        coefficient = ledger.step("Molecular coefficient", coefficient, "W/(m²·K·Pa)", equation, "Atrey 34")
        resistance = radiation.gap_resistance(a_hot, a_cold, walls.cold, walls.hot)
        resistance = ledger.step("Molecular resistance", resistance, "1/m²", "1/(Fa·A)", "Atrey 34")
        free = gas.free_molecular_conductance(coefficient, self.pressure, resistance)
        free = ledger.step("Free-molecular conductance", free, "W/K", "coefficient·p·Fa·A", "Atrey 34")
        if gap is None:
            return ledger.step("Gas conduction", free * (t_hot - t_cold), "W", "free-molecular", "Atrey 34")
        k = gas.mean_conductivity(self.gas.conductivity, t_hot, t_cold)
        k = ledger.step("Gas conductivity", k, "W/(m·K)", "mean over the gap", "CoolProp")
        heat = gas.any_regime_conductance(free, bulk.conduction_resistance(k, walls.mean, gap)) * (t_hot - t_cold)
        return ledger.step("Gas conduction", heat, "W", "1/Q = 1/Q_free + 1/Q_continuum", "Singh 3.4")

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        check_surface(self.e_hot, t_hot)
        check_surface(self.e_cold, t_cold, self._faced_by_cold_wall(t_hot, t_cold))
        mli_limits.check_foil(self.e_shield, t_hot, t_cold)
        mli_limits.check_layer_count(self.shields)
        if self.has_pressure:
            gas_limits.check_gas_state(self.gas, t_cold, self.pressure, t_hot, self.gap is not None)
            gas_limits.check_gas_table(self.gas, t_hot, "gas")
            gas_limits.check_gas_regime(self.gas, (t_hot + t_cold) / 2, self.pressure, self.gap, self.t_gauge)
            if self.a_cold is None:
                gas_limits.check_accommodation(self.gas, t_cold, self.pressure)
            if self.a_hot is None:
                gas_limits.check_warm_accommodation(t_hot, self.pressure)

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        if self.given("a_hot") or self.given("a_cold"):
            warn_if(self.pressure == 0, _NO_GAS)
        if self.has_pressure and self.gap is not None:
            pressure = self.pressure * (self.degradation <= 1)  # a degradation above 1 allows for convection
            gas_limits.check_convection(self.gas, leg.t_hot, leg.t_cold, pressure, self.gap)
        super().advise_on(leg, balance)

    def assumptions(self) -> Iterator[str]:
        if not self.has_pressure:
            yield PERFECT_VACUUM
        yield "Surfaces are grey and diffuse. Floating shields hug the cold wall, and do not hinder residual gas."
        yield from super().assumptions()

    def ranked_fields(self) -> Sequence[str]:
        """Return the fields to rank by their effect. A warm wall of no given size must stay black, so is not varied."""
        warm = ("e_hot",) if self.is_flat or self.gap is not None else ()
        return (*warm, "e_cold", "e_shield", "shields", *super().ranked_fields())

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        name = shown(self.name)
        if self.e_shield is not None:
            yield Adjustment("shields", self.shields, 2 * self.shields + 3, f"with {{}} shields in {name}")
        if not isinstance(self.e_cold, Surface) and self.e_cold > _BRIGHT_FOIL:
            text = f"with an emissivity of {{}} on the cold wall of {name}"
            yield Adjustment("e_cold", self.e_cold, _BRIGHT_FOIL, text)
        yield from super().adjustments(balance)

    def at_pressure(self, pressure: Array, leg: Leg) -> dict[str, Any]:
        return {} if self.gap is None and not self.has_pressure else super().at_pressure(pressure, leg)

    def outline(self) -> Outline:
        foils = round(self.shields)
        if not foils:
            return self.outline_filled_with("vacuum", "nothing")
        note = "vacuum, 1 shield" if foils == 1 else f"vacuum, {foils} shields"
        return self.outline_filled_with(note, "foils", foils=foils)

    def variation(self) -> Variation:
        shields = np.unique(np.r_[np.linspace(0, max(2 * self.shields, 10), 11).round(), self.shields])
        what = "shields" if self.e_shield else "shields (ε = 0.05)"
        return Variation(what, "", shields, self.shields, {"shields": shields, "e_shield": self.e_shield or 0.05})

    def profile(self, leg: Leg) -> tuple[Array, Array] | None:
        return super().profile(leg) if self.shields else None
