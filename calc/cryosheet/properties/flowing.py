"""A flowing cryogen's properties by pressure and enthalpy, from CoolProp, on floats and on arrays.

A solver may ask for any state. So beyond the ends of the equation of state the temperature is extrapolated linearly,
and `validity.pipe_flow` refuses such a result. A property that CoolProp lacks is NaN.
"""

import atexit
import math
import threading
from functools import cache
from typing import NamedTuple

import numpy as np

from cryosheet.core.constants import GAS_CONSTANT
from cryosheet.core.numeric import Array, Real
from cryosheet.core.patches import PatchedFunction
from cryosheet.properties.fluids import FLUIDS, Fluid
from cryosheet.properties.gases import GASES
from cryosheet.properties.states import (
    DILUTE,
    State,
    bridged_conductivity,
    coolprop,
    is_in_helium_gap,
    melting_point,
    new_state,
)

_NEARLY_CRITICAL = 1 - 1e-6
_PATCH_WIDTH = 0.25  # in the logarithm of the pressure, and in the arcsinh of the scaled enthalpy
_NEWTON_STEPS, _LAST_STEP = 8, 1e-7  # after so small a step, the error is that of rounding


class Saturation(NamedTuple):
    """Boiling liquid and its vapour, in SI units. The enthalpies are in J/kg, and the volumes in m³/kg."""

    temperature: Real
    liquid_enthalpy: Real
    vapour_enthalpy: Real
    liquid_volume: Real
    vapour_volume: Real
    liquid_viscosity: Real
    vapour_viscosity: Real


class FlowState(NamedTuple):
    """A fluid's state in SI units. `volume` is in m³/kg, and `quality` is the vapour's share of the mass.

    Two phases are mixed evenly. A single phase has a quality of 0 as liquid and 1 as gas. Above the critical pressure,
    a fluid counts as liquid while it is below the critical temperature. `saturation` is all zeros at a pressure at
    which the fluid cannot boil.
    """

    pressure: Real
    enthalpy: Real
    temperature: Real
    volume: Real
    viscosity: Real
    quality: Real
    saturation: Saturation

    @property
    def is_two_phase(self) -> Real:
        return (self.quality > 0) & (self.quality < 1)


_NO_BOILING = Saturation(*[0.0] * 7)


