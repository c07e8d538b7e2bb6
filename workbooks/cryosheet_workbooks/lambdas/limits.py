"""Finding the cells of a user's workbook that the no-install edition cannot work out."""

import re
from collections.abc import Collection, Iterator
from typing import Any

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils import quote_sheetname, range_boundaries

from cryosheet.errors import shown
from cryosheet.functions import CATALOG, Argument
from cryosheet.inputs.specs import Choice, Number, Series
from cryosheet_workbooks.designs.user_workbook import UserWorkbook

_CALLS_OURS = re.compile(rf"\b({'|'.join(CATALOG)})\(", re.IGNORECASE)
_REFERENCE = re.compile(r"(?:(?:'((?:[^']|'')+)'|([^!]+))!)?(\$?[A-Za-z]{1,3}\$?\d+(?::\$?[A-Za-z]{1,3}\$?\d+)?)")


def cells_that_fail(workbook: UserWorkbook, users_names: Collection[str]) -> list[str]:
    """Describe each cell that calls a function that needs Python, or that passes text in place of a number."""

    def values(tokens: list[Any], sheet: str) -> list[list[Any]]:
        """Return an argument's values, if the argument is a constant or a plain reference."""
        if len(tokens) != 1 or tokens[0].subtype != Token.RANGE:
            return _constant_values(tokens)
        reference = _REFERENCE.fullmatch(workbook.named_ranges.get(tokens[0].value.lower(), tokens[0].value))
        if not reference:
            return []
        quoted_sheet, bare_sheet, cells = reference.groups("")
        sheet = quoted_sheet.replace("''", "'") or bare_sheet or sheet
        if sheet not in workbook.sheets:
            return []
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(cells))
        found = workbook.grid(sheet).stored
        numbers = range(top, bottom + 1) if bottom - top < len(found) else [n for n in found if top <= n <= bottom]
        return [[v for column, v in found.get(number, {}).items() if left <= column <= right] for number in numbers]

    lines = []
    for sheet, coordinate, formula in workbook.formulas():
        if not _CALLS_OURS.search(formula):
            continue
        faults: list[str] = []
        for name, arguments in _calls(formula):
            if name not in CATALOG or name in users_names:
                continue
            if not CATALOG[name].closed_form:
                faults.append(f"{name} needs Python, and so the add-in")
            else:
                for argument, tokens in zip(CATALOG[name].arguments, arguments, strict=False):
                    faults += _faults(name, argument, values(tokens, sheet))
        if faults:
            place = sheet if sheet.isidentifier() else quote_sheetname(sheet)
            lines.append(f"{place}!{coordinate} will not work: {'; '.join(dict.fromkeys(faults))}.")
    return lines


def _constant_values(tokens: list[Any]) -> list[list[Any]]:
    """Return the rows of a literal value or array, or no rows if the tokens are an expression."""
    if len(tokens) != 1 and not (tokens and tokens[0].type == Token.ARRAY):
        return []
    grid: list[list[Any]] = [[]]
    for token in tokens:
        if token.subtype == Token.ROW:
            grid.append([])
        elif token.subtype in (Token.TEXT, Token.NUMBER):
            grid[-1].append(token.value[1:-1] if token.subtype == Token.TEXT else float(token.value))
    return grid


def _faults(function: str, argument: Argument, grid: list[list[Any]]) -> Iterator[str]:
    spec = argument.spec
    if isinstance(spec, Choice) and len(grid) > 1 and spec.is_one_argument(grid):
        yield f"{function} takes only a name for {argument.name} here, not a table"
    for text in (item for row in grid for item in row if isinstance(item, str) and item.strip()):
        if isinstance(spec, Number | Series) or (isinstance(spec, Choice) and spec.number and spec.is_number(text)):
            wanted = f"a plain number in {spec.unit}" if spec.unit else "a plain number"
            yield f"{argument.name} of {function} is the text {shown(text)}, where this edition needs {wanted}"
            return


def _calls(formula: str) -> Iterator[tuple[str, list[list[Any]]]]:
    """Yield each call in a formula, with the tokens of each of its arguments."""
    try:
        tokens = [token for token in Tokenizer(formula).items if token.type != Token.WSPACE]
    except (TokenizerError, IndexError):
        yield from ((name.upper(), []) for name in _CALLS_OURS.findall(formula))
        return
    for start, opening in enumerate(tokens):
        if opening.type == Token.FUNC and opening.subtype == Token.OPEN:
            arguments: list[list[Any]] = [[]]
            depth = 0
            for token in tokens[start + 1 :]:
                depth += (token.subtype == Token.OPEN) - (token.subtype == Token.CLOSE)
                if depth < 0:
                    break
                if depth == 0 and token.type == Token.SEP:
                    arguments.append([])
                else:
                    arguments[-1].append(token)
            yield opening.value[:-1].lstrip("@").upper(), arguments
