"""Who is in a row, without listing every row's members."""

from typing import NamedTuple

import numpy as np

from tempomatch_core.arrays import Int32
from tempomatch_core.jit import compiled
from tempomatch_core.model.rows import Rows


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
        spans, sides = rows.spans.reshape(-1, 2), sum(rows.kinds)
        first, stop = np.full(rows.count, len(spans), np.int32), np.zeros(rows.count, np.int32)
        place = np.empty((len(rows.spans), sides), dtype=np.int32)
        return cls(*_placed(spans, sides, first, stop, place.reshape(-1)), first, stop, place)


@compiled
def _placed(
    spans: Int32, sides: int, first: Int32, stop: Int32, place: Int32
) -> tuple[Int32, Int32]:
    """Sort the spans by counting. Fills in `first`, `stop` and `place`, and returns the rest."""
    for span in range(len(spans)):
        if spans[span, 0] < spans[span, 1]:
            stop[spans[span, 0]] += 1
    count = 0
    for row in range(len(stop)):
        stop[row], count = count, count + stop[row]
    candidate, until = np.empty(count, dtype=np.int32), np.empty(count, dtype=np.int32)
    for span in range(len(spans)):
        begin, end, place[span] = spans[span, 0], spans[span, 1], count
        if begin < end:
            at = place[span] = stop[begin]
            candidate[at], until[at], stop[begin] = span // sides, end, at + 1
            first[end - 1] = min(first[end - 1], at)
    for row in range(len(first) - 2, -1, -1):
        first[row] = min(first[row], first[row + 1])
    return candidate, until
