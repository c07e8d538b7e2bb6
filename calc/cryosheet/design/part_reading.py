"""One part from its typed fields, apart from the rest of its design: its kind, its values and all of its faults."""

import marshal
import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from functools import lru_cache
from typing import Any, cast

import numpy as np

from cryosheet.core.cautions import Caution, Level
from cryosheet.core.names import name_key, short_list, suggestion
from cryosheet.design.interpreting import PartReading, interpret, misspelling
from cryosheet.design.parts.fields import from_one_cell, named_section
from cryosheet.design.parts.part import Fault, Part
from cryosheet.design.parts.paths.base import KINDS, kinds_named
from cryosheet.design.parts.sections import PART_TYPES, SECTIONS
from cryosheet.design.switched_off import is_zero, switched_off
from cryosheet.design.synonyms import corrected, fields_named, kinds_called, kinds_mentioned
from cryosheet.design.typical_values import typical_value
from cryosheet.errors import InputError, shown
from cryosheet.inputs.specs import Spec, number_spec
from cryosheet.inputs.units.tolerance import Spread, has_spread
from cryosheet.studies.samples import checked_spread

_CACHEABLE_TYPES = frozenset([str, float, int, bool])
_MUTABLE_TYPES = (list, dict, np.ndarray)
_LONGEST_KEY = 2000  # bytes
_FIXED_LOAD = "fixed"
_FIELDS_OF_A_FIXED_LOAD = {"name", "kind", "hot", "cold", "count", "heat", "degradation", "material"}
_HINTS = {"radius": ("diameter", "outer_diameter"), "emissivity": ("e_hot", "e_wall", "e_baffle")}


def read_part(section: str, fields: dict[str, Any]) -> PartReading:
    """Read a part, from a cache if possible: an edit in a cell, or a case of a batch, leaves most parts unchanged."""
    if _CACHEABLE_TYPES.issuperset(map(type, fields.values())) and all(type(word) is str for word in fields):
        key = marshal.dumps(fields, 2)  # unlike a tuple, this tells True from 1
        if len(key) < _LONGEST_KEY:
            return _read_cached(section, cast(Any, tuple(PART_TYPES[section])), key)
    # The design keeps these fields and reads them again, so it must not share a list or an array with its caller.
    return _read(section, {word: deepcopy(v) if isinstance(v, _MUTABLE_TYPES) else v for word, v in fields.items()})


@lru_cache(maxsize=2048)
def _read_cached(section: str, _kinds: tuple[type[Part], ...], key: bytes) -> PartReading:
    """The kinds are part of the cache's key, because a user may register another kind."""
    return _read(section, marshal.loads(key))


def read_field(spec: Spec, typed: Any) -> tuple[Any, Spread | None]:
    """Return the checked SI value of a field, and its tolerance or None."""
    if (number := number_spec(spec)) and has_spread(typed):
        spread = checked_spread(number.parse_spread(typed), number)
        return spread.nominal, spread
    return spec.parse(from_one_cell(typed, spec)), None


def _read(section: str, fields: dict[str, Any]) -> PartReading:
    if section != "path":
        return _read_by_fields(section, fields)
    return _read_without_kind(fields) if fields.get("kind") is None else _read_with_kind(fields)


def _read_with_kind(fields: dict[str, Any]) -> PartReading:
    """Read a path as each kind that its `kind` may mean, and return the reading that fits best."""
    typed, kind_names = fields["kind"], [kind.name for kind in KINDS]
    names = [exact.name] if (exact := KINDS.get(typed)) else kinds_called(str(typed))
    misspelt_name = None if names else corrected(str(typed), kind_names)
    is_described = not names and not misspelt_name
    names = names or ([misspelt_name] if misspelt_name else kinds_mentioned(str(typed)))
    if not names:
        hint = suggestion(str(typed), kind_names)
        return _read_unknown_kind(fields, f"{shown(typed)} is not a kind of path. {hint}")
    if _FIXED_LOAD not in names and _only_gives_heat(fields):
        names.append(_FIXED_LOAD)
    readings = [_read_path(name, fields) for name in names]
    best = min(readings, key=lambda reading: (bool(reading.faults), len(_unknown_fields(reading))))
    if misspelt_name:
        best.cautions.append(("kind", misspelling(typed, misspelt_name)))
    if is_described:
        reason = f"{shown(typed)} is read as the kind {best.fields['kind']}, and its other words are not used."
        best.cautions.append(("kind", Caution("field-assumed", reason, "Give anything else that matters as a field.")))
    return best


