"""Formulas that say whether `cryosheet report` would still read the Inputs sheet as the report's formulas do.

The formulas follow a cell wherever it is moved, while the command reads by heading and row. So each input is looked up
again as the command would find it. What the reader takes and what is tested here must change together.
"""

from cryosheet.design import Design
from cryosheet.design.parts.fields import LONGEST_NAME
from cryosheet_workbooks.designs.inputs_in_report import EDITED, NEW_LIMIT, ONLY_WORDS, PLAIN_NUMBERS, SAME
from cryosheet_workbooks.designs.inputs_reader import longest_section_word
from cryosheet_workbooks.designs.inputs_table import COLUMNS, IN_SI, NO_TOLERANCE, SHEET
from cryosheet_workbooks.designs.inputs_writer import InputRow, Inputs
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, formula_text, number_text
from cryosheet_workbooks.sheets.sheet import Put, Sheet

CHANGED, FAILS = "changed", "fails"
_PLAIN, _ODD = "plain", "date or %"
_ROUNDING = 1e-12


def state(formula: str, if_error: str = CHANGED) -> Put:
    return Put(Cell.named(f'IFERROR({formula},"{if_error}")', SAME), "number")


def same_if(*tests: str) -> str:
    return f'IF(AND({",".join(tests)}),"{SAME}","{CHANGED}")'


def _is_only_words(row: InputRow) -> bool:
    """No result depends on these."""
    return row.address.section == "design" and row.address.field in ONLY_WORDS


def _format_code(cell: str) -> str:
    return f'LEFT(T(CELL("format",{cell})))'  # without T, Excel would show an @


def _has_tolerance(row: InputRow) -> bool:
    return row.tolerance not in ("", NO_TOLERANCE)


