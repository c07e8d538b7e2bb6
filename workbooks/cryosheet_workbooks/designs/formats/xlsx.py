"""Open XML workbooks and templates, transitional or Strict.

openpyxl reads neither Strict files nor, within bounded memory, merges and hidden rows. Tags are matched here without
their namespace, which is all that differs in a Strict file's cells.
"""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.formula.translate import Translator
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from cryosheet.design.tables.cells import column_letters
from cryosheet_workbooks.designs.formats import grid as grids
from cryosheet_workbooks.designs.formats.grid import Block, ExcelTable, Grid, Reader

_EAST_ASIAN_DATES = (*range(27, 37), *range(50, 59))  # built-in formats that openpyxl does not list
_LAST_ROW = 1 << 20


class _Style(NamedTuple):
    is_date: bool = False
    is_percentage: bool = False
    is_struck: bool = False
    suffix: str = ""


class _Text(NamedTuple):
    """`strikes` says of each run whether it is struck through; None where the cell's own font decides."""

    text: str
    strikes: tuple[bool | None, ...]


class XlsxReader(Reader):
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        book_part = next(target for kind, target in self._relations("").values() if kind == "officeDocument")
        book, related = self._xml(book_part), self._relations(book_part)
        self._sheet_parts: dict[str, str] = {}
        self.sheets = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            kind, target = related.get(link, ("", ""))
            if kind == "worksheet":
                name = unescape(sheet.attrib["name"])
                self._sheet_parts[name], self.sheets[name] = target, sheet.get("state", "visible") == "visible"
        self.named_ranges = {
            name.attrib["name"].lower(): name.text or ""
            for name in book.iterfind("{*}definedNames/{*}definedName")
            if name.get("localSheetId") is None
        }
        shared = {kind: target for kind, target in related.values() if target.lower() in self._parts}
        self._styles = _styles(self._xml(shared["styles"])) if "styles" in shared else {}
        strings = self._elements(shared["sharedStrings"], "si") if "sharedStrings" in shared else ()
        self._strings = [_text(item) for _, item in strings]

    def grid(self, name: str) -> Grid:
        grid, number = Grid(name), 0
        for tag, element in self._elements(self._sheet_parts[name], "row", "col", "mergeCell"):
            if tag == "mergeCell":
                grid.merged.append(_block(element.attrib["ref"]))
            elif tag == "col" and _is_hidden(element, "width"):
                last = min(int(element.attrib["max"]), grids.MOST_COLUMNS)
                grid.hidden_columns.update(range(max(int(element.attrib["min"]), 1), last + 1))
            elif tag == "row":
                number = int(float(element.get("r", number + 1)))
                if _is_hidden(element, "ht"):
                    grid.hidden_rows.add(number)
                for column, cell in _cells(element):
                    style = self._styles.get(cell.get("s", "0")) or _Style()
                    grid.put(number, column, *self._value(cell, style), style.suffix)
        return grid

    def tables(self) -> Iterator[ExcelTable]:
        for sheet, part in self._sheet_parts.items():
            for table in (self._xml(target) for kind, target in self._relations(part).values() if kind == "table"):
                block = _block(table.attrib["ref"])
                block = block._replace(bottom=block.bottom - int(table.get("totalsRowCount", 0)))
                name = table.get("displayName") or table.attrib["name"]
                yield ExcelTable(name, sheet, block)

    def formulas(self) -> Iterator[tuple[str, str, str]]:
        for sheet, part in self._sheet_parts.items():
            shared: dict[str | None, Translator] = {}
            number = 0
            for _, row in self._elements(part, "row"):
                number = int(float(row.get("r", number + 1)))
                for column, cell in _cells(row):
                    if (formula := cell.find("{*}f")) is None:
                        continue
                    place, text = f"{column_letters(column)}{number}", f"={formula.text or ''}"
                    if formula.get("t") == "shared" and formula.text:
                        shared[formula.get("si")] = Translator(text, place)
                    elif formula.get("t") == "shared" and formula.get("si") in shared:
                        text = shared[formula.get("si")].translate_formula(place)
                    yield sheet, place, text

    def _value(self, cell: Element, style: _Style) -> tuple[Any, bool]:
        """Return what the cell holds, and whether it is struck through."""
        children = {_local_name(child.tag): child for child in cell}
        kind, stored = cell.get("t", "n"), (children["v"].text if "v" in children else None)
        if "is" in children or (kind == "s" and stored):
            text, runs = _text(children["is"]) if "is" in children else self._strings[int(stored or 0)]
            strikes = {style.is_struck if run is None else run for run in runs}
            return (grids.PartlyStruck(text=text.strip()), False) if len(strikes) > 1 else (text, True in strikes)
        value: Any
        if not stored:
            value = grids.NO_RESULT if "f" in children and kind not in ("s", "str") else None
        elif kind in ("str", "inlineStr"):
            value = unescape(stored)
        elif kind == "e":
            value = grids.error_value(stored)
        elif kind == "b":
            value = stored.strip() in ("1", "true")
        elif kind == "d" or style.is_date:
            value = grids.Dated(number=None if kind == "d" else float(stored))
        elif style.is_percentage:
            value = grids.Percentage(stored)
        else:
            value = int(stored) if stored.lstrip("-").isdecimal() else float(stored)
        return value, style.is_struck

    def _xml(self, part: str) -> Element:
        return fromstring(self._archive.read(self._parts[part.lower()]))

    def _elements(self, part: str, *tags: str) -> Iterator[tuple[str, Element]]:
        """Yield the elements with these tags one at a time, so that a large sheet is never all in memory."""
        with self._archive.open(self._parts[part.lower()]) as source:
            for _, element in iterparse(source):
                # A form control's anchor has a row and a col too, which hold only text.
                if (tag := _local_name(element.tag)) in tags and not (element.text or "").strip():
                    yield tag, element
                    element.clear()

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the target of each link from a part of the package, by the link's id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", "")))).lstrip("/"),
            )
            for link in (self._xml(listing) if listing.lower() in self._parts else ())
        }


