"""A helium dewar built up in cells, a part at a time, and solved by the DESIGN_ functions."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from cryosheet.core.cautions import collecting
from cryosheet.design.in_cells import SolvedTables
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import Cell, binary, call, choose, formula_text
from cryosheet_workbooks.sheets.drawing.canvas import Drawing
from cryosheet_workbooks.sheets.sheet import Put
from cryosheet_workbooks.tutorials import sketches
from cryosheet_workbooks.tutorials.lesson import MISSING
from cryosheet_workbooks.tutorials.sketches import Piece

Fields = dict[str, Any]
GOAL, FIRST_LAYERS, FINAL_LAYERS, LIMIT = 1.6, 30, 49, 2
BOILOFF = "helium.boiloff_L_per_day"

_WIDTHS = (11, 15, 12, 12, 17, 16, 17, 13, 15, 14, 14)
_LEFT = 6  # the columns to the left of the sketch
_ALLOWED = 0.04
_AGREES = f"The boil-off is within {_ALLOWED:.0%} of the expected one. Edit a yellow cell, and it follows."
_EDITED = "Solved. The boil-off differs from the expected one, which is for the tables as they came."
_FAULTY = "The tables have an error: see the finding below."
_NOT_LOADED = "The add-in has not worked these cells out. Click Enable Editing, or run cryosheet addin install."
_LEGEND = (Put(styles.LEGEND["answer"], "answer", span=2), Put("expected", "data"))

_ROOM = {"name": "room", "temperature [K]": 295}
_HELIUM = {"name": "helium", "fluid": "LHe", "volume [L]": 100}
_SHIELD = {"name": "shield", "cooled_by": "helium"}


def _path(name: str, kind: str, hot: str, cold: str) -> Fields:
    return {"name": name, "kind": kind, "hot": hot, "cold": cold}


def _gap(hot: str, outer_radius: int, e_hot: float) -> Fields:
    sizes = {"shape": "sphere", "inner_radius [mm]": 300, "outer_radius [mm]": outer_radius}
    return _path("gap", "vacuum", hot, "helium") | sizes | {"e_hot": e_hot, "e_cold": 0.03}


def _blanket(cold: str, radius: int, layers: int) -> Fields:
    sizes = {"shape": "sphere", "inner_radius [mm]": radius, "blanket": "dam-silk", "layers": layers}
    return _path("blanket", "mli", "room", cold) | sizes | {"layer_density [layers/cm]": 15, "degradation": 2}


_NECK = _path("neck", "neck", "room", "helium")
_NECK |= {"material": "ss304", "outer_diameter [mm]": 50, "wall [mm]": 0.4, "length [mm]": 400, "baffles": 6}


def _shielded(layers: int) -> list[Fields]:
    anchored = _NECK | {"intercept": "shield", "intercept_at": 0.5}
    return [_blanket("shield", 320, layers), anchored, _gap("shield", 320, 0.03)]


class Step(NamedTuple):
    """One sheet of the tutorial. `expected` is the boil-off in L/day, worked out as `by_hand` says.

    `then` is the exercise for the reader, in which {result} and {layers} stand for the addresses of those cells.
    """

    sheet: str
    title: str
    text: str
    stages: Sequence[Fields]
    paths: Sequence[Fields]
    expected: float
    by_hand: str
    then: str


_INTEGRATED = (
    "The balances of the shield and the bath, with the neck's wall and vapour integrated apart from Cryosheet. That "
    "leaves out the light in the neck, so it is about 3% low."
)
STEPS = (
    Step(
        "1 Bare vessel",
        "A bare vessel",
        "A design is two tables. A stage is a thing with one temperature, and a path carries heat from one stage to "
        "another. Here 100 litres of helium sit in a polished sphere, with only a vacuum between it and the room. "
        "They would last six hours.",
        [_ROOM, _HELIUM],
        [_gap("room", 380, 0.1)],
        420.3,
        "σ·295⁴ × 1.131 m² / (1/0.03 + (300/380)²·(1/0.1 − 1)) = 12.47 W, and a watt boils 33.70 L of helium a day.",
        "Type 77 for the room's temperature, to see what a nitrogen jacket would do.",
    ),
    Step(
        "2 MLI",
        "Wrap it in MLI",
        "A blanket of 30 layers takes the place of the bare gap. A degradation of 2 allows for its seams: it leaks "
        "twice what a flat sample does. The sizes of this dewar, and that allowance, are our own example.",
        [_ROOM, _HELIUM],
        [_blanket("helium", 300, FIRST_LAYERS)],
        25.96,
        "Lockheed's equation gives 0.3193 W/m². Twice that, on a mean area of 1.206 m², is 0.7703 W.",
        "Squeeze the blanket to 40 layers/cm. Its spacers conduct more, and a finding says what density is best.",
    ),
    Step(
        "3 Neck",
        "Hang it from a neck",
        "A steel tube holds the vessel and vents it. Uncooled, its wall would conduct 0.46 W, or 16 L/day. The cold "
        "vapour that rises through it takes nearly all of that back out. Each kind of path may have its own headings.",
        [_ROOM, _HELIUM],
        [_blanket("helium", 300, FIRST_LAYERS), _NECK],
        25.96,
        "The neck's wall and vapour, integrated apart from Cryosheet, add under 0.1 mW to the blanket's 0.7703 W.",
        "Take the baffles out, with a 0. The lid then shines down the tube, and the vapour cannot stop that.",
    ),
    Step(
        "4 Shield",
        "Cool a shield with the vapour",
        "The blanket moves on to a shield, which is tied to the middle of the neck and cooled by the vapour. It is "
        "given no temperature, so that is solved: a warmer shield boils off more vapour, which cools it.",
        [_ROOM, _SHIELD, _HELIUM],
        _shielded(FIRST_LAYERS),
        1.882,
        _INTEGRATED,
        "Move the shield up the neck, with an intercept_at of 0.75. The short tube above it then warms it.",
    ),
    Step(
        "5 Goal Seek",
        "Let Goal Seek find the layers",
        f"How many layers bring the boil-off down to {GOAL} L/day? Goal Seek is under Data > What-If Analysis in "
        "Excel, and under Tools in Calc. Start from too few layers: from too many, it may step below one and give up.",
        [_ROOM, _SHIELD, _HELIUM],
        _shielded(FIRST_LAYERS),
        1.882,
        _INTEGRATED,
        f"In Goal Seek, set cell {{result}} to {GOAL} by changing cell {{layers}}. It finds 48.6 layers, "
        f"and a finding says that a fraction of a layer cannot be built. Type {FINAL_LAYERS}.",
    ),
    Step(
        "6 Report",
        "Report on it",
        f"This is the finished design, with {FINAL_LAYERS} layers and a requirement on its boil-off. Its tables are "
        "named stages and paths, so a report reads these and not those of the earlier steps.",
        [_ROOM, _SHIELD, _HELIUM | {"max_boiloff [L/day]": LIMIT}],
        _shielded(FINAL_LAYERS),
        1.542,
        _INTEGRATED,
        "Save this workbook. Click Report on the Cryosheet ribbon, or run: cryosheet report dewar_in_cells.xlsx. The "
        "report has the budget, a section drawing and the uncertainty. Its verdict is at risk: the design meets its "
        "limit, but not over the whole range of the MLI models.",
    ),
)


def build() -> bytes:
    book = Book("A dewar in cells")
    for number, step in enumerate(STEPS, 1):
        _StepSheet(book, step, number).write()
    return book.to_bytes()


class _StepSheet:
    """Writes one step. The result is above the tables that it refers to, so its rows are left free and filled last."""

    def __init__(self, book: Book, step: Step, number: int) -> None:
        self.book, self.step, self.number = book, step, number
        self.sheet = book.sheet(step.sheet, _WIDTHS, landscape=True)
        self.typed: dict[str, Cell] = {}

    def write(self) -> None:
        sheet, step = self.sheet, self.step
        sheet.title(f"Step {self.number} of {len(STEPS)}: {step.title}")
        sheet.freeze()
        sheet.across(step.text)
        then_row, status_row = sheet.row, sheet.row + 1
        sheet.row += 2
        sheet.heading("Result", 0, _LEFT)
        top = sheet.row - 1
        sheet.columns(Put("Result", span=3), ">Expected", ">By the add-in", "Unit")
        result_row = sheet.row
        sheet.row += 5
        stages = self._write_tables("Stages", [step.stages], _LEFT)
        sketch, below = _sketch(step), sheet.row
        sheet.row = top
        sheet.draw(sketch, _LEFT + 1)
        sheet.row = max(sheet.row - 1, below)
        paths = self._write_tables("Paths", [[path] for path in step.paths], len(_WIDTHS))
        sheet.row += 1
        sheet.line(Put("Legend", "note"), Put(styles.LEGEND["input"], "input", span=2), *_LEGEND)
        end, sheet.row = sheet.row, result_row
        expected, found = self._write_result(stages, paths)
        then = step.then.format(result=found.head, layers=self.typed.get("layers", found).head)
        sheet.put(then_row, 1, Put(f"Try it. {then}", "band", span=len(_WIDTHS)))
        self._write_status(status_row, expected, found)
        sheet.row = end
        sheet.fit_one_page()

    def _write_tables(self, title: str, blocks: Sequence[Sequence[Fields]], span: int) -> Cell:
        """Write a step's tables, each with its headings. Only the last step's get the names that a report looks for."""
        sheet = self.sheet
        sheet.heading(title, 0, span)
        top = sheet.row
        for parts in blocks:
            fields = list(dict.fromkeys(field for part in parts for field in part))
            texts = {field for part in parts for field, value in part.items() if isinstance(value, str)}
            sheet.columns(*(field if field in texts else f">{field}" for field in fields))
            for part in parts:
                puts = (Put(part.get(field), "input text" if field in texts else "input") for field in fields)
                self.typed |= zip(fields, sheet.line(*puts), strict=True)
        name = title if self.number == len(STEPS) else f"{title} {self.number}"
        return self.book.name(name, sheet.range(top, sheet.row - 1, 1, span))

    def _write_result(self, *tables: Cell) -> tuple[Cell, Cell]:
        sheet, step = self.sheet, self.step
        # LibreOffice shows the values in the file until an input is edited, so they are the add-in's own.
        solved = SolvedTables(_as_grid(step.stages), _as_grid(step.paths), None)
        with collecting():
            boiloff = call("DESIGN_RESULT", BOILOFF, *tables, value=solved.result(BOILOFF))
        lacks_add_in = call("ISERROR", call("CRYO_VERSION", value=None), value=False)
        shown, first = styles.number_format(step.expected), solved.findings(quick=True)[1]
        _, expected, found, _ = sheet.line(
            Put("Boil-off of helium", span=3),
            Put(step.expected, "data", shown),
            Put(choose(lacks_add_in, MISSING, boiloff), "answer", shown),
            "L/day",
        )
        findings = call("DESIGN_FINDINGS", *tables, None, "quick", value=None)
        finding, remedy = (call("INDEX", findings, 2, n, value=first[n - 1]) for n in (3, 4))
        finding = choose(found == MISSING, "–", finding)
        remedy = choose(found == MISSING, "–", choose(remedy == "", "–", remedy))
        notes = {"Formula": f"={formula_text(boiloff)}", "Expected": step.by_hand, "Finding": finding, "Remedy": remedy}
        for label, text in notes.items():
            sheet.line(Put(label, "note"), Put(text, "note", span=_LEFT - 1))
        sheet.set_height(sheet.row - 2, 38)
        sheet.set_height(sheet.row - 1, 26)
        return expected, found

    def _write_status(self, row: int, expected: Cell, found: Cell) -> None:
        # TODAY makes the line recalculate at each opening, so that it reports a missing add-in.
        is_missing = binary("&", found, call("T", call("TODAY", value=0), value="")) == MISSING
        words = choose(is_missing, _NOT_LOADED, choose(abs(found / expected - 1) <= _ALLOWED, _AGREES, _EDITED))
        status = Put(call("IFERROR", words, _FAULTY, value=words.value), "status", span=len(_WIDTHS))
        cell = self.sheet.put(row, 1, status).head
        self.sheet.colour_when(cell, f'{cell}="{_FAULTY}"', styles.BAD, styles.BAD_FILL)
        self.sheet.colour_when(cell, f'{cell}="{_NOT_LOADED}"', styles.WARY, styles.WARY_FILL)


def _as_grid(parts: Sequence[Fields]) -> list[list[Any]]:
    headings = list(dict.fromkeys(heading for part in parts for heading in part))
    return [headings, *([part.get(heading) for heading in headings] for part in parts)]


def _sketch(step: Step) -> Drawing:
    parts = {part["name"]: part for part in (*step.stages, *step.paths)}
    gap, wrap, neck = (parts.get(name) for name in ("gap", "blanket", "neck"))
    jacket = f", r = {gap['outer_radius [mm]']} mm" if gap and not wrap else ""
    radius = (gap or parts["blanket"])["inner_radius [mm]"]
    tube = f"Ø{_NECK['outer_diameter [mm]']} × {_NECK['wall [mm]']} mm, {_NECK['length [mm]']} mm long"
    return sketches.dewar(
        Piece("Jacket (room)", f"{_ROOM['temperature [K]']} K{jacket}"),
        Piece("Helium", f"4.2 K, {_HELIUM['volume [L]']} L, r = {radius} mm"),
        Piece("Blanket", f"{wrap['layers']} layers") if wrap else None,
        Piece("Neck, with baffles", tube) if neck else None,
        Piece("Shield", f"r = {gap['outer_radius [mm]']} mm, tied to the neck") if gap and wrap else None,
    )
