"""A stage that is held at a given temperature."""

from collections.abc import Iterator
from typing import Annotated

from cryosheet.core.cautions import require
from cryosheet.core.numeric import Real, at_least, mean
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.cooler import coolers_of
from cryosheet.design.parts.fields import Flag
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.results import Figures
from cryosheet.design.parts.stages.base import MaxHeat
from cryosheet.design.parts.stages.power import power_figures
from cryosheet.design.parts.stages.pressure_shell import VacuumJacket
from cryosheet.inputs import quantities as q


class FixedStage(VacuumJacket):
    """A stage whose temperature is given, such as the room.

    [[stage]]
    name = "room"
    temperature = "295 K"
    """

    title = "stage at a fixed temperature"
    identifying_field = "temperature"
    temperature: q.Temperature
    max_heat: MaxHeat = None
    efficiency: q.Efficiency = None
    passive: Annotated[bool, Flag("Whether it is a sink that draws no power, such as space")] = False

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.passive:
            yield from self.refuses("on a passive stage", "efficiency")

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        yield from super().connection_faults(design)
        if coolers_of(self.name, design):
            yield from self.refuses("on a stage that a cooler cools", "efficiency")
            if self.passive:
                yield from self.refuses("on a stage that a cooler cools", "passive")

    def rough_temperatures(self) -> dict[str, float]:
        return {self.name: mean(self.temperature)}

    def condition(self, balance: Balance, ledger: Ledger) -> Real:
        return self.temperature

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        figures = super().figures(balance, ledger)
        if self.passive:
            return figures
        return figures | power_figures(self.name, figures, self.efficiency, balance, ledger)

    def _cooler_figures(self, balance: Balance, ledger: Ledger) -> Figures:
        """Return the cooler's capacity. A heater supplies whatever the load does not use."""
        return self._taken_by_coolers("capacity_W", balance, ledger)

    def review(self, balance: Balance) -> None:
        figures = balance.figures[self.name]
        if "capacity_W" in figures:
            heat, capacity = figures["net_heat_W"], figures["capacity_W"]
            message = (
                "temperature: its cooler takes {:.4g} W at {:.4g} K, and cannot hold it against {:.4g} W. "
                "Remove the temperature, to see where it settles."
            )
            require(heat <= capacity + 1e-9 * abs(heat), message, at_least(capacity, 0.0), self.temperature, heat)
