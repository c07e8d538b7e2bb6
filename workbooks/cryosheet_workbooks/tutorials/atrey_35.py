"""Atrey, lecture 35: boil-off, and multilayer insulation by its apparent conductivity."""

from typing import Any

from cryosheet.core.constants import CM_PER_M, TORR
from cryosheet.core.numeric import Real
from cryosheet.inputs.units import kinds
from cryosheet.physics import boiloff, bulk, geometry, mli
from cryosheet.properties.blankets import BLANKETS
from cryosheet.properties.insulations import INSULATIONS, Insulation
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.charts import ChartLine, bar_chart, line_chart
from cryosheet_workbooks.sheets.drawing.canvas import Drawing
from cryosheet_workbooks.sheets.drawing.shapes import BLANKET, LIQUID, PACKING, VAPOUR
from cryosheet_workbooks.sheets.records import with_named_coefficients
from cryosheet_workbooks.sheets.sheet import Put
from cryosheet_workbooks.tutorials import sketches
from cryosheet_workbooks.tutorials.atrey_34 import daily_loss, liquid_properties
from cryosheet_workbooks.tutorials.lesson import Lesson, Printed, add_in, rounded
from cryosheet_workbooks.tutorials.sketches import Piece, amount, kelvin

_SOURCE = "After M. D. Atrey, Cryogenic Engineering (NPTEL), lecture 35."
# Each liquid's name in Cryosheet, and the lecture's latent heat in kJ/kg and density in kg/m³.
_LIQUIDS = {"nitrogen": ("LN2", 200, 807), "helium": ("LHe", 20.2, 124.8)}
_MICRO = 1e6


def build() -> bytes:
    book = Book("Atrey 35: boil-off and MLI")
    for write in (_boiloff_sheet, _helium_vessel_sheet, _conductivity_sheet, _layer_density_sheet, _pressure_sheet):
        write(book)
    return book.to_bytes()


def _lecture_properties(lesson: Lesson, liquid: str) -> tuple[Real, Real]:
    _, latent_heat, density = _LIQUIDS[liquid]
    return (
        lesson.given(f"Latent heat of {liquid}", f"h_fg {liquid}", latent_heat, kinds.SPECIFIC_ENERGY, "kJ/kg"),
        lesson.given(f"Density of {liquid}", f"rho {liquid}", density, kinds.DENSITY),
    )


def _boiloff_sheet(book: Book) -> None:
    problem = f"The same 4.41 W leaks into a bath of nitrogen and into one of helium. What does each lose? {_SOURCE}"
    lesson = Lesson(book, "Boil-off", "One heat leak, two liquids", problem, 3)
    heat = lesson.given("Heat leak", "heat", 4.41, kinds.POWER)
    properties = {liquid: _lecture_properties(lesson, liquid) for liquid in _LIQUIDS}
    names = ("LHe", "LN2", "LH2", "LNe", "LOX", "LAr", "LCH4")
    choice = lesson.choice("A liquid with reference properties", "fluid", names)
    baths = [
        Piece(f"Liquid {liquid}, {boils} K", f"{amount(latent_heat, 'kJ/kg', 1e-3)}, {amount(density, 'kg/m³')}")
        for (liquid, (latent_heat, density)), boils in zip(properties.items(), (77, 4.2), strict=True)
    ]
    lesson.sketch(sketches.baths(heat, baths))
    for (liquid, (latent_heat, density)), printed in zip(properties.items(), (2.36, 151.1), strict=True):
        flow = boiloff.evaporation(heat, latent_heat)
        flow = lesson.step(f"{liquid.capitalize()} evaporated", flow, "kg/s", "Q/h_fg")
        loss = lesson.step(f"{liquid.capitalize()} lost", boiloff.litres_per_day(flow, density), "L/day", "ṁ/ρ")
        one_line = add_in("BOILOFF_LPD", heat, _LIQUIDS[liquid][0], None, latent_heat, density)
        lesson.result(f"Boil-off of {liquid}", loss, "L/day", one_line, Printed(printed, loss))
    reference = daily_loss(heat, *liquid_properties(lesson, choice, names))
    one_line = add_in("BOILOFF_LPD", heat, choice.cell)
    lesson.result("The chosen liquid, reference properties", reference, "L/day", one_line)
    lesson.finish()


