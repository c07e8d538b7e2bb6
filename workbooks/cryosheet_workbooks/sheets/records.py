"""Property records whose coefficients are labelled cells, so that formulas bury no constants."""

from cryosheet.properties.blankets import Blanket
from cryosheet.properties.gases import Gas
from cryosheet_workbooks.sheets.book import Book

_BLANKET = {
    "c_radiation": ("radiation coefficient Cr", ""),
    "radiation_exponent": ("temperature exponent of radiation", ""),
    "c_solid": ("solid coefficient Cs", ""),
    "c_dacron": ("solid coefficient Cs, on Dacron's k", ""),
    "density_exponent": ("density exponent b", ""),
}
_GAS = {
    "molar_mass": ("molar mass", "kg/mol"),
    "gamma": ("ratio of specific heats γ", ""),
    "accommodation_20": ("accommodation at 20 K", ""),
    "accommodation_78": ("accommodation at 78 K", ""),
    "accommodation_300": ("accommodation at 300 K", ""),
}
_LOCKHEED = {"lockheed_cg": ("Lockheed gas coefficient Cg", ""), "lockheed_exponent": ("Lockheed gas exponent m", "")}


def named_blanket(book: Book, blanket: Blanket) -> Blanket:
    emissivity = {"emissivity": ("emissivity, where none is given", "")} if blanket.uses_emissivity else {}
    return book.with_named_figures(blanket, _BLANKET | emissivity)


def named_gas(book: Book, gas: Gas) -> Gas:
    named = book.with_named_figures(gas, _GAS)
    return book.with_named_figures(named, _LOCKHEED, gas.lockheed_source) if gas.lockheed_cg else named
