"""Designs as tables: those that we write, and those in workbooks that we did not."""

from itertools import zip_longest

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

import cryosheet as cs
from cryosheet.core.cautions import Level
from cryosheet.design import solve
from cryosheet.design.fingerprint import fingerprint
from cryosheet_workbooks import jobs, shipped
from cryosheet_workbooks.designs import load_design
from tests.support import run_command, validation_errors

STAGES = [["Name", "Temperature (°C)", "Fluid", "Volume [L]"], ["room", 26.85], ["shield"], ["bath", None, "LN2", 50]]
PATHS = [
    ["Name", "Kind", "Hot", "Cold", "k [mW/mK]", "Area", "Thickness [mm]", "Notes"],
    ["outer", "bulk", "room", "shield", 2, 1, 100, "per drawing"],
    ["inner", "bulk", "shield", "bath", 2, 1, 100],
]
HEAT = 0.002 / 0.2 * (300 - 77.355)


def cells_of(book, name):
    ((sheet, block),) = book.defined_names[name].destinations
    return [[cell.value for cell in row] for row in book[sheet][block]]


@pytest.mark.parametrize("name", shipped.example_designs())
def test_every_example_is_the_same_design_as_tables(name, tmp_path):
    original = load_design(shipped.example_designs()[name])
    jobs.new_design(name, tmp_path / "tables.xlsx", us_units=len(name) % 2 == 0, layout="table")
    read = load_design(tmp_path / "tables.xlsx")
    assert (fingerprint(read), read.remarks) == (fingerprint(original), ())
    book, solution = openpyxl.load_workbook(tmp_path / "tables.xlsx"), solve(original)
    in_cells = cs.design_result("headline", *(cells_of(book, table) for table in ("stages", "paths", "more")))
    assert in_cells == pytest.approx(solution.results[solution.headline], rel=1e-8)


def test_the_workbook_has_drop_downs_a_chart_and_a_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run_command("new", "storage_dewar", "--layout", "table")[0] == 0
    sheet = openpyxl.load_workbook("storage_dewar.xlsx")["Design"]
    assert len(sheet._charts) == 1 and len(sheet.data_validations.dataValidation) > 5
    assert validation_errors(tmp_path / "storage_dewar.xlsx") == []
    assert "4.630" in run_command("report", "storage_dewar.xlsx", "--samples", 16)[1]


def put(sheet, rows, top, left):
    for y, row in enumerate(rows):
        for x, value in enumerate(row):
            sheet.cell(top + y, left + x, value)


def excel_tables(book):
    put(book.active, STAGES, 3, 2), put(book.active, PATHS, 3, 6)
    book.active.add_table(Table(displayName="Stages", ref="B3:E6"))
    book.active.add_table(Table(displayName="tblPaths", ref="F3:M5"))


def named_ranges(book):
    book.active.title = "Zoë's dewar"
    put(book.active, STAGES, 1, 1), put(book.active, PATHS, 5, 1)
    for name, block in (("STAGES", "$A$1:$D$4"), ("paths", "$A$5:$H$12")):
        book.defined_names[name] = DefinedName(name, attr_text=f"'Zoë''s dewar'!{block}")


def named_sheets(book):
    book.active.title = "Inputs"
    put(book.active, [["Field", "Value", "Unit"], ["project", 12]], 1, 1)
    put(book.create_sheet("stages"), [["My stages, rev. B"], [], *STAGES], 1, 2)
    put(book.create_sheet("Heat paths"), PATHS, 1, 1)


def blocks_one_under_another(book):
    results = [["Stage", "Temperature (K)", "Net heat (W)"], ["room", 300, -2], ["bath", 77, 2]]
    rows = [["Stages:"], *STAGES[:3], [], STAGES[3], ["Table 2: Paths"], [], *PATHS[:2], [], ["Inside"], PATHS[2]]
    put(book.active, [*rows, [], ["Checked by", "AB"], [], *results], 2, 2)


