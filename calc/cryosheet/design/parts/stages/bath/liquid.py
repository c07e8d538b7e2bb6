"""The liquid in a bath: its state, from a pressure, a temperature or a composition, and how much there is."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Annotated, Any, Self

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ATMOSPHERE, GAS_CONSTANT, ICE_POINT
from cryosheet.core.numeric import Real, clip, mean, where
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.liquid_role import SaturatedLiquid
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.stages.base import Stage
from cryosheet.inputs import quantities as q
from cryosheet.inputs.compositions import COMPOSITION
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import boiloff
from cryosheet.properties.fluids import FLUIDS, Fluid
from cryosheet.properties.mixtures import Composition
from cryosheet.validity import mixtures

_AGREES_WITHIN = 0.015  # of the boiling point (our assumption)
_ROUNDED_DOWN = 0.94  # a textbook that gives its own latent heat may call helium at 1 atm 4 K
_BUBBLE_POINTS = 9
_FLUID = Choice("Cryogen, such as LN2, LHe, LH2 or LOX; LNG if there is a composition", FLUIDS)
_OFF_BOILING = Caution(
    "temperature-override",
    "The given {:.4g} K disagrees with the pressure, {:.5g} Pa, at which the liquid boils at {:.4g} K. The paths see "
    "the given temperature, but the liquid's properties and any sealed time are those of the pressure.",
    "Give only one of temperature and pressure, and the other follows.",
    level=Level.LIKELY_FAULT,
)
_OFF_TABLE = Caution(
    "temperature-override",
    "{} is not liquid at the given {:.4g} K, so each property that is not given is taken at {:.4g} K, where its table "
    "ends.",
    "Check the fluid and the temperature.",
    level=Level.LIKELY_FAULT,
)
_OVERFULL = Caution(
    "liquid-exceeds-vessel",
    "{:.4g} L of liquid do not fit in a tank of {:.4g} L.",
    "Give less liquid, or give fill in place of volume.",
    level=Level.LIKELY_FAULT,
)


class BathLiquid(Stage):
    """The fields and checks of a bath that describe its liquid."""

    fluid: Annotated[Fluid, _FLUID] = None  # type: ignore[assignment]
    pressure: q.BathPressure = float(ATMOSPHERE)
    volume: q.LiquidVolume = None
    temperature: Annotated[Real, q.temperature("Temperature of the liquid, in place of its pressure")] = None
    latent_heat: q.LatentHeat = None
    density: q.LiquidDensity = None
    fill: q.Fill = None
    tank_volume: Annotated[
        Real, Number("Volume of the tank, which with fill gives the liquid", kinds.LIQUID_VOLUME, 1e-6, 1e9)
    ] = None
    composition: Annotated[Composition | None, COMPOSITION] = None

    def __init__(self, **values: Any) -> None:
        if "fluid" not in values:
            values = {"fluid": FLUIDS["LNG"], **values}
        super().__init__(**values)

    @classmethod
    def claims(cls, fields: Mapping[str, Any]) -> bool:
        return "fluid" in fields or "composition" in fields

    @property
    def shown_fields(self) -> tuple[str, ...]:  # type: ignore[override]
        return () if self.given("temperature") else ("pressure",)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        sizes = [field for field in ("volume", "tank_volume", "fill") if self.given(field)]
        if len(sizes) == 3:
            yield from self.refuses("beside tank_volume and fill, which give the liquid", "volume")
        elif sizes == ["tank_volume"]:
            yield from self.needs("with tank_volume", "fill")
        if self.given("composition"):
            yield from self.refuses("beside composition, whose boiling point follows from the pressure", "temperature")
            if self.fluid.table != "methane":
                remedy = 'Give fluid = "LNG", or remove it.'
                yield "composition", f"is for LNG, but the fluid is {self.fluid.name}. {remedy}"

    def resolve_references(self, design: DesignView) -> Self:
        """Drop the caution that LNG is taken as methane, where the user has described the real liquid."""
        is_described = self.given("composition") or (self.given("latent_heat") and self.given("density"))
        return self.changed(fluid=_without_caution(self.fluid)) if self.fluid.caution and is_described else self

    def check_values(self) -> None:
        if self._is_set_by_temperature and self.latent_heat is None:
            self.fluid.check_temperature(self.temperature)
        pressure = self._pressure()
        self.fluid.check_pressure(pressure, self.pressure_field)
        if self.composition is not None:
            mixtures.advise_on_composition(self.composition)
            _mixture_properties(self.composition, pressure)
        if self.density is not None:
            vapour = self.fluid.vapour_density(pressure)
            require(self.density > vapour, "density: {:g} kg/m³ is no more than that of the vapour.", self.density)
        if self.volume is not None and self.tank_volume is not None:
            warn_if(self.volume > self.tank_volume, _OVERFULL, *self._litres)

    @property
    def liquid_volume(self) -> Real:
        """The volume of liquid in m³, or None where it is not given."""
        return self.tank_volume * self.fill if self.volume is None and self.tank_volume is not None else self.volume

    @property
    def pressure_field(self) -> str:
        """The field that sets the pressure."""
        return "temperature" if self._is_set_by_temperature else "pressure"

    @property
    def room_needed(self) -> Real:
        return self.volume if self.tank_volume is None else self.tank_volume

    @cached_property
    def saturation(self) -> SaturatedLiquid:
        return self.saturation_steps(SILENT)

    def rough_temperatures(self) -> dict[str, float]:
        return {self.name: mean(self.saturation.temperature)}

    def saturation_steps(self, ledger: Ledger) -> SaturatedLiquid:
        """Return the liquid's properties, with a step in the ledger for each one that is looked up."""
        fluid, pressure = self.fluid, self._pressure()
        if self._is_set_by_temperature:
            pressure = ledger.step("Pressure", pressure, "Pa", f"saturated {fluid.name}", fluid.source)

        def looked_up(label: str, given: Real, curve: Callable[[Real], Real], unit: str) -> Real:
            if given is not None:
                return given
            if self.composition is None:
                return ledger.step(label, curve(pressure), unit, f"saturated {fluid.name}", fluid.source)
            return of_mixture(self.composition, label, unit)

        def of_mixture(composition: Composition, label: str, unit: str) -> Real:
            value = _mixture_properties(composition, pressure)[label]
            return ledger.solved(label, lambda: value, unit, "the composition, at its bubble point", "CoolProp")

        temperature = looked_up("Boiling point", self.temperature, fluid.boiling_point, "K")
        latent_heat = looked_up("Latent heat", self.latent_heat, fluid.latent_heat, "J/kg")
        density = looked_up("Liquid density", self.density, fluid.liquid_density, "kg/m³")
        vapour = looked_up("Vapour density", None, fluid.vapour_density, "kg/m³")
        standard = fluid.standard_density
        if self.composition is not None:
            standard = of_mixture(self.composition, "Standard gas density", "kg/m³")
        share = self.vented_share_steps(pressure, latent_heat, density, vapour, ledger)
        return SaturatedLiquid(temperature, latent_heat, density, share, pressure, vapour, standard)

    def vented_share_steps(
        self, pressure: Real, latent_heat: Real, density: Real, vapour_density: Real, ledger: Ledger
    ) -> Real:
        """Return the kg of gas that leave for each kg that evaporates. The rest takes the place of the liquid."""
        return ledger.step("Vented share", boiloff.vented_share(vapour_density, density), "", "1 − ρ_vapour/ρ_liquid")

    def review(self, balance: Balance) -> None:
        if self.temperature is not None:
            pressure = self.saturation.pressure
            boiling = self.fluid.boiling_point(pressure)
            lowest = 1 - _AGREES_WITHIN if self.latent_heat is None else _ROUNDED_DOWN
            disagrees = (self.temperature < lowest * boiling) | (self.temperature > (1 + _AGREES_WITHIN) * boiling)
            if self._is_set_by_temperature:
                warn_if(disagrees, _OFF_TABLE, self.fluid.name, self.temperature, boiling)
            else:
                warn_if(disagrees, _OFF_BOILING, self.temperature, pressure, boiling)

    def outline(self) -> Outline:
        return Outline(f"liquid {self.fluid.name}", liquid_volume=self.liquid_volume, fill=self.fill)

    def assumptions(self) -> Iterator[str]:
        if self.composition is not None:
            yield (
                "A mixture keeps its given composition, so its boil-off is that of the first day. Its latent heat "
                "includes the warming of the liquid as its lightest part leaves. LNG_AGEING follows it in time."
            )
        yield from super().assumptions()

    @property
    def _is_set_by_temperature(self) -> bool:
        return self.given("temperature") and not self.given("pressure")

    @property
    def _litres(self) -> tuple[Real, Real]:
        """The given volumes of the liquid and of the tank in litres, for a message."""
        return self.volume / kinds.LIQUID_VOLUME.scale, self.tank_volume / kinds.LIQUID_VOLUME.scale

    def _pressure(self) -> Real:
        """Return the pressure in Pa, as given or from the given temperature."""
        if not self._is_set_by_temperature:
            return self.pressure
        fluid, temperature = self.fluid, self.temperature
        pressure = fluid.saturation_pressure(clip(temperature, fluid.t_min, fluid.t_named))
        if self.latent_heat is None or fluid.p_named < ATMOSPHERE:
            return pressure
        is_rounded = (temperature >= _ROUNDED_DOWN * fluid.normal_boiling_point) & (pressure < ATMOSPHERE)
        return where(is_rounded, float(ATMOSPHERE), pressure)


