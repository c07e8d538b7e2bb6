"""The commands that write a workbook: `report`, `new`, `demo`, `size`, `compare` and `simulate`."""

import json
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from cryosheet.studies.samples import MOST_SAMPLES, SAMPLES, SEED
from cryosheet_addin.commands import common
from cryosheet_addin.commands.common import PATH, encoding_option, json_option, print_remarks, units_option
from cryosheet_workbooks.failures import errors_in

_PROGRESS_DELAY = 2  # s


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

    common.refuse_dropped_percent([max_loss], "%/day")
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


@click.command()
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@click.option("-o", "--output", type=PATH, help="Also write the comparison as this workbook.")
@common.result_option
@json_option
@units_option
@encoding_option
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
            print_remarks(write_output(output, comparison_workbook(comparison, old.name, new.name, display)))
    if as_json:
        click.echo(json.dumps(comparison.as_json() | ({"workbook": str(output)} if output else {}), indent=2))
    else:
        click.echo(comparison_text(comparison, display) + (f"\n\nWrote {output}" if output else ""))


@click.command()
@click.argument("design", type=PATH)
@click.argument("scenario", metavar="cooldown|warmup|sealed|lost-vacuum")
@click.option("--start", metavar="TEMPERATURE", help="Of every stage that is not held.  [default: warm, or steady]")
@click.option("--until", multiple=True, metavar="END", help='Like "plate=4.2 K" or "36 h". May be repeated.')
@json_option
@click.option("-o", "--output", type=PATH, help="The workbook to write.  [default: NAME_SCENARIO.xlsx, here]")
@units_option
@encoding_option
def simulate(
    design: Path,
    scenario: str,
    start: str | None,
    until: tuple[str, ...],
    as_json: bool,
    output: Path | None,
    units: str,
    encoding: str | None,
) -> None:
    """Follow a design in time, and write its curves. DESIGN is .toml or .xlsx."""
    from cryosheet.design import scenarios, solve
    from cryosheet.design.parts.heading import SCENARIO_NAMES
    from cryosheet_workbooks.designs import load_design
    from cryosheet_workbooks.display import Display
    from cryosheet_workbooks.files import check_output, write_output, writing
    from cryosheet_workbooks.report.simulation import build_simulation
    from cryosheet_workbooks.report.simulation_text import simulation_text

    scenario_name = SCENARIO_NAMES[scenario].name
    output = output or Path(f"{design.stem}_{scenario_name}.xlsx")
    loaded = load_design(design, encoding)
    check_output(output, ".xlsx", [design])
    with errors_in(design), _progress() as progress:
        simulation = scenarios.simulate(solve(loaded), scenario, start, until, progress)
    with writing(output):
        print_remarks(write_output(output, build_simulation(simulation, units == "us")))
    if as_json:
        click.echo(json.dumps(simulation.as_json() | {"workbook": str(output)}, indent=2))
    else:
        click.echo(f"{simulation_text(simulation, Display(units == 'us'))}\n\nWrote {output}")


@contextmanager
def _progress() -> Iterator[Callable[[float], object]]:
    """Yield a callback that shows the hours simulated so far, if standard error is a terminal."""
    from tqdm import tqdm

    width, height = shutil.get_terminal_size()
    layout = "{n:.4g} h simulated in {elapsed}"
    with tqdm(bar_format=layout, delay=_PROGRESS_DELAY, miniters=0, disable=None, ncols=width - 1, nrows=height) as bar:
        yield lambda hours: bar.update(hours - bar.n)