def headings_for_each_part(book):
    wider = [
        ["name", "kind", "hot", "cold", "notes", "area", "count", "thickness", "k"],
        ["inner", "bulk", "shield", "bath", "", 0.5, 2, 0.1, 0.002],
    ]
    results = [["Path", "Kind", "From", "Into", "Heat (W)", "Radiation (W)"], ["outer", "bulk", "room", "shield", 2, 0]]
    put(book.active, [["Stages"], *STAGES, [], ["Paths"], *PATHS[:2], [], *wider, [], *results], 1, 1)


def blocks_side_by_side(book):
    put(book.active, [["STAGES"], *STAGES, [], ["Boil-off", 1.2]], 1, 1), put(book.active, [["PATHS"], *PATHS], 1, 6)
    book.active.merge_cells("A1:D1"), book.active.merge_cells("K3:K4")


@pytest.mark.parametrize(
    "lay_out",
    [excel_tables, named_ranges, named_sheets, blocks_one_under_another, headings_for_each_part, blocks_side_by_side],
)
def test_tables_are_found_in_a_workbook_of_the_users_own(lay_out, tmp_path):
    book = openpyxl.Workbook()
    lay_out(book)
    book.save(tmp_path / "mine.xlsx")
    assert solve(load_design(tmp_path / "mine.xlsx")).budget.stages["bath"]["net_heat_W"] == pytest.approx(
        HEAT, rel=1e-5
    )


def test_errors_and_hidden_rows_name_their_cells(tmp_path):
    book = openpyxl.Workbook()
    blocks_side_by_side(book)
    book.active.row_dimensions[4].hidden = True
    book.save(tmp_path / "hidden.xlsx")
    assert ("Sheet!F4", "hidden input") in [remark[:2] for remark in load_design(tmp_path / "hidden.xlsx").remarks]
    book.active["J3"] = "=1/0"
    book.save(tmp_path / "bad.xlsx")
    with pytest.raises(cs.InputError, match='Sheet!J3: path "outer": k: holds a formula with no saved result'):
        load_design(tmp_path / "bad.xlsx")
    book.active.delete_cols(6, 8)
    book.save(tmp_path / "untitled.xlsx")
    with pytest.raises(cs.InputError, match="has no table of paths"):
        load_design(tmp_path / "untitled.xlsx")


def read_sheets(tmp_path, stages=STAGES, paths=PATHS, edit=lambda book: None):
    book = openpyxl.Workbook()
    put(book.create_sheet("Stages"), stages, 1, 1), put(book.create_sheet("Paths"), paths, 1, 1)
    edit(book)
    book.save(tmp_path / "mine.xlsx")
    return load_design(tmp_path / "mine.xlsx")


BARE = ["Name", "Kind", "Hot", "Cold", "k", "Area", "Thickness", "Notes"]
UNITS = [None, None, None, None, "mW/mK", "m2", "mm"]


def merge_headings_down(book):
    for column in "ABCDH":
        book["Paths"].merge_cells(f"{column}1:{column}2")


@pytest.mark.parametrize(
    "layout",
    [
        {"paths": [UNITS, BARE, *PATHS[1:]]},
        {"paths": [BARE, UNITS, *PATHS[1:]], "edit": merge_headings_down},
        {"paths": [[*BARE[:4], "k / mW/mK", "Area_m2", "Thickness, mm", "Ref."], *PATHS[1:]]},
        {"paths": [[*BARE[:4], "k mW/mK", "Area", "Thickness in mm", "Source"], *PATHS[1:]]},
        {"paths": [["No.", "Qty", *PATHS[0]], [1, 1, *PATHS[1]], [2, 1, *PATHS[2]]]},
        {"stages": [["Stage", "T (°C)", "Cryogen", "Volume [L]"], *STAGES[1:], ["Total", None, None, 50]]},
    ],
)
def test_headings_as_people_write_them(layout, tmp_path):
    heat = solve(read_sheets(tmp_path, **layout)).budget.stages["bath"]["net_heat_W"]
    assert heat == pytest.approx(HEAT, rel=1e-5)


