"""Putting the functions into a LibreOffice profile, and taking them out.

The files are written directly, since Calc finds functions only in the Standard library, which no extension can extend.
"""

import shutil
from pathlib import Path
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from cryosheet.errors import InputError
from cryosheet_addin.libreoffice import office, package
from cryosheet_workbooks.files import read_bytes, write_atomically

_LIBRARY_INDEX = "user/basic/Standard/script.xlb"


def install(profile: Path) -> None:
    if not (profile / _LIBRARY_INDEX).exists():
        # LibreOffice fills a new profile at its first start, and would overwrite an index that we made.
        office.run_headless(profile, "--terminate_after_init")
    index = _read_index(profile)
    for name, data in package.profile_files().items():
        write_atomically(profile / "user" / name, data)
    if not _our_entries(index):
        entry = index.createElement("library:element")
        entry.setAttribute("library:name", package.MODULE)
        index.getElementsByTagName("library:library")[0].appendChild(entry)
        write_atomically(profile / _LIBRARY_INDEX, index.toxml("UTF-8"))


def uninstall(profile: Path) -> bool:
    """Remove the add-in but not the user's own macros. Return whether there was anything to remove."""
    module, scripts = profile / "user" / package.MODULE_FILE, profile / "user" / package.SCRIPT_FOLDER
    found = module.exists() or scripts.exists()
    if is_listed(profile):
        index, found = _read_index(profile), True
        for entry in _our_entries(index):
            index.getElementsByTagName("library:library")[0].removeChild(entry)
        write_atomically(profile / _LIBRARY_INDEX, index.toxml("UTF-8"))
    try:
        module.unlink(missing_ok=True)
        if scripts.exists():
            shutil.rmtree(scripts)
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be removed: {error.strerror}. Close LibreOffice first.") from None
    return found


def is_listed(profile: Path) -> bool:
    """Whether the Standard library names our module. Calc loads no module that it does not name."""
    return (profile / _LIBRARY_INDEX).exists() and bool(_our_entries(_read_index(profile)))


def _read_index(profile: Path) -> minidom.Document:
    path = profile / _LIBRARY_INDEX
    try:
        index = minidom.parseString(read_bytes(path))
    except ExpatError as error:
        raise InputError(f"{path}: LibreOffice's list of macros is damaged ({error}). Restore it first.") from None
    if not index.getElementsByTagName("library:library"):
        raise InputError(f"{path}: is not LibreOffice's list of macros. Restore it first.")
    return index


def _our_entries(index: minidom.Document) -> list[minidom.Element]:
    entries = index.getElementsByTagName("library:element")
    return [entry for entry in entries if entry.getAttribute("library:name") == package.MODULE]