def _helium_vessel_sheet(book: Book) -> None:
    problem = (
        "A helium sphere sits inside a spherical shell of liquid nitrogen, which sits inside a jacket at room "
        f"temperature. MLI fills both gaps. How much of each liquid is lost in a day? {_SOURCE}"
    )
    lesson = Lesson(book, "Helium vessel", "A helium vessel in a nitrogen bath", problem, 8, prefix="v")
    room, bath, helium = (
        lesson.given(f"Temperature of the {name}", f"t {name}", value, kinds.TEMPERATURE)
        for name, value in (("room", 294), ("nitrogen", 77), ("helium", 4))
    )
    walls = {"the helium vessel": 0.6, "the bath's inside": 1.6, "the bath's outside": 2.0, "the jacket": 2.4}
    radii = [lesson.given(f"Radius of {wall}", f"r{n}", walls[wall], kinds.LENGTH) for n, wall in enumerate(walls, 1)]
    lesson.require_rising(radii)
    blanket = _blanket_inputs(lesson)
    nitrogen_liquid, helium_liquid = (_lecture_properties(lesson, liquid) for liquid in _LIQUIDS)
    lesson.sketch(_vessel_sketch(room, bath, helium, radii, blanket[0]))
    # Each gap's temperatures and radii, and the conductivity and heat that the lecture prints.
    gaps = {"outer": ((room, bath), radii[2:], 5.62e-5, 1.84), "inner": ((bath, helium), radii[:2], 3.57e-5, 0.031)}
    heats = {}
    for name, (ends, (inner, outer), printed_k, printed_heat) in gaps.items():
        k = mli.apparent_conductivity(*ends, blanket[0] * CM_PER_M, *blanket[1:])
        equation = "[h_c + σ·e/(2 − e)·(Th² + Tc²)(Th + Tc)]/(N/Δx)"
        k = lesson.step(f"k_A of the {name} MLI", k, "W/(m·K)", equation, f"k {name}")
        mean = geometry.geometric_mean(geometry.sphere_area(inner), geometry.sphere_area(outer))
        mean = lesson.step(f"Mean area of the {name} gap", mean, "m²", "√(Ac·Ah)", f"area {name}")
        heat = bulk.heat_through(bulk.conduction_resistance(k, mean, outer - inner), *ends)
        heats[name] = lesson.step(f"Heat across the {name} gap", heat, "W", "k_A·Am·ΔT/Δx", f"q {name}")
        k_line = add_in("MLI_KA", *ends, *blanket)
        one_line = add_in("INSUL_SPHERE", k_line, *ends, inner, outer)
        lesson.result(f"k_A of the {name} MLI", k, "W/(m·K)", k_line, Printed(printed_k, k))
        worked = rounded(heats[name], 2 if name == "outer" else 3)
        lesson.result(f"Heat across the {name} gap", heats[name], "W", one_line, Printed(printed_heat, worked))
    net = lesson.step("Net heat into the nitrogen", heats["outer"] - heats["inner"], "W", "in − passed on", "q net")
    one_line = add_in("BOILOFF_LPD", net, "LN2", None, *nitrogen_liquid)
    worked = daily_loss(heats["outer"], *nitrogen_liquid)
    source = Printed(0.985, worked, "The heat passed on to the helium is not subtracted.")
    lesson.result("Boil-off of nitrogen", daily_loss(net, *nitrogen_liquid), "L/day", one_line, source)
    one_line = add_in("BOILOFF_LPD", heats["inner"], "LHe", None, *helium_liquid)
    worked = daily_loss(rounded(heats["inner"], 3), *helium_liquid)
    source = Printed(1.062, worked, "The heat is rounded to 0.031 W first.")
    lesson.result("Boil-off of helium", daily_loss(heats["inner"], *helium_liquid), "L/day", one_line, source)
    for name, (_, (inner, outer), *_) in gaps.items():
        layers = (outer - inner) * blanket[0] * CM_PER_M
        one_line = (outer - inner) / add_in("MLI_THICKNESS", 1, blanket[0])
        lesson.result(f"Layers that fill the {name} gap (far too many to build)", layers, "layers", one_line)
    lesson.finish()


