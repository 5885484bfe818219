"""Candidates (γ-edges) from timed edges."""

import numpy as np

from tempomatch_core.arrays import Mask, distinct_rows, run_starts
from tempomatch_core.errors import LimitError
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.stream import TimedEdges

# Solvers number the two ends of each candidate in 32 bits.
MAX_TIMED_EDGES = 2**30


def candidates(edges: TimedEdges, gamma: int, delta: int) -> Problem:
    """Find every (u, v, t) whose pair is linked in each of the slots t … t + gamma − 1.

    O(m log m) time and O(m) memory for m timed edges, whatever `gamma` and `delta` are.

    References
    ----------
    Baste, Bui-Xuan, Roux. Temporal Matching. Theoretical Computer Science, 2020. Section 2.
    """
    if len(edges) >= MAX_TIMED_EDGES:
        raise LimitError(
            f"There are {len(edges):,} timed edges, and one process takes fewer than "
            f"{MAX_TIMED_EDGES:,}. Choose a narrower window, or give a Dask scheduler."
        )
    first = slice(None) if gamma == 1 else _lasts(edges, gamma)
    start, source, target = distinct_rows(
        edges.slot[first], edges.source[first], edges.target[first]
    )
    return Problem(source, target, start, edges.vertex_count, gamma, delta)


def longest_run(edges: TimedEdges) -> int:
    """The most slots in a row that any pair is linked in: the largest gamma with a candidate."""
    begins = run_starts(edges.source) | run_starts(edges.target)
    begins[1:] |= np.diff(edges.slot) != 1
    return int(np.diff(np.flatnonzero(begins), append=len(edges)).max(initial=0))


def _lasts(edges: TimedEdges, gamma: int) -> Mask:
    """Edges are sorted and distinct, so a run of `gamma` slots ends `gamma - 1` rows later."""
    count = max(len(edges) - gamma + 1, 0)
    first, last = slice(count), slice(len(edges) - count, None)
    lasts = np.zeros(len(edges), dtype=np.bool_)
    lasts[first] = edges.slot[last] - edges.slot[first] == gamma - 1
    lasts[first] &= edges.source[last] == edges.source[first]
    lasts[first] &= edges.target[last] == edges.target[first]
    return lasts
