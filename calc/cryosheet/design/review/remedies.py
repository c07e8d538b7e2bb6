"""Remedies: single changes that make a requirement pass.

Judging a value in full takes a whole set of samples, which is too slow to do for every round value of a field. So the
values are first screened at the few samples that decide the verdict. The first value that gets through is then read,
solved and judged like any other design, and only that verdict counts.
"""

import dataclasses
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from cryosheet.core.cautions import Level
from cryosheet.core.numeric import Array, Indices
from cryosheet.design.addresses import Address
from cryosheet.design.model import Design
from cryosheet.design.parts.part import Part
from cryosheet.design.parts.results import Requirement
from cryosheet.design.parts.variability import Adjustment
from cryosheet.design.problems import Finding
from cryosheet.design.review.sampling import Sampler, Samples, SamplingOptions, misses_allowed
from cryosheet.design.review.solved_design import SolvedDesign, solve_in_groups
from cryosheet.design.review.typed_steps import TypedStep, typed_steps
from cryosheet.design.review.verdicts import PASS, WORST_FIRST, Remedy, Verdict, judge_samples
from cryosheet.errors import InputError, shown

_MOST_REMEDIES = 3
_MOST_PATHS, _MOST_ADJUSTMENTS = 5, 16  # that are tried for one requirement
_MOST_FULL_CHECKS = 3  # of one adjustment
_LEAST_SHARE = 0.03  # of a stage's heat; a path that brings less is not worth changing
_DECIDING_RANKS = np.array([-6, -3, 0])  # from the sample at the 95th percentile, towards the worst
_LEAST_SPARE, _MOST_SPARE = 1e-3, 1e3  # as multiples of the heat that reaches the stage


class JudgedDesign(NamedTuple):
    sampler: Sampler
    samples: Samples
    verdicts: list[Verdict]


class _Goal(NamedTuple):
    """One field of a design, to be changed until the requirements in these `rows` of the verdicts pass."""

    design: Design
    address: Address
    rows: list[int]


