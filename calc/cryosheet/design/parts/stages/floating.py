"""A stage that nothing cools. It settles at the temperature at which its heat in equals its heat out."""

from collections.abc import Iterator

from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import DesignView
from cryosheet.design.parts.forced_stream import streams_through
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.results import Figures
from cryosheet.design.parts.stages import heat_limits
from cryosheet.design.parts.stages.base import MaxHeat, MaxTemperature, SolvedStage
from cryosheet.design.parts.stages.cold_head import UnpoweredStage
from cryosheet.design.parts.stages.on_stream import StreamStage


class FloatingStage(UnpoweredStage):
    """A stage with only a name, such as an uncooled radiation shield.

    [[stage]]
    name = "shield"
    """

    title = "floating stage"
    max_temperature: MaxTemperature = None
    max_heat: MaxHeat = None

    def resolve_references(self, design: DesignView) -> SolvedStage:
        if streams_through(self.name, design):
            return StreamStage(**self.values).resolve_references(design)
        return super().resolve_references(design)

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        if streams_through(self.name, design):
            return heat_limits.faults(self, design)
        return super().connection_faults(design)

    def cooled_stages(self) -> tuple[str, ...]:
        return ()

    def _net_heat(self, figures: Figures, ledger: Ledger) -> Real:
        """Return zero, because any heat that the solver leaves over is rounding error."""
        return 0.0
