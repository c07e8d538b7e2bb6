"""Parsing the text of a unit into every unit that it may mean. The kind of quantity then decides."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from cryosheet.core.constants import ATMOSPHERE
from cryosheet.errors import InputError, shown
from cryosheet.inputs.units import vocabulary
from cryosheet.inputs.units.standard_gas import REFERENCE_STATE, molar_density, rewrite_standard_volumes
from cryosheet.inputs.units.unit import DIMENSIONLESS, Unit
from cryosheet.inputs.units.vocabulary import KELVIN, METRE, ONE, PASCAL, WATT
from cryosheet.inputs.units.wordings import in_symbols

Factor = tuple[list[Unit], int]
"""The meanings of one word, and its power."""

_MOST_FACTORS = 7
_LONGEST_RUN_TOGETHER = 12  # letters
_ONLY_ALONE = ("a", "e", "n", "r", "t", "y")  # inside a word, these letters are seldom units
_CONDUCTIVITY = (WATT / METRE / KELVIN).dimensions
_SHARES = (1e-2 * ONE, 1e-3 * ONE, 1e-6 * ONE)  # %, ‰ and ppm

# The tokens of a unit. Three of them are in "W/m2": a word, a slash, and a word with a power.
_LETTER = r"[^\W\d_]"  # in any script
_WORD = rf"""(?P<word>{_LETTER}+|["'])"""  # the quotation marks are inches and feet
_BRACKETED_POWER = r" ?\^ ?\((?P<bracketed_power>[-+]?[1-9])\)"  # m^(-2)
_POWER = r"(?P<power> ?\^ ?[-+]?[1-9]|-1|[-+]?[2-9])(?!\d)"  # m^2, m-1 or m2, but not m1 or m25
_NOT_ZERO = r"(?!0+[.,]?0*[^\d.,])"
_AMOUNT = r"\d{1,5}(?:\.\d{1,4}|,\d{1,2})?"  # 1,000 is left out, because it can be read two ways
_DIVISOR = rf" ?(?P<divisor>{_NOT_ZERO}{_AMOUNT})[ -]?(?={_LETTER})"  # the 24 of "L/24 h"
_TOKEN = re.compile(
    rf"{_WORD}(?:{_BRACKETED_POWER}|{_POWER})?"
    r"|(?P<percent>[%‰])"
    rf"|{REFERENCE_STATE}"
    rf"|(?P<slash>/)(?:{_DIVISOR})?"
    r"|(?P<open>\()|(?P<close>\))"
    r"|[ *.-]"  # each of these only separates two words
)

# A unit of pressure with its reference: psig, bar(a), "kPa, gauge".
_GAUGE = "gauge|gage|ga|g|überdruck|ü|ue|rel|relative?|e|表压|表|ゲージ圧?"
_ABSOLUTE = "absolute?|abs|a|绝压|绝对压力|绝|絶対圧?"
_REFERENCE = rf"\(?(?:(?P<gauge>{_GAUGE})|{_ABSOLUTE})\.?\)?"
_PRESSURE_WITH_REFERENCE = re.compile(r"(?P<unit>.+?)[ ,_*.-]{0,2}" + _REFERENCE, re.IGNORECASE)


@lru_cache(maxsize=1024)
def possible_units(text: str) -> tuple[Unit, ...]:
    """Return every unit that the text may mean."""
    rewritten = in_symbols(text)
    if rewritten.lower().rstrip(".") in vocabulary.COUNT_WORDS:
        return (ONE,)
    return _gauge_or_absolute(rewritten) or _products(rewrite_standard_volumes(rewritten), text)


@lru_cache(maxsize=1024)
def is_bare_water_column(text: str) -> bool:
    """Whether the unit is a height of water that is marked neither gauge nor absolute."""
    return in_symbols(text).endswith(" Aq")


def _gauge_or_absolute(text: str) -> tuple[Unit, ...]:
    """Read a pressure that is marked as gauge or absolute: psig, bar(a), kPa gauge, barü and the like."""
    match = _PRESSURE_WITH_REFERENCE.fullmatch(text)
    if not match or vocabulary.is_known(text):
        return ()
    try:
        candidates = _products(match["unit"], text)
    except InputError:
        return ()
    offset = float(ATMOSPHERE) if match["gauge"] else 0.0
    if offset and match["unit"].lower() == "mpa":  # no gauge reads in millipascals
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
            if _is_share_times_unit(units, powers):
                raise InputError(f'{shown(typed)} is a share times a unit. Write a tolerance like "400 mm ± 5%".')
            product = math.prod((unit**power for unit, power in zip(units, powers, strict=True)), start=ONE)
            # No conductivity is in megawatts, so "mw/mk" has one meaning.
            if not (product.dimensions == _CONDUCTIVITY and 1e6 * WATT in units):
                found[product] = None
    return tuple(unit for unit in found if 1e-100 < unit.factor < 1e100)


def _is_share_times_unit(units: Sequence[Unit], powers: Sequence[int]) -> bool:
    """Whether the factors are like "% mm", which would shrink a value 100 times. "%/day" and "% L/L" are not."""
    above = [unit for unit, power in zip(units, powers, strict=True) if power > 0]
    below = {unit.dimensions for unit, power in zip(units, powers, strict=True) if power < 0}
    others = [unit for unit in above if unit not in _SHARES]
    return len(others) < len(above) and any(unit.dimensions not in below for unit in others)


def _factors_by_word(text: str, case_sensitive: bool, typed: str) -> Iterator[list[list[Factor]]]:
    """Yield, for each word, the ways to read it as factors. Everything after a slash divides, as in W/m·K.

    Most words have one reading, with one factor. In "W/mhK" the second word has three factors, each to the power -1.
    """
    position = 0
    sign = 1  # -1 while the words divide
    outer_signs: list[int] = []  # the sign before each bracket that is still open
    needs_word = bool(text)
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or (token["close"] and not outer_signs):
            raise InputError(f"the unit {shown(typed)} cannot be read from {shown(text[position:])} on.")
        position = token.end()
        if word := token["word"] or token["percent"]:
            power = int((token["bracketed_power"] or token["power"] or "1").replace("^", ""))
            splits = _split_word(word, case_sensitive, typed)
            raised = splits[0][-1]  # a power applies to the last piece alone, as in Km2
            if power != 1 and raised[0].dimensions == DIMENSIONLESS:
                raise InputError(f"the unit {shown(typed)} has a number inside it.")
            yield [[*((piece, sign) for piece in leading), (last, sign * power)] for *leading, last in splits]
            needs_word = False
        elif token["reference_kelvin"]:  # of standard gas
            yield [[([molar_density(max(float(token["reference_kelvin"]), 1.0))], sign)]]
        elif token["slash"]:
            sign, needs_word = -(outer_signs[-1] if outer_signs else 1), True
            if token["divisor"]:
                yield [[([float(token["divisor"].replace(",", ".")) * ONE], sign)]]
        elif token["open"]:
            outer_signs.append(sign)
        elif token["close"]:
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
