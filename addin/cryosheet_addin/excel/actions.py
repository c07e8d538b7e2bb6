"""The Python side of the ribbon's buttons. Each action returns [whether it worked, any remarks..., its answer].

The VBA of add-ins that are already installed calls these functions by name, so their names and arguments must stay.
"""

import os
import re
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any

import xlwings

from cryosheet.core.cautions import collecting
from cryosheet.core.names import name_key
from cryosheet.errors import InputError, shown
from cryosheet.functions import CATALOG, Function, find_function
from cryosheet_addin import dispatch
from cryosheet_addin.excel.variants import from_excel
from cryosheet_workbooks import shipped
from cryosheet_workbooks.files import refuse_web_address, write_atomically

_LAZY_LIBRARIES = ("ht", "pint", "scipy.stats", "xlrd")  # loaded by some cells or reports, but by no example
_scratch_folders: dict[str, TemporaryDirectory[str]] = {}  # held here, since a folder is deleted with its object
_temporary_folder = partial(TemporaryDirectory, prefix="cryosheet-", ignore_cleanup_errors=True)


def _raw_udf(function: Callable[..., Any]) -> Callable[..., Any]:
    """Make a function callable through xlwings, with none of xlwings' conversion of its arguments."""

    def udf(*values):  # type: ignore[no-untyped-def]  # noqa: ANN002, ANN202 - xlwings takes type hints for converters
        return function(*values)

    return xlwings.func(xlwings.arg("values", "raw")(udf))


def _action(job: Callable[..., str | list[str]]) -> Callable[..., Any]:
    """Wrap a job as an action. The job returns its answer, or a list of remarks with the answer last."""

    def answer(*texts: str) -> list[Any]:
        try:
            outcome = job(*texts)
        except InputError as error:
            return [False, str(error)]
        return [True, outcome] if isinstance(outcome, str) else [True, *outcome]

    return _raw_udf(answer)


@_raw_udf
def explain(name: str, values: tuple[Any, ...]) -> str:
    return dispatch.explain(name, [from_excel(value) for value in values])


@_action
def rehearse() -> str:
    """Run every function and a report, so that the doctor sees each library load. Return xlwings' version."""
    from cryosheet_workbooks import jobs

    for library in _LAZY_LIBRARIES:
        import_module(library)
    with collecting():
        for function in CATALOG.values():
            function(*function.example)
    with _temporary_folder() as folder:
        jobs.new_design("helium_vessel", Path(folder, "design.xlsx"))
        jobs.report(Path(folder, "design.xlsx"))
    return xlwings.__version__


@_action
def tutorial_path(name: str) -> str:
    """Return the path of a tutorial. "Start here" is first built in a temporary folder."""
    if name == shipped.START_HERE:
        from cryosheet_workbooks.tutorials import start_here

        _scratch_folders[name] = _temporary_folder()
        path = Path(_scratch_folders[name].name, name)
        write_atomically(path, start_here.build("ribbon"))
        return str(path)
    if name not in shipped.TUTORIALS or not (shipped.TEMPLATES / name).is_file():
        raise InputError(f"{shown(name)} is not a tutorial of this version. Run: cryosheet addin install")
    return str(shipped.TEMPLATES / name)


@_action
def help_on_formula(formula: str) -> str:
    """Return the help for each of our functions that a formula calls or names, or nothing if it has none."""
    names = dict.fromkeys(re.findall(r"\w+", formula.upper()))
    return "\n\n".join(_help(CATALOG[name]) for name in names if name in CATALOG)


@_action
def help_on_name(typed: str) -> str:
    """Return the help for a function, or a list of the functions whose names contain the text."""
    matches = [function for name, function in CATALOG.items() if name_key(typed) in name_key(name)]
    if len(matches) > 1 and all(name_key(typed) != name_key(function.name) for function in matches):
        return "\n".join(f"{function.name}: {function.help}" for function in matches)
    return _help(matches[0] if len(matches) == 1 else find_function(typed))


@_action
def new_design(example: str, output: str) -> str:
    from cryosheet_workbooks import jobs

    jobs.new_design(example, Path(output))
    return output


@_action
def new_table_design(example: str, output: str) -> str:
    from cryosheet_workbooks import jobs

    jobs.new_design(example, Path(output), layout="table")
    return output


@_action
def size_dewar(fluid: str, volume: str, max_loss: str, output: str) -> list[str]:
    from cryosheet_workbooks.sizing import size_to_file

    _, summary = size_to_file(Path(output), fluid, volume, max_loss)
    return [summary, output]


@_action
def proposed_report_path(workbook: str) -> str:
    """Return a path beside the design, or only a file name if the design is unsaved or on the web."""
    from cryosheet_workbooks import jobs

    path = PureWindowsPath(workbook)
    name = jobs.report_name(Path(path.name))
    return str(path.with_name(name)) if path.is_absolute() else name


@_action
def existing_file(path: str) -> str:
    """Return the path if a file is there, and otherwise nothing."""
    refuse_web_address(Path(path))
    return path if os.path.exists(path) else ""


@_action
def scratch_path(workbook_name: str) -> str:
    """Return a temporary path at which Excel is to save a copy of a workbook for `report`."""
    folder = _temporary_folder()
    name = PureWindowsPath(workbook_name)
    path = str(Path(folder.name, name.name if name.suffix else f"{name.name}.xlsx"))
    _scratch_folders[path] = folder
    return path


@_action
def report(copy: str, output: str) -> list[str]:
    """Write the report of the copy that Excel saved at `scratch_path`, and then delete the copy."""
    from cryosheet_workbooks import jobs

    with _scratch_folders.pop(copy) as folder:
        try:
            written = jobs.report(Path(copy), Path(output))
        except InputError as error:
            raise InputError(str(error).replace(folder + os.sep, "")) from None
    remarks = "\n\n".join(written.remarks).replace(folder + os.sep, "")
    return [remarks, str(written.path)] if remarks else [str(written.path)]


def _help(function: Function) -> str:
    arguments = [f"{argument.name}: {argument.help}" for argument in function.arguments if not argument.is_passed_on]
    source = function.source and f"Source: {function.source}"
    return "\n".join(filter(None, [function.usage, function.help, function.notes, *arguments, source]))
