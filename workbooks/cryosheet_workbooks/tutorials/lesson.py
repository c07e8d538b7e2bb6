"""The layout that every tutorial sheet shares: problem, results, inputs, then steps in plain formulas."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from cryosheet.core.cautions import collecting
from cryosheet.core.numeric import Real
from cryosheet.functions import CATALOG
from cryosheet.inputs.units.kinds import NUMBER, TEMPERATURE, Kind
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, call, choose, formula_text, value_of
from cryosheet_workbooks.sheets.charts import Chart
from cryosheet_workbooks.sheets.drawing.canvas import Drawing
from cryosheet_workbooks.sheets.sheet import Put

# Stored in the file, and so shown in Protected View and in previews whether or not the add-in is there.
MISSING = "needs the add-in"
_WIDTHS = (33, 14, 16, 12, 11, 13, 33, 28)
_TABLE_COLUMNS, _INPUT_COLUMNS = 6, 5
_INPUT_HEADINGS = ("Input", ">Value", "Unit", ">As used", "")
_RESULT_HEADINGS = ["Result", ">In plain steps", ">By the add-in", "Unit", ">Printed", ">Source's way"]
_RESULT_HEADINGS += ["In one line", "Why the printed value differs"]
_LEAST_SCALE = 0.9
_IN_RANGE = "The inputs are in range."
_OUT_OF_RANGE = "An input is blank, out of range or out of order, so these results mean nothing."


class Printed(NamedTuple):
    """The `value` that a source prints, a formula `worked` in the source's way, and the `reason` that ours differs."""

    value: float | None
    worked: Real = None
    reason: str = ""


def add_in(name: str, *args: Any) -> Real:
    """Return a formula that calls one of the add-in's worksheet functions."""
    with collecting():
        return call(name, *args, value=CATALOG[name](*map(value_of, args)))


def item_of(result: Cell, column: int) -> Real:
    """Return a formula for one column, counted from 1, of a call that gives a row."""
    return call("INDEX", result, 1, column, value=result.value[column - 1])


def plain(name: str, *args: Any) -> Real:
    """Return a worksheet function written out as an ordinary formula, which needs no add-in."""
    with collecting():
        return CATALOG[name].formula(*args)


def unless_missing(formula: Real) -> Real:
    """Wrap a call so that, without the add-in, its cell says "needs the add-in" and not #NAME?."""
    return choose(call("ISERROR", call("CRYO_VERSION", value=None), value=True), MISSING, formula)


def rounded(value: Real, decimals: int) -> Real:
    return call("ROUND", value, decimals, value=round(value.value, decimals))


