"""The files that make up the Calc edition, made from the catalog."""

import io
import sys
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

from cryosheet.functions import CATALOG
from cryosheet_addin.dispatch import MOST_CELLS, table_arguments

MODULE = "Cryosheet"
SCRIPT_FOLDER = "Scripts/python/cryosheet"
MODULE_FILE = f"basic/Standard/{MODULE}.xba"
_HERE = Path(__file__).parent


def worker_command(python: str | None = None) -> list[str]:
    # -E and -P: neither LibreOffice's PYTHONHOME nor the folder it was started in may decide what is imported.
    return [python or sys.executable, "-E", "-P", "-m", "cryosheet_addin.libreoffice.worker"]


def basic_source() -> str:
    wrappers = (
        f'\nFunction {name}(ParamArray arguments())\n    {name} = CryosheetCall("{name}", arguments)\nEnd Function\n'
        for name in CATALOG
    )
    return (_HERE / "bridge.bas").read_text(encoding="utf-8") + "".join(wrappers)


def script_files(python: str | None = None) -> dict[str, bytes]:
    """Return the scripts by their paths in a profile's `user` folder. LibreOffice imports from `pythonpath`."""
    zero_defaults = {
        name: [index for index, argument in enumerate(function.arguments) if argument.default == 0]
        for name, function in CATALOG.items()
    }
    entry = (
        "from cryosheet_in_office.bridge import Bridge\n\n"
        f"_COMMAND = {worker_command(python)!a}\n"
        f"_ZERO_DEFAULTS = {zero_defaults!a}\n"
        f"_TABLES = {table_arguments()!a}\n"
        f"_bridge = Bridge(XSCRIPTCONTEXT.getComponentContext(), _COMMAND, _ZERO_DEFAULTS, _TABLES, {MOST_CELLS})\n\n\n"
        "def call(name, arguments):\n    return _bridge.call(name, arguments)\n"
    )
    modules = sorted((_HERE / "in_office").glob("*.py"))
    files = {f"{SCRIPT_FOLDER}/pythonpath/cryosheet_in_office/{path.name}": path.read_bytes() for path in modules}
    return files | {f"{SCRIPT_FOLDER}/entry.py": entry.encode()}


def profile_files() -> dict[str, bytes]:
    """Return the scripts and the Basic module, by their paths in a profile's `user` folder."""
    module = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{MODULE}" '
        f'script:language="StarBasic">{escape(basic_source())}</script:module>\n'
    )
    return script_files() | {MODULE_FILE: module.encode()}


def archive(python: str | None = None) -> bytes:
    """Return a .zip for installing by hand: the scripts as they lie in a profile, and the Basic module as text."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as zipped:
        for name, data in (script_files(python) | {f"{MODULE}.bas": basic_source().encode()}).items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            zipped.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
