"""A design as a whole."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cryosheet.core.numeric import clip
from cryosheet.design.addresses import Address, Locate, find_address
from cryosheet.design.documents import Document, edited_document, typed_fields, with_removals
from cryosheet.design.formats import format_of
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.heading import Heading
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.path_roles import calibration
from cryosheet.design.parts.paths.base import Path
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.parts.stages.base import Stage
from cryosheet.design.parts.streams import Passage
from cryosheet.design.parts.wall_role import ChartedInsulation, WallPath
from cryosheet.design.problems import Finding
from cryosheet.errors import InputError, shown
from cryosheet.inputs.specs import Number, Spec, number_spec
from cryosheet.inputs.units.tolerance import Spread


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    """A checked design, which cannot be altered. Use `replace` to make another design from it.

    `parts` are as typed, by section, and `spreads` are the typed tolerances. `read` is the function that made the
    design from its `document`. `remarks` are the reader's findings, and `overrides` were set by `with_values`.
    """

    parts: dict[str, tuple[Any, ...]]
    document: Document
    spreads: dict[Address, Spread]
    read: Callable[[Document], "Design"]
    locate: Locate
    remarks: tuple[Finding, ...] = ()
    overrides: Mapping[Address, Any] = dataclasses.field(default_factory=dict)

    def __repr__(self) -> str:
        counts = {section.noun: len(self.parts[name]) for name, section in SECTIONS.items()}
        texts = (f"{count} {noun}{'s' if count > 1 else ''}" for noun, count in counts.items() if count)
        return f"<Design {shown(self.heading.name)}: {', '.join(texts)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the typed document, so that property data are looked up again and not copied."""
        addresses = (Address(s, item, field) for s, item, part in self.every_part() for field in ("", *part.values))
        cells = defaultdict(str, {address: cell for address in addresses if (cell := self.locate(address))})
        return _unpickle, (self.read, self.document, cells.__getitem__, self.remarks, self.overrides)

    @property
    def heading(self) -> Heading:
        return self.parts["design"][0]

    @cached_property
    def stages(self) -> dict[str, Stage]:
        return {stage.name: stage.resolve_references(self) for stage in self.parts["stage"]}

    @cached_property
    def paths(self) -> tuple[Path, ...]:
        return tuple(path.resolve_references(self) for path in self.parts["path"])

    @cached_property
    def baths(self) -> dict[str, LiquidStage]:
        return _with_role(LiquidStage, self.stages.values())

    @cached_property
    def walls(self) -> dict[str, WallPath]:
        return _with_role(WallPath, self.paths)

    @cached_property
    def insulations(self) -> dict[str, ChartedInsulation]:
        return _with_role(ChartedInsulation, self.paths)

    @cached_property
    def resolved_parts(self) -> list[tuple[str, Part]]:
        """Every part but the heading, with its section and with its references resolved."""
        resolved: list[tuple[str, Part]] = []
        for section in SECTIONS:
            known: Any = {"stage": self.stages.values(), "path": self.paths}.get(section)
            parts = known or [part.resolve_references(self) for part in self.parts[section]]
            resolved += [(section, part) for part in parts]
        return resolved

    @cached_property
    def passages(self) -> list[Passage]:
        """The places where a bath's vapour passes through a part."""
        return [passage for _, part in self.resolved_parts for passage in part.passages()]

    @cached_property
    def ties(self) -> list[tuple[str, str]]:
        """The pairs of stages whose temperatures a path draws together."""
        return [pair for path in self.paths for pair in path.ties()]

    @cached_property
    def cooled_stages(self) -> frozenset[str]:
        """The stages that are held at a temperature or cooled. Every other stage floats."""
        return frozenset(name for _, part in self.resolved_parts for name in part.cooled_stages())

    @property
    def format_needed(self) -> int:
        """The oldest version of the file format that can hold this design."""
        return max(format_of(part) for _, _, part in self.every_part())

    def every_part(self) -> Iterator[tuple[str, int, Any]]:
        """Yield the section, the item number and the part as typed. The heading comes first."""
        for section, parts in self.parts.items():
            yield from ((section, item, part) for item, part in enumerate(parts))

    def part(self, address: Address) -> Any:
        return self.parts[address.section][address.item]

    def value(self, address: Address) -> Any:
        """Return the SI value of a field, or else its default."""
        return getattr(self.part(address), address.field)

    def typed(self, address: Address) -> Any:
        """Return a field as its user wrote it, or None."""
        return typed_fields(self.document, address.section, address.item).get(address.field)

    def spec(self, address: Address) -> Spec | None:
        """Return the spec of a field, or None if the part has no such field."""
        return self.part(address).specs().get(address.field)

    def label(self, address: Address) -> str:
        """Return the text that names a field, such as "powder.outer_radius"."""
        return address.field if address.section == "design" else f"{self.part(address).name}.{address.field}"

    def located(self, section: str, name: str, error: InputError) -> InputError:
        """Return the error with its part and cell in front. The error may start with the name of the faulty field."""
        item = next(item for item, part in enumerate(self.parts[section]) if part.name == name)
        field = str(error).partition(": ")[0]
        cell = self.locate(Address(section, item, field if field in self.parts[section][item].specs() else ""))
        return error.at(": ".join(filter(None, [cell, f"{section} {shown(name)}"])))

    def number_spec(self, address: Address) -> Number:
        """Return the spec of a field that is to be varied. Raise an InputError unless it takes a number."""
        spec = number_spec(self.part(address).specs()[address.field])
        if spec is None:
            raise InputError(f"{self.label(address)} is not a number, so it cannot be varied.")
        return spec

    def is_whole(self, address: Address) -> bool:
        """Whether a field takes only whole numbers."""
        spec = self.spec(address)
        return isinstance(spec, Number) and spec.whole

    def with_remarks(self, *remarks: Finding) -> "Design":
        """Return the design with these findings in place of its `remarks`."""
        return dataclasses.replace(self, remarks=remarks)

    def with_values(self, values: Mapping[Address, Any]) -> "Design":
        """Return the design with other SI values, arrays or cells in these fields. Only solving checks them."""
        changes: dict[tuple[str, int], dict[str, Any]] = {}
        for (section, item, field), value in values.items():
            changes.setdefault((section, item), {})[field] = value
        parts = {section: list(items) for section, items in self.parts.items()}
        for (section, item), fields in changes.items():
            parts[section][item] = parts[section][item].changed(**fields)
        changed = {section: tuple(items) for section, items in parts.items()}
        return dataclasses.replace(self, parts=changed, overrides={**self.overrides, **values})

    def with_nominal(self, values: Mapping[Address, Any]) -> "Design":
        """Return the design with other SI values or arrays in these fields, and with their tolerances moved along."""
        spreads = dict(self.spreads)
        for address in spreads.keys() & values.keys():
            if values[address] is None:
                del spreads[address]
            else:
                spreads[address] = self.moved_spread(address, values[address])
        return dataclasses.replace(self.with_values(values), spreads=spreads)

    def moved_spread(self, address: Address, value: Any) -> Spread:
        """Return a field's tolerance about another value: the same percentage, or the same difference for a count."""
        (nominal, low, high), spec = self.spreads[address], self.number_spec(address)
        is_shifted = spec.whole or not np.all(nominal)
        ends = (value + end - nominal if is_shifted else value * end / nominal for end in (low, high))
        return Spread(value, *(clip(end, spec.least, spec.most) for end in ends))

    def calibrated_at(self, steady: Balance) -> "Design":
        """Return the design for a scenario, in which heats that were typed for the steady state follow temperature."""
        values = {
            Address("path", item, attribute): value
            for item, path in enumerate(self.paths)
            for attribute, value in calibration(steady.legs[path.name][0]).items()
        }
        return self.with_values(values) if values else self

    def replace(self, changes: Mapping[str, Any] | Mapping[Address, Any]) -> "Design":
        """Return a new design with other values, which are read and checked like typed input.

        A key names a field, as "room.temperature" does. A value of None removes the field. A field that takes the
        place of others removes them, as `inner_diameter` removes `inner_radius`.
        """
        typed = {key if isinstance(key, Address) else self.address(key, any_kind=True): v for key, v in changes.items()}
        edits = with_removals(typed)
        design = self.read(edited_document(self.document, edits))
        # Findings on the document are made again by reading it. Findings on the cells of its file are kept.
        on_document = {(r.rule, r.reason) for r in self.read(self.document).remarks} if self.remarks else ()
        on_file = [r for r in self.remarks if (r.rule, r.reason) not in on_document]
        overrides = {address: value for address, value in self.overrides.items() if address not in edits}
        return design.with_remarks(*on_file, *design.remarks).with_nominal(overrides)

    def address(self, text: str, any_kind: bool = False) -> Address:
        """Return the field that text such as "powder.outer_radius" names. "path." or "stage." may stand in front.

        With `any_kind`, a field that would change the kind of the part is found too, such as a stage's `cooled_by`.
        """
        return find_address(list(self.every_part()), text, any_kind)


def _with_role(role: type, parts: Iterable[Part]) -> dict[str, Any]:
    return {part.name: part for part in parts if role in part.roles}


def _unpickle(read: Any, document: Document, locate: Locate, remarks: tuple[Finding, ...], overrides: Any) -> Design:
    return dataclasses.replace(read(document), locate=locate, remarks=remarks).with_nominal(overrides)
