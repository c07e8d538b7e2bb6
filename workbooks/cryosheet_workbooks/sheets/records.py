"""Property records whose coefficients are labelled cells, so that formulas bury no constants."""

from dataclasses import replace
from typing import Any

from cryosheet.core.constants import Constant
from cryosheet.properties.blankets import Blanket
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.gases import Gas
from cryosheet_workbooks.sheets.book import Book

# The meaning and the unit of each field that gets a cell.
_BLANKET = {
    "c_radiation": ("radiation coefficient Cr", ""),
    "radiation_exponent": ("temperature exponent of radiation", ""),
    "c_solid": ("solid coefficient Cs", ""),
    "c_dacron": ("solid coefficient Cs, on Dacron's k", ""),
    "density_exponent": ("density exponent b", ""),
}
_EMISSIVITY = {"emissivity": ("emissivity, where none is given", "")}
_FLUID = {"standard_density": ("density of the gas at 0 °C and 1 atm", "kg/m³")}
_GAS = {
    "molar_mass": ("molar mass", "kg/mol"),
    "gamma": ("ratio of specific heats γ", ""),
    "accommodation_20": ("accommodation at 20 K", ""),
    "accommodation_78": ("accommodation at 78 K", ""),
    "accommodation_300": ("accommodation at 300 K", ""),
}
_LOCKHEED = {"lockheed_cg": ("Lockheed gas coefficient Cg", ""), "lockheed_exponent": ("Lockheed gas exponent m", "")}


def with_named_coefficients(book: Book, record: Any) -> Any:
    """Copy a blanket, gas or fluid with named cells for its coefficients. Any other record is returned unchanged."""

    def cells(fields: dict[str, tuple[str, str]], source: str) -> dict[str, Any]:
        return {
            field: book.constant(Constant(value, f"{record.name} {field}", unit, f"{record.name}: {meaning}"), source)
            for field, (meaning, unit) in fields.items()
            if (value := getattr(record, field))
        }

    if type(record) is Blanket:
        return replace(record, **cells(_BLANKET | _EMISSIVITY if record.uses_emissivity else _BLANKET, record.source))
    if type(record) is Gas:
        named = cells(_GAS, record.source)
        if record.lockheed_cg:
            named |= cells(_LOCKHEED, record.lockheed_source or record.source)
        return replace(record, **named)
    return replace(record, **cells(_FLUID, record.source)) if type(record) is Fluid else record