def test_a_field_is_not_lost_behind_an_empty_column(tmp_path):
    design = read_sheets(tmp_path, paths=[[*PATHS[0], None, "Supplier", "Count"], [*PATHS[1], None, "AB", 2], PATHS[2]])
    assert [path.count for path in design.paths] == [2, 1]


def test_bare_millimetres_are_a_finding(tmp_path):
    design = read_sheets(tmp_path, paths=[["From the drawing"], BARE, *PATHS[1:]])
    assert [remark[:2] for remark in design.remarks] == [("Paths!G3", "millimetres"), ("Paths!G4", "millimetres")]


def test_a_path_outside_the_table_is_a_finding_and_results_are_not(tmp_path):
    def edit(book):
        book["Paths"].add_table(Table(displayName="Paths", ref="A1:H3"))
        put(book["Sheet"], [["outer", "bulk", "room", "shield", 2.2]], 1, 1)

    design = read_sheets(tmp_path, paths=[*PATHS, ["lid", "bulk", "room", "bath", 2, 1, 100]], edit=edit)
    assert [remark[:2] for remark in design.remarks] == [("Paths!A4", "outside the table")]


def test_a_table_of_coolers_needs_no_title(tmp_path):
    cooler = [["name", "model", "first", "second"], ["head", "PT415", "shield", "bath"]]
    design = read_sheets(tmp_path, edit=lambda book: put(book["Sheet"], cooler, 3, 2))
    assert list(solve(design).as_json()["coolers"]) == ["head"]


def test_a_copied_sheet_is_said_not_to_be_read(tmp_path):
    jobs.new_design("nitrogen_sphere", tmp_path / "mine.xlsx", layout="table")
    book = openpyxl.load_workbook(tmp_path / "mine.xlsx")
    book.copy_worksheet(book["Design"]).title = "Rev B"
    book.save(tmp_path / "mine.xlsx")
    ((place, rule, *_),) = load_design(tmp_path / "mine.xlsx").remarks
    assert place.startswith("Rev B!") and rule == "outside the table"


def test_a_field_without_its_part_is_shown_with_it(tmp_path):
    with pytest.raises(cs.InputError, match=r'Write it like "outer\.thickness"'):
        read_sheets(tmp_path).address("thickness")


def test_a_heading_in_capitals_is_not_read_as_megawatts(tmp_path):
    paths = [["NAME", "KIND", "COLD", "HEAT (MW)"], ["probe", "fixed", "bath", 50]]
    with pytest.raises(cs.InputError, match=r"Paths!D1: .* milli or mega\. Write mW"):
        read_sheets(tmp_path, paths=paths)


def lone_sheet(tmp_path, rows, edit=lambda book: None):
    book = openpyxl.Workbook()
    put(book.active, rows, 1, 1)
    edit(book)
    book.save(tmp_path / "mine.xlsx")
    return load_design(tmp_path / "mine.xlsx")


def heat_and_remarks(design):
    return solve(design).budget.stages["bath"]["net_heat_W"], [r[:2] for r in design.remarks if r[4] < Level.NOTE]


def name_range(name, target):
    return lambda book: book.defined_names.add(DefinedName(name, attr_text=f"Sheet!{target}"))


def merged(*blocks):
    return lambda book: [book.active.merge_cells(block) for block in blocks]


def turned(rows):
    return [list(column) for column in zip_longest(*rows)]


TOP = [["Stages"], *STAGES, [], ["Paths"]]  # the headings of the paths are then in row 8
SIZED = [["outer", "bulk", "room", "shield", 0.002, 1, 100], ["inner", "bulk", "shield", "bath", 0.002, 1, 100]]


