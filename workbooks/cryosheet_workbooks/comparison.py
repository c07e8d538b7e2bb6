"""Two revisions compared, as text for a terminal and as a workbook."""

import math
from typing import Any, NamedTuple

from cryosheet.design.revisions.comparison import Comparison, InputChange, ResultChange
from cryosheet.errors import first_few
from cryosheet.version import __version__
from cryosheet_workbooks.display import Display, figures
from cryosheet_workbooks.report.text import requirement_label, table, wrapped
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell
from cryosheet_workbooks.sheets.charts import bar_chart
from cryosheet_workbooks.sheets.sheet import Put, Sheet

_MINOR = ("heat_in_W", "heat_out_W", "boiloff_kg_per_day", "vented_gas_L_per_min", "carnot_power_W")
_MOST_BARS, _MOST_NAMED = 12, 3
_NONE = "–"


class _RelativeChange(float):
    """A change as a fraction of the old value, shown as a percentage."""


class _ComparisonTable(NamedTuple):
    """A titled table. Its first `text_columns` columns are text, and the others are numbers."""

    title: str
    headings: list[str]
    rows: list[list[Any]]
    text_columns: int


def comparison_text(comparison: Comparison, display: Display) -> str:
    tables = [
        table([block.headings, *([_text(item) for item in row] for row in block.rows)], block.text_columns)
        for block in _tables(comparison, display, brief=True)
    ]
    return "\n\n".join(filter(None, [_headline(comparison, display), *tables, wrapped(_notes(comparison))]))


def _text(item: Any) -> str:
    if isinstance(item, _RelativeChange):
        return f"{item:+.1%}"
    return figures(item) if isinstance(item, float) else item


def comparison_workbook(comparison: Comparison, old_name: str, new_name: str, display: Display) -> bytes:
    book = Book(f"{old_name} against {new_name}")
    sheet = book.sheet("Comparison", [44, 24, 24, 20])
    sheet.title(f"What changed: {comparison.new.design.heading.name}")
    sheet.across(f"Old: {old_name}   ·   New: {new_name}   ·   Cryosheet {__version__}", "aside")
    sheet.across(_headline(comparison, display), "band")
    sheet.freeze()
    for block in _tables(comparison, display, brief=False):
        _write(sheet, block)
    if notes := _notes(comparison):
        sheet.heading("Notes")
    for note in notes:
        sheet.across(note, "text")
    sheet.fit_one_page(least_scale=0.75)
    return book.to_bytes()


def _write(sheet: Sheet, block: _ComparisonTable) -> None:
    sheet.heading(block.title)
    sheet.columns(*block.headings[: block.text_columns], *(f">{text}" for text in block.headings[block.text_columns :]))
    labels, effects = list[Cell](), list[Cell]()
    for row in block.rows:
        cells = sheet.line(*(_put(item, column >= block.text_columns) for column, item in enumerate(row)))
        if block.title == "Inputs" and isinstance(row[-1], float) and cells[-1].value and len(effects) < _MOST_BARS:
            labels.append(cells[0])
            effects.append(cells[-1])
    if effects:
        axis = block.headings[-1]
        sheet.row += 1
        sheet.chart(
            bar_chart("What each change brought", "Input", axis, labels, {axis: effects}, colours=[styles.NAVY])
        )


def _put(item: Any, is_figure: bool) -> Put:
    if isinstance(item, _RelativeChange):
        return Put(float(item), "solved", "+0.0%;-0.0%")
    if isinstance(item, float):
        return Put(item, "solved")
    return Put(item, "number" if is_figure else "text")


def _headline(comparison: Comparison, display: Display) -> str:
    main = comparison.main
    if not comparison.inputs and not comparison.results:
        return "Nothing has changed."
    if main is None or main.old is None or main.new is None:
        return "The two designs share no main result, so the changes' effects are not worked out."
    old, new = (display.text(value, main.result.unit) for value in (main.old, main.new))
    if main not in comparison.results:
        return f"{main.result.label} stays at {new}."
    share = _relative_change(main)
    percentage = f" ({share:+.1%})" if isinstance(share, _RelativeChange) else ""
    return f"{main.result.label} goes from {old} to {new}{percentage}."


def _tables(comparison: Comparison, display: Display, brief: bool) -> list[_ComparisonTable]:
    unit = comparison.main.result.unit if comparison.main else ""

    def effect(change: InputChange) -> Any:
        if change.effect is None:
            return "see notes" if change.made_with else _NONE
        return float(display.value(change.effect, unit) - display.value(0.0, unit))

    def old_and_new(change: ResultChange) -> list[Any]:
        return [_NONE if v is None else float(display.value(v, change.result.unit)) for v in (change.old, change.new)]

    inputs = [[c.label, c.old.typed or _NONE, c.new.typed or _NONE, effect(c)] for c in comparison.inputs]
    verdicts = []
    for change in comparison.verdicts:
        old, new = (word.upper() or _NONE for word in change.words)
        verdicts.append([requirement_label(change.either.requirement), old, new, "changed" if old != new else ""])
    results = [
        [display.titled(c.result.label, c.result.unit), *old_and_new(c), _relative_change(c)]
        for c in comparison.results
        if not (brief and c.result.key in _MINOR)
    ]
    blocks = [
        _ComparisonTable("Inputs", ["Input", "Old", "New", display.titled("Effect", unit)], inputs, 3),
        _ComparisonTable("Verdicts", ["Requirement", "Old", "New", ""], verdicts if inputs else [], 4),
        _ComparisonTable("Results", ["Result", "Old", "New", "Change"], results, 1),
    ]
    return [block for block in blocks if block.rows]


def _relative_change(change: ResultChange) -> Any:
    if not change.old or change.new is None or not math.isfinite(change.new / change.old + change.old):
        return _NONE
    return _RelativeChange((change.new - change.old) / abs(change.old))


def _notes(comparison: Comparison) -> list[str]:
    new_findings, gone_findings = comparison.findings
    leaders = [change for change in comparison.inputs if change.made_with and change.effect is not None]
    return [
        *(
            f"The effect of {c.label} includes that of {first_few(c.made_with, _MOST_NAMED)}: they are made together."
            for c in leaders
        ),
        *(f"New finding: {finding}" for finding in new_findings),
        *(f"No longer found: {finding.place}: {finding.reason}" for finding in gone_findings),
    ]
