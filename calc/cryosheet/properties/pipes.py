"""Steel pipe sizes (ASME B36.10M and B36.19M, from the `fluids` library), by nominal size and schedule."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from cryosheet.core.names import Named, Registry
from cryosheet.errors import InputError, shown

# The no-install edition lists these schedules by name, and the list must fit in one formula.
_COMMON_SCHEDULES = ("5S", "10S", "40S", "80S", "10", "40", "80")
_SCHEDULES = (*_COMMON_SCHEDULES, "5", "20", "30", "60", "100", "120", "140", "160", "STD", "XS", "XXS")
# From 4 in upwards, DN is 25 times the nominal size in inches.
_SMALL_DN = {0.125: 6, 0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1.25: 32, 1.5: 40, 2.5: 65, 3: 80, 3.5: 90}
_INCHES = r"(?P<inches>(?:\d{1,2}[ -]+)?\d/[248]|\d{1,2}(?:[.,]\d{1,3})?|\.\d{1,3})"
_SIZE = rf"dn[ -]*(?P<dn>\d{{1,4}})|(?:nps|ips)?[ -]*{_INCHES}[ -]*(?:in\.?|inch(?:es)?|[\"”]|''|′′)?(?: *(?:nps|nb))?"
_SCHEDULE = r"(?:[ ,-]*(?:schedule|sched|sch)[ .-]*|[ ,-]+)(?P<schedule>\d{1,3} ?s?|std|xs|xxs)"
_DESIGNATION = re.compile(rf"(?:{_SIZE})(?: *pipe)?(?: [x×](?= ))?(?:{_SCHEDULE})?(?: pipe)?")
_HOW = 'Give a nominal size and a schedule, as in "1 in sch 10S" or "DN25 sch 5S".'


@dataclass(frozen=True, eq=False, kw_only=True)
class Pipe(Named):
    """One size of pipe. Its dimensions are in metres."""

    outer_diameter: float
    wall: float
    bore: float


def _dn(inches: float) -> int:
    return _SMALL_DN.get(inches, round(25 * inches))


def _as_fraction(inches: float) -> str:
    whole, part = divmod(Fraction(inches), 1)
    return "-".join(str(number) for number in (whole, part) if number)


@cache
def _pipes_of(schedule: str) -> dict[float, Pipe]:
    """Return the pipes of one schedule by their nominal size in inches, from the smallest."""
    from fluids.piping import schedule_lookup

    sizes, _, outer_diameters, walls = schedule_lookup[schedule]
    return {
        inches: Pipe(
            name=f"{_as_fraction(inches)} in sch {schedule}",
            aliases=(f"DN{_dn(inches)} sch {schedule}",),
            description=f"{outer:g} mm outside, {wall:g} mm wall",
            source=f"ASME B36.{19 if schedule[-2:] in ('5S', '0S') else 10}M, from the fluids library",
            outer_diameter=outer / 1000,
            wall=wall / 1000,
            bore=(outer - 2 * wall) / 1000,
        )
        for inches, outer, wall in zip(sizes, outer_diameters, walls, strict=True)
    }


class _PipeRegistry(Registry[Pipe]):
    """Pipes by their designation on a drawing, such as 1-1/2" Sch. 40 or NPS 2 XS."""

    def get(self, typed: Any) -> Pipe | None:
        try:
            return self[typed]
        except InputError:
            return None

    def __getitem__(self, typed: Any) -> Pipe:
        text = re.sub("(?=[¼½¾⅛⅜])", " ", typed[:80]) if isinstance(typed, str) else ""
        text = " ".join(unicodedata.normalize("NFKC", text).casefold().replace("⁄", "/").split())
        if not (found := _DESIGNATION.fullmatch(text)):
            raise InputError(f"{shown(typed)} is not a pipe size. {_HOW}")
        if not found["schedule"]:
            raise InputError(f"{shown(typed)} has no schedule, which sets the wall. {_HOW}")
        schedule = found["schedule"].replace(" ", "").upper()
        if schedule not in _SCHEDULES:
            usual = ", ".join(_COMMON_SCHEDULES)
            raise InputError(f"{shown(typed)} has an unknown schedule. The usual ones are {usual}.")
        pipes = _pipes_of(schedule)
        if found["dn"]:
            size, pipes = float(found["dn"]), {_dn(inches): pipe for inches, pipe in pipes.items()}
        else:
            size = float(sum(map(Fraction, re.split("[ -]+", found["inches"].replace(",", ".")))))
        if size not in pipes:
            nearest = [pipes[other] for other in sorted(sorted(pipes, key=lambda other: abs(other - size))[:2])]
            names = " and ".join(pipe.aliases[0] if found["dn"] else pipe.name for pipe in nearest)
            raise InputError(f"{shown(typed)} is not a standard pipe. The nearest are {names}.")
        return pipes[size]


PIPES = _PipeRegistry("pipe", lambda: [pipe for name in _COMMON_SCHEDULES for pipe in _pipes_of(name).values()])
