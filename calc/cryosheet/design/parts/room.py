"""The oxygen that a design's baths leave in the room around them."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from cryosheet.core.cautions import Caution, Level, warn, warn_if
from cryosheet.core.constants import DAY, HOUR, LITRES_PER_M3
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault, Part
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.errors import shown
from cryosheet.physics import room_air
from cryosheet.validity.room_air import OXYGEN_ALARM, PERFECT_MIXING, check_released_gas

declare_results(
    Better.MORE,
    oxygen_percent=("Oxygen left by boil-off", "%"),
    spill_oxygen_percent=("Oxygen left by a spill", "%"),
)
USUAL_AIR_CHANGES = 0.4 / HOUR  # Oxford University's figure for a basement
_CAVEAT = "This assumes perfect mixing, and replaces no risk assessment."
_LOW = Caution(
    "low-oxygen",
    "The boil-off leaves {:.3g}% oxygen in the room, which is under {:g}%.",
    f"Ventilate the room, or vent the gas outdoors. {_CAVEAT}",
    level=Level.HAZARD,
)
_LOW_AFTER_SPILL = Caution(
    "low-oxygen-after-spill",
    "A spill of the largest bath would leave {:.3g}% oxygen in the room, which is under {:g}%.",
    f"Fit an oxygen monitor, or keep less liquid in the room. {_CAVEAT}",
    level=Level.HAZARD,
)
_ASSUMED_AIR = Caution(
    "air-changes-assumed",
    "The room is taken to have 0.4 air changes an hour, as a basement has.",
    "Give air_changes.",
)
_NO_VOLUME = Caution("spill-unknown", "The spill leaves out {}, which has no volume.", "Give the bath's volume.")
_STREAM_LEFT_OUT = Caution(
    "stream-not-in-room",
    "The oxygen figures leave out the streams, which are taken to stay in their pipes.",
    "For a stream that vents indoors or leaks, give its mass flow to OXYGEN_LEVEL.",
)


def room_faults(design: DesignView) -> Iterator[Fault]:
    """Yield a fault for a bath of oxygen, and for a design that releases nothing."""
    if not design.baths and not design.parts["stream"]:
        yield "room_volume", "has no use, since the design has no bath to boil into the room. Remove it."
    for name, bath in design.baths.items():
        if bath.fluid.is_oxygen:
            reason = "which enriches the air and is a danger of fire. Remove room_volume, and assess that danger apart."
            yield "room_volume", f"cannot be used, since {shown(name)} boils oxygen, {reason}"


def room_figures(volume: Real, air_changes: Real, balance: Balance, ledger: Ledger) -> Figures:
    """Return the room's oxygen with all the boil-off in it, and after a spill of the bath that makes the most gas."""
    ledger.section("stage", "the room's air")
    baths = balance.design.baths
    flows = []
    for name, bath in baths.items():
        figures = balance.figures[name]
        if "draw_L_per_day" not in figures:  # the supply of a fed bath counts that bath's boil-off, and its flash gas
            lost = figures["boiloff_kg_per_day"]
            if "supplied_L_per_day" in figures:
                lost = lost + figures["supplied_L_per_day"] / LITRES_PER_M3 * bath.saturation.density
            flows.append(room_air.gas_in_room(bath.fluid, lost / DAY))
    release = ledger.total("Gas released", flows, "m³/s", "every bath's boil-off, at 20 °C")
    left = 100 * room_air.oxygen_left(release, air_changes * volume, volume)
    figures = {"oxygen_percent": ledger.result("oxygen_percent", left, "21·(1 − gas/fresh air), perfectly mixed")}
    spills = [
        room_air.gas_in_room(bath.fluid, bath.liquid_volume * bath.saturation.density)
        for bath in baths.values()
        if bath.liquid_volume is not None
    ]
    if spills:
        gas = ledger.step("Gas from a spill", reduce(np.maximum, spills), "m³", "the largest bath, at 20 °C")
        left = 100 * room_air.oxygen_after_spill(gas, volume)
        equation = "21·(1 − gas/room), perfectly mixed"
        figures["spill_oxygen_percent"] = ledger.result("spill_oxygen_percent", left, equation)
    return figures


def advise_on_room(figures: Figures, heading: Part, design: DesignView) -> None:
    """Warn of too little oxygen, of gas that burns, and of what the figures assume."""
    least = 100 * heading.values.get("min_oxygen", OXYGEN_ALARM)
    if not heading.given("min_oxygen"):  # otherwise the verdict says so
        warn_if(figures["oxygen_percent"] < least, _LOW, figures["oxygen_percent"], least)
    if (spilt := figures.get("spill_oxygen_percent")) is not None:
        warn_if(spilt < least, _LOW_AFTER_SPILL, spilt, least)
    for name, bath in design.baths.items():
        warn_if(bath.liquid_volume is None, _NO_VOLUME, shown(name))
    for holder in (*design.baths.values(), *design.parts["stream"]):
        if not holder.fluid.is_oxygen:
            check_released_gas(holder.fluid)
    warn_if(bool(design.parts["stream"]), _STREAM_LEFT_OUT)
    warn_if(not heading.given("air_changes"), _ASSUMED_AIR)
    warn(PERFECT_MIXING)
