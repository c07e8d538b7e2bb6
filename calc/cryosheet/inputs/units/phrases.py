"""The number and the unit in a quantity as a drawing or a data sheet words it: Ø40 mm, 5'-6", AWG 36, ca. 2 bar."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from cryosheet.errors import InputError, shown
from cryosheet.inputs.units.digits import LONGEST_TEXT, normalise, split_leading_number, split_plain_number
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


# For each dimension: the words that may stand on either side of the value, and those that stand only before it.
_LABELS = {
    "outer diameter": (r"O[./]?D\.?|(?:outer|outside|ext\.?) (?:dia(?:meter|m?\.?)|Ø)|außen|外径", r"Da"),
    "inner diameter": (r"I[./]?D\.?|(?:inner|inside|int\.?) (?:dia(?:meter|m?\.?)|Ø)|bore|innen|内径", r"Di"),
    "diameter": (r"[Øø⌀∅φϕф]|diameter|diam?\.?|Durchmesser|直径", r"D(?= ?=)"),
    "radius": (r"radius|rad\.?|半径", r"S?R"),
    "thickness": (
        r"(?:wall )?(?:thickness|thick|thk\.?)|(?:nominal )?wall|gap|W[./]?T\.?"
        r"|Wand(?:stärke|dicke)?|dick|壁厚|板厚|厚さ|厚度?",
        r"(?-i:t)|[Ts](?= ?=)",
    ),
    "length": (r"(?:overall )?length|long|lg\.?|overall|OAL|lang|Länge|長さ|长度?", r"L(?= ?[= ])"),
    "height": (r"height|high|tall|depth|deep|hoch|Höhe|高さ|高度?", r"H(?= ?=)"),
    "width": (r"width|wide|breit|Breite|幅|宽度?", r"[WB](?= ?=)"),
}
_LABEL_BEFORE = {
    label: re.compile(rf"(?:{both}|{before}) ?[=:]? ?(?=[\d.,Øø⌀∅φΦ])", re.IGNORECASE)
    for label, (both, before) in _LABELS.items()
}
_LABEL_AFTER = {
    label: re.compile(rf"(?:(?<![a-z])|(?<=mm)|(?![a-z]))\(?(?:{both})\)?$", re.IGNORECASE)
    for label, (both, _) in _LABELS.items()
}
# Stock that is named after a dimension, as in 1/2" tube, with the dimension that it is sold by.
_STOCK = {"outer diameter": "tube|tubing|Rohr", "diameter": "rod|wire", "thickness": "sheet|plate|foil|film"}
_STOCK_METALS = "SS|stainless(?: steel)?|copper|Cu|alumini?um|Al|G-?10"
_STOCK_AFTER = re.compile(
    rf"(.*?[^\d\s,]),? (?:(?:{_STOCK_METALS}) )?(?:{'|'.join(f'({words})' for words in _STOCK.values())}|pipe)s?",
    re.IGNORECASE,
)
_APPROXIMATELY = (
    r"approx(?:imately|\.)?|about|ca\.?|circa|etwa|typ(?:ical|\.)?|nom(?:inal|\.)?|ref(?:erence|\.)?|bsc|basic"
    r"|est(?:imated|\.)?|assumed|measured|calc(?:ulated|\.)?|avg\.?|average|mean|tbc"
)
_REFERENCE_DIMENSION = re.compile(r'\(([^()]*\d ?(?:[cm]?m|in|"))\)')
_UNITLESS_DIMENSION = re.compile(r"[\d.,/ ]+\(?(?:ref|bsc|basic|thru)\.?\)?", re.IGNORECASE)
_THICKEST_TUBE_WALL = 0.01  # m
_SIDE = r"[\d.][\d.,/ ]*(?:[^\W\d_]{1,6}?\.?|[\"'])?"
_SIDES = re.compile(rf"{_SIDE}(?: ?(?:[xX*]|by) ?{_SIDE}){{1,2}}")
_QUALIFIER_BEFORE = re.compile(rf"(?:{_APPROXIMATELY}|[~≈≒约約]|大约) ?", re.IGNORECASE)
# Words after a value that say what it is, and leave its size as it is.
_DESCRIPTIONS = "NER|BOR|boil-?off|static|by (?:weight|mass)|DC|rms|thermal|heat|ambient|RT|THRU"
_QUALIFIER_AFTER = re.compile(
    rf"(?:,? ?(?:\(|(?<![a-z(]))(?:{_APPROXIMATELY}|{_DESCRIPTIONS})\)?|左右|程度)$", re.IGNORECASE
)
_LIMIT = re.compile(r"[<>≤≥≦≧⩽⩾]|(?:max|min)(?:imum|\.)? ?\d|up to", re.IGNORECASE)
_NOMINAL_PIPE = re.compile(r"(?:DN|NPS|NB) ?\d", re.IGNORECASE)
_UNIT_BEFORE = re.compile(r"(?:(?P<count>[x*]|qty\.?:?)|(?P<reference>表压|绝压|ゲージ圧|絶対圧):?) ?(?=[-\d])", re.I)
_WIRE = re.compile(r"(?:(?:AWG[ #-]*|# ?|No\. ?)(\d{1,4}|\d/0)(?: ?AWG)?|(\d{1,4}|\d/0)[ -]?(?:AWG|#))", re.IGNORECASE)
_SECOND_VALUE = re.compile(
    r"(.*?[^\d\s/])(?: ?[(\[]([-+]?[\d.][^\[\]]*[^\d\s])[)\]]|(?<=[CFK]) ?/ ?([-+]?[\d.,]+ ?°?[CFK]))"
)
_DEGREES = re.compile(r"[-+]?[\d.,]* ?(?:°|deg ?|o)?[CFK]\b", re.IGNORECASE)
# Quantities such as 5 ft 6 in. Each row has the larger unit, the smaller unit, their ratio, and the result's unit.
_MIXED_UNITS = [
    (re.compile(rf"(?:{large})\.?,? ?-? ?(\d[\d ./-]*?) ?(?:{small})\.?", re.IGNORECASE), ratio, unit)
    for large, small, ratio, unit in [
        ("'|ft|feet|foot", "\"|''|in|inch|inches|", 12, "in"),
        ("lbs?", "oz", 16, "oz"),
        ("h|hrs?|hours?", "mins?|minutes?", 60, "min"),
        ("d|days?", "h|hrs?|hours?", 24, "h"),
    ]
]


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
    """Split a typed quantity into its number, unit and label, or raise an InputError."""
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
        text = bracketed[1].strip()
    if _SIDES.fullmatch(text) and (product := _product_of_sides(text, typed)):
        return product
    if _LIMIT.match(text):
        raise InputError(f"{shown(typed)} is a limit. Give the value to work with, or a range such as 1 to 2.")
    if re.search(r"\b(?:OD|ID|dia)\.? ?[xX*] ?[\d.]", text, re.IGNORECASE):
        raise InputError(f"{shown(typed)} is not one number with a unit. Give the diameter and the wall separately.")
    if _NOMINAL_PIPE.match(text):
        raise InputError(f"{shown(typed)} {NAMES_A_PIPE}")
    if (both := _SECOND_VALUE.fullmatch(text)) and not _SECOND_VALUE.fullmatch(both[1]):
        first, second = _parse(both[1], typed), both[2] or both[3]
        is_reference_state = _DEGREES.match(second) and not _DEGREES.fullmatch(first.unit)  # "5 L/min (20 C)"
        if first.unit and not is_reference_state:
            return first._replace(second_value=second)
    if wire := _WIRE.fullmatch(re.sub(r"(?i) wires?$", "", text)):
        return Phrase(_wire_gauge(wire[1] or wire[2]), AWG, "diameter")
    if qualifier := _QUALIFIER_BEFORE.match(text):
        text = text[qualifier.end() :]
    if _UNITLESS_DIMENSION.fullmatch(text):
        raise InputError(f"{shown(typed)} is marked as a dimension on a drawing. Give its unit too, such as mm or in.")
    text, label = _split_label(_QUALIFIER_AFTER.sub("", text).strip(), typed)
    return Phrase(*_split_unit(text, typed), label)


def _split_unit(text: str, typed: str) -> tuple[float, str]:
    """Return the number and the unit of text that has no label or qualifier left."""
    before = _UNIT_BEFORE.match(text)
    number, unit = split_leading_number(text[before.end() :] if before else text, typed)
    if before:
        # A count ("qty 4") must have no unit after it, and a word for gauge or absolute pressure must have a unit.
        if bool(unit) == bool(before["count"]) and unit.lower() not in ("pcs", "nos"):
            raise InputError(f"{shown(typed)} is not one number with a unit.")
        unit = "pcs" if before["count"] else f"{unit} {before['reference']}"
    unit = re.sub(r"^- ?(?=[^\W\d])", "", unit)  # 1/4-in
    for pattern, ratio, smaller_unit in _MIXED_UNITS:
        if (mixed := pattern.fullmatch(unit)) and not re.fullmatch(r"[a-z]+\.?-?\d", unit, re.IGNORECASE):  # not ft2
            part, rest = split_leading_number(mixed[1], typed)
            if rest or part >= ratio or not number.is_integer():
                raise InputError(f"{shown(typed)} has two parts that do not fit together. Give it in one unit.")
            return math.copysign(abs(number) * ratio + part, number), smaller_unit
    if re.match(r"[\d.,^+-]|[*xX] ?[\d.*(]", unit) and not re.match(r"1 ?/ ?[^\d ]", unit):
        raise InputError(f"{shown(typed)} is not one number with a unit. Sums and formulas are not evaluated.")
    return number, unit


def _product_of_sides(text: str, typed: str) -> Phrase | None:
    """Return the area of "30 cm × 20 cm" or the volume of "3 x 4 x 2.5 m", or None if a side is not a length."""
    sides = [split_leading_number(side, typed) for side in re.split(" ?(?:[xX*]|by) ?", text)]
    last_unit = sides[-1][1]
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


def _split_label(text: str, typed: str) -> tuple[str, str]:
    """Return the text without marks such as Ø, "thick" or "tube", and the dimension that those marks name."""
    stock = _STOCK_AFTER.fullmatch(text)
    text = stock[1] if stock else text
    labels = []
    for label in _LABELS:
        unmarked = text
        while before := _LABEL_BEFORE[label].match(unmarked):  # "dia. Ø40" has two marks
            unmarked = unmarked[before.end() :]
        if after := _LABEL_AFTER[label].search(unmarked):
            unmarked = unmarked[: after.start()].rstrip(" ,")
        if unmarked != text:
            labels.append(label)
        text = unmarked
    if stock and not labels:
        labels = [label for label, word in zip(_STOCK, stock.groups()[1:], strict=True) if word]
        if not labels:
            raise InputError(f"{shown(typed)} {NAMES_A_PIPE}")
    if any(label not in labels[0] for label in labels):  # "diameter" agrees with "outer diameter"
        raise InputError(f"{shown(typed)} is marked as two different dimensions.")
    return text, labels[0] if labels else ""


def read_wire_gauge(text: str) -> Phrase:
    """Read text that is known to be a wire gauge, in which 00 and 2/0 are sizes and not plain numbers."""
    size = re.fullmatch(r"(00+|[2-9]/0)(?: ?(?:gauge|gage|ga\.?))?", normalise(text[:LONGEST_TEXT]), re.IGNORECASE)
    return Phrase(_wire_gauge(size[1]), AWG, "diameter") if size else read_phrase(text)


def _wire_gauge(size: str) -> float:
    """Return a wire gauge as a number. The sizes 00 and 000, also written 2/0 and 3/0, are -1 and -2."""
    if "/" in size:
        return 1.0 - int(size[0])
    return float(size) if size.strip("0") else 1.0 - len(size)
