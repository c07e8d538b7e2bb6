"""A heat load that is known, and does not depend on temperature."""

from collections.abc import Iterator
from typing import Annotated

from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import HeatFlow
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.path_roles import IsWall, StatedWall
from cryosheet.design.parts.paths.base import Degradation, Path, degraded
from cryosheet.design.parts.variability import Adjustment
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds

_ALTERNATIVES = (("heat",), ("heat_per_length", "length"), ("flux", "area"))


class FixedLoad(Path):
    """A given heat into a stage: in all, for each metre, or for each square metre. A flux is taken for a wall.

    [[path]]
    name = "heater"
    kind = "fixed"
    cold = "helium"
    heat = "50 mW"
    """

    roles = (StatedWall,)
    kind_name = "fixed"
    title = "fixed load"
    heat: Annotated[Real, q.power("Heat put into the stage")] = None
    degradation: Degradation = 1.0
    heat_per_length: Annotated[
        Real, Number("Heat into each metre, as a line's maker lists it", kinds.POWER_PER_LENGTH, high=1e6)
    ] = None
    length: Annotated[Real, q.length("Length to which heat_per_length applies")] = None
    flux: Annotated[Real, Number("Heat into each square metre", kinds.FLUX, high=1e7)] = None
    area: Annotated[Real, q.area("Area to which flux applies")] = None
    is_wall: IsWall = None

    @property
    def wall_area(self) -> Real:
        return None if self.area is None or self.is_wall is False else self.count * self.area

    @property
    def may_hide_a_wall(self) -> bool:
        return self.area is None and self.is_wall is None

    def faults(self) -> Iterator[Fault]:
        ways = [fields for fields in _ALTERNATIVES if any(map(self.given, fields))]
        if not ways:
            yield "heat", "is missing. Give heat; or heat_per_length with length; or flux with area."
            return
        first, *others = ways
        yield from self.together(*first)
        yield from self.refuses(f"beside {first[0]}", *(field for fields in others for field in fields))
        if self.is_wall and first[0] != "flux":
            yield "is_wall", "a wall needs an area. Give its heat as flux with area."

    def flow(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        heat = self.heat
        if self.length is not None:
            heat = ledger.step("Load", self.heat_per_length * self.length, "W", "heat per length × length")
        elif self.area is not None:
            heat = ledger.step("Load", self.flux * self.area, "W", "flux × area")
        return degraded({"other": heat}, self.degradation, ledger)._replace(drawn=None)

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        field = next(fields[0] for fields in _ALTERNATIVES if self.given(fields[0]))
        if (load := self.values[field]) > 0:
            yield Adjustment(field, load, load / 2, "with a load of {}")
