"""A workbook of plain rows, written straight to XML. openpyxl takes longer over a row than the solver does."""

import math
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import IO, Any, NamedTuple, Self
from urllib.parse import quote

from cryosheet.core.constants import ENDLESS
from cryosheet_workbooks.batch.summary.bars import Bars
from cryosheet_workbooks.batch.summary.package import MAIN, OFFICE, Package, escaped
from cryosheet_workbooks.batch.summary.pieces import in_pieces
from cryosheet_workbooks.designs.formats.grid import column_letters
from cryosheet_workbooks.sheets import styles

_NAMESPACES = f'xmlns="{MAIN}" xmlns:r="{OFFICE}"'
_LONGEST_TEXT = 32_000  # Excel's limit is 32,767, and escapes count
_STARTS_A_FORMULA = tuple("=+-@#'")  # such text must stay text when its cell is edited
_LOWEST_SET_HEIGHT = 28
# The sizes at which four significant figures need another format.
_STEPS = [math.ulp(0), *(9.9995 * 10.0**power for power in range(-4, 6))]
_FORMATS = [styles.number_format(size) for size in (0, *(10.0**power for power in range(-4, 7)))]


class Styled(NamedTuple):
    text: str
    style: str


class Link(NamedTuple):
    """To a file in the same folder."""

    name: str


class StreamedBook:
    """A cell is an int, text, None, or one of the two above."""

    def __init__(self, file: IO[bytes]) -> None:
        self._package = Package(file)
        self._sheets: list[str] = []
        self._styles: dict[tuple[str, str], int] = {}
        self._figures = [f' s="{self._style("number", number_format)}"><v>' for number_format in _FORMATS]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: Any, *_: Any) -> None:
        with self._package:
            if error is None:
                self._write_book()

    def add_sheet(
        self,
        name: str,
        widths: Sequence[float],
        rows: Iterable[Sequence[Any]],
        figures: slice,
        table_rows: int = 0,
        bars: Bars | None = None,
    ) -> None:
        """The columns of `figures` hold floats as text. With `table_rows`, it is one long table, with a filter."""
        self._sheets.append(name)
        part = f"xl/worksheets/sheet{len(self._sheets)}.xml"
        links: list[tuple[str, str]] = []
        lines = self._rows(rows, widths, figures, links)
        with self._package.open(part, "spreadsheetml.worksheet", is_huge=table_rows * len(widths) > 2e7) as write:
            write(_sheet_start(widths, bool(table_rows)))
            for some in in_pieces(lines):
                write(some)
            write(
                "</sheetData>" + f'<autoFilter ref="A1:{column_letters(len(widths))}{table_rows}"/>' * bool(table_rows)
            )
            if links:
                each = (f'<hyperlink ref="{cell}" r:id="rId{n}"/>' for n, (cell, _) in enumerate(links, 1))
                write(f"<hyperlinks>{''.join(each)}</hyperlinks>")
            page = 'orientation="landscape" fitToHeight="0"' if table_rows else 'orientation="portrait"'
            drawing = f'<drawing r:id="rId{len(links) + 1}"/>' if bars else ""
            write(f"<pageSetup {page}/>{drawing}</worksheet>")
        related = [("hyperlink", quote(target)) for _, target in links]
        if bars:
            related.append(("drawing", bars.write(self._package, name, len(self._sheets), widths)))
        self._package.relate(part, related)

    def _rows(
        self, rows: Iterable[Sequence[Any]], widths: Sequence[float], figures: slice, links: list[tuple[str, str]]
    ) -> Iterator[str]:
        """Each cell's XML is its place, which a template holds, and the rest, which most rows share."""
        starts = [f'<c r="{column_letters(n)}{{0}}"{{{n + 1}}}' for n in range(1, len(widths) + 1)]
        template = cache(lambda length: f'<row r="{{0}}"{{1}}>{"".join(starts[:length])}</row>')
        cell, formats = lru_cache(maxsize=256)(self._cell), self._figures
        for number, row in enumerate(rows, 1):
            rests, height = [], 0.0
            for index, value in enumerate(row):
                if figures.start <= index < figures.stop and type(value) is str and value[-1:].isdigit():
                    rests.append(f"{formats[bisect(_STEPS, abs(float(value)))]}{value}</v></c>")
                    continue
                if figures.start <= index < figures.stop and value == "inf":
                    value = Styled(ENDLESS, "number")
                elif type(value) is Link:
                    links.append((f"{column_letters(index + 1)}{number}", value.name))
                rest, needed = cell(value, widths[index])
                rests.append(rest)
                height = needed if needed > height else height
            size = f' ht="{height}" customHeight="1"' if height > _LOWEST_SET_HEIGHT else ""
            yield template(len(rests)).format(number, size, *rests)

    def _cell(self, value: Any, width: float) -> tuple[str, float]:
        """The XML that follows a cell's place, and the height that the cell needs."""
        if type(value) is int:
            return f' s="{self._style("number")}"><v>{value}</v></c>', 0
        if not value:
            return f' s="{self._style("text")}"/>', 0
        text, style = (value, "text") if type(value) is str else (value.name, "link") if type(value) is Link else value
        text, height = text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…", 0.0
        if len(text) > width / 2 or style != "text" or "\n" in text:
            height = min(sum(styles.height_for(line, width, style) for line in text.split("\n", 30)), 409)
        look = self._style(style, "@" if text.startswith(_STARTS_A_FORMULA) else "")
        return f' s="{look}" t="inlineStr"><is><t xml:space="preserve">{escaped(text)}</t></is></c>', height

    def _style(self, style: str, number_format: str = "") -> int:
        return self._styles.setdefault((style, number_format), len(self._styles) + 1)

    def _write_book(self) -> None:
        sheets = "".join(
            f'<sheet name="{name}" sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(self._sheets, 1)
        )
        book = f"<bookViews><workbookView/></bookViews><sheets>{sheets}</sheets>"
        package = self._package
        package.add("xl/workbook.xml", "spreadsheetml.sheet.main", f"<workbook {_NAMESPACES}>{book}</workbook>")
        package.add("xl/styles.xml", "spreadsheetml.styles", _style_sheet(list(self._styles)))
        parts = [("worksheet", f"worksheets/sheet{n}.xml") for n in range(1, len(self._sheets) + 1)]
        package.relate("xl/workbook.xml", [*parts, ("styles", "styles.xml")])
        package.relate("", [("officeDocument", "xl/workbook.xml")])


