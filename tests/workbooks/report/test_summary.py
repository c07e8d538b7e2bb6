"""The Summary's budget matrix, sealed times and findings, and the captions that say what a figure stands on."""

import copy
import io
import re

import openpyxl
import pytest

from cryosheet.design import parse_design, solve
from cryosheet.design.report_studies import run_studies
from cryosheet.design.review.matrix import budget_matrix
from cryosheet_workbooks.display import Display
from cryosheet_workbooks.report import build_report, ranking
from cryosheet_workbooks.report.text import budget_text
from tests.support import example
from tests.workbooks.report.crowds import plates
from tests.workbooks.tank import TANK

WATTS, USED = {"kW": 1e3, "W": 1, "mW": 1e-3, "µW": 1e-6}, "Share of capacity used"


def surveyed(document):
    return run_studies(solve(parse_design(document)), samples=16)


def written(document):
    return io.BytesIO(build_report(surveyed(document)))


def rows_of(file, sheet="Summary", data_only=True):
    return list(openpyxl.load_workbook(file, data_only=data_only, read_only=True)[sheet].values)


def words(file, sheet):
    return " ".join(value for row in rows_of(file, sheet) for value in row if isinstance(value, str))


def matrix(file, data_only=True):
    """By stage, then by the row's label. Heats are in watts, whatever prefix their column has."""
    found, stages = {}, {}
    for label, *cells in (row or [None] for row in rows_of(file, data_only=data_only)):
        if label == "Path" and str(cells[0]).endswith("W)"):
            titles = {
                column: title[:-1].rpartition(" (") for column, title in enumerate(cells) if title not in (None, "From")
            }
            stages = {column: (name, WATTS[unit]) for column, (name, _, unit) in titles.items()}
        elif label is None or "on the way" in label:
            stages = {}
        for column, (stage, watts) in stages.items() if label != "Path" else ():
            if (cell := cells[column]) is not None:
                found.setdefault(stage, {})[label] = cell * watts if data_only and label != USED else cell
    return found


def test_the_matrix_has_parts_down_and_stages_across_with_its_capacity():
    document = plates(3, 3)
    document["stage"][1]["max_heat"] = "40 mW"
    file = written(document)
    first = {
        "link 2": 0.015,
        "link 0": 0.005,
        "Passed on to colder stages": -0.01,
        "Total: net heat": 0.01,
        "Capacity": 0.04,
        USED: 0.25,
    }
    assert matrix(file) == {
        "plate 1": pytest.approx(first),
        "plate 2": pytest.approx({"link 1": 0.01, "Total: net heat": 0.01}),
    }
    assert all(cell.startswith("=") for column in matrix(file, data_only=False).values() for cell in column.values())
    assert "link 2" in words(file, "Diagram")  # with no walls, the stack of stages


def test_each_column_adds_up_to_its_total_in_every_example(reports):
    for name, path in reports.items():
        for stage, column in matrix(path).items():
            total, terms = (
                column.pop("Total: net heat"),
                [
                    v
                    for k, v in column.items()
                    if k not in ("Capacity", USED) and not k.startswith(("Of which", "Taken by the stream"))
                ],
            )
            assert sum(terms) == pytest.approx(total, abs=1e-6 * max(map(abs, terms))), (name, stage)


def test_a_crowd_is_bounded_and_still_adds_up():
    document = plates(17, 128)
    document["stage"][1]["max_heat"] = 1
    file = written(document)
    found = matrix(file)
    assert list(found) == [f"plate {n}" for n in (1, *range(4, 17))]
    assert len({label for column in found.values() for label in column}) <= 2 * 32 + 4
    for stage, column in found.items():
        terms = [
            value for label, value in column.items() if label.startswith(("link", "Passed")) or "other paths" in label
        ]
        # Eight links come in, and eight that are each 1 mW/K better go out.
        expected = 5e-3 * sum(range(16, 129, 16)) if stage == "plate 16" else -8 * 5e-3
        assert sum(terms) == pytest.approx(expected) and column["Total: net heat"] == pytest.approx(expected)


def test_each_heat_has_one_figure_and_the_vapour_a_row(reports):
    budget, solved = matrix(reports["lab_helium_dewar"]), surveyed(example("lab_helium_dewar"))
    terminal, shield = budget_text(solved, Display(False)), budget["outer shield"]
    for leg in solved.solution.budget.legs["neck"]:
        assert budget[leg.path.cold]["neck"] == pytest.approx(leg.flow.heat)
        assert re.search(rf"neck .* {leg.path.cold} +{Display(False).heat(leg.flow.heat)}", terminal)
    # The shield floats, so the vapour takes all that it does not pass on to the inner shield.
    passed_on = budget["inner shield"]["neck"] + budget["inner shield"]["inner blanket"]
    taken = shield["neck"] + shield["outer blanket"] - passed_on
    assert [shield["Passed on to colder stages"], shield["Taken by the vapour"]] == pytest.approx([-passed_on, -taken])
    assert re.search(rf"taken by the vapour +outer shield +{taken:.3f} W", terminal)


def test_a_limit_by_mass_sets_the_capacity():
    bath = {"name": "bath", "fluid": "LN2", "latent_heat": "200 kJ/kg", "max_boiloff_mass": "4.32 kg/day"}
    file = written({"stage": [bath], "path": [{"name": "heater", "kind": "fixed", "cold": "bath", "heat": 4}]})
    assert matrix(file)["bath"] == pytest.approx({"heater": 4, "Total: net heat": 4, "Capacity": 10, USED: 0.4})


