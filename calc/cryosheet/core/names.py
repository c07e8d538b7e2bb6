"""Finding things by the names that people type, and suggesting a name where none is found."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any, Generic, TypeVar

from cryosheet.core import glossary
from cryosheet.core.cautions import Caution
from cryosheet.errors import InputError, NoDataError, shown

IGNORED_IN_NAMES = " -_,()"
SPELLINGS = {"aluminum": "aluminium", "fiber": "fibre", "vapor": "vapour", "oxidized": "oxidised"}
MOST_CHOICES = 8
"""No error lists more choices than this."""
LONGEST_NAME = 120

_IGNORED = re.compile(
    rf"[\s\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff\u2010-\u2015\u2212、・·{re.escape(IGNORED_IN_NAMES)}]"
    r"|(?<=[a-z\d])ー"  # what a Japanese keyboard gives for a hyphen
)
_TRADE_MARKS = str.maketrans("", "", "®™©")
_UNSPACED_SCRIPTS = r"\u3041-\u30fa\u30fc\u3400-\u9fff\uac00-\ud7af"  # Japanese, Chinese and Korean
_WORD = rf"[{_UNSPACED_SCRIPTS}]+|(?:[^\W_{_UNSPACED_SCRIPTS}]|(?<=\d)\.(?=\d))+|[%<>]"
_LONGEST_PHRASE = 4  # words
_SHORTEST_COMPOUND_PART = 3  # letters, so that chemical symbols are never found inside a word
_MOST_SUGGESTED = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class Named:
    """An entry of a registry. Its `caution`, if it has one, is issued whenever the entry is chosen."""

    name: str
    aliases: tuple[str, ...] = ()
    description: str = ""
    source: str = ""
    caution: Caution | None = None

    @property
    def valid_range(self) -> str:
        """The range in which the entry's data hold, as text for a list of names."""
        return ""


Entry = TypeVar("Entry", bound=Named)


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Return a name without its case, spaces, hyphens, trade marks, full-width forms and American spellings."""
    return _with_british_spelling(_IGNORED.sub("", _folded(name)))


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name.translate(_TRADE_MARKS)).casefold()


def _with_british_spelling(text: str) -> str:
    for american, british in SPELLINGS.items():
        text = text.replace(american, british)
    return text


def number_as_name(typed: Any) -> Any:
    """Return a number as text, because a cell that holds the alloy 304 arrives as the number 304.0."""
    is_number = isinstance(typed, int | float) and not isinstance(typed, bool)
    return f"{typed:g}" if is_number and abs(typed) < 1e6 else typed


@lru_cache(maxsize=4096)
def english_words(text: str) -> tuple[str, ...]:
    """Split a name into words, and put each into the English of the glossary. Other words stay as they are.

    >>> english_words("Flüssigstickstoff"), english_words("液氮"), english_words("Au plated Cu")
    (('liquid', 'nitrogen'), ('liquid', 'nitrogen'), ('goldplated', 'copper'))
    """
    found = [part for word in _plain_words(text) for part in _compound_parts(word) or [word]]
    # The second pass finds phrases among the translated words: "Au plated" is "gold plated" only after the first.
    found = _translated(_translated(found))
    return tuple(word for word in found if word not in glossary.JOINING_WORDS.split())


def _plain_words(text: str) -> list[str]:
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", _folded(text)))
    return re.findall(_WORD, _with_british_spelling(unicodedata.normalize("NFC", unaccented)))


@cache
def _dictionary() -> dict[str, list[str]]:
    """The English words for each glossary entry, by the entry's words run together."""
    found = {word: [word] for word in glossary.JOINING_WORDS.split()}
    for english, others in glossary.TRANSLATIONS.items():
        meaning = english.lower().split()
        found |= {word: [word] for word in meaning if word not in found}
        for other in others.split("|"):
            # A keyboard with no umlauts writes "fluessig".
            for spelling in (other, other.replace("ü", "ue").replace("ä", "ae")):
                found["".join(_plain_words(spelling))] = meaning
    return found


