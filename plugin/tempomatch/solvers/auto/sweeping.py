"""One pass through time that serves first whoever has the least choice."""

from typing import NamedTuple

import numpy as np

from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rows import Rows

_NONE = -1
# Beyond so many partners, one more makes no difference.
_PLENTY = 255


class _Slot(NamedTuple):
    """The graph of the candidates of one slot whose ends are both free.

    A vertex's list begins at `first[vertex]`, and an entry of `links` holds a candidate, the
    partner, and the next entry. `stacks[degree]` is the top of a stack in `queue`, whose entries
    hold a vertex and the entry below. A vertex is pushed again whenever its degree falls.
    """

    degree: Int32
    first: Int32
    links: Int32
    stacks: Int32
    queue: Int32


class _Room(NamedTuple):
    """The spans of `Rows`, and what is `left` of each row's limit."""

    spans: Int32
    left: Int32


def sweep(problem: Problem, rows: Rows | None = None) -> Int64:
    """In each slot, pair first the free vertex with the fewest free partners, with its neediest.

    O(m) for m candidates. Pairings fall in step, so that many vertices come free together, and
    on a crowded stream the matching is some 16 % larger than the greedy one.

    A problem that is not plain needs its `rows`. The result is then only a proposal: it starts one
    pairing a slot at a vertex, and does not see kept pairings coming.
    """
    start, vertices = problem.start, problem.vertex_count
    edges = np.concatenate([[0], np.flatnonzero(start[1:] != start[:-1]) + 1, [len(start)]])
    most = int(np.diff(edges).max())
    slot = _Slot(
        degree=np.zeros(vertices, dtype=np.int32),
        first=np.empty(vertices, dtype=np.int32),
        links=np.empty((2 * most, 3), dtype=np.int32),
        stacks=np.full(_PLENTY + 1, _NONE, dtype=np.int32),
        queue=np.empty((4 * most, 2), dtype=np.int32),
    )
    # Slots are counted as in `greedy`.
    booked, taken = np.full(vertices, -problem.delta, np.int64), np.zeros(len(start), np.bool_)
    # A plain problem is done quickest by `booked` alone, and any other by its rows.
    delta = problem.delta if rows is None else 1
    rows = rows or Rows(np.empty((len(start), 0), np.int32), np.empty(0, np.int32))
    room = _Room(np.ascontiguousarray(rows.spans), rows.limits.copy())
    if len(start):
        _sweep((problem.source, problem.target), start, delta, edges, slot, booked, room, taken)
    return np.flatnonzero(taken)


@compiled
def _sweep(
    ends: tuple[Int32, Int32],
    start: Int64,
    delta: int,
    edges: Int64,
    slot: _Slot,
    booked: Int64,
    room: _Room,
    taken: Mask,
) -> None:
    """The candidates of the i-th slot are those from `edges[i]` to `edges[i + 1]`."""
    degree, first, links, stacks, queue = slot
    for index in range(len(edges) - 1):
        now, linked, queued = start[edges[index]] - start[0], 0, 0
        for candidate in range(edges[index], edges[index + 1]):
            one, other = ends[0][candidate], ends[1][candidate]
            if max(booked[one], booked[other]) <= now - delta and _fits(room, candidate):
                _link(slot, linked, candidate, one, other)
                _link(slot, linked + 1, candidate, other, one)
                linked += 2
        for entry in range(linked):
            if links[entry, 2] == _NONE:
                queued = _push(slot, queued, links[entry ^ 1, 1])
        least, popped = 1, 0
        while popped < queued:
            while stacks[least] == _NONE:
                least += 1
            vertex, stacks[least] = queue[stacks[least], 0], queue[stacks[least], 1]
            popped += 1
            if degree[vertex]:
                entry = _neediest(slot, vertex)
                candidate, partner = links[entry, 0], links[entry, 1]
                if _fits(room, candidate):
                    _take(room, candidate)
                    booked[vertex], booked[partner], taken[candidate] = now, now, True
                degree[vertex] = degree[partner] = 0
                queued = _leave(slot, _leave(slot, queued, first[vertex]), first[partner])
                least = 1


@inlined
def _fits(room: _Room, candidate: int) -> bool:
    """No pairing so far starts later, so the first row of a span is its fullest."""
    for side in range(0, room.spans.shape[1], 2):
        begin = room.spans[candidate, side]
        if begin < room.spans[candidate, side + 1] and room.left[begin] <= 0:
            return False
    return True


@inlined
def _take(room: _Room, candidate: int) -> None:
    for side in range(0, room.spans.shape[1], 2):
        for row in range(room.spans[candidate, side], room.spans[candidate, side + 1]):
            room.left[row] -= 1


@inlined
def _link(slot: _Slot, entry: int, candidate: int, vertex: int, partner: int) -> None:
    slot.links[entry, 0], slot.links[entry, 1] = candidate, partner
    slot.links[entry, 2] = slot.first[vertex] if slot.degree[vertex] else _NONE
    slot.first[vertex] = entry
    slot.degree[vertex] += 1


@inlined
def _push(slot: _Slot, queued: int, vertex: int) -> int:
    degree = min(slot.degree[vertex], _PLENTY)
    slot.queue[queued, 0], slot.queue[queued, 1] = vertex, slot.stacks[degree]
    slot.stacks[degree] = queued
    return queued + 1


@inlined
def _neediest(slot: _Slot, vertex: int) -> int:
    """The entry of a vertex's free partner with the fewest partners."""
    entry, best, least = slot.first[vertex], _NONE, len(slot.links)
    while entry != _NONE:
        if 0 < slot.degree[slot.links[entry, 1]] < least:
            best, least = entry, slot.degree[slot.links[entry, 1]]
        entry = slot.links[entry, 2]
    return best


@inlined
def _leave(slot: _Slot, queued: int, entry: int) -> int:
    """Take one partner from each free vertex of a list. Returns the new length of the queue."""
    while entry != _NONE:
        partner = slot.links[entry, 1]
        if slot.degree[partner]:
            slot.degree[partner] -= 1
            if slot.degree[partner]:
                queued = _push(slot, queued, partner)
        entry = slot.links[entry, 2]
    return queued
