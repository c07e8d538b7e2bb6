"""The outside tools that tests lean on. Without one a test skips and says why; in CI a skip is a failure."""

import csv
import io
import json
import os
import re
import shutil
import subprocess
import tempfile
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

import cryosheet
from cryosheet.functions import CATALOG
from cryosheet_addin import cli
from cryosheet_workbooks import shipped

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"


def read_cases(name):
    with (CASES / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def soffice():
    found = shutil.which("soffice") or shutil.which("libreoffice")
    if not found:
        pytest.skip("LibreOffice Calc is not installed (no soffice on PATH)")
    return found


def recalculate(paths, folder):
    """Copies of the workbooks in `folder`, recalculated by LibreOffice with no add-in."""
    import openpyxl

    program = soffice()
    with tempfile.TemporaryDirectory() as scratch:
        stripped = [Path(scratch, path.name) for path in paths]
        for path, copy in zip(paths, stripped, strict=True):
            # Calc shows cached values without recalculating. openpyxl drops them.
            book = openpyxl.load_workbook(path)
            for sheet in book:
                sheet._charts.clear()  # they take a third of Calc's time
            book.save(copy)
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", str(folder), *map(str, stripped)]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / path.name for path in paths]


def validation_errors(path):
    """What Microsoft's Open XML SDK finds wrong with a file."""
    program = shutil.which("ooxml-validator", path=ROOT / ".ci" / "node_modules" / ".bin") or shutil.which(
        "ooxml-validator"
    )
    if not program:
        pytest.skip("the Open XML validator is not installed (npm install --no-package-lock --prefix .ci)")
    # A run is too short to gain from .NET's second, optimising compilation.
    environment = os.environ | {"DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1", "DOTNET_TC_CallCounting": "0"}
    run = subprocess.run([program, str(path)], capture_output=True, text=True, timeout=120, env=environment)
    return json.loads(run.stdout)["errors"]


def worked(formula):
    """A worksheet formula from our own case files, worked out by the Python functions."""
    python = re.sub(r"(?<=,)(?=,)", "None", formula).replace("{", "[").replace("}", "]")
    return eval(python, {name: getattr(cryosheet, name.lower()) for name in CATALOG})


def example(name):
    """A shipped design as a document that a test may change."""
    return tomllib.loads((shipped.EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


def run_command(*arguments):
    """The exit status, standard output and standard error of `cryosheet`."""
    printed, said = io.StringIO(), io.StringIO()
    with redirect_stdout(printed), redirect_stderr(said), pytest.raises(SystemExit) as ended:
        cli.main([str(argument) for argument in arguments])
    return ended.value.code, printed.getvalue(), said.getvalue()
