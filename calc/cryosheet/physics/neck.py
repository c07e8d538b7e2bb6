"""A neck: a tube that conducts, holds a column of gas, is cooled by the vapour and guides radiation. Not for formulas.

With x upwards from the bath, Θ = Σ A·∫k dT for the wall and the gas column, and g the vapour's enthalpy, the heat
balances of the wall and the vapour are:

    d/dx (dΘ/dx + radiation − ṁ·g) = 0        ṁ·dg/dx = π·Nu·k_gas·(T − T_gas)

The vapour's "lag" is the enthalpy in J/kg that it lacks to be at the wall's temperature. A cell's "foot" is its cold
end, and its "head" is its warm end. Each cell is solved exactly for its own mean properties, so a few cells serve at
any flow, and heat is conserved to rounding. Any leading axes of an array are samples, and the last runs along the neck
from its cold end.

A name of the form `a_by_b` is the derivative of a by b. Start reading at `Neck.profile`, and then `Neck._newton_step`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cryosheet.core.constants import SIGMA
from cryosheet.core.numeric import Array, BoolArray, Indices, Real, clip, fourth_power
from cryosheet.physics import geometry
from cryosheet.physics.light_pipe import Lining, add_axis, ring_exchange
from cryosheet.properties.curve import Curve, Integral
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.fluids import Fluid

NUSSELT = 4.36  # of laminar flow in a tube
CELLS, _FEWEST_CELLS = 18, 6  # in the whole neck, and between two intercepts
_PERTURBATION = 1e-7  # relative, for the finite-difference slopes
# Newton's method stops at a relative step this small. The error that is left is under the step's square.
_TOLERANCE, _TIGHTEST_FOR_TRIALS, _LOOSEST_FOR_TRIALS = 1e-6, 2e-4, 0.1
_MOST_STEPS, _NEWTON_STEPS, _PICARD_STEPS = 60, 10, 15
_MANY_SAMPLES = 100
_LONGEST_STEP = 2.0  # the factor by which one step may change a temperature
_LEAST_HEAT = 1e-30  # W: keeps its logarithm finite
_LEAST_FLOW = 1e-40  # kg/s: keeps the cells' solution finite with no flow
_SELF_COOLED_TOLERANCE = 1e-8  # relative, of the heat
_Shape = tuple[int, ...]


class NeckProfile(NamedTuple):
    """A solved neck: `temperatures` at the nodes, for a vapour `flow` in kg/s, and the rest for each cell.

    `foot` is the heat in W that leaves a cell's cold end, and `head` the heat that enters its warm end. `radiation` is
    the radiated part of `foot`, and `gas_share` is the gas column's share of the conducted part. `enthalpy` is that of
    the vapour at the cell's warm end, in J/kg above saturation.
    """

    temperatures: Array
    foot: Array
    head: Array
    enthalpy: Array
    radiation: Array
    gas_share: Array
    flow: Array


class _Vapour(NamedTuple):
    """The vapour's `flow` in kg/s, and the share of its lag that it keeps at each cell's head.

    `lag_kept` is 1, except at an intercept that warms the vapour.
    """

    flow: Array
    lag_kept: Array


class _Linearised(NamedTuple):
    """A quantity of each cell, and its derivatives by the temperatures of the cell's ends and by the entering lag."""

    value: Array
    by_foot: Array
    by_head: Array
    by_lag: Array

    def jacobian(self, lag_in_jacobian: Array) -> Array:
        """Return the derivative of each cell's value (a row) by each node's temperature (a column)."""
        jacobian = self.by_lag[..., None] * lag_in_jacobian
        _add_to_diagonal(jacobian[..., :-1], self.by_foot)
        _add_to_diagonal(jacobian[..., 1:], self.by_head)
        return jacobian

    def after(self, step: Array, lag_in_step: Array) -> Array:
        """Return the value after a step in the nodes' temperatures and in the entering lags, to first order."""
        return self.value + self.by_foot * step[..., :-1] + self.by_head * step[..., 1:] + self.by_lag * lag_in_step