def _sheet_start(widths: Sequence[float], is_table: bool) -> str:
    pane = '<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/>'
    if not is_table:
        pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    columns = "".join(f'<col min="{n}" max="{n}" width="{w}" customWidth="1"/>' for n, w in enumerate(widths, 1))
    return (
        f'<worksheet {_NAMESPACES}><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<sheetViews><sheetView showGridLines="0" workbookViewId="0">{pane}</sheetView></sheetViews>'
        f'<sheetFormatPr defaultRowHeight="15"/><cols>{columns}</cols><sheetData>'
    )


def _style_sheet(used: list[tuple[str, str]]) -> str:
    """Excel takes the first font, border and format as the default, and keeps the first two fills for itself."""
    numbers = {code: number for number, code in enumerate(dict.fromkeys(code for _, code in used if code), 164)}
    looks = {style: styles.look(style) for style, _ in used}
    fonts, borders = [_font(11, False, styles.INK)], [_border(())]
    fills = [f'<fill><patternFill patternType="{pattern}"/></fill>' for pattern in ("none", "gray125")]
    formats = ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']
    for look in looks.values():
        fonts.append(_font(look.size, look.is_bold, look.ink))
        borders.append(_border(look.edges))
        paint = f'<fgColor rgb="FF{look.fill or styles.WHITE}"/>'
        fills.append(f'<fill><patternFill patternType="solid">{paint}</patternFill></fill>')
    for style, code in used:
        look, n = looks[style], list(looks).index(style) + 1
        formats.append(
            f'<xf numFmtId="{numbers.get(code, 0)}" fontId="{n}" fillId="{n + 1 if look.fill else 0}" borderId="{n}" '
            f'xfId="0" quotePrefix="{int(code == "@")}" applyNumberFormat="1" applyFont="1" applyFill="1" '
            f'applyBorder="1" applyAlignment="1"><alignment horizontal="{look.alignment}" vertical="center" '
            f'wrapText="1" indent="{look.indent}"/></xf>'
        )
    groups = {
        "numFmts": [f'<numFmt numFmtId="{number}" formatCode="{code}"/>' for code, number in numbers.items()],
        "fonts": fonts,
        "fills": fills,
        "borders": borders,
        "cellStyleXfs": formats[:1],
        "cellXfs": formats,
        "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
    }
    body = "".join(f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>' for tag, items in groups.items())
    return f'<styleSheet xmlns="{MAIN}">{body}</styleSheet>'


def _font(size: float, is_bold: bool, ink: str) -> str:
    return f'<font>{"<b/>" * is_bold}<sz val="{size}"/><color rgb="FF{ink}"/><name val="{styles.FONT}"/></font>'


def _border(edges: styles.Edges) -> str:
    sides = (f'<{side} style="{weight}"><color rgb="FF{colour}"/></{side}>' for side, weight, colour in edges)
    return f"<border>{''.join(sides)}</border>"
