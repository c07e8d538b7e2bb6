"""A bath in a cool-down or a warm-up. It passes through phases, each with its own use of liquid."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from cryosheet.core.constants import ATMOSPHERE
from cryosheet.core.numeric import Real, at_least
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.unknowns import State, Unknown
from cryosheet.design.solving.time_integration import Process
from cryosheet.physics import boiloff

_PUMPED_BELOW = 0.99 * float(ATMOSPHERE)


class LiquidSource(NamedTuple):
    """The liquid in which a bath's use is counted, with its `density` in kg/m³.

    `excess_enthalpy` is the J/kg by which this liquid is warmer than the bath's own. `kept` is the share of its
    mass that is left in the bath after filling.
    """

    density: float
    excess_enthalpy: float = 0.0
    kept: float = 1.0


def storage_liquid(bath: LiquidStage, supply: LiquidStage | None) -> LiquidSource:
    """Return the liquid that cools a bath down: that of its supply, or liquid at 1 atm if the bath is pumped."""
    fluid, liquid = bath.fluid, bath.saturation
    is_pumped = liquid.pressure < _PUMPED_BELOW and fluid.p_triple > 0 and bath.composition is None
    if supply is None and not is_pumped:
        return LiquidSource(liquid.density)
    pressure = supply.saturation.pressure if supply else float(ATMOSPHERE)
    excess = fluid.liquid_enthalpy(pressure) - fluid.liquid_enthalpy(liquid.pressure)
    if supply:
        return LiquidSource(supply.saturation.density, excess, 1 / liquid.vented_share)
    kept = boiloff.left_after_pumping(fluid, pressure, liquid.pressure)
    return LiquidSource(fluid.liquid_density(pressure), excess, kept)


@dataclass(frozen=True)
class BathPhase(Process):
    """One phase of a bath. `milestone` is the key of the result that records when the phase ends.

    The store `held` is the liquid in the bath, and `used` is the liquid that has been taken from `source`.
    """

    milestone: ClassVar[str] = ""
    is_final: ClassVar[bool] = True
    bath: LiquidStage
    source: LiquidSource

    @cached_property
    def held(self) -> Unknown:
        return Unknown("stage", self.bath.name, "liquid", "kg")

    @cached_property
    def used(self) -> Unknown:
        return Unknown("stage", self.bath.name, "used", "kg")

    @cached_property
    def full(self) -> float:
        """The kg in the full bath, or zero for a bath with no volume."""
        return float((self.bath.liquid_volume or 0.0) * self.bath.saturation.density)

    @cached_property
    def supply(self) -> float:
        """The kg/s that come from the source during a transfer."""
        return float(self.bath.transfer_rate * self.source.density)

    @property
    def event(self) -> str:
        """The name of the event that ends any phase of this bath."""
        return f"next phase of {self.bath.name}"

    def stores(self) -> Mapping[Unknown, float]:
        return dict.fromkeys((self.held, self.used), self.full or 1.0)

    def first_state(self, state: State) -> dict[Unknown, Real]:
        """Return the state in which this phase starts. A bath that holds liquid is at its boiling point."""
        return {unknown: value for unknown, value in state.items() if unknown != self.bath.temperature_unknown}

    def remaining(self, state: State) -> float:
        """Return a number that is positive until the phase is over."""
        return 1.0

    def next_phase(self) -> "BathPhase":
        return self

    def boiling(self, balance: Balance) -> Real:
        """Return the kg/s that the bath's net heat evaporates."""
        return at_least(sum(balance.terms(self.bath.name)), 0.0) / self.bath.saturation.latent_heat


class _WithoutLiquid(BathPhase):
    """The vessel's temperature is free, and its vent carries only what is supplied."""

    @property
    def vented_heat(self) -> float:
        return 0.0

    def stores(self) -> Mapping[Unknown, float]:
        return {**super().stores(), self.bath.vent: 1.0}

    def first_state(self, state: State) -> dict[Unknown, Real]:
        temperature = {self.bath.temperature_unknown: self.bath.saturation.temperature}
        return temperature | dict(state) | {self.bath.vent: self.vented_heat, self.held: 0.0}


