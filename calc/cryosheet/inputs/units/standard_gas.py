"""Units of standard gas. Each is an amount of gas, not a volume, and has a reference state of its own."""

import re

from cryosheet.core.constants import ATMOSPHERE, GAS_CONSTANT, ICE_POINT
from cryosheet.inputs.units.unit import Unit
from cryosheet.inputs.units.vocabulary import METRE, MOLE

# Reference temperatures in K. The reference pressure is always 1 atm.
_NORMAL = float(ICE_POINT)  # DIN 1343 for Nm³, SEMI E12 for slpm and sccm
_METRIC = _NORMAL + 15  # ISO 13443
_AMERICAN = _NORMAL + (60 - 32) / 1.8
_PER = {"s": "/s", "m": "/min", "h": "/h", "d": "/day"}
_CUBIC_METRE = r"m(?:et(?:re|er)s?)? ?\^?3(?!\d)"
# Each row has the spellings, their reference temperature, and the plain volume that they stand for.
_VOLUMES = [
    (rf"N[. ]?(?:{_CUBIC_METRE}|cbm)|{_CUBIC_METRE} ?N|m_?N\^?3|标方|标准立方米?|标立方?米?", _NORMAL, "m3"),
    (r"N\.?(?:l|ltrs?|lit(?:re|er)s?)|ln|SL|标升|标准升", _NORMAL, "L"),
    (r"N(?:ml|cc|cm\^?3)|mln|sml|scc", _NORMAL, "cc"),
    (r"[NS]Lp?(?P<per>[smhd])", _NORMAL, "L"),
    (r"scc(?P<per>[smh])", _NORMAL, "cc"),
    (r"Ncm(?P<per>h)", _NORMAL, "m3"),
    (rf"S{_CUBIC_METRE}|scm(?P<per>[mhd])?(?!\^?2)|(?:std\.?|standard) ?{_CUBIC_METRE}", _METRIC, "m3"),
    (r"scf(?P<per>[smhd])?|(?:std\.?|standard) ?(?:ft|foot|feet) ?\^?3", _AMERICAN, "ft3"),
]
_WHOLE_WORD = r"(?<![a-zµ])(?:{})(?:(?<=3)|(?![a-z]))"
_VOLUME_PATTERNS = [(re.compile(_WHOLE_WORD.format(words), re.I), kelvin, unit) for words, kelvin, unit in _VOLUMES]
_STANDARD_BEFORE = re.compile(r"^(?:std|standard|norm(?:al)?|stp)[ .-]*(?:atm[ *.-]*)?(?=[a-z])(?!atm)", re.IGNORECASE)
_STANDARD_AFTER = re.compile(r" ?(?:(?:at|@) ?)?(?:[(\[](?:stp|n|nor|normal)[)\]]|\bstp\b|\bi\. ?N\.?)", re.IGNORECASE)
_AT_TEMPERATURE = re.compile(
    r"(.+?)(?: at | bei | ?@ ?| ?\()(\d{1,3}(?:\.\d{1,2})?) ?([CFK])(?:(?:,| and)? ?1 ?atm)?\)?", re.I
)
REFERENCE_STATE = r"<(?P<reference_kelvin>\d{3}\.\d{4})>"
"""The pattern of a reference temperature in rewritten unit text, which the grammar reads as a molar density."""


def molar_density(temperature: float = _NORMAL) -> Unit:
    """Return the moles in a cubic metre of ideal gas at 1 atm and this temperature in K."""
    return ATMOSPHERE / (GAS_CONSTANT * temperature) * MOLE / METRE**3


def rewrite_standard_volumes(text: str) -> str:
    """Rewrite unit text with each standard volume as a reference temperature and a plain volume.

    >>> [rewrite_standard_volumes(text) for text in ("Nm3/h", "scfm at 70 F", "L/min (STP)")]
    ['(<273.1500> m3)/h', '(<294.2611> ft3/min)', '<273.1500> L/min']
    """
    text, stated = _split_temperature(text)
    text, marks_after = _STANDARD_AFTER.subn("", text)
    has_standard_volume = False
    for pattern, usual_temperature, volume in _VOLUME_PATTERNS:
        while match := pattern.search(text):
            per = _PER.get((match.groupdict().get("per") or "").lower(), "")
            temperature = stated or (_NORMAL if marks_after else usual_temperature)
            text = f"{text[: match.start()]}(<{temperature:.4f}> {volume}{per}){text[match.end() :]}"
            has_standard_volume = True
    text, marks_before = _STANDARD_BEFORE.subn("", text)
    if not has_standard_volume and (stated or marks_after or marks_before):
        return f"<{stated or _NORMAL:.4f}> {text}"
    return text


def _split_temperature(text: str) -> tuple[str, float | None]:
    """Split "scfm at 70 F" into its unit and its reference temperature in K, which is None if none is stated."""
    if match := _AT_TEMPERATURE.fullmatch(text):
        degrees = float(match[2])
        kelvin = {"C": _NORMAL + degrees, "F": _NORMAL + (degrees - 32) / 1.8}.get(match[3].upper(), degrees)
        if _NORMAL - 1 < kelvin < _NORMAL + 50:
            return match[1], kelvin
    return text, None
