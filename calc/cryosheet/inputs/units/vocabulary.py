"""The units, and the words that engineers type for them. A symbol that is not listed here is not a unit."""

import math
import re
from functools import cache
from typing import Any

from cryosheet.core.constants import ATMOSPHERE, DAY, ICE_POINT, TORR
from cryosheet.inputs.units.unit import DIMENSIONLESS, Unit, base_unit, dimensions_of, in_si

ONE = Unit(1.0, 0.0, DIMENSIONLESS)
METRE, KILOGRAM, SECOND, KELVIN, AMPERE, MOLE = map(base_unit, ("m", "kg", "s", "K", "A", "mol"))
NEWTON = KILOGRAM * METRE / SECOND**2
PASCAL, JOULE = NEWTON / METRE**2, NEWTON * METRE
WATT = JOULE / SECOND

# Each factor is exact by definition (NIST SP 811). The Btu and the calorie are the International Table's.
_GRAVITY = 9.80665 * METRE / SECOND**2
_INCH, _FOOT, _POUND = 0.0254 * METRE, 0.3048 * METRE, 0.45359237 * KILOGRAM
_LITRE, _GALLON = 1e-3 * METRE**3, 3.785411784e-3 * METRE**3
_MINUTE, _HOUR, _DAY = 60 * SECOND, 3600 * SECOND, float(DAY) * SECOND
_YEAR, _BTU, _CALORIE = 365.25 * _DAY, 1055.05585262 * JOULE, 4.1868 * JOULE
_TORR, _PSI, _KGF_PER_CM2 = float(TORR) * PASCAL, _POUND * _GRAVITY / _INCH**2, 98066.5 * PASCAL
_MERCURY = 13595.1 * KILOGRAM / METRE**3 * _GRAVITY
_CIRCULAR_MIL = math.pi / 4 * (1e-3 * _INCH) ** 2
_OHM = WATT / AMPERE**2