@lru_cache(maxsize=1024)  # without a cache, the recursion takes exponential time
def _compound_parts(word: str) -> list[str]:
    """Split a word that is made wholly of glossary words, as German and Chinese names are; else return nothing."""
    if word in _dictionary():
        return [word]
    is_unspaced_script = word[0] >= "\u3041"
    shortest = 1 if is_unspaced_script else _SHORTEST_COMPOUND_PART
    for cut in range(min(len(word) - shortest, 12), shortest - 1, -1):
        if word[:cut] in _dictionary() and (rest := _compound_parts(word[cut:])):
            return [word[:cut], *rest]
    return []


def _translated(found: list[str]) -> list[str]:
    """Replace each glossary phrase by its English words, trying the longest phrase first."""
    english: list[str] = []
    start = 0
    while start < len(found):
        ends = range(min(start + _LONGEST_PHRASE, len(found)), start, -1)
        end = next((end for end in ends if "".join(found[start:end]) in _dictionary()), start + 1)
        english += _dictionary().get("".join(found[start:end]), [found[start]])
        start = end
    return english


def suggestion(typed: str, names: Iterable[str] | dict[str, str]) -> str:
    """Return a sentence that offers the names that may be meant, or else the first few of all the names.

    A dict maps each spelling to the name to offer for it.
    """
    offers = names if isinstance(names, dict) else {name: name for name in names}
    near = near_names(typed, offers)
    return did_you_mean(near) if near else f"Choose from: {short_list(offers.values())}"


def near_names(
    typed: str, names: Iterable[str] | dict[str, str], tests: Iterable[Callable[[str, str], bool]] = ()
) -> list[str]:
    """Return the names that may be meant. The `tests` are tried in order, and the first to accept any name is used."""
    offers = names if isinstance(names, dict) else {name: name for name in names}
    for is_near in tests or (is_part_of, is_misspelling_of, _contains):
        if near := [offer for known, offer in offers.items() if is_near(typed[:80], known)]:
            return list(dict.fromkeys(near))
    return []


def did_you_mean(names: list[str]) -> str:
    return f"Did you mean {' or '.join(names[:_MOST_SUGGESTED])}?"


def short_list(names: Iterable[str]) -> str:
    """Return the names as the end of a sentence, cut short after `MOST_CHOICES` of them."""
    unique = list(dict.fromkeys(names))
    return ", ".join(unique[:MOST_CHOICES]) + (", …" if len(unique) > MOST_CHOICES else ".")


def _letters_and_numbers(name: str) -> list[str]:
    return [name_key(word) for word in re.findall(r"[^\W\d_]+|\d+", name)]


def is_part_of(typed: str, known: str) -> bool:
    """Whether the typed words are the starts of words in the known name.

    Only long text may match inside a word, so that "ethane" does not match "methane".
    """
    key, own = name_key(typed), _letters_and_numbers(known)
    if len(key) > 7 and key in name_key(known):
        return True
    if len(key) <= 2:
        return key in own and len(own) > 1 and not re.search(r"\d", known[:3])

    def starts_at_a_word(text: str) -> bool:
        return any("".join(own[first:]).startswith(text) for first in range(len(own)))

    words = _letters_and_numbers(typed)
    return bool(words) and (starts_at_a_word("".join(words)) or (len(key) > 4 and all(map(starts_at_a_word, words))))


def is_misspelling_of(typed: str, known: str) -> bool:
    """Whether a letter or two are wrong, missing or out of place. The first must be right: CO2 is not a misspelt O2."""
    key, own = name_key(typed), name_key(known)
    if min(len(key), len(own)) < 3 or max(len(key), len(own)) < 4 or key[0] != own[0]:
        return False
    same = sum(block.size for block in difflib.SequenceMatcher(None, key, own).get_matching_blocks())
    return max(len(key), len(own)) - same <= (1 if len(own) < 7 else 2)


def has_only_wrong_letters(typed: str, known: str) -> bool:
    """Whether this is a misspelling with the right digits. Other digits name another thing: SS 430 is not ss304."""
    return re.sub(r"\D", "", typed) == re.sub(r"\D", "", known) and is_misspelling_of(typed, known)


