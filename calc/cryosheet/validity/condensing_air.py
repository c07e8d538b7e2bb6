"""Published heat fluxes of air that condenses on a helium or hydrogen vessel, and the checks that use them.

All were read second-hand. Bare walls: ISO 21013-3 for helium and Belonogov (1978) for hydrogen, as reported by Poncet,
Duri and Raba (2025). MLI: Goff, Wray and Coldrick, Hydrogen Safety 3 (2026), and Goff et al., Hazards 34 (2024).
"""

from cryosheet.core.cautions import Caution, Level, warn_if
from cryosheet.core.numeric import Real

# What condenses from dry air at 1 atm. These are constants so that no finding loads CoolProp.
AIR_DEW_POINT = 81.7  # K
FIRST_DROP_OXYGEN = 51  # mol%
_FREEZING_WALL = 50.0  # K: on a colder wall air freezes, as it did in the published tests
_LEAST_UNDER_MLI, _LEAST_BARE = 1400.0, 38_000.0  # W/m²
PUBLISHED_FLUXES = (
    "Published fluxes, read second-hand, are 38 kW/m² on a bare helium vessel (ISO 21013-3), 94 kW/m² on a bare "
    "hydrogen vessel (Belonogov 1978), and 1.4 to 7.2 kW/m² under MLI on hydrogen (Goff et al. 2024 and 2026; "
    "ISO 21013-3 gives 4.5)."
)
_BELOW_PUBLISHED = Caution(
    "flux-below-published",
    "The lost_vacuum_flux of {:.3g} kW/m² is less than any that was measured with condensing air. " + PUBLISHED_FLUXES,
    "Check its number and its unit: 1 W/cm² is 10 kW/m². A relief device of this size may be too small.",
    level=Level.HAZARD,
)
_BELOW_BARE = Caution(
    "flux-below-bare-wall",
    "The lost_vacuum_flux of {:.3g} kW/m² suits an insulated wall, but the wall of {} is bare. " + PUBLISHED_FLUXES,
    "Give the flux for a bare wall, or put a blanket on the vessel.",
    level=Level.HAZARD,
)
CONDENSATION_LEFT_OUT = Caution(
    "air-condenses",
    "At {:.3g} Pa, {} condenses on the wall at {:.4g} K. That heat is left out. On a helium or hydrogen vessel it "
    "is ten to twenty times what the gas conducts. " + PUBLISHED_FLUXES,
    "For a lost vacuum, give the bath a lost_vacuum_flux and run the lost-vacuum scenario.",
    level=Level.MISSING_HEAT,
)


def check_given_flux(flux: Real, t_bath: Real, bare_path: str = "") -> None:
    """Warn of a flux below the published ones. `bare_path` names a wall of the bath that has no insulation."""
    air_freezes = t_bath < _FREEZING_WALL
    warn_if(air_freezes & (flux < _LEAST_UNDER_MLI), _BELOW_PUBLISHED, flux / 1e3)
    if bare_path:
        is_for_mli = (flux >= _LEAST_UNDER_MLI) & (flux < _LEAST_BARE * (1 - 1e-9))
        warn_if(air_freezes & is_for_mli, _BELOW_BARE, flux / 1e3, bare_path)
