"""Finding the part that a field refers to, as a path's `cold` refers to a stage."""

import re
from contextlib import suppress
from typing import Any, cast

from cryosheet.core.cautions import collecting
from cryosheet.core.names import name_key, suggestion
from cryosheet.design.addresses import Address, DesignFault, comparable_name
from cryosheet.design.interpreting import PartReading
from cryosheet.design.parts.fields import Label
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.errors import InputError, shown
from cryosheet.inputs.units import kinds, read_quantity

_LABEL = Label("")


class PartNames:
    """The names of a design's parts, by section. `faults` reports each name that two parts of a section share."""

    def __init__(self, readings: dict[str, list[PartReading]]) -> None:
        self._readings = readings
        self._names: dict[str, dict[str, str]] = {section: {} for section in SECTIONS}
        self.faults: list[DesignFault] = []
        for section, names in self._names.items():
            for item, reading in enumerate(readings[section]):
                if name := _name_of(reading):
                    if comparable_name(name) in names:
                        self.faults.append((Address(section, item, "name"), f"another {section} has this name."))
                    names[comparable_name(name)] = name

    def resolve(self, section: str, typed: str) -> str:
        """Return the name of the part that is meant, as that part spells it, or raise an error that suggests names."""
        names = self._names[section]
        if comparable_name(typed) not in names:
            similar = [reading.fields["name"] for reading in self._similar_parts(section, typed)]
            if len(similar) == 1 and isinstance(similar[0], str):
                typed = similar[0]
        if comparable_name(typed) not in names:
            hint = suggestion(typed, list(names.values())) if names else "The design has none."
            raise InputError(f"{shown(typed)} is not a {SECTIONS[section].noun}. {hint}")
        return names[comparable_name(typed)]

    def _similar_parts(self, section: str, typed: str) -> list[PartReading]:
        """The parts whose name differs only in punctuation or the word "stage"; or else those at this temperature."""
        named = [reading for reading in self._readings[section] if "name" in reading.fields]
        short = _without_stage_suffix(typed)
        similar = [r for r in named if name_key(_without_stage_suffix(r.fields["name"])) == name_key(short)]
        if similar or not (kelvin := typed_kelvin(short)):
            return similar
        held = [r for r in named if any(typed_kelvin(r.fields.get(f)) == kelvin for f in ("temperature", "name"))]
        return held or [reading for reading in named if section == "stage" and _boils_at(reading, kelvin)]


def typed_kelvin(typed: Any) -> float | None:
    """Return a typed temperature in K, rounded so that 22 °C equals 295.15 K, or None if it is no temperature."""
    with suppress(InputError):
        return round(read_quantity(str(typed), kinds.TEMPERATURE), 6)
    return None


def _boils_at(stage: PartReading, kelvin: float) -> bool:
    """Whether the stage is a bath whose boiling point rounds to this temperature, as nitrogen's does to 77 K."""
    if not stage.part or "fluid" not in stage.fields:
        return False
    tolerance = min(0.5, 0.06 * kelvin)  # helium at 4.22 K is called 4 K, but not 4.5 K
    with collecting():
        return bool(abs(cast(LiquidStage, stage.part).saturation.temperature - kelvin) < tolerance)


def _name_of(reading: PartReading) -> str:
    with suppress(InputError):
        return _LABEL.parse(reading.fields.get("name", ""))
    return ""


def _without_stage_suffix(name: Any) -> str:
    return re.sub(r"(?i)\s+stage$", "", str(name))
