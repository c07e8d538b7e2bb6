"""A bath that is kept full from another bath, through a valve across which some of the liquid flashes."""

from collections.abc import Callable, Iterator

from cryosheet.core.cautions import require
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.liquid_role import HeatInto, LiquidStage
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.results import Better, declare_results
from cryosheet.design.parts.stages.base import Stage
from cryosheet.errors import shown
from cryosheet.physics import boiloff
from cryosheet.properties.fluids import Fluid

declare_results(
    Better.LESS,
    draw_L_per_day=("Drawn from its supply", "L/day"),
    supplied_L_per_day=("Supplied to other baths", "L/day"),
)


def connection_faults(bath: LiquidStage, design: DesignView) -> Iterator[Fault]:
    """Yield a fault if `fed_by` names a stage that cannot feed this bath."""
    if bath.fed_by is None:
        return
    supply, name = design.baths.get(bath.fed_by), shown(bath.fed_by)
    if supply is None:
        yield "fed_by", f"{name} is not a bath: it has no fluid."
    elif supply.fluid.table != bath.fluid.table:
        yield "fed_by", f"{name} holds {supply.fluid.name}, and cannot feed a bath of {bath.fluid.name}."
    elif bath.composition or supply.composition:
        yield "fed_by", "the flash of a mixture is not modelled. Remove fed_by, or remove composition."
    elif bath.fluid.p_triple == 0:
        yield "fed_by", f"we have no enthalpy of liquid {bath.fluid.name}, which the flash needs. Remove fed_by."
    elif store(bath.name, design).fed_by in design.baths:
        yield "fed_by", "the baths feed one another in a circle. Remove fed_by from the one that stores the liquid."


def check_pressure(supply: LiquidStage, pressure: Real) -> None:
    """Raise unless liquid can flow from the supply into a bath that is at this pressure in Pa."""
    supply_pressure = supply.saturation.pressure
    message = "fed_by: {} is at {:.6g} Pa, so its liquid cannot flow into this bath at {:.6g} Pa."
    require(pressure <= supply_pressure * (1 + 1e-6), message, shown(supply.name), supply_pressure, pressure)


def drawn_per_kg_evaporated(
    fluid: Fluid, supply: LiquidStage, pressure: Real, latent_heat: Real, ledger: Ledger
) -> Real:
    """Return the kg that a fed bath draws for each kg that evaporates. Its level is steady, so it vents as much."""

    def enthalpy(label: str, at: Real) -> Real:
        return ledger.step(label, fluid.liquid_enthalpy(at), "J/kg", "saturated liquid", fluid.source)

    before = enthalpy("Enthalpy of its supply", supply.saturation.pressure)
    flash = boiloff.flash_fraction(before, enthalpy("Liquid enthalpy", pressure), latent_heat)
    flash = ledger.step("Flash across its valve", flash, "", "x = (h_supply − h_liquid)/h_fg")
    require(flash < 1, "fed_by: all the liquid from {} would flash across the valve.", shown(supply.name))
    return ledger.step("Drawn for each kg evaporated", 1 / (1 - flash), "", "1/(1 − x)")


def store(name: str, design: DesignView) -> LiquidStage:
    """Return the bath at the head of a bath's chain of supply, which is that bath itself unless it is fed."""
    bath = design.baths[name]
    for _ in design.baths:  # this ends even if the baths feed one another in a circle
        bath = design.baths.get(bath.fed_by, bath)
    return bath


def baths_fed_by(name: str, design: DesignView) -> list[LiquidStage]:
    return [bath for bath in design.baths.values() if bath.fed_by == name]


def supplied_by(name: str, balance: Balance, heat_into: HeatInto) -> Real:
    """Return the kg/s that other baths draw from a bath. `heat_into` gives a bath's net heat by its name.

    A bath draws nothing while it is sealed, or while it is warm in a cool-down or a warm-up.
    """
    draws = (
        bath.lost(balance, heat_into) * balance.conditions[bath.name].vented_share
        for bath in baths_fed_by(name, balance.design)
        if not (balance.is_solved(bath.name) or bath.name in balance.sealed)
    )
    return sum(draws, 0.0)


def net_heats(balance: Balance, ledger: Ledger = SILENT) -> HeatInto:
    """Return a function that gives any bath's net heat, even where that bath's figures are not yet worked out."""
    known: dict[str, Real] = {}

    def heat_into(name: str) -> Real:
        if name not in known:
            figures = balance.figures.get(name)
            figures = figures or Stage.figures(balance.design.stages[name], balance, _OtherStageLedger(ledger, name))
            known[name] = figures["net_heat_W"]
        return known[name]

    return heat_into


class _OtherStageLedger(Ledger):
    """A ledger for another stage's steps. It records only the solved steps, which no formula can give."""

    def __init__(self, ledger: Ledger, stage: str) -> None:
        self._ledger, self._stage = ledger, stage

    def solved(self, label: str, compute: Callable[[], Real], unit: str, equation: str = "", source: str = "") -> Real:
        return self._ledger.solved(f"{label}, in {self._stage}", compute, unit, equation, source)
