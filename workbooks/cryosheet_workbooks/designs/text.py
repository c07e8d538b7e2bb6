"""Text files in the encodings that Windows and spreadsheets save them in."""

import codecs
import re

from cryosheet.errors import InputError, shown

_RESAVE = "Save it as UTF-8"
# What Windows and its users mean by these names has a few more characters than the standards have.
_AS_ON_WINDOWS = {"shift_jis": "cp932", "gb2312": "gbk", "euc_kr": "cp949", "big5": "cp950", "iso8859-1": "cp1252"}
_DETECTED_CODE_PAGES = ("cp1252", "cp1251", "cp932", "gbk")


def _python_encoding(name: str) -> str:
    """Return Python's name for an encoding such as Shift-JIS or 1251."""
    try:
        found = codecs.lookup(re.sub("(?i)^windows-?(?=9)", "cp", name)).name
        "a".encode(found)  # refuses codecs that are not for text, such as base64
    except (LookupError, ValueError):
        raise InputError(f"{shown(name)} is not an encoding. Try cp1252, cp1250, cp1251, shift-jis or gbk.") from None
    return _AS_ON_WINDOWS.get(found, found)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Return the text, with plain line ends. `encoding` applies only if the file is not Unicode."""
    try:
        text = _decoded(data, encoding and _python_encoding(encoding))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        tried = encoding or "a known encoding"
        raise InputError(f"is not text in {tried} (line {line}, byte {error.start + 1}). {_RESAVE}.") from None
    except UnicodeError:
        raise InputError(f"is not text in {encoding}. {_RESAVE}.") from None
    if "\0" in text:
        raise InputError(f"is not a text file. {_RESAVE}.")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return re.sub(r"(?<!\r)\r+\n|\r", "\n", text) if "\r" in text else text


def _decoded(data: bytes, encoding: str | None) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    head = data[:400]
    if head.count(0) > len(head) / 4:  # UTF-16 with no byte-order mark
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        return data.decode(encoding or _detect_code_page(data, data.count(b"\n", 0, error.start) + 1))


def _detect_code_page(data: bytes, line: int) -> str:
    from cryosheet_workbooks.designs.code_pages import plausible_code_pages

    found = plausible_code_pages(data)
    # Two bytes of Chinese or Japanese are often one letter of UTF-8 by chance. Western text never is.
    if set(found) <= {"cp1252"} and _is_partly_utf8(data):
        raise InputError(f"is partly UTF-8, but line {line} is not. Retype that line. {_RESAVE}.")
    if len(found) == 1 and (only := next(iter(found))) in _DETECTED_CODE_PAGES:
        return only
    options = " or ".join(f"{name} ({title})" for name, title in found.items())
    raise InputError(
        f"line {line} is neither UTF-8 nor plainly in one other encoding. {_RESAVE}, or name its encoding with "
        f"--encoding: {f'it may be {options}' if options else 'cp1252, cp1250, cp1251, shift-jis, gbk or another'}."
    )


def _is_partly_utf8(data: bytes) -> bool:
    beyond_ascii = re.findall(rb"[\x80-\xff]+", data)
    return any(run.decode("utf-8", "ignore").encode() == run for run in beyond_ascii)
