"""A vented bath: its boil-off, and the stream of vapour that leaves it."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real, at_least, where
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.results import Better, Figures, Limit, declare_results, maximum_of, minimum_of
from cryosheet.design.parts.stages.base import MaxHeat
from cryosheet.design.parts.stages.bath.feed import net_heats
from cryosheet.design.parts.stages.bath.sealed import SealableBath
from cryosheet.design.parts.stages.power import power_figures
from cryosheet.design.parts.streams import VentRoutes, VentStream
from cryosheet.design.parts.unknowns import Residual, Unknown
from cryosheet.design.parts.variability import Adjustment
from cryosheet.errors import shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import boiloff
from cryosheet.properties.vapour import WARMEST

declare_results(
    Better.LESS,
    boiloff_L_per_day=("Boil-off", "L/day"),
    boiloff_kg_per_day=("Boil-off by mass", "kg/day"),
    boiloff_percent_per_day=("Loss", "%/day"),
    vented_gas_L_per_min=("Vented gas at 0 °C, 1 atm", "L/min"),
)
declare_results(Better.MORE, days_to_empty=("Time to empty", "days"))
MaxBoiloffMass = Annotated[Real, Number("Requirement: greatest boil-off by mass", kinds.MASS_FLOW, above=True)]
_FULLEST = 0.95  # our assumption, for a remedy
_NET_COOLING = Caution(
    "negative-net-heat",
    "The net heat is {:.3g} W, below zero: the bath does not boil, but subcools and may freeze or draw air in.",
    "Its boil-off is shown as zero and its temperature will not hold. Check the paths to colder stages.",
    level=Level.LIKELY_FAULT,
)
_SPARE_COOLING = Caution(
    "negative-net-heat",
    "The cooler takes {:.3g} W more than the bath gains, so nothing boils off. The bath's pressure will fall, and "
    "air may be drawn in.",
    "Hold the pressure with a heater of that power.",
)


class Bath(SealableBath):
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
    limits: ClassVar[dict[str, Limit]] = SealableBath.limits | {
        "max_boiloff": maximum_of("boiloff_L_per_day"),
        "max_boiloff_mass": maximum_of("boiloff_kg_per_day"),
        "max_boiloff_percent": maximum_of("boiloff_percent_per_day"),
        "min_hold_time": minimum_of("days_to_empty"),
        "min_sealed_time": minimum_of("stratified_days_to_vent"),
    }
    max_heat: MaxHeat = None
    max_boiloff: Annotated[Real, Number("Requirement: greatest boil-off", kinds.LIQUID_FLOW, above=True)] = None
    max_boiloff_percent: Annotated[Real, Number("Requirement: greatest loss", kinds.LOSS_RATE, above=True)] = None
    max_boiloff_mass: MaxBoiloffMass = None
    min_hold_time: Annotated[Real, Number("Requirement: least time to empty", kinds.DAYS, above=True)] = None
    efficiency: q.Efficiency = None
    transfer_rate: Annotated[
        Real, Number("Liquid supplied while it is cooled down and filled", kinds.LIQUID_FLOW, above=True)
    ] = None

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.given("tank_volume") or self.given("relief_pressure"):
            return
        if self.given("max_boiloff_percent"):
            yield from self.needs("with max_boiloff_percent", "volume")
        elif self.given("min_hold_time") and not self.given("fed_by"):
            yield from self.needs("with min_hold_time", "volume")

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        faults = list(super().connection_faults(design))
        yield from faults
        if not faults and self.given("min_hold_time") and (store := self.store(design)).liquid_volume is None:
            yield "min_hold_time", f"needs the volume of {shown(store.name)}, which feeds this bath."

    @cached_property
    def vent(self) -> Unknown:
        """The part of the net heat whose boil-off passes through the shields and necks."""
        return Unknown("stage", self.name, "vent", "W")

    def unknowns(self, temperatures: Mapping[str, float], routes: VentRoutes) -> dict[Unknown, float]:
        return {self.vent: 0.0} if self.name in routes else {}

    def condition(self, balance: Balance, ledger: Ledger) -> Real:
        liquid = self.saturation if ledger is SILENT else self.saturation_steps(ledger)
        if self.fed_by and balance.is_solved(self.fed_by) and not balance.is_solved(self.name):
            # In a warm-up the supply has run dry, so no more flash gas comes in.
            liquid = liquid._replace(vented_share=boiloff.vented_share(liquid.vapour_density, liquid.density))
        balance.conditions[self.name] = liquid

        def uptake(temperature: Real) -> Real:
            vented = boiloff.evaporation(balance.state.get(self.vent, 0.0), liquid.latent_heat) * liquid.vented_share
            return vented * at_least(self.fluid.sensible_heat(temperature, liquid.pressure), 0.0)

        route = balance.routes.get(self.name, ())
        balance.streams[self.name] = balance.vents[self.name] = VentStream(self.name, route, uptake)
        return liquid.temperature

    def vented_heat(self, balance: Balance) -> Residual:
        """Return the heat whose boil-off leaves the bath, which may be negative, and the bath's gross heat.

        Vapour that fills the space of liquid that is drawn off does not leave. For numbers only.
        """
        net, gross = Residual.of(balance.terms(self.name))
        if self.fed_baths(balance.design):
            liquid = self.saturation
            supplied = self.supplied(balance, lambda name: sum(balance.terms(name)))
            net = net - self._kept_as_ullage(supplied, balance) * liquid.latent_heat / liquid.vented_share
        return Residual(net, gross)

    def residual(self, unknown: Unknown, balance: Balance) -> Residual:
        vented, gross = self.vented_heat(balance)
        shared = vented - sum(balance.self_vented.get(self.name, ()))
        return Residual(at_least(shared, 0.0) - balance.state[unknown], gross)

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        figures = super().figures(balance, ledger)
        heat = np.maximum(figures["net_heat_W"], 0)
        figures |= self._losses(heat, balance, ledger) | self.sealed_times(heat, balance, ledger)
        return figures | power_figures(self.name, figures, self.efficiency, balance, ledger)

    def review(self, balance: Balance) -> None:
        figures = balance.figures[self.name]
        net, taken = figures["net_heat_W"], figures.get("cooler_W", 0.0)
        warn_if((net < 0) & (net + taken >= 0), _SPARE_COOLING, -net)
        warn_if(net + taken < 0, _NET_COOLING, net)
        super().review(balance)
        self._check_vent_route(balance)

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        if self.given("min_hold_time") or self.given("max_boiloff_percent") or self.fed_baths(balance.design):
            if self.given("fill") and self.given("tank_volume") and self.fill < _FULLEST:
                yield Adjustment("fill", self.fill, _FULLEST, "with a fill of {}")
            elif self.given("volume"):
                yield Adjustment("volume", self.volume, 1.5 * self.volume, "with {} of liquid, if that fits")
        yield from super().adjustments(balance)

    def assumptions(self) -> Iterator[str]:
        yield "A bath is saturated and vented. Its boil-off is all the liquid that evaporates under its net heat."
        yield from super().assumptions()

    def _kept_as_ullage(self, supplied: Real, balance: Balance) -> Real:
        """Return the kg/s of vapour that take the place of the liquid that other baths draw.

        The result is negative in a fed bath, whose own valve flashes more gas as it passes that liquid.
        """
        liquid = balance.conditions[self.name]
        return supplied * (1 - liquid.vented_share)

    def _losses(self, heat: Real, balance: Balance, ledger: Ledger) -> Figures:
        """Return the boil-off under this heat in W, the flows to and from other baths, and the time to empty."""
        liquid, others = balance.conditions[self.name], net_heats(balance, ledger)

        def heat_into(name: str) -> Real:
            return heat if name == self.name else others(name)

        flow = ledger.step("Evaporation", boiloff.evaporation(heat, liquid.latent_heat), "kg/s", "Q/h_fg", "Atrey 35")
        steps = {
            "boiloff_L_per_day": (boiloff.litres_per_day(flow, liquid.density), "ṁ/ρ"),
            "boiloff_kg_per_day": (boiloff.kg_per_day(flow), "ṁ"),
        }
        vented, lost, time_equation = flow * liquid.vented_share, flow, "ρ·V/ṁ"
        if self.fed_baths(balance.design):
            supplied = self.supplied(balance, heat_into)
            supplied = ledger.step("Draw of the baths it feeds", supplied, "kg/s", "Σ ṁ/(1 − x)")
            steps["supplied_L_per_day"] = (boiloff.litres_per_day(supplied, liquid.density), "draw/ρ")
            vented = at_least(vented - self._kept_as_ullage(supplied, balance), 0.0)
            lost, time_equation = flow + supplied, "ρ·V/(ṁ + draw)"
        gas = boiloff.standard_litres_per_minute(vented, liquid.standard_density)
        steps["vented_gas_L_per_min"] = (gas, "ṁ × vented share/ρ_gas")
        if (volume := self.liquid_volume) is not None:
            steps["boiloff_percent_per_day"] = (boiloff.percent_per_day(flow, liquid.density, volume), "ṁ/(ρ·V)")
        store = self.store(balance.design)
        if self.fed_by is not None:
            draw = boiloff.litres_per_day(lost * liquid.vented_share, balance.conditions[self.fed_by].density)
            steps["draw_L_per_day"] = (draw, "ṁ/(1 − x)/ρ_supply")
            lost = ledger.step("Loss of its supply", store.lost(balance, heat_into), "kg/s", "Q/h_fg + draw")
            time_equation = "ρ·V/loss, of the supply"
        if store.liquid_volume is not None:
            days = boiloff.days_to_empty(lost, balance.conditions[store.name].density, store.liquid_volume)
            steps["days_to_empty"] = (where(lost > 0, days, np.inf), time_equation)
        return {key: ledger.result(key, value, equation) for key, (value, equation) in steps.items()}

    def _check_vent_route(self, balance: Balance) -> None:
        """Raise if the vapour cools a part within a neck's temperatures, since it cannot be in two places."""
        reached, last_neck = 0.0, ""
        for passage in balance.routes.get(self.name, ()):
            entering, leaving = balance.temperatures[passage.enters], balance.temperatures[passage.leaves]
            name = shown(passage.name)
            require(leaving <= WARMEST, "its vapour would pass {} at {:.4g} K; the tables end at 400 K.", name, leaving)
            message = (
                "its vapour cannot cool both {} and, within the same temperatures, {}. Give the neck an intercept at "
                "each stage that the vapour cools, and give like necks as one path with a count."
            )
            require(entering >= reached * (1 - 1e-9), message, last_neck, name)
            if passage.has_length:
                reached, last_neck = leaving, name
