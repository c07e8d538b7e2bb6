"""The base of blankets whose heat comes from a model. The rival models give the range of that heat."""

from collections.abc import Iterator
from functools import reduce
from typing import Annotated, Any, Protocol

import numpy as np

from cryosheet.core.cautions import Caution, warn_if
from cryosheet.core.constants import CM_PER_M, ROOM
from cryosheet.core.numeric import Real, clip, where
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.paths.base import PATH_TYPES, Path
from cryosheet.design.parts.paths.mli.base import MliPath
from cryosheet.design.parts.variability import MODEL_CHOICE, Adjustment, UncertainInput
from cryosheet.errors import shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number
from cryosheet.properties.blankets import BLANKETS, LAYERED, MODELS
from cryosheet.validity import mli as mli_limits

# Our assumptions. The seam factor was chosen so that every measured blanket lies under the 95th percentile.
TYPICAL_DENSITY = 20.0 * CM_PER_M
_GREATEST_SEAM_FACTOR = 2.0
_LOOSEST_DENSITY, _MOST_LAYERS_OFFERED = 10.0 * CM_PER_M, 120.0
_WITHOUT_GAS = {"pressure": None, "gas": None, "t_gauge": None}
_NO_SEAMS = Caution(
    "no-seam-allowance",
    "Nothing is allowed for seams, so the range includes up to twice the blanket's heat.",
    "Give degradation = 2 or more, or the loads of the seams and penetrations.",
)


class HasRivalModels(Protocol):
    """A path whose heat could also be worked out by other published models."""

    def valid_models(self, leg: Leg) -> dict[str, Real]:
        """Return the name of each model, with whether the model holds for this leg."""

    def with_model(self, name: str) -> Path:
        """Return the same path under the named model."""


class ModelledBlanket(MliPath):
    """A blanket whose heat comes from a published model, and is uncertain by the spread of all the models."""

    roles = (*MliPath.roles, HasRivalModels)
    scatter: Annotated[
        Real,
        Number("Your blanket's measured heat over its model's; left out, the models set a range", low=0.01, high=100),
    ] = 1.0
    seam_factor: Real = 1.0
    """The blanket's heat with its seams over that without. Only uncertainty samples set this."""

    def total_flow(self, modes: dict[str, Real], seams: Real, ledger: Ledger) -> HeatFlow:
        """Apply `scatter` and `seam_factor`. The models are compared without gas, so the gas term is not scaled."""
        modes = {mode: heat if mode == "gas" else heat * self.scatter for mode, heat in modes.items()}
        if self.given("seam_factor"):
            # A sample's seams bring at least what the user gave. A small seam load therefore never narrows the range.
            sampled = (self.seam_factor - 1) * (modes["radiation"] + modes["solid"]) * self.degradation
            seams = sampled if seams is None else where(abs(sampled) > abs(seams), sampled, seams)
        return super().total_flow(modes, seams, ledger)

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        if not self.given("scatter"):
            warn_if((self.degradation <= 1) & (leg.flow.modes.get("other", 0) == 0), _NO_SEAMS)
        super().advise_on(leg, balance)

    def valid_models(self, leg: Leg) -> dict[str, Real]:
        # With no thickness there is no density to give the other models.
        models = [self.values["blanket"]] if self.depth is None else MODELS
        return {m.name: mli_limits.holds(m, leg.t_hot, leg.t_cold, self.room_pressure, self.gas) for m in models}

    def with_model(self, name: str) -> "ModelledBlanket":
        model, own = MODELS[name], getattr(self, "blanket", None)
        if own and own.name == name:
            return self
        fields = {field: value for field, value in self.values.items() if field in ModelledBlanket.specs()}
        layers: Real = np.clip(np.round(self.layer_count), 1, q.MOST_LAYERS)
        layers = layers if np.ndim(layers) else float(layers)
        fields |= {"blanket": model, "layers": layers, "layer_density": layers / self.depth}
        emissivity = self.values.get("emissivity")
        if emissivity is None and model is LAYERED:
            emissivity = (own if own and own.uses_emissivity else BLANKETS["dam-silk"]).emissivity
        kind: Any = next(k for k in PATH_TYPES if k.kind_name == self.kind_name and k.claims({"blanket": name}))
        return kind(**fields).changed(emissivity=emissivity)

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        found = super().own_uncertainties(balance)
        if self.given("scatter"):
            return found
        leg = balance.legs[self.name][0]
        # The seams top up the user's degradation, so that a small allowance never narrows the range.
        seam_factor = clip(_GREATEST_SEAM_FACTOR / self.degradation, 1.0, _GREATEST_SEAM_FACTOR)
        return found | {
            "scatter": UncertainInput(MODEL_CHOICE, 1.0, *self._model_range(leg), logarithmic=True),
            "seam_factor": UncertainInput("the heat through seams", 1.0, 1.0, seam_factor),
        }

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        name, leg = shown(self.name), balance.legs[self.name][0]
        if self.given("layers") and self.layer_count < _MOST_LAYERS_OFFERED:
            yield Adjustment("layers", self.layer_count, _MOST_LAYERS_OFFERED, f"with {{}} layers in {name}")
        if (density := self.values.get("layer_density", 0.0)) > _LOOSEST_DENSITY:
            yield Adjustment("layer_density", density, _LOOSEST_DENSITY, f"with {name} wrapped more loosely, at {{}}")
        yield from super().adjustments(balance)
        is_testable = leg.t_hot > leg.t_cold and self.room_pressure <= mli_limits.MLI_VACUUM
        if is_testable and not self.given("scatter") and not self.given("spacer_mass"):
            # A test is worth running only for a flux that at least one model predicts.
            flux = self._flux_without_gas(leg.t_hot, leg.t_cold)
            lowest, highest = self._model_range(leg)
            highest *= _GREATEST_SEAM_FACTOR
            yield Adjustment("flux", float(flux * highest), float(flux * lowest), f"if a test shows {name} under {{}}")

    def _flux_without_gas(self, t_hot: Real, t_cold: Real) -> Real:
        return sum(self.changed(**_WITHOUT_GAS).fluxes(t_hot, t_cold, self.depth, SILENT).values())

    def _model_range(self, leg: Leg) -> tuple[Real, Real]:
        """Return the lowest and the highest flux of the models that hold at this leg, over this blanket's own flux."""
        blanket = self.changed(layer_density=TYPICAL_DENSITY) if self.depth is None else self
        warm, cool = np.maximum(leg.t_hot, leg.t_cold), np.minimum(leg.t_hot, leg.t_cold)
        own_flux = blanket._flux_without_gas(warm, cool)
        ratios = [] if hasattr(self, "blanket") else [np.ones_like(own_flux)]
        for model in MODELS:
            if np.any(is_counted := mli_limits.counts_in_range(model, warm)):
                flux = blanket.with_model(model.name)._flux_without_gas(where(is_counted, warm, float(ROOM)), cool)
                ratios.append(np.where(is_counted, np.where(own_flux > 0, flux / own_flux, 1.0), np.nan))
        return reduce(np.fmin, ratios)[()], reduce(np.fmax, ratios)[()]
