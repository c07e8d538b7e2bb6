"""A stage on a cryocooler whose capacity is a curve against its own temperature."""

from collections.abc import Iterator
from typing import Annotated

from cryosheet.core.cautions import require
from cryosheet.core.numeric import Real, lesser
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.stages.cold_head import OwnCoolerStage
from cryosheet.inputs.coolers import load_curve_table
from cryosheet.properties.load_curve import LoadCurve, rising_curve


class CoolerStage(OwnCoolerStage):
    """A stage whose cooler is given by a table of temperature and capacity.

    [[stage]]
    name = "plate"
    load_curve = [["3 K", "0 W"], ["4.2 K", "1 W"]]
    """

    title = "cryocooler stage"
    identifying_field = "load_curve"
    load_curve: Annotated[LoadCurve, load_curve_table(rising_curve)]

    def rough_temperatures(self) -> dict[str, float]:
        return {self.name: float(self.load_curve.temperatures.mean())}

    def cooling_at(self, temperature: Real) -> Real:
        return self.load_curve(temperature)

    def capacity(self, balance: Balance) -> Real:
        return lesser(super().capacity(balance), self.capacity_factor * self.load_curve.capacities[-1])

    def review(self, balance: Balance) -> None:
        """Raise unless the load is on the curve. A sample of a weaker or stronger cooler may follow an end segment."""
        curve, load = self.load_curve, self.heat_removed(balance)[self.name]
        require(
            curve.covers(curve.temperature_at(load)),
            "load_curve: no solution on the curve, which runs {}; the load is about {:.3g} W. "
            "Extend the curve, or change the load.",
            curve.span,
            load,
        )

    def review_in_time(self, balance: Balance) -> None:
        super().review_in_time(balance)
        if self.name in balance.cooling:
            curve, temperature = self.load_curve, balance.temperatures[self.name]
            # A stage that settles on the curve's end may pass it by the integrator's error.
            require(
                curve.covers(temperature * (1 + 1e-5)) | curve.covers(temperature * (1 - 1e-5)),
                "load_curve: runs {}, and does not reach {:.4g} K. Extend the curve, or start within it.",
                curve.span,
                temperature,
            )

    def outline(self) -> Outline:
        return Outline(own_cooler="load curve")

    def assumptions(self) -> Iterator[str]:
        yield "A cooler's capacity is linear between the given points, and does not depend on its other stages."
