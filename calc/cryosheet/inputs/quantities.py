"""Specs that several functions and design fields share, so that each has one range and one description."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, TypeVar

from cryosheet.core.constants import ATMOSPHERE, TORR
from cryosheet.core.numeric import Real
from cryosheet.inputs.number_or_table import NumberOrTable
from cryosheet.inputs.pressures import AbsolutePressure
from cryosheet.inputs.specs import Choice, Number, Points, Series, Spec
from cryosheet.inputs.units import kinds
from cryosheet.inputs.units.phrases import split_number, starts_with_number
from cryosheet.inputs.units.reader import is_of_kind, is_pint_quantity
from cryosheet.properties.blankets import BLANKETS, Blanket
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.fluids import FLUIDS, Fluid
from cryosheet.properties.gases import GASES, Gas
from cryosheet.properties.solids import MATERIALS, tabulated_solid
from cryosheet.properties.surfaces import SURFACES, tabulated_surface

AnySpec = TypeVar("AnySpec", bound=Spec)


def described(spec: AnySpec, text: str) -> AnySpec:
    """Return a copy of the spec with other help text."""
    return replace(spec, help=text)


def temperature(text: str) -> Number:
    return Number(text, kinds.TEMPERATURE, 0.002, 3000)


def length(text: str, unlikely: float | None = None) -> Number:
    return Number(text, kinds.LENGTH, 1e-9, 1e5, unlikely=unlikely)


def area(text: str, unlikely: float | None = None) -> Number:
    return Number(text, kinds.AREA, 1e-14, 1e7, unlikely=unlikely)


def share(text: str) -> Number:
    return Number(text, low=1e-6, high=1)


def count(text: str, low: int = 0, high: int = 1_000_000) -> Number:
    return Number(text, low=low, high=high, whole=True)


def power(text: str, above: bool = False) -> Number:
    return Number(text, kinds.POWER, high=1e9, above=above)


def conductivity(text: str) -> Number:
    return Number(text, kinds.CONDUCTIVITY, 1e-9, 1e5)


def emissivity_or_surface(text: str, table: bool = True) -> Choice:
    """Return the spec of an emissivity: a number, a surface's name, or with `table` a table against temperature."""
    if table:
        return NumberOrTable(text, SURFACES, share(text), EMISSIVITY_TABLE)
    return Choice(text, SURFACES, share(text))


def is_temperature(value: Any) -> bool:
    """Whether the value is text or a pint quantity with a unit of temperature."""
    unit = split_number(value)[1] if isinstance(value, str) and starts_with_number(value) else value
    return (isinstance(unit, str) or is_pint_quantity(unit)) and is_of_kind(unit, kinds.TEMPERATURE)


@dataclass(frozen=True)
class SaturationPressure(AbsolutePressure):
    """A bath's pressure. A function also takes a temperature with its unit, and uses the vapour pressure there."""

    def parse_in_context(self, value: Any, name: str, earlier: dict[str, Any]) -> Any:
        if "fluid" not in earlier or not is_temperature(value):
            return None
        return float(earlier["fluid"].pressure_at(temperature("").parse_at(value, name), name))


BATH_PRESSURE = SaturationPressure("Absolute pressure over the liquid", kinds.PRESSURE, 1e-3, 1e8)
MOST_LAYERS = 10_000
WHOLE_LAYERS = count("Number of reflecting layers", high=MOST_LAYERS)
LAYER_DENSITY = Number("Layer density", kinds.LAYER_DENSITY, 1, 200)
VACUUM_PRESSURE = Number("Residual gas pressure", kinds.VACUUM, high=1e6)
ONE_ATM = float(ATMOSPHERE)
ASSUMED_HALF_PRESSURE = 0.5 * TORR  # our assumption: it puts the knees of k(p) near 1e-3 and 15 torr
K_TABLE = Points("", temperature("temperature"), conductivity("conductivity"), tabulated_solid)
EMISSIVITY_TABLE = Points("", temperature("temperature"), share("emissivity"), tabulated_surface)

# Temperatures
THot = Annotated[Real, temperature("Temperature of the warm side")]
TCold = Annotated[Real, temperature("Temperature of the cold side")]
Temperature = Annotated[Real, temperature("Temperature")]
TAmbient = Annotated[Real, temperature("Temperature at which the refrigerator rejects heat")]

