"""Case tables as people lay them out give the result of a clean one, or say what is in doubt."""

import contextlib
import random

import openpyxl
import pytest
from openpyxl.styles import Font

from cryosheet import InputError
from cryosheet_workbooks import shipped
from cryosheet_workbooks.batch.cases import table_cases

SPHERE = shipped.EXAMPLES / "nitrogen_sphere.toml"
HEAD = ["case", "legs.length [mm]", "legs.wall [mm]"]


def read(path, **settings):
    """Each case's values in SI, or its error; and the remarks."""
    cases = table_cases(SPHERE, path, **settings)
    found = {}
    for case in cases:
        try:
            design = cases.base.design(case)
            found[case.name] = [design.value(address) for address in cases.base.columns]
        except InputError as error:
            found[case.name] = str(error)
    return found, "\n".join(cases.remarks)


def near(**cases):
    return {name: pytest.approx(values) for name, values in cases.items()}


@pytest.fixture
def text(tmp_path):
    def read_text(lines):
        (tmp_path / "cases.csv").write_text(lines, encoding="utf-8")
        return read(tmp_path / "cases.csv")

    return read_text


@pytest.fixture
def sheet(tmp_path):
    def read_sheet(rows, merged=(), change=lambda sheet: None, name="cases.xlsx"):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        change(book.active)
        book.save(tmp_path / name)
        return read(tmp_path / name)

    return read_sheet


@pytest.mark.parametrize(
    "top",
    [
        "case,legs.length,legs.wall,legs.count\n,mm,in,-",
        "case,legs.length,legs.wall,legs.count\nEinheit,[mm],(in),[-]",
        "case,legs.length [mm],legs.wall,legs.count\n\nunits,in mm,inch,",
        ",mm,in,\ncase,legs.length,legs.wall,legs.count",
    ],
)
def test_a_row_of_units_is_used(text, top):
    assert text(f"{top}\na,500,0.5,3\nb,1 m,,\n") == (near(a=[0.5, 0.0127, 3], b=[1, 0.008, 4]), "")


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("case,legs.length,legs.wall\n,mm,kg\na,1,1", "line 2, column 3: in the row of units.*wrong kind"),
        ("case,legs.length\n,mmmx\na,1", "line 2, column 2: in the row of units"),
        ("case,legs.length [m]\n,mm\na,1", "differs from this column's"),
        ("case,legs.length\na,1\n,mm\nb,300", "line 3: gives units below some cases"),
        ("case,legs.length\na,1\n\ncase,legs.wall\nb,0.01", "line 4: starts a second table"),
    ],
)
def test_what_would_change_the_meaning_of_other_rows_stops_the_batch(text, lines, words):
    with pytest.raises(InputError, match=words):
        text(lines)


def test_headings_and_units_repeated_for_each_page_are_passed_over(text):
    assert text("case,legs.length\n,mm\na,300\ncase,legs.length\n,mm\nb,500") == (near(a=[0.3], b=[0.5]), "")


def test_a_merged_value_is_in_each_of_its_rows(sheet):
    rows = [["case", "legs.length", "legs.wall"], [None, "mm", "mm"], ["a", 300, 5], ["b", None, 6], ["c", None, 7]]
    assert sheet(rows, ["B3:B4", "A1:A2"]) == (near(a=[0.3, 0.005], b=[0.3, 0.006], c=[0.4, 0.007]), "")


@pytest.mark.parametrize(
    ("lines", "litres"),
    [
        ("case;nitrogen.volume [L]\na;6.500", None),
        ("case;nitrogen.volume [L]\na;6.500\nb;0,5", None),
        ("case;nitrogen.volume [L]\na;6.500\nb;0.5", 6.5),
        ("case;nitrogen.volume [L]\na;6,500\nb;0,5", 6.5),
        ("case;nitrogen.volume [L]\na;6.500,0", 6500),
        ("case;nitrogen.volume\na;6.500 L", 6.5),
        ("case,nitrogen.volume [L]\na,6.500", 6.5),
        ("nitrogen.volume [L]\n6.500", 6.5),
    ],
)
def test_a_point_before_three_figures(text, lines, litres):
    first = next(iter(text(lines)[0].values()))
    assert first == pytest.approx([litres / 1000]) if litres else "ambiguous" in first and "Write 6500 or 6.5" in first


@pytest.mark.parametrize("heading", ["nitrogen.max_boiloff_percent", "nitrogen.max_boiloff_percent [%/day]"])
def test_a_percentage_in_a_column_of_percent_a_day(text, sheet, heading):
    def as_percentage(sheet):
        sheet["B2"].number_format = "0.0%"

    typed = text(f"case,{heading}\na,0.2 %/day")[0]["a"]
    assert text(f"case,{heading}\na,0.2%")[0] == near(a=typed)
    assert sheet([["case", heading], ["a", 0.002]], change=as_percentage)[0] == near(a=typed)


