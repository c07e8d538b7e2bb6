"""The headings of a table: finding each column and its unit, and giving that unit to the values below."""

import numbers
import re
from collections.abc import Sequence
from typing import Any

from cryosheet.core.names import name_key
from cryosheet.errors import InputError, shown
from cryosheet.inputs.units.phrases import starts_with_number
from cryosheet.inputs.units.tolerance import has_spread, unit_of

REMARK_HEADINGS = ("note", "notes", "remark", "remarks", "comment", "comments", "description")
_LONGEST = 500
_WITH_UNIT = re.compile(r"(.*?\w)\s*(?:[\[［]([^\[\]]*)[\]］]|[(（]((?:[^()（）]|\([^()]*\))*)[)）])", re.DOTALL)
_BRACKETED = re.compile(r"\[(.*)\]|[(（]((?:[^()]|\([^()]*\))*)[)）]|in (.+)")
_PERCENT_TOLERANCE = re.compile(r"(.*?)\s*((?:±|(?<![eE])[+＋]).*[%％])")
_WORDS_AFTER = re.compile(r"(.*\d)\s*(\(?[^\W\d¼-¾⅐-⅞⁰-⁹²³¹]\D*)")
_MULTIPLIERS = ("万", "lakh", "million")
_SYMBOL = re.compile(r"\s*[A-Za-z]\d\s*(?:$|[\[(［（])")


def is_heading(item: Any) -> bool:
    """Whether a cell holds words and not a quantity. "t1" is a heading, but "t1.5 mm" is a thickness."""
    if not (isinstance(item, str) and item.strip()[:1].isalpha()):
        return False
    return bool(_SYMBOL.match(item)) or not starts_with_number(item)


def columns_under(headings: Sequence[Any], names: Sequence[str]) -> list[tuple[int, str]]:
    """Return the position and unit of each named column. With other headings, columns keep their usual order.

    >>> columns_under(["T1 [°C]", "Q1 (mW)"], ["Q1", "T1"])
    [(1, 'mW'), (0, '°C')]
    """
    words, units = zip(*(split_heading(str(heading or "")) for heading in headings), strict=True)
    keys = [name_key(text) for text in words]
    wanted = [name_key(name) for name in names]
    if sorted(keys) == sorted(wanted):
        return [(place, units[place]) for place in map(keys.index, wanted)]
    for heading, key, expected in zip(headings, keys, wanted, strict=True):
        if key in wanted and key != expected:
            raise InputError(f"the heading {shown(heading)} is out of place. Head the columns {', '.join(names)}.")
    return list(enumerate(units))


def in_unit(value: Any, unit: str) -> Any:
    """Join a value to its column's unit, as TOML would hold it. A unit typed with the value takes precedence.

    >>> in_unit(26, "mW/mK"), in_unit("26 ± 5%", "mW/mK"), in_unit("80 F", "K")
    ('26 mW/mK', '26 mW/mK ± 5%', '80 F')
    """
    if not unit or isinstance(value, bool) or not isinstance(value, str | numbers.Real):
        return value
    if not isinstance(value, str):
        return f"{value} {unit}"
    if ":" in value:  # a table, with units of its own
        return value
    if ";" in value:
        return "; ".join(in_unit(item.strip(), unit) for item in value.split(";"))
    if has_spread(value):
        if percent := _PERCENT_TOLERANCE.fullmatch(value):
            return f"{in_unit(percent[1], unit)} {percent[2]}"
        if value.endswith(")"):
            nominal, bracket, span = value.rpartition("(")
            return f"{in_unit(nominal.strip(), unit)} {bracket}{span}"
    try:
        if unit.startswith("%") and unit_of(value) == "%":  # 0.2% under %/hr
            return f"{value.replace('%', '').replace('％', '').strip()} {unit}"
        return value if unit_of(value) else _insert_unit(value, unit)
    except InputError:
        return value  # the field's own reader says what is wrong with it


def _insert_unit(value: str, unit: str) -> str:
    """Put the unit after the number and before any words that follow it, as in "40 mm OD"."""
    match = _WORDS_AFTER.fullmatch(value)
    return f"{match[1]} {unit} {match[2]}" if match and not match[2].startswith(_MULTIPLIERS) else f"{value} {unit}"


def split_heading(heading: str) -> tuple[str, str]:
    """Split a heading into its words and its unit.

    >>> split_heading("k (W/(m K))"), split_heading("count [-]")
    (('k', 'W/(m K)'), ('count', ''))
    """
    match = _WITH_UNIT.fullmatch(heading.strip()[:_LONGEST])
    if not match:
        return heading, ""
    unit = (match[2] or match[3] or "").strip()
    return match[1], "" if unit == "-" else unit


def join_heading(words: str, unit: str) -> str:
    """Return a heading such as "length (m)", or the words alone if there is no unit."""
    return f"{words} ({unit})" if unit else words


def bare_unit(cell: Any) -> str:
    """Return the unit that a cell in a row of units gives.

    >>> bare_unit("[mm]"), bare_unit("(W/(m K))"), bare_unit("in"), bare_unit("in mm")
    ('mm', 'W/(m K)', 'in', 'mm')
    """
    text = str(cell)[:_LONGEST]
    match = _BRACKETED.fullmatch(text)
    return next(filter(None, match.groups()), "").strip() if match else text
