"""The uninstaller that Uninstall.cmd runs, on a temporary copy of Python, since a running Python cannot be deleted."""

from cryosheet_addin.excel import places
from cryosheet_addin.excel.bundle import console, contents
from cryosheet_addin.excel.bundle.home import SCRIPTS, Home


def uninstall() -> None:
    homes = [home for home in Home.candidates() if home.versions()]
    for home in homes:
        with home.locked():
            _remove_all_versions(home)
        if any(home.folder.glob("*")):  # an empty folder stays while another program has it open
            print(f"Files of your own are kept in {home.folder}.")
    print("Cryosheet is removed." if homes else "Cryosheet was not installed from a bundle.")
    if places.addin().exists():
        print(f"{places.addin()} is not the bundle's, so it stays. Delete it if you do not want it.")


def _remove_all_versions(home: Home) -> None:
    versions = home.versions()
    is_ours = any(places.is_installed(version / places.FILE_NAME) for version in versions)
    console.wait_for_excel(
        lambda: (is_ours and places.is_locked(places.addin())) or any(map(contents.is_in_use, versions))
    )
    if is_ours:
        places.addin().unlink()
    for version in versions:
        contents.remove(version)
    for name in SCRIPTS:
        (home.folder / name).unlink(missing_ok=True)


def main() -> None:
    console.run(uninstall, "Cryosheet was not removed.")
