"""The name of a fluid after a unit, as in "1e-8 atm-cc/s He" or "500 L of LN2"."""

import re

from cryosheet.errors import InputError, shown
from cryosheet.inputs.units import kinds
from cryosheet.inputs.units.kinds import Kind

_FLUID = r"(?-i:He|Ne|Ar)|HE|[NOH][2₂]|helium|nitrogen|hydrogen|oxygen|argon|neon|methane"
_LIQUID = rf"L(?:He|N[2₂]|H[2₂]|O[2₂X]|Ar|Ne|NG|IN)|liq(?:uid|\.)?(?: (?:{_FLUID}))?"
_GAS = rf"G(?:He|N[2₂]|H[2₂]|OX)|air|gas(?:eous)?(?: (?:{_FLUID}))?|(?:{_FLUID}) gas"
_UNIT_AND_SUBSTANCE = re.compile(
    rf"(?P<unit>.+?)(?:,? (?:of |for )?| ?\()(?:(?P<liquid>{_LIQUID})|(?P<gas>{_GAS})|{_FLUID})\)?"
    r"(?P<per> ?(?:/|per ).+)?",
    re.IGNORECASE,
)
_LIQUID_KINDS = (kinds.LIQUID_VOLUME, kinds.LIQUID_FLOW)
_GAS_KINDS = (kinds.GAS_FLOW, kinds.THROUGHPUT, kinds.OUTGASSING, kinds.GAS_AMOUNT)


def without_substance(unit: str, kind: Kind | None = None) -> str:
    """Return the unit without the fluid's name. Refuse gas where the kind measures liquid, and the reverse.

    >>> without_substance("atm-cc/s He"), without_substance("L LHe/day")
    ('atm-cc/s', 'L/day')
    """
    match = _UNIT_AND_SUBSTANCE.fullmatch(re.sub(r"^(?i:liquid) ([^ /]+)", r"\1 liquid", unit))  # "liquid litres/day"
    if not match:
        return unit
    if (match["gas"] and kind in _LIQUID_KINDS) or (match["liquid"] and kind in _GAS_KINDS):
        given, wanted = ("gas", "liquid") if match["gas"] else ("liquid", "gas")
        raise InputError(f"{shown(unit)} measures {given}, but an amount of {wanted} is needed.")
    return match["unit"] + (match["per"] or "")
