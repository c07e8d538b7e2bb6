"""summary.xlsx: a chart of the lowest cases, and a row for each case."""

import heapq
import math
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import cache
from typing import IO, Any

import xlsxwriter

from cryosheet.core.constants import ENDLESS
from cryosheet.design.problems import Finding
from cryosheet.design.review.findings import ranked_findings
from cryosheet.design.review.solved_design import Result
from cryosheet_workbooks.batch.outcomes import SummaryRow, result_named
from cryosheet_workbooks.batch.summary.csv_file import TRAILING_COLUMNS, trailing_values
from cryosheet_workbooks.batch.summary.tally import Tally
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.sheets import styles

_MOST_LINKS = 20_000  # Excel refuses a sheet with over 65,530
_MOST_BARS = 25
_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_000  # Excel's limit is 32,767, and escapes count
_FIRST_BAR_ROW = 3
_ONE_LINE_HEIGHT = 28  # pt
_TALLEST_ROW = 409  # pt, Excel's limit
_PAGE_WIDTH = 180  # the column widths that fill a landscape page at about 80%, where 10 pt prints as 8 pt
_STARTS_A_FORMULA = tuple("=+-@#'")  # such text must stay text when its cell is edited
_BORDER_WEIGHTS = {"thin": 1, "medium": 2}


