"""Physical constants and exact unit factors."""


class Constant(float):
    """A number that a workbook shows in a labelled cell instead of burying it in formulas."""

    name: str
    unit: str
    meaning: str

    def __new__(cls, value: float, name: str = "", unit: str = "", meaning: str = "") -> "Constant":
        constant = super().__new__(cls, value)
        constant.name, constant.unit, constant.meaning = name, unit, meaning
        return constant


BALLARINO = "Ballarino, arXiv:1501.07166"
ENDLESS = "∞"
"""The text that is shown for an infinite time."""

GRAVITY = 9.80665  # m/s², standard
SIGMA = Constant(5.670374419e-8, "sigma", "W/(m²·K⁴)", "Stefan-Boltzmann constant (CODATA 2018)")
GAS_CONSTANT = Constant(8.314462618, "gas_constant", "J/(mol·K)", "Molar gas constant (CODATA 2018)")
LORENZ = Constant(2.45e-8, "lorenz_number", "W·Ω/K²", f"Lorenz number ({BALLARINO})")
ATMOSPHERE = Constant(101325.0, "atmosphere", "Pa", "Standard atmosphere")
TORR = Constant(101325 / 760, "pa_per_torr", "Pa/torr", "Pascals in a torr")
ICE_POINT = Constant(273.15, "ice_point", "K", "0 °C, the temperature of a standard litre of gas")
DAY = Constant(86400.0, "seconds_per_day", "s/day", "Seconds in a day")
HOUR = Constant(3600.0, "seconds_per_hour", "s/h", "Seconds in an hour")
MINUTE = Constant(60.0, "seconds_per_minute", "s/min", "Seconds in a minute")
LITRES_PER_M3 = Constant(1000.0, "litres_per_m3", "L/m³", "Litres in a cubic metre")
CM_PER_M = Constant(100.0, "cm_per_m", "cm/m", "Centimetres in a metre")
ROOM = Constant(300.0, "room_reference", "K", "Room temperature, where a gauge reads and a refrigerator rejects heat")
LIQUID_NITROGEN, OXYGEN_BOILS = 77.0, 90.2  # K, the normal boiling points
