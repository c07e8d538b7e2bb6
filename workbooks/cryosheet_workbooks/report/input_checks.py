"""Formulas that say whether `cryosheet report` would still read the Inputs sheet as the report's formulas do.

The formulas follow a cell wherever it is moved, while the command reads by heading and row. So each input is looked up
again here by heading and row. `designs/inputs_reader.py` and these checks must change together.

In these formulas a comparison of two ranges gives an array. Times 1, or after --, its items are 1 and 0. So * means
"and", + means "or", and SUMPRODUCT(...)=0 means "in no row".
"""

from typing import NamedTuple

from cryosheet.design import Design
from cryosheet.design.parts.fields import Flag, Label
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.inputs.specs import Choice
from cryosheet_workbooks.designs.inputs_in_report import LIKELY_DATES, TITLE_FIELDS, followed_factor
from cryosheet_workbooks.designs.inputs_table import COLUMNS, NO_TOLERANCE, SHEET
from cryosheet_workbooks.designs.inputs_writer import InputRow, Inputs
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, formula_text
from cryosheet_workbooks.sheets.sheet import Put, Sheet

_NUMBER_HEADINGS = ("Now", "By its row", "As solved", "Typed", "Least", "Most", "Factor", "Is a limit")
_TINY, _HUGE = 1e-20, 1e99  # these stand for "just above zero" and "no upper limit"
_ROUNDING = 1e-13  # of a limit: a value this far past the limit is still on it


class _NumberColumns(NamedTuple):
    """The range of each column in the table of numeric inputs, from B to I. All but `typed` are in SI units."""

    now: str  # the value that the report's formulas use
    by_row: str  # the value that the command would read
    solved: str  # the value when the report was written
    typed: str  # the number in the input's cell, in its own unit
    least: str
    most: str
    factor: str  # by how much the value may change before the report needs a new run
    is_limit: str  # 1 for a requirement's limit, on which no solved result depends


