"""Singh, section 4.3: a sphere against a cylinder, with the layers on the inner or the outer wall."""

from collections.abc import Sequence

import numpy as np

from cryosheet.core.numeric import Real
from cryosheet.inputs.units import kinds
from cryosheet.physics import geometry, radiation
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import call
from cryosheet_workbooks.sheets.charts import ChartLine, line_chart
from cryosheet_workbooks.sheets.drawing.contour import Contour
from cryosheet_workbooks.tutorials import sketches
from cryosheet_workbooks.tutorials.lesson import Lesson, Printed, add_in

SOURCE = "After D. Singh et al., arXiv:2002.09586."
_PROBLEM = (
    "Does it matter which wall the layers lie on, or what shape the vessel has? The paper compares a sphere with a "
    "cylinder of equal volume, after the GERDA cryostat, and gives no values; the gap and the flat ends are our "
    f"assumptions. Only radiation is counted. {SOURCE}"
)


def write(book: Book) -> None:
    lesson = Lesson(book, "Shapes", "Sphere against cylinder, layers inside or outside", _PROBLEM, 6, prefix="s")
    ends = lesson.hot_and_cold()
    e, layers = lesson.fraction("Emissivity of every surface", "e", 0.043), lesson.given("Layers", "layers", 40)
    volume = lesson.given("Volume of the inner vessel", "volume", 64, kinds.VOLUME)
    radius = lesson.given("Radius of the cylinder", "radius", 2, kinds.LENGTH)
    gap = lesson.given("Gap between the walls", "gap", 0.1, kinds.LENGTH)
    fivefold = lesson.given("Ratio of areas that the paper's claim needs", "ratio", 5)
    ball, length = (3 * volume / (4 * np.pi)) ** (1 / 3), volume / geometry.rod_area(2 * radius)
    lesson.sketch(sketches.sphere_and_cylinder(ends, ball, Contour(radius.value, length.value, 0), gap, layers))
    ball = lesson.step("Radius of the sphere", ball, "m", "(3·V/4π)^⅓", "ball")
    length = lesson.step("Length of the cylinder", length, "m", "V/(π·r²)", "length")

    def closed_area(r: Real, height: Real) -> Real:
        return geometry.cylinder_area(r, height) + geometry.heads_area(r, 1)

    walls = {
        "sphere": (geometry.sphere_area(ball), geometry.sphere_area(ball + gap)),
        "cylinder": (closed_area(radius, length), closed_area(radius + gap, length + 2 * gap)),
        "pair": (geometry.sphere_area(radius), geometry.sphere_area(radius + gap)),
    }
    about = {"sphere": "4π·r²", "cylinder": "2π·r·L + 2π·r²", "pair": "4π·r², for spheres as wide as the cylinder"}
    areas = {
        shape: [
            lesson.step(f"{side} area of the {shape}", area, "m²", about[shape], f"{shape} {side}")
            for side, area in zip(("Inner", "Outer"), pair, strict=True)
        ]
        for shape, pair in walls.items()
    }

    def heat(pair: Sequence[Real], count: Real, on_outer: bool) -> Real:
        inner, outer = pair
        shields = radiation.shields_resistance(count, e, outer if on_outer else inner)
        return radiation.radiated_heat(*ends, radiation.gap_resistance(e, e, inner, outer) + shields)

    def one_line(pair: Sequence[Real], count: Real, on_outer: bool) -> Real:
        # RAD_SHIELDS puts the shields on the wall whose area comes first, and with one emissivity the gap is symmetric.
        return add_in("RAD_SHIELDS", *ends, count, e, e, e, *(reversed(pair) if on_outer else pair))

    cases = [(shape, on_outer) for shape in ("sphere", "cylinder") for on_outer in (False, True)]
    labels = [f"{shape}, layers {'outside' if on_outer else 'inside'}" for shape, on_outer in cases]
    for label, (shape, on_outer) in zip(labels, cases, strict=True):
        case = areas[shape], layers, on_outer
        lesson.result(label.capitalize(), heat(*case), "W", one_line(*case))
    inside, outside = (
        lesson.step(f"One layer {side}", heat(areas["pair"], 1, on_outer), "W", "σ·(Th⁴ − Tc⁴)/R, for that pair")
        for side, on_outer in (("inside", False), ("outside", True))
    )
    saved = 100 * (1 - one_line(areas["pair"], 1, False) / one_line(areas["pair"], 1, True))
    claimed = 100 * (1 - heat((1, fivefold), 1, False) / heat((1, fivefold), 1, True))
    reason = "The paper says that it halves the load. That needs an outer area five times the inner."
    source = Printed(50, claimed, reason)
    lesson.result("Saved by one layer inside, not outside", 100 * (1 - inside / outside), "%", saved, source)

    floating = radiation.floating_temperature(*ends, 0.5)
    stack = add_in("RAD_STACK_TEMPS", *ends, [1, 1, 1], e)
    middle = call("MEDIAN", stack, value=float(stack.value[1]))
    reason = "The paper takes the mean of the temperatures, not of their fourth powers."
    source = Printed(None, (ends[0] + ends[1]) / 2, reason)
    lesson.result("Temperature of one shield between plates", floating, "K", middle, source)
    x, *heats = lesson.sweep(
        "Heat in W",
        ["Layers", *labels],
        [5, 7, 10, 15, 20, 25, 30, 40, 50],
        lambda count: [heat(areas[shape], count, on_outer) for shape, on_outer in cases],
    )
    lines = [ChartLine(label, x, y) for label, y in zip(labels, heats, strict=True)]
    lesson.chart(line_chart("Heat against layers", "Number of layers", "Heat (W)", lines))
    lesson.finish()
