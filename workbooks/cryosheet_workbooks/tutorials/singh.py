"""Singh et al., arXiv:2002.09586: the layer density and number of layers of three blankets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from cryosheet.core.constants import CM_PER_M, TORR, Constant
from cryosheet.core.numeric import Real
from cryosheet.inputs.units import kinds
from cryosheet.physics import mli
from cryosheet.properties.blankets import BLANKETS
from cryosheet.properties.gases import GASES
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import NOT_AVAILABLE, Cell, choose
from cryosheet_workbooks.sheets.charts import ChartLine, line_chart
from cryosheet_workbooks.sheets.records import with_named_coefficients
from cryosheet_workbooks.sheets.sheet import Put
from cryosheet_workbooks.sheets.styles import number_format
from cryosheet_workbooks.tutorials import singh_shapes, sketches
from cryosheet_workbooks.tutorials.lesson import Lesson, Printed, add_in, item_of, unless_missing
from cryosheet_workbooks.tutorials.singh_shapes import SOURCE
from cryosheet_workbooks.tutorials.sketches import amount

_NAMES = {"dam-silk-singh": "silk", "dam-glass": "glass", "dam-dacron": "Dacron"}
_PRINTED_DENSITIES = (19.0, 22.7, 14.0)
_DENSITIES = [4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 27, 30]
_DENSITY_AXIS, _FLUX_AXIS = "Layer density (layers/cm)", "Flux (W/m²)"


def build() -> bytes:
    book = Book("Singh: layer density of MLI")
    for write in (_paper_tables_sheet, _layer_density_sheet, _layer_count_sheet, _optimum_sheet, _residual_gas_sheet):
        write(book)
    singh_shapes.write(book)
    return book.to_bytes()


class _BlanketLesson:
    """A lesson whose first inputs are the paper's conditions, with formulas for the paper's three blankets."""

    def __init__(self, book: Book, name: str, title: str, problem: str, results: int, prefix: str) -> None:
        lesson = self.lesson = Lesson(book, name, title, f"{problem} {SOURCE}", results, prefix)
        self.ends = lesson.hot_and_cold()
        self.emissivity = lesson.fraction("Emissivity of the foils", "e", 0.043)
        self.blankets = {name: with_named_coefficients(book, BLANKETS[name]) for name in _NAMES}

    def sketch(self, *facts: str) -> None:
        self.lesson.sketch(sketches.blanket(*self.ends, *facts, f"foils of ε = {amount(self.emissivity)}"))

    def radiation(self, name: str, layers: Real) -> Real:
        return mli.radiation_flux(self.blankets[name], *self.ends, layers, self.emissivity)

    def solid(self, name: str, layers: Real, density: Real) -> Real:
        return mli.solid_flux(self.blankets[name], *self.ends, layers, density * CM_PER_M)

    def flux(self, name: str, layers: Real, density: Real) -> Real:
        return mli.evacuated_flux(self.blankets[name], *self.ends, layers, density * CM_PER_M, self.emissivity)

    def flux_step(self, label: str, name: str, layers: Real, density: Real) -> Real:
        blanket = self.blankets[name]
        equation = f"{blanket.radiation_equation} + {blanket.solid_equation}"
        flux = self.flux(name, layers, density)
        return self.lesson.step(f"{_NAMES[name].capitalize()}: {label}", flux, "W/m²", equation)

    def one_line(self, name: str, layers: Real, density: Real, pressure: Real = 0) -> Real:
        return add_in("MLI_FLUX", *self.ends, layers, density, name, pressure, "N2", self.emissivity)

    def flux_by_mode(self, name: str, layers: Real, density: Real, mode: int, pressure: Real = 0) -> Real:
        """Return one column of MLI_PARTS: `mode` 1 is radiation, 2 is solid conduction and 3 is gas."""
        parts = add_in("MLI_PARTS", *self.ends, layers, density, name, pressure, "N2", self.emissivity)
        return item_of(parts, mode)

    def curves(self, x_title: str, xs: Sequence[float], flux_of: Callable[[str, Cell], Real]) -> list[ChartLine]:
        """Tabulate each blanket's flux against x, and return a line for each blanket."""
        headings = [x_title, *_NAMES.values()]
        x, *ys = self.lesson.sweep("Flux in W/m²", headings, xs, lambda cell: [flux_of(name, cell) for name in _NAMES])
        return [ChartLine(label, x, y) for label, y in zip(_NAMES.values(), ys, strict=True)]

    def dots(self, title: str, x_title: str, points: list[list[Real]]) -> ChartLine:
        """Tabulate points, each a label, an x and a flux, and return them as a chart's dots."""
        _, x, y = self.lesson.table(title, ["", f">{x_title}", f">{_FLUX_AXIS}"], points)
        return ChartLine(title.lower(), x, y, dots=True)


