"""MLI_: the layer-by-layer model, and all models side by side."""

from typing import Annotated, Any

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn
from cryosheet.core.constants import CM_PER_M, ROOM
from cryosheet.core.numeric import Real
from cryosheet.errors import InputError, RangeError
from cryosheet.functions.catalog import worksheet
from cryosheet.functions.mli import Foil, OwnFoil, Thickness, mli_flux, mli_ka
from cryosheet.functions.wall_arguments import NITROGEN, TGauge, room_pressure
from cryosheet.inputs import quantities as q
from cryosheet.physics import layered, mli
from cryosheet.physics.gas import pressure_at_room
from cryosheet.physics.layered import SPACER_FRACTION
from cryosheet.properties.blankets import BLANKETS, LAYERED, MODELS, T_HOT_MAX
from cryosheet.properties.gases import Gas
from cryosheet.validity import check_temperature_order
from cryosheet.validity import mli as mli_limits

MCINTOSH = LAYERED.source
WholeLayers = Annotated[float, q.WHOLE_LAYERS]


@worksheet("W/m²", MCINTOSH, (300, 77, 9, 20, 0.04, 0), 0.93328, closed_form=False, takes_arrays=True)
def mli_layered(
    t_hot: q.THot,
    t_cold: q.TCold,
    layers: WholeLayers,
    layer_density: q.LayerDensity,
    emissivity: Foil,
    spacer_fraction: q.SpacerFraction = SPACER_FRACTION,
    pressure: q.VacuumPressure = 0,
    gas: q.GasName = NITROGEN,
    t_gauge: TGauge = ROOM,
) -> Real:
    """Heat flux through MLI, solved layer by layer at any gas pressure.

    N foils between two walls make N + 1 gaps. With no spacer and no gas this equals RAD_SHIELDS. The spacer's
    fit needs a warm side of 150 K or more.
    """
    return mli_zoned(t_hot, t_cold, [layers], [layer_density], emissivity, spacer_fraction, pressure, gas, t_gauge)


@worksheet("W/m²", MCINTOSH, (300, 77, [4, 5], [10, 20], 0.04, 0), 0.93328, closed_form=False, takes_arrays=True)
def mli_zoned(
    t_hot: q.THot,
    t_cold: q.TCold,
    layers: q.ZoneLayers,
    layer_density: q.ZoneDensities,
    emissivity: q.AnyFoil,
    spacer_fraction: q.SpacerFraction = SPACER_FRACTION,
    pressure: q.VacuumPressure = 0,
    gas: q.GasName = NITROGEN,
    t_gauge: TGauge = ROOM,
) -> Real:
    """MLI_LAYERED for a blanket with zones of different density."""
    pressure = _checked_zones(t_hot, t_cold, layers, layer_density, emissivity, spacer_fraction, pressure, gas, t_gauge)
    return layered.flux(t_hot, t_cold, list(layers), list(layer_density), emissivity, spacer_fraction, pressure, gas)


@worksheet("", MCINTOSH, (300, 77, 1, 20, 0.04, 0), 252.54, at=(1, 2), shape="table", closed_form=False)
def mli_layered_profile(
    t_hot: q.THot,
    t_cold: q.TCold,
    layers: q.ZoneLayers,
    layer_density: q.ZoneDensities,
    emissivity: q.AnyFoil,
    spacer_fraction: q.SpacerFraction = SPACER_FRACTION,
    pressure: q.VacuumPressure = 0,
    gas: q.GasName = NITROGEN,
    t_gauge: TGauge = ROOM,
) -> list[list[Any]]:
    """A table of each gap's temperatures and its flux by mode, from the cold wall (gap 0) outwards."""
    pressure = _checked_zones(t_hot, t_cold, layers, layer_density, emissivity, spacer_fraction, pressure, gas, t_gauge)
    zones = layers.tolist(), layer_density.tolist()
    solved = layered.profile(t_hot, t_cold, *zones, emissivity, spacer_fraction, pressure, gas)
    temperatures = solved.temperatures
    table = np.column_stack([np.arange(len(temperatures) - 1), temperatures[:-1], temperatures[1:], *solved.modes])
    heading = ["Gap", "Cold side (K)", "Warm side (K)", "Radiation (W/m²)", "Solid (W/m²)", "Gas (W/m²)"]
    return [heading, *table.tolist()]


