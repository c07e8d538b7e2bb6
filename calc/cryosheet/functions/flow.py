"""FLOW_: a cryogen that flows along a line, flashes at a valve, or cools a line down."""

import math
from typing import Annotated

from cryosheet.core.ambiguous_pressure import ambiguity_hint, warn_if_ambiguous
from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import GAS_CONSTANT
from cryosheet.core.numeric import Real, clip
from cryosheet.functions.catalog import worksheet
from cryosheet.inputs import lines
from cryosheet.inputs import quantities as q
from cryosheet.inputs.pressures import AbsolutePressure
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics.boiloff import flash_fraction
from cryosheet.physics.geometry import tube_area
from cryosheet.physics.line_cooldown import WarmGas, cooldown_time
from cryosheet.physics.pipe_flow import DRAWN_TUBE, HeatedPiece, Line, flow_through
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.flowing import FlowState, flowing
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.solids import SPECIFIC_HEATS
from cryosheet.properties.strengths import density_of
from cryosheet.validity import pipe_flow as limits

SOURCE = "Homogeneous flow with Churchill's friction factor; CoolProp"
TwoPhase = Annotated[
    float, Number("Two-phase friction, from 0 (homogeneous) to 1 (Müller-Steinhagen and Heck)", high=1)
]
SupplyPressure = Annotated[float, AbsolutePressure("Absolute pressure of the supply", kinds.PRESSURE, 1e-3, 1e8)]
WallDensity = Annotated[Real, Number("Density of the wall, in place of the tabulated value", kinds.DENSITY, 100, 25e3)]
SupplyTemperature = Annotated[Real, q.temperature("Temperature of the supply; saturated liquid if left out")]

_NITROGEN_LINE = ("LN2", 4320, 300_000, 0.0125, 30, 30)  # 50 g/s
_SHORT_LINE = 1000  # bores (our assumption)
_NO_LIQUID = Caution(
    "no-liquid-arrives",
    "The supply is too warm to leave any liquid at {:.6g} Pa.",
    "Check the supply's temperature.",
    level=Level.LIKELY_FAULT,
)
_SHORT = Caution(
    "short-line",
    "The line is only {:.0f} bores long, and the model was tested at 3,840 bores. A short line takes longer to cool"
    " than is shown.",
    "Treat the time as a lower bound.",
)


@worksheet("Pa", SOURCE, _NITROGEN_LINE, 6714, closed_form=False, samples=128)
def flow_drop(
    fluid: q.FluidName,
    mass_flow: lines.MassFlowRate,
    inlet_pressure: lines.InletPressure,
    diameter: lines.Bore,
    length: lines.LineLength,
    heat: lines.LineHeat = 0,
    inlet_temperature: lines.InletTemperature = None,
    rise: lines.Rise = 0,
    fittings: lines.Fittings = 0,
    roughness: lines.Roughness = DRAWN_TUBE,
    two_phase: TwoPhase = 0,
) -> float:
    """Pressure drop along a line of liquid, two phases, gas or supercritical fluid.

    Heat, rise and fittings are spread evenly along it. Two-phase friction is uncertain, and a warning gives its
    spread; in CRYO_UNCERTAINTY give two_phase as "0 to 1". A line that chokes is an error that gives the greatest flow.
    The first call takes some seconds.
    """
    line = Line(diameter, length, rise, fittings, roughness, two_phase)
    return inlet_pressure - _outlet(fluid, mass_flow, inlet_pressure, inlet_temperature, line, heat).pressure


@worksheet(
    "", SOURCE, _NITROGEN_LINE, 293_286, columns=("pressure (Pa)", "temperature (K)", "quality"), closed_form=False
)
def flow_outlet(
    fluid: q.FluidName,
    mass_flow: lines.MassFlowRate,
    inlet_pressure: lines.InletPressure,
    diameter: lines.Bore,
    length: lines.LineLength,
    heat: lines.LineHeat = 0,
    inlet_temperature: lines.InletTemperature = None,
    rise: lines.Rise = 0,
    fittings: lines.Fittings = 0,
    roughness: lines.Roughness = DRAWN_TUBE,
    two_phase: TwoPhase = 0,
) -> tuple[float, float, float]:
    """Pressure, temperature and quality at the end of a line. See FLOW_DROP.

    Quality is the vapour's share of the mass: 0 for liquid and 1 for gas. Above the critical pressure it is 0 below
    the critical temperature, and 1 above it.
    """
    line = Line(diameter, length, rise, fittings, roughness, two_phase)
    outlet = _outlet(fluid, mass_flow, inlet_pressure, inlet_temperature, line, heat)
    return outlet.pressure, outlet.temperature, outlet.quality


