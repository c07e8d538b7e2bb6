"""The number and the unit in a quantity as a drawing or a data sheet words it: Ø40 mm, 5'-6", AWG 36, ca. 2 bar."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from cryosheet.errors import InputError, shown
from cryosheet.inputs.units.digits import LONGEST_TEXT, normalise, split_leading_number, split_plain_number
from cryosheet.inputs.units.dimension_labels import split_label
from cryosheet.inputs.units.grammar import possible_units
from cryosheet.inputs.units.vocabulary import METRE, NAMES_A_PIPE

AWG = "AWG"


class Phrase(NamedTuple):
    """A typed quantity, split into its parts.

    `label` is the dimension that the text is marked as, such as "outer diameter". `second_value` is the same
    quantity in another unit, as in "40 mm (1.57 in)".
    """

    number: float
    unit: str
    label: str = ""
    second_value: str = ""


def _any_case(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


# All of these patterns are for normalised text, in which × has become * and each gap is one space.

# Text that is refused, each with a message of its own.
_LIMIT = _any_case(r"[<>≤≥≦≧⩽⩾]|(?:max|min)(?:imum|\.)? ?\d|up to")  # < 5 W, max. 5 W
_DIAMETER_AND_WALL = _any_case(r"\b(?:OD|ID|dia)\.? ?[x*] ?[\d.]")  # 20 OD x 1
_NOMINAL_PIPE = _any_case(r"(?:DN|NPS|NB) ?\d")  # DN 50
_UNITLESS_DIMENSION = _any_case(r"[\d.,/ ]+\(?(?:ref|bsc|basic|thru)\.?\)?")  # 1.50 REF
_MORE_ARITHMETIC = re.compile(r"[\d.,^+-]|[*xX] ?[\d.*(]")  # what follows the first number in 2+3 or 2*(3+4)
_RECIPROCAL_UNIT = re.compile(r"1 ?/ ?[^\d ]")  # 1/cm is a unit, although it starts with a digit

# Words around a value that leave its size as it is: "ca. 2 bar", "2 W (typ.)", "1 %/day boil-off".
_APPROXIMATELY = (
    r"approx(?:imately|\.)?|about|ca\.?|circa|etwa|typ(?:ical|\.)?|nom(?:inal|\.)?|ref(?:erence|\.)?|bsc|basic"
    r"|est(?:imated|\.)?|assumed|measured|calc(?:ulated|\.)?|avg\.?|average|mean|tbc"
)
_DESCRIPTIONS = "NER|BOR|boil-?off|static|by (?:weight|mass)|DC|rms|thermal|heat|ambient|RT|THRU"
_BRACKET_OR_NEW_WORD = r"(?:\(|(?<![a-z(]))"
_QUALIFIER_BEFORE = _any_case(rf"(?:{_APPROXIMATELY}|[~≈≒约約]|大约) ?")
_QUALIFIER_AFTER = _any_case(rf"(?:,? ?{_BRACKET_OR_NEW_WORD}(?:{_APPROXIMATELY}|{_DESCRIPTIONS})\)?|左右|程度)$")
_REFERENCE_DIMENSION = re.compile(r'\((?P<size>[^()]*\d ?(?:mm|cm|m|in|"))\)')  # (40 mm), as on a drawing

# The two or three sides of a rectangle or a box: "30 x 20 cm", "3 ft by 4 ft by 2 ft".
_LETTER = r"[^\W\d_]"  # in any script
_SIDE_UNIT = rf"""{_LETTER}{{1,6}}?\.?|["']"""
_SIDE = rf"[\d.][\d.,/ ]*(?:{_SIDE_UNIT})?"
_BY = " ?(?:[xX*]|by) ?"
_SIDES = re.compile(rf"{_SIDE}{_BY}{_SIDE}(?:{_BY}{_SIDE})?")
_THICKEST_TUBE_WALL = 0.01  # m

# One quantity in two units: "40 mm (1.57 in)", "40 mm [1.57 in]", "20 °C / 68 °F".
_FIRST_VALUE = r"(?P<first>.*?[^\d\s/])"  # it ends in a unit, not in a digit
_IN_BRACKETS = r" ?[(\[](?P<bracketed>[-+]?[\d.][^\[\]]*[^\d\s])[)\]]"  # from a number to a unit
_SECOND_TEMPERATURE = r"(?<=[CFK]) ?/ ?(?P<temperature>[-+]?[\d.,]+ ?°?[CFK])"
_TWO_VALUES = re.compile(rf"{_FIRST_VALUE}(?:{_IN_BRACKETS}|{_SECOND_TEMPERATURE})")
_DEGREES = _any_case(r"[-+]?[\d.,]* ?(?:°|deg ?|o)?[CFK]\b")  # "20 °C", or the unit alone

# Wire gauges. The sizes above 0 are written 00, 000 and 0000, or 2/0, 3/0 and 4/0.
_GAUGE_SIZE = r"(?P<size>\d{1,4}|\d/0)"
_AWG_THEN_SIZE = _any_case(rf"(?:AWG[ #-]*|# ?|No\. ?){_GAUGE_SIZE}(?: ?AWG)?(?: wires?)?")  # AWG 36, #36 wire
_SIZE_THEN_AWG = _any_case(rf"{_GAUGE_SIZE}[ -]?(?:AWG|#)(?: wires?)?")  # 36 AWG
_SIZE_ABOVE_ZERO = _any_case(r"(?P<size>00+|[2-9]/0)(?: ?(?:gauge|gage|ga\.?))?")  # 00, 2/0 gauge

# A word that belongs to the unit but stands before the number: "qty 4", "x4", or "表压 2 bar" for gauge pressure.
_COUNT_WORD = r"(?P<count>[x*]|qty\.?:?)"
_GAUGE_OR_ABSOLUTE_WORD = "(?P<reference>表压|绝压|ゲージ圧|絶対圧):?"
_UNIT_BEFORE = _any_case(rf"(?:{_COUNT_WORD}|{_GAUGE_OR_ABSOLUTE_WORD}) ?(?=[-\d])")
_HYPHEN_BEFORE_UNIT = re.compile(r"^- ?(?=[^\W\d])")  # 1/4-in

# Quantities such as 5 ft 6 in. Each pattern matches what follows the first number, such as "ft 6 in" or "'-6".
_SMALLER_AMOUNT = r"(?P<amount>\d[\d ./-]*?)"
_MIXED_UNITS = [
    (_any_case(rf"(?:{larger})\.?,? ?-? ?{_SMALLER_AMOUNT} ?(?:{smaller})\.?"), ratio, unit)
    for larger, smaller, ratio, unit in [
        ("'|ft|feet|foot", "\"|''|in|inch|inches|", 12, "in"),  # the inches may go without their unit
        ("lbs?", "oz", 16, "oz"),
        ("h|hrs?|hours?", "mins?|minutes?", 60, "min"),
        ("d|days?", "h|hrs?|hours?", 24, "h"),
    ]
]
_UNIT_WITH_POWER = _any_case(r"[a-z]+\.?-?\d")  # ft2 is an area, not feet and 2 inches


def split_number(text: str) -> tuple[float, str]:
    """Return the number and the text of its unit.

    >>> split_number("1 1/2 in"), split_number("1,5 m"), split_number("1×10⁻⁵ torr"), split_number("5 ft 6 in")
    ((1.5, 'in'), (1.5, 'm'), (1e-05, 'torr'), (66.0, 'in'))
    """
    return read_phrase(text)[:2]


def has_sides(text: str) -> bool:
    """Whether the text looks like the sides of a rectangle or a box, as "30 x 20 cm" does."""
    return bool(_SIDES.fullmatch(normalise(text)))


def starts_with_number(text: str) -> bool:
    try:
        read_phrase(text)
    except InputError:
        return False
    return True


@lru_cache(maxsize=8192)
def read_phrase(text: str) -> Phrase:
    """Split a typed quantity into its number, unit and label, or raise an InputError.

    >>> read_phrase("ca. Ø40 mm (1.57 in)")
    Phrase(number=40.0, unit='mm', label='diameter', second_value='1.57 in')
    """
    if len(text) > LONGEST_TEXT:
        raise InputError(f"{shown(text)} is too long for a number with a unit.")
    plain = split_plain_number(text)  # 15 times as fast as the full parser, which matters in a long column
    phrase = Phrase(*plain) if plain and _is_only_a_unit(plain[1]) else _parse(normalise(text), text)
    if not math.isfinite(phrase.number):
        raise InputError(f"{shown(text)} is too large a number.")
    return phrase


@lru_cache(maxsize=1024)
def _is_only_a_unit(rest: str) -> bool:
    """Whether the full parser would take all of this text after a number as the number's unit."""
    try:
        return rest == rest.strip() and _parse(normalise(f"1 {rest}"), rest) == Phrase(1, normalise(rest))
    except InputError:
        return False


def _parse(text: str, typed: str) -> Phrase:
    """Parse normalised text in any wording. Errors quote `typed`."""
    if bracketed := _REFERENCE_DIMENSION.fullmatch(text):
        text = bracketed["size"].strip()
    if product := _product_of_sides(text, typed):
        return product
    if _LIMIT.match(text):
        raise InputError(f"{shown(typed)} is a limit. Give the value to work with, or a range such as 1 to 2.")
    if _DIAMETER_AND_WALL.search(text):
        raise InputError(f"{shown(typed)} is not one number with a unit. Give the diameter and the wall separately.")
    if _NOMINAL_PIPE.match(text):
        raise InputError(f"{shown(typed)} {NAMES_A_PIPE}")
    if in_two_units := _value_in_two_units(text, typed):
        return in_two_units
    if wire := _AWG_THEN_SIZE.fullmatch(text) or _SIZE_THEN_AWG.fullmatch(text):
        return Phrase(_wire_gauge(wire["size"]), AWG, "diameter")
    if qualifier := _QUALIFIER_BEFORE.match(text):
        text = text[qualifier.end() :]
    if _UNITLESS_DIMENSION.fullmatch(text):
        raise InputError(f"{shown(typed)} is marked as a dimension on a drawing. Give its unit too, such as mm or in.")
    text = _QUALIFIER_AFTER.sub("", text).strip()
    text, label = split_label(text, typed)
    number, unit = _split_unit(text, typed)
    return Phrase(number, unit, label)


def _product_of_sides(text: str, typed: str) -> Phrase | None:
    """Return the area of "30 cm × 20 cm" or the volume of "3 x 4 x 2.5 m". Return None for any other text."""
    if not _SIDES.fullmatch(text):
        return None
    sides = [split_leading_number(side, typed) for side in re.split(_BY, text)]
    _, last_unit = sides[-1]
    lengths = []
    for number, unit in sides:
        metres = [u.factor for u in possible_units(unit or last_unit) if u.dimensions == METRE.dimensions]
        if not (metres and last_unit):
            return None
        lengths.append(number * metres[0])
    if len(sides) == 2 and lengths[1] <= min(_THICKEST_TUBE_WALL, lengths[0] / 3):
        raise InputError(
            f"{shown(typed)} is not one number with a unit, and may be a strip or a tube's diameter and wall. "
            "Give the one size or the area that is asked for."
        )
    return Phrase(math.prod(lengths), "m²" if len(sides) == 2 else "m³")


def _value_in_two_units(text: str, typed: str) -> Phrase | None:
    """Read text such as "40 mm (1.57 in)". Return None for any other text."""
    both = _TWO_VALUES.fullmatch(text)
    if not both or _TWO_VALUES.fullmatch(both["first"]):  # a third value is not allowed
        return None
    first, second = _parse(both["first"], typed), both["bracketed"] or both["temperature"]
    is_reference_state = _DEGREES.match(second) and not _DEGREES.fullmatch(first.unit)  # "5 L/min (20 C)"
    if is_reference_state or not first.unit:
        return None
    return first._replace(second_value=second)


def _split_unit(text: str, typed: str) -> tuple[float, str]:
    """Return the number and the unit of text that has no label or qualifier left."""
    if before := _UNIT_BEFORE.match(text):
        number, unit = split_leading_number(text[before.end() :], typed)
        if before["count"] and unit.lower() in ("", "pcs", "nos"):
            unit = "pcs"
        elif before["reference"] and unit:
            unit = f"{unit} {before['reference']}"
        else:
            raise InputError(f"{shown(typed)} is not one number with a unit.")
    else:
        number, unit = split_leading_number(text, typed)
    unit = _HYPHEN_BEFORE_UNIT.sub("", unit)
    if in_smaller_unit := _sum_of_mixed_units(number, unit, typed):
        return in_smaller_unit
    if _MORE_ARITHMETIC.match(unit) and not _RECIPROCAL_UNIT.match(unit):
        raise InputError(f"{shown(typed)} is not one number with a unit. Sums and formulas are not evaluated.")
    return number, unit


def _sum_of_mixed_units(number: float, rest: str, typed: str) -> tuple[float, str] | None:
    """Turn the number 5 and the rest "ft 6 in" into 66 in. Return None if the rest holds no second amount."""
    for pattern, ratio, smaller_unit in _MIXED_UNITS:
        if (mixed := pattern.fullmatch(rest)) and not _UNIT_WITH_POWER.fullmatch(rest):
            amount, left_over = split_leading_number(mixed["amount"], typed)
            if left_over or amount >= ratio or not number.is_integer():
                raise InputError(f"{shown(typed)} has two parts that do not fit together. Give it in one unit.")
            return math.copysign(abs(number) * ratio + amount, number), smaller_unit
    return None


def read_wire_gauge(text: str) -> Phrase:
    """Read text that is known to be a wire gauge, in which 00 and 2/0 are sizes and not plain numbers."""
    wire = _SIZE_ABOVE_ZERO.fullmatch(normalise(text[:LONGEST_TEXT]))
    return Phrase(_wire_gauge(wire["size"]), AWG, "diameter") if wire else read_phrase(text)


def _wire_gauge(size: str) -> float:
    """Return a wire gauge as a number. The sizes 00 and 000, also written 2/0 and 3/0, are -1 and -2."""
    if "/" in size:
        return 1.0 - int(size[0])
    return float(size) if size.strip("0") else 1.0 - len(size)
