"""The neck of a bath: a tube full of its vapour, under a lid."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import Annotated, NamedTuple, Self

import numpy as np

from cryosheet.core.cautions import require
from cryosheet.core.numeric import Real, beyond_rounding
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.fields import Flag
from cryosheet.design.parts.heat_flow import HeatFlow
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.path_roles import AboveLiquid
from cryosheet.design.parts.paths import intercepts as anchored
from cryosheet.design.parts.paths.base import Degradation, Scatter, scatter_of
from cryosheet.design.parts.paths.loads import LoadBearing
from cryosheet.design.parts.streams import Passage
from cryosheet.design.parts.variability import Adjustment, UncertainInput
from cryosheet.errors import RangeError, shown
from cryosheet.inputs import openings
from cryosheet.inputs import quantities as q
from cryosheet.physics import geometry, struts
from cryosheet.physics.light_pipe import Lining
from cryosheet.physics.neck import CELLS, Neck, NeckProfile
from cryosheet.properties.neck_data import emissivities, vapour_of
from cryosheet.properties.surfaces import check_surface
from cryosheet.properties.vapour import WARMEST
from cryosheet.validity import conduction as conduction_limits
from cryosheet.validity import neck as neck_limits

_SIZES = ("outer_diameter", "wall", "inner_diameter")
_MOST_BAFFLES, _LEAST_GAP = 10.0, 0.03  # our assumptions, for a remedy
_SOURCE = "two streams, Nu = 4.36"
_STEPS = (
    ("Heat by radiation", "lid, wall and baffles, ring by ring"),
    ("Heat by solid conduction", "k·A·dT/dx at the cold end"),
    ("Heat by gas", "k_gas·A_bore·dT/dx at the cold end"),
    ("Taken by the vapour", "ṁ·dh/dx = π·Nu·k_gas·(T − T_gas)"),
)


class _SolvedNeck(NamedTuple):
    """One neck as solved in one balance, with its flow of vapour in kg/s."""

    balance: Balance
    tube: Neck
    flow: Real
    profile: NeckProfile


class NeckPath(LoadBearing):
    """An upright tube from a bath to a lid, which conducts, holds a column of gas and funnels radiation.

    Radiation and vapour pass the intercepts, so the neck is solved whole, and each segment takes its part.

    [[path]]
    name = "neck"
    kind = "neck"
    hot = "room"
    cold = "helium"
    material = "ss304"
    outer_diameter = "50 mm"
    wall = "0.5 mm"
    length = "500 mm"
    baffles = 4
    """

    roles = (*LoadBearing.roles, AboveLiquid)
    kind_name = "neck"
    title = "neck"
    usual_loading = "tension"
    usual_ends = "cantilever"
    shown_fields = ("baffles", "e_hot", "degradation", "count")
    material: q.Material
    length: q.SupportLength
    outer_diameter: openings.NeckDiameter = None
    wall: q.Wall = None
    inner_diameter: Annotated[Real, openings.disc_size("Bore, in place of wall or outer_diameter")] = None
    intercept: anchored.Intercept = None
    intercept_at: anchored.InterceptAt = None
    intercepts: anchored.Intercepts = None
    intercepts_at: anchored.InterceptsAt = None
    baffles: openings.Baffles = 0.0
    e_hot: openings.ELid = 1.0
    e_wall: openings.EWall = None
    e_baffle: openings.EBaffle = openings.ASSUMED_E_BAFFLE
    baffle_gap: openings.BaffleGap = openings.ASSUMED_BAFFLE_GAP
    vented: Annotated[bool, Flag("Whether the bath's vapour leaves through it; if not, it is capped")] = True
    degradation: Degradation = 1.0
    scatter: Scatter = 1.0

    _segment_index = 0
    _last: _SolvedNeck | None = None

    @cached_property
    def _whole(self) -> "NeckPath":
        """The neck of which this is a segment."""
        return self

    @property
    def workload(self) -> int:
        return 4 * CELLS**2 // (len(self.intercept_places()) + 1)

    def faults(self) -> Iterator[Fault]:
        sizes = [field for field in _SIZES if self.given(field)]
        if self.given("pipe"):
            yield from self.refuses("beside pipe", *sizes)
        elif len(sizes) < 2:
            missing = next(field for field in _SIZES if field not in sizes)
            yield missing, "is missing. Give two of outer_diameter, wall and inner_diameter, or pipe."
        yield from self.refuses("beside outer_diameter and wall", *sizes[2:])
        yield from self.intercept_faults()
        yield from self.load_faults()
        if not self.given("baffles"):
            yield from self.refuses("without baffles", "e_baffle", "baffle_gap")

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        yield from super().connection_faults(design)
        if self.cold in design.baths:
            try:
                vapour_of(design.baths[self.cold].fluid)
            except RangeError as error:
                yield "cold", f'{error} Use kind = "support" with cooled_by.'
        leaving = (p for path in design.paths for p in path.passages() if p.has_length)
        first = next((p.name for p in leaving if p.enters == p.bath == self.cold), self.name)
        if self.vented and first != self.name:
            remedy = "Give like necks as one path with a count, and a tube that is capped vented = false."
            yield "cold", f"its vapour leaves by {shown(first)} already. {remedy}"

    def check_values(self) -> None:
        if self.inner_diameter is None:
            neck_limits.check_bore(self.outer_diameter, self.wall)
        elif self.wall is None:
            conduction_limits.check_tube_bore(self.outer_diameter, self.inner_diameter)

    def segments(self) -> Sequence[Self]:
        return self._segments

    @cached_property
    def _segments(self) -> Sequence[Self]:
        segments = super().segments()
        for index, segment in enumerate(segments):
            segment._whole, segment._segment_index = self, index
        return segments

    def passages(self) -> Sequence[Passage]:
        if not self.vented:
            # The vapour passes a capped tube's mouth and takes no heat. The passage still ties the tube to its bath.
            return [Passage(self.name, self.cold, self.cold, self.cold, 0.0)]
        return [Passage(self.name, self.cold, segment.cold, segment.hot, None) for segment in self.segments()]

    # The balance

    def flow_in(self, balance: Balance, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        heats = cache(lambda: self._heats(balance))

        def step(place: int) -> Real:
            label, equation = _STEPS[place]
            return ledger.solved(label, lambda: heats()[place], "W", equation, _SOURCE)

        radiation, solid, gas, vapour = map(step, range(len(_STEPS)))
        heat = ledger.total("Heat", [radiation, solid, gas], "W", "sum of the modes")
        modes = {"radiation": radiation, "solid": solid, "gas": gas}
        return HeatFlow(heat, heat + vapour, modes, {"vapour_cooling_W": vapour})

    def _heats(self, balance: Balance) -> tuple[Real, ...]:
        """Return the heats of _STEPS: into the cold end of this segment by each mode, and into the vapour along it."""
        _, tube, flow, profile = self._whole._solved(balance)
        first, last = tube.anchors[self._segment_index], tube.anchors[self._segment_index + 1] - 1
        foot, head, radiation = profile.foot[..., first], profile.head[..., last], profile.radiation[..., first]
        balance.vents[self._whole.cold].carried[self.name, self.hot] = self.count * flow * profile.enthalpy[..., last]
        conducted = foot - radiation
        gas = conducted * profile.gas_share[..., first]
        heats = radiation, conducted - gas, gas, beyond_rounding(head - foot, head)
        return heats if foot.ndim else tuple(map(float, heats))

    def _solved(self, balance: Balance) -> _SolvedNeck:
        """Solve the whole neck, once for each balance. The last profile with the same route is the first guess."""
        last = self._last
        if last and last.balance is balance:
            return last
        ends = [balance.temperatures[stage] for stage in self._stages]
        tube = self._tube(balance, ends[-1], ends[0], last.tube if last else None)
        flow = balance.vents[self.cold].uptake(WARMEST) / tube.fluid.sensible_heat(WARMEST, tube.pressure) / self.count
        flow = flow if self.vented else 0.0
        shields = {p.name: p.effectiveness for p in balance.routes.get(self.cold, ()) if not p.has_length}
        exchanges = [shields.get(stage, 0.0) for stage in self._stages[1:-1]] if shields else []
        first_guess = last.profile if last and last.balance.routes is balance.routes else None
        solved = self._last = _SolvedNeck(balance, tube, flow, tube.profile(ends, flow, exchanges, first_guess))
        return solved

    @cached_property
    def _stages(self) -> list[str]:
        return [self.cold, *(stage for stage, _ in self.intercept_places()), self.hot]

    def _tube(self, balance: Balance, t_hot: Real, t_cold: Real, last: Neck | None) -> Neck:
        """Return the model of the tube. The `last` model is kept if it still holds, which halves the time to solve."""
        surfaces = (self.e_hot, self.e_wall, self.e_baffle)
        lining = Lining(*emissivities(self.material, surfaces, t_hot, t_cold), self.baffle_gap)
        fluid, pressure = balance.design.baths[self.cold].fluid, balance.conditions[self.cold].pressure
        if last and last.fluid is fluid and all(map(_is_same, (pressure, *lining), (last.pressure, *last.lining))):
            return last
        bore, wall = self._sizes()
        section = geometry.tube_area(bore + 2 * wall, wall) * self.scatter
        k_gas, places = vapour_of(fluid).conductivity, [place for _, place in self.intercept_places()]
        length, baffles, degradation = self.length, self.baffles, self.degradation
        return Neck(self.material, fluid, k_gas, pressure, section, bore, length, lining, baffles, places, degradation)

    def _sizes(self) -> tuple[Real, Real]:
        """Return the bore and the wall, from any two of the three sizes."""
        outer, wall = geometry.tube_sizes(self.outer_diameter, self.inner_diameter, self.wall)
        return outer - 2 * wall, wall

    def cross_sections(self) -> Sequence[struts.CrossSection]:
        return [struts.round_section(*geometry.tube_sizes(self.outer_diameter, self.inner_diameter, self.wall))]

    # The review

    def review(self, balance: Balance) -> None:
        super().review(balance)
        require(np.isfinite(balance.legs[self.name][0].flow.heat), "no temperatures were found that balance its heat.")

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        self.material.check(t_hot, "material")
        self.material.check(t_cold, "material")

    def advise(self, balance: Balance) -> None:
        t_hot, t_cold = balance.temperatures[self.hot], balance.temperatures[self.cold]
        for surface, t_surface in ((self.e_hot, t_hot), (self.e_wall, t_cold), (self.e_baffle, t_cold)):
            check_surface(surface, t_surface, t_hot)
        solved, flow = self._solved(balance), balance.legs[self.name][0].flow
        neck_limits.check_vent_flow(solved.tube, solved.flow, t_cold)
        neck_limits.check_radiation(self.baffles, flow.modes["radiation"], flow.heat)
        bath_heat = balance.figures[self.cold]["heat_in_W"]
        neck_limits.check_oscillation(solved.tube, (t_hot, t_cold), flow.heat, bath_heat, is_capped=not self.vented)
        self.advise_on_load(balance)

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        if self.baffles < _MOST_BAFFLES:
            yield Adjustment("baffles", self.baffles, _MOST_BAFFLES, "with {} baffles")
        yield Adjustment("length", self.length, 2 * self.length, "with a neck {} long")
        if self.baffles and self.baffle_gap > _LEAST_GAP:
            yield Adjustment("baffle_gap", self.baffle_gap, _LEAST_GAP, "with {} of the bore open round each baffle")
        yield from self.strengthening_adjustments()

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        scatter = {} if self.given("scatter") else scatter_of([self.material], balance.legs[self.name])
        return super().own_uncertainties(balance) | scatter

    def outline(self) -> Outline:
        """Return the outline of one segment, with the baffles that lie in it."""
        edges = [0.0, *(place for _, place in self._whole.intercept_places()), 1.0]
        baffles_below = [min(int(edge * (self.baffles + 1)), round(self.baffles)) for edge in edges]
        baffles = baffles_below[self._segment_index + 1] - baffles_below[self._segment_index]
        return Outline(f"{self.material.name} tube", length=self.length, bore=self._sizes()[0], baffles=baffles)

    def ranked_fields(self) -> Sequence[str]:
        return ("length", *_SIZES, "e_hot", "e_wall", "e_baffle", "baffle_gap", "degradation")

    def assumptions(self) -> Iterator[str]:
        yield (
            "A neck is upright. Unless it is capped, all its bath's vapour rises through it, with no convection or "
            "oscillation. Its wall reflects like a mirror, and exchanges no heat with the insulation around it."
        )
        yield from self.load_assumptions()
        if self.e_wall is None:
            yield "The inside of a neck has an emissivity of 0.9 if it is a plastic, and else of 0.1, in:"
        if self.baffles and not (self.given("e_baffle") and self.given("baffle_gap")):
            yield "Unless given, baffles have an emissivity of 0.1 and leave a tenth of the bore open at their rim, in:"


def _is_same(one: Real, other: Real) -> bool:
    return one is other or np.array_equal(one, other)
