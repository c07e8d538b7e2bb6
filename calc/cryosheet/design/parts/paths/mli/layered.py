"""A blanket solved layer by layer."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np

from cryosheet.core.names import name_key
from cryosheet.core.numeric import Array, Indices, Real
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths.mli.base import Model, WholeLayers
from cryosheet.design.parts.paths.mli.modelled import ModelledBlanket
from cryosheet.design.parts.paths.shell import PROFILE_POINTS
from cryosheet.design.parts.wall_role import Variation
from cryosheet.inputs import quantities as q
from cryosheet.physics import layered, mli
from cryosheet.properties.blankets import LAYERED
from cryosheet.validity import mli as mli_limits

_SURFACES_AT_ONCE = 100_000
_SAMPLED = ("layers", "layer_density", "emissivity", "spacer_fraction", "pressure", "t_gauge")


class LayeredPath(ModelledBlanket):
    """A blanket whose foils each have their own heat balance. The layers may lie in zones of different density.

    [[path]]
    name = "wrap"
    kind = "mli"
    hot = "room"
    cold = "tank"
    area = "3 m2"
    blanket = "layered"
    emissivity = 0.03
    zone_layers = [10, 20]
    zone_densities = [8, 16]
    """

    title = 'mli path with blanket = "layered"'
    blanket: Model
    layers: WholeLayers = None
    layer_density: q.LayerDensity = None
    zone_layers: q.ZoneLayers = None
    zone_densities: q.ZoneDensities = None
    emissivity: q.AnyFoil
    spacer_fraction: q.SpacerFraction = layered.SPACER_FRACTION

    @classmethod
    def claims(cls, fields: Mapping[str, Any]) -> bool:
        return name_key(str(fields.get("blanket"))) == LAYERED.name

    @property
    def workload(self) -> int:
        return 100

    @property
    def zones(self) -> tuple[list[Real], list[Real]]:
        """The number of layers in each zone, and the layers per metre in each zone."""
        if self.zone_layers is None:
            return [self.layers], [self.layer_density]
        return self.zone_layers.tolist(), self.zone_densities.tolist()

    @property
    def layer_count(self) -> Real:
        return sum(self.zones[0])

    @property
    def depth(self) -> Real:
        return sum(map(mli.thickness, *self.zones))

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from self.together("zone_layers", "zone_densities")
        if not self.given("zone_layers"):
            yield from self.needs("unless zone_layers is given", "layers", "layer_density")
            return
        yield from self.refuses("beside zone_layers", "layers", "layer_density")
        zone_count = len(self.zone_layers)
        if self.given("zone_densities") and len(self.zone_densities) != zone_count:
            yield "zone_densities", f"has {len(self.zone_densities)} zones, but zone_layers has {zone_count}."
        if not 1 <= self.zone_layers.sum() <= q.MOST_LAYERS:
            yield "zone_layers", f"add up to {self.zone_layers.sum():g}, outside 1 to {q.MOST_LAYERS}."

    def _solved_layers(self, t_hot: Real, t_cold: Real) -> layered.LayerProfile:
        return layered.profile(
            t_hot, t_cold, *self.zones, self.emissivity, self.spacer_fraction, self.room_pressure, self.gas
        )

    def fluxes(self, t_hot: Real, t_cold: Real, depth: Real, ledger: Ledger) -> dict[str, Real]:
        all_modes = cache(lambda: mli.Modes(*self._mean_modes(t_hot, t_cold)))

        def solved(mode: str) -> Real:
            label, equation = f"{mode.capitalize()} flux", "mean over the gaps"
            return ledger.solved(label, lambda: getattr(all_modes(), mode), "W/m²", equation, LAYERED.source)

        return {mode: solved(mode) for mode in mli.Modes._fields if mode != "gas" or self.has_pressure}

    def _mean_modes(self, t_hot: Real, t_cold: Real) -> list[Real]:
        """Return the W/m² of each mode. Samples with about as many layers are solved together, in bounded chunks."""
        sampled = {k: v for k, v in self.values.items() if k in _SAMPLED and isinstance(v, np.ndarray)}
        t_hot, t_cold, *arrays = np.broadcast_arrays(t_hot, t_cold, *sampled.values())
        if not t_hot.ndim:
            return self._modes_at_once(t_hot, t_cold)
        flat = {field: array.ravel() for field, array in zip(sampled, arrays, strict=True)}
        counts = np.broadcast_to(self.layer_count, t_hot.shape).ravel()
        hot, cold, modes = t_hot.ravel(), t_cold.ravel(), np.empty((3, t_hot.size))
        size_classes, sources = np.ceil(np.log2(counts)), _first_copies(t_hot, t_cold, *arrays)
        is_new = sources == np.arange(t_hot.size)
        for size_class in np.unique(size_classes):
            alike = np.flatnonzero((size_classes == size_class) & is_new)
            step = max(1, _SURFACES_AT_ONCE // int(2**size_class))
            for start in range(0, len(alike), step):
                chosen = alike[start : start + step]
                fields = {field: array[chosen] for field, array in flat.items()}
                modes[:, chosen] = self.changed(**fields)._modes_at_once(hot[chosen], cold[chosen])
        return list(modes[:, sources].reshape(3, *t_hot.shape))

    def _modes_at_once(self, t_hot: Real, t_cold: Real) -> list[Real]:
        profile = self._solved_layers(t_hot, t_cold)
        means = [mode.mean(-1) for mode in profile.modes]
        total = sum(means)
        # The modes are scaled to add up to the profile's flux, which is more exact than their means.
        return [mean * profile.flux / np.where(total == 0, 1, total) for mean in means]

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        mli_limits.check_layered_blanket(
            t_hot, t_cold, self.layer_count, self.emissivity, self.pressure, self.gas, self.spacer_fraction
        )

    def variation(self) -> Variation | None:
        even = super().variation()
        if even is None or self.zone_layers is None:
            return even
        fields = even.fields | {"zone_layers": None, "zone_densities": None}
        return even._replace(what="evenly spaced layers", now=None, fields=fields)

    def profile(self, leg: Leg) -> tuple[Array, Array]:
        temperatures = self._solved_layers(leg.t_hot, leg.t_cold).temperatures
        kept = np.unique(np.linspace(0, len(temperatures) - 1, 3 * PROFILE_POINTS).round().astype(int))
        return kept / kept[-1], temperatures[kept]


def _first_copies(*arrays: Array) -> Indices:
    """Return each entry's index, or the index of an equal entry in the first row. Most of a solver's rows repeat."""
    places = np.arange(arrays[0].size).reshape(arrays[0].shape)
    return np.where(np.all([array == array[:1] for array in arrays], 0), places[:1], places).ravel()
