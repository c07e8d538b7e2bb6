"""A window or a hole, through which a cold stage sees a warm one."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.paths.base import Degradation, Link, degraded
from cryosheet.design.parts.variability import Adjustment
from cryosheet.errors import shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.openings import Distance, Transmission, disc_size
from cryosheet.physics import apertures
from cryosheet.properties.surfaces import Surface, check_surface

_LOW = 0.5  # our assumption: a view factor, transmission or emissivity under this gets a finding
_COUNTED = 0.9  # our assumption: the share of the stopped heat that other apertures must carry, for it to be counted
_MISSES = Caution(
    "aperture-line-of-sight",
    "Only the line of sight is counted: {:.2g}% of the {:.3g} W that leaves the opening. The rest lands on whatever "
    "lies around the cold disc, and a shiny tube or shield would funnel much of it on.",
    "Check that another path carries the rest. To count all the heat here, leave out distance and cold_diameter.",
)
_FILTERED = Caution(
    "aperture-filtered",
    "The windows absorb {:.3g} W, which is not counted here.",
    "Check that another path takes this heat to the stage that cools the windows. A warm window shields nothing: "
    "glass is black to thermal radiation.",
)
_SHINY = Caution(
    "aperture-not-black",
    "With e_hot at {:.2g}, the warm disc is taken to reflect only cold surroundings. Seen through a hole, a warm "
    "enclosure is black however shiny its walls.",
    "Leave out e_hot, unless the cold stage surrounds the disc.",
    level=Level.LIKELY_FAULT,
)


class Aperture(Link):
    """Radiation through a window or a hole. Each field that is left out takes the value that gives most heat.

    [[path]]
    name = "window"
    kind = "aperture"
    hot = "room"
    cold = "plate"
    diameter = "25 mm"
    """

    kind_name = "aperture"
    title = "aperture"
    shown_fields = ("transmission", "degradation", "count")
    diameter: Annotated[Real, disc_size("Diameter of the window or hole")]
    cold_diameter: Annotated[Real, disc_size("Diameter of the cold disc that faces it, if that differs")] = None
    distance: Distance = 0.0
    transmission: Transmission = 1.0
    e_hot: Annotated[
        Surface | Real, q.emissivity_or_surface("Emissivity of the warm disc; a hole or a window is black")
    ] = 1.0
    degradation: Degradation = 1.0

    def flow(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        black = apertures.opening_heat(t_hot, t_cold, self.diameter)
        black = ledger.step("Through a black opening", black, "W", "σ·(Th⁴ − Tc⁴)·π·D²/4")
        heat = black * self._emissivity(t_hot, ledger) * self._view_factor(ledger) * self.transmission
        heat = ledger.step("Radiation", heat, "W", "× ε × view factor × transmission")
        return degraded({"radiation": heat}, self.degradation, ledger)

    def _emissivity(self, t_hot: Real, ledger: Ledger) -> Real:
        if not isinstance(self.e_hot, Surface):
            return self.e_hot
        return ledger.step("Warm emissivity", self.e_hot.emissivity(t_hot), "", self.e_hot.name, self.e_hot.source)

    def _view_factor(self, ledger: Ledger) -> Real:
        if not (self.given("distance") or self.given("cold_diameter")):
            return 1.0
        facing = self.diameter if self.cold_diameter is None else self.cold_diameter
        seen = apertures.disc_view_factor(self.diameter / 2, facing / 2, self.distance)
        return ledger.step("View factor", seen, "", "coaxial discs")

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        check_surface(self.e_hot, t_hot)

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        emissivity, seen = self._emissivity(leg.t_hot, SILENT), self._view_factor(SILENT)
        leaving = apertures.opening_heat(leg.t_hot, leg.t_cold, self.diameter) * emissivity * self.count
        warn_if(seen < _LOW, _MISSES, 100 * seen, leaving)
        stopped = leaving * seen * (1 - self.transmission)
        warn_if((self.transmission < _LOW) & (self._taken_elsewhere(balance) < _COUNTED * stopped), _FILTERED, stopped)
        warn_if(emissivity < _LOW, _SHINY, emissivity)

    def _taken_elsewhere(self, balance: Balance) -> Real:
        """Return the watts that other apertures take from the same warm stage to other stages, such as a filter's."""
        legs = (legs[0] for legs in balance.legs.values() if type(legs[0].path) is type(self))
        return sum(leg.flow.heat for leg in legs if leg.path.hot == self.hot and leg.path.cold != self.cold)

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        yield Adjustment("diameter", self.diameter, self.diameter / 2, f"with {shown(self.name)} {{}} across")

    def outline(self) -> Outline:
        return Outline(stroke="ray")

    def ranked_fields(self) -> Sequence[str]:
        return ("diameter", "cold_diameter", "distance", "transmission", "e_hot", "degradation")

    def assumptions(self) -> Iterator[str]:
        yield "An aperture's discs are parallel and on one axis. The cold one is black, and nothing reflects onto it."
