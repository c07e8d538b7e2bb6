"""Weisend, lecture 7: radiation, shields and supports."""

from cryosheet.core.constants import ROOM
from cryosheet.core.numeric import Real
from cryosheet.inputs.units import kinds
from cryosheet.physics import conduction, geometry, radiation, refrigeration, struts
from cryosheet.properties.solids import MATERIALS
from cryosheet.properties.strengths import STRUCTURAL_MATERIALS
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.charts import ChartLine, line_chart
from cryosheet_workbooks.sheets.drawing.shapes import LIQUID, VACUUM
from cryosheet_workbooks.tutorials import sketches
from cryosheet_workbooks.tutorials.lesson import Lesson, Printed, add_in, item_of, plain
from cryosheet_workbooks.tutorials.sketches import Piece, amount, kelvin

_SOURCE = "After J. G. Weisend II, lecture 7, Heat Transfer & Thermal Insulation."
_OURS = "The figures are our own example."
_SMALL_E = "The lecture uses ε/2, the limit for small ε, in place of ε/(2 − ε)."


def build() -> bytes:
    book = Book("Weisend: radiation, shields and supports", exact_at=[300, 77, 70, 5, 4.2, 2])
    for write in (_plates, _concentric, _many_shields, _tube_spacing, _support, _ilc_post):
        write(book)
    return book.to_bytes()


def _three_temperatures(lesson: Lesson, middle: str) -> list[Real]:
    named = (("warm end", "t_hot", 300), (middle, f"t_{middle}", 77), ("cold end", "t_cold", 4.2))
    return [lesson.given(f"Temperature of the {what}", name, t, kinds.TEMPERATURE) for what, name, t in named]


def _small_emissivity(t_hot: Real, t_cold: Real, emissivity: Real, shields: Real = 0) -> Real:
    return radiation.radiated_heat(t_hot, t_cold, 2 * (shields + 1) / emissivity)


def _plates(book: Book) -> None:
    problem = (
        "A plate at 4.2 K faces one at room temperature. How much heat is radiated to it, and how much once a shield "
        f"cooled by liquid nitrogen is put between them? {_SOURCE}"
    )
    lesson = Lesson(book, "Plates", "Parallel plates, and a cooled shield", problem, 4)
    hot, shield, cold = _three_temperatures(lesson, "shield")
    e = lesson.fraction("Emissivity of every surface", "e_plate", 0.2)
    face = f", ε = {amount(e)}"
    between = Piece("Cooled shield", f"{kelvin(shield)}{face}\nall are wide; heat is for 1 m²")
    lesson.sketch(sketches.plates("Two plates, and a cooled shield", hot, cold, between, 1, face))
    resistance = lesson.step("Resistance of one gap", radiation.gap_resistance(e, e, 1, 1), "", "2/ε − 1", "r_gap")
    pairs = {"bare": (hot, cold), "shielded": (shield, cold), "outer": (hot, shield)}
    fluxes = {
        name: lesson.step(f"Flux, {name}", radiation.radiated_heat(*ends, resistance), "W/m²", "σ·(Th⁴ − Tc⁴)/R")
        for name, ends in pairs.items()
    }
    lines = {name: add_in("RAD_SHIELDS", *ends, 0, e) for name, ends in pairs.items()}
    for name, label, printed in (("bare", "with no shield", 46), ("shielded", "behind the cooled shield", 0.2)):
        source = Printed(printed, _small_emissivity(*pairs[name], e), _SMALL_E)
        lesson.result(f"Onto the cold plate, {label}", fluxes[name], "W/m²", lines[name], source)
    load = fluxes["outer"] - fluxes["shielded"]
    lesson.result("Load on the shield", load, "W/m²", lines["outer"] - lines["shielded"])
    ratio = fluxes["bare"] / fluxes["shielded"]
    lesson.result("The shield cuts the cold load by", ratio, "times", lines["bare"] / lines["shielded"])
    lesson.finish()


