"""The heat into a bath that has lost its vacuum: worked out for air that stays a gas, or from the user's flux."""

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.path_roles import stated_walls
from cryosheet.design.review.solution import Solution
from cryosheet.design.solving.air_filled import HeatInAir, heat_in_air
from cryosheet.errors import InputError, shown
from cryosheet.validity import condensing_air

_LEAST_SHARE = 0.05  # of a stage's steady heat; a smaller path is not suspected of being a wall (our assumption)
_NO_WALL = "no vacuum, mli or bulk path, and no flux or U value on an area, gives the bath a wall."
_FLUX_TOO_LOW = Caution(
    "flux-below-conduction",
    "The given flux brings {:.4g} W, but air that does not condense brings {:.4g} W. The greater is used.",
    "Check lost_vacuum_flux and its unit.",
    level=Level.LIKELY_FAULT,
)
_TAKEN_AS_WALL = Caution(
    "taken-as-wall",
    "The {:.3g} m² of the path {} are taken as part of the bath's wall, so lost_vacuum_flux acts on them.",
    "Give that path is_wall = true to confirm this, or is_wall = false if it is no wall.",
)
_MAY_BE_WALL = Caution(
    "may-be-a-wall",
    "The path {} has no area, so its {:.3g} W do not rise with the air. If it stands for insulation, the heat after a "
    "lost vacuum is far too low.",
    "Give insulation as flux or u with its area, or give the bath lost_vacuum_flux with wall_area. If the path is no "
    "wall, give it is_wall = false.",
)


def lost_vacuum_heat(solution: Solution, bath: LiquidStage, temperature: float) -> float:
    """Return the watts into the bath at this temperature. A given flux crosses all its wall, unless air brings more."""
    heat = heat_in_air(solution.network, solution.budget.balance, bath.name, temperature)
    if bath.lost_vacuum_flux is None:
        _check_air_alone(solution, bath, heat)
        _warn_of_guessed_walls(solution, _surrounding(solution, bath))
        return heat.through_wall + heat.other
    area = bath.wall_area or heat.wall_area
    require(area > 0, "wall_area: is needed, since " + _NO_WALL)
    if bath.wall_area is None:
        _warn_of_guessed_walls(solution, {bath.name})
    bare = shown(heat.bare[0]) if heat.bare else ""
    condensing_air.check_given_flux(bath.lost_vacuum_flux, bath.saturation.temperature, bare)
    given = bath.lost_vacuum_flux * area
    warn_if(given < heat.through_wall, _FLUX_TOO_LOW, given, heat.through_wall)
    return max(given, heat.through_wall) + heat.other


def _check_air_alone(solution: Solution, bath: LiquidStage, heat: HeatInAir) -> None:
    """Raise unless the design says enough to work out the heat of air in every wall round the bath."""
    surrounding = _surrounding(solution, bath)
    for wall in stated_walls(solution.design.paths):
        if wall.wall_area is not None and wall.cold in surrounding:
            raise InputError(
                f"lost_vacuum_flux: is needed, since the path {shown(wall.name)} gives a wall by its flux or U value, "
                "which does not say what air would conduct. Or give that path as mli, vacuum or bulk with its "
                "thickness, or give it is_wall = false if it has no vacuum to lose."
            )
    require(heat.wall_area > 0, "lost_vacuum_flux: is needed, with wall_area, since " + _NO_WALL)
    require(
        heat.has_vacuum,
        "lost_vacuum_flux: is needed, since no path has a vacuum to lose. Give the W/m² that should cross the wall.",
    )
    if heat.unsized:
        raise InputError(
            f"lost_vacuum_flux: is needed, unless the path {shown(heat.unsized[0])} is given its thickness or both "
            "its radii, for air to fill."
        )


def _surrounding(solution: Solution, bath: LiquidStage) -> set[str]:
    """Return the bath, and every stage that a chain of walls joins to its warm side."""
    stages = {bath.name}
    for _ in solution.design.stages:
        stages |= {wall.hot for wall in solution.design.walls.values() if wall.cold in stages}
    return stages


def _warn_of_guessed_walls(solution: Solution, stages: set[str]) -> None:
    """Warn of each path into these stages that is only guessed to be a wall, or to be none."""
    enclosed = {wall.cold for wall in solution.design.walls.values() if wall.is_closed}
    for wall in stated_walls(solution.design.paths):
        if wall.cold in stages and wall.is_wall is None:
            warn_if(wall.wall_area is not None, _TAKEN_AS_WALL, wall.wall_area, shown(wall.name))
            heat, whole = solution.budget.paths[wall.name]["heat_W"], solution.budget.stages[wall.cold]["heat_in_W"]
            may_be_wall = wall.may_hide_a_wall and wall.cold not in enclosed
            warn_if(may_be_wall and heat > _LEAST_SHARE * whole, _MAY_BE_WALL, shown(wall.name), heat)
