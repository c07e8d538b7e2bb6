"""Matching typed text against the lists of words in `vocabulary.py`.

Case, punctuation, word order and abbreviations do not matter, so "O.D.", "Outer dia." and "Diameter, outside" all give
`outer_diameter`. Caches take the kinds of part as a key, because a user may register another kind.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from cryosheet.core.names import name_key
from cryosheet.design import vocabulary
from cryosheet.design.parts.heading import Heading
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.inputs.specs import Spec

Words = tuple[str, ...]
_WORD = re.compile(r"[^\W\d_]+|\d+|[#⌀∑]")
_LONGEST_TEXT = 200
_SHORTEST_MISSPELT = 6  # letters
_SPELT_OUT = {short: word for word, shorts in vocabulary.ABBREVIATIONS.items() for short in shorts.split(", ")}


@lru_cache(maxsize=4096)
def words_of(text: str) -> Words:
    """Return the words of a heading in order, with abbreviations spelt out.

    >>> words_of("Outside dia."), words_of("No. of layers")
    (('outer', 'diameter'), ('number', 'layers'))
    """
    typed = _WORD.findall(unicodedata.normalize("NFKC", re.sub("['’]", "", text[:_LONGEST_TEXT])).casefold())
    return tuple(filter(None, (_SPELT_OUT.get(word, name_key(word)) for word in typed)))


def _unordered(words: Words) -> Words:
    return tuple(sorted(words))


def _singular_words(text: str) -> Words:
    return tuple(word.removesuffix("s") if len(word) > 3 else word for word in words_of(text))


@cache
def _phrases(listed: str) -> list[Words]:
    return [_singular_words(phrase) for phrase in listed.split(", ")]


@lru_cache(maxsize=8192)
def position_in(listed: str, text: str) -> int | None:
    """Return the position of the text in a list of phrases with commas between them, or None. Plurals match too."""
    words, phrases = _singular_words(text), _phrases(listed)
    return phrases.index(words) if words in phrases else None


def is_listed(listed: str, text: str) -> bool:
    """Whether the whole text is one of the phrases of a list."""
    return position_in(listed, text) is not None


@lru_cache(maxsize=4096)
def mentions(listed: str, text: str) -> bool:
    """Whether one of the phrases of a list occurs in the text.

    >>> mentions(vocabulary.TOTAL_WORDS, "Sub-total, supports"), mentions(vocabulary.RETIRED_WORDS, "Cold values")
    (True, False)
    """
    words = _singular_words(text)
    return any(words[n : n + len(phrase)] == phrase for phrase in _phrases(listed) for n in range(len(words)))


def specs_of(section: str, field: str) -> list[Spec]:
    """Return the specs that a field has among the kinds of a section. A spec that kinds share is given once."""
    specs = (kind.specs()[field] for kind in PART_TYPES[section] if field in kind.specs())
    return list({id(spec): spec for spec in specs}.values())


def known_fields(section: str) -> dict[str, str]:
    """Return the fields of every kind in a section, by their `name_key` and by their own spelling."""
    return _known_fields(tuple(PART_TYPES[section]))


@cache
def _known_fields(kinds: tuple[type[Part], ...]) -> dict[str, str]:
    fields = {name_key(field): field for kind in kinds for field in kind.specs()}
    fields |= {field: field for field in fields.values()}
    return fields | {section: section for section in SECTIONS if Heading in kinds}


@cache
def _fields_by_words(section: str, kinds: tuple[type[Part], ...]) -> dict[Words, list[str]]:
    """The fields that each set of words may mean. A field that the words spell out comes first."""
    fields = dict.fromkeys(_known_fields(kinds).values())
    synonyms = {field: listed.split(", ") for field, listed in vocabulary.FIELD_WORDS.items() if field in fields}
    synonyms["name"] += [f"{section} name"] if section == "design" else [f"{section} name", section]
    if "length" in fields:
        synonyms |= {size: [size, symbol] for size, symbol in vocabulary.SIZE_WORDS.items()}
    pairs = [(field, field) for field in fields] + [(text, field) for field in synonyms for text in synonyms[field]]
    found: dict[Words, list[str]] = {}
    for text, field in pairs:
        meanings = found.setdefault(_unordered(words_of(text)), [])
        if field not in meanings:
            meanings.append(field)
    return found


def fields_named(section: str, typed: str) -> list[str]:
    """Return the fields of a section that the typed words may mean. A field that is spelt out comes first.

    >>> fields_named("path", "Wall thk."), fields_named("stage", "Capacity")
    (['wall'], ['volume', 'max_heat'])
    """
    by_words = _fields_by_words(section, tuple(PART_TYPES[section]))

    def meanings(words: Words) -> list[str]:
        return by_words.get(_unordered(words), [])

    if exact := known_fields(section).get(name_key(typed[:_LONGEST_TEXT])):
        return [exact, *(field for field in meanings(words_of(exact)) if field != exact)]
    words = all_words = words_of(typed)
    if meanings(words):
        return meanings(words)
    if section == "path":
        words = tuple(word for word in words if not is_listed(vocabulary.QUALIFIERS, word))
    if len(words) > 1 and len(words[-1]) == 1:  # "Length L" names the field twice
        return [field for field in meanings(words[:-1]) if field in meanings(words[-1:])]
    is_label = len(words) == 1 and words != all_words and (len(words[0]) < 2 or words[0] in vocabulary.LABEL_WORDS)
    return [] if is_label else meanings(words)


def field_name(section: str, typed: str) -> str:
    """Return the field that the typed words mean on every kind of part, or else the words as they were typed."""
    fields = fields_named(section, typed)
    return fields[0] if len(fields) == 1 or (fields and name_key(fields[0]) == name_key(typed)) else typed


def heads_remarks(section: str, typed: str) -> bool:
    """Whether a heading marks a column of remarks, such as suppliers, and mentions no field.

    >>> heads_remarks("path", "Drawing no."), heads_remarks("path", "Heat from datasheet")
    (True, False)
    """
    return mentions(vocabulary.REMARK_WORDS, typed) and not fields_mentioned(section, typed)


def fields_mentioned(section: str, typed: str) -> list[str]:
    """Return the fields that single words of a heading name, as "Total length" names `length`."""
    meanings = (fields_named(section, word) for word in words_of(typed) if len(word) > 2 and word != "number")
    return [fields[0] for fields in meanings if fields and fields != ["name"]]


def kinds_called(typed: str) -> list[str]:
    """Return the kinds of path that the whole text may mean, the likeliest first.

    >>> kinds_called("Wires"), kinds_called("insulation")
    (['support'], ['bulk', 'mli'])
    """
    lists = [*vocabulary.KIND_WORDS.items(), ("support", vocabulary.ALSO_SUPPORTS)]
    return [kind for kind, listed in lists if is_listed(f"{kind}, {listed}", typed)]


def kinds_mentioned(text: str) -> list[str]:
    """Return the kinds of path that words within a longer text mean. A kind whose own name occurs comes first.

    >>> kinds_mentioned("Semi-rigid coax"), kinds_mentioned("Radiation (MLI)")
    (['support'], ['mli', 'vacuum'])
    """
    kinds = [kind for kind, listed in vocabulary.KIND_WORDS.items() if mentions(f"{kind}, {listed}", text)]
    return sorted(kinds, key=lambda kind: not mentions(kind, text))


def _sections_by_title() -> dict[str, str]:
    sections = {"design": "design", "cryocooler": "cooler", "heatpath": "path"}
    for name, section in SECTIONS.items():
        plurals = [f"{words}s" for words in (name, *vocabulary.SECTION_WORDS.get(name, name).split(", "))]
        sections |= {name_key(title): name for title in (name, section.noun, section.plural, *plurals)}
    return sections


SECTIONS_BY_TITLE = _sections_by_title()
"""The section that a title such as "Heat paths" names, by the title's `name_key`."""


def corrected(typed: str, names: Iterable[str]) -> str | None:
    """Return the only name that a long word misses by one letter: wrong, extra, left out, or swapped with the next.

    >>> corrected("lenght", ["length", "height"]), corrected("weight", ["height"]), corrected("cost", ["cold"])
    ('length', None, None)
    """
    key = name_key(typed[:_LONGEST_TEXT])
    near = {name for name in names if _is_one_edit_from(key, name_key(name))}
    return near.pop() if len(near) == 1 else None


def _is_one_edit_from(typed: str, name: str) -> bool:
    if max(len(typed), len(name)) < _SHORTEST_MISSPELT or typed[:1] != name[:1] or not typed.isalpha():
        return False
    while typed and typed[:1] == name[:1]:
        typed, name = typed[1:], name[1:]
    is_wrong, is_extra, is_left_out = typed[1:] == name[1:], typed[1:] == name, typed == name[1:]
    return is_wrong or is_extra or is_left_out or (typed[:2] == name[1::-1] and typed[2:] == name[2:])
