"""The layer-by-layer MLI model joined to its properties and checks, for functions and designs alike."""

from collections.abc import Sequence

import numpy as np

from cryosheet import validity
from cryosheet.numeric import Real
from cryosheet.physics import layered
from cryosheet.properties.gases import Gas
from cryosheet.properties.surfaces import Surface


def profile(
    t_hot: Real,
    t_cold: Real,
    layers: Sequence[int],
    layers_per_m: Sequence[Real],
    emissivity: Surface | Real,
    spacer_fraction: Real,
    pressure: Real,
    gas: Gas,
) -> layered.Profile:
    """Zones run from cold to hot. Any quantity but the layer counts may be an array of samples."""

    def per_gap(value: Real) -> Real:
        return value[..., None] if isinstance(value, np.ndarray) else value

    foil = emissivity.emissivity if isinstance(emissivity, Surface) else per_gap(emissivity)
    spacing = layered.zone_spacing(layers, layers_per_m)
    stack = layered.Stack(spacing, foil, per_gap(spacer_fraction), per_gap(pressure), gas)
    sampled = [v for v in (emissivity, spacer_fraction, pressure, *layers_per_m) if isinstance(v, np.ndarray)]
    t_hot, t_cold, *_ = np.broadcast_arrays(t_hot, t_cold, *sampled)
    return layered.solve(stack, t_hot, t_cold)


def check(t_hot: Real, t_cold: Real, layers: Real, emissivity: Surface | Real, pressure: Real, gas: Gas) -> None:
    validity.layer_count(layers)
    validity.gas_state(gas, t_cold, pressure)
    if np.count_nonzero(pressure):
        validity.gas_table(gas, np.maximum(t_hot, t_cold), "t_hot")
    if isinstance(emissivity, Surface):
        emissivity.check(t_hot)
        emissivity.check(t_cold)
