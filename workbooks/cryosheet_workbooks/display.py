"""Showing SI results in SI or US units, with a prefix in place of an exponent."""

from dataclasses import dataclass, replace

from cryosheet.core.constants import ENDLESS, Constant
from cryosheet.core.numeric import Real
from cryosheet.inputs.units import kinds, read_unit
from cryosheet_workbooks.sheets.styles import NOISE

_KINDS = (kinds.TEMPERATURE, kinds.POWER, kinds.LIQUID_FLOW, kinds.MASS_FLOW, kinds.GAS_FLOW, kinds.LENGTH)
_BY_UNIT = {kind.unit: kind for kind in (*_KINDS, kinds.MASS, kinds.FORCE, kinds.VACUUM)}
# Each multiple of a unit, with the size below which it is used.
_MULTIPLES = {
    "W": {"pW": 1e-9, "nW": 1e-6, "µW": 1e-3, "mW": 0.1, "W": 1e4, "kW": 1e7, "MW": float("inf")},
    "K": {"µK": 1e-3, "mK": 1.0},
    "J": {"J": 1e4, "kJ": 1e7, "MJ": 1e10, "GJ": float("inf")},
    "m": {"µm": 1e-4, "mm": 1.0},
    "Pa": {"mPa": 0.1, "Pa": 1e3, "kPa": 1e7, "MPa": float("inf")},
}
_PREFIXES = {"p": 1e-12, "n": 1e-9, "µ": 1e-6, "m": 1e-3, "k": 1e3, "M": 1e6, "G": 1e9}
# US units have no prefixes, so US reports also use these below the sizes at which their own units need an exponent.
_TOO_SMALL_FOR_US_UNITS = {"W": 1e-3, "K": 1.0}


@dataclass(frozen=True)
class Display:
    """Converts SI results to the units that a report shows.

    `multiples` pairs an SI unit with the prefixed unit that replaces it. `pressures` sets the US unit of a pressure.
    """

    us_units: bool
    multiples: tuple[tuple[str, str], ...] = ()
    pressures: kinds.Kind = kinds.VACUUM

    def for_size(self, size: float, unit: str) -> "Display":
        """Return a display that shows this unit with the prefix that suits a value of this size.

        >>> [Display(False).for_size(size, "W").unit("W") for size in (0.25, 0.05158, 1.4e-8, 0, 2e4)]
        ['W', 'mW', 'nW', 'W', 'kW']
        """
        multiples = [pair for pair in self.multiples if pair[0] != unit]
        largest = _TOO_SMALL_FOR_US_UNITS.get(unit, 0.0) if self.us_units and unit in _BY_UNIT else float("inf")
        for multiple, below in _MULTIPLES.get(unit, {}).items():
            if NOISE < abs(size) < min(below, largest):
                multiples.append((unit, multiple))
                break
        return replace(self, multiples=tuple(multiples))

    def for_heat(self, size: float) -> "Display":
        return self.for_size(size, "W")

    def for_tanks(self) -> "Display":
        """Return a display that shows a pressure in the unit of a tank's pressure, and not in that of a vacuum.

        >>> Display(True).for_tanks().text(101325, "Pa")
        '14.70 psia'
        """
        return replace(self, pressures=kinds.PRESSURE)

    def for_result(self, key: str, size: float, unit: str) -> "Display":
        """Return the display for the result with this key. A part's pressure is a fluid's, and never a vacuum."""
        pressures = kinds.PRESSURE_DIFFERENCE if "drop" in key else kinds.PRESSURE
        return replace(self, pressures=pressures).for_size(size, unit)

    def heat(self, watts: float) -> str:
        """Write a heat with its unit."""
        return self.text(watts, "W")

    def unit(self, unit: str) -> str:
        """Return the unit that is shown for this SI unit."""
        return dict(self.multiples).get(unit) or (self._kind(unit).us if self.us_units and unit in _BY_UNIT else unit)

    def value(self, value: Real, unit: str) -> Real:
        """Convert a number or a cell from `unit` to the unit that is shown."""
        shown = self.unit(unit)
        if shown == unit:
            return value
        name = f"{shown} per {unit}".replace("µ", "micro").replace("M", "mega")  # names ignore case
        name_unit_and_meaning = name, f"{shown} per {unit}", f"{unit} to {shown}"
        if unit in dict(self.multiples):
            return value * Constant(1 / _PREFIXES[shown[0]], *name_unit_and_meaning)
        kind = self._kind(unit)
        reading = read_unit(shown, kind)
        factor = Constant(kind.scale / reading.factor, *name_unit_and_meaning)
        if not reading.offset:
            return value * factor
        return value * factor - Constant(reading.offset / reading.factor, "zero fahrenheit", "°R", "0 °F")

    def titled(self, label: str, unit: str) -> str:
        """Return a heading such as "Heat (mW)", for a quantity in this SI unit."""
        return f"{label} ({self.unit(unit)})" if unit else label

    def text(self, value: float, unit: str) -> str:
        """Write a value with its unit, and with a prefix that suits the value unless a prefix has been chosen.

        >>> Display(False).text(0.0001601, "W"), Display(False).text(0.01899, "K")
        ('160.1 µW', '18.99 mK')
        """
        display = self if unit in dict(self.multiples) else self.for_size(value, unit)
        return f"{figures(display.value(value, unit))} {display.unit(unit)}".strip()

    def _kind(self, unit: str) -> kinds.Kind:
        return self.pressures if unit == "Pa" else _BY_UNIT[unit]


def figures(value: float) -> str:
    """Write a number with four significant figures, rounded as a spreadsheet would show it.

    >>> figures(293.15)
    '293.2'
    >>> figures(1.0790), figures(12345.6), figures(float("inf")), figures(3.644e-36)
    ('1.079', '12346', '∞', '0.000')
    """
    if value == float("inf"):
        return ENDLESS
    # A spreadsheet rounds 293.15 up, though the nearest float is just below it.
    value = 0.0 if abs(value) < NOISE else value * (1 + 1e-14)
    return f"{value:.0f}" if 1000 <= abs(value) < 1e7 else f"{value + 0.0:#.4g}".rstrip(".")
