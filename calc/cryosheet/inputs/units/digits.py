"""Digits in the ways that people write them: groups, decimal commas, fractions, powers of ten and other scripts."""

import re
import unicodedata

from cryosheet.errors import InputError, shown

LONGEST_TEXT = 200

_ZERO_AS_DEGREE_SIGN = re.compile(r"⁰(?= ?[CF]\b)")  # 20 ⁰C
_DIGIT_OF_ANOTHER_SCRIPT = re.compile(r"(?![0-9])\d")
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")  # one character, such as ½
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("−‐‑‒–—﹣", "-")
    | dict.fromkeys("º˚ᵒ∘", "°")
    | dict.fromkeys("·⋅∙•×✕∗・･", "*")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("″“”〃", '"')
    | dict.fromkeys("′‘’´`", "'")
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff", "")  # invisible
    | {"К": "K", "С": "C", "М": "M", "м": "m"}  # Cyrillic
    | {"Κ": "K", "。": ".", "〜": "~", "【": "(", "】": ")"}
)

# A number that Python can read, and a simple unit. The unit cannot start with E or X, which may begin a power of ten.
_PYTHON_FLOAT = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_SIMPLE_UNIT = r"(?![EeXx])[A-Za-z°µ][ -~°µ²³·]*"  # the range from space to ~ is all of printable ASCII
_PLAIN = re.compile(rf"(?P<number>{_PYTHON_FLOAT})(?: ?(?P<unit>{_SIMPLE_UNIT}))?", re.ASCII)

# Any other number has one of three forms. The first is a fraction: 3/4, 1 1/2, 1-1/2, or in inches 1.1/2".
_POINT_BEFORE_INCHES = r'\.(?=\d+/\d+ ?(?:"|in))'
_WHOLE_PART = rf"(?P<whole>\d+)(?: ?- ?| |{_POINT_BEFORE_INCHES})"
_FRACTION = rf"(?:{_WHOLE_PART})?(?P<top>\d+) ?/ ?(?P<bottom>\d+)(?![\d.,])"

# The second is a power of ten: 10^-5, 10**(-5), or 2.10^-5, in which the point means "times".
_FACTOR_AND_POINT = r"(?P<factor>[1-9])\.(?=10 ?\^)"
_POWER_OF_TEN = rf"(?:{_FACTOR_AND_POINT})?10 ?(?:\^|\*\*) ?\(?(?P<power>[-+]?\d+)\)?"

# The third is digits, perhaps with an exponent. `_with_decimal_point` decides what their points and commas mean.
_SPACED_THOUSANDS = r"\d{1,3}(?:[ ']\d{3})+(?![\d/])(?:[.,]\d+)?"  # 12 500 or 12'500.5
_DIGITS = rf"(?P<digits>{_SPACED_THOUSANDS}|\d[\d.,]*|[.,]\d+)"
_TIMES, _EXPONENT = "[xX*] ?", r"[-+]? ?\d+"
_E = rf"(?:{_TIMES}10 ?exp|{_TIMES}10 ?[eE]|{_TIMES}[eE]|[eE])"  # 2 x 10 exp 5, 2 x 10E5, 2 x E5 or 2e5
_TIMES_TEN = rf"{_TIMES}10 ?(?:\^|\*\*|(?=\(?-))"  # 2 x 10^5, 2 x 10**5, or with a minus only 2 x 10-5
_DECIMAL = rf"{_DIGITS}(?: ?{_E} ?(?P<after_e>{_EXPONENT})| ?{_TIMES_TEN} ?\(?(?P<after_ten>{_EXPONENT})\)?)?"

_SIGN = r"(?P<sign>[-+]|\(-\)|(?i:minus)|零下|マイナス)"
_MULTIPLIER = r"(?P<multiplier>万|(?i:lakhs?|million)\b)"
_MULTIPLIERS = {"万": 1e4, "lakh": 1e5, "lakhs": 1e5, "million": 1e6}
_NUMBER = re.compile(rf"{_SIGN}? ?(?:{_FRACTION}|{_POWER_OF_TEN}|{_DECIMAL})(?: ?{_MULTIPLIER})?", re.ASCII)

# Copied from a data sheet, 10⁻⁶ mbar becomes "10-6 mbar". Before any other unit, such text is more likely a range.
_VACUUM_UNIT = r"mbar|millibar|m?torr|h?Pa|mm ?Hg"
_LEAK_RATE_UNIT = r"atm.+/|(?:std\.? ?|s)?cc.*/|sccs"  # atm cc/s, std cc/s or sccs
_LOST_SUPERSCRIPT = re.compile(
    r"(?:(?P<factor>[1-9])[. ](?=10-))?"  # the 2 of "2.10-6" or "2 10-6"
    r"(?:10 ?|e)-(?P<power>[1-9]\d?) ?"  # "10-6" or "e-6"
    rf"(?P<unit>(?:{_VACUUM_UNIT}|{_LEAK_RATE_UNIT}).*)",
    re.IGNORECASE,
)
# Whole numbers whose digits are grouped by each mark: 1.234.567, and 1,234,567 or India's 12,34,567.
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+"),
    ",": re.compile(r"[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}"),
}


