"""The quadratic kernel for the size k."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.papers.quotas import keep_first, keep_shared
from tempomatch.solvers.search import Monitor
from tempomatch_core.arrays import Int32, Int64, Mask, distinct_rows, run_starts
from tempomatch_core.jit import compiled
from tempomatch_core.model.appearances import appearances
from tempomatch_core.model.candidates import candidates
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.stream import TimedEdges

Answer = Literal["yes", "no", "reduced"]


@dataclass(frozen=True, eq=False)
class Reduction:
    """Timed edges that have a matching of size k exactly when the problem has one.

    For "yes" they are those of the first k pairings of `greedy`, and for "no" there are none.
    """

    answer: Answer
    greedy: Int64
    edges: TimedEdges


def kernel(
    problem: Problem,
    k: int,
    *,
    restarts: int = 0,
    share: bool = False,
    seed: int = 0,
    monitor: Monitor | None = None,
) -> Reduction:
    """Answer whether there is a matching of size `k`, or reduce the problem.

    The greedy says yes with k pairings and no with fewer than k/2. Otherwise every candidate
    starts while the greedy has one of its ends busy, and of each such (vertex, start) 2k − 1
    candidates are enough, since k − 1 other pairings touch only 2k − 2 partners. That leaves at
    most 2(k − 1)(2k − 1) · delta · gamma timed edges, in O(m log m) time.

    With `restarts` and `share` it tries more greedy matchings and a second choice of the
    candidates to keep, and returns the smallest kernel of all.

    References
    ----------
    Baste, Bui-Xuan, Roux. Temporal Matching. Theoretical Computer Science, 2020. Theorem 2.
    """
    smallest = None
    for order in _orders(problem, restarts, seed):
        ordered = problem.subset(order)
        taken = greedy(ordered).chosen
        chosen = np.sort(order[taken])
        if len(chosen) >= k:
            return Reduction("yes", chosen, timed_edges(problem.subset(chosen[:k])))
        if 2 * len(chosen) < k:
            return Reduction("no", chosen, timed_edges(problem.subset(slice(0))))
        ends, quotas = _groups(ordered, taken, k)
        for keep in (keep_first, keep_shared) if share else (keep_first,):
            edges = timed_edges(ordered.subset(keep(ends, quotas)))
            if smallest is None or len(edges) < len(smallest.edges):
                smallest = Reduction("reduced", chosen, edges)
        if monitor and monitor.stop.is_set():
            break
    assert smallest is not None
    return smallest


def kernel_sizes(problem: Problem) -> tuple[int, int]:
    """Candidates and timed edges that the pruning leaves when k is the size of the greedy.

    The answer for that k is yes. The paper's experiments prune all the same (Figure 10).
    """
    chosen = greedy(problem).chosen
    edges = timed_edges(problem.subset(keep_first(*_groups(problem, chosen, len(chosen)))))
    return len(candidates(edges, problem.gamma, problem.delta)), len(edges)


def timed_edges(problem: Problem) -> TimedEdges:
    """The timed edges that the candidates are made of."""
    source, target, start = distinct_rows(problem.source, problem.target, problem.start)
    if problem.gamma == 1:
        return TimedEdges(source, target, start, problem.vertex_count)
    # Candidates that overlap are joined first, so that memory does not grow with gamma.
    first = run_starts(source) | run_starts(target)
    first[1:] |= np.diff(start) >= problem.gamma
    last = start[np.roll(first, -1)] + (problem.gamma - 1)
    return TimedEdges.of_intervals(
        source[first], target[first], start[first], last, problem.vertex_count
    )


def _orders(problem: Problem, restarts: int, seed: int) -> Iterator[Int64]:
    """The candidates as they are, then with the ties in each slot broken at random.

    The factor 2 of the greedy needs time order. Ties are broken by shuffling the vertices, so
    that neighbouring slots still keep the same pairs, which share their timed edges.
    """
    unchanged = np.arange(len(problem))
    yield unchanged
    rng = np.random.default_rng(seed)
    for _ in range(restarts):
        rank = rng.permutation(problem.vertex_count)
        one, other = rank[problem.source], rank[problem.target]
        lower, upper = np.minimum(one, other), np.maximum(one, other)
        yield distinct_rows(problem.start, lower, upper, unchanged)[-1]


def _groups(problem: Problem, chosen: Int64, k: int) -> tuple[Int32, Int64]:
    """The paper's sets S(t', u), with a quota of 2k − 1 where `chosen` has u busy at t'."""
    ends, count = appearances(problem, problem.start)
    busy = np.zeros(count, dtype=np.bool_)
    latest = np.full(problem.vertex_count, -1, dtype=np.int64)
    _mark_busy(
        problem.source, problem.target, problem.start, problem.delta, chosen, latest, ends, busy
    )
    return ends, busy * np.int64(2 * k - 1)


@compiled
def _mark_busy(
    source: Int32,
    target: Int32,
    start: Int64,
    delta: int,
    chosen: Int64,
    latest: Int64,
    ends: Int32,
    busy: Mask,
) -> None:
    begun = 0
    for candidate in range(len(start)):
        while begun < len(chosen) and start[chosen[begun]] <= start[candidate]:
            latest[source[chosen[begun]]] = latest[target[chosen[begun]]] = chosen[begun]
            begun += 1
        for side, vertex in ((0, source[candidate]), (1, target[candidate])):
            if latest[vertex] >= 0 and start[candidate] - start[latest[vertex]] < delta:
                busy[ends[side, candidate]] = True
