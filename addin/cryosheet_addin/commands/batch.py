"""`cryosheet batch`."""

import gc
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from cryosheet_addin.commands.common import PATH, encoding_option, json_option, print_remarks, units_option

if TYPE_CHECKING:
    from cryosheet_workbooks.batch.running import BatchRun


@click.command()
@click.argument("design", type=PATH)
@click.argument("cases", type=PATH, required=False)
@click.option("-o", "--output", type=PATH, required=True, help="The folder to write into.")
@click.option("--jobs", "-j", type=click.IntRange(1, 61), help="Processes to use.  [default: every core]")
@click.option("--summary-only", is_flag=True, help="Write no workbook for each case.")
@click.option("--resume", is_flag=True, help="Keep the cases that an earlier run finished.")
@json_option
@units_option
@encoding_option
def batch(
    design: Path,
    cases: Path | None,
    output: Path,
    jobs: int | None,
    summary_only: bool,
    resume: bool,
    as_json: bool,
    units: str,
    encoding: str | None,
) -> int:
    """Run a table of cases, or a folder of designs.

    Give a base DESIGN and a table of CASES (.csv or a workbook), or a folder in place of both.
    """
    from cryosheet_workbooks.batch.cases import folder_cases, table_cases
    from cryosheet_workbooks.batch.running import running_batch
    from cryosheet_workbooks.batch.solving import BatchOptions

    gc.freeze()  # the loaded modules are never garbage, so the collector need not scan them
    gc.set_threshold(5000)  # collect less often, since results pile up and stay in use
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # for the workers, which have a core each already
    batch_input = table_cases(design, cases, encoding) if cases else folder_cases(design, encoding)
    options = BatchOptions(summary_only, units == "us", chances=as_json and summary_only, jobs=jobs, resume=resume)
    remarks: list[str] = []

    def on_remark(remark: str) -> None:
        remarks.append(remark)
        print_remarks([remark])

    for remark in batch_input.remarks:
        on_remark(remark)
    try:
        with running_batch(batch_input, output, options, on_remark) as run:
            if as_json:
                _print_json(run, output, remarks)
            else:
                _print_text(run, output, options.us_units)
    except KeyboardInterrupt:
        click.echo("Stopped. Every file written is whole; add --resume to finish the rest.", err=True)
        raise
    return 1 if run.tally.failed else 0


def _print_json(run: "BatchRun", output: Path, remarks: list[str]) -> None:
    """Print one case on each line, so that a large batch need not be held in memory."""
    tally = run.tally
    head = {"ran": tally.ran, "failed": tally.failed, "resumed": run.resumed}
    click.echo(json.dumps(head | {"summary": str(output / "summary.xlsx"), "remarks": remarks})[:-1] + ', "cases": [')
    for number, row in enumerate(run, 1):
        click.echo(f"  {json.dumps(row.as_json())}{',' if number < tally.cases else ''}")
    click.echo("]}")


def _print_text(run: "BatchRun", output: Path, us_units: bool) -> None:
    from cryosheet_workbooks.batch.summary import messages
    from cryosheet_workbooks.display import Display

    tally = run.tally
    if tally.failed:
        click.echo("\n".join(messages.error_lines(run)), err=True)
    if tally.has_broken_requirements:
        click.echo("\n".join(messages.verdict_lines(run, Display(us_units))))
    if tally.with_findings:
        click.echo("\n".join(messages.finding_lines(run)))
    if tally.summary_line:
        click.echo(tally.summary_line)
    kept = f" ({run.resumed} kept from before)" if run.resumed else ""
    click.echo(f"{tally.ran} of {tally.cases} cases ran{kept}. See {output / 'summary.xlsx'}")
