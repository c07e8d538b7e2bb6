"""The round values that a remedy may give a field, written as the user would type them."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cryosheet.design.addresses import Address
from cryosheet.design.model import Design
from cryosheet.design.parts.sections import PART_TYPES
from cryosheet.design.parts.variability import Adjustment
from cryosheet.errors import InputError
from cryosheet.inputs.specs import Number, number_spec
from cryosheet.inputs.units import kinds, read_unit
from cryosheet.inputs.units.tolerance import unit_of


class TypedStep(NamedTuple):
    """A `value` in SI units, as it is `shown` in a sentence, and as it is `typed` with the field's tolerance."""

    value: float
    shown: str
    typed: str


def typed_steps(design: Design, address: Address, adjustment: Adjustment) -> list[TypedStep]:
    """Return the values after an adjustment's start up to its end: whole numbers, or numbers of two figures."""
    spec = _spec_of(design, address)
    name = _unit_name(design, address, spec, adjustment.end)
    unit = read_unit(name, spec.kind)
    start, end = (unit.from_si(min(max(value, spec.least), spec.most)) for value in (adjustment.start, adjustment.end))
    steps = []
    for each in _round_numbers(start, end, spec.whole):
        value, typed = unit.to_si(each), f"{each:g} {name}".strip()
        tolerance = ""
        if address in design.spreads:
            _, low, high = design.moved_spread(address, value)
            tolerance = f" ({min(unit.from_si(low), each):.6g} to {max(unit.from_si(high), each):.6g})"
        steps.append(TypedStep(value, typed, typed + tolerance))
    return steps


def _spec_of(design: Design, address: Address) -> Number:
    """Return the field's spec, which may belong to another kind of part, as a blanket's tested flux does."""
    kinds_to_try = type(design.part(address)), *PART_TYPES[address.section]
    specs = (number_spec(kind.specs().get(address.field)) for kind in kinds_to_try)
    return next(spec for spec in specs if spec)


def _unit_name(design: Design, address: Address, spec: Number, end: float) -> str:
    """Return the unit that the user typed the field in, or else a unit that suits the field."""
    typed = design.typed(address)
    with suppress(InputError):
        if isinstance(typed, str) and (name := unit_of(typed)) and read_unit(name, spec.kind).factor > 0:
            return name
    return "mm" if spec.kind is kinds.LENGTH and end < 1 else spec.unit


def _round_numbers(start: float, end: float, whole: bool) -> list[float]:
    """Return the round numbers after `start`, in order towards `end`."""
    low, high = sorted((start, end))
    if whole:
        numbers = np.arange(math.ceil(low), math.floor(high) + 1, dtype=float).tolist()
    elif high > 0:
        decades = range(math.floor(math.log10(low if low > 0 else high / 100)) - 1, math.floor(math.log10(high)))
        numbers = [float(f"{digits}e{decade}") for decade in decades for digits in range(10, 100)]
    else:
        numbers = []
    within = [x for x in numbers if low * (1 - 1e-9) <= x <= high * (1 + 1e-9) and not math.isclose(x, start)]
    return within if start < end else within[::-1]
