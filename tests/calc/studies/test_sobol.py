import numpy as np
import pytest
from scipy.stats import qmc

from cryosheet.studies.sobol import sobol_shares


@pytest.mark.parametrize(("inputs", "count", "seed"), [(1, 8, 0), (5, 2**16, 0), (64, 1024, 7), (65, 64, 1)])
def test_the_points_are_scipys_in_whatever_chunks(inputs, count, seed):
    ours = np.hstack(list(sobol_shares(inputs, count, seed, at_once=777)))
    np.testing.assert_array_equal(ours, qmc.Sobol(inputs, rng=seed).random(count).T)