def write_workbook(
    file: IO[bytes], rows: Iterable[SummaryRow], tally: Tally, remarks: Sequence[str], us_units: bool
) -> None:
    display = Display(us_units)
    with tempfile.TemporaryDirectory(prefix="cryosheet-", ignore_cleanup_errors=True) as folder:
        book = xlsxwriter.Workbook(file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        book.set_properties({"created": datetime(2000, 1, 1)})  # so that the same cases give the same bytes
        _write_comparison(book, rows, tally, remarks, display)
        _write_cases(book, rows, tally, display)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None  # the OSError, which callers put into words


class _RowWriter:
    """Writes a sheet from the top down in Cryosheet's styles. Only the current row is held in memory."""

    def __init__(self, book: Any, name: str, widths: Sequence[float]) -> None:
        self.sheet = book.add_worksheet(name)
        self.row, self._height = 0, 0.0
        self._book, self._widths = book, widths
        self._format = cache(self._new_format)
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)

    def text(self, column: int, text: str, style: str = "text") -> None:
        if not text:
            return
        text = _valid_unicode(text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…")
        if text.endswith("</r>"):  # XlsxWriter would take the text for its own rich-text XML
            text += " "
        number_format = "@" if text.startswith(_STARTS_A_FORMULA) else ""
        self.sheet.write_string(self.row, column, text, self._format(style, number_format))
        height = sum(styles.height_for(line, self._widths[column], style) for line in text.split("\n", 30))
        self._height = max(self._height, min(height, _TALLEST_ROW))

    def number(self, column: int, value: float) -> None:
        if math.isfinite(value):
            number_format = styles.number_format(value, is_typed=True)  # a tiny value is shown, not rounded to 0
            self.sheet.write_number(self.row, column, value, self._format("number", number_format))
        else:
            self.text(column, ENDLESS if value == math.inf else str(value), "number")

    def count(self, column: int, value: int) -> None:
        self.sheet.write_number(self.row, column, value, self._format("number", ""))

    def link(self, column: int, file_name: str) -> None:
        """Link to a file in the same folder."""
        self.sheet.write_url(self.row, column, f"external:{file_name}", self._format("link", ""), file_name)

    def end_row(self) -> None:
        if self._height > _ONE_LINE_HEIGHT:
            self.sheet.set_row(self.row, self._height)
        self.row, self._height = self.row + 1, 0.0

    def _new_format(self, style: str, number_format: str) -> Any:
        look = styles.look(style)
        properties = {"font_name": styles.FONT, "font_size": look.size, "bold": look.is_bold, "indent": look.indent}
        properties |= {"font_color": f"#{look.ink}", "align": look.alignment, "valign": "vcenter", "text_wrap": True}
        properties |= {"num_format": number_format or "General", "quote_prefix": number_format == "@"}
        if look.fill:
            properties["bg_color"] = f"#{look.fill}"
        for side, weight, colour in look.edges:
            properties |= {side: _BORDER_WEIGHTS[weight], f"{side}_color": f"#{colour}"}
        return self._book.add_format(properties)


def _valid_unicode(text: str) -> str:
    """Replace the bytes that are not Unicode, which a file name may hold."""
    return text.encode("utf-8", "replace").decode()


def _write_comparison(
    book: Any, rows: Iterable[SummaryRow], tally: Tally, remarks: Sequence[str], display: Display
) -> None:
    has_verdicts = any(tally.verdicts)
    widths = [60, 36, 12] if has_verdicts else [60, 36]
    writer = _RowWriter(book, "Comparison", widths)
    writer.sheet.hide_gridlines(2)
    writer.sheet.freeze_panes(1, 0)
    writer.sheet.fit_to_pages(1, 1)
    writer.text(0, f"{tally.ran:,} of {tally.cases:,} cases ran", "title")
    writer.end_row()
    guide = "The Cases sheet has each case's main results and findings. summary.csv has every result."
    if tally.ran and (others := tally.ran - _compared_result(tally)[1]):
        guide += f" Not compared below, because their main result is of another kind: {others:,} of the cases."
    writer.text(0, "\n".join(filter(None, [tally.summary_line, guide, *remarks])), "prose")
    writer.end_row()
    if not tally.ran:
        return
    result, count = _compared_result(tally)
    axis = display.titled(result.label, result.unit)
    writer.text(0, "Case", "column")
    writer.text(1, axis, "column right")
    writer.text(2, "Verdict" if has_verdicts else "", "column")
    writer.end_row()
    bars = []
    for value, case, verdict in heapq.nsmallest(_MOST_BARS, _headline_values(rows, result.key)):
        bars.append((case, float(display.value(value, result.unit))))
        writer.text(0, case)
        writer.number(1, bars[-1][1])
        writer.text(2, verdict, verdict)
        writer.end_row()
    title = f"{result.label}, lowest first" if len(bars) == count else f"The {len(bars)} lowest cases"
    chart = _bar_chart(book, title, axis, bars)
    chart.set_size({"width": 7 * sum(widths), "height": max(240, 160 + 24 * len(bars))})
    writer.sheet.insert_chart(writer.row + 1, 0, chart)


def _compared_result(tally: Tally) -> tuple[Result, int]:
    """Return the main result that most cases share, and the number of cases that have it."""
    keys: Counter[str] = Counter()
    for headline, count in tally.headlines.items():
        keys[result_named(headline).key] += count
    key, count = keys.most_common(1)[0]
    is_shared = len(tally.headlines) == 1
    return result_named(next(iter(tally.headlines))) if is_shared else Result("the coldest stage", key), count


def _headline_values(rows: Iterable[SummaryRow], key: str) -> Iterator[tuple[float, str, str]]:
    for case, outcome, _ in rows:
        if outcome.headline.endswith(key):
            yield float(outcome.figures.split(",")[outcome.columns.index(outcome.headline)]), case, outcome.verdict


def _bar_chart(book: Any, title: str, value_title: str, bars: Sequence[tuple[str, float]]) -> Any:
    """Chart the names and values in columns A and B of the Comparison sheet, in the style of a report's charts."""
    values, last_row, navy = [value for _, value in bars], _FIRST_BAR_ROW + len(bars) - 1, f"#{styles.NAVY}"
    chart = book.add_chart({"type": "bar"})
    series = {"name": ["Comparison", _FIRST_BAR_ROW - 1, 1], "fill": {"color": navy}, "gap": 50}
    series |= {"categories": ["Comparison", _FIRST_BAR_ROW, 0, last_row, 0]}
    series |= {"values": ["Comparison", _FIRST_BAR_ROW, 1, last_row, 1]}
    # Rows that are already written cannot be read back, so the values for previews are given too.
    names = [_valid_unicode(name) for name, _ in bars]
    chart.add_series(series | {"categories_data": names, "values_data": values, "name_data": [value_title]})
    chart.set_title({"name": title, "name_font": {"size": 12, "color": navy}})
    chart.set_legend({"none": True})
    axis = {"name_font": {"size": 10, "bold": False, "color": navy}, "num_font": {"size": 9}, "major_tick_mark": "none"}
    chart.set_y_axis(axis | {"name": "Case", "reverse": True, "label_position": "low", "crossing": "max"})
    gridlines = {"visible": True, "line": {"color": "#E3E6EA"}}
    start = 0 if min(values) >= 0 else None  # on an automatic axis, bars of nearly one length mislead
    chart.set_x_axis(axis | {"name": value_title, "min": start, "num_format": "General", "major_gridlines": gridlines})
    return chart


def _write_cases(book: Any, rows: Iterable[SummaryRow], tally: Tally, display: Display) -> None:
    columns = tally.workbook_columns[: _MOST_COLUMNS - 2 - len(TRAILING_COLUMNS)]
    results = [result_named(column) for column in columns]
    trailing_widths = {
        "requirements": 15,
        "findings": 11,
        "workbook": 24 if tally.has_workbooks else 12,
        "reason": 60 if tally.failed else 14,
        "verdict": 10,
        "broken_requirements": 60 if tally.has_broken_requirements else 14,
        "warnings": 60 if tally.with_findings else 14,
    }
    widths = [26, 9, *[12] * len(columns), *(trailing_widths[name] for name in TRAILING_COLUMNS)]
    writer = _RowWriter(book, "Cases", widths)
    _set_up_cases_sheet(writer.sheet, widths, tally.cases)
    headings = ["Case", "Status", *(display.titled(result.label, result.unit) for result in results)]
    first_trailing = len(headings)
    for column, heading in enumerate([*headings, *(name.replace("_", " ").capitalize() for name in TRAILING_COLUMNS)]):
        writer.text(column, heading, "column right" if 2 <= column < first_trailing else "column")
    writer.end_row()
    for row in rows:
        writer.text(0, row.case)
        writer.text(1, row.status)
        for column, (figure, result) in enumerate(zip(row.figures(columns), results, strict=True), 2):
            if figure:
                writer.number(column, float(display.value(float(figure), result.unit)))
        trailing = zip(TRAILING_COLUMNS, trailing_values(row, "\n", display), strict=True)
        for column, (name, value) in enumerate(trailing, first_trailing):
            if isinstance(value, int):
                writer.count(column, value)
            elif name == "workbook" and value and writer.row <= _MOST_LINKS:
                writer.link(column, value)
            elif name == "warnings" and value:
                writer.text(column, _findings_text(row.outcome.findings))
            elif value:
                writer.text(column, value, value if name == "verdict" else "text")
        writer.end_row()


def _findings_text(findings: Sequence[Finding]) -> str:
    """Return a case's main findings, adding notes only up to two lines in all. More would make the row too tall."""
    main, rest = ranked_findings(findings)
    lines, most = [str(finding) for finding in (*main, *rest)], max(len(main), 2)
    return "\n".join(lines if len(lines) <= most else [*lines[:most], "summary.csv has more."])


def _set_up_cases_sheet(sheet: Any, widths: Sequence[float], cases: int) -> None:
    """Set up scrolling and printing. A wide table prints on several pages, each with the names and headings."""
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, cases, len(widths) - 1)
    sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.6)
    sheet.set_footer("&RPage &P of &N")
    sheet.hide_gridlines(0)
    sheet.repeat_rows(0)
    sheet.repeat_columns(0)
    pages, used = 1, widths[0]
    for width in widths[1:]:
        if used + width > _PAGE_WIDTH:
            pages, used = pages + 1, widths[0]
        used += width
    sheet.fit_to_pages(pages, 0)
