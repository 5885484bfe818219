"""The kernel for the first Δ-window."""

import numpy as np

from tempomatch.solvers.papers.quotas import keep_first
from tempomatch.solvers.papers.windows import window_end
from tempomatch.solvers.search import Search
from tempomatch.solvers.static import underlying_matching
from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Problem


def first_window_kernel(problem: Problem) -> Int64:
    """At most 2ν(4ν + 1) candidates, which are all that some optimum uses of the first window.

    The window is the `delta` slots from the first start, and ν is the size of a largest matching
    of the underlying graph.

    References
    ----------
    Mertzios, Molter, Niedermeier, Zamaraev, Zschoche. Computing Maximum Matchings in Temporal
    Graphs. STACS 2020. Algorithm 4.2.
    """
    if not len(problem):
        return np.empty(0, dtype=np.int64)
    window = problem.subset(slice(window_end(problem, 0)))
    return window_kernel(window, underlying_matching(problem).size)


def window_kernel(window: Problem, nu: int, search: Search | None = None) -> Int64:
    """The kernel of a window that nothing precedes, if no window holds more than `nu` pairings.

    Each pair keeps only its first appearance, and each vertex of a largest matching only its
    earliest 4ν + 1 pairs, of which this window and the next leave at least one partner free.
    """
    _, firsts = np.unique(window.source.astype(np.int64) << 32 | window.target, return_index=True)
    firsts.sort()
    pairs = window.subset(firsts)
    ends = np.stack([pairs.source, pairs.target])
    quotas = np.zeros(window.vertex_count, dtype=np.int64)
    quotas[ends[:, underlying_matching(pairs, search).chosen]] = 4 * nu + 1
    return firsts[keep_first(ends, quotas)]