class InputChecks:
    """Writes the tables about the inputs. Each public attribute is a formula, true until an edit makes it false."""

    def __init__(self, book: Book, sheet: Sheet, design: Design, inputs: Inputs) -> None:
        self._book, self._sheet, self._design, self._inputs = book, sheet, design, inputs
        self._columns = {  # the defined name of each whole column of the Inputs sheet, by its heading
            heading: book.name(f"{heading}s", Cell(f"${letter}:${letter}", None, None, sheet=SHEET)).head
            for heading, letter in zip(COLUMNS, "ABCDE", strict=True)
        }
        self._row_cells: dict[int, str] = {}  # by an input's row as written, the cell that gives its row now
        # The rows that a result depends on: all but the blank ones, and the design's name, revision and author.
        self._rows = [row for row in inputs.rows if (row.address in inputs.numbers or row.text) and not _is_title(row)]

        self.same_layout = self._write_layout()
        self.nothing_added = self._nothing_added()
        self.none_blank = f"{self._count_values()}={self._expected_values()}"

        now, by_row, solved, typed, least, most, factor, is_limit = self._write_numbers()
        is_changed = f"(ABS({now}-{solved})>1E-12*ABS({solved}))"
        is_misread = f"(ABS({now}-{by_row})>1E-12*ABS({now}))"
        is_out_of_range = f"(({now}<{least})+({now}>{most}))"
        # This product is positive outside the span from solved/factor to solved*factor, whatever the sign of solved.
        is_far = f"(({now}-{solved}*{factor})*({now}-{solved}/{factor})>0)"
        is_date = f"({typed}>={LIKELY_DATES[0]})*({typed}<={LIKELY_DATES[1]})"
        self.all_readable = _in_no_row(f"--{is_misread}")
        self.all_in_range = _in_no_row(f"{is_changed}*{is_out_of_range}")
        self.none_moved_far = _in_no_row(f"{is_changed}*({is_far}+{is_date})")
        self.only_limits_changed = _in_no_row(f"{is_changed}*(1-{is_limit})")
        self.none_changed = _in_no_row(f"--{is_changed}")

    # The words of each input

    def _write_layout(self) -> str:
        """Write the table of each input's text. Return a formula that is true while its text and order are kept."""
        sheet, heading_row = self._sheet, self._inputs.first_row - 1
        sheet.heading("The words in each row of the Inputs sheet")
        sheet.columns("Input", "Now", "As solved", ">Row")
        first = sheet.row
        self._write_words("The headings", heading_row, {heading: heading for heading in COLUMNS}, ignore_case=True)
        for row in self._rows:
            self._write_words(self._design.label(row.address), row.number, _words_of(row), self._ignores_case(row))
        last = sheet.row - 1
        same_words = f"SUMPRODUCT(--EXACT(B{first}:B{last},C{first}:C{last}))={last - first + 1}"
        in_order = _in_no_row(f"--(D{first + 1}:D{last}<=D{first}:D{last - 1})")  # each row is below the one before
        headings = formula_text(list(COLUMNS))
        each_heading_once = f"SUMPRODUCT(COUNTIF({SHEET}!{heading_row}:{heading_row},{headings}))={len(COLUMNS)}"
        # The command reads the sheet that is named Inputs, which a copy may be by now.
        same_sheet = f'IFERROR(_xlfn.SHEET("{SHEET}")=_xlfn.SHEET({SHEET}!A1),TRUE)'
        return f"AND({same_words},{in_order},{each_heading_once},{same_sheet})"

    def _ignores_case(self, row: InputRow) -> bool:
        """Whether capitals do not matter in this row. In a table or a list, a capital may turn mW into MW."""
        spec = self._design.part(row.address).specs()[row.address.field]
        return row.address in self._inputs.numbers or isinstance(spec, Choice | Flag | Label)

    def _write_words(self, label: str, row: int, words: dict[str, str], ignore_case: bool) -> None:
        """Write an input's words as they are now and as they were, each joined by |, and the row where it is now."""
        self._row_cells[row] = f"D{self._sheet.row}"
        now = '&"|"&'.join(f"TRIM(T({self._cell_as_read(heading, row)}))" for heading in words)
        expected = "|".join(map(_trimmed, words.values()))
        if ignore_case and expected.isascii():  # programs differ on the lower case of some letters
            now, expected = f"LOWER({now})", expected.lower()
        row_now = Put(Cell.named(f"ROW({SHEET}!C{row})", row), format="0")
        self._sheet.line(label, Cell.named(now, expected), expected, row_now)

    def _cell_as_read(self, heading: str, row: int) -> str:
        """Return a formula for the cell that the command would read under this heading, for the input of this row.

        Wrap it in T() for text or N() for a number, because Excel puts @ on a bare INDEX.
        """
        return f"INDEX({self._columns[heading]},{self._row_cells[row]})"

    # The number of filled cells in each column

    def _nothing_added(self) -> str:
        """Return a formula that is true while no column has more entries than it was written with."""
        _, fields, values, units, tolerances = self._columns.values()
        no_tolerance = formula_text([NO_TOLERANCE, f"{NO_TOLERANCE} ", "-"])
        count_titles = f"SUMPRODUCT(COUNTIF({fields},{formula_text(list(TITLE_FIELDS))}))"
        count_units = f'COUNTIFS({units},"<>",{values},"<>")'
        count_tolerances = f"COUNTA({tolerances})-SUMPRODUCT(COUNTIF({tolerances},{no_tolerance}))"
        limits = [
            f"{self._count_values()}<={self._expected_values()}",
            f"{count_titles}<={len(TITLE_FIELDS) + self._part_count()}",  # each part has a field called "name" too
            f"{count_units}<={1 + sum(bool(row.unit) for row in self._rows)}",  # the 1 is the column's heading
            f"{count_tolerances}<={1 + sum(map(_has_tolerance, self._rows))}",
            f"{self._count_section_words(*SECTIONS)}<={self._part_count()}",
            f"{self._count_section_words('design')}<=1",
        ]
        return f"AND({','.join(limits)})"

    def _part_count(self) -> int:
        return sum(row.address.field == "name" for row in self._rows)

    def _count_values(self) -> str:
        """Return a formula that counts the filled cells under Value, other than names, the revision and the author."""
        fields, values = self._columns["Field"], self._columns["Value"]
        return f'COUNTA({values})-SUMPRODUCT(COUNTIFS({fields},{formula_text(list(TITLE_FIELDS))},{values},"<>"))'

    def _expected_values(self) -> int:
        """Return what the formula of `_count_values` gives before any edit. It counts the column's heading too."""
        return 1 + len(self._rows) - self._part_count()

    def _count_section_words(self, *words: str) -> str:
        """Return a formula that counts the cells with a word such as Path, and up to two more characters."""
        sections = self._columns["Section"]
        of_any_length = formula_text([f"{word}*" for word in words])
        too_long = formula_text([f"{word}???*" for word in words])
        return f"SUMPRODUCT(COUNTIF({sections},{of_any_length})-COUNTIF({sections},{too_long}))"

    # The numbers

    def _write_numbers(self) -> _NumberColumns:
        """Write the table of numeric inputs, and return the range of each of its columns."""
        sheet = self._sheet
        sheet.heading("The numbers of the Inputs sheet, in SI units but for Typed")
        sheet.columns("Input", *(f">{title}" for title in _NUMBER_HEADINGS))
        first = sheet.row
        for row in self._inputs.rows:
            if row.address in self._inputs.numbers:
                self._write_number(row)
        return _NumberColumns(*(f"{letter}{first}:{letter}{sheet.row - 1}" for letter in "BCDEFGHI"))

    def _write_number(self, row: InputRow) -> None:
        """Write one input's label, and its cell in each of the `_NumberColumns`."""
        design, address = self._design, row.address
        now = self._inputs.numbers[address]
        # N() would take TRUE for 1, so a logical value is made into text, which fails the check.
        typed = f'IF(ISLOGICAL({SHEET}!C{row.number}),"",N({self._cell_as_read("Value", row.number)}))'
        typed_cell = Cell.named(f"E{self._sheet.row}", row.amount)
        unit = Cell.named(f"T({self._cell_as_read('Unit', row.number)})", row.unit)
        by_row = self._book.converted(typed_cell, unit, design.number_spec(address).kind)
        least, most = self._allowed_range(row)
        factor = 1 if address.field == "format_version" else followed_factor(row.unit)
        is_limit = address.field in design.part(address).limits
        self._sheet.line(
            design.label(address),
            now,
            by_row,
            Put(now.value, "solved"),
            Cell.named(typed, row.amount),
            Put(least, "data"),
            Put(most, "data"),
            factor,
            int(is_limit),
        )

    def _allowed_range(self, row: InputRow) -> tuple[float, float]:
        """Return the limits of an input's value, narrowed so that the whole of its tolerance stays allowed."""
        spec, spread = self._design.number_spec(row.address), self._design.spreads.get(row.address)
        low, high = spec.low * spec.kind.scale, spec.high * spec.kind.scale
        if spread and row.tolerance.endswith("%") and spread.low:  # a tolerance that scales with the value
            low, high = low * spread.nominal / spread.low, high * spread.nominal / spread.high
        elif spread and row.tolerance.startswith("±"):  # a tolerance that moves with the value
            low, high = low + spread.nominal - spread.low, high + spread.nominal - spread.high
        elif spread:  # a fixed range, within which the value must stay
            low, high = spread.low, spread.high
        slack = abs(low) * _ROUNDING
        least = low + (slack or _TINY) if spec.above else low - slack  # `above` excludes the lower limit itself
        most = min(high + abs(high) * _ROUNDING, _HUGE)
        return least, most


def _in_no_row(condition: str) -> str:
    return f"SUMPRODUCT({condition})=0"


def _words_of(row: InputRow) -> dict[str, str]:
    """Return the texts of a row that may not change, by their headings."""
    words = {"Section": row.section, "Field": row.address.field, "Value": row.text}
    if _has_tolerance(row):  # a tolerance is in the value's unit, so that unit may not change either
        words |= {"Unit": row.unit, "Tolerance": row.tolerance}
    return {heading: text for heading, text in words.items() if text}


def _trimmed(text: str) -> str:
    """Return the text as the spreadsheet's TRIM does, which removes extra spaces but no other white space."""
    return " ".join(word for word in text.split(" ") if word)


def _has_tolerance(row: InputRow) -> bool:
    return row.tolerance not in ("", NO_TOLERANCE)


def _is_title(row: InputRow) -> bool:
    return row.address.section == "design" and row.address.field in TITLE_FIELDS
