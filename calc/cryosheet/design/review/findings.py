"""The review of a design: errors where a model does not hold, and findings where the design is doubtful."""

from collections.abc import Callable, Sequence

from cryosheet.core.cautions import Caution, Level, collecting, warn
from cryosheet.core.names import Named
from cryosheet.design.model import Design
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.part import Part
from cryosheet.design.problems import Finding
from cryosheet.design.review.proportions import Proportions
from cryosheet.errors import InputError, RangeError, first_few, listed, shown

_MOST_MAIN_FINDINGS = 5
_MOST_PLACES = 3


def ranked_findings(findings: Sequence[Finding]) -> tuple[list[Finding], list[Finding]]:
    """Merge the findings that have one rule and one remedy. Return the few that matter most, and the rest."""
    groups: dict[tuple[Level, str, str], list[Finding]] = {}
    for finding in sorted(findings, key=lambda finding: finding.level):
        groups.setdefault((finding.level, finding.rule, finding.remedy), []).append(finding)
    merged = [_merged(group) for group in groups.values()]
    count = min(_MOST_MAIN_FINDINGS, sum(finding.level < Level.NOTE for finding in merged))
    return merged[:count], merged[count:]


def _merged(group: Sequence[Finding]) -> Finding:
    """Return one finding for a group. It has the first reason, and names the places where the reason differs."""
    first = group[0]
    same_places = dict.fromkeys(finding.place for finding in group if finding.reason == first.reason)
    other_places = dict.fromkeys(finding.place for finding in group if finding.place not in same_places)
    reasons = list(dict.fromkeys(finding.reason for finding in group if finding.place == first.place))
    if other_places:
        reasons.append(f"Much the same holds for {_short_list(list(other_places))}.")
    return first._replace(place=_short_list(list(same_places)), reason=" ".join(reasons))


def _short_list(places: Sequence[str]) -> str:
    """List the first few places. A single further place is named, since counting it would be no shorter."""
    return first_few(places, _MOST_PLACES) if len(places) > _MOST_PLACES + 1 else ", ".join(places)


class Review:
    """Runs each part's checks, and names the part in each finding and each error.

    With `cases`, the design holds that many cases at once, and each case gets its own findings.
    """

    def __init__(self, design: Design, cases: int | None = None) -> None:
        self.design, self.cases = design, cases
        self._raised: list[tuple[str, Caution]] = []

    def findings(self) -> list[list[Finding]]:
        """Return the findings of each case."""
        # Dictionaries serve as ordered sets.
        found = [dict.fromkeys(self.design.remarks) for _ in range(self.cases or 1)]
        for place, caution in self._raised:
            for case, reason in caution.reasons(len(found)):
                found[case][Finding(place, caution.rule, reason, caution.remedy, caution.level)] = None
        return [list(own) for own in found]

    def before_solving(self) -> None:
        def check(part: Part) -> None:
            part.check_values()
            for value in part.values.values():
                if isinstance(value, Named) and value.caution:
                    warn(value.caution)

        self._check_each_part(check)

    def after_solving(self, balance: Balance, with_advice: bool) -> None:
        proportions = Proportions(self.design) if with_advice else None

        def check(part: Part) -> None:
            part.review(balance)
            if proportions:
                proportions.advise(part)
                part.advise(balance)

        self._check_each_part(check)

    def in_time(self, balance: Balance) -> None:
        self._check_each_part(lambda part: part.review_in_time(balance))

    def _check_each_part(self, check: Callable[[Part], None]) -> None:
        errors: list[InputError] = []
        with collecting(apart=self.cases is not None) as cautions:
            for section, part in (("design", self.design.heading), *self.design.resolved_parts):
                try:
                    check(part)
                except InputError as error:
                    errors.append(self.design.located(section, part.name, error))
                if cautions:
                    place = "design" if section == "design" else f"{section} {shown(part.name)}"
                    self._raised += [(place, caution) for caution in cautions]
                    cautions.clear()
        if errors:
            whole = RangeError(listed([str(error) for error in errors]))
            whole.failing = errors[0].failing
            raise whole
