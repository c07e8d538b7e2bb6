"""The film on the warm side of a wall, and the skin temperature beneath it."""

from collections.abc import Iterator, Mapping
from typing import Annotated

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ICE_POINT
from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths.shaped import Shaped
from cryosheet.design.parts.results import Better, declare_results
from cryosheet.design.parts.streams import VentRoutes
from cryosheet.design.parts.unknowns import Residual, Unknown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import bulk, radiation, still_air
from cryosheet.properties.gases import GASES
from cryosheet.validity.condensing_air import AIR_DEW_POINT, FIRST_DROP_OXYGEN

declare_results(Better.MORE, skin_temperature_K=("Skin temperature", "K"))
COLDEST_AIR = 200.0  # K; a colder stage is not the open air
_DEW_POINT_DEPRESSION = 11.0  # K, for room air at 50% humidity
_AIR = GASES["air"]
_FILMS = Registry("film", lambda: [Named(name="still air", aliases=("natural convection", "free convection"))])
_FILM = Choice(
    'Heat transfer coefficient of the outside film, or "still air"', _FILMS, Number("", kinds.CONDUCTANCE, 1e-3, 1e6)
)
_FIRST_GUESS, _PASSES = 8.0, 3  # W/(m²·K); three passes from there give the heat within 0.3%
_SKIN_REMEDY = "Add insulation, or warm or ventilate the outside."
_LIQUEFIES = Caution(
    "skin-liquefies-air",
    f"The skin is at {{:.4g}} K. Air condenses below {AIR_DEW_POINT} K, and its first drops are {FIRST_DROP_OXYGEN}% "
    "oxygen.",
    _SKIN_REMEDY,
    level=Level.HAZARD,
)
_FROSTS = Caution(
    "skin-frosts",
    "The outer surface is at {:.4g} K, so frost grows on it. Frost is not modelled.",
    _SKIN_REMEDY,
)
_SWEATS = Caution(
    "skin-sweats",
    "The outer surface is at {:.4g} K, so water condenses on it in air of 50% humidity.",
    _SKIN_REMEDY,
)
_CONDENSING_HEAT = Caution(
    "condensing-air-left-out",
    "The heat of the air that condenses on its skin, at {:.4g} K, is left out. It can be many times the heat shown.",
    "Insulate the wall, or give its heat by a measured flux.",
    level=Level.MISSING_HEAT,
)


