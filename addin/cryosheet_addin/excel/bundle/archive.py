"""Writing the bundle's zip."""

import io
import json
import re
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import cryosheet
import cryosheet_addin
import cryosheet_workbooks
from cryosheet_addin.excel.bundle import contents, runtime, wheels
from cryosheet_addin.excel.bundle.contents import PYTHON_FOLDER
from cryosheet_addin.excel.bundle.runtime import Runtime
from cryosheet_addin.excel.bundle.wheels import SITE
from cryosheet_workbooks import shipped

_Files = Iterator[tuple[str, bytes]]
_INSTALL = "Install.cmd"
_LICENCE = re.compile(rf"{SITE}/([^/]+)\.dist-info/(?:licenses/(.+)|((?:licen[cs]e|copying|notice).*))", re.IGNORECASE)


def build(python: Runtime | None = None) -> bytes:
    """Return the bundle's zip. With no `python`, the pinned runtime is downloaded."""
    buffer, listed = io.BytesIO(), {}
    with tempfile.TemporaryDirectory() as downloads, zipfile.ZipFile(buffer, "w") as zipped:
        python = python or runtime.downloaded(Path(downloads))
        wheel_files = wheels.downloaded(wheels.own_requirements(), python.minor, Path(downloads))
        for name, data in _files(python, wheel_files):
            zipped.writestr(name, data, zipfile.ZIP_DEFLATED)
            if name != _INSTALL:  # an installed copy cannot replace itself
                listed[name] = contents.digest(data)
        zipped.writestr(contents.LIST, json.dumps(listed), zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _files(python: Runtime, wheel_files: list[Path]) -> _Files:
    for name, data in _files_in(Path(__file__).with_name("scripts"), ""):
        yield name, re.sub(rb"\r?\n", b"\r\n", data).replace(b"{version}", cryosheet.__version__.encode())
    yield from _files_in(shipped.TEMPLATES, "Tutorials/")
    yield from _files_in(shipped.EXAMPLES, "Examples/")
    yield "Licences/Python/LICENSE.txt", python.files["LICENSE.txt"]
    for name, data in _python_folder(python, wheel_files):
        yield f"{PYTHON_FOLDER}/{name}", data
        if found := _LICENCE.fullmatch(name):
            yield f"Licences/{found[1]}/{found[2] or found[3]}", data


def _python_folder(python: Runtime, wheel_files: list[Path]) -> _Files:
    yield from python.files.items()
    # With no `import site` here, nothing of another Python on the PC is imported. Nor does pywin32.pth run, so the
    # last two lines and the place of pywin32's DLLs do its work.
    folders = [f"python3{python.minor}.zip", ".", SITE, f"{SITE}/win32", f"{SITE}/win32/lib"]
    yield f"python3{python.minor}._pth", "".join(f"{folder}\r\n" for folder in folders).replace("/", "\\").encode()
    for wheel in wheel_files:
        for name, data in wheels.installed_files(wheel):
            yield name.removeprefix(f"{SITE}/pywin32_system32/"), data
    own: dict[str, bytes] = {}
    for package in (cryosheet, cryosheet_workbooks, cryosheet_addin):
        own.update(_files_in(Path(package.__path__[0]), f"{SITE}/{package.__name__}/"))
    for data_folder in (shipped.TEMPLATES, shipped.EXAMPLES):  # a clone keeps these beside the package
        own.update(_files_in(data_folder, f"{SITE}/cryosheet_workbooks/{data_folder.name}/"))
    # The scripts are left out here, so that a user who searches the unzipped folder finds only one Install.cmd.
    yield from ((name, data) for name, data in own.items() if "/bundle/scripts/" not in name)


def _files_in(folder: Path, prefix: str) -> _Files:
    for path in sorted(folder.rglob("*")):
        inner = path.relative_to(folder)
        if path.is_file() and not any(part.startswith((".", "~$", "__pycache__")) for part in inner.parts):
            yield prefix + inner.as_posix(), path.read_bytes()
