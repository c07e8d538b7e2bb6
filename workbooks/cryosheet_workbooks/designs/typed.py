"""Joining a cell's value to a unit that stands in another cell."""

from typing import Any

from cryosheet.errors import InputError, shown
from cryosheet.inputs.headings import in_unit
from cryosheet_workbooks.designs.formats.grid import Percentage


def with_unit(value: Any, unit: str) -> Any:
    """Join a cell's value to its unit, as `in_unit` does, allowing for a cell that is formatted as a percentage."""
    if isinstance(value, Percentage):
        if unit and not unit.startswith("%"):
            raise InputError(f"{value.as_typed} is a percentage, but its unit is {shown(unit)}.")
        value = value * 100 if unit else float(value)
    return in_unit(value, unit)
