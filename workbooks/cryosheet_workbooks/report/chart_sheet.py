"""The Charts sheet, and the Chart data sheet behind it. A chart that would show nothing is left out."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from cryosheet.core.numeric import beyond_rounding
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.paths.base import MODES
from cryosheet.design.report_trends import Trend, insulation_legs
from cryosheet.design.review.matrix import budget_matrix
from cryosheet.design.review.sensitivity import ASSUMED_SWING
from cryosheet.design.review.solved_design import Result
from cryosheet.studies.samples import PERCENTILES
from cryosheet_workbooks.report.context import Report
from cryosheet_workbooks.report.cooler_charts import cooler_charts
from cryosheet_workbooks.report.stream_charts import stream_charts
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.cells import NOT_AVAILABLE, Cell, choose, value_of
from cryosheet_workbooks.sheets.charts import Chart, ChartLine, bar_chart, line_chart
from cryosheet_workbooks.sheets.sheet import Put

_MOST_CHARTS, _MOST_BARS, _MOST_NAMED = 8, 10, 4
_LEAST_ROWS, _MOST_ROWS = 15, 20
_WIDE = 100  # a ratio of stages' loads beyond which the least is lost on a linear axis
_SHORTEST_BAR = 0.01  # of the longest bar
_LEAST_CHANGE = 0.02  # of the result; a trend or a range that is narrower shows nothing
_LEAST_DISAGREEMENT = 0.1  # among the MLI models
_FARTHEST_LIMIT = 4  # times the chart's largest value; a limit beyond it would flatten the curve
_LEAST_POINTS = 5
_CURVE_POINTS = np.linspace(0, 100, 21)
_ABOUT = "The charts of heat by path follow an edit, and the others do not."


def write_charts(report: Report) -> None:
    _ChartSheet(report).write()


def _size(leg: Leg) -> float:
    return abs(value_of(leg.flow.heat))


class _ChartSheet:
    """Collects the charts with their captions. `nominal` and `limit` are the main result's, in the unit shown."""

    def __init__(self, report: Report) -> None:
        self.report, self.studies, self.display = report, report.studies, report.display
        self.headline = report.solution.headline
        nominal = report.solution.results[self.headline]
        self.shown = self.display.for_size(nominal, self.headline.unit)
        self.data = report.book.sheet("Chart data", [40, 18, 18, 18, 18])
        self.axis = self.shown.titled(self.headline.label, self.headline.unit)
        self.nominal = self._convert(nominal)
        limit = self._limit_on(self.headline)
        self.limit = None if limit is None else float(self._convert(limit))
        self.charts: list[tuple[Chart, str]] = []
        self.left_out: list[str] = []

    def write(self) -> None:
        """Make the charts, the most useful first, and place them in two columns on one page."""
        self.data.title("Chart data")
        self.data.freeze()
        self._add_heat_charts()
        self.charts += [(chart, "") for chart in cooler_charts(self.report.solution, self.display, self._table)]
        self.charts += stream_charts(self.report.solution, self.display, self._table)
        self._add_uncertainty_band()
        self._add_tornado()
        for trend in (self.studies.layers, self.studies.pressure):
            if trend:
                self._add_trend(trend)
        self._add_profiles()
        self._add_mli_models()
        if not self.charts:
            return
        sheet, charts = self.report.book.sheet("Charts", [62, 62]), self.charts[:_MOST_CHARTS]
        sheet.title("Charts", " ".join([_ABOUT, *self.left_out]))
        self.report.checks.show_status(sheet)
        sheet.freeze()
        for start in range(0, len(charts), 2):
            pair = charts[start : start + 2]
            sheet.charts_side_by_side(pair, min(max(_LEAST_ROWS, *(chart.rows - 2 for chart, _ in pair)), _MOST_ROWS))
        sheet.fit_one_page()

    def _limit_on(self, result: Result) -> float | None:
        """Return the value, in SI, that a stage's heat or boil-off has when the stage reaches its first limit."""
        solution, stage = self.report.solution, result.owner
        capacity, heat = budget_matrix(solution.budget).capacity.get(stage), solution.budget.stages[stage]["net_heat_W"]
        if capacity is None or heat <= 0 or capacity <= 0:
            return None
        return float(solution.results[result] * capacity / heat)

    def _limit_line(self, results: Any, ends: Sequence[float], upright: bool = False) -> tuple[list[ChartLine], str]:
        """Return the limit as a line between these ends of the other axis, or as a caption if the limit is far off."""
        if self.limit is None:
            return [], ""
        label = f"limit, {self.limit:.4g} {self.shown.unit(self.headline.unit)}"
        if not np.min(results) / _FARTHEST_LIMIT < self.limit < _FARTHEST_LIMIT * np.max(results):
            return [], f"The {label}, is off the chart. "
        across, limit = self._table("Limit", ["Ends of the line", self.axis], [(end, self.limit) for end in ends])
        x, y = (limit, across) if upright else (across, limit)
        return [ChartLine(label, x, y, is_limit=True)], ""

    def _convert(self, value: Any) -> Any:
        """Convert a value of the main result from SI to the unit shown."""
        return self.shown.value(value, self.headline.unit)

    def _colour(self, stage: str) -> str:
        return styles.stage_colour(self.report.solution.design.stages, stage)

    def _table(self, title: str, titles: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[Sequence[Cell]]:
        """Write rows of data, and return their columns."""
        self.data.heading(title)
        first_row = zip(titles, rows[0], strict=True)
        self.data.columns(*(text if isinstance(item, str) else f">{text}" for text, item in first_row))
        written = []
        for row in rows:
            items = (item if isinstance(item, str | Cell | Put) else Put(float(item), "solved") for item in row)
            written.append(self.data.line(*items))
        return list(zip(*written, strict=True))

    def _add_heat_charts(self) -> None:
        named = {
            name if len(legs) == 1 else f"{name} ({leg.path.warm_end} to {leg.path.cold})": leg
            for name, legs in self.report.live.budget.legs.items()
            for leg in legs
        }
        legs = dict(sorted(named.items(), key=lambda entry: -_size(entry[1])))
        stages = self.report.solution.budget.stages
        loads = {stage: figures["heat_in_W"] for stage, figures in stages.items() if figures["heat_in_W"] > 0}
        if loads and max(loads.values()) > _WIDE * min(loads.values()):
            self._add_heat_on_a_log_scale(legs, loads)
        else:
            self._add_heat_by_mode("Heat by path and mode", legs)
        into_main = {name: leg for name, leg in legs.items() if leg.path.cold == self.headline.owner}
        # A stage with much of the heat is already plain in the first chart.
        if len(into_main) > 1 and loads.get(self.headline.owner, math.inf) < max(loads.values(), default=0) / 4:
            self._add_heat_by_mode(f"Heat into {self.headline.owner}, by path and mode", into_main)

    def _add_heat_by_mode(self, title: str, legs: dict[str, Leg]) -> None:
        largest = max(map(_size, legs.values()), default=0.0)
        shown = [(name, leg) for name, leg in legs.items() if _size(leg) > _SHORTEST_BAR * largest][:_MOST_BARS]
        modes = [mode for mode in MODES if any(value_of(leg.flow.modes.get(mode, 0)) for _, leg in shown)]
        is_even = all(_size(leg) > (1 - _LEAST_CHANGE) * largest for _, leg in shown)
        if len(shown) * len(modes) < 3 or (is_even and len(modes) == 1):
            return
        display = self.display.for_heat(largest)
        rows = [
            [name, *(display.value(leg.flow.modes[m], "W") if m in leg.flow.modes else Put(0) for m in modes)]
            for name, leg in shown
        ]
        names, *bars = self._table(title, ["Path", *(display.titled(m.capitalize(), "W") for m in modes)], rows)
        colours = [styles.SERIES[MODES.index(mode)] for mode in modes]
        series, axis = dict(zip(modes, bars, strict=True)), display.titled("Heat", "W")
        caption = "The smallest heats are left out." if len(legs) > len(shown) else ""
        self.charts.append((bar_chart(title, "Path", axis, names, series, colours=colours), caption))

    def _add_heat_on_a_log_scale(self, legs: dict[str, Leg], loads: dict[str, float]) -> None:
        """Chart the largest heats. Every stage gets a bar for its largest load before any stage gets a second bar."""
        by_stage: dict[str, list[Leg]] = {}
        for leg in legs.values():
            if value_of(leg.flow.heat) > _SHORTEST_BAR * loads.get(leg.path.cold, np.inf):
                by_stage.setdefault(leg.path.cold, []).append(leg)
        in_turn = [leg for same_rank in zip_longest(*by_stage.values()) for leg in same_rank if leg is not None]
        chosen = sorted(in_turn[: _MOST_BARS + 2], key=lambda leg: -value_of(leg.t_cold))
        title, axis = "The largest heats into each stage, on a log scale", self.display.titled("Heat", "W")
        # Excel complains of a zero on a log axis, but passes over #N/A.
        plotted = (choose(leg.flow.heat > 0, self.display.value(leg.flow.heat, "W"), NOT_AVAILABLE) for leg in chosen)
        rows = [[f"{leg.path.cold}: {leg.path.name}", heat] for leg, heat in zip(chosen, plotted, strict=True)]
        names, heats = self._table(title, ["Stage and path", axis], rows)
        colours = [self._colour(leg.path.cold) for leg in chosen]
        chart = bar_chart(title, "Stage and path", axis, names, {axis: heats}, "clustered", True, bar_colours=colours)
        self.charts.append((chart, ""))

    def _add_profiles(self) -> None:
        x_title, y_title = "Share of the way from the cold wall", self.display.titled("Temperature", "K")
        lines = []
        for name, (shares, temperatures) in self.studies.profiles.items():
            rows = list(zip(shares, self.display.value(temperatures, "K"), strict=True))
            x, y = self._table(f"Temperatures through {name}", [x_title, y_title], rows)
            lines.append(ChartLine(name, x, y))
        if lines:
            title = f"Temperatures through {lines[0].label if len(lines) == 1 else 'the insulation'}"
            self.charts.append((line_chart(title, x_title, y_title, lines, x_span=(0, 1)), ""))

    def _add_trend(self, trend: Trend) -> None:
        if np.ptp(trend.y) <= _LEAST_CHANGE * np.abs(trend.y).max():
            quantity = trend.quantity[0].lower() + trend.quantity[1:]
            self.left_out.append(f"{self.headline.label} moves by under {_LEAST_CHANGE:.0%} with the {quantity}.")
            return
        is_pressure = trend is self.studies.pressure
        inputs = self.display if is_pressure else self.display.for_size(trend.x.max(), trend.unit)
        title, x_title = f"{self.headline.label} against {trend.title}", inputs.titled(trend.quantity, trend.unit)
        across, results = inputs.value(trend.x, trend.unit), self._convert(trend.y)
        # Far above the design and its limit, the curve would only flatten the part that matters.
        is_near = results <= _FARTHEST_LIMIT * max(self.nominal, self.limit or 0)
        if is_near.sum() >= _LEAST_POINTS:
            across, results = across[is_near], results[is_near]
        x, y = self._table(title, [x_title, self.axis], list(zip(across, results, strict=True)))
        lines = [ChartLine("trend", x, y, colour=self._colour(self.headline.owner))]
        if trend.now is not None:
            now = [[inputs.value(trend.now, trend.unit), self.nominal]]
            x, y = self._table("As designed", [x_title, self.axis], now)
            lines.append(ChartLine("as designed", x, y, dots=True))
        limit, caption = self._limit_line(results, (across.min(), across.max()))
        is_wide = is_pressure and results.max() > 20 * results.min()
        chart = line_chart(title, x_title, self.axis, lines + limit, log_x=is_pressure, log_y=is_wide)
        self.charts.append((chart, caption + (self._gas_caption() if is_pressure else "")))

    def _gas_caption(self) -> str:
        legs = insulation_legs(self.report.solution)
        swapped = {
            leg.path.name: gas.name
            for leg in legs
            if (gas := leg.path.stand_in_gas(leg)) and leg.path.at_pressure(np.ones(1), leg)
        }
        if not swapped:
            return ""
        names = ", ".join(list(swapped)[:_MOST_NAMED]) + (" and others" if len(swapped) > _MOST_NAMED else "")
        gases = " or ".join(dict.fromkeys(swapped.values()))
        return f"The gas is taken as {gases} in {names}, where the cold wall would freeze out the path's own gas."

    def _add_tornado(self) -> None:
        largest = max((swing.size for swing in self.studies.swings), default=0.0)
        swings = [swing for swing in self.studies.swings[:_MOST_BARS] if swing.size > 2 * _SHORTEST_BAR * largest]
        if len(swings) < 2 or self._convert(largest) - self._convert(0.0) < _LEAST_CHANGE * abs(self.nominal):
            return
        solution, title = self.report.solution, "What matters most: each input alone"
        given = solution.design.spreads
        caption = "Each input goes to the ends of its tolerance"
        if not given:
            caption = f"No tolerance is given, so each input is moved by ±{ASSUMED_SWING:.0%}"
        caption += ", and each material over its own spread." if solution.uncertain_inputs.keys() - given else "."
        if self.limit is not None:
            caption += f" The limit is at {self.limit - self.nominal:+.3g} {self.shown.unit(self.headline.unit)}."
        rows = [[swing.name, self._change_to(swing.at_low), self._change_to(swing.at_high)] for swing in swings]
        names, low, high = self._table(title, ["Input", "Change, input low", "Change, input high"], rows)
        axis = f"Change in {self.axis[0].lower()}{self.axis[1:]}"
        bars = {"input low": low, "input high": high}
        chart = bar_chart(title, "Input", axis, names, bars, "clustered", colours=styles.SERIES[1::-1])
        self.charts.append((chart, caption))

    def _change_to(self, value: float) -> float:
        """Return how far a value lies from the nominal result, in the displayed unit, without the solver's rounding."""
        return float(beyond_rounding(self._convert(value) - self.nominal, self.nominal))

    def _add_uncertainty_band(self) -> None:
        band = self.studies.band
        if band is None or np.ptp(band.headline_samples) <= _LEAST_CHANGE * np.abs(band.headline_samples).max():
            return
        y_title = "Chance of being below (%)"
        curve = self._convert(np.percentile(band.headline_samples, _CURVE_POINTS))
        x, y = self._table("Uncertainty", [self.axis, y_title], list(zip(curve, _CURVE_POINTS, strict=True)))
        marks = [[self._convert(v), p] for v, p in zip(band.percentiles[self.headline], PERCENTILES, strict=True)]
        marked_x, marked_y = self._table("Percentiles", [self.axis, y_title], marks)
        limit, caption = self._limit_line(curve, (0, 100), upright=True)
        lines = [
            ChartLine("samples", x, y, colour=self._colour(self.headline.owner)),
            ChartLine("5th, 50th, 95th", marked_x, marked_y, dots=True),
        ]
        if not self.report.solution.design.spreads:
            caption += "No tolerance is given, so sizes, emissivities and the like are taken as exact."
        self.charts.append(
            (line_chart("Uncertainty band", self.axis, y_title, lines + limit, y_span=(0, 100)), caption)
        )

    def _add_mli_models(self) -> None:
        models, result = self.studies.models, self.studies.models_result
        if not models or max(models.values()) <= (1 + _LEAST_DISAGREEMENT) * max(min(models.values()), 0):
            return
        title, display = "The same design by each MLI model", self.display.for_heat(max(models.values()))
        axis = display.titled(result.label, result.unit)
        rows = [[name, display.value(models[name], result.unit)] for name in sorted(models, key=models.__getitem__)]
        colours = [self._colour(result.owner)] * len(rows)
        if (limit := self._limit_on(result)) is not None and limit < _FARTHEST_LIMIT * max(models.values()):
            rows.append(["limit", display.value(limit, result.unit)])
            colours.append(styles.BAD)
        names, values = self._table(title, ["Model", axis], rows)
        self.charts.append((bar_chart(title, "Model", axis, names, {axis: values}, bar_colours=colours), ""))
