"""Closed-form models of multilayer insulation (MLI).

Tm is the mean of Th and Tc, N is the number of layers and e is the foils' emissivity. Layer densities are passed in
layers/m, though n in the Lockheed equations is in layers/cm. The coefficients of each blanket, with their sources, are
in `properties/data/blankets.csv`.
"""

from typing import NamedTuple

import numpy as np

from cryosheet.core.constants import CM_PER_M, TORR
from cryosheet.core.numeric import Real, where
from cryosheet.physics.gas import mean_conductivity
from cryosheet.physics.radiation import film_coefficient
from cryosheet.properties.blankets import Blanket
from cryosheet.properties.gases import Gas


class Modes(NamedTuple):
    """A heat or a heat flux, split into radiation, solid conduction and gas conduction."""

    radiation: Real
    solid: Real
    gas: Real

    @property
    def total(self) -> Real:
        return self.radiation + self.solid + self.gas


def radiative_conductance(t_hot: Real, t_cold: Real, emissivity: Real) -> Real:
    """Radiative conductance of one layer in W/(m²·K): σ·e/(2 − e)·(Th² + Tc²)·(Th + Tc) (Atrey, lecture 35).

    >>> round(radiative_conductance(294, 77, 0.05), 4)
    0.0498
    """
    return film_coefficient(t_hot, t_cold, emissivity / (2 - emissivity))


def apparent_conductivity(
    t_hot: Real, t_cold: Real, layers_per_m: Real, emissivity: Real, solid_conductance: Real
) -> Real:
    """Apparent conductivity of evacuated MLI in W/(m·K): (h_solid + h_radiation)/(N/Δx) (Atrey, lecture 35).

    >>> round(apparent_conductivity(294, 77, 2400, 0.05, 0.0851) * 1e6, 1)
    56.2
    """
    return (solid_conductance + radiative_conductance(t_hot, t_cold, emissivity)) / layers_per_m


def thickness(layers: Real, layers_per_m: Real) -> Real:
    """Thickness of a blanket in m, N divided by the layers per metre (the definition of layer density).

    >>> thickness(40, 2000)
    0.02
    """
    return layers / layers_per_m


def layer_mass(spacer_mass: Real, foil_density: Real, foil_thickness: Real) -> Real:
    """Mass of one foil with its spacer in kg/m²: spacer mass + ρ·t of the foil (Atrey, lecture 35).

    >>> round(layer_mass(0.015, 2700, 6e-6), 4)
    0.0312
    """
    return spacer_mass + foil_density * foil_thickness


def seam_heat(seam_length: Real, heat_per_length: Real, penetrations: Real, heat_each: Real) -> Real:
    """Extra heat in W: seam length × W/m + penetrations × W each. This is a plain sum of the user's own figures.

    >>> round(seam_heat(6, 0.15, 4, 0.05), 3)
    1.1
    """
    return seam_length * heat_per_length + penetrations * heat_each


def dacron_conductivity(temperature: Real) -> Real:
    """Conductivity of Dacron in W/(m·K): 0.017 + 7e-6·(800 − T) + 0.0228·ln T (McIntosh, in Singh 3.3 to 3.6).

    >>> round(float(dacron_conductivity(300)), 4)
    0.1505
    """
    return 0.017 + 7e-6 * (800 - temperature) + 0.0228 * np.log(temperature)


def radiation_flux(blanket: Blanket, t_hot: Real, t_cold: Real, layers: Real, emissivity: Real) -> Real:
    """Radiation term of the Lockheed equation in W/m²: Cr·e·(Th^4.67 − Tc^4.67)/N (Singh 3.2).

    The LHC blanket has Cr·(Th⁴ − Tc⁴)/(N + 1) instead.

    >>> from cryosheet.properties.blankets import BLANKETS
    >>> round(radiation_flux(BLANKETS["dam-glass"], 300, 77, 40, 0.043), 3)
    0.281
    """
    difference = t_hot**blanket.radiation_exponent - t_cold**blanket.radiation_exponent
    return (
        blanket.c_radiation * emissivity**blanket.uses_emissivity * difference / (layers + blanket.radiation_extra_gap)
    )


