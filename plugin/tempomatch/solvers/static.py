"""Matchings in which time plays no part: of a slot, of a window, of the underlying graph."""

import numpy as np

from tempomatch.solvers.blossom import blossom_matching
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Int64
from tempomatch_core.model.appearances import appearances
from tempomatch_core.model.problem import Problem, Solution


def per_slot(problem: Problem, search: Search) -> Solution:
    """Solve a problem with `delta` = 1, where slots do not interact, in polynomial time.

    Optimal unless the search ends first; then no worse than greedy, with a valid bound.
    """
    return per_period(problem, problem.start, search)


def underlying_matching(problem: Problem, search: Search | None = None) -> Solution:
    """A largest set of candidates that share no vertex, whatever their starts. Its size is ν."""
    return per_period(problem, np.zeros(len(problem), dtype=np.int64), search)


def per_period(problem: Problem, period: Int64, search: Search | None = None) -> Solution:
    """A largest set of candidates in which no two of one period share a vertex.

    `period` has a value for each candidate and never falls. All periods are solved as one
    graph, with a vertex for each appearance, so a period costs nothing of its own.
    """
    ends, count = appearances(problem, period)
    return blossom_matching(ends[0], ends[1], count, lambda: search is not None and search.is_over)
