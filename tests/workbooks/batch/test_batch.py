"""Batches: their results, their tables as people save them, and their recovery."""

import contextlib
import csv
import json
import math
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import time
import warnings
import zipfile
from types import SimpleNamespace

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cryosheet import InputError
from cryosheet.design import Design, solve
from cryosheet_workbooks import shipped
from cryosheet_workbooks.batch import journal
from cryosheet_workbooks.batch.cases import folder_cases, table_cases
from cryosheet_workbooks.batch.running import SUMMARIES, running_batch
from cryosheet_workbooks.batch.solving import BatchOptions, solve_batch
from cryosheet_workbooks.designs import load_design
from tests.support import run_command, validation_errors

SPHERE = shipped.EXAMPLES / "nitrogen_sphere.toml"
CLEAN = "case,powder.k [mW/mK],room.temperature [°C]\nthin,0.5,26.85\nwärmer,,40.5\n"
QUICK = BatchOptions(summary_only=True)


def powder_heat(k, t_hot):
    return 4 * math.pi * 1.2 * 1.6 / 0.4 * k * (t_hot - 77.355)


def powder_heats(path):
    batch = table_cases(SPHERE, path)
    return {case.name: solve(batch.base.design(case)).budget.paths["powder"]["heat_W"] for case in batch}


EXPECTED = pytest.approx({"thin": powder_heat(0.0005, 300), "wärmer": powder_heat(0.00095, 313.65)})


def run_batch(cases, folder, options, jobs=None, resume=False):
    """Run a batch, and return its rows as a list. Each note becomes a warning."""
    with running_batch(cases, folder, options._replace(jobs=jobs, resume=resume), warnings.warn) as finished:
        return SimpleNamespace(rows=list(finished), tally=finished.tally, resumed=finished.resumed)


def run(folder, text, options=QUICK, **settings):
    (folder / "cases.csv").write_text(text, encoding="utf-8")
    return run_batch(table_cases(SPHERE, folder / "cases.csv"), folder / "out", options, **{"jobs": 1} | settings)


def summary(folder):
    with (folder / "summary.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def numbered(count):
    return "case,legs.count\n" + "".join(f"c{n},{n}\n" for n in range(1, count + 1))


def test_a_workbook_a_case_and_a_summary_with_a_chart_and_links(tmp_path):
    cases = table_cases(SPHERE, shipped.EXAMPLES / "nitrogen_sphere_cases.csv")
    assert not run_batch(cases, tmp_path, BatchOptions(), jobs=2).tally.failed
    rows = summary(tmp_path)
    assert list(rows[0])[:2] == ["case", "status"]
    assert float(rows[1]["nitrogen.boiloff_L_per_day"]) == pytest.approx(8.646, rel=1e-3)
    assert float(rows[0]["nitrogen.net_heat_W"]) - 16.067 == pytest.approx(powder_heat(0.02505, 300), rel=1e-4)
    book = openpyxl.load_workbook(tmp_path / "summary.xlsx")
    links = [cell.hyperlink.target for row in book["Cases"].iter_rows() for cell in row if cell.hyperlink]
    assert links == [row["workbook"] for row in rows] and all((tmp_path / link).exists() for link in links)
    assert len(book["Comparison"]._charts) == 1
    assert validation_errors(tmp_path / "summary.xlsx") == []


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.replace("\n", "\r\n").encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(
            text.encode()
            for text in (
                "case;powder.k [mW/mK];room.temperature [°C]\nthin;0,5;26,85\nwärmer;;40,500\n",
                'case,powder.k [mW/mK],room.temperature [°C]\nthin,"0,5","26,85"\nwärmer,,"40,5"\n',
                CLEAN.replace(",", "\t"),
                CLEAN.replace("]\n", "],Remarks\n").replace("85\n", "85,as built\n"),
                "sep=|\n" + CLEAN.replace(",", "|"),
                "Study of v1.2, by Zoë,,\n,,\n" + CLEAN.replace("\n", ",\n,,\n\n"),
                " CASE , Powder.K (mW/(m·K)) , ROOM.Temperature [degC] \n thin , 0.5 , 26.85 \nwärmer, ,40.5",
                "room.temperature,powder.k,Case\n300,0.5 mW/mK,thin\n40.5 C,,wärmer\n",
            )
        ),
    ],
)
def test_text_tables_as_people_save_them(tmp_path, data):
    (tmp_path / "cases.csv").write_bytes(data)
    assert powder_heats(tmp_path / "cases.csv") == EXPECTED


