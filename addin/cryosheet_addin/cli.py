"""The `cryosheet` command: its list of subcommands, and the entry point that turns errors into messages."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from cryosheet import InputError, __version__
from cryosheet_addin.commands import addin, batch, functions, goal_seek, workbooks
from cryosheet_workbooks.failures import (
    OUT_OF_MEMORY,
    cause_of,
    hide_cleanup_errors,
    is_out_of_memory,
    protect_bytecode,
)

BAD_INPUT, INTERRUPTED = 2, 130
_COMMANDS = [
    *(workbooks.demo, workbooks.new, workbooks.report, workbooks.size, workbooks.compare, workbooks.simulate),
    *(goal_seek.solve_command, goal_seek.optimise_command, goal_seek.sweep_command),
    *(functions.evaluate, functions.functions, batch.batch, addin.addin),
]


@click.group(commands=_COMMANDS)
@click.version_option(__version__, prog_name="cryosheet", message="%(prog)s %(version)s")
def cryosheet() -> None:
    """Heat leak and boil-off of dewars and cryostats. Start with: cryosheet demo"""


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run a command and exit with its status. `arguments` defaults to those of this process."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would give redirected output its code page, which lacks some unit symbols and most alphabets.
            use_utf8 = not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if use_utf8 else None, errors="backslashreplace")
    hide_cleanup_errors()
    protect_bytecode()
    try:
        status = cryosheet.main(arguments, "cryosheet", standalone_mode=False, windows_expand_args=False)
    except click.ClickException as error:
        error.show()
        status = error.exit_code
    except (click.Abort, KeyboardInterrupt):
        status = INTERRUPTED
    except Exception as error:
        if not (isinstance(error, InputError | OSError) or is_out_of_memory(error)):
            raise
        _print_error(error)
        status = BAD_INPUT
    sys.exit(status or 0)


def _print_error(error: Exception) -> None:
    message = OUT_OF_MEMORY if is_out_of_memory(error) else str(error)
    if isinstance(error, OSError):
        message = f"{error.filename or 'the output cannot be written'}: {cause_of(error)}"
    with suppress(OSError):
        click.echo("\n".join(f"error: {line}" for line in message.splitlines()), err=True)
