"""Limits of the model of a boiling mixture such as LNG, and its checked bubble point."""

from functools import lru_cache
from typing import NamedTuple

from cryosheet.core.ambiguous_pressure import ambiguity_hint
from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real
from cryosheet.physics.weathering import heat_per_mass_boiled
from cryosheet.properties.mixtures import Composition, Equilibrium, Mixture

LEAST_PRESSURE, MOST_PRESSURE = 2e4, 3e6  # Pa: above methane's triple point, and below nitrogen's critical point
_MOST_NITROGEN, _MOST_CARBON_DIOXIDE = 0.04, 3e-4  # our assumptions
_SCALED = Caution(
    "composition-scaled",
    "The composition adds up to {:.6g} mol%, and was scaled to 100.",
    "Check it for a missing or mistyped component.",
    level=Level.LIKELY_FAULT,
)
_MUCH_NITROGEN = Caution(
    "lng-nitrogen",
    "With {:.3g} mol% nitrogen, mixture models disagree on the boiling point: by nearly 4 K at 10%.",
    "Allow a margin on the boil-off, and check the tank for rollover.",
)
_FREEZES_OUT = Caution(
    "lng-carbon-dioxide",
    "So much carbon dioxide, {:.3g} mol%, may freeze out of the liquid. It is taken to stay dissolved.",
    "Give the analysis of the liquid, not that of the feed gas.",
    level=Level.LIKELY_FAULT,
)


class BoilingMixture(NamedTuple):
    """A mixture at its bubble point. `latent_heat` is J for each kg boiled off, with the warming of the rest."""

    equilibrium: Equilibrium
    latent_heat: float


def advise_on_composition(composition: Composition) -> None:
    """Warn of a composition that was scaled by over 1%, or that the model does not suit. CoolProp is not loaded."""
    warn_if(abs(composition.typed_total - 1) > 0.01 + 1e-9, _SCALED, 100 * composition.typed_total)
    nitrogen, carbon_dioxide = map(composition.fraction_of, ("nitrogen", "carbon dioxide"))
    warn_if(nitrogen > _MOST_NITROGEN + 1e-9 and "methane" in composition.names, _MUCH_NITROGEN, 100 * nitrogen)
    warn_if(carbon_dioxide > _MOST_CARBON_DIOXIDE, _FREEZES_OUT, 100 * carbon_dioxide)


def check_pressure(pressure: Real) -> None:
    """Refuse a pressure in Pa that the model does not cover. A low one was probably a gauge reading."""
    require(
        (pressure >= LEAST_PRESSURE) & (pressure <= MOST_PRESSURE),
        "pressure: {:.6g} Pa is outside the range for a mixture, {:g} to {:.0f} Pa.{}",
        *(pressure, LEAST_PRESSURE, MOST_PRESSURE, ambiguity_hint(pressure, "pressure")),
    )


def checked_mixture(composition: Composition, pressure: float) -> Mixture:
    """Return the mixture at a pressure in Pa, or raise an error if the model does not cover that pressure."""
    check_pressure(pressure)
    return Mixture(composition, pressure)


@lru_cache(maxsize=512)
def boiling_mixture(composition: Composition, pressure: float) -> BoilingMixture:
    """Return the checked bubble point of a composition at a pressure in Pa. The first call loads CoolProp."""
    mixture = checked_mixture(composition, pressure)
    start = mixture.bubble_point()
    main = int(start.liquid.fractions.argmax())
    require(
        start.liquid.fractions[main] < 0.9 or start.temperature >= mixture.triple_points[main] - 5,
        "composition: this mixture has no liquid at {:.6g} Pa, where its {} would be frozen.",
        *(pressure, composition.names[main]),
    )
    return BoilingMixture(start, heat_per_mass_boiled(mixture, start))