def test_a_workbook_of_cases_with_a_title_and_numbers_as_text(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Notes"
    sheet = book.create_sheet("Runs")
    for row in (
        ["Trade study"],
        [],
        CLEAN.split("\n")[0].split(","),
        ["thin", " 0.5", 26.85],
        [],
        ["wärmer", None, "40,5"],
    ):
        sheet.append([None, *row])
    book.save(tmp_path / "cases.xlsx")
    assert powder_heats(tmp_path / "cases.xlsx") == EXPECTED


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("case,powdr.k,legs.colour\na,1,1", "(?s)column 2: .*Did you mean powder.*column 3: .*is not a field"),
        ("case,powder.k [kg]\na,1", "wrong kind of unit"),
        ("case,powder.k,Powder.K\na,1,2", "has a column already"),
        ("case,powder.k\n", "no cases"),
        ("1,2\n3,4", "no row of headings"),
        ('case,powder.k\n"a,1\nb,2\nc,3', "quotation mark"),
        (numbered(100_001), "over the limit of 100,000 cases"),
    ],
    ids=range(7),
)
def test_a_table_that_cannot_be_used_says_why(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        run(tmp_path, text)
    assert not (tmp_path / "out").exists()


def test_a_bad_case_is_listed_with_its_reason_and_stops_no_other(tmp_path):
    run(tmp_path, 'case,powder.outer_radius\nsmall,1\ngood,2\nsplit,1,5\ndoubtful,"1,500"\nwords,much\n')
    rows = summary(tmp_path / "out")
    assert [row["status"] for row in rows] == ["error", "ok", "error", "error", "error"]
    for row, words in zip(rows, ["must be greater", "", "no heading over it", "ambiguous", "much"], strict=True):
        assert words in row["reason"] and bool(row["nitrogen.net_heat_W"]) == (not words)
    assert sorted(path.name for path in (tmp_path / "out").glob("[!.]*")) == ["summary.csv", "summary.xlsx"]


def test_case_names_stay_text_and_inside_the_folder(tmp_path):
    names = ["=1+1", "../up", "/abs", "..\\win", "summary", "CON", "Same", "same", "same_2", "@x", "é" * 300]
    run(tmp_path, "case,legs.count\n" + "".join(f"{name},{n}\n" for n, name in enumerate(names, 1)), BatchOptions())
    rows = summary(tmp_path / "out")
    assert [row["case"] for row in rows] == [f"'{name}" if name[0] in "=@" else name for name in names]
    assert len({row["workbook"].casefold() for row in rows} - {"", "summary.xlsx", "con.xlsx"}) == len(names)
    assert len(list((tmp_path / "out").glob("*.xlsx"))) == len(list(tmp_path.rglob("*.xlsx"))) == len(names) + 1
    book = openpyxl.load_workbook(tmp_path / "out" / "summary.xlsx")
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert book["Cases"]["A2"].value == "=1+1"


def test_a_folder_of_designs_without_lock_files_and_never_written_into(tmp_path, reports):
    shutil.copy(SPHERE, tmp_path / "a.toml")
    shutil.copy(reports["storage_dewar"], tmp_path / "a.xlsx")
    for name in ("~$a.xlsx", "notes.txt", "broken.toml"):
        (tmp_path / name).write_text("?")
    rows = run_batch(folder_cases(tmp_path), tmp_path / "out", QUICK).rows
    assert [(row.case, row.status) for row in rows] == [("a", "ok"), ("a", "ok"), ("broken", "error")]
    with pytest.raises(InputError, match="never overwritten"):
        run_batch(folder_cases(tmp_path), tmp_path, BatchOptions())


def test_a_table_named_like_the_summary_is_not_overwritten(tmp_path):
    (tmp_path / "summary.csv").write_text(numbered(1))
    with pytest.raises(InputError, match="never overwritten"):
        run_batch(table_cases(SPHERE, tmp_path / "summary.csv"), tmp_path, QUICK)


def test_resuming_redoes_what_changed_or_was_lost(tmp_path):
    run(tmp_path, numbered(4), BatchOptions())
    (tmp_path / "out" / "c1.xlsx").unlink()
    (tmp_path / "out" / "c2.xlsx").write_bytes(b"torn")
    with pytest.warns(match=r"c2 \(kept 1\).xlsx"):
        assert run(tmp_path, numbered(4).replace("c3,3", "c3,4"), BatchOptions(), resume=True).resumed == 1
    assert [path.read_bytes() for path in tmp_path.glob("out/*kept*")] == [b"torn"]
    rows = summary(tmp_path / "out")
    assert rows[2]["nitrogen.net_heat_W"] == rows[3]["nitrogen.net_heat_W"]
    assert all(zipfile.is_zipfile(tmp_path / "out" / row["workbook"]) for row in rows)


@pytest.mark.parametrize("resume", [[], ["--resume"]])
def test_edited_outputs_are_kept_and_untouched_ones_replaced(tmp_path, resume):
    run(tmp_path, numbered(2), BatchOptions())
    out = (tmp_path / "out").rename(tmp_path / "moved")
    (tmp_path / "cases.csv").write_text(numbered(2).replace("c2,2", "c2,3"))
    command = ("batch", SPHERE, tmp_path / "cases.csv", "-o", out, "-j", 1, *resume)
    assert run_command(*command)[2] == "" and not list(out.glob("*kept*"))
    edited = {name: (out / name).read_bytes() + b"mine" for name in ("c1.xlsx", "summary.csv", "summary.xlsx")}
    for name, data in edited.items():
        (out / name).write_bytes(data)
    said = run_command(*command)[2]
    assert {path.name.replace(" (kept 1)", ""): path.read_bytes() for path in out.glob("*kept*")} == edited
    assert all(str(path) in said for path in out.glob("*kept*"))


def test_a_second_batch_into_one_folder_is_refused(tmp_path):
    (tmp_path / "cases.csv").write_text(numbered(1))
    with running_batch(table_cases(SPHERE, tmp_path / "cases.csv"), tmp_path / "out", QUICK, print):
        with pytest.raises(InputError, match="another batch is writing"):
            run(tmp_path, numbered(2))
        assert len(summary(tmp_path / "out")) == 1
    assert run(tmp_path, numbered(1), resume=True).resumed == 1


@pytest.mark.parametrize("options", [["--summary-only"], []])
def test_a_bug_in_a_case_is_printed_and_recorded(tmp_path, monkeypatch, options):
    monkeypatch.setattr(Design, "replace", lambda *_: 1 / 0)
    (tmp_path / "cases.csv").write_text(numbered(2))
    status, _, said = run_command("batch", SPHERE, tmp_path / "cases.csv", "-o", tmp_path / "out", "-j", 1, *options)
    assert status == 1 and "failed: c1, c2: internal error, please report it: ZeroDivisionError" in said
    assert all("ZeroDivisionError" in row["reason"] for row in summary(tmp_path / "out"))


@pytest.mark.skipif(os.name == "nt", reason="Windows has no limit on a file's size")
@pytest.mark.parametrize("command", [["report", SPHERE], ["batch", SPHERE, "cases.csv", "-o", "out", "-j", "1"]])
def test_a_limit_on_file_size_gives_one_line_and_leaves_nothing(tmp_path, command):
    (tmp_path / "cases.csv").write_text(numbered(3))
    limited = ["sh", "-c", 'ulimit -f 10; exec "$@"', "sh", sys.executable, "-m", "cryosheet_addin", *command]
    done = subprocess.run(limited, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode in (1, 2) and "File too large" in done.stderr and len(done.stderr.splitlines()) == 1
    assert not list(tmp_path.rglob("*partial"))


def test_a_killed_worker_loses_no_case(tmp_path):
    (tmp_path / "cases.csv").write_text(numbered(8))
    batch = table_cases(SPHERE, tmp_path / "cases.csv")
    results = solve_batch(batch.base, enumerate(batch), BatchOptions(jobs=2))
    first = next(results)
    multiprocessing.active_children()[0].kill()
    assert sorted((number, outcome.reason) for number, outcome, _ in (first, *results)) == [(n, "") for n in range(8)]


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal to a process group")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_an_interrupted_batch_leaves_whole_files_and_resumes(tmp_path, name):
    (tmp_path / "cases.csv").write_text(numbered(14))
    command = [sys.executable, "-m", "cryosheet_addin", "batch", SPHERE, "cases.csv", "-o", "out", "--jobs", "2"]
    # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True)
    signal.signal(signal.SIGINT, before)
    while len(list(tmp_path.glob("out/*.xlsx"))) < 3 and process.poll() is None:
        time.sleep(0.01)
    os.killpg(process.pid, getattr(signal, name))
    said = process.communicate(timeout=120)[1]
    assert "Traceback" not in said and (name == "SIGKILL" or (process.returncode == 130 and "--resume" in said))
    written = list(tmp_path.glob("out/*.xlsx"))
    assert len(written) < 14 and all(zipfile.ZipFile(path).testzip() is None for path in written)
    finished = run(tmp_path, numbered(14), BatchOptions(), resume=True)
    assert finished.resumed >= 2 and not finished.tally.failed
    assert len(list(tmp_path.glob("out/*.xlsx"))) == 15


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_is_shown_on_a_terminal_only(tmp_path, capsys, monkeypatch, is_terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    run(tmp_path, numbered(3))
    assert ("3/3" in capsys.readouterr().err) is is_terminal


PIECES = [*',;\t\n\r"\0 .[]', "case", "powder.k", "legs.count", "name", "[mW/mK]", "1", "0,5", "sep=", "=", "± 5%", "é"]


@settings(max_examples=500)
@given(st.booleans(), st.lists(st.sampled_from(PIECES), max_size=25).map("".join), st.binary(max_size=3))
def test_any_table_gives_designs_or_an_input_error(tmp_path_factory, has_heading, text, junk):
    path = tmp_path_factory.getbasetemp() / "fuzzed.csv"
    path.write_bytes((CLEAN * has_heading + text).encode() + junk)
    with contextlib.suppress(InputError):
        assert all(heat > 0 for heat in powder_heats(path).values())


@pytest.mark.parametrize("options", [["--summary-only"], []])
def test_verdicts_broken_requirements_and_findings_reach_every_summary(tmp_path, options):
    heat = solve(load_design(SPHERE)).budget.stages["nitrogen"]["net_heat_W"]
    (tmp_path / "cases.csv").write_text(
        "case,nitrogen.max_heat,powder.k,room.temperature\n"
        f"easy,{2 * heat}\ntight,{1.01 * heat},0.95 mW/mK ± 30%\nhot,{heat},,320\n",
        encoding="utf-8",
    )
    command = ("batch", SPHERE, tmp_path / "cases.csv", "-o", tmp_path / "out", "-j", 1, *options)
    status, printed, _ = run_command(*command)
    rows = summary(tmp_path / "out")
    assert status == 0 and [(row["requirements"], row["verdict"]) for row in rows] == [
        ("pass", "pass"),
        ("pass", "at risk"),
        ("fail", "fail"),
    ]
    assert "powder.k" in rows[1]["broken_requirements"] and "g10_warp" in rows[2]["warnings"]
    assert f"fail: hot: {rows[2]['broken_requirements']}" in printed and rows[2]["warnings"] in printed
    assert f"at risk: tight: {rows[1]['broken_requirements']}" in printed
    sheet = list(openpyxl.load_workbook(tmp_path / "out" / "summary.xlsx")["Cases"].values)
    assert sheet[3][-3:] == ("fail", rows[2]["broken_requirements"], rows[2]["warnings"])
    cases = json.loads(run_command(*command, "--json")[1])["cases"]
    assert [case["verdict"] for case in cases] == ["pass", "at risk", "fail"]
    assert 0.4 < cases[1]["requirements"][0]["chance_met"] < 0.7 and "g10_warp" in cases[2]["findings"][0]["reason"]


def test_the_summary_has_sealed_times_and_no_noise(tmp_path):
    design = (shipped.EXAMPLES / "storage_dewar.toml").read_text(encoding="utf-8").replace("cooled_by =", "#")
    (tmp_path / "floating.toml").write_text(design, encoding="utf-8")
    rows = "".join(f"c{n},0.8,{1 + n} barg\n" for n in range(10)).replace(" barg", "00 mbarg")
    (tmp_path / "cases.csv").write_text(f"case,helium.fill,helium.relief_pressure\n{rows}")
    run_batch(table_cases(tmp_path / "floating.toml", tmp_path / "cases.csv"), tmp_path / "out", QUICK, 1)
    rows = summary(tmp_path / "out")
    days = [float(row["helium.sealed_days_to_vent"]) for row in rows]
    assert days == sorted(set(days)) and {float(row["shield.net_heat_W"]) for row in rows} == {0}


def test_a_summary_needs_no_heavy_library(tmp_path):
    (tmp_path / "cases.csv").write_text(CLEAN, encoding="utf-8")
    command = ["-X", "importtime", "-m", "cryosheet_addin", "batch", SPHERE, "cases.csv", "-o", "out", "--summary-only"]
    done = subprocess.run([sys.executable, *command], cwd=tmp_path, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in imported and not imported & {"openpyxl", "pint", "scipy", "tqdm", "multiprocessing"}


def test_outcomes_that_are_not_held_in_memory_give_the_same_files(tmp_path, monkeypatch):
    table = "case,room.temperature,nitrogen.max_heat\nhot,320,1\nbad,-1\nplain\n"
    run(tmp_path, table)
    held = [(tmp_path / "out" / name).read_bytes() for name in SUMMARIES]
    monkeypatch.setattr(journal, "_MOST_CACHED_BYTES", 0)
    run(tmp_path, table)
    assert [(tmp_path / "out" / name).read_bytes() for name in SUMMARIES] == held
