"""Typed quantities to SI, and from one unit to another."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from cryosheet.core.constants import ATMOSPHERE
from cryosheet.errors import InputError, shown
from cryosheet.inputs.units import kinds
from cryosheet.inputs.units.grammar import is_bare_water_column, possible_units
from cryosheet.inputs.units.kinds import Kind
from cryosheet.inputs.units.phrases import AWG, has_sides, read_phrase, read_wire_gauge, split_number
from cryosheet.inputs.units.standard_gas import molar_density
from cryosheet.inputs.units.substances import without_substance
from cryosheet.inputs.units.unit import Dimensions, Unit, dimensions_of, in_si
from cryosheet.inputs.units.vocabulary import METRE, ONE, PASCAL, WATT
from cryosheet.physics.geometry import awg_diameter, rod_area

# Factors that turn moles of gas into a volume at 0 °C and 1 atm, and into that volume times its pressure.
_AS_VOLUME = ONE / molar_density()
_AS_PV = float(ATMOSPHERE) * PASCAL * _AS_VOLUME
_GAS_FACTORS = {
    kinds.GAS_FLOW: _AS_VOLUME,
    kinds.THROUGHPUT: _AS_PV,
    kinds.OUTGASSING: _AS_PV,
    kinds.GAS_AMOUNT: _AS_PV,
}
_SECOND_VALUE_TOLERANCE = 0.03  # the same quantity in a second unit may have been rounded
_GAUGE_WORD = re.compile(r"awg|gauge|gage|ga\.?", re.IGNORECASE)


class _WireSize(Unit):
    """American Wire Gauge as a diameter or a cross-section. The scale is not linear, so it has no factor."""

    def to_si(self, number: Any) -> Any:
        if not -3 <= number <= 56:
            raise InputError("wire gauges run from 4/0 to 56.")
        diameter = float(awg_diameter(number))
        return diameter if self.dimensions == METRE.dimensions else float(rod_area(diameter))


class _Decibels(Unit):
    """A power in decibels above the reference that `offset` holds in watts: dBm or dBW. It has no factor."""

    def to_si(self, number: Any) -> Any:
        if not -300 <= number <= 120:
            raise InputError("powers in decibels run from -300 to 120.")
        return self.offset * 10 ** (number / 10)

    def from_si(self, value: Any) -> Any:
        if value <= 0:
            raise InputError("only a power above zero can be given in decibels.")
        return 10 * math.log10(value / self.offset)


_DECIBELS = {
    name: _Decibels(math.nan, watts, WATT.dimensions) for name, watts in (("dbm", 1e-3), ("dbmw", 1e-3), ("dbw", 1.0))
}


def read_quantity(text: str, kind: Kind) -> float:
    """Return typed text as an SI number of the given kind.

    >>> round(read_quantity("-196 C", kinds.TEMPERATURE), 2), read_quantity("26 mW/mK", kinds.CONDUCTIVITY)
    (77.15, 0.026000000000000002)
    """
    number, unit, label, second_value = read_wire_gauge(text) if kind is kinds.WIRE_GAUGE else read_phrase(text)
    check_label(text, label, unit, kind)
    if not unit:
        return number * kind.scale
    try:
        si: float = read_unit(unit, kind).to_si(number)
    except InputError as error:
        if has_sides(text):
            raise InputError(f"{shown(text)} is not one number with a unit. {_hint(kind)}") from None
        raise InputError(f"cannot read {shown(text)}: {error}") from None
    if kind is kinds.PRESSURE and si < ATMOSPHERE / 2 and is_bare_water_column(unit):
        raise InputError(f'{shown(text)} may be over the atmosphere or absolute. Add "gauge" or "abs".')
    if second_value:
        _check_second_value(text, si, read_quantity(second_value, kind))
    return si


def _check_second_value(text: str, first: float, second: float) -> None:
    if not math.isclose(first, second, rel_tol=_SECOND_VALUE_TOLERANCE):
        raise InputError(f"{shown(text)} gives two values that differ. Give one.")


def check_label(text: str, label: str, unit: str, kind: Kind) -> None:
    """Refuse a drawing's dimension that has no unit: a bare number would be read as metres, which is seldom meant."""
    if label and unit != AWG and not (unit and kind is kinds.LENGTH):
        wanted = "Give its unit too, such as mm or in." if kind is kinds.LENGTH else _hint(kind)
        raise InputError(f"{shown(text)} is marked as a dimension on a drawing. {wanted}")


