"""Finding LibreOffice and its profile, and running it without a window."""

import os
import platform
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

from cryosheet.errors import InputError

_TIMEOUT = 120  # seconds; a first start on a slow disk takes a good part of this


def find_soffice() -> str | None:
    folders = [os.environ.get("PATH", os.defpath), "/Applications/LibreOffice.app/Contents/MacOS"]
    if "PROGRAMFILES" in os.environ:
        folders.append(str(Path(os.environ["PROGRAMFILES"], "LibreOffice", "program")))
    path = os.pathsep.join(folders)
    return shutil.which("soffice", path=path) or shutil.which("libreoffice", path=path)


def default_profile() -> Path:
    """Return the profile folder, which holds `user`. Every LibreOffice since version 4 names it "4"."""
    if platform.system() == "Windows":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming", "LibreOffice", "4")
    if platform.system() == "Darwin":
        return Path.home() / "Library" / "Application Support" / "LibreOffice" / "4"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice", "4")


def desktop_environment() -> dict[str, str]:
    """Return this process's environment without other Pythons, as if Calc were started from the desktop.

    On Linux, Calc's Python takes its library from the first `python3` on PATH, and fails if that is another build.
    """
    environment = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
    if os.name == "posix":
        environment["PATH"] = os.pathsep.join([os.defpath, environment.get("PATH", "")])
    return environment


def headless_command(profile: Path) -> list[str]:
    program = find_soffice()
    if program is None:
        raise InputError("LibreOffice was not found. Install it, or put the folder that holds soffice on PATH.")
    return [program, f"-env:UserInstallation={profile.absolute().as_uri()}", "--headless", "--norestore"]


def run_headless(profile: Path, *arguments: str, environment: Mapping[str, str] | None = None) -> None:
    command = [*headless_command(profile), *arguments]
    try:
        subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=environment or desktop_environment(),
            timeout=_TIMEOUT,
            check=True,
        )
    except (OSError, subprocess.SubprocessError) as error:
        raise InputError(f"LibreOffice did not run: {error}") from None
