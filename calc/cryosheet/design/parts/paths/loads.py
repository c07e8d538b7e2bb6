"""The fields, results and findings of a support or a neck that carries a mass. strut.py has the mechanics."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Annotated, Any, ClassVar

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.names import Named
from cryosheet.core.numeric import Real, any_symbolic
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.fields import Reference
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.path_roles import CarriesLoad
from cryosheet.design.parts.paths.strut import StraightMember, Strut, shortening
from cryosheet.design.parts.results import Better, Figures, Limit, declare_results, minimum_of
from cryosheet.design.parts.variability import Adjustment, UncertainInput
from cryosheet.errors import InputError, shown
from cryosheet.inputs import loads as specs
from cryosheet.inputs.lines import PipeName
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import struts
from cryosheet.properties.expansion import Expansion
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.solids import EXPANSIONS
from cryosheet.properties.strengths import STRUCTURAL_MATERIALS, StructuralMaterial
from cryosheet.validity import structures as limits

declare_results(
    Better.MORE,
    safety_factor=("Safety factor", ""),
    failure_load_N=("Load at which one fails", "N"),
    frequency_Hz=("Natural frequency", "Hz"),
)
declare_results(Better.LESS, load_N=("Load on one", "N"), shortening_m=("Shortening when cold", "m"))

_LOAD_FIELDS = ("loading", "ends", "strength", "modulus", "min_safety_factor", "min_frequency")
_USUAL_FOR_METAL, _USUAL_OTHERWISE = 2.0, 4.0  # our assumptions, of the safety factor
_HEAVIEST_VESSEL = 150.0  # our assumption, in kg per m² of volume^(2/3): a wall of about 3 mm of steel
SIZE_PHRASES = {
    "diameter": "with a diameter of {}",
    "wall": "with a wall of {}",
    "outer_diameter": "with an outer diameter of {}",
    "area": "with a section of {}",
    "thickness": "with a thickness of {}",
}
"""For each size of a section, the text of a remedy that changes the size."""
_CARRIED_STAGE = Reference("A stage whose mass and liquid it carries, in place of carried_mass")
_FAILS = Caution(
    "support-fails",
    "Its safety factor is {:.2g}, so it would fail by {} under its load.",
    "Make it thicker, or use more of them.",
    level=Level.HAZARD,
)
_WEAK = Caution(
    "low-safety-factor",
    "Its safety factor against {} is {:.2g}. We recommend at least {:g} for this material.",
    "Make it stronger, or give min_safety_factor to accept less.",
    level=Level.LIKELY_FAULT,
)
_LIQUID_ONLY = Caution(
    "carries-liquid-only",
    "Its load is the liquid alone, since {} has no mass of its own. The range allows for a vessel.",
    "Give that stage the material and mass of its vessel.",
)


class LoadBearing(StraightMember):
    """The fields and results that supports and necks share once they carry a mass. A kind gives `cross_sections`.

    For example, four rods that hang a full vessel: carries = "nitrogen", loading = "tension", count = 4,
    min_safety_factor = 2.
    """

    usual_loading: ClassVar[str] = "compression"
    usual_ends: ClassVar[str] = "pinned"
    limits: ClassVar[dict[str, Limit]] = {
        "min_safety_factor": minimum_of("safety_factor", is_mechanical=True),
        "min_frequency": minimum_of("frequency_Hz", is_mechanical=True),
    }
    roles: ClassVar[tuple[type, ...]] = (CarriesLoad,)
    material: SolidProperty
    pipe: PipeName = None  # type: ignore[assignment]
    carried_mass: specs.CarriedMass = None
    carries: Annotated[str | None, _CARRIED_STAGE] = None
    loading: specs.Loading = None  # type: ignore[assignment]
    ends: specs.Ends = None  # type: ignore[assignment]
    strength: specs.Strength = None
    modulus: specs.Modulus = None
    min_safety_factor: Annotated[Real, Number("Requirement: least safety factor", low=1, high=1e4)] = None
    min_frequency: Annotated[Real, Number("Requirement: least natural frequency", kinds.FREQUENCY, 0.01, 1e6)] = None
    unstated_mass: Real = 0.0
    """The kg of the vessel of a carried bath whose mass is not given. Only uncertainty samples set this."""

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        if self.pipe is not None:
            self._derive(outer_diameter=self.pipe.outer_diameter, wall=self.pipe.wall)

    # Checks before solving

    @property
    def is_loaded(self) -> bool:
        return self.carried_mass is not None or self.carries is not None

    def load_faults(self) -> Iterator[Fault]:
        """Yield the faults of the load's fields. A kind calls this once its material and section are complete."""
        if not self.is_loaded:
            for field in filter(self.given, _LOAD_FIELDS):
                yield field, 'needs a load. Give carried_mass, such as "50 kg", or name a stage under carries.'
            return
        if self.given("carries"):
            yield from self.refuses("beside carries", "carried_mass")
        material, has_shape = self._structural, not self.given("area")
        if self._is_compressed and not has_shape:
            remedy = 'Give "tension", or the sizes in place of area.'
            yield "loading", f"an area has no shape to check for buckling. {remedy}"
        if self._ends.bending and self.given("ends") and (material.is_cord or not has_shape):
            yield "ends", 'a cord or a bare area has no known stiffness sideways. Give "pinned", or leave it out.'
        if self._is_compressed and material.is_cord:
            yield "loading", f'{material.name} is a cord, which carries tension only. Give "tension".'
        elif not self.given("strength"):
            yield from _as_fault(limits.check_known_strength, material, self._strut.listed_strength)
        if not self.given("modulus") and (self._is_compressed or self.given("min_frequency")):
            yield from _as_fault(limits.check_known_modulus, material, material.modulus)

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        if self.carries is None:
            return
        bath, name = design.baths.get(self.carries), shown(self.carries)
        if bath is not None and bath.liquid_volume is None:
            yield "carries", f"{name} has no volume of liquid. Give it one, or give carried_mass in place of carries."
        elif bath is None and not design.stages[self.carries].thermal_mass.total:
            yield "carries", f"{name} has no mass. Give it material and mass, or give carried_mass in place of carries."

    # The review

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        figures = super().figures(balance, ledger)
        if not self.is_loaded:
            return figures
        mass = self._mass(balance, ledger)
        acceleration = ledger.step("Acceleration", balance.design.heading.acceleration, "m/s²", "a, with gravity")
        load = ledger.result("load_N", mass * acceleration / self.count, "m·a/count")
        modulus = self._strut.modulus(ledger)
        failure = self._strut.axial_strength(modulus, ledger).load
        factor = ledger.result("safety_factor", failure / load, "failure load / load")
        figures |= {"load_N": load, "failure_load_N": failure, "safety_factor": factor}
        if modulus is not None:
            figures["frequency_Hz"] = self._strut.frequency(mass, modulus, ledger)
        if self._expansion is not None and not balance.for_margins:
            figures["shortening_m"] = shortening(balance.legs[self.name], self.material, self._expansion, ledger)
        return figures

    def named_results(self) -> dict[str, str]:
        if not self.is_loaded:
            return {}
        return {"governing_check": str(self._strut.axial_strength(self._strut.modulus()).check)}

    def advise_on_load(self, balance: Balance) -> None:
        """Warn if the member is too weak for its load. A kind's `advise` calls this."""
        if not self.is_loaded:
            return
        material, strut = self._structural, self._strut
        load = self._mass(balance, SILENT) * balance.design.heading.acceleration / self.count
        failure_load, check = strut.axial_strength(strut.modulus())
        factor = failure_load / load
        warn_if(factor < 1 - 1e-9, _FAILS, factor, check)
        if self.min_safety_factor is None:
            is_metal = material.yield_strength > 0 or self.material.family in ("metal", "superconductor")
            usual = _USUAL_FOR_METAL if is_metal else _USUAL_OTHERWISE
            warn_if((factor >= 1 - 1e-9) & (factor < 0.999 * usual), _WEAK, check, factor, usual)
        limits.check_bare_fibre(material, self.given("strength"))
        if self._is_compressed and (local := strut.local_buckling_load(strut.modulus())) is not None:
            limits.check_laminate_tube(material, local, factor * load)
        warn_if(self._lacks_vessel_mass(balance), _LIQUID_ONLY, shown(self.carries))

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        found = super().own_uncertainties(balance)
        if self.carries and self._lacks_vessel_mass(balance):
            heaviest = _HEAVIEST_VESSEL * balance.design.baths[self.carries].liquid_volume ** (2 / 3)
            found["unstated_mass"] = UncertainInput(f"the vessel's mass in {shown(self.carries)}", 0.0, 0.0, heaviest)
        return found

    def strengthening_adjustments(self) -> Iterator[Adjustment]:
        """Yield the changes that raise a loaded member's safety factor or frequency."""
        if not self.is_loaded:
            return
        for field, text in SIZE_PHRASES.items():
            if self.given(field):
                size = self.values[field]
                most = 0.49 * self.values.get("outer_diameter", np.inf) if field == "wall" else np.inf
                yield Adjustment(field, size, min(size * (16 if field == "area" else 4), most), text)
        yield Adjustment("length", self.length, self.length / 2, "with a length of {}")

    def records(self) -> dict[str, Named]:
        records = super().records()
        if self.is_loaded and self._structural.density:
            records["strength"] = self._structural
        return records | ({"contraction": self._expansion} if self.is_loaded and self._expansion else {})

    def load_assumptions(self) -> Iterator[str]:
        """Yield what the load's results assume. A kind's `assumptions` calls this."""
        if not self.is_loaded:
            return
        yield (
            "Loads are a first sizing, not a code calculation. Strengths are at room temperature, and joints, fatigue, "
            "creep, preload and thermal stress are left out. Each path takes all of its mass, along its axis."
        )
        if not (self.given("loading") and self.given("ends")):
            loading = "compression" if self._is_compressed else "tension"
            yield f"The load is taken as {loading}, and the ends as {self._ends.name}, in:"
        if self._expansion is None:
            yield "We have no contraction data for the material, so there is no shortening, in:"
        if self._strut.modulus() is None:
            yield "With no modulus there is no natural frequency, in:"

    # The load

    @cached_property
    def _structural(self) -> StructuralMaterial:
        return STRUCTURAL_MATERIALS.for_name(self.material.name)

    @cached_property
    def _expansion(self) -> Expansion | None:
        return EXPANSIONS.get(self.material.name)

    @property
    def _is_compressed(self) -> bool:
        if self.loading is not None:
            return bool(self.loading.in_compression)
        return self.usual_loading == "compression" and not (self._structural.is_cord or self.given("awg"))

    @property
    def _ends(self) -> struts.EndFixity:
        return self.ends or struts.END_FIXITIES[self.usual_ends]

    @property
    def _strut(self) -> Strut:
        return Strut(self, self._structural, self.strength, self.modulus, self._ends, self._is_compressed)

    def _mass(self, balance: Balance, ledger: Ledger) -> Real:
        if self.carries is None:
            return self.carried_mass
        mass = _hanging_mass(self.carries, balance, {self.carries, _anchor(self)}) + self.unstated_mass
        require(any_symbolic(mass) or mass > 0, "{} has no mass to carry.", shown(self.carries))
        return ledger.step("Mass carried", mass, "kg", "the stage, ρ·V of any liquid, and what hangs from the stage")

    def _lacks_vessel_mass(self, balance: Balance) -> bool:
        bath = balance.design.baths.get(self.carries or "")
        return bath is not None and bath.thermal_mass.total is None


