"""The public interface only grows. `python -m tests.test_interface` records what has been added."""

import importlib.util
import inspect
import io
import json
from pathlib import Path

import click

from cryosheet.design import solve
from cryosheet.design.parts.sections import PART_TYPES
from cryosheet.design.report_studies import run_studies
from cryosheet.functions import CATALOG
from cryosheet.functions.general import LISTS
from cryosheet_addin import cli
from cryosheet_workbooks import shipped
from cryosheet_workbooks.batch.outcomes import SUMMARY_KEYS
from cryosheet_workbooks.batch.summary.csv_file import write_csv
from cryosheet_workbooks.batch.summary.tally import Tally
from cryosheet_workbooks.designs import load_design
from tests.support import run_command

SNAPSHOT = Path(__file__).with_name("interface.txt")
# Modules with no names are those that an installed add-in starts, some of which import only on Windows.
RELEASED_IMPORTS = {
    "cryosheet": "InputError ValidityWarning __version__",
    "cryosheet.errors": "InputError RangeError ValidityWarning",
    "cryosheet.design": "Design Solution parse_design solve",
    "cryosheet_workbooks.designs": "load_design",
    "cryosheet_addin.cli": "main cryosheet",
    **dict.fromkeys(["cryosheet_addin.__main__", "cryosheet_addin.libreoffice.worker"], ""),
    **dict.fromkeys([f"cryosheet_addin.excel.{name}" for name in ("udfs", "actions", "server")], ""),
}
RELEASED_PHYSICS = ["boiloff", "bulk", "conduction", "gas", "geometry", "layered", "mli", "radiation", "refrigeration"]
RELEASED_OF_A_SOLUTION = ("as_json", "budget", "design", "findings", "headline", "result", "results")
BY_NAME = ("coolers", "streams", "stages", "paths", "vacuum_spaces", "uncertainty", "values")


def json_keys(found, prefix):
    if isinstance(found, list):
        for item in found:
            yield from json_keys(item, prefix)
    elif isinstance(found, dict):
        for key, value in found.items():
            place = f"{prefix}.{'*' if prefix.endswith(BY_NAME) else key}"
            yield place
            yield from json_keys(value, place)


def commands(command, words):
    yield f"command {words}"
    places = [parameter for parameter in command.params if isinstance(parameter, click.Argument)]
    yield from (f"command {words} #{n} {p.name}{' required' * p.required}" for n, p in enumerate(places, 1))
    for option in (parameter for parameter in command.params if parameter not in places):
        yield from (f"command {words} {flag}{' required' * option.required}" for flag in option.opts)
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{words} {name}")


def imports():
    recorded = SNAPSHOT.read_text(encoding="utf-8")
    for module, names in RELEASED_IMPORTS.items():
        found = importlib.import_module(module) if names else importlib.util.find_spec(module)
        yield from [f"import {module}"] * bool(found)
        yield from (f"import {module}: {name}" for name in names.split() if hasattr(found, name))
    for module in (importlib.import_module(f"cryosheet.physics.{name}") for name in RELEASED_PHYSICS):
        for name, item in vars(module).items():
            line = f"import {module.__name__}: {name}"
            is_own = inspect.isfunction(item) and item.__module__ == module.__name__ and not name.startswith("_")
            if is_own or f"{line}\n" in recorded:
                yield line
    solution = solve(load_design(shipped.example_designs()["storage_dewar"]))
    yield from (f"Solution.{name}" for name in RELEASED_OF_A_SOLUTION if hasattr(solution, name))


def interface():
    yield from imports()
    for name, function in CATALOG.items():
        yield f"function {name} gives {' '.join([function.shape, function.unit]).strip()}"
        for n, a in enumerate(function.arguments, 1):
            yield f"function {name} #{n} {a.name} [{a.spec.unit}] {'required' if a.required else '=' + a.default_text}"
    for kind in (kind for kinds in PART_TYPES.values() for kind in kinds):
        for name, spec in kind.specs().items():
            value = getattr(kind, name, None)
            default = "required" if name in kind.required() else f"={getattr(value, 'name', value)}"
            yield f"field {kind.title}: {name} [{spec.unit}] {default}"
    yield from (f"name {title}: {entry.name}" for title, registry in LISTS.items() for entry in registry)
    yield from commands(cli.cryosheet, "cryosheet")
    for name, path in shipped.example_designs().items():
        yield f"example {name}"
        yield from json_keys(run_studies(solve(load_design(path)), 16).as_json(), "json report")
    yield from json_keys(json.loads(run_command("eval", "CRYO_VERSION", "--json")[1]), "json eval")
    write_csv(headings := io.BytesIO(), [], Tally([]))
    yield from (f"summary.csv {column}" for column in (*headings.getvalue().decode().strip().split(","), *SUMMARY_KEYS))


def test_nothing_released_has_changed_and_all_that_is_new_is_recorded():
    released, current = set(SNAPSHOT.read_text(encoding="utf-8").splitlines()), set(interface())
    eased = {line.rpartition(" ")[0] + " required" for line in current if line.rpartition(" ")[2].startswith("=")}
    assert released - current - eased == set(), "users rely on these"
    assert current - released == set(), "run: python -m tests.test_interface"


if __name__ == "__main__":
    lines = {*SNAPSHOT.read_text(encoding="utf-8").splitlines(), *interface()}
    SNAPSHOT.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8", newline="\n")
