"""summary.csv, and the columns that it shares with summary.xlsx."""

import re
from collections.abc import Iterable
from typing import IO, Any

from cryosheet_workbooks.batch.outcomes import SummaryRow
from cryosheet_workbooks.batch.summary.tally import Tally
from cryosheet_workbooks.display import Display

# The columns that follow the main results.
TRAILING_COLUMNS = ("requirements", "findings", "workbook", "reason", "verdict", "broken_requirements", "warnings")
_STARTS_A_FORMULA = tuple("=+-@")
_NEEDS_QUOTES = re.compile('[,"\r\n]')
_SI = Display(us_units=False)


def trailing_values(row: SummaryRow, separator: str, display: Display) -> list[Any]:
    """Return a row's values for the TRAILING_COLUMNS. `separator` goes between the sentences in one cell."""
    outcome = row.outcome
    return [
        outcome.nominal_verdict,
        None if outcome.reason else len(outcome.findings),
        row.workbook,
        outcome.reason,
        outcome.verdict,
        separator.join(broken.sentence(display) for broken in outcome.broken),
        separator.join(map(str, outcome.findings)),
    ]


def write_csv(file: IO[bytes], rows: Iterable[SummaryRow], tally: Tally) -> None:
    """Write every result in SI, with its unit in its heading. A time that has no end is left empty."""
    # The other results come last, so that the released columns keep their positions.
    columns, split = tally.main_columns + tally.other_columns, len(tally.main_columns)
    _write_line(file, map(_csv_field, ["case", "status", *columns[:split], *TRAILING_COLUMNS, *columns[split:]]))
    for row in rows:
        figures = ["" if figure == "inf" else figure for figure in row.figures(columns)]
        words = map(_csv_field, trailing_values(row, " | ", _SI))
        _write_line(file, [_csv_field(row.case), row.status, *figures[:split], *words, *figures[split:]])


def _write_line(file: IO[bytes], fields: Iterable[str]) -> None:
    file.write(f"{','.join(fields)}\r\n".encode("utf-8", "replace"))


def _csv_field(item: str | int | None) -> str:
    text = "" if item is None else str(item)
    if text.lstrip().startswith(_STARTS_A_FORMULA):  # Excel would run such text as a formula
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