@lru_cache(maxsize=4096)
def read_unit(text: str, kind: Kind) -> Unit:
    """Return the unit of this kind that the text stands for. Empty text stands for the kind's own unit."""
    wanted, text = _dimensions(kind), without_substance(text, kind)
    is_gauge_word = kind is kinds.WIRE_GAUGE and _GAUGE_WORD.fullmatch(text)
    if not text or is_gauge_word or (kind is kinds.LOSS_RATE and text == "%"):
        return Unit(kind.scale, 0.0, wanted)
    if kind is kinds.THROUGHPUT and text.lower() in ("cc/s", "cc/sec"):  # a leak test's cc is always standard gas
        return read_unit(f"atm {text.lower()}", kind)
    if kind is kinds.PRESSURE_DIFFERENCE and text.lower() in ("psid", "bard", "mbard", "kpad"):
        return read_unit(text[:-1], kind)
    if kind in (kinds.LENGTH, kinds.AREA) and text.upper() == AWG:
        return _WireSize(math.nan, 0.0, wanted)
    if kind is kinds.POWER and text.lower() in _DECIBELS:
        return _DECIBELS[text.lower()]
    try:
        units = () if text.upper() == AWG else possible_units(text)
    except InputError as error:
        raise InputError(f"{error} {_hint(kind)}") from None
    as_gas = [unit * _GAS_FACTORS[kind] for unit in units if kind in _GAS_FACTORS]
    matching = _with_dimensions(units, wanted) or _with_dimensions(as_gas, wanted)
    if not matching and _with_dimensions((unit * _AS_VOLUME for unit in units), wanted):
        remedy = " BOILOFF_GAS_HEAT gives the heat behind a flow of gas." if kind is kinds.LIQUID_FLOW else ""
        raise InputError(f"{shown(text)} measures gas at a standard state, not liquid or space. {_hint(kind)}{remedy}")
    if not matching or kind is kinds.WIRE_GAUGE:
        raise InputError(f"{shown(text)} is the wrong kind of unit. {_hint(kind)}")
    unit = _unambiguous(matching, text)
    return replace(unit, offset=0.0) if kind.is_difference else unit


def _dimensions(kind: Kind) -> Dimensions:
    unit = "m/s²" if kind is kinds.ACCELERATION else kind.unit  # "g" would be taken as the gram
    return possible_units(unit)[0].dimensions


def is_of_kind(value: Any, kind: Kind) -> bool:
    """Whether a unit's text, or a pint quantity, measures this kind of thing."""
    wanted = _dimensions(kind)
    try:
        if isinstance(value, str):
            return bool(_with_dimensions(possible_units(without_substance(value)), wanted))
        return dimensions_of(value) == wanted
    except InputError:
        return False


def is_pint_quantity(value: Any) -> bool:
    """Whether the value is a quantity of any pint registry. The test does not import pint, which is slow."""
    return hasattr(value, "magnitude") and hasattr(value, "to_base_units")


def pint_to_si(quantity: Any, kind: Kind) -> Any:
    """Return the SI magnitude of a pint quantity, which must be of the given kind."""
    if not is_of_kind(quantity, kind):
        raise InputError(f"{shown(quantity)} has the wrong kind of unit. {_hint(kind)}")
    if kind is kinds.TEMPERATURE and "delta_" in str(quantity.units):
        raise InputError(f"{shown(quantity)} is a temperature difference. {_hint(kind)}")
    if kind.is_difference:
        quantity = quantity - type(quantity)(0, quantity.units)
    return in_si(quantity)


