"""Remove the candidates that some largest matching can do without.

Candidate b *dominates* a candidate a that it conflicts with, if all that conflicts with b also
conflicts with a. Any matching can then swap a for b, so a may go. This covers the rules for
pendants, twins and isolated cliques too: each leaves one candidate without any conflict.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.problem import Problem

# A walk along a vertex's list gives up after this many fruitless steps, so a sweep is linear.
_PATIENCE = 48
_NONE, _MANY = -1, -2
_CANDIDATES_BETWEEN_CHECKS = 100_000


class _Lists(NamedTuple):
    """The live ends at each vertex, doubly linked in time order.

    Ends are numbered as in `rows.incidence`. `links[end]` is the end before and the end after.
    `reach[vertex]` is the first and the last end there that conflict with the candidate in hand.
    """

    vertex: Int32
    start: Int64
    links: Int32
    reach: Int32
    alive: Mask


def undominated(
    problem: Problem, backwards: bool = False, is_late: Callable[[float], bool] = lambda _: False
) -> Mask:
    """Mark the candidates that survive one sweep, or as much of it as there is time for. O(m).

    A removal often lets the next candidate dominate. One sweep follows such chains in its own
    direction of time, so callers alternate directions until little more goes.
    `is_late` is told what share of the sweep is done.
    """
    order = slice(None, None, -1 if backwards else 1)
    lists = _Lists(
        vertex=np.column_stack([problem.source[order], problem.target[order]]).ravel(),
        start=~problem.start[order] if backwards else problem.start,
        links=np.full((2 * len(problem), 2), _NONE, dtype=np.int32),
        reach=np.full((problem.vertex_count, 2), _NONE, dtype=np.int32),
        alive=np.ones(len(problem), dtype=np.bool_),
    )
    _link(lists)
    for begin in range(0, len(problem), _CANDIDATES_BETWEEN_CHECKS):
        end = min(begin + _CANDIDATES_BETWEEN_CHECKS, len(problem))
        _sweep(lists, problem.delta, begin, end)
        if is_late(end / len(problem)):
            break
    return lists.alive[order]


@compiled
def _link(lists: _Lists) -> None:
    vertex, _, links, reach, _ = lists
    for end in range(len(vertex) - 1, -1, -1):
        links[end, 1] = reach[vertex[end], 0]
        if links[end, 1] != _NONE:
            links[links[end, 1], 0] = end
        reach[vertex[end], 0] = reach[vertex[end], 1] = end


@compiled
def _sweep(lists: _Lists, delta: int, begin: int, end: int) -> None:
    for candidate in range(begin, end):
        while lists.alive[candidate] and _remove_dominated(lists, candidate, delta):
            pass


@inlined
def _remove_dominated(lists: _Lists, candidate: int, delta: int) -> bool:
    """Remove what conflicts with all of this candidate's conflicts. Say whether anything went."""
    vertex, start, links, reach, _ = lists
    earliest = latest = start[candidate]
    for end in (2 * candidate, 2 * candidate + 1):
        first, last = reach[vertex[end], 0], max(reach[vertex[end], 1], end)
        while start[candidate] - start[first >> 1] >= delta:
            first = links[first, 1]
        while links[last, 1] != _NONE and start[links[last, 1] >> 1] - start[candidate] < delta:
            last = links[last, 1]
        reach[vertex[end], 0], reach[vertex[end], 1] = first, last
        earliest, latest = min(earliest, start[first >> 1]), max(latest, start[last >> 1])
    removed = False
    for end in (2 * candidate, 2 * candidate + 1):
        third = _third_vertex(lists, end ^ 1)
        for direction in range(2):
            other, patience = links[end, direction], _PATIENCE
            while other != _NONE and patience:
                if max(start[other >> 1] - earliest, latest - start[other >> 1]) >= delta:
                    break
                partner = vertex[other ^ 1]
                if third == _NONE or partner == third or partner == vertex[end ^ 1]:
                    _unlink(lists, other >> 1)
                    removed = True
                else:
                    patience -= 1
                other = links[other, direction]
    return removed


@inlined
def _third_vertex(lists: _Lists, end: int) -> int:
    """The one vertex outside the pair that conflicts at this end lead to, or _NONE, or _MANY."""
    vertex, _, links, reach, _ = lists
    third = _NONE
    other = reach[vertex[end], 0]
    for _ in range(_PATIENCE):
        partner = vertex[other ^ 1]
        if partner != vertex[end ^ 1] and partner != third:
            if third != _NONE:
                return _MANY
            third = partner
        if other == reach[vertex[end], 1]:
            return third
        other = links[other, 1]
    return _MANY


@inlined
def _unlink(lists: _Lists, candidate: int) -> None:
    vertex, _, links, reach, alive = lists
    alive[candidate] = False
    for end in (2 * candidate, 2 * candidate + 1):
        before, after = links[end, 0], links[end, 1]
        if before != _NONE:
            links[before, 1] = after
        if after != _NONE:
            links[after, 0] = before
        if reach[vertex[end], 0] == end:
            reach[vertex[end], 0] = after
        if reach[vertex[end], 1] == end:
            reach[vertex[end], 1] = before
