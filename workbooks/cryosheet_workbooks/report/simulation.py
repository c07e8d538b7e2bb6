"""Writing a simulation as two sheets: one with its results and charts, and one with its table of values."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from cryosheet.design.fingerprint import fingerprint
from cryosheet.design.parts.results import RESULTS, Figures
from cryosheet.design.scenarios import Simulation
from cryosheet.version import __version__
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell
from cryosheet_workbooks.sheets.charts import ChartLine, line_chart
from cryosheet_workbooks.sheets.sheet import Put, Sheet
from cryosheet_workbooks.sheets.styles import stage_colour

_STAGES_ACROSS = 4
_FLAT = 0.005  # a curve that moves by less than this share of its first value shows nothing
_PLAIN_SIZES = 0.1, 1e5  # a result between these sizes needs no prefix
_WIDE = 8  # a ratio of temperatures beyond which the cold end is lost on a linear axis


def build_simulation(simulation: Simulation, us_units: bool = False) -> bytes:
    """Return a workbook that holds only this simulation, as an .xlsx file."""
    design = simulation.solution.design
    book = Book(f"{design.heading.name}: {simulation.title}", design.heading.author)
    stamp = f"{design.heading.name}   ·   Cryosheet {__version__}   ·   Input hash {fingerprint(design)}"
    write_simulation(book, simulation, Display(us_units), lambda sheet: sheet.across(stamp, "aside"), alone=True)
    return book.to_bytes()


def write_simulation(
    book: Book, simulation: Simulation, display: Display, under_title: Callable[[Sheet], object], alone: bool = False
) -> tuple[str, str]:
    """Write both sheets, and return their names. If the simulation is `alone`, add the steady design's findings."""
    display = display.for_tanks()
    sheet = book.sheet(simulation.title, [40, *[18] * _STAGES_ACROSS])
    sheet.title(simulation.title)
    under_title(sheet)
    sheet.freeze()
    sheet.across(simulation.outcome, "band")
    sheet.across("The figures here do not follow an edit.", "aside")
    for group in stage_groups(simulation):
        rows = result_rows(group, display)
        sheet.row += 1
        sheet.keep_together(len(rows) + 1)
        sheet.columns("Stage", *(f">{name}" for name in group))
        _write_results(sheet, rows)
    if simulation.totals:
        sheet.row += 1
        sheet.columns("Whole design", ">Value")
        _write_results(sheet, result_rows({"": simulation.totals}, display))
    _write_list(sheet, "Findings", simulation.all_findings if alone else simulation.new_findings)
    count = sum(map(len, simulation.curves.values()))
    table = book.sheet(f"{simulation.title} table", [16] * max(count + 1, 4), landscape=count > 6)
    columns = _write_table(table, simulation, display)
    if simulation.times[-1] > 0:
        _write_charts(sheet, table, simulation, columns, display)
    _write_list(sheet, "Assumptions", simulation.notes)
    return sheet.name, table.name


def _write_list(sheet: Sheet, heading: str, lines: Sequence[object]) -> None:
    if lines:
        sheet.heading(heading, 2)
    for line in lines:
        sheet.across(str(line), "text")


def stage_groups(simulation: Simulation) -> Iterator[dict[str, Figures]]:
    """Split the stages' results into groups that each fit across a page."""
    stages = list(simulation.figures.items())
    for start in range(0, len(stages), _STAGES_ACROSS):
        yield dict(stages[start : start + _STAGES_ACROSS])


def result_rows(parts: Mapping[str, Figures], display: Display) -> list[list[Any]]:
    """Return a row for each result: its title, then each part's value, "never" if it is endless, or None."""
    rows = []
    for key in dict.fromkeys(key for figures in parts.values() for key in figures):
        label, unit = RESULTS[key]
        finite = {name: part[key] for name, part in parts.items() if key in part and math.isfinite(part[key])}
        largest = max(map(abs, finite.values()), default=0.0)
        shown = display if _PLAIN_SIZES[0] < largest < _PLAIN_SIZES[1] else display.for_size(largest, unit)
        values: dict[str, Any] = {name: "never" for name, part in parts.items() if key in part}
        values |= {name: float(shown.value(value, unit)) for name, value in finite.items()}
        rows.append([shown.titled(label, unit), *map(values.get, parts)])
    return rows


def _write_results(sheet: Sheet, rows: Sequence[Sequence[Any]]) -> None:
    for title, *values in rows:
        sheet.line(title, *(Put("–", "number") if value is None else Put(value, "solved") for value in values))


def _write_table(table: Sheet, simulation: Simulation, display: Display) -> list[Sequence[Cell]]:
    """Write the curves against time, and return the columns: the times, then each curve."""
    curves = [(name, key, values) for name, by_key in simulation.curves.items() for key, values in by_key.items()]
    table.title(f"{simulation.title}: the curves")
    titles = (display.titled(f"{RESULTS[key][0]}, {name}", RESULTS[key][1]) for name, key, _ in curves)
    table.columns(">Time (h)", *(f">{title}" for title in titles), freeze=True)
    rows = np.column_stack([simulation.times, *(display.value(values, RESULTS[key][1]) for _, key, values in curves)])
    rows = np.where(np.abs(rows) < 1e-9 * np.abs(rows).max(0), 0.0, rows)  # only a rounding error
    return list(zip(*(table.line(*(Put(value, "solved") for value in row)) for row in rows.tolist()), strict=True))


def _write_charts(
    sheet: Sheet, table: Sheet, simulation: Simulation, columns: list[Sequence[Cell]], display: Display
) -> None:
    times, *others = columns
    stages_and_keys = [(name, key) for name, by_key in simulation.curves.items() for key in by_key]
    curves = dict(zip(stages_and_keys, others, strict=True))
    stages = [*simulation.solution.design.stages, *simulation.curves]
    for key in dict.fromkeys(key for _, key in curves):
        label, unit = RESULTS[key]
        having = [name for name in simulation.curves if (name, key) in curves]
        lines = [ChartLine(name, times, curves[name, key], colour=stage_colour(stages, name)) for name in having]
        values = [cell.value for line in lines for cell in line.y]
        if all(np.ptp([cell.value for cell in line.y]) <= _FLAT * abs(line.y[0].value) for line in lines):
            continue
        title = f"{label} of {lines[0].label} against time" if len(lines) == 1 else f"{label} against time"
        for requirement in simulation.solution.budget.requirements:
            stage = requirement.owner
            if requirement.key == key == "temperature_K" and (stage, key) in curves:
                table.heading(f"Limit of {stage}")
                limit = Put(float(display.value(requirement.limit, unit)), "solved")
                x, y = zip(*(table.line(Put(end.value, "solved"), limit) for end in (times[0], times[-1])), strict=True)
                lines.append(ChartLine(f"limit of {stage}", x, y, colour=stage_colour(stages, stage), is_limit=True))
        sheet.chart(line_chart(title, "Time (h)", display.titled(label, unit), lines))
        if display.unit(unit) == "K" and max(values) > _WIDE * min(values):
            sheet.chart(line_chart(f"{title}, on a log scale", "Time (h)", f"{label} (K)", lines, log_y=True))
