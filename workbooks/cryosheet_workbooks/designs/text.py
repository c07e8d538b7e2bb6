"""Text files in the encodings that Windows and spreadsheets save them in."""

import codecs
import re

from cryosheet.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_RESAVE = "Save it as UTF-8."


def decode(data: bytes) -> str:
    """The text, with plain line ends."""
    if data.startswith(b"PK\x03\x04"):
        raise InputError("is a workbook or a zip file, not text. If it is a workbook, name it .xlsx.")
    try:
        text = _decoded(data)
    except UnicodeDecodeError as error:
        raise InputError(f"is not text in a known encoding (byte {error.start + 1}). {_RESAVE}") from None
    if "\0" in text:
        raise InputError(f"is not a text file. {_RESAVE}")
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:400]
    if head.count(0) > len(head) / 4:
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        broken_line = data.count(b"\n", 0, error.start) + 1
    text = data.decode("cp1252")
    # Western text has an accent here and there. A run of them is another alphabet, and would be garbled.
    if foreign := re.search(r"[^\x00-\x7f]{4,}", text):
        line = text.count("\n", 0, foreign.start()) + 1
        raise InputError(f"line {line} is neither UTF-8 nor Windows-1252. {_RESAVE}")
    if not data.decode("utf-8", "ignore").isascii():
        raise InputError(f"is partly UTF-8, but line {broken_line} is not. Retype that line. {_RESAVE}")
    return text