def _vessel_sketch(room: Real, bath: Real, helium: Real, radii: list[Real], density: Real) -> Drawing:
    sizes = [amount(radius, "m") for radius in radii]
    pieces = [
        Piece("Jacket", f"{kelvin(room)}, r = {sizes[3]}", BLANKET, radii[3]),
        Piece("Bath of nitrogen", f"{kelvin(bath)}, out to r = {sizes[2]}", LIQUID, radii[2]),
        Piece("Inside of the bath", f"{kelvin(bath)}, r = {sizes[1]}", BLANKET, radii[1]),
        Piece("MLI, in both gaps", amount(density, "layers/cm")),
        Piece("Liquid helium", f"{kelvin(helium)}, r = {sizes[0]}", VAPOUR, radii[0]),
    ]
    return sketches.nested("A helium sphere in a shell of nitrogen", pieces)


def _blanket_inputs(lesson: Lesson) -> tuple[Real, Real, Real]:
    return (
        lesson.given("Layer density", "density", 24, kinds.LAYER_DENSITY),
        lesson.fraction("Emissivity of the foils", "e_foil", 0.05),
        lesson.given("Conductance of one spacer", "h_c", 0.0851, kinds.CONDUCTANCE),
    )


def _insulation_table(lesson: Lesson, title: str, first_heading: str, insulations: dict[Any, Any]) -> list[Any]:
    """Tabulate published conductivities, each under its key, and return the columns."""
    rows = []
    for key, insulation in insulations.items():
        k, description = round(insulation.k * _MICRO, 6), Put(insulation.description, "note", span=4)
        rows.append([key if isinstance(key, str) else Put(key, "data"), Put(k, "data"), description])
    return lesson.table(title, [first_heading, ">k (µW/(m·K))", Put("What it is", span=4)], rows)


def _conductivity_sheet(book: Book) -> None:
    problem = f"How do the insulations compare between 77 and 300 K? They span nearly a factor of a thousand. {_SOURCE}"
    lectures = [e for e in INSULATIONS if isinstance(e, Insulation) and "Atrey" in e.source]
    listed = sorted((e for e in lectures if not (e.caution and e.caution.rule == "near-match")), key=lambda e: e.k)
    lesson = Lesson(book, "Conductivities", "Apparent conductivities", problem, 2, prefix="t")
    choice = lesson.choice("Insulation", "insulation", [entry.name for entry in listed])
    thickness = lesson.given("Thickness of a flat wall", "thickness", 25, kinds.LENGTH, "mm")
    ends = lesson.hot_and_cold()
    wall = Piece("The chosen insulation", amount(thickness, "mm thick", 1e3), PACKING)
    lesson.sketch(sketches.plates("A flat wall of insulation", *ends, wall))
    names, values, _ = _insulation_table(lesson, "The lectures' table", "Insulation", {e.name: e for e in listed})
    one_line = add_in("INSUL_K", choice.cell)
    k = lesson.result("k of the chosen insulation", choice.pick(values) / _MICRO, "W/(m·K)", one_line)
    flux = bulk.heat_through(bulk.conduction_resistance(k, 1, thickness), *ends)
    lesson.result("Flux through the wall", flux, "W/m²", add_in("INSUL_SLAB", choice.cell, *ends, thickness))
    titles = "Apparent conductivity", "Insulation", "k (µW/(m·K))"
    lesson.chart(bar_chart(*titles, names, {"k": values}, "clustered", log=True, colours=[styles.NAVY]))
    lesson.finish()


