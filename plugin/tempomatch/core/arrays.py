"""The array types of the core, and the one sort that it is built on."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Int32 = NDArray[np.int32]
Int64 = NDArray[np.int64]
Float64 = NDArray[np.float64]
Mask = NDArray[np.bool_]
Array = NDArray[Any]

_Unpack = Callable[[Int64], list[Array]]
_KEY_BITS = 63


def distinct_rows(*columns: Array) -> list[Array]:
    """Sort the rows of integer columns, first column first, and drop repeated rows.

    Each row is packed into one integer, which sorts many times faster than `numpy.lexsort`.
    Only the width of a column's range takes bits; a range too wide is replaced by ranks.
    """
    if not len(columns[0]):
        return list(columns)
    keys, unpack = _pack(columns)
    keys.sort()
    return unpack(keys[run_starts(keys)])


def run_starts(values: Array) -> Mask:
    """Mark each value that differs from the one before it."""
    starts = np.ones(len(values), dtype=np.bool_)
    np.not_equal(values[1:], values[:-1], out=starts[1:])
    return starts


def _pack(columns: tuple[Array, ...]) -> tuple[Int64, _Unpack]:
    low, unpack_low = _offsets(columns[-1])
    if len(columns) == 1:
        return low, unpack_low
    high, unpack_high = _pack(columns[:-1])
    if _bits(high) + _bits(low) > _KEY_BITS and _bits(low) > len(low).bit_length():
        low, unpack_low = _ranks(low, unpack_low)
    if _bits(high) + _bits(low) > _KEY_BITS:
        high, unpack_high = _ranks(high, unpack_high)
    shift = _bits(low)
    high <<= shift
    high |= low
    return high, lambda keys: unpack_high(keys >> shift) + unpack_low(keys & (1 << shift) - 1)


def _offsets(column: Array) -> tuple[Int64, _Unpack]:
    least, dtype = column.min(), column.dtype
    offsets = np.subtract(column, least, dtype=np.int64)
    return offsets, lambda keys: [np.add(keys, least, dtype=dtype, casting="unsafe")]


def _ranks(keys: Int64, unpack: _Unpack) -> tuple[Int64, _Unpack]:
    values, ranks = np.unique(keys, return_inverse=True)
    return ranks, lambda ranks: unpack(values[ranks])


def _bits(keys: Int64) -> int:
    return int(keys.max()).bit_length()
