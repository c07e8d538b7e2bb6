"""A well-mixed liquid mixture that boils at a fixed pressure, so that its lighter components leave first.

With N_i moles of each component, vapour fractions y_i, molar enthalpies h and dn moles boiled:

    dN_i = −y_i·dn        dQ = d(N·h_liquid) + h_vapour·dn

The first term of dQ warms the liquid that is left. Vapour held in the tank, layering and rollover are left out.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array
from cryosheet.errors import RangeError
from cryosheet.properties.mixtures import Equilibrium, Mixture

_FIRST_BUBBLE = 1e-5  # of the moles: small enough to be a slope, and large beside CoolProp's tolerance
_FEWEST_STEPS = 6
_LONGEST_STEP, _SHORTEST_STEP = 0.2, 1e-9  # in the logarithm of the moles
_MOST_WARMING, _MOST_VAPOUR_CHANGE = 2.0, 0.03  # in one step: K, and mole fraction
_DRY = 1e-4  # of the moles at the start
_TRACE = 1e-12  # CoolProp divides by each mole fraction


class Cargo(NamedTuple):
    """The liquid that is left after `heat` joules have entered. `heat` and `moles` are for each mole at the start."""

    heat: float
    moles: float
    equilibrium: Equilibrium

    @property
    def mass(self) -> float:
        return self.moles * self.equilibrium.liquid.molar_mass


def heat_per_mass_boiled(mixture: Mixture, start: Equilibrium) -> float:
    """Heat in J for each kg that boils off, dQ/dm (energy balance). It includes the warming of the liquid that is left.

    >>> from cryosheet.properties.mixtures import Composition
    >>> methane = Mixture(Composition(("methane",), (1.0,)), 101325)
    >>> round(heat_per_mass_boiled(methane, methane.bubble_point()) / 1e3)
    511
    """
    first = Cargo(0.0, 1.0, start)
    after = _boil(mixture, first, _FIRST_BUBBLE)
    return after.heat / (first.mass - after.mass)


def weather(mixture: Mixture, start: Equilibrium, heat: float) -> Iterator[Cargo]:
    """Yield the cargo step by step, until it has taken `heat` joules for each mole at the start, or is nearly dry.

    >>> from cryosheet.properties.mixtures import Composition
    >>> lng = Mixture(Composition(("methane", "nitrogen"), (0.99, 0.01)), 101325)
    >>> first, *_, last = weather(lng, lng.bubble_point(), 100.0)
    >>> last.equilibrium.temperature > first.equilibrium.temperature
    True
    """
    cargo = Cargo(0.0, 1.0, start)
    yield cargo
    per_mole = heat_per_mass_boiled(mixture, start) * start.vapour.molar_mass
    step = longest = min(max(heat / per_mole / _FEWEST_STEPS, _FIRST_BUBBLE), _LONGEST_STEP)
    while cargo.heat <= heat and cargo.moles > _DRY:
        after = _boil(mixture, cargo, step)
        old, new = cargo.equilibrium, after.equilibrium
        change = max(
            abs(new.temperature - old.temperature) / _MOST_WARMING,
            np.abs(new.vapour.fractions - old.vapour.fractions).max() / _MOST_VAPOUR_CHANGE,
        )
        if change <= 1 and after.heat > cargo.heat:
            cargo, step = after, min(step * (2 if change < 0.4 else 1), longest)
            yield cargo
        elif (step := step / 2) < _SHORTEST_STEP:
            raise RangeError(f"days: the mixture cannot be followed past {1 - cargo.moles:.1%} boiled off.")


def _boil(mixture: Mixture, cargo: Cargo, step: float) -> Cargo:
    """Take one step of Heun's method on d(ln N_i) = (y_i/x_i)·d(ln N), which keeps every amount positive."""
    old = cargo.equilibrium

    def liquid_after(ratios: Array) -> Array:
        left = np.maximum(old.liquid.fractions * np.exp(-step * ratios), _TRACE)
        return left / left.sum()

    predicted = mixture.bubble_point(liquid_after(_k_values(old)))
    new = mixture.bubble_point(liquid_after((_k_values(old) + _k_values(predicted)) / 2))
    moles = cargo.moles * math.exp(-step)
    vented = (cargo.moles - moles) * (old.vapour.molar_enthalpy + new.vapour.molar_enthalpy) / 2
    stored = moles * new.liquid.molar_enthalpy - cargo.moles * old.liquid.molar_enthalpy
    return Cargo(cargo.heat + stored + vented, moles, new)


def _k_values(equilibrium: Equilibrium) -> Array:
    return equilibrium.vapour.fractions / equilibrium.liquid.fractions
