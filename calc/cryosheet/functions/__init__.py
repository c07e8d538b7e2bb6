"""The worksheet functions, with a module for each family. Importing a family adds it to the catalog."""

# Within a family, functions are listed in the order of these imports.
# isort: off
from cryosheet.functions import mli, layered, radiation, gas, insulation, conduction, solids, boiloff  # noqa: F401
from cryosheet.functions import relief, fluids, refrigeration, struts, walls, tanks, flow, oxygen, lng  # noqa: F401
from cryosheet.functions import design, what_if, general  # noqa: F401
from cryosheet.functions.catalog import CATALOG, find_function
from cryosheet.functions.function import Argument, Function

__all__ = ["CATALOG", "Argument", "Function", "find_function"]

# Lists show the families in this order, whichever module imported which.
_ORDER = (
    "MLI RAD SHIELD GAS INSUL COND LEAD SOLID STRUT WALL TANK PIPE COOLDOWN BOILOFF RELIEF FLUID FLOW LNG OXYGEN "
    "FRIDGE COOLER DESIGN CRYO"
)
for _family in _ORDER.split():
    for _name in [name for name, function in CATALOG.items() if function.family == _family]:
        CATALOG[_name] = CATALOG.pop(_name)