def _concentric(book: Book) -> None:
    problem = (
        "One surface encloses another. The larger the outer one, the less its emissivity matters, and the more heat "
        f"the inner one takes in. {_OURS} {_SOURCE}"
    )
    lesson = Lesson(book, "Concentric", "Concentric cylinders and spheres", problem, 2, prefix="c")
    shape = lesson.choice("Shape", "shape", ["cylinder", "sphere"])
    ends = lesson.hot_and_cold()
    r_inner = lesson.given("Inner radius", "r inner", 0.25, kinds.LENGTH)
    r_outer = lesson.given("Outer radius", "r outer", 0.4, kinds.LENGTH)
    lesson.require_rising([r_inner, r_outer])
    length = lesson.given("Length, of a cylinder", "length", 1, kinds.LENGTH)
    e_outer = lesson.fraction("Emissivity of the outer wall", "e outer", 0.15)
    e_inner = lesson.fraction("Emissivity of the inner wall", "e inner", 0.06)
    pieces = [
        Piece("Outer wall", f"{kelvin(ends[0])}, r = {amount(r_outer, 'm')}, ε = {amount(e_outer)}", VACUUM, r_outer),
        Piece("Vacuum", f"between cylinders {amount(length, 'm')} long, or spheres"),
        Piece("Inner wall", f"{kelvin(ends[1])}, r = {amount(r_inner, 'm')}, ε = {amount(e_inner)}", LIQUID, r_inner),
    ]
    lesson.sketch(sketches.nested("One wall inside another", pieces))
    faces, areas = (e_outer, e_inner), []
    for side, radius in (("Inner", r_inner), ("Outer", r_outer)):
        area = shape.pick([geometry.cylinder_area(radius, length), geometry.sphere_area(radius)])
        areas.append(lesson.step(f"{side} area", area, "m²", "2π·r·L or 4π·r²"))
    equation = "(1 − εc)/(εc·Ac) + 1/Ac + (1 − εh)/(εh·Ah)"
    resistance = lesson.step("Resistance", radiation.gap_resistance(*faces, *areas), "1/m²", equation)
    lesson.result("Heat", radiation.radiated_heat(*ends, resistance), "W", add_in("RAD_GAP", *ends, *faces, *areas))
    flat = (*ends, *faces, areas[0])
    lesson.result("If they were taken for parallel plates", plain("RAD_GAP", *flat), "W", add_in("RAD_GAP", *flat))
    lesson.finish()


def _many_shields(book: Book) -> None:
    problem = (
        f"Shields that nothing cools still help: N of them divide the flux by N + 1. This is how MLI works. {_SOURCE}"
    )
    lesson = Lesson(book, "N shields", "Floating shields", problem, 2, prefix="n")
    ends = lesson.hot_and_cold(4.2)
    e, shields = (
        lesson.fraction("Emissivity of every surface", "e", 0.2),
        lesson.given("Number of shields", "shields", 10),
    )
    target = lesson.given("Flux wanted", "target", 1, kinds.FLUX)
    face = f", ε = {amount(e)}"
    between = Piece(f"{amount(shields)} floating shields", f"uncooled{face}")
    lesson.sketch(sketches.plates("Floating shields between two plates", *ends, between, shields, face))
    bare = lesson.step("Resistance of one gap", radiation.gap_resistance(e, e, 1, 1), "", "2/ε − 1", "r_gap")

    def resistance(count: Real) -> Real:
        return bare + radiation.shields_resistance(count, e, 1)

    total = lesson.step("Resistance of all", resistance(shields), "", "(N + 1)·(2/ε − 1)")
    flux, one_line = radiation.radiated_heat(*ends, total), add_in("RAD_SHIELDS", *ends, shields, e)
    lesson.result("Flux", flux, "W/m²", one_line, Printed(None, _small_emissivity(*ends, e, shields), _SMALL_E))
    needed = ("RAD_SHIELDS_NEEDED", *ends, target, e)
    lesson.result("Shields for the flux wanted", plain(*needed), "", add_in(*needed))
    x, exact, rough = lesson.sweep(
        "Flux in W/m²",
        ["Shields", "Exact", "Small-ε form"],
        [0, 1, 2, 3, 5, 7, 10, 15, 20, 30],
        lambda n: [radiation.radiated_heat(*ends, resistance(n)), _small_emissivity(*ends, e, n)],
    )
    lines = [ChartLine("exact", x, exact), ChartLine("small-ε form", x, rough)]
    lesson.chart(line_chart("Flux against shields", "Number of shields", "Flux (W/m²)", lines, log_y=True))
    lesson.finish()


