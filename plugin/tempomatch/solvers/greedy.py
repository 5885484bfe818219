"""Greedy matching: earliest first and, with weights, heaviest first."""

from math import inf

import numpy as np

from tempomatch.solvers.packing import Packing
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled
from tempomatch_core.model.problem import Problem, Solution


def greedy(problem: Problem, search: Search | None = None) -> Solution:
    """Take each candidate, earliest first, unless one of its ends is still busy.

    At least half the optimum: every candidate contains the last busy slot of one end of a taken
    candidate, no two pairings contain the same one, and a taken candidate has two ends.
    O(m) time for m candidates, so it has no use for the limits of `search`.

    With weights it is the better of that and of heaviest first, which takes a sort. With weights
    or rules the bound is what the resources of one kind could hold, each on its own.

    References
    ----------
    Baste, Bui-Xuan, Roux. Temporal Matching. Theoretical Computer Science, 2020. Lemma 1.
    """
    if not problem.is_plain or problem.planned is not None:
        return greedy_of(Packing.of(problem))
    taken = np.zeros(len(problem), dtype=np.bool_)
    # Slots are counted from the first start, so that -delta means "never busy" without overflow.
    booked = np.full(problem.vertex_count, -problem.delta, dtype=np.int64)
    _take(problem.source, problem.target, problem.start, problem.delta, booked, taken)
    chosen = np.flatnonzero(taken)
    return Solution(chosen, min(2 * len(chosen), len(problem)))


def greedy_of(packing: Packing) -> Solution:
    """The greedy solution of a problem with weights, rules or a plan, from its packing."""
    chosen = max(map(packing.filled, packing.orders()), key=packing.value)
    # Without weights or rules, the papers' factor of 2 holds for any maximal matching.
    bound = min(packing.bound(), 2 * len(chosen) if packing.problem.is_plain else inf)
    return packing.solution(chosen, bound)


def bottom_vertices(problem: Problem, chosen: Int64) -> tuple[Int32, Int64]:
    """The bottom temporal vertices of a matching: each end of a pairing, in its last busy slot."""
    vertices = np.concatenate([problem.source[chosen], problem.target[chosen]])
    return vertices, np.tile(problem.start[chosen] + (problem.delta - 1), 2)


@compiled
def _take(
    source: Int32, target: Int32, start: Int64, delta: int, booked: Int64, taken: Mask
) -> None:
    for candidate in range(len(start)):
        slot = start[candidate] - start[0]
        if max(booked[source[candidate]], booked[target[candidate]]) <= slot - delta:
            booked[source[candidate]] = booked[target[candidate]] = slot
            taken[candidate] = True
