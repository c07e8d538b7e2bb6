"""Native charts, with their values cached for previews."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, cast

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.marker import DataPoint, Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.utils import absolute_coordinate

from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.cells import Cell

_LINE_CHART_ROWS = 16
_FLAT = 1e-5  # of the first value; a curve that varies less is a constant
_UNSEEN = 0.005  # of the longest bar; a negative bar that is shorter does not move the axis
_LONGEST_LINE = 40  # letters; a longer label may be wrapped


class Chart(NamedTuple):
    """An openpyxl chart, and how many rows it needs."""

    drawing: Any
    rows: int

    def anchored(self, top_row: int, widths: Sequence[float], left_column: int = 1) -> Any:
        """Return the chart, anchored below `top_row` from `left_column` to the last of the columns in `widths`."""
        corner = AnchorMarker(col=len(widths) - 1, colOff=int((widths[-1] - 1) * 66_000), row=top_row + self.rows)
        self.drawing.anchor = TwoCellAnchor(_from=AnchorMarker(col=left_column - 1, row=top_row), to=corner)
        return self.drawing


class ChartLine(NamedTuple):
    """`x` and `y` are runs of cells down one column. With `dots` the points are marked and not joined.

    A line that `is_limit` is red and dashed. Lines with no `colour` take the usual colours in turn.
    """

    label: str
    x: Sequence[Cell]
    y: Sequence[Cell]
    dots: bool = False
    colour: str = ""
    is_limit: bool = False


def line_chart(
    title: str,
    x_title: str,
    y_title: str,
    lines: Sequence[ChartLine],
    log_x: bool = False,
    log_y: bool = False,
    x_span: tuple[float, float] | None = None,
    y_span: tuple[float, float] | None = None,
) -> Chart:
    """Return an x-y chart. An axis is logarithmic only if all its values are positive. A span fixes an axis's ends."""
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    for index, line in enumerate(lines):
        series: Any = Series(idx=index, order=index, tx=SeriesLabel(v=line.label), smooth=False)
        series.xVal, series.yVal = AxDataSource(numRef=_numbers(line.x)), NumDataSource(numRef=_numbers(line.y))
        series.marker = Marker(symbol="none")
        if line.dots:
            stroke = LineProperties(noFill=True)
            series.marker = _marker(line.colour or styles.INK, sum(earlier.dots for earlier in lines[:index]))
        elif line.is_limit:
            stroke = LineProperties(solidFill=line.colour or styles.BAD, w=16000, prstDash="dash")
        else:
            stroke = LineProperties(solidFill=line.colour or styles.SERIES[index % len(styles.SERIES)], w=22000)
        series.graphicalProperties = GraphicalProperties(ln=stroke)
        chart.series.append(series)
    chart.x_axis.axPos = "b"
    _scale_axis(chart.x_axis, _plotted_values(line.x for line in lines), log_x, x_span)
    _scale_axis(chart.y_axis, _plotted_values(line.y for line in lines), log_y, y_span)
    _add_titles(chart, title, x_title, y_title, len(lines) > 1)
    return Chart(chart, _LINE_CHART_ROWS)


def _scale_axis(axis: Any, values: Sequence[float], is_log: bool, span: tuple[float, float] | None) -> None:
    axis.crosses = "min"
    if is_log and min(values) > 0:
        axis.scaling.logBase, axis.scaling.min = 10, _decade_below(values)
    elif values and max(values) - min(values) < _FLAT * abs(values[0]):
        # Left alone, the axis would magnify rounding errors until they fill the chart.
        axis.scaling.min, axis.scaling.max = sorted((0.0, float(f"{1.5 * values[0]:.2g}")))
    if span:
        axis.scaling.min, axis.scaling.max = span


