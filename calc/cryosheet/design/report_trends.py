"""How the main result changes with the vacuum pressure and with the amount of insulation, for a report's charts."""

from typing import Any, NamedTuple

import numpy as np

from cryosheet.core.constants import TORR
from cryosheet.core.numeric import Array, Indices
from cryosheet.design.addresses import Address
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.review.sampled_inputs import select_samples
from cryosheet.design.review.solution import Solution
from cryosheet.design.review.solved_design import solve_in_groups

_PRESSURES = np.geomspace(1e-7, 1e-2, 16) * TORR
_FEWEST_POINTS = 3


class Trend(NamedTuple):
    """The headline result against an input, whose values are in `unit`. `now` is the design's own value."""

    title: str
    quantity: str
    unit: str
    x: Array
    y: Array
    now: float | None


def insulation_legs(solution: Solution) -> list[Leg]:
    """Return the legs of the paths that lie between two walls, the largest heat first."""
    legs = [solution.budget.legs[name][0] for name in solution.design.insulations]
    return sorted(legs, key=lambda leg: -leg.flow.heat)


def _trend_values(solution: Solution, values: dict[Address, Any], x: Array) -> tuple[Array, Array]:
    """Return the inputs at which the design has a solution, and the main result at each of them."""

    def solve(points: Indices) -> Solution:
        return solution.varied({address: select_samples(v, points) for address, v in values.items()}, len(points))

    y = np.full(len(x), np.nan)
    for points, solved in solve_in_groups(solve, len(x), solution.network.samples_at_once):
        y[points] = solved.results[solution.headline]
    is_solved = ~np.isnan(y)
    if is_solved.sum() < _FEWEST_POINTS:
        solve(np.arange(len(x)))  # raises the error that says why points are missing
    return x[is_solved], y[is_solved]


def against_pressure(solution: Solution) -> Trend | None:
    """Vary the pressure in every evacuated insulation at once."""
    values: dict[Address, Any] = {}
    pressures = set()
    for item, path in enumerate(solution.design.paths):
        insulation = solution.design.insulations.get(path.name)
        if insulation and (fields := insulation.at_pressure(_PRESSURES, solution.budget.legs[path.name][0])):
            values |= {Address("path", item, name): value for name, value in fields.items()}
            pressures.add(insulation.pressure)
    if not values:
        return None
    x, y = _trend_values(solution, values, _PRESSURES)
    now = pressures.pop() if len(pressures) == 1 and x[0] <= min(pressures) <= x[-1] else None
    return Trend("vacuum pressure", "Pressure in every evacuated space", "Pa", x, y, now)


def against_layers(solution: Solution) -> Trend | None:
    """Vary the insulation that matters most: its layers, or else its shields, or else its thickness."""
    owner, items = solution.headline.owner, {path.name: item for item, path in enumerate(solution.design.paths)}
    legs = insulation_legs(solution)
    if not legs:
        return None
    own = [leg for leg in legs if leg.path.cold == owner and owner not in solution.network.routes]
    path = (own or legs)[0].path
    if (variation := path.variation()) is None:
        return None
    values = {Address("path", items[path.name], name): value for name, value in variation.fields.items()}
    x, y = _trend_values(solution, values, variation.x)
    return Trend(variation.what, f"{variation.what.capitalize()} of {path.name}", variation.unit, x, y, variation.now)
