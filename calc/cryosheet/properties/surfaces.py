"""Typical emissivities by surface and temperature."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.names import Named, Registry, english_words, is_part_of, near_names
from cryosheet.core.numeric import Array, Real, at_least, clip
from cryosheet.properties.curve import Curve
from cryosheet.properties.designations import read_grade
from cryosheet.properties.tables import Row, aliases, column, grouped, read_rows, with_near_matches

_RANGE_MARGIN = 1.1  # a temperature within this factor of the data gets no warning
_HELD = Caution(
    "emissivity-held",
    "The emissivity of {} is known {}; the nearest value is used at {:.4g} K.",
    "Give a measured emissivity if this surface matters. The finish has more effect than the kind of metal.",
    level=Level.NOTE,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Surface(Named):
    """A surface finish with its emissivity against temperature."""

    curve: Curve
    t_min: float
    t_max: float
    eckert_power: float  # the exponent in Eckert's rule: 0.5 for a bare metal, and 0 for any other surface

    def emissivity(self, temperature: Real) -> Real:
        """Interpolate log-log between the measured points, and hold the end values beyond them."""
        return self.curve(clip(temperature, self.t_min, self.t_max))

    def reading_temperature(self, own: Real, facing: Real | None) -> Real:
        """Return the temperature at which to look up the emissivity of a wall at `own` that faces one at `facing`.

        A cold metal absorbs warm radiation as it would emit at the geometric mean temperature (Eckert's rule).
        """
        return own if facing is None else own * at_least(facing / own, 1.0) ** self.eckert_power

    def check(self, temperature: Real) -> None:
        """Warn if a temperature in K is beyond the data."""
        beyond = (temperature * _RANGE_MARGIN < self.t_min) | (temperature > self.t_max * _RANGE_MARGIN)
        warn_if(beyond, _HELD, self.name, self.valid_range, temperature)

    @property
    def valid_range(self) -> str:
        return f"from {self.t_min:g} to {self.t_max:g} K" if self.t_min < self.t_max else f"at {self.t_min:g} K only"


def tabulated_surface(
    temperatures: Array,
    emissivities: Array,
    name: str = "your table",
    source: str = "your table",
    aliases: tuple[str, ...] = (),
    is_metal: bool = False,
) -> Surface:
    """Return a surface from a table of emissivity against temperature in K. A single point gives a constant."""
    t_min, t_max = float(temperatures[0]), float(temperatures[-1])
    if len(temperatures) == 1:
        temperatures, emissivities = np.array([t_min, 2 * t_min]), np.repeat(emissivities, 2)
    curve = Curve(temperatures, emissivities, f"{name}: emissivity", "")
    return Surface(
        name=name, source=source, aliases=aliases, curve=curve, t_min=t_min, t_max=t_max, eckert_power=is_metal / 2
    )


def emissivity_at(surface: Surface | Real, temperature: Real, facing: Real | None = None) -> Real:
    """Return a surface's emissivity, or a plain number as it is. `facing` is the opposite wall's temperature."""
    if not isinstance(surface, Surface):
        return surface
    return surface.emissivity(surface.reading_temperature(temperature, facing))


def check_surface(surface: Surface | Real | None, temperature: Real, facing: Real | None = None) -> None:
    """Warn where `emissivity_at` reads beyond the data."""
    if isinstance(surface, Surface):
        surface.check(surface.reading_temperature(temperature, facing))


def _load() -> Iterator[Surface]:
    for name, rows in grouped(read_rows("emissivity"), "name").items():
        source = "; ".join(dict.fromkeys(row["primary_reference"] for row in rows))
        if rows[0]["notes"]:
            source += f" ({rows[0]['notes']})"
        points = column(rows, "T_K"), column(rows, "emissivity")
        yield tabulated_surface(*points, name, source, aliases(rows[0]), rows[0]["metal"] == "yes")


# More ways to describe a surface. Any order of the words is read, and any grade in place of the metal's name.
_DESCRIPTIONS = {
    "aluminised-mylar": "aluminised PET|aluminised polyester|aluminised BoPET|aluminised film|aluminised foil|MLI foil"
    "|aluminised Mylar foil|aluminised polyester foil|superinsulation foil",
    "aluminium-foil": "kitchen foil|household aluminium foil",
    "aluminium-plate": "bare aluminium|"
    "aluminium sheet|mill aluminium|as received aluminium|as rolled aluminium|unpolished aluminium",
    "black-paint": "black paint aluminium|black paint stainless|black coating",
    "copper-commercial-polish": "commercially polished copper",
    "gold": "goldplated aluminium|goldplated stainless|goldplated brass|polished gold|gold foil",
    "gold-plated-copper": "goldplated polished copper",
    "silver": "polished silver",
    "silver-plate": "silverplated copper|silverplated brass|silverplated aluminium|silverplated stainless",
    "stainless-steel": "mill stainless|2B stainless|as received stainless|unpolished stainless|bare stainless",
}
_FORMS = {"tube", "sheet", "plate", "film"}
_LONGEST_GRADE = 5  # words


class _SurfaceRegistry(Registry[Surface]):
    """Surfaces by name, or by their metal and finish, as in "316L, electropolished"."""

    def _spellings(self, entry: Surface) -> tuple[str, ...]:
        return (*super()._spellings(entry), *_DESCRIPTIONS.get(entry.name, "").split("|"))

    def _find_by_description(self, typed: str) -> Surface | None:
        described = list(english_words(typed))
        without_form = [word for word in described if word not in _FORMS]
        for attempt in (described, _without_grade(described), without_form, _without_grade(without_form)):
            if entry := self.by_key.get("".join(attempt)) or super()._find_by_description(" ".join(attempt)):
                return entry
        return None

    def _suggestions(self, typed: str) -> list[str]:
        """Suggest the finishes of a metal that was typed with no finish."""
        plain = " ".join(_without_grade(list(english_words(typed))))
        return near_names(plain, [entry.name for entry in self.entries], [is_part_of]) or super()._suggestions(typed)


def _without_grade(described: list[str]) -> list[str]:
    """Put the plain name of the metal in place of the longest run of words that is a grade, such as "6061 t6"."""
    for count in range(min(len(described), _LONGEST_GRADE), 0, -1):
        for start in range(len(described) - count + 1):
            run = " ".join(described[start : start + count])
            if (grade := read_grade(run)) and (metal := _metal_of(grade[0])) not in ("", run):
                return [*described[:start], metal, *described[start + count :]]
    return described


def _metal_of(grade: Row) -> str:
    if grade["family"] != "copper":
        return grade["family"] if grade["family"] in ("stainless", "aluminium", "titanium") else ""
    return "brass" if "brass" in grade["grade"] else "copper" if grade["grade"].startswith(("cu_", "copper")) else ""


SURFACES = _SurfaceRegistry("surface", lambda: with_near_matches("surface", _load()))
