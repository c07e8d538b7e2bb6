"""`cryosheet report`, `new` and `demo`."""

import json
from pathlib import Path

import click

from cryosheet.studies.samples import MOST_SAMPLES, SAMPLES, SEED
from cryosheet_addin.commands.common import PATH, encoding_option, json_option, print_remarks, units_option


@click.command()
@click.argument("design", type=PATH)
@click.option("-o", "--output", type=PATH, help="The workbook to write.  [default: NAME_report.xlsx, here]")
@json_option
@units_option
@click.option(
    "--samples", type=click.IntRange(16, MOST_SAMPLES), default=SAMPLES, show_default=True, help="For tolerances."
)
@click.option("--seed", type=click.IntRange(0), default=SEED, show_default=True, help="Of those samples.")
@encoding_option
def report(
    design: Path, output: Path | None, as_json: bool, units: str, samples: int, seed: int, encoding: str | None
) -> None:
    """Print a design's heat budget and write its report. DESIGN is .toml or a workbook."""
    from cryosheet_workbooks import jobs
    from cryosheet_workbooks.display import Display
    from cryosheet_workbooks.report.text import budget_text

    written = jobs.report(design, output or Path(jobs.report_name(design)), units == "us", samples, seed, encoding)
    print_remarks(written.remarks)
    if as_json:
        about_file = {"report": str(written.path), "remarks": written.remarks}
        click.echo(json.dumps(written.studies.as_json() | about_file, indent=2))
    else:
        click.echo(f"{budget_text(written.studies, Display(units == 'us'))}\n\nWrote {written.path}")


@click.command()
@click.argument("name", default="nitrogen_sphere")
@click.option("-o", "--output", type=PATH, help="The .xlsx or .toml file to write.  [default: NAME.xlsx]")
@click.option("--list", "only_list", is_flag=True, help="List the examples.")
@click.option(
    "--layout",
    type=click.Choice(["inputs", "table"], case_sensitive=False),
    default="inputs",
    help="A row for each field; or a row for each part, solved in its own cells by the add-in.",
)
@units_option
def new(name: str, output: Path | None, only_list: bool, layout: str, units: str) -> None:
    """Write a starter design from an example."""
    from cryosheet_workbooks import jobs, shipped
    from cryosheet_workbooks.designs import load_design

    if only_list:
        for example, path in shipped.example_designs().items():
            click.echo(f"{example:24}{load_design(path).heading.name}")
        return
    output = output or Path(f"{name}.xlsx")
    jobs.new_design(name, output, units == "us", layout)
    click.echo(f'Wrote {output}. Edit it, save it, and run: cryosheet report "{output}"')


@click.command()
@click.argument("folder", type=PATH, default="cryosheet-demo")
def demo(folder: Path) -> None:
    """Write a "Start here" workbook, the tutorials and the examples."""
    from cryosheet_workbooks import jobs, shipped

    jobs.demo(folder)
    click.echo(f"Wrote the tutorials to {folder / shipped.DEMO_TUTORIALS}")
    click.echo(f"Wrote the examples and their reports to {folder / shipped.DEMO_EXAMPLES}")
    click.echo(f"Open this first: {folder / shipped.START_HERE}")
