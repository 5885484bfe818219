"""Edmonds' maximum matching of a static graph, in slices of work.

rustworkx has the weighted form of this algorithm, but that takes seconds on a few thousand
vertices and cannot be interrupted, so it can keep no time limit.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled
from tempomatch_core.model.problem import Solution

_NONE = -1
_UNSEEN, _EVEN, _ODD, _SETTLED = range(4)
_EDGES_PER_SLICE = 1_000_000


class _Tree(NamedTuple):
    """The alternating tree of one search, by vertex, with Gabow's labels.

    A vertex that is even as the mate of an odd one has its even grandparent in `via`, and no
    `across`. One that a blossom made even has the two ends of the edge that closed the blossom.
    `base` is a union-find forest whose roots are the bases of the blossoms.
    """

    mate: Int32
    parity: Int32
    via: Int32
    across: Int32
    base: Int32
    on_path: Int32
    queue: Int32
    stack: Int32


def blossom_matching(
    one: Int32, other: Int32, vertex_count: int, is_over: Callable[[], bool]
) -> Solution:
    """A largest matching of the edges `(one, other)`, with the first of any parallel edges.

    It starts from the greedy matching and searches once from each free vertex: O(nm) at worst,
    and near linear on most graphs. If `is_over` ends it early, each further pairing would need
    two free vertices that have not been searched from, which gives the bound.

    References
    ----------
    Gabow. An Efficient Implementation of Edmonds' Algorithm for Maximum Matching on Graphs.
    Journal of the ACM, 1976.
    """
    arrays = [*np.zeros((7, vertex_count), np.int32), np.empty(2 * vertex_count + 2, np.int32)]
    tree = _Tree(*arrays)
    tree.mate[:] = _NONE
    offsets = np.zeros(vertex_count + 2, dtype=np.int64)
    neighbours = np.empty(2 * len(one), dtype=np.int32)
    _prepare(one, other, offsets, neighbours, tree.mate)
    root = _search_slice(offsets, neighbours, tree, 0)
    while root < vertex_count and not is_over():
        root = _search_slice(offsets, neighbours, tree, root)
    unsearched = int(np.count_nonzero(tree.mate[root:] == _NONE))
    matched = np.zeros(len(one), dtype=np.bool_)
    _mark_first_edges(one, other, tree.mate, matched)
    chosen = np.flatnonzero(matched)
    return Solution(chosen, len(chosen) + min(len(chosen), unsearched // 2))


@compiled
def _prepare(one: Int32, other: Int32, offsets: Int64, neighbours: Int32, mate: Int32) -> None:
    """Match greedily, and list the neighbours of v from `offsets[v]` to `offsets[v + 1]`."""
    for edge in range(len(one)):
        offsets[one[edge] + 2] += 1
        offsets[other[edge] + 2] += 1
        if mate[one[edge]] == _NONE and mate[other[edge]] == _NONE:
            mate[one[edge]], mate[other[edge]] = other[edge], one[edge]
    for vertex in range(2, len(offsets)):
        offsets[vertex] += offsets[vertex - 1]
    for edge in range(len(one)):
        for vertex, neighbour in ((one[edge], other[edge]), (other[edge], one[edge])):
            neighbours[offsets[vertex + 1]] = neighbour
            offsets[vertex + 1] += 1


@compiled
def _mark_first_edges(one: Int32, other: Int32, mate: Int32, matched: Mask) -> None:
    for edge in range(len(one)):
        if mate[one[edge]] == other[edge]:
            matched[edge] = True
            mate[one[edge]] = mate[other[edge]] = _NONE


@compiled
def _search_slice(offsets: Int64, neighbours: Int32, tree: _Tree, first: int) -> int:
    """Search from the free vertices from `first` on. Return the vertex to go on from."""
    work = 0
    for root in range(first, len(tree.mate)):
        if work > _EDGES_PER_SLICE:
            return root
        if tree.mate[root] != _NONE:
            continue
        size, last, free = _grow(offsets, neighbours, tree, root)
        # No later augmenting path passes through a tree that has none.
        parity = _SETTLED if free == _NONE else _UNSEEN
        for index in range(size):
            vertex = tree.queue[index]
            work += offsets[vertex + 1] - offsets[vertex]
            tree.parity[vertex] = parity
            if vertex != root:
                tree.parity[tree.mate[vertex]] = parity
        if free != _NONE:
            _augment(tree, last, free)
    return len(tree.mate)


@compiled
def _grow(offsets: Int64, neighbours: Int32, tree: _Tree, root: int) -> tuple[int, int, int]:
    """Return the number of even vertices, and the last edge of an augmenting path if any."""
    mate, parity, via, across, base, _, queue, _ = tree
    parity[root], via[root], base[root], queue[0] = _EVEN, _NONE, root, root
    done, size = 0, 1
    while done < size:
        vertex = queue[done]
        done += 1
        for index in range(offsets[vertex], offsets[vertex + 1]):
            neighbour = neighbours[index]
            if parity[neighbour] == _UNSEEN:
                even = mate[neighbour]
                if even == _NONE:
                    return size, vertex, neighbour
                parity[neighbour], parity[even] = _ODD, _EVEN
                via[even], across[even], base[even], queue[size] = vertex, _NONE, even, even
                size += 1
            elif parity[neighbour] == _EVEN and _find(base, vertex) != _find(base, neighbour):
                size += _shrink(tree, vertex, neighbour, queue[size:])
    return size, _NONE, _NONE


@compiled
def _shrink(tree: _Tree, one: int, other: int, queue: Int32) -> int:
    """Contract the blossom that an edge closes. Queue its odd vertices, and count them."""
    mate, parity, via, across, base, _, _, _ = tree
    top = _common_base(tree, one, other)
    count = 0
    for end in (one, other):
        even = _find(base, end)
        while even != top:
            odd = mate[even]
            parity[odd], via[odd], across[odd], queue[count] = _EVEN, one, other, odd
            count += 1
            base[even] = base[odd] = top
            even = _find(base, via[even])
    return count


@compiled
def _common_base(tree: _Tree, one: int, other: int) -> int:
    """Climb from both ends in turn, so that the cost is that of the blossom, not of the tree."""
    _, _, via, _, base, on_path, _, stack = tree
    here, there = _find(base, one), _find(base, other)
    count = 0
    while here == _NONE or not on_path[here]:
        if here != _NONE:
            on_path[here], stack[count] = 1, here
            count += 1
            here = _NONE if via[here] == _NONE else _find(base, via[here])
        here, there = there, here
    for index in range(count):
        on_path[stack[index]] = 0
    return here


@compiled
def _find(base: Int32, vertex: int) -> int:
    while base[vertex] != vertex:
        base[vertex] = base[base[vertex]]
        vertex = base[vertex]
    return vertex


@compiled
def _augment(tree: _Tree, last: int, free: int) -> None:
    """Flip the path from `free` to the root. The stack holds (vertex, new mate) pairs."""
    mate, _, via, across, _, _, _, stack = tree
    mate[free] = last
    stack[0], stack[1], top = last, free, 2
    while top:
        top -= 2
        vertex = stack[top]
        former, mate[vertex] = mate[vertex], stack[top + 1]
        if former == _NONE or mate[former] != vertex:
            continue
        if across[vertex] == _NONE:
            mate[former] = via[vertex]
            stack[top], stack[top + 1] = via[vertex], former
            top += 2
        else:
            stack[top], stack[top + 1] = across[vertex], via[vertex]
            stack[top + 2], stack[top + 3] = via[vertex], across[vertex]
            top += 4
