"""The kinds of quantity that arguments and design fields take."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Kind:
    """A kind of quantity, such as a length.

    `unit` is the unit of a bare number, and `scale` converts a bare number to SI. `us` is the unit shown in US
    reports, and `others` are offered in drop-down lists. A difference ignores the offset of °C or of a gauge pressure.
    """

    name: str
    unit: str
    us: str
    others: tuple[str, ...] = ()
    scale: float = 1.0
    is_difference: bool = False

    @property
    def choices(self) -> tuple[str, ...]:
        """The units that a drop-down list offers, with the unit of a bare number first."""
        return tuple(dict.fromkeys((self.unit, *self.others, self.us)))


NUMBER = Kind("a plain number", "", "")
WIRE_GAUGE = Kind("an American Wire Gauge", "", "")
TEMPERATURE = Kind("a temperature", "K", "°F", ("°C", "°R"))
TEMPERATURE_RISE = Kind("a temperature difference", "K", "°F", is_difference=True)
LENGTH = Kind("a length", "m", "in", ("cm", "mm", "µm", "ft", "mil"))
AREA = Kind("an area", "m²", "ft²", ("cm²", "mm²", "in²"))
LIQUID_VOLUME = Kind("a volume", "L", "gal", ("m³", "ft³"), scale=1e-3)
VOLUME = Kind("a volume", "m³", "ft³", ("L",))
PRESSURE = Kind("a pressure", "Pa", "psia", ("kPa", "MPa", "mbar", "bar", "barg", "torr", "atm", "psig"))
VACUUM = Kind("a pressure", "Pa", "torr", ("mPa", "mbar", "mtorr", "atm"))
POWER = Kind("a power", "W", "Btu/hr", ("mW", "µW", "kW"))
POWER_PER_LENGTH = Kind("a power per length", "W/m", "Btu/(hr·ft)", ("mW/m",))
FLUX = Kind("a heat flux", "W/m²", "Btu/(hr·ft²)", ("mW/m²",))
CONDUCTIVITY = Kind("a thermal conductivity", "W/(m·K)", "Btu/(hr·ft·°F)", ("mW/(m·K)", "µW/(m·K)"))
CONDUCTANCE = Kind("a heat transfer coefficient", "W/(m²·K)", "Btu/(hr·ft²·°F)")
THERMAL_CONDUCTANCE = Kind("a thermal conductance", "W/K", "Btu/(hr·°F)", ("mW/K", "µW/K"))
THERMAL_RESISTANCE = Kind("a thermal resistance", "K/W", "hr·°F/Btu", ("K/mW",))
LAYER_DENSITY = Kind("a layer density", "layers/cm", "layers/in", ("layers/mm", "layers/m"), scale=100.0)
MASS = Kind("a mass", "kg", "lb", ("g",))
MASS_PER_AREA = Kind("a mass per area", "kg/m²", "lb/ft²", ("g/m²",))
DENSITY = Kind("a density", "kg/m³", "lb/ft³", ("g/cm³",))
SPECIFIC_ENERGY = Kind("an energy per mass", "J/kg", "Btu/lb", ("kJ/kg",))
RESISTIVITY = Kind("an electrical resistivity", "Ω·m", "µΩ·in", ("µΩ·cm", "nΩ·m"))
CURRENT = Kind("a current", "A", "A", ("mA", "kA"))
DAYS = Kind("a time", "days", "days", ("hr", "years"), scale=86400.0)
HOURS = Kind("a time", "hr", "hr", ("s", "min", "days"), scale=3600.0)
LIQUID_FLOW = Kind("a volume flow", "L/day", "gal/day", ("L/hr",), scale=1e-3 / 86400)
GAS_FLOW = Kind("a flow of gas", "L/min", "ft³/hr", ("slpm", "Nm³/hr", "scfh", "m³/hr"), scale=1e-3 / 60)
MASS_FLOW = Kind("a mass flow", "kg/day", "lb/day", ("g/s",), scale=1 / 86400)
LOSS_RATE = Kind("a share per time", "%/day", "%/day", scale=1e-2 / 86400)
THROUGHPUT = Kind("a gas throughput", "Pa·m³/s", "torr·L/s", ("mbar·L/s",))
OUTGASSING = Kind("a gas throughput per area", "Pa·m³/(s·m²)", "torr·L/(s·cm²)", ("mbar·L/(s·cm²)",))
GAS_AMOUNT = Kind("an amount of gas", "Pa·m³", "torr·L", ("mbar·L",))
PRESSURE_DIFFERENCE = Kind("a pressure difference", "Pa", "psi", ("kPa", "mbar", "bar"), is_difference=True)
STRESS = Kind("a stress", "Pa", "ksi", ("MPa", "GPa", "N/mm²", "psi"), is_difference=True)
FORCE = Kind("a force", "N", "lbf", ("kN", "kgf"))
ACCELERATION = Kind("an acceleration", "g", "g", ("m/s²", "ft/s²"), scale=9.80665)
FREQUENCY = Kind("a frequency", "Hz", "Hz", ("kHz",))
AIR_CHANGES = Kind("a rate of air changes", "per hour", "per hour", ("1/hr", "1/min", "1/day"), scale=1 / 3600)
PERCENTAGE = Kind("a percentage", "%", "%", scale=1e-2)
