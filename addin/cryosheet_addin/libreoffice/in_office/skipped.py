"""Telling a skipped argument from a zero.

Calc hands Basic a 0 for both, and does not say which cell is calling. So the open workbooks are searched for the
formulas that could have made the call. Unless those agree on what was skipped, there is no answer.
"""

from __future__ import annotations

import math
import re
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import Any

from . import cells, formulas

# Searching once for each of many formulas takes quadratic time, so a long search is reused, but for less time than
# a person needs to edit a cell.
_MANY_FORMULAS = 100
_REUSE_SECONDS = 0.2
_NUMBER = re.compile(r"-?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?", re.IGNORECASE)
_TEXT = re.compile(r'"([^"]*)"')


class ArgumentForm(Enum):
    """How an argument is written in a formula, when it is not a literal number or text."""

    NOTHING = 1
    REFERENCE = 2
    NAMED_RANGE = 3
    EXPRESSION = 4


class KnownCalls:
    """The calls of one function, grouped by how their arguments are written, with where each reference starts."""

    def __init__(self, name: str, texts: Iterable[str], range_names: set[str]) -> None:
        self._corners: dict[tuple[Any, ...], set[tuple[Any, ...]]] = defaultdict(set)
        for text in texts:
            for arguments in formulas.calls(name, text):
                pattern = tuple(_form_of(argument, range_names) for argument in arguments)
                self._corners[pattern].add(tuple(filter(None, map(formulas.corner, arguments))))

    def skip_patterns(self, received: list[Any]) -> set[frozenset[int]]:
        """Return each set of positions that may have been skipped in a call that delivered these arguments."""
        return {
            frozenset(index for index, form in enumerate(pattern) if form is ArgumentForm.NOTHING)
            for pattern, corners in self._corners.items()
            if len(pattern) == len(received)
            and all(map(_could_deliver, pattern, received))
            and _reference_corners(pattern, received) in corners
        }


class OpenWorkbooks:
    def __init__(self, context: Any) -> None:
        self._documents = context.getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
        self._recent: dict[str, tuple[float, KnownCalls]] = {}

    def books(self) -> list[Any]:
        return [document for document in self._documents.createEnumeration() if hasattr(document, "getSheets")]

    def skip_patterns(self, name: str, received: list[Any]) -> set[frozenset[int]]:
        until, known = self._recent.get(name, (0.0, None))
        if known and time.monotonic() < until and (found := known.skip_patterns(received)):
            return found
        books = self.books()
        names = [(key.upper(), content) for book in books for key, content in _defined_names(book)]
        texts = [text for book in books for sheet in book.getSheets() for text in _formulas_naming(name, sheet)]
        range_names = {key for key, _ in names} - {key for key, content in names if not formulas.corner(content)}
        known = KnownCalls(name, [*texts, *(content for _, content in names)], range_names)
        self._recent[name] = (time.monotonic() + _REUSE_SECONDS if len(texts) > _MANY_FORMULAS else 0.0, known)
        return known.skip_patterns(received)


def is_bare_zero(argument: Any) -> bool:
    """Whether an argument is a 0 that did not come from a cell, and so may stand for a skipped argument."""
    return type(argument) in (int, float) and argument == 0


def _form_of(text: str, range_names: set[str]) -> Any:
    if not text:
        return ArgumentForm.NOTHING
    if _NUMBER.fullmatch(text):
        return float(text)
    if quoted := _TEXT.fullmatch(text):
        return quoted[1]
    if formulas.corner(text):
        return ArgumentForm.REFERENCE
    return ArgumentForm.NAMED_RANGE if text.upper() in range_names else ArgumentForm.EXPRESSION


def _could_deliver(form: Any, argument: Any) -> bool:
    if form is ArgumentForm.EXPRESSION:
        return True
    if form is ArgumentForm.NOTHING:
        return is_bare_zero(argument)
    if isinstance(form, ArgumentForm):
        return cells.is_range(argument)
    if isinstance(form, str):
        return isinstance(argument, str) and argument.casefold() == form.casefold()
    return type(argument) in (int, float) and math.isclose(argument, form)


def _reference_corners(pattern: tuple[Any, ...], received: list[Any]) -> tuple[tuple[int, int], ...]:
    """Return the first column and row of each argument that the pattern has as a plain reference."""
    ranges = [received[index] for index, form in enumerate(pattern) if form is ArgumentForm.REFERENCE]
    addresses = [vba_range.getCellRange().getRangeAddress() for vba_range in ranges]
    return tuple((address.StartColumn, address.StartRow) for address in addresses)


def _defined_names(book: Any) -> Iterator[tuple[str, str]]:
    for scope in (book, *book.getSheets()):
        for defined in scope.NamedRanges.createEnumeration():
            yield defined.getName(), defined.getContent()


def _formulas_naming(name: str, sheet: Any) -> Iterator[str]:
    search = sheet.createSearchDescriptor()
    search.setSearchString(name)
    for block in sheet.findAll(search) or ():
        yield from (text for row in block.getFormulaArray() for text in row if text.startswith(("=", "{=")))
