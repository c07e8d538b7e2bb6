"""Reading a solid's name as a drawing gives it: 316L, EN AW-6061 T651, 1.4301, C10100, copper RRR 75."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

from cryosheet.core.cautions import Caution, Level
from cryosheet.core.names import (
    Entry,
    Registry,
    english_words,
    has_only_wrong_letters,
    name_key,
    near_names,
)
from cryosheet.errors import InputError, RangeError, shown
from cryosheet.properties.tables import Row, grouped, read_rows

LEAST_RRR, MOST_RRR = 10, 10_000  # our limits
_MOST_WORDS_IN_TWO_NAMES = 6
_LAMBDA_SPELLINGS = 3  # for each grade, because a LAMBDA's list of names must fit in one formula
_UNSTATED_RRR_SPREAD = 2.0  # our assumption: the factor by which copper of no stated RRR may be off

# Words that may stand before or after a designation, as `name_key` leaves them.
_STANDARDS = r"uns|en|din|astm|asme|aisi|sae|jis|gb|is|werkstoff|w\.?nr\.?|grade|gr\.?|type|alloy"
_PRODUCT_FORM = re.compile(
    r"(.+?)[\s,]+(?:rod|bar|wire|sheet|plate|strip|film|foil|tube|tubing|pipe)s?\s*", re.IGNORECASE
)
# Forms and finishes, which do not change the bulk properties.
_FORMS = {"rod", "wire", "sheet", "plate", "strip", "film", "foil", "tube", "threaded", "round", "material", "seamless"}
_FORMS |= {"welded", "polished", "electropolished", "passivated", "anodised", "capillary", "bolt", "bolts", "screws"}
_FORMS |= {"tape", "cord", "thread"}
# Words that name several of our materials. Any other part of a name is another material: niobium is not NbTi.
_GROUPS = {
    "stycast": "stycast",
    "epoxy": "stycast",
    "graphite": "graphite",
    "balsa": "balsa",
    "titanium alloy": "ti6|ti15",
    "nickel steel": "ni_steel",
    "glass fibre": "g10|fibreglass",
    "polyurethane": "polyurethane|pu_foam",
    "polystyrene foam": "ps_foam",
    "polyurethane foam": "polyurethane|pu_foam",
    "pvc foam": "pvc_foam",
}
# Materials for which we have no data, though each is spelt nearly like one of ours.
_LOOK_ALIKES = {"pctfe", "etfe", "pekk", "paek", "petg", "nbtin", "manganese", "cusn", "cuzn", "cucr", "beco", "nico"}
_TWO_NAMES = re.compile(r"([^/(]+)(?:/([^/()]+)|\(([^/()]+)\)\s*)")
_WORDS = {
    "stainless": r"stainless|steel|sst?|s\.s\.?|sus|sts|cres|tp|f|inox|edelstahl|s?a(?:240|269|312)|不锈钢"
    "|austenitic|annealed",
    "aluminium": "aluminium|alu|al|aa|aw|a",
    "copper": "copper|cu|cda",
    "titanium": "titanium|ti",
    "steel": "steel|inconel|invar",
    "laminate": "nema|garolite|fibreglass|glass|epoxy|laminate|direction",
}
# After an aluminium alloy's number: the letters of a JIS product form, and a temper.
_TEMPER = r"(?:p|bd|be|td|te|s)?(?P<temper>annealed|[of0]|h\d{1,3}|t\d{1,5})?"
_RRR = re.compile(r"rrr[\s_=:~≈-]*(?P<after>\d{1,2},\d{3}|\d+(?:\.\d+)?)|(?<![a-z\d.])(?P<before>\d+)\s*rrr")
_PURE_METALS = {
    "copper": re.compile("(?:copper|cu|ofhc|ofe|etp|c10100|c10200|c11000|annealed|pure|wire){0,4}"),
    "aluminium": re.compile("(?:[3-6]n|pure|annealed){0,2}(?:aluminium|al)(?:[3-6]n)?"),
}


@cache
def _grade_patterns() -> list[tuple[re.Pattern[str], dict[str, Row]]]:
    """Return, for each family of alloys, a pattern for its designations and its rows of grades.csv by designation."""
    patterns = []
    for family, rows in grouped(read_rows("grades"), "family").items():
        by_key = {
            name_key(spelling): row for row in rows for spelling in (row["grade"], *row["designations"].split("|"))
        }
        # A German keyboard writes 1,4301, whose comma `name_key` drops.
        by_key |= {key.replace(".", ""): row for key, row in by_key.items() if re.fullmatch(r"\d\.\d{4}", key)}
        words = f"(?:{'|'.join(filter(None, [_WORDS.get(family), _STANDARDS]))}){{0,5}}"
        core = "|".join(map(re.escape, sorted(by_key, key=len, reverse=True)))
        temper = _TEMPER if family == "aluminium" else "(?P<temper>)"
        patterns.append((re.compile(f"{words}?(?P<core>{core}){temper}{words}"), by_key))
    return patterns


def read_grade(typed: str) -> tuple[Row, str] | None:
    """Return the row of grades.csv that the text names, and the temper if the text gives one."""
    key = name_key(typed)
    for pattern, by_key in _grade_patterns():
        if found := pattern.fullmatch(key):
            temper = (found["temper"] or "").upper()
            return by_key[found["core"]], "O" if temper in ("0", "ANNEALED") else temper
    return None


def read_rrr(typed: str) -> tuple[str, float] | None:
    """Return the pure metal that the text names, and its residual resistance ratio (RRR)."""
    text = unicodedata.normalize("NFKC", typed).casefold()
    if found := _RRR.search(text):
        rest = name_key(text[: found.start()] + text[found.end() :])
        for metal, words in _PURE_METALS.items():
            if words.fullmatch(rest):
                return metal, float((found["after"] or found["before"]).replace(",", ""))
    return None


class SolidRegistry(Registry[Entry]):
    """Solids by name or by designation. A grade with no data uses those of a similar grade, with a caution.

    `pure_metal` makes a pure metal's entry from its RRR. Only the registry of conductivities is given that function.
    """

    longest_name = 80

    def __init__(
        self, noun: str, load: Callable[[], Iterable[Entry]], pure_metal: Callable[[str, float], Entry] | None = None
    ) -> None:
        super().__init__(noun, load)
        self._pure_metal = pure_metal
        self._is_conductivity = pure_metal is not None
        self._cache: dict[str, Entry | None] = {}

    @cached_property
    def _by_name(self) -> dict[str, Entry]:
        return Registry(self.noun, lambda: self.entries).by_key

    @cached_property
    def by_key(self) -> dict[str, Entry]:
        """The names and each grade's first few designations, for the LAMBDAs, which cannot parse a designation."""
        found = dict(self._by_name)
        for row in read_rows("grades"):
            if entry := self._data_for(row):
                spellings = [row["grade"], *row["designations"].split("|")[:_LAMBDA_SPELLINGS]]
                if row["family"] == "stainless":
                    spellings += [f"{prefix}{spellings[1]}" for prefix in ("SS", "SUS", "AISI")]
                if row["family"] == "aluminium":
                    spellings += [f"AA{spellings[1]}{temper}" for temper in ("", row["temper"])]
                found = {name_key(spelling): entry for spelling in spellings} | found
        return self._by_name | found

    def _find(self, typed: str) -> Entry | None:
        if entry := self._by_name.get(name_key(typed)):
            return entry
        if typed not in self._cache:
            if len(self._cache) > 1000:
                self._cache.clear()
            self._cache[typed] = None  # ends the search if a translation leads back to this text
            self._cache[typed] = self._find_by_designation(typed) or self._find_by_description(typed)
        return self._cache[typed]

    def __getitem__(self, typed: Any) -> Entry:
        if entry := self.get(typed):
            return entry
        if isinstance(typed, str) and len(typed) <= self.longest_name:
            if read_rrr(typed):
                raise RangeError(f"{shown(typed)} has an RRR outside {LEAST_RRR} to {MOST_RRR}.")
            grade = read_grade(typed) or read_grade(" ".join(w for w in english_words(typed) if w not in _FORMS))
            if grade and (why := grade[0]["too_vague_for_conductivity"]):
                raise InputError(f"{shown(typed)} is not enough: {why}")
        return super().__getitem__(typed)

    def _suggestions(self, typed: str) -> list[str]:
        if group := _GROUPS.get(" ".join(english_words(typed))):
            return [entry.name for entry in self.entries if re.match(group, entry.name)]
        if name_key(typed) in _LOOK_ALIKES:
            return []
        designations = {
            text: text
            for row in read_rows("grades")
            for text in row["designations"].split("|")
            if " " in text and self._data_for(row) and name_key(text) not in self._by_name
        }
        return near_names(typed, designations | self._names_by_spelling(), [has_only_wrong_letters])

    def _find_by_description(self, typed: str) -> Entry | None:
        """Try the name in English, then without its product form. Order matters: nickel copper is not cupronickel."""
        if read_grade(typed):
            return None  # a grade that is too vague, or that has no data for this property
        english = english_words(typed)
        for text in (" ".join(english), " ".join(word for word in english if word not in _FORMS)):
            if entry := self._in_english.get(name_key(text)) or self.get(text):
                return entry
        if len(english) <= _MOST_WORDS_IN_TWO_NAMES:
            for cut in range(1, len(english)):
                if entry := self._find_by_two_names(" ".join(english[:cut]), " ".join(english[cut:])):
                    return entry
        return None

    def _find_by_two_names(self, one_name: str, other_name: str) -> Entry | None:
        """Return the entry for two names side by side, such as "316L (1.4404)", if both lead to the same data."""
        first, second = self.get(one_name), self.get(other_name)
        if not (first and second and first.description == second.description):
            return None
        return first if first.caution or not second.caution else second

    @cached_property
    def _in_english(self) -> dict[str, Entry]:
        return {"".join(english_words(s)): entry for entry in self.entries for s in self._spellings(entry)}

    def _find_by_designation(self, typed: str) -> Entry | None:
        if pure := read_rrr(typed):
            metal, rrr = pure
            if not LEAST_RRR <= rrr <= MOST_RRR:
                return None
            if self._pure_metal is None:
                return self.get(metal)
            fitted = self._by_name.get(f"currr{rrr:g}") if metal == "copper" else None
            return fitted or self._pure_metal(metal, rrr)
        if grade := read_grade(typed):
            return self._entry_for_grade(*grade)
        if formed := _PRODUCT_FORM.fullmatch(typed):
            return self.get(formed[1])
        if both := _TWO_NAMES.fullmatch(typed):
            return self._find_by_two_names(both[1], both[2] or both[3])
        return None

    def _entry_for_grade(self, row: Row, temper: str) -> Entry | None:
        """Return the entry for a row of grades.csv, with a caution if its data are those of another grade or temper."""
        if not (entry := self._data_for(row)):
            return None
        own_data = self._by_name.get(name_key(row["grade"])) is entry
        # Temper moves the conductivity, but not the specific heat or the expansion.
        other_temper = self._is_conductivity and temper != "" and not temper.startswith(row["temper"] or "?")
        if own_data and not other_temper:
            return entry
        title = f"{row['title']} in temper {temper}" if other_temper else row["title"]
        remark = row["conductivity_remark"] if self._is_conductivity or entry.name == "g10_warp" else ""
        reason = f"For {title}, we use the data of {entry.name} ({entry.description})."
        # An engineer acts on an unstated RRR or temper, but takes 316 for 316L without a thought.
        assumes_rrr = self._is_conductivity and entry.name.startswith("cu_rrr")
        level = Level.ADVICE if other_temper or assumes_rrr else Level.NOTE
        changes: dict[str, Any] = {
            # The name must read back as this grade, so that a workbook written from a design keeps the remark.
            "name": f"{row['grade']}-{temper}" if other_temper else row["grade"],
            "aliases": (entry.name,),
            "caution": Caution("near-grade", reason, remark or "Check that this is near enough.", level=level),
        }
        if assumes_rrr and row["family"] == "copper":
            changes["least_spread"] = _UNSTATED_RRR_SPREAD
        return replace(entry, **changes)

    def _data_for(self, row: Row) -> Entry | None:
        """Return the first entry that a row of grades.csv names as its data, or None if this registry has none."""
        if row["too_vague_for_conductivity"] and self._is_conductivity:
            return None
        return next(filter(None, (self._by_name.get(name_key(name)) for name in row["data"].split("|"))), None)
