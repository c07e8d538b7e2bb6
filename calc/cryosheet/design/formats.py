"""Which version of the file format a design needs. A design that uses nothing new also opens in older releases."""

from functools import cache
from typing import Any

from cryosheet.design.parts.heading import Heading
from cryosheet.design.parts.part import Part
from cryosheet.errors import InputError
from cryosheet.properties.tables import read_rows

FORMAT_VERSION = 3


def format_of(part: Part) -> int:
    """Return the first format that has this kind of part with all of its given fields."""
    return max((_first_formats().get((part.title, field), FORMAT_VERSION) for field in part.values), default=1)


def check_format(typed_version: Any) -> None:
    """Raise an InputError if a design's `format_version` is newer than this release can read."""
    try:
        version = Heading.specs()["format_version"].parse(typed_version)
    except InputError as error:
        raise error.at("format_version") from None
    if version > FORMAT_VERSION:
        raise InputError(
            f"format_version: this design is in format {version:g}, and this Cryosheet reads up to format "
            f"{FORMAT_VERSION}. Upgrade Cryosheet to open it."
        )


@cache
def _first_formats() -> dict[tuple[str, str], int]:
    """The format that introduced each field of each kind. Fields of the newest format are not listed."""
    rows = read_rows("released_fields")
    return {(row["kind"], field): int(row["format"]) for row in rows for field in row["fields"].split()}
