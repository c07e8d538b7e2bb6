"""A `[[stream]]`: a cryogen that a plant or a pressurised tank drives through stages."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, ClassVar, NamedTuple, Protocol

import numpy as np

from cryosheet.core.cautions import Caution, collecting, warn
from cryosheet.core.numeric import Real, Symbolic, mean, where
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.cooler import coolers_of
from cryosheet.design.parts.fields import Name, Reference
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault, Part
from cryosheet.design.parts.results import Better, Figures, Limit, declare_results, maximum_of
from cryosheet.design.parts.variability import Adjustment, UncertainInput
from cryosheet.errors import shown
from cryosheet.inputs import lines
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number, Series
from cryosheet.inputs.units import kinds
from cryosheet.physics.pipe_flow import HeatedPiece, Line, LineFlow, flow_through
from cryosheet.properties.flowing import FlowState, flowing
from cryosheet.validity import pipe_flow as limits

declare_results(
    Better.LESS,
    outlet_temperature_K=("Outlet temperature", "K"),
    outlet_quality=("Outlet quality", ""),
    pressure_drop_Pa=("Pressure drop", "Pa"),
)
declare_results(Better.MORE, outlet_pressure_Pa=("Outlet pressure", "Pa"))
# Our assumption: the range reaches a little past both models, so that each lies within its 5th to 95th percentile.
_FRICTION_RANGE = (-0.15, 1.15)


class StreamCooled(Protocol):
    """The role of a stage that can be on a stream."""

    def line(self, separated: Real = 0.0) -> Line | None:
        """Return the stage's tube, or None for a perfect exchanger. `separated` is the `two_phase_friction`."""


class StreamFlow(NamedTuple):
    """A stream at one state of the balance: each stage's line and heat, and the flow along that line, in order."""

    pieces: list[HeatedPiece]
    flows: list[LineFlow]


