"""Where a bundle is installed: a folder for each version, and scripts beside them that lead to the current one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from cryosheet_addin.excel.bundle import contents
from cryosheet_addin.excel.bundle.contents import SetupError

SCRIPTS = ("cryosheet.cmd", "Cryosheet prompt.cmd", "Uninstall.cmd")


@dataclass(frozen=True)
class Home:
    folder: Path
    mode: int = 0o777

    @classmethod
    def candidates(cls) -> list["Home"]:
        """Return the usual folder, then a fallback for a user whose profile path xlwings' DLL cannot encode."""
        local = Path(os.environ["LOCALAPPDATA"])
        shared = Path(os.environ["PROGRAMDATA"], f"Cryosheet-{contents.digest(bytes(local))[:8]}")
        return [cls(local / "Programs" / "Cryosheet"), cls(shared, 0o700)]  # 0o700 keeps other users out

    def versions(self) -> list[Path]:
        return sorted(listing.parents[1] for listing in self.folder.glob(f"*/{contents.LIST}"))

    def point_to(self, version: Path) -> None:
        """Write the scripts that run this version's scripts of the same names."""
        for name in SCRIPTS:
            (self.folder / name).write_text(f'@"%~dp0{version.name}\\{name}" %*\n', encoding="ascii", newline="\r\n")

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Lock the folder against a second installer, and afterwards remove the folder if it is empty."""
        self.folder.mkdir(self.mode, parents=True, exist_ok=True)
        try:
            # Windows deletes the file with its handle, however this process ends.
            lock = os.open(self.folder / "busy", os.O_CREAT | os.O_EXCL | getattr(os, "O_TEMPORARY", 0))
        except FileExistsError:
            raise SetupError(
                f"Another window is installing or removing Cryosheet. If none is, delete {self.folder / 'busy'}."
            ) from None
        try:
            yield
        finally:
            os.close(lock)
            with suppress(OSError):
                self.folder.rmdir()
