"""Adding the LAMBDAs to a user's own workbook. Only the XML that must change is touched."""

import io
import posixpath
import re
import zipfile
from collections.abc import Collection
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr

from cryosheet.errors import InputError
from cryosheet.functions import CATALOG
from cryosheet_workbooks.designs.grids import UserWorkbook, as_input_errors
from cryosheet_workbooks.lambdas.definitions import MARK, Definition, definitions
from cryosheet_workbooks.lambdas.limits import cells_that_fail
from cryosheet_workbooks.lambdas.syntax import PREFIX

_ADD_IN = r"cryosheet[^\\/!'\[\]]*\.xlam"
_DEFINED_NAME = re.compile(r"<(?:\w+:)?definedName\s([^>]*?)(?:/>|>([^<]*)</(?:\w+:)?definedName>)")
_FORMULA = re.compile(r"(<(?:\w+:)?(?:f|formula[12]?|definedName|calculatedColumnFormula)(?:\s[^>]*)?(?<!/)>)([^<]*)")
_STRING = r'"[^"]*"|&quot;.*?&quot;'
_LINKED_CALL = re.compile(
    rf"{_STRING}|(?P<link>\[(?P<index>\d+)\]!|(?:'|&apos;)[^'!]*?{_ADD_IN}(?:'|&apos;)!|\b{_ADD_IN}!|_xludf\.)(?P<name>\w+)(?=\()",
    re.IGNORECASE,
)


class Embedded(NamedTuple):
    data: bytes
    remarks: list[str]


def embed_in(data: bytes) -> Embedded:
    UserWorkbook(data)  # refuses what is too large, or no workbook at all
    with as_input_errors(), zipfile.ZipFile(io.BytesIO(data)) as source:
        book_part = next(target for kind, target in _relations(source, "").values() if kind == "officeDocument")
        relations = _relations(source, book_part)
        book = source.read(book_part).decode("utf-8")
        theirs = _users_names(book)
        links = _links_to_add_in(source, book, relations)
        changed = {book_part: _with_names(_unlinked(book, links, theirs), theirs).encode()}
        for part in source.namelist():
            if re.search(r"/(worksheets|tables)/[^/]+\.xml$", part):
                xml = source.read(part).decode("utf-8")
                if (plain := _unlinked(xml, links, theirs)) != xml:
                    changed[part] = plain.encode()
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as target:
            for entry in source.infolist():
                target.writestr(entry, changed.get(entry.filename) or source.read(entry.filename))
    remarks = [
        f"{name} is a name of your own here, so it is kept and our function is left out." for name in sorted(theirs)
    ]
    if links:
        remarks.append("Links to the add-in are now plain names. If Excel still offers to update links, decline.")
    return Embedded(output.getvalue(), remarks + cells_that_fail(UserWorkbook(output.getvalue()), theirs))


def _relations(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """Each relation's kind and target, by its id."""
    folder, name = posixpath.split(part)
    found = {}
    for relation in ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
        target = relation.attrib["Target"]
        if relation.get("TargetMode") != "External":
            target = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
        found[relation.attrib["Id"]] = relation.attrib["Type"].rpartition("/")[2], target
    return found


def _links_to_add_in(archive: zipfile.ZipFile, book: str, relations: dict[str, tuple[str, str]]) -> set[str]:
    """The numbers, as in [1]!MLI_KA, of the external links that lead to our add-in."""
    ids = re.findall(r"<(?:\w+:)?externalReference\s[^>]*?\bid=[\"']([^\"']+)", book)
    return {
        str(number)
        for number, link in enumerate(ids, 1)
        for _, target in _relations(archive, relations[link][1]).values()
        if re.search(rf"{_ADD_IN}$", unquote(target), re.IGNORECASE)
    }


def _unlinked(xml: str, links: Collection[str], theirs: Collection[str]) -> str:
    def plain_call(match: re.Match[str]) -> str:
        name = (match["name"] or "").upper()
        is_ours = name in CATALOG and name not in theirs and (match["index"] is None or match["index"] in links)
        return name if is_ours else match[0]

    return _FORMULA.sub(lambda formula: formula[1] + _LINKED_CALL.sub(plain_call, formula[2]), xml)


def _attribute(attributes: str, name: str) -> str:
    match = re.search(rf"(?:^|\s){name}=([\"'])(.*?)\1", attributes, re.DOTALL)
    return match[2] if match else ""


def _is_ours(match: re.Match[str]) -> bool:
    """Ours keeps our mark and, if it is a function, still only hands on to our hidden name."""
    name = _attribute(match[1], "name").lower()
    is_marked = _attribute(match[1], "comment").startswith(MARK) and not _attribute(match[1], "localSheetId")
    return is_marked and (name.startswith(PREFIX) or f"{PREFIX}{name}(" in (match[2] or ""))


def _users_names(book: str) -> set[str]:
    """The user's own names that are also those of our functions."""
    own = {_attribute(match[1], "name").upper() for match in _DEFINED_NAME.finditer(book) if not _is_ours(match)}
    if clashes := sorted(own & {definition.name.upper() for definition in definitions() if definition.hidden}):
        raise InputError(f"has a name of its own, {clashes[0].lower()}, that the functions need. Rename it in Excel.")
    return own & CATALOG.keys()


def _with_names(book: str, theirs: Collection[str]) -> str:
    root = re.search(r"<(\w+:)?workbook[\s>]", book)
    tag = (root and root[1]) or ""
    book = _DEFINED_NAME.sub(lambda match: "" if _is_ours(match) else match[0], book)
    book = re.sub(rf"<{tag}definedNames\s*/>", "", book)
    ours = "".join(_element(definition, tag) for definition in definitions() if definition.name not in theirs)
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
    attributes = f'name="{definition.name}" comment={quoteattr(definition.comment)}' + ' hidden="1"' * definition.hidden
    return f"<{tag}definedName {attributes}>{escape(definition.formula)}</{tag}definedName>"
