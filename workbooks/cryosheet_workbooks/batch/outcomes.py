"""The outcome of a case, as the plain values that the journal and the summaries hold."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from cryosheet.design.problems import Finding
from cryosheet.design.review.cases import Record
from cryosheet.design.review.solution import json_figures
from cryosheet.design.review.solved_design import Result
from cryosheet.design.review.verdicts import FAIL, PASS
from cryosheet_workbooks.display import Display

SUMMARY_KEYS = (
    "net_heat_W",
    "boiloff_L_per_day",
    "boiloff_percent_per_day",
    "days_to_empty",
    "temperature_K",
    "sealed_days_to_vent",
    "stratified_days_to_vent",
    "safe_days_to_vent",
)


class BrokenRequirement(NamedTuple):
    """A requirement that fails or is at risk. `actuals` and `limits` are the least and greatest over its cases."""

    verdict: str
    result: Result
    is_minimum: bool
    cause: str
    actuals: tuple[float, float]
    limits: tuple[float, float]

    def merged_with(self, other: "BrokenRequirement") -> "BrokenRequirement":
        actuals, limits = self.actuals + other.actuals, self.limits + other.limits
        return self._replace(actuals=(min(actuals), max(actuals)), limits=(min(limits), max(limits)))

    def sentence(self, display: Display) -> str:
        def span(ends: tuple[float, float]) -> str:
            texts = ["endless" if end == math.inf else display.text(end, self.result.unit) for end in sorted({*ends})]
            return " to ".join(dict.fromkeys(texts))

        bound = f"{'at least' if self.is_minimum else 'at most'} {span(self.limits)}"
        cause = f", but {self.cause.rstrip('.')}" if self.cause else ""
        return f"{self.result.label} is {span(self.actuals)}, and must be {bound}{cause}."


class CaseOutcome(NamedTuple):
    """The outcome of one case. `reason` says why the case could not run, and is empty if it ran.

    `columns` names every result, and the first `main_count` of them are the stages' SUMMARY_KEYS. `figures` holds their
    values as comma-separated text, so that each float is formatted only once. `headline` is the main result's column.
    `requirements` are as in a report's JSON, without remedies, and `is_minimum` gives the direction of each limit.
    """

    reason: str
    columns: tuple[str, ...] = ()
    main_count: int = 0
    figures: str = ""
    headline: str = ""
    verdict: str = ""
    requirements: Sequence[dict[str, Any]] = ()
    is_minimum: Sequence[bool] = ()
    findings: Sequence[Finding] = ()

    @property
    def nominal_verdict(self) -> str:
        """Whether the nominal values meet every requirement, as PASS or FAIL. Empty if there is no requirement."""
        if not self.requirements:
            return ""
        return PASS if all(requirement["met"] for requirement in self.requirements) else FAIL

    @property
    def broken(self) -> list[BrokenRequirement]:
        found = []
        for entry, is_minimum in zip(self.requirements, self.is_minimum, strict=True):
            if entry["verdict"] != PASS:
                result, cause, limit = Result(entry["stage"], entry["result"]), entry["cause"] or "", entry["limit"]
                actual = math.inf if entry["actual"] is None else entry["actual"]
                found.append(
                    BrokenRequirement(entry["verdict"], result, is_minimum, cause, (actual,) * 2, (limit,) * 2)
                )
        return found

    def as_json(self) -> dict[str, Any]:
        """Return the outcome as `--json` prints it. A time that has no end is null."""
        values = [float(figure) for figure in self.figures.split(",") if figure]
        return {
            "results": json_figures(dict(zip(self.columns, values, strict=True))),
            "verdict": self.verdict or None,
            "requirements": self.requirements,
            "findings": [finding.as_json() for finding in self.findings],
            "reason": self.reason or None,
        }


class SummaryRow(NamedTuple):
    """A case's name, its outcome, and the file name of its report, which is empty if it has none."""

    case: str
    outcome: CaseOutcome
    workbook: str

    @property
    def status(self) -> str:
        return "error" if self.outcome.reason else "ok"

    def figures(self, columns: tuple[str, ...]) -> list[str]:
        """Return the values in these columns as text, which is empty where the case has no such result."""
        figures = self.outcome.figures.split(",")
        if columns == self.outcome.columns[: len(columns)]:  # as in nearly every batch
            return figures[: len(columns)]
        own = dict(zip(self.outcome.columns, figures, strict=False))
        return [own.get(column, "") for column in columns]

    def as_json(self) -> dict[str, Any]:
        return {"case": self.case, "status": self.status, "workbook": self.workbook or None} | self.outcome.as_json()


def outcome_of(record: Record) -> CaseOutcome:
    sections, verdicts = record.sections, record.verdicts
    layout = tuple((section, name, *results) for section, parts in sections.items() for name, results in parts.items())
    places, columns, main_count = _columns(layout)
    return CaseOutcome(
        reason="",
        columns=columns,
        main_count=main_count,
        figures=",".join([repr(sections[section][name][key] + 0.0) for section, name, key in places]),  # no -0.0
        headline=str(record.headline),
        verdict=record.verdict if verdicts else "",
        requirements=[{key: value for key, value in r.items() if key != "remedies"} for r in record.requirements],
        is_minimum=[verdict.requirement.is_minimum for verdict in verdicts],
        findings=record.findings,
    )


def failure(error: Exception | str) -> CaseOutcome:
    return CaseOutcome(" ".join(str(error).splitlines()))


def result_named(column: str) -> Result:
    """Return the result that a column such as "helium.net_heat_W" holds."""
    owner, _, key = column.rpartition(".")
    return Result(owner, key)


@lru_cache(maxsize=64)
def _columns(layout: tuple[tuple[str, ...], ...]) -> tuple[list[tuple[str, str, str]], tuple[str, ...], int]:
    """Return the section, part and key of each result, the columns' names, and the number of main columns.

    Each item of `layout` is a section, a part's name and that part's result keys.
    """
    every = [(section, name, key) for section, name, *keys in layout for key in keys]
    stages = [(name, keys) for section, name, *keys in layout if section == "stage"]
    main = [("stage", name, key) for name, keys in stages for key in SUMMARY_KEYS if key in keys]
    named: dict[str, tuple[str, str, str]] = {}
    for section, name, key in dict.fromkeys([*main, *every]):
        column = f"{name}.{key}"
        named[f"{section}.{column}" if column in named else column] = section, name, key  # parts may share a name
    return list(named.values()), tuple(named), len(main)
