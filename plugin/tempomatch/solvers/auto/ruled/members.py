"""Who is in a row, without listing every row's members."""

from typing import NamedTuple

import numpy as np

from tempomatch_core.arrays import Int32
from tempomatch_core.model.rows import Rows, grouped


class Members(NamedTuple):
    """The spans that are not empty, in the order of their first rows.

    Place i has a span of `candidate[i]` that ends before row `until[i]`. The members of row r
    are at those places from `first[r]` to before `stop[r]` whose `until` is beyond r.
    `place[c, side]` leads back from a span, and is the spare last place for an empty one.
    """

    candidate: Int32
    until: Int32
    first: Int32
    stop: Int32
    place: Int32

    @classmethod
    def of(cls, rows: Rows) -> "Members":
        begins, ends = rows.spans.reshape(-1, 2).T
        order = grouped(np.where(begins < ends, begins, -1), np.arange(len(ends)), rows.count)
        until, each, sides = ends[order], np.arange(rows.count), sum(rows.kinds)
        first = np.searchsorted(np.maximum.accumulate(until), each, side="right")
        stop = np.searchsorted(begins[order], each, side="right")
        place = np.full(len(ends), len(order), dtype=np.int32)
        place[order] = np.arange(len(order))
        first, stop = first.astype(np.int32), stop.astype(np.int32)
        return cls(order // sides, until, first, stop, place.reshape(-1, sides))
