"""The Office and Microsoft Defender settings that keep Excel from running the add-in, read from the registry."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

NO_INSTALL_ADVICE = (
    "Or use the no-install edition, which needs no macro: cryosheet_no_install.xlsx, from "
    "cryosheet addin embed -o cryosheet_no_install.xlsx"
)


class OfficeSetting(NamedTuple):
    key: str
    name: str
    blocking_values: tuple[int, ...]
    effect: str


_OFFICE_SETTINGS = (
    OfficeSetting("Common", "VBAOff", (1,), "turns VBA off, and the add-in is written in VBA"),
    OfficeSetting(r"Excel\Security", "DisableAllAddins", (1,), "turns all add-ins off"),
    OfficeSetting(r"Excel\Security", "RequireAddinSig", (1,), "allows only signed add-ins, and this one is unsigned"),
    OfficeSetting(
        r"Excel\Security",
        "VBAWarnings",
        (3, 4),
        "turns unsigned macros off, so the add-in runs only if Excel still trusts its XLSTART folder",
    ),
    OfficeSetting(
        r"Excel\Security\Trusted Locations",
        "AllLocationsDisabled",
        (1,),
        "stops Excel from trusting XLSTART, the add-in's folder",
    ),
    OfficeSetting(
        r"Common\Security\Trusted Locations",
        "Allow User Locations",
        (0,),
        "lets Excel trust only the folders that a policy lists, which may leave out XLSTART, the add-in's folder",
    ),
)
_USER_SETTINGS = r"HKCU\Software\Microsoft\Office"
# The first of these that has a setting decides it.
_OFFICE_ROOTS = (
    r"HKCU\Software\Policies\Microsoft\Cloud\Office",
    r"HKLM\Software\Policies\Microsoft\Office",
    r"HKCU\Software\Policies\Microsoft\Office",
    _USER_SETTINGS,
    r"HKLM\Software\Microsoft\Office",
)
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_DEFENDER_BLOCKS = ("1", "6")  # block, and block with a warning; 2 only keeps a log
_INTUNE_KEY = r"HKLM\Software\Policies\Microsoft\Windows Defender\Policy Manager"
_RULES_KEY = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"


def blocking_policies(addin: Path) -> list[str]:
    """Return a description, with its remedy, of each setting that blocks the add-in or may do so."""
    version = _office_version()
    return [*_office_blocks(version), *_disabled_item(version, addin), *_defender_blocks()]


def _office_version() -> str:
    """Return the installed version, 16.0 since Excel 2016, so that settings left by a removed version do not count."""
    number = str(read_registry_key(r"HKCR\Excel.Application\CurVer").get("", "")).rpartition(".")[2]
    return f"{number if number.isdigit() else 16}.0"


def _office_blocks(version: str) -> Iterator[str]:
    for setting in _OFFICE_SETTINGS:
        for root in _OFFICE_ROOTS:
            key = rf"{root}\{version}\{setting.key}"
            value = read_registry_key(key).get(setting.name.lower())
            if value is None:
                continue
            if str(value) in map(str, setting.blocking_values):
                remedy = "Ask your administrator to allow the add-in."
                if root == _USER_SETTINGS:
                    remedy = "This is your own setting, under File > Options > Trust Center > Trust Center Settings."
                yield f"{setting.name}={value} {setting.effect}.\nIt is set in {key}.\n{remedy}"
            break


def _disabled_item(version: str, addin: Path) -> Iterator[str]:
    """Yield a message if Excel disabled the add-in after a crash, which it records in a binary value."""
    items = read_registry_key(rf"{_USER_SETTINGS}\{version}\Excel\Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and addin.name.lower().encode("utf-16-le") in item.lower() for item in items):
        yield f"Excel has disabled {addin.name}.\nEnable it under File > Options > Add-ins > Manage: Disabled Items."


def _defender_blocks() -> Iterator[str]:
    """Yield a message for each rule that blocks. Group policy overrides Intune, which overrides the local setting."""
    managed = str(read_registry_key(_INTUNE_KEY).get("asrrules", ""))
    sources = (
        read_registry_key(rf"HKLM\Software\{_RULES_KEY}"),
        {rule: state for rule, _, state in (entry.partition("=") for entry in managed.lower().split("|"))},
        read_registry_key(rf"HKLM\Software\Policies\{_RULES_KEY}"),
    )
    states = {rule.strip("{} "): str(state).strip() for source in sources for rule, state in source.items()}
    for rule, title in _DEFENDER_RULES.items():
        if states.get(rule) in _DEFENDER_BLOCKS:
            yield (
                f'Microsoft Defender\'s rule "{title}" ({rule}) keeps Excel from starting Python, unless it has an '
                "exclusion for Cryosheet.\nAsk your administrator for that exclusion."
            )


def read_registry_key(key: str) -> dict[str, Any]:
    """Return the values of a key such as "HKCU\\Software", by lower-case name. A missing key has no values."""
    if sys.platform != "win32":
        return {}
    import winreg

    hives = {"HKCU": winreg.HKEY_CURRENT_USER, "HKLM": winreg.HKEY_LOCAL_MACHINE, "HKCR": winreg.HKEY_CLASSES_ROOT}
    hive, _, path = key.partition("\\")
    try:
        with winreg.OpenKey(hives[hive], path, access=winreg.KEY_READ | winreg.KEY_WOW64_64KEY) as opened:
            values = [winreg.EnumValue(opened, index) for index in range(winreg.QueryInfoKey(opened)[1])]
    except OSError:
        return {}
    return {name.lower(): value for name, value, _ in values}
