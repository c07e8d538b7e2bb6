"""The lines that a batch prints. What many cases have in common is said once, with the range of their values."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from cryosheet.core.cautions import Level
from cryosheet.design.review.verdicts import AT_RISK, FAIL
from cryosheet_workbooks.batch.outcomes import BrokenRequirement, SummaryRow
from cryosheet_workbooks.display import Display

_MOST_LINES, _MOST_NAMES = 20, 5


class _CaseGroup:
    """The cases that share one line: how many there are, the first few names, and the first case's text."""

    def __init__(self) -> None:
        self.count, self.text, self.texts_differ = 0, "", False
        self.names: list[str] = []

    def add(self, case: str, text: str = "") -> None:
        self.count, self.text = self.count + 1, self.text or text
        self.texts_differ |= text != self.text
        if len(self.names) < _MOST_NAMES:
            self.names.append(" ".join(case.split()))

    def __str__(self) -> str:
        more = f" and {self.count - len(self.names):,} more" if self.count > len(self.names) else ""
        text = f"{self.text} (The values are those of {self.names[0]}.)" if self.texts_differ else self.text
        return f"{', '.join(self.names)}{more}: {text}"


def error_lines(rows: Iterable[SummaryRow]) -> Iterator[str]:
    """Yield a line for each reason that kept cases from running."""
    groups: dict[str, _CaseGroup] = defaultdict(_CaseGroup)
    for case, outcome, _ in rows:
        if outcome.reason:
            groups[outcome.reason].add(case, outcome.reason)
    return _lines("failed", list(groups.values()))


def verdict_lines(rows: Iterable[SummaryRow], display: Display) -> Iterator[str]:
    """Yield a line for each requirement, verdict and cause, the failures first."""
    groups: dict[Hashable, _CaseGroup] = defaultdict(_CaseGroup)
    merged: dict[Hashable, BrokenRequirement] = {}
    for case, outcome, _ in rows:
        for broken in outcome.broken:
            key = (broken.verdict, broken.result, broken.is_minimum, broken.cause)
            groups[key].add(case)
            merged[key] = broken.merged_with(merged.get(key, broken))
    for group_key, group in groups.items():
        group.text = merged[group_key].sentence(display)
    for verdict in (FAIL, AT_RISK):
        yield from _lines(verdict, [group for key, group in groups.items() if merged[key].verdict == verdict])


def finding_lines(rows: Iterable[SummaryRow]) -> Iterator[str]:
    """Yield a line for each rule and place, the most serious first."""
    groups: dict[tuple[Level, str, str, str], _CaseGroup] = defaultdict(_CaseGroup)
    for case, outcome, _ in rows:
        first_of_each_kind = {(f.level, f.place, f.rule, f.remedy): f for f in reversed(outcome.findings)}
        for key, finding in first_of_each_kind.items():
            groups[key].add(case, str(finding))
    ranked = sorted(groups, key=lambda key: key[0])
    yield from _lines("warning", [groups[key] for key in ranked if key[0] < Level.NOTE])
    yield from _lines("note", [groups[key] for key in ranked if key[0] == Level.NOTE])


def _lines(label: str, groups: list[_CaseGroup]) -> Iterator[str]:
    yield from (f"{label}: {group}" for group in groups[:_MOST_LINES])
    if left_out := sum(group.count for group in groups[_MOST_LINES:]):
        yield f"{label}: … and {left_out:,} more, which the summary lists."
