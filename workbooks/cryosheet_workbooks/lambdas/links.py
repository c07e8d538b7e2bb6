"""A workbook's links to the add-in: turning calls through them into plain names, and removing them once unused."""

import posixpath
import re
from collections.abc import Callable, Collection
from urllib.parse import unquote
from xml.etree import ElementTree

from cryosheet.functions import CATALOG

Parts = dict[str, bytes]
"""The files inside a workbook, by name."""

_ADD_IN = r"cryosheet[^\\/!'\[\]]{0,200}\.xlam"
_HOLDS_FORMULAS = re.compile(r"(?:^|/)(?:\w*sheets|tables|charts|drawings|ctrlProps)/[^/]+\.(?:xml|vml)$")
# A formula as an element's text (groups 1 and 2), or as an attribute's value (groups 3 and 4).
_FORMULA = re.compile(
    r"(<(?:\w+:)?(?:f|formula[12]?|definedName|\w+Formula|Fmla\w+)(?:\s[^<>]*)?(?<!/)>)([^<]*)"
    r'|(\s(?:macro|textlink|link|fmla\w+)=")([^"<]*)(?="[^<>]*>)'
)
_QUOTE, _APOSTROPHE = '(?:"|&quot;)', "(?:'|&apos;)"
_STRING = rf"{_QUOTE}(?s:.*?)(?:{_QUOTE}|$)"
# The next two patterns also match whole strings, so that the text inside a string is never changed.
# A call such as [1]!NAME(, 'C:\Cryosheet.xlam'!NAME( or _xludf.NAME(.
_LINKED_CALL = re.compile(
    rf"{_STRING}|(?:\[(?P<index>\d+)\]!|{_APOSTROPHE}(?:(?!&apos;)[^'\"]|{_APOSTROPHE}{{2}}){{0,500}}?{_ADD_IN}{_APOSTROPHE}!"
    rf"|\b{_ADD_IN}!|_xludf\.)(?P<name>\w+)(?=\()",
    re.IGNORECASE,
)
# [1]Sheet!A1, '[1]My sheet'!A1 or [1]!Name; but not a table's column, as in Runs[1].
_LINK_NUMBER = re.compile(rf"{_STRING}|(?:(?<=')|(?<=&apos;))\[(\d+)\]|(?<![\w\]])\[(\d+)\](?=[\w.:]*!)")
_REFERENCE = re.compile(
    r"<(?:\w+:)?externalReference\s[^>]*?\bid=[\"']([^\"']+)[^>]*>(?:</(?:\w+:)?externalReference>)?"
)


def relations(parts: Parts, part: str) -> dict[str, tuple[str, str]]:
    """Return the kind and target of each relationship in a part of the file, by the relationship's id."""
    found = {}
    for relation in ElementTree.fromstring(parts.get(_relations_part(part), b"<none/>")):
        target = relation.attrib["Target"]
        if relation.get("TargetMode") != "External":
            target = posixpath.normpath(posixpath.join(posixpath.dirname(part), target)).lstrip("/")
        found[relation.attrib["Id"]] = relation.attrib["Type"].rpartition("/")[2], target
    return found


def unlink(parts: Parts, book_part: str, users_names: Collection[str]) -> list[str]:
    """Change the parts so that they no longer depend on the add-in. Return remarks for the user."""
    targets = relations(parts, book_part)
    ids = dict(enumerate(_REFERENCE.findall(parts[book_part].decode()), 1))
    add_in_links = {number for number, link in ids.items() if _leads_to_add_in(parts, targets[link][1])}
    used: set[int] = set()

    def with_plain_calls(formula: str) -> str:
        formula = without_links(formula, add_in_links, users_names)
        used.update(link_numbers(formula))
        return formula

    _change_formulas(parts, book_part, with_plain_calls)
    if unused := add_in_links - used:
        new_numbers = {old: new for new, old in enumerate((number for number in ids if number not in unused), 1)}
        _change_formulas(parts, book_part, lambda formula: renumbered(formula, new_numbers))
        for number in unused:
            _remove_link(parts, book_part, ids[number], targets[ids[number]][1])
    if add_in_links & used:
        return [
            "A link to the add-in stays, with its path, since a button or a call that was left alone still uses it."
        ]
    return (
        ["Calls through the add-in are plain names in the copy, and the link to it is removed."] if add_in_links else []
    )


def without_links(formula: str, links: Collection[int], users_names: Collection[str]) -> str:
    """Return the formula with our functions called by their plain names.

    >>> without_links('[1]!MLI_KA(1)+[2]!MLI_KA(1)&"[1]!MLI_KA("', {1}, ())
    'MLI_KA(1)+[2]!MLI_KA(1)&"[1]!MLI_KA("'
    """

    def plain_call(match: re.Match[str]) -> str:
        name = (match["name"] or "").upper()
        is_linked = match["index"] is None or match["index"] in map(str, links)
        return name if name in CATALOG and name not in users_names and is_linked else match[0]

    return _LINKED_CALL.sub(plain_call, formula)


def link_numbers(formula: str) -> set[int]:
    """Return the numbers of the external links that a formula uses."""
    return set(map(_link_number, _LINK_NUMBER.finditer(formula))) - {0}


def renumbered(formula: str, numbers: dict[int, int]) -> str:
    """Return the formula with new numbers for its external links, after some links were removed.

    >>> renumbered("[2]Data!A1+'[3]My data'!A1+Runs[2]", {2: 1, 3: 2})
    "[1]Data!A1+'[2]My data'!A1+Runs[2]"
    """

    def renumber(match: re.Match[str]) -> str:
        old = _link_number(match)
        return f"[{numbers[old]}]" if old in numbers else match[0]

    return _LINK_NUMBER.sub(renumber, formula)


def _link_number(match: re.Match[str]) -> int:
    """Return the number in a match of _LINK_NUMBER, or 0 if the match is a string."""
    return int((match[1] or match[2] or "0")[:9])


def _relations_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _leads_to_add_in(parts: Parts, link_part: str) -> bool:
    return any(re.search(rf"(?i){_ADD_IN}$", unquote(target)) for _, target in relations(parts, link_part).values())


def _change_formulas(parts: Parts, book_part: str, change: Callable[[str], str]) -> None:
    for name in parts:
        if name == book_part or _HOLDS_FORMULAS.search(name):
            xml = parts[name].decode(errors="surrogateescape")  # the drawings of old buttons may be in any encoding
            xml = _FORMULA.sub(lambda m: (m[1] or m[3]) + change(m[2] or m[4] or ""), xml)
            parts[name] = xml.encode(errors="surrogateescape")


def _remove_link(parts: Parts, book_part: str, link_id: str, link_part: str) -> None:
    book = _REFERENCE.sub(lambda match: "" if match[1] == link_id else match[0], parts[book_part].decode())
    parts[book_part] = re.sub(r"<((?:\w+:)?externalReferences)[^>]*>\s*</\1>", "", book).encode()
    for listing, entry in (
        (_relations_part(book_part), rf"Relationship\s[^>]*?\bId=[\"']{re.escape(link_id)}"),
        ("[Content_Types].xml", rf"Override\s[^>]*?\bPartName=[\"']/{re.escape(link_part)}"),
    ):
        element = rf"<(?:\w+:)?{entry}[\"'][^>]*>(?:</(?:\w+:)?(?:Relationship|Override)>)?"
        parts[listing] = re.sub(element, "", parts[listing].decode()).encode()
    del parts[link_part], parts[_relations_part(link_part)]
