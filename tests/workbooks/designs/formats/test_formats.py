"""Every format gives the same grid, or is named with its cure. LibreOffice writes the .xls and .ods files."""

import datetime
import io
import subprocess
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from cryosheet import InputError
from cryosheet_workbooks.designs.formats import grid as grids
from cryosheet_workbooks.designs.formats.grid import Block, ExcelTable, Percentage
from cryosheet_workbooks.designs.user_workbook import UserWorkbook
from tests.support import soffice

STRICT = {
    b"schemas.openxmlformats.org/spreadsheetml/2006/main": b"purl.oclc.org/ooxml/spreadsheetml/main",
    b"schemas.openxmlformats.org/officeDocument/2006/": b"purl.oclc.org/ooxml/officeDocument/",
}


def zipped(parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return output.getvalue()


def as_strict(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for old, new in STRICT.items():
        parts = {name: part.replace(old, new) for name, part in parts.items()}
    return zipped(parts)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder, book = tmp_path_factory.mktemp("formats"), openpyxl.Workbook()
    sheet = book.active
    sheet.title = "My data"
    revised = CellRichText(TextBlock(InlineFont(strike=True), "200"), " 300")
    for row in (
        ["name", "size", "share"],
        ["a  b", 2.5, 0.002],
        ["gone", None, "=1/0"],
        ["hidden", 400, "=B2*2"],
        [revised, datetime.date(2026, 1, 2), '=""'],
        [7, 7, 7],
        [7, 7, 7],
    ):
        sheet.append(row)
    sheet.merge_cells("B2:B3")
    sheet["C2"].number_format, sheet["B4"].number_format = "0.0%", '0 "mm"'
    sheet["A3"].font = Font(strike=True)
    sheet.row_dimensions[4].hidden = sheet.column_dimensions["C"].hidden = True
    other = book.create_sheet("Other")
    other.append(["x", "y"])
    other.append([1, 2])
    other.add_table(Table(displayName="Stages", ref="A1:B2"))
    book.defined_names["paths"] = DefinedName("paths", attr_text="'My data'!$A$1:$C$7")
    book.create_sheet("Secret").sheet_state = "hidden"
    book.save(folder / "source.xlsx")
    files = {}
    for suffix in ("xlsx", "xls", "ods"):
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [soffice(), profile, "--headless", "--convert-to", suffix, "--outdir", "out", "source.xlsx"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)
        files[suffix] = (folder / "out" / f"source.{suffix}").read_bytes()
    return files | {"strict": as_strict(files["xlsx"])}


@pytest.mark.parametrize("kind", ["xlsx", "strict", "xls", "ods"])
def test_every_format_gives_what_its_user_sees(saved, kind):
    workbook = UserWorkbook(saved[kind])
    assert workbook.visible_sheets == ["My data", "Other"] and len(workbook.sheets) == 3
    grid = workbook.grid("My data")
    assert grid.rows == {
        1: {1: "name", 2: "size", 3: "share"},
        2: {1: "a  b", 2: 2.5, 3: 0.002},
        3: {1: "gone", 2: 2.5, 3: grids.error_value("#DIV/0!")},
        4: {1: "hidden", 2: 400, 3: 5},
        5: {1: grids.PartlyStruck(text="200 300"), 2: grids.Dated()},
        6: {1: 7, 2: 7, 3: 7},
        7: {1: 7, 2: 7, 3: 7},
    }
    assert isinstance(grid.rows[2][3], Percentage) and type(grid.rows[4][2]) is int
    assert 2 not in grid.stored[3] and grid.origin(3, 2) == (2, 2)
    assert (grid.hidden_rows, grid.hidden_columns, grid.struck) == ({4}, {3}, {(3, 1)})
    assert workbook.named_ranges["paths"] == "'My data'!$A$1:$C$7"
    assert grid.suffixes == {(4, 2): "mm"}
    assert workbook.tables == [ExcelTable("Stages", "Other", Block(1, 1, 2, 2))] or kind == "xls"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (zipped({"_rels/.rels": "", "xl/workbook.bin": ""}), r"\.xlsb.*save it as an Excel Workbook"),
        (zipped({"Index/Document.iwa": ""}), "Apple Numbers"),
        (zipped({"design.toml": ""}), "Unzip it"),
        (zipped({"META-INF/manifest.xml": "<manifest:encryption-data/>"}), "password"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("<html><table><tr><td>1".encode("utf-16"), "web page.*save it as"),
        (b'<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook>', "XML Spreadsheet 2003.*save it"),
        (b"%PDF-1.7", "PDF"),
        (zipped({"_rels/.rels": "<a/>"})[:40], "damaged or cut short"),
        (b"", "empty"),
    ],
    ids=range(10),
)
def test_a_format_that_is_not_read_is_named_with_its_cure(data, words):
    with pytest.raises(InputError, match=words):
        UserWorkbook(data)


def test_a_small_file_cannot_fill_the_memory():
    table = '<t:table-row t:number-rows-repeated="999999"><t:table-cell t:number-columns-repeated="999" o:value-type="float" o:value="1"/></t:table-row>'  # noqa: E501
    names = " ".join(f'xmlns:{n[0]}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table"))
    flat = f'<?xml version="1.0"?><o:document {names}><o:body><o:spreadsheet><t:table t:name="A">{table}</t:table>'
    workbook = UserWorkbook(f"{flat}</o:spreadsheet></o:body></o:document>".encode())
    with pytest.MonkeyPatch.context() as patch, pytest.raises(InputError, match="over the limit of 1,000 cells"):
        patch.setattr(grids, "MOST_CELLS", 1000)
        workbook.grid("A")
