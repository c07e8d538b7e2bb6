"""Findings, and the lists in which a reader gathers its errors and findings."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cryosheet.core.cautions import Level


class Finding(NamedTuple):
    """A doubt about a design that does not stop the calculation. `place` names a part or a cell."""

    place: str
    rule: str
    reason: str
    remedy: str
    level: Level = Level.ADVICE

    def __str__(self) -> str:
        return f"{self.place}: {self.reason} {self.remedy}"

    def as_json(self) -> dict[str, str]:
        return self._asdict() | {"level": self.level.name.lower().replace("_", " ")}


@dataclass
class Problems:
    """The errors and findings that a reader of cells has gathered so far."""

    errors: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def add_error(self, place: str, text: str) -> None:
        self.errors.append(f"{place}: {text}")

    def add_finding(self, place: str, rule: str, reason: str, remedy: str, level: Level = Level.LIKELY_FAULT) -> None:
        self.findings.append(Finding(place, rule, reason, remedy, level))