def _hanging_mass(stage: str, balance: Balance, counted: set[str]) -> Real:
    """Return the kg of a stage, of its liquid, and of all that other loaded paths hang from it.

    `counted` has the stages that need no more counting, and grows. Several paths to one stage count that stage once.
    """
    design = balance.design
    mass = design.stages[stage].thermal_mass.total
    mass = 0.0 if mass is None else mass
    if (bath := design.baths.get(stage)) and bath.liquid_volume is not None:
        mass = mass + bath.liquid_volume * balance.conditions[stage].density
    for path in (path for path in design.paths if CarriesLoad in path.roles and path.is_loaded):
        if _anchor(path) == stage and (hanging := path.carries or path.cold) not in counted:
            counted.add(hanging)
            mass = mass + (_hanging_mass(hanging, balance, counted) if path.carries else path.carried_mass)
    return mass


def _anchor(path: LoadBearing) -> str:
    """Return the stage that takes a path's load: its warm end, unless that is what the path carries."""
    return path.cold if path.carries == path.hot else path.hot


def _as_fault(
    check: Callable[[StructuralMaterial, float], object], material: StructuralMaterial, value: float
) -> Iterator[Fault]:
    """Yield the error of a check as a fault. The error starts with the name of its field."""
    try:
        check(material, value)
    except InputError as error:
        field, _, text = str(error).partition(": ")
        yield field, text