_PREFIXES = {
    "p": (1e-12, "pico 皮 ピコ"),
    "n": (1e-9, "nano 纳 ナノ"),
    "µ": (1e-6, "micro mikro 微 マイクロ"),
    "u": (1e-6, ""),
    "m": (1e-3, "milli 毫 ミリ"),
    "c": (1e-2, "centi zenti 厘 センチ"),
    "d": (1e-1, "deci dezi デシ"),
    "h": (1e2, "hecto hekto 百 ヘクト"),
    "k": (1e3, "kilo 千 キロ"),
    "M": (1e6, "mega 兆 メガ"),
    "G": (1e9, "giga 吉 ギガ"),
}
# For each symbol: its unit, its prefixes and its names. A name takes any prefix. A symbol takes only the prefixes in
# real use, so that "MBAR" has one meaning while "MPA" has two.
_PREFIXED = {
    "m": (METRE, "nµumcdk", "metre+ meter+ mètre+ metro+ 米 メートル"),
    "Pa": (PASCAL, "nµumhkMG", "pascal+ 帕 帕斯卡 パスカル"),
    "bar": (1e5 * PASCAL, "nµum", "bar+ 巴 バール"),
    "torr": (_TORR, "pnµum", "torr+ 托 トル"),
    "W": (WATT, "pnµumkMG", "watt+ 瓦 瓦特 ワット"),
    "J": (JOULE, "nµumkMG", "joule+ 焦 焦耳 ジュール"),
    "g": (1e-3 * KILOGRAM, "µum", "gram+ gramme+ gramm 克 グラム"),
    "L": (_LITRE, "µumcdhk", "litre+ liter+ litro+ litri 升 リットル"),
    "A": (AMPERE, "pnµumk", "ampere+ amp+ 安 安培 アンペア"),
    "K": (KELVIN, "nµu", "kelvin+ 开 开尔文 ケルビン"),
    "cal": (_CALORIE, "k", "calorie+ 卡 カロリー"),
    "mol": (MOLE, "µumk", "mole+"),
    "N": (NEWTON, "kM", "newton+ 牛 牛顿 ニュートン"),
    "Hz": (ONE / SECOND, "k", "hertz 赫 赫兹 ヘルツ"),
    "Wh": (WATT * _HOUR, "mkM", ""),
    "Ω": (_OHM, "nµumk", "ohm+"),
    "ohm": (_OHM, "nµum", ""),
}
# A + stands for an optional plural s. Where a word is listed under two units, the kind of quantity decides.
_SPELLINGS = [
    (Unit(1.0, float(ICE_POINT), KELVIN.dimensions), "C celsius centigrade 摄氏度 攝氏度 度"),
    (Unit(5 / 9, 459.67 * 5 / 9, KELVIN.dimensions), "F fahrenheit 华氏度"),
    (5 / 9 * KELVIN, "R rankine"),
    (METRE, "mtr+ mt+ 公尺"),
    (1e-2 * METRE, "cms 公分 センチ сm"),
    (1e-3 * METRE, "mms ミリ"),
    (1e-6 * METRE, "micron+ mikron µ ミクロン"),
    (1e-10 * METRE, "Å angstrom+"),
    (_INCH, 'in ins inch inches " zoll pouce+ pulgada+ 英寸 インチ'),
    (_FOOT, "ft foot feet ' 英尺 フィート"),
    (2.54e-5 * METRE, "mil+ thou"),
    (0.9144 * METRE, "yd+ yard+"),
    (METRE**2, "qm 平米"),
    (1e-6 * METRE**2, "qmm"),
    (_FOOT**2, "sf sft"),
    (_CIRCULAR_MIL, "cmil+"),
    (1e3 * _CIRCULAR_MIL, "kcmil+ MCM"),
    (METRE**3, "cbm 立方 立米 方"),
    (_LITRE, "l lt+ lit+ ltr+ 公升 л"),
    (1e-6 * METRE**3, "ml cc ccm"),
    (_FOOT**3, "cf cft"),
    (_GALLON, "gal+ gallon+ USgal USG 加仑 ガロン"),
    (1 / 4 * _GALLON, "qt+ quart+"),
    (4.54609 * _LITRE, "impgal UKgal"),
    (1e-3 * KILOGRAM, "gm+ г"),
    (KILOGRAM, "kg+ kilo+ 公斤 кг"),
    (1e3 * KILOGRAM, "t mt+ tonne+ tonnen 吨 噸 トン"),
    (_POUND, "lb+ lbm pound+ 磅"),
    (1 / 16 * _POUND, "oz ounce+"),
    (2000 * _POUND, "shortton"),
    (KILOGRAM * _GRAVITY, "kg+ kgf kp"),
    (_POUND * _GRAVITY, "lb+ lbf pound+"),
    (1e3 * _POUND * _GRAVITY, "kip+"),
    (10 * NEWTON, "daN"),
    (1e-5 * NEWTON, "dyn dyne+"),
    (_GRAVITY, "g gee+ gn"),
    (ONE / SECOND, "cps"),
    (ONE / _MINUTE, "rpm"),
    (ONE / _HOUR, "ACH ACPH"),
    (1e-3 * KILOGRAM / METRE**2, "gsm"),
    (_POUND / _FOOT**2, "psf"),
    (_POUND / _FOOT**3, "pcf"),
    (float(ATMOSPHERE) * PASCAL, "atm+ atmosphere+ 大气压 标准大气压 気圧"),
    (_KGF_PER_CM2, "at ksc"),
    (_PSI, "psi"),
    (10 * PASCAL, "daPa"),
    (PASCAL, "Па"),
    (1e3 * PASCAL, "кПа"),
    (1e6 * PASCAL, "MПа"),  # `normalise` turns the Cyrillic letters that look like M and m into Latin ones
    (1e5 * PASCAL, "бар"),
    (1e2 * PASCAL, "mb mбар"),
    (1e3 * _PSI, "ksi kpsi"),
    (1e6 * _PSI, "Msi Mpsi"),
    (_POUND * _GRAVITY / _FOOT**2, "psf"),
    (1e-6 * METRE * _MERCURY, "micron+ mikron µ"),
    (_MERCURY, "Hg"),
    (1e3 * KILOGRAM / METRE**3 * _GRAVITY, "Aq"),
    (1e-3 * _TORR * _LITRE / SECOND, "lusec+"),
    (JOULE, "Nm"),
    (1e-7 * JOULE, "erg+"),
    (WATT, "Вт"),
    (1e-3 * WATT, "mВт"),
    (1e3 * WATT, "кВт"),
    (_BTU, "Btu+"),
    (1e3 * _BTU, "kBtu"),
    (1e6 * _BTU, "MMBtu"),
    (1e3 * _CALORIE, "大卡"),
    (_BTU / _HOUR, "Btuh"),
    (1e3 * _BTU / _HOUR, "MBH"),
    (12e3 * _BTU / _HOUR, "TR"),
    (550 * _FOOT * _POUND * _GRAVITY / SECOND, "hp"),
    (SECOND, "s sec+ second+ sek sekunde sekunden 秒"),
    (1e-3 * SECOND, "msec+ millisecond+"),
    (_MINUTE, "min+ minute+ minuten 分 分钟 mин"),
    (_HOUR, "h hr+ hour+ Std stunde stunden heure+ hora+ ч 时 時 小时 小時 時間"),
    (_DAY, "d day+ tag tage tagen jour+ día+ dia+ giorno giorni сут сутки 天 日 日間"),
    (7 * _DAY, "wk+ week+ woche wochen 周 週 週間"),
    (1 / 12 * _YEAR, "month+ monat monate 月 个月 ヶ月 か月"),
    (_YEAR, "a y yr+ year+ jahr jahre jahren 年"),
    (AMPERE, "a"),
    (ONE / _INCH, "lpi"),
    (_LITRE / SECOND, "lps"),
    (_LITRE / _MINUTE, "lpm"),
    (1e-3 * _LITRE / _MINUTE, "ccm"),
    (_LITRE / _HOUR, "lph"),
    (_LITRE / _DAY, "lpd"),
    (METRE**3 / _HOUR, "cmh"),
    (METRE**3 / _DAY, "kld klpd"),
    (_GALLON / _MINUTE, "gpm"),
    (_GALLON / _HOUR, "gph"),
    (_GALLON / _DAY, "gpd"),
    (_FOOT**3 / _MINUTE, "cfm"),
    (_FOOT**3 / _HOUR, "cfh"),
    (_POUND / _HOUR, "pph"),
    (1e-2 * ONE, "% percent pct prozent パーセント"),
    (1e-3 * ONE, "‰"),
    (1e-6 * ONE, "ppm"),
    (ONE, "layer+ lay shield+ reflector+ sheet+ foil+ ply plies lage lagen schichten 层 層 枚"),
    (ONE, "change+ exchange+ luftwechsel 次 回"),
]
# Words that follow a count. They are never part of a product, so that "4x6 mm" is not read as a unit.
_COUNT_WORDS = (
    "x * pc+ piece+ no+ off ea each set+ leg+ rod+ tube+ wire+ lead+ stk stck st stück stueck 个 個 本 根 件 只 支 条"
)

