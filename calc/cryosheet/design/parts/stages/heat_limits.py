"""Limits on a stage's heat per length or per area, such as `max_heat = "2.2 W/m"` for a transfer line."""

from collections.abc import Iterator
from typing import Annotated

from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import DesignView
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault, Part
from cryosheet.design.parts.path_roles import StatedWall, loads_per_area
from cryosheet.design.parts.results import Better, Figures, declare_results, maximum_of
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds

declare_results(Better.LESS, heat_W_per_m=("Heat per length", "W/m"), heat_W_per_m2=("Heat per area", "W/m²"))
LIMITS = {"max_heat_per_length": maximum_of("heat_W_per_m"), "max_heat_per_area": maximum_of("heat_W_per_m2")}
MaxHeatPerLength = Annotated[
    Real, Number("Requirement: greatest net heat per length of a line", kinds.POWER_PER_LENGTH, high=1e6, above=True)
]
MaxHeatPerArea = Annotated[
    Real, Number("Requirement: greatest net heat per area of cold wall", kinds.FLUX, high=1e7, above=True)
]


def faults(stage: Part, design: DesignView) -> Iterator[Fault]:
    """Yield a fault for a limit per length or per area on a stage that has no such size."""
    if stage.given("max_heat_per_length") and not _lengths(stage.name, design):
        yield (
            "max_heat_per_length",
            'is per length, but the walls of this stage are not those of a line. Give them shape = "cylinder" and a '
            "length, or give the limit in W.",
        )
    if stage.given("max_heat_per_area") and not _areas(stage.name, design):
        yield "max_heat_per_area", "is per area, but no wall leads to this stage. Add one, or give the limit in W."


def figures(stage: Part, net_heat: Real, design: DesignView, ledger: Ledger) -> Figures:
    """Return the heat per length and per area, each only if the stage has a limit on it."""
    found = {}
    if stage.given("max_heat_per_length"):
        length = ledger.total("Length of line", _lengths(stage.name, design), "m", "sum over its walls")
        found["heat_W_per_m"] = ledger.result("heat_W_per_m", net_heat / length, "net heat / length")
    if stage.given("max_heat_per_area"):
        area = ledger.total("Area of cold wall", _areas(stage.name, design), "m²", "sum over its walls")
        found["heat_W_per_m2"] = ledger.result("heat_W_per_m2", net_heat / area, "net heat / area")
    return found


def _lengths(stage: str, design: DesignView) -> list[Real]:
    """Return the lengths of the pipe walls around a stage, which are taken to lie end to end.

    With no such wall, a single load that is given per length settles the length. A closed vessel has none.
    """
    walls = [wall for wall in design.walls.values() if wall.cold == stage]
    if any(wall.is_closed for wall in walls):
        return []
    lengths = [wall.count * wall.pipe_length for wall in walls if wall.pipe_length is not None]
    stated = (path for path in design.paths if path.cold == stage and StatedWall in path.roles)
    loads = [path.count * path.length for path in stated if path.given("heat_per_length")]
    return lengths or (loads if len(loads) == 1 else [])


def _areas(stage: str, design: DesignView) -> list[Real]:
    """Return the cold area of each wall of a stage, including a wall that is typed by its flux or U value."""
    areas = [wall.count * wall.cold_area() for wall in design.walls.values() if wall.cold == stage]
    return areas + [path.count * path.area for path in loads_per_area(design.paths, stage)]
