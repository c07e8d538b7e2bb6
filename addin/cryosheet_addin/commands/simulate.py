"""`cryosheet simulate`."""

import json
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from cryosheet.errors import InputError
from cryosheet_addin.commands.common import PATH, encoding_option, json_option, print_remarks, units_option

_PROGRESS_DELAY = 2  # s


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
    try:
        with _progress() as progress:
            simulation = scenarios.simulate(solve(loaded), scenario, start, until, progress)
    except InputError as error:
        raise error.at(str(design)) from None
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
