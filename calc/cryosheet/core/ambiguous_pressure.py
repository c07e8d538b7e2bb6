"""Warnings about a pressure that may be misread, because it has no unit or may be a gauge reading."""

from cryosheet.core.cautions import Caution, Level, warn
from cryosheet.core.constants import ATMOSPHERE


class AmbiguousPressure(float):
    """An absolute pressure in Pa, with the `number` and `unit` that were typed. `unit` is empty for a bare number."""

    unit = ""
    number = 0.0

    def caution(self, name: str) -> Caution:
        """Return the question to put to the user about the argument or field of this name."""
        number, unit = self.number or float(self), self.unit
        if unit:
            return Caution(
                "gauge-or-absolute",
                f"The {name} of {number:g} {unit} is taken as absolute, which is {self / ATMOSPHERE:.2g} atm. "
                "Is it a gauge pressure?",
                f'If so write "{number:g} {unit} gauge". If not, write "{number:g} {unit} abs".',
                level=Level.LIKELY_FAULT,
            )
        likely_unit = "bar" if number < 10 else "kPa" if 90 < number < 500 else "mbar"
        return Caution(
            "bare-pressure",
            f"A pressure with no unit is in pascals, so {name} is taken as {number:g} Pa, which is nearly a vacuum.",
            f'Add its unit, as in "{number:g} {likely_unit}", or write "{number:g} Pa" if that is meant.',
            level=Level.LIKELY_FAULT,
        )


def warn_if_ambiguous(pressure: object, name: str, may_be_gauge: bool = True) -> None:
    """Warn about a bare pressure, and also about a possible gauge pressure if `may_be_gauge`."""
    if isinstance(pressure, AmbiguousPressure) and (may_be_gauge or not pressure.unit):
        warn(pressure.caution(name))


def ambiguity_hint(pressure: object, name: str) -> str:
    """Return the warning about an ambiguous pressure, to append to an error message. It is "" for any other value."""
    return f" {pressure.caution(name)}" if isinstance(pressure, AmbiguousPressure) else ""
