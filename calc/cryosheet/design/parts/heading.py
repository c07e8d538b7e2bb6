"""The fields of the design as a whole."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from cryosheet.core.cautions import Caution, warn_if
from cryosheet.core.constants import HOUR, ROOM
from cryosheet.core.names import Named, keyword_registry
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.fields import Flag, Label
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.part import Fault, Part
from cryosheet.design.parts.results import Figures, Limit, Requirement, minimum_of
from cryosheet.design.parts.room import USUAL_AIR_CHANGES, advise_on_room, room_faults, room_figures
from cryosheet.design.parts.variability import Adjustment
from cryosheet.inputs import quantities as q
from cryosheet.inputs.quantities import AirChanges, RoomVolume, oxygen_limit
from cryosheet.inputs.specs import Choice, Number, Series
from cryosheet.inputs.units import kinds

SCENARIO_NAMES = keyword_registry("scenario", "cooldown", "warmup", "sealed", "lost-vacuum")
_MOST_AIR_CHANGES = 20 / HOUR  # our assumption: what a remedy may ask of a laboratory's fans
_NO_LOAD = Caution(
    "field-unused",
    "No support or neck carries a load, so the acceleration has no effect.",
    "Give carried_mass or carries to the parts that hold the weight.",
)


class Heading(Part):
    """The fields at the top of a design, before its first part.

    name = "Laboratory dewar"
    room_volume = "60 m³"
    air_changes = 2
    """

    title = "design"
    shown_fields = ("name", "revision", "author", "ambient", "format_version")
    limits: ClassVar[dict[str, Limit]] = {"min_oxygen": minimum_of("oxygen_percent")}
    name: Annotated[str, Label("Name of the design")] = "Untitled design"
    revision: Annotated[str, Label("Revision")] = ""
    author: Annotated[str, Label("Author")] = ""
    ambient: Annotated[Real, q.temperature("Temperature at which refrigerators reject heat")] = float(ROOM)
    vibration: Annotated[bool, Flag("Whether the design is shaken in service, as in transport")] = False
    acceleration: Annotated[
        Real, Number("Greatest acceleration that the supports must bear", kinds.ACCELERATION, 0.001, 1000)
    ] = kinds.ACCELERATION.scale
    room_volume: RoomVolume = None
    air_changes: AirChanges = USUAL_AIR_CHANGES
    min_oxygen: Annotated[Real, oxygen_limit("Requirement: least oxygen that the boil-off leaves in the room")] = None
    scenarios: Annotated[
        tuple[Named, ...], Series("Simulations that the report includes", Choice("Scenario", SCENARIO_NAMES))
    ] = ()
    format_version: Annotated[float, q.count("Version of the file format", 1)] = 1.0

    def faults(self) -> Iterator[Fault]:
        for field in ("air_changes", "min_oxygen"):
            if self.given(field):
                yield from self.needs(f"with {field}", "room_volume")

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        if self.given("room_volume"):
            yield from room_faults(design)

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        """Return the results of the whole design that are not sums. Every stage's figures must be known."""
        return room_figures(self.room_volume, self.air_changes, balance, ledger) if self.given("room_volume") else {}

    def requirements(self, figures: Figures) -> Iterator[Requirement]:
        return (requirement._replace(owner="total") for requirement in super().requirements(figures))

    def advise(self, balance: Balance) -> None:
        if self.given("acceleration"):
            is_loaded = any(path.given("carried_mass") or path.given("carries") for path in balance.design.paths)
            warn_if(not is_loaded, _NO_LOAD)
        if self.given("room_volume"):
            advise_on_room(self.figures(balance, SILENT), self, balance.design)

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        if self.given("min_oxygen"):
            most = max(self.air_changes, _MOST_AIR_CHANGES)
            yield Adjustment("air_changes", self.air_changes, most, "with air changes of {}")
