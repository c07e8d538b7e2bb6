"""Bulk insulations: those with one tabulated conductivity, and foams with a fit against temperature."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from cryosheet.core.cautions import Caution, Level
from cryosheet.core.names import Named, Registry, name_key
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.solids import MATERIALS
from cryosheet.properties.tables import aliases, read_rows, with_near_matches

# The factor by which one sample's k may differ either way. Published polyurethane foams of like density run from 18.3
# to 27.7 mW/(m·K) about our 20.6, and NASA's blankets scatter by 1.85. The other two are our assumptions.
SPREADS = {"foam": 1.35, "layered": 1.85, "powder": 1.3, "fibre": 1.3}
# The entry for the same material in the other state: evacuated if this one is in air, and the reverse.
_OTHER_STATE = {
    "perlite": "evacuated-perlite",
    **dict.fromkeys(("fine-perlite", "coarse-perlite", "lampblack"), "perlite"),
    "fibreglass": "glass-fibre-board",
    **dict.fromkeys(("glass-wool", "glass-fibre-batt", "glass-fibre-board"), "fibreglass"),
    "layered-composite": "layered-composite-1atm",
}
_SAYS_EVACUATED = re.compile(r"\b(?<!no )(?<!not )(?<!non-)(evacuated|(in |under )?vacuum)\b", re.IGNORECASE)
_SAYS_IN_AIR = re.compile(r"\b(gas.?filled|in air|(un|non-|not )evacuated|no vacuum)\b", re.IGNORECASE)
_CAUTIONS = {
    "perlite": Caution(
        "gas-filled",
        "This perlite is taken as gas-filled, at 1 atm. It conducts 27 times as much as evacuated fine perlite.",
        'For a vacuum jacket, write "evacuated perlite". Otherwise write "gas-filled perlite".',
        level=Level.LIKELY_FAULT,
    ),
    "fibreglass": Caution(
        "evacuated-or-not",
        "This fibreglass is taken as evacuated. In air it conducts 21 times as much.",
        'Write "evacuated fibreglass" or "fibreglass in air".',
        level=Level.MISSING_HEAT,
    ),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Insulation(Named):
    """A mean conductivity, measured between `t_cold` and `t_hot`. `form` is powder, fibre, foam or layered."""

    k: float
    t_cold: float
    t_hot: float
    form: str
    evacuated: bool
    opacifier: str

    @property
    def valid_range(self) -> str:
        tested = "at room temperature" if self.t_cold == self.t_hot else f"from {self.t_cold:g} to {self.t_hot:g} K"
        return f"{self.k * 1e3:g} mW/(m·K) {tested}"


def _load() -> Iterator[Insulation | SolidProperty]:
    for row in read_rows("insulations"):
        yield Insulation(
            name=row["name"],
            aliases=aliases(row),
            description=row["description"],
            source=row["primary_reference"],
            k=float(row["k_mW_per_mK"] + "e-3"),
            t_cold=float(row["T_cold_K"]),
            t_hot=float(row["T_warm_K"]),
            form=row["form"],
            evacuated=row["evacuated"] == "yes",
            opacifier=row["opacifier"],
            caution=_CAUTIONS.get(row["name"]),
        )
    yield from (solid for solid in MATERIALS if solid.family == "foam")


def other_state(insulation: Insulation) -> Any:
    """Return the same material in air if this entry is evacuated, and the reverse. None if there is no such entry."""
    name = _OTHER_STATE.get(insulation.name)
    return name and INSULATIONS.by_key[name_key(name)]


@cache
def in_state(insulation: Insulation, evacuated: bool) -> Insulation | None:
    """Return the material evacuated or in air, under a name that says which. None if we have no data for that state."""
    entry = insulation if insulation.evacuated == evacuated else other_state(insulation)
    if entry is None or entry.name not in _OTHER_STATE:
        return entry
    return replace(entry, name=f"evacuated {entry.name}" if evacuated else f"{entry.name} in air", caution=None)


class _InsulationRegistry(Registry[Insulation | SolidProperty]):
    def _find(self, typed: str) -> Insulation | SolidProperty | None:
        """Look up an insulation by its name, which may also say "evacuated" or "in air"."""
        entry = super()._find(typed)
        for words, evacuated in ((_SAYS_IN_AIR, False), (_SAYS_EVACUATED, True)):
            if words.search(typed):
                entry = entry or super()._find(words.sub("", typed))
                if isinstance(entry, Insulation):
                    return in_state(entry, evacuated)
                return None if evacuated else entry
        return entry


INSULATIONS = _InsulationRegistry("insulation", lambda: with_near_matches("insulation", _load()))


def _tabulated(evacuated: bool) -> list[Insulation]:
    return [entry for entry in INSULATIONS if isinstance(entry, Insulation) and entry.evacuated is evacuated]


EVACUATED = Registry("evacuated insulation", lambda: _tabulated(True))
GAS_FILLED = Registry("gas-filled insulation", lambda: _tabulated(False))
