"""Many cases of one design. Cases that differ only in numbers are solved together, with the results they get alone."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from cryosheet.core.cautions import collecting
from cryosheet.core.numeric import Array, Indices, stacked
from cryosheet.design.addresses import Address
from cryosheet.design.connections import connection_faults
from cryosheet.design.model import Design
from cryosheet.design.problems import Finding
from cryosheet.design.review.solution import requirement_json
from cryosheet.design.review.solved_design import Result, SolvedDesign, solve_in_groups
from cryosheet.design.review.verdicts import Verdict, judge_cases, worst
from cryosheet.design.solving.network import Network, rough_temperatures
from cryosheet.design.solving.steady import route_comparisons
from cryosheet.errors import InputError
from cryosheet.inputs.specs import Spec, number_spec

Changes = Mapping[Address, Any]
"""Fields as a user would type them, in place of the base design's."""

CASES_AT_ONCE = 2048
_FEWEST_TOGETHER = 8
_NAME = Address("design", 0, "name")


class Record(NamedTuple):
    """What a summary holds of one case. `sections` has the results of every part, by section and then by name."""

    sections: dict[str, dict[str, dict[str, float]]]
    headline: Result
    findings: list[Finding]
    verdicts: list[Verdict]

    @property
    def requirements(self) -> list[dict[str, Any]]:
        return [requirement_json(verdict) for verdict in self.verdicts]

    @property
    def verdict(self) -> str:
        return worst(self.verdicts)


def record_of(solved: SolvedDesign, verdicts: list[Verdict] | None = None, chances: bool = False) -> Record:
    """Return the record of one design. Without `chances`, its verdicts have no chance and no range."""
    verdicts = judge_cases(solved, chances=chances)[0] if verdicts is None else verdicts
    return Record(next(_results_by_case(solved)), solved.headline, solved.findings, verdicts)


class _Group(NamedTuple):
    """Cases that differ only in the numbers of these `fields`. `rows` has each case's numbers, by the case's index."""

    fields: tuple[Address, ...]
    rows: dict[int, list[float]]


def solve_cases(base: Design, cases: Iterable[Changes], chances: bool = False) -> Iterator[Record | Exception]:
    """Yield each case's record, or its exception, in order. An exception in one case stops no other case."""
    waiting = iter(cases)
    while chunk := list(islice(waiting, CASES_AT_ONCE)):
        records: dict[int, Record] = {}
        for group in _groups(base, chunk):
            try:
                records.update(_solve_group(base, chunk, group, chances))
            except Exception as error:  # a fault of ours must not cost the user a whole batch
                message = f"Cases could not be solved together, so they are solved one by one: {error!r}"
                warnings.warn(message, RuntimeWarning, stacklevel=2)
        for index, changes in enumerate(chunk):
            try:
                yield records.get(index) or record_of(SolvedDesign.of(base.replace(changes)), chances=chances)
            except Exception as error:
                yield error


def _groups(base: Design, chunk: Sequence[Changes]) -> list[_Group]:
    """Return the groups that are large enough to solve together. Their cases agree in all but plain numbers."""
    groups: dict[tuple[tuple[Address, ...], str], dict[int, list[float]]] = {}
    specs = {address: base.spec(address) for address in set().union(*chunk)}
    numeric = {address: spec for address, spec in specs.items() if spec and number_spec(spec)}
    with collecting():
        for index, changes in enumerate(chunk):
            numbers, others = {}, []
            for address, typed in changes.items():
                if address in numeric and (value := _plain_number(numeric[address], typed)) is not None:
                    numbers[address] = value
                elif address != _NAME:
                    others.append((address, typed))
            groups.setdefault((tuple(numbers), repr(others)), {})[index] = list(numbers.values())
    return [_Group(fields, rows) for (fields, _), rows in groups.items() if len(rows) >= _FEWEST_TOGETHER]


def _plain_number(spec: Spec, typed: Any) -> float | None:
    """Return the SI value, or None for text that is not one plain number, such as a value with a tolerance."""
    try:
        value = spec.parse(typed)
    except InputError:
        return None
    return value if type(value) is float else None


