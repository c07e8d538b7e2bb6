"""Adding the LAMBDAs to a user's own workbook. Only the XML that must change is touched."""

import io
import re
import zipfile
from collections.abc import Collection
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr

from cryosheet.errors import InputError
from cryosheet.functions import CATALOG
from cryosheet_workbooks.designs.user_workbook import UserWorkbook, as_input_errors
from cryosheet_workbooks.lambdas.definitions import MARK, Definition, definitions
from cryosheet_workbooks.lambdas.limits import cells_that_fail
from cryosheet_workbooks.lambdas.links import Parts, relations, unlink
from cryosheet_workbooks.lambdas.syntax import PREFIX

_NOT_OPEN_XML = "is not an .xlsx or .xlsm workbook inside, whatever its name. Save it as one from Excel."
_DEFINED_NAME = re.compile(r"<(?:\w+:)?definedName\s([^>]*?)(?:/>|>([^<]*)</(?:\w+:)?definedName>)")


def embed_in(data: bytes) -> tuple[bytes, list[str]]:
    """Return a copy of a workbook with the LAMBDAs as defined names, and remarks for the user."""
    UserWorkbook(data)  # refuses what is too large, or no workbook at all
    if not zipfile.is_zipfile(io.BytesIO(data)):
        raise InputError(_NOT_OPEN_XML)
    with as_input_errors(), zipfile.ZipFile(io.BytesIO(data)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
        book_part = next((target for kind, target in relations(parts, "").values() if kind == "officeDocument"), "")
        if not book_part.endswith(".xml"):
            raise InputError(_NOT_OPEN_XML)
        users_names = _clashing_names(parts, book_part)
        link_remarks = unlink(parts, book_part, users_names)
        parts[book_part] = _with_our_names(parts[book_part].decode(), users_names).encode()
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as target:
            for entry in source.infolist():
                if entry.filename in parts:
                    target.writestr(entry, parts.pop(entry.filename))
    remarks = [
        f"{name} is a name of your own here, so it is kept and our function is left out."
        for name in sorted(users_names)
    ]
    embedded = output.getvalue()
    return embedded, remarks + link_remarks + cells_that_fail(UserWorkbook(embedded), users_names)


def _attribute(attributes: str, name: str) -> str:
    match = re.search(rf"(?:^|\s){name}=([\"'])(.*?)\1", attributes, re.DOTALL)
    return match[2] if match else ""


def _is_ours(match: re.Match[str]) -> bool:
    """Whether a defined name is ours: it has our mark and, if it is a function, still calls our hidden name."""
    name = _attribute(match[1], "name").lower()
    is_marked = _attribute(match[1], "comment").startswith(MARK) and not _attribute(match[1], "localSheetId")
    return is_marked and (name.startswith(PREFIX) or f"{PREFIX}{name}(" in (match[2] or ""))


def _clashing_names(parts: Parts, book_part: str) -> set[str]:
    """Return the user's own names and tables that clash with our functions' names."""
    book = parts[book_part].decode()
    own = {_attribute(match[1], "name").upper() for match in _DEFINED_NAME.finditer(book) if not _is_ours(match)}
    for _, sheet in relations(parts, book_part).values():
        tables = [target for kind, target in relations(parts, sheet).values() if kind == "table"]
        own |= {ElementTree.fromstring(parts[table]).get("displayName", "").upper() for table in tables}
    if clashes := sorted(own & {definition.name.upper() for definition in definitions() if definition.hidden}):
        raise InputError(f"has a name of its own, {clashes[0].lower()}, that the functions need. Rename it in Excel.")
    return own & CATALOG.keys()


def _with_our_names(book: str, users_names: Collection[str]) -> str:
    """Return workbook.xml with our defined names, in place of any that an earlier embedding left."""
    root = re.search(r"<(\w+:)?workbook[\s>]", book)
    tag = (root and root[1]) or ""  # the namespace prefix, which some programs write
    book = _DEFINED_NAME.sub(lambda match: "" if _is_ours(match) else match[0], book)
    book = re.sub(rf"<{tag}definedNames\s*/>", "", book)
    ours = "".join(_element(definition, tag) for definition in definitions() if definition.name not in users_names)
    if f"</{tag}definedNames>" not in book:
        before = rf"</{tag}(?:sheets|functionGroups|externalReferences)>|<{tag}functionGroups[^>]*/>"
        place = [match.end() for match in re.finditer(before, book)][-1]
        book = f"{book[:place]}<{tag}definedNames></{tag}definedNames>{book[place:]}"
    # Cells that were saved as #NAME? must be worked out again when the copy is opened.
    calculation = "" if f"<{tag}calcPr" in book else f"<{tag}calcPr/>"
    book = book.replace(f"</{tag}definedNames>", f"{ours}</{tag}definedNames>{calculation}")
    book = re.sub(r"\sfullCalcOnLoad=([\"']).*?\1", "", book)
    return book.replace(f"<{tag}calcPr", f'<{tag}calcPr fullCalcOnLoad="1"')


def _element(definition: Definition, tag: str) -> str:
    hidden = ' hidden="1"' if definition.hidden else ""
    attributes = f'name="{definition.name}" comment={quoteattr(definition.comment)}{hidden}'
    return f"<{tag}definedName {attributes}>{escape(definition.formula)}</{tag}definedName>"
