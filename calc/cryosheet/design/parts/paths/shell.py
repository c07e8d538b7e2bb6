"""What all paths between two walls share: their vacuum, their drawing and their charts."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, ClassVar, Self

import numpy as np

from cryosheet.core.constants import ROOM, TORR
from cryosheet.core.names import Named
from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.fields import Reference
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.outline import Filling, Layer, Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths.base import Degradation
from cryosheet.design.parts.paths.film import FilmedWall
from cryosheet.design.parts.paths.neighbours import check_enclosure, check_shared_gap
from cryosheet.design.parts.vacuum_space import NITROGEN, TGauge, better_vacuum
from cryosheet.design.parts.variability import Adjustment
from cryosheet.design.parts.wall_role import AirLayer, ChartedInsulation, Variation, WallPath
from cryosheet.inputs import quantities as q
from cryosheet.physics.gas import pressure_at_room
from cryosheet.properties.gases import GASES, Gas
from cryosheet.properties.surfaces import Surface
from cryosheet.validity import gas as gas_limits

CHART_FACTORS = np.array([0.25, 0.35, 0.5, 0.65, 0.8, 1, 1.25, 1.5, 1.75, 2])
"""The multiples of a design's own amount of insulation that a chart shows."""
PROFILE_POINTS = 21
PERFECT_VACUUM = "No pressure is given, so the vacuum is taken as perfect, in:"
_GOOD_VACUUM = 1e-6 * TORR
# Our assumption: the share of a path's heat that must depend on where its pressure was read, for a finding.
_GAUGE_MATTERS_ABOVE = 0.1


class Shell(FilmedWall):
    """A path across the space between two walls, which may hold residual gas."""

    roles: ClassVar[tuple[type, ...]] = (WallPath, ChartedInsulation)
    fills_gap: ClassVar[bool] = False
    """Whether the insulation reaches from one wall to the other, and does not merely lie on the cold wall."""
    pressure: q.VacuumPressure = 0.0
    gas: q.GasName = NITROGEN
    t_gauge: TGauge = float(ROOM)
    vacuum: Annotated[str | None, Reference("A vacuum space whose pressure and gas it shares", "vacuum")] = None
    degradation: Degradation = 1.0

    @property
    def has_pressure(self) -> bool:
        return self.given("pressure")

    @property
    def room_pressure(self) -> Real:
        """The pressure that a gauge at room temperature would read, as in tests of blankets and powders."""
        return pressure_at_room(self.pressure, self.t_gauge) if self.given("t_gauge") else self.pressure

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.given("vacuum"):
            yield from self.refuses("beside a vacuum space, which has its own", "pressure", "gas", "t_gauge")
        elif with_pressure := [field for field in ("gas", "t_gauge") if self.given(field)]:
            yield from self.needs(f"with {with_pressure[0]}", "pressure")

    def resolve_references(self, design: DesignView) -> Self:
        if self.vacuum is None:
            return self
        space = next(space for space in design.parts["vacuum"] if space.name == self.vacuum)
        return self.changed(pressure=space.pressure, gas=space.gas, t_gauge=space.values.get("t_gauge"))

    def air_layer(self) -> AirLayer | None:
        return AirLayer(self.gap, is_open=True)

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        mean = (leg.t_hot + leg.t_cold) / 2
        is_gauge_assumed = self.has_pressure and not self.given("t_gauge") and "gas" in leg.flow.modes
        if is_gauge_assumed and np.any(mean < gas_limits.COLD_GAP):
            read_cold = self.changed(t_gauge=mean).flow(leg.t_hot, leg.t_cold, SILENT).heat * self.count
            matters = read_cold > (1 + _GAUGE_MATTERS_ABOVE) * leg.flow.heat
            gas_limits.check_assumed_gauge(leg.t_hot, leg.t_cold, self.pressure * matters)
        check_shared_gap(self, balance)
        check_enclosure(self, balance)
        super().advise_on(leg, balance)

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        if self.vacuum is None:
            yield from better_vacuum(self.name, self.pressure)

    def records(self) -> dict[str, Named]:
        return {field: record for field, record in super().records().items() if field != "gas" or self.has_pressure}

    def assumptions(self) -> Iterator[str]:
        if self.has_pressure and not self.given("t_gauge"):
            yield "The pressure is taken as read by a gauge at 300 K, in:"
        yield from self.shape.assumptions()
        yield from super().assumptions()

    def ranked_fields(self) -> Sequence[str]:
        return ("pressure", "film", "degradation", "length", "thickness", "area", "width", "height")

    def at_pressure(self, pressure: Array, leg: Leg) -> dict[str, Any]:
        """Return the fields for these pressures, capped at the gas's vapour pressure on the cold wall."""
        gas = self._gas_that_does_not_freeze(leg)
        pressure = np.minimum(pressure, gas.condensing_pressure(leg.t_cold))
        return {"pressure": pressure, "gas": gas, "t_gauge": self.values.get("t_gauge"), "vacuum": None}

    def _gas_that_does_not_freeze(self, leg: Leg) -> Gas:
        """Return the path's gas, or helium if the cold wall would freeze that gas out."""
        stays_a_gas = self.gas.condensing_pressure(leg.t_cold) >= (self.pressure or _GOOD_VACUUM)
        return self.gas if stays_a_gas else GASES["helium"]

    def stand_in_gas(self, leg: Leg) -> Named | None:
        return None if (gas := self._gas_that_does_not_freeze(leg)) is self.gas else gas

    def outline(self) -> Outline:
        return self.outline_filled_with("", "nothing")

    def outline_filled_with(self, note: str, filling: Filling, depth: Real = None, foils: int = 0) -> Outline:
        """Return the outline of the walls with this filling. A slab has no shape, and so no walls to draw."""
        if self.is_flat:
            return Outline(note)
        radii = self.inner_radius, self.outer_radius
        inner, outer = (None if radius is None else self.shape.outline(self, radius) for radius in radii)
        outer_stage = self.hot if self.inner_stage == self.cold else self.cold
        is_open = not self.is_closed
        layer = Layer(self.inner_stage, outer_stage, inner, outer, is_open, filling, depth, foils, self.is_in_still_air)
        return Outline(note, layer)

    def variation(self) -> Variation | None:
        return None

    def profile(self, leg: Leg) -> tuple[Array, Array] | None:
        """Return the temperatures through the insulation.

        The resistance below a temperature T is in proportion to the path's heat with its warm side at T.
        """
        warm_side: Real = leg.flow.figures.get("skin_temperature_K", leg.t_hot)
        grid = np.linspace(leg.t_cold, warm_side, 200)
        potential = self.bare().flow(grid, leg.t_cold, SILENT).heat
        shares = np.linspace(0, 1, PROFILE_POINTS) ** 1.5
        # The resistance from the cold wall to each share of the depth, in any unit.
        resistance = np.r_[0, shares[1:] / self.walls(shares[1:] * self.gap).mean] if self.fills_gap else shares
        return shares, np.interp(resistance / resistance[-1], potential / potential[-1], grid)

    def bare(self) -> Self:
        """Return the insulation alone, without its film."""
        return self.changed(film=None)


def emissivity_step(label: str, given: Surface | Real, value: Real, where_read: str, ledger: Ledger) -> Real:
    """Record an emissivity that was read from a table as a step. A typed number needs no step."""
    if not isinstance(given, Surface):
        return value
    return ledger.step(label, value, "", f"{given.name}, {where_read}", given.source)
