"""The pulse-tube example's cool-down beside its report."""

import tempfile
from pathlib import Path

from cryosheet_workbooks import jobs, shipped
from tests.benchmarks.timing import side_by_side
from tests.support import run_command

EXAMPLES = shipped.example_designs()
PULSE_TUBE = EXAMPLES["pulse_tube_cryostat"]


def cooldown(_=None):
    """Both from the design's file to a written workbook."""
    with tempfile.TemporaryDirectory() as folder:
        return side_by_side(
            lambda n: run_command("simulate", PULSE_TUBE, "cooldown", "-o", Path(folder) / f"{n}.xlsx"),
            lambda n: jobs.report(PULSE_TUBE, Path(folder) / f"{n}.xlsx"),
            5,
        )