class Precooling(_WithoutLiquid):
    """Liquid boils as it comes in, and its vapour leaves as warm as the vessel."""

    milestone = "hours_to_hold_liquid"
    is_final = False

    @property
    def vented_heat(self) -> float:
        return self.supply * self.bath.saturation.latent_heat / self.bath.saturation.vented_share

    def act(self, balance: Balance) -> None:
        name, taken = self.bath.name, balance.vapour_cooling()
        sensible = balance.vents[name].uptake(balance.temperatures[name])
        taken[name] = taken.get(name, 0.0) + sensible + self.supply * _cooling_per_kg(self.bath, self.source)

    def rates(self, balance: Balance) -> Mapping[Unknown, Real]:
        return {self.used: self.supply}

    def remaining(self, state: State) -> float:
        return state[self.bath.temperature_unknown] - self.bath.saturation.temperature

    def next_phase(self) -> BathPhase:
        return (FillingUp if self.full else ToppedUp)(self.bath, self.source)


class FillingUp(BathPhase):
    """The cold vessel collects the liquid that does not boil off."""

    milestone = "hours_to_full"
    is_final = False

    def rates(self, balance: Balance) -> Mapping[Unknown, Real]:
        return {self.held: self.supply * self.source.kept - self.boiling(balance), self.used: self.supply}

    def remaining(self, state: State) -> float:
        return self.full - state[self.held]

    def next_phase(self) -> BathPhase:
        return ToppedUp(self.bath, self.source)


class ToppedUp(BathPhase):
    """The full bath is given as much as it loses, through a valve."""

    def rates(self, balance: Balance) -> Mapping[Unknown, Real]:
        return {
            self.used: self.boiling(balance)
            * self.bath.saturation.latent_heat
            / _cooling_per_kg(self.bath, self.source)
        }


class BoilingAway(BathPhase):
    """The bath loses its boil-off, and the liquid that other baths draw from it."""

    milestone = "hours_to_empty"
    is_final = False

    def rates(self, balance: Balance) -> Mapping[Unknown, Real]:
        lost = self.bath.lost(balance, lambda name: sum(balance.terms(name)))
        return {self.held: -lost, self.used: lost}

    def remaining(self, state: State) -> float:
        return state[self.held]

    def next_phase(self) -> BathPhase:
        return Dry(self.bath, self.source)


class Fed(BathPhase):
    """The bath stays full until the bath that feeds it is empty."""

    is_final = False

    def remaining(self, state: State) -> float:
        return state[self.held._replace(name=self.bath.fed_by)]

    def next_phase(self) -> BathPhase:
        return BoilingAway(self.bath, self.source)


class Dry(_WithoutLiquid):
    """The bath is empty, and nothing flows in its vent."""


def precooling_liquid(bath: LiquidStage, source: LiquidSource, start: float, with_vapour: bool) -> float:
    """Return the kg of liquid that cool the vessel. `with_vapour` lets the vapour leave as warm as the vessel."""
    liquid = bath.saturation
    temperatures = np.geomspace(liquid.temperature, max(start, liquid.temperature), 400)
    middles = (temperatures[1:] + temperatures[:-1]) / 2
    sensible = np.maximum(bath.fluid.sensible_heat(middles, liquid.pressure), 0) if with_vapour else 0.0
    # Liquid that will be pumped on is transferred at 1 atm, where its own latent heat cools the vessel.
    is_pumped_later = source.excess_enthalpy and not (with_vapour or bath.fed_by)
    latent_heat = bath.fluid.latent_heat(float(ATMOSPHERE)) if is_pumped_later else _cooling_per_kg(bath, source)
    return float(np.sum(np.diff(bath.thermal_mass.stored_heat(temperatures)) / (latent_heat + sensible)))


def _cooling_per_kg(bath: LiquidStage, source: LiquidSource) -> float:
    """Return the J/kg that liquid from the source takes up in becoming vapour at the bath's boiling point."""
    return float(bath.saturation.latent_heat - source.excess_enthalpy)
