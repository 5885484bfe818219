"""Time-ordered greedy matching."""

import numpy as np

from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled
from tempomatch_core.model.problem import Problem, Solution


def greedy(problem: Problem, search: Search | None = None) -> Solution:
    """Take each candidate, earliest first, unless one of its ends is still busy.

    At least half the optimum: every candidate contains the last busy slot of one end of a taken
    candidate, no two pairings contain the same one, and a taken candidate has two ends.
    O(m) time for m candidates, so it has no use for the limits of `search`.

    References
    ----------
    Baste, Bui-Xuan, Roux. Temporal Matching. Theoretical Computer Science, 2020. Lemma 1.
    """
    taken = _take(
        problem.source, problem.target, problem.start, problem.vertex_count, problem.delta
    )
    chosen = np.flatnonzero(taken)
    return Solution(chosen, min(2 * len(chosen), len(problem)))


def bottom_vertices(problem: Problem, chosen: Int64) -> tuple[Int32, Int64]:
    """The bottom temporal vertices of a matching: each end of a pairing, in its last busy slot."""
    vertices = np.concatenate([problem.source[chosen], problem.target[chosen]])
    return vertices, np.tile(problem.start[chosen] + (problem.delta - 1), 2)


@compiled
def _take(source: Int32, target: Int32, start: Int64, vertex_count: int, delta: int) -> Mask:
    taken = np.zeros(len(start), dtype=np.bool_)
    # Slots are counted from the first start, so that -delta means "never busy" without overflow.
    booked = np.full(vertex_count, -delta, dtype=np.int64)
    for candidate in range(len(start)):
        slot = start[candidate] - start[0]
        if max(booked[source[candidate]], booked[target[candidate]]) <= slot - delta:
            booked[source[candidate]] = booked[target[candidate]] = slot
            taken[candidate] = True
    return taken