def _tube_spacing(book: Book) -> None:
    problem = (
        "A shield is cooled by tubes, and is warmest midway between them. How far apart may they be for a given rise? "
        f"{_OURS} {_SOURCE}"
    )
    lesson = Lesson(book, "Tube spacing", "Cooling tubes on a shield", problem, 1, prefix="s")
    names = ("al6061_t6", "al1100", "cu_rrr50", "ss304")
    material = lesson.choice("Material of the shield", "shield material", names)
    temperature = lesson.given("Temperature of the shield", "t", 77, kinds.TEMPERATURE)
    flux = lesson.given("Heat flux on the shield", "flux", 2, kinds.FLUX)
    thickness = lesson.given("Thickness of the shield", "thickness", 2, kinds.LENGTH, "mm")
    rise = lesson.given("Rise allowed", "rise", 1, kinds.TEMPERATURE_RISE)
    sheet = Piece("Shield", f"{amount(thickness, 'mm thick', 1e3)}, under {amount(flux, 'W/m²')}")
    midway = Piece("Midway", f"{kelvin(rise)} warmer than the tubes")
    lesson.sketch(sketches.cooled_sheet(sheet, Piece("Cooling tube", kelvin(temperature)), midway))
    ks = [lesson.step(f"k of {name}", MATERIALS[name].value(temperature), "W/(m·K)", "NIST fit") for name in names]
    k = lesson.step("k of the shield", material.pick(ks), "W/(m·K)", "of the chosen material", "k shield")
    spacing = radiation.tube_spacing(flux, k, thickness, rise)
    spacing = lesson.step("Spacing", spacing, "m", "2·L, where ΔT = q·L²/(2·k·t)")
    one_line = add_in("SHIELD_TUBE_SPACING", flux, add_in("COND_K", material.cell, temperature), thickness, rise)
    lesson.result("Greatest spacing of the tubes", spacing, "m", one_line)
    lesson.finish()


def _support(book: Book) -> None:
    problem = (
        "A support runs from room temperature to 4.2 K, where each watt costs at least 70 W of work. Anchoring it to a "
        f"77 K shield on the way moves most of the heat to where it is cheap. What is saved? {_OURS} {_SOURCE}"
    )
    lesson = Lesson(book, "Support", "A support with and without a heat intercept", problem, 6, prefix="b")
    names = ("ss304", "g10_warp", "invar")
    material = lesson.choice("Material", "support material", names)
    hot, middle, cold = temperatures = _three_temperatures(lesson, "intercept")
    area = lesson.given("Cross-section", "area", 100, kinds.AREA, "mm²")
    length = lesson.given("Length", "length", 500, kinds.LENGTH, "mm")
    place = lesson.fraction("Intercept's share of the length, from the cold end", "place", 0.5)
    rod = Piece("Support", f"{amount(area, 'mm²', 1e6)}, {amount(length, 'mm long', 1e3)}")
    lesson.sketch(sketches.support(temperatures, rod, place))

    def integral(end: str, temperature: Real) -> Real:
        chosen = material.pick([MATERIALS[name].integral(temperature) for name in names])
        return lesson.step(f"∫k dT up to the {end}", chosen, "W/m", "NIST fit", f"theta {end}")

    def cost(end: str, temperature: Real) -> Real:
        work = refrigeration.carnot_cost(temperature, book.constant(ROOM))
        return lesson.step(f"Carnot cost at the {end}", work, "W/W", "(T₀ − T)/T", f"cost {end}")

    to_hot, to_middle, to_cold = integral("warm end", hot), integral("intercept", middle), integral("cold end", cold)
    upper, lower = to_hot - to_middle, to_middle - to_cold
    cold_cost, middle_cost = cost("cold end", cold), cost("intercept", middle)

    def loads(share: Real) -> tuple[Real, Real]:
        return conduction.intercepted_heats(lower, upper, area, length, share)

    bare = conduction.support_heat(to_hot - to_cold, area, length)
    bare = lesson.step("Heat with no intercept", bare, "W", "(A/L)·∫k dT")
    bare_line = add_in("COND_HEAT", material.cell, hot, cold, area, length)
    lesson.result("No intercept: heat into the cold end", bare, "W", bare_line)
    lesson.result("No intercept: Carnot work", bare * cold_cost, "W", add_in("FRIDGE_CARNOT", bare_line, cold))
    into_cold = lesson.step("Heat into the cold end", loads(place)[0], "W", "(A/L)·∫k dT of the lower part")
    caught = lesson.step("Heat into the intercept", loads(place)[1], "W", "the upper part's, less that")
    row = add_in("COND_INTERCEPT", material.cell, hot, middle, cold, area, length, place)
    figures = {"heat into the cold end": into_cold, "heat into the intercept": caught}
    figures["Carnot work"] = conduction.intercepted_work((into_cold, caught), cold_cost, middle_cost)
    for column, (label, value) in enumerate(figures.items(), 1):
        lesson.result(f"With it: {label}", value, "W", item_of(row, column))
    best = conduction.best_intercept(lower, upper, cold_cost, middle_cost)
    one_line = add_in("COND_BEST_INTERCEPT", material.cell, hot, middle, cold)
    lesson.result("Best place for the intercept", best, "", one_line)
    x, work, without = lesson.sweep(
        "Carnot work in W",
        ["Intercept's place", "With it", "Without"],
        [tenths / 10 for tenths in range(2, 10)],
        lambda share: [conduction.intercepted_work(loads(share), cold_cost, middle_cost), bare * cold_cost],
    )
    lines = [ChartLine("with the intercept", x, work), ChartLine("without", x, without)]
    axes = "Share of the length from the cold end", "Carnot work (W)"
    lesson.chart(line_chart("Carnot work against the intercept's place", *axes, lines))
    lesson.finish()


