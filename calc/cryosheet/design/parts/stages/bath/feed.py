"""A bath that is kept full from another bath, through a valve across which some of the liquid flashes."""

from collections.abc import Callable, Iterator
from typing import Annotated, Self

from cryosheet.core.cautions import require
from cryosheet.core.numeric import Real, at_least
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.fields import Reference
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.liquid_role import HeatInto, LiquidStage
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.results import Better, declare_results
from cryosheet.design.parts.stages.base import Stage
from cryosheet.design.parts.stages.bath.liquid import BathLiquid
from cryosheet.errors import shown
from cryosheet.physics import boiloff

declare_results(
    Better.LESS,
    draw_L_per_day=("Drawn from its supply", "L/day"),
    supplied_L_per_day=("Supplied to other baths", "L/day"),
)


class FedBath(BathLiquid):
    """The fields and flows of a bath that feeds other baths or is fed by one."""

    fed_by: Annotated[str | None, Reference("A bath of the same fluid that keeps this bath full")] = None
    supply: LiquidStage | None = None
    """The bath that `fed_by` names, as it was typed. Set by `resolve_references`."""

    def resolve_references(self, design: DesignView) -> Self:
        resolved = super().resolve_references(design)
        baths = {stage.name: stage for stage in design.parts["stage"] if LiquidStage in stage.roles}
        return resolved.changed(supply=baths[self.fed_by]) if self.fed_by in baths else resolved

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        yield from super().connection_faults(design)
        if self.fed_by is None:
            return
        supply, name = design.baths.get(self.fed_by), shown(self.fed_by)
        if supply is None:
            yield "fed_by", f"{name} is not a bath: it has no fluid."
        elif supply.fluid.table != self.fluid.table:
            yield "fed_by", f"{name} holds {supply.fluid.name}, and cannot feed a bath of {self.fluid.name}."
        elif self.composition or supply.composition:
            yield "fed_by", "the flash of a mixture is not modelled. Remove fed_by, or remove composition."
        elif self.fluid.p_triple == 0:
            yield "fed_by", f"we have no enthalpy of liquid {self.fluid.name}, which the flash needs. Remove fed_by."
        elif self.store(design).fed_by in design.baths:
            yield "fed_by", "the baths feed one another in a circle. Remove fed_by from the one that stores the liquid."

    def store(self, design: DesignView) -> LiquidStage:
        """Return the bath at the head of this bath's chain of supply, which is this bath unless it is fed."""
        bath = design.baths[self.name]
        for _ in design.baths:
            bath = design.baths.get(bath.fed_by, bath)
        return bath

    def check_values(self) -> None:
        super().check_values()
        if self.supply is not None:
            own, theirs = self.saturation.pressure, self.supply.saturation.pressure
            message = "fed_by: {} is at {:.6g} Pa, so its liquid cannot flow into this bath at {:.6g} Pa."
            require(own <= theirs * (1 + 1e-6), message, shown(self.fed_by), theirs, own)

    def vented_share_steps(
        self, pressure: Real, latent_heat: Real, density: Real, vapour_density: Real, ledger: Ledger
    ) -> Real:
        """A fed bath keeps its level, so all that it draws leaves as gas: the flash with the boil-off."""
        if self.supply is None:
            return super().vented_share_steps(pressure, latent_heat, density, vapour_density, ledger)

        def enthalpy(label: str, at: Real) -> Real:
            return ledger.step(label, self.fluid.liquid_enthalpy(at), "J/kg", "saturated liquid", self.fluid.source)

        before = enthalpy("Enthalpy of its supply", self.supply.saturation.pressure)
        flash = boiloff.flash_fraction(before, enthalpy("Liquid enthalpy", pressure), latent_heat)
        flash = ledger.step("Flash across its valve", flash, "", "x = (h_supply − h_liquid)/h_fg")
        require(flash < 1, "fed_by: all the liquid from {} would flash across the valve.", shown(self.fed_by))
        return ledger.step("Drawn for each kg evaporated", 1 / (1 - flash), "", "1/(1 − x)")

    def fed_baths(self, design: DesignView) -> list[LiquidStage]:
        """Return the baths that this bath feeds."""
        return [bath for bath in design.baths.values() if bath.fed_by == self.name]

    def supplied(self, balance: Balance, heat_into: HeatInto) -> Real:
        """Return the kg/s that other baths draw from this bath. `heat_into` gives a bath's net heat by its name.

        A bath draws nothing while it is sealed, or while it is warm in a cool-down or a warm-up.
        """
        draws = (
            bath.lost(balance, heat_into) * balance.conditions[bath.name].vented_share
            for bath in self.fed_baths(balance.design)
            if not (balance.is_solved(bath.name) or bath.name in balance.sealed)
        )
        return sum(draws, 0.0)

    def lost(self, balance: Balance, heat_into: HeatInto) -> Real:
        """Return the kg/s of this bath's liquid that evaporate or go to other baths."""
        heat, liquid = at_least(heat_into(self.name), 0.0), balance.conditions[self.name]
        return boiloff.evaporation(heat, liquid.latent_heat) + self.supplied(balance, heat_into)

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        if self.fed_by is not None:
            yield (
                "A fed bath is kept full of saturated liquid through a valve, with no heat exchanger and no loss in "
                "the line. It lasts as long as its supply."
            )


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
