"""The errors and warnings that Cryosheet raises, and the helpers that word their messages."""

from collections.abc import Sequence
from typing import Any

MOST_MESSAGES = 100


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the value and what is allowed."""

    failing: Any = None
    """A Boolean array of the samples that fail, where many were checked at once. None if that is not known."""

    def at(self, place: str) -> "InputError":
        """Return a copy of this error with `place`, such as a cell or a field, in front of each line."""
        placed = type(self)("\n".join(f"{place}: {line}" for line in str(self).splitlines()))
        placed.failing = self.failing
        return placed


class RangeError(InputError):
    """A readable number that lies outside what is allowed: #NUM! in a cell, where other input errors are #VALUE!."""


class NoDataError(InputError):
    """The name of a material, surface or other thing for which Cryosheet has no data."""


class ValidityWarning(UserWarning):
    """A model was used outside the conditions in which it can be trusted."""


def listed(messages: list[str]) -> str:
    """Join several error messages into one, with a line for each and no repeats."""
    unique = list(dict.fromkeys(messages))
    more = [f"… and {len(unique) - MOST_MESSAGES} more."] if len(unique) > MOST_MESSAGES else []
    return "\n".join(unique[:MOST_MESSAGES] + more)


def joined(items: Sequence[str], last: str = " and ") -> str:
    """Join words as in a sentence.

    >>> joined(["a", "b", "c"]), joined(["a"])
    ('a, b and c', 'a')
    """
    return last.join(filter(None, [", ".join(items[:-1]), items[-1]]))


def first_few(names: Sequence[str], most: int) -> str:
    """List at most so many names, and count the rest.

    >>> first_few(["a", "b", "c", "d"], 2), first_few(["a", "b"], 2)
    ('a, b and 2 more', 'a, b')
    """
    listing = ", ".join(names[:most])
    return f"{listing} and {len(names) - most:,} more" if len(names) > most else listing


def shown(value: Any) -> str:
    """Format a user's value for an error message: short, on one line, and in quotes if it is text."""
    if isinstance(value, str):
        text = "".join(letter if letter.isprintable() else " " for letter in value[:80])
        return f'"{text}…"' if len(value) > 80 else f'"{text}"'
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, int) and value.bit_length() > 64:
        return "a huge number"
    text = " ".join(str(value).split())
    return text if len(text) <= 80 else text[:80] + "…"
