"""The Joule heat of a support that carries a current, step by step."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real, at_least
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.paths.base import degraded
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.physics import wires
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.resistivity import Resistivity

# Our assumptions: the factors by which self-heating may raise the resistance before a finding, and before an error.
_DOUBTFUL_RISE, GREATEST_RISE = 1.05, 1.25
_HOT_MIDDLE = 1.1  # our assumption: a peak this far above the warm end's temperature is a hot spot
_REMEDY = "Use a thicker or shorter wire, or more of them."
_SELF_HEATED = Caution(
    "wire-self-heating",
    "The wire's own heat raises its resistance by {:.0%}. That is counted, but only roughly.",
    _REMEDY,
)
_HOT_SPOT = Caution(
    "wire-hot-spot",
    "Cooled only through its ends, the wire reaches {:.3g} K, above its warm end's {:.4g} K.",
    _REMEDY,
)
_BURNS = Caution(
    "wire-hot-spot",
    "The wire is cooled only through its ends, and gets hotter than {:g} K, where its data end. It may burn out. "
    "Its radiation is not counted.",
    _REMEDY,
    level=Level.HAZARD,
)
declare_results(
    Better.LESS, joule_heat_W=("Joule heat", "W"), resistance_rise=("Resistance over that with no current", "")
)


def check_rise(current: Real, rise: Real) -> None:
    """Raise if a current in A raises a wire's resistance by so large a factor that the wire may run away."""
    message = (
        "current: {:g} A heats the wire so far that its resistance rises by over {:.0%}, and it may overheat and melt. "
        'Use a thicker or shorter wire, or kind = "lead".'
    )
    require(rise <= GREATEST_RISE, message, current, GREATEST_RISE - 1)


def whole_path_figures(legs: Sequence[Leg], ledger: Ledger) -> Figures:
    """Return the Joule heat of all the segments together, and the greatest rise in resistance of any of them."""
    if len(legs) == 1:
        return {}
    heats, rises = ([leg.flow.figures[key] for leg in legs] for key in ("joule_heat_W", "resistance_rise"))
    total = ledger.total("Joule heat of the whole path", heats, "W", "sum over its segments")
    return {"joule_heat_W": total, "resistance_rise": reduce(at_least, rises)}


class Wire(NamedTuple):
    """One conductor that carries a current, in SI units.

    `resistivity` is a user's number, or the material's own data. `scatter` is a factor on the thermal conductivity.
    """

    material: SolidProperty
    resistivity: Resistivity | Real
    current: Real
    area: Real
    length: Real
    scatter: Real

    def flow(self, conducted: Real, degradation: Real, warm: Real, cool: Real, ledger: Ledger) -> HeatFlow:
        """Add the Joule heat to the heat that is `conducted`. `warm` and `cool` are ∫k dT up to the two ends."""
        mean, share, rise = self.resistivity, 0.5, 1.0
        if isinstance(self.resistivity, Resistivity):
            _, idle = self._resistivities(warm, cool, 0.0, "with no current", ledger)
            self_heating = wires.self_heating(self.current, idle, self.area, self.length) / self.scatter
            self_heating = ledger.step("Self-heating", self_heating, "W/m", "B = ρ·(I·L/A)²/2")
            along, mean = self._resistivities(warm, cool, self_heating, "self-heated", ledger)
            rise = ledger.step("Resistance over that with no current", mean / idle, "", "ratio of the means")
            share = ledger.step("Share to the cold end", wires.cold_share(along), "", "∫ρ·(1 − s) ds / ∫ρ ds")
        joule = ledger.step("Joule heat", wires.joule_heat(self.current, mean, self.area, self.length), "W", "I²·ρ·L/A")
        to_cold = ledger.step("Joule heat to the cold end", share * joule, "W", "its share; half if ρ is constant")
        flow = degraded({"solid": conducted}, degradation, ledger, to_cold)
        drawn = ledger.step("Drawn from the warm end", flow.heat - joule, "W", "heat − Joule heat")
        return flow._replace(drawn=drawn, figures={"joule_heat_W": joule, "resistance_rise": rise})

    def advise(self, t_hot: Real, t_cold: Real, joule: Real, rise: Real) -> None:
        """Warn if the wire's own `joule` heat in W raises its resistance, or makes a hot spot."""
        if isinstance(self.resistivity, Resistivity):
            self.resistivity.check(t_cold)
        warn_if(rise > _DOUBTFUL_RISE, _SELF_HEATED, rise - 1)
        integral = self.material.integral
        heating = joule * self.length / (2 * self.area * self.scatter)
        peak = wires.peak_integral(integral(t_hot), integral(t_cold), heating)
        t_peak, most = self.material.temperature_at(peak), integral.y[-1] * (1 + 1e-9)
        warn_if(peak > most, _BURNS, self.material.highest)
        warn_if((t_peak > _HOT_MIDDLE * t_hot) & (peak <= most), _HOT_SPOT, t_peak, t_hot)

    def _resistivities(
        self, warm: Real, cool: Real, self_heating: Real, state: str, ledger: Ledger
    ) -> tuple[list[Real], Real]:
        """Return the resistivity in Ω·m at each of `wires.PLACES` along the wire, and the mean."""
        data, along = self.resistivity, []
        for place in wires.PLACES:
            where = f"at {place:.0%}, {state}"
            integral = data.shifted(wires.integral_at(place, warm, cool, self_heating))
            integral = ledger.step(f"Integral {where}", integral, "W/m", "∫k dT at this share s from the cold end")
            along.append(ledger.step(f"Resistivity {where}", data.curve(integral), "Ω·m", "ρ there", data.source))
        return along, ledger.step(f"Mean resistivity, {state}", wires.mean_resistivity(along), "Ω·m", "Gauss's rule")