@pytest.mark.parametrize(
    ("rows", "edit"),
    [
        ([*STAGES, [], *PATHS], merged()),
        ([*TOP, ["Component", "Heat path", "Hot side", "Cold side", "k", "Area", "Thk [mm]"], *SIZED], merged()),
        ([["Stages"], *turned(STAGES), [], ["Paths"], *turned(PATHS)], merged()),
        ([*TOP[:-1], [], *PATHS], name_range("Paths", "$8:$10")),
        ([*TOP, [*BARE[:5], "Size (mm)"], [*[None] * 5, "Area", "Thk"], *SIZED], merged("F8:G8", "A8:A9", "B8:B9")),
        ([*TOP, [*[None] * 5, "Dimensions (mm)"], BARE, *SIZED], merged("F8:G8")),
        ([*TOP, BARE[:7], *([*row, "mm"] for row in SIZED)], merged()),
        ([*TOP, BARE, *SIZED, [], ["All dimensions in mm"]], merged()),
        ([*TOP, PATHS[0], ["Outside"], *PATHS[1:], ["Total at 77 K", *[None] * 5, 200]], merged("A9:H9", "A12:D12")),
    ],
    ids=[
        "no titles",
        "other words",
        "transposed",
        "whole rows",
        "subheadings",
        "group",
        "units beside",
        "note",
        "merged labels",
    ],
)
def test_layouts_that_engineers_use(rows, edit, tmp_path):
    assert heat_and_remarks(lone_sheet(tmp_path, rows, edit)) == (pytest.approx(HEAT, rel=1e-5), [])


@pytest.mark.parametrize(
    ("rows", "edit", "remark"),
    [
        ([[*PATHS[0][:7], "Qty"], *([*row[:7], 2] for row in PATHS[1:])], name_range("Paths", "$A$8:$G$10"), "H8"),
        ([*PATHS, ["lid", None, "room", "bath", 2, 1, 100]], name_range("Paths", "$A$8:$H$10"), "A11"),
        ([*PATHS, [], ["Old values"], ["lid", "bulk", "room", "bath", 2, 1, 100]], merged(), "A13"),
        ([PATHS[0][:7], [*PATHS[1][:7], 3], PATHS[2]], merged(), "H9"),
    ],
    ids=["a column short", "a row short", "old values", "a number with no heading"],
)
def test_what_is_left_out_is_a_finding(rows, edit, remark, tmp_path):
    heat, remarks = heat_and_remarks(lone_sheet(tmp_path, [*TOP, *rows], edit))
    assert heat == pytest.approx(HEAT, rel=1e-5) and [place for place, _ in remarks] == [f"Sheet!{remark}"]


@pytest.mark.parametrize(
    ("column", "words"), [(0, "A8: this heading holds the error #REF!"), (6, "G8: this heading holds the error")]
)
def test_an_error_value_in_a_heading_is_named(column, words, tmp_path):
    headings = [*PATHS[0][:column], "#REF!", *PATHS[0][column + 1 :]]
    with pytest.raises(cs.InputError, match=f"^[^\n]*Sheet!{words}[^\n]*$"):
        lone_sheet(tmp_path, [*TOP, headings, *PATHS[1:]])


@pytest.mark.parametrize("delimiter", ",;\t")
def test_tables_are_read_from_a_csv_file(delimiter, tmp_path):
    lines = (delimiter.join("" if cell is None else str(cell) for cell in row) for row in [*TOP, *PATHS])
    (tmp_path / "mine.csv").write_text("\n".join(lines), encoding="utf-8")
    assert heat_and_remarks(load_design(tmp_path / "mine.csv")) == (pytest.approx(HEAT, rel=1e-5), [])


def test_a_point_beside_decimal_commas_may_mark_thousands(tmp_path):
    text = "name;temperature\nplate;4\n\nname;kind;cold;heat [mW]\na;fixed;plate;0,5\nb;fixed;plate;1.300"
    (tmp_path / "mine.csv").write_text(text, encoding="utf-8")
    with pytest.raises(cs.InputError, match=r"Sheet!D6: .* ambiguous .* Write 1300 or 1,3\."):
        load_design(tmp_path / "mine.csv")


def test_a_row_that_a_blank_merged_cell_hides_is_passed_over(tmp_path):
    """LibreOffice can keep the contents of the cells that a merge covers."""
    rows = [*TOP, [None, "hidden", "text"], *PATHS]
    design = lone_sheet(tmp_path, rows, lambda book: book.active.merged_cells.add("A8:C8"))
    assert heat_and_remarks(design)[0] == pytest.approx(HEAT, rel=1e-5)
