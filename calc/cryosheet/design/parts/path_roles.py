"""What other code may ask of a few kinds of path, beyond their heat."""

from collections.abc import Iterable
from typing import Annotated, Any, Protocol, cast

from cryosheet.core.numeric import Real
from cryosheet.design.parts.fields import Flag
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.part import Part

IsWall = Annotated[
    bool | None, Flag("Whether it stands for an insulated wall, whose heat rises when the vacuum is lost")
]


class StatedWall(Protocol):
    """A path with no geometry that may stand for an insulated wall, such as a flux or a U value on an area."""

    name: str
    cold: str
    is_wall: bool | None
    """Whether the user said that the path is a wall, or None if the user did not say."""

    @property
    def warm_end(self) -> str | None: ...

    @property
    def wall_area(self) -> Real:
        """The area in m² of all `count` items, or None if the path is not taken for a wall."""

    @property
    def may_hide_a_wall(self) -> bool:
        """Whether the path could be a wall that was typed with no area."""


class AboveLiquid(Protocol):
    """Marks a path that enters a bath through the vapour over its liquid."""


class CarriesLoad(Protocol):
    """A path that may carry a mass."""

    def named_results(self) -> dict[str, str]:
        """Return the results that are words, such as the check that governs the load. For one design only."""


class Calibrated(Protocol):
    """A path whose heat was typed for the steady state, and must follow other temperatures in a scenario."""

    def calibration(self, leg: Leg) -> dict[str, Any]:
        """Return the attributes that tie the path's heat to the temperatures of this steady leg."""


def named_results(path: Part) -> dict[str, str]:
    """Return a path's results that are words. Most paths have none."""
    return cast(CarriesLoad, path).named_results() if CarriesLoad in path.roles else {}


def calibration(leg: Leg) -> dict[str, Any]:
    """Return the attributes that a steady leg's path needs in a scenario. Most paths need none."""
    return leg.path.calibration(leg) if Calibrated in leg.path.roles else {}


def stated_walls(paths: Iterable[Part]) -> list[StatedWall]:
    """Return the paths that have no geometry but could stand for a wall."""
    return [cast(StatedWall, path) for path in paths if StatedWall in path.roles]


def loads_per_area(paths: Iterable[Any], stage: str) -> list[Any]:
    """Return the paths into a stage that are given by a flux or a U value on an `area`, and have no walls."""
    into_stage = (path for path in paths if path.cold == stage and StatedWall in path.roles)
    return [path for path in into_stage if path.given("flux") or path.given("u")]


def enters_above_liquid(path: Any) -> bool:
    """Whether a path enters its bath through the vapour, as leads, necks and vapour-cooled supports do."""
    return AboveLiquid in path.roles or any(passage.bath == path.cold for passage in path.passages())
