"""What every blanket has, whether a model or a test gives its heat."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, ClassVar, Self

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import TORR
from cryosheet.core.numeric import Real, clip
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths.base import degraded
from cryosheet.design.parts.paths.shell import CHART_FACTORS, PERFECT_VACUUM, Shell
from cryosheet.design.parts.results import Better, declare_results
from cryosheet.design.parts.wall_role import AirLayer, Variation
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice
from cryosheet.physics import mli
from cryosheet.properties.blankets import MODELS
from cryosheet.validity import mli as mli_limits

Model = Annotated[Any, Choice("Blanket: dam-silk, dam-silk-singh, dam-glass, dam-dacron, lhc or layered", MODELS)]
WholeLayers = Annotated[Real, q.count("Number of reflecting layers", 1, q.MOST_LAYERS)]
Foil = Annotated[Real, q.emissivity_or_surface("Emissivity of the foils, or their surface by name")]
_FADES_WITHIN = 0.01  # of the warm side's temperature
SIZE_ONLY = Caution(
    "field-unused",
    "The flux of {} does not depend on {}, which can set only the blanket's thickness and mass.",
    "Leave the field out, unless you want the thickness or the mass.",
    level=Level.NOTE,
)
SOFT_MLI = Caution(
    "soft-vacuum-mli",
    "MLI at {:.3g} torr lets through much more heat than in a good vacuum.",
    "Aim below 1e-5 torr in service, and below 1e-3 torr before cool-down.",
)
_TOO_THICK = Caution(
    "blanket-thicker-than-gap",
    "The blanket is {:.3g} m thick but its gap is {:.3g} m, so it would be crushed and leak far more than is shown.",
    "Use fewer layers, or widen the gap.",
    level=Level.MISSING_HEAT,
)
declare_results(Better.LESS, thickness_m=("Blanket thickness", "m"), mass_kg=("Blanket mass", "kg"))


def fade_factor(t_hot: Real, t_cold: Real) -> Real:
    """Return a factor on a typed heat, so that the heat stops between equally warm walls and never flows uphill."""
    return clip((t_hot - t_cold) / (_FADES_WITHIN * t_hot), -1.0, 1.0)


class MliPath(Shell):
    """A blanket of multilayer insulation. A kind gives its `layer_count`, `depth` and `fluxes`."""

    kind_name = "mli"
    depth_equation: ClassVar[str] = "layers / layer density"
    seam_length: q.SeamLength = None
    seam_heat: q.SeamHeat = None
    penetrations: q.Penetrations = None
    penetration_heat: q.PenetrationHeat = None
    spacer_mass: q.SpacerMass = None
    foil_density: q.FoilDensity = None
    foil_thickness: q.FoilThickness = None

    @property
    def layer_count(self) -> Real:
        raise NotImplementedError

    @property
    def depth(self) -> Real:
        """The blanket's own thickness in m, or None if its model needs no thickness."""
        raise NotImplementedError

    def fluxes(self, t_hot: Real, t_cold: Real, depth: Real, ledger: Ledger) -> dict[str, Real]:
        """Return the W/m² by each mode, before degradation."""
        raise NotImplementedError

    def optional_sizes(self) -> tuple[str, ...]:
        return ("thickness", "outer_radius" if self.inside.name == "cold" else "inner_radius")

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from self.together("seam_length", "seam_heat")
        yield from self.together("penetrations", "penetration_heat")
        yield from self.together("spacer_mass", "foil_density", "foil_thickness")

    def check_values(self) -> None:
        super().check_values()
        if self.inside.name == "hot" and self.depth is not None:
            field, size = self.typed_as("outer_radius")
            message = "{}: {:g} m leaves no room for a blanket {:g} m thick."
            require(self.depth < self.outer_radius, message, field, size, self.depth)

    def span(self) -> tuple[Real, Real]:
        inner, outer = self.inner_radius, self.outer_radius
        depth = 0 if self.depth is None else self.depth
        if inner is None:
            return outer - depth, outer
        return inner, inner + depth if outer is None else outer

    def air_layer(self) -> AirLayer | None:
        return super().air_layer() if self.depth is None else AirLayer(self.depth)

    def warm_area(self) -> Real:
        depth = self.depth if self.gap is None else self.gap
        return self.cold_area() if depth is None else self.walls(depth).hot

    def flow(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        if (depth := self.depth) is None:
            area = self.cold_area(ledger)
        else:
            depth = ledger.step("Blanket thickness", depth, "m", self.depth_equation)
            area = self.walls(depth, ledger).mean
        modes = {mode: flux * area for mode, flux in self.fluxes(t_hot, t_cold, depth, ledger).items()}
        seams = None
        if self.seam_length is not None or self.penetrations is not None:
            given = (self.seam_length, self.seam_heat, self.penetrations, self.penetration_heat)
            seams = mli.seam_heat(*(0 if value is None else value for value in given))
            equation = "length·heat + count·heat, unless the walls are within 1%"
            seams = ledger.step("Seams and penetrations", seams * fade_factor(t_hot, t_cold), "W", equation)
        flow = self.total_flow(modes, seams, ledger)
        if depth is not None:
            flow.figures["thickness_m"] = depth
        if self.spacer_mass is not None:
            mass = mli.layer_mass(self.spacer_mass, self.foil_density, self.foil_thickness) * self.layer_count * area
            flow.figures["mass_kg"] = ledger.step("Blanket mass", mass, "kg", "(spacer + ρ·t)·N·Am", "Atrey 35")
        return flow

    def total_flow(self, modes: dict[str, Real], seams: Real, ledger: Ledger) -> HeatFlow:
        """Return the heat flow from the watts of each mode and of the `seams`, which may be None."""
        return degraded(modes, self.degradation, ledger, seams)

    def lockheed_gas_flux(self, t_hot: Real, t_cold: Real, depth: Real, ledger: Ledger) -> Real:
        """Return the W/m² that residual gas conducts through the blanket."""
        molecular = mli.molecular_flux(self.gas, t_hot, t_cold, self.layer_count, self.room_pressure)
        molecular = ledger.step("Gas flux, molecular", molecular, "W/m²", "Cg·P·(Thᵐ − Tcᵐ)/N", "Singh 3.2")
        continuum = mli.continuum_flux(self.gas, t_hot, t_cold, depth)
        continuum = ledger.step("Gas flux, continuum", continuum, "W/m²", "k·ΔT/thickness", "CoolProp")
        return ledger.step("Gas flux", mli.lesser_flux(molecular, continuum), "W/m²", "the lesser of the two")

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        warn_if(self.room_pressure > mli_limits.MLI_VACUUM, SOFT_MLI, self.room_pressure / TORR)
        if self.gap is not None and self.depth is not None:
            warn_if(self.depth > self.gap * (1 + 1e-9), _TOO_THICK, self.depth, self.gap)
        self.advise_on_model(leg)
        super().advise_on(leg, balance)

    def advise_on_model(self, leg: Leg) -> None:
        """Warn about what is particular to this kind of blanket."""

    def live_tests(self, leg: Leg) -> Iterator[tuple[str, Real]]:
        yield from super().live_tests(leg)
        if self.gap is not None and self.depth is not None:
            yield "the blanket fits its gap", leg.flow.figures["thickness_m"] <= self.gap * (1 + 1e-9)

    def assumptions(self) -> Iterator[str]:
        if not self.has_pressure:
            yield PERFECT_VACUUM
        if self.depth is None:
            yield "With no thickness known, the blanket's flux acts on the area of the cold wall, in:"
        else:
            yield "A blanket's flux, which comes from flat samples, acts on the mean area across its own thickness."
        yield from super().assumptions()

    def ranked_fields(self) -> Sequence[str]:
        own = ("layers", "layer_density", "emissivity", "solid_conductance", "spacer_fraction")
        return (*super().ranked_fields(), *own, "seam_heat", "penetration_heat")

    def variation(self) -> Variation | None:
        layers = np.unique(np.clip((self.layer_count * CHART_FACTORS).round(), 1, q.MOST_LAYERS))
        fields = {"layers": layers, "layer_density": None if self.depth is None else self.layer_count / self.depth}
        return Variation("layers", "", layers, self.layer_count, fields)

    def outline(self) -> Outline:
        note = "MLI" if self.layer_count is None else f"{self.layer_count:.0f} layers"
        return self.outline_filled_with(note, "blanket", self.depth)

    def bare(self) -> Self:
        return super().bare().changed(seam_length=None, seam_heat=None, penetrations=None, penetration_heat=None)
