"""Many ranges of indices at once."""

import numpy as np

from tempomatch_core.arrays import Int64


def concatenated_ranges(first: Int64, lengths: Int64) -> Int64:
    """`range(first[0], first[0] + lengths[0])`, then the next such range, and so on."""
    values = np.repeat(first - (np.cumsum(lengths) - lengths), lengths)
    values += np.arange(len(values))
    return values