class ForcedStream(Part):
    """A given flow that takes the net heat of each stage that it passes, and sets that stage's temperature.

    [[stream]]
    name = "shield gas"
    fluid = "helium"
    mass_flow = "5 g/s"
    inlet_pressure = "15 bar"
    inlet_temperature = "40 K"
    through = ["shield"]
    """

    title = "stream"
    limits: ClassVar[dict[str, Limit]] = {
        "max_quality": maximum_of("outlet_quality"),
        "max_outlet_temperature": maximum_of("outlet_temperature_K"),
        "max_pressure_drop": maximum_of("pressure_drop_Pa"),
    }
    name: Name
    fluid: q.FluidName
    mass_flow: lines.MassFlowRate
    inlet_pressure: lines.InletPressure
    inlet_temperature: lines.InletTemperature = None
    through: Annotated[tuple[str, ...], Series("The stages that the stream passes, in order", Reference("A stage"))]
    efficiency: q.Efficiency = None
    max_quality: Annotated[Real, Number("Requirement: greatest share of vapour at the outlet, by mass", high=1)] = None
    max_outlet_temperature: Annotated[Real, q.temperature("Requirement: highest temperature at the outlet")] = None
    max_pressure_drop: Annotated[
        Real, Number("Requirement: greatest pressure drop", kinds.PRESSURE_DIFFERENCE, high=1e8, above=True)
    ] = None
    two_phase_friction: Real = 0.0
    """From 0 for the homogeneous model to 1 for that of Müller-Steinhagen and Heck. Only samples move it."""

    def faults(self) -> Iterator[Fault]:
        if repeated := next((name for name in self.through if self.through.count(name) > 1), None):
            yield "through", f"names {shown(repeated)} twice. For a return pass, add a second stage."

    @property
    def bare_flow(self) -> Caution | None:
        """The caution for a small mass flow that was typed with no unit, or None."""
        return self.mass_flow.caution if isinstance(self.mass_flow, lines.BareMassFlow) else None

    def check_values(self) -> None:
        if self.bare_flow:
            warn(self.bare_flow)
        if not isinstance(self.inlet_pressure, Symbolic):
            limits.supplied_enthalpy(self.fluid, self.inlet_pressure, self.inlet_temperature)

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        for name in self.through:
            stage, first = design.stages[name], streams_through(name, design)[0]
            if first.name != self.name:
                owner = shown(first.name)
                yield "through", f"{shown(name)} is on the stream {owner} already. A stage takes one stream."
            elif StreamCooled not in stage.roles:
                remedy = f" Remove its {stage.identifying_field}." if stage.identifying_field else ""
                yield "through", f"{shown(name)} is a {stage.title}, so the stream cannot set its temperature.{remedy}"
            elif coolers_of(stage.name, design):
                yield "through", f"{shown(name)} is on a cooler, so the stream cannot set its temperature."

    # The heat balance

    @cached_property
    def inlet(self) -> FlowState:
        with collecting():  # `check_values` gives the warnings their place
            enthalpy = limits.supplied_enthalpy(self.fluid, self.inlet_pressure, self.inlet_temperature)
        return flowing(self.fluid).state(self.inlet_pressure, enthalpy)

    def rough_temperatures(self) -> dict[str, float]:
        return dict.fromkeys(self.through, mean(self.inlet.temperature))

    def flow(self, balance: Balance) -> StreamFlow:
        """Return the flow that takes each stage's net heat at the balance's temperatures. For numbers only."""
        stages = (balance.design.stages[name] for name in self.through)
        pieces = [HeatedPiece(s.line(self.two_phase_friction), sum(balance.terms(s.name))) for s in stages]
        last = balance.forced_flows.get(self.name)
        if last is None or not all(np.array_equal(a.heat, b.heat) for a, b in zip(pieces, last.pieces, strict=True)):
            flows = flow_through(flowing(self.fluid), self.inlet, self.mass_flow, pieces)
            last = balance.forced_flows[self.name] = StreamFlow(pieces, flows)
        return last

    # The review

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        stages = [balance.figures[name] for name in self.through]
        heat = ledger.total("Heat", [stage["net_heat_W"] for stage in stages], "W", "sum over its stages")
        outlet = {key: stages[-1][key] for key in ("outlet_temperature_K", "outlet_pressure_Pa", "outlet_quality")}
        drops = [stage["pressure_drop_Pa"] for stage in stages]
        drop = ledger.total("Pressure drop", drops, "Pa", "sum over its stages")
        return {"heat_W": heat, **outlet, "pressure_drop_Pa": drop}

    def review(self, balance: Balance) -> None:
        pieces, flows = self.flow(balance)
        limits.check_flow(flowing(self.fluid), flows, self.mass_flow, pieces)

    def advise(self, balance: Balance) -> None:
        pieces, flows = self.flow(balance)
        limits.advise_on_flow(flowing(self.fluid), flows, self.mass_flow, pieces)

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        pieces, flows = self.flow(balance)
        if not any(piece.line for piece in pieces):
            return {}
        low, high = (where(limits.any_two_phase(flows, pieces), end, 0.0) for end in _FRICTION_RANGE)
        return {"two_phase_friction": UncertainInput("two-phase friction", 0.0, low, high)}

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        for factor in (4, 1 / 4):
            yield Adjustment("mass_flow", self.mass_flow, factor * self.mass_flow, "with a flow of {}")
        if self.given("max_pressure_drop") or self.inlet_temperature is not None:
            yield Adjustment("inlet_pressure", self.inlet_pressure, 1.5 * self.inlet_pressure, "with a supply at {}")

    def assumptions(self) -> Iterator[str]:
        yield (
            "A stream's stage is at one temperature: that of the stream as it leaves, plus the film's difference where "
            "one phase flows in a tube. Heat, rise and fittings are spread evenly along the tube. Two phases move as "
            "one, and a change of bore costs no pressure. A stream's wall-plug power is rough, and leaves out pumping."
        )


def streams_through(stage: str, design: DesignView) -> list[ForcedStream]:
    """Return the streams that name a stage."""
    return [stream for stream in design.parts["stream"] if stage in stream.through]
