"""The settings that block the add-in, on a made-up registry. tests/windows reads a real one."""

from pathlib import Path
from unittest import mock

import pytest

from cryosheet_addin.excel import doctor, policies
from cryosheet_addin.excel.install import Computer
from cryosheet_addin.excel.interpreter import Interpreter

POLICY, OWN = (rf"HKCU\Software{part}\Microsoft\Office\16.0" for part in ("\\Policies", ""))
DEFENDER = r"HKLM\Software\Policies\Microsoft\Windows Defender"
RULES = rf"{DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
CHILDREN, WIN32 = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A", "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B"

BLOCKING = [  # key, name, value, and the words that name it
    (rf"{POLICY}\Excel\Security", "RequireAddinSig", 1, "RequireAddinSig=1"),
    (rf"{POLICY}\excel\security", "vbawarnings", 4, "VBAWarnings=4"),
    (rf"{POLICY}\Excel\Security\Trusted Locations", "AllLocationsDisabled", 1, "AllLocationsDisabled=1"),
    (rf"{POLICY}\Common\Security\Trusted Locations", "Allow User Locations", 0, "Allow User Locations=0"),
    (rf"{OWN}\Excel\Security", "DisableAllAddins", 1, "your own setting"),
    (r"HKLM\Software\Policies\Microsoft\Office\16.0\Common", "VBAOff", 1, "VBAOff=1"),
    (rf"{OWN}\Excel\Resiliency\DisabledItems", "1A", "c:\\x\\cryosheet.xlam".encode("utf-16-le"), "Disabled Items"),
    (RULES, CHILDREN, "1", "creating child processes"),
    (rf"{DEFENDER}\Policy Manager", "ASRRules", f"{CHILDREN}=2|{WIN32}=6", "Win32 API calls"),
]


def failures(*values):
    def read_key(wanted):
        return {name.lower(): value for key, name, value in values if key.lower() == wanted.lower()}

    computer = Computer(True, Path("Roaming"), Interpreter())
    with mock.patch.object(policies, "read_registry_key", read_key):
        return [words for passed, words in doctor.check_policies(computer) if not passed]


@pytest.mark.parametrize(("key", "name", "value", "words"), BLOCKING)
def test_a_blocking_setting_is_named_with_the_no_install_edition(key, name, value, words):
    (said,) = failures((key, name, value))
    assert words in said and "no-install edition" in said


@pytest.mark.parametrize(
    "values",
    [
        [(rf"{OWN}\Excel\Security", "VBAWarnings", 2), (RULES, CHILDREN, "2"), (RULES, WIN32, "0")],
        [(rf"{OWN}\Excel\Security", "RequireAddinSig", 1), (rf"{POLICY}\Excel\Security", "RequireAddinSig", 0)],
        [(rf"{POLICY}\Word\Security", "VBAWarnings", 4)],
        [(rf"{POLICY}\Excel\Security".replace("16.0", "15.0"), "RequireAddinSig", 1)],
    ],
    ids=["the default, audit and off", "overruled by a policy", "for Word", "for an Excel that is gone"],
)
def test_a_setting_that_does_not_block_is_not_reported(values):
    assert failures(*values) == []


def test_a_library_that_smart_app_control_blocks_is_not_blamed_on_pip(monkeypatch):
    blocked = "ImportError: DLL load failed while importing _core: An Application Control policy has blocked this file."
    monkeypatch.setattr(doctor, "_run_trial", lambda *_: {"failure": blocked})
    passed, words = next(doctor.check_python(Computer(True, Path("Roaming"), Interpreter("pythonw.exe"))))
    assert not passed and "Smart App Control" in words and "no-install" in words and "pip" not in words
