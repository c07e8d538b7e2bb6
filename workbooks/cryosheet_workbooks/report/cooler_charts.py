"""A chart of each cooler's map, around the point at which it runs."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from cryosheet.core.numeric import Array
from cryosheet.design import Solution
from cryosheet.properties.coolers import Cooler
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.sheets.cells import Cell
from cryosheet_workbooks.sheets.charts import Chart, ChartLine, line_chart

WriteTable = Callable[[str, Sequence[str], Sequence[Sequence[Any]]], list[Sequence[Cell]]]
"""Writes a title, headings and rows of data, and returns the columns."""
_POINT = "operating point"
_LINES_PER_STAGE = 3
_ROWS = 22  # the chart's legend is long
_MOST_LEVELS = 14  # a map with more different loads than this was not measured on a grid


def cooler_charts(solution: Solution, display: Display, write: WriteTable) -> Iterator[Chart]:
    """Yield a chart for each cooler. The first stage's temperature is on x, and any second stage's is on y."""
    limits: dict[str, float] = {}
    for requirement in solution.budget.requirements:
        if requirement.key == "temperature_K":
            limits.setdefault(requirement.owner, display.value(requirement.limit, "K"))
    for cooler in solution.design.parts["cooler"]:
        stages = list(cooler.cooled_stages())
        temperatures = [float(solution.budget.stages[name]["temperature_K"]) for name in stages]
        tabulate = _two_stages if len(stages) == 2 else _one_stage
        axes, curves, point = tabulate(cooler.machine, temperatures, display)
        lines = []
        for label, rows in (curves | {_POINT: [point]}).items():
            x, y = write(f"{cooler.name}: {label}", axes, rows)
            lines.append(ChartLine(label, x, y, dots=label == _POINT))
        plotted = np.vstack([*curves.values(), point]).T.tolist()
        limited = {axis: name for axis, name in enumerate(stages) if name in limits}
        for axis, name in limited.items():
            plotted[axis].append(limits[name])
        x_span, y_span = (_span(np.array(values)) for values in plotted)
        for axis, name in limited.items():
            ends = [(limits[name], y) for y in y_span] if axis == 0 else [(x, limits[name]) for x in x_span]
            x, y = write(f"{cooler.name}: limit of {name}", axes, ends)
            lines.append(ChartLine(f"limit of {name}", x, y, is_limit=True))
        title = f"Operating point of {cooler.name} on the map of {cooler.machine.name}"
        yield line_chart(title, axes[0], axes[1], lines, x_span=x_span, y_span=y_span)._replace(rows=_ROWS)


def _one_stage(cooler: Cooler, at: list[float], display: Display) -> tuple[list[str], dict[str, Any], list[float]]:
    """Return the titles of the axes, the rows of each curve by its label, and the operating point."""
    axes = [display.titled("Temperature", "K"), display.titled("Load on each", "W")]
    curve = np.hstack([display.value(cooler.temperatures, "K"), display.value(cooler.loads, "W")])
    point = [display.value(at[0], "K"), display.value(cooler.map.loads_at(*at)[0], "W")]
    return axes, {"capacity": curve.tolist()}, point


def _two_stages(cooler: Cooler, at: list[float], display: Display) -> tuple[list[str], dict[str, Any], list[float]]:
    """Draw a two-stage map as makers do: along each line, one stage's load is constant and the other's varies."""
    levels = [_levels(measured, load) for measured, load in zip(cooler.loads.T, cooler.map.loads_at(*at), strict=True)]
    curves = {}
    for stage, word in enumerate(("first", "second")):
        other = levels[1 - stage]
        varied = np.union1d(other, (other[1:] + other[:-1]) / 2)
        for level in levels[stage]:
            constant = np.full_like(varied, level)
            loads = (constant, varied) if stage == 0 else (varied, constant)
            rows = np.column_stack(cooler.map.temperatures_at(*loads))[~np.any(cooler.map.beyond(*loads), axis=0)]
            if len(rows) > 1:
                label = f"{display.value(level, 'W'):.4g} {display.unit('W')} on {word}"
                curves[label] = display.value(rows, "K").tolist()
    axes = [display.titled(f"{word} stage", "K") for word in ("First", "Second")]
    return axes, curves, [display.value(t, "K") for t in at]


def _levels(loads: Array, load: float) -> Array:
    """Return the map's measured loads that lie nearest to this load."""
    ordered = np.sort(loads)
    groups = np.split(ordered, np.flatnonzero(np.diff(ordered) > 0.02 * ordered[1:]) + 1)
    levels = np.array([float(f"{np.median(group):.3g}") for group in groups])
    if len(levels) > _MOST_LEVELS:
        levels = np.linspace(ordered[0], ordered[-1], 7)
    first = np.clip(levels.searchsorted(load) - (_LINES_PER_STAGE + 1) // 2, 0, max(len(levels) - _LINES_PER_STAGE, 0))
    return levels[first : first + _LINES_PER_STAGE]


def _span(values: Array) -> tuple[float, float]:
    """Return round axis limits just outside the values, since a map's temperatures lie far from zero."""
    step = 10 ** np.floor(np.log10(np.ptp(values) or 1.0))
    if np.ptp(values) < 4 * step:
        step /= 2
    return float(np.floor(values.min() / step) * step), float((np.floor(values.max() / step) + 1) * step)
