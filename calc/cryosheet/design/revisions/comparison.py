"""All that differs between two solved revisions: inputs, results, verdicts and findings."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from cryosheet.core.names import Named
from cryosheet.core.numeric import beyond_rounding
from cryosheet.design.addresses import Address
from cryosheet.design.model import Design
from cryosheet.design.parts.fields import to_one_cell
from cryosheet.design.problems import Finding
from cryosheet.design.review.solution import Solution, json_figures
from cryosheet.design.review.solved_design import Result
from cryosheet.design.review.verdicts import Verdict
from cryosheet.design.revisions.changes import Change, Revisions
from cryosheet.design.revisions.effects import effects
from cryosheet.errors import InputError, shown
from cryosheet.inputs.specs import number_spec


class Entry(NamedTuple):
    """An input in one revision. `value` is a number in `unit`, or text. `typed` is what the user wrote."""

    value: Any
    unit: str
    typed: str


class InputChange(NamedTuple):
    """A changed input, and its `effect` on the main result.

    Some changes can only be `made_with` others. The first change of such a group carries the whole group's effect.
    """

    label: str
    old: Entry
    new: Entry
    effect: float | None
    made_with: tuple[str, ...]


class ResultChange(NamedTuple):
    result: Result
    old: float | None
    new: float | None


class VerdictChange(NamedTuple):
    """The verdicts on one requirement. A verdict is None in a revision that lacks the requirement."""

    old: Verdict | None
    new: Verdict | None

    @property
    def either(self) -> Verdict:
        return self.new or self.old  # type: ignore[return-value]

    @property
    def words(self) -> tuple[str, str]:
        return (self.old.verdict if self.old else "", self.new.verdict if self.new else "")


class Comparison:
    """What changed from one solved revision to another.

    `main` is the result on which each change's effect is measured, or None if the revisions share no main result.
    """

    def __init__(self, old: Solution, new: Solution, result: str | None = None) -> None:
        self.old, self.new = old, new
        self._revisions = Revisions(old.design, new.design)
        self._new_names = {name: renamed for (_, name), renamed in self._revisions.new_names.items()}
        before = {Result(self._new_name(r.owner), r.key): float(value) for r, value in old.results.items()}
        after = {r: float(value) for r, value in new.results.items()}
        headlines = [new.headline, Result(self._new_name(old.headline.owner), old.headline.key)]
        shared = [r for r in ([new.result(result)] if result else headlines) if r in before and r in after]
        if result and not shared:
            raise InputError(f"{shown(result)} is not a result of the old design.")
        self.main = ResultChange(shared[0], before[shared[0]], after[shared[0]]) if shared else None
        every = (ResultChange(r, before.get(r), after.get(r)) for r in after | before)
        self.results = [change for change in every if _differ(change.old, change.new)]
        self.inputs = sorted(self._inputs(), key=lambda change: -abs(change.effect or 0))

    @property
    def verdicts(self) -> list[VerdictChange]:
        """The old and the new verdict on every requirement, changed or not."""
        before = {(self._new_name(v.requirement.owner), v.requirement.field): v for v in self.old.verdicts}
        after = {(v.requirement.owner, v.requirement.field): v for v in self.new.verdicts}
        return [VerdictChange(before.get(key), after.get(key)) for key in after | before]

    @property
    def findings(self) -> tuple[list[Finding], list[Finding]]:
        """The findings that are new, and the findings that are gone."""
        places = {f"{s} {shown(old)}": f"{s} {shown(new)}" for (s, old), new in self._revisions.new_names.items()}
        before = {(places.get(f.place, f.place), f.rule): f for f in self.old.findings}
        after = {(f.place, f.rule): f for f in self.new.findings}
        added = [finding for key, finding in after.items() if key not in before]
        return added, [finding for key, finding in before.items() if key not in after]

    def as_json(self) -> dict[str, Any]:
        added, gone = self.findings
        return {
            "main_result": _result_json(self.main) if self.main else None,
            "inputs": [
                {"input": c.label, "old": c.old.value, "new": c.new.value, "unit": c.new.unit or c.old.unit}
                | {"old_typed": c.old.typed, "new_typed": c.new.typed, "effect": c.effect, "with": list(c.made_with)}
                for c in self.inputs
            ],
            "results": [_result_json(change) for change in self.results],
            "verdicts": [
                {"stage": c.either.requirement.owner, "requirement": c.either.requirement.field}
                | {"old": c.words[0] or None, "new": c.words[1] or None}
                for c in self.verdicts
                if c.words[0] != c.words[1]
            ],
            "findings": {"new": [f.as_json() for f in added], "gone": [f.as_json() for f in gone]},
        }

    def _new_name(self, old_name: str) -> str:
        return self._new_names.get(old_name, old_name)

    def _inputs(self) -> Iterator[InputChange]:
        main, revisions = self.main, self._revisions
        is_finite = main is not None and math.isfinite((main.old or 0) + (main.new or 0))
        shares = effects(revisions, main.result) if main and is_finite else {}
        groups = {change: group for group in shares for change in group}
        for change in revisions.changes:
            group, effect = groups.get(change, ()), None
            if main and group and change == group[0]:
                effect = beyond_rounding(shares[group], main.old)
            others = tuple(other.label for other in group if other != change)
            old = _entry(self.old.design, change, change.old_item)
            new = _entry(self.new.design, change, change.new_item)
            yield InputChange(change.label, old, new, effect, others)


def _entry(design: Design, change: Change, item: int | None) -> Entry:
    if item is None:
        return Entry(None, "", "")
    address = Address(change.section, item, change.field)
    part = design.part(address)
    if not change.field:
        return Entry(part.title, "", part.title)
    value, typed = getattr(part, change.field, None), design.typed(address)
    if value is None or change.field not in part.specs():
        return Entry(None, "", "")
    if isinstance(value, float) and (spec := number_spec(part.specs()[change.field])):
        number = float(f"{value / spec.kind.scale:.15g}")
        return Entry(number, spec.unit, typed if isinstance(typed, str) else f"{number:.10g} {spec.unit}".strip())
    if typed is None:
        typed = value.name if isinstance(value, Named) else value
    return Entry(to_one_cell(typed), "", str(to_one_cell(typed)))


def _differ(old: float | None, new: float | None) -> bool:
    return old is None or new is None or not math.isclose(old, new, rel_tol=1e-8)


def _result_json(change: ResultChange) -> dict[str, Any]:
    result, old, new = change
    rise = None if old is None or new is None else new - old
    return {"result": str(result), "unit": result.unit} | json_figures({"old": old, "new": new, "change": rise})
