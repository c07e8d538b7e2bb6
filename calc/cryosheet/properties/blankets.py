"""The MLI blanket models: their coefficients, their ranges of validity, and the plain names that they answer to."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeVar

from cryosheet.core.cautions import Caution
from cryosheet.core.constants import ROOM, TORR
from cryosheet.core.names import Named, Registry, english_words, has_only_wrong_letters, near_names
from cryosheet.core.numeric import Real
from cryosheet.errors import InputError, shown
from cryosheet.properties.gases import Gas
from cryosheet.properties.surfaces import Surface, emissivity_at
from cryosheet.properties.tables import aliases, read_rows

_TEXT_COLUMNS = ("name", "description", "source", "radiation_equation", "solid_equation")
# Our sources state no ranges, so these limits and each model's `t_hot_min` are our assumptions.
T_HOT_MAX = 400.0
DENSITIES = (5.0, 100.0)  # layers/cm
GAS_TERM_LIMIT = 1e-3 * TORR * 1.001  # a pressure typed as the limit, to any precision, is not above it


@dataclass(frozen=True, eq=False, kw_only=True)
class BlanketModel(Named):
    """A way to calculate an MLI blanket. `t_hot_min` is the lowest warm-side temperature at which the model holds."""

    t_hot_min: float

    @property
    def valid_range(self) -> str:
        return f"warm side {self.t_hot_min:g} to {T_HOT_MAX:g} K"

    def takes_gas(self, gas: Gas, pressure: Real) -> Real:
        """Whether the model holds for this gas at this pressure in Pa."""
        return True


@dataclass(frozen=True, eq=False, kw_only=True)
class Blanket(BlanketModel):
    """The coefficients of `physics.mli.correlation_parts`. A term that a blanket lacks has a coefficient of zero."""

    c_radiation: Real
    radiation_exponent: Real
    radiation_extra_gap: float
    c_solid: Real
    c_dacron: Real
    density_exponent: Real
    solid_extra_gap: float
    emissivity: Real
    uses_emissivity: float
    uses_gas: float
    radiation_equation: str
    solid_equation: str

    def emissivity_or(self, given: Surface | Real | None) -> Real:
        """Return the given emissivity at room temperature, or the blanket's own if none is given.

        The correlation's T^4.67 already allows for the fall of emissivity on cooling.
        """
        return self.emissivity if given is None else emissivity_at(given, ROOM)

    @property
    def valid_range(self) -> str:
        density = f", {DENSITIES[0]:g} to {DENSITIES[1]:g} layers/cm" if self.density_exponent else ""
        return f"{super().valid_range}{density}, {'up to 1e-3 torr' if self.uses_gas else 'no gas'}"

    def takes_gas(self, gas: Gas, pressure: Real) -> Real:
        return pressure <= (GAS_TERM_LIMIT if self.uses_gas and gas.lockheed_cg else 0)


def _load() -> Iterator[Blanket]:
    for row in read_rows("blankets"):
        fields: dict[str, Any] = {key: row[key] for key in _TEXT_COLUMNS} | {"aliases": aliases(row)}
        fields |= {key: float(value) for key, value in row.items() if key not in fields}
        yield Blanket(**fields)


Model = TypeVar("Model", bound=BlanketModel)
# The words of a description, as `english_words` gives them.
_FILMS = {"mylar", "pet", "dam", "polyester", "aluminised"}
_OTHER_REFLECTORS = {"aluminium", "kapton", "polyimide"}
_OTHER_SPACERS = {"nylon", "nomex", "rayon", "nonwoven", "reemay"}
_SPACERS = {
    "dam-dacron": {"dacron", "nylon", "nomex", "rayon", "reemay"},
    "dam-glass": {"glass", "tissuglas"},
    "dam-silk": {"silk"},
}
_OTHER_WORDS = {"mli", "multi", "multilayer", "layer", "layers", "super", "superinsulation", "insulation", "blanket"}
_OTHER_WORDS |= {"double", "doubly", "sided", "film", "foil", "reflector", "reflectors", "spacer", "fibre", "bridal"}
_OTHER_WORDS |= {"perforated", "unperforated", "plus", "w", "b4a", "net", "paper", "nonwoven"}
_OTHER_WORDS |= {"alternating", "side", "sides", "both"}
_KNOWN_WORDS = _OTHER_WORDS.union(_FILMS, _OTHER_REFLECTORS, *_SPACERS.values())
_FILM_THICKNESS = r"[\d./]+ ?(?:[µμu]m|microns?|mil)\b"
_CHOICES = (
    'Name its spacer, as in "Mylar with polyester net", "Mylar with glass tissue" or "Mylar with silk net". '
    "The other models are"
)


class _BlanketRegistry(Registry[Model]):
    """Blankets by name, or by what they are made of, as in "Mylar with polyester net". The spacer picks the model."""

    def _find_by_description(self, typed: str) -> Model | None:
        if entry := super()._find_by_description(typed):
            return entry
        described = set(english_words(re.sub(_FILM_THICKNESS, "", typed)))
        if not described <= _KNOWN_WORDS or not (name := _model_for(described)):
            return None
        is_other_film = bool(described & _OTHER_REFLECTORS) and not described & {"mylar", "pet", "dam"}
        is_other_spacer = bool(described & _OTHER_SPACERS) or (name == "dam-glass" and "net" in described)
        is_other_perforation = ("perforated" if name == "dam-silk" else "unperforated") in described
        is_near_match = is_other_film or is_other_spacer or is_other_perforation
        return _with_near_match_caution(self[name]) if is_near_match else self[name]

    def _unknown_name_error(self, typed: Any) -> InputError:
        if isinstance(typed, str) and near_names(typed, self._names_by_spelling(), [has_only_wrong_letters]):
            return super()._unknown_name_error(typed)
        models = ", ".join(entry.name for entry in self.entries if entry.name not in _SPACERS)
        return InputError(f"{shown(typed)} is not a known blanket. {_CHOICES} {models}.")


def _model_for(described: set[str]) -> str | None:
    """Return the model whose spacer the words name. Return None if they name two spacers, or none."""
    named = [name for name, spacers in _SPACERS.items() if described & spacers]
    if named or "paper" in described:
        return named[0] if len(named) == 1 else None
    # Beside another word for the reflector, polyester can only be the spacer.
    is_polyester_spacer = "polyester" in described and bool(described & {"mylar", "dam", "kapton", "spacer"})
    return "dam-dacron" if is_polyester_spacer or described & {"net", "nonwoven"} else None


@cache
def _with_near_match_caution(entry: Any) -> Any:
    caution = Caution(
        "near-match",
        f"No model was fitted to this kind of blanket, so the nearest is used: {entry.name} ({entry.description}).",
        "If the maker has measured its heat flux, use that figure.",
    )
    return replace(entry, caution=caution)


BLANKETS = _BlanketRegistry("blanket", _load)
LAYERED = BlanketModel(
    name="layered", description="Solved layer by layer", source="McIntosh, as given in Singh 3.3 to 3.6", t_hot_min=150
)
MODELS: Registry[BlanketModel] = _BlanketRegistry("blanket", lambda: [*BLANKETS, LAYERED])
