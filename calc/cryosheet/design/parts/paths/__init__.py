"""Heat paths, one module a kind. A kind is registered by its place in PATH_TYPES."""

from cryosheet.design.parts.paths.aperture import Aperture
from cryosheet.design.parts.paths.base import PATH_TYPES
from cryosheet.design.parts.paths.bulk import BulkPath
from cryosheet.design.parts.paths.conductance import Conductance
from cryosheet.design.parts.paths.fixed import FixedLoad
from cryosheet.design.parts.paths.lead import Lead
from cryosheet.design.parts.paths.mli.correlation import BlanketPath
from cryosheet.design.parts.paths.mli.filled import FilledMliPath
from cryosheet.design.parts.paths.mli.layered import LayeredPath
from cryosheet.design.parts.paths.mli.measured import MeasuredBlanket
from cryosheet.design.parts.paths.neck import NeckPath
from cryosheet.design.parts.paths.support import Support
from cryosheet.design.parts.paths.vacuum import VacuumPath

# Of the kinds that share a name, the first that claims a path's fields is chosen.
PATH_TYPES.extend([BulkPath, VacuumPath, MeasuredBlanket, LayeredPath, FilledMliPath, BlanketPath])
PATH_TYPES.extend([Support, NeckPath, Lead, Aperture, FixedLoad, Conductance])

__all__ = ["PATH_TYPES"]