class RemedySearch:
    """Finds the smallest changes of a judged design that pass, and the heat that a passing design has to spare."""

    def __init__(self, base: JudgedDesign, options: SamplingOptions) -> None:
        self.base, self.solved, self.options = base, base.sampler.solved, options
        # A missing heat is not tolerated, because a change that leaves that finding cannot pass.
        self._tolerated_rules = {f.rule for f in self.solved.findings if f.level is not Level.MISSING_HEAT}
        # Several requirements often try the same values.
        self._judged: dict[tuple[Address, str], JudgedDesign | None] = {}
        self._solved_steps: dict[tuple[Address, tuple[TypedStep, ...]], list[tuple[Indices, Sampler]]] = {}

    def remedies(self, row: int) -> tuple[Remedy, ...]:
        """Return up to three remedies for the requirement in this row of the verdicts."""
        design, found = self.solved.design, []
        adjustments = _adjustments(self.solved, self.base.verdicts[row].requirement)
        for address, adjustment in islice(adjustments, _MOST_ADJUSTMENTS):
            if step := self._first_passing(_Goal(design, address, [row]), adjustment):
                text = _with_part_name(adjustment.text, design, address).replace("{}", step.shown, 1)
                found.append(Remedy(_unambiguous_label(design, address), step.typed, text))
            if len(found) == _MOST_REMEDIES:
                break
        return tuple(found)

    def spare_heat(self, stage: str) -> float | None:
        """Return the watts that could be added to a stage with every requirement still passing, to two figures."""
        design, heat = self.solved.design, float(self.solved.budget.stages[stage]["heat_in_W"])
        if not heat > 0:
            return None
        unused_name = max((path.name for path in design.paths), key=len)[:190] + " and more"
        paths = [*design.document["path"], {"name": unused_name, "kind": "fixed", "cold": stage, "heat": 0}]
        try:
            loaded = dataclasses.replace(design, document=design.document | {"path": paths}).replace({})
        except InputError:
            return None
        address, most = Address("path", len(paths) - 1, "heat"), heat
        # Loads far beyond the answer are slow to solve, so the search comes down from the first load that fails.
        while most < heat * _MOST_SPARE and self._meets_every_limit(loaded.with_nominal({address: most})):
            most *= 4
        adjustment = Adjustment("heat", min(most, heat * _MOST_SPARE), heat * _LEAST_SPARE, "")
        step = self._first_passing(_Goal(loaded, address, list(range(len(self.base.verdicts)))), adjustment)
        return step.value if step else None

    def _meets_every_limit(self, design: Design) -> bool:
        try:
            return all(requirement.met for requirement in self.solved.solve_warm_start(design).budget.requirements)
        except InputError:
            return False

    # The full check, on which every remedy rests

    def _first_passing(self, goal: _Goal, adjustment: Adjustment) -> TypedStep | None:
        """Return the first round value of an adjustment that passes in full and makes nothing else worse."""
        steps, latest = typed_steps(goal.design, goal.address, adjustment), self.base
        for _ in range(_MOST_FULL_CHECKS):
            step = self._first_likely(goal, steps, self._deciding_quantiles(latest, goal.rows))
            if step is None or (judged := self._judge(goal, step)) is None:
                return None
            if all(judged.verdicts[row].verdict == PASS for row in goal.rows):
                return step if self._breaks_nothing(judged) else None
            steps, latest = steps[steps.index(step) + 1 :], judged
        return None

    def _judge(self, goal: _Goal, step: TypedStep) -> JudgedDesign | None:
        """Read, solve, sample and judge the changed design. Return None if it has no solution."""
        key = goal.address, step.typed
        if key not in self._judged:
            try:
                sampler = Sampler(SolvedDesign.of(goal.design.replace({goal.address: step.typed})))
                samples = sampler.samples(self.options)
                self._judged[key] = JudgedDesign(sampler, samples, judge_samples(sampler, [samples])[0])
            except InputError:
                self._judged[key] = None
        return self._judged[key]

    def _breaks_nothing(self, judged: JudgedDesign) -> bool:
        pairs = zip(self.base.verdicts, judged.verdicts, strict=True)
        is_no_worse = all(WORST_FIRST.index(new.verdict) >= WORST_FIRST.index(old.verdict) for old, new in pairs)
        return is_no_worse and not self._has_new_fault(judged.sampler.solved.findings)

    def _has_new_fault(self, findings: Sequence[Finding]) -> bool:
        return any(f.level <= Level.LIKELY_FAULT and f.rule not in self._tolerated_rules for f in findings)

    # The screening, which only chooses the value to check

    def _deciding_quantiles(self, judged: JudgedDesign, rows: list[int]) -> dict[str, Array]:
        """Return each draw's quantiles in the samples next to the 95th percentile, by requirement and sample."""
        margins = np.nan_to_num(judged.samples.margins[rows], nan=-np.inf)
        ranks = np.maximum(misses_allowed(margins.shape[1]) + _DECIDING_RANKS, 0)
        deciding = margins.argsort(kind="stable")[:, ranks]
        quantiles = np.hstack(list(judged.sampler.quantiles(self.options)))
        return dict(zip(judged.sampler.draws, quantiles[:, deciding], strict=True))

    def _first_likely(self, goal: _Goal, steps: list[TypedStep], deciding: dict[str, Array]) -> TypedStep | None:
        """Return the first step that is likely to pass: by a coarse scan that ends at the last step, then finely."""
        stride = math.isqrt(len(steps)) or 1
        coarse = self._likely(goal, steps[::-stride][::-1], deciding)
        if not coarse:
            return None
        end = steps.index(coarse[0])
        fine = self._likely(goal, steps[max(end - stride + 1, 0) : end], deciding)
        return (fine or coarse)[0]

    def _likely(self, goal: _Goal, steps: list[TypedStep], deciding: dict[str, Array]) -> list[TypedStep]:
        """Return the steps that meet the limits at the nominal inputs and at most of the deciding samples."""
        likely, shape = [], (len(goal.rows), len(_DECIDING_RANKS))
        for indices, sampler in self._solve_steps(goal, tuple(steps)):
            is_likely = np.array([not self._has_new_fault(findings) for findings in sampler.solved.review.findings()])
            for row in goal.rows:
                requirement = sampler.solved.budget.requirements[row]
                is_likely &= requirement.met & (requirement.bound is None or requirement.is_met_by(requirement.bound))
            cases = np.flatnonzero(is_likely)
            if len(cases) and sampler.draws:
                # A draw that the change itself brings in is held at its median.
                quantiles = np.array([deciding.get(draw, np.full(shape, 0.5)).ravel() for draw in sampler.draws])
                margins = sampler.margins(cases, quantiles).reshape(-1, len(cases), *shape)
                for position, row in enumerate(goal.rows):
                    is_likely[cases] &= (margins[row, :, position] >= 0).mean(-1) > 0.5
            likely += indices[is_likely].tolist()
        return [steps[index] for index in sorted(likely)]

    def _solve_steps(self, goal: _Goal, steps: tuple[TypedStep, ...]) -> list[tuple[Indices, Sampler]]:
        """Solve the steps together, as cases. Return the indices and a sampler of each group that has a solution."""
        key = goal.address, steps
        if steps and key not in self._solved_steps:
            values, start = np.array([step.value for step in steps]), (self.solved.network, self.solved.state)
            try:
                # The new field may change the kind of the part, so the design is read again.
                changed = goal.design.replace({goal.address: steps[-1].typed})
            except InputError:
                return []

            def solve(some: Indices) -> SolvedDesign:
                cases = changed.with_nominal({goal.address: values[some]})
                return SolvedDesign.of(cases, start, len(some), as_cases=True)

            groups = solve_in_groups(solve, len(steps), self.solved.network.samples_at_once)
            self._solved_steps[key] = [(some, Sampler(solved, {goal.address: values[some]})) for some, solved in groups]
        return self._solved_steps.get(key, [])


