"""Downloading Cryosheet's dependencies for Windows, on any system."""

import email
import re
import tomllib
import zipfile
from collections.abc import Collection, Iterable, Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name, parse_wheel_filename
from packaging.version import Version

import cryosheet
from cryosheet.errors import InputError
from cryosheet_addin.excel.bundle import pip

SITE = "Lib/site-packages"
_MOST_ROUNDS = 20
# xlwings' `pro` is not free for commercial use, and xlwingslib is its reader. The rest is never run. Virus scanners
# remove files with macros, such as xlwings' own add-in, and a missing file would stop Install.cmd.
_LEFT_OUT = re.compile(
    r"""xlwings/(pro/|xlwingslib|addin/|quickstart|[^/]*\.(bas|applescript)$) | .*/LICENSE_PRO\.txt
    | pyopenvba/_templates/blank_files/.*\.(xlsm|xlsb|docm|pptm)$
    | (pythonwin|adodbapi|isapi)/ | win32\w*/(Demos|demos|test|HTML)/ | .*/tests/ | .*\.(chm|pyi|lib|a)$""",
    re.VERBOSE,
)


def own_requirements() -> list[Requirement]:
    """Return Cryosheet's requirements. A clone's come from pyproject.toml, since an editable install may be stale."""
    declaration = Path(cryosheet.__file__).parents[2] / "pyproject.toml"
    project = tomllib.loads(declaration.read_text("utf-8")).get("project", {}) if declaration.is_file() else {}
    if project.get("name") == "cryosheet":
        return list(map(Requirement, project["dependencies"]))
    return list(map(Requirement, metadata.requires("cryosheet") or []))


def downloaded(requirements: Iterable[Requirement], minor: int, folder: Path, omit: Collection[str] = ()) -> list[Path]:
    """Download the wheels of the requirements and their dependencies. pip alone would use this system's markers."""
    roots = _for_windows(requirements, minor, ())
    chosen: dict[str, Path] = {}
    for _ in range(_MOST_ROUNDS):
        wanted = {
            name: allowed for name, allowed in _allowed_versions(roots, chosen, minor).items() if name not in omit
        }
        unmet = {
            name: allowed
            for name, allowed in wanted.items()
            if name not in chosen or not allowed.contains(_version(chosen[name]), prereleases=True)
        }
        if not unmet:
            return [chosen[name] for name in sorted(wanted)]
        target = ("--platform", "win_amd64", "--python-version", f"3.{minor}", "--only-binary", ":all:")
        pip.download(folder, *target, *(f"{name}{allowed}" for name, allowed in unmet.items()))
        for wheel in sorted(folder.glob("*.whl"), key=_version):
            name = parse_wheel_filename(wheel.name)[0]
            if name in unmet and unmet[name].contains(_version(wheel), prereleases=True):
                chosen[name] = wheel
    raise InputError(f"No versions of {', '.join(unmet)} for Windows suit each other.")


def installed_files(wheel: Path) -> Iterator[tuple[str, bytes]]:
    """Yield each file of a wheel that the bundle needs, with the path that pip would give it in Python's folder."""
    with zipfile.ZipFile(wheel) as zipped:
        for name in zipped.namelist():
            if name.endswith("/") or _LEFT_OUT.match(name):
                continue
            folder, _, rest = name.partition("/")
            scheme, _, inner = rest.partition("/")
            if not folder.endswith(".data"):
                yield f"{SITE}/{name}", zipped.read(name)
            elif scheme in ("purelib", "platlib", "data"):
                yield inner if scheme == "data" else f"{SITE}/{inner}", zipped.read(name)


def _allowed_versions(roots: list[Requirement], chosen: dict[str, Path], minor: int) -> dict[str, SpecifierSet]:
    """Return the allowed versions of each package that is needed, as far as the wheels downloaded so far show."""
    allowed: dict[str, SpecifierSet] = {}
    waiting, seen = list(roots), set(roots)
    while waiting:
        requirement = waiting.pop()
        name = canonicalize_name(requirement.name)
        allowed[name] = allowed.get(name, SpecifierSet()) & requirement.specifier
        if name in chosen:
            further = set(_for_windows(_requirements_of(chosen[name]), minor, requirement.extras)) - seen
            waiting += further
            seen |= further
    return allowed


def _for_windows(requirements: Iterable[Requirement], minor: int, extras: Collection[str]) -> list[Requirement]:
    """Return the requirements whose markers hold for Python 3.`minor` on 64-bit Windows, with these extras."""
    windows = {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "platform_python_implementation": "CPython",
        "implementation_name": "cpython",
        "python_version": f"3.{minor}",
        "python_full_version": f"3.{minor}.0",
    }
    return [
        requirement
        for requirement in requirements
        if not requirement.marker or any(requirement.marker.evaluate(windows | {"extra": e}) for e in ("", *extras))
    ]


def _requirements_of(wheel: Path) -> list[Requirement]:
    with zipfile.ZipFile(wheel) as zipped:
        name = next(name for name in zipped.namelist() if re.fullmatch(r"[^/]+\.dist-info/METADATA", name))
        return [Requirement(line) for line in email.message_from_bytes(zipped.read(name)).get_all("Requires-Dist", [])]


def _version(wheel: Path) -> Version:
    return parse_wheel_filename(wheel.name)[1]
