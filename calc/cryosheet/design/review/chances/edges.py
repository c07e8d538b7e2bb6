"""Setting aside the cases that lie near the edge of a model's range, where some samples have no solution."""

import numpy as np

from cryosheet.core.numeric import Array, Indices
from cryosheet.design.review.chances.estimate import Basis
from cryosheet.design.review.chances.trials import Marks

_PROBED = 96


def clear_of_edges(basis: Basis) -> Indices:
    """Some cases try their corners under every model. Those that fail are cut off with all that lie beyond them."""
    trials, count = basis.trials, len(basis.cases)
    probed = np.union1d(basis.extremes, np.random.default_rng(0).permutation(count)[:_PROBED])
    fails = np.zeros(count, dtype=bool)
    for rival in trials.models:
        some = probed[~fails[probed]]
        margins = trials.margins(rival, np.repeat(basis.cases[some], 2), np.tile(basis.corners, len(some)))
        fails[some] = np.isnan(margins[0]).reshape(-1, 2).any(1)
    sound, kept = probed[~fails[probed]], np.ones(count, dtype=bool)
    while (fails & kept).any():
        kept &= ~_best_cut(np.vstack([basis.directions, -basis.directions]), sound[kept[sound]], fails & kept)
    return basis.cases[kept]


def _best_cut(directions: Array, sound: Indices, fails: Marks) -> Marks:
    """All that lies beyond the last sound case, along the direction in which that takes in most of those that fail."""
    beyond = directions > directions[:, sound].max(1, keepdims=True, initial=-np.inf)
    caught = (beyond & fails).sum(1)
    return beyond[caught.argmax()] if caught.any() else np.ones_like(fails)
