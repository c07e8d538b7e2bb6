"""What other code may ask of a path that fills the space between two walls. `design.walls` lists such paths."""

from typing import Any, NamedTuple, Protocol

from cryosheet.core.names import Named
from cryosheet.core.numeric import Array, Real
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import SILENT, Ledger


class WallAreas(NamedTuple):
    """The areas of a layer in m²: at its cold face, at its warm face, and the mean that conduction acts on."""

    cold: Real
    hot: Real
    mean: Real


class AirLayer(NamedTuple):
    """The layer that air fills when a vacuum is lost. `depth` is in m, or None where the design does not give it.

    `k` is the conductivity of the air-filled insulation, or None for air alone, which convects if the layer `is_open`.
    """

    depth: Real
    k: Real = None
    is_open: bool = False


class DomedSurface(NamedTuple):
    """A face of a closed wall: its radius and straight length in m, and the name of its heads."""

    radius: Real
    length: Real
    heads: str
    is_sphere: bool = False


class Variation(NamedTuple):
    """The amounts `x` of an insulation that a chart shows, and the `fields` that give those amounts.

    `what` names the amount, such as "layers", and `now` is the design's own amount.
    """

    what: str
    unit: str
    x: Array
    now: float | None
    fields: dict[str, Any]


class WallPath(Protocol):
    """The geometry of an insulated wall."""

    name: str
    hot: str
    cold: str
    count: Real

    @property
    def gap(self) -> Real:
        """The distance between the two walls in m, or None where only one wall is given."""

    @property
    def is_closed(self) -> bool:
        """Whether the wall encloses its inner stage on every side."""

    @property
    def pipe_length(self) -> Real:
        """The length in m of a wall that is open at both ends, or else None."""

    def walls(self, depth: Real, ledger: Ledger = SILENT) -> WallAreas:
        """Return the areas of a layer of this depth that lies on the cold wall."""

    def cold_area(self) -> Real: ...

    def domed_surface(self, stage: str, is_inner: bool) -> DomedSurface | None:
        """Return the inner or outer face, if it lies on this stage and is a sphere or a vessel with domed heads."""

    def air_layer(self) -> AirLayer | None:
        """Return the layer that air would fill, or None if the path has no vacuum to lose."""


class ChartedInsulation(Protocol):
    """What a report's charts ask of a wall's insulation. `design.insulations` lists such paths."""

    pressure: Real

    def at_pressure(self, pressure: Array, leg: Leg) -> dict[str, Any]:
        """Return the fields that put the path under these gas pressures, or none if gas would not affect the path."""

    def stand_in_gas(self, leg: Leg) -> Named | None:
        """Return the gas that `at_pressure` uses in place of the path's own, which would freeze out."""

    def variation(self) -> Variation | None:
        """Return the values for a chart of the heat against the amount of insulation."""

    def profile(self, leg: Leg) -> tuple[Array, Array] | None:
        """Return fractions of the way from the cold wall, and the temperature at each in K."""