def _paper_tables_sheet(book: Book) -> None:
    problem = (
        "Three blankets of double-aluminized Mylar, with silk, glass and Dacron spacers. How does the flux change with "
        "layer density (table 2), where does solid conduction equal radiation (table 3), and what does doubling the "
        "layers gain (table 4)?"
    )
    study = _BlanketLesson(book, "Tables 2 to 4", "The paper's tables", problem, 13, "")
    lesson = study.lesson
    layers, more = lesson.given("Layers", "layers", 40), lesson.given("More layers", "more", 80)
    loose, tight = (lesson.given(f"{n} density", n, v, kinds.LAYER_DENSITY) for n, v in (("Loose", 28), ("Tight", 51)))
    papers = [
        lesson.given(f"The paper's density for {label}", f"n {label}", value, kinds.LAYER_DENSITY)
        for label, value in zip(_NAMES.values(), _PRINTED_DENSITIES, strict=True)
    ]
    study.sketch(f"{amount(layers)} or {amount(more)} layers", f"{amount(loose)} or {amount(tight, 'layers/cm')}")
    for (name, label), printed in zip(_NAMES.items(), (282, 242, 330), strict=True):
        low = study.flux_step("loose flux", name, layers, loose)
        high = study.flux_step("tight flux", name, layers, tight)
        line = 100 * (study.one_line(name, layers, tight) / study.one_line(name, layers, loose) - 1)
        rise = 100 * (high / low - 1)
        reason = "They are 0.2% apart." if name == "dam-silk-singh" else ""
        lesson.result(f"Table 2, {label}: rise from loose to tight", rise, "%", line, Printed(printed, rise, reason))
    table_3 = zip(_NAMES.items(), _PRINTED_DENSITIES, (21.1, 17.6, 28.6), papers, strict=True)
    for (name, label), density, thickness, paper in table_3:
        equation = "Cr·e·(Th^4.67 − Tc^4.67)/N"
        radiated = lesson.step(f"{label.capitalize()}: radiation", study.radiation(name, layers), "W/m²", equation)
        balance = mli.density_where_solid_is(study.blankets[name], *study.ends, layers, radiated) / CM_PER_M
        balance = lesson.step(f"{label.capitalize()}: balance density", balance, "layers/cm", "where solid = radiation")
        line = add_in("MLI_BALANCE_DENSITY", *study.ends, layers, name, study.emissivity)
        reason = "Within 0.7%. The paper calls this the optimum, which it is not: see the sheet True optimum."
        source = Printed(density, balance, reason)
        lesson.result(f"Table 3, {label}: balance density", balance, "layers/cm", line, source)
        ours, theirs = (mli.thickness(layers, n * CM_PER_M) * 1000 for n in (balance, paper))
        source = Printed(thickness, theirs, "It follows from the printed density.")
        lesson.result(f"Table 3, {label}: thickness", ours, "mm", add_in("MLI_THICKNESS", layers, line) * 1000, source)
    for (name, label), paper in zip(_NAMES.items(), papers, strict=True):
        few = study.flux_step("flux, layers", name, layers, paper)
        many = study.flux_step("flux, more layers", name, more, paper)
        line = 100 * (1 - study.one_line(name, more, paper) / study.one_line(name, layers, paper))
        reason = "" if name == "dam-dacron" else "50% needs both terms to go as 1/N; the solid one goes as 1/(N + 1)."
        source = Printed(50.0, 100 * (1 - layers / more), reason)
        lesson.result(f"Table 4, {label}: fall with more layers", 100 * (1 - many / few), "%", line, source)
    study.blankets["dam-silk"] = with_named_coefficients(book, BLANKETS["dam-silk"])
    ours, theirs = (study.flux(name, layers, papers[0]) for name in ("dam-silk", "dam-silk-singh"))
    line = study.one_line("dam-silk", layers, papers[0])
    reason = "The paper has b = 2.63 for silk; other sources pair this Cs with 2.56. The rows above follow the paper."
    lesson.result("Silk at its density, with b = 2.56", ours, "W/m²", line, Printed(None, theirs, reason))
    lesson.finish()


