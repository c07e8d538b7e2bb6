"""Which field each typed word means on one kind of part. A word that can be read in two ways stays an error."""

import dataclasses
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from cryosheet.core.cautions import Caution, Level, collecting
from cryosheet.core.names import name_key
from cryosheet.design.parts.part import Fault, Part
from cryosheet.design.synonyms import corrected, fields_named, is_listed
from cryosheet.design.vocabulary import HOLLOW_WORDS, SOLID_WORDS
from cryosheet.errors import InputError, shown
from cryosheet.inputs.specs import Number, Series, Spec, number_spec
from cryosheet.inputs.units import read_unit
from cryosheet.inputs.units.tolerance import Spread, unit_of

Fields = Mapping[str, Any]


@dataclasses.dataclass
class PartReading:
    """What one part's fields give without the rest of the design. It may be cached, so never change a finished one.

    `interpret` fills in the first five attributes, and `read_part` the others. `fields` are under their own names, and
    `typed_as` has the typed word for each renamed field. `cautions` and `faults` go by the typed word. `references`
    has the section and the name that a field refers to. `part` is None where there are faults.
    """

    fields: dict[str, Any] = dataclasses.field(default_factory=dict)
    typed_as: dict[str, str] = dataclasses.field(default_factory=dict)
    cautions: list[tuple[str, Caution]] = dataclasses.field(default_factory=list)
    faults: list[Fault] = dataclasses.field(default_factory=list)
    unused: dict[str, Any] = dataclasses.field(default_factory=dict)
    part: Part | None = None
    spreads: dict[str, Spread] = dataclasses.field(default_factory=dict)
    references: dict[str, tuple[str, Any]] = dataclasses.field(default_factory=dict)


class _Rule(NamedTuple):
    """On a kind that has the field `marker`, `word` is read as `fields`, if none of them is given and `when` holds.

    A `meaning` is reported in a finding. It is given where another reading is possible, although unlikely.
    """

    word: str
    marker: str
    fields: tuple[str, ...]
    when: Callable[[Fields], bool] = lambda _: True
    meaning: str = ""


def _without(*fields: str) -> Callable[[Fields], bool]:
    return lambda given: not any(field in given for field in fields)


def _is_tube(given: Fields) -> bool:
    sizes = {"diameter", "outer_diameter", "inner_diameter", "wall", "thickness"} & given.keys()
    return len(sizes) == 2 and "width" not in given


def _is_hollow(given: Fields) -> bool:
    """A path that is called a tube must not be read as a solid rod because its wall was forgotten."""
    return _is_tube(given) or is_listed(HOLLOW_WORDS, str(given.get("kind")))


def _is_solid(given: Fields) -> bool:
    return is_listed(SOLID_WORDS, str(given.get("kind"))) and _without("wall", "thickness", "inner_diameter")(given)


def _lists_intercepts(given: Fields) -> bool:
    return "intercepts" in given or isinstance(given.get("intercept"), list) or ";" in str(given.get("intercept"))


_NO_INNER, _NO_OUTER = _without("inner_radius", "inner_diameter"), _without("outer_radius", "outer_diameter")
_RULES = (
    _Rule("diameter", "shape", ("inner_diameter",), _NO_INNER, "that of the inner wall"),
    _Rule("diameter", "shape", ("outer_diameter",), _NO_OUTER, "that of the outer wall"),
    _Rule("radius", "shape", ("inner_radius",), _NO_INNER, "that of the inner wall"),
    _Rule("radius", "shape", ("outer_radius",), _NO_OUTER, "that of the outer wall"),
    _Rule("diameter", "wall", ("outer_diameter",), _is_hollow, "the outer diameter of the tube"),
    _Rule("thickness", "wall", ("wall",), _is_tube),
    _Rule("outer_diameter", "awg", ("diameter",), _is_solid),
    _Rule("outer_diameter", "transmission", ("diameter",), _without("inner_diameter")),
    _Rule("inner_diameter", "transmission", ("diameter",), _without("outer_diameter")),
    _Rule("wall", "k", ("thickness",), meaning="the thickness of the insulation"),
    _Rule("height", "length", ("length",), lambda given: name_key(str(given.get("shape"))) != "box"),
    _Rule("emissivity", "e_cold", ("e_hot", "e_cold", "e_shield"), lambda g: "shields" in g, "that of every surface"),
    _Rule("emissivity", "e_cold", ("e_hot", "e_cold"), meaning="that of both walls"),
    _Rule("emissivity", "e_cold", ("e_shield",), lambda given: {"shields", "e_hot", "e_cold"} <= given.keys()),
    _Rule("emissivity", "e_cold", ("e_cold",), _without("shields"), "that of the cold wall"),
    _Rule("emissivity", "e_cold", ("e_hot",), _without("shields"), "that of the warm wall"),
    _Rule("emissivity", "transmission", ("e_hot",)),
    _Rule("material", "e_cold", ("e_hot", "e_cold"), _without("emissivity"), "the surface of both walls"),
    _Rule("material", "blanket", ("blanket",)),
    _Rule("intercept", "intercepts", ("intercepts",), _lists_intercepts),
    _Rule("intercept_at", "intercepts", ("intercepts_at",), _lists_intercepts),
)
_NEED_A_UNIT = ("volume", "max_boiloff")  # "capacity" may be litres or watts, and "max loss" litres or per cent
_DESCRIPTIVE = {
    "material": ("The heat of this {kind} is worked out without it.", Level.ADVICE),
    "hot": ("This {kind} puts its heat into the cold stage, and takes none from another.", Level.NOTE),
}
"""Fields that a shared table fills in for every row. A kind that lacks them ignores them, with a finding."""


