"""Charts of the temperature and the pressure drop along each stream."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from cryosheet.core.numeric import Array
from cryosheet.design import Solution
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.report.cooler_charts import WriteTable
from cryosheet_workbooks.sheets.charts import Chart, ChartLine, line_chart
from cryosheet_workbooks.sheets.styles import stage_colour

_MOST_COLOURS = 6
_FOOT = 0.3048  # m
_CHARTED = (("outlet_temperature_K", "Temperature", "K"), ("pressure_drop_Pa", "Pressure drop", "Pa"))
_LEAST_CHANGE = 0.005  # of the inlet's temperature or pressure
_FARTHEST_LIMIT = 10  # times the change along the stream; a limit that is further off would flatten the curve


def stream_charts(solution: Solution, display: Display, write: WriteTable) -> Iterator[tuple[Chart, str]]:
    """Yield charts of each stream's temperature and pressure drop along its tubes, each with its caption.

    With no tube, the heat is the x axis. A quantity that hardly changes is charted only if it has a limit.
    """
    for stream in solution.design.parts["stream"]:
        x_title, profiles = _profiles(stream, solution, display)
        whole = np.vstack(list(profiles.values()))
        if len(profiles) > _MOST_COLOURS:
            profiles = {"every stage": whole}
        colours = {stage: stage_colour(solution.design.stages, stage) for stage in stream.through}
        limits = {(r.owner, r.key): float(r.limit) for r in solution.budget.requirements}
        for column, (key, label, unit) in enumerate(_CHARTED, 1):
            values, place, limit = whole[:, column], "at the outlet", limits.get((stream.name, key))
            if limit is None and unit == "K":
                place, limit = f"of {stream.through[-1]}", limits.get((stream.through[-1], "temperature_K"))
            scale = values[0] if unit == "K" else stream.inlet_pressure
            if np.ptp(values) <= (_LEAST_CHANGE * scale if limit is None else 0):
                continue
            shown = display.for_result(key, np.abs(values).max(), unit)
            title, y_title = f"{label} along the stream {stream.name}", shown.titled(label, unit)
            lines = []
            for stage, profile in profiles.items():
                rows = np.column_stack([profile[:, 0], shown.value(profile[:, column], unit)]).tolist()
                x, y = write(f"{title}, in {stage}", [x_title, y_title], rows)
                lines.append(ChartLine(stage, x, y, colour=colours.get(stage, "")))
            caption = ""
            if limit is not None and abs(limit - values[-1]) > _FARTHEST_LIMIT * np.ptp(values):
                caption = f"The limit {place}, {shown.text(limit, unit)}, is off the chart."
            elif limit is not None:
                rows = [[end, shown.value(limit, unit)] for end in whole[[0, -1], 0]]
                x, y = write("Limit", [x_title, y_title], rows)
                lines.append(ChartLine(f"limit {place}, {shown.text(limit, unit)}", x, y, is_limit=True))
                values = np.append(values, limit)
            yield line_chart(title, x_title, y_title, lines, y_span=_round_limits(shown.value(values, unit))), caption


def _profiles(stream: Any, solution: Solution, display: Display) -> tuple[str, dict[str, Array]]:
    """Return the x axis's title, and for each stage its rows of x, temperature in K and pressure drop in Pa."""
    pieces, flows = stream.flow(solution.budget.balance)
    if any(piece.line for piece in pieces):
        x_title = f"Distance along the tubes ({'ft' if display.us_units else 'm'})"
        spans = [(line.length if line else 0.0) / (_FOOT if display.us_units else 1) for line, _ in pieces]
    else:
        x_title, spans = display.titled("Heat taken up", "W"), [display.value(heat, "W") for _, heat in pieces]
    profiles = {}
    for stage, flow, span, start in zip(stream.through, flows, spans, np.cumsum([0, *spans]), strict=False):
        kelvin, pascals = np.array([(state.temperature, state.pressure) for state in flow.states]).T
        drops = flows[0].states[0].pressure - pascals
        profiles[stage] = np.column_stack([start + span * np.array(flow.stations), kelvin, drops])
    return x_title, profiles


def _round_limits(values: Array) -> tuple[float, float]:
    """Return axis limits just outside the values, which may change by a small part of their size."""
    spread = max(np.ptp(values), 1e-3 * np.abs(values).max())
    step = 10.0 ** math.floor(math.log10(spread))
    return math.floor(values.min() / step + 1e-6) * step, math.ceil(values.max() / step + 1e-6) * step
