"""The list of a bundle's files with their hashes. Only listed files are ever copied or removed."""

import hashlib
import json
import shutil
from contextlib import suppress
from pathlib import Path

from cryosheet_addin.excel import places

PYTHON_FOLDER = "python"
LIST = f"{PYTHON_FOLDER}/cryosheet-contents.json"


class SetupError(Exception):
    """Why installing or removing stopped, and what to do about it."""


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def copy(source: Path, target: Path) -> None:
    """Copy and verify the listed files. Only their bytes are copied, not the mark that Windows puts on downloads."""
    listed = _read_list(source)
    _write(target / LIST, json.dumps(listed).encode())  # written first, so an interrupted copy can be removed
    for name, wanted in listed.items():
        try:
            data = (source / name).read_bytes()
        except OSError:
            data = None
        if data is None or digest(data) != wanted:
            raise SetupError(
                f"{source / name} is missing or altered. Unzip the whole bundle again, into a folder with a short name."
            )
        _write(target / name, data)


def add(folder: Path, name: str, data: bytes) -> None:
    """Write a file into an installed version and add it to the list, so that `remove` deletes it too."""
    _write(folder / LIST, json.dumps(_read_list(folder) | {name: digest(data)}).encode())
    _write(folder / name, data)


def is_in_use(folder: Path) -> bool:
    """Whether an installed version is running. Windows refuses to open a loaded DLL for writing."""
    return any(map(places.is_locked, (folder / PYTHON_FOLDER).glob("*.dll")))


def remove(folder: Path) -> None:
    """Remove the listed files. Files that the user added stay, and so do tutorials and examples that they changed."""
    listed = _read_list(folder)
    for name, wanted in listed.items():
        with suppress(FileNotFoundError):
            if name.startswith(f"{PYTHON_FOLDER}/") or digest((folder / name).read_bytes()) == wanted:
                (folder / name).unlink()
    (folder / LIST).unlink()
    subfolders = {parent for name in listed for parent in Path(name).parents}
    for inner in sorted(subfolders, key=lambda path: -len(path.parts)):
        shutil.rmtree(folder / inner / "__pycache__", ignore_errors=True)
        with suppress(OSError):
            (folder / inner).rmdir()


def _read_list(folder: Path) -> dict[str, str]:
    try:
        return json.loads((folder / LIST).read_bytes())
    except (OSError, ValueError):
        raise SetupError(f"{folder / LIST} is missing or damaged.") from None


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
