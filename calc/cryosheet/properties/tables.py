"""Reading the CSV files in `data/`."""

import csv
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from cryosheet.core.cautions import Caution, Level
from cryosheet.core.names import Entry
from cryosheet.core.numeric import Array

DATA = Path(__file__).with_name("data")

Row = dict[str, str]


@cache
def read_rows(name: str) -> list[Row]:
    """Return the rows of `data/<name>.csv`. Callers share the rows, and must not alter them."""
    with (DATA / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def grouped(rows: Iterable[Row], key: str) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[key], []).append(row)
    return groups


def column(rows: Iterable[Row], name: str) -> Array:
    """Return a column as an array. A blank cell, where nothing is known, becomes NaN."""
    return np.array([float(row[name] or "nan") for row in rows])


def aliases(row: Row) -> tuple[str, ...]:
    return tuple(alias for alias in row["aliases"].split("|") if alias)


def with_near_matches(noun: str, entries: Iterable[Entry]) -> Iterator[Entry]:
    """Yield the entries, then the names in near_matches.csv, each of which borrows an entry's data with a caution."""
    by_name = {entry.name: entry for entry in entries}
    yield from by_name.values()
    for row in read_rows("near_matches"):
        if row["noun"] == noun:
            reason = f"{row['name']} uses the data of {row['uses']}. {row['why']}"
            # Evacuating some insulations changes their heat many times over, so the user must see which was taken.
            level = Level.ADVICE if row["name"] in ("aerogel", "glass-wool") else Level.NOTE
            caution = Caution("near-match", reason, row["remedy"], level=level)
            description = f"Uses the data of {row['uses']}"
            yield replace(
                by_name[row["uses"]], name=row["name"], aliases=aliases(row), description=description, caution=caution
            )
