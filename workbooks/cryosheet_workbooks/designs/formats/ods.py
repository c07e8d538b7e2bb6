"""OpenDocument spreadsheets, zipped (.ods) or flat (.fods)."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from cryosheet_workbooks.designs.formats import grid as grids
from cryosheet_workbooks.designs.formats.grid import Block, ExcelTable, Grid, Reader

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_ADDRESS = re.compile(r"\$?'?(.*?)'?\.([$A-Z]+\$?\d+):.*\.([$A-Z]+\$?\d+)")
_MOST_ROWS = 1 << 20
_MOST_PARENTS = 20


class OdsReader(Reader):
    def __init__(self, content: bytes, styles: bytes | None = None) -> None:
        roots = [fromstring(part) for part in (styles, content) if part]
        self._styles = {s.get(f"{_STYLE}name"): s for root in roots for s in root.iter(f"{_STYLE}style")}
        self._suffixes = {
            style.get(f"{_STYLE}name"): (style[-1].text or "").strip()
            for root in roots
            for style in root.iter(f"{_NUMBER}number-style")
            if len(style) > 1 and style[-1].tag == f"{_NUMBER}text"
        }
        found = roots[-1].iterfind(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table")
        self._sheets = {sheet.attrib[f"{_TABLE}name"]: sheet for sheet in found}
        self.sheets = {
            name: self._property(sheet.get(f"{_TABLE}style-name"), "table-properties", f"{_TABLE}display") != "false"
            for name, sheet in self._sheets.items()
        }
        self.named_ranges = {
            found.get(f"{_TABLE}name", ""): f"'{corners[1]}'!{corners[2]}:{corners[3]}"
            for found in roots[-1].iterfind(f"*/*/{_TABLE}named-expressions/{_TABLE}named-range")
            if (corners := _ADDRESS.fullmatch(found.get(f"{_TABLE}cell-range-address", "")))
        }
        self._ranges = list(roots[-1].iter(f"{_TABLE}database-range"))

    def grid(self, name: str) -> Grid:
        sheet, grid = self._sheets[name], Grid(name)
        column_styles: dict[int, str | None] = {}
        for columns, element in _numbered(sheet.iter(f"{_TABLE}table-column"), "columns"):
            shown = range(columns.start, min(columns.stop, grids.MOST_COLUMNS + 1))
            column_styles.update(dict.fromkeys(shown, element.get(f"{_TABLE}default-cell-style-name")))
            grid.hidden_columns.update(shown if _is_hidden(element) else ())
        for numbers, row in _numbered(sheet.iter(f"{_TABLE}table-row"), "rows"):
            for columns, cell in _numbered((cell for cell in row if cell.tag in _CELLS), "columns"):
                height, width = (int(cell.get(f"{_TABLE}number-{axis}-spanned", 1)) for axis in ("rows", "columns"))
                if height * width > 1:
                    grid.merged.append(Block(numbers[0], columns[0], numbers[0] + height - 1, columns[0] + width - 1))
                if (value := _value(cell)) is None:
                    continue
                own_style = cell.get(f"{_TABLE}style-name") or row.get(f"{_TABLE}default-cell-style-name")
                for column in columns:
                    read = self._styled(value, cell, own_style or column_styles.get(column))
                    for number in numbers:
                        grid.put(number, column, *read)
            if _is_hidden(row):
                grid.hidden_rows.update(range(numbers.start, min(numbers.stop, _MOST_ROWS)))
        return grid

    def tables(self) -> Iterator[ExcelTable]:
        """Calc keeps an Excel table as a database range."""
        from openpyxl.utils import range_boundaries

        for element in self._ranges:
            name, address = element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}target-range-address", "")
            corners = _ADDRESS.fullmatch(address)
            if corners and not name.startswith("__Anonymous"):
                left, top, right, bottom = (edge or 1 for edge in range_boundaries(f"{corners[2]}:{corners[3]}"))
                yield ExcelTable(name, corners[1].replace("''", "'"), Block(top, left, bottom, right))

    def _styled(self, value: Any, cell: Element, style: str | None) -> tuple[Any, bool, str]:
        """Return a cell's value, whether it is struck through, and its format's suffix."""
        struck = self._is_struck(style, False)
        strikes = {found for line in cell.iterfind(f"{_TEXT}p") for found in self._strikes(line, struck)} or {struck}
        if len(strikes) > 1:
            return grids.PartlyStruck(text=str(value)), False, ""
        return (
            value,
            True in strikes,
            self._suffixes.get(self._property(style, "", f"{_STYLE}data-style-name"), ""),
        )

    def _strikes(self, text: Element, inherited: bool) -> Iterator[bool]:
        """Yield for each run of text whether it is struck through."""
        struck = self._is_struck(text.get(f"{_TEXT}style-name"), inherited)
        if any(piece and piece.strip() for piece in (text.text, *(child.tail for child in text))):
            yield struck
        for child in text:
            yield from self._strikes(child, struck)

    def _is_struck(self, style: str | None, inherited: bool) -> bool:
        settings = (
            self._property(style, "text-properties", f"{_STYLE}text-line-through-{n}") for n in ("style", "type")
        )
        line = next(filter(None, settings), None)
        return inherited if line is None else line != "none"

    def _property(self, name: str | None, group: str, attribute: str) -> str | None:
        """Look a property up in a style, or else in the nearest parent style that has it."""
        for _ in range(_MOST_PARENTS):
            if name is None or (style := self._styles.get(name)) is None:
                break
            holder = style.find(f"{_STYLE}{group}") if group else style
            if holder is not None and attribute in holder.attrib:
                return holder.get(attribute)
            name = style.get(f"{_STYLE}parent-style-name")
        return None


def _numbered(elements: Iterator[Element], axis: str) -> Iterator[tuple[range, Element]]:
    """Yield each XML element with the rows or columns over which it is repeated."""
    start = 1
    for element in elements:
        count = max(int(element.get(f"{_TABLE}number-{axis}-repeated", 1)), 1)
        yield range(start, start + count), element
        start += count


def _is_hidden(line: Element) -> bool:
    return line.get(f"{_TABLE}visibility", "visible") != "visible"


def _value(cell: Element) -> Any:
    kind, has_formula = cell.get(f"{_OFFICE}value-type"), f"{_TABLE}formula" in cell.attrib
    lines = [_text(line) for line in cell.iterfind(f"{_TEXT}p")]
    text = "\n".join(lines)
    if cell.get(_CALC_TYPE) == "error" or (has_formula and _ERROR.fullmatch(text)):
        return grids.error_value(text)
    if kind in ("date", "time"):
        return grids.Dated()
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind in ("float", "currency", "percentage"):
        number = float(cell.attrib[f"{_OFFICE}value"])
        return grids.Percentage(number) if kind == "percentage" else grids.plain_number(number)
    if has_formula and kind is None and not lines:
        return grids.NO_RESULT
    return (cell.get(f"{_OFFICE}string-value") or text).strip() or None


def _text(element: Element) -> str:
    if spacing := {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag):
        return spacing * min(int(element.get(f"{_TEXT}c", 1)), 100)
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
