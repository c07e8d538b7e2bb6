"""A bath as a stage of a design."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from cryosheet.core.numeric import Real, Symbolic, at_least, mean
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.liquid_role import HeatInto, LiquidStage, SaturatedLiquid
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.path_roles import enters_above_liquid
from cryosheet.design.parts.results import Figures, Limit, Requirement, maximum_of, minimum_of
from cryosheet.design.parts.stages.bath import feed, liquid, sealed, vented
from cryosheet.design.parts.stages.bath.fields import BathFields
from cryosheet.design.parts.stages.power import power_figures
from cryosheet.design.parts.streams import VentRoutes, VentStream
from cryosheet.design.parts.unknowns import Residual, Unknown
from cryosheet.design.parts.variability import Adjustment
from cryosheet.errors import shown
from cryosheet.physics import boiloff, stratified
from cryosheet.validity import condensing_air

_FULLEST = 0.95  # our assumption, for a remedy
_SAFE_BOUND = "the safe bound, half the best estimate, does not meet it"


class Bath(BathFields):
    """A saturated liquid that boils under its net heat, at a steady pressure.

    [[stage]]
    name = "helium"
    fluid = "LHe"
    volume = "100 L"
    max_boiloff = "1.5 L/day"
    """

    title = "bath"
    identifying_field = "fluid"
    roles = (LiquidStage,)
    limits: ClassVar[dict[str, Limit]] = BathFields.limits | {
        "max_boiloff": maximum_of("boiloff_L_per_day"),
        "max_boiloff_mass": maximum_of("boiloff_kg_per_day"),
        "max_boiloff_percent": maximum_of("boiloff_percent_per_day"),
        "min_hold_time": minimum_of("days_to_empty"),
        "min_sealed_time": minimum_of("stratified_days_to_vent"),
    }

    # Checks before solving

    def resolve_references(self, design: DesignView) -> Self:
        """Find the bath's supply. Drop the caution that LNG is taken as methane, if the real liquid is described."""
        resolved = self
        if self.fluid.caution and (self.given("composition") or (self.given("latent_heat") and self.given("density"))):
            resolved = self.changed(fluid=liquid.without_caution(self.fluid))
        baths = {stage.name: stage for stage in design.parts["stage"] if LiquidStage in stage.roles}
        return resolved.changed(supply=baths[self.fed_by]) if self.fed_by in baths else resolved

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        faults = [*super().connection_faults(design), *feed.connection_faults(self, design)]
        yield from faults
        if not faults and self.given("min_hold_time"):
            store = feed.store(self.name, design)
            if store.liquid_volume is None:
                yield "min_hold_time", f"needs the volume of {shown(store.name)}, which feeds this bath."

    def check_values(self) -> None:
        liquid.check_values(self)
        if self.supply is not None:
            feed.check_pressure(self.supply, self.saturation.pressure)
        if self.relief_pressure is not None:
            sealed.check_volume(self)
            if not isinstance(self.relief_pressure, Symbolic):
                sealed.check_tank(self, self.tank)

    # The role of a LiquidStage

    @cached_property
    def saturation(self) -> SaturatedLiquid:
        return liquid.saturated_liquid(self, SILENT)

    @cached_property
    def vent(self) -> Unknown:
        """The part of the net heat whose boil-off passes through the shields and necks."""
        return Unknown("stage", self.name, "vent", "W")

    def vented_heat(self, balance: Balance) -> Residual:
        """Return the heat whose boil-off leaves the bath, which may be negative, and the bath's gross heat.

        Vapour that fills the space of liquid that is drawn off does not leave. For numbers only.
        """
        net, gross = Residual.of(balance.terms(self.name))
        if feed.baths_fed_by(self.name, balance.design):
            supplied = feed.supplied_by(self.name, balance, lambda name: sum(balance.terms(name)))
            kept = vented.kept_as_ullage(supplied, balance.conditions[self.name])
            net = net - kept * self.saturation.latent_heat / self.saturation.vented_share
        return Residual(net, gross)

    def lost(self, balance: Balance, heat_into: HeatInto) -> Real:
        """Return the kg/s of this bath's liquid that evaporate or go to other baths."""
        heat, latent_heat = at_least(heat_into(self.name), 0.0), balance.conditions[self.name].latent_heat
        return boiloff.evaporation(heat, latent_heat) + feed.supplied_by(self.name, balance, heat_into)

    @cached_property
    def tank(self) -> stratified.Tank:
        """The tank of a bath that has a relief pressure, at the moment of sealing."""
        volume = self.volume / self.fill if self.tank_volume is None else self.tank_volume
        fill = self.volume / self.tank_volume if self.fill is None else self.fill
        return stratified.Tank(self.fluid, volume, fill, self.saturation.pressure, self.dry_share)

    def tank_heated_from_above(self, share_from_above: Real) -> stratified.Tank:
        """Return the tank with this share of its heat in the vapour, besides the heat through its dry wall."""
        if self.dry_share is not None:
            return self.tank
        wetted = stratified.wetted_share(np.minimum(self.tank.fill, stratified.FULLEST))
        dry_share = 1 - wetted * (1 - share_from_above)
        return self.tank._replace(dry_share=dry_share if np.ndim(dry_share) else float(dry_share))

    def share_from_above(self, balance: Balance) -> Real:
        """Return the share of the incoming heat that necks and leads bring through the vapour. For numbers only."""
        legs = [leg for legs in balance.legs.values() for leg in legs if leg.path.cold == self.name]
        from_above = sum(at_least(leg.flow.heat, 0.0) for leg in legs if enters_above_liquid(leg.path))
        return from_above / at_least(sum((at_least(leg.flow.heat, 0.0) for leg in legs), 0.0), 1e-30)

    # The heat balance

    def rough_temperatures(self) -> dict[str, float]:
        return {self.name: mean(self.saturation.temperature)}

    def unknowns(self, temperatures: Mapping[str, float], routes: VentRoutes) -> dict[Unknown, float]:
        return {self.vent: 0.0} if self.name in routes else {}

    def condition(self, balance: Balance, ledger: Ledger) -> Real:
        state = self.saturation if ledger is SILENT else liquid.saturated_liquid(self, ledger)
        if self.fed_by and balance.is_solved(self.fed_by) and not balance.is_solved(self.name):
            # In a warm-up the supply has run dry, so no more flash gas comes in.
            state = state._replace(vented_share=boiloff.vented_share(state.vapour_density, state.density))
        balance.conditions[self.name] = state

        def uptake(temperature: Real) -> Real:
            """Return the watts that the vented vapour takes up in warming to this temperature."""
            flow = boiloff.evaporation(balance.state.get(self.vent, 0.0), state.latent_heat) * state.vented_share
            return flow * at_least(self.fluid.sensible_heat(temperature, state.pressure), 0.0)

        route = balance.routes.get(self.name, ())
        balance.streams[self.name] = balance.vents[self.name] = VentStream(self.name, route, uptake)
        return state.temperature

    def residual(self, unknown: Unknown, balance: Balance) -> Residual:
        """The `vent` must equal the vented heat, less the heat of paths that carry off their own boil-off."""
        heat, gross = self.vented_heat(balance)
        shared = heat - sum(balance.self_vented.get(self.name, ()))
        return Residual(at_least(shared, 0.0) - balance.state[unknown], gross)

    # The review

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        figures = super().figures(balance, ledger)
        heat = np.maximum(figures["net_heat_W"], 0)
        figures |= vented.losses(self, heat, balance, ledger)
        # The sealed times are slow to work out, so samples have them only for a requirement.
        if self.relief_pressure is not None and (self.given("min_sealed_time") or not balance.for_margins):
            figures |= sealed.times(self, heat, balance, ledger)
        return figures | power_figures(self.name, figures, self.efficiency, balance, ledger)

    def requirements(self, figures: Figures) -> Iterator[Requirement]:
        for requirement in super().requirements(figures):
            if requirement.field == "min_sealed_time":
                requirement = requirement._replace(bound=figures["safe_days_to_vent"], doubt=_SAFE_BOUND)
            yield requirement

    def review(self, balance: Balance) -> None:
        vented.check_net_heat(balance.figures[self.name])
        liquid.check_given_temperature(self, self.saturation.pressure)
        vented.check_vent_route(self, balance)

    def advise(self, balance: Balance) -> None:
        super().advise(balance)
        if self.lost_vacuum_flux is not None:
            condensing_air.check_given_flux(self.lost_vacuum_flux, self.saturation.temperature)
        if self.relief_pressure is not None:
            sealed.advise(self, balance)

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        feeds_others = feed.baths_fed_by(self.name, balance.design)
        if self.given("min_hold_time") or self.given("max_boiloff_percent") or feeds_others:
            if self.given("fill") and self.given("tank_volume") and self.fill < _FULLEST:
                yield Adjustment("fill", self.fill, _FULLEST, "with a fill of {}")
            elif self.given("volume"):
                yield Adjustment("volume", self.volume, 1.5 * self.volume, "with {} of liquid, if that fits")
        if self.given("min_sealed_time"):
            yield from sealed.adjustments(self)

    # The report

    def outline(self) -> Outline:
        return Outline(f"liquid {self.fluid.name}", liquid_volume=self.liquid_volume, fill=self.fill)

    def assumptions(self) -> Iterator[str]:
        yield "A bath is saturated and vented. Its boil-off is all the liquid that evaporates under its net heat."
        if self.composition is not None:
            yield (
                "A mixture keeps its given composition, so its boil-off is that of the first day. Its latent heat "
                "includes the warming of the liquid as its lightest part leaves. LNG_AGEING follows it in time."
            )
        yield from super().assumptions()
        if self.fed_by is not None:
            yield (
                "A fed bath is kept full of saturated liquid through a valve, with no heat exchanger and no loss in "
                "the line. It lasts as long as its supply."
            )
        if self.relief_pressure is not None:
            yield (
                "A sealed tank stands still, and passes no liquid or gas, so it cools nothing. It stratifies as a "
                "sphere would, with the heat of its necks and leads in the vapour. Its wall holds no heat, and its "
                "paths see its first temperature."
            )
