"""Seeded Sobol points. They are SciPy's, which takes longer to load than thousands of cases take to solve.

The polynomials and first direction numbers are those of Joe and Kuo (2008). Past our table of them, SciPy is loaded.
"""

import warnings
from collections.abc import Iterator
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from cryosheet.core.numeric import Array
from cryosheet.properties.tables import read_rows

_BITS = 30
_PLACES = np.arange(_BITS)
Whole = NDArray[np.int64]


def sobol_shares(inputs: int, count: int, seed: int, at_once: int) -> Iterator[Array]:
    """A row of shares from 0 to 1 for each input, so many samples at a time."""
    if inputs > len(_directions()):
        yield from _by_scipy(inputs, count, seed, at_once)
        return
    shift, directions = _scrambled(inputs, seed)
    for start in range(0, count, at_once):
        index = np.arange(start, min(start + at_once, count))
        gray, points = index ^ (index >> 1), np.repeat(shift[:, None], len(index), 1)
        for bit in range(count.bit_length()):
            points ^= directions[:, bit, None] * (gray >> bit & 1)
        yield points / 2**_BITS


def _by_scipy(inputs: int, count: int, seed: int, at_once: int) -> Iterator[Array]:
    from scipy.stats import qmc

    sequence = qmc.Sobol(inputs, rng=seed)
    for start in range(0, count, at_once):
        with warnings.catch_warnings(action="ignore"):  # a chunk need not be a power of two
            shares = sequence.random(min(at_once, count - start)).T
        yield shares


@cache
def _directions() -> Whole:
    """A row for each input, as binary fractions of `_BITS` places."""
    rows = [[1] * _BITS]
    for row in read_rows("sobol_directions"):
        polynomial, numbers = int(row["polynomial"]), [int(number) for number in row["first_numbers"].split()]
        degree = len(numbers)
        while len(numbers) < _BITS:
            number = numbers[-degree]
            for back in range(1, degree + 1):
                number ^= (polynomial >> (degree - back) & 1) * numbers[-back] << back
            numbers.append(number)
        rows.append(numbers)
    return np.array(rows, dtype=np.int64) << _PLACES[::-1]


@lru_cache(maxsize=8)
def _scrambled(inputs: int, seed: int) -> tuple[Whole, Whole]:
    """A random shift, and the directions with their digits mixed by a random triangular matrix (Matoušek)."""
    random = np.random.default_rng(seed).spawn(1)[0]
    shift = random.integers(2, size=(inputs, _BITS), dtype=np.uint32) @ (1 << _PLACES)
    mixing = np.tril(random.integers(2, size=(inputs, _BITS, _BITS), dtype=np.uint32)) | np.eye(_BITS, dtype=np.uint32)
    digits = _directions()[:inputs, None, :] >> _PLACES[::-1, None] & 1
    return shift, (1 << _PLACES[::-1]) @ (mixing @ digits & 1)