def _contains(typed: str, known: str) -> bool:
    """Whether the whole name is among the typed words, as "length" is in "total length"."""
    words, own = _letters_and_numbers(typed), "".join(_letters_and_numbers(known))
    runs = ("".join(words[first:last]) for first in range(len(words)) for last in range(first + 1, len(words) + 1))
    return len(own) > 3 and own in runs


class Registry(Generic[Entry]):
    """Entries that are found by name, by alias, or by the same words in another order or language.

    The entries are loaded at first use.
    """

    longest_name = LONGEST_NAME

    def __init__(self, noun: str, load: Callable[[], Iterable[Entry]]) -> None:
        self.noun = noun
        self._load = load

    @cached_property
    def entries(self) -> tuple[Entry, ...]:
        return tuple(self._load())

    @cached_property
    def by_key(self) -> dict[str, Entry]:
        """The entries by the `name_key` of each name and alias."""
        found: dict[str, Entry] = {}
        for entry in self.entries:
            for spelling in (entry.name, *entry.aliases):
                if found.setdefault(name_key(spelling), entry) is not entry:
                    raise ValueError(f"two {self.noun} entries answer to {spelling}")
        return found

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def get(self, typed: Any) -> Entry | None:
        """Return the entry that a cell's value names, or None."""
        typed = number_as_name(typed)
        return self._find(typed) if isinstance(typed, str) and len(typed) <= self.longest_name else None

    def _find(self, typed: str) -> Entry | None:
        return self.by_key.get(name_key(typed)) or self._find_by_description(typed)

    def __getitem__(self, typed: Any) -> Entry:
        entry = self.get(typed)
        if entry is None:
            raise self._unknown_name_error(typed)
        return entry

    def _find_by_description(self, typed: str) -> Entry | None:
        """Return the one entry that has the same words as the text, if there is exactly one."""
        if not any(letter.isalpha() for letter in typed):
            return None
        found = self._by_words.get(self._word_key(typed), set())
        return next(iter(found)) if len(found) == 1 else None

    @cached_property
    def _by_words(self) -> dict[tuple[str, ...], set[Entry]]:
        found: dict[tuple[str, ...], set[Entry]] = {}
        for entry in self.entries:
            for spelling in self._spellings(entry):
                if key := self._word_key(spelling):
                    found.setdefault(key, set()).add(entry)
        return found

    def _spellings(self, entry: Entry) -> tuple[str, ...]:
        return (entry.name, *entry.aliases)

    def _word_key(self, text: str) -> tuple[str, ...]:
        """Return the words in alphabetical order, then the numbers as typed: a 40/60 mixture is not a 60/40 one."""
        kept = set(english_words(text)) - set(glossary.OPTIONAL_WORDS.get(self.noun, "").split())
        numbers = [word for word in english_words(text) if word in kept and word[0].isdigit()]
        return (*sorted(kept - set(numbers)), *numbers)

    def _names_by_spelling(self) -> dict[str, str]:
        return {spelling: entry.name for entry in self.entries for spelling in (entry.name, *entry.aliases)}

    def _suggestions(self, typed: str) -> list[str]:
        """Return the names to suggest for unknown text. A different thing with a similar name is left out."""
        return near_names(typed, self._names_by_spelling(), (is_part_of, has_only_wrong_letters))

    def _unknown_name_error(self, typed: Any) -> InputError:
        text, refusal = shown(typed).strip('"'), f"{shown(typed)} is not a known {self.noun}."
        if not any(entry.source for entry in self.entries):  # keywords, not data
            return InputError(f"{refusal} {suggestion(text, self._names_by_spelling())}")
        if near := self._suggestions(text):
            return InputError(f"{refusal} {did_you_mean(near)}")
        names = [entry.name for entry in self.entries]
        known = "CRYO_LIST lists the names." if len(names) > MOST_CHOICES else f"Choose from: {short_list(names)}"
        return NoDataError(f"{refusal} Cryosheet has no data under that name. {known}")


def keyword_registry(noun: str, *names: str) -> Registry[Named]:
    """Return a registry of keywords, which have no data."""
    return Registry(noun, lambda: [Named(name=name) for name in names])
