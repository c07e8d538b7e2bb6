"""Arrays as the arguments of a function that is called from Python."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from cryosheet.core.numeric import Array
from cryosheet.errors import InputError
from cryosheet.inputs.specs import is_array
from cryosheet.inputs.units.reader import is_pint_quantity

_BLOCK = 16_384  # items evaluated at once, which bounds the memory that intermediate results take


def as_array(value: Any, name: str) -> Any:
    """Return an array of floats if every item is a number. Booleans, blanks and text keep their own types."""
    if is_pint_quantity(value):
        return value
    if isinstance(value, np.ma.MaskedArray):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        return np.asarray(value)
    if any(is_pint_quantity(item) and not is_array(item) for item in value):
        return np.fromiter(value, dtype=object)  # np.array would strip the units
    if any(map(is_pint_quantity, value)) or any(is_array(row) and any(map(is_pint_quantity, row)) for row in value):
        raise InputError(f"{name}: give one pint array, not a nested list of quantities.")
    try:
        items = np.array(value, dtype=object)
    except ValueError:
        raise InputError(f"{name}: its rows differ in length.") from None
    are_numbers = all(type(item) is float or (type(item) is int and abs(item) < 2**53) for item in items.flat)
    return items.astype(float) if are_numbers else items


def flat_items(array: Any, shape: tuple[int, ...]) -> list[Any]:
    """Return the items of an array that is broadcast to this shape, as Python values or pint quantities."""
    if is_pint_quantity(array):
        return [type(array)(item, array.units) for item in flat_items(array.magnitude, shape)]
    return np.broadcast_to(array, shape).ravel().tolist()


def common_shape(arrays: dict[str, Any]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        sizes = ", ".join(f"{name} has shape {array.shape}" for name, array in arrays.items())
        raise InputError(f"the arrays do not match: {sizes}.") from None


def evaluate_in_blocks(
    evaluate: Callable[[dict[str, Array]], Any], arrays: dict[str, Array], shape: tuple[int, ...], columns: int
) -> Any:
    """Evaluate flat slices of the arrays in turn. Return an array of this shape, or a tuple of `columns` of them."""
    size = math.prod(shape)
    flat = {name: np.broadcast_to(array, shape).reshape(-1) for name, array in arrays.items()}
    results = np.empty((columns or 1, size))
    for start in range(0, size, _BLOCK):
        block = slice(start, start + _BLOCK)
        result = evaluate({name: array[block] for name, array in flat.items()})
        for row, part in zip(results, result if columns else (result,), strict=True):
            row[block] = part
    return tuple(row.reshape(shape) for row in results) if columns else results[0].reshape(shape)
