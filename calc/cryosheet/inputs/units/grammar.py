"""Parsing the text of a unit into every unit that it may mean. The kind of quantity then decides."""

import itertools
import math
import re
from collections.abc import Iterator
from functools import lru_cache

from cryosheet.core.constants import ATMOSPHERE
from cryosheet.errors import InputError, shown
from cryosheet.inputs.units import vocabulary
from cryosheet.inputs.units.digits import normalise
from cryosheet.inputs.units.standard_gas import REFERENCE_STATE, molar_density, rewrite_standard_volumes
from cryosheet.inputs.units.unit import DIMENSIONLESS, Unit
from cryosheet.inputs.units.vocabulary import KELVIN, METRE, ONE, PASCAL, WATT

Factor = tuple[list[Unit], int]
"""The meanings of one word, and its power."""

_LONGEST_UNIT = 60
_MOST_FACTORS = 7
_LONGEST_RUN_TOGETHER = 12  # letters
_ONLY_ALONE = ("a", "e", "n", "r", "t", "y")  # inside a word, these letters are seldom units
_CONDUCTIVITY = (WATT / METRE / KELVIN).dimensions
_LETTERS = r"[^\W\d_]+"
# The number in "2.5 L/19.5 h". It is never zero, and 1,000 is left out because it can be read two ways.
_AMOUNT = r"(?!0+[.,]?0*[^\d.,])\d{1,5}(?:\.\d{1,4}|,\d{1,2})?"
_TOKEN = re.compile(
    rf"""(?P<word>{_LETTERS}|["'])
        (?:\ ?\^\ ?\((?P<bracketed>[-+]?[1-9])\)|(?P<power>\ ?\^\ ?[-+]?[1-9]|-1|[-+]?[2-9])(?!\d))?
      | (?P<sign>[%‰]) | {REFERENCE_STATE} | /\ ?(?P<amount>{_AMOUNT})[ -]?(?=[^\W\d_]) | (?P<mark>[/()]) | [ *.-]""",
    re.VERBOSE,
)
_GAUGE = "gauge|gage|ga|g|überdruck|ü|ue|rel|relative?|e|表压|表|ゲージ圧?"
_ABSOLUTE = "absolute?|abs|a|绝压|绝对压力|绝|絶対圧?"
_PRESSURE_REFERENCE = re.compile(rf"(.+?)[ ,_*.-]{{0,2}}\(?(?:({_GAUGE})|{_ABSOLUTE})\.?\)?", re.IGNORECASE)
_HEIGHTS = '[µucm]?m|µ|in|inch|inches|ft|feet|microns?|(?:milli|centi)?met(?:re|er)s?|"|[毫厘]?米'
_HEIGHT = rf"(?<![a-z])({_HEIGHTS})\.? ?(?:of )?"
_WATER = r"H2[O0]|w\.? ?[cg]\b\.?|wc(?=[ag]$)|(?-i:WS|ws)|Aq|water(?: column| gauge)?|Wassersäule|水柱"
# Wordings that are turned into symbols before the text is parsed. The order matters.
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"\*\*", "^"),
        (r"[\[{]", "("),
        (r"[\]}]", ")"),
        (r"(?<=[a-z]{3})\(s\)| pressure$", ""),
        (r"(?<=\w) x (?=\w)", " "),
        (r"\bp\.s\.i\b\.?", "psi"),
        (r"^atu$", "atü"),
        (r"\b(?:(milli)|micro)[ -]?(?-i:([KWA]))\b", lambda match: ("m" if match[1] else "µ") + match[2]),
        (r"^oc$", "C"),
        (r"(?:°|(?:deg(?:rees?|s)?|grad)[._]?) ?(?=[CFRK])|(?-i:o(?=[CFKR]\b))", " "),
        (r"(?<![a-z])(?:per|pro|je|par|por) | an? (?=day|hour)|(?<=\S) (?:in|over|every) (?=\d)|[每毎]", "/"),
        (r"(?<=[l%]/)j$", "day"),
        (r"\bcirc(?:ular|\.)? ?mils?\b", "cmil"),
        (r" daily$", "/day"),
        (r"/ ?\((\d[^()]*)\)$", r"/\1"),
        (r"^1 ?/", "/"),
        (r"\b(milli|micro|kilo)[ -](?=[a-z]{3})", r"\1"),
        (r"\b(?-i:([mµk]))watts?\b", r"\1W"),
        (r"\b(k?W) ?(?:th|\(th\))$|\b(A)dc$", lambda match: match[1] or match[2]),
        (r"''", '"'),
        (r"\b(US|UK|imp)(?:erial|\.)? ?gal(?:lon)?s?\b|\bU\.S\. ?gal(?:lon)?s?\b", lambda m: f"{m[1] or 'US'}gal"),
        (r"\bgal(?:lon)?s? ?\((US|UK|imp)\.?\)", r"\1gal"),
        (r"\bmetric ton(?:ne)?s?\b", "tonne"),
        (r"\bshort tons?\b", "shortton"),
        (r"\bair[ -]?(?=(?:ex)?changes?\b)", ""),
        (r"^g(?:0|'?s)$", "g"),
        (r"\b(?:vol|wt|gew|mol)\.?[ -]?%|% ?(?:by )?(?:vol(?:ume|\.)?|v/v)(?![a-z])", "%"),
        (rf"(?:\b(?:square |sq\.? ?|quadrat)|平方)({_LETTERS})", r" \1^2"),
        (rf"(?:\b(?:cubic |cu\.? ?|kubik)|(?<=norm)kubik|(?<![标准])立方)({_LETTERS})", r" \1^3"),
        (rf"{_HEIGHT}(?:Hg|mercury|QS|汞柱|水銀柱)", lambda match: f"{match[1].lower()} Hg "),
        (rf"{_HEIGHT}(?:{_WATER})", lambda match: f"{match[1].lower()} Aq "),
    ]
]