def _terms(study: _BlanketLesson, layers: Real) -> list[dict[str, Sequence[Real]]]:
    """Tabulate each blanket's radiation R and solid flux S. Return the plain cells and the add-in's, by blanket.

    The calls have cells of their own, because VBA can enter an array formula of at most 255 characters.
    """
    rows, calls = [], []
    for name, label in _NAMES.items():
        plain = {"radiation, R": study.radiation(name, layers), "solid at 1 layer/cm, S": study.solid(name, layers, 1)}
        for mode, (term, formula) in enumerate(plain.items(), 1):
            calls.append(study.flux_by_mode(name, layers, 1, mode))
            by_add_in = Put(unless_missing(calls[-1]), "number", number_format(calls[-1].value))
            rows.append([f"{label.capitalize()}: {term}", formula, by_add_in, "W/m²"])
    headings = ["Term", ">In plain steps", ">By the add-in", "Unit"]
    _, plain_cells, stored, _ = study.lesson.table("The two terms of each blanket", headings, rows)
    # The stored value of these cells says that the add-in is missing, so the references take the calls' values.
    add_in_cells = [Cell(c.head, None, made.value, c.host, c.sheet) for c, made in zip(stored, calls, strict=True)]
    return [{name: cells[2 * n : 2 * n + 2] for n, name in enumerate(_NAMES)} for cells in (plain_cells, add_in_cells)]


def _crossing_density(first: Sequence[Real], second: Sequence[Real], exponent: Real) -> Real:
    """Return the layers/cm at which two blankets' fluxes are equal. Each blanket is given as its R and S."""
    return ((first[0] - second[0]) / (second[1] - first[1])) ** (1 / exponent)


def _layer_density_sheet(book: Book) -> None:
    problem = "With the number of layers fixed, which blanket is best at each density, and where do their curves cross?"
    study = _BlanketLesson(book, "Density", "Flux against layer density", problem, 6, "d")
    lesson = study.lesson
    layers = lesson.given("Layers", "layers", 40)
    study.sketch(amount(layers, "layers"), f"{_DENSITIES[0]} to {_DENSITIES[-1]} layers/cm")
    terms, add_in_terms = _terms(study, layers)
    points = []
    for (a, b), (density, flux) in zip(combinations(_NAMES, 2), ((23.3, 0.58), (7.2, 0.23), (12.3, 0.34)), strict=True):
        pair = f"{_NAMES[a]} and {_NAMES[b]}"
        exponent = study.blankets[a].density_exponent
        crossing = _crossing_density(terms[a], terms[b], exponent)
        crossing = lesson.step(f"Crossing of {pair}", crossing, "layers/cm", "nᵇ = (R₁ − R₂)/(S₂ − S₁)")
        one_line = _crossing_density(add_in_terms[a], add_in_terms[b], exponent)
        lesson.result(f"Crossing of {pair}", crossing, "layers/cm", one_line, Printed(density, crossing))
        there, one_line = study.flux(a, layers, crossing), study.one_line(a, layers, crossing)
        there = lesson.result("… and the flux there", there, "W/m²", one_line, Printed(flux, there))
        points.append([pair, crossing, there])
    lines = study.curves(_DENSITY_AXIS, _DENSITIES, lambda name, n: study.flux(name, layers, n))
    lines.append(study.dots("Crossings", "Layers/cm", points))
    lesson.chart(line_chart("Flux against layer density", _DENSITY_AXIS, _FLUX_AXIS, lines), tables=2)
    lesson.finish()


