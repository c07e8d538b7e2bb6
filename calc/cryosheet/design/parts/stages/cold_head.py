"""Stages that a machine cools: the cold head of a `[[cooler]]`, and the base of a stage with its own cooler."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np

from cryosheet.core.numeric import Real, at_least
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.cooler import CoolerPart, Refrigerator, coolers_of
from cryosheet.design.parts.fields import Reference
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.results import Figures
from cryosheet.design.parts.stages import heat_limits
from cryosheet.design.parts.stages.base import MaxHeat, MaxTemperature, SolvedStage
from cryosheet.design.parts.stages.power import power_figures
from cryosheet.design.parts.streams import Passage
from cryosheet.design.parts.variability import UncertainInput
from cryosheet.errors import shown
from cryosheet.inputs import quantities as q
from cryosheet.properties.coolers import MAP_SPREAD

CooledBy = Annotated[str, Reference("The bath whose vented vapour cools it")]


class ColdHead(SolvedStage):
    """A stage that a cooler names. It is typed with no means of cooling, or with `cooled_by` alone.

    [[stage]]
    name = "shield"
    cooler = "PT415 stage 1"

    [[stage]]
    name = "plate"
    cooler = "PT415 stage 2"
    """

    title = "stage on a cooler"
    cooled_by: CooledBy = ""
    effectiveness: q.Effectiveness = 1.0
    max_temperature: MaxTemperature = None
    max_heat: MaxHeat = None
    machines: Sequence[CoolerPart] = ()

    def passages(self) -> Sequence[Passage]:
        return [Passage(self.name, self.cooled_by, self.name, self.name, self.effectiveness)] if self.cooled_by else []

    def rough_temperatures(self) -> dict[str, float]:
        return {self.name: self.machines[0].usual_temperature(self.name)}

    def capacity(self, balance: Balance) -> Real:
        """Return the cooling in W at `max_temperature`."""
        return sum(cooler.capacity(self.name, self.max_temperature, balance) for cooler in self.machines)

    def _cooler_figures(self, balance: Balance, ledger: Ledger) -> Figures:
        """Return no figures, because the cooler takes the whole of the net heat."""
        return {}

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        figures = super().figures(balance, ledger)
        if self.max_temperature is not None:
            equation = "at max_temperature"
            figures["capacity_W"] = ledger.solved_result("capacity_W", lambda: self.capacity(balance), equation)
        return figures | power_figures(self.name, figures, self.values.get("efficiency"), balance, ledger)


class OwnCoolerStage(ColdHead):
    """A stage whose `identifying_field` gives its cooling against its own temperature alone."""

    roles = (Refrigerator,)
    efficiency: q.Efficiency = None
    capacity_factor: Real = 1.0
    """This machine's cooling over the given figures, which varies in uncertainty samples."""

    def cooling_at(self, temperature: Real) -> Real:
        """Return the cooling in W as it was given. It must rise with temperature, for a solver's trial steps too."""
        raise NotImplementedError

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if not self.cooled_by and np.any(self.effectiveness != 1):
            yield from self.refuses("without cooled_by", "effectiveness")

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        yield from super().connection_faults(design)
        for cooler in coolers_of(self.name, design):
            yield from self.refuses(f"on a stage that the cooler {shown(cooler.name)} cools", self.identifying_field)

    def heat_removed(self, balance: Balance) -> dict[str, Real]:
        return {self.name: self.capacity_factor * self.cooling_at(balance.temperatures[self.name])}

    def capacity(self, balance: Balance) -> Real:
        return self.capacity_factor * at_least(self.cooling_at(self.max_temperature), 0.0)

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        cause = f"the cooling power of {shown(self.name)}"
        return {"capacity_factor": UncertainInput(cause, 1.0, 1 / MAP_SPREAD, MAP_SPREAD, logarithmic=True)}


class UnpoweredStage(SolvedStage):
    """A stage with no cooler of its own. It becomes a `ColdHead` if a cooler names it."""

    def resolve_references(self, design: DesignView) -> SolvedStage:
        machines = coolers_of(self.name, design)
        return ColdHead(**self.values, machines=machines) if machines else self

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        yield from super().connection_faults(design)
        if not coolers_of(self.name, design):
            yield from self.refuses("on a stage that no cooler cools", "max_heat", *heat_limits.LIMITS)