def normalise(text: str) -> str:
    """Return the text with look-alike characters, superscripts, other scripts' digits and spacing in one plain form.

    >>> normalise("２×10⁻⁵  m³"), normalise("1½″")
    ('2*10^-5 m^3', '1 1/2"')
    """
    if not text.isascii():
        text = _ZERO_AS_DEGREE_SIGN.sub("°", text)
        text = _SUPERSCRIPTS.sub(lambda match: "^" + match[0], text.translate(_LOOK_ALIKES))
        text = _VULGAR_FRACTION.sub(lambda match: " " + match[0], text)
        text = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).replace("μ", "µ")
        text = _DIGIT_OF_ANOTHER_SCRIPT.sub(lambda match: str(int(match[0])), text)
    return " ".join(text.split())


def split_plain_number(text: str) -> tuple[float, str] | None:
    """Split text such as "1.5e-3 mbar", whose number Python can read, into that number and the rest; or return None."""
    plain = _PLAIN.fullmatch(text)
    return (float(plain["number"]), plain["unit"] or "") if plain else None


def split_leading_number(text: str, typed: str) -> tuple[float, str]:
    """Return the number that normalised text starts with, and the rest of the text. Errors quote `typed`.

    >>> [split_leading_number(text, text) for text in ("1-1/2 in", "2.10^3 Pa", "12 500,5 L", "2 x 10-3 mbar")]
    [(1.5, 'in'), (2000.0, 'Pa'), (12500.5, 'L'), (0.002, 'mbar')]
    """
    if lost := _LOST_SUPERSCRIPT.match(text):
        text = _restore_exponent(lost, typed)
    match = _NUMBER.match(text)
    if not match:
        raise InputError(f'{shown(typed)} does not start with a number. Write it like 77 or "77 K".')
    rest = text[match.end() :].strip()
    if match["top"]:
        size = _fraction(match["whole"], int(match["top"]), int(match["bottom"]), rest, typed)
    elif match["power"]:
        size = float(f"{match['factor'] or 1}e{match['power']}")
    else:
        exponent = (match["after_e"] or match["after_ten"] or "0").replace(" ", "")
        size = float(f"{_with_decimal_point(match['digits'], typed)}e{exponent}")
    if match["multiplier"]:
        size *= _MULTIPLIERS[match["multiplier"].lower()]
    is_negative = match["sign"] not in (None, "+")
    return (-size if is_negative else size), rest


def _restore_exponent(lost: re.Match[str], typed: str) -> str:
    """Rewrite "10-6 mbar" as "1e-6 mbar"."""
    power, unit = int(lost["power"]), lost["unit"]
    if power > 10 and lost[0].startswith("10") and "/" not in unit:
        raise InputError(f'{shown(typed)} may be a power of ten or a range. Write "1e-{power}" or "10 to {power}".')
    return f"{lost['factor'] or 1}e-{power} {unit}"


def _fraction(whole: str | None, top: int, bottom: int, unit: str, typed: str) -> float:
    """Return the value of a fraction. Refuse one that is more likely a slip, or a pair of sizes such as 20/18 mm."""
    in_inches = unit.lstrip("-").lower().startswith(('"', "in"))
    has_lost_its_space = in_inches and top > 10 and 0 < top % 10 < bottom <= 8  # 11/2" for 1 1/2"
    if bottom == 0 or (whole and top >= bottom) or has_lost_its_space:
        raise InputError(f'{shown(typed)} is not a proper fraction. Write it like "1 1/2 in".')
    if top > 3 and not whole and not in_inches and (top > bottom > 9 or unit.lower() == "mm"):
        raise InputError(f"{shown(typed)} looks like two values, not a fraction. Give one of them, or a decimal.")
    return int(whole or 0) + top / bottom


def _with_decimal_point(digits: str, typed: str) -> str:
    """Return digits without their thousands separators, and with a point as the decimal mark."""
    if " " in digits or "'" in digits:
        return digits.replace(" ", "").replace("'", "").replace(",", ".")
    marks = re.findall("[.,]", digits)
    if marks == [","] and _GROUPED[","].fullmatch(digits):
        raise InputError(
            f"{shown(typed)} is ambiguous: the comma may mark thousands or decimals. "
            f"Write {digits.replace(',', '')} or {digits.replace(',', '.')}."
        )
    if len(marks) <= 1:
        return digits.replace(",", ".")
    if _GROUPED[marks[0]].fullmatch(digits):
        return digits.replace(marks[0], "")
    whole, _, decimals = digits.rpartition(marks[-1])
    if marks[0] != marks[-1] and _GROUPED[marks[0]].fullmatch(whole):
        return f"{whole.replace(marks[0], '')}.{decimals}"
    raise InputError(f"{shown(typed)} has commas or points that are neither thousands nor decimals.")
