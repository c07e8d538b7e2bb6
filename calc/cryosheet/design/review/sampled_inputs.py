"""Everything in a design that is uncertain: the user's tolerances, and the spreads that parts bring themselves."""

from collections import Counter
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array, Indices, Real
from cryosheet.design.addresses import Address
from cryosheet.design.model import Design
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.variability import UncertainInput
from cryosheet.studies.samples import at_quantiles


class SampledInput(NamedTuple):
    """An uncertain attribute of one part. Inputs with the same `draw` take the same quantile in each sample."""

    draw: str
    spread: UncertainInput
    is_whole: bool = False

    def at(self, quantiles: Array, cases: Indices) -> Array:
        """Return the value at a quantile for each of these cases. A quantile of NaN gives the nominal value."""
        spread = self.spread
        nominal, low, high = (select_samples(value, cases) for value in (spread.nominal, spread.low, spread.high))
        if spread.logarithmic:
            values = low * (high / low) ** quantiles
        else:
            values = at_quantiles(low, high, quantiles, self.is_whole)
        return np.where(np.isnan(quantiles), nominal, values)


def sampled_inputs(design: Design, balance: Balance) -> dict[Address, SampledInput]:
    """Return every uncertain input of a solved design."""
    places = [(section, item) for section, item, _ in design.every_part() if section != "design"]
    own = {
        Address(*place, attribute): SampledInput(spread.cause, spread)
        for place, (_, part) in zip(places, design.resolved_parts, strict=True)
        for attribute, spread in part.own_uncertainties(balance).items()
    }
    return own | _tolerance_inputs(design)


def _tolerance_inputs(design: Design) -> dict[Address, SampledInput]:
    """Return the typed tolerances. A draw is not named after its part, so that renaming a part changes nothing."""
    groups: dict[Hashable, list[Address]] = {}
    for address in design.spreads:
        groups.setdefault(_draw_key(design, address), []).append(address)
    inputs, counts = {}, Counter[str]()
    for addresses in groups.values():
        field = f"{addresses[0].section}.{addresses[0].field}"
        counts[field] += 1
        cause = design.label(addresses[0])
        if len(addresses) > 1:
            cause += f" and {len(addresses) - 1} like it"
        for address in addresses:
            spread = UncertainInput(cause, *design.spreads[address])
            inputs[address] = SampledInput(f"{field} {counts[field]}", spread, design.is_whole(address))
    return inputs


def select_samples(value: Real, indices: Indices) -> Real:
    """Return some of the samples of a value. A value that is the same in all samples is returned as it is."""
    return value[indices] if isinstance(value, np.ndarray) and value.ndim else value


def _draw_key(design: Design, address: Address) -> Hashable:
    """Return a key that parallel paths with the same relative tolerance share, so they vary as if given a count."""
    if address.section != "path":
        return address
    path = design.part(address)
    nominal, low, high = (np.ravel(value)[0] for value in design.spreads[address])
    widths = [round(end / (nominal or 1.0), 9) for end in (low, high)]
    materials = [record.name for record in path.records().values()]
    return path.title, path.warm_end, path.cold, address.field, *widths, *materials
