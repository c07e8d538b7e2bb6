"""The Summary's heat budget: paths down and stages across, in as much room as a reviewer will read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cryosheet.core.numeric import Real
from cryosheet.design.review.matrix import budget_matrix
from cryosheet_workbooks.report.context import Report
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.cells import Cell, call, value_of
from cryosheet_workbooks.sheets.sheet import Put, Sheet

MOST_ACROSS = 7
_MOST_STAGES, _MOST_PATHS, _MOST_TERMS = 2 * MOST_ACROSS, 32, 10
_BLANK = Put(None, "number")


class BudgetTable:
    """Writes the budget. A crowded design keeps the stages with a requirement, then the coldest, and its main paths."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.matrix = budget_matrix(report.live.budget, report.solution.budget)
        required = {requirement.owner for requirement in report.solution.budget.requirements}
        kept = sorted(self.matrix.stages, key=lambda stage: stage in required)[-_MOST_STAGES:]
        self.stages = [stage for stage in self.matrix.stages if stage in kept]
        figures = report.solution.budget.stages
        # Each stage's column has the multiple of a watt that suits it.
        self.displays = {
            s: report.display.for_heat(max(figures[s]["heat_in_W"], figures[s]["heat_out_W"])) for s in kept
        }

    def write(self, sheet: Sheet) -> None:
        for start in range(0, len(self.stages), MOST_ACROSS):
            stages = self.stages[start : start + MOST_ACROSS]
            shown, others = self._paths(stages)
            sheet.heading("Heat budget, continued" if start else "Heat budget", len(shown) + 6)
            self._write_block(sheet, stages, shown, others)
        note = "Each path is shown by the heat that it delivers to a stage."
        if self.matrix.capacity:
            note += " Capacity is the most heat that its cooler and limits allow,"
            note += " with nothing kept back for uncertainty."
        if left_out := len(self.matrix.stages) - len(self.stages):
            note += f" The other {left_out} stages are on the Calculation sheet."
        sheet.across(note, "aside")
        # This heat reaches no stage, so it must not stand in a stage's column.
        for stage, heat in self.matrix.vapour.items():
            if stage not in self.matrix.stages:
                display = self.report.display.for_heat(value_of(heat))
                label = display.titled(f"Taken by the vapour on the way from {stage}, and so in no column above", "W")
                sheet.line(Put(label, span=MOST_ACROSS), Put(display.value(-heat, "W"), "solved"))

    def _paths(self, stages: Sequence[str]) -> tuple[list[str], list[str]]:
        """Return the paths that get a row, ordered by the first stage that they load and by heat, and the others."""
        heats = {
            name: {stage: value_of(row[stage]) for stage in stages if stage in row}
            for name, row in self.matrix.paths.items()
            if any(stage in row for stage in stages)
        }
        gross = {stage: sum(abs(row.get(stage, 0.0)) for row in heats.values()) or 1.0 for stage in stages}
        ranked = sorted(heats, key=lambda name: -max(abs(heat) / gross[s] for s, heat in heats[name].items()))
        count = _MOST_PATHS - 1 if len(ranked) > _MOST_PATHS else _MOST_PATHS  # the others need a row too

        def order(name: str) -> tuple[int, float]:
            first = next((stage for stage, heat in heats[name].items() if heat > 0), [*heats[name]][-1])
            return stages.index(first), -heats[name][first]

        return sorted(ranked[:count], key=order), ranked[count:]

    def _write_block(self, sheet: Sheet, stages: Sequence[str], shown: Sequence[str], others: Sequence[str]) -> None:
        matrix, live = self.matrix, self.report.live.budget
        span = min(MOST_ACROSS // len(stages), 2)
        spare = MOST_ACROSS - span * len(stages)  # the columns that are left over give each path's source

        def write_row(label: str | Put, cells: Mapping[str, Put], source: str = "") -> None:
            if any(stage in cells for stage in stages):
                row = [replace(cells.get(stage, _BLANK), span=span) for stage in stages]
                sheet.line(label, *row, *([Put(source, span=spare)] if spare else []))

        def watts(heats: Mapping[str, Real], style: str) -> dict[str, Put]:
            return {s: _heat_cell(self.displays[s].value(heats[s], "W"), style) for s in stages if s in heats}

        titles = (Put(">" + self.displays[stage].titled(stage, "W"), span=span) for stage in stages)
        sheet.columns("Path", *titles, *([Put("From", span=spare)] if spare else []))
        first = sheet.row
        for name in shown:
            legs = self.report.solution.budget.legs[name]
            source = legs[-1].path.warm_end or "–"
            if len(legs) > 1 and spare > 1:
                source += ", in steps"
            write_row(name, watts(matrix.paths[name], "number"), source)
        rest = {}
        for index, stage in enumerate(stages):
            if any(stage in matrix.paths[name] for name in others):
                column = sheet.range(first, sheet.row - 1, 2 + span * index)
                rest[stage] = _heat_cell(self._sum_of_others(stage, others, shown, column), "number")
        write_row(f"{len(others)} other paths", rest)
        for label, heats in matrix.removed.items():
            write_row(label, watts(heats, "number" if heats is matrix.passed_on else "solved"))
        write_row(Put("Total: net heat", "band"), watts(matrix.total, "answer"))
        for stream in live.balance.design.parts["stream"]:
            taken = {stage: live.stages[stage]["net_heat_W"] for stage in stream.through}
            write_row(f"Taken by the stream {stream.name}", watts(taken, "number"))
        write_row("Of which the vapour takes", watts(matrix.own_vapour, "solved"))
        solved = {stage: heat for stage, heat in matrix.capacity.items() if "capacity_W" in live.stages[stage]}
        write_row("Capacity", watts(matrix.capacity, "number") | watts(solved, "solved"))
        used = {stage: Put(1 - margin, "answer", "0.0%") for stage, margin in matrix.margin.items()}
        write_row("Share of capacity used", used)
        if matrix.margin.keys() & set(stages):
            margins = sheet.range(sheet.row - 1, sheet.row - 1, 2, len(sheet.widths)).head.replace("$", "")
            sheet.colour_when(margins, f"B{sheet.row - 1}>1+1E-9", styles.BAD, styles.BAD_FILL)

    def _sum_of_others(self, stage: str, others: Sequence[str], shown: Sequence[str], column: Cell) -> Real:
        """Sum the paths that have no row, in the unit shown. If they are many, a difference keeps the formula short."""
        paths, figures = self.matrix.paths, self.report.live.budget.stages[stage]
        display = self.displays[stage]
        first, *terms = (paths[name][stage] for name in others if stage in paths[name])
        if len(terms) < _MOST_TERMS:
            return display.value(sum(terms, first), "W")
        listed = sum(display.value(value_of(paths[name].get(stage, 0.0)), "W") for name in shown)
        return display.value(figures["heat_in_W"], "W") - call("SUM", column, value=listed)


def _heat_cell(value: Real, style: str) -> Put:
    """Format a heat. A heat that is tiny beside its column's unit gets fewer figures, and no exponent."""
    return Put(value, style, "0.0000000" if 0 < abs(value_of(value)) < 0.001 else "")
