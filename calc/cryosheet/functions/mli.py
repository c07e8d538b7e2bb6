"""MLI_: multilayer insulation in closed form."""

from typing import Annotated, Any

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import CM_PER_M, ROOM
from cryosheet.core.numeric import Real, round_up
from cryosheet.errors import InputError
from cryosheet.functions.catalog import MAY_BE_BLANK, worksheet
from cryosheet.functions.wall_arguments import NITROGEN, TGauge, read_foil, room_pressure
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import mli
from cryosheet.properties.blankets import Blanket
from cryosheet.validity import check_temperature_order
from cryosheet.validity import mli as mli_limits

LOCKHEED = "Singh 3.2 and 4.1; Keller et al., NASA CR-134477; Hastings et al., NASA/TM-2004-213175"
Thickness = Annotated[Real, Number("Thickness that the blanket fills", kinds.LENGTH, 1e-3, 5, unlikely=1)]
DensityIfUsed = Annotated[Real, q.described(q.LAYER_DENSITY, "Layer density, which lhc does not need"), MAY_BE_BLANK]
Foil = Annotated[
    Any, q.emissivity_or_surface("Emissivity of the foils, a surface's name, or a table of K and emissivity")
]
OwnFoil = Annotated[
    Any, q.emissivity_or_surface("Emissivity of the foils at 300 K, or their surface, in place of the blanket's own")
]
_HALF_GIVEN = Caution(
    "field-unused",
    "Penetrations add nothing unless both their number and their heat are given.",
    "Give both.",
    level=Level.LIKELY_FAULT,
)


@worksheet("W/(m·K)", "Atrey 35", (294, 77, 24, 0.05, 0.0851), 5.6218e-5)
def mli_ka(
    t_hot: q.THot,
    t_cold: q.TCold,
    layer_density: q.LayerDensity,
    emissivity: Foil,
    solid_conductance: q.SolidConductance,
) -> Real:
    """Apparent conductivity of evacuated MLI.

    The spacer's conductance is taken as constant, so give one that suits these temperatures.
    """
    check_temperature_order(t_hot, t_cold)
    mli_limits.check_apparent_conductivity(t_hot)
    foil = read_foil(emissivity, t_hot, t_cold)
    return mli.apparent_conductivity(t_hot, t_cold, layer_density, foil, solid_conductance)


@worksheet("W/m²", LOCKHEED, (300, 77, 40, 23.3, "dam-glass"), 0.57601)
def mli_flux(
    t_hot: q.THot,
    t_cold: q.TCold,
    layers: q.Layers,
    layer_density: DensityIfUsed,
    blanket: q.BlanketName,
    pressure: q.VacuumPressure = 0,
    gas: q.GasName = NITROGEN,
    emissivity: OwnFoil = None,
    t_gauge: TGauge = ROOM,
) -> Real:
    """Heat flux through a flat, seamless blanket.

    Large tanks are reported to leak 1.6 to 4 times as much. The lhc blanket ignores layer_density.
    """
    return mli_parts(t_hot, t_cold, layers, layer_density, blanket, pressure, gas, emissivity, t_gauge).total


@worksheet("W/m²", LOCKHEED, (300, 77, 40, 23.3, "dam-glass"), 0.28068, columns=("radiation", "solid", "gas"))
def mli_parts(
    t_hot: q.THot,
    t_cold: q.TCold,
    layers: q.Layers,
    layer_density: DensityIfUsed,
    blanket: q.BlanketName,
    pressure: q.VacuumPressure = 0,
    gas: q.GasName = NITROGEN,
    emissivity: OwnFoil = None,
    t_gauge: TGauge = ROOM,
) -> mli.Modes:
    """The radiation, solid and gas parts of MLI_FLUX."""
    check_temperature_order(t_hot, t_cold)
    pressure = room_pressure(pressure, t_gauge, t_hot, t_cold)
    mli_limits.check_correlation(blanket, gas, t_cold, pressure, emissivity, t_hot)
    layer_density = _density_if_used(blanket, layer_density)
    mli_limits.check_density(blanket, layer_density)
    mli_limits.check_layer_count(layers)
    foil = blanket.emissivity_or(emissivity)
    return mli.correlation_parts(blanket, gas, t_hot, t_cold, layers, layer_density, pressure, foil)


@worksheet("layers/cm", "Singh, table 3", (300, 77, 40, "dam-glass"), 22.854)
def mli_balance_density(
    t_hot: q.THot, t_cold: q.TCold, layers: q.Layers, blanket: q.BlanketName, emissivity: OwnFoil = None
) -> Real:
    """Layer density at which solid conduction equals radiation.

    Singh calls this the optimum, but it is no minimum of the flux: MLI_OPT_DENSITY gives that.
    """
    _require_density_matters(blanket, t_hot, t_cold)
    mli_limits.check_evacuated_correlation(blanket, t_hot, emissivity)
    mli_limits.check_layer_count(layers)
    radiation = mli.radiation_flux(blanket, t_hot, t_cold, layers, blanket.emissivity_or(emissivity))
    balanced = mli.density_where_solid_is(blanket, t_hot, t_cold, layers, radiation)
    mli_limits.check_density(blanket, balanced)
    return balanced / CM_PER_M


