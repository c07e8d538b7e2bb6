"""Liquid mixtures such as LNG at their bubble point, from CoolProp's mixture model (after GERG-2008).

Only pressure and vapour fraction are given to CoolProp: with pressure and temperature it may find false roots.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cryosheet.core.names import Named, Registry
from cryosheet.core.numeric import Array
from cryosheet.errors import RangeError
from cryosheet.properties.states import coolprop

MIXTURE_SOURCE = "CoolProp's mixture model"
_SPELLINGS = {
    "Methane": "methane|CH4|C1",
    "Ethane": "ethane|C2H6|C2",
    "Propane": "propane|C3H8|C3",
    "n-Butane": "n-butane|butane|normal butane|nC4|C4|nC4H10|C4H10",
    "IsoButane": "isobutane|i-butane|iC4|iC4H10",
    "n-Pentane": "n-pentane|pentane|normal pentane|nC5|C5|nC5H12|C5H12",
    "Isopentane": "isopentane|i-pentane|iC5|iC5H12",
    "n-Hexane": "n-hexane|hexane|nC6|C6|C6+|C6H14",
    "Nitrogen": "nitrogen|N2",
    "Oxygen": "oxygen|O2",
    "Argon": "argon|Ar",
    "CarbonDioxide": "carbon dioxide|CO2",
}
_LEAST_DENSITY_RATIO = 1.5  # of liquid to vapour; a smaller ratio is a false root, or a nearly critical state


@dataclass(frozen=True, eq=False, kw_only=True)
class Component(Named):
    """One pure substance of a mixture."""

    coolprop_name: str


def _components() -> list[Component]:
    spellings = {key: text.split("|") for key, text in _SPELLINGS.items()}
    return [
        Component(name=name, aliases=tuple(others), coolprop_name=key) for key, (name, *others) in spellings.items()
    ]


COMPONENTS = Registry("component", _components)


class Composition(NamedTuple):
    """Mole fractions that add up to 1, by component name. `typed_total` is their sum as the user gave them."""

    names: tuple[str, ...]
    fractions: tuple[float, ...]
    typed_total: float = 1.0

    def fraction_of(self, name: str, fractions: Array | None = None) -> float:
        """Return a component's mole fraction, in this composition or in other `fractions` of the same components."""
        if name not in self.names:
            return 0.0
        return float((self.fractions if fractions is None else fractions)[self.names.index(name)])

    def __str__(self) -> str:
        return "; ".join(f"{name}: {100 * x:.6g}" for name, x in zip(self.names, self.fractions, strict=True))


class Phase(NamedTuple):
    """A liquid or a vapour, with its mole fractions, molar mass (kg/mol), density (kg/m³) and enthalpy (J/mol)."""

    fractions: Array
    molar_mass: float
    density: float
    molar_enthalpy: float


class Equilibrium(NamedTuple):
    """A liquid and the vapour over it, at a temperature in K."""

    temperature: float
    liquid: Phase
    vapour: Phase


class Mixture:
    """The components of a composition at one pressure in Pa, in any proportions."""

    def __init__(self, composition: Composition, pressure: float) -> None:
        self.composition, self.pressure = composition, pressure
        names = [COMPONENTS[name].coolprop_name for name in composition.names]
        self._state = coolprop().AbstractState("HEOS", "&".join(names))
        constant = self._state.get_fluid_constant
        self.molar_masses = np.array([constant(i, coolprop().imolar_mass) for i in range(len(names))])
        self.triple_points = np.array([constant(i, coolprop().iT_triple) for i in range(len(names))])

    def bubble_point(self, fractions: Array | None = None) -> Equilibrium:
        """Return the boiling liquid and its first bubble. The default mole fractions are the composition's own."""
        return self._equilibrium(fractions, 0, "boiling liquid")

    def dew_point(self) -> Equilibrium:
        """Return the saturated vapour of this composition, and its first drop of liquid."""
        return self._equilibrium(None, 1, "dew point")

    def _equilibrium(self, fractions: Array | None, vapour_share: int, wanted: str) -> Equilibrium:
        state, library = self._state, coolprop()
        overall = np.array(self.composition.fractions) if fractions is None else fractions
        liquid = vapour = overall
        failure = f"pressure: CoolProp finds no {wanted} of this mixture at {self.pressure:.6g} Pa."
        try:
            if len(overall) > 1:
                state.set_mole_fractions(overall.tolist())
            state.update(library.PQ_INPUTS, self.pressure, vapour_share)
            if len(overall) > 1:
                liquid, vapour = np.array(state.mole_fractions_liquid()), np.array(state.mole_fractions_vapor())
        except ValueError:
            raise RangeError(failure) from None
        phases = []
        for x, read in ((liquid, state.saturated_liquid_keyed_output), (vapour, state.saturated_vapor_keyed_output)):
            molar_mass = float(x @ self.molar_masses)
            phases.append(Phase(x, molar_mass, read(library.iDmolar) * molar_mass, read(library.iHmolar)))
        if not phases[0].density > _LEAST_DENSITY_RATIO * phases[1].density > 0:
            raise RangeError(failure)
        return Equilibrium(state.T(), *phases)
