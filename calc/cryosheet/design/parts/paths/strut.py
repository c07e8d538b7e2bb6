"""The mechanics of a straight rod or tube, step by step: its strength, natural frequency and shortening when cold."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Real, at_least, gauss_rule, lesser, where
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.paths.intercepts import Intercepted
from cryosheet.physics import struts
from cryosheet.properties.expansion import Expansion
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.strengths import StructuralMaterial

_BUILT_AT = 293.0  # K
_FEW_POINTS = np.transpose(gauss_rule(5)).tolist()  # each point is a node and its weight
_MANY_POINTS = np.transpose(gauss_rule(16)).tolist()
_LEAST_SHARE = 1e-9  # of the heat that the vapour takes: the least that is taken to reach the cold end

AreaAt = Callable[[Real], Real]
"""The section of a tapered segment, in any unit, at a share of its ∫k dT from the cold end."""


class StraightMember(Intercepted):
    """The shape of a straight rod or tube, as far as its load needs to know it."""

    def cross_sections(self) -> Sequence[struts.CrossSection]:
        """Return the cross-section of one member, or that of each end of a taper. A bare area has no second moment."""
        raise NotImplementedError

    def mean_area(self) -> Real:
        """Return the constant section in m² that stretches, and conducts, as this member does."""
        return self.cross_sections()[0].area

    def area_along(self) -> AreaAt | None:
        """Return how a tapered segment's section varies, or None for a constant section."""
        return None


class AxialStrength(NamedTuple):
    """The load in N at which one member fails, and the name of the governing check, or an array of names."""

    load: Real
    check: str | Real


class Strut(NamedTuple):
    """A member under an axial load. A strength or a modulus in Pa that is given replaces that of the material."""

    member: StraightMember
    material: StructuralMaterial
    given_strength: Real
    given_modulus: Real
    ends: struts.EndFixity
    is_compressed: bool

    @property
    def listed_strength(self) -> float:
        return self.material.in_compression if self.is_compressed else self.material.in_tension

    def modulus(self, ledger: Ledger = SILENT) -> Real:
        """Return Young's modulus in Pa, or None if it is neither given nor listed."""
        return self._property_step("Young's modulus", self.given_modulus, self.material.modulus, ledger)

    def axial_strength(self, modulus: Real, ledger: Ledger = SILENT) -> AxialStrength:
        """Return the lowest load that breaks or buckles the member. A taper has its smaller section all along."""
        strength = self._property_step("Strength", self.given_strength, self.listed_strength, ledger)
        sections = self.member.cross_sections()
        area = ledger.step("Section under load", reduce(lesser, (section.area for section in sections)), "m²", "A")
        if not self.is_compressed:
            return AxialStrength(ledger.result("failure_load_N", strength * area, "σ·A; tension governs"), "tension")
        moment = reduce(lesser, (section.second_moment for section in sections))
        moment = ledger.step("Second moment of area", moment, "m⁴", "I")
        euler = struts.euler_stress(modulus, area, moment, self.ends.length_factor * self.member.length)
        euler = ledger.step("Euler stress", euler, "Pa", f"σe = π²·E·I/(A·(K·L)²), K = {self.ends.length_factor:g}")
        load = area * struts.column_stress(strength, euler)
        load = ledger.step("Column load", load, "N", "A·σe, or A·(σ − σ²/(4σe)) if σe > σ/2", "Euler; Johnson")
        check = where(euler > strength / 2, "crushing of a short column", "column buckling")
        if (local := self.local_buckling_load(modulus)) is not None:
            local = ledger.step("Local buckling load", local, "N", "A·0.605·γ·E·t/r", "NASA SP-8007")
            load, check = lesser(load, local), where(local < load, "local buckling", check)
        ledger.step("Check that governs", check, "", "the lowest load")
        return AxialStrength(ledger.result("failure_load_N", load, "the lowest load"), check)

    def local_buckling_load(self, modulus: Real) -> Real:
        """Return the load in N at which a tube's wall buckles, or None for a solid section."""
        tubes = [section for section in self.member.cross_sections() if section.wall_over_radius is not None]
        loads = [tube.area * struts.local_buckling_stress(modulus, tube.wall_over_radius) for tube in tubes]
        return reduce(lesser, loads) if loads else None

    def frequency(self, mass: Real, modulus: Real, ledger: Ledger) -> Real:
        """Return the lowest natural frequency in Hz: along the axis, or sideways unless the ends are pinned."""
        member, equation = self.member, "√(count·k/m)/2π"
        stiffness = struts.axial_stiffness(modulus, member.mean_area(), member.length)
        stiffness = ledger.step("Axial stiffness", stiffness, "N/m", "k = E·A/L")
        if bending := self.ends.bending:
            shear, sections = modulus * self.material.shear_over_modulus, member.cross_sections()
            of_each = (struts.sideways_stiffness(modulus, shear, one, member.length, bending) for one in sections)
            sideways = reduce(lesser, of_each)
            sideways = ledger.step("Sideways stiffness", sideways, "N/m", f"1/k = L³/({bending:g}·E·I) + f·L/(G·A)")
            stiffness, equation = lesser(stiffness, sideways), f"{equation}, with the lower k"
        return ledger.result("frequency_Hz", struts.natural_frequency(member.count * stiffness, mass), equation)

    def _property_step(self, label: str, given: Real, listed: float, ledger: Ledger) -> Real:
        if given is not None or not listed:
            return given
        return ledger.step(label, listed, "Pa", f"{self.material.name}, at room temperature", "see Notes")


