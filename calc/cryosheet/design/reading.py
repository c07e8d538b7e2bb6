"""From a document, as TOML or a workbook gives it, to a checked design. Every fault is reported in one run."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from cryosheet.core.cautions import collecting
from cryosheet.design.addresses import Address, DesignFault, Locate, comparable_name
from cryosheet.design.connections import connection_faults, typed_connection_faults
from cryosheet.design.documents import Document
from cryosheet.design.formats import check_format
from cryosheet.design.interpreting import PartReading
from cryosheet.design.model import Design
from cryosheet.design.part_reading import read_part
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.problems import Finding
from cryosheet.design.references import PartNames
from cryosheet.design.stage_coolers import move_to_cooler_tables
from cryosheet.design.synonyms import field_name, known_fields
from cryosheet.errors import InputError, listed, shown
from cryosheet.inputs.specs import is_blank


class DesignError(InputError):
    """The faults of a design, a line each. `faults` maps each line to its fault, with the field as it was typed."""

    faults: Mapping[str, DesignFault] = MappingProxyType({})


def parse_design(document: Document, locate: Locate = lambda _: "") -> Design:
    """Return the design, or raise one InputError with a line for each fault."""
    faults: list[DesignFault] = []
    heading = _normalised_fields("design", 0, document, faults)
    if "format_version" in heading:
        check_format(heading["format_version"])
    tables = {section: _section_tables(section, heading.pop(section, []), faults) for section in SECTIONS}
    locate = move_to_cooler_tables(tables, faults, locate)
    with collecting():  # the review raises these cautions again, with their place
        readings = {
            section: [read_part(section, fields) for fields in items]
            for section, items in {"design": [heading], **tables}.items()
        }
    return _Assembler(readings, faults, locate).design()


def part_label(section: str, item: int, fields: Mapping[str, Any]) -> str:
    """Return a part as a message names it, such as `path "rod"`. The heading has no label."""
    name = fields.get("name")
    return "" if section == "design" else f"{section} {shown(name) if name else item + 1}"


def fault_line(place: str, label: str, field: str, text: str) -> str:
    """Return one line of an error, from the cell, the part's label, the field and the fault. Any may be empty."""
    return ": ".join(filter(None, [place, label, field if field.isidentifier() or not field else shown(field), text]))


def _normalised_fields(section: str, item: int, table: dict[str, Any], faults: list[DesignFault]) -> dict[str, Any]:
    """Rename the words that mean one field on every kind of part, and report blank and repeated fields."""
    fields: dict[str, Any] = {}
    known = known_fields(section)
    for typed, value in table.items():
        field = known.get(typed) or field_name(section, str(typed))
        if field in fields:
            faults.append((Address(section, item, field), "is given twice. Remove one."))
        elif is_blank(value) and field not in ("revision", "author"):
            faults.append((Address(section, item, field), "is blank. Give a value, or leave it out."))
        else:
            fields[field] = value
    return fields


def _section_tables(section: str, items: Any, faults: list[DesignFault]) -> list[dict[str, Any]]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{section}: must be a list of tables. Start each one with [[{section}]].")
    if len(items) > SECTIONS[section].most:
        raise InputError(f"{section}: there are {len(items)}, over the limit of {SECTIONS[section].most}.")
    if len(items) < SECTIONS[section].least:
        faults.append((Address("design", 0, section), f"is missing. A design needs at least one {section}."))
    return [_normalised_fields(section, item, table, faults) for item, table in enumerate(items)]


class _Assembler:
    """Joins the parts that were read one by one: resolves their references, and gathers their faults and findings."""

    def __init__(self, readings: dict[str, list[PartReading]], faults: list[DesignFault], locate: Locate) -> None:
        self.readings, self.locate_typed = readings, locate
        self.all_readings = [(s, item, reading) for s in readings for item, reading in enumerate(readings[s])]
        self.tables = {section: [dict(reading.fields) for reading in items] for section, items in readings.items()}
        self.names = PartNames(readings)
        self.faults = faults + self.names.faults
        self.ends_are_known = not any(field in ("hot", "cold") for r in readings["path"] for field, _ in r.faults)

    def design(self) -> Design:
        parts = {
            section: tuple(self._part(section, item, reading) for item, reading in enumerate(items))
            for section, items in self.readings.items()
        }
        document = self.tables["design"][0] | {s: self.tables[s] for s in SECTIONS if self.tables[s]}
        spreads = {Address(s, i, field): spread for s, i, r in self.all_readings for field, spread in r.spreads.items()}
        design = Design(parts, document, spreads, parse_design, self._locate, self._findings())
        faults = typed_connection_faults(self.tables, self.ends_are_known) if self.faults else connection_faults(design)
        self.faults += [(address, text) for address, text in faults if not self._is_source_of_a_load(address)]
        if self.faults:
            raise self._error()
        return design

    def _part(self, section: str, item: int, reading: PartReading) -> Part | None:
        """Return the part with each of its references spelt as the name of the part referred to."""
        self.faults += [(Address(section, item, field), text) for field, text in reading.faults]
        respelt: dict[str, Any] = {}
        for field, (target, typed) in reading.references.items():
            typed_names = [typed] if isinstance(typed, str) else list(typed)
            try:
                names = [self.names.resolve(target, name) for name in typed_names]
            except InputError as error:
                self.faults.append((Address(section, item, field), str(error)))
                self.ends_are_known = False
                continue
            if names != typed_names:
                respelt[field] = names[0] if isinstance(typed, str) else tuple(names)
                self.tables[section][item][field] = names[0] if isinstance(typed, str) else names
        return reading.part.changed(**respelt) if reading.part and respelt else reading.part

    def _is_source_of_a_load(self, address: Address) -> bool:
        """Whether this is a held stage that a fixed load names as its warm end. Such a stage needs no other path."""
        fields = self.tables[address.section][address.item]
        sources = {comparable_name(path.unused["hot"]) for path in self.readings["path"] if "hot" in path.unused}
        is_held = address.section == "stage" and not address.field and "temperature" in fields
        return is_held and comparable_name(fields.get("name")) in sources

    def _as_typed(self, address: Address) -> Address:
        typed_as = self.readings[address.section][address.item].typed_as
        return address._replace(field=typed_as.get(address.field, address.field))

    def _locate(self, address: Address) -> str:
        return self.locate_typed(self._as_typed(address))

    def _findings(self) -> tuple[Finding, ...]:
        findings = []
        for section, item, reading in self.all_readings:
            for field, caution in reading.cautions:
                cell = self.locate_typed(Address(section, item, field))
                place = ": ".join(filter(None, [cell, part_label(section, item, reading.fields)])) or "design"
                findings.append(Finding(place, caution.rule, caution.reason, caution.remedy, caution.level))
        return tuple(findings)

    def _error(self) -> DesignError:
        """Return an error with the first fault of each field, in the order of the parts."""
        sections = list(self.tables)
        faults: dict[str, DesignFault] = {}
        reported = set()
        for address, text in sorted(self.faults, key=lambda fault: (sections.index(fault[0].section), fault[0].item)):
            section, item, field = typed = self._as_typed(address)
            if not field or typed not in reported:
                reported.add(typed)
                label = part_label(section, item, self.tables[section][item])
                faults[fault_line(self.locate_typed(typed), label, field, text)] = typed, text
        error = DesignError(listed(list(faults)))
        error.faults = faults
        return error
