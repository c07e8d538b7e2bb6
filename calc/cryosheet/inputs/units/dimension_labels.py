"""Marks that say which dimension a size is, as in Ø40 mm, 2 mm thick and 1/2" tube."""

import re
from typing import NamedTuple

from cryosheet.errors import InputError, shown
from cryosheet.inputs.units.vocabulary import NAMES_A_PIPE


class _Marks(NamedTuple):
    """The patterns that mark one dimension. `words` may stand on either side of the value, and `symbol` only before."""

    words: str
    symbol: str


_DIA = r"(?:dia(?:meter|m?\.?)|Ø)"
_THEN_EQUALS = "(?= ?=)"  # some letters are a symbol only before an equals sign, as in "D = 40"
_MARKS = {
    "outer diameter": _Marks(rf"O[./]?D\.?|(?:outer|outside|ext\.?) {_DIA}|außen|外径", symbol="Da"),
    "inner diameter": _Marks(rf"I[./]?D\.?|(?:inner|inside|int\.?) {_DIA}|bore|innen|内径", symbol="Di"),
    "diameter": _Marks(r"[Øø⌀∅φϕф]|diameter|diam?\.?|Durchmesser|直径", symbol=f"D{_THEN_EQUALS}"),
    "radius": _Marks(r"radius|rad\.?|半径", symbol="SR|R"),
    "thickness": _Marks(
        r"(?:wall )?(?:thickness|thick|thk\.?)|(?:nominal )?wall|gap|W[./]?T\.?"
        r"|Wand(?:stärke|dicke)?|dick|壁厚|板厚|厚さ|厚度?",
        symbol=f"(?-i:t)|[Ts]{_THEN_EQUALS}",  # only a small t needs no equals sign
    ),
    "length": _Marks(r"(?:overall )?length|long|lg\.?|overall|OAL|lang|Länge|長さ|长度?", symbol="L(?= ?[= ])"),
    "height": _Marks(r"height|high|tall|depth|deep|hoch|Höhe|高さ|高度?", symbol=f"H{_THEN_EQUALS}"),
    "width": _Marks(r"width|wide|breit|Breite|幅|宽度?", symbol=f"[WB]{_THEN_EQUALS}"),
}
_THEN_A_VALUE = r"(?=[\d.,Øø⌀∅φΦ])"
_NOT_WITHIN_A_WORD = "(?:(?<![a-z])|(?![a-z])|(?<=mm))"  # except straight after mm, as in "40mmOD"
_MARK_BEFORE = {  # "OD 40 mm" or "t = 2 mm"
    label: re.compile(rf"(?:{marks.words}|{marks.symbol}) ?[=:]? ?{_THEN_A_VALUE}", re.IGNORECASE)
    for label, marks in _MARKS.items()
}
_MARK_AFTER = {  # "40 mm OD" or "2 mm (wall)"
    label: re.compile(rf"{_NOT_WITHIN_A_WORD}\(?(?:{marks.words})\)?$", re.IGNORECASE)
    for label, marks in _MARKS.items()
}

# Stock is named after the dimension that it is sold by, as in 1/2" copper tube. A pipe's size is no true dimension.
_SOLD_BY = {"tube": "outer diameter", "rod": "diameter", "sheet": "thickness"}
_MATERIAL = "SS|stainless(?: steel)?|copper|Cu|alumini?um|Al|G-?10"
_STOCK_FORM = "(?P<tube>tube|tubing|Rohr)|(?P<rod>rod|wire)|(?P<sheet>sheet|plate|foil|film)|pipe"
_SIZE_WITH_UNIT = r".*?[^\d\s,]"  # any text that does not end in a digit
_STOCK = re.compile(rf"(?P<size>{_SIZE_WITH_UNIT}),? (?:(?:{_MATERIAL}) )?(?:{_STOCK_FORM})s?", re.IGNORECASE)


def split_label(text: str, typed: str) -> tuple[str, str]:
    """Return normalised text without its marks, and the dimension that the marks name, if any. Errors quote `typed`.

    >>> [split_label(text, text) for text in ("Ø40 mm", "2 mm thick", '1/2" copper tube', "3 m")]
    [('40 mm', 'diameter'), ('2 mm', 'thickness'), ('1/2"', 'outer diameter'), ('3 m', '')]
    """
    if stock := _STOCK.fullmatch(text):
        text = stock["size"]
    labels = []
    for label in _MARKS:
        unmarked = _without_marks(text, label)
        if unmarked != text:
            labels.append(label)
        text = unmarked
    if stock and not labels:
        labels = [label for form, label in _SOLD_BY.items() if stock[form]]
        if not labels:
            raise InputError(f"{shown(typed)} {NAMES_A_PIPE}")
    if any(label not in labels[0] for label in labels):  # "diameter" agrees with "outer diameter"
        raise InputError(f"{shown(typed)} is marked as two different dimensions.")
    return text, labels[0] if labels else ""


def _without_marks(text: str, label: str) -> str:
    """Remove the marks of one dimension from both ends of the text."""
    while before := _MARK_BEFORE[label].match(text):  # "dia. Ø40" has two marks
        text = text[before.end() :]
    if after := _MARK_AFTER[label].search(text):
        text = text[: after.start()].rstrip(" ,")
    return text
