"""A blanket that is known from a test, by its flux or its effective emittance, in place of a model."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any

import numpy as np

from cryosheet.core.cautions import Caution, warn_if
from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.path_roles import Calibrated
from cryosheet.design.parts.paths.mli.base import SIZE_ONLY, MliPath, WholeLayers, fade_factor
from cryosheet.design.parts.paths.shell import PERFECT_VACUUM
from cryosheet.design.parts.variability import Adjustment
from cryosheet.errors import shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import mli, radiation

_MEASURES = ("flux", "effective_emittance")
_FLUX_IS_FIXED = Caution(
    "flux-is-fixed",
    "The warm side settles at {:.4g} K, but the given flux does not follow that temperature.",
    "Check that the test had about that temperature, or give effective_emittance.",
)
_GAS_UNUSED = Caution(
    "no-gas-term",
    "A tested blanket has no gas term, so the pressure of {:.3g} Pa adds nothing.",
    "Use a figure that was measured at about this pressure.",
)


class MeasuredBlanket(MliPath):
    """A blanket with a measured flux or effective emittance. Only its own tolerance enters the range.

    [[path]]
    name = "wrap"
    kind = "mli"
    hot = "room"
    cold = "tank"
    area = "3 m2"
    flux = "1.2 W/m2 ± 20%"
    """

    title = "mli path with a tested flux or emittance"
    roles = (*MliPath.roles, Calibrated)
    flux: Annotated[Real, Number("Heat flux, from a test at like temperatures", kinds.FLUX, 1e-9, 1e6)] = None
    effective_emittance: Annotated[Real, q.share("The blanket's flux over that between black walls")] = None
    layers: WholeLayers = None
    layer_density: q.LayerDensity = None
    tested_black_flux: Real = None
    """The flux between black walls at the temperatures of the test. Only `calibration` sets this."""

    @classmethod
    def claims(cls, fields: Mapping[str, Any]) -> bool:
        return any(field in fields for field in _MEASURES)

    @property
    def layer_count(self) -> Real:
        return self.layers

    @property
    def depth(self) -> Real:
        is_known = self.layers is not None and self.layer_density is not None
        return mli.thickness(self.layers, self.layer_density) if is_known else None

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.given("flux"):
            yield from self.refuses("beside flux", "effective_emittance")
        yield from self.refuses("in a tested blanket, whose figure includes its gas", "pressure", "gas", "t_gauge")
        if self.given("spacer_mass"):
            yield from self.needs("for the blanket's mass", "layers")

    def fluxes(self, t_hot: Real, t_cold: Real, depth: Real, ledger: Ledger) -> dict[str, Real]:
        if self.flux is None:
            flux = self.effective_emittance * radiation.radiated_heat(t_hot, t_cold, 1)
            return {"radiation": ledger.step("Flux", flux, "W/m²", "ε*·σ·(Th⁴ − Tc⁴)", "your test")}
        if self.tested_black_flux is not None:
            return {"other": self.flux * radiation.radiated_heat(t_hot, t_cold, 1) / self.tested_black_flux}
        flux = self.flux * fade_factor(t_hot, t_cold)
        return {"other": ledger.step("Flux", flux, "W/m²", "as given, unless the walls are within 1%", "your test")}

    def calibration(self, leg: Leg) -> dict[str, Any]:
        """Return the attribute with which a tested flux scales as radiation does, away from the steady state."""
        black_flux = radiation.radiated_heat(leg.t_hot, leg.t_cold, 1)
        return {"tested_black_flux": black_flux} if self.flux is not None and np.all(black_flux > 0) else {}

    def total_flow(self, modes: dict[str, Real], seams: Real, ledger: Ledger) -> HeatFlow:
        """Count a tested flux and its seams as one mode, "other", since the test does not say how the heat travels."""
        if self.flux is None:
            return super().total_flow(modes, seams, ledger)
        heat = modes["other"] * self.degradation + (0 if seams is None else seams)
        heat = ledger.step(
            "Heat", heat, "W", "flux·area·degradation" if seams is None else "flux·area·degradation + seams"
        )
        return HeatFlow(heat, heat, {"other": heat}, {})

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        warn_if(self.pressure > 0, _GAS_UNUSED, self.pressure)
        if unused := [field for field in ("layers", "layer_density") if self.given(field)]:
            warn_if(True, SIZE_ONLY, "a tested blanket", " or ".join(unused))
        if self.flux is not None:
            warn_if(balance.is_solved(self.hot), _FLUX_IS_FIXED, leg.t_hot)
        super().advise_on(leg, balance)

    def assumptions(self) -> Iterator[str]:
        yield "The blanket performs as it did in your test, in:"
        yield from (sentence for sentence in super().assumptions() if sentence != PERFECT_VACUUM)

    def ranked_fields(self) -> Sequence[str]:
        return (*_MEASURES, *(field for field in super().ranked_fields() if not field.startswith("layer")))

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        for field in filter(self.given, _MEASURES):
            text = f"with a blanket in {shown(self.name)} whose tested {field.replace('_', ' ')} is {{}}"
            yield Adjustment(field, self.values[field], self.values[field] / 2, text)

    def at_pressure(self, pressure: Array, leg: Leg) -> dict[str, Any]:
        return {}

    def variation(self) -> None:
        return None

    def profile(self, leg: Leg) -> None:
        return None