class FlowingFluid:
    """One fluid's states. Large arrays go through polynomial patches that follow CoolProp to 1e-8."""

    def __init__(self, fluid: Fluid) -> None:
        self.fluid, self._coolprop = fluid, coolprop()
        self._flash, self._equation = new_state(fluid.table), new_state(fluid.table)
        self._equation.specify_phase(self._coolprop.iphase_gas)  # evaluate the equation as it stands, with no flash
        self.warmest, self.most_pressure = self._flash.Tmax(), self._flash.pmax()
        self._p_critical = self._flash.p_critical()
        self._patch_height = GAS_CONSTANT / fluid.molar_mass * max(fluid.t_critical, 100)
        self._last = self._flash.rhomass_critical() / 100, 300.0
        self._saturations = PatchedFunction(lambda x, _: self.saturation(self._patch_pressure(x)))
        self._single_phases = PatchedFunction(lambda x, y: self._single_phase(*self._patch_point(x, y)))
        self._conductions = PatchedFunction(lambda x, y: self._conduction(*self._patch_point(x, y)))
        self._enthalpies = PatchedFunction(lambda x, y: (self.enthalpy(self._patch_pressure(x), math.exp(y / 4)),))

    def can_boil(self, pressure: Real) -> Real:
        return (pressure >= self.fluid.p_triple) & (pressure < self._p_critical * _NEARLY_CRITICAL)

    def coldest(self, pressure: float) -> float:
        """Return the temperature in K at which the fluid freezes, or at which helium turns superfluid."""
        return melting_point(self.fluid, self._flash, pressure)

    def saturation(self, pressure: Real) -> Saturation:
        if isinstance(pressure, np.ndarray):
            if not self.can_boil(pressure).any():
                return Saturation(*np.zeros((len(_NO_BOILING), *pressure.shape)))
            rows = self._saturations(self._patch_x(pressure.ravel()), np.zeros(pressure.size))
            return Saturation(*rows.reshape(-1, *pressure.shape))
        if not self.can_boil(pressure):
            return _NO_BOILING
        state, enthalpies, volumes, viscosities = self._flash, [], [], []
        for quality in (0, 1):
            state.update(self._coolprop.PQ_INPUTS, pressure, quality)
            enthalpies.append(state.hmass())
            volumes.append(1 / state.rhomass())
            viscosities.append(self._transport(state, "viscosity"))
        return Saturation(state.T(), *enthalpies, *volumes, *viscosities)

    def enthalpy(self, pressure: Real, temperature: Real) -> Real:
        """Return the enthalpy in J/kg of a single phase. At the boiling point, or 0.01% above, that is the liquid's."""
        if isinstance(pressure, np.ndarray) or isinstance(temperature, np.ndarray):
            pressure, temperature = np.broadcast_arrays(pressure, temperature)
            found = self._enthalpies(self._patch_x(pressure.ravel()), 4 * np.log(temperature.ravel()))
            return found.reshape(pressure.shape)
        boiling = self.saturation(pressure)
        if 1 - 1e-6 < temperature / (boiling.temperature or math.inf) < 1 + 1e-4:
            return boiling.liquid_enthalpy
        try:
            self._flash.update(self._coolprop.PT_INPUTS, pressure, temperature)
        except ValueError:
            return math.nan
        return self._flash.hmass()

    def state(self, pressure: Real, enthalpy: Real) -> FlowState:
        """Return the state at a pressure in Pa and an enthalpy in J/kg."""
        if isinstance(pressure, np.ndarray) or isinstance(enthalpy, np.ndarray):
            return self._states(*np.broadcast_arrays(pressure, enthalpy))
        boiling = self.saturation(pressure)
        if boiling.temperature and boiling.liquid_enthalpy <= enthalpy <= boiling.vapour_enthalpy:
            return FlowState(pressure, enthalpy, *_two_phase(boiling, enthalpy), boiling)
        temperature, volume, viscosity = self._single_phase(pressure, enthalpy, boiling)
        quality = float(self._is_gas(enthalpy, temperature, boiling))
        return FlowState(pressure, enthalpy, temperature, volume, viscosity, quality, boiling)

    def conduction(self, state: FlowState) -> tuple[Real, Real]:
        """Return the specific heat in J/(kg·K) and the conductivity in W/(m·K). Two phases give the liquid's values."""
        boiling = state.saturation
        if not isinstance(state.enthalpy, np.ndarray):
            enthalpy = boiling.liquid_enthalpy if state.is_two_phase else state.enthalpy
            return self._conduction(state.pressure, enthalpy, boiling)
        y = np.where(state.is_two_phase, -1e-9, self._patch_y(state.enthalpy, boiling))
        rows = self._conductions(self._patch_x(state.pressure.ravel()), y.ravel())
        return rows[0].reshape(y.shape), rows[1].reshape(y.shape)

    def _is_gas(self, enthalpy: Real, temperature: Real, boiling: Saturation) -> Real:
        boils = boiling.temperature > 0
        return np.where(boils, enthalpy > boiling.liquid_enthalpy, temperature > self.fluid.t_critical)

    # Arrays. A patch's y counts enthalpy outwards from saturation, so that no patch straddles a change of phase.

    def _states(self, pressure: Array, enthalpy: Array) -> FlowState:
        boiling = self.saturation(pressure)
        is_mixed = (boiling.temperature > 0) & (enthalpy >= boiling.liquid_enthalpy)
        is_mixed &= enthalpy <= boiling.vapour_enthalpy
        found = np.empty((4, *pressure.shape))
        if is_mixed.any():
            found[:, is_mixed] = _two_phase(Saturation(*(row[is_mixed] for row in boiling)), enthalpy[is_mixed])
        if (is_single := ~is_mixed).any():
            x, y = self._patch_x(pressure[is_single]), self._patch_y(enthalpy, boiling)[is_single]
            found[:3, is_single] = self._single_phases(x, y)
            found[3, is_single] = self._is_gas(enthalpy, found[0], boiling)[is_single]
        return FlowState(pressure, enthalpy, found[0], found[1], found[2], found[3], boiling)

    def _patch_x(self, pressure: Array) -> Array:
        return np.log(pressure / self._p_critical) / _PATCH_WIDTH

    def _patch_y(self, enthalpy: Array, boiling: Saturation) -> Array:
        beyond = enthalpy - np.clip(enthalpy, boiling.liquid_enthalpy, boiling.vapour_enthalpy)
        return np.arcsinh(beyond / self._patch_height) / _PATCH_WIDTH

    def _patch_pressure(self, x: float) -> float:
        return self._p_critical * math.exp(x * _PATCH_WIDTH)

    def _patch_point(self, x: float, y: float) -> tuple[float, float, Saturation]:
        """Return the pressure, enthalpy and saturation that `_patch_x` and `_patch_y` map to x and y."""
        pressure = self._patch_pressure(x)
        boiling = self.saturation(pressure)
        saturated = boiling.vapour_enthalpy if y > 0 else boiling.liquid_enthalpy
        return pressure, saturated + math.sinh(y * _PATCH_WIDTH) * self._patch_height, boiling

    # One phase at one point

    def _single_phase(self, pressure: float, enthalpy: float, boiling: Saturation) -> tuple[float, float, float]:
        if (state := self._state_at(pressure, enthalpy, boiling)) is None:
            return math.nan, math.nan, math.nan
        temperature = state.T() + (enthalpy - state.hmass()) / state.cpmass()
        return temperature, 1 / state.rhomass(), self._transport(state, "viscosity")

    def _conduction(self, pressure: float, enthalpy: float, boiling: Saturation) -> tuple[float, float]:
        if (state := self._state_at(pressure, enthalpy, boiling)) is None:
            return math.nan, math.nan
        if is_in_helium_gap(self.fluid, state):
            return state.cpmass(), bridged_conductivity(state)
        return state.cpmass(), self._transport(state, "conductivity")

    def _state_at(self, pressure: float, enthalpy: float, boiling: Saturation) -> State:
        """Return CoolProp's state at this point, or at the nearest end of its range. Return None if CoolProp fails."""
        pressure = min(pressure, self.most_pressure)
        try:
            if not self._newton(pressure, enthalpy, boiling):
                self._last = self._search(pressure, enthalpy, boiling)
                if not self._newton(pressure, enthalpy, boiling):
                    self._equation.update(self._coolprop.DmassT_INPUTS, *self._last)
        except ValueError:
            return None
        return self._equation

    def _search(self, pressure: float, enthalpy: float, boiling: Saturation) -> tuple[float, float]:
        """Return the density and temperature by CoolProp's own flash, held within the range of its equation."""
        state, library = self._flash, self._coolprop
        state.update(library.PT_INPUTS, pressure, self.warmest)
        if enthalpy < state.hmass():
            coldest = self.coldest(pressure) * (1 + 1e-7)
            if 0 < boiling.temperature < coldest * 1.0001:
                state.update(library.PQ_INPUTS, pressure, float(enthalpy > boiling.liquid_enthalpy))
            else:
                state.update(library.PT_INPUTS, pressure, coldest)
            if enthalpy > state.hmass():
                state.update(library.HmassP_INPUTS, enthalpy, pressure)
        return state.rhomass(), state.T()

    def _newton(self, pressure: float, enthalpy: float, boiling: Saturation) -> bool:
        """Find the state by Newton's method from the last state, which is ten times as fast as CoolProp's own flash.

        Return False unless the method converges within the range, and on the right side of saturation.
        """
        state, library = self._equation, self._coolprop
        by_pressure, by_enthalpy = (library.iP, library.iHmass), (library.iHmass, library.iP)
        density, temperature = self._last
        for _ in range(_NEWTON_STEPS):
            state.update(library.DmassT_INPUTS, density, temperature)
            slope, dp, dh = state.first_partial_deriv, pressure - state.p(), enthalpy - state.hmass()
            denser = slope(library.iDmass, *by_pressure) * dp + slope(library.iDmass, *by_enthalpy) * dh
            warmer = slope(library.iT, *by_pressure) * dp + slope(library.iT, *by_enthalpy) * dh
            size = abs(denser) / density + abs(warmer) / temperature
            if not size < 0.5:
                return False
            density, temperature = density + denser, temperature + warmer
            if size < _LAST_STEP:
                break
        else:
            return False
        if boiling.temperature:
            is_liquid = enthalpy <= boiling.liquid_enthalpy
            if is_liquid and density * boiling.liquid_volume < 1 - 1e-3:
                return False
            if not is_liquid and density * boiling.vapour_volume > 1 + 1e-9:
                return False
        if not self.fluid.t_triple <= temperature <= self.warmest:
            return False
        state.update(library.DmassT_INPUTS, density, temperature)
        self._last = density, temperature
        return True

    def _transport(self, state: State, name: str) -> float:
        if self.fluid.table == "neon" and state.rhomass() < DILUTE * state.rhomass_critical():
            return float(getattr(GASES["neon"], name)(state.T()))
        return math.nan if self.fluid.table in ("neon", "krypton") else getattr(state, name)()


def _two_phase(boiling: Saturation, enthalpy: Real) -> tuple[Real, Real, Real, Real]:
    """Return the temperature, volume, viscosity (McAdams' mean) and quality of a homogeneous two-phase mixture."""
    x = (enthalpy - boiling.liquid_enthalpy) / (boiling.vapour_enthalpy - boiling.liquid_enthalpy)
    volume = x * boiling.vapour_volume + (1 - x) * boiling.liquid_volume
    return boiling.temperature, volume, 1 / (x / boiling.vapour_viscosity + (1 - x) / boiling.liquid_viscosity), x


def flowing(fluid: Fluid) -> FlowingFluid:
    """Return the `FlowingFluid` of a fluid. The first call loads CoolProp."""
    return _flowing(fluid.table, threading.get_ident())


@cache
def _flowing(table: str, thread: int) -> FlowingFluid:
    """Cache an instance for each thread, because every call alters its CoolProp states."""
    states = FlowingFluid(FLUIDS[table])
    atexit.register(vars(states).clear)  # CoolProp prints a page about leaks if any of its states outlives Python
    return states
