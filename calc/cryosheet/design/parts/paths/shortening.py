"""How much a rod or tube shortens as it cools from 293 K to the temperatures along it."""

from collections.abc import Callable, Sequence

import numpy as np

from cryosheet.core.numeric import Real, at_least, gauss_rule, lesser
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.properties.expansion import Expansion
from cryosheet.properties.fits import SolidProperty

_BUILT_AT = 293.0  # K
_FEW_POINTS = np.transpose(gauss_rule(5)).tolist()  # each point is a node and its weight
_MANY_POINTS = np.transpose(gauss_rule(16)).tolist()
_LEAST_SHARE = 1e-9  # of the heat that the vapour takes: the least that is taken to reach the cold end

AreaAt = Callable[[Real], Real]
"""The section of a tapered segment, in any unit, at a share of its ∫k dT from the cold end."""


def shortening(legs: Sequence[Leg], material: SolidProperty, expansion: Expansion, ledger: Ledger) -> Real:
    """Return the metres by which all the segments of a `StraightMember` shorten together."""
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
