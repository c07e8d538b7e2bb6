"""Telling a file's format from its content, since its name may be wrong."""

import io
import re
import zipfile

from cryosheet.errors import InputError
from cryosheet_workbooks.designs.formats.grid import Reader
from cryosheet_workbooks.designs.formats.ods import OdsReader
from cryosheet_workbooks.files import LARGEST_INPUT

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_RESAVE = "Open it in Excel or LibreOffice, and save it as an Excel Workbook (.xlsx)."
_NOT_READ = {
    "xl/workbook.bin": f"is a binary workbook (.xlsb), which Cryosheet does not read. {_RESAVE}",
    "index/document.iwa": "is an Apple Numbers file, which Cryosheet does not read. In Numbers, export it to Excel.",
    "word/document.xml": "is a Word document, not a workbook. Paste its table into a workbook.",
    "ppt/presentation.xml": "is a PowerPoint file, not a workbook. Paste its table into a workbook.",
}


def is_workbook(data: bytes) -> bool:
    """Whether the file is anything but plain text, so that `reader_for` reads it or names its format."""
    return data.startswith((_ZIP, _COMPOUND, b"%PDF-")) or bool(_markup(data))


def is_xls_or_ods(data: bytes) -> bool:
    return b"opendocument" in data[:200] or (data.startswith(_COMPOUND) and _ENCRYPTED not in data)


def reader_for(data: bytes) -> Reader:
    """Return the reader for a file's format, or raise an InputError that names the format and says what to do."""
    if data.startswith(_ZIP):
        return _reader_for_zip(zipfile.ZipFile(io.BytesIO(data)))
    if data.startswith(_COMPOUND):
        if _ENCRYPTED in data:
            raise InputError("has a password or a sensitivity label that encrypts it. Save a copy without one.")
        if not any(name.encode("utf-16-le") in data for name in ("Workbook", "Book", "WORKBOOK", "BOOK")):
            raise InputError("has a password, or is an Office file that holds no workbook. Give a plain .xlsx.")
        from cryosheet_workbooks.designs.formats.xls import XlsReader

        return XlsReader(data)
    if data.startswith(b"%PDF-"):
        raise InputError("is a PDF file, not a workbook. Give the workbook that it was printed from.")
    markup = _markup(data)
    if "opendocument" in markup:
        return OdsReader(data)
    if "<workbook" in markup or "mso-application" in markup:
        raise InputError(f"is an XML Spreadsheet 2003 file, which Cryosheet does not read. {_RESAVE}")
    if re.search("<html|<table|<!doctype html|mime-version", markup):
        raise InputError(f"is a web page (HTML), not a workbook. {_RESAVE}")
    kind = "damaged" if b"\0" in data[:1000] else "plain text"
    if markup or not data:
        kind = "XML" if markup else "empty"
    raise InputError(f"is not a readable .xlsx, .xls or .ods workbook: it is {kind}.")


def _reader_for_zip(archive: zipfile.ZipFile) -> Reader:
    if sum(entry.file_size for entry in archive.infolist()) > LARGEST_INPUT:
        raise InputError(f"is over the limit of {LARGEST_INPUT >> 20} MB when unzipped.")
    parts = {name.replace("\\", "/").lower() for name in archive.namelist()}
    if refusal := next((text for part, text in _NOT_READ.items() if part in parts), None):
        raise InputError(refusal)
    if "_rels/.rels" in parts:
        from cryosheet_workbooks.designs.formats.xlsx import XlsxReader

        return XlsxReader(archive)
    if "meta-inf/manifest.xml" not in parts:
        raise InputError("is a zip file, not a readable workbook. Unzip it, and give the file that is inside.")
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError("has a password. Save a copy without one.")
    return OdsReader(archive.read("content.xml"), archive.read("styles.xml") if "styles.xml" in parts else None)


def _markup(data: bytes) -> str:
    """Return the start of an XML or HTML file in lower case, from UTF-8 or UTF-16. Any other file gives ""."""
    opening = data[:8000].replace(b"\0", b"").decode("ascii", "ignore").lstrip().lower()
    is_markup = re.match(
        r"<(\?xml|!doctype|!--|html|head|body|meta|table|style|div|workbook|office:)|mime-ver", opening
    )
    return opening if is_markup else ""
