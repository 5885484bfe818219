"""The line graph: a node for each candidate, and an edge for each conflict.

Its independent sets are the matchings.

References
----------
Picavet, Nguyen, Bui-Xuan. Temporal Matching on Geometric Graph Data. CIAC 2021. Section 2.
Mertzios, Molter, Niedermeier, Zamaraev, Zschoche. Computing Maximum Matchings in Temporal Graphs.
STACS 2020. Definition 3.
"""

import numpy as np

from tempomatch_core.arrays import Array, Int32, Int64, distinct_rows
from tempomatch_core.model.problem import Problem
from tempomatch_core.ranges import concatenated_ranges


def count_conflicts(problem: Problem) -> int:
    """The number of conflicts, in O(m log m) time and O(m) memory for m candidates."""
    _, pair = np.unique(problem.source.astype(np.int64) << 32 | problem.target, return_inverse=True)
    _, at_a_vertex = _followers(problem, problem.source, problem.target)
    _, at_both_vertices = _followers(problem, pair)
    return int(at_a_vertex.sum() - at_both_vertices.sum())


def conflicts(problem: Problem) -> tuple[Int32, Int32]:
    """Each conflict once, as two candidate indices with `first < second`, sorted by both."""
    members, counts = _followers(problem, problem.source, problem.target)
    followers = concatenated_ranges(np.arange(1, len(members) + 1), counts)
    first, second = distinct_rows(np.repeat(members, counts), members[followers])
    return first, second


def adjacency(problem: Problem) -> tuple[Int64, Int32]:
    """The symmetric CSR form: c conflicts with `neighbours[offsets[c]:offsets[c + 1]]`, rising."""
    first, second = conflicts(problem)
    rows, neighbours = distinct_rows(np.append(first, second), np.append(second, first))
    return np.searchsorted(rows, np.arange(len(problem) + 1, dtype=np.int32)), neighbours


def horizons(problem: Problem) -> Int64:
    """For each candidate, the first one that starts at least delta slots after it."""
    since_first = (problem.start - problem.start[:1]).astype(np.uint64)
    return np.searchsorted(since_first, since_first + np.uint64(problem.delta))


def _followers(problem: Problem, *groupings: Array) -> tuple[Int32, Int64]:
    """List each group's candidates in time order, and count those less than delta after each.

    Every grouping puts each candidate into one group. The followers of an entry come right after
    it in the list.
    """
    count = len(problem)
    keys = np.concatenate([group * np.int64(count) + np.arange(count) for group in groupings])
    keys.sort()
    members = keys % max(count, 1)
    ends = np.searchsorted(keys, keys - members + horizons(problem)[members])
    return members.astype(np.int32), ends - np.arange(1, len(keys) + 1)
