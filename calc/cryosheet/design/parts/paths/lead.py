"""A current lead."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Self

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import BALLARINO
from cryosheet.core.names import Named, keyword_registry
from cryosheet.core.numeric import Real, at_least, clip
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.path_roles import AboveLiquid
from cryosheet.design.parts.paths.base import Degradation, Link, degraded
from cryosheet.design.parts.streams import VentRoutes
from cryosheet.design.parts.unknowns import Residual, Unknown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import conduction, cooled_lead, wires
from cryosheet.validity import conduction as conduction_limits

COOLINGS = keyword_registry("cooling", "conduction", "vapour")
_COOLING = Choice("Cooled by conduction, or by the vapour it boils off", COOLINGS)
_RESIZED = Caution(
    "lead-resized",
    "With no design_current the lead is resized for its current, so at 0 A it has no section and shows no heat.",
    "Give design_current: a real lead that is switched off still conducts about two thirds of its full heat.",
    level=Level.LIKELY_FAULT,
)
_OVERLOADED = Caution(
    "lead-overloaded",
    "At {:g} A the lead is over its design current of {:g} A. Its middle reaches about {:.3g} K, and a lead of pure"
    " copper may overheat and melt.",
    "Raise design_current.",
    level=Level.HAZARD,
)
_SHORT_OF_VAPOUR = Caution(
    "lead-short-of-vapour",
    "The lead is cooled only by vapour that leaves the bath, which is {:.0%} of what the lead needs: the rest is "
    "recondensed, or is never boiled off. The heat shown is the least that a lead can bring with that flow. A lead "
    "that was made for the full flow may overheat.",
    "Vent the full flow through the lead, or use a conduction-cooled lead to a cooler's first stage with a "
    "superconducting lead below it.",
    level=Level.MISSING_HEAT,
)
_MAY_BE_SUPERCONDUCTING = Caution(
    "lead-is-resistive",
    "The {:.3g} W are those of a metal lead. From {:.3g} K a superconducting lead would bring far less: 0.32 W is "
    "published for 500 A.",
    'Give a superconducting lead as kind = "fixed", with the heat that its maker states.',
)
_SUPERCONDUCTS_BELOW, _LEAST_SUPERCONDUCTING = 90.0, 20.0  # K and A (our assumptions)


class Lead(Link):
    """A metal current lead, optimised for `design_current` or else for `current`.

    At that current the lead draws no heat from its warm end.

    [[path]]
    name = "leads"
    kind = "lead"
    hot = "room"
    cold = "helium"
    current = "500 A"
    count = 2
    cooling = "vapour"
    """

    roles = (AboveLiquid,)
    kind_name = "lead"
    shown_fields = ("degradation", "count")
    title = "lead"
    current: q.Current
    cooling: Annotated[Named, _COOLING] = COOLINGS["conduction"]
    degradation: Degradation = 1.0
    design_current: Annotated[Real, Number("Current that fixes the lead's size", kinds.CURRENT, 1e-6, 1e6)] = None
    may_lack_vapour = False
    """Whether something takes heat or liquid from the bath, so that less vapour may leave than the lead boils off."""

    @property
    def is_self_cooled(self) -> bool:
        return self.cooling.name == "vapour"

    def outline(self) -> Outline:
        return Outline(f"{self.current:g} A", stroke="wire")

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        bath = design.baths.get(self.cold)
        if self.is_self_cooled and not (bath and bath.fluid.cooled_lead_heat):
            yield "cooling", "a vapour-cooled lead must end in a helium or nitrogen bath."

    def check_values(self) -> None:
        if self.design_current is not None:
            conduction_limits.check_lead_overload(self.current, self.design_current)

    def ties(self) -> Sequence[tuple[str, str]]:
        return super().ties() if self.given("design_current") and not self.is_self_cooled else ()

    def resolve_references(self, design: DesignView) -> Self:
        may_lack_vapour = self.is_self_cooled and _loses_heat_or_liquid(self.cold, design)
        return self.changed(may_lack_vapour=True) if may_lack_vapour else self

    @property
    def _vented(self) -> Unknown:
        """The unknown part of the bath's net heat whose boil-off leaves the bath."""
        return Unknown("path", self.name, "vented", "W")

    def unknowns(self, temperatures: Mapping[str, float], routes: VentRoutes) -> dict[Unknown, float]:
        return {self._vented: 0.0} if self.may_lack_vapour else {}

    def residual(self, unknown: Unknown, balance: Balance) -> Residual:
        vented, gross_heat = balance.design.baths[self.cold].vented_heat(balance)
        return Residual(at_least(vented, 0.0) - balance.state[unknown], gross_heat)

    def flow_in(self, balance: Balance, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        if self.is_self_cooled and self.cold not in balance.sealed:
            return self._vapour_cooled_flow(balance, t_hot, t_cold, ledger)
        if self.design_current is None:
            heat = conduction.lead_heat(self.current, t_hot, t_cold)
            heat = ledger.step("Optimised heat", heat, "W", "I·√(L₀·(Th² − Tc²))", BALLARINO)
            return degraded({"other": heat}, self.degradation, ledger)._replace(drawn=None)
        heat, drawn = self._uncooled_heats(t_hot, t_cold, ledger)
        flow = degraded({"other": heat}, self.degradation, ledger)
        equation = "I·√L₀·(Th·cos φ − Tc)/sin φ × degradation"
        return flow._replace(drawn=ledger.step("Drawn from the warm end", drawn * self.degradation, "W", equation))

    def _vapour_cooled_flow(self, balance: Balance, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        fluid = balance.design.baths[self.cold].fluid
        rate = ledger.step("Heat for each ampere", fluid.cooled_lead_heat, "W/A", "from room temperature", BALLARINO)
        current = self._equivalent_current(t_hot, t_cold, ledger)
        heat = rate * current
        if (share := self._vapour_share(balance, ledger)) is None:
            flow = degraded({"other": heat}, self.degradation, ledger)
            return flow._replace(drawn=None, self_vented=flow.heat)
        uncooled = conduction.lead_heat(current, t_hot, t_cold)
        uncooled = ledger.step("Heat with no vapour", uncooled, "W", "I·√(L₀·(Th² − Tc²))", BALLARINO)
        partly = cooled_lead.partly_cooled_heat(uncooled, heat, share, cooled_lead.cooling_number(fluid))
        partly = ledger.step("Heat with this vapour", partly, "W", "falls as exp(−α·(π − arccos α)/√(1 − α²))")
        flow = degraded({"other": partly}, self.degradation, ledger)
        return flow._replace(drawn=None, self_vented=share * heat * self.degradation)

    def _vapour_share(self, balance: Balance, ledger: Ledger) -> Real:
        """Return the vented vapour over what the bath's leads need, at most 1, or None if they cannot be short."""
        bath = balance.design.baths[self.cold]
        if balance.is_solved(self.cold):  # the bath holds no liquid, and vents only what is being transferred
            vented = balance.state[bath.vent]
        elif self.may_lack_vapour:
            vented = balance.solved(self._vented, "Net heat of the bath that vents", ledger)
        else:
            return None
        needed = 0.0
        for lead in balance.design.paths:
            if type(lead) is type(self) and lead.is_self_cooled and lead.cold == self.cold:
                current = lead._equivalent_current(
                    balance.temperatures[lead.hot], balance.temperatures[lead.cold], SILENT
                )
                needed = needed + lead.count * lead.degradation * bath.fluid.cooled_lead_heat * current
        share = clip(vented / at_least(needed, 1e-30), 0.0, 1.0)
        return ledger.step("Share of the vapour that it needs", share, "", "vented/Σ self-cooled heats")

    def _uncooled_heats(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> tuple[Real, Real]:
        """Return the watts at the cold end and at the warm end of a lead of fixed size that no vapour cools."""
        angle = ledger.step("Angle at the design current", wires.lead_angle(t_hot, t_cold), "", "φd = arccos(Tc/Th)")
        heat, drawn = wires.sized_lead_heats(self.current, self.design_current, angle, t_hot, t_cold)
        equation = "I·√L₀·(Th − Tc·cos φ)/sin φ, with φ = φd·I/Id"
        return ledger.step("Heat at this current, cooled by conduction", heat, "W", equation), drawn

    def _equivalent_current(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> Real:
        """Return the current in A of an optimised lead with the same heat, with vapour cooling or without."""
        if self.design_current is None:
            return self.current
        heat, _ = self._uncooled_heats(t_hot, t_cold, ledger)
        current = heat / at_least(conduction.lead_heat(1.0, t_hot, t_cold), 1e-30)
        return ledger.step("Current of an optimised lead with that heat", current, "A", "Q/√(L₀·(Th² − Tc²))")

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        require(t_hot >= t_cold, "hot: is at {:.4g} K, below the cold end's {:.4g} K.", t_hot, t_cold)
        if self.is_self_cooled:
            require(
                (t_hot >= 270) & (t_hot <= 320),
                "hot: is at {:.4g} K, but our figure for a vapour-cooled lead is from room temperature, 270 to 320 K.",
                t_hot,
            )

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        if self.may_lack_vapour:
            share = self._vapour_share(balance, SILENT)
            warn_if((share < 0.995) & (self.current > 0), _SHORT_OF_VAPOUR, share)
        is_cold = (leg.t_hot < _SUPERCONDUCTS_BELOW) & (self.current >= _LEAST_SUPERCONDUCTING)
        warn_if(is_cold, _MAY_BE_SUPERCONDUCTING, leg.flow.heat, leg.t_hot)
        if self.design_current is None:
            warn_if(self.current == 0, _RESIZED)
        else:
            heat, _ = self._uncooled_heats(leg.t_hot, leg.t_cold, SILENT)
            peak = wires.lead_peak(at_least(self.current, 1e-30), heat, leg.t_cold)
            warn_if(self.current > self.design_current, _OVERLOADED, self.current, self.design_current, peak)

    def assumptions(self) -> Iterator[str]:
        if self.is_self_cooled:
            yield "A vapour-cooled lead takes the vapour that it needs before any neck or shield does."
        if self.given("design_current"):
            yield "Off its design current, a lead has a constant conductivity and obeys the Wiedemann-Franz law."
        else:
            yield "A lead with no design_current is resized for its current, so it draws no heat from its warm end."


def _loses_heat_or_liquid(bath: str, design: DesignView) -> bool:
    """Whether a machine, a path, another bath's vapour or another bath's draw takes anything from this bath."""
    machines = (part for section, parts in design.parts.items() if section not in ("design", "stage") for part in parts)
    paths = design.parts["path"]
    return (
        any(bath in part.cooled_stages() for part in machines)
        or any(segment.warm_end == bath for path in paths for segment in path.segments())
        or any(passage.enters == bath != passage.bath for path in paths for passage in path.passages())
        or any(stage.values.get("fed_by") == bath for stage in design.parts["stage"])
    )
