"""A neck: a tube that conducts, holds a column of gas, is cooled by the vapour and guides radiation. Not for formulas.

With x upwards from the bath, Θ = Σ A·∫k dT for the wall and the gas column, and g the vapour's enthalpy, the heat
balances of the wall and the vapour are:

    d/dx (dΘ/dx + radiation − ṁ·g) = 0        ṁ·dg/dx = π·Nu·k_gas·(T − T_gas)

The vapour's "lag" is the enthalpy in J/kg that it lacks to be at the wall's temperature. A cell's "foot" is its cold
end, and its "head" is its warm end. Each cell is solved exactly for its own mean properties, so a few cells serve at
any flow, and heat is conserved to rounding. Any leading axes of an array are samples, and the last runs along the neck
from its cold end.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cryosheet.core.constants import SIGMA
from cryosheet.core.numeric import Array, BoolArray, Indices, Real, fourth_power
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
# Each cell is evaluated three times: as it is, with its foot perturbed, and with its head perturbed.
_FOOT_PERTURBED, _HEAD_PERTURBED = np.array([[0, 1, 0], [0, 0, 1]])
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
        below = np.floor((shares[..., 1:] + shares[..., :-1]) / 2 * (baffles + 1) * (1 - 1e-9))
        below[..., 0], below[..., -1:] = 0, baffles
        counts = np.diff(below, prepend=0, append=below[..., -1:])
        moved = (np.cumsum(counts, -1) - (counts - 1) / 2) / (baffles + 1)
        is_movable = self._is_free & np.roll(self._is_free, 1) & np.roll(self._is_free, -1)
        return np.where((counts > 0) & is_movable, moved, shares), counts

    @cached_property
    def _widths(self) -> Array:
        return np.diff(self.mesh[0]) * add_axis(self.length)

    @cached_property
    def _areas(self) -> tuple[Array, Array]:
        """The cross-sections in m² of the wall and of the bore, each times `factor`."""
        return add_axis(self.wall_area * self.factor), add_axis(geometry.rod_area(self.bore) * self.factor)

    @cached_property
    def _radiation(self) -> Array:
        """The matrix that turns T⁴ at the nodes into the watts radiated into the bath and past each cell's middle."""
        shares, baffles = self.mesh
        by_rise = ring_exchange(shares * add_axis(self.length / self.bore), baffles, self.lining)
        return -SIGMA * self._areas[1][..., None] * np.diff(by_rise, prepend=0, append=0)

    @cached_property
    def _absorption(self) -> Array:
        """The matrix that turns T⁴ at the nodes into the net watts that each inner node absorbs."""
        return np.ascontiguousarray(np.diff(self._radiation[..., 1:, :], axis=-2))

    @cached_property
    def _gas_integral(self) -> Curve:
        return Integral(self.gas_conductivity, "", "W/m")

    def profile(
        self, ends: Sequence[Real], flow: Real, exchanges: Sequence[Real] = (), near: NeckProfile | None = None
    ) -> NeckProfile:
        """Solve the neck with its anchors at the temperatures `ends`, cold to hot, and `flow` kg/s of vapour.

        `exchanges` are the effectivenesses with which the intercepts warm the vapour. `near` is a first guess.
        A sample that does not converge gives NaN. An axis before the samples' axis holds a solver's trial points.
        """
        t_anchors, flow = _side_by_side(ends), np.maximum(add_axis(flow), _LEAST_FLOW)
        kept = np.ones(self.anchors[-1])  # the share of the lag that is kept at each cell's head
        if exchanges:
            kept = 1 - _side_by_side(exchanges) @ np.eye(kept.size)[self.anchors[1:-1] - 1]
        inputs = self._radiation[..., 0], self._widths, self._areas[0], add_axis(self.pressure), kept
        samples = np.broadcast_shapes(*(array.shape[:-1] for array in inputs))
        shape = np.broadcast_shapes(samples, t_anchors.shape[:-1], flow.shape[:-1])
        are_trials = len(shape) > max(len(samples), 1)
        if are_trials and math.prod(shape) > _MANY_SAMPLES:
            # A solver's trials differ little from one another, so the first is a good start for the rest.
            first_t, first_flow = (np.broadcast_to(array, (*shape, array.shape[-1]))[0] for array in (t_anchors, flow))
            near = self._solve(first_t, first_flow, kept, near, shape[1:], are_trials)
        return self._solve(t_anchors, flow, kept, near, shape, are_trials)

    def _solve(
        self, anchors: Array, flow: Array, kept: Array, near: NeckProfile | None, shape: _Shape, are_trials: bool
    ) -> NeckProfile:
        """Repeat Newton's steps until every sample converges. `anchors` are the anchors' temperatures."""
        start, change = self._first_guess(anchors, flow, near, shape)
        # The trial points of an outer solver need only a loose tolerance. A time integrator would see that as noise.
        tolerance = np.minimum(_TIGHTEST_FOR_TRIALS + 3 * change, _LOOSEST_FOR_TRIALS) if are_trials else _TOLERANCE
        t = start + np.zeros((*shape, 1))
        coldest, warmest = anchors.min(-1, keepdims=True) * 0.9, anchors.max(-1, keepdims=True) * 1.1
        with np.errstate(all="ignore"):
            for count in range(_MOST_STEPS):
                if count and count % _NEWTON_STEPS == 0:
                    # Newton can wander where the vapour is far warmer than the wall. Damped Picard steps cannot.
                    for _ in range(_PICARD_STEPS):
                        found = self._newton_step(t, flow, kept, freeze_properties=True)
                        t = np.sqrt(t * np.clip(found.temperatures, coldest, warmest))
                found = self._newton_step(t, flow, kept)
                is_moving = np.abs(found.temperatures - t) > tolerance * t
                if not is_moving.any():
                    return found
                low, high = np.maximum(t / _LONGEST_STEP, coldest), np.minimum(t * _LONGEST_STEP, warmest)
                t = np.clip(found.temperatures, low, high)
        return NeckProfile(*(np.where(is_moving.any(-1, keepdims=True), np.nan, array) for array in found))

    def _first_guess(self, anchors: Array, flow: Array, near: NeckProfile | None, shape: _Shape) -> tuple[Array, Real]:
        """Return a first guess of the temperatures, and the relative change in the anchors or the flow since `near`."""
        if near is None or not np.isfinite(near.temperatures).all():
            return np.sqrt(anchors**2 @ self._interpolation), 0.0
        last, last_flow = near.temperatures, near.flow
        while last.ndim > 1 and last.shape[:-1] != shape[len(shape) + 1 - last.ndim :]:  # drop axes that do not fit
            last, last_flow = last[0], last_flow[0]
        ratios = anchors / last[..., self.anchors]
        change = np.maximum(np.abs(ratios - 1).max(-1, keepdims=True), np.abs(flow - last_flow) / (flow + last_flow))
        return last * (ratios @ self._interpolation), change

    def _newton_step(self, t: Array, flow: Array, kept: Array, freeze_properties: bool = False) -> NeckProfile:
        """Take one step of Newton's method on the nodes' heat balances, and extrapolate the heats along the step.

        A name that ends in `_by` is a derivative by temperature. A derivative of a cell's term has two rows, for the
        temperatures of its foot and its head.
        """
        # The properties at the nodes, as they are and perturbed, and the three evaluations of each cell.
        dt = _PERTURBATION * t
        properties = self._properties(np.array([t, t + dt]))
        rises = properties[:, _HEAD_PERTURBED, ..., 1:] - properties[:, _FOOT_PERTURBED, ..., :-1]
        # Adding the perturbation's own rise keeps a ratio of two rises right where a cell's ends are equally warm.
        least_rises = properties[:, 1:, ..., :-1] - properties[:, :1, ..., :-1]
        conduction, gas, enthalpy = np.abs(rises[:, :1] if freeze_properties else rises) + least_rises
        conductance, resistance = conduction / enthalpy, enthalpy / (np.pi * NUSSELT * gas)
        foot, foot_by_lag, lag, lag_by_lag = _solve_cells(conductance, resistance, flow, self._widths, rises[2])

        # The vapour carries its lag up from each cell into the next.
        carried = _lag_transfer(np.maximum(lag_by_lag[0] * kept, 1e-12), kept)
        lag_in = _matvec(carried, lag[0])
        foot, lag = foot + foot_by_lag * lag_in, lag + lag_by_lag * lag_in
        head = foot + flow * (rises[2] + lag_in - lag)
        head_by_lag = foot_by_lag[0] + flow * (1 - lag_by_lag[0])

        terms = np.array([foot, head, lag])
        terms_by = (terms[:, 1:] - terms[:, :1]) / np.array([dt[..., :-1], dt[..., 1:]])
        foot_by, head_by, lag_by = terms_by
        lag_in_by = np.zeros((*t.shape[:-1], kept.shape[-1], t.shape[-1]))
        lag_in_by[..., :-1] = carried * lag_by[0][..., None, :]
        lag_in_by[..., 1:] += carried * lag_by[1][..., None, :]

        # The heat balance of each inner node, and its Jacobian.
        power, power_by = fourth_power(t), 4 * t * t * t
        radiated = _matvec(self._radiation, power - power[..., :1])
        residual = foot[0, ..., 1:] - head[0, ..., :-1] + radiated[..., 2:] - radiated[..., 1:-1]
        jacobian = self._absorption * power_by[..., None, :]
        jacobian += foot_by_lag[0][..., 1:, None] * lag_in_by[..., 1:, :]
        jacobian -= head_by_lag[..., :-1, None] * lag_in_by[..., :-1, :]
        flat, stride = jacobian.reshape(*t.shape[:-1], -1), t.shape[-1] + 1  # a view, in which a diagonal is a slice
        flat[..., 0::stride] -= head_by[0][..., :-1]
        flat[..., 1::stride] += foot_by[0][..., 1:] - head_by[1][..., :-1]
        flat[..., 2::stride] += foot_by[1][..., 1:]
        step = self._solve_free_nodes(jacobian[..., 1:-1], residual)

        # Everything after the step, to first order.
        radiated = radiated + _matvec(self._radiation, power_by * step)
        by_lag = np.array([foot_by_lag[0], head_by_lag, lag_by_lag[0]])
        terms = terms[:, 0] + terms_by[:, 0] * step[..., :-1] + terms_by[:, 1] * step[..., 1:]
        foot, head, lag = terms + by_lag * _matvec(lag_in_by, step)
        conduction_by, gas_by, enthalpy_by = (properties[:, 1] - properties[:, 0]) / dt
        return NeckProfile(
            temperatures=t + step,
            foot=foot + radiated[..., 1:],
            head=head + radiated[..., 1:],
            enthalpy=(properties[2, 0] + enthalpy_by * step)[..., 1:] - lag,
            radiation=np.delete(radiated, 1, axis=-1),  # the first cell reports what reaches the bath
            gas_share=(self._areas[1] * gas_by / conduction_by)[..., :-1],
            flow=np.broadcast_to(flow, t[..., :1].shape),
        )

    def _properties(self, t: Array) -> Array:
        """Return Θ in W·m, ∫k_gas dT in W/m, and the vapour's enthalpy in J/kg at these temperatures."""
        gas = self._gas_integral(t)
        conduction = self._areas[0] * self.material.integral(t) + self._areas[1] * gas
        pressure = add_axis(self.pressure) if np.ndim(self.pressure) else float(self.pressure)
        return np.array([conduction, gas, self.fluid.sensible_heat(t, pressure)])

    def _solve_free_nodes(self, jacobian: Array, residual: Array) -> Array:
        """Return Newton's step at every node, from the inner nodes' equations. The arguments are overwritten."""
        # An intercept's temperature is fixed, so its row is that of the identity matrix.
        intercepts = self.anchors[1:-1] - 1
        jacobian[..., intercepts, :] = np.eye(residual.shape[-1])[intercepts]
        residual[..., intercepts] = 0
        step = np.zeros((*residual.shape[:-1], self._is_free.size))
        step[..., 1:-1] = np.linalg.solve(jacobian, -residual[..., None])[..., 0]
        return step * self._is_free


