"""Errors and warnings whose condition may be a Boolean, an array of Booleans or a spreadsheet formula."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from enum import IntEnum
from pathlib import Path
from typing import Any

import numpy as np

from cryosheet.core.numeric import Symbolic, any_symbolic
from cryosheet.errors import RangeError, ValidityWarning


class Level(IntEnum):
    """How much a caution matters. A lower number is shown first."""

    HAZARD = 1
    """People or hardware could be harmed."""
    MISSING_HEAT = 2
    """A heat load is probably missing or far too low, so no requirement can pass."""
    LIKELY_FAULT = 3
    """The input is probably not what the user meant, or the hardware would not work as described."""
    ADVICE = 4
    """An engineer would act on it."""
    NOTE = 5
    """Background, such as the range of a data set. A report lists it under Notes."""


@dataclass(frozen=True)
class Caution:
    """Why a result deserves less trust, and what to do about it. `reason` may hold `str.format` fields."""

    rule: str
    reason: str
    remedy: str
    level: Level = field(default=Level.ADVICE, kw_only=True)

    def __str__(self) -> str:
        return f"{self.reason} {self.remedy}"

    def reasons(self, cases: int) -> Iterator[tuple[int, str]]:
        """Yield the index and the reason of each case, out of `cases`, for which this caution was raised."""
        return ((case, self.reason) for case in range(cases))


@dataclass(frozen=True, eq=False)
class _PerCaseCaution(Caution):
    """A caution that holds for some of many cases. The values are not yet filled into its `reason`."""

    condition: Any
    values: tuple[Any, ...]

    def reasons(self, cases: int) -> Iterator[tuple[int, str]]:
        raised = np.flatnonzero(np.broadcast_to(self.condition, cases))
        columns = [np.broadcast_to(value, cases)[raised].tolist() for value in self.values]
        return ((case, self.reason.format(*row)) for case, *row in zip(raised.tolist(), *columns, strict=True))


# The list of the innermost `collecting` block, and whether that block keeps cases apart.
_collector: ContextVar[tuple[list[Caution] | None, bool]] = ContextVar("cautions", default=(None, False))
_PACKAGE = str(Path(__file__).parent.parent)


@contextmanager
def collecting(apart: bool = False) -> Iterator[list[Caution]]:
    """Gather cautions in a list instead of issuing them as Python warnings.

    With `apart`, each item of an array is a separate case, and a caution records the cases that raised it.
    """
    cautions: list[Caution] = []
    token = _collector.set((cautions, apart))
    try:
        yield cautions
    finally:
        _collector.reset(token)


def require(condition: Any, message: str, *values: Any) -> None:
    """Raise a RangeError unless the condition holds for every sample.

    The message is formatted with the `values` of the first sample that fails.
    """
    if condition is True or condition is np.True_:
        return
    if isinstance(condition, Symbolic):
        condition.guard()
    elif not np.asarray(condition).all():
        failing = np.logical_not(condition)
        error = RangeError(message.format(*_values_at_first(failing, values)))
        error.failing = failing
        raise error


def warn_if(condition: Any, caution: Caution, *values: Any) -> None:
    """Issue the caution if the condition holds for any sample. A formula cannot warn, so formulas are ignored."""
    if condition is False or condition is np.False_ or any_symbolic(condition, *values):
        return
    if not np.count_nonzero(condition):
        return
    cautions, apart = _collector.get()
    if cautions is not None and apart:
        cautions.append(
            _PerCaseCaution(caution.rule, caution.reason, caution.remedy, condition, values, level=caution.level)
        )
    else:
        warn(replace(caution, reason=caution.reason.format(*_values_at_first(condition, values))))


def warn(caution: Caution) -> None:
    """Add the caution to the list of the enclosing `collecting` block, or else issue it as a `ValidityWarning`."""
    cautions, _ = _collector.get()
    if cautions is None:
        warnings.warn(str(caution), ValidityWarning, stacklevel=_user_stack_level())
    elif caution not in cautions:
        cautions.append(caution)


def _user_stack_level() -> int:
    """Return the `stacklevel` of the nearest frame outside this package, so that a warning shows the user's line."""
    level, frame = 0, inspect.currentframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    return level


def _values_at_first(mask: Any, values: tuple[Any, ...]) -> list[Any]:
    """Return each value at the first sample where the mask is true."""
    if not any(isinstance(value, np.ndarray) for value in values):
        return list(values)
    mask, *arrays = np.broadcast_arrays(mask, *values)
    first = int(np.argmax(mask))
    return [array.flat[first] for array in arrays]
