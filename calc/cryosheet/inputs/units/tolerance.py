"""Inputs typed with a tolerance ("0.03 ± 30%") or a range ("0.02 to 0.04", "0.025 (0.02 to 0.04)")."""

import math
import re
from functools import lru_cache
from typing import Any, NamedTuple

from cryosheet.errors import InputError, shown
from cryosheet.inputs.units.digits import LONGEST_TEXT
from cryosheet.inputs.units.grammar import possible_units
from cryosheet.inputs.units.kinds import Kind
from cryosheet.inputs.units.phrases import read_phrase, split_number
from cryosheet.inputs.units.reader import check_label, is_pint_quantity, read_unit
from cryosheet.inputs.units.substances import without_substance
from cryosheet.inputs.units.unit import DIMENSIONLESS
from cryosheet.inputs.units.wordings import in_symbols

_FULL_WIDTH = str.maketrans("＋－／（）％～〜　", "+-/()%~~ ")
_PLUS_MINUS = re.compile(r"±|\+\s?/?\s?[-−–]")
# A dash between digits makes a range, except in a power of ten that has lost its superscript: 5 × 10–12, or 10–6.
_NOT_AFTER_TIMES_TEN = r"(?<![x×·*]10)(?<![x×·*] 10)"
_TEN_DASH_DIGIT = r"(?<=\b10)(?<!\.10)–\d(?![\d.])"
_DASH = rf"(?<=\d){_NOT_AFTER_TIMES_TEN}(?!{_TEN_DASH_DIGIT})–(?=\d)"
_DOTS = r"\.{2,3}|…"
_TILDE = r"(?<=\S)\s?[~至到]"  # before a value, ~ means "about"
_RANGE = re.compile(rf"\s(?:to|bis|–)\s|{_DOTS}|{_DASH}|{_TILDE}", re.IGNORECASE)
_VALUE_AND_RANGE = re.compile(r"(?P<value>.*\S)\s*\((?P<range>[^()]*\sto\s[^()]*)\)\s*")  # 2 m (1 to 3)
_ASYMMETRIC = re.compile(  # 10 +0.2/-0.1 mm
    r"(?P<value>[^+]*[^+\seE])\s*"  # it cannot end in e, since 1e+3 is one number
    r"\+\s?(?P<over>[\d.,]+)\s?/?\s?"
    r"[-−–]\s?(?P<under_with_unit>[\d.,]+(?:[^\d].*)?)"
)


class Spread(NamedTuple):
    """A value with its range, in SI. Every value from `low` to `high` is taken as equally likely."""

    nominal: float
    low: float
    high: float


def has_spread(value: Any) -> bool:
    """Whether the value is text with a tolerance or a range."""
    return isinstance(value, str) and len(value) <= LONGEST_TEXT and _has_spread(value)


@lru_cache(maxsize=8192)
def _has_spread(text: str) -> bool:
    text = text.translate(_FULL_WIDTH)
    return bool(_PLUS_MINUS.search(text) or _RANGE.search(text) or _ASYMMETRIC.fullmatch(text))


@lru_cache(maxsize=4096)
def read_spread(text: str, kind: Kind) -> Spread:
    """Read a tolerance or range. A unit on one side applies to both, and a range's nominal value is its middle.

    >>> from cryosheet.inputs.units.kinds import LENGTH
    >>> read_spread("2 m ± 25%", LENGTH), read_spread("1 to 3 m", LENGTH)
    (Spread(nominal=2.0, low=1.5, high=2.5), Spread(nominal=2.0, low=1.0, high=3.0))
    """
    if len(text) > LONGEST_TEXT:
        raise InputError(f"{shown(text)} is too long for a tolerance or range.")
    if any(read_phrase(part).second_value for part in _parts(text)):
        raise InputError(f"{shown(text)} has a value in two units. With a tolerance, give it in one.")
    spread = _parse_spread(text.translate(_FULL_WIDTH), kind)
    check_label(text, label_of(text), unit_of(text), kind)
    if not all(map(math.isfinite, spread)):
        raise InputError(f"{shown(text)} cannot be taken as a tolerance. Give it as a range, in an ordinary unit.")
    return spread


def _parse_spread(text: str, kind: Kind) -> Spread:
    if bracketed := _VALUE_AND_RANGE.fullmatch(text):
        return _read_value_and_range(bracketed["value"], bracketed["range"], kind, text)
    if asymmetric := _ASYMMETRIC.fullmatch(text):
        nominal, own_unit = split_number(asymmetric["value"])
        over, _ = split_number(asymmetric["over"])
        under, unit = split_number(asymmetric["under_with_unit"])
        high, low = (_apply_tolerance(nominal, own_unit, width, unit, kind, text) for width in (over, under))
        return Spread(high.nominal, low.low, high.high)
    is_tolerance = bool(_PLUS_MINUS.search(text))
    parts = (_PLUS_MINUS if is_tolerance else _RANGE).split(_unbracketed(text))
    if len(parts) != 2:
        raise InputError(f'{shown(text)} is not one tolerance or range. Write "0.03 ± 30%" or "0.02 to 0.04".')
    (first, first_unit), (second, second_unit) = (split_number(part.strip()) for part in parts)
    if is_tolerance:
        return _apply_tolerance(first, first_unit, second, second_unit, kind, text)
    start = read_unit(first_unit or second_unit, kind).to_si(first)
    end = read_unit(second_unit or first_unit, kind).to_si(second)
    if start > end:
        raise InputError(f"{shown(text)} runs backwards. Put the lower end first.")
    return Spread((start + end) / 2, start, end)