def _layer_density_sheet(book: Book) -> None:
    problem = (
        "More layers in a centimetre stop more radiation, so the lecture's formula falls without end. In practice "
        f"the spacers are squeezed and conduct more, so k has a least value, as Lockheed's correlation shows. {_SOURCE}"
    )
    lesson = Lesson(book, "Layer density", "Conductivity against layer density", problem, 2, prefix="d")
    ends = lesson.hot_and_cold()
    density, emissivity, conductance = _blanket_inputs(lesson)
    thickness = lesson.given("Thickness of the blanket", "thickness", 25, kinds.LENGTH, "mm")
    lesson.sketch(sketches.blanket(*ends, amount(thickness, "mm thick", 1e3), amount(density, "layers/cm")))
    blanket = with_named_coefficients(book, BLANKETS["dam-glass"])

    def conductivities(layers_per_cm: Any) -> list[Real]:
        per_m = layers_per_cm * CM_PER_M
        flux = mli.evacuated_flux(blanket, *ends, per_m * thickness, per_m, blanket.emissivity)
        return [
            mli.apparent_conductivity(*ends, per_m, emissivity, conductance),
            flux * thickness / (ends[0] - ends[1]),
        ]

    lecture, lockheed = conductivities(density)
    lesson.result("k_A by the lecture", lecture, "W/(m·K)", add_in("MLI_KA", *ends, density, emissivity, conductance))
    flux = add_in("MLI_FLUX", *ends, density * CM_PER_M * thickness, density, "dam-glass")
    lesson.result("k_A of a dam-glass blanket", lockheed, "W/(m·K)", flux * thickness / (ends[0] - ends[1]))
    densities = [8, 10, 12, 15, 18, 21, 25, 30, 35, 40, 50, 60]
    x_title = "Layer density (layers/cm)"
    x, by_lecture, by_lockheed = lesson.sweep(
        "k_A in µW/(m·K)",
        [x_title, "Lecture", "dam-glass"],
        densities,
        lambda n: [k * _MICRO for k in conductivities(n)],
    )
    tested = {10: INSULATIONS["mli-foil-rayon"], 20: INSULATIONS["mli-foil-fibreglass"], 35: INSULATIONS["mli-nrc2"]}
    tested_x, tested_k, _ = _insulation_table(lesson, "Three measured blankets", f">{x_title}", tested)
    lines = [ChartLine("lecture's formula", x, by_lecture), ChartLine("dam-glass", x, by_lockheed)]
    lines.append(ChartLine("measured", tested_x, tested_k, dots=True))
    lesson.chart(line_chart("k_A against layer density", x_title, "k_A (µW/(m·K))", lines), tables=2)
    lesson.finish()


def _pressure_sheet(book: Book) -> None:
    problem = (
        "A powder's k is flat below about 1e-3 torr, climbs as the gas conducts, and is flat again above about "
        f"15 torr. The curve's form, and the pressure at which it is halfway, are our assumptions. {_SOURCE}"
    )
    lesson = Lesson(book, "Pressure", "Conductivity against pressure", problem, 1, prefix="p")
    low = lesson.given("k in high vacuum", "k vacuum", 0.95, kinds.CONDUCTIVITY, "mW/(m·K)")
    high = lesson.given("k when gas-filled", "k ambient", 26, kinds.CONDUCTIVITY, "mW/(m·K)")
    half = lesson.given("Pressure at which k is halfway", "half", 0.5, kinds.VACUUM, "torr")
    pressure = lesson.given("Pressure", "pressure", 0.01, kinds.VACUUM, "torr")
    powder = Piece("Perlite, of any thickness", f"gas at {amount(pressure, 'torr', 1 / TORR)} in its pores", PACKING)
    lesson.sketch(sketches.plates("A powder between two plates", 300, 77, powder))
    k = bulk.conductivity_at_pressure(low, high, pressure, half)
    k = lesson.step("k at this pressure", k, "W/(m·K)", "k_vac + (k_amb − k_vac)/(1 + p_half/p)", "k now")
    lesson.result("k at this pressure", k, "W/(m·K)", add_in("INSUL_K_PRESSURE", low, high, pressure, half))
    torrs = [float(f"{step}e{power}") for power in range(-4, 3) for step in (1, 3)]
    axes = "Pressure (torr)", "k (mW/(m·K))"
    x, y = lesson.sweep(
        "Perlite against pressure",
        axes,
        [*torrs, 760],
        lambda torr: [bulk.conductivity_at_pressure(low, high, torr * TORR, half) * 1000],
    )
    lesson.chart(line_chart("k against pressure", *axes, [ChartLine("perlite", x, y)], log_x=True, log_y=True))
    lesson.finish()