NAMES_A_PIPE = "names a pipe, and is none of its dimensions. Give the measured size."
_REASONS_TO_REFUSE = {
    "nb nps dn sch ips pipe": NAMES_A_PIPE,
    "swg bwg ga gauge gage": "is a gauge whose size depends on the standard and the metal. Give the measured size.",
    "ton tons tpd tph": "may be 1,000 kg or 2,000 lb. Write tonne or short ton.",
    "acfm acfh alpm ntp": "is gas at a state that is not given. Write it like Nm3/h, or m3/h at 20 C.",
    "psid bard": "is a difference between two pressures. Give the absolute or the gauge pressure.",
    "vac vacuum psiv": (
        "may count up from zero or down from the atmosphere. Write abs, or give a gauge pressure below zero."
    ),
    "bbl barrel barrels": "has several sizes. Give litres or gallons.",
    "mbtu": "may be a thousand Btu or a million. Write kBtu or MMBtu.",
    "max maximum": "makes it a limit. Give the value to work with.",
}
REFUSED = {word: reason for words, reason in _REASONS_TO_REFUSE.items() for word in words.split()}


def _expand_plurals(spellings: str) -> list[str]:
    return re.sub(r"(\S+)\+", r"\1 \1s", spellings).split()


def _exact_words() -> dict[str, list[Unit]]:
    """Return the units that each word stands for, when it is typed in its proper case."""
    found: dict[str, list[Unit]] = {}
    for symbol, (unit, prefixes, names) in _PREFIXED.items():
        found |= {word: [unit] for word in (symbol, *_expand_plurals(names))}
        found |= {prefix + symbol: [_PREFIXES[prefix][0] * unit] for prefix in prefixes}
    for unit, spellings in _SPELLINGS:
        for word in _expand_plurals(spellings):
            found.setdefault(word, []).append(unit)
    return found


