"""Atrey, lecture 34: one nitrogen sphere under six insulations."""

from typing import Any

import numpy as np

from cryosheet.core.constants import ATMOSPHERE, ROOM, Constant
from cryosheet.core.numeric import Real
from cryosheet.inputs.units import kinds
from cryosheet.physics import boiloff, bulk, gas, geometry, radiation
from cryosheet.properties.fluids import FLUIDS
from cryosheet.properties.gases import GASES
from cryosheet.properties.insulations import INSULATIONS
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.book import Book
from cryosheet_workbooks.sheets.cells import call
from cryosheet_workbooks.sheets.charts import bar_chart
from cryosheet_workbooks.sheets.drawing.canvas import Drawing
from cryosheet_workbooks.sheets.drawing.shapes import LIQUID, PACKING
from cryosheet_workbooks.sheets.records import with_named_coefficients
from cryosheet_workbooks.sheets.sheet import Put
from cryosheet_workbooks.tutorials import sketches
from cryosheet_workbooks.tutorials.lesson import DropDown, Lesson, Printed, add_in, rounded
from cryosheet_workbooks.tutorials.sketches import Piece, amount, kelvin

_PROBLEM = (
    "A spherical vessel of liquid nitrogen, 1.2 m in radius, sits in a jacket 1.6 m in radius at room temperature. "
    "How much heat gets in, and how much liquid is lost, with each of six ways to fill the gap? "
    "After M. D. Atrey, Cryogenic Engineering (NPTEL), lecture 34."
)
_CRYOGENS = ("LN2", "LOX", "LAr", "LCH4")
_EVEN_SHIELDS = 10


def build() -> bytes:
    book = Book("Atrey 34: six insulations compared", exact_at=[300])
    _SphereLesson(book).write()
    return book.to_bytes()


def liquid_properties(lesson: Lesson, choice: DropDown, names: tuple[str, ...]) -> tuple[Real, Real]:
    """Add steps for the latent heat and density of the chosen cryogen at 1 atm, and return their cells."""

    def chosen(curve: str, label: str, unit: str) -> Real:
        cells = []
        for name in names:
            value = getattr(FLUIDS[name], curve)(float(ATMOSPHERE))
            constant = Constant(value, f"{name} {curve}", unit, f"{name}: {label} at 1 atm")
            cells.append(lesson.book.constant(constant, FLUIDS[name].source))
        return lesson.step(label.capitalize(), choice.pick(cells), unit, "of the chosen liquid, at 1 atm")

    return chosen("latent_heat", "latent heat", "J/kg"), chosen("liquid_density", "liquid density", "kg/m³")


def daily_loss(heat: Real, latent_heat: Real, density: Real) -> Real:
    """Return the litres of liquid that this heat boils away in a day."""
    return boiloff.litres_per_day(boiloff.evaporation(heat, latent_heat), density)


