"""Saving a workbook with what openpyxl leaves out: cached values, dynamic arrays, shapes, and XML that is valid."""

import io
import math
import re
import zipfile
from collections.abc import Mapping
from datetime import datetime
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from cryosheet.core.constants import ENDLESS

_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"((?: s="\d+")?)[^>]*>(<f(?: [^>]*)?>[^<]*</f>)<v\s*(?:/>|></v>)</c>')
_EMPTY_NUMBER = re.compile(r'(<c r="\w+"(?: s="\d+")?) t="n"\s*(?:/>|></c>)')
_FONT = re.compile(r"<font>(.*?)</font>", re.DOTALL)
_FONT_ORDER = ("b", "i", "strike", "u", "vertAlign", "sz", "color", "name", "family", "charset", "scheme")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FIXED_DATE = datetime(2000, 1, 1)  # so that the same input gives the same file, byte for byte

# This metadata marks an array formula as dynamic, so that Excel lets it spill and shows no braces or @. Other programs
# ignore the metadata, and see an array formula over the cells that the formula filled when it was saved.
_DYNAMIC_MARK = ' cm="1"'
_METADATA_PART = "xl/metadata.xml"
_METADATA = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    '<metadata xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" '
    'xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" '
    'pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" '
    'coerce="1" cellMeta="1"/></metadataTypes>'
    '<futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
    '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)
_METADATA_ENTRIES = {
    "[Content_Types].xml": f'<Override PartName="/{_METADATA_PART}" '
    'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"/>',
    "xl/_rels/workbook.xml.rels": '<Relationship Id="rIdMetadata" Target="metadata.xml" '
    'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/sheetMetadata"/>',
}


class _NoImages(list[Any]):
    """An empty list of images that counts as true, so that openpyxl gives a sheet a drawing part for our shapes."""

    def __bool__(self) -> bool:
        return True


def stored_text(text: str) -> str:
    """Escape text so that Excel shows it as typed. Characters that XML forbids become U+FFFD."""
    return _LOOKS_ESCAPED.sub("_x005F_", _NOT_XML.sub("\ufffd", text))


def to_bytes(workbook: Workbook, cached: Mapping[str, Mapping[str, Any]], shapes: Mapping[str, str]) -> bytes:
    """Return the workbook as an .xlsx file.

    `cached` holds each formula's value by sheet and cell, so that previews and Protected View show numbers. `shapes`
    holds the XML of the drawings, by sheet.
    """
    sheets_with_shapes: list[Any] = [workbook[name] for name in shapes]
    for sheet in sheets_with_shapes:
        sheet._images = _NoImages()
    workbook.properties.created = workbook.properties.modified = _FIXED_DATE
    ExcelWriter(workbook, zipfile.ZipFile(draft := io.BytesIO(), "w")).save()
    with zipfile.ZipFile(draft) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}

    parts["xl/styles.xml"] = _FONT.sub(_font_in_order, parts["xl/styles.xml"])
    for sheet in sheets_with_shapes:
        name = sheet._drawing.path.lstrip("/")
        parts[name] = _with_shapes(parts[name], shapes[sheet.title])
    for number, title in enumerate(workbook.sheetnames, 1):
        if values := cached.get(title):
            name = f"xl/worksheets/sheet{number}.xml"
            parts[name] = _with_values(parts[name], values)
    if any(f"{_DYNAMIC_MARK}><f " in xml for xml in parts.values()):
        parts[_METADATA_PART] = _METADATA
        for name, entry in _METADATA_ENTRIES.items():
            start, _, closing_tag = parts[name].rpartition("</")
            parts[name] = f"{start}{entry}</{closing_tag}"

    with zipfile.ZipFile(finished := io.BytesIO(), "w") as archive:
        for name, xml in parts.items():
            archive.writestr(zipfile.ZipInfo(name, _FIXED_DATE.timetuple()[:6]), xml, zipfile.ZIP_DEFLATED)
    return finished.getvalue()


def _with_values(xml: str, values: Mapping[str, Any]) -> str:
    """Add the cached value to each formula in a worksheet's XML, and mark each array formula as dynamic."""

    def filled(match: re.Match[str]) -> str:
        address, style, formula = match.groups()
        kind, text = _type_and_text(values[address])
        mark = "" if formula.startswith("<f>") else _DYNAMIC_MARK
        return f'<c r="{address}"{style} t="{kind}"{mark}>{formula}<v>{text}</v></c>'

    xml, count = _FORMULA_CELL.subn(filled, xml)
    if count != len(values):
        raise RuntimeError("this version of openpyxl writes formulas in a form that Cryosheet does not know")
    # Some readers take an empty cell that is typed as a number for a zero.
    return _EMPTY_NUMBER.sub(r"\1/>", xml)


def _with_shapes(xml: str, anchors: str) -> str:
    opening, closing, _ = xml.rpartition("</wsDr>")
    return (opening if closing else xml.rstrip().removesuffix("/>") + ">") + anchors + "</wsDr>"


def _type_and_text(value: Any) -> tuple[str, str]:
    if isinstance(value, bool | np.bool_):
        return "b", str(int(value))
    if isinstance(value, str) or value == math.inf:
        return "str", escape(stored_text(value) if isinstance(value, str) else ENDLESS)
    return ("n", repr(float(value))) if value is not None and math.isfinite(value) else ("e", "#N/A")


def _font_in_order(match: re.Match[str]) -> str:
    """Sort a font's elements into the order that the schema requires, which openpyxl does not follow."""
    elements = re.findall(r"(<(\w+)[^>]*?(?:/>|></\w+>))", match[1])
    return f"<font>{''.join(xml for xml, _ in sorted(elements, key=lambda e: _FONT_ORDER.index(e[1])))}</font>"
