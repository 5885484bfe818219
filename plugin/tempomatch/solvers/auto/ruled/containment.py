"""Remove the candidates that some heaviest matching can do without.

Candidate b *dominates* a if it gains at least as much, all of its rows are rows of a, and one of
those has a limit of 1. A matching with a then lacks b, and can swap a for b.
"""

import numpy as np

from tempomatch.solvers.auto.ruled.members import Members
from tempomatch.solvers.packing import Packing
from tempomatch_core.arrays import Float64, Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined

# Each candidate looks at no more than this many others, so a sweep is linear.
_PATIENCE = 48


def uncontained(packing: Packing, backwards: bool = False) -> Mask:
    """Mark the candidates that survive one sweep. Planned ones do, so a search can start there."""
    rows, order = packing.rows, np.arange(len(packing))[:: -1 if backwards else 1].copy()
    alive = _sweep(rows.spans, rows.limits, packing.gains.values, Members.of(rows), order)
    return alive | packing.planned


@compiled
def _sweep(spans: Int32, limits: Int32, gains: Float64, members: Members, order: Int64) -> Mask:
    alive = np.ones(len(spans), dtype=np.bool_)
    for candidate in order:
        if not alive[candidate]:
            continue
        # Whatever contains it is in both the first and the last row of each of its spans.
        first, stop, own, is_exclusive = 0, 2**31, 0, False
        for side in range(spans.shape[1] // 2):
            begin, end = spans[candidate, 2 * side], spans[candidate, 2 * side + 1]
            if begin < end:
                is_exclusive |= limits[begin] == 1
                if members.stop[begin] - members.first[end - 1] < stop - first:
                    first, stop = members.first[end - 1], members.stop[begin]
                    own = members.place[candidate, side]
        if is_exclusive:
            for at in range(max(first, own - _PATIENCE), min(stop, own + _PATIENCE)):
                other = members.candidate[at]
                if other != candidate and alive[other] and gains[other] <= gains[candidate]:
                    alive[other] = not _contains(spans, other, candidate)
    return alive


@inlined
def _contains(spans: Int32, outer: int, inner: int) -> bool:
    for side in range(0, spans.shape[1], 2):
        begin, end = spans[inner, side], spans[inner, side + 1]
        is_inside = begin == end
        for other in range(0, spans.shape[1], 2):
            is_inside |= (spans[outer, other] <= begin) & (end <= spans[outer, other + 1])
        if not is_inside:
            return False
    return True
