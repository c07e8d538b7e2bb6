"""The drawing of a design, made from the outline that each part gives.

There are two layouts. `section_view` cuts through walls that lie one within another, to scale. `plate_view` hangs the
stages one below another, as in a dry cryostat. This module chooses between them, and adds labels, a scale and a key.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from cryosheet.design import Solution
from cryosheet.design.parts.heat_flow import Leg
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.report.ranking import path_shares
from cryosheet_workbooks.report.section.captions import MODE_NAMES, MOST_LEGS, Captions, main_mode
from cryosheet_workbooks.report.section.cold_heads import DrawnCooler, cold_heads
from cryosheet_workbooks.report.section.connectors import GLASS, STREAM, Connector, fluid_connectors, path_connector
from cryosheet_workbooks.report.section.necks import raise_necks
from cryosheet_workbooks.report.section.nest import Nest, nest_of
from cryosheet_workbooks.report.section.plate_view import PlateView, suits_plates
from cryosheet_workbooks.report.section.section_view import SectionView
from cryosheet_workbooks.report.section.view import AXIS, LABEL_WIDTH, MARGIN, WIDTH, View
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.canvas import Drawing
from cryosheet_workbooks.sheets.drawing.shapes import BLANKET, LIQUID, PACKING, Paint, line, rectangle

_MOST_CONNECTORS = 12
_TALLEST, _SHORTEST = 600.0, 380.0
_PAGE, _STACK_PITCH = 740.0, 48.0  # the height for the walls and the stack together, and for one stage of the stack
_LONGEST_SCALE, _KEYS_ACROSS, _NEAREST_LABELS = 110.0, 5, 90.0
_Part = TypeVar("_Part", DrawnCooler, Connector)


class DesignDrawing(NamedTuple):
    """A drawing, a `summary` of what is to scale, and `remarks` on how to read it.

    `is_whole` says that every stage has a wall and every heat has a label, so that no stack of stages is needed.
    """

    drawing: Drawing
    summary: str
    remarks: list[str]
    is_whole: bool


def draw_design(solution: Solution, display: Display) -> DesignDrawing | None:
    """Draw a design. Return None if it has no wall, cooler, stream or fed bath to draw."""
    budget, captions = solution.budget, Captions(solution, display)
    nest = nest_of([legs[0] for legs in budget.legs.values()])
    all_coolers, fluids = [*cold_heads(captions)], [*fluid_connectors(captions)]
    if not (nest.walls or all_coolers or fluids):
        return None
    on_plates = not nest.walls or (bool(all_coolers) and suits_plates(nest, captions))
    in_gaps = {gap.leg.path.name for gap in nest.gaps}
    paths = [budget.legs[name] for name in path_shares(budget) if name not in in_gaps]
    necks = [] if on_plates else raise_necks(nest, paths)
    in_necks = {segment.leg.path.name for segment in necks}
    all_connectors = [*fluids, *(path_connector(legs, captions) for legs in paths if legs[0].path.name not in in_necks)]

    layout = PlateView if on_plates else SectionView
    plates: set[str] = set()
    coolers = _those_that_fit(all_coolers, layout.MOST_COOLERS, nest, plates, layout.MOST_PLATES)
    connectors = _those_that_fit(all_connectors, _MOST_CONNECTORS, nest, plates, layout.MOST_PLATES)
    if not (nest.walls or plates):
        return None
    left_out = {"Coolers": len(all_coolers) - len(coolers), "Smaller parts": len(all_connectors) - len(connectors)}
    is_whole = not (plates or left_out["Smaller parts"] or any(len(legs) > MOST_LEGS for legs in paths))

    drawing = Drawing(f"Drawing of {solution.design.heading.name}", WIDTH)
    height = _TALLEST if is_whole else min(max(_PAGE - _STACK_PITCH * len(budget.stages), _SHORTEST), _TALLEST)
    if on_plates:
        view = PlateView(captions, nest, plates, coolers, connectors, height).paint(drawing)
    else:
        view = SectionView(captions, nest, plates, necks, coolers, connectors, height).paint(drawing)
    if view.scale:
        _add_scale_bar(drawing, view.scale, captions)
    _add_labels(drawing, view)
    legs = [gap.leg for gap in nest.gaps] + [segment.leg for segment in necks]
    legs += [leg for connector in connectors for leg in connector.legs]
    _add_key(drawing, legs)
    remarks = [*view.remarks, *(f"{what} that are not drawn: {count}." for what, count in left_out.items() if count)]
    return DesignDrawing(drawing, view.summary, remarks, is_whole)


def _those_that_fit(parts: Iterable[_Part], most: int, nest: Nest, plates: set[str], most_plates: int) -> list[_Part]:
    """Return the first parts that fit. Each stage with no wall that they touch is added to `plates`."""
    chosen = list[_Part]()
    for part in parts:
        needed = {stage for stage in part.stages if not nest.places(stage)}
        if len(chosen) < most and len(plates | needed) <= most_plates:
            chosen.append(part)
            plates |= needed
    return chosen


def _add_labels(drawing: Drawing, view: View) -> None:
    # Labels stand close to a slim vessel, so that their leaders are short.
    clear = min(max(view.half_width + 2 * MARGIN, _NEAREST_LABELS), AXIS - LABEL_WIDTH)
    width = math.floor(AXIS - clear)
    drawing.call_out(view.left, AXIS - clear - width, width)
    drawing.call_out(view.right, AXIS + clear, width)


def _add_scale_bar(drawing: Drawing, scale: float, captions: Captions) -> None:
    top, per_metre = drawing.height + 8, captions.display.value(1.0, "m")
    longest = _LONGEST_SCALE / scale * per_metre
    decade = 10 ** math.floor(math.log10(longest))
    metres = max(n * decade for n in (1, 2, 5) if n == 1 or n * decade <= longest) / per_metre
    left, right = (AXIS + side * metres * scale / 2 for side in (-1, 1))
    drawing.add(line((left, top), (left, top + 4), (right, top + 4), (right, top)))
    drawing.write(captions.lengths(metres), AXIS - 60, top + 6, 120, "ctr")


def _add_key(drawing: Drawing, drawn: Sequence[Leg]) -> None:
    """Add a key to the fillings and the modes of heat transfer that the drawing has."""
    top, pitch, fills = drawing.height + 4, WIDTH / _KEYS_ACROSS, {shape.paint.fill for shape in drawing.shapes}
    fillings = {
        "liquid": LIQUID,
        "blanket": BLANKET,
        "bulk insulation": PACKING,
        "window or opening": GLASS,
        "stream": STREAM,
    }
    key = [(text, paint) for text, paint in fillings.items() if paint.fill in fills]
    key += [(MODE_NAMES[mode], Paint(styles.SERIES[mode], "")) for mode in sorted(set(map(main_mode, drawn)))]
    for index, (text, paint) in enumerate(key):
        x, y = 4 + index % _KEYS_ACROSS * pitch, top + index // _KEYS_ACROSS * 16
        drawing.add(rectangle(x, y + 1, 12, 9, paint._replace(weight=0.5)))
        drawing.write(text, x + 16, y, pitch - 22, size=8)