def _read_by_fields(section: str, fields: dict[str, Any]) -> PartReading:
    """Read a part whose kind follows from its fields. If they fit one other kind, its identifying field is missing."""
    reading = _read_as(section, PART_TYPES[section], fields)
    if not (unknown := _unknown_fields(reading)):
        return reading
    others = (kind for kind in PART_TYPES[section] if kind.identifying_field not in ("", *reading.fields))
    fitting = [kind for kind in others if reading.fields.keys() <= kind.specs().keys()]
    if len(fitting) == 1:
        kind, name = fitting[0], fitting[0].identifying_field
        text = f"is missing. Only a {kind.title} has {' and '.join(unknown[:3])}. Give {kind.specs()[name].allowed}."
        kept = [fault for fault in reading.faults if fault[0] not in unknown]
        reading.faults = [*kept, _with_typical_value(kind, reading.fields, (name, text))]
    return reading


def _only_gives_heat(fields: Mapping[str, Any]) -> bool:
    """Whether the path is a fixed load whatever its kind is called, as a budget's row "conduction, 20 mW" is."""
    named = {(fields_named("path", word) or [word])[0] for word in fields}
    return "heat" in named and named <= _FIELDS_OF_A_FIXED_LOAD


def _read_without_kind(fields: dict[str, Any]) -> PartReading:
    """Read a path as the only kind that fits its fields. Where several kinds fit, a word of its name may decide."""
    readings = {kind.name: _read_path(kind.name, fields) for kind in KINDS}
    fitting = [name for name, reading in readings.items() if not reading.faults]
    candidates = [name for name in kinds_mentioned(str(fields.get("name", ""))) if name in fitting] or fitting
    if len(candidates) != 1:
        return _read_unknown_kind(fields, f"is missing. Choose from: {short_list(fitting or readings)}")
    reading = readings[candidates[0]]
    reason = f"It has no kind, and its fields are those of the kind {candidates[0]}."
    reading.cautions.append(("kind", Caution("field-assumed", reason, "Give its kind.", level=Level.NOTE)))
    return reading


def _read_unknown_kind(fields: dict[str, Any], kind_fault: str) -> PartReading:
    """Report a path's unknown kind, and each other field that is at fault on every kind that has the field."""
    readings = [_read_path(kind.name, fields) for kind in KINDS]
    faults = [("kind", kind_fault)]
    for name in fields:
        with_field = [r for r in readings if name in r.fields and name not in _unknown_fields(r)]
        texts = [next((text for field, text in r.faults if field == name), "") for r in with_field]
        if texts and all(texts) and "no use" not in texts[0]:
            faults.append((name, texts[0]))
    references = {name: target for r in readings for name, target in r.references.items()}
    return PartReading(fields, faults=faults, references=references)


def _unknown_fields(reading: PartReading) -> list[str]:
    return [name for name, text in reading.faults if text.startswith("is not a field")]


def _read_path(kind_name: str, fields: dict[str, Any]) -> PartReading:
    return _read_as("path", kinds_named({"kind": kind_name}), fields, kind_name)


