"""A blanket whose heat comes from one of the published correlations."""

from dataclasses import replace
from typing import Annotated, Any

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.constants import CM_PER_M
from cryosheet.core.numeric import Array, Real, at_least
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.paths.mli.base import SIZE_ONLY, Model
from cryosheet.design.parts.paths.mli.modelled import TYPICAL_DENSITY, ModelledBlanket
from cryosheet.design.parts.paths.shell import emissivity_step
from cryosheet.design.parts.variability import UncertainInput
from cryosheet.inputs import quantities as q
from cryosheet.physics import mli
from cryosheet.properties.blankets import BLANKETS
from cryosheet.validity import mli as mli_limits

# Our assumptions. The typical blanket holds from 30 K up, and lies in the middle of the models.
_FAR_FROM_OPTIMUM = 1.5
_TYPICAL_BLANKET, _TYPICAL_EMISSIVITIES, _TYPICAL_DENSITIES = "dam-glass", (0.03, 0.06), (15 * CM_PER_M, 30 * CM_PER_M)
_GAS_WORTH_COUNTING = 0.1  # of the blanket's heat
_ASSUMED = Caution(
    "typical-value", "We assume {}, and the range is wider for that.", "Give the missing values if you know them."
)
_GAS_LEFT_OUT = Caution(
    "gas-heat-missing",
    "The {} model leaves out gas, which at this pressure would add about {:.0%} to the blanket's heat.",
    "Use another blanket, such as dam-glass.",
    level=Level.MISSING_HEAT,
)
_OFF_OPTIMUM = Caution(
    "density-off-optimum",
    "A blanket of this thickness passes the least heat at {:.3g} layers/cm, far from the {:.3g} given.",
    "Use that layer density, and change the number of layers to keep the thickness.",
    level=Level.NOTE,
)


class BlanketPath(ModelledBlanket):
    """A blanket of so many layers, whose heat comes from a published correlation.

    [[path]]
    name = "wrap"
    kind = "mli"
    hot = "room"
    cold = "tank"
    area = "3 m2"
    blanket = "Mylar with polyester net"
    layers = 30
    layer_density = "20 layers/cm"
    """

    title = "mli path with a blanket"
    blanket: Model = None
    layers: Annotated[Real, replace(q.count("Number of reflecting layers", 1, q.MOST_LAYERS), smooth=True)]
    layer_density: Annotated[Real, q.described(q.LAYER_DENSITY, "Layer density; lhc does without")] = None
    emissivity: Annotated[Real, q.emissivity_or_surface("Emissivity or surface, in place of the blanket's own")] = None

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        if self.blanket is None:
            self._derive(blanket=BLANKETS[_TYPICAL_BLANKET])
        if self.layer_density is None and BLANKETS[self.blanket.name].density_exponent:
            self._derive(layer_density=TYPICAL_DENSITY)

    @property
    def layer_count(self) -> Real:
        return self.layers

    @property
    def depth(self) -> Real:
        return None if self.layer_density is None else mli.thickness(self.layers, self.layer_density)

    def fluxes(self, t_hot: Real, t_cold: Real, depth: Real, ledger: Ledger) -> dict[str, Real]:
        blanket = self.blanket
        foil = blanket.emissivity_or(self.emissivity)
        foil = emissivity_step("Emissivity", self.emissivity, foil, "at 300 K", ledger)
        radiation = mli.radiation_flux(blanket, t_hot, t_cold, self.layers, foil)
        solid = mli.solid_flux(blanket, t_hot, t_cold, self.layers, CM_PER_M if depth is None else self.layer_density)
        fluxes = {
            "radiation": ledger.step("Radiation flux", radiation, "W/m²", blanket.radiation_equation, blanket.source),
            "solid": ledger.step("Solid flux", solid, "W/m²", blanket.solid_equation, blanket.source),
        }
        if self.has_pressure and blanket.uses_gas:
            fluxes["gas"] = self.lockheed_gas_flux(t_hot, t_cold, depth, ledger)
        return fluxes

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        mli_limits.check_correlation(self.blanket, self.gas, t_cold, self.room_pressure, self.emissivity, t_hot)
        if self.layer_density is not None:
            mli_limits.check_density(self.blanket, self.layer_density)
        mli_limits.check_layer_count(self.layers)

    @property
    def _assumed(self) -> dict[str, str]:
        """The fields that take a typical value, each with its description."""
        assumed = {}
        if not self.given("blanket"):
            assumed["blanket"] = f"a typical blanket, Mylar with glass tissue ({_TYPICAL_BLANKET})"
        if self.layer_density is not None and not self.given("layer_density"):
            assumed["layer_density"] = f"a typical layer_density, {TYPICAL_DENSITY / CM_PER_M:g} layers/cm"
        return assumed

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        found = super().own_uncertainties(balance)
        if "layer_density" in self._assumed:
            found["layer_density"] = UncertainInput("the assumed layer density", TYPICAL_DENSITY, *_TYPICAL_DENSITIES)
        if "blanket" in self._assumed and not self.given("emissivity"):
            found["emissivity"] = UncertainInput("the assumed blanket", self.blanket.emissivity, *_TYPICAL_EMISSIVITIES)
        return found

    def advise_on_model(self, leg: Leg) -> None:
        warn_if(bool(self._assumed), _ASSUMED, " and ".join(self._assumed.values()))
        if self.has_pressure and not self.blanket.uses_gas:
            gas = mli.molecular_flux(self.gas, leg.t_hot, leg.t_cold, self.layers, self.room_pressure)
            share = gas / at_least(abs(self._flux_without_gas(leg.t_hot, leg.t_cold)), 1e-300)
            warn_if(share > _GAS_WORTH_COUNTING, _GAS_LEFT_OUT, self.blanket.name, share)
        if not self.blanket.density_exponent:
            warn_if(self.given("layer_density"), SIZE_ONLY, f"the {self.blanket.name} model", "layer_density")
        elif self.given("layer_density"):
            emissivity = self.blanket.emissivity_or(self.emissivity)
            t_hot = at_least(leg.t_hot, leg.t_cold)
            best = mli.least_flux_density(
                self.blanket, self.gas, t_hot, leg.t_cold, self.depth, self.room_pressure, emissivity
            )
            ratio = best / self.layer_density
            is_far = (ratio > _FAR_FROM_OPTIMUM) | (ratio < 1 / _FAR_FROM_OPTIMUM)
            holds = (leg.t_hot >= self.blanket.t_hot_min) & (self.room_pressure <= mli_limits.MLI_VACUUM)
            applies = is_far & holds & (leg.t_hot > leg.t_cold)
            warn_if(applies, _OFF_OPTIMUM, best / CM_PER_M, self.layer_density / CM_PER_M)

    def at_pressure(self, pressure: Array, leg: Leg) -> dict[str, Any]:
        return super().at_pressure(pressure, leg) if self.blanket.uses_gas and self.gas.lockheed_cg else {}
