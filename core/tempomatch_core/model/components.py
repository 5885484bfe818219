"""Connected components of the conflicts, found without listing the conflicts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tempomatch_core.arrays import Int32, Int64
from tempomatch_core.jit import compiled
from tempomatch_core.model.problem import Problem


def component_labels(problem: Problem) -> Int32:
    """Number each candidate's component from 0, in the order of the components' first members."""
    return _labels(
        problem.source, problem.target, problem.start, problem.vertex_count, problem.delta
    )


def components(problem: Problem) -> Iterator[tuple[Int64, Problem]]:
    """Yield each component's candidate indices, and the component as a problem of its own."""
    labels = component_labels(problem)
    if len(labels):
        order = np.argsort(labels, kind="stable")
        for members in np.split(order, np.cumsum(np.bincount(labels))[:-1]):
            yield members, renumbered(problem.subset(members))


def renumbered(problem: Problem) -> Problem:
    """The same problem with its vertices numbered 0, 1, 2 … in their present order."""
    used, ends = np.unique(np.concatenate([problem.source, problem.target]), return_inverse=True)
    source, target = np.split(ends.astype(np.int32), 2)
    return replace(problem, source=source, target=target, vertex_count=len(used), positions=None)


@compiled
def _labels(source: Int32, target: Int32, start: Int64, vertex_count: int, delta: int) -> Int32:
    """Union-find. Joining each candidate to the one before it at either end joins all conflicts."""
    parent = np.arange(len(start), dtype=np.int32)
    latest = np.full(vertex_count, -1, dtype=np.int32)
    for candidate in range(len(start)):
        for vertex in (source[candidate], target[candidate]):
            before = latest[vertex]
            if before >= 0 and start[candidate] - start[before] < delta:
                one, other = _root(parent, before), _root(parent, candidate)
                parent[max(one, other)] = min(one, other)
            latest[vertex] = candidate
    labels = np.empty_like(parent)
    count = 0
    for candidate in range(len(start)):
        if parent[candidate] == candidate:
            labels[candidate] = count
            count += 1
        else:
            labels[candidate] = labels[parent[candidate]]
    return labels


@compiled
def _root(parent: Int32, member: int) -> int:
    while parent[member] != member:
        parent[member] = parent[parent[member]]
        member = parent[member]
    return member
