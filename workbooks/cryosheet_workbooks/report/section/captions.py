"""The text and the colour of each label in a design's drawing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cryosheet.design import Solution
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.outline import Wall
from cryosheet.design.parts.paths.base import MODES
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.report.section.view import AMBIENT
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.cells import value_of
from cryosheet_workbooks.sheets.drawing.canvas import Callout

MODE_NAMES = ("mostly radiation", "mostly solid conduction", "mostly gas", "leads, loads and other")
MOST_LEGS = 5
FLUID_INK = "1487B8"
_MODE_INKS = (*styles.SERIES[:3], styles.GREY)


def main_mode(leg: Leg) -> int:
    """Return the index in `MODE_NAMES` of the mode that carries most of the heat."""
    return MODES.index(max(leg.flow.modes, key=lambda mode: abs(value_of(leg.flow.modes[mode]))))


def stage_ink(solution: Solution, name: str) -> str:
    """Return a stage's colour in the charts. The room, which no chart shows, is dark grey."""
    balance = solution.budget.balance
    is_room = balance.temperatures[name] > AMBIENT and not balance.gains[name]
    return styles.GREY if is_room else styles.stage_colour(solution.design.stages, name)


@dataclass(frozen=True)
class Captions:
    """Makes the labels of one solution. A layout then points each label at its part, with `Callout.at`.

    An empty line of a label takes no room.
    """

    solution: Solution
    display: Display

    @property
    def temperatures(self) -> Mapping[str, float]:
        return self.solution.budget.balance.temperatures

    def ink(self, stage: str) -> str:
        return stage_ink(self.solution, stage)

    def lengths(self, *metres: float) -> str:
        """Write one length, or the sides of a box, with one unit."""
        if self.display.us_units:
            values, unit = [self.display.value(each, "m") for each in metres], self.display.unit("m")
        else:
            values, unit = ([*metres], "m") if max(metres) >= 1 else ([1000 * each for each in metres], "mm")
        return " × ".join(f"{value:.{5 if value >= 1000 else 4}g}" for value in values) + f" {unit}"

    def stage(self, name: str, wall: Wall | None = None) -> Callout:
        results, outline = self.solution.budget.stages[name], self.solution.design.stages[name].outline()
        temperature = self.display.text(results["temperature_K"], "K")
        if wall is None:
            lines = [temperature]
        elif wall.box_width is not None:
            lines = [temperature, self.lengths(2 * wall.radius, wall.box_width, wall.length)]
        elif wall.tip_radius is not None:
            lines = [temperature, f"Ø {self.lengths(2 * wall.radius)} to {self.lengths(2 * wall.tip_radius)}"]
        else:
            lines = [f"{temperature}, Ø {self.lengths(2 * wall.radius)}"]
        if "boiloff_L_per_day" in results:
            lines.append(f"boils off {self.display.text(results['boiloff_L_per_day'], 'L/day')}")
        return Callout(name, [outline.note, *lines], ink=self.ink(name))

    def path(self, legs: Sequence[Leg]) -> Callout:
        """Label a path with the heat that each segment delivers, or only the coldest segments if there are many."""
        path = legs[0].path
        heats = [f"{self.display.heat(leg.flow.heat)} to {leg.path.cold}" for leg in reversed(legs[:MOST_LEGS])]
        note = path.outline().note
        lines = [note if note != path.name else "", "…" if len(legs) > MOST_LEGS else "", *heats]
        if (skin := legs[-1].flow.figures.get("skin_temperature_K")) is not None:
            lines.append(f"skin at {self.display.text(skin, 'K')}")
        return Callout(_counted(path.name, path.count), lines, ink=_MODE_INKS[main_mode(legs[0])])

    def cooler(self, name: str, count: float, description: Sequence[str], heats: Mapping[str, float]) -> Callout:
        taken = [f"takes {self.display.heat(heat)} from {stage}" for stage, heat in heats.items()]
        return Callout(_counted(name, count), [*description, *taken])

    def cooler_model(self, cooler: Any) -> list[str]:
        """Name a cooler's model, unless the cooler is named after it, and say where its cooling comes from."""
        model = cooler.model.name if cooler.model and cooler.model.name != cooler.name else ""
        ratings = [f"rated {rating}" for rating in cooler.ratings or ()]  # in watts and kelvins, as on a data sheet
        return [model, *ratings, "given by its map" if cooler.map else ""]

    def feed(self, bath: str, supply: str) -> Callout:
        draw = self.display.text(self.solution.budget.stages[bath]["draw_L_per_day"], "L/day")
        return Callout(f"valve to {bath}", [f"draws {draw} from {supply}"], ink=FLUID_INK)

    def stream(self, stream: Any) -> Callout:
        results = self.solution.budget.sections["stream"][stream.name]
        lines = [
            f"{1000 * stream.mass_flow:.4g} g/s of {stream.fluid.name}",
            f"takes {self.display.heat(results['heat_W'])}",
            f"leaves at {self.display.text(results['outlet_temperature_K'], 'K')}",
        ]
        if 0 < results["outlet_quality"] < 1:
            lines.append(f"with {100 * results['outlet_quality']:.3g}% vapour")
        return Callout(stream.name, lines, ink=FLUID_INK)


def _counted(name: str, count: float) -> str:
    return name if count == 1 else f"{name} ×{count:g}"