@worksheet("", "Enthalpy is kept across the valve; CoolProp", ("LN2", 300_000), 0.1105, closed_form=False)
def flow_flash(
    fluid: q.FluidName,
    supply_pressure: SupplyPressure,
    receiver_pressure: Annotated[
        float, AbsolutePressure("Absolute pressure after the valve", kinds.PRESSURE, 1e-3, 1e8)
    ] = q.ONE_ATM,
    supply_temperature: SupplyTemperature = None,
) -> float:
    """Share of a supply, by mass, that flashes to vapour across a valve.

    A line's heat Q adds Q/(ṁ·latent heat). With a supply_temperature, the first call takes some seconds.
    """
    fluid.check_complete("a flash")
    fluid.check_pressure(receiver_pressure, "receiver_pressure")
    require(
        supply_pressure >= receiver_pressure,
        "supply_pressure: {:.6g} Pa is below the receiver's {:.6g} Pa. Both are absolute.{}",
        *(supply_pressure, receiver_pressure, ambiguity_hint(supply_pressure, "supply_pressure")),
    )
    if supply_temperature is None:
        warn_if_ambiguous(supply_pressure, "supply_pressure")
        require(
            supply_pressure <= fluid.p_max,
            "supply_pressure: the table for boiling {} ends at {:.6g} Pa. Above that, give supply_temperature.",
            *(fluid.name, fluid.p_max),
        )
        supplied = fluid.liquid_enthalpy(supply_pressure)
    else:
        # Our tables and CoolProp count enthalpy from different zeros. Match them at a pressure that both cover.
        p_match = clip(receiver_pressure, 1.01 * fluid.p_triple, fluid.p_max)
        supplied = limits.supplied_enthalpy(flowing(fluid).fluid, supply_pressure, supply_temperature, "supply")
        supplied += fluid.liquid_enthalpy(p_match) - flowing(fluid).saturation(p_match).liquid_enthalpy
    received = fluid.liquid_enthalpy(receiver_pressure)
    share = float(flash_fraction(supplied, received, fluid.latent_heat(receiver_pressure)))
    warn_if(share >= 1, _NO_LIQUID, receiver_pressure)
    return clip(share, 0.0, 1.0)


@worksheet(
    "s",
    "A cold front behind warm gas; checked against NBS report 9264",
    ("LN2", 425_680, "copper", 0.015875, 0.0015875, 60.96, None, 83_000),
    167.6,
    closed_form=False,
    samples=128,
)
def flow_cooldown(
    fluid: q.FluidName,
    supply_pressure: SupplyPressure,
    material: Annotated[SolidProperty, Choice("Material of the line, such as ss304 or copper", SPECIFIC_HEATS)],
    diameter: lines.Bore,
    wall: q.Wall,
    length: lines.LineLength,
    supply_temperature: SupplyTemperature = None,
    exit_pressure: Annotated[float, Number("Absolute pressure at the open end", kinds.PRESSURE, 1, 1e8)] = q.ONE_ATM,
    t_start: Annotated[float, q.temperature("Temperature of the line at the start")] = 295,
    density: WallDensity = None,
) -> float:
    """Time for a cryogen to cool a warm line with an open end.

    It is within 35% of the times measured on one long copper line. Flanges, valves and a throttled outlet add to it.
    """
    require(
        supply_pressure > exit_pressure,
        "supply_pressure: {:.6g} Pa must be above the {:.6g} Pa at the exit. Both are absolute.{}",
        *(supply_pressure, exit_pressure, ambiguity_hint(supply_pressure, "supply_pressure")),
    )
    limits.check_line(Line(diameter, length))
    enthalpy = limits.supplied_enthalpy(fluid, supply_pressure, supply_temperature, "supply")
    states = flowing(fluid)
    supply = states.state(supply_pressure, enthalpy)
    require(
        supply.quality < 1,
        "supply_temperature: {} is a gas at {:.4g} K and this pressure, and the model is for a liquid supply.",
        *(fluid.name, supply.temperature),
    )
    boiling = states.saturation(supply_pressure).temperature or fluid.t_critical
    require(t_start > 1.01 * boiling, "t_start: at {:g} K the line is cold already: it boils nothing.", t_start)
    limits.check_temperature(states, exit_pressure, t_start, "t_start: {:g} K is")
    material.check(t_start, "t_start")
    material.check(supply.temperature, "material")
    gas = states.state(exit_pressure, states.enthalpy(exit_pressure, t_start))
    require(
        math.isfinite(gas.viscosity), "fluid: we have no viscosity for {}, so its friction is not known.", fluid.name
    )
    warn_if(length < _SHORT_LINE * diameter, _SHORT, length / diameter)
    density = density or density_of(material.name)
    require(density > 0, "density: is needed, since we have none for {}.", material.name)
    wall_mass = density * tube_area(diameter + 2 * wall, wall) * length
    boiled = wall_mass * material.between(t_start, supply.temperature) / (gas.enthalpy - enthalpy)
    warm = WarmGas(GAS_CONSTANT / fluid.molar_mass * t_start, gas.viscosity)
    return cooldown_time(float(boiled), warm, supply_pressure, exit_pressure, diameter, length)


def _outlet(
    fluid: Fluid, mass_flow: float, pressure: float, temperature: float | None, line: Line, heat: float
) -> FlowState:
    """Return the state at the end of a line. Where two phases flow, a warning gives the spread of the friction."""
    limits.check_line(line)
    enthalpy = limits.supplied_enthalpy(fluid, pressure, temperature)
    states = flowing(fluid)
    pieces = [HeatedPiece(line, heat)]
    flows = flow_through(states, states.state(pressure, enthalpy), mass_flow, pieces)
    limits.check_flow(states, flows, mass_flow, pieces)
    limits.advise_on_flow(states, flows, mass_flow, pieces)
    return flows[0].states[-1]
