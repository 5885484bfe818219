"""Ejection walks, which polish a matching and never make it smaller.

A walk forces one candidate in, and then follows the room that this has made: it inserts whatever
now fits, or else swaps a candidate into the freed rows, which frees others. Nothing moves twice
in one walk. A walk that ends with fewer pairings is undone.
"""

from typing import NamedTuple

import numpy as np

from tempomatch.solvers.auto.chance import State, below, new_state
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.matching import FREE, Matching, conflict_count, owners, put, rivals
from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rows import incidence

_MOST_SWAPS = 30
_MOST_EVICTED = 3
_STEPS_BETWEEN_CHECKS = 1_000_000
_POOL_SIZE = 8192
_FITTING, _SWAPPABLE = 0, 1


class _Walker(NamedTuple):
    """The candidates of the rows a … b are `members[row_begin[a] : row_end[b]]`.

    `pools` holds the candidates last seen to fit or to be swappable, and `pooled` how many.
    `moved` marks what has come or gone in this walk, and `journal` lists it in order.
    """

    members: Int32
    row_begin: Int32
    row_end: Int32
    pools: Int32
    pooled: Int64
    moved: Mask
    journal: Int32
    state: State


def walk(problem: Problem, matching: Matching, effort: Effort, rng: np.random.Generator) -> None:
    """Spend what is left of the effort on walks."""
    _, ends = incidence(problem)
    spans, rows = matching.spans.reshape(-1, 2)[ends], len(matching.owner)
    walker = _Walker(
        members=ends >> 1,
        row_begin=np.cumsum(np.bincount(spans[:, 1], minlength=rows), dtype=np.int32),
        row_end=np.cumsum(np.bincount(spans[:, 0], minlength=rows), dtype=np.int32),
        pools=np.empty((2, _POOL_SIZE), dtype=np.int32),
        pooled=np.zeros(2, dtype=np.int64),
        moved=np.zeros(len(problem), dtype=np.bool_),
        journal=np.empty(len(problem), dtype=np.int32),
        state=new_state(rng),
    )
    while effort.progress < 1:
        effort.spend(_walks(matching, walker, min(_STEPS_BETWEEN_CHECKS, 200 * len(problem))))


@compiled
def _walks(matching: Matching, walker: _Walker, allowed: int) -> int:
    """Start walks at random candidates, nearly all beside a free row. Returns the steps spent."""
    steps = 0
    while steps < allowed:
        steps += 2
        candidate = below(walker.state, len(matching.taken))
        a, b, c, d = owners(matching, candidate)
        promising = min(a, b, c, d) == FREE or steps % 256 < 2
        if promising and a != candidate and conflict_count(matching, candidate) <= _MOST_EVICTED:
            steps += _one_walk(matching, walker, candidate)
    return steps


@inlined
def _one_walk(matching: Matching, walker: _Walker, candidate: int) -> int:
    journal, moved = walker.journal, walker.moved
    walker.pooled[_FITTING] = walker.pooled[_SWAPPABLE] = 0
    length = gain = swaps = steps = 0
    while candidate != FREE:
        first = length
        for rival in owners(matching, candidate):
            if rival != FREE and not moved[rival]:
                put(matching, rival, False)
                journal[length], moved[rival] = rival, True
                length += 1
        put(matching, candidate, True)
        for entry in range(first, length):
            steps += 25 + _look_into_freed_rows(matching, walker, journal[entry])
        gain += 1 - (length - first)
        journal[length], moved[candidate] = candidate, True
        length += 1
        candidate = _draw(matching, walker, _FITTING)
        if candidate == FREE and gain <= 0 and swaps < _MOST_SWAPS:
            candidate = _draw(matching, walker, _SWAPPABLE)
            swaps += 1
    for entry in range(length - 1, -1, -1):
        moved[journal[entry]] = False
        if gain < 0:
            put(matching, journal[entry], not matching.taken[journal[entry]])
    return steps + 6 * length


@inlined
def _look_into_freed_rows(matching: Matching, walker: _Walker, evicted: int) -> int:
    """Pool the candidates that can move into the rows of `evicted`. Returns how many were seen."""
    spans, owner, _ = matching
    pools, pooled = walker.pools, walker.pooled
    fitting, swappable, seen = pooled[_FITTING], pooled[_SWAPPABLE], 0
    for side in (0, 2):
        first, last = np.int64(spans[evicted, side]), np.int64(spans[evicted, side + 1]) - 1
        while first <= last and owner[first] != FREE:
            first += 1
        while first <= last and owner[last] != FREE:
            last -= 1
        if first > last:
            continue
        begin = walker.row_begin[first]
        end = min(walker.row_end[last], begin + _POOL_SIZE - 1 - max(fitting, swappable))
        for at in range(begin, end):
            candidate = walker.members[np.uint32(at)]
            lowest, highest = rivals(matching, candidate)
            pools[_FITTING, np.uint32(fitting)] = candidate
            pools[_SWAPPABLE, np.uint32(swappable)] = candidate
            fitting += highest == FREE
            swappable += lowest == highest
        seen += end - begin
    pooled[_FITTING], pooled[_SWAPPABLE] = fitting, swappable
    return seen


@inlined
def _draw(matching: Matching, walker: _Walker, pool: int) -> int:
    """Take random candidates out of a pool until one can still make its move, or return FREE."""
    pools, pooled, moved = walker.pools, walker.pooled, walker.moved
    while pooled[pool]:
        at = below(walker.state, pooled[pool])
        pooled[pool] -= 1
        candidate, pools[pool, at] = pools[pool, at], pools[pool, pooled[pool]]
        lowest, rival = rivals(matching, candidate)
        if moved[candidate] or lowest != rival:
            continue
        if rival == FREE or (pool == _SWAPPABLE and not moved[rival]):
            return candidate
    return FREE