@lru_cache(maxsize=1024)
def possible_units(text: str) -> tuple[Unit, ...]:
    """Return every unit that the text may mean."""
    rewritten = _rewrite(text)
    if rewritten.lower().rstrip(".") in vocabulary.COUNT_WORDS:
        return (ONE,)
    return _gauge_or_absolute(rewritten) or _products(rewrite_standard_volumes(rewritten), text)


@lru_cache(maxsize=1024)
def is_bare_water_column(text: str) -> bool:
    """Whether the unit is a height of water that is marked neither gauge nor absolute."""
    return _rewrite(text).endswith(" Aq")


def _rewrite(text: str) -> str:
    """Return the text with each wording such as "per", "square" or "degrees" turned into symbols."""
    rewritten = normalise(text)
    if len(rewritten) > _LONGEST_UNIT:
        raise InputError(f"{shown(text)} is too long for a unit.")
    for pattern, replacement in _REWRITES:
        rewritten = pattern.sub(replacement, rewritten)  # type: ignore[call-overload]
    return " ".join(rewritten.split())


def _gauge_or_absolute(text: str) -> tuple[Unit, ...]:
    """Read a pressure that is marked as gauge or absolute: psig, bar(a), kPa gauge, barü and the like."""
    match = _PRESSURE_REFERENCE.fullmatch(text)
    if not match or vocabulary.is_known(text):
        return ()
    try:
        candidates = _products(match[1], text)
    except InputError:
        return ()
    offset = float(ATMOSPHERE) if match[2] else 0.0
    if offset and match[1].lower() == "mpa":  # no gauge reads in millipascals
        candidates = (1e6 * PASCAL,)
    return tuple(Unit(u.factor, offset, u.dimensions) for u in candidates if u.dimensions == PASCAL.dimensions)


def _products(text: str, typed: str) -> tuple[Unit, ...]:
    """Return every product of units that the rewritten text may mean. Errors quote `typed`."""
    if text.lower() == "mk":  # on its own, this is never metre-kelvins
        return (1e-3 * KELVIN,) if text[0] == "m" else ()
    case_sensitive = vocabulary.is_exact(text) or not (text.isupper() or text.islower())
    words = list(itertools.islice(_factors_by_word(text, case_sensitive, typed), _MOST_FACTORS + 1))
    if sum(len(alternatives[0]) for alternatives in words) > _MOST_FACTORS:
        raise InputError(f"{shown(typed)} has too many parts for a unit.")
    found: dict[Unit, None] = {}
    for choice in itertools.product(*words):
        factors = list(itertools.chain(*choice))
        options, powers = [units for units, _ in factors], [power for _, power in factors]
        if powers == [1]:  # a unit on its own keeps its offset
            found |= dict.fromkeys(options[0])
            continue
        for units in itertools.product(*options):
            product = math.prod((unit**power for unit, power in zip(units, powers, strict=True)), start=ONE)
            # No conductivity is in megawatts, so "mw/mk" has one meaning.
            if not (product.dimensions == _CONDUCTIVITY and 1e6 * WATT in units):
                found[product] = None
    return tuple(unit for unit in found if 1e-100 < unit.factor < 1e100)


