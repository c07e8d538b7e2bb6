"""`cryosheet size`."""

import json
from pathlib import Path

import click

from cryosheet_addin.commands.common import PATH, json_option, refuse_dropped_percent, units_option


@click.command()
@click.option("--fluid", required=True, help="LN2, LAr, LOX, LCH4, LH2 or LHe.")
@click.option("--volume", required=True, help='Of liquid, from "10 L" to "100 m3".')
@click.option("--max-loss", required=True, help='While vented at 1 atm, like "1 %/day" or "5 L/day".')
@click.option("--pressure", help="Of the relief device.  [default: 1.5 barg; for helium, 0.5 barg]")
@click.option("--acceleration", help='With gravity, like "3 g" for a truck.  [default: 1 g]')
@click.option("-o", "--output", type=PATH, help="The .xlsx or .toml design to write.  [default: only print the sizes]")
@json_option
@units_option
def size(
    fluid: str,
    volume: str,
    max_loss: str,
    pressure: str | None,
    acceleration: str | None,
    output: Path | None,
    as_json: bool,
    units: str,
) -> int:
    """Size the simplest dewar that keeps within a loss, and write its design."""
    from cryosheet.design.sizing import NoDesignPasses
    from cryosheet_workbooks.sizing import size_to_file

    refuse_dropped_percent([max_loss], "%/day")
    try:
        dewar, summary = size_to_file(output, fluid, volume, max_loss, pressure, acceleration, units == "us")
    except NoDesignPasses as error:
        failed = {"passes": False, "least_loss_percent_per_day": error.least_loss, "message": str(error)}
        click.echo(json.dumps(failed, indent=2) if as_json else str(error))
        return 1
    if as_json:
        click.echo(json.dumps({"passes": True, "design": output and str(output)} | dewar.as_json(), indent=2))
    elif output:
        click.echo(f'{summary}\n\nWrote {output}. For its report, run: cryosheet report "{output}"')
    else:
        click.echo(f"{summary}\n\nTo write it as a design, add: -o dewar.xlsx")
    return 0