class Lesson:
    """One tutorial sheet. The answers come first, so `results` rows are reserved for them at the top.

    `prefix` starts the names of the sheet's cells, to keep them apart from those of the workbook's other sheets.
    """

    def __init__(self, book: Book, name: str, title: str, problem: str, results: int, prefix: str = "") -> None:
        self.book, self.prefix = book, prefix
        self.sheet = book.sheet(name, _WIDTHS, landscape=True)
        self.sheet.title(title)
        self.sheet.freeze()
        self.sheet.across(problem)
        self._status_row = self.sheet.row
        self.sheet.row += 1
        self.sheet.heading("Results", 0)
        self.sheet.columns(*_RESULT_HEADINGS)
        self._result_rows = list(range(self.sheet.row, self.sheet.row + results))
        self.sheet.row += results + 1
        self.sheet.legend("input", "number", "answer", "data")
        self._heading, self._inputs_row = "", 0
        self._conditions: list[Real] = []
        self._temperatures: list[Real] = []
        self._table_rows: list[int] = []

    def result(self, label: str, value: Real, unit: str, one_line: Real, printed: Printed | None = None) -> Cell:
        """Fill the next reserved row. `value` is in plain formulas, and `one_line` is the same by the add-in."""
        sheet, resume = self.sheet, self.sheet.row
        sheet.row = self._result_rows.pop(0)
        source = printed or Printed(None)
        cells = sheet.line(
            label,
            Put(value, "answer"),
            Put(unless_missing(one_line), "number", styles.number_format(one_line.value)),
            unit,
            "" if source.value is None else Put(source.value, "data"),
            "" if source.worked is None else source.worked,
            Put("=" + formula_text(one_line, sheet.name).replace(",", ", "), "note", span=1 if source.reason else 2),
            *([Put(source.reason, "note")] if source.reason else []),
        )
        sheet.row = resume
        return cells[1]

    def given(self, label: str, name: str, value: float, kind: Kind = NUMBER, unit: str | None = None) -> Real:
        """Add an input with a drop-down list of units. Return a cell that holds it in the kind's default unit."""
        self._start("Inputs", *_INPUT_HEADINGS)
        unit, row = kind.unit if unit is None else unit, self.sheet.row
        _, typed, typed_unit = self.sheet.line(label, Put(value, "input"), Put(unit, "input text" if unit else ""))
        if unit:
            self.sheet.drop_down(row, 3, self.book.unit_list(kind))
        used = Put(self.book.in_si(typed, typed_unit, kind) / kind.scale, name=f"{self.prefix} {name}")
        self.sheet.put(row, 5, kind.unit)
        cell = self.sheet.put(row, 4, used)
        self._conditions.append(cell >= 0)
        if kind is TEMPERATURE:
            self._temperatures.append(cell)
        return cell

    def fraction(self, label: str, name: str, value: float) -> Real:
        """Add an input that must be from 0 to 1."""
        cell = self.given(label, name, value)
        self._conditions.append(cell <= 1)
        return cell

    def require_rising(self, cells: Sequence[Real]) -> None:
        """Make the status line warn unless these inputs are in rising order."""
        self._conditions += [lower < upper for lower, upper in pairwise(cells)]

    def hot_and_cold(self, t_cold: float = 77) -> tuple[Real, Real]:
        """Add the two temperatures as inputs."""
        hot = self.given("Temperature of the warm side", "t_hot", 300, TEMPERATURE)
        return hot, self.given("Temperature of the cold side", "t_cold", t_cold, TEMPERATURE)

    def choice(self, label: str, name: str, options: Sequence[str]) -> "DropDown":
        """Add an input that is chosen from a drop-down list."""
        self._start("Inputs", *_INPUT_HEADINGS)
        listed = self.book.choices(name, options)
        self.sheet.drop_down(self.sheet.row, 2, listed)
        chosen = Put(options[0], "input", name=f"{self.prefix} {name}", span=2)
        return DropDown(self.sheet.line(label, chosen, Put("choose from the list", "note", span=2))[1], listed)

    def sketch(self, drawing: Drawing) -> None:
        """Put a sketch beside the inputs. Call this after the last input."""
        sheet, below = self.sheet, self.sheet.row
        caption = Put("The problem as it is set. The sketch does not follow an edit.", "aside", span=2)
        sheet.put(self._inputs_row, _INPUT_COLUMNS + 2, caption)
        sheet.row = self._inputs_row + 1
        sheet.draw(drawing, _INPUT_COLUMNS + 1)
        end = max(sheet.row, below)
        sheet.row = self._inputs_row
        sheet.keep_together(end - self._inputs_row)
        sheet.row = end

    def step(self, label: str, value: Real, unit: str = "", equation: str = "", name: str = "") -> Real:
        """Add a row of the working, and return its named cell."""
        self._start("Steps", "Step", ">Value", "Unit", Put("Equation", span=5))
        named = Put(value, "" if isinstance(value, Cell) else "data", name=f"{self.prefix} {name or label}")
        return self.sheet.line(label, named, unit, Put(equation, span=5))[1]

    def table(self, title: str, headings: Sequence[str | Put], rows: Sequence[Sequence[Any]]) -> list[Any]:
        """Write a table, and return its columns."""
        self._start_table(title, headings, len(rows))
        return list(zip(*(self.sheet.line(*row) for row in rows), strict=True))

    def sweep(
        self, title: str, headings: Sequence[str], xs: Sequence[Real], formulas: Callable[[Cell], Sequence[Real]]
    ) -> list[Any]:
        """Write a table with a row for each x, and return its columns. `formulas` makes the rest of a row from x."""
        self._start_table(title, [f">{heading}" for heading in headings], len(xs))
        sheet, rows = self.sheet, []
        for x in xs:
            first = sheet.put(sheet.row, 1, x if isinstance(x, Cell) else Put(x, "input"))
            rows.append([first, *(sheet.put(sheet.row, n, item) for n, item in enumerate(formulas(first), 2))])
            sheet.row += 1
        return list(zip(*rows, strict=True))

    def chart(self, chart: Chart, tables: int = 1) -> None:
        """Put a chart beside the last table, or beside the last few `tables`."""
        self.sheet.chart_beside(chart, self._table_rows[-tables], _TABLE_COLUMNS + 1)

    def finish(self) -> None:
        """Write the status line, which also checks that the temperatures were given from warm to cold."""
        self.require_rising(self._temperatures[::-1])
        holds = call("IFERROR", call("AND", *self._conditions, value=True), False, value=True)
        status = Put(choose(holds, _IN_RANGE, _OUT_OF_RANGE), "status", span=len(_WIDTHS))
        cell = self.sheet.put(self._status_row, 1, status).head
        self.sheet.colour_when(cell, f'{cell}<>"{_IN_RANGE}"', styles.BAD, styles.BAD_FILL)
        self.sheet.fit_one_page(_LEAST_SCALE)
        if self._result_rows:
            raise ValueError(f"{self.sheet.name} keeps {len(self._result_rows)} rows for results that it lacks")

    def _start(self, heading: str, *columns: str | Put) -> None:
        """Write the heading of the inputs or the steps, unless the last row is already under that heading."""
        if self._heading != heading:
            self._heading = heading
            self.sheet.heading(heading, 4, _INPUT_COLUMNS if heading == "Inputs" else None)
            self._inputs_row = self._inputs_row or self.sheet.row - 1
            self.sheet.columns(*columns)

    def _start_table(self, title: str, columns: Sequence[str | Put], rows: int) -> None:
        self._heading = title
        self.sheet.heading(title, rows + 1, _TABLE_COLUMNS)
        self._table_rows.append(self.sheet.row - 1)
        self.sheet.columns(*columns)


class DropDown(NamedTuple):
    """A cell with a drop-down list. It starts at the first of its options."""

    cell: Cell
    options: Cell

    def pick(self, values: Sequence[Real]) -> Real:
        """Return a formula for the value that goes with the chosen option."""
        return call("CHOOSE", call("MATCH", self.cell, self.options, 0, value=1), *values, value=value_of(values[0]))
