"""CRYO_: units, checks and lists."""

from typing import Annotated, Any

from cryosheet.core.cautions import collecting
from cryosheet.core.names import Named, Registry, keyword_registry
from cryosheet.errors import InputError
from cryosheet.functions.catalog import CATALOG, find_function, worksheet
from cryosheet.functions.fluids import PROPERTIES
from cryosheet.functions.what_if import FunctionName, PassedOn, without_trailing_blanks
from cryosheet.inputs.specs import Choice, Number, Scalar, Text
from cryosheet.inputs.units import convert
from cryosheet.inputs.units.reader import is_pint_quantity
from cryosheet.properties.blankets import BLANKETS
from cryosheet.properties.coax import COAX_SIZES
from cryosheet.properties.coolers import COOLERS
from cryosheet.properties.fluids import FLUIDS
from cryosheet.properties.gases import GASES
from cryosheet.properties.insulations import INSULATIONS
from cryosheet.properties.joints import JOINTS
from cryosheet.properties.pipes import PIPES
from cryosheet.properties.solids import EXPANSIONS, MATERIALS, SPECIFIC_HEATS
from cryosheet.properties.strengths import STRUCTURAL_MATERIALS
from cryosheet.properties.surfaces import SURFACES
from cryosheet.version import __version__

LISTS: dict[str, Registry[Any]] = {
    "fluids": FLUIDS,
    "gases": GASES,
    "materials": MATERIALS,
    "insulations": INSULATIONS,
    "blankets": BLANKETS,
    "surfaces": SURFACES,
    "specific heats": SPECIFIC_HEATS,
    "expansions": EXPANSIONS,
    "fluid properties": PROPERTIES,
    "coolers": COOLERS,
    "coax sizes": COAX_SIZES,
    "joints": JOINTS,
    "pipes": PIPES,
    "strengths": STRUCTURAL_MATERIALS,
}
_LIST_NAMES = ("functions", "results", *LISTS)
_ANY_NUMBER = Number("", low=-1e300, high=1e300)


@worksheet("", "NIST SP 811", ("-196 C", "K"), 77.15, closed_form=False)
def cryo_convert(
    value: Annotated[Any, Scalar('A number, or text with a unit such as "1e-5 torr"')],
    to_unit: Annotated[str, Text("Unit wanted")],
    from_unit: Annotated[str, Text("Unit of a bare number, if it is not SI")] = "",
) -> float:
    """A quantity in another unit."""
    try:
        if not (isinstance(value, str) or is_pint_quantity(value)):
            value = _ANY_NUMBER.parse(value)
        return convert(value, to_unit, from_unit, volumes_may_be_gas=True)
    except InputError as error:
        raise error.at("value") from None


@worksheet("", "", ("MLI_KA", 294, 77, 24, 0.05, 0.0851), "OK", closed_form=False)
def cryo_check(function_name: FunctionName, *values: PassedOn) -> str:
    """The error or the warnings that a call gives, in words; or OK."""
    with collecting() as cautions:
        try:
            find_function(function_name)(*without_trailing_blanks(values))
        except InputError as error:
            return f"Error: {error}"
    return " ".join(f"Warning: {caution}" for caution in cautions) or "OK"


@worksheet("", "", ("blankets",), "dam-silk", at=(1, 0), shape="table", closed_form=False)
def cryo_list(
    what: Annotated[Named, Choice(f"One of: {', '.join(_LIST_NAMES)}", keyword_registry("list", *_LIST_NAMES))],
) -> list[list[str]]:
    """A table of the names that Cryosheet knows, with their ranges and sources.

    The list "results" has the names that DESIGN_RESULT takes.
    """
    if what.name == "results":
        return _design_results()
    if what.name == "functions":
        return [["Name", "Usage", "Result", "Source"], *([f.name, f.usage, f.help, f.source] for f in CATALOG.values())]
    rows = ([e.name, ", ".join(e.aliases), e.description, e.valid_range, e.source] for e in LISTS[what.name])
    return [["Name", "Also called", "Description", "Range", "Source"], *rows]


@worksheet("", "", (), __version__)
def cryo_version() -> str:
    """The version of Cryosheet."""
    return __version__


def _design_results() -> list[list[str]]:
    from cryosheet.design import STEADY_RESULT_KEYS  # slow to import, and few calls need it
    from cryosheet.design.parts.results import RESULTS

    return [
        ["Name", "Meaning", "Unit", "Write it as"],
        ["headline", "Boil-off of the coldest bath, or else net heat of the coldest stage", "", "headline"],
        ["answer", "The verdict, the main result and what would pass, in words", "", "answer"],
        ["verdict", "Whether the design meets its requirements", "", "verdict"],
        *([key, RESULTS[key][0], RESULTS[key][1], f"<name of the part, or total>.{key}"] for key in STEADY_RESULT_KEYS),
    ]
