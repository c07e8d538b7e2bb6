"""The mixing chamber of a dilution refrigerator."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real, lesser, where
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.stages.cold_head import OwnCoolerStage
from cryosheet.inputs.coolers import Ratings
from cryosheet.physics.refrigeration import dilution_constants, dilution_cooling
from cryosheet.properties.coolers import Rating

_PHASES_MERGE = 0.87  # K; above this, helium-3 and helium-4 mix in any proportion
_LAW_HOLDS = 0.1  # K, our assumption: the warmest use of the T² law
_COLDEST_BASE = 0.0025  # K, our assumption: the coldest base temperature that is believed
_TYPICAL_BASE = 0.35  # the base temperature over that of the colder rating, as in Krinner's XLD400
_TOO_WARM = Caution(
    "dilution-too-warm",
    "It runs at {:.3g} mK. Above {:.3g} mK, a dilution refrigerator cools less than the T² law that is used here.",
    "Reduce its load, or give it the maker's load_curve.",
    level=Level.MISSING_HEAT,
)
_BASE_ASSUMED = Caution(
    "dilution-base-assumed",
    "Its ratings do not fix its temperature with no load, so a base temperature of {:.2g} mK is assumed.",
    "Give a rating nearer to the temperature at which it runs.",
)


class DilutionStage(OwnCoolerStage):
    """A mixing chamber, whose cooling a·(T² − T₀²) passes through two ratings. Its temperature is solved.

    [[stage]]
    name = "mixing chamber"
    dilution = "19 µW at 20 mK; 540 µW at 100 mK"
    """

    title = "dilution stage"
    identifying_field = "dilution"
    dilution: Annotated[
        tuple[Rating, Rating], Ratings("Two rated points of a mixing chamber", "19 µW at 20 mK; 540 µW at 100 mK", 2)
    ]

    @cached_property
    def _laws(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The a and T₀² above the colder rating, and below it. They differ only where the ratings imply no base."""
        warm, cold = self.dilution
        rated = dilution_constants(*cold, *warm)
        if rated[1] >= _COLDEST_BASE**2 or not cold.heat:
            return rated, rated
        return rated, dilution_constants(0.0, _TYPICAL_BASE * cold.temperature, *cold)

    def cooling_at(self, temperature: Real) -> Real:
        capped = lesser(temperature, 2 * _PHASES_MERGE)
        above, below = (dilution_cooling(capped, *law) for law in self._laws)
        # The straight term keeps a slope for a solver's trial steps, which may be far warmer than any solution.
        beyond = self._laws[0][0] * (temperature - capped)
        return where(temperature < self.dilution[1].temperature, below, above + beyond)

    def faults(self) -> Iterator[Fault]:
        yield from self.refuses("on a mixing chamber, which is colder than any vapour", "cooled_by", "effectiveness")
        yield from super().faults()
        if self.dilution[0].temperature >= _PHASES_MERGE:
            yield "dilution", f"{self.dilution[0]} is too warm for a mixing chamber. Write its temperature in mK."

    def rough_temperatures(self) -> dict[str, float]:
        return {self.name: self.dilution[1].temperature}

    def review(self, balance: Balance) -> None:
        temperature = balance.temperatures[self.name]
        require(
            temperature < _PHASES_MERGE,
            "dilution: a load of about {:.3g} W warms the stage above 0.87 K, where dilution stops. Reduce the load.",
            self.cooling_at(temperature),
        )

    def advise(self, balance: Balance) -> None:
        super().advise(balance)
        warm, cold = self.dilution
        above, below = self._laws
        temperature = balance.temperatures[self.name]
        warmest = max(_LAW_HOLDS, warm.temperature)
        warn_if(temperature > 1.01 * warmest, _TOO_WARM, 1e3 * temperature, 1e3 * warmest)
        warn_if((above != below) & (temperature < 0.99 * cold.temperature), _BASE_ASSUMED, 1e3 * below[1] ** 0.5)

    def review_in_time(self, balance: Balance) -> None:
        super().review_in_time(balance)
        if self.name in balance.cooling:
            temperature = balance.temperatures[self.name]
            require(
                temperature < _PHASES_MERGE,
                "dilution: cools only below 0.87 K, and not from {:.4g} K. To time the precooling, remove dilution "
                "and join this stage to a cooler's stage by the conductance of its heat switch.",
                temperature,
            )

    def outline(self) -> Outline:
        return Outline(own_cooler="dilution ratings")

    def assumptions(self) -> Iterator[str]:
        yield "A mixing chamber takes a·(T² − T₀²), through its two ratings. The still's heat is not added for you."
