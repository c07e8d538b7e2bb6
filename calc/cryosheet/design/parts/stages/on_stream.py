"""A stage that a `[[stream]]` cools: a length of line, a shield with a tube on it, or a heat exchanger."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Annotated, Any, Self

import numpy as np

from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.forced_stream import ForcedStream, StreamCooled, streams_through
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.results import Figures
from cryosheet.design.parts.stages.base import MaxHeat, MaxTemperature, SolvedStage
from cryosheet.design.parts.stages.power import power_figures
from cryosheet.design.parts.unknowns import Residual, Unknown
from cryosheet.design.parts.variability import Adjustment
from cryosheet.inputs import lines
from cryosheet.inputs.lines import PIPE
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.physics.pipe_flow import DRAWN_TUBE, Line, wall_temperature
from cryosheet.properties.flowing import FlowState, flowing
from cryosheet.properties.pipes import Pipe
from cryosheet.validity.pipe_flow import check_line

_TUBE_FIELDS = ("bore", "pipe", "length", "rise", "fittings", "roughness")
_NOMINAL_SPECIFIC_HEAT = 1000.0  # J/(kg·K): only turns a difference in temperature into a residual in watts
_SLACK = 10  # the solver closes a temperature ten times less tightly than a heat, since the march has its own tolerance


class StreamStage(SolvedStage):
    """A stage whose net heat a stream takes. With no tube it is a perfect exchanger, at the outlet's temperature.

    [[stage]]
    name = "shield"
    bore = "10 mm"
    length = "50 m"
    """

    title = "stage on a stream"
    roles = (StreamCooled,)
    bore: Annotated[Real, Number("Inner diameter of the stream's tube", kinds.LENGTH, 1e-5, 10, unlikely=2)] = None
    pipe: Annotated[Pipe | None, PIPE] = None
    length: lines.LineLength = None
    rise: lines.Rise = 0.0
    fittings: lines.Fittings = 0.0
    roughness: lines.Roughness = DRAWN_TUBE
    max_temperature: MaxTemperature = None
    max_heat: MaxHeat = None
    stream: ForcedStream
    """Set by `resolve_references`."""

    @classmethod
    def claims(cls, fields: Mapping[str, Any]) -> bool:
        """A stage with no tube is read as floating, and becomes this kind once a stream names it."""
        return any(field in fields for field in _TUBE_FIELDS)

    def resolve_references(self, design: DesignView) -> Self:
        return self.changed(stream=next(iter(streams_through(self.name, design)), None))

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.given("pipe"):
            yield from self.refuses("with pipe", "bore")
        else:
            yield from self.needs("for a tube, unless it has a pipe", "bore")
        yield from self.needs("for a tube", "length")

    def check_values(self) -> None:
        if line := self.line():
            check_line(line)

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        yield from super().connection_faults(design)
        if not streams_through(self.name, design):
            field = next(field for field in _TUBE_FIELDS if self.given(field))
            yield field, "has no use, since no stream passes this stage. Name the stage in a [[stream]]'s through."

    def line(self, separated: Real = 0.0) -> Line | None:
        if self.length is None:
            return None
        bore = self.pipe.bore if self.pipe else self.bore
        return Line(bore, self.length, self.rise, self.fittings, self.roughness, separated)

    def residual(self, unknown: Unknown, balance: Balance) -> Residual:
        """Return the mismatch in temperature, scaled to watts. The stream takes all the heat, so energy balances."""
        pieces, flows = self.stream.flow(balance)
        place, mass_flow = self.stream.through.index(self.name), self.stream.mass_flow
        line, heat = pieces[place]
        outlet = flows[place].states[-1]
        wanted = outlet.temperature
        if line:
            wanted = wall_temperature(flowing(self.stream.fluid), outlet, mass_flow, line, heat)
        present, conductance = balance.temperatures[self.name], mass_flow * _NOMINAL_SPECIFIC_HEAT
        return Residual(conductance * (wanted - present), _SLACK * conductance * (abs(wanted) + present))

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        def state(index: int) -> FlowState:
            return self.stream.flow(balance).flows[self.stream.through.index(self.name)].states[index]

        inlet, outlet = partial(state, 0), partial(state, -1)

        def mean_temperature() -> Real:
            first, last = inlet().temperature, outlet().temperature
            return (first + 4 * np.sqrt(abs(first * last)) + last) / 6  # close to the logarithmic mean

        figures = super().figures(balance, ledger)
        for key, compute, equation in (
            ("outlet_temperature_K", lambda: outlet().temperature, "ṁ·Δ(h + u²/2 + g·y) = net heat"),
            ("outlet_quality", lambda: outlet().quality, "vapour's share of the mass"),
            ("outlet_pressure_Pa", lambda: outlet().pressure, "stepped along the tube"),
            ("pressure_drop_Pa", lambda: inlet().pressure - outlet().pressure, "friction, speed and rise"),
        ):
            figures[key] = ledger.solved_result(key, compute, equation, "CoolProp")
        taken_at = ledger.solved("Mean temperature of the stream", mean_temperature, "K", "logarithmic mean")
        load = {"net_heat_W": figures["net_heat_W"], "temperature_K": taken_at}
        return figures | power_figures(self.name, load, self.stream.efficiency, balance, ledger)

    def advise(self, balance: Balance) -> None:
        """Give no advice on a refrigerator's power, because a stream's power is explained among its assumptions."""

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        if self.given("bore"):
            yield Adjustment("bore", self.bore, 2 * self.bore, "with a bore of {}")
