"""A failure leaves an existing file whole, and input is never overwritten."""

import errno
import os
import shutil
from pathlib import Path

import pytest

from cryosheet import InputError
from cryosheet_workbooks import jobs, shipped
from cryosheet_workbooks.files import write_atomically


@pytest.mark.parametrize(
    ("owner", "step", "error", "words"),
    [
        (os, "fsync", OSError(errno.ENOSPC, "No space left on device"), "No space left"),
        (Path, "replace", PermissionError(errno.EACCES, "Access is denied"), "locked, most likely open in Excel"),
    ],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, owner, step, error, words):
    def fail(*_):
        raise error

    (tmp_path / "a.xlsx").write_bytes(b"old")
    monkeypatch.setattr(owner, step, fail)
    with pytest.raises(InputError, match=words):
        write_atomically(tmp_path / "a.xlsx", b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a.xlsx": b"old"}


@pytest.mark.skipif(os.name == "nt", reason="Windows refuses the rename itself")
def test_excels_owner_file_counts_as_a_lock(tmp_path):
    for name in ("a.xlsx", "~$a.xlsx"):
        (tmp_path / name).write_bytes(b"old")
    with pytest.raises(InputError, match="is open in Excel"):
        write_atomically(tmp_path / "a.xlsx", b"new")


def test_input_and_a_users_work_are_never_overwritten(reports, tmp_path):
    mine = Path(shutil.copy(reports["helium_vessel"], tmp_path / shipped.NO_INSTALL))
    for job in (
        lambda: jobs.report(mine, tmp_path / ".." / tmp_path.name / mine.name),
        lambda: jobs.new_design("helium_vessel", mine),
        lambda: jobs.embed(None, mine),
        lambda: jobs.embed(mine, mine),
        lambda: jobs.demo(tmp_path),
    ):
        with pytest.raises(InputError, match="Choose another"):
            job()
    assert list(tmp_path.iterdir()) == [mine]
    assert mine.read_bytes() == reports["helium_vessel"].read_bytes()