COUNT_WORDS = frozenset(_expand_plurals(_COUNT_WORDS))
_EXACT = _exact_words()
_ANY_CASE: dict[str, list[str]] = {}
for _word in _EXACT:
    _ANY_CASE.setdefault(_word.lower(), []).append(_word)
_MILLI_OR_MEGA = {p + symbol for symbol, (_, prefixes, _) in _PREFIXED.items() for p in prefixes if p in "mM"} | {"ml"}
_NAMES = {name: unit for unit, _, names in _PREFIXED.values() for name in _expand_plurals(names)}
_NAMED_PREFIXES = {name: size for size, names in _PREFIXES.values() for name in names.split()}


def meanings(word: str, case_sensitive: bool) -> list[Unit]:
    """Return the units that a word may stand for. If `case_sensitive`, m is only milli and M only mega."""
    lower = word.lower()
    spellings = _ANY_CASE.get(lower, [])
    if word in _EXACT and (case_sensitive or not word.startswith("M")):
        spellings = [word]
    elif case_sensitive and len(word) > 1 and word[0] in "mM":
        spellings = [s for s in spellings if s[0] == word[0] or s not in _MILLI_OR_MEGA]
    elif lower == "nm":  # a nanometre, unless it is typed exactly as Nm
        spellings = [lower]
    if spellings:
        return list(dict.fromkeys(unit for spelling in spellings for unit in _EXACT[spelling]))
    return [
        size * _NAMES[name]
        for prefix, size in _NAMED_PREFIXES.items()
        if lower.startswith(prefix) and (name := lower.removeprefix(prefix)) in _NAMES
    ]


def is_exact(word: str) -> bool:
    """Whether the word is a listed unit in its proper case."""
    return word in _EXACT


def is_known(word: str) -> bool:
    """Whether the word is a listed unit in any case."""
    return word.lower() in _ANY_CASE


def look_up_in_pint(word: str) -> list[Unit]:
    """Look up a rare unit in pint by its whole name. Symbols are not tried, as pint reads "mills" as millilitres."""
    if len(word) < 5 or not (word.isascii() and word.isalpha()):
        return []
    units, lower = _pint(), word.lower()
    for prefix, name, _ in units.parse_unit_name(lower):
        if lower in (prefix + name, f"{prefix}{name}s"):
            # An angle would pass for a plain number, and a logarithmic unit has no factor.
            dimensions = dimensions_of(units.Unit(name))
            if dimensions and any(dimensions) and in_si(units.Quantity(0.0, name)) == 0:
                return [Unit(float(in_si(units.Quantity(1.0, prefix + name))), 0.0, dimensions)]
    return []


@cache
def _pint() -> Any:
    """Create pint's registry at first need, because that takes about half a second."""
    import pint

    return pint.UnitRegistry()
