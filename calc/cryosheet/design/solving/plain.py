"""The quick way to close the balances of one small design: Broyden's method on plain numbers.

An operation on a small array costs as much as ten on floats, and a design in cells is solved at every keystroke.
"""

import math
from operator import mul, sub

from cryosheet.core.numeric import Real
from cryosheet.design.parts.unknowns import State, Unknown
from cryosheet.design.solving.network import COLDEST, DIFFERENCE_STEP, HOTTEST, ROUNDING, TOLERANCE, Network

_MOST_UNKNOWNS, _MOST_STEPS = 8, 40
_GOOD_STEP = 0.7  # after a step that leaves less than this share of the residual, the Jacobian is only updated
_LONGEST_STEP = 0.8  # in the logarithm of a temperature
_ONE_SIDED = 0.9  # a balance whose imbalance is this share of its gross heat has almost no heat on one side
Vector = list[float]


def solve_on_floats(network: Network, start: State) -> State | None:
    """Return the solved state. Return None, for Newton's method to take over, if the design is large or diverges."""
    unknowns = [unknown for unknown in network.unknowns if unknown not in network.explicit_vents]
    if not (network.is_light and 0 < len(unknowns) <= _MOST_UNKNOWNS and all(u.unit == "K" for u in unknowns)):
        return None
    try:
        return _broyden(network, unknowns, [float(start[unknown]) for unknown in unknowns])
    except (ArithmeticError, ValueError):  # where an array would hold an infinity or a NaN
        return None


def _broyden(network: Network, unknowns: list[Unknown], values: Vector) -> State | None:
    """Iterate on the logarithms of the temperatures, because heats vary roughly as powers of temperature.

    For the same reason a residual is the logarithm of heat in over heat out, until any balance proves too one-sided.
    """
    jacobian: list[Vector] = []
    step, last, last_misfit, in_ratios = Vector(), Vector(), math.inf, True

    def residuals(imbalance: Vector, gross_heat: Vector) -> Vector:
        return [math.atanh(x / p) for x, p in zip(imbalance, gross_heat, strict=True)] if in_ratios else imbalance

    for _ in range(_MOST_STEPS):
        state = dict(zip(unknowns, values, strict=True))
        imbalance, gross_heat = _evaluate(network, unknowns, state)
        misfit = sum([abs(x) / (p + 1e-300) for x, p in zip(imbalance, gross_heat, strict=True)])
        if misfit <= TOLERANCE:
            return state
        if in_ratios and not all(abs(x) < _ONE_SIDED * p for x, p in zip(imbalance, gross_heat, strict=True)):
            in_ratios, jacobian = False, []
        now = residuals(imbalance, gross_heat)
        if jacobian and misfit < _GOOD_STEP * last_misfit:
            length = sum(map(mul, step, step)) + 1e-30
            for row, rise in zip(jacobian, map(sub, now, last), strict=True):
                correction = (rise - sum(map(mul, row, step))) / length
                row[:] = [slope + correction * dx for slope, dx in zip(row, step, strict=True)]
        else:
            states = ({**state, u: state[u] * (1 + DIFFERENCE_STEP)} for u in unknowns)
            columns = [residuals(*_evaluate(network, unknowns, moved)) for moved in states]
            jacobian = [[(column[row] - x) / DIFFERENCE_STEP for column in columns] for row, x in enumerate(now)]
        step = [min(max(-dx, -_LONGEST_STEP), _LONGEST_STEP) for dx in _solve_linear(jacobian, now)]
        if sum(map(abs, step)) <= ROUNDING:  # as at a dead end, where no heat passes
            return state
        values, last, last_misfit = list(map(mul, values, map(math.exp, step))), now, misfit
        if not (min(values) >= COLDEST and sum(values) > 0 and max(values) <= HOTTEST):  # the sum catches a NaN
            return None
    return None


def _evaluate(network: Network, unknowns: list[Unknown], state: dict[Unknown, Real]) -> tuple[Vector, Vector]:
    """Return the imbalances and gross heats of these unknowns, and fill the explicit vent flows into the state."""
    vents, owners = network.explicit_vents, network.owners
    state |= dict.fromkeys(vents, 0.0)
    balance = network.balance(state)
    if vents:  # with no flow and no cooling by vapour, a vent's imbalance is the heat that drives its flow
        balance.hold_vapour_cooling({})
        state |= {vent: float(owners[vent].residual(vent, balance).imbalance) for vent in vents}
        balance.hold_vapour_cooling(None)
    residuals = [owners[unknown].residual(unknown, balance) for unknown in unknowns]
    return [float(r.imbalance) for r in residuals], [float(r.gross_heat) for r in residuals]


def _solve_linear(matrix: list[Vector], right: Vector) -> Vector:
    """Solve a small linear system by Gauss-Jordan elimination, which is quicker than a call into LAPACK.

    No pivoting is needed, because each balance depends most on its own temperature.
    """
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for column, own in enumerate(rows):
        own[:] = [item / own[column] for item in own]
        for row in rows:
            if row is not own:
                row[:] = [a - row[column] * b for a, b in zip(row, own, strict=True)]
    return [row[-1] for row in rows]
