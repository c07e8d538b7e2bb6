"""Write the fluid and gas tables from CoolProp: `python calc/tools/make_fluid_tables.py`.

CoolProp is slow to import and extrapolates with no warning, so Cryosheet ships tables wherever it can.
"""

import csv
from collections.abc import Iterable, Sequence
from typing import Any

import cold_helium
import CoolProp
import numpy as np
from CoolProp.CoolProp import AbstractState

from cryosheet.core.constants import ATMOSPHERE, GAS_CONSTANT, ICE_POINT, ROOM
from cryosheet.core.numeric import Array
from cryosheet.properties.curve import fewest_knots
from cryosheet.properties.fluids import ISOBARS, Zones
from cryosheet.properties.states import COOLPROP_NAMES, new_state
from cryosheet.properties.tables import DATA
from cryosheet.properties.vapour import TEMPERATURE_STEPS, WARMEST, temperature_at

GASES = {name: COOLPROP_NAMES[name] for name in ("helium", "neon", "nitrogen", "oxygen", "argon", "methane")}
GASES |= {"hydrogen": "Hydrogen", "air": "Air"}
SATURATION = ["pressure", "temperature", "latent_heat", "liquid_density", "vapour_density", "liquid_cp"]
SATURATION += ["enthalpy_slope", "liquid_enthalpy"]
SOURCE = f"CoolProp {CoolProp.__version__}"
TOLERANCE = 2e-4
HELIUM_LOWEST = 2.18
NEAR_CRITICAL = 0.98
VAPOUR_PRESSURES = 40
STEEPEST_START = 1.3  # du/dp falls at once from its peaks at the critical and lambda points
SUPERHEAT = 1.5  # warm vapour is at this many times its boiling point
NEON_DIAMETER, NEON_WELL_DEPTH = 2.82, 32.8  # Lennard-Jones, in ångström and K (Svehla, NASA TR R-132)