def _local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def _cells(row: Element) -> Iterator[tuple[int, Element]]:
    """Yield each cell that has content, with its column. A cell need not state its address."""
    column = 0
    for cell in row:
        reference = cell.get("r")
        column = column_index_from_string(reference.rstrip("0123456789")) if reference else column + 1
        if len(cell) and _local_name(cell.tag) == "c":
            yield column, cell


def _block(reference: str) -> Block:
    left, top, right, bottom = range_boundaries(reference)
    return Block(top or 1, left or 1, bottom or _LAST_ROW, right or grids.MOST_COLUMNS)


def _is_hidden(line: Element, size: str) -> bool:
    return line.get("hidden") in ("1", "true") or float(line.get(size, 1)) == 0


def _has_strike(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and strike.get("val") not in ("0", "false")


def _text(item: Element) -> _Text:
    """Read a string item. Phonetic guides, which Japanese Excel stores beside the text, are left out."""
    runs = [(run.findtext("{*}t") or "", run.find("{*}rPr")) for run in (item, *item.iterfind("{*}r"))]
    strikes = {None if font is None else _has_strike(font) for text, font in runs if text.strip()}
    return _Text(unescape("".join(text for text, _ in runs)), tuple(strikes))


def _styles(sheet: Element) -> dict[str, _Style]:
    formats = BUILTIN_FORMATS | dict.fromkeys(_EAST_ASIAN_DATES, "yyyy-mm-dd")
    formats |= {int(f.attrib["numFmtId"]): f.get("formatCode", "") for f in sheet.iterfind("{*}numFmts/{*}numFmt")}
    # A font may stand inside an AlternateContent element, and still counts as one.
    fonts = [next(font.iterfind(".//{*}font"), font) for font in sheet.iterfind("{*}fonts/*")]
    struck = {number for number, font in enumerate(fonts) if _has_strike(font)}
    styles = {}
    for number, entry in enumerate(sheet.iterfind("{*}cellXfs/*")):
        style = next(entry.iterfind(".//{*}xf"), entry)
        code = formats.get(int(style.get("numFmtId", 0)), "")[:255]
        is_struck, suffix = int(style.get("fontId", 0)) in struck, grids.shown_suffix(code)
        styles[str(number)] = _Style(is_date_format(code), grids.shows_percentage(code), is_struck, suffix)
    return styles