def solid_flux(blanket: Blanket, t_hot: Real, t_cold: Real, layers: Real, layers_per_m: Real) -> Real:
    """Solid-conduction term of the Lockheed equation in W/m²: Cs·n^b·Tm·(Th − Tc)/(N + 1) (Singh 3.2).

    With Dacron net it is Cs·n^b·k(Tm)·(Th − Tc)/N (Hastings et al., NASA/TM-2004-213175).

    >>> from cryosheet.properties.blankets import BLANKETS
    >>> round(float(solid_flux(BLANKETS["dam-glass"], 300, 77, 40, 2330)), 3)
    0.295
    """
    mean = (t_hot + t_cold) / 2
    contact = blanket.c_solid * mean + blanket.c_dacron * dacron_conductivity(mean)
    packing = (layers_per_m / CM_PER_M) ** blanket.density_exponent
    return contact * packing * (t_hot - t_cold) / (layers + blanket.solid_extra_gap)


def evacuated_flux(
    blanket: Blanket, t_hot: Real, t_cold: Real, layers: Real, layers_per_m: Real, emissivity: Real
) -> Real:
    """Heat flux in W/m² in a perfect vacuum: `radiation_flux` + `solid_flux` (Singh 3.2).

    >>> from cryosheet.properties.blankets import BLANKETS
    >>> round(float(evacuated_flux(BLANKETS["dam-glass"], 300, 77, 40, 2330, 0.043)), 3)
    0.576
    """
    radiation = radiation_flux(blanket, t_hot, t_cold, layers, emissivity)
    return radiation + solid_flux(blanket, t_hot, t_cold, layers, layers_per_m)


def molecular_flux(gas: Gas, t_hot: Real, t_cold: Real, layers: Real, pressure: Real) -> Real:
    """Gas term of the Lockheed equation in W/m²: Cg·P·(Th^m − Tc^m)/N (Keller et al., NASA CR-134477).

    `pressure` is in Pa, and P in torr. The term grows without limit, so `correlation_parts` caps it.

    >>> from cryosheet.properties.gases import GASES
    >>> round(molecular_flux(GASES["N2"], 300, 77, 40, 1e-4 * TORR), 3)
    0.359
    """
    return gas.lockheed_cg * pressure / TORR * (t_hot**gas.lockheed_exponent - t_cold**gas.lockheed_exponent) / layers


def continuum_flux(gas: Gas, t_hot: Real, t_cold: Real, blanket_thickness: Real) -> Real:
    """The most heat in W/m² that still gas can conduct across a blanket: k_mean·(Th − Tc)/Δx (Fourier's law).

    >>> from cryosheet.properties.gases import GASES
    >>> round(float(continuum_flux(GASES["N2"], 301, 299, 0.02)), 1)
    2.6
    """
    return mean_conductivity(gas.conductivity, t_hot, t_cold) * (t_hot - t_cold) / blanket_thickness


def lesser_flux(molecular: Real, continuum: Real) -> Real:
    """Return the flux in W/m² that is smaller in size, which is our cap on the gas term.

    Both fluxes are negative when a solver tries t_hot below t_cold.

    >>> lesser_flux(-5.0, -2.0)
    -2.0
    """
    return where(abs(molecular) <= abs(continuum), molecular, continuum)


def correlation_parts(
    blanket: Blanket,
    gas: Gas,
    t_hot: Real,
    t_cold: Real,
    layers: Real,
    layers_per_m: Real,
    pressure: Real,
    emissivity: Real,
) -> Modes:
    """The three terms of the Lockheed equation in W/m² (Singh 3.2 and 4.1), with `pressure` in Pa.

    They are `radiation_flux`, `solid_flux`, and the lesser of `molecular_flux` and `continuum_flux`.

    >>> from cryosheet.properties.blankets import BLANKETS
    >>> from cryosheet.properties.gases import GASES
    >>> parts = correlation_parts(BLANKETS["dam-glass"], GASES["N2"], 300, 77, 40, 2330, 1e-4 * TORR, 0.043)
    >>> [round(float(part), 3) for part in parts]
    [0.281, 0.295, 0.359]
    """
    molecular = blanket.uses_gas * molecular_flux(gas, t_hot, t_cold, layers, pressure)
    return Modes(
        radiation_flux(blanket, t_hot, t_cold, layers, emissivity),
        solid_flux(blanket, t_hot, t_cold, layers, layers_per_m),
        lesser_flux(molecular, continuum_flux(gas, t_hot, t_cold, thickness(layers, layers_per_m))),
    )


def density_where_solid_is(blanket: Blanket, t_hot: Real, t_cold: Real, layers: Real, flux: Real) -> Real:
    """Layers/m at which the solid term equals `flux` in W/m²: n = (flux / solid term at n = 1)^(1/b) (Singh, table 3).

    >>> from cryosheet.properties.blankets import BLANKETS
    >>> round(float(density_where_solid_is(BLANKETS["dam-glass"], 300, 77, 40, 0.28068)))
    2285
    """
    return CM_PER_M * (flux / solid_flux(blanket, t_hot, t_cold, layers, CM_PER_M)) ** (1 / blanket.density_exponent)


