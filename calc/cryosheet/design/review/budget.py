"""The heat budget: the results and requirements of every part, at a solved state."""

from dataclasses import dataclass
from functools import cached_property, partial

from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import SILENT, Ledger
from cryosheet.design.parts.results import Figures, Requirement
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.parts.unknowns import State
from cryosheet.design.solving.network import Network
from cryosheet.design.solving.sealing import sealed_heat


@dataclass(frozen=True)
class Budget:
    """`sections` holds the figures of each part that has any, by section and name. `room` has the oxygen left."""

    balance: Balance
    sections: dict[str, dict[str, Figures]]
    requirements: list[Requirement]
    room: Figures

    @property
    def stages(self) -> dict[str, Figures]:
        return self.sections["stage"]

    @property
    def paths(self) -> dict[str, Figures]:
        return self.sections["path"]

    @property
    def legs(self) -> dict[str, list[Leg]]:
        return self.balance.legs

    @cached_property
    def totals(self) -> Figures:
        """The results of the whole design. Wall-plug power is left out if that of any cooled stage is not known."""
        every = [figures for section in self.sections.values() for figures in section.values()]
        totals = {key: sum((f[key] for f in every if key in f), 0.0) for key in ("carnot_power_W", "wall_power_W")}
        design = self.balance.design
        powered = {
            stage
            for section in SECTIONS
            for part in design.parts[section]
            if "wall_power_W" in self.sections[section].get(part.name, ())
            for stage in part.cooled_stages()
        }
        if any("carnot_power_W" in figures and name not in powered for name, figures in self.stages.items()):
            del totals["wall_power_W"]
        return totals | self.room


def budget(
    network: Network, state: State, ledger: Ledger = SILENT, samples: int | None = None, for_margins: bool = False
) -> Budget:
    """Work out every part's results and requirements at a solved state."""
    balance = network.balance(state, ledger, partial(sealed_heat, network, state, samples=samples))
    balance.for_margins = for_margins
    sections: dict[str, dict[str, Figures]] = {section: {} for section in SECTIONS} | {"stage": balance.figures}
    requirements: list[Requirement] = []
    for section, part in network.design.resolved_parts:
        ledger.section(section, part.name)
        if figures := part.figures(balance, ledger):
            sections[section][part.name] = figures
            requirements += part.requirements(figures)
    heading = network.design.heading
    room = heading.figures(balance, ledger)
    return Budget(balance, sections, [*requirements, *heading.requirements(room)], room)
