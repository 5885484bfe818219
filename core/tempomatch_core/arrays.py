"""The array types of the core, and the one sort that it is built on."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Int32 = NDArray[np.int32]
Int64 = NDArray[np.int64]
Float64 = NDArray[np.float64]
Mask = NDArray[np.bool_]
Array = NDArray[Any]

_Table = TypeVar("_Table")

_KEY_BITS = 63
# Rows are packed and unpacked a block at a time, so that temporary arrays stay in the cache.
_BLOCK = 1 << 15


def distinct_rows(*columns: Array) -> list[Array]:
    """Sort the rows of integer columns, first column first, and drop repeated rows.

    Each row is packed into one integer, which sorts many times faster than `numpy.lexsort`.
    Only the width of a column's range takes bits; a range too wide is replaced by ranks.
    """
    if not len(columns[0]):
        return list(columns)
    leasts = [int(column.min()) for column in columns]
    widths = [
        (int(one.max()) - least).bit_length() for one, least in zip(columns, leasts, strict=True)
    ]
    if sum(widths) > _KEY_BITS:
        return _distinct_ranked(list(columns), widths)
    keys = _packed(columns, leasts, widths)
    keys.sort()
    is_new = run_starts(keys)
    rows = [np.empty(np.count_nonzero(is_new), column.dtype) for column in columns]
    filled = 0
    for block in _blocks(len(keys)):
        part = keys[block][is_new[block]]
        for at in reversed(range(len(columns))):
            rows[at][filled : filled + len(part)] = (part & (1 << widths[at]) - 1) + leasts[at]
            part >>= widths[at]
        filled += len(part)
    return rows


def subset_of(table: _Table, which: Array | slice) -> _Table:
    """Some rows of a dataclass whose fields are all columns, or None."""
    columns = (None if column is None else column[which] for column in vars(table).values())
    return type(table)(*columns)


def run_starts(values: Array) -> Mask:
    """Mark each value that differs from the one before it."""
    starts = np.ones(len(values), dtype=np.bool_)
    np.not_equal(values[1:], values[:-1], out=starts[1:])
    return starts


def _packed(columns: Sequence[Array], leasts: list[int], widths: list[int]) -> Int64:
    keys = np.zeros(len(columns[0]), dtype=np.int64)
    for block in _blocks(len(keys)):
        part = keys[block]
        for column, least, width in zip(columns, leasts, widths, strict=True):
            part <<= width
            part |= np.subtract(column[block], least, dtype=np.int64)
    return keys


def _distinct_ranked(columns: list[Array], widths: list[int]) -> list[Array]:
    """Rank the widest column or, where that would save no bit, the first two together."""
    at = int(np.argmax(widths))
    if widths[at] > len(columns[at]).bit_length():
        values, columns[at] = np.unique(columns[at], return_inverse=True)
        rows = distinct_rows(*columns)
        rows[at] = values[rows[at]]
        return rows
    pairs = _packed(columns[:2], [int(column.min()) for column in columns[:2]], widths[:2])
    _, example, ranks = np.unique(pairs, return_index=True, return_inverse=True)
    ranks, *rest = distinct_rows(ranks, *columns[2:])
    return [columns[0][example[ranks]], columns[1][example[ranks]], *rest]


def _blocks(length: int) -> Iterator[slice]:
    return (slice(begin, begin + _BLOCK) for begin in range(0, length, _BLOCK))
