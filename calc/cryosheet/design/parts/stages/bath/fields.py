"""The fields of a bath, and which of them go together."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from cryosheet.core.constants import ATMOSPHERE
from cryosheet.core.numeric import Real
from cryosheet.design.parts.fields import Reference
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.stages.base import MaxHeat
from cryosheet.design.parts.stages.pressure_shell import PressureVessel
from cryosheet.inputs import quantities as q
from cryosheet.inputs.compositions import COMPOSITION
from cryosheet.inputs.pressures import AbsolutePressure
from cryosheet.inputs.specs import Choice, Number
from cryosheet.inputs.units import kinds
from cryosheet.properties.fluids import FLUIDS, Fluid
from cryosheet.properties.mixtures import Composition

_FLUID = Choice("Cryogen, such as LN2, LHe, LH2 or LOX; LNG if there is a composition", FLUIDS)
MinSealedTime = Annotated[Real, Number("Requirement: least time to vent once sealed", kinds.DAYS, above=True)]
MaxBoiloffMass = Annotated[Real, Number("Requirement: greatest boil-off by mass", kinds.MASS_FLOW, above=True)]


class BathFields(PressureVessel):
    """The inputs of a `Bath`, in the order in which a workbook lists them."""

    # The liquid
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

    # Its supply
    fed_by: Annotated[str | None, Reference("A bath of the same fluid that keeps this bath full")] = None
    supply: LiquidStage | None = None
    """The bath that `fed_by` names, as it was typed. Set by `resolve_references`."""

    # A shut vent, or a lost vacuum
    relief_pressure: q.ReliefPressure = None
    min_sealed_time: MinSealedTime = None
    dry_share: Annotated[
        Real,
        Number("Share of the heat that enters the vapour once sealed; by default that of necks and a dry wall", high=1),
    ] = None
    lost_vacuum_flux: Annotated[
        Real, Number("Heat flux through its wall once the vacuum is lost", kinds.FLUX, 1, 1e7)
    ] = None
    wall_area: Annotated[Real, q.area("Area that lost_vacuum_flux acts on, in place of that of its paths")] = None
    discharge_coefficient: Annotated[Real, Number("Of its relief device; we assume 0.62", low=0.01, high=1)] = 0.62
    back_pressure: Annotated[
        Real, AbsolutePressure("Absolute pressure after its relief device", kinds.PRESSURE, 0, 1e8)
    ] = float(ATMOSPHERE)

    # Requirements, refrigeration and filling
    max_heat: MaxHeat = None
    max_boiloff: Annotated[Real, Number("Requirement: greatest boil-off", kinds.LIQUID_FLOW, above=True)] = None
    max_boiloff_percent: Annotated[Real, Number("Requirement: greatest loss", kinds.LOSS_RATE, above=True)] = None
    max_boiloff_mass: MaxBoiloffMass = None
    min_hold_time: Annotated[Real, Number("Requirement: least time to empty", kinds.DAYS, above=True)] = None
    efficiency: q.Efficiency = None
    transfer_rate: Annotated[
        Real, Number("Liquid supplied while it is cooled down and filled", kinds.LIQUID_FLOW, above=True)
    ] = None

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

    @property
    def liquid_volume(self) -> Real:
        """The volume of liquid in m³, or None where it is not given."""
        return self.tank_volume * self.fill if self.volume is None and self.tank_volume is not None else self.volume

    @property
    def pressure_field(self) -> str:
        """The field that sets the pressure."""
        return "temperature" if self.is_set_by_temperature else "pressure"

    @property
    def room_needed(self) -> Real:
        return self.volume if self.tank_volume is None else self.tank_volume

    @property
    def is_set_by_temperature(self) -> bool:
        """Whether the pressure follows from a given temperature."""
        return self.given("temperature") and not self.given("pressure")

    @property
    def litres(self) -> tuple[Real, Real]:
        """The given volumes of the liquid and of the tank in litres, for a message."""
        return self.volume / kinds.LIQUID_VOLUME.scale, self.tank_volume / kinds.LIQUID_VOLUME.scale

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from self._liquid_faults()
        yield from self._relief_faults()
        yield from self._requirement_faults()

    def _liquid_faults(self) -> Iterator[Fault]:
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

    def _relief_faults(self) -> Iterator[Fault]:
        has_tank_volume = self.given("tank_volume")
        if self.given("relief_pressure"):
            if not has_tank_volume:
                yield from self.needs("with relief_pressure", "fill", "volume")
        else:
            if self.given("fill") and not has_tank_volume:
                yield from self.needs("with fill, unless tank_volume is given", "relief_pressure")
            elif self.given("min_sealed_time"):
                yield from self.needs("with min_sealed_time", "relief_pressure")
            yield from self.refuses("without relief_pressure", "dry_share", "discharge_coefficient", "back_pressure")
            if self.given("lost_vacuum_flux") and not has_tank_volume:
                yield from self.needs("with lost_vacuum_flux, for the time to empty", "volume")
        if not self.given("lost_vacuum_flux"):
            yield from self.refuses("without lost_vacuum_flux", "wall_area")

    def _requirement_faults(self) -> Iterator[Fault]:
        if self.given("tank_volume") or self.given("relief_pressure"):
            return
        if self.given("max_boiloff_percent"):
            yield from self.needs("with max_boiloff_percent", "volume")
        elif self.given("min_hold_time") and not self.given("fed_by"):
            yield from self.needs("with min_hold_time", "volume")
