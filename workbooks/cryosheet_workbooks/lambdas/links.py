"""A workbook's links to the add-in: turning calls through them into plain names, and removing them once unused.

Excel saves a call to an add-in as [1]!NAME(...), where 1 counts the workbook's external links. The XML is edited as
text, so that everything else in the user's file stays exactly as it was.
"""

import posixpath
import re
from collections.abc import Callable, Collection
from urllib.parse import unquote
from xml.etree import ElementTree

from cryosheet.functions import CATALOG

Parts = dict[str, bytes]
"""The files inside a workbook, by name."""

_ADD_IN = r"cryosheet[^\\/!'\[\]]{0,200}\.xlam"  # the file's name, such as "Cryosheet (1).xlam"
_HOLDS_FORMULAS = re.compile(r"(?:^|/)(?:\w*sheets|tables|charts|drawings|ctrlProps)/[^/]+\.(?:xml|vml)$")

# Patterns for XML.
_PREFIX = r"(?:\w+:)?"  # a tag's namespace, as in <c:f>
_FORMULA_TAG = r"f|formula[12]?|definedName|\w+Formula|Fmla\w+"
_FORMULA_ATTRIBUTE = r"macro|textlink|link|fmla\w+"
_START_TAG = rf"<{_PREFIX}(?:{_FORMULA_TAG})(?:\s[^<>]*)?(?<!/)>"  # <f t="array">, but not the empty <f t="shared"/>
_FORMULA = re.compile(
    rf"(?P<tag>{_START_TAG})(?P<text>[^<]*)"  # <f>A1+1</f>
    rf'|(?P<attribute>\s(?:{_FORMULA_ATTRIBUTE})=")(?P<value>[^"<]*)(?="[^<>]*>)'  # <sp macro="[1]!Run">
)
_EMPTY_LIST_OF_LINKS = re.compile(rf"<(?P<tag>{_PREFIX}externalReferences)[^>]*>\s*</(?P=tag)>")

# Patterns for a formula, whose quotation marks may be escaped for XML.
_QUOTE, _APOSTROPHE = '(?:"|&quot;)', "(?:'|&apos;)"
_STRING = rf"{_QUOTE}(?s:.*?)(?:{_QUOTE}|$)"
_PATH_CHARACTER = rf"""(?:(?!&apos;)[^'"]|{_APOSTROPHE}{_APOSTROPHE})"""  # an apostrophe in a path is doubled
_BEFORE_LINKED_NAME = (
    r"\[(?P<link>\d+)\]!"  # [1]!
    rf"|{_APOSTROPHE}{_PATH_CHARACTER}{{0,500}}?{_ADD_IN}{_APOSTROPHE}!"  # 'C:\Tools\Cryosheet.xlam'!
    rf"|\b{_ADD_IN}!"  # Cryosheet.xlam!
    r"|_xludf\."  # Excel's mark on a function that it does not know
)
_QUOTED_LINK = r"(?:(?<=')|(?<=&apos;))\[(?P<quoted>\d+)\]"  # '[1]My sheet'!A1
_BARE_LINK = r"(?<![\w\]])\[(?P<bare>\d+)\](?=[\w.:]*!)"  # [1]Sheet!A1 or [1]!Name, but not the column in Runs[1]
# These two also match each whole string, so that the text inside a string is skipped.
_LINKED_CALL = re.compile(rf"{_STRING}|(?:{_BEFORE_LINKED_NAME})(?P<name>\w+)(?=\()", re.IGNORECASE)
_LINK_NUMBER = re.compile(f"{_STRING}|{_QUOTED_LINK}|{_BARE_LINK}")


def _element(tag: str, attribute: str, value: str) -> re.Pattern[str]:
    """Return a pattern for an XML element with no content, one of whose attributes has a value that matches `value`.

    >>> _element("item", "id", "rId2").sub("", '<x:item r:id="rId1"/><x:item r:id="rId2"></x:item>')
    '<x:item r:id="rId1"/>'
    """
    return re.compile(rf"""<{_PREFIX}{tag}\s[^>]*?\b{attribute}=["']{value}["'][^>]*>(?:</{_PREFIX}{tag}>)?""")


_LINK_ELEMENT = _element("externalReference", "id", """(?P<id>[^"']+)""")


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
    targets = {link_id: target for link_id, (_, target) in relations(parts, book_part).items()}
    ids = dict(enumerate(_LINK_ELEMENT.findall(parts[book_part].decode()), 1))  # by the number that formulas use
    add_in_links = {number for number, link_id in ids.items() if _leads_to_add_in(parts, targets[link_id])}
    used: set[int] = set()

    def with_plain_calls(formula: str) -> str:
        formula = without_links(formula, add_in_links, users_names)
        used.update(link_numbers(formula))
        return formula

    _change_formulas(parts, book_part, with_plain_calls)
    if unused := add_in_links - used:
        kept = [number for number in ids if number not in unused]
        new_numbers = {old: new for new, old in enumerate(kept, 1)}
        _change_formulas(parts, book_part, lambda formula: renumbered(formula, new_numbers))
        for number in unused:
            _remove_link(parts, book_part, ids[number], targets[ids[number]])
    if not add_in_links:
        return []
    if add_in_links == unused:
        return ["Calls through the add-in are plain names in the copy, and the link to it is removed."]
    return ["A link to the add-in stays, with its path, since a button or a call that was left alone still uses it."]


def without_links(formula: str, links: Collection[int], users_names: Collection[str]) -> str:
    """Return the formula with our functions called by their plain names.

    >>> without_links('[1]!MLI_KA(1)+[2]!MLI_KA(1)&"[1]!MLI_KA("', {1}, ())
    'MLI_KA(1)+[2]!MLI_KA(1)&"[1]!MLI_KA("'
    """

    def plain_call(match: re.Match[str]) -> str:
        name = (match["name"] or "").upper()
        is_linked = match["link"] is None or match["link"] in map(str, links)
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
    return int((match["quoted"] or match["bare"] or "0")[:9])


def _relations_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _leads_to_add_in(parts: Parts, link_part: str) -> bool:
    return any(re.search(rf"(?i){_ADD_IN}$", unquote(target)) for _, target in relations(parts, link_part).values())


def _change_formulas(parts: Parts, book_part: str, change: Callable[[str], str]) -> None:
    """Pass every formula of the workbook through `change`: those of cells, names, tables, charts and buttons."""

    def changed(match: re.Match[str]) -> str:
        if match["tag"]:
            return match["tag"] + change(match["text"])
        return match["attribute"] + change(match["value"])

    for name in parts:
        if name == book_part or _HOLDS_FORMULAS.search(name):
            xml = parts[name].decode(errors="surrogateescape")  # the drawings of old buttons may be in any encoding
            parts[name] = _FORMULA.sub(changed, xml).encode(errors="surrogateescape")


def _remove_link(parts: Parts, book_part: str, link_id: str, link_part: str) -> None:
    """Delete an external link's own parts, and its entry in each of the three parts that list it."""

    def delete(pattern: re.Pattern[str], part: str) -> None:
        parts[part] = pattern.sub("", parts[part].decode()).encode()

    delete(_element("externalReference", "id", re.escape(link_id)), book_part)
    delete(_EMPTY_LIST_OF_LINKS, book_part)
    delete(_element("Relationship", "Id", re.escape(link_id)), _relations_part(book_part))
    delete(_element("Override", "PartName", re.escape(f"/{link_part}")), "[Content_Types].xml")
    del parts[link_part], parts[_relations_part(link_part)]