def _layer_count_sheet(book: Book) -> None:
    problem = (
        "With each blanket at the paper's density, the flux falls nearly as 1/N. Its form is A/N + B/(N + 1), so two "
        "blankets' curves cross at most once."
    )
    study = _BlanketLesson(book, "Layers", "Flux against the number of layers", problem, 3, "n")
    lesson = study.lesson
    densities = {
        name: lesson.given(f"Density of {label}", f"density {label}", value, kinds.LAYER_DENSITY)
        for (name, label), value in zip(_NAMES.items(), _PRINTED_DENSITIES, strict=True)
    }
    layers = lesson.given("Layers", "layers", 40)
    study.sketch(amount(layers, "layers"), f"{', '.join(map(amount, densities.values()))} layers/cm")
    terms = {}
    for name, label in _NAMES.items():
        flux = study.flux_step("flux", name, layers, densities[name])
        lesson.result(f"Flux with {label}", flux, "W/m²", study.one_line(name, layers, densities[name]))
        one, two = (study.flux_step(f"flux of {n}", name, n, densities[name]) for n in (1, 2))
        terms[name] = [
            lesson.step(f"{label.capitalize()}: {letter}", term, "W/m²", "from the two fluxes above")
            for letter, term in zip("AB", mli.layer_terms(one, two), strict=True)
        ]
    points = []
    for a, b in combinations(_NAMES, 2):
        pair, (d_a, d_b) = f"{_NAMES[a]} and {_NAMES[b]}", (terms[a][i] - terms[b][i] for i in (0, 1))
        root = lesson.step(f"Root for {pair}", -d_a / (d_a + d_b), "layers", "−ΔA/(ΔA + ΔB); under 1 is no crossing")
        if root.value >= 1:
            flux = study.flux(a, root, densities[a])
            points.append([pair, choose(root >= 1, root, NOT_AVAILABLE), choose(root >= 1, flux, NOT_AVAILABLE)])
    counts = [2, 3, 5, 7, 10, 15, 20, 30, 40, 60, 80, 100]
    lines = study.curves("Layers", counts, lambda name, n: study.flux(name, n, densities[name]))
    lines.append(study.dots("Crossing", "Layers", points))
    lesson.chart(line_chart("Flux against layers", "Number of layers", _FLUX_AXIS, lines, log_x=True, log_y=True), 2)
    lesson.finish()


