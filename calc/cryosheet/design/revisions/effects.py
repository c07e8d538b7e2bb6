"""How much of the change in a result each changed input brought."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import permutations

from cryosheet.design.reading import parse_design
from cryosheet.design.review.solved_design import Result, SolvedDesign
from cryosheet.design.revisions.changes import Change, Revisions
from cryosheet.errors import InputError

Group = tuple[Change, ...]
"""Changes that are made together, because any one of them alone leaves a design that cannot be solved."""

_EVERY_ORDER_UP_TO = 5
_MOST_GROUPS = 60


def effects(revisions: Revisions, result: Result) -> dict[Group, float]:
    """Return each group's share of the change in a result. The shares add up to the whole change.

    The changes are made one after another, and the step that each makes is averaged over several orders. A few
    changes are taken in every order, which gives Shapley values. More are taken forwards and backwards.
    """

    @cache
    def solve(applied: frozenset[Change]) -> float | None:
        try:
            design = parse_design(revisions.document(change for change in revisions.changes if change in applied))
            found = SolvedDesign.of(design).results.get(result)
        except InputError:
            return None
        return None if found is None else float(found)

    def result_after(groups: Iterable[Group]) -> float | None:
        return solve(frozenset(change for group in groups for change in group))

    groups: list[Group] = [(change,) for change in revisions.changes if not change.affects_no_result]
    if len(groups) > _MOST_GROUPS:
        groups = _by_part(groups)
        groups[_MOST_GROUPS:] = _as_one(groups[_MOST_GROUPS:])
    # A change that can be neither made alone nor left out is merged with others: first by part, and then all in one.
    for merge in (_by_part, _as_one):
        unsolvable = [g for g in groups if result_after([g]) is None and result_after(set(groups) - {g}) is None]
        groups = [*(group for group in groups if group not in unsolvable), *merge(unsolvable)]
    orders = list(permutations(groups)) if len(groups) <= _EVERY_ORDER_UP_TO else [tuple(groups), tuple(groups[::-1])]
    shares = dict.fromkeys(groups, 0.0)
    for order in orders:
        done: list[Group] = []
        waiting = list(order)
        while waiting:
            # The next group that leaves a solvable design is made. If there is none, all the rest are made at once.
            step = next(([group] for group in waiting if result_after([*done, group]) is not None), waiting)
            rise = (result_after([*done, *step]) or 0.0) - (result_after(done) or 0.0)
            for group in step:
                shares[group] += rise / len(step) / len(orders)
            done, waiting = [*done, *step], [group for group in waiting if group not in step]
    return shares


def _by_part(groups: Sequence[Group]) -> list[Group]:
    parts: dict[tuple[str, str], Group] = {}
    for group in groups:
        part = group[0].section, group[0].name
        parts[part] = (*parts.get(part, ()), *group)
    return list(parts.values())


def _as_one(groups: Sequence[Group]) -> list[Group]:
    return [tuple(change for group in groups for change in group)] if groups else []
