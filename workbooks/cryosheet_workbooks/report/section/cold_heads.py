"""The cold heads of a design's cryocoolers."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cryosheet_workbooks.report.section.captions import Captions
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.canvas import Callout, Drawing
from cryosheet_workbooks.sheets.drawing.contour import Point
from cryosheet_workbooks.sheets.drawing.shapes import METAL, Paint, line, rectangle

HEADROOM, HEAD_WIDTH = 50.0, 38.0
"""The points that a cold head needs above the lid, and from side to side."""
COPPER = Paint("C98A55", weight=0.6)
_STEEL, _MOTOR = METAL._replace(weight=0.6), Paint("8E96A3", weight=0.6)
_TUBE_WIDTHS, _FLANGE = (17.0, 10.0), 5.0
_COLDEST_HEAD = 2.0  # K; no cold head reaches below this
_BETWEEN_STAGES = 25.0  # K; a two-stage head has one stage above this temperature and one below


class DrawnCooler(NamedTuple):
    """A cold head, with the stages that it cools from warm to cold."""

    stages: Sequence[str]
    caption: Callout


def cold_heads(captions: Captions) -> Iterator[DrawnCooler]:
    """Yield the design's coolers, and then the coolers that stages give by load curves."""
    design, balance = captions.solution.design, captions.solution.budget.balance
    for cooler in design.parts["cooler"]:
        heats = cooler.heat_removed(balance)
        yield DrawnCooler([*heats], captions.cooler(cooler.name, cooler.count, captions.cooler_model(cooler), heats))
    temperatures = captions.temperatures
    cooled = [name for name, stage in design.stages.items() if stage.outline().own_cooler]
    cooled = [name for name in cooled if temperatures[name] > _COLDEST_HEAD]
    cooled.sort(key=lambda name: -temperatures[name])
    is_pair = len(cooled) == 2 and temperatures[cooled[0]] > _BETWEEN_STAGES > temperatures[cooled[1]]
    for stages in [cooled] if is_pair else [[name] for name in cooled]:
        heats = {name: captions.solution.budget.stages[name]["net_heat_W"] for name in stages}
        description = f"given by its {design.stages[stages[0]].outline().own_cooler}" + ("s" if is_pair else "")
        yield DrawnCooler(stages, captions.cooler("cryocooler", 1, [description], heats))


def paint_cold_head(drawing: Drawing, x: float, lid: float, ends: Sequence[tuple[float, bool]]) -> Point:
    """Draw a cold head whose motor stands at the height `lid`, and return a point on the motor.

    `ends` has, for each of its stages, the y at which it ends and whether that end is a condenser in a bath.
    """
    starts = [lid, *(y for y, _ in ends)]
    for start, (y, _), width in zip(starts, ends, _TUBE_WIDTHS, strict=False):
        drawing.add(rectangle(x - width / 2, start, width, y - start, _STEEL))
    for (y, is_condenser), width in zip(ends, _TUBE_WIDTHS, strict=False):
        drawing.add(rectangle(x - width / 2 - 5, y - _FLANGE, width + 10, _FLANGE, COPPER))
        fins = (x + 4 * n for n in range(-2, 3) if is_condenser)
        drawing.add(*(line((fin, y), (fin, y + 8), ink=COPPER.fill, weight=1.8) for fin in fins))
    drawing.add(rectangle(x - 17, lid - 5, 34, 5, _STEEL), rectangle(x - 12, lid - 29, 24, 24, _MOTOR))
    hoses = ((x - 5, lid - 38), (x + 5, lid - 34))
    drawing.add(*(line((a, lid - 29), (a, b), (x + 17, b), ink=styles.GREY, weight=1.8) for a, b in hoses))
    return x - 8, lid - 17