def test_a_unit_that_only_the_number_format_shows(sheet):
    def in_millimetres(sheet):
        sheet["B2"].number_format = sheet["C3"].number_format = '0 "mm"'

    found, _ = sheet([["case", "legs.length", "legs.wall [in]"], ["a", 300], ["b", None, 5]], change=in_millimetres)
    assert found["a"] == pytest.approx([0.3, 0.008]) and 'Sheet!C3: the unit "mm" differs' in found["b"]


def test_labels_and_totals_get_a_remark(sheet):
    rows = [HEAD, ["as built"], ["Short legs"], ["a", 300, 5], ["Long legs:"], ["Spare"], ["TOTAL", "=B4", "=C4"]]
    found, remarks = sheet([*rows, ["Total loss", 200]], ["A3:C3"])
    assert list(found) == ["as built", "a", "Spare", "Total loss"]
    assert 'row 3 ("Short legs"), row 5 ("Long legs:"): passed over as a label' in remarks
    assert 'row 6 ("Spare"): changes nothing' in remarks and "as built" not in remarks
    assert 'row 7 ("TOTAL"): passed over as a row of totals' in remarks


def test_what_is_hidden_or_struck_through_is_used_and_said(sheet):
    def hide_and_strike(sheet):
        sheet.row_dimensions[2].hidden = sheet.column_dimensions["C"].hidden = True
        sheet["A3"].font = Font(strike=True)

    found, remarks = sheet([HEAD, ["a", 300, 5], ["b", 500, 6]], change=hide_and_strike)
    assert found == near(a=[0.3, 0.005], b=[0.5, 0.006])
    assert 'row 2 ("a"): hidden' in remarks and 'row 3 ("b"): struck through' in remarks
    assert "column C (legs.wall): hidden" in remarks


def test_the_content_counts_and_not_the_name(sheet, tmp_path):
    assert sheet([HEAD, ["a", 300, 5]], name="cases.csv")[0] == near(a=[0.3, 0.005])
    (tmp_path / "cases.xls").write_text("case\tlegs.length\na\t0.3")
    assert read(tmp_path / "cases.xls")[0] == near(a=[0.3])
    (tmp_path / "cases.xls").write_text("<html><table><tr><td>case<td>legs.length")
    with pytest.raises(InputError, match="web page"):
        read(tmp_path / "cases.xls")


@pytest.mark.parametrize("seed", range(40))
def test_any_ordinary_layout_gives_the_same_cases(text, seed):
    chance = random.Random(seed)
    cases = {f"c{n}": [chance.randint(100, 900) + 0.5, chance.randint(1, 9) + 0.25] for n in range(3)}
    delimiter, mark = chance.choice([",.", ";,", ";.", "\t,", "\t.", "|."])
    rows = chance.choice([[HEAD], [["Case", "legs.length", "LEGS.WALL"], ["", "mm", "[mm]"]]])
    for name, values in cases.items():
        rows = [*rows, *chance.choice([[], [["", "", ""]], [["Group:", "", ""]]])]
        rows.append([name, *(f"{value}{chance.choice(['', ' mm', ' '])}".replace(".", mark) for value in values)])
    rows += chance.choice([[], [["Total", "1", "1"]]])
    order, margin = chance.sample(range(3), 3), [""] * chance.randint(0, 2)
    lines = [delimiter.join([*margin, *(row[n] for n in order)]) for row in rows]
    expected = {name: [values[n - 1] / 1000 for n in order if n] for name, values in cases.items()}
    assert text("\n".join(chance.choice([[], ["Study 3", ""]]) + lines))[0] == near(**expected)


@pytest.mark.parametrize("seed", range(40))
def test_any_sheet_gives_cases_or_an_input_error(sheet, seed):
    chance = random.Random(seed)
    cells = [None, None, 0.3, 300, -1, True, "mm", "[K]", "Total", "x:", "6.500", "1,5", "=A1", "#N/A", "5%", *HEAD]
    rows = [[chance.choice(cells) for _ in range(4)] for _ in range(5)]
    rows.insert(chance.randint(0, 2), HEAD)
    top, left = chance.randint(1, 5), chance.choice("ABC")
    with contextlib.suppress(InputError):
        found, _ = sheet(rows, [f"{left}{top}:{chance.choice('CD')}{top + chance.randint(0, 2)}"])
        assert found and all(isinstance(values, str) or min(values, default=1) > 0 for values in found.values())
