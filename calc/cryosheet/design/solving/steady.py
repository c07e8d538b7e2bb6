"""The steady state of a design: its first guess, the route of its vapour, and its closed balances."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from cryosheet.core.numeric import Real, mean
from cryosheet.design.model import Design
from cryosheet.design.parts.unknowns import State, Unknown
from cryosheet.design.solving.network import Network, rough_temperatures
from cryosheet.design.solving.newton import close_balances

SteadyState = tuple[Network, State]
_SAME_TEMPERATURE = 1e-13  # relative


def steady_state(design: Design, near: SteadyState | None = None, samples: int | None = None) -> SteadyState:
    """Solve a design. `near` is the solution of a design with the same parts, which serves as the first guess."""
    if near:
        network = Network(design, near[0].order)
        if network.unknowns == near[0].unknowns:
            return _rerouted(network, close_balances(network, near[1], samples), samples)
    network = Network(design, rough_temperatures(design))
    return _rerouted(network, close_balances(network, network.first_state(), samples), samples)


def route_comparisons(network: Network, state: State) -> Iterator[Real]:
    """Yield, for each pair of stages that one bath's vapour passes, whether the earlier stage is the colder."""
    for passed in network.routes.values():
        entered = (state.get(Unknown("stage", passage.enters), network.order[passage.enters]) for passage in passed)
        yield from (first <= second for first, second in combinations(entered, 2))


def _rerouted(network: Network, state: State, samples: int | None) -> SteadyState:
    """Solve again until vapour passes the stages from coldest to warmest. Samples that disagree keep their route."""
    has_choice = any(len(passed) > 1 for passed in network.routes.values())
    for _ in range(4 if has_choice else 0):
        if any(np.any(is_colder) != np.all(is_colder) for is_colder in route_comparisons(network, state)):
            break
        found = {u.name: mean(t) for u, t in state.items() if u.section == "stage" and u.quantity == "temperature"}
        resorted = Network(network.design, {**network.order, **found})
        if _route(resorted) == _route(network):
            break
        network, state = resorted, close_balances(resorted, state, samples)
    return network, state if samples else _levelled(network, state)


def _levelled(network: Network, state: State) -> State:
    """Give a stage at a dead end exactly its neighbour's temperature, so that rounding does not show as heat."""
    level, stages = dict(state), network.design.stages
    for hot, cold in network.design.ties:
        for own, other in ((stages[cold], stages[hot]), (stages[hot], stages[cold])):
            if (temperature := level.get(own.temperature_unknown)) is not None:
                neighbour = level.get(other.temperature_unknown) or network.order[other.name]
                if abs(temperature - neighbour) < _SAME_TEMPERATURE * neighbour:
                    level[own.temperature_unknown] = neighbour
    return level


def _route(network: Network) -> dict[str, list[tuple[str, str]]]:
    return {bath: [(p.name, p.enters) for p in passed] for bath, passed in network.routes.items()}
