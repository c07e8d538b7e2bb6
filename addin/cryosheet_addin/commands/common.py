"""The options and helper functions that several commands share."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from cryosheet.errors import InputError, shown
from cryosheet_workbooks.failures import errors_in

if TYPE_CHECKING:
    from cryosheet.design import Solution

# A number and then "/day", "per day" or "daily". The 3 of "m3/h" and the 1 of "1/2 in" do not match.
_RATE_WITHOUT_UNIT = re.compile(r"(?<![\w^])[\d.]+(e\d+)?\s*(/|per\b|daily)(?!\s*\d)", re.IGNORECASE)

PATH = click.Path(path_type=Path, readable=False)
units_option = click.option(
    "--units", type=click.Choice(["si", "us"], case_sensitive=False), default="si", help="Units for display."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print only JSON, always in SI.")
encoding_option = click.option(
    "--encoding", metavar="NAME", help="Of a text file that is not Unicode, such as shift-jis, gbk or cp1251."
)
result_option = click.option(
    "--result", help="Such as helium.net_heat_W or total.carnot_power_W.  [default: boil-off of the coldest bath]"
)


def print_remarks(remarks: Iterable[str]) -> None:
    """Print remarks on standard error, so that they are seen even when the results are piped or are JSON."""
    for remark in remarks:
        click.echo(f"note: {remark}", err=True)


def solve_file(path: Path, encoding: str | None) -> "Solution":
    """Load and solve a design file. Any InputError names the file."""
    from cryosheet.design import solve
    from cryosheet_workbooks.designs import load_design

    design = load_design(path, encoding)
    with errors_in(path):
        return solve(design)


def refuse_dropped_percent(texts: Iterable[str], *units: str) -> None:
    """Refuse text such as "1.5 /day" if any of the units that it may be read in is %/day.

    A Windows .cmd file drops a lone %, and what is left of "1.5 %/day" is a valid way to write 150 %/day.
    """
    for text in texts:
        if "%/day" in units and _RATE_WITHOUT_UNIT.search(text):
            raise InputError(
                f'{shown(text)} has no % sign, so it would be read as 100 times as much. Write it like "1 %/day". '
                'A Windows script drops a single %, so write "1 %%/day" there.'
            )
