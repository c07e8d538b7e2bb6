"""Formulas that say whether `cryosheet report` would still read the Inputs sheet as the report's formulas do.

The formulas follow a cell wherever it is moved, while the command reads by heading and row. So each input is looked up
again here by heading and row. `designs/inputs_reader.py` and these checks must change together.
"""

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

_NUMBER_COLUMNS = ("Now", "By its row", "As solved", "Typed", "Least", "Most", "Factor", "Is a limit")
_TINY, _HUGE = 1e-20, 1e99


class InputChecks:
    """Writes the tables about the inputs. Each attribute that is a formula is true until an edit makes it false."""

    def __init__(self, book: Book, sheet: Sheet, design: Design, inputs: Inputs) -> None:
        self._book, self._sheet, self._design, self._inputs = book, sheet, design, inputs
        self._columns = {
            heading: book.name(f"{heading}s", Cell(f"${letter}:${letter}", None, None, sheet=SHEET)).head
            for heading, letter in zip(COLUMNS, "ABCDE", strict=True)
        }
        self._row_cells: dict[int, str] = {}  # by an input's row as written, the cell that gives its row now
        self.same_layout = self._write_layout()
        self.nothing_added, self.none_blank = self._count_tests()
        now, by_row, solved, typed, least, most, factor, is_limit = self._write_numbers()
        changed = f"(ABS({now}-{solved})>1E-12*ABS({solved}))"
        is_far = f"(({now}-{solved}*{factor})*({now}-{solved}/{factor})>0)"
        is_date = f"({typed}>={LIKELY_DATES[0]})*({typed}<={LIKELY_DATES[1]})"
        self.readable = f"SUMPRODUCT(--(ABS({now}-{by_row})>1E-12*ABS({now})))=0"
        self.in_range = f"SUMPRODUCT({changed}*(({now}<{least})+({now}>{most})))=0"
        self.near = f"SUMPRODUCT({changed}*({is_far}+{is_date}))=0"
        self.same_but_for_limits = f"SUMPRODUCT({changed}*(1-{is_limit}))=0"
        self.same = f"SUMPRODUCT(--{changed})=0"

    def _write_layout(self) -> str:
        """Write the table of each input's text. Return a formula that is true while its text and order are kept."""
        sheet, top = self._sheet, self._inputs.first_row - 1
        sheet.heading("The words in each row of the Inputs sheet")
        sheet.columns("Input", "Now", "As solved", ">Row")
        first = sheet.row
        self._write_words("The headings", top, dict(zip(COLUMNS, COLUMNS, strict=True)))
        for row in self._inputs.rows:
            is_number = row.address in self._inputs.numbers
            if (is_number or row.text) and not _is_title(row):
                words = {"Section": row.section, "Field": row.address.field, "Value": row.text}
                if row.tolerance not in ("", NO_TOLERANCE):  # a tolerance is in the value's unit
                    words |= {"Unit": row.unit, "Tolerance": row.tolerance}
                # In a table or a list, a capital may turn mW into MW.
                any_case = is_number or isinstance(self._spec(row), Choice | Flag | Label)
                label = self._design.label(row.address)
                self._write_words(label, row.number, {h: text for h, text in words.items() if text}, any_case)
        last = sheet.row - 1
        same = f"SUMPRODUCT(--EXACT(B{first}:B{last},C{first}:C{last}))={last - first + 1}"
        in_order = f"SUMPRODUCT(--(D{first + 1}:D{last}<=D{first}:D{last - 1}))=0"
        # The command reads the sheet that is named Inputs, which a copy may be by now.
        same_sheet = f'IFERROR(_xlfn.SHEET("{SHEET}")=_xlfn.SHEET({SHEET}!A1),TRUE)'
        once = f"SUMPRODUCT(COUNTIF({SHEET}!{top}:{top},{formula_text(list(COLUMNS))}))={len(COLUMNS)}"
        return f"AND({same},{in_order},{once},{same_sheet})"

    def _write_words(self, label: str, row: int, words: dict[str, str], any_case: bool = True) -> None:
        self._row_cells[row] = f"D{self._sheet.row}"
        formula = '&"|"&'.join(f"TRIM({self._cell_as_read(heading, row)})" for heading in words)
        expected = "|".join(" ".join(filter(None, text.split(" "))) for text in words.values())
        if any_case and expected.isascii():  # programs differ on the lower case of some letters
            formula, expected = f"LOWER({formula})", expected.lower()
        place = Put(Cell.named(f"ROW({SHEET}!C{row})", row), format="0")
        self._sheet.line(label, Cell.named(formula, expected), expected, place)

    def _cell_as_read(self, heading: str, row: int, read: str = "T") -> str:
        """Return a formula for the cell that the command would read under this heading, for the input of this row."""
        return f"{read}(INDEX({self._columns[heading]},{self._row_cells[row]}))"  # Excel puts @ on a bare INDEX

    def _spec(self, row: InputRow) -> object:
        return self._design.part(row.address).specs()[row.address.field]

    def _count_tests(self) -> tuple[str, str]:
        """Return formulas that count cells, to show that no input was added and that none is blank."""
        sections, fields, values, units, tolerances = self._columns.values()
        rows = [row for row in self._inputs.rows if row.number in self._row_cells]
        names = sum(row.address.field == "name" for row in rows)
        titles = formula_text(list(TITLE_FIELDS))

        def words_that_start(*starts: str) -> str:
            """Count the cells that start a part: those with a word such as Path, and up to two more characters."""
            any_text, long_text = (formula_text([start + end for start in starts]) for end in ("*", "???*"))
            return f"SUMPRODUCT(COUNTIF({sections},{any_text})-COUNTIF({sections},{long_text}))"

        filled = f'COUNTA({values})-SUMPRODUCT(COUNTIFS({fields},{titles},{values},"<>"))'
        counts = {  # each formula that counts, and the most that it may find
            filled: 1 + len(rows) - names,
            f"SUMPRODUCT(COUNTIF({fields},{titles}))": len(TITLE_FIELDS) + names,
            f'COUNTIFS({units},"<>",{values},"<>")': 1 + sum(bool(row.unit) for row in rows),
            f'COUNTA({tolerances})-SUMPRODUCT(COUNTIF({tolerances},{{"{NO_TOLERANCE}","{NO_TOLERANCE} ","-"}}))': (
                1 + sum(row.tolerance not in ("", NO_TOLERANCE) for row in rows)
            ),
            words_that_start(*SECTIONS): names,
            words_that_start("design"): 1,
        }
        return f"AND({','.join(f'{count}<={most}' for count, most in counts.items())})", f"{filled}={counts[filled]}"

    def _write_numbers(self) -> list[str]:
        """Write the table of numeric inputs, and return the range of each of its columns."""
        sheet = self._sheet
        sheet.heading("The numbers of the Inputs sheet, in SI units but for Typed")
        sheet.columns("Input", *(f">{title}" for title in _NUMBER_COLUMNS))
        first = sheet.row
        for row in self._inputs.rows:
            if (now := self._inputs.numbers.get(row.address)) is not None:
                address, typed = row.address, Cell.named(f"E{sheet.row}", row.amount)
                unit = Cell.named(self._cell_as_read("Unit", row.number), row.unit)
                # N() would take TRUE for 1, so a logical value is made into text, which fails the check.
                number = f'IF(ISLOGICAL({SHEET}!C{row.number}),"",{self._cell_as_read("Value", row.number, "N")})'
                sheet.line(
                    self._design.label(address),
                    now,
                    self._book.converted(typed, unit, self._design.number_spec(address).kind),
                    Put(now.value, "solved"),
                    Cell.named(number, row.amount),
                    *(Put(end, "data") for end in self._allowed_range(row)),
                    1 if address.field == "format_version" else followed_factor(row.unit),
                    int(address.field in self._design.part(address).limits),
                )
        return [f"{letter}{first}:{letter}{sheet.row - 1}" for letter in "BCDEFGHI"]

    def _allowed_range(self, row: InputRow) -> tuple[float, float]:
        """Return the limits of an input's value, narrowed so that the whole of its tolerance stays allowed."""
        spec, spread = self._design.number_spec(row.address), self._design.spreads.get(row.address)
        low, high = spec.low * spec.kind.scale, spec.high * spec.kind.scale
        if spread and row.tolerance.endswith("%") and spread.low:
            low, high = low * spread.nominal / spread.low, high * spread.nominal / spread.high
        elif spread and row.tolerance.startswith("±"):
            low, high = low + spread.nominal - spread.low, high + spread.nominal - spread.high
        elif spread:
            low, high = spread.low, spread.high
        slack = abs(low) * 1e-13
        return (low + (slack or _TINY) if spec.above else low - slack), min(high + abs(high) * 1e-13, _HUGE)


def _is_title(row: InputRow) -> bool:
    return row.address.section == "design" and row.address.field in TITLE_FIELDS