def _factors_by_word(text: str, case_sensitive: bool, typed: str) -> Iterator[list[list[Factor]]]:
    """Yield, for each word, the ways to read it as factors. Everything after a slash divides, as in W/m·K."""
    sign, position = 1, 0
    outer_signs: list[int] = []  # the sign before each bracket that is still open
    needs_word = bool(text)
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or (token[0] == ")" and not outer_signs):
            raise InputError(f"the unit {shown(typed)} cannot be read from {shown(text[position:])} on.")
        position = token.end()
        if word := token["word"] or token["sign"]:
            power = int((token["bracketed"] or token["power"] or "1").replace("^", ""))
            splits = _split_word(word, case_sensitive, typed)
            if power != 1 and splits[0][-1][0].dimensions == DIMENSIONLESS:
                raise InputError(f"the unit {shown(typed)} has a number inside it.")
            yield [[*((piece, sign) for piece in leading), (last, sign * power)] for *leading, last in splits]
            needs_word = False
        elif token[0][0] == "<":  # the reference temperature of standard gas
            yield [[([molar_density(max(float(token[0][1:-1]), 1.0))], sign)]]
        elif token[0][0] == "/":
            sign, needs_word = -(outer_signs[-1] if outer_signs else 1), True
            if token["amount"]:  # as in L/24 h
                yield [[([float(token["amount"].replace(",", ".")) * ONE], sign)]]
        elif token[0] == "(":
            outer_signs.append(sign)
        elif token[0] == ")":
            sign = outer_signs.pop()
    if outer_signs or needs_word:
        raise InputError(f"the unit {shown(typed)} is unfinished.")


def _split_word(word: str, case_sensitive: bool, typed: str) -> list[list[list[Unit]]]:
    """Read a word as one unit, or else as the fewest units run together (mK, kgK, mhK).

    A known word is never split: mW must not become metre-watts to suit the kind that is wanted.
    """
    if reason := vocabulary.REFUSED.get(word.lower()):
        raise InputError(f"{shown(word)} {reason}")
    if word == "Km":  # a kilometre with a capital, or the end of W/Km
        return [[vocabulary.meanings("km", True)], [[KELVIN], [METRE]]]
    if whole := vocabulary.meanings(word, case_sensitive):
        return [[whole]]
    pieces = [] if vocabulary.is_known(word) else _run_together(word, case_sensitive)
    # Three pieces are often a coincidence, so a rare unit of that name comes first.
    if len(pieces) != 2 and (whole := vocabulary.look_up_in_pint(word)):
        return [[whole]]
    if pieces:
        return [pieces]
    hint = " Mind its case: m is milli and M is mega." if vocabulary.is_known(word) else ""
    where = "" if word == typed else f" in {shown(typed)}"
    raise InputError(f"{shown(word)}{where} is not a known unit.{hint}")


def _run_together(word: str, case_sensitive: bool) -> list[list[Unit]]:
    """Return the meanings of each of the two or three units that the word is made of, or nothing if there are none."""
    if len(word) > _LONGEST_RUN_TOGETHER:
        return []
    for cut_count in (1, 2):
        for cuts in itertools.combinations(range(len(word) - 1, 0, -1), cut_count):
            parts = [word[start:end] for start, end in itertools.pairwise((0, *reversed(cuts), len(word)))]
            pieces = [vocabulary.meanings(part, case_sensitive) for part in parts if part not in _ONLY_ALONE]
            # Each part must be a unit, with dimensions that no other part has.
            if len({piece[0].dimensions for piece in pieces if piece} - {DIMENSIONLESS}) == len(parts):
                return pieces
    return []
