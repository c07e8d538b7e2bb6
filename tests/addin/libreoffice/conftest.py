import json
import shutil
from pathlib import Path

import openpyxl
import pytest

from cryosheet_addin.libreoffice import install, office
from tests.support import soffice


class Calc:
    """A headless LibreOffice with a scratch profile, into which the product has installed itself."""

    def __init__(self, folder):
        self.folder, self.profile = folder, folder / "Zoë's profile"
        install.install(self.profile)
        shutil.copy(Path(__file__).with_name("macros_for_tests.py"), self.profile / "user" / "Scripts" / "python")

    def run(self, macro, *arguments):
        job = self.folder / "job.json"
        job.write_text(json.dumps([macro, arguments], default=str))
        url = "vnd.sun.star.script:macros_for_tests.py$main?language=Python&location=user"
        environment = office.desktop_environment() | {"CRYOSHEET_TEST_JOB": str(job)}
        office.run_headless(self.profile, url, environment=environment)
        outcome = json.loads(job.read_text())
        assert "result" in outcome, outcome
        return outcome["result"]

    def recalculated(self, *paths):
        """The files after Calc has opened them as they are, calculated every cell, and saved them as .xlsx."""
        saved = [self.folder / f"saved {path.stem}.xlsx" for path in paths]
        self.run("recalculate", list(zip(paths, saved, strict=True)))
        return saved

    def values(self, book):
        book.save(self.folder / "trial.xlsx")
        return openpyxl.load_workbook(*self.recalculated(self.folder / "trial.xlsx"), data_only=True).active


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    soffice()
    return Calc(tmp_path_factory.mktemp("calc"))
