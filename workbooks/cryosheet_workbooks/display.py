"""Showing SI results in SI or US units."""

from dataclasses import dataclass, replace

from cryosheet.core.constants import ENDLESS, Constant
from cryosheet.core.numeric import Real
from cryosheet.inputs.units import kinds, read_unit
from cryosheet_workbooks.sheets.styles import NOISE

_KINDS = (kinds.TEMPERATURE, kinds.POWER, kinds.LIQUID_FLOW, kinds.MASS_FLOW, kinds.GAS_FLOW, kinds.LENGTH)
_BY_UNIT = {kind.unit: kind for kind in (*_KINDS, kinds.MASS, kinds.VACUUM)}
_SMALL_WATTS = (("nW", 1e-6), ("µW", 1e-3), ("mW", 0.1))


@dataclass(frozen=True)
class Display:
    us_units: bool
    watts: str = "W"
    pressures: kinds.Kind = kinds.VACUUM

    def for_heat(self, size: float) -> "Display":
        """The same, with heats in the multiple of a watt that suits one of this size.

        >>> [Display(False).for_heat(size).text(size, "W") for size in (0.25, 0.05158, 1.4e-8, 0)]
        ['0.2500 W', '51.58 mW', '14.00 nW', '0.000 W']
        """
        return replace(self, watts=next((unit for unit, below in _SMALL_WATTS if NOISE < abs(size) < below), "W"))

    def for_tanks(self) -> "Display":
        """The same, with pressures as a tank's are given.

        >>> Display(True).for_tanks().text(101325, "Pa")
        '14.70 psia'
        """
        return replace(self, pressures=kinds.PRESSURE)

    def heat(self, watts: float) -> str:
        return self.for_heat(watts).text(watts, "W")

    def unit(self, unit: str) -> str:
        if unit == "W" and not self.us_units:
            return self.watts
        return self._kind(unit).us if self.us_units and unit in _BY_UNIT else unit

    def value(self, value: Real, unit: str) -> Real:
        """A number or cell that is in `unit`, in the unit shown."""
        shown = self.unit(unit)
        if shown == unit:
            return value
        kind = self._kind(unit)
        reading = read_unit(shown, kind)
        factor = Constant(
            kind.scale / reading.factor, f"{shown} per {unit}", f"{shown} per {unit}", f"{unit} to {shown}"
        )
        if not reading.offset:
            return value * factor
        return value * factor - Constant(reading.offset / reading.factor, "zero fahrenheit", "°R", "0 °F")

    def titled(self, label: str, unit: str) -> str:
        return f"{label} ({self.unit(unit)})" if unit else label

    def text(self, value: float, unit: str) -> str:
        return f"{figures(self.value(value, unit))} {self.unit(unit)}".strip()

    def _kind(self, unit: str) -> kinds.Kind:
        return self.pressures if unit == "Pa" else _BY_UNIT[unit]


def figures(value: float) -> str:
    """Four significant figures.

    >>> figures(1.0790), figures(12345.6), figures(float("inf")), figures(3.644e-36)
    ('1.079', '12346', '∞', '0.000')
    """
    if value == float("inf"):
        return ENDLESS
    value = 0.0 if abs(value) < NOISE else value
    return f"{value:.0f}" if 1000 <= abs(value) < 1e7 else f"{value + 0.0:#.4g}".rstrip(".")