@worksheet("", MCINTOSH, (300, 77, 30, 0.02, 0.03), 15.5, at=(4, 2), shape="table", closed_form=False)
def mli_best_zones(
    t_hot: q.THot,
    t_cold: q.TCold,
    layers: WholeLayers,
    thickness: Thickness,
    emissivity: q.AnyFoil,
    zones: Annotated[float, q.count("Number of zones, of equal thickness", 1, 6)] = 3,
    spacer_fraction: q.SpacerFraction = SPACER_FRACTION,
    pressure: q.VacuumPressure = 0,
    gas: q.GasName = NITROGEN,
    t_gauge: TGauge = ROOM,
) -> list[list[Any]]:
    """A table of the layers to put in each zone, cold to hot, for the least flux.

    The last row is the same layers evenly spaced. This model's solid term is linear in density, so it does not see
    a tight zone crushing its spacers.
    """
    check_temperature_order(t_hot, t_cold)
    require(layers >= zones, "layers: {:g} are too few for {:g} zones.", layers, zones)
    even = (layers + 1) / thickness
    require(
        (even >= q.LAYER_DENSITY.least) & (even <= q.LAYER_DENSITY.most),
        "thickness: {:g} layers in {:g} m are {:.4g} layers/cm, outside 1 to 200.",
        *(layers, thickness, even / CM_PER_M),
    )
    pressure = _checked_zones(t_hot, t_cold, [layers], [even], emissivity, spacer_fraction, pressure, gas, t_gauge)

    def densities(counts: list[int]) -> list[float]:
        gaps = (*counts[:-1], counts[-1] + 1)  # the last zone also has the gap at the warm wall
        return [count * len(counts) / thickness for count in gaps]

    def flux_of(counts: list[int]) -> float:
        zoned = densities(counts)
        return layered.profile(t_hot, t_cold, counts, zoned, emissivity, spacer_fraction, pressure, gas).flux

    best = layered.best_zones(flux_of, int(layers), int(zones))
    rows = zip(best, densities(best), strict=True)
    least = flux_of(best)
    return [
        ["Zone", "Layers", "Density (layers/cm)", "Flux (W/m²)"],
        *([float(zone), float(n), density / CM_PER_M, least] for zone, (n, density) in enumerate(rows, 1)),
        ["evenly spaced", layers, even / CM_PER_M, flux_of([int(layers)])],
    ]


@worksheet(
    "", "See MLI_FLUX, MLI_LAYERED and MLI_KA", (300, 77, 40, 20), 0.35074, at=(1, 1), shape="table", closed_form=False
)
def mli_compare(
    t_hot: q.THot,
    t_cold: q.TCold,
    layers: Annotated[float, q.count("Number of reflecting layers", 1, q.MOST_LAYERS)],
    layer_density: q.LayerDensity,
    pressure: q.VacuumPressure = 0,
    gas: q.GasName = NITROGEN,
    emissivity: OwnFoil = None,
    solid_conductance: q.SolidConductance = None,
    t_gauge: TGauge = ROOM,
) -> list[list[Any]]:
    """A table of the flux by every MLI model. Their spread shows how little any one can be trusted.

    With no emissivity, each blanket takes its own and the others that of dam-silk. Atrey's model is listed when
    solid_conductance is given. Models that do not hold at these temperatures, or in this gas, are left out.
    Beyond the temperatures of them all, those that come nearest are listed, each with a warning.
    """
    check_temperature_order(t_hot, t_cold)
    foil = BLANKETS["dam-silk"].emissivity if emissivity is None else emissivity
    fluxes: dict[str, Real] = dict.fromkeys(model.name for model in MODELS)  # None where a model does not hold
    nearest = np.clip(t_hot, min(model.t_hot_min for model in MODELS), T_HOT_MAX)
    for blanket in BLANKETS:
        if mli_limits.holds(blanket, nearest, nearest, pressure_at_room(pressure, t_gauge), gas):
            own = emissivity if blanket.uses_emissivity else None
            fluxes[blanket.name] = mli_flux(t_hot, t_cold, layers, layer_density, blanket, pressure, gas, own, t_gauge)
    if mli_limits.holds(LAYERED, nearest, nearest, pressure, gas):
        flux = mli_layered(t_hot, t_cold, layers, layer_density, foil, SPACER_FRACTION, pressure, gas, t_gauge)
        fluxes[LAYERED.name] = flux
    if solid_conductance is not None:
        k = mli_ka(t_hot, t_cold, layer_density, foil, solid_conductance)
        fluxes["apparent-k"] = None if pressure else k * (t_hot - t_cold) / mli.thickness(layers, layer_density)
    rows = [[name, flux] for name, flux in fluxes.items() if flux is not None]
    conditions = f"with a warm side at {t_hot:.4g} K" + (f" in {pressure:.3g} Pa of {gas.name}" if pressure else "")
    if not rows:
        raise RangeError(f't_hot: no MLI model holds {conditions}. CRYO_LIST("blankets") gives their ranges.')
    if left_out := [name for name, flux in fluxes.items() if flux is None]:
        reason = f"Left out, because they do not hold {conditions}: {', '.join(left_out)}."
        warn(Caution("models-left-out", reason, 'CRYO_LIST("blankets") gives their ranges.', level=Level.NOTE))
    return [["Model", "Flux (W/m²)"], *rows]


def _checked_zones(
    t_hot: float,
    t_cold: float,
    layers: Any,
    densities: Any,
    emissivity: Any,
    spacer_fraction: float,
    pressure: float,
    gas: Gas,
    t_gauge: float,
) -> Real:
    """Check a blanket of zones, and return the pressure as the layered model takes it."""
    check_temperature_order(t_hot, t_cold)
    if len(layers) != len(densities):
        raise InputError(f"layer_density: has {len(densities)} zones, but layers has {len(layers)}.")
    total = sum(layers)
    require(total <= q.MOST_LAYERS, "layers: {:g} in all are over the limit of 10000.", total)
    mli_limits.check_layered_blanket(t_hot, t_cold, total, emissivity, pressure, gas, spacer_fraction)
    return room_pressure(pressure, t_gauge, t_hot, t_cold)