# Multilayer insulation
Layers = Annotated[Real, Number("Number of reflecting layers", low=1, high=MOST_LAYERS)]
LayerDensity = Annotated[Real, LAYER_DENSITY]
SolidConductance = Annotated[Real, Number("Conductance of one spacer", kinds.CONDUCTANCE, high=1e3)]
SpacerFraction = Annotated[Real, Number("Solid fraction of the spacer; 0 for none", high=1)]
SpacerMass = Annotated[Real, Number("Mass of one spacer", kinds.MASS_PER_AREA, high=10)]
FoilDensity = Annotated[Real, Number("Density of the foil", kinds.DENSITY, 100, 25_000)]
FoilThickness = Annotated[Real, Number("Thickness of one foil", kinds.LENGTH, 1e-9, 1e-2, unlikely=2e-3)]
SeamLength = Annotated[Real, Number("Total length of seams", kinds.LENGTH, high=1e6)]
SeamHeat = Annotated[
    Real, Number("Extra heat along a seam, from a test of like seams", kinds.POWER_PER_LENGTH, high=1e3)
]
Penetrations = Annotated[Real, count("Number of penetrations")]
PenetrationHeat = Annotated[Real, power("Extra heat at each penetration")]
BlanketName = Annotated[
    Blanket, Choice("Blanket, such as Mylar with polyester net, dam-glass, dam-silk or lhc", BLANKETS)
]
ZoneLayers = Annotated[Any, Series("Layers in each zone, cold to hot", WHOLE_LAYERS)]
ZoneDensities = Annotated[Any, Series("Layer density of each zone, cold to hot", LAYER_DENSITY)]
AnyFoil = Annotated[Any, emissivity_or_surface("Emissivity, a surface's name, or a table of K and emissivity")]

# Residual gas and radiation
HalfPressure = Annotated[
    Real, Number("Pressure at which k is halfway to its gas-filled value", kinds.VACUUM, 1e-6, 1e6)
]
VacuumPressure = Annotated[Real, VACUUM_PRESSURE]
GasName = Annotated[Gas, Choice("Residual gas, such as N2, air, He or H2", GASES)]
AHot = Annotated[Real, share("Accommodation on the warm wall, in place of the tabulated value")]
ACold = Annotated[Real, share("Accommodation on the cold wall, in place of the tabulated value")]
Shields = Annotated[Real, count("Number of floating shields", high=MOST_LAYERS)]
AreaCold = Annotated[Real, area("Area of the cold surface")]
AreaHot = Annotated[Real, area("Area of the warm surface")]
Film = Annotated[Real, Number("Heat transfer coefficient of the outside film", kinds.CONDUCTANCE, 1e-3, 1e6)]

# Supports and leads
Material = Annotated[
    SolidProperty, Choice("Material such as ss304, or a table of K and W/(m·K)", MATERIALS, None, K_TABLE)
]
Section = Annotated[Real, area("Area of the cross-section", unlikely=5)]
SupportLength = Annotated[Real, length("Length from the warm end to the cold", unlikely=30)]
OuterDiameter = Annotated[Real, length("Outer diameter")]
Wall = Annotated[Real, length("Wall thickness")]
WireGauge = Annotated[Real, Number("American Wire Gauge", kinds.WIRE_GAUGE, high=56, whole=True)]
Count = Annotated[Real, count("How many, side by side", low=1)]
Current = Annotated[Real, Number("Current in each lead", kinds.CURRENT, high=1e6)]

# Baths, tanks and refrigerators
PositiveBathHeat = Annotated[Real, power("Net heat into the bath", above=True)]
FluidName = Annotated[Fluid, Choice("Cryogen, such as LN2, LHe, LH2 or LOX", FLUIDS)]
BathPressure = Annotated[Real, BATH_PRESSURE]
LatentHeat = Annotated[Real, Number("Latent heat, in place of the tabulated value", kinds.SPECIFIC_ENERGY, 1e3, 5e6)]
LiquidDensity = Annotated[Real, Number("Liquid density, in place of the tabulated value", kinds.DENSITY, 20, 5000)]
LiquidVolume = Annotated[Real, Number("Volume of liquid", kinds.LIQUID_VOLUME, 1e-6, 1e9)]
Fill = Annotated[Real, Number("Share of the tank that the liquid fills, 0 to 1", low=0.001, high=1)]
ReliefPressure = Annotated[Real, AbsolutePressure("Absolute pressure at which the tank vents", kinds.PRESSURE, 1, 1e8)]
Effectiveness = Annotated[Real, Number("How nearly the vapour reaches the wall's temperature, 0 to 1", high=1)]
Efficiency = Annotated[Real, share("Refrigerator's share of Carnot efficiency, in place of the surveyed value")]

# Sealed vacuum spaces
VacuumVolume = Annotated[Real, Number("Free volume of the vacuum space", kinds.VOLUME, 1e-9, 1e6)]
PressureLimit = Annotated[Real, Number("Pressure at which the vacuum counts as spoilt", kinds.VACUUM, 1e-12, 1e6)]
LeakRate = Annotated[Real, Number("Leak rate", kinds.THROUGHPUT, high=1e3)]
Outgassing = Annotated[Real, Number("Outgassing rate of the surfaces", kinds.OUTGASSING, high=1)]
OutgassingArea = Annotated[Real, area("Area that outgasses, both faces of every foil included")]
GetterCapacity = Annotated[Real, Number("Gas that the getter can take up", kinds.GAS_AMOUNT, high=1e9)]


RoomVolume = Annotated[Real, Number("Free volume of the room", kinds.VOLUME, 0.01, 1e7)]
AirChanges = Annotated[Real, Number("Changes of the room's air", kinds.AIR_CHANGES, high=1000)]


def oxygen_limit(text: str) -> Number:
    """Return the spec of an oxygen level in per cent. Its least value is 1, so that 0.195 is refused."""
    return Number(text, kinds.PERCENTAGE, 1, 20.99)
