"""Odd-set cuts, which the rows alone do not imply.

Pairings that start within `delta` slots of each other share no vertex. So among an odd number
2k + 1 of vertices at most k of them fit, where the rows allow k and a half. Under rules, `delta`
is the shortest hold, and vertices with a capacity above 1 are in no set.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tempomatch_core.arrays import Float64, Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.resources import holds
from tempomatch_core.model.rows import incidence

Shares = NDArray[np.float32]

_LARGEST_SET = 63
_LEAST_VIOLATION = 0.04
# A set stops growing when its vertices are this far from being matched among themselves.
_MOST_SLACK = 3.0


class Cuts(NamedTuple):
    """A matching has at most `limits[i]` of the candidates `members[offsets[i]:offsets[i + 1]]`."""

    offsets: Int64
    members: Int32
    limits: Int32

    @classmethod
    def of(cls, lengths: Int64, members: Int32, limits: Int32) -> "Cuts":
        return cls(np.concatenate([[0], np.cumsum(lengths)]), members, limits)

    @classmethod
    def none(cls) -> "Cuts":
        return cls(np.zeros(1, np.int64), np.empty(0, np.int32), np.empty(0, np.int32))

    def subset(self, keep: Mask) -> "Cuts":
        lengths = np.diff(self.offsets)
        return Cuts.of(lengths[keep], self.members[np.repeat(keep, lengths)], self.limits[keep])

    def within(self, core: Int64, count: int) -> tuple["Cuts", Mask]:
        """The cuts that can bind on `core`, a part of `count` candidates, and which they are."""
        number = np.full(count, -1, dtype=np.int32)
        number[core] = np.arange(len(core))
        members = number[self.members]
        offsets = np.concatenate([[0], np.cumsum(members >= 0)])[self.offsets]
        binds = np.diff(offsets) > self.limits
        return Cuts(offsets, members[members >= 0], self.limits).subset(binds), binds

    def joined(self, other: "Cuts") -> "Cuts":
        return Cuts(
            np.concatenate([self.offsets, self.offsets[-1] + other.offsets[1:]]),
            np.concatenate([self.members, other.members]),
            np.concatenate([self.limits, other.limits]),
        )


class _Graph(NamedTuple):
    """The lists of `rows.incidence`, with each entry's candidate, partner, start and share."""

    offsets: Int64
    candidate: Int32
    partner: Int32
    start: Int64
    share: Shares


class _Growth(NamedTuple):
    """A set that grows. `vertices` lists its members and then its neighbours.

    `place` is a vertex's position there, or -1, and `pull` the share that ties it to the set.
    """

    vertices: Int32
    place: Int32
    pull: Float64


def violated_cuts(problem: Problem, shares: Shares, seeds: Int64, allowed: int) -> tuple[Cuts, int]:
    """Cuts that the fractional matching `shares` breaks, and the steps spent on finding them.

    From the pair of each seed candidate, a set takes in the vertex most strongly tied to it,
    counting the `delta` slots from the seed's start. It stops after about `allowed` steps.
    """
    delta = problem.delta if problem.is_plain else int(holds(problem).min())
    offsets, ends = incidence(problem)
    if problem.rules is not None and (is_shared := problem.rules.capacity > 1).any():
        is_exclusive = ~(is_shared[problem.source] | is_shared[problem.target])
        seeds, is_listed = seeds[is_exclusive[seeds]], is_exclusive[ends >> 1]
        offsets, ends = np.concatenate([[0], np.cumsum(is_listed)])[offsets], ends[is_listed]
    candidate = ends >> 1
    partner = np.where(ends & 1, problem.source[candidate], problem.target[candidate])
    graph = _Graph(offsets, candidate, partner, problem.start[candidate], shares[candidate])
    count = problem.vertex_count
    growth = _Growth(np.empty(count, np.int32), np.full(count, -1, np.int32), np.zeros(count))
    pairs = np.column_stack([problem.source[seeds], problem.target[seeds]])
    lengths, members, limits, steps = _separate(
        graph, growth, seeds, pairs, problem.start[seeds], delta, allowed, len(problem)
    )
    return Cuts.of(lengths, members, limits), steps


@compiled
def _separate(
    graph: _Graph,
    growth: _Growth,
    seeds: Int64,
    pairs: Int32,
    starts: Int64,
    delta: int,
    allowed: int,
    count: int,
) -> tuple[Int64, Int32, Int32, int]:
    lengths, limits = np.empty(len(seeds), np.int64), np.empty(len(seeds), np.int32)
    members = np.empty(2 * count, dtype=np.int32)
    covered = np.zeros(count, dtype=np.bool_)
    found = filled = steps = 0
    for index, seed in enumerate(seeds):
        if steps > allowed or filled > len(covered):
            break
        if covered[seed]:
            continue
        size, listed, spent = _grow(graph, growth, pairs[index], starts[index], delta)
        before = filled
        for vertex in growth.vertices[:size]:
            for at in range(*_window(graph, vertex, starts[index], delta)):
                if growth.place[vertex] < growth.place[graph.partner[at]] < size:
                    members[filled], covered[graph.candidate[at]] = graph.candidate[at], True
                    filled += 1
        if size:
            lengths[found], limits[found] = filled - before, size // 2
            found += 1
        for vertex in growth.vertices[:listed]:
            growth.place[vertex], growth.pull[vertex] = -1, 0.0
        steps += spent
    return lengths[:found], members[:filled], limits[:found], steps


@inlined
def _grow(
    graph: _Graph, growth: _Growth, pair: Int32, first_slot: int, delta: int
) -> tuple[int, int, int]:
    """Returns the size of the first violated set or 0, the vertices listed, and the steps spent."""
    vertices, place, pull = growth
    for at in range(2):
        vertices[at], place[pair[at]] = pair[at], at
    size, listed, inside, steps = 0, 2, 0.0, 0
    while size < min(listed, _LARGEST_SET) and size / 2 - inside < _MOST_SLACK:
        best = size
        for at in range(size + 1, listed if size >= 2 else 0):
            if pull[vertices[at]] > pull[vertices[best]]:
                best = at
        vertex, vertices[best] = vertices[best], vertices[size]
        place[vertices[best]] = best
        vertices[size], place[vertex] = vertex, size
        size += 1
        inside += pull[vertex]
        if size % 2 and inside > size // 2 + _LEAST_VIOLATION:
            return size, listed, steps
        begin, end = _window(graph, vertex, first_slot, delta)
        for at in range(begin, end):
            partner = graph.partner[at]
            if place[partner] < 0:
                vertices[listed], place[partner] = partner, listed
                listed += 1
            pull[partner] += graph.share[at]
        steps += 30 + end - begin + (listed - size) // 2
    return 0, listed, steps


@inlined
def _window(graph: _Graph, vertex: int, first_slot: int, delta: int) -> tuple[int, int]:
    """The entries of a vertex that start in the `delta` slots from `first_slot`."""
    begin, end = graph.offsets[vertex], graph.offsets[vertex + 1]
    while begin < end:
        middle = (begin + end) // 2
        if graph.start[middle] < first_slot:
            begin = middle + 1
        else:
            end = middle
    while end < graph.offsets[vertex + 1] and graph.start[end] - first_slot < delta:
        end += 1
    return begin, end