@worksheet("layers/cm", LOCKHEED, (300, 77, 0.02, "dam-glass"), 18.877)
def mli_opt_density(
    t_hot: q.THot,
    t_cold: q.TCold,
    thickness: Thickness,
    blanket: q.BlanketName,
    pressure: q.VacuumPressure = 0,
    gas: q.GasName = NITROGEN,
    emissivity: OwnFoil = None,
    t_gauge: TGauge = ROOM,
) -> Real:
    """Layer density that gives the least flux in a given thickness."""
    _require_density_matters(blanket, t_hot, t_cold)
    pressure = room_pressure(pressure, t_gauge, t_hot, t_cold)
    mli_limits.check_correlation(blanket, gas, t_cold, pressure, emissivity, t_hot)
    best = mli.least_flux_density(blanket, gas, t_hot, t_cold, thickness, pressure, blanket.emissivity_or(emissivity))
    require(
        (best >= q.LAYER_DENSITY.least) & (best <= q.LAYER_DENSITY.most) & (best * thickness >= 1),
        "thickness: the flux is least at {:.3g} layers/cm, or {:.3g} layers in {:g} m. "
        "The model needs 1 to 200 layers/cm and at least one layer.",
        *(best / CM_PER_M, best * thickness, thickness),
    )
    mli_limits.check_density(blanket, best)
    mli_limits.check_layer_count(best * thickness)
    return best / CM_PER_M


@worksheet("layers", LOCKHEED, (300, 77, 0.58, 23.3, "dam-glass"), 40)
def mli_layers_needed(
    t_hot: q.THot,
    t_cold: q.TCold,
    flux: Annotated[Real, Number("Greatest heat flux allowed", kinds.FLUX, 1e-9, 1e6)],
    layer_density: DensityIfUsed,
    blanket: q.BlanketName,
    pressure: q.VacuumPressure = 0,
    gas: q.GasName = NITROGEN,
    emissivity: OwnFoil = None,
    t_gauge: TGauge = ROOM,
) -> Real:
    """Fewest layers that hold MLI_FLUX to a target."""
    one, two = (mli_flux(t_hot, t_cold, n, layer_density, blanket, pressure, gas, emissivity, t_gauge) for n in (1, 2))
    layers = np.maximum(round_up(mli.layers_for_flux(flux, one, two)), 1)
    require(layers <= q.MOST_LAYERS, "flux: {:g} W/m² needs {:.0f} layers; the limit is 10000.", flux, layers)
    mli_limits.check_layer_count(layers)
    return layers


@worksheet("kg/m³", "Atrey 35", (20, 0.015, 2700, 6e-6), 62.4)
def mli_bulk_density(
    layer_density: q.LayerDensity,
    spacer_mass: q.SpacerMass,
    foil_density: q.FoilDensity,
    foil_thickness: q.FoilThickness,
) -> Real:
    """Bulk density of a blanket."""
    return mli.layer_mass(spacer_mass, foil_density, foil_thickness) * layer_density


@worksheet("kg", "Atrey 35", (10, 40, 0.015, 2700, 6e-6), 12.48)
def mli_mass(
    area: Annotated[Real, q.area("Area that the blanket covers")],
    layers: q.Layers,
    spacer_mass: q.SpacerMass,
    foil_density: q.FoilDensity,
    foil_thickness: q.FoilThickness,
) -> Real:
    """Mass of a blanket."""
    return mli.layer_mass(spacer_mass, foil_density, foil_thickness) * layers * area


@worksheet("m", "Singh, table 3", (40, 20), 0.02)
def mli_thickness(layers: q.Layers, layer_density: q.LayerDensity) -> Real:
    """Thickness of a blanket."""
    return mli.thickness(layers, layer_density)


@worksheet("W", "Your own figures", (6, 0.15, 4, 0.05), 1.1)
def mli_seams(
    seam_length: q.SeamLength,
    seam_heat: q.SeamHeat,
    penetrations: q.Penetrations = 0,
    penetration_heat: q.PenetrationHeat = 0,
) -> Real:
    """Extra heat through seams and penetrations.

    These depend on workmanship, so Cryosheet has no figures of its own for them.
    """
    warn_if((penetrations > 0) != (penetration_heat > 0), _HALF_GIVEN)
    return mli.seam_heat(seam_length, seam_heat, penetrations, penetration_heat)


def _density_if_used(blanket: Blanket, layer_density: Real | None) -> Real:
    if layer_density is not None:
        return layer_density
    if blanket.density_exponent:
        raise InputError(f"layer_density: is blank or missing, and {blanket.name} needs it. 20 layers/cm is typical.")
    return CM_PER_M  # the exponent of density is zero, so any value gives the same flux


def _require_density_matters(blanket: Blanket, t_hot: Real, t_cold: Real) -> None:
    require(t_hot > t_cold, "t_hot: {:g} K must be above t_cold, {:g} K, for density to matter.", t_hot, t_cold)
    require(blanket.density_exponent > 0, "blanket: {} ignores layer density. Choose another.", blanket.name)
