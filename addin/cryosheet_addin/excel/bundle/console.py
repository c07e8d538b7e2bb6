"""The window that Install.cmd and Uninstall.cmd open."""

import io
import sys
from collections.abc import Callable
from typing import NoReturn

from cryosheet_addin.excel.bundle.contents import SetupError


def run(job: Callable[[], None], if_stopped: str) -> NoReturn:
    """Run the job and exit. If it fails or is interrupted, print the cause and then `if_stopped`."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)
    try:
        job()
    except (SetupError, OSError, KeyboardInterrupt) as error:
        print(f"\n{str(error) or 'Stopped.'}\n{if_stopped}")
        sys.exit(1)
    sys.exit(0)


def wait_for_excel(is_in_use: Callable[[], bool]) -> None:
    while is_in_use():
        try:
            input("Excel is using Cryosheet. Save your work and close every Excel window, then press Enter. ")
        except EOFError:
            raise SetupError("Close Excel, and try again.") from None
