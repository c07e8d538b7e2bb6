"""Digits in the ways that people write them: groups, decimal commas, fractions, powers of ten and other scripts."""

import re
import unicodedata

from cryosheet.errors import InputError, shown

LONGEST_TEXT = 200

_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("−‐‑‒–—﹣", "-")
    | dict.fromkeys("º˚ᵒ∘", "°")
    | dict.fromkeys("·⋅∙•×✕∗・･", "*")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("″“”〃", '"')
    | dict.fromkeys("′‘’´`", "'")
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff", "")
    | {"К": "K", "С": "C", "М": "M", "м": "m"}  # Cyrillic
    | {"Κ": "K", "。": ".", "〜": "~", "【": "(", "】": ")"}
)
# The unit cannot start with E or X, which may begin a power of ten.
_PLAIN = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?: ?([A-DF-WYZa-df-wyz°µ][ -~°µ²³·]*))?", re.ASCII)
# A sign; then a fraction, a bare power of ten, or digits with an optional exponent; then a word such as "million".
_NUMBER = re.compile(
    r"""(?P<sign>[-+]|\(-\)|(?i:minus)|零下|マイナス)?\ ?(?:
        (?:(?P<whole>\d+)(?:\ ?-\ ?|\ |\.(?=\d+/\d+\ ?(?:"|in))))?(?P<top>\d+)\ ?/\ ?(?P<bottom>\d+)(?![\d.,])
      | (?:(?P<dotted>[1-9])\.(?=10\ ?\^))?10\ ?(?:\^|\*\*)\ ?\(?(?P<power>[-+]?\d+)\)?
      | (?P<digits>\d{1,3}(?:[ ']\d{3})+(?![\d/])(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)
        (?:\ ?(?:[xX*]\ ?10\ ?exp|(?:[xX*]\ ?(?:10\ ?)?)?[eE])\ ?(?P<exponent>[-+]?\ ?\d+)
         | \ ?[xX*]\ ?10\ ?(?:\^|\*\*|(?=\(?-))\ ?\(?(?P<times>[-+]?\ ?\d+)\)?)?
    )(?:\ ?(?P<multiplier>万|(?i:lakhs?|million)\b))?""",
    re.VERBOSE | re.ASCII,
)
# Copied from a data sheet, 10⁻⁶ mbar becomes "10-6 mbar". Before any other unit, such text is more likely a range.
_LOST_SUPERSCRIPT = re.compile(
    r"(?:(?P<factor>[1-9])[. ](?=10-))?(?:10 ?|e)-(?P<power>[1-9]\d?) ?"
    r"(?P<unit>(?:mbar|millibar|m?torr|h?Pa|mm ?Hg|atm.+/|(?:std\.? ?|s)?cc.*/|sccs).*)",
    re.IGNORECASE,
)
_MULTIPLIERS = {"万": 1e4, "lakh": 1e5, "lakhs": 1e5, "million": 1e6}
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+"),
    ",": re.compile(r"[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}"),  # in thousands, or in India's lakhs
}


def normalise(text: str) -> str:
    """Return the text with look-alike characters, superscripts, other scripts' digits and spacing in one plain form."""
    if not text.isascii():
        text = re.sub("⁰(?= ?[CF]\\b)", "°", text)
        text = _SUPERSCRIPTS.sub(lambda match: "^" + match[0], text.translate(_LOOK_ALIKES))
        text = _VULGAR_FRACTION.sub(lambda match: " " + match[0], text)
        text = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).replace("μ", "µ")
        text = re.sub(r"(?![0-9])\d", lambda match: str(int(match[0])), text)
    return " ".join(text.split())


def split_plain_number(text: str) -> tuple[float, str] | None:
    """Split text such as "1.5e-3 mbar", whose number Python can read, into that number and the rest; or return None."""
    plain = _PLAIN.fullmatch(text)
    return (float(plain[1]), plain[2] or "") if plain else None


def split_leading_number(text: str, typed: str) -> tuple[float, str]:
    """Return the number that normalised text starts with, and the rest of the text. Errors quote `typed`."""
    if lost := _LOST_SUPERSCRIPT.match(text):
        text = _restore_exponent(lost, typed)
    match = _NUMBER.match(text)
    if not match:
        raise InputError(f'{shown(typed)} does not start with a number. Write it like 77 or "77 K".')
    rest = text[match.end() :].strip()
    if match["top"]:
        size = _fraction(match["whole"], int(match["top"]), int(match["bottom"]), rest, typed)
    elif match["power"]:
        size = float(f"{match['dotted'] or 1}e{match['power']}")
    else:
        exponent = (match["exponent"] or match["times"] or "0").replace(" ", "")
        size = float(f"{_with_decimal_point(match['digits'], typed)}e{exponent}")
    size *= _MULTIPLIERS[match["multiplier"].lower()] if match["multiplier"] else 1
    return size if match["sign"] in (None, "+") else -size, rest


def _restore_exponent(lost: re.Match[str], typed: str) -> str:
    """Rewrite "10-6 mbar" as "1e-6 mbar"."""
    power, unit = int(lost["power"]), lost["unit"]
    if power > 10 and lost[0].startswith("10") and "/" not in unit:
        raise InputError(f'{shown(typed)} may be a power of ten or a range. Write "1e-{power}" or "10 to {power}".')
    return f"{lost['factor'] or 1}e-{power} {unit}"


def _fraction(whole: str | None, top: int, bottom: int, unit: str, typed: str) -> float:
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
