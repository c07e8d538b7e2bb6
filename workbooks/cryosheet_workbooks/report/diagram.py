"""The Diagram sheet, on one page: the design's drawing, and below it a stack of stages that is made of live cells."""

from typing import Any, NamedTuple

from cryosheet.core.numeric import Real
from cryosheet.design.parts.heat_flow import Leg
from cryosheet_workbooks.report.context import Report
from cryosheet_workbooks.report.ranking import path_shares
from cryosheet_workbooks.report.section import draw_design
from cryosheet_workbooks.report.section.captions import MODE_NAMES, main_mode, stage_ink
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.cells import value_of
from cryosheet_workbooks.sheets.sheet import Put, Sheet, solid_fill

_MOST_STAGES, _LEAST_LANES, _MOST_LANES = 12, 4, 7
_SHEET_WIDTH, _GUTTER, _STAGE_COLUMN = 120.0, 1.0, 19.0  # in characters; the sheet is as wide as the drawing
_ROWS_BETWEEN = 2  # for a path's name and its heat


class StackBar(NamedTuple):
    """A path or segment in the stack. `upper` and `lower` count stages from the warmest; -1 is above them all."""

    leg: Leg
    upper: int
    lower: int
    lane: int


def write_diagram(report: Report) -> None:
    """Write the drawing, if there is one. The stack is added unless the drawing shows every stage and heat."""
    figure = draw_design(report.solution, report.display)
    stages = report.solution.budget.stages
    order = sorted(stages, key=lambda stage: -stages[stage]["temperature_K"])
    order = [order[0], *order[1:][1 - _MOST_STAGES :]]  # the warmest stage, and as many of the coldest as fit
    bars = _bars(report, order)
    lanes = max([_LEAST_LANES, *(bar.lane + 1 for bar in bars)])
    lane_width = (_SHEET_WIDTH - _STAGE_COLUMN) / lanes - _GUTTER
    sheet = report.book.sheet("Diagram", [_STAGE_COLUMN, *[_GUTTER, lane_width] * lanes])
    if figure:
        sheet.title("Diagram", f"{figure.summary} The drawing does not follow an edit.")
    else:
        sheet.title("Where the heat goes")
    report.checks.show_status(sheet)
    sheet.gap()
    if figure:
        sheet.draw(figure.drawing)
        if figure.remarks:
            sheet.across(" ".join(figure.remarks), "aside")
        if not figure.is_whole:
            sheet.heading("Where the heat goes")
            sheet.gap()
    if not (figure and figure.is_whole):
        _write_stack(report, sheet, order, bars)
    if not figure:
        sheet.gap()
        sheet.put(sheet.row, 1, Put("Key", "aside"))
        for mode, text in enumerate(MODE_NAMES):
            sheet.put(sheet.row, 3 + 2 * mode, Put(text, f"flow {mode}"))
        sheet.row += 1
    sheet.fit_one_page()


def _write_stack(report: Report, sheet: Sheet, order: list[str], bars: list[StackBar]) -> None:
    budget = report.live.budget
    top = sheet.row + (_ROWS_BETWEEN if any(bar.upper < 0 for bar in bars) else 0)
    rows = {level: top + level * (_ROWS_BETWEEN + 1) for level in range(-1, len(order))}
    crossed = {(level, 3 + 2 * bar.lane) for bar in bars for level in range(bar.upper + 1, bar.lower)}
    for level, stage in enumerate(order):
        for column in (n for n in range(1, len(sheet.widths) + 1) if (level, n) not in crossed):
            sheet.put(rows[level], column, Put(stage if column == 1 else None, "stage"))
            cell: Any = sheet.worksheet.cell(rows[level], column)
            cell.fill = solid_fill(stage_ink(report.solution, stage))
        sheet.row = rows[level] + 1
        for key, unit in (("temperature_K", "K"), ("boiloff_L_per_day", "L/day")):
            if key in budget.stages[stage]:
                sheet.line(_with_unit(report, budget.stages[stage][key], unit, "stage label"))
    for leg, upper, lower, lane in bars:
        column, style = 3 + 2 * lane, f"flow {main_mode(leg)}"
        arrow = " ▼" if leg.path.cold == order[lower] else " ▲"
        sheet.put(rows[upper] + 1, column, Put(leg.path.name, style))
        for row in range(rows[upper] + 2, rows[lower] - 1):
            sheet.put(row, column, Put(None, style))
        sheet.put(rows[lower] - 1, column, _with_unit(report, leg.flow.heat, "W", style, arrow))
    note = "Stages run from warm to cold. Each bar is a path, with the heat that it delivers to the stage at its arrow."
    if any(bar.leg.path.warm_end is None for bar in bars):
        note += " A fixed load takes no heat from the stage above it."
    if left_out := len(budget.stages) - len(order):
        note += f" Stages left out: {left_out}."
    if left_out := sum(map(len, budget.legs.values())) - len(bars):
        note += f" Bars left out: {left_out}."
    sheet.across(note, "aside")


def _bars(report: Report, order: list[str]) -> list[StackBar]:
    """Give each path or segment the leftmost lane that is free between its stages. The largest loads choose first."""
    levels = {stage: level for level, stage in enumerate(order)}
    taken: set[tuple[int, int]] = set()  # pairs of a lane and a level
    bars = []
    for name in path_shares(report.solution.budget):
        for leg in report.live.budget.legs[name]:
            if {leg.path.cold, leg.path.warm_end or leg.path.cold} <= levels.keys():
                cold = levels[leg.path.cold]
                upper, lower = sorted((levels.get(leg.path.warm_end, cold - 1), cold))
                free = (n for n in range(_MOST_LANES) if all((n, level) not in taken for level in range(upper, lower)))
                if (lane := next(free, None)) is not None:
                    taken.update((lane, level) for level in range(upper, lower))
                    bars.append(StackBar(leg, upper, lower, lane))
    return bars


def _with_unit(report: Report, value: Real, unit: str, style: str, suffix: str = "") -> Put:
    """Return a live value whose number format shows its unit, with the prefix that suits its size."""
    display = report.display.for_size(value_of(value), unit)
    shown = display.value(value, unit)
    return Put(shown, style, f'{styles.number_format(value_of(shown))}" {display.unit(unit)}{suffix}"')
