"""A dewar that has been sized, and its main figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from cryosheet.core.constants import ATMOSPHERE, GRAVITY, LITRES_PER_M3
from cryosheet.design.review.solution import Solution
from cryosheet.design.sizing.draft import HANGERS, LIQUID, DraftPart
from cryosheet.design.sizing.hardware import Hardware, RodSet, VesselShell
from cryosheet.errors import InputError
from cryosheet.physics.vessel_walls import USUAL_WELD_EFFICIENCY

FIRST_SIZING = "The walls, loads and any relief size are a first sizing, not a code calculation."
_LOW_FILL = 0.75


class SizingFigure(NamedTuple):
    """One main figure of a sized dewar. `key` is the figure's name in JSON, and ends in the unit."""

    key: str
    label: str
    value: float | str
    unit: str = ""


@dataclass(frozen=True)
class SizedDewar:
    """`parts` are the design's fields with their reasons, and `solution` is that design solved."""

    hardware: Hardware
    parts: list[DraftPart]
    solution: Solution

    @cached_property
    def figures(self) -> list[SizingFigure]:
        hardware, duty, budget = self.hardware, self.hardware.duty, self.solution.budget
        results, hangers = budget.stages[LIQUID], budget.paths[HANGERS]
        blankets = sum(path.get("mass_kg", 0.0) for path in budget.paths.values())
        empty = float(hardware.metal_mass + blankets)
        figures = [
            SizingFigure("loss_percent_per_day", "Loss", float(results["boiloff_percent_per_day"]), "%/day"),
            SizingFigure("heat_W", "Heat into the liquid", float(results["net_heat_W"]), "W"),
            SizingFigure("tank_volume_L", "Tank volume", hardware.vessel.volume * LITRES_PER_M3, "L"),
            *_shell("vessel", hardware.vessel),
            *_shell("jacket", hardware.jacket),
            SizingFigure("height_m", "Height of the jacket", hardware.jacket.height, "m"),
            SizingFigure("shields", "Vapour-cooled shields", hardware.construction.shields),
            SizingFigure("layers", "Layers of MLI", sum(gap.layers for gap in hardware.gaps)),
            SizingFigure("neck_outer_diameter_m", "Neck outer diameter", hardware.neck.outer_diameter, "m"),
            SizingFigure("neck_wall_m", "Neck wall", hardware.neck.wall, "m"),
            SizingFigure("neck_length_m", "Neck length", hardware.neck.length, "m"),
            SizingFigure("support_material", "Material of the rods", hardware.hangers.material),
            *_rods("hanger", hardware.hangers),
            SizingFigure("safety_factor", "Safety factor of the hangers", float(hangers["safety_factor"])),
            SizingFigure("frequency_Hz", "Frequency on the hangers", float(hangers["frequency_Hz"]), "Hz"),
            *(_rods("side stay", hardware.stays) if hardware.stays else ()),
            SizingFigure("empty_mass_kg", "Empty mass", empty, "kg"),
            SizingFigure("full_mass_kg", "Full mass", empty + hardware.liquid_mass, "kg"),
            SizingFigure("relief_pressure_Pa", "Relief pressure, absolute", float(duty.relief_pressure), "Pa"),
        ]
        if not isinstance(relief := self._relief, str):
            figures.append(SizingFigure("relief_area_m2", "Relief area, lost vacuum", relief["relief_area_m2"], "m²"))
            figures.append(SizingFigure("relief_diameter_m", "Relief diameter", relief["relief_diameter_m"], "m"))
        return figures

    @cached_property
    def notes(self) -> list[str]:
        """The main assumptions, and what a user must know before building the dewar."""
        duty = self.hardware.duty
        gauge = (duty.relief_pressure - ATMOSPHERE) / 1e5
        notes = [
            FIRST_SIZING,
            f"The vessel is of 304 stainless steel with 2:1 heads, for {gauge:.3g} barg and its liquid at "
            f"{duty.acceleration / GRAVITY:.3g} g, with a weld efficiency of {USUAL_WELD_EFFICIENCY:g}. The jacket is "
            "of the same steel, has no rings, and collapses at 3 atm or more.",
            "The masses leave out flanges, valves, legs and a frame.",
        ]
        if (fill := duty.volume / self.hardware.vessel.volume) < _LOW_FILL:
            notes.append(
                f"It is only {fill:.0%} full, so that the liquid cannot swell to fill it before it relieves. A lower "
                "relief pressure gives a smaller vessel."
            )
        if isinstance(self._relief, str):
            notes.append(self._relief)
            return notes
        notes.append("The relief size is for air in the vacuum space, with the blanket in place and no fire.")
        if self._relief["relief_diameter_m"] > self.hardware.neck.outer_diameter - 2 * self.hardware.neck.wall:
            notes.append("The neck is too narrow to be the relief line. Widen it, or add a pipe for the relief device.")
        return notes

    def as_json(self) -> dict[str, Any]:
        solved = self.solution.as_json()
        figures = {figure.key: figure.value for figure in self.figures}
        return {key: solved[key] for key in ("name", "requirements", "findings")} | figures | {"notes": self.notes}

    @cached_property
    def _relief(self) -> dict[str, float] | str:
        """The figures of the lost-vacuum scenario, or the reason why there are none."""
        from cryosheet.design.scenarios import simulate

        how = f'Give "{LIQUID}" a lost_vacuum_flux, and run: cryosheet simulate FILE lost-vacuum'
        if self.hardware.duty.condenses_air:
            return f"There is no relief size, since air that enters the vacuum would condense on the vessel. {how}"
        try:
            return simulate(self.solution, "lost-vacuum").figures[LIQUID]
        except InputError as error:
            return f"There is no relief size: {error}"


def _shell(name: str, shell: VesselShell) -> Iterator[SizingFigure]:
    lengths = {"bore": shell.bore, "straight side": shell.length, "wall": shell.wall, "head wall": shell.head_wall}
    for what, value in lengths.items():
        yield SizingFigure(f"{name} {what} m".replace(" ", "_"), f"{name.capitalize()} {what}", value, "m")
    yield SizingFigure(f"{name}_mass_kg", f"{name.capitalize()} mass", shell.mass, "kg")


def _rods(name: str, rods: RodSet) -> Iterator[SizingFigure]:
    key, label = name.replace(" ", "_"), name.capitalize()
    yield SizingFigure(f"{key}s", f"{label}s", rods.count)
    yield SizingFigure(f"{key}_diameter_m", f"{label} diameter", rods.diameter, "m")
    yield SizingFigure(f"{key}_length_m", f"{label} length", rods.length, "m")
