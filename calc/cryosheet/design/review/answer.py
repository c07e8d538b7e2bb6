"""The answer in a few sentences: the verdict, the main cause, and what would pass."""

import math
from collections.abc import Callable

from cryosheet.core.cautions import Level
from cryosheet.design.parts.results import RESULTS
from cryosheet.design.parts.variability import MODEL_CHOICE
from cryosheet.design.review.assessment import Assessment
from cryosheet.design.review.findings import ranked_findings
from cryosheet.design.review.remedies import load_shares
from cryosheet.design.review.solved_design import Result
from cryosheet.design.review.verdicts import FAIL, MISSING_HEAT, PASS, Verdict, chance_text
from cryosheet.errors import joined, shown

QuantityText = Callable[[float, str], str]
"""A function that writes a value with its unit. The value is given in that unit."""

_PREFIXES = ((1e3, "k"), (1.0, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n"), (1e-12, "p"))


def quantity_text(value: float, unit: str, digits: int = 3) -> str:
    """Write a value to three figures, with a prefix for a heat, a pressure or a low temperature.

    >>> quantity_text(1.601e-4, "W"), quantity_text(0.01899, "K"), quantity_text(1234.5, "L/day")
    ('160 µW', '19 mK', '1230 L/day')
    """
    if unit == "W" or (unit == "Pa" and value >= 1) or (unit == "K" and value < 1):
        scale, prefix = next((each for each in _PREFIXES if abs(value) >= each[0]), (1.0, ""))
        value, unit = value / scale, prefix + unit
    number = f"{float(f'{value:.{digits}g}'):g}"
    return f"{number} {'day' if (number, unit) == ('1', 'days') else unit}".strip()


def answer(assessment: Assessment, text: QuantityText = quantity_text) -> str:
    """Return the sentences that open a report. No hazard is left out, whatever the verdict."""
    main_findings, _ = ranked_findings(assessment.solved.findings)
    hazards = [finding for finding in main_findings if finding.level is Level.HAZARD]
    warnings = [f"HAZARD, {f.place}: {f.reason}".replace(", design:", ":", 1) for f in hazards[:1]]
    if len(hazards) > 1:
        warnings.append(f"The findings have {len(hazards) - 1} more.")
    return " ".join([_verdict_sentences(assessment, text), *warnings])


def _verdict_sentences(assessment: Assessment, text: QuantityText) -> str:
    verdict = assessment.deciding_verdict
    if verdict is None:
        return _without_requirement(assessment, text)
    others = sum(v.verdict != PASS for v in assessment.verdicts) - 1
    sentences = [
        f"{verdict.verdict.upper()}: {_result_and_limit(verdict, text)}{_range_clause(assessment, verdict, text)}."
    ]
    if verdict.verdict == PASS:
        if spare := assessment.spare_heat:
            sentences.append(f"It would still pass with {text(spare[1], 'W')} more heat into {shown(spare[0])}.")
    else:
        sentences += _remedy_sentences(assessment, verdict)
    if others > 0:
        sentences.append(f"{others} more requirement{'s do' if others > 1 else ' does'} not pass.")
    return " ".join(sentences)


def optimism_note(assessment: Assessment) -> str:
    """Return a sentence if the user's own MLI model is the most optimistic, or else empty text."""
    names = [shown(name) for name in assessment.most_optimistic_blankets]
    if not names:
        return ""
    where = joined(names if len(names) <= 3 else [*names[:2], f"{len(names) - 2} more"])
    return (
        f"The MLI model chosen for {where} is the most optimistic, so the real heat is likely to be higher than shown."
    )


def _subject(result: Result) -> str:
    label = RESULTS[result.key][0]
    owner = "" if result.owner == "total" else f" of {shown(result.owner)}"
    return f"the {label[0].lower()}{label[1:]}{owner}"


def _without_requirement(assessment: Assessment, text: QuantityText) -> str:
    solved, uncertainty = assessment.solved, assessment.uncertainty
    result = solved.headline
    opening = f"T{_subject(result)[1:]} is {text(float(solved.results[result]), result.unit)}"
    low, _, high = uncertainty.percentiles[result] if uncertainty else (0, 0, 0)
    if text(low, result.unit) != text(high, result.unit):
        opening += f", with a range of {text(low, result.unit)} to {text(high, result.unit)}"
        if solved.results[result] < low and MODEL_CHOICE in assessment.sampler.draws:
            opening += ". The range is higher because it also counts the other MLI models and the seams"
    return f"{opening}. No requirement is set, so there is no verdict."


def _result_and_limit(verdict: Verdict, text: QuantityText) -> str:
    r = verdict.requirement
    unit, subject = RESULTS[r.key][1], _subject(Result(r.owner, r.key))
    actual, limit = text(r.actual, unit) if math.isfinite(r.actual) else "endless", text(r.limit, unit)
    if actual == limit and verdict.verdict == FAIL:
        return f"{subject} is just {'under' if r.is_minimum else 'over'} its limit of {limit}"
    return f"{subject} is {actual}, against a {'minimum' if r.is_minimum else 'limit'} of {limit}"


def _range_clause(assessment: Assessment, verdict: Verdict, text: QuantityText) -> str:
    """Return the clause that follows the result and its limit: the end of the range, or why it is at risk."""
    r, end = verdict.requirement, verdict.worse_end
    if verdict.verdict == FAIL or end is None or verdict.chance_met is None:
        return ""
    unit = RESULTS[r.key][1]
    if verdict.cause.startswith(MISSING_HEAT):
        return f", but {MISSING_HEAT}"
    if verdict.verdict == PASS:
        is_wide = math.isfinite(end) and text(end, unit) != text(r.actual, unit)
        return f", and the {'low' if r.is_minimum else 'top'} end of its range is {text(end, unit)}" if is_wide else ""
    if r.doubt and r.doubt in verdict.cause:
        return f", but {r.doubt}"
    reach = f"its range reaches {text(end, unit)}" if math.isfinite(end) else "some of its range has no solution"
    return f", but {reach}. The chance of meeting the limit is {chance_text(verdict.chance_met)}"


def _remedy_sentences(assessment: Assessment, verdict: Verdict) -> list[str]:
    solved, r = assessment.solved, verdict.requirement
    if verdict.cause.startswith(MISSING_HEAT) and not verdict.remedies:
        finding = str(next(finding for finding in solved.findings if finding.level is Level.MISSING_HEAT))
        return [finding[0].upper() + finding[1:]]
    loads = [(shown(name), min(share, 0.99)) for name, share in load_shares(solved, r.owner, r.key) if share >= 0.01]
    if verdict.remedies:
        main_load = [f"The path {loads[0][0]} brings {loads[0][1]:.0%} of the heat."] if len(loads) > 1 else []
        return [*main_load, f"It would pass {joined([remedy.text for remedy in verdict.remedies], ', or ')}."]
    sentences = ["No single change that we tried is enough."]
    if len(loads) > 1:
        sentences.append(f"The largest loads are {joined([f'{name} ({share:.0%})' for name, share in loads[:3]])}.")
    elif loads:
        sentences.append(f"All the heat comes through {loads[0][0]}.")
    return sentences