def _adjustments(solved: SolvedDesign, requirement: Requirement) -> Iterator[tuple[Address, Adjustment]]:
    """Yield the changes to try for a requirement: to its two largest loads, to other parts, then to smaller loads."""
    design = solved.design
    if requirement.is_mechanical:
        names, stages = [requirement.owner], set[str]()
    else:
        names, stages = _largest_loads(solved, requirement), _stages_sharing_liquid(design, requirement.owner)
    parts: list[tuple[str, Part]] = [*design.resolved_parts, ("design", design.heading)]
    paths = [("path", path) for name in names for path in design.paths if path.name == name]
    others = [(s, part) for s, part in parts if s != "path" and (s != "stage" or part.name in stages)]
    for section, part in [*paths[:2], *others, *paths[2:]]:
        item = [typed.name for typed in design.parts[section]].index(part.name)
        for adjustment in part.adjustments(solved.budget.balance):
            yield Address(section, item, adjustment.field), adjustment


def _unambiguous_label(design: Design, address: Address) -> str:
    """Return a field's name for `design.replace`, with its section in front if the name alone fits two fields."""
    try:
        design.address(design.label(address), any_kind=True)
    except InputError:
        return f"{address.section}.{design.label(address)}"
    return design.label(address)


def _with_part_name(text: str, design: Design, address: Address) -> str:
    """Return an adjustment's text with the part's name in its first clause, unless the text has the name already."""
    name = shown(design.part(address).name)
    if address.section == "design" or name in text:
        return text
    change, comma, condition = text.partition(", ")
    return f"{change} for {name}{comma}{condition}"


def _stages_sharing_liquid(design: Design, owner: str) -> set[str]:
    """Return a stage with the baths that feed it or that it feeds. For any other part, return every stage."""
    names = {owner} if owner in design.stages else set(design.stages)
    for _ in design.baths:
        for bath in design.baths.values():
            if bath.fed_by and {bath.name, bath.fed_by} & names:
                names |= {bath.name, bath.fed_by}
    return names


def load_shares(solved: SolvedDesign, owner: str, key: str = "") -> list[tuple[str, float]]:
    """Return the paths that bring heat to a stage or a stream, each with its share of that heat, the largest first.

    For the result `key` days_to_empty, the loads on a bath include those on the baths that share its liquid.
    """
    design = solved.design
    streams = {stream.name: stream.through for stream in design.parts["stream"]}
    stages = _stages_sharing_liquid(design, owner) if key == "days_to_empty" else streams.get(owner, [owner])
    heats: dict[str, float] = defaultdict(float)
    for leg in (leg for legs in solved.budget.legs.values() for leg in legs):
        if leg.path.cold in stages and leg.path.warm_end not in stages and leg.flow.heat > 0:
            heats[leg.path.name] += leg.flow.heat
    total = sum(heats.values())
    return sorted(((name, float(heat / total)) for name, heat in heats.items()), key=lambda load: -load[1])


def _largest_loads(solved: SolvedDesign, requirement: Requirement) -> list[str]:
    """Name the paths that matter most: the loads on the owner, and at half their share those on solved stages."""
    shares = dict(load_shares(solved, requirement.owner, requirement.key))
    for stage in solved.design.stages:
        if solved.budget.balance.is_solved(stage) or requirement.owner == "total":
            shares = {name: share / 2 for name, share in load_shares(solved, stage)} | shares
    names = [name for name, share in shares.items() if share >= _LEAST_SHARE]
    return sorted(names, key=lambda name: -shares[name])[:_MOST_PATHS]