def shortening(legs: Sequence[Leg], material: SolidProperty, expansion: Expansion, ledger: Ledger) -> Real:
    """Return the metres by which all the segments of a `StraightMember` shorten together as they cool."""
    total = 0.0
    for number, leg in enumerate(legs, 1):
        label = f", segment {number}" if len(legs) > 1 else ""
        total = total + leg.path.length * _mean_contraction(leg, material, expansion, label, ledger)
    return ledger.result("shortening_m", total, "length × mean contraction, if its ends are free")


def _mean_contraction(leg: Leg, material: SolidProperty, expansion: Expansion, label: str, ledger: Ledger) -> Real:
    """Return ∫ε dx/L for one segment. A step dT takes up the length k·A·dT/Q, where Q is the heat flowing there."""
    area_at: AreaAt | None = leg.path.area_along()

    def weighted(temperature: Real, weight: Real) -> tuple[Real, Real]:
        weight = weight * material.value(temperature)
        if area_at is not None:
            whole = material.between(leg.t_hot, leg.t_cold) + 1e-100  # never zero, even between equally warm ends
            share = material.between(temperature, leg.t_cold) / whole
            weight = weight * area_at(share)
        return weight, expansion.contraction(_BUILT_AT, lesser(temperature, _BUILT_AT))

    def mean(points: list[tuple[Real, Real]]) -> Real:
        return sum(weight * strain for weight, strain in points) / sum(weight for weight, _ in points)

    span = leg.t_hot - leg.t_cold
    if (taken := leg.flow.figures.get("vapour_cooling_W")) is not None:

        def cooled() -> Real:
            """Q grows from the cold end in step with the temperature, so the points are spread evenly in ln Q."""
            growth = at_least(taken / at_least(at_least(leg.flow.heat, _LEAST_SHARE * taken), 1e-300), 1e-6)
            shares = [(np.expm1(node * np.log1p(growth)) / growth, weight) for node, weight in _MANY_POINTS]
            return mean([weighted(leg.t_cold + share * span, weight) for share, weight in shares])

        return ledger.solved(f"Mean contraction{label}", cooled, "", "∫ε·k/Q dT / ∫k/Q dT", expansion.source)
    points = []
    for node, weight in _FEW_POINTS:
        place = f"at {node:.0%} of ΔT{label}"
        length, strain = weighted(ledger.step(f"Temperature {place}", leg.t_cold + node * span, "K"), weight)
        length = ledger.step(
            f"Weight {place}", length, "", "Gauss's weight × k × A" if area_at else "Gauss's weight × k"
        )
        points.append((length, ledger.step(f"Contraction {place}", strain, "", "ε, from 293 K", expansion.source)))
    return ledger.step(f"Mean contraction{label}", mean(points), "", "∫ε·k dT / ∫k dT")
