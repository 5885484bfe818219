"""Candidates (γ-edges) from timed edges."""

from dataclasses import replace

import numpy as np

from tempomatch_core.arrays import Mask, distinct_rows, run_starts
from tempomatch_core.errors import LimitError
from tempomatch_core.model.links import Links, group_keys
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.spans import Spans
from tempomatch_core.model.stream import TimedEdges, require_few_slots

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
    columns = (edges.slot, edges.source, edges.target, edges.request)
    start, source, target, *request = distinct_rows(
        *(column[first] for column in columns if column is not None)
    )
    problem = Problem(source, target, start, edges.vertex_count, gamma, delta)
    return replace(problem, request=request[0]) if request else problem


def offered(rows: Links, vertex_count: int, delta: int) -> Problem:
    """Find every start at which a row's own length lies within the row.

    Where rows of one request offer the same candidate, the heaviest counts, and then the first.
    """
    assert rows.length is not None
    rows = rows.where(rows.end - rows.begin >= rows.length)
    assert rows.length is not None
    starts = Spans(np.arange(len(rows)), rows.begin, rows.end - (rows.length - 1))
    require_few_slots(starts.slot_count())
    row, start = starts.slots()
    rank = np.arange(len(rows)) if rows.weight is None else np.argsort(-rows.weight, kind="stable")
    kind = np.unique(group_keys(rows.source, rows.target, rows.request), return_inverse=True)[1]
    start, kind, length, ranked = distinct_rows(
        start, kind[row], rows.length[row], np.argsort(rank)[row]
    )
    best = run_starts(start) | run_starts(kind) | run_starts(length)
    rows = rows.where(rank[ranked[best]])
    columns = {name: getattr(rows, name) for name in ("weight", "length", "request", "flipped")}
    return Problem(rows.source, rows.target, start[best], vertex_count, 1, delta, **columns)


def longest_run(edges: TimedEdges) -> int:
    """The most slots in a row that any pair is linked in: the largest gamma with a candidate."""
    begins = run_starts(edges.source) | run_starts(edges.target)
    if edges.request is not None:
        begins |= run_starts(edges.request)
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
    if edges.request is not None:
        lasts[first] &= edges.request[last] == edges.request[first]
    return lasts
