"""How either layout writes a field into cells: its amount, unit, tolerance, text and drop-down list."""

import math
from typing import Any

from cryosheet.design import Design
from cryosheet.design.addresses import Address
from cryosheet.design.parts.fields import Flag, named_section, to_one_cell
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.synonyms import known_fields
from cryosheet.errors import InputError
from cryosheet.inputs.specs import Choice, Number, Series, Spec
from cryosheet.inputs.units import read_unit
from cryosheet.inputs.units.kinds import Kind
from cryosheet.inputs.units.phrases import split_number
from cryosheet.inputs.units.tolerance import percent_of, unit_of
from cryosheet_workbooks.sheets.cells import number_text


def shown_unit(kind: Kind, typed: Any, us_units: bool) -> str:
    """Return the unit that the user typed if the drop-down offers it, or else the kind's own unit."""
    if us_units:
        return kind.us
    if isinstance(typed, str) and kind.unit:
        typed_unit = read_unit(unit_of(typed), kind)
        for choice in kind.choices:
            unit = read_unit(choice, kind)
            if math.isclose(unit.factor, typed_unit.factor) and unit.offset == typed_unit.offset:
                return choice
    return kind.unit


def tolerance_text(design: Design, address: Address, unit: str, spec: Number) -> str:
    """Return a field's tolerance in this unit, as "± 5%", "± 2" or "1 to 2", or else an empty string."""
    spread, typed = design.spreads.get(address), design.typed(address)
    if spread is None:
        return ""
    conversion = read_unit(unit, spec.kind)
    if (percent := percent_of(typed)) is not None and not conversion.offset and not spec.whole:
        return f"± {percent:.12g}%"
    if "±" in typed and not spec.whole:
        return f"± {(spread.high - spread.nominal) / conversion.factor:.12g}"
    return " to ".join(number_text(float(f"{conversion.from_si(end):.15g}")).lower() for end in spread[1:])


def drop_down_options(spec: Spec, design: Design) -> tuple[str, list[str]] | None:
    """Return the name and the items of a field's drop-down list, or None if the field has no list."""
    if isinstance(spec, Choice) and spec.registry.entries:
        return f"{spec.registry.noun} names", [entry.name for entry in spec.registry]
    if isinstance(spec, Flag):
        return "yes or no", ["yes", "no"]
    if (section := named_section(spec)) and not isinstance(spec, Series):
        return f"{section} names", [part.name for part in design.parts[section]]
    return None


def field_names(section: str) -> list[str]:
    """Return the items of the drop-down list of a section's fields."""
    return sorted(name for name in known_fields(section).values() if section != "design" or name not in SECTIONS)


def amount_in(value: float, typed: Any, unit: str, kind: Kind) -> float:
    """Convert an SI value to this unit. A number that was typed in that unit is returned without rounding error."""
    converted = read_unit(unit, kind).from_si(value)
    try:
        number = split_number(typed)[0] if isinstance(typed, str) else math.nan
    except InputError:
        number = math.nan
    return number if math.isclose(number, converted, rel_tol=1e-12, abs_tol=1e-300) else float(f"{converted:.15g}")


def entry_text(spec: Spec, value: Any, typed: Any) -> str:
    """Return the cell's text for a value that is not written as a number."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(spec, Choice) and any(value is entry for entry in spec.registry):
        return value.name
    return value if isinstance(value, str) else "" if typed is None else str(to_one_cell(typed))