def least_flux_density(
    blanket: Blanket, gas: Gas, t_hot: Real, t_cold: Real, space: Real, pressure: Real, emissivity: Real
) -> Real:
    """Layers/m that give the least flux in a `space` of fixed thickness in m: dq/dn = 0, with N = n·space.

    This is our derivation from the Lockheed equation. The capped gas term is the lesser of two curves, so the optimum
    is the better of their two optima.

    >>> from cryosheet.properties.blankets import BLANKETS
    >>> from cryosheet.properties.gases import GASES
    >>> round(float(least_flux_density(BLANKETS["dam-glass"], GASES["N2"], 300, 77, 0.02, 0.0, 0.043)))
    1888
    """
    radiation = radiation_flux(blanket, t_hot, t_cold, 1, emissivity)
    molecular = molecular_flux(gas, t_hot, t_cold, 1, pressure)
    dense, loose = (
        _optimum_density(blanket, t_hot, t_cold, space, flux) for flux in (radiation + molecular, radiation)
    )
    dense_flux, loose_flux = (
        correlation_parts(blanket, gas, t_hot, t_cold, n * space, n, pressure, emissivity).total for n in (dense, loose)
    )
    return where(dense_flux <= loose_flux, dense, loose)


def equal_terms_density(blanket: Blanket, t_hot: Real, t_cold: Real, single_layer_flux: Real) -> Real:
    """The density n₀ in layers/m at which Cs·n₀^b·Tm·(Th − Tc) equals the other terms' flux through a single layer.

    It is the starting point of `better_density`, in our derivation of the optimum.

    >>> from cryosheet.properties.blankets import BLANKETS
    >>> round(float(equal_terms_density(BLANKETS["dam-glass"], 300, 77, 40 * 0.28068)), -1)
    2260.0
    """
    return density_where_solid_is(blanket, t_hot, t_cold, 1 - blanket.solid_extra_gap, single_layer_flux)


def better_density(blanket: Blanket, equal_terms: Real, layers: Real) -> Real:
    """Layers/m after one step of the iteration towards the least flux in a fixed thickness (our derivation).

    With x the solid term's extra gap and n₀ from `equal_terms_density`, dq/dn = 0 gives
    n^b = n₀^b·(N + x)²/(N·((b − 1)·N + b·x)).

    >>> from cryosheet.properties.blankets import BLANKETS
    >>> round(better_density(BLANKETS["dam-dacron"], 1000, 40))  # x = 0, so n = n₀/1.63^(1/2.63)
    830
    """
    b, x = blanket.density_exponent, blanket.solid_extra_gap
    return equal_terms * ((layers + x) ** 2 / (layers * ((b - 1) * layers + b * x))) ** (1 / b)


def _optimum_density(blanket: Blanket, t_hot: Real, t_cold: Real, space: Real, single_layer_flux: Real) -> Real:
    """Repeat `better_density`. It converges fast, and a fixed number of steps can be written as a formula."""
    density = equal = equal_terms_density(blanket, t_hot, t_cold, single_layer_flux)
    for _ in range(10):
        density = better_density(blanket, equal, density * space)
    return density


def layer_terms(flux_of_one: Real, flux_of_two: Real) -> tuple[Real, Real]:
    """A and B in W/m² of q = A/N + B/(N + 1), from the flux through one layer and through two (our derivation).

    Every blanket's equation here has that form, so B = 12·q₂ − 6·q₁ and A = q₁ − B/2.

    >>> layer_terms(2 / 1 + 6 / 2, 2 / 2 + 6 / 3)
    (2.0, 6.0)
    """
    b = 12 * flux_of_two - 6 * flux_of_one
    return flux_of_one - b / 2, b


def layers_for_flux(target: Real, flux_of_one: Real, flux_of_two: Real) -> Real:
    """The number of layers N, not rounded, at which A/N + B/(N + 1) equals `target` in W/m² (our derivation).

    N is the positive root of target·N² − (A + B − target)·N − A = 0.

    >>> round(float(layers_for_flux(2 / 5 + 6 / 6, 5.0, 3.0)), 9)
    5.0
    """
    a, b = layer_terms(flux_of_one, flux_of_two)
    excess = a + b - target
    return (excess + np.sqrt(abs(excess**2 + 4 * target * a))) / (2 * target)
