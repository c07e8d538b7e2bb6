"""MLI that fills its gap, with the heat from its apparent conductivity."""

from collections.abc import Mapping
from typing import Any

from cryosheet.core.numeric import Real
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.paths.mli.base import Foil
from cryosheet.design.parts.paths.mli.modelled import ModelledBlanket
from cryosheet.design.parts.paths.shell import CHART_FACTORS, emissivity_step
from cryosheet.design.parts.wall_role import Variation
from cryosheet.inputs import quantities as q
from cryosheet.physics import mli, radiation
from cryosheet.properties.blankets import BLANKETS
from cryosheet.validity import mli as mli_limits


class FilledMliPath(ModelledBlanket):
    """MLI that fills the gap between two walls, as in Atrey's lecture 35.

    [[path]]
    name = "fill"
    kind = "mli"
    hot = "room"
    cold = "tank"
    area = "3 m2"
    thickness = "25 mm"
    layer_density = "24 layers/cm"
    emissivity = 0.05
    solid_conductance = "0.0851 W/(m2 K)"
    """

    title = "mli path that fills its gap"
    fills_gap = True
    depth_equation = "the whole gap"
    layer_density: q.LayerDensity
    emissivity: Foil
    solid_conductance: q.SolidConductance

    @classmethod
    def claims(cls, fields: Mapping[str, Any]) -> bool:
        is_described = "solid_conductance" in fields or {"emissivity", "layer_density"} <= fields.keys()
        return is_described and not {"blanket", "layers"} & fields.keys()

    @property
    def layer_count(self) -> Real:
        return self.depth * self.layer_density

    @property
    def depth(self) -> Real:
        return self.gap

    def optional_sizes(self) -> tuple[str, ...]:
        return ()

    def fluxes(self, t_hot: Real, t_cold: Real, depth: Real, ledger: Ledger) -> dict[str, Real]:
        foil = radiation.foil_emissivity(self.emissivity, t_hot, t_cold)
        foil = emissivity_step("Emissivity", self.emissivity, foil, "at the middle foil", ledger)
        k = mli.apparent_conductivity(t_hot, t_cold, self.layer_density, foil, self.solid_conductance)
        equation = "[h_c + σ·e/(2 − e)·(Th² + Tc²)(Th + Tc)]/(N/Δx)"
        k = ledger.step("Apparent conductivity", k, "W/(m·K)", equation, "Atrey 35")
        spacers = ledger.step("Its solid part", self.solid_conductance / self.layer_density, "W/(m·K)", "h_c/(N/Δx)")
        gradient = ledger.step("Mean gradient", (t_hot - t_cold) / depth, "K/m", "ΔT/Δx")
        fluxes = {"radiation": (k - spacers) * gradient, "solid": spacers * gradient}
        if self.has_pressure:
            fluxes["gas"] = self.lockheed_gas_flux(t_hot, t_cold, depth, ledger)
        return fluxes

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        mli_limits.check_apparent_conductivity(t_hot)
        mli_limits.check_foil(self.emissivity, t_hot, t_cold)
        mli_limits.check_gas_term(BLANKETS["dam-silk"], self.gas, t_hot, t_cold, self.room_pressure)
        mli_limits.check_layer_count(self.layer_count)

    def variation(self) -> Variation:
        densities = self.layer_density * CHART_FACTORS
        return Variation("layers", "", densities * self.gap, self.layer_count, {"layer_density": densities})
