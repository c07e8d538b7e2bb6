"""A shield that a bath's vented vapour cools."""

from collections.abc import Sequence

from cryosheet.core.numeric import Real
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.results import Figures
from cryosheet.design.parts.stages.base import MaxHeat, MaxTemperature, net_heat_step
from cryosheet.design.parts.stages.cold_head import CooledBy, UnpoweredStage
from cryosheet.design.parts.streams import Passage
from cryosheet.inputs import quantities as q


class VapourCooledStage(UnpoweredStage):
    """A stage that gives its heat to the vapour leaving a bath.

    [[stage]]
    name = "shield"
    cooled_by = "helium"
    """

    title = "vapour-cooled stage"
    identifying_field = "cooled_by"
    shown_fields = ("effectiveness",)
    cooled_by: CooledBy
    effectiveness: q.Effectiveness = 1.0
    max_temperature: MaxTemperature = None
    max_heat: MaxHeat = None

    def passages(self) -> Sequence[Passage]:
        return [Passage(self.name, self.cooled_by, self.name, self.name, self.effectiveness)]

    def _net_heat(self, figures: Figures, ledger: Ledger) -> Real:
        return net_heat_step(figures["heat_in_W"] - figures["heat_out_W"], figures, ledger)
