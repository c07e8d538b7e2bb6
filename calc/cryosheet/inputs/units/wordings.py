"""Turning the words in a unit into symbols, so that the grammar needs to know only symbols."""

import re
from collections.abc import Callable

from cryosheet.errors import InputError, shown
from cryosheet.inputs.units.digits import normalise

_LONGEST_UNIT = 60
_Replacement = str | Callable[[re.Match[str]], str]

# Every pattern ignores case, except within (?-i:...).
_WORD = r"(?P<word>[^\W\d_]+)"  # letters of any script
_DEGREES = r"(?:°|(?:deg(?:rees?|s)?|grad)[._]?) ?(?=[CFRK])"  # °C, deg F, degrees Kelvin, Grad C
_O_AS_DEGREE_SIGN = r"(?-i:o(?=[CFKR]\b))"  # oC
_PER = r"(?<![a-z])(?:per|pro|je|par|por) |[每毎]"
_A_DAY = " an? (?=day|hour)"  # litres a day
_OVER_A_TIME = r"(?<=\S) (?:in|over|every) (?=\d)"  # L in 24 h
_GALLONS = "gal(?:lon)?s?"
_BASIS_THEN_PERCENT = r"\b(?:vol|wt|gew|mol)\.?[ -]?%"  # vol%, wt. %
_PERCENT_BY_VOLUME = r"% ?(?:by )?(?:vol(?:ume|\.)?|v/v)(?![a-z])"  # % by volume, % v/v
_SQUARE = r"\b(?:square |sq\.? ?|quadrat)|平方"
_CUBIC = r"\b(?:cubic |cu\.? ?|kubik)|(?<=norm)kubik|(?<![标准])立方"  # 标准立方米 is left for standard_gas.py
_LENGTHS = '[µucm]?m|µ|in|inch|inches|ft|feet|microns?|(?:milli|centi)?met(?:re|er)s?|"|[毫厘]?米'
_HEIGHT_OF = rf"(?<![a-z])(?P<length>{_LENGTHS})\.? ?(?:of )?"  # the start of "mmHg" or "inches of water"
_MERCURY = "Hg|mercury|QS|汞柱|水銀柱"
_WATER = r"H2[O0]|w\.? ?[cg]\b\.?|wc(?=[ag]$)|(?-i:WS|ws)|Aq|water(?: column| gauge)?|Wassersäule|水柱"

# Each pattern with its replacement. They are applied in this order, and some rely on those before them.
_REWRITES: list[tuple[str, _Replacement]] = [
    # Punctuation, and words that add nothing
    (r"\*\*", "^"),
    (r"[\[{]", "("),
    (r"[\]}]", ")"),
    (r"(?<=[a-z]{3})\(s\)| pressure$", ""),  # litre(s), bar gauge pressure
    (r"(?<=\w) x (?=\w)", " "),  # m x K
    # Other spellings
    (r"\bp\.s\.i\b\.?", "psi"),
    (r"^atu$", "atü"),
    (r"\bmilli[ -]?(?P<symbol>(?-i:[KWA]))\b", r"m\g<symbol>"),  # milli-K
    (r"\bmicro[ -]?(?P<symbol>(?-i:[KWA]))\b", r"µ\g<symbol>"),  # micro W
    (r"^oc$", "C"),
    (f"{_DEGREES}|{_O_AS_DEGREE_SIGN}", " "),
    # Rates
    (f"{_PER}|{_A_DAY}|{_OVER_A_TIME}", "/"),
    (r"(?<=[l%]/)j$", "day"),  # the French l/j
    (r" daily$", "/day"),
    (r"/ ?\((?P<time>\d[^()]*)\)$", r"/\g<time>"),  # L/(24 h)
    (r"^1 ?/", "/"),  # 1/cm
    # Names of more than one word
    (r"\bcirc(?:ular|\.)? ?mils?\b", "cmil"),
    (r"\b(?P<prefix>milli|micro|kilo)[ -](?=[a-z]{3})", r"\g<prefix>"),  # milli-bar
    (r"\b(?P<prefix>(?-i:[mµk]))watts?\b", r"\g<prefix>W"),  # mwatts
    (r"\b(?P<watts>k?W) ?(?:th|\(th\))$|\b(?P<amps>A)dc$", r"\g<watts>\g<amps>"),  # kWth, Adc
    (r"''", '"'),
    (rf"\b(?P<country>US|UK|imp)(?:erial|\.)? ?{_GALLONS}\b", r"\g<country>gal"),  # imperial gallons
    (rf"\bU\.S\. ?{_GALLONS}\b", "USgal"),
    (rf"\b{_GALLONS} ?\((?P<country>US|UK|imp)\.?\)", r"\g<country>gal"),  # gal (US)
    (r"\bmetric ton(?:ne)?s?\b", "tonne"),
    (r"\bshort tons?\b", "shortton"),
    (r"\bair[ -]?(?=(?:ex)?changes?\b)", ""),  # air changes
    (r"^g(?:0|'?s)$", "g"),  # accelerations in g0 or g's
    (f"{_BASIS_THEN_PERCENT}|{_PERCENT_BY_VOLUME}", "%"),
    # Powers, and columns of liquid
    (f"(?:{_SQUARE}){_WORD}", r" \g<word>^2"),
    (f"(?:{_CUBIC}){_WORD}", r" \g<word>^3"),
    (f"{_HEIGHT_OF}(?:{_MERCURY})", lambda match: f"{match['length'].lower()} Hg "),
    (f"{_HEIGHT_OF}(?:{_WATER})", lambda match: f"{match['length'].lower()} Aq "),
]
_COMPILED = [(re.compile(pattern, re.IGNORECASE), replacement) for pattern, replacement in _REWRITES]


def in_symbols(text: str) -> str:
    """Return a unit's text with each wording such as "per", "square" or "degrees" turned into symbols.

    >>> [in_symbols(text) for text in ("W per sq. ft", "degrees F", "L in 24 h", "inches of water")]
    ['W / ft^2', 'F', 'L/24 h', 'inches Aq']
    """
    rewritten = normalise(text)
    if len(rewritten) > _LONGEST_UNIT:
        raise InputError(f"{shown(text)} is too long for a unit.")
    for pattern, replacement in _COMPILED:
        rewritten = pattern.sub(replacement, rewritten)
    return " ".join(rewritten.split())