def bar_chart(
    title: str,
    label_title: str,
    value_title: str,
    labels: Sequence[Cell],
    bars: dict[str, Sequence[Cell]],
    grouping: str = "stacked",
    log: bool = False,
    colours: Sequence[str] = styles.SERIES,
    bar_colours: Sequence[str] = (),
) -> Chart:
    """Return a chart of horizontal bars, the first at the top. Clustered bars overlap, as in a tornado chart.

    `colours` are those of the series, and `bar_colours` those of each bar in turn.
    """
    chart: Any = BarChart(barDir="bar", gapWidth=50, overlap=100)
    chart.grouping = grouping
    names = StrData(len(labels), [StrVal(index, str(cell.value)) for index, cell in enumerate(labels)])
    for index, (label, cells) in enumerate(bars.items()):
        series: Any = Series(idx=index, order=index, tx=SeriesLabel(v=label), invertIfNegative=False)
        series.cat = AxDataSource(strRef=StrRef(_address(labels), strCache=names))
        series.val = NumDataSource(numRef=_numbers(cells))
        series.graphicalProperties = GraphicalProperties(solidFill=colours[index % len(colours)])
        series.dPt = [
            DataPoint(idx=bar, invertIfNegative=False, spPr=GraphicalProperties(solidFill=colour))
            for bar, colour in enumerate(bar_colours)
        ]
        chart.series.append(series)
    chart.x_axis.scaling.orientation, chart.x_axis.tickLblPos = "maxMin", "low"
    chart.y_axis.crosses, chart.y_axis.axPos = "max", "b"
    values = _plotted_values(bars.values())
    if log:
        chart.y_axis.scaling.logBase, chart.x_axis.crosses = 10, "min"
        chart.y_axis.scaling.min = _decade_below(values)
    elif min(values) >= -_UNSEEN * max(values):
        chart.y_axis.scaling.min = 0  # an automatic axis would cut bars of nearly one length short, and mislead
    _add_titles(chart, title, label_title, value_title, len(bars) > 1)
    chart.x_axis.majorGridlines = None
    # Left to themselves, programs drop every second label as soon as one is long.
    chart.x_axis.tickLblSkip, chart.x_axis.txPr.bodyPr.rot = 1, 0
    pitch = 1.8 if max(len(str(cell.value)) for cell in labels) > _LONGEST_LINE else 1.2
    return Chart(chart, max(12, 8 + math.ceil(pitch * len(labels))))


def _add_titles(chart: Any, title: str, x_title: str, y_title: str, has_legend: bool) -> None:
    chart.title, chart.roundedCorners, chart.varyColors = _title(title, 1100), False, False
    for axis, text in ((chart.x_axis, x_title), (chart.y_axis, y_title)):
        axis.title, axis.delete, axis.txPr = _title(text, 1000), False, _label_font()
        axis.number_format = "0E+00" if axis.scaling.logBase and axis.scaling.min < 9e-6 else "General"
        axis.numFmt.sourceLinked = False
        if axis.majorGridlines:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E3E6EA"))
    chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, _label_font()
    chart.legend = chart.legend if has_legend else None


def _decade_below(values: Sequence[float]) -> float:
    """Return the power of ten at which to start a log axis. Excel would otherwise start it at 1."""
    return 10.0 ** math.floor(math.log10(min(values)) + 1e-9)


def _marker(colour: str, index: int) -> Marker:
    """Return the marker for a set of dots. The sets of a chart alternate between solid circles and open diamonds."""
    symbol, fill = ("diamond", styles.WHITE) if index % 2 else ("circle", colour)
    paint = GraphicalProperties(solidFill=fill, ln=LineProperties(solidFill=colour))
    return Marker(symbol=cast(Any, symbol), size=8, spPr=paint)


def _title(text: str, size: int) -> Title:
    run = RegularTextRun(CharacterProperties(sz=size, b=size > 1000, solidFill=styles.NAVY), text)
    return Title(tx=Text(rich=RichText(p=[Paragraph(r=[run])])), overlay=False)


def _label_font() -> RichText:
    letters = CharacterProperties(sz=900, solidFill=styles.INK)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=letters), endParaRPr=letters)
    paragraph.r = []
    return RichText(p=[paragraph])


def _is_number(cell: Cell) -> bool:
    """Whether a cell is plotted. Charts skip #N/A, which is used in place of a zero on a log axis."""
    return isinstance(cell.value, int | float) and math.isfinite(cell.value)


def _plotted_values(columns: Iterable[Sequence[Cell]]) -> list[float]:
    return [cell.value for column in columns for cell in column if _is_number(cell)]


def _address(cells: Sequence[Cell]) -> str:
    return f"'{cells[0].sheet}'!{absolute_coordinate(f'{cells[0].head}:{cells[-1].head}')}"


def _numbers(cells: Sequence[Cell]) -> NumRef:
    points = [NumVal(index, v=repr(float(cell.value))) for index, cell in enumerate(cells) if _is_number(cell)]
    return NumRef(_address(cells), NumData("General", len(cells), points))