@cache
def _without_caution(fluid: Fluid) -> Fluid:
    return replace(fluid, caution=None)


def _mixture_properties(composition: Composition, pressure: Real) -> dict[str, Real]:
    """Return a mixture's properties by their labels. A cell is taken at its present value.

    A bubble point takes milliseconds, so samples of the pressure share a polynomial through a few bubble points.
    """

    def at(pascals: float) -> list[float]:
        state, latent_heat = mixtures.boiling_mixture(composition, float(pascals))
        standard = ATMOSPHERE * state.vapour.molar_mass / (GAS_CONSTANT * ICE_POINT)
        return [state.temperature, latent_heat, state.liquid.density, state.vapour.density, float(standard)]

    pressure = getattr(pressure, "value", pressure)
    mixtures.check_pressure(pressure)
    if np.ndim(pressure) == 0 or np.ptp(pressure) < 1e-6:
        values: Any = at(np.max(pressure))
    else:
        nodes = np.geomspace(pressure.min(), pressure.max(), _BUBBLE_POINTS)
        columns = np.transpose([at(node) for node in nodes])
        fits = (np.polynomial.Chebyshev.fit(np.log(nodes), np.log(y), _BUBBLE_POINTS - 1) for y in columns)
        values = [np.exp(fit(np.log(pressure))) for fit in fits]
    labels = ("Boiling point", "Latent heat", "Liquid density", "Vapour density", "Standard gas density")
    return dict(zip(labels, values, strict=True))
