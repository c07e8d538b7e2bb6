"""The specs of a flowing cryogen and its line, which the FLOW_ functions and a design's streams share."""

from dataclasses import dataclass
from typing import Annotated, Any

from cryosheet.core.cautions import Caution, Level, warn
from cryosheet.core.numeric import Real
from cryosheet.errors import InputError
from cryosheet.inputs import quantities as q
from cryosheet.inputs.pressures import AbsolutePressure
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.inputs.units.tolerance import Spread, is_bare_number, unit_of
from cryosheet.properties.pipes import PIPES, Pipe

PIPE = Choice("Standard pipe, such as 1 in sch 10S or DN25 sch 5S", PIPES)
PipeName = Annotated[Pipe, PIPE]
_SMALL_BARE_FLOW = 150  # kg/day, under 2 g/s: such a number was probably meant in g/s or kg/s


class BareMassFlow(float):
    """A flow in kg/s that was typed as a small number with no unit, and so was read in kg/day."""

    @property
    def caution(self) -> Caution:
        return Caution(
            "bare-mass-flow",
            f"A bare mass flow is in kg/day, so {self / kinds.MASS_FLOW.scale:g} is only {1000 * self:.3g} g/s.",
            'Give its unit, such as "g/s", "kg/s" or "kg/day".',
            level=Level.LIKELY_FAULT,
        )


@dataclass(frozen=True)
class LineMassFlow(Number):
    """A mass flow that warns of a small bare number, because few people think of a line's flow in kg/day."""

    def parse(self, value: Any) -> float:
        return self._mark_if_bare(super().parse(value), value)

    def parse_spread(self, text: str) -> Spread:
        spread = super().parse_spread(text)
        return spread._replace(nominal=self._mark_if_bare(spread.nominal, text))

    def _mark_if_bare(self, flow: float, typed: Any) -> float:
        if flow < _SMALL_BARE_FLOW * self.kind.scale and is_bare_number(typed):
            flow = BareMassFlow(flow)
            warn(flow.caution)
        return flow


@dataclass(frozen=True)
class BoreOrPipe(Number):
    """In a function, a pipe's name such as "1 in sch 10S" stands for its bore."""

    def parse_in_context(self, value: Any, name: str, earlier: dict[str, Any]) -> Any:
        try:
            return PIPE.parse(value).bore if isinstance(value, str) else None
        except InputError:
            return None


@dataclass(frozen=True)
class HeatOfLine(Number):
    """In a function, a heat per length such as "1 W/m" is multiplied by the line's length."""

    def parse_in_context(self, value: Any, name: str, earlier: dict[str, Any]) -> Any:
        try:
            has_unit = isinstance(value, str) and unit_of(value)
            return Number("", kinds.POWER_PER_LENGTH, high=1e6).parse(value) * earlier["length"] if has_unit else None
        except InputError:
            return None


MassFlowRate = Annotated[Real, LineMassFlow('Mass flow, such as "50 g/s"', kinds.MASS_FLOW, 1e-4, 1e9)]
InletPressure = Annotated[Real, AbsolutePressure("Absolute pressure at the inlet", kinds.PRESSURE, 1, 1e8)]
InletTemperature = Annotated[Real, q.temperature("Temperature at the inlet; saturated liquid if left out")]
Bore = Annotated[Real, BoreOrPipe("Inner diameter of the line", kinds.LENGTH, 1e-5, 10, unlikely=2)]
LineLength = Annotated[Real, Number("Length of the line", kinds.LENGTH, 1e-3, 1e6)]
LineHeat = Annotated[Real, HeatOfLine('Heat into the whole line, or such as "1 W/m"', kinds.POWER, high=1e9)]
Rise = Annotated[Real, Number("Height of the outlet above the inlet", kinds.LENGTH, -1e4, 1e4)]
Fittings = Annotated[Real, Number("Sum of the loss coefficients K of valves and bends", high=1e9)]
Roughness = Annotated[Real, Number("Roughness of the bore", kinds.LENGTH, high=0.01)]
