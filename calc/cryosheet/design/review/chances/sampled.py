"""Chances by solving. A model under which the best and the worst corner of the inputs agree needs no samples."""

import numpy as np

from cryosheet.core.numeric import Array, Indices
from cryosheet.design.review.chances.trials import MOST_SCREENED, SOLVES_AT_ONCE, Asked, Odds, Trials
from cryosheet.design.review.rivals import Rival
from cryosheet.studies.sobol import sobol_shares

# Where only the verdict is wanted, these few samples come first, and settle it unless it is within their doubt.
_FIRST_LOOKS, _DOUBT = (16, 64), 0.8


def sampled_odds(trials: Trials, cases: Indices, asked: Asked) -> Odds:
    by_model = np.array([trials.margins(rival, cases) for rival in trials.models])
    odds, is_met = _by_corners(trials, cases, by_model), trials.nominal[:, cases] >= 0
    looks = [] if asked.chances else [count for count in _FIRST_LOOKS if count < asked.samples]
    for count in [*looks, asked.samples]:
        for model, rival in enumerate(trials.models):
            if len(some := odds.unsettled(model, is_met, asked)):
                least, most = odds.least[model], odds.most[model]
                found = _share_met(trials, rival, cases[some], count, asked.seed)
                doubt = _DOUBT / count**0.5 * (count < asked.samples) * (least < most)[:, some]
                least[:, some], most[:, some] = np.maximum(found - doubt, 0), np.minimum(found + doubt, 1)
    return odds


def _by_corners(trials: Trials, cases: Indices, by_model: Array) -> Odds:
    meets, inputs = by_model >= 0, len(trials.inputs)
    if not inputs:
        return Odds(meets, meets.astype(float), meets.astype(float))
    if inputs > MOST_SCREENED:
        return Odds(meets, np.zeros(meets.shape), np.ones(meets.shape))
    swings = trials.swings(cases)
    rows, rises = np.arange(len(swings)), (swings[..., 1] > swings[..., 0]) * 1.0
    corners, each = np.stack([1 - rises, rises], 2).reshape(-1, inputs).T, np.tile(np.repeat(cases, 2), len(rows))
    at_corners = [
        trials.margins(rival, each, corners).reshape(len(rows), len(rows), -1, 2)[rows, rows] for rival in trials.models
    ]
    seen = np.concatenate([at_corners, by_model[..., None]], -1)
    return Odds(meets, np.where((seen >= 0).all(-1), 1.0, 0.0), np.where((seen < 0).all(-1), 0.0, 1.0))


def _share_met(trials: Trials, rival: Rival, cases: Indices, samples: int, seed: int) -> Array:
    met = np.zeros((len(trials.nominal), len(cases)))
    for shares in sobol_shares(len(trials.inputs), samples, seed, SOLVES_AT_ONCE):
        size = shares.shape[1]
        for start in range(0, len(cases), step := SOLVES_AT_ONCE // size):
            some = cases[start : start + step]
            margins = trials.margins(rival, np.repeat(some, size), np.tile(shares, len(some)))
            met[:, start : start + step] += (margins >= 0).reshape(len(met), len(some), size).sum(-1)
    return met / samples
