"""Connected components of the conflicts, found without listing the conflicts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tempomatch_core.arrays import Int32, Int64
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rows import Rows


def component_labels(problem: Problem) -> Int32:
    """Number each candidate's component from 0, in the order of the components' first members."""
    if not problem.is_plain:
        return labels_of(Rows.of(problem))
    parent = np.arange(len(problem), dtype=np.int32)
    latest = np.full(problem.vertex_count, -1, dtype=np.int32)
    _join_by_time(problem.source, problem.target, problem.start, problem.delta, parent, latest)
    return _numbered(parent)


def labels_of(rows: Rows) -> Int32:
    """The same, from the rows: candidates that share one are in one component."""
    inner = Rows(rows.spans.copy(), rows.limits)
    inner.spans[:, ::2] += rows.widths > 0
    # Rows that some span joins are one stretch.
    stretch = np.cumsum(inner.loads(slice(None)) == 0, dtype=np.int32)
    parent = np.arange(len(rows.spans), dtype=np.int32)
    _join_by_stretch(rows.spans, stretch, parent, np.full(len(stretch) + 1, -1, dtype=np.int32))
    return _numbered(parent)


def components(problem: Problem) -> Iterator[tuple[Int64, Problem]]:
    """Yield each component's candidate indices, and the component as a problem of its own."""
    labels = component_labels(problem)
    if len(labels):
        order = np.argsort(labels, kind="stable")
        for members in np.split(order, np.cumsum(np.bincount(labels))[:-1]):
            yield members, renumbered(problem.subset(members))


def renumbered(problem: Problem) -> Problem:
    """The same problem with its vertices numbered 0, 1, 2 … in their present order."""
    everyone = problem.with_kept()
    used = np.unique(np.concatenate([everyone.source, everyone.target]))

    def within(part: Problem) -> Problem:
        source, target = np.searchsorted(used, [part.source, part.target]).astype(np.int32)
        rules = None if part.rules is None else part.rules.of_vertices(used)
        return replace(
            part, source=source, target=target, vertex_count=len(used), positions=None, rules=rules
        )

    return replace(within(problem), kept=None if problem.kept is None else within(problem.kept))


@compiled
def _join_by_time(
    source: Int32, target: Int32, start: Int64, delta: int, parent: Int32, latest: Int32
) -> None:
    """Union-find. Joining each candidate to the one before it at either end joins all conflicts."""
    for candidate in range(len(start)):
        for vertex in (source[candidate], target[candidate]):
            before = latest[vertex]
            if before >= 0 and start[candidate] - start[before] < delta:
                one, other = _root(parent, before), _root(parent, candidate)
                parent[max(one, other)] = min(one, other)
            latest[vertex] = candidate


@compiled
def _join_by_stretch(spans: Int32, stretch: Int32, parent: Int32, latest: Int32) -> None:
    for candidate in range(len(spans)):
        for side in range(0, spans.shape[1], 2):
            if spans[candidate, side] < spans[candidate, side + 1]:
                at = stretch[spans[candidate, side]]
                if latest[at] >= 0:
                    one, other = _root(parent, latest[at]), _root(parent, candidate)
                    parent[max(one, other)] = min(one, other)
                latest[at] = candidate


@compiled
def _numbered(parent: Int32) -> Int32:
    """Overwrite each parent, which is never later than its child, with the component's number."""
    count = 0
    for candidate in range(len(parent)):
        if parent[candidate] == candidate:
            parent[candidate] = count
            count += 1
        else:
            parent[candidate] = parent[parent[candidate]]
    return parent


@inlined
def _root(parent: Int32, member: int) -> int:
    while parent[member] != member:
        parent[member] = parent[parent[member]]
        member = parent[member]
    return member
