"""The Python process that the add-in starts. With --check it runs the doctor's trial without the DLL, and exits."""

import atexit
import os
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from cryosheet_addin.excel import trial
from cryosheet_addin.excel.conventions import UDF_MODULE

_FOLDER_VARIABLES = ("TMP", "TEMP", "USERPROFILE", "APPDATA", "LOCALAPPDATA")


def _repair_folder_variables() -> None:
    """Restore folder variables that the DLL garbles by passing them in the code page, as with a foreign user name."""
    if sys.platform != "win32":
        return
    garbled = [name for name in _FOLDER_VARIABLES if not os.path.exists(os.environ.get(name, ""))]
    if not garbled:
        return
    with suppress(Exception):  # tempfile then falls back on another folder
        import win32api
        import win32profile
        import win32security

        user = win32security.OpenProcessToken(win32api.GetCurrentProcess(), win32security.TOKEN_READ)
        correct = {name.upper(): value for name, value in win32profile.CreateEnvironmentBlock(user, False).items()}
        os.environ.update({name: correct[name] for name in garbled if name in correct})
    os.environ["TMP"] = os.environ["TEMP"] = tempfile.gettempdir()


def _import_xlwings() -> Any:
    """Import xlwings without its exit hook, which kills every Excel that has no workbook window.

    The hook is kept from being registered, because it could not be found and removed after an import that fails.
    """
    register = atexit.register

    def register_others(hook: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
        is_from_xlwings = str(getattr(hook, "__module__", "")).startswith("xlwings")
        return hook if is_from_xlwings else register(hook, *arguments, **options)

    atexit.register = register_others
    try:
        import xlwings
    finally:
        atexit.register = register
    return xlwings


def server_class() -> type:
    """Return the class of the COM server. It is defined here because xlwings must first be imported with care."""
    _import_xlwings()
    from xlwings.com_server import XLPython

    from cryosheet_addin.excel.variants import answer

    class Server(XLPython):  # type: ignore[misc]
        """xlwings' COM server, without its converters or its check of the module's file on every call."""

        def CallUDF(self, module: str, name: str, values: tuple[Any, ...], *context: Any) -> Any:
            if module != UDF_MODULE:
                return super().CallUDF(module, name, values, *context)
            grid = answer(name, values)
            if len(grid) > 1:
                return grid
            return grid[0] if len(grid[0]) > 1 else grid[0][0]

    return Server


def main(argument: str) -> None:
    _repair_folder_variables()
    if argument == "--check":
        trial.print_outcome(lambda: server_class()().CallUDF)
    xlwings = _import_xlwings()
    xlwings.com_server.XLPython = server_class()
    xlwings.serve(argument)


if __name__ == "__main__":
    main(sys.argv[1])