class FilmedWall(Shaped):
    """A wall that may have a film between its warm stage and its own warm face, the skin."""

    film: Annotated[Named | Real, _FILM] = None
    skin_emissivity: Annotated[Real, q.share("Emissivity of a skin in still air; we assume paint or frost")] = 0.9

    @property
    def is_in_still_air(self) -> bool:
        return isinstance(self.film, Named)

    @property
    def skin_is_solved(self) -> bool:
        """Whether the skin's temperature is an unknown of the solver, and not worked out by `flow`."""
        return self.film is not None

    @property
    def skin(self) -> Unknown:
        return Unknown("path", self.name, "skin temperature")

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if not self.is_in_still_air:
            yield from self.refuses('without film = "still air"', "skin_emissivity")

    def warm_area(self) -> Real:
        """Return the area in m² that the film acts on."""
        return self.walls(self.gap).hot

    def _film_at(self, t_air: Real, skin: Real, ledger: Ledger, suffix: str = "") -> Real:
        """Return the film coefficient in W/(m²·K) at this skin temperature. `suffix` follows each step's label."""
        if not self.is_in_still_air:
            return self.film
        body, size = self.shape.body_in_air(self)
        mean = ledger.step(f"Film temperature{suffix}", (t_air + skin) / 2, "K", "(Th + Ts)/2")
        prandtl = ledger.step(f"Prandtl number{suffix}", still_air.prandtl_number(_AIR, mean), "", "µ·cp/k", "CoolProp")
        grashof = still_air.grashof_number(_AIR, mean, t_air - skin, size)
        grashof = ledger.step(f"Grashof number{suffix}", grashof, "", "g·(ΔT/T)·L³·(ρ/µ)²", "CoolProp")
        convection = still_air.nusselt_number(body, prandtl, grashof) * _AIR.conductivity(mean) / size
        convection = ledger.step(f"Convection{suffix}", convection, "W/(m²·K)", f"Nu·k/L, {body}", "Churchill and Chu")
        film = convection + radiation.film_coefficient(t_air, skin, self.skin_emissivity)
        return ledger.step(f"Film{suffix}", film, "W/(m²·K)", "convection + ε·σ·(Th² + Ts²)(Th + Ts)")

    def film_in_series(self, resistance: Real, area: Real, t_air: Real, t_cold: Real, ledger: Ledger) -> Real:
        """Return the film coefficient over a constant resistance in K/W, in passes that a formula can follow."""
        if not self.is_in_still_air:
            return self.film
        film = _FIRST_GUESS
        for count in range(1, _PASSES + 1):
            skin = t_air - (t_air - t_cold) / (1 + resistance * area * film)
            skin = ledger.step(f"Skin, pass {count}", skin, "K", "Th − ΔT/(1 + R·h·Ah), with the last h")
            film = self._film_at(t_air, skin, ledger, f", pass {count}")
        return film

    def unknowns(self, temperatures: Mapping[str, float], routes: VentRoutes) -> dict[Unknown, float]:
        return {self.skin: temperatures[self.hot]} if self.skin_is_solved else {}

    def flow_in(self, balance: Balance, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        if not self.skin_is_solved:
            return self.flow(t_hot, t_cold, ledger)
        skin = balance.solved(self.skin, "Skin temperature", ledger)
        if ledger is not SILENT:
            self._film_at(t_hot, skin, ledger)  # only for the rows of the report
        flow = self.flow(skin, t_cold, ledger)
        flow.figures["skin_temperature_K"] = skin
        return flow

    def leg(self, balance: Balance, ledger: Ledger) -> Leg:
        leg = super().leg(balance, ledger)
        if not self.skin_is_solved:
            return leg
        flow, skin = leg.flow, leg.flow.figures["skin_temperature_K"]
        if ledger is SILENT:
            # The warm stage gives the heat that crosses the film, which equals the path's only at the solution.
            film = bulk.film_resistance(self._film_at(leg.t_hot, skin, ledger), self.warm_area())
            flow = flow._replace(drawn=self.count * bulk.heat_through(film, leg.t_hot, skin))
        return Leg(self, flow, skin, leg.t_cold)

    def residual(self, unknown: Unknown, balance: Balance) -> Residual:
        flow = balance.legs[self.name][0].flow
        return Residual.of([flow.drawn, -flow.heat])

    def review(self, balance: Balance) -> None:
        super().review(balance)
        if self.is_in_still_air:
            air = balance.temperatures[self.hot]
            require(air > COLDEST_AIR, 'film: is "still air", but the warm side is at {:.4g} K. Give a number.', air)

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        super().advise_on(leg, balance)
        if (skin := leg.flow.figures.get("skin_temperature_K")) is None:
            return
        air = balance.temperatures[self.hot]
        worst_first = ((AIR_DEW_POINT, _LIQUEFIES), (ICE_POINT, _FROSTS), (air - _DEW_POINT_DEPRESSION, _SWEATS))
        has_no_finding = np.True_
        for limit, caution in worst_first:
            applies = has_no_finding & (skin < limit) & (limit <= air)
            warn_if(applies, caution, skin)
            has_no_finding = has_no_finding & ~applies
        warn_if(self.is_in_still_air & (skin < AIR_DEW_POINT), _CONDENSING_HEAT, skin)

    def assumptions(self) -> Iterator[str]:
        if self.is_in_still_air:
            yield "Still air brings heat by convection and radiation. Wind, frost and condensing air are left out, in:"
