"""What every stage has."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np

from cryosheet.core.numeric import Real, beyond_rounding
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.cooler import coolers_of
from cryosheet.design.parts.fields import Label, Name
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.masses import Mass, Masses, Material, ThermalMass
from cryosheet.design.parts.part import Fault, Part
from cryosheet.design.parts.results import RESULTS, Better, Figures, Limit, declare_results, maximum_of
from cryosheet.design.parts.stages import heat_limits
from cryosheet.design.parts.stages.power import advise_on_power
from cryosheet.design.parts.streams import VentRoutes
from cryosheet.design.parts.unknowns import Residual, Unknown
from cryosheet.inputs import quantities as q

declare_results(Better.MORE, cooler_W=("Taken by the cooler", "W"), capacity_W=("Capacity", "W"))
MaxHeat = Annotated[Real, q.power("Requirement: greatest net heat", above=True)]
MaxTemperature = Annotated[Real, q.temperature("Requirement: highest temperature")]


def net_heat_step(net: Real, figures: Figures, ledger: Ledger) -> Real:
    """Record and return a stage's net heat in W, or zero if that heat is only rounding error."""
    gross_heat = abs(figures["heat_in_W"]) + abs(figures["heat_out_W"])
    return ledger.result("net_heat_W", beyond_rounding(net, gross_heat), "in − passed on")


class Stage(Part):
    """A part that is all at one temperature. Heat paths join stages."""

    limits: ClassVar[dict[str, Limit]] = {
        "max_heat": maximum_of("net_heat_W"),
        "max_temperature": maximum_of("temperature_K"),
    } | heat_limits.LIMITS
    name: Name
    material: Material = None
    mass: Mass = None
    masses: Masses = ()
    max_heat_per_length: heat_limits.MaxHeatPerLength = None
    max_heat_per_area: heat_limits.MaxHeatPerArea = None
    # The reader moves these two into a cooler of the design, so no stage keeps them.
    cooler: Annotated[str, Label('The cooler and its stage, such as "PT415 stage 1"')] = ""
    ratings: Annotated[str, Label('For a cooler that is not built in: its ratings, such as "40 W at 45 K"')] = ""

    @cached_property
    def temperature_unknown(self) -> Unknown:
        return Unknown("stage", self.name)

    def cooled_stages(self) -> tuple[str, ...]:
        return (self.name,)

    def faults(self) -> Iterator[Fault]:
        if self.given("masses"):
            yield from self.refuses("with masses", "material", "mass")
        elif self.given("material") or (self.given("mass") and np.any(self.mass)):
            yield from self.together("material", "mass")

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        yield from heat_limits.faults(self, design)

    @cached_property
    def thermal_mass(self) -> ThermalMass:
        if self.masses:
            return ThermalMass(self.masses, sum(mass for _, mass in self.masses), "masses")
        return ThermalMass(((self.material, self.mass),) if self.material else (), self.mass, "material")

    # The balance and its review

    def condition(self, balance: Balance, ledger: Ledger) -> Real:
        """Return the stage's temperature in K, and put into the balance whatever else the paths need."""
        raise NotImplementedError

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        figures = {"temperature_K": balance.temperatures[self.name]}
        for key, terms in (("heat_in_W", balance.gains[self.name]), ("heat_out_W", balance.losses[self.name])):
            figures[key] = ledger.total(RESULTS[key][0], terms, "W", "sum over its paths") if terms else 0.0
        if balance.is_vapour_cooled(self.name):
            figures["vapour_cooling_W"] = ledger.solved_result(
                "vapour_cooling_W", lambda: balance.vapour_cooling()[self.name], "effectiveness·ṁ·Δh"
            )
        if coolers_of(self.name, balance.design):
            figures |= self._cooler_figures(balance, ledger)
        figures["net_heat_W"] = self._net_heat(figures, ledger)
        return figures | heat_limits.figures(self, figures["net_heat_W"], balance.design, ledger)

    def _cooler_figures(self, balance: Balance, ledger: Ledger) -> Figures:
        """Return the heat that coolers take. By default that lessens the stage's net heat, as a recondenser does."""
        return self._taken_by_coolers("cooler_W", balance, ledger)

    def _taken_by_coolers(self, key: str, balance: Balance, ledger: Ledger) -> Figures:
        def taken() -> Real:
            return sum(cooler.heat_removed(balance)[self.name] for cooler in coolers_of(self.name, balance.design))

        return {key: ledger.solved_result(key, taken, "the cooler's map, at this temperature")}

    def _net_heat(self, figures: Figures, ledger: Ledger) -> Real:
        """Return the watts that the stage's own liquid, vapour or machine must remove."""
        net = figures["heat_in_W"] - figures["heat_out_W"] - figures.get("vapour_cooling_W", 0.0)
        return net_heat_step(net - figures.get("cooler_W", 0.0), figures, ledger)

    def advise(self, balance: Balance) -> None:
        advise_on_power(self, balance)

    def review_in_time(self, balance: Balance) -> None:
        if self.temperature_unknown in balance.state:
            temperatures = balance.temperatures[self.name]
            self.thermal_mass.check(np.array([np.min(temperatures), np.max(temperatures)]))


class SolvedStage(Stage):
    """A stage whose temperature follows from its heat balance."""

    def unknowns(self, temperatures: Mapping[str, float], routes: VentRoutes) -> dict[Unknown, float]:
        return {self.temperature_unknown: temperatures[self.name]}

    def condition(self, balance: Balance, ledger: Ledger) -> Real:
        return balance.solved(self.temperature_unknown, "Temperature", ledger)

    def residual(self, unknown: Unknown, balance: Balance) -> Residual:
        return Residual.of(balance.terms(self.name))
