"""A solid that conducts between two stages: a rod, tube, strip, wire or coaxial cable."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Annotated, Any

from cryosheet.core.numeric import Real, at_least, lesser
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.fields import Reference
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths import joule
from cryosheet.design.parts.paths.base import Degradation, Scatter, degraded, scatter_of
from cryosheet.design.parts.paths.loads import SIZE_PHRASES, LoadBearing
from cryosheet.design.parts.paths.support_cooling import advise_on_cooling, cooled_flow
from cryosheet.design.parts.paths.support_shape import COAX_PARTS, SupportShape
from cryosheet.design.parts.results import Figures
from cryosheet.design.parts.streams import Passage
from cryosheet.design.parts.variability import Adjustment, UncertainInput
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import conduction
from cryosheet.properties.coax import Cable, dielectric
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.resistivity import resistivity_of
from cryosheet.validity import conduction as conduction_limits

# Our assumptions: the thinnest sizes that a remedy offers, in SI.
_THINNEST = {"diameter": 1e-3, "wall": 2.5e-4, "area": 1e-6, "thickness": 2.5e-4}


class Support(LoadBearing, SupportShape):
    """Q = (A/L)·∫k dT. A support may also carry a load or a current, or be cooled by a bath's vapour.

    [[path]]
    name = "rods"
    kind = "support"
    hot = "room"
    cold = "bath"
    material = "ss304"
    diameter = "6 mm"
    length = "400 mm"
    count = 4
    """

    kind_name = "support"
    shown_fields = ("degradation", "count")
    title = "support"
    cooled_by: Annotated[str | None, Reference("The bath whose vented vapour flows along it")] = None
    effectiveness: q.Effectiveness = 1.0
    degradation: Degradation = 1.0
    current: Annotated[
        Real, Number("Steady or RMS current in each wire, or in a coax's centre", kinds.CURRENT, high=1e6)
    ] = None
    resistivity: Annotated[Real, Number("Resistivity, in place of the material's", kinds.RESISTIVITY, high=1e-2)] = None
    scatter: Scatter = 1.0

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        if isinstance(self.coax, Cable):
            self._derive(material=self.coax.outer_metal, centre=self.coax.centre_metal)

    @property
    def workload(self) -> int:
        return 100 if self.cooled_by else super().workload

    # Checks before solving

    def faults(self) -> Iterator[Fault]:
        if self.material is None:
            yield "material", f"is missing. Give {self.specs()['material'].allowed}."
        section_faults = list(self.section_faults())
        yield from section_faults
        yield from self.intercept_faults()
        if not self.given("cooled_by"):
            yield from self.refuses("without cooled_by", "effectiveness")
        if self.material is None:
            return
        yield from self._current_faults()
        if self.coax and (refused := self.refuses("on a coax", "cooled_by", "carried_mass", "carries")):
            yield from refused
        elif not section_faults:
            yield from self.load_faults()

    def _current_faults(self) -> Iterator[Fault]:
        if not self.given("current"):
            yield from self.refuses("without current", "resistivity")
        elif self.given("cooled_by"):
            yield "current", 'cannot stand with cooled_by. Use kind = "lead" with cooling = "vapour".'
        elif resistivity_of(conductor := self.centre or self.material) is None:
            yield from self.needs(f"with current, since we have none for {conductor.name}", "resistivity")

    def check_values(self) -> None:
        if isinstance(self.coax, Cable):
            conduction_limits.check_cable_metals(self.coax, self.values.get("material"), self.values.get("centre"))
        self.check_tube()

    # The heat balance

    def passages(self) -> Sequence[Passage]:
        if self.cooled_by is None:
            return ()
        return [Passage(self.name, self.cooled_by, s.cold, s.hot, self.effectiveness) for s in self.segments()]

    def flow(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        areas = self.conducting_areas(ledger)
        labels = [f"Integral of the {part}" for part in COAX_PARTS] if self.coax else ["Integral"]
        ends = [_integrals(m, label, t_hot, t_cold, ledger) for m, label in zip(self._materials(), labels, strict=True)]
        heats = [
            conduction.support_heat(warm - cool, area, self.length)
            for (warm, cool), area in zip(ends, areas, strict=True)
        ]
        if self.coax:
            parts = zip(COAX_PARTS, heats, strict=True)
            heats = [ledger.step(f"Along the {part}", heat, "W", "(A/L)·∫k dT") for part, heat in parts]
        elif self.current is None:
            heat = heats[0] * self.scatter * self.degradation
            heat = ledger.step("Heat", heat, "W", "(A/L)·∫k dT × degradation", "Weisend")
            return HeatFlow(heat, heat, {"solid": heat}, {})
        conducted = ledger.step("Heat conducted", sum(heats) * self.scatter, "W", "Σ(A/L)·∫k dT", "Weisend")
        if self.current is None:
            return degraded({"solid": conducted}, self.degradation, ledger)
        return self._wire(areas[0]).flow(conducted, self.degradation, *ends[0], ledger)

    def flow_in(self, balance: Balance, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        if self.cooled_by is None:
            return self.flow(t_hot, t_cold, ledger)
        vent = balance.vents[self.cooled_by]

        def uptake(temperature: Real) -> Real:
            """Return the watts that one item's share of the vapour has absorbed at a temperature."""
            return self.effectiveness / self.count * vent.uptake(temperature)

        area = self.section(ledger) * self.scatter * self.degradation
        return cooled_flow(self.material, area, self.length, uptake, t_hot, t_cold, ledger)

    def _materials(self) -> tuple[SolidProperty, ...]:
        """Return the materials that conduct side by side, as in a coax. The first carries any current."""
        return (self.centre or self.material, dielectric(), self.material) if self.coax else (self.material,)

    def _wire(self, area: Real) -> joule.Wire:
        conductor = self._materials()[0]
        resistivity = resistivity_of(conductor) if self.resistivity is None else self.resistivity
        return joule.Wire(conductor, resistivity, self.current, area, self.length, self.scatter)

    # The review

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        whole = {} if self.current is None else joule.whole_path_figures(balance.legs[self.name], ledger)
        return super().figures(balance, ledger) | whole

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        fields = ("centre" if self.centre else "material", "coax", "material") if self.coax else ("material",)
        for material, field in zip(self._materials(), fields, strict=True):
            material.check_ends(t_hot, t_cold, field)

    def review(self, balance: Balance) -> None:
        """Check the material's data once over the whole span, so that intercepts do not repeat a finding."""
        self._check_directions(balance)
        legs = balance.legs[self.name]
        ends = [legs[0].t_cold, *(leg.t_hot for leg in legs)]
        self.check_ends(reduce(at_least, ends), reduce(lesser, ends))
        if self.given("current"):
            for leg in legs:
                joule.check_rise(self.current, leg.flow.figures["resistance_rise"])
        self.warn_of_assumed_places()

    def advise(self, balance: Balance) -> None:
        super().advise(balance)
        self.advise_on_load(balance)
        coldest = balance.legs[self.name][0]
        if self.is_tube and (bath := balance.design.baths.get(self.cooled_by or self.cold)):
            t_top = balance.temperatures[self.hot]
            conduction_limits.check_helium_oscillation(
                bath.fluid, coldest.flow.heat / self.count, t_top, coldest.t_cold
            )
            if self.cooled_by is not None:
                outer, wall = coldest.path.tube_sizes()
                of_wall = coldest.path.section(SILENT) * self.material.between(coldest.t_hot, coldest.t_cold)
                conduction_limits.check_gas_in_bore(
                    bath.fluid, outer - 2 * wall, of_wall, coldest.t_hot, coldest.t_cold
                )

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        if self.current is not None:
            heat, rise = leg.flow.figures["joule_heat_W"] / self.count, leg.flow.figures["resistance_rise"]
            self._wire(self.conducting_areas(SILENT)[0]).advise(leg.t_hot, leg.t_cold, heat, rise)
        if self.cooled_by is not None:
            advise_on_cooling(leg)

    def live_tests(self, leg: Leg) -> Iterator[tuple[str, Real]]:
        yield from super().live_tests(leg)
        if self.given("current") and not self.given("resistivity"):
            yield "its own heat does not run away", leg.flow.figures["resistance_rise"] <= joule.GREATEST_RISE

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        conductors = [self.material, self.centre] if self.centre else [self.material]
        scatter = {} if self.given("scatter") else scatter_of(conductors, balance.legs[self.name])
        return super().own_uncertainties(balance) | scatter

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        """Yield the changes that a remedy may try. A support is made thinner only if its load is known."""
        yield Adjustment("length", self.length, 2 * self.length, "with a length of {}")
        if self.is_loaded:
            for field, thinnest in _THINNEST.items():
                if (size := self.values.get(field, 0.0)) > thinnest:
                    yield Adjustment(field, size, max(size / 4, thinnest), SIZE_PHRASES[field])
            yield from self.strengthening_adjustments()
            yield Adjustment("count", self.count, 4 * self.count, "with a count of {}")

    # The report

    def ranked_fields(self) -> Sequence[str]:
        return ("degradation", "length", "area", "wall", "diameter", "cold_diameter", "width", "thickness", "current")

    def outline(self) -> Outline:
        name, ends = self.material.name, None
        if self.cold_diameter is not None:
            name, ends = f"tapered {name}", (self._round_sizes()[0], self.cold_diameter)
        if self.is_tube:
            outer, wall = self.tube_sizes()
            return Outline(f"{name} tube", length=self.length, bore=outer - 2 * wall, end_diameters=ends)
        note = f"{name} coax" if self.coax else name
        is_wire = self.awg is not None or self.coax
        return Outline(note, stroke="wire" if is_wire else "solid", length=self.length, end_diameters=ends)

    def assumptions(self) -> Iterator[str]:
        yield "Supports are joined perfectly to their stages, and exchange no radiation along their length."
        yield from self.load_assumptions()
        if self.is_loaded and self.cold_diameter is not None:
            yield "A taper buckles and bends as if it had its smaller section all along, in:"


def _integrals(material: SolidProperty, label: str, t_hot: Real, t_cold: Real, ledger: Ledger) -> tuple[Real, Real]:
    """Return ∫k dT in W/m up to the warm end and up to the cold end."""
    warm = ledger.step(f"{label} to the warm end", material.integral(t_hot), "W/m", "∫k dT", material.source)
    return warm, ledger.step(f"{label} to the cold end", material.integral(t_cold), "W/m", "∫k dT", material.source)
