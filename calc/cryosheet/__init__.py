"""Heat leak and boil-off of dewars and cryostats.

Every worksheet function is here under its lower-case name:

>>> import cryosheet
>>> f"{cryosheet.mli_ka(294, 77, 24, 0.05, 0.0851):.3g}"
'5.62e-05'
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from cryosheet.errors import InputError, ValidityWarning
from cryosheet.functions import CATALOG
from cryosheet.version import __version__

__all__ = ["InputError", "ValidityWarning", "__version__"]
__all__ += [name.lower() for name in CATALOG]
globals().update({name.lower(): function.as_python() for name, function in CATALOG.items()})

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