def write(name: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    path = DATA / f"{name}.csv"
    path.parent.mkdir(exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(
            [cell if isinstance(cell, str) else significant_figures(cell, 9) for cell in row] for row in rows
        )


def significant_figures(value: float, count: int) -> str:
    return "" if np.isnan(value) else f"{value:.{count}g}"


def pressures(state: Any, count: int) -> Array:
    """Return pressures from the triple or lambda point to near the critical point, crowded towards the latter."""
    state.update(CoolProp.QT_INPUTS, 0, max(state.Ttriple(), HELIUM_LOWEST))
    critical = state.p_critical()
    odds = np.geomspace(state.p() / (critical - state.p()), NEAR_CRITICAL / (1 - NEAR_CRITICAL), count)
    return critical * odds / (1 + odds)


def saturated(state: Any, pressure: float) -> list[float]:
    """Return the SATURATION columns that follow the pressure."""
    state.update(CoolProp.PQ_INPUTS, pressure, 1)
    h_vapour, rho_vapour = state.hmass(), state.rhomass()
    state.update(CoolProp.PQ_INPUTS, pressure, 0)
    slope = state.first_saturation_deriv(CoolProp.iHmass, CoolProp.iP)
    return [state.T(), h_vapour - state.hmass(), state.rhomass(), rho_vapour, state.cpmass(), slope, state.hmass()]


def at_knots(table: Array, keep: Sequence[float]) -> Array:
    """Return just enough rows of a saturation table for interpolation, with the rows at the pressures in `keep`."""
    grid = table[:, 0]
    # The vapour pressure is read from the same knots, and magnifies an error in temperature up to 18 times.
    followed = np.vstack([table[:, 1:7].T, table[:, 1] ** 8])
    return table[np.union1d(fewest_knots(grid, np.nan_to_num(followed, nan=1), TOLERANCE), grid.searchsorted(keep))]


def as_table(columns: dict[str, Array]) -> Array:
    unknown = np.full_like(columns["pressure"], np.nan)
    return np.column_stack([columns.get(name, unknown) for name in SATURATION])


def write_saturation(name: str, state: Any) -> Array:
    grid = np.union1d(pressures(state, 4000), [ATMOSPHERE])
    table = at_knots(np.array([[pressure, *saturated(state, pressure)] for pressure in grid]), [ATMOSPHERE])
    table[:, -1] -= table[0, -1]
    if name == "helium":
        cold = as_table(cold_helium.superfluid(1500))
        cold = at_knots(cold, cold[-1:, 0].tolist())
        table[:, -1] += cold[-1, -1] + (table[0, 0] - cold[-1, 0]) * (table[0, -2] + cold[-1, -2]) / 2
        table = np.vstack([cold, table])
    write(f"saturation/{name}", SATURATION, table)
    return table


def vapour_row(state: Any, pressure: float) -> list[float]:
    state.update(CoolProp.PQ_INPUTS, pressure, 1)
    boiling, h_vapour, row = state.T(), state.hmass(), [state.cpmass()]
    state.specify_phase(CoolProp.iphase_gas)
    for temperature in temperature_at(TEMPERATURE_STEPS[1:], boiling):
        state.update(CoolProp.PT_INPUTS, pressure, temperature)
        row.append((state.hmass() - h_vapour) / (temperature - boiling))
    state.unspecify_phase()
    return row


def superfluid_vapour_row(pressure: float, boiling: float) -> Array:
    temperatures = np.maximum(temperature_at(TEMPERATURE_STEPS, boiling), boiling * (1 + 1e-6))
    rise = cold_helium.vapour_enthalpy(temperatures, pressure) - cold_helium.vapour_enthalpy(boiling, pressure)
    return rise / (temperatures - boiling)


def write_vapour(name: str, rows: dict[float, Any]) -> None:
    """Write the vapour's mean specific heat from saturation to each temperature, with a row for each pressure."""
    header = ["pressure", *(f"step_{i}" for i in range(len(TEMPERATURE_STEPS)))]
    write(
        f"vapour/{name}",
        header,
        ([pressure, *(significant_figures(cp, 6) for cp in row)] for pressure, row in rows.items()),
    )


def vapour_rows(name: str, state: Any, saturation: Array) -> dict[float, Any]:
    rows: dict[float, Any] = {}
    if name == "helium":
        for pressure in np.geomspace(saturation[0, 0], 3000, 24):
            boiling = np.exp(np.interp(np.log(pressure), *np.log(saturation[:, :2].T)))
            rows[pressure] = superfluid_vapour_row(pressure, boiling)
    return rows | {pressure: vapour_row(state, pressure) for pressure in pressures(state, VAPOUR_PRESSURES)}


def in_one_phase(state: Any, pressure: float, quality: int) -> None:
    """Set the saturated liquid or vapour as a single phase, whose derivatives CoolProp will then give."""
    state.unspecify_phase()
    state.update(CoolProp.PQ_INPUTS, pressure, quality)
    density, temperature = state.rhomass(), state.T()
    state.specify_phase(CoolProp.iphase_gas if quality else CoolProp.iphase_liquid)
    state.update(CoolProp.DmassT_INPUTS, density, temperature)


def isochore(state: Any, density: float, pressure: float, energy: float, slope: float) -> list[float]:
    """du/dp where the tank leaves the saturation table, then its mean from there to each of the ISOBARS."""
    state.unspecify_phase()
    row = [slope]
    for reached in np.array(ISOBARS) * state.p_critical():
        try:
            state.update(CoolProp.DmassP_INPUTS, density, reached)
            row.append((state.umass() - energy) / (reached - pressure))
        except ValueError:  # gas so thin that it would be hotter than the equation of state goes
            row.append(row[-1])
    row[0] = min(row[0], STEEPEST_START * row[1])
    return [density, *row]


def write_isochores(name: str, state: Any) -> None:
    """Write a sealed tank's du/dp once one phase fills the tank, with a row for each density."""
    rows, grid = [], pressures(state, 24)
    for quality in (1, 0):
        for pressure in grid:
            in_one_phase(state, pressure, quality)
            slope = state.first_partial_deriv(CoolProp.iUmass, CoolProp.iP, CoolProp.iDmass)
            rows.append(isochore(state, state.rhomass(), pressure, state.umass(), slope))
    for density in np.linspace(rows[len(grid) - 1][0], rows[-1][0], 5)[1:-1]:
        state.update(CoolProp.DmassP_INPUTS, density, grid[-1])
        energy = state.umass()
        state.update(CoolProp.DmassP_INPUTS, density, 1.04 * grid[-1])
        rows.append(isochore(state, density, grid[-1], energy, (state.umass() - energy) / (0.04 * grid[-1])))
    header = ["density", *(f"du_dp_{i}" for i in range(len(ISOBARS) + 1))]
    write(
        f"isochores/{name}", header, ([row[0], *(significant_figures(x, 5) for x in row[1:])] for row in sorted(rows))
    )


def transport(state: Any, pressure: float, quality: int) -> tuple[float, float]:
    """Return the viscosity and conductivity at saturation. If CoolProp has none, scale them from argon's."""
    in_one_phase(state, pressure, quality)
    try:
        return state.viscosity(), state.conductivity()
    except ValueError:
        argon = new_state("argon")
        reduced = max(pressure / state.p_critical() * argon.p_critical(), argon.p_triple())
        viscosity, conductivity = transport(argon, reduced, quality)
        p_ratio, t_ratio = state.p_critical() / argon.p_critical(), argon.T_critical() / state.T_critical()
        scale = p_ratio ** (2 / 3) * t_ratio ** (1 / 6)
        mass = np.sqrt(state.molar_mass() / argon.molar_mass())
        return viscosity * scale * mass, conductivity * scale / mass


def write_zones(name: str, state: Any) -> None:
    """Write the `Zones` properties of a stratified tank."""
    rows = []
    for pressure in pressures(state, 40):
        row = []
        for quality in (0, 1):
            viscosity, conductivity = transport(state, pressure, quality)
            row += [viscosity, conductivity / state.cpmass()]
            if quality:
                volume, enthalpy = 1 / state.rhomass(), state.hmass()
                row.append(state.isobaric_expansion_coefficient() * volume / state.cpmass())
                state.update(CoolProp.PT_INPUTS, pressure, SUPERHEAT * state.T())
                row += [(1 / state.rhomass() - volume) / (state.hmass() - enthalpy), state.hmass() - enthalpy]
            else:
                row.append(1 / (state.rhomass() * state.speed_sound() ** 2))
        rows.append([pressure, *(significant_figures(value, 5) for value in row)])
    state.unspecify_phase()
    write(f"zones/{name}", ["pressure", *Zones._fields], rows)


def write_fluid(name: str, state: Any) -> list[Any]:
    """Write a fluid's tables, and return its row of constants."""
    saturation = write_saturation(name, state)
    write_vapour(name, vapour_rows(name, state, saturation))
    write_isochores(name, state)
    write_zones(name, state)
    state.update(CoolProp.QT_INPUTS, 0, state.Ttriple())
    points = [state.T(), state.p(), state.T_critical(), state.p_critical(), *saturation[[0, -1], 0]]
    state.update(CoolProp.PT_INPUTS, ATMOSPHERE, ICE_POINT)
    source = SOURCE
    if name == "helium":
        points[1] = cold_helium.measured(name, "vapour_pressure")[1][-1]
        source += f"; {cold_helium.SUPERFLUID_SOURCE}"
    return [name, state.molar_mass(), *points, state.rhomass(), source]


def write_helium_3() -> list[Any]:
    table = as_table(cold_helium.helium_3(4000))
    span = table[np.isfinite(table[:, 2]), 0][[0, -1]]
    write("saturation/helium-3", SATURATION, at_knots(table, span))
    molar_mass = cold_helium.HELIUM_3_MOLAR_MASS
    ideal = np.full(len(TEMPERATURE_STEPS), 2.5 * GAS_CONSTANT / molar_mass)
    write_vapour("helium-3", dict.fromkeys(np.geomspace(span[0], span[1], 4), ideal))
    standard_density = ATMOSPHERE * molar_mass / (GAS_CONSTANT * ICE_POINT)
    critical = (cold_helium.HELIUM_3_CRITICAL, table[-1, 0])
    return ["helium-3", molar_mass, 0, 0, *critical, *span, standard_density, cold_helium.HELIUM_3_SOURCE]


def neon_transport(temperature: float, molar_mass: float) -> tuple[float, float]:
    """Chapman-Enskog theory with Neufeld's collision integral, since CoolProp has no model for neon."""
    reduced = temperature / NEON_WELL_DEPTH
    omega = 1.16145 * reduced**-0.14874 + 0.52487 * np.exp(-0.77320 * reduced) + 2.16178 * np.exp(-2.43787 * reduced)
    viscosity = 2.6693e-6 * np.sqrt(molar_mass * 1000 * temperature) / (NEON_DIAMETER**2 * omega)
    return viscosity, 15 / 4 * GAS_CONSTANT / molar_mass * viscosity


def write_gases() -> None:
    constants, rows = [], []
    for name, coolprop_name in GASES.items():
        state = AbstractState("HEOS", coolprop_name)
        state.specify_phase(CoolProp.iphase_gas)
        grid = np.geomspace(max(state.Ttriple(), HELIUM_LOWEST), 1000, 2000)
        values = []
        for temperature in grid:
            state.update(CoolProp.DmolarT_INPUTS, 1e-6, temperature)
            if name == "neon":
                values.append(neon_transport(temperature, state.molar_mass()))
            else:
                values.append((state.viscosity(), state.conductivity()))
        rows += [[name, grid[i], *values[i]] for i in fewest_knots(grid, np.array(values).T, TOLERANCE)]
        state.update(CoolProp.DmolarT_INPUTS, 1e-6, ROOM)
        source = f"{SOURCE}; viscosity and conductivity from kinetic theory" if name == "neon" else SOURCE
        constants.append([name, state.molar_mass(), state.cpmass() / state.cvmass(), source])
    write("gas_constants", ["name", "molar_mass", "gamma", "source"], constants)
    write("gas_transport", ["name", "temperature", "viscosity", "conductivity"], rows)


def main() -> None:
    constants = [write_fluid(name, new_state(name)) for name in COOLPROP_NAMES]
    header = "name molar_mass t_triple p_triple t_critical p_critical p_min p_max standard_density source"
    write("fluid_constants", header.split(), [*constants, write_helium_3()])
    write_gases()
    print(f"Wrote tables for {len(constants) + 1} fluids, with vapour up to {WARMEST:g} K, and {len(GASES)} gases.")


if __name__ == "__main__":
    main()