class _SphereLesson:
    """The lesson's one sheet. `heats` collects the heat under each insulation, for the ranking."""

    def __init__(self, book: Book) -> None:
        self.book = book
        lesson = self.lesson = Lesson(book, "Six insulations", "A nitrogen sphere under six insulations", _PROBLEM, 10)
        given = lesson.given
        self.ends = (
            given("Temperature of the jacket", "t_hot", 300, kinds.TEMPERATURE),
            given("Temperature of the vessel", "t_cold", 77, kinds.TEMPERATURE),
        )
        self.radii = (
            given("Radius of the vessel", "r_inner", 1.2, kinds.LENGTH),
            given("Radius of the jacket", "r_outer", 1.6, kinds.LENGTH),
        )
        lesson.require_rising(self.radii)
        self.fluid = lesson.choice("Liquid (set its temperature above)", "fluid", _CRYOGENS)
        powders: dict[str, Any] = {name: INSULATIONS[name] for name in ("perlite", "fine-perlite", "cu-santocel")}
        self.powders = {
            p.description: given(f"k of {name}", f"k {name}", round(p.k * 1e3, 9), kinds.CONDUCTIVITY, "mW/(m·K)")
            for name, p in powders.items()
        }
        self.e_wall = lesson.fraction("Emissivity of both walls", "e_wall", 0.8)
        self.shields = given("Number of shields", "shields", 10)
        self.e_shield = lesson.fraction("Emissivity of the shields", "e_shield", 0.05)
        self.pressure = given("Pressure of residual air", "pressure", 1.5, kinds.VACUUM, "mPa")
        self.a_hot = lesson.fraction("Accommodation on the jacket", "a_hot", 0.85)
        self.a_cold = lesson.fraction("Accommodation on the vessel", "a_cold", 1)
        lesson.sketch(self._sketch())
        self.areas = (
            lesson.step("Area of the vessel", geometry.sphere_area(self.radii[0]), "m²", "4π·r²", "a_inner"),
            lesson.step("Area of the jacket", geometry.sphere_area(self.radii[1]), "m²", "4π·r²", "a_outer"),
        )
        self.heats: dict[str, Real] = {}

    def write(self) -> None:
        self._write_powders()
        self._write_vacuum()
        self._write_residual_gas()
        latent_heat, density = liquid_properties(self.lesson, self.fluid, _CRYOGENS)
        self._write_ranking(latent_heat, density)
        self._write_even_shields()
        self.lesson.finish()

    def _sketch(self) -> Drawing:
        (t_hot, t_cold), (r_inner, r_outer), face = self.ends, self.radii, f"ε = {amount(self.e_wall)}"
        fillings = f"one of three powders; or vacuum: alone, with {amount(self.shields)} shields, or with air at "
        pieces = [
            Piece("Jacket", f"{kelvin(t_hot)}, r = {amount(r_outer, 'm')}, {face}", PACKING, r_outer),
            Piece("The gap", fillings + amount(self.pressure, "mPa", 1e3)),
            Piece("Liquid nitrogen", f"{kelvin(t_cold)}, r = {amount(r_inner, 'm')}, {face}", LIQUID, r_inner),
        ]
        return sketches.nested("A nitrogen sphere in its jacket", pieces)

    def _add_heat(self, label: str, heat: Real, one_line: Real, printed: Printed | None = None) -> None:
        self.heats[label] = self.lesson.result(label, heat, "W", one_line, printed)

    def _write_powders(self) -> None:
        lesson = self.lesson
        mean = lesson.step("Mean area", geometry.geometric_mean(*self.areas), "m²", "√(Ac·Ah)")
        gap = lesson.step("Gap", self.radii[1] - self.radii[0], "m", "r_outer − r_inner", "gap width")
        for (label, k), printed in zip(self.powders.items(), (349.7, 12.7, 4.41), strict=True):
            exact, rough = (
                bulk.heat_through(bulk.conduction_resistance(k, area, gap), *self.ends)
                for area in (mean, rounded(mean, 0))
            )
            heat = lesson.step(f"Heat through {label.lower()}", exact, "W", "k·Am·ΔT/Δx", f"q {k.head[2:]}")
            reason = "Rounding. A mean area of 24 m², with the last digits dropped, gives the printed value."
            source = Printed(printed, heat) if printed > 100 else Printed(printed, rough, reason)
            self._add_heat(label, heat, add_in("INSUL_SPHERE", k, *self.ends, *self.radii), source)

    def _write_vacuum(self) -> None:
        lesson, (inner, _), walls = self.lesson, self.areas, (self.e_wall, self.e_wall)
        black = lesson.step("Black-body flux", radiation.radiated_heat(*self.ends, 1), "W/m²", "σ·(Th⁴ − Tc⁴)")
        bare = radiation.gap_resistance(*walls, *self.areas)
        equation = "(1 − ε)/(ε·Ac) + 1/Ac + (1 − ε)/(ε·Ah)"
        bare = lesson.step("Resistance of the bare gap", bare, "1/m²", equation, "r_bare")
        shielded = bare + radiation.shields_resistance(self.shields, self.e_shield, inner)
        shielded = lesson.step("Resistance with shields", shielded, "1/m²", "the same + N·(2/ε − 1)/Ac", "r_shielded")
        bare_factor, shielded_factor = (
            lesson.step(f"Exchange factor, {what}", 1 / (resistance * inner), "", "F_e = 1/(R·Ac)", f"f_e {what}")
            for what, resistance in (("bare", bare), ("shielded", shielded))
        )
        disc = lesson.step("The lecture's area", np.pi * self.radii[1] ** 2, "m²", "π·r_outer², a slip", "lecture area")
        reason = "The lecture takes the area as π·1.6²; the vessel's is 4π·1.2². A slide has 0.667 for F_e = 0.72."
        source = Printed(2648, rounded(bare_factor, 2) * black * disc, reason)
        self._add_heat("Vacuum alone", black / bare, add_in("RAD_GAP", *self.ends, *walls, *self.areas), source)
        one_line = add_in("RAD_SHIELDS", *self.ends, self.shields, self.e_shield, *walls, *self.areas)
        reason = "The same area, and F_e = 0.00255 rounded to 0.003. Put right, the shields lose to fine perlite."
        source = Printed(11.02, rounded(shielded_factor, 3) * black * disc, reason)
        self._add_heat("Vacuum with shields", black / shielded, one_line, source)

    def _write_residual_gas(self) -> None:
        lesson, air, (t_hot, t_cold) = self.lesson, with_named_coefficients(self.book, GASES["air"]), self.ends
        constant = lesson.step("Gas constant of air", air.specific_constant, "J/(kg·K)", "R/M", "r_air")
        viscosity = lesson.step("Viscosity of air", air.viscosity(t_hot), "Pa·s", "from the table, at the warm wall")
        coefficient = gas.molecular_coefficient(air.gamma, constant, self.book.constant(ROOM))
        coefficient = lesson.step("Molecular coefficient", coefficient, "W/(m²·K·Pa)", "(γ + 1)/(γ − 1)·√(R/(8π·Tg))")
        resistance = radiation.gap_resistance(self.a_hot, self.a_cold, *self.areas)
        resistance = lesson.step("Molecular resistance", resistance, "1/m²", "1/(Fa·Ac)")
        heat = gas.free_molecular_conductance(coefficient, self.pressure, resistance) * (t_hot - t_cold)
        heat = lesson.step("Gas conduction", heat, "W", "coefficient·p·Fa·Ac·ΔT")
        conducted = add_in("GAS_COND", *self.ends, self.pressure, "air", *self.areas, None, self.a_hot, self.a_cold)
        both = add_in("RAD_GAP", *self.ends, self.e_wall, self.e_wall, *self.areas) + conducted
        self._add_heat("Vacuum with residual air", self.heats["Vacuum alone"] + heat, both)
        reason = "The area is left out: the printed figure is in W/m²."
        lesson.result("… of which by the air", heat, "W", conducted, Printed(0.356, heat / self.areas[0], reason))
        path, rough = (
            gas.mean_free_path(mu, self.pressure, constant, t_hot) for mu in (viscosity, rounded(viscosity, 7))
        )
        one_line = add_in("GAS_MFP", self.pressure, t_hot, "air")
        reason = "Rounding. A viscosity of 18.5 µPa·s, with the last digit dropped, gives the printed value."
        lesson.result("… whose mean free path exceeds the gap", path, "m", one_line, Printed(4.53, rough, reason))

    def _write_ranking(self, latent_heat: Real, density: Real) -> None:
        lesson, sheet = self.lesson, self.lesson.sheet
        entries = sorted(self.heats.items(), key=lambda entry: entry[1].value)
        column = sheet.range(sheet.row + 3, sheet.row + 2 + len(entries), 2)
        rows = []
        for rank, (label, heat) in enumerate(entries, 1):
            rank_cell = Put(call("RANK", heat, column, 1, value=rank), format="0")
            rows.append([label, heat, daily_loss(heat, latent_heat, density), rank_cell])
        headings = ["Insulation", ">Heat (W)", ">Boil-off (L/day)", ">Rank"]
        labels, heats, losses, _ = lesson.table("Ranking", headings, rows)
        titles = ("Boil-off under each insulation", "Insulation", "Boil-off (L/day)")
        lesson.chart(bar_chart(*titles, labels, {"boil-off": losses}, "clustered", log=True, colours=[styles.NAVY]))
        least = add_in("BOILOFF_LPD", heats[0], self.fluid.cell)
        lesson.result("Boil-off with copper and Santocel", losses[0], "L/day", least)

    def _write_even_shields(self) -> None:
        lesson, (r_inner, r_outer) = self.lesson, self.radii
        gaps = _EVEN_SHIELDS + 1
        radii = [r_inner + (r_outer - r_inner) * index / gaps for index in range(gaps + 1)]
        faces = iter([self.e_wall, *[self.e_shield] * _EVEN_SHIELDS, self.e_wall])
        _, areas, emissivities = lesson.sweep(
            "Ten shields spread evenly across the gap",
            ["Radius (m)", "Area (m²)", "Emissivity"],
            radii,
            lambda radius: [geometry.sphere_area(radius), next(faces)],
        )
        sheet = lesson.sheet
        first = sheet.row - len(radii)
        sheet.put(first - 1, 4, Put("Gap (1/m²)", "column right"))
        resistances = []
        for n in range(gaps):
            resistance = radiation.gap_resistance(emissivities[n + 1], emissivities[n], areas[n], areas[n + 1])
            resistances.append(sheet.put(first + n, 4, resistance).value)
        total = call("SUM", sheet.range(first, first + gaps - 1, 4), value=sum(resistances))
        columns = [sheet.range(first, first + gaps, column) for column in (2, 3)]
        for column, cells in zip(columns, (areas, emissivities), strict=True):
            column.value = [cell.value for cell in cells]
        one_line = add_in("RAD_STACK", *self.ends, *columns)
        lesson.result("Ten shields, evenly spread", radiation.radiated_heat(*self.ends, total), "W", one_line)
