"""Chances of many cases. A fit tells the samples that are far from a limit; those that are near it are solved."""

import numpy as np

from cryosheet.core.numeric import Array, Indices
from cryosheet.design.review.chances.edges import clear_of_edges
from cryosheet.design.review.chances.estimate import Basis, Estimate, fields_of
from cryosheet.design.review.chances.trials import MOST_SCREENED, SOLVES_AT_ONCE, Asked, Marks, Odds, Trials
from cryosheet.studies.sobol import sobol_shares

_FEWEST_SCREENED, _MOST_FITS = 100, 3
_MOST_SAMPLES, _PAIRS_AT_ONCE = 4096, 1_000_000
_WORTH_A_FIT = 2  # times its own cost, in samples that are in doubt


def screened_odds(trials: Trials, cases: Indices, asked: Asked) -> tuple[Indices, Odds] | None:
    """Of those of the cases for which a fit can be trusted, if there are enough to be worth one."""
    inputs = len(trials.inputs)
    if len(cases) < _FEWEST_SCREENED or inputs > MOST_SCREENED or asked.samples > _MOST_SAMPLES:
        return None
    shares = next(sobol_shares(inputs, asked.samples, asked.seed, asked.samples)) if inputs else np.empty((0, 1))
    cases = _typical(trials, cases)
    for _ in range(_MOST_FITS):
        if len(cases) < _FEWEST_SCREENED:
            break
        basis = Basis.of(trials, cases)
        if estimates := _fitted(basis, shares):
            return cases, _odds(basis, estimates, asked)
        cases = clear_of_edges(basis)
    return None


def _fitted(basis: Basis, shares: Array) -> list[Estimate]:
    """One for each model, or none."""
    estimates = []
    for rival in basis.trials.models:
        if (estimate := Estimate.fitted(basis, rival, shares)) is None:
            return []
        estimates.append(estimate)
    return estimates


def _typical(trials: Trials, cases: Indices) -> Indices:
    """One case far from all the others would spoil their fit."""
    fields = fields_of(trials, cases)
    low, high = np.sort(fields)[:, [len(cases) // 50, -1 - len(cases) // 50]].T[..., None]
    return cases[(np.abs(2 * fields - low - high) <= 2 * (high - low)).all(0)]


def _odds(basis: Basis, estimates: list[Estimate], asked: Asked) -> Odds:
    """`meets` is exact only for the cases that are at risk."""
    trials, cases, every = basis.trials, basis.cases, np.arange(len(basis.cases))
    least, most = np.swapaxes([_bounds(estimate, every) for estimate in estimates], 0, 1)
    odds, is_met = Odds(np.ones(least.shape, dtype=bool), least, most), trials.nominal[:, cases] >= 0
    closest = list(estimates)
    for model, estimate in enumerate(estimates):
        some = odds.unsettled(model, is_met, asked)
        doubts = (most - least)[model][:, some].max(0).sum() * estimate.shares.shape[1]
        if doubts > _WORTH_A_FIT * (len(some) + basis.cost) and (closer := estimate.closer(cases[some])):
            least[model][:, some], most[model][:, some] = _bounds(closer, np.arange(len(some)))
            closest[model] = closer
    for model, estimate in enumerate(closest):
        some = odds.unsettled(model, is_met, asked)
        # Another model's closer fit may have opened a case that this one's does not hold.
        fit = estimate if np.isin(cases[some], estimate.basis.cases).all() else estimates[model]
        least[model][:, some] = most[model][:, some] = _share_met(fit, fit.basis.places(cases[some]))
    at_risk = np.flatnonzero((is_met & ~odds.is_sure).any(0))
    for model, estimate in enumerate(estimates):
        guess = estimate.at_nominal()
        in_doubt = at_risk[guess.in_doubt[:, at_risk].any(0)]
        odds.meets[model] = guess.met
        odds.meets[model][:, in_doubt] = trials.margins(estimate.rival, cases[in_doubt]) >= 0
    return odds


def _bounds(estimate: Estimate, places: Indices) -> Array:
    """The least and the most share of its samples in which each case meets each requirement."""
    counts = [(_count(guess.met), _count(guess.missed)) for _, guess in estimate.at_samples(places)]
    met, missed = np.concatenate(counts, -1) / estimate.shares.shape[1]
    return np.array([met, 1 - missed])


def _share_met(estimate: Estimate, places: Indices) -> Array:
    trials, cases, samples = estimate.basis.trials, estimate.basis.cases, estimate.shares.shape[1]
    met, step = np.zeros((len(trials.nominal), len(cases))), max(1, _PAIRS_AT_ONCE // samples)
    for start in range(0, len(places), step):
        pairs = []
        for some, guess in estimate.at_samples(places[start : start + step]):
            in_doubt = guess.in_doubt.any(0)
            met[:, some] = _count(guess.met & ~in_doubt)
            rows, columns = np.nonzero(in_doubt)
            pairs.append((some[rows], columns))
        doubts = np.concatenate(pairs, -1)
        for rows, columns in np.array_split(doubts, doubts.shape[1] // SOLVES_AT_ONCE + 1, 1):
            margins = trials.margins(estimate.rival, cases[rows], estimate.shares[:, columns])
            met += [np.bincount(rows, own >= 0, len(cases)) for own in margins]
    return met[:, places] / samples


def _count(marks: Marks) -> Array:
    return marks.view(np.uint8).sum(-1, dtype=np.uint16)  # several times quicker than summing the booleans