def _apply_tolerance(value: float, value_unit: str, width: float, width_unit: str, kind: Kind, text: str) -> Spread:
    if width < 0:
        raise InputError(f"{shown(text)} has a negative tolerance.")
    value_unit, width_unit = _units_of_tolerance(value_unit, width_unit)
    if value_unit.lower() in ("dbm", "dbw") and width_unit.lower() in ("", "db", value_unit.lower()):
        return Spread(*map(read_unit(value_unit, kind).to_si, (value, value - width, value + width)))
    if width_unit == "%":
        unit = read_unit(value_unit, kind)
        if unit.offset or value_unit == "%":
            raise InputError(
                f"{shown(text)} is ambiguous: a percentage of a value in {value_unit} can be read two ways. "
                "Give the tolerance as a plain amount, or as a range."
            )
        width = abs(unit.to_si(value)) * width / 100
    else:
        unit = read_unit(value_unit or width_unit, kind)
        width *= read_unit(width_unit or value_unit, kind).factor
    nominal = unit.to_si(value)
    return Spread(nominal, nominal - width, nominal + width)


def _units_of_tolerance(value_unit: str, width_unit: str) -> tuple[str, str]:
    """Return the units of a value and of its tolerance. "400 ± 5% mm" means "400 mm ± 5%".

    >>> _units_of_tolerance("", "% mm"), _units_of_tolerance("", "%/day")
    (('mm', '%'), ('', '%/day'))
    """
    after_percent = width_unit[1:].strip() if width_unit.startswith("%") else ""
    if after_percent and value_unit in ("", after_percent) and not _is_unit_in_percent(width_unit):
        return after_percent, "%"
    return value_unit, width_unit


def _is_unit_in_percent(text: str) -> bool:
    """Whether text that starts with % is one unit: a share such as "% vol" or "% w/w", or a rate such as "%/day"."""
    text = without_substance(text)
    try:
        dimensions = {unit.dimensions for unit in possible_units(text)}
    except InputError:
        return False
    is_share = in_symbols(text) == "%" or ("/" in text and DIMENSIONLESS in dimensions)
    return is_share or possible_units("%/day")[0].dimensions in dimensions


def _read_value_and_range(value: str, span: str, kind: Kind, text: str) -> Spread:
    """Read a nominal value with its range in brackets. A range with no unit takes the unit of the value."""
    number, unit = split_number(value.strip())
    ends = [split_number(end.strip()) for end in _RANGE.split(span)]
    range_unit = ends[-1][1]
    nominal = read_unit(unit or range_unit, kind).to_si(number)
    limits = [read_unit(own_unit or range_unit or unit, kind).to_si(end) for end, own_unit in ends]
    if len(limits) != 2 or not limits[0] <= nominal <= limits[1]:
        raise InputError(f"{shown(text)} has a value that is not within its range.")
    return Spread(nominal, *limits)


def unit_of(text: str) -> str:
    """Return the unit of a value that may carry a tolerance or a range."""
    units = [split_number(part)[1] for part in _parts(text)]
    first, last = units[0], units[-1]
    if len(units) == 1 or _RANGE.search(text.translate(_FULL_WIDTH)):
        return first or last
    value_unit, width_unit = _units_of_tolerance(first, last)
    return value_unit if value_unit or width_unit == "%" else width_unit


def is_bare_number(value: Any) -> bool:
    """Whether a value that was accepted as a quantity was given with no unit."""
    return not unit_of(value) if isinstance(value, str) else not is_pint_quantity(value)


def label_of(text: str) -> str:
    """Return the dimension that a value, with or without a tolerance, is marked as."""
    return next((label for part in _parts(text) if (label := read_phrase(part).label)), "")


def percent_of(text: str) -> float | None:
    """Return the tolerance in percent, or None if it was not typed as a percentage."""
    text = text.translate(_FULL_WIDTH)
    parts = _PLUS_MINUS.split(text)
    return split_number(parts[-1].strip())[0] if len(parts) == 2 and text.rstrip().endswith("%") else None


def _parts(text: str) -> list[str]:
    """Split text into the values that it holds: the nominal value, and its tolerance or the ends of its range."""
    if not has_spread(text):
        return [text]
    text = text.translate(_FULL_WIDTH)
    if bracketed := _VALUE_AND_RANGE.fullmatch(text):
        text = f"{bracketed['value']} to {bracketed['range']}"
    elif asymmetric := _ASYMMETRIC.fullmatch(text):
        return [asymmetric["value"], asymmetric["under_with_unit"]]
    return [part.strip() for piece in _PLUS_MINUS.split(_unbracketed(text)) for part in _RANGE.split(piece)]


def _unbracketed(text: str) -> str:
    """Turn "(300 ± 5) K" into "300 ± 5 K"."""
    return re.sub(r"^\s*\(([^()]{2,})\)", r"\1 ", text)