def _read_as(section: str, kinds: Sequence[type[Part]], typed: dict[str, Any], kind_name: str = "") -> PartReading:
    """Read the fields as the first of these kinds that claims them."""
    for kind in kinds:
        reading = interpret(section, kind, typed)
        if kind_name:
            reading.fields["kind"] = kind_name
        if kind.claims(reading.fields):
            break
    values: dict[str, Any] = {}
    if section == "path" and is_zero(reading.fields.get("count")):
        kind = switched_off(cast(Any, kind))
    for name, spec in kind.specs().items():
        if name in reading.fields:
            try:
                values[name], spread = read_field(spec, reading.fields[name])
            except InputError as error:
                reading.faults.append((name, str(error)))
                continue
            if spread:
                reading.spreads[name] = spread
            elif target := named_section(spec):
                reading.references[name] = target, values[name]
        elif name in kind.required():
            wanted = f"the name of a {target}" if (target := named_section(spec)) else spec.allowed
            reading.faults.append((name, f"is missing. Give {wanted}."))
    reading.faults += _unknown_field_faults(section, kind, reading.fields)
    if reading.faults:
        reading.faults = _with_remaining_faults(kind, values, reading.faults)
    else:
        part = kind(**values)
        reading.faults = list(part.faults()) or _value_faults(part)
        reading.part = None if reading.faults else part
    reading.faults = [_with_typical_value(kind, reading.fields, fault) for fault in reading.faults]
    return reading


def _value_faults(part: Part) -> list[Fault]:
    try:
        part.check_values()
    except InputError as error:
        name, _, text = str(error).partition(": ")
        return [(name, text)]
    return []


def _with_remaining_faults(kind: type[Part], values: dict[str, Any], faults: list[Fault]) -> list[Fault]:
    """Add the faults that would show once these faults were mended, and drop faults that only follow from others."""
    specs = kind.specs()
    # A field that is suggested for a misspelt word is not also reported as missing.
    suggested = {word for _, text in faults for word in re.findall(r"\w+", text.partition("Did you mean")[2])}
    suggested &= specs.keys() - values.keys()
    faults = [(name, text) for name, text in faults if not (name in suggested and text.startswith("is missing"))]
    suspect = suggested | {name for name, _ in faults}
    if "shape" in suspect:  # the shape decides which sizes are needed
        return faults
    try:
        placeholders = {name: _placeholder(kind, name) for name in suspect & specs.keys()}
    except InputError:
        return faults
    for name, text in dict.fromkeys(kind(**values | placeholders).faults()):
        if suspect.isdisjoint([name, *re.findall(r"\w+", text.partition(" Give ")[0])]):
            faults.append((name, text))
    return faults


def _placeholder(kind: type[Part], name: str) -> Any:
    """Return an SI value that can stand in for a missing or unreadable field."""
    spec = kind.specs()[name]
    return read_field(spec, typical_value(kind, name) or (1 if number_spec(spec) else "?"))[0]


def _with_typical_value(kind: type[Part], fields: Mapping[str, Any], fault: Fault) -> Fault:
    name, text = fault
    if name in fields or "typical" in text or not (value := typical_value(kind, name)):
        return fault
    is_plural = re.search("[^s]s$", name) and not name.endswith("us")
    return name, f"{text} A typical {'value' if is_plural else name} is {value}."


def _unknown_field_faults(section: str, kind: type[Part], fields: Mapping[str, Any]) -> Iterator[Fault]:
    """Yield a fault for each field that this kind lacks. It says what was probably meant, or which kinds have it."""
    kinds = PART_TYPES[section]
    for name in (name for name in fields if name not in kind.specs()):
        others = list(dict.fromkeys(other.title for other in kinds if name in other.specs()))
        known = [*kind.specs(), *(SECTIONS if section == "design" else (other.identifying_field for other in kinds))]
        if meant := [field for field in _HINTS.get(name_key(name), ()) if field in kind.specs()]:
            hint = f"Did you mean {' or '.join(meant)}?"
        elif others:
            short = [title for title in others if title.count(" ") < 3][:3] or [min(others, key=len)]
            hint = f"It belongs to a {' or a '.join(short)}. Remove it, or give it a part of its own."
        else:
            hint = suggestion(name, filter(None, known))
        yield name, f"is not a field of {'an' if kind.title[0] in 'aeiou' else 'a'} {kind.title}. {hint}"
