"""The steady heat into a bath once air has filled every vacuum, and nothing cools the walls around it."""

from collections.abc import Mapping
from typing import NamedTuple

from cryosheet.core.numeric import Real
from cryosheet.design.model import Design
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.path_roles import stated_walls
from cryosheet.design.parts.unknowns import Residual, State, Unknown
from cryosheet.design.parts.wall_role import WallPath
from cryosheet.design.solving.network import Network
from cryosheet.design.solving.newton import close_balances
from cryosheet.physics import still_air

OUTSIDE = 328.0  # K (CGA S-1.3, read second-hand)
_HEAT_SCALE = 100.0  # W, added to the gross heat that sets the tolerance, since a wall at a dead end has no heat
_SURROUNDINGS = 250.0  # K: a stage that is held above this is taken for the surroundings


class HeatInAir(NamedTuple):
    """The watts into a bath `through_wall`, whose `wall_area` is in m², and the watts by its `other` paths.

    The paths that are `unsized` have no known depth, so the heat of the air in them is missing. `bare` are the walls of
    the bath that have no insulation.
    """

    through_wall: float
    other: float
    wall_area: float
    has_vacuum: bool
    unsized: list[str]
    bare: list[str]


def heat_in_air(steady: Network, closed: Balance, bath: str, temperature: float) -> HeatInAir:
    """Return the heat into a bath at this temperature. Other walls float, and all other stages are as they were."""
    design = steady.design.calibrated_at(closed)
    held = dict(closed.temperatures)
    others = [name for name in held if name != bath]
    outside = [name for name in others if held[name] >= _SURROUNDINGS and not closed.is_solved(name)]
    outside = outside or sorted(others, key=held.__getitem__)[-1:]
    held |= {name: max(held[name], OUTSIDE) for name in outside} | {bath: temperature}
    network = _AirFilled(design, steady.order, held, {bath, *outside})
    state = network.held | dict(close_balances(network, network.start, None))
    balance, air = network.balance(state), network.air_heats(state)
    walls = [path for path in network.shells if path.cold == bath]
    stated = [wall for wall in stated_walls(design.paths) if wall.cold == bath and wall.wall_area is not None]
    names = [wall.name for wall in walls] + [wall.name for wall in stated]
    without_air = sum(balance.legs[name][0].flow.heat for name in names)
    # Heat may also come in through the paths whose warm end is the bath. No credit is taken if they remove heat.
    passed_on = sum(balance.losses[bath]) + sum(air.get(path, 0.0) for path in network.shells if path.hot == bath)
    other = sum(balance.gains[bath]) - without_air + max(-passed_on, 0.0)
    layers = {shell.name: layer for shell in network.shells if (layer := shell.air_layer()) is not None}
    return HeatInAir(
        through_wall=float(without_air + sum(air.get(path, 0.0) for path in walls)),
        other=float(max(other, 0.0)),
        wall_area=float(sum(wall.count * wall.cold_area() for wall in walls) + sum(wall.wall_area for wall in stated)),
        has_vacuum=bool(layers),
        unsized=[name for name, layer in layers.items() if layer.depth is None],
        # Only a vacuum gap gives the emissivity of its cold wall.
        bare=[p.name for p in design.paths if p.cold == bath and p.given("e_cold") and not p.values.get("shields")],
    )


class _AirFilled(Network):
    """A network in which the heat of air is added to each path that has a vacuum to lose."""

    def __init__(self, design: Design, order: Mapping[str, float], held: dict[str, float], fixed: set[str]) -> None:
        super().__init__(design, order, list(design.baths))
        self.shells = list(design.walls.values())
        walls = dict.fromkeys(end for shell in self.shells for end in (shell.hot, shell.cold) if end not in fixed)
        self.held: dict[Unknown, Real] = {Unknown("stage", name): t for name, t in held.items()}
        middle = sum(held[name] for name in fixed) / len(fixed)
        self.start = {unknown: guess for unknown, guess in self.start.items() if unknown not in self.held}
        self.start |= {Unknown("stage", name): middle for name in walls}
        self.unknowns = sorted(self.start, key=lambda unknown: unknown.unit)

    def air_heats(self, state: State) -> dict[WallPath, Real]:
        heats = {}
        for shell in self.shells:
            if (layer := shell.air_layer()) is not None and layer.depth is not None:
                t_hot, t_cold = (state[Unknown("stage", end)] for end in (shell.hot, shell.cold))
                k = layer.k or still_air.gap_conductivity(t_hot, t_cold, layer.depth, layer.is_open)
                heats[shell] = shell.count * k * shell.walls(layer.depth).mean / layer.depth * (t_hot - t_cold)
        return heats

    def residuals(self, state: State) -> list[Residual]:
        state = self.held | dict(state)
        balance = self.balance(state)
        balance.cooling.clear()
        for shell, heat in self.air_heats(state).items():
            balance.gains[shell.cold].append(heat)
            balance.losses[shell.hot].append(heat)
        return [
            Residual.of([*balance.terms(u.name), _HEAT_SCALE, -_HEAT_SCALE])
            if u in self.held
            else self.owners[u].residual(u, balance)
            for u in self.unknowns
        ]