def convert(value: Any, to_unit: str, from_unit: str | None = None, volumes_may_be_gas: bool = False) -> float:
    """Convert a number, typed text or pint quantity to another unit. A bare number with no `from_unit` is SI.

    Standard gas becomes a plain volume, at 0 °C and 1 atm, only for L/min or if `volumes_may_be_gas` is set.
    """
    targets = _convertible_units(to_unit)
    sources: tuple[Unit, ...]
    number, typed_unit = split_number(value) if isinstance(value, str) else (value, "")
    if from_unit and (typed_unit or is_pint_quantity(value)):
        raise InputError(f"{shown(value)} has a unit of its own, so leave from_unit out.")
    unit = typed_unit or from_unit or ""
    if is_pint_quantity(value):
        if (dimensions := dimensions_of(value)) is None:
            raise InputError(f"{shown(value)} has a unit that has no use here.")
        number, sources = in_si(value), (Unit(1.0, 0.0, dimensions),)
    elif unit.upper() == AWG:
        sources = (read_unit(unit, kinds.LENGTH), read_unit(unit, kinds.AREA))
    else:
        sources = _convertible_units(unit) if unit else (_si_unit(targets, to_unit),)
    gas_factors = [_AS_PV, _AS_VOLUME] if volumes_may_be_gas or to_unit == kinds.GAS_FLOW.unit else [_AS_PV]
    # If the units do not match as they are, one of the two may be an amount of gas.
    as_gas = [[source * factor**power for source in sources] for factor in gas_factors for power in (1, -1)]
    for options in (sources, *as_gas):
        for source in options:
            if matching := _with_dimensions(targets, source.dimensions):
                si = _unambiguous(_with_dimensions(options, source.dimensions), unit).to_si(number)
                target = _unambiguous(matching, to_unit)
                if isinstance(value, str) and (second_value := read_phrase(value).second_value):
                    _check_second_value(
                        value, si, target.to_si(convert(second_value, to_unit, None, volumes_may_be_gas))
                    )
                return target.from_si(si)
    given = shown(value) + (f" {from_unit}" if from_unit else "")
    raise InputError(f"{given} cannot be converted to {shown(to_unit)}: they measure different things.")


def _convertible_units(unit: str) -> tuple[Unit, ...]:
    decibels = _DECIBELS.get(unit.strip().lower())
    return (decibels,) if decibels else possible_units(without_substance(unit))


def _with_dimensions(units: Iterable[Unit], dimensions: Dimensions) -> list[Unit]:
    return [unit for unit in units if unit.dimensions == dimensions]


def _si_unit(targets: tuple[Unit, ...], to_unit: str) -> Unit:
    """Return the SI unit that a bare number is taken to have, unless the user may have meant another unit."""
    not_in_si = [_dimensions(kind) for kind in (kinds.LIQUID_VOLUME, kinds.LAYER_DENSITY, kinds.LIQUID_FLOW)]
    if not targets or targets[0].dimensions in not_in_si or (targets[0] * _AS_VOLUME).dimensions in not_in_si:
        raise InputError(
            f"a bare number is ambiguous on the way to {shown(to_unit)}, because Cryosheet gives volumes in litres "
            "and layer densities in layers/cm. Give from_unit."
        )
    if to_unit.lower().startswith(("micron", "mt")) and len(targets) > 1:
        raise InputError(f"{shown(to_unit)} may be a length or something else. Give from_unit.")
    return Unit(1.0, 0.0, targets[0].dimensions)


def _unambiguous(units: list[Unit], text: str) -> Unit:
    if any(not math.isclose(unit.factor, units[0].factor) for unit in units[1:]):
        raise InputError(f"{shown(text)} is ambiguous: m is milli and M is mega. Write it in its proper case.")
    return units[0]


def _hint(kind: Kind) -> str:
    """Return the sentence that ends an error, and says which units would be accepted."""
    return f"Give {kind.name}, in {', '.join(kind.choices[:4])} or the like." if kind.unit else f"Give {kind.name}."
