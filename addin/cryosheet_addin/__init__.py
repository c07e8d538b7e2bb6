"""Cryosheet's user interfaces: the add-ins for Excel and LibreOffice Calc, and the command line."""

from typing import NamedTuple


class DoctorCheck(NamedTuple):
    """The result of one check by `cryosheet addin doctor`, for Excel or for Calc."""

    passed: bool
    text: str

    def __str__(self) -> str:
        return f"{'ok' if self.passed else 'FAILED':8}" + self.text.replace("\n", "\n" + " " * 8)