class InputChecks:
    """Writes rows of: label, value when solved, value now, row on the Inputs sheet, state, and any odd format."""

    def __init__(self, book: Book, sheet: Sheet, design: Design, inputs: Inputs) -> None:
        self.sheet, self.design, self.inputs = sheet, design, inputs
        self.percentages: list[str] = []
        """For each rate in percent, a condition that holds once its cell has a percent format."""
        self.columns = {
            heading: book.name(f"inputs {heading}", Cell(f"${letter}:${letter}", None, None, sheet=SHEET)).head
            for heading, letter in zip(COLUMNS, "ABCDE", strict=True)
        }

    def write(self) -> None:
        sheet, top = self.sheet, self.inputs.first_row - 1
        place = Cell.named(f"COLUMN(INDEX({self.columns['Value']},1,1))", 3)
        self.value_column = sheet.line(
            Put("Column of the values", span=3), Put(place, format="0", name="value column")
        )[1]
        self._line("The headings", "", "", top, same_if(*self._heading_tests(top)))
        free = []
        for row in self.inputs.rows:
            if _is_only_words(row):
                free.append(value := self._found("Value"))
                tests = [f"LEN(T({value}))<={LONGEST_NAME}", f"COUNTIF({value},TRUE)=0"]
                tests.append(f"IF(SUM({value})>={PLAIN_NUMBERS[1]},NOT({self._shown_otherwise(value, '')}),TRUE)")
                self._line(row.address.field, "", "", row.number, same_if(*self._place_tests(row), *tests))
            elif row.address in self.inputs.numbers:
                self._number(row, self.inputs.numbers[row.address])
                if _has_tolerance(row):
                    self._tolerance(row)
            else:
                self._text(row)
        sheet.line(Put("Nothing has been added to the table", span=4), state(same_if(*self._count_tests(free))))

    def _found(self, heading: str) -> str:
        """The cell that the command reads under this heading, for the row that is being written."""
        return f"INDEX({self.columns[heading]},D{self.sheet.row})"

    def _shown_otherwise(self, value: str, unit: str) -> str:
        """Whether a number stands as a date, which the command refuses, or as a percentage, which it reads as shown.

        Excel calls a plain format G and every date's D. LibreOffice calls a plain one F, and most dates' G.
        """
        code, plain = _format_code(value), _format_code(f"A{self.sheet.row}")
        tests = [f'{code}="D"', f'AND({code}="G",{plain}<>"G")', *[f'{code}="P"'] * bool(unit)]
        # Some programs lack CELL. A wrong guess at a rate in percent would be out by a factor of 100.
        return f"IFERROR(OR({','.join(tests)}),{str(unit.startswith('%')).upper()})"

    def _format_test(self, value: str, unit: str, same: str) -> str:
        """Some engines stop at CELL("format"). So outside LibreOffice, which alone knows CELL("sheet"), it is asked
        only of a new number that may have been typed as a date or a percentage. The command passes over the rest.
        """
        least, most = PLAIN_NUMBERS
        could_be = "TRUE" if unit.startswith("%") else f"OR({value}<={least},{value}>={most})"
        is_asked = f'OR(ISNUMBER(N(CELL("sheet",{value}))),IFERROR(AND(NOT({same}),{could_be}),FALSE))'
        test = Cell.named(
            f'IF({is_asked},IF({self._shown_otherwise(value, unit)},"{_ODD}","{_PLAIN}"),"{_PLAIN}")', _PLAIN
        )
        return f'{self.sheet.put(self.sheet.row, 6, Put(test, "number")).head}<>"{_PLAIN}"'

    def _line(self, label: str, then: Put | str, now: Put | Cell | str, row: int, formula: str) -> None:
        place = Put(Cell.named(f"ROW({SHEET}!C{row})", row), "note", "0")
        self.sheet.line(label, then, now, place, state(formula))

    def _heading_tests(self, top: int) -> list[str]:
        row, here = f"{SHEET}!${top}:${top}", f"{SHEET}!C{top}"
        # The sheet may have lost its name, or a copy may have taken it.
        by_name = f'INDIRECT(ADDRESS(D{self.sheet.row},{self.value_column.head},1,TRUE,"{SHEET}"))'
        return [
            f'EXACT({self._joined(*COLUMNS)},"{"|".join(COLUMNS)}")',
            f"ROW(INDEX({row},1,1))=D{self.sheet.row}",
            *(f'COUNTIF({row},"*{heading}*")=1' for heading in (*COLUMNS, IN_SI)),
            f'COUNTIF({SHEET}!$A:$AZ,"Field")=1',
            f'IFERROR(T(CELL("address",{here}))=T(CELL("address",{by_name})),ISERROR(T(CELL("address",{here}))))',
        ]

    def _joined(self, *headings: str) -> str:
        return '&"|"&'.join(f"T({self._found(heading)})" for heading in headings)

    def _place_tests(self, row: InputRow) -> list[str]:
        """Cells that were blank need no test, since the filled ones are counted."""
        texts = {"Section": row.section, "Field": row.address.field, "Tolerance": row.tolerance}
        if _has_tolerance(row):  # which has a line of its own, and is in the value's unit
            texts |= {"Tolerance": "", "Unit": row.unit}
        texts = {heading: text for heading, text in texts.items() if text or heading == "Section"}
        at = self.sheet.row
        return [f"D{at}>D{at - 1}", f"EXACT({self._joined(*texts)},{formula_text('|'.join(texts.values()))})"]

    def _text(self, row: InputRow) -> None:
        self._same_text(self.design.label(row.address), "Value", row.text, row, self._place_tests(row))

    def _tolerance(self, row: InputRow) -> None:
        self._same_text(f"{self.design.label(row.address)}, tolerance", "Tolerance", row.tolerance, row, [])

    def _same_text(self, label: str, heading: str, text: str, row: InputRow, tests: list[str]) -> None:
        found = f"T({self._found(heading)})"
        formula = same_if(*tests, f"EXACT({found},B{self.sheet.row})")
        self._line(label, Put(text, "solved"), Put(Cell.named(found, text), "number"), row.number, formula)

    def _number(self, row: InputRow, now: Cell) -> None:
        address, value, si = row.address, f"{SHEET}!C{row.number}", f"C{self.sheet.row}"
        part, solved = self.design.part(address), number_text(float(f"{now.value:.15g}"))
        same = f"ABS({si}-({solved}))<={_ROUNDING:G}*ABS({solved})" if now.value else f"{si}=0"
        tests = [*self._place_tests(row), f"COLUMN({value})={self.value_column.head}", f"NOT(ISLOGICAL({value}))"]
        tests.append(f"IFERROR({si}={now.head},ISERROR({si}))")
        if row.unit:
            tests.append(f"EXACT(T({self._found('Unit')}),{SHEET}!D{row.number})")
        edited = NEW_LIMIT if address.field in part.limits else EDITED
        in_range = f'IF(AND({",".join(self._range_tests(row, si))}),"{edited}","{FAILS}")'
        in_range = f'"{CHANGED}"' if address.field == "format_version" else in_range
        unlike = self._format_test(value, row.unit, same)
        readable = f'IF({unlike},"{CHANGED}",IF({same},"{SAME}",{in_range}))'
        if row.unit.startswith("%"):
            self.percentages.append(_format_code(f"INDEX({self.columns['Value']},ROW({now.head}))") + '="P"')
        # A blank that has a default is no fault, though the formulas cannot follow it.
        unreadable = (
            f'IF(ISBLANK({value}),"{FAILS}","{CHANGED}")'
            if getattr(type(part), address.field, None) is None
            else f'"{CHANGED}"'
        )
        formula = f'IF(AND({",".join(tests)}),IF(ISNUMBER({si}),{readable},{unreadable}),"{CHANGED}")'
        self._line(self.design.label(address), Put(now.value, "solved"), now, row.number, formula)

    def _range_tests(self, row: InputRow, si: str) -> list[str]:
        """The whole of a tolerance must stay in range, and a value within the range that is given for it."""
        spec, spread = self.design.number_spec(row.address), self.design.spreads.get(row.address)
        low, high = spec.low * spec.kind.scale, spec.high * spec.kind.scale
        if spread and row.tolerance.endswith("%") and spread.low:
            low, high = low * spread.nominal / spread.low, high * spread.nominal / spread.high
        elif spread and row.tolerance.startswith("±"):
            low, high = low + spread.nominal - spread.low, high + spread.nominal - spread.high
        elif spread:
            low, high = spread.low, spread.high
        least, most = (f"{end:.15G}" for end in (low - abs(low) * 1e-14, high + abs(high) * 1e-14))
        above = f"{si}>{low:.15G}" if spec.above else f"{si}>={least}"
        return [above, f"{si}<={most}", *[f"{si}=INT({si})"] * spec.whole]

    def _count_tests(self, free: list[str]) -> list[str]:
        contents = self.inputs.sheet.contents
        filled = {h: [v for (_, c), v in contents.items() if c == n] for n, h in enumerate(COLUMNS, 1)}
        named = sum(bool(row.text) for row in self.inputs.rows if _is_only_words(row))
        longest, sections = longest_section_word(), self.columns["Section"]
        words = sum(len(text) <= longest for text in filled["Section"])
        return [
            f'COUNTA({sections})-COUNTIF({sections},"{"?" * (longest + 1)}*")={words}',
            f"COUNTA({self.columns['Value']})-COUNTA({','.join(free)})<={len(filled['Value']) - named}",
            *(f"COUNTA({self.columns[h]})<={len(filled[h])}" for h in ("Field", "Unit", "Tolerance")),
        ]