def test_small_figures_take_a_prefix(reports):
    sheet = openpyxl.load_workbook(reports["dilution_refrigerator"], data_only=True)["Summary"]
    numbers = [cell for row in sheet.iter_rows() for cell in row if isinstance(cell.value, float)]
    assert not [cell.coordinate for cell in numbers if "E+" in cell.number_format]
    plate = [cell for cell in numbers if sheet.cell(cell.row, 1).value == "cold plate"]
    assert plate[0].value == pytest.approx(100) and [cell.number_format[-4:] for cell in plate] == [' mK"', ' µW"']


def test_the_summary_has_the_three_sealed_times(reports):
    mixed, best, safe = (row[1] for row in rows_of(reports["hydrogen_tank"]) if row and "Sealed time" in str(row[0]))
    assert mixed > best > safe > 0


def test_power_is_shown_only_where_there_is_a_refrigerator(reports):
    assert ("Wall-plug power (kW)", pytest.approx(10.7)) in [row[:2] for row in rows_of(reports["pulse_tube_cryostat"])]
    for sheet in ("Summary", "Notes"):
        assert not re.search("Carnot|all-plug", words(reports["storage_dewar"], sheet))
    document = example("storage_dewar")
    assert "power" not in budget_text(surveyed(document), Display(False))
    document["stage"][2]["efficiency"] = 0.1
    assert "Wall-plug power" in budget_text(surveyed(document), Display(False))


def test_a_hazard_comes_before_a_doubt_and_a_large_load_before_a_small_one():
    document = example("storage_dewar")
    document["path"][0]["degradation"] = 1
    document["stage"][1] = {"name": "shield", "temperature": 80}
    patch = {
        "name": "patch",
        "kind": "mli",
        "hot": "room",
        "cold": "shield",
        "area": 0.01,
        "blanket": "lhc",
        "layers": 30,
    }
    foam = {"name": "plug", "kind": "bulk", "hot": "room", "cold": "shield", "area": 1e-4, "thickness": 0.2}
    document["path"] = [patch, *document["path"], foam | {"material": "pu_foam_32_freon"}]
    found = [(finding.rule, finding.place) for finding in ranking.sorted_findings(surveyed(document))[0]]
    assert found[0] == ("no-vapour-barrier", 'path "plug"')
    assert [place for rule, place in found if rule == "no-seam-allowance"] == ['path "outer blanket", path "patch"']


def test_the_pressure_chart_says_where_helium_stands_in(reports):
    assert "taken as helium in inner gap, where" in words(reports["storage_dewar"], "Charts")
    assert "taken as helium" not in words(reports["transfer_line"], "Charts")


def test_a_failure_opens_with_what_would_pass_and_no_chance_is_certain():
    document = copy.deepcopy(TANK)
    document["stage"][1]["max_heat"] = "17.5 W"
    file = written(document)
    _, _, status, answer, *_ = (row[0] for row in rows_of(file) if row)
    assert status == "Up to date." and answer.startswith("FAIL: ") and "It would pass with" in answer
    assert " ".join(budget_text(surveyed(document), Display(False)).split()).startswith(answer)
    assert "100%" not in words(file, "Summary") and "(solved)" not in words(file, "Calculation")
    assert "Btu/hr" in budget_text(surveyed(document), Display(True)).splitlines()[0]


def test_a_supply_at_its_capacity_just_lasts_its_hold_time():
    main = {"name": "main", "fluid": "LHe", "volume": "100 L", "min_hold_time": "20 days"}
    pot = {"name": "pot", "fluid": "LHe", "temperature": "2 K", "fed_by": "main", "min_hold_time": "10 days"}
    loads = [{"name": f"into {name}", "kind": "fixed", "cold": name, "heat": 0.03} for name in ("main", "pot")]
    design = parse_design({"stage": [main, pot], "path": loads})
    capacity = budget_matrix(solve(design).budget).capacity
    assert list(capacity) == ["main"]
    assert solve(design.replace({"into main.heat": capacity["main"]}))["main.days_to_empty"] == pytest.approx(20)


def test_a_range_whose_ends_read_the_same_is_left_out(reports):
    rows = {row[0]: row for row in rows_of(reports["nitrogen_dewar"]) if row}
    assert rows["Safety factor of hangers, at least"][4:6] == ("–", "–")
    low, high = rows["Loss of nitrogen, at most (%/day)"][4:6]
    assert low < high


def test_us_units_give_a_force_in_pounds():
    assert Display(us_units=True).text(4448.2216, "N") == "1000 lbf"


def test_parts_that_a_table_has_no_room_for_are_named():
    post = {"kind": "support", "hot": "room", "cold": "plate", "material": "ss304", "diameter": 0.01, "length": 0.3}
    stages = [{"name": "room", "temperature": 293}, {"name": "plate", "temperature": 77}]
    document = {"stage": stages, "path": [post | {"name": f"post {n}", "carried_mass": 10} for n in range(1, 18)]}
    caption = "no room for post 13, post 14, post 15 and 2 more."
    assert caption in " ".join(budget_text(surveyed(document), Display(False)).split())
    file = written(document)
    assert caption in words(file, "Summary") and "post 12 and 5 more." in words(file, "Notes")
