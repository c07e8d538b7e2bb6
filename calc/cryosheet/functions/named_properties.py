"""The properties that a function such as FLUID_STATE or PIPE_SIZE looks up by name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from cryosheet.core.names import Named, Registry


@dataclass(frozen=True, eq=False, kw_only=True)
class Property(Named):
    """A property whose value `read` works out from the function's other arguments. Its description is its unit."""

    read: Callable[..., Any]


def property_registry(
    noun: str, readers: Mapping[tuple[str, ...], Callable[..., Any]], source: str = ""
) -> Registry[Property]:
    """Return a registry of properties. Each key of `readers` is a unit, a name, and then any aliases."""
    entries = [
        Property(name=name, aliases=tuple(aliases), description=unit, source=source, read=read)
        for (unit, name, *aliases), read in readers.items()
    ]
    return Registry(noun, lambda: entries)
