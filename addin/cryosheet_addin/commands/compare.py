"""`cryosheet compare`."""

import json
from pathlib import Path

import click

from cryosheet_addin.commands import common


@click.command()
@click.argument("old", type=common.PATH)
@click.argument("new", type=common.PATH)
@click.option("-o", "--output", type=common.PATH, help="Also write the comparison as this workbook.")
@common.result_option
@common.json_option
@common.units_option
@common.encoding_option
def compare(
    old: Path, new: Path, output: Path | None, result: str | None, as_json: bool, units: str, encoding: str | None
) -> None:
    """Show what changed between two revisions.

    OLD and NEW may be in any format. Each changed input is given its share of the change in the main result.
    """
    from cryosheet.design.revisions.comparison import Comparison
    from cryosheet_workbooks.comparison import comparison_text, comparison_workbook
    from cryosheet_workbooks.display import Display
    from cryosheet_workbooks.files import check_output, write_output, writing

    if output:
        check_output(output, ".xlsx", [old, new])
    comparison = Comparison(common.solve_file(old, encoding), common.solve_file(new, encoding), result)
    display = Display(units == "us")
    if output:
        with writing(output):
            common.print_remarks(write_output(output, comparison_workbook(comparison, old.name, new.name, display)))
    if as_json:
        click.echo(json.dumps(comparison.as_json() | ({"workbook": str(output)} if output else {}), indent=2))
    else:
        click.echo(comparison_text(comparison, display) + (f"\n\nWrote {output}" if output else ""))
