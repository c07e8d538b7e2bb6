"""Straps, contacts and anything else whose conductance is known."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.names import keyword_registry
from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.path_roles import IsWall, StatedWall
from cryosheet.design.parts.paths.base import Degradation, Link, Scatter, degraded, scatter_of
from cryosheet.design.parts.variability import Adjustment, UncertainInput
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice, Number, Points, is_array, is_table_text
from cryosheet.inputs.units import kinds
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.joints import JOINTS, tabulated_conductance

_ALTERNATIVES = ("conductance", "resistance", "u", "joint")
_WATTS_PER_KELVIN = Number("conductance", kinds.THERMAL_CONDUCTANCE, 1e-15, 1e9)
_MOST_WALL_U = 10.0  # W/(m²·K), our assumption: a higher coefficient is that of a contact or of a fluid
_WIDE_STEP = 2.0  # our assumption: a real joint's two faces are nearer in temperature than this ratio
_NO_THIN_JOINT = Caution(
    "joint-far-apart",
    "The joint's faces are at {:.4g} and {:.4g} K, but its data are for a small step in temperature.",
    "Check that only a joint lies between these stages, or give the joint more area.",
    level=Level.LIKELY_FAULT,
)


@dataclass(frozen=True)
class _ValueOrTable(Choice):
    """A number, or a table against temperature."""

    def parse(self, value: Any) -> Any:
        assert self.number and self.points
        is_table = is_array(value) or is_table_text(value)
        return (self.points if is_table else self.number).parse(value)

    @property
    def allowed(self) -> str:
        return ", or ".join(spec.allowed for spec in (self.number, self.points) if spec)


_TABLE = Points("", q.temperature("temperature"), _WATTS_PER_KELVIN, tabulated_conductance)
_CONDUCTANCE = _ValueOrTable(
    "Conductance, or a table of K and W/K", keyword_registry("conductance"), _WATTS_PER_KELVIN, _TABLE
)


class Conductance(Link):
    """A known conductance, resistance, U value or joint. A U value as low as an insulation's is taken for a wall.

    [[path]]
    name = "strap"
    kind = "conductance"
    hot = "sample"
    cold = "plate"
    conductance = "0.5 W/K"
    """

    roles = (StatedWall,)
    kind_name = "conductance"
    title = "conductance"
    conductance: Annotated[SolidProperty | Real, _CONDUCTANCE] = None
    area: Annotated[Real, q.area("Area to which u or joint applies")] = None
    u: Annotated[
        Real, Number("Heat transfer coefficient, such as a measured U value", kinds.CONDUCTANCE, 1e-9, 1e8)
    ] = None
    joint: Annotated[SolidProperty | None, Choice("Joint: grease or solder", JOINTS)] = None
    scatter: Scatter = 1.0
    degradation: Degradation = 1.0
    resistance: Annotated[
        Real, Number("Thermal resistance, in place of conductance", kinds.THERMAL_RESISTANCE, 1e-9, 1e15)
    ] = None
    is_wall: IsWall = None

    @property
    def wall_area(self) -> Real:
        if self.u is None:
            return None
        is_wall = np.all(self.u <= _MOST_WALL_U) if self.is_wall is None else self.is_wall
        return self.count * self.area if is_wall else None

    @property
    def may_hide_a_wall(self) -> bool:
        return self.area is None and self.is_wall is None

    @property
    def _curve(self) -> SolidProperty | None:
        return self.conductance if isinstance(self.conductance, SolidProperty) else self.joint

    def faults(self) -> Iterator[Fault]:
        ways = [field for field in _ALTERNATIVES if self.given(field)]
        if not ways:
            yield "conductance", "is missing. Give conductance; or resistance; or area with u; or area with joint."
        elif ways[0] in ("conductance", "resistance"):
            yield from self.refuses(f"beside {ways[0]}", "area", *ways[1:])
        else:
            yield from self.refuses(f"beside {ways[0]}", *ways[1:])
            yield from self.needs(f"with {ways[0]}", "area")
        if self.is_wall and not self.given("u"):
            yield "is_wall", "a wall needs an area. Give its conductance as u with area."
        if not self.given("joint"):
            yield from self.refuses("without joint", "scatter")

    def flow(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        if self.resistance is not None:
            heat = ledger.step("Heat conducted", (t_hot - t_cold) / self.resistance, "W", "(Th − Tc)/R")
        elif (curve := self._curve) is None:
            each = self.conductance if self.u is None else ledger.step("Conductance", self.u * self.area, "W/K", "U·A")
            heat = ledger.step("Heat conducted", each * (t_hot - t_cold), "W", "G·(Th − Tc)")
        else:
            unit, equation = curve.labels[3], "∫h dT" if self.joint else "∫G dT"
            warm = ledger.step("Integral to the warm end", curve.integral(t_hot), unit, equation, curve.source)
            cool = ledger.step("Integral to the cold end", curve.integral(t_cold), unit, equation, curve.source)
            size, equation = (self.area * self.scatter, f"A·{equation}") if self.joint else (1.0, equation)
            heat = ledger.step("Heat conducted", size * (warm - cool), "W", equation)
        return degraded({"other" if self.given("u") else "solid": heat}, self.degradation, ledger)

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        if curve := self._curve:
            curve.check_ends(t_hot, t_cold, "joint" if self.joint else "conductance")

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        if self.joint:
            warn_if(leg.t_hot > _WIDE_STEP * leg.t_cold, _NO_THIN_JOINT, leg.t_hot, leg.t_cold)

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        return scatter_of([self.joint], balance.legs[self.name]) if self.joint and not self.given("scatter") else {}

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        """A wall can be insulated better, and a thermal link can be made stronger or weaker."""
        for field, noun in (("u", "U value"), ("conductance", "conductance"), ("resistance", "resistance")):
            if isinstance(value := self.values.get(field), float):
                for factor in (0.5,) if field == "u" else (0.5, 2):
                    yield Adjustment(field, value, factor * value, f"with a {noun} of {{}}")

    def ranked_fields(self) -> Sequence[str]:
        return ("degradation", "conductance", "resistance", "area", "u")
