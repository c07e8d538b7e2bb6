"""A design that worksheet functions solve from tables, once for all the cells that share them."""

import marshal
import math
import threading
from collections import OrderedDict
from functools import cached_property
from typing import Any

from cryosheet.core.cautions import Caution, Level, collecting, warn
from cryosheet.core.constants import ENDLESS
from cryosheet.core.names import name_key
from cryosheet.design.parts.results import MAIN_RESULTS, RESULTS
from cryosheet.design.review.matrix import budget_matrix
from cryosheet.design.review.solution import Solution, solve
from cryosheet.design.review.verdicts import PASS, WORST_FIRST, Verdict, judge_cases, worst
from cryosheet.design.tables.cells import table_of
from cryosheet.design.tables.reader import design_from_readings, read_cell_table
from cryosheet.errors import InputError, RangeError, shown
from cryosheet.inputs.specs import is_array

Grid = list[list[Any]]
CACHE_SIZE = 16
_MODES = ("radiation", "solid", "gas", "other")
_cache: OrderedDict[bytes, "SolvedTables"] = OrderedDict()
_lock = threading.RLock()


def solved_tables(stages: Grid, paths: Grid, more: Grid | None) -> "SolvedTables":
    """Solve the tables, unless the same cells are among the last `CACHE_SIZE` designs that were solved."""
    try:
        key = marshal.dumps((stages, paths, more), 2)  # unlike a tuple, this key tells TRUE from 1
    except ValueError:  # a cell holds an error or a pint quantity
        return SolvedTables(stages, paths, more)
    with _lock:
        if key not in _cache:
            _cache[key] = SolvedTables(stages, paths, more)
        _cache.move_to_end(key)
        if len(_cache) > CACHE_SIZE:
            _cache.popitem(last=False)
        return _cache[key]


class SolvedTables:
    """The solution of a design's tables, or their error, as each DESIGN_ function shows it."""

    def __init__(self, stages: Grid, paths: Grid, more: Grid | None) -> None:
        more = more or []
        is_list_of_tables = more and all(is_array(table) and len(table) and is_array(table[0]) for table in more)
        tables = [("stage", "stages", stages), ("path", "paths", paths)]
        tables += [("", "more", table) for table in (more if is_list_of_tables else [more])]
        self._error: InputError | None = None
        try:
            readings = [read_cell_table(table_of(section, argument, grid)) for section, argument, grid in tables]
            self._solution = solve(design_from_readings(readings, with_fractions=True))
        except InputError as error:
            self._error = error.with_traceback(None)

    def solution(self) -> Solution:
        """Return the solution and warn of its findings, or raise the design's error."""
        if self._error:
            raise type(self._error)(str(self._error))
        for caution in self._cautions:
            warn(caution)
        return self._solution

    def result(self, text: str) -> float | str:
        """Return the figure of this name, or the "headline", the "verdict" or the "answer"."""
        solution = self.solution()
        if name_key(text) == "answer":
            return self._answer
        if name_key(text) == "verdict":
            return worst(self._verdicts) or "no requirement"
        try:
            result = solution.headline if name_key(text) == "headline" else solution.result(text)
        except InputError as error:
            raise error.at("result") from None
        if not math.isfinite(value := float(solution.results[result])):
            raise RangeError(f"result: {result} has no end, because nothing is lost.")
        return value

    def stages(self) -> Grid:
        stages = self.solution().budget.stages
        rows = ([name, *(_cell(figures.get(key)) for key in MAIN_RESULTS)] for name, figures in stages.items())
        return [["Stage", *("{} ({})".format(*RESULTS[key]) for key in MAIN_RESULTS)], *rows]

    def paths(self) -> Grid:
        rows: Grid = [["Path", "Kind", "From", "Into", "Heat (W)", *(f"{mode.title()} (W)" for mode in _MODES)]]
        for name, legs in self.solution().budget.legs.items():
            for leg in reversed(legs):
                heats = [leg.flow.heat, *map(leg.flow.modes.get, _MODES)]
                rows.append([name, leg.path.kind.name, leg.path.warm_end or "", leg.path.cold, *map(_cell, heats)])
        return rows

    def budget(self) -> Grid:
        matrix = budget_matrix(self.solution().budget)
        summary = matrix.removed | {"Total": matrix.total, "Capacity": matrix.capacity, "Margin": matrix.margin}
        by_stage = [*matrix.paths.items(), *((label, row) for label, row in summary.items() if row)]
        rows = ([label, *(_cell(row.get(stage)) for stage in matrix.stages)] for label, row in by_stage)
        return [["Heat (W)", *matrix.stages], *rows]

    def findings(self, quick: bool = False) -> Grid:
        """Return the errors or findings. The answer is in the first cell, which shows even where nothing spills."""
        if self._error:
            lines = str(self._error).splitlines()
            others = f" That is the first of {len(lines)} errors." if len(lines) > 1 else ""
            answer, rows = f"ERROR: {lines[0]}{others}", list(map(_error_row, lines))
        else:
            rows = self._finding_rows() or [["ok", "", "None of the design rules is broken.", ""]]
            answer = self._quick_answer() if quick and self._verdicts else self._answer
        return [[answer, "Where", "What", "Remedy"], *rows]

    def _finding_rows(self) -> Grid:
        unmet = [verdict for verdict in self._verdicts if verdict.verdict != PASS]
        rows = [[verdict.verdict, self._owner_label(verdict), _against_its_limit(verdict), ""] for verdict in unmet]
        for finding in sorted(self._solution.findings, key=lambda finding: finding.level):
            kind = "note" if finding.level == Level.NOTE else "finding"
            rows.append([kind, finding.place, finding.reason, finding.remedy])
        return rows

    def _owner_label(self, verdict: Verdict) -> str:
        """Return the part that has the requirement, as messages name it; or "design"."""
        for section, _, part in self._solution.design.every_part():
            if section != "design" and part.name == verdict.requirement.owner:
                return f"{section} {shown(part.name)}"
        return "design"

    def _quick_answer(self) -> str:
        """Return the worst verdict and its requirement, without the slow search for what would pass."""
        verdict = min(self._verdicts, key=lambda each: (WORST_FIRST.index(each.verdict), each.margin))
        pointer = "" if verdict.verdict == PASS else ' DESIGN_RESULT("answer", …) or a report says what would pass.'
        return f"{verdict.verdict.upper()}: {self._owner_label(verdict)}: {_against_its_limit(verdict)}{pointer}"

    @cached_property
    def _answer(self) -> str:
        with collecting():
            return self._solution.answer

    @cached_property
    def _cautions(self) -> list[Caution]:
        return [Caution(f.rule, f"{f.place}: {f.reason}", f.remedy, level=f.level) for f in self._solution.findings]

    @cached_property
    def _verdicts(self) -> list[Verdict]:
        return judge_cases(self._solution, chances=False)[0]


def _error_row(line: str) -> list[str]:
    where, _, what = line.partition(": ")
    return ["error", where, what, ""] if what else ["error", "", line, ""]


def _against_its_limit(verdict: Verdict) -> str:
    requirement = verdict.requirement
    label, unit = RESULTS[requirement.key]
    actual, limit = (f"{value:.4g} {unit}".strip() for value in (requirement.actual, requirement.limit))
    what = f"{label} is {actual}, against {requirement.field} of {limit}"
    return "; ".join(filter(None, [what, verdict.cause])) + "."


def _cell(value: Any) -> float | str:
    if value is None:
        return ""
    return float(value) if math.isfinite(value) else ENDLESS