def self_cooled(neck: Neck, t_hot: Real, t_cold: Real, vented: Real, other_heat: Real) -> tuple[Real, Real]:
    """Return the heat in W from a neck into a bath that vents `vented` kg for each joule, and its radiated part.

    The heat q solves foot(ṁ) = q with ṁ = vented·(q + other_heat), by this module's equations. The secant method on ln
    q finds it for all samples together.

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
        is_moving = np.abs(miss) > 1e-8
        if not is_moving.any():
            break
        # More flow means less heat, so the miss falls at least as fast as x rises: the answer lies within x + miss.
        low, high = np.maximum(low, np.minimum(x, x + miss)), np.minimum(high, np.maximum(x, x + miss))
        slope = -2 if last_miss is None else np.minimum((miss - last_miss) / np.where(x == last_x, 1, x - last_x), -1)
        secant = x - miss / slope
        better = np.where((secant >= low) & (secant <= high), secant, (low + high) / 2)
        last_x, last_miss, x = x, miss, np.where(is_moving, better, x)
    return np.exp(x + miss)[()], profile.radiation[..., 0][()]


def _solve_cells(conductance: Array, resistance: Array, flow: Array, width: Array, rise: Array) -> tuple[Array, ...]:
    """Return the heat out of each cell's foot and the lag at its head, each as a constant and a factor on the lag in.

    Temperature is measured by the vapour's enthalpy, which goes up by `rise`. `conductance` is Σk·A/cp, and
    `resistance` is cp/(π·Nu·k_gas). The solution is a constant, a term that grows upwards and a term that decays.
    """
    settling, carried = flow * resistance, flow / conductance
    growth = carried / (0.5 + np.sqrt(0.25 + carried * settling))
    decay = growth + 1 / settling
    ratio, grown, decayed = growth / decay, -np.expm1(-growth * width), -np.expm1(-decay * width)
    at_foot, at_head = 1 - grown, 1 - decayed
    spread = grown + ratio * ratio * at_foot * decayed
    size, size_by_lag = rise / spread, ratio * decayed / spread
    scale, foot, lag = conductance * growth, at_foot * (1 + ratio), ratio * (1 - at_foot * at_head)
    return scale * foot * size, scale * (foot * size_by_lag - 1), lag * size, at_head + lag * size_by_lag


def _lag_transfer(survives: Array, kept: Array) -> Array:
    """Return the share of the lag made in each cell (a column) that enters each later cell (a row)."""
    logs = np.log(survives)
    through = logs.cumsum(-1)
    lost = np.minimum((through - logs)[..., None] - through[..., None, :], 0)
    return np.exp(np.maximum(lost, -100)) * (np.tri(kept.shape[-1], k=-1) * kept[..., None, :])


def _matvec(matrix: Array, vector: Array) -> Array:
    return (matrix @ vector[..., None])[..., 0]


def _side_by_side(values: Sequence[Real]) -> Array:
    """Return an array with the values along its last axis."""
    return np.stack(np.broadcast_arrays(*values), axis=-1, dtype=float)