def _optimum_sheet(book: Book) -> None:
    problem = (
        "With the number of layers fixed, the flux only rises with density, so the paper's balance is no optimum. With "
        "the thickness fixed, a higher density brings more layers too, and there is a true least flux."
    )
    study = _BlanketLesson(book, "True optimum", "The best density for a given thickness", problem, 3, "o")
    lesson = study.lesson
    space = lesson.given("Thickness of the blanket", "thickness", 20, kinds.LENGTH, "mm")
    layers = lesson.given("Layers, for the paper's way", "layers", 40)
    study.sketch(amount(space, "mm thick", 1e3), "as many layers as fill it")
    points = []
    for (name, label), printed in zip(_NAMES.items(), _PRINTED_DENSITIES, strict=True):
        blanket, title = study.blankets[name], label.capitalize()
        equal = mli.equal_terms_density(blanket, *study.ends, study.radiation(name, 1))
        equation = "n₀, where the terms' numerators are equal"
        density = equal = lesson.step(f"{title}: first guess", equal, "layers/m", equation)
        for attempt in range(1, 5):
            density = mli.better_density(blanket, equal, density * space)
            equation = "nᵇ = n₀ᵇ·(N + x)²/(N·((b − 1)·N + b·x)), from dq/dn = 0; x is 1, or 0 for Dacron"
            density = lesson.step(f"{title}: step {attempt}", density, "layers/m", equation)
        theirs = mli.density_where_solid_is(blanket, *study.ends, layers, study.radiation(name, layers)) / CM_PER_M
        one_line = add_in("MLI_OPT_DENSITY", *study.ends, space, name, 0, "N2", study.emissivity)
        reason = "The paper finds where solid conduction equals radiation, which is no minimum."
        source = Printed(printed, theirs, reason)
        best = lesson.result(f"Least flux for {label} is at", density / CM_PER_M, "layers/cm", one_line, source)
        points.append([label, best, study.flux(name, density * space, best)])
    lines = study.curves(_DENSITY_AXIS, _DENSITIES[1:], lambda name, n: study.flux(name, n * CM_PER_M * space, n))
    lines.append(study.dots("Optima", "Layers/cm", points))
    lesson.chart(line_chart("Flux against density, at fixed thickness", _DENSITY_AXIS, _FLUX_AXIS, lines), tables=2)
    lesson.finish()


def _residual_gas_sheet(book: Book) -> None:
    problem = (
        "The paper states a pressure of 1e-4 torr, but prints the gas coefficient as 1.46e-4 for 1.46e+4, which erases "
        "the gas. Restored, it adds two thirds to the flux of the glass blanket."
    )
    study = _BlanketLesson(book, "Gas term", "The gas term restored", problem, 2, "g")
    lesson, name = study.lesson, "dam-glass"
    layers = lesson.given("Layers", "layers", 40)
    density = lesson.given("Layer density", "density", 22.7, kinds.LAYER_DENSITY)
    pressure = lesson.given("Pressure of nitrogen", "pressure", 1e-4, kinds.VACUUM, "torr")
    nitrogen = f"nitrogen at {amount(pressure, 'torr', 1 / TORR)}"
    study.sketch(f"{amount(layers)} layers, {amount(density, 'layers/cm')}", nitrogen)
    gas = with_named_coefficients(book, GASES["N2"])
    printed_cg = book.constant(Constant(1.46e-4, "printed cg", "", "Cg as printed"), "Singh, table 1")
    misprinted = replace(gas, lockheed_cg=printed_cg)
    dry = study.flux_step("flux with no gas", name, layers, density)

    def gas_fluxes(pascals: Real) -> list[Real]:
        return [mli.molecular_flux(each, *study.ends, layers, pascals) for each in (gas, misprinted)]

    ours, theirs = (
        lesson.step(label, flux, "W/m²", "Cg·P·(Thᵐ − Tcᵐ)/N, P in torr")
        for label, flux in zip(("Gas flux", "Gas flux with the printed Cg"), gas_fluxes(pressure), strict=True)
    )
    reason = "The sign of the exponent. A pressure of zero reproduces the paper's figures."
    by_gas = study.flux_by_mode(name, layers, density, 3, pressure)
    lesson.result("Flux by gas", ours, "W/m²", by_gas, Printed(None, theirs, reason))
    one_line = study.one_line(name, layers, density, pressure)
    lesson.result("Whole flux", dry + ours, "W/m²", one_line, Printed(None, dry + theirs))
    torrs = [float(f"{value:.2g}") for value in np.geomspace(1e-6, 1e-3, 10)]
    x, right, wrong = lesson.sweep(
        "Flux in W/m², up to the gas term's limit of 1e-3 torr",
        ["Pressure (torr)", "Restored", "As printed"],
        torrs,
        lambda torr: [dry + flux for flux in gas_fluxes(torr * TORR)],
    )
    lines = [ChartLine("restored", x, right), ChartLine("as printed", x, wrong)]
    lesson.chart(line_chart("Flux against pressure", "Pressure (torr)", _FLUX_AXIS, lines, log_x=True))
    lesson.finish()