def _ilc_post(book: Book) -> None:
    problem = (
        "The cold mass of an ILC cryomodule hangs from G-10 posts with two heat intercepts. What heat reaches each "
        "level, and what can a post carry? The sizes and the mass are our assumptions, not the lecture's. The load "
        f"and frequency are a first sizing, not a code calculation. {_SOURCE}"
    )
    lesson = Lesson(book, "ILC post", "A support post of the ILC cryomodule", problem, 6, prefix="p")
    levels = {"warm end": 300, "upper intercept": 70, "lower intercept": 5, "cold end": 2}
    ends = [lesson.given(f"Temperature of the {end}", f"t {end}", t, kinds.TEMPERATURE) for end, t in levels.items()]
    sizes = {"Mean diameter": 300, "Wall": 2.2, "Upper span": 27, "Middle span": 37, "Lower span": 10}
    diameter, wall, *spans = (lesson.given(f"{s} (assumed)", s, size, kinds.LENGTH, "mm") for s, size in sizes.items())
    mass = lesson.given("Mass on one post (assumed)", "mass", 1000, kinds.MASS)
    tube = Piece("G-10 tube", f"{amount(diameter, 'mm', 1e3)} across, {amount(wall, 'mm', 1e3)} wall")
    lesson.sketch(sketches.post(ends, spans, tube))

    outer = lesson.step("Outer diameter", diameter + wall, "m", "mean diameter + wall")
    area = lesson.step("Cross-section", geometry.tube_area(outer, wall), "m²", "π·t·(D − t)", "area")
    integrals, heats, lines = [], [], []
    for end, temperature in zip(levels, ends, strict=True):
        theta = MATERIALS["g10_warp"].integral(temperature)
        integrals.append(lesson.step(f"∫k dT up to the {end}", theta, "W/m", "G-10, along the cloth", f"theta {end}"))
    for n, name in enumerate(("upper", "middle", "lower")):
        heat = conduction.support_heat(integrals[n] - integrals[n + 1], area, spans[n])
        heats.append(lesson.step(f"Heat along the {name} span", heat, "W", "(A/L)·∫k dT"))
        lines.append(add_in("COND_TUBE", "g10_warp", ends[n], ends[n + 1], outer, wall, spans[n]))
    heats.append(0)  # no heat leaves the cold end
    lines.append(0)
    for n, (end, printed) in enumerate({"upper intercept": 10.5, "lower intercept": 0.9, "cold end": 0.03}.items()):
        source = Printed(printed, None, "Our sizes are assumed.")
        lesson.result(f"Net heat into the {end}", heats[n] - heats[n + 1], "W", lines[n] - lines[n + 1], source)

    g10 = STRUCTURAL_MATERIALS["g10_warp"]
    length = lesson.step("Length", sum(spans), "m", "sum of the spans")
    strength = lesson.step("Tensile strength", g10.ultimate, "Pa", "G-10 along the cloth, at room temperature")
    modulus = lesson.step("Young's modulus", g10.modulus, "Pa", "G-10 along the cloth, at room temperature", "modulus")
    weight = lesson.step("Weight", mass * kinds.ACCELERATION.scale, "N", "m·g")
    breaking = lesson.step("Breaking load", strength * area, "N", "σ·A; the joints will fail sooner")
    stiffness = lesson.step("Axial stiffness", struts.axial_stiffness(modulus, area, length), "N/m", "E·A/L")
    one_line = add_in("STRUT_LOAD", "g10_warp", length, outer, wall, "tension")
    lesson.result("Load that breaks the tube", breaking, "N", one_line)
    lesson.result("Safety factor of the tube", breaking / weight, "", one_line / weight)
    one_line = add_in("STRUT_FREQUENCY", "g10_warp", mass, length, outer, wall)
    lesson.result("Axial frequency", struts.natural_frequency(stiffness, mass), "Hz", one_line)
    lesson.finish()