def _solve_group(base: Design, chunk: Sequence[Changes], group: _Group, chances: bool) -> Iterator[tuple[int, Record]]:
    """Yield the index and record of each case that can be solved with the others. The rest are to be solved alone."""
    design = _first_readable(base, (chunk[index] for index in group.rows))
    if design is None:
        return
    indices = np.array(list(group.rows))
    columns = dict(zip(group.fields, np.array(list(group.rows.values())).T, strict=True))
    at_once = Network(design, rough_temperatures(design)).samples_at_once

    def values(cases: Indices) -> dict[Address, Array]:
        return {address: column[cases] for address, column in columns.items()}

    def solve_together(cases: Indices) -> Iterator[tuple[int, Record]]:
        def solve(some: Indices) -> SolvedDesign:
            return SolvedDesign.of(design.with_values(values(cases[some])), None, len(some), as_cases=True)

        for some, solved in solve_in_groups(solve, len(cases), at_once):
            members, routes = cases[some], _route_numbers(solved, len(some))
            if routes.max() == 0:
                yield from zip(indices[members].tolist(), _records(solved, values(members), chances), strict=True)
            else:  # one network has one route for its vapour, so each route is solved again apart
                for route in range(routes.max() + 1):
                    yield from solve_together(members[routes == route])

    yield from solve_together(_consistent_cases(design, columns, len(indices)))


def _first_readable(base: Design, cases: Iterable[Changes]) -> Design | None:
    for changes in cases:
        with suppress(InputError):
            return base.replace(changes)
    return None


def _consistent_cases(design: Design, columns: dict[Address, Array], count: int) -> Indices:
    """Return the cases whose fields fit together, as the reader would check for each case alone."""

    def fits(values: Mapping[Address, Any]) -> bool:
        changed = design.with_values(values)
        parts = {changed.part(address) for address in values}
        return not any(fault for part in parts for fault in part.faults()) and not any(connection_faults(changed))

    with suppress(ValueError):  # NumPy raises this if a check branches on a number that differs between the cases
        if fits(columns):
            return np.arange(count)
    return np.flatnonzero([fits({a: float(column[case]) for a, column in columns.items()}) for case in range(count)])


def _route_numbers(solved: SolvedDesign, count: int) -> Indices:
    """Number the cases from zero, so that cases whose vapour takes the same route have the same number."""
    comparisons = stacked(route_comparisons(solved.network, solved.state), count)
    if (comparisons == comparisons[:, :1]).all():
        return np.zeros(count, dtype=np.intp)
    return np.unique(comparisons, axis=1, return_inverse=True)[1].ravel()


def _records(solved: SolvedDesign, values: dict[Address, Array], chances: bool) -> Iterator[Record]:
    """Return the record of each case. The coldest stage, which gives the headline, may differ between the cases."""
    temperatures = (solved.budget.stages[name]["temperature_K"] for name in solved.headline_stages)
    candidates = [solved.main_result(name) for name in solved.headline_stages]
    headlines = [candidates[coldest] for coldest in stacked(temperatures, solved.samples or 1).argmin(0).tolist()]
    verdicts = judge_cases(solved, values, chances=chances)
    return map(Record, _results_by_case(solved), headlines, solved.review.findings(), verdicts)


def _results_by_case(solved: SolvedDesign) -> Iterator[dict[str, dict[str, dict[str, float]]]]:
    """Yield each case's results as plain numbers. The results of the whole design are in the section "total"."""
    count, sections = solved.samples or 1, solved.budget.sections | {"total": {"total": solved.budget.totals}}
    columns = (value for parts in sections.values() for figures in parts.values() for value in figures.values())
    for row in stacked(columns, count).T:
        numbers = iter(row.tolist())  # each part's zip takes as many numbers as the part has results
        yield {
            section: {name: dict(zip(figures, numbers, strict=False)) for name, figures in parts.items()}
            for section, parts in sections.items()
        }
