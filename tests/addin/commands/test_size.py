"""`cryosheet size`, and the example that is like what it writes."""

import json

import pytest

import cryosheet
from cryosheet.design import parse_design, solve
from cryosheet_workbooks.designs import load_design
from tests.support import example, run_command

NITROGEN = ("size", "--fluid", "LN2", "--volume", "500 L", "--max-loss")


@pytest.mark.parametrize("name", ["dewar.toml", "dewar.xlsx"])
def test_the_file_is_an_ordinary_design_with_the_figures_that_were_printed(tmp_path, name):
    status, printed, _ = run_command(*NITROGEN, "5 L/day", "--acceleration", "3 g", "--json", "-o", tmp_path / name)
    sized, solution = json.loads(printed), solve(load_design(tmp_path / name))
    assert status == 0 and {verdict.verdict for verdict in solution.verdicts} == {"pass"}
    assert solution["liquid.boiloff_percent_per_day"] == pytest.approx(sized["loss_percent_per_day"])
    assert [finding.as_json()["rule"] for finding in solution.findings] == [f["rule"] for f in sized["findings"]]
    assert solution["hangers.load_N"] == pytest.approx((sized["vessel_mass_kg"] + 403) * 3 * 9.80665 / 4, rel=1e-3)
    assert 1e-6 < sized["relief_area_m2"] < 1e-4

    before = (tmp_path / name).read_bytes()
    status, _, said = run_command(*NITROGEN, "1", "-o", tmp_path / name)
    assert status == 2 and "never overwritten" in said and (tmp_path / name).read_bytes() == before


def test_the_text_and_the_cell_agree_and_each_says_once_what_it_is():
    status, printed, _ = run_command(*NITROGEN, "1 %/day")
    table = cryosheet.design_size("LN2", "500 L", "1 %/day")
    full = next(row[1] for row in table if row[0] == "Full mass")
    assert status == 0 and f"{full:.0f} kg" in printed
    assert printed.count("first sizing") == str(table).count("first sizing") == 1


def test_where_nothing_passes_it_exits_with_1_and_writes_nothing(tmp_path):
    status, printed, _ = run_command(*NITROGEN, "0.01 %/day", "--json", "-o", tmp_path / "dewar.toml")
    assert status == 1 and json.loads(printed)["least_loss_percent_per_day"] > 0.01 and not list(tmp_path.iterdir())


def test_the_nitrogen_dewar_example_passes_with_at_most_two_findings():
    solution = solve(parse_design(example("nitrogen_dewar")))
    assert {verdict.verdict for verdict in solution.verdicts} == {"pass"} and len(solution.findings) <= 2
