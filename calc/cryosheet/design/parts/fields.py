"""The specs that only a design's fields use, and how a list or a table is written in one cell."""

import unicodedata
from dataclasses import dataclass
from typing import Annotated, Any

from cryosheet.errors import InputError, shown
from cryosheet.inputs.specs import Series, Spec, Table, Text

LONGEST_NAME = 200


@dataclass(frozen=True)
class Label(Text):
    """A user's own words, on one line."""

    def parse(self, value: Any) -> str:
        if isinstance(value, bool | list | dict):
            raise InputError(f"{shown(value)} is not text.")
        text = f"{value:.15g}" if isinstance(value, float) else " ".join(str(value).split())
        if len(text) > LONGEST_NAME:
            raise InputError(f"{shown(text)} is longer than {LONGEST_NAME} characters.")
        if not text.isprintable() and any(unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in text):
            raise InputError(f"{shown(text)} holds a control character.")
        return text


@dataclass(frozen=True)
class Reference(Label):
    """The name of another part, which is listed in `section`."""

    section: str = "stage"


@dataclass(frozen=True)
class Flag(Spec):
    """A field that is yes or no."""

    def parse(self, value: Any) -> bool:
        word = str(value).strip().lower()
        if word not in ("true", "yes", "false", "no"):
            raise InputError(f"{shown(value)} is neither yes nor no.")
        return word in ("true", "yes")

    @property
    def allowed(self) -> str:
        return "yes or no"


@dataclass(frozen=True)
class KeyedTable(Table):
    """A table that may also be TOML: { copper = "5 kg" }, or a list of { material = "copper", mass = "5 kg" }."""

    def parse(self, value: Any, allowed: str = "") -> Any:
        return super().parse(_as_rows(value), allowed)


Name = Annotated[str, Label("A name of your own")]


def named_section(spec: Spec | None) -> str:
    """Return the section whose parts a field names, or empty text if the field names no part."""
    spec = spec.item if isinstance(spec, Series) else spec
    return spec.section if isinstance(spec, Reference) else ""


def from_one_cell(value: Any, spec: Spec) -> Any:
    """Split a list that is written "10; 20", as it must be in a workbook's cell."""
    return value.split(";") if isinstance(value, str) and isinstance(spec, Series) else value


def to_one_cell(value: Any) -> Any:
    """Write a list as "10; 20" and a table as "copper: 5 kg; steel: 2 kg", to fit in one cell of a workbook."""
    value = _as_rows(value)
    if not isinstance(value, list):
        return value
    return "; ".join(": ".join(map(str, item)) if isinstance(item, list) else str(item) for item in value)


def _as_rows(value: Any) -> Any:
    if isinstance(value, dict):
        return [list(item) for item in value.items()]
    if isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
        keys = list(dict.fromkeys(key for row in value for key in row))
        return [keys, *([row.get(key, "") for key in keys] for row in value)]
    return value
