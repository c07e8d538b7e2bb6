"""Limits on supports and leads."""

from cryosheet.core.cautions import Caution, require, warn_if
from cryosheet.core.numeric import Real, at_least
from cryosheet.physics.gas import mean_conductivity
from cryosheet.physics.geometry import rod_area
from cryosheet.properties.coax import Cable
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.fluids import Fluid
from cryosheet.properties.gases import GASES

_MOST_OVERLOAD = 1.5  # our assumption: the current, over a lead's design current, beyond which it runs away
_GAS_MATTERS = 0.1  # our assumption: the share of the wall's conduction from which the gas column counts
_WIDE_BORE = Caution(
    "wide-neck",
    "The gas in this {:.3g} m bore conducts about {:.0%} as much as its wall. A support counts neither that nor the "
    "radiation down the bore.",
    'Use kind = "neck".',
)
# Our assumptions: oscillation may swamp a heat below this many watts, and needs this ratio of the ends' temperatures.
TINY_HEAT, OSCILLATING_RATIO = 1e-3, 6.0
_MAY_OSCILLATE = Caution(
    "helium-tube-oscillation",
    "This tube brings only {:.3g} µW to the helium. If it is open to the bath, thermoacoustic oscillation or "
    "convection in its gas can bring far more.",
    "Keep a margin for that, and plan for a damper at the warm end.",
)


def check_tube_wall(outer_diameter: Real, wall: Real) -> None:
    require(2 * wall <= outer_diameter, "wall: {:g} m is over half the outer diameter of {:g} m.", wall, outer_diameter)


def check_tube_bore(outer_diameter: Real, inner_diameter: Real) -> None:
    require(
        inner_diameter < outer_diameter,
        "inner_diameter: {:g} m is not below the outer diameter of {:g} m.",
        *(inner_diameter, outer_diameter),
    )


def check_cable_metals(cable: Cable, outer: SolidProperty | None, centre: SolidProperty | None) -> None:
    """Refuse a material that contradicts the metal in a cable's part number."""
    for field, given, own in (("material", outer, cable.outer_metal), ("centre", centre, cable.centre_metal)):
        if given is not None:
            require(
                given.sets == own.sets,
                "{}: {} has {} there, not {}. Give the same, or the bare size in place of the part number.",
                *(field, cable.name, own.name, given.name),
            )


def check_gas_in_bore(fluid: Fluid, bore: Real, wall_conduction: Real, t_hot: Real, t_cold: Real) -> None:
    """Warn where the gas in a tube conducts more than a tenth as much as its wall.

    `wall_conduction` is the wall's area times its conductivity integral. A heavy vapour is taken as nitrogen.
    """
    gas = GASES.get(fluid.name) or GASES["hydrogen" if "hydrogen" in fluid.name else "nitrogen"]
    column = rod_area(bore) * mean_conductivity(gas.conductivity, t_hot, t_cold) * (t_hot - t_cold)
    share = column / at_least(wall_conduction, 1e-300)
    warn_if(share > _GAS_MATTERS, _WIDE_BORE, bore, share)


def check_helium_oscillation(fluid: Fluid, heat: Real, t_hot: Real, t_cold: Real) -> None:
    """Warn if a tube brings so little heat to helium that thermoacoustic oscillation could bring far more."""
    if fluid.table == "helium":
        warn_if((heat < TINY_HEAT) & (t_hot > OSCILLATING_RATIO * t_cold), _MAY_OSCILLATE, heat * 1e6)


def check_lead_overload(current: Real, design_current: Real) -> None:
    require(
        current <= _MOST_OVERLOAD * design_current,
        "current: {:g} A is over {:g} times the design_current of {:g} A, and would burn the lead out.",
        *(current, _MOST_OVERLOAD, design_current),
    )


def check_cooled_lead(fluid: Fluid) -> None:
    require(
        fluid.cooled_lead_heat > 0,
        "fluid: our source has vapour-cooled leads for helium and nitrogen only, not for {}.",
        fluid.name,
    )