def interpret(section: str, kind: type[Part], typed: Fields) -> PartReading:
    """Rename the typed fields to those of this kind. A word that fits no field is kept as it is."""
    specs, reading = kind.specs(), PartReading()
    field_by_word = {word: _field_for(section, kind, word, typed, reading) for word in typed}
    given = {field: typed[word] for word, field in field_by_word.items()}
    for word, field in field_by_word.items():
        rule = next((r for r in _RULES if r.word == field and _applies(r, specs, given, given | reading.fields)), None)
        if rule and rule.meaning:
            reason = f"{word} is read as {rule.meaning}."
            remedy = f"Write {' and '.join(rule.fields)} to say so, or another field if that is not meant."
            reading.cautions.append((word, Caution("field-assumed", reason, remedy, level=Level.NOTE)))
        if not rule and section == "path" and field in _DESCRIPTIVE and field not in specs:
            why, level = _DESCRIPTIVE[field]
            reason = f"{word} {shown(typed[word])} is not used. {why.format(kind=kind.title)}"
            remedy = "Check that this kind of path is the one meant."
            reading.cautions.append((word, Caution("field-unused", reason, remedy, level=level)))
            reading.unused[field] = typed[word]
            continue
        for name in rule.fields if rule else (field,):
            if name in reading.fields:
                other = reading.typed_as.get(name, name)
                reading.faults.append((word, f"means the same as {other}, so it is given twice. Remove one."))
                continue
            reading.fields[name] = typed[word]
            if name != word:
                reading.typed_as[name] = word
    return reading


def fields_meant(section: str, kind: type[Part], word: str, unit: str, given: Fields) -> list[str]:
    """Return the fields that a word, such as a batch's heading, sets on a part that has the `given` fields already.

    The list is empty where the word means nothing on this kind, or can be read in two ways.
    """
    value = f"1 {unit}" if unit else 1
    field = _field_for(section, kind, word, {word: value}, PartReading())
    if field in kind.specs():
        return [field]
    context = {name: given[name] for name in ("kind", "shape", "shields", "wall") if name in given}
    reading = interpret(section, kind, context | {word: value})
    return [name for name, typed in reading.typed_as.items() if typed == word and name in kind.specs()]


def item_number_spec(spec: Spec) -> Number | None:
    """Return the spec of the number that a field holds, alone or in a list, or None if it holds no numbers."""
    return number_spec(spec.item if isinstance(spec, Series) else spec)


def takes_unit(spec: Spec, unit: str) -> bool:
    """Whether a field holds numbers that can be given in this unit."""
    number = item_number_spec(spec)
    with suppress(InputError):
        return bool(number and unit and read_unit(unit, number.kind))
    return False


def misspelling(typed: Any, meant: str) -> Caution:
    """Return the caution for a misspelt word that is read all the same."""
    return Caution("misspelt", f"{shown(typed)} is read as {meant}.", "Correct the spelling.")


def _field_for(section: str, kind: type[Part], word: str, typed: Fields, reading: PartReading) -> str:
    """Choose among the fields that a word may mean: first by the kind of part, and then by the value's unit."""
    specs, possible = kind.specs(), fields_named(section, word)
    if not possible and (meant := corrected(word, specs)) and meant not in typed:
        reading.cautions.append((word, misspelling(word, meant)))
        return meant
    on_kind = [field for field in possible if field in specs]
    if len(possible) < 2 or not on_kind:
        return possible[0] if possible else word
    unit = _unit_in(typed[word])
    if fitting := [field for field in on_kind if takes_unit(specs[field], unit)]:
        return fitting[0]
    if not unit and not number_spec(specs[on_kind[0]]):  # "Ends" are the heads of a vessel
        return on_kind[0]
    if not unit and possible[0] in _NEED_A_UNIT and name_key(word) != name_key(possible[0]):
        reading.faults.append((word, f"needs a unit, to tell {' from '.join(possible[:2])}. Give it one."))
    return possible[0]


def _unit_in(value: Any) -> str:
    with suppress(InputError):
        return unit_of(value) if isinstance(value, str) else ""
    return ""


def _applies(rule: _Rule, specs: dict[str, Spec], given: Fields, taken: Collection[str]) -> bool:
    if rule.marker not in specs or any(field in taken or field not in specs for field in rule.fields):
        return False
    if rule.word == "material":  # a material that the other field does not know only describes the part
        try:
            with collecting():
                specs[rule.fields[0]].parse(given["material"])
        except InputError:
            return False
    return rule.when(given)
