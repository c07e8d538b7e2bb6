"""The sizes of semi-rigid coaxial cable, and the part numbers that name its metals too."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from cryosheet.core.names import Named, Registry, name_key
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.solids import MATERIALS
from cryosheet.properties.tables import aliases, read_rows

_METALS = {
    "SS": "ss304",
    "CN": "cuni",
    "CuNi": "cuni",
    "SCN": "cuni_silver_plated",
    "NbTi": "nbti",
    "BeCu": "becu",
    "B": "becu",
    "PBC": "phosphor_bronze",
}
_CODES = {name_key(code): code for code in _METALS} | {"scuni": "SCN", "stainless": "SS", "cube": "BeCu"}
_CODE = "|".join(sorted(_CODES, key=len, reverse=True))
# The centre, then the outer conductor. A lone SS is not read: such a cable's centre is plated copper-clad steel.
_PART_NUMBER = rf"(.+?)(?:({_CODE})/?({_CODE})|nbti)"
_OTHER_WORDS = r'semirigid|coax(?:ial)?(?:co\.?)?|cables?|microcoax|50(?:ohms?|ω)|/u$|"|′′|inch|(?<=\d)in|od$|dia\.?$'


@dataclass(frozen=True, eq=False, kw_only=True)
class Coax(Named):
    """A size of cable: the outer diameters of its three layers, in m."""

    centre: float
    dielectric: float
    outer: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Cable(Coax):
    """A size of cable with its metals, as in UT-085-SS-SS."""

    centre_metal: SolidProperty
    outer_metal: SolidProperty


def dielectric() -> SolidProperty:
    """Return the material between a coax's conductors, which is always PTFE."""
    return MATERIALS["ptfe"]


def _load() -> Iterator[Coax]:
    for row in read_rows("coax_sizes"):
        sizes = {part: row[f"{part}_mm"] for part in ("centre", "dielectric", "outer")}
        yield Coax(
            name=row["name"],
            aliases=aliases(row),
            description=", ".join(f"{part} {size} mm" for part, size in sizes.items()),
            source=row["primary_reference"],
            centre=float(sizes["centre"] + "e-3"),
            dielectric=float(sizes["dielectric"] + "e-3"),
            outer=float(sizes["outer"] + "e-3"),
        )


@lru_cache(maxsize=256)
def _cable(size: Coax, centre: str, outer: str) -> Cable:
    metals = {"centre_metal": MATERIALS[_METALS[centre]], "outer_metal": MATERIALS[_METALS[outer]]}
    fields = vars(size) | metals | {"name": f"{size.name}-{centre}-{outer}", "aliases": ()}
    return Cable(**fields)


class _CoaxRegistry(Registry[Coax]):
    def _find_by_description(self, typed: str) -> Coax | None:
        """Read a size among other words, as in '0.085" semi-rigid', or a part number, as in "086-SS-SS"."""
        key = re.sub(_OTHER_WORDS, "", name_key(typed))
        if (match := re.fullmatch(_PART_NUMBER, key)) and (size := self.by_key.get(match[1])):
            return _cable(size, centre=_CODES[match[2] or "nbti"], outer=_CODES[match[3] or "nbti"])
        return self.by_key.get(key)

    def _suggestions(self, typed: str) -> list[str]:
        """Suggest the bare size for a part number whose metals cannot be read."""
        starts = [key for key in self.by_key if re.match(rf"{re.escape(key)}[a-z]", name_key(typed))]
        return [self.by_key[max(starts, key=len)].name] if starts else super()._suggestions(typed)


COAX_SIZES = _CoaxRegistry("coax size", _load)
