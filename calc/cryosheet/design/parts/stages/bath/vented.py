"""A vented bath: its boil-off, and the route of the vapour that leaves it."""

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real, at_least, where
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.liquid_role import SaturatedLiquid
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.parts.stages.bath import feed
from cryosheet.design.parts.stages.bath.fields import BathFields
from cryosheet.errors import shown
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


def losses(bath: BathFields, heat: Real, balance: Balance, ledger: Ledger) -> Figures:
    """Return the boil-off under this heat in W, the flows to and from other baths, and the time to empty."""
    liquid, others = balance.conditions[bath.name], feed.net_heats(balance, ledger)

    def heat_into(name: str) -> Real:
        return heat if name == bath.name else others(name)

    flow = ledger.step("Evaporation", boiloff.evaporation(heat, liquid.latent_heat), "kg/s", "Q/h_fg", "Atrey 35")
    # Each result is listed with its equation, and goes into the ledger at the end.
    steps = {
        "boiloff_L_per_day": (boiloff.litres_per_day(flow, liquid.density), "ṁ/ρ"),
        "boiloff_kg_per_day": (boiloff.kg_per_day(flow), "ṁ"),
    }
    vented, lost, time_equation = flow * liquid.vented_share, flow, "ρ·V/ṁ"
    if feed.baths_fed_by(bath.name, balance.design):
        supplied = feed.supplied_by(bath.name, balance, heat_into)
        supplied = ledger.step("Draw of the baths it feeds", supplied, "kg/s", "Σ ṁ/(1 − x)")
        steps["supplied_L_per_day"] = (boiloff.litres_per_day(supplied, liquid.density), "draw/ρ")
        vented = at_least(vented - kept_as_ullage(supplied, liquid), 0.0)
        lost, time_equation = flow + supplied, "ρ·V/(ṁ + draw)"
    gas = boiloff.standard_litres_per_minute(vented, liquid.standard_density)
    steps["vented_gas_L_per_min"] = (gas, "ṁ × vented share/ρ_gas")
    if (volume := bath.liquid_volume) is not None:
        steps["boiloff_percent_per_day"] = (boiloff.percent_per_day(flow, liquid.density, volume), "ṁ/(ρ·V)")
    store = feed.store(bath.name, balance.design)
    if bath.fed_by is not None:
        draw = boiloff.litres_per_day(lost * liquid.vented_share, balance.conditions[bath.fed_by].density)
        steps["draw_L_per_day"] = (draw, "ṁ/(1 − x)/ρ_supply")
        lost = ledger.step("Loss of its supply", store.lost(balance, heat_into), "kg/s", "Q/h_fg + draw")
        time_equation = "ρ·V/loss, of the supply"
    if store.liquid_volume is not None:
        days = boiloff.days_to_empty(lost, balance.conditions[store.name].density, store.liquid_volume)
        steps["days_to_empty"] = (where(lost > 0, days, np.inf), time_equation)
    return {key: ledger.result(key, value, equation) for key, (value, equation) in steps.items()}


def kept_as_ullage(supplied: Real, liquid: SaturatedLiquid) -> Real:
    """Return the kg/s of vapour that take the place of the liquid that other baths draw.

    The result is negative in a fed bath, whose own valve flashes more gas as it passes that liquid.
    """
    return supplied * (1 - liquid.vented_share)


def check_net_heat(figures: Figures) -> None:
    """Warn if a bath with these results is cooled so much that it does not boil."""
    net, taken = figures["net_heat_W"], figures.get("cooler_W", 0.0)
    warn_if((net < 0) & (net + taken >= 0), _SPARE_COOLING, -net)
    warn_if(net + taken < 0, _NET_COOLING, net)


def check_vent_route(bath: BathFields, balance: Balance) -> None:
    """Raise if the vapour cools a part within a neck's temperatures, since it cannot be in two places."""
    reached, last_neck = 0.0, ""
    for passage in balance.routes.get(bath.name, ()):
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