class _CellQuantity(NamedTuple):
    """A quantity of each cell, which equals `constant` + `by_lag` × the lag that enters the cell.

    For finite differences, the first axis has three rows: the cell as it is, with its foot's temperature perturbed, and
    with its head's temperature perturbed.
    """

    constant: Array
    by_lag: Array

    def linearised(self, lag_in: Array, perturbation: Array) -> _Linearised:
        value, foot_perturbed, head_perturbed = self.constant + self.by_lag * lag_in
        by_foot = (foot_perturbed - value) / perturbation[..., :-1]
        by_head = (head_perturbed - value) / perturbation[..., 1:]
        return _Linearised(value, by_foot, by_head, self.by_lag[0])


class _Cells(NamedTuple):
    """The heat in W that each cell conducts out of its `foot` and into its `head`, and the lag at its head in J/kg."""

    foot: _CellQuantity
    head: _CellQuantity
    lag_out: _CellQuantity


@dataclass(frozen=True)
class Neck:
    """One tube. `stops` are the intercepts' shares of the length, and `factor` multiplies conduction and radiation."""

    material: SolidProperty
    fluid: Fluid
    gas_conductivity: Curve
    pressure: Real
    wall_area: Real
    bore: Real
    length: Real
    lining: Lining
    baffles: Real = 0.0
    stops: Sequence[Real] = ()
    factor: Real = 1.0
    cells: int = CELLS

    @cached_property
    def anchors(self) -> Indices:
        """The nodes whose temperatures are given: the ends and the intercepts."""
        spans = len(self.stops) + 1
        return np.arange(spans + 1) * max(self.cells // spans, _FEWEST_CELLS)

    @cached_property
    def _interpolation(self) -> Array:
        """The matrix that interpolates from the anchors to all the nodes. Nodes crowd near the anchors."""
        in_span = (1 - np.cos(np.linspace(0, np.pi, self.anchors[1] + 1)[1:])) / 2
        place = np.r_[0, (np.arange(len(self.stops) + 1)[:, None] + in_span).ravel()]
        return np.maximum(1 - np.abs(place - np.arange(self.anchors.size)[:, None]), 0)

    @cached_property
    def _is_free(self) -> BoolArray:
        """Whether each node's temperature is unknown, as it is everywhere but at the anchors."""
        return np.arange(self.anchors[-1] + 1) % self.anchors[1] > 0

    @cached_property
    def mesh(self) -> tuple[Array, Array]:
        """Each node's share of the length, and the number of baffles there. Nodes are moved onto the baffles."""
        shares = _side_by_side([0.0, *self.stops, 1.0]) @ self._interpolation
        baffles = np.round(add_axis(self.baffles))
        # Baffle k of n lies at k/(n + 1) of the length. It belongs to the nearest node, but never to an end node.
        middles = (shares[..., 1:] + shares[..., :-1]) / 2
        below_middle = np.floor(middles * (baffles + 1) * (1 - 1e-9))
        below_middle[..., 0], below_middle[..., -1:] = 0, baffles
        counts = np.diff(below_middle, prepend=0, append=below_middle[..., -1:])
        # A node moves to the mean place of its baffles, unless it is an anchor or is next to an anchor.
        mean_place = (np.cumsum(counts, -1) - (counts - 1) / 2) / (baffles + 1)
        is_movable = self._is_free & np.roll(self._is_free, 1) & np.roll(self._is_free, -1)
        return np.where((counts > 0) & is_movable, mean_place, shares), counts

    @cached_property
    def _widths(self) -> Array:
        return np.diff(self.mesh[0]) * add_axis(self.length)

    @cached_property
    def _wall_section(self) -> Array:
        """The wall's cross-section in m², times `factor`."""
        return add_axis(self.wall_area * self.factor)

    @cached_property
    def _bore_section(self) -> Array:
        """The bore's cross-section in m², times `factor`."""
        return add_axis(geometry.rod_area(self.bore) * self.factor)

    @cached_property
    def _radiation(self) -> Array:
        """The matrix that turns T⁴ at the nodes into the watts radiated into the bath and past each cell's middle."""
        shares, baffles = self.mesh
        by_rise = ring_exchange(shares * add_axis(self.length / self.bore), baffles, self.lining)
        return -SIGMA * self._bore_section[..., None] * np.diff(by_rise, prepend=0, append=0)

    @cached_property
    def _absorption(self) -> Array:
        """The matrix that turns T⁴ at the nodes into the net watts that each inner node absorbs."""
        return np.ascontiguousarray(np.diff(self._radiation[..., 1:, :], axis=-2))

    @cached_property
    def _gas_integral(self) -> Curve:
        return Integral(self.gas_conductivity, "", "W/m")

    @cached_property
    def _sample_shape(self) -> _Shape:
        """The shape of the tube's own samples, which is () for one tube."""
        inputs = self._radiation[..., 0], self._widths, self._wall_section, add_axis(self.pressure)
        return np.broadcast_shapes(*(array.shape[:-1] for array in inputs))

    def profile(
        self, ends: Sequence[Real], flow: Real, exchanges: Sequence[Real] = (), near: NeckProfile | None = None
    ) -> NeckProfile:
        """Solve the neck with its anchors at the temperatures `ends`, cold to hot, and `flow` kg/s of vapour.

        `exchanges` are the effectivenesses with which the intercepts warm the vapour. `near` is a first guess.
        A sample that does not converge gives NaN. An axis before the samples' axis holds a solver's trial points.
        """
        t_anchors, flow = _side_by_side(ends), np.maximum(add_axis(flow), _LEAST_FLOW)
        lag_kept = np.ones(self.anchors[-1])
        if exchanges:
            cells_below_intercepts = self.anchors[1:-1] - 1
            lag_kept = 1 - _side_by_side(exchanges) @ np.eye(lag_kept.size)[cells_below_intercepts]
        shape = np.broadcast_shapes(self._sample_shape, lag_kept.shape[:-1], t_anchors.shape[:-1], flow.shape[:-1])
        are_trials = len(shape) > max(len(self._sample_shape), lag_kept.ndim - 1, 1)
        if are_trials and math.prod(shape) > _MANY_SAMPLES:
            # A solver's trials differ little from one another, so the first is a good start for the rest.
            first_t, first_flow = (np.broadcast_to(array, (*shape, array.shape[-1]))[0] for array in (t_anchors, flow))
            near = self._solve(first_t, _Vapour(first_flow, lag_kept), near, shape[1:], are_trials)
        return self._solve(t_anchors, _Vapour(flow, lag_kept), near, shape, are_trials)

    def _solve(
        self, t_anchors: Array, vapour: _Vapour, near: NeckProfile | None, shape: _Shape, are_trials: bool
    ) -> NeckProfile:
        """Repeat Newton's steps until every sample converges. `shape` is that of the trials and samples."""
        start, change = self._first_guess(t_anchors, vapour.flow, near, shape)
        # The trial points of an outer solver need only a loose tolerance. A time integrator would see that as noise.
        tolerance = np.minimum(_TIGHTEST_FOR_TRIALS + 3 * change, _LOOSEST_FOR_TRIALS) if are_trials else _TOLERANCE
        t = start + np.zeros((*shape, 1))
        coldest, warmest = t_anchors.min(-1, keepdims=True) * 0.9, t_anchors.max(-1, keepdims=True) * 1.1
        with np.errstate(all="ignore"):
            for count in range(_MOST_STEPS):
                if count and count % _NEWTON_STEPS == 0:
                    # Newton can wander where the vapour is far warmer than the wall. Damped Picard steps cannot.
                    for _ in range(_PICARD_STEPS):
                        found = self._newton_step(t, vapour, freeze_properties=True)
                        t = np.sqrt(t * clip(found.temperatures, coldest, warmest))
                found = self._newton_step(t, vapour)
                is_moving = np.abs(found.temperatures - t) > tolerance * t
                if not is_moving.any():
                    return found
                low, high = np.maximum(t / _LONGEST_STEP, coldest), np.minimum(t * _LONGEST_STEP, warmest)
                t = clip(found.temperatures, low, high)
        return NeckProfile(*(np.where(is_moving.any(-1, keepdims=True), np.nan, array) for array in found))

    def _first_guess(self, ends: Array, flow: Array, near: NeckProfile | None, shape: _Shape) -> tuple[Array, Real]:
        """Return a first guess of the temperatures, and the relative change in the `ends` or the flow since `near`."""
        if near is None or not np.isfinite(near.temperatures).all():
            return np.sqrt(ends**2 @ self._interpolation), 0.0
        last, last_flow = near.temperatures, near.flow
        while last.ndim > 1 and last.shape[:-1] != shape[len(shape) + 1 - last.ndim :]:  # drop axes that do not fit
            last, last_flow = last[0], last_flow[0]
        ratios = ends / last[..., self.anchors]
        change = np.maximum(np.abs(ratios - 1).max(-1, keepdims=True), np.abs(flow - last_flow) / (flow + last_flow))
        return last * (ratios @ self._interpolation), change

    def _newton_step(self, t: Array, vapour: _Vapour, freeze_properties: bool = False) -> NeckProfile:
        """Take one step of Newton's method from the nodes' temperatures `t`, and return the profile after that step."""
        dt = _PERTURBATION * t
        theta, gas_integral, enthalpy = self._properties(np.array([t, t + dt]))
        conductance, resistance, rise = _cell_properties(theta, gas_integral, enthalpy, freeze_properties)
        cells = _solve_cells(conductance, resistance, rise, vapour.flow, self._widths)

        # The vapour enters the neck with no lag, and carries the lag that each cell adds into all the cells above.
        transfer = _lag_transfer(cells.lag_out.by_lag[0], vapour.lag_kept)
        lag_in = _matvec(transfer, cells.lag_out.constant[0])
        foot, head, lag_out = (quantity.linearised(lag_in, dt) for quantity in cells)
        lag_in_jacobian = np.zeros((*lag_in.shape, t.shape[-1]))
        lag_in_jacobian[..., :-1] = transfer * lag_out.by_foot[..., None, :]
        lag_in_jacobian[..., 1:] += transfer * lag_out.by_head[..., None, :]

        # An inner node gains heat from the foot of the cell above and by radiation, and loses heat to the cell below.
        t4, t4_slope = fourth_power(t), 4 * t * t * t
        radiated = _matvec(self._radiation, t4 - t4[..., :1])
        imbalance = foot.value[..., 1:] - head.value[..., :-1] + radiated[..., 2:] - radiated[..., 1:-1]
        jacobian = self._absorption * t4_slope[..., None, :]
        jacobian += foot.jacobian(lag_in_jacobian)[..., 1:, :]
        jacobian -= head.jacobian(lag_in_jacobian)[..., :-1, :]
        step = self._solve_free_nodes(jacobian, imbalance)

        # The heats are extrapolated along the step, which spares one more evaluation.
        lag_in_step = _matvec(lag_in_jacobian, step)
        radiated += _matvec(self._radiation, t4_slope * step)
        wall_enthalpy = enthalpy[0] + (enthalpy[1] - enthalpy[0]) / dt * step
        gas_share = self._bore_section * (gas_integral[1] - gas_integral[0]) / (theta[1] - theta[0])
        return NeckProfile(
            temperatures=t + step,
            foot=foot.after(step, lag_in_step) + radiated[..., 1:],
            head=head.after(step, lag_in_step) + radiated[..., 1:],
            enthalpy=wall_enthalpy[..., 1:] - lag_out.after(step, lag_in_step),
            # The first cell reports what reaches the bath, and not what passes its middle.
            radiation=np.concatenate([radiated[..., :1], radiated[..., 2:]], -1),
            gas_share=gas_share[..., :-1],
            flow=np.full((*t.shape[:-1], 1), vapour.flow),
        )

    def _properties(self, t: Array) -> tuple[Array, Array, Array]:
        """Return Θ in W·m, ∫k_gas dT in W/m, and the vapour's enthalpy in J/kg at these temperatures."""
        gas_integral = self._gas_integral(t)
        theta = self._wall_section * self.material.integral(t) + self._bore_section * gas_integral
        pressure = add_axis(self.pressure) if np.ndim(self.pressure) else float(self.pressure)
        return theta, gas_integral, self.fluid.sensible_heat(t, pressure)

    def _solve_free_nodes(self, jacobian: Array, imbalance: Array) -> Array:
        """Return Newton's step in K at every node, from the inner nodes' equations. The anchors do not move."""
        (free,) = self._is_free.nonzero()
        rows = free - 1  # the cold end has no equation
        step = np.zeros((*imbalance.shape[:-1], self._is_free.size))
        step[..., free] = np.linalg.solve(jacobian[..., rows[:, None], free], -imbalance[..., rows, None])[..., 0]
        return step


def self_cooled(neck: Neck, t_hot: Real, t_cold: Real, vented: Real, other_heat: Real) -> tuple[Real, Real]:
    """Return the heat in W from a neck into a bath that vents `vented` kg for each joule, and its radiated part.

    The heat q solves foot(ṁ) = q with ṁ = vented·(q + other_heat), by this module's equations. The secant method on
    x = ln q finds it for all samples together.

    >>> from cryosheet.properties.fluids import FLUIDS
    >>> from cryosheet.properties.neck_data import vapour_of
    >>> from cryosheet.properties.solids import MATERIALS
    >>> helium, dark = FLUIDS["LHe"], Lining(1e-9, 1e-9, 0.1, 0.1)
    >>> neck = Neck(MATERIALS["ss304"], helium, vapour_of(helium).conductivity, 101325.0, 7.8e-5, 1e-6, 0.5, dark)
    >>> round(float(self_cooled(neck, 300, 4.224, 1 / 20560, 0)[0]), 3)
    0.015
    """
    ends = [t_cold, t_hot]
    profile = neck.profile(ends, vented * other_heat)
    x = last_x = np.log(np.maximum(profile.foot[..., 0], _LEAST_HEAT))
    low, high, last_miss = -np.inf, np.inf, None
    for _ in range(_MOST_STEPS):
        profile = neck.profile(ends, vented * (np.exp(x) + other_heat), near=profile)
        miss = np.log(np.maximum(profile.foot[..., 0], _LEAST_HEAT)) - x
        is_moving = np.abs(miss) > _SELF_COOLED_TOLERANCE
        if not is_moving.any():
            break
        # More flow means less heat, so the miss falls at least as fast as x rises: the answer lies within x + miss.
        low, high = np.maximum(low, np.minimum(x, x + miss)), np.minimum(high, np.maximum(x, x + miss))
        slope = -2 if last_miss is None else np.minimum((miss - last_miss) / np.where(x == last_x, 1, x - last_x), -1)
        secant = x - miss / slope
        better = np.where((secant >= low) & (secant <= high), secant, (low + high) / 2)
        last_x, last_miss, x = x, miss, np.where(is_moving, better, x)
    return np.exp(x + miss)[()], profile.radiation[..., 0][()]


def _cell_properties(theta: Array, gas_integral: Array, enthalpy: Array, freeze: bool) -> tuple[Array, Array, Array]:
    """Return each cell's conductance Σk·A/cp, its resistance cp/(π·Nu·k_gas), and the rise in enthalpy along it.

    Each argument has two rows, for the nodes' temperatures as they are and as perturbed. Each result has the three rows
    of a `_CellQuantity`. With `freeze`, the conductance and the resistance have only the first, as in Picard's method.
    """

    def rises(values: Array) -> Array:
        feet, heads = values[..., :-1], values[..., 1:]
        return np.array([heads[0] - feet[0], heads[0] - feet[1], heads[1] - feet[0]])

    def spans(values: Array) -> Array:
        # Adding the perturbation's own rise keeps a ratio of two spans right where a cell's ends are equally warm.
        return np.abs(rises(values)[:1] if freeze else rises(values)) + (values[1, ..., :-1] - values[0, ..., :-1])

    enthalpy_span = spans(enthalpy)
    return spans(theta) / enthalpy_span, enthalpy_span / (np.pi * NUSSELT * spans(gas_integral)), rises(enthalpy)


def _solve_cells(conductance: Array, resistance: Array, rise: Array, flow: Array, width: Array) -> _Cells:
    """Solve the module's two equations exactly in each cell, with constant properties and no radiation.

    Let w be the enthalpy that the vapour would have at the wall's temperature, so that the lag is w − g. With C the
    `conductance` and R the `resistance`, the equations are C·w″ = ṁ·g′ = lag/R, and their solution is

        w   = constant + A·exp(growth·(x − width)) + r·B·exp(−decay·x)
        lag =        r·A·exp(growth·(x − width)) +   B·exp(−decay·x)

    Here growth and −decay are the roots λ of ṁ·R·λ² + λ − ṁ/C = 0, and r = growth/decay. A and B follow from the `rise`
    of w along the cell and from the lag at its foot. The heat that is conducted downwards is C·w′.
    """
    warming_length, cooling_rate = flow * resistance, flow / conductance  # m and 1/m
    growth = cooling_rate / (0.5 + np.sqrt(0.25 + cooling_rate * warming_length))
    decay = growth + 1 / warming_length
    r = growth / decay
    # Each exponential is 1 at one end of the cell, and is smaller by its "drop" at the other end.
    growth_drop, decay_drop = -np.expm1(-growth * width), -np.expm1(-decay * width)
    growth_at_foot, decay_at_head = 1 - growth_drop, 1 - decay_drop

    # B = lag_in − r·A·growth_at_foot, and so A = a + a_by_lag·lag_in.
    rise_by_a = growth_drop + r * r * growth_at_foot * decay_drop
    a, a_by_lag = rise / rise_by_a, r * decay_drop / rise_by_a
    # The heat out of the foot is C·growth·(A·growth_at_foot − B).
    scale, foot_by_a = conductance * growth, growth_at_foot * (1 + r)
    foot = _CellQuantity(scale * foot_by_a * a, scale * (foot_by_a * a_by_lag - 1))
    # The lag at the head is r·A + B·decay_at_head.
    lag_by_a = r * (1 - growth_at_foot * decay_at_head)
    lag_out = _CellQuantity(lag_by_a * a, decay_at_head + lag_by_a * a_by_lag)
    # The heat into the head is that out of the foot, and the ṁ·(rise + lag_in − lag_out) that the vapour takes.
    head = _CellQuantity(foot.constant + flow * (rise - lag_out.constant), foot.by_lag + flow * (1 - lag_out.by_lag))
    return _Cells(foot, head, lag_out)


def _lag_transfer(through_cell: Array, lag_kept: Array) -> Array:
    """Return the share of the lag added by each cell (a column) that enters each cell above it (a row).

    `through_cell` is the share of the entering lag that is left at a cell's head, of which `lag_kept` passes on.
    """
    cells, passed_on = through_cell.shape[-1], through_cell * lag_kept
    transfer = np.zeros((*passed_on.shape, cells))
    _add_to_diagonal(transfer[..., 1:, :-1], lag_kept[..., :-1])  # from each cell into the next
    for cell in range(1, cells - 1):
        transfer[..., cell + 1, :cell] = passed_on[..., cell, None] * transfer[..., cell, :cell]
    return transfer


def _add_to_diagonal(matrix: Array, values: Array) -> None:
    diagonal = np.einsum("...ii->...i", matrix)  # a view that can be written to
    diagonal += values


def _matvec(matrix: Array, vector: Array) -> Array:
    return (matrix @ vector[..., None])[..., 0]


def _side_by_side(values: Sequence[Real]) -> Array:
    """Return an array with the values along its last axis."""
    joined = np.empty((*np.broadcast(*values).shape, len(values)))  # several times faster than np.stack
    for place, value in enumerate(values):
        joined[..., place] = value
    return joined
