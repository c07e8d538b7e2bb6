"""Checks on how the parts of a design name and join one another."""

from collections.abc import Iterator
from typing import Any

from cryosheet.design.addresses import Address, DesignFault, comparable_name
from cryosheet.design.model import Design
from cryosheet.design.parts.fields import named_section
from cryosheet.design.parts.part import Part
from cryosheet.design.references import typed_kelvin
from cryosheet.errors import shown

_NOT_JOINED = "is joined to nothing. Add a path to it, or remove it."
_FLOATS = (
    "floats, and no chain of insulation or supports joins it to a stage that is held or cooled, "
    "so it has no steady temperature."
)


def connection_faults(design: Design) -> Iterator[DesignFault]:
    """Yield each fault in how the parts join, with the address of the field at fault."""
    for section, item, part in design.every_part():
        for bath in dict.fromkeys(passage.bath for passage in part.passages()):
            if bath not in design.baths:
                address = Address(section, item, _field_that_names(part, bath))
                yield address, f"{shown(bath)} is not a bath: it has no fluid."
        yield from ((Address(section, item, field), text) for field, text in part.connection_faults(design))
    cooled_together = (stages for _, part in design.resolved_parts if len(stages := part.cooled_stages()) > 1)
    joined: set[str | None] = {stage for stages in cooled_together for stage in stages}
    for item, path in enumerate(design.paths):
        stages_met = [path.cold, *(segment.warm_end for segment in path.segments())]
        joined.update(stages_met)
        if len(set(stages_met)) < len(stages_met):
            yield Address("path", item, "cold"), "the path meets the same stage twice."
    anchored = _anchored_stages(design)
    for item, name in enumerate(design.stages):
        if name not in joined:
            yield Address("stage", item, ""), _NOT_JOINED
        elif name not in anchored:
            yield Address("stage", item, ""), _FLOATS


def typed_connection_faults(tables: dict[str, list[dict[str, Any]]], ends_are_known: bool) -> Iterator[DesignFault]:
    """Yield the faults in how the parts join that show in their typed fields, for a design that cannot be built.

    `ends_are_known` says that no path's end is missing or misspelt, so that an unused stage is a fault of its own.
    """
    for section, items in tables.items():
        for item, fields in enumerate(items):
            if (
                "hot" in fields
                and "cold" in fields
                and comparable_name(fields["hot"]) == comparable_name(fields["cold"])
            ):
                yield Address(section, item, "cold"), "the path meets the same stage twice. Name another stage."
    kelvin = {comparable_name(s["name"]): typed_kelvin(s.get("temperature")) for s in tables["stage"] if "name" in s}
    for item, fields in enumerate(tables["path"]):
        hot, cold = (kelvin.get(comparable_name(fields[end])) if end in fields else None for end in ("hot", "cold"))
        if hot and cold and hot < cold:
            text = f"{shown(fields['hot'])} is at {hot:g} K, below the {cold:g} K of {shown(fields['cold'])}."
            yield Address("path", item, "hot"), f"{text} Swap hot and cold, or check the unit: by default it is K."
    if tables["path"] and ends_are_known:
        others = (fields for section, items in tables.items() if section != "stage" for fields in items)
        all_text = comparable_name(" ".join(str(value) for fields in others for value in fields.values()))
        for item, stage in enumerate(tables["stage"]):
            if isinstance(stage.get("name"), str) and comparable_name(stage["name"]) not in all_text:
                yield Address("stage", item, ""), _NOT_JOINED


def _field_that_names(part: Part, stage: str) -> str:
    naming = [field for field, spec in part.specs().items() if named_section(spec) and part.values.get(field) == stage]
    return naming[-1] if naming else ""


def _anchored_stages(design: Design) -> set[str]:
    """Return the stages that a chain of paths joins to a stage that is held or cooled."""
    ties = {pair for hot, cold in design.ties for pair in ((hot, cold), (cold, hot))}
    reached = set(design.cooled_stages)
    while further := {other for stage, other in ties if stage in reached} - reached:
        reached |= further
    return reached
