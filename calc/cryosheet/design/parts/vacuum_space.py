"""Vacuum spaces, which paths may share."""

from collections.abc import Iterator
from functools import reduce
from typing import Annotated

import numpy as np

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.constants import DAY, ROOM
from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Real, at_least, where
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.fields import Name
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault, Part
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.parts.variability import Adjustment
from cryosheet.errors import shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice
from cryosheet.physics import gas as gas_physics
from cryosheet.properties.gases import GASES
from cryosheet.validity import gas as gas_limits

NITROGEN = GASES["nitrogen"]
TGauge = Annotated[Real, q.temperature("Temperature at which the pressure was read")]
declare_results(Better.MORE, life_days=("Life of the vacuum", "days"))
GETTERS = Registry(
    "kind of getter",
    lambda: [Named(name="chemical"), Named(name="cold charcoal", aliases=("charcoal", "activated charcoal"))],
)
_BEST_VACUUM = 1e-4  # Pa; a remedy asks for no better
_CHARCOAL_HOLDS = {"helium": 20.0, "neon": 40.0, "argon": 100.0}  # K, the warmest that holds each; our assumptions
_WARM_CHARCOAL = Caution(
    "charcoal-too-warm",
    "The charcoal's capacity is counted against {}, which it holds only below {:g} K. No stage is under {:.3g} K.",
    'Use a capacity that was measured at the charcoal\'s temperature, or set getter = "chemical".',
    level=Level.LIKELY_FAULT,
)


def better_vacuum(name: str, pressure: float) -> Iterator[Adjustment]:
    """Yield the remedy of pumping a vacuum further, unless the vacuum is already good."""
    if pressure > _BEST_VACUUM:
        yield Adjustment("pressure", pressure, _BEST_VACUUM, f"with {shown(name)} pumped to {{}}")


class VacuumSpace(Part):
    """A vacuum that paths name with `vacuum`. With a volume, a pressure limit and a gas load, it has a life.

    [[vacuum]]
    name = "jacket"
    pressure = "1e-5 mbar"
    """

    title = "vacuum space"
    name: Name
    pressure: q.VacuumPressure = 0.0
    gas: q.GasName = NITROGEN
    t_gauge: TGauge = float(ROOM)
    volume: q.VacuumVolume = None
    pressure_limit: q.PressureLimit = None
    leak_rate: q.LeakRate = 0.0
    outgassing: q.Outgassing = None
    area: q.OutgassingArea = None
    getter_capacity: q.GetterCapacity = 0.0
    getter: Annotated[Named, Choice("Kind of getter; only cold charcoal takes helium", GETTERS)] = GETTERS["chemical"]

    def faults(self) -> Iterator[Fault]:
        yield from self.together("outgassing", "area")
        if self.given("t_gauge"):
            yield from self.needs("with t_gauge", "pressure")
        if self.given("getter"):
            yield from self.needs("with getter", "getter_capacity")
        if any(map(self.given, ("volume", "pressure_limit", "leak_rate", "outgassing", "getter_capacity"))):
            yield from self.needs("for the vacuum's life", "volume", "pressure_limit")
            if not self.given("outgassing"):
                yield from self.needs("for the vacuum's life", "leak_rate")

    def check_values(self) -> None:
        if self.pressure_limit is not None:
            gas_limits.check_vacuum_limit(self.pressure, self.pressure_limit)

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        if not any(path.values.get("vacuum") == self.name for path in design.paths):
            if self.volume is None:
                yield "", f"no path lies in it. Give a path vacuum = {shown(self.name)}."
            yield from self.refuses("in a space that no path lies in", "t_gauge")

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        if self.volume is None:
            return {}
        load = ledger.step("Gas load", self._load, "Pa·m³/s", "leak + outgassing × area")
        equation = "(V·Δp + getter)/load"
        if self._share_not_gettered:
            equation += ", and at most V·Δp/leak"
        return {"life_days": ledger.result("life_days", where(load > 0, self._life(load) / DAY, np.inf), equation)}

    def advise(self, balance: Balance) -> None:
        if self.getter.name != "chemical":
            if warmest := _CHARCOAL_HOLDS.get(self.gas.name):
                coldest = reduce(np.minimum, balance.temperatures.values())
                warn_if(coldest > warmest, _WARM_CHARCOAL, self.gas.name, warmest, coldest)
        elif self.volume is not None:
            gas_to_limit = self.volume * (self.pressure_limit - self.pressure)
            gas_limits.check_getter(
                self.gas, self.leak_rate, self.getter_capacity, gas_to_limit, self._life(self._load)
            )

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        return better_vacuum(self.name, self.pressure)

    def assumptions(self) -> Iterator[str]:
        if self.volume is not None:
            yield "A vacuum's gas load is steady. Its own gas is what leaks in. A chemical getter takes no noble gas."

    @property
    def _share_not_gettered(self) -> Real:
        """The share of the leak that the getter does not take."""
        return self.gas.noble if self.getter.name == "chemical" else 0.0

    @property
    def _load(self) -> Real:
        return self.leak_rate if self.area is None else self.leak_rate + self.outgassing * self.area

    def _life(self, load: Real) -> Real:
        """Return the seconds until the pressure reaches its limit, under a gas load in Pa·m³/s."""
        rise, noble = self.pressure_limit - self.pressure, self._share_not_gettered * self.leak_rate
        return gas_physics.vacuum_life(self.volume, rise, self.getter_capacity, at_least(load, 1e-30), noble)
