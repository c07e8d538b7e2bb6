"""A polynomial in the traits of a case and the inputs of a sample, fitted to a few solved pairs of them."""

from itertools import combinations, combinations_with_replacement

import numpy as np

from cryosheet.core.numeric import Array, Indices

_AXES_CROSSED, _AXES_CUBED, _INPUTS_CROSSED = 6, 3, 6
_RIDGE = 1e-9


def main_axes(rows: Array, most: int) -> Array:
    """The principal components of traits that have a column for each case, largest first and each of unit spread."""
    centred = rows - rows.mean(1, keepdims=True)
    squares, axes = np.linalg.eigh(centred @ centred.T / rows.shape[1])
    kept = np.flatnonzero(squares > max(1e-9 * squares[-1], 1e-20))[::-1][:most]
    return axes[:, kept].T @ centred / np.sqrt(squares[kept, None])


class Terms:
    """Each term is a function of the case times one of the sample, so all pairs are estimated in one product.

    `axes` have a column for each case, and the weightiest row first. The last of many enter only in a straight line.
    """

    def __init__(self, axes: Array, inputs: int) -> None:
        traits = axes[:_AXES_CROSSED]
        products = [*combinations_with_replacement(traits, 2), *combinations_with_replacement(axes[:_AXES_CUBED], 3)]
        self.of_cases = np.array([np.ones(axes.shape[1]), *axes, *(np.prod(p, 0) for p in products)])
        crossed = min(inputs, _INPUTS_CROSSED)
        self._pairs = [*((n, n) for n in range(inputs)), *combinations(range(crossed), 2)]
        is_used = np.zeros((len(self.of_cases), 1 + 2 * inputs + len(self._pairs)), dtype=bool)
        is_used[0] = is_used[:, 0] = is_used[: 1 + len(traits), : 1 + inputs] = True
        is_used[1 : 1 + min(len(traits), 1), 1 + inputs : 1 + inputs + len(self._pairs)] = True
        self.is_used, self.count = is_used, int(is_used.sum())

    def of_samples(self, inputs: Array) -> Array:
        """`inputs` run from −1 to 1, the weightiest first."""
        products = (inputs[first] * inputs[second] for first, second in self._pairs)
        return np.array([np.ones(inputs.shape[1]), *inputs, *products, *inputs * inputs * inputs])


class Polynomial:
    """`found` has a row for each result and a column for each solved pair of `cases` and `inputs`.

    `miss` is the most by which each result at any pair is missed, when the fit is made without that pair.
    """

    def __init__(self, terms: Terms, cases: Indices, inputs: Array, found: Array) -> None:
        centred = found - found.mean(1, keepdims=True)
        slopes = (centred @ inputs.T / (np.linalg.norm(centred, axis=1, keepdims=True) + 1e-300)).sum(0)
        self._terms, self._order = terms, np.argsort(-np.abs(slopes))
        rows, columns = np.nonzero(terms.is_used)
        values = terms.of_cases[:, cases][rows] * terms.of_samples(inputs[self._order])[columns]
        solver = np.linalg.inv(values @ values.T + _RIDGE * len(cases) * np.eye(terms.count)) @ values
        weights, leverage = found @ solver.T, (solver * values).sum(0)
        self.miss = ((np.abs(weights @ values - found) + 1e-9) / np.maximum(1 - leverage, 1e-12)).max(1)
        self._weights = np.zeros((len(found), *terms.is_used.shape))
        self._weights[:, rows, columns] = weights

    def at_pairs(self, cases: Indices, inputs: Array) -> Array:
        """By result and pair."""
        of_cases, of_samples = self._terms.of_cases[:, cases], self._terms.of_samples(inputs[self._order])
        return np.array([(weights.T @ of_cases * of_samples).sum(0) for weights in self._weights])

    def at_every(self, cases: Indices, inputs: Array) -> Array:
        """By result, case and sample."""
        return self._terms.of_cases[:, cases].T @ self._weights @ self._terms.of_samples(inputs[self._order])
